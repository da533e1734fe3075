//! Continuation in the strength of a kink in the source, such as the penalty P max(ψ - u, 0) of an obstacle. Newton's
//! method finds where a stiff one acts only from the solution under a softer one.

use super::continuation::{self, Reached};
use crate::error::Result;
use crate::method::State;
use crate::solve::newton::{Damping, Newton, Stop, avoidable};
use crate::solve::plan::{Methods, Plan};

/// Past these, the places where the kink acts go round in a cycle, and a softer one is tried.
const MOST_ITERATIONS: usize = 20;

/// The solution, from the start `u`. Nothing, if the source has no such kink or the solution is lost on the way.
pub fn solve(plan: &Plan, mut u: Vec<f64>, newton: &mut Newton) -> Result<Option<Vec<f64>>> {
    let (form, mesh) = (newton.form, newton.method.space().mesh.clone());
    if form.softened(0.5).is_none() {
        return Ok(None);
    }
    let mut attempt = |softness: f64| {
        let Some(softened) = form.softened(1.0 / (1.0 + softness)) else { return Ok(false) };
        let methods = Methods::new(&softened);
        let method = methods.build(plan, mesh.clone())?;
        let (mut soft, stage) = (Newton::new(&softened, &*method, newton.log), State::steady(&[], 0.0).into());
        let stop = Stop { iterations: MOST_ITERATIONS, ..soft.stop() };
        // Full steps are the active set method (Hintermüller, Ito and Kunisch 2002), which a line search only slows.
        let found = avoidable(soft.iterate(stage, u.clone(), stop, Damping::Fixed(1.0)))?;
        Ok(found.map(|found| u = found).is_ok())
    };
    if continuation::follow(1.0, &mut attempt)? != Reached::End {
        return Ok(None);
    }
    newton.forget();
    Ok(avoidable(newton.solve(State::steady(&[], 0.0).into(), u, newton.stop()))?.ok())
}
