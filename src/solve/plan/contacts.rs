//! Which methods and solvers take a contact resistance.

use super::Plan;
use crate::error::{Error, Result, Warning, WarningCode};
use crate::linalg::Solver;
use crate::problem::{Name, Problem};
use crate::solve::log::Log;
use crate::survey::{Survey, contacts::contrast};
use crate::text::cited;

/// Collocation can lose as many digits as the contrast of a resistance has. Above the first of these it is not chosen,
/// and above the second it is warned of.
const LARGE: [f64; 2] = [1e3, 1e8];

/// The field of a resistance, if there is one.
pub fn resistance(problem: &Problem) -> Option<&str> {
    problem.interfaces.iter().find_map(|line| Some(line.resistance.as_ref()?.field.as_str()))
}

pub fn suit_collocation(survey: &Survey) -> bool {
    contrast(survey).is_none_or(|(contrast, _)| contrast <= LARGE[0])
}

pub fn check(plan: &Plan, problem: &Problem, survey: Option<&Survey>, log: &mut Log) -> Result<()> {
    let (Some(field), name) = (resistance(problem), plan.name) else { return Ok(()) };
    if name != Name::Fem && problem.dimension() == 2 {
        let message =
            text!("In two dimensions the method {name} cannot take a resistance. Use fem.", name = cited(name));
        return Err(Error::unsupported(field, message));
    }
    // A good contact's row outweighs all others in the norm by which the iteration stops.
    if name == Name::Fem && problem.method.solver == Some(Solver::Cg) {
        let message = text!("Conjugate gradients cannot take a resistance. Use the solver sparse.");
        return Err(Error::unsupported("method.solver", message));
    }
    if let Some((_, field)) = survey.and_then(contrast).filter(|it| name != Name::Fem && it.0 > LARGE[1]) {
        let message = text!(
            "This resistance is so large that rounding may spoil the answer of the method {name}. Use fem.",
            name = cited(name)
        );
        log.warn(Warning::new(WarningCode::IllConditioned, message).at(field));
    }
    Ok(())
}
