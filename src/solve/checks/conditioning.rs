//! Whether the linear systems, and the problem behind them, are near to singular.

use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::field::Measure;
use crate::formula::Var;
use crate::method::{State, Summary};
use crate::solve::newton::{Newton, is_recoverable};
use crate::solve::plan::Plan;
use crate::solve::{log::Eigenvalue, run::Run, task::Task};
use crate::text::rounded;

/// From this condition number on, few digits are left.
pub const ILL_CONDITIONED: f64 = 1e13;
/// One over the unit of rounding, where none are.
const SINGULAR: f64 = 4e15;
/// The most nodes of a solve that is repeated on a finer mesh only to be checked, so that the check stays brief. Only a
/// doubt that a coarser mesh has raised is followed further.
const MOST_CHECKED: usize = 20_000;
/// A magnification that an eigenvalue of a coarse mesh is unlikely to give by chance.
const RESONANT: f64 = 1e6;

/// The facts of the last linear solve, once its condition has been checked.
pub fn last_system(newton: &mut Newton, u: &[f64], time: f64) -> Result<Summary> {
    if newton.jacobian().is_none() {
        // The start was the solution, or the last attempt was given up.
        let shift = newton.method.space().mesh.diameter().powi(-2);
        newton.factor(&State { weight: 0.0, artificial: 1.0, shift, ..State::steady(u, time) })?;
    }
    let jacobian = newton.jacobian().expect("it has just been factored");
    let (mut summary, condition) = (jacobian.summary(), jacobian.condition());
    if condition.is_nan() || condition > SINGULAR {
        let message = text!(
            "The linear system is singular to working precision, so the problem has no solution, or many. Look for a \
             negative c at a resonance, for sides that leave the level of u free, or for a part in which a is 0."
        );
        return Err(Error::new(ErrorCode::NoSolution, message));
    }
    if condition > ILL_CONDITIONED {
        let message = text!(
            "The linear system has a condition number of about {condition}, so rounding may have spoilt all but the \
             first digit or two. The problem is near a resonance, or the mesh is too fine for its contrasts.",
            condition = rounded(condition, 1)
        );
        summary.warnings.push(Warning::new(WarningCode::IllConditioned, message));
    }
    Ok(summary)
}

/// The size of the eigenvalue that is nearest to 0, by inverse iteration from a sawtooth.
fn least_eigenvalue(newton: &Newton) -> Result<f64> {
    let space = newton.method.space();
    let (measure, [low, high], zero) = (Measure::new(space), space.mesh.bounds(), newton.zeros());
    let phase = |[x, y]: [f64; 2]| {
        1.7 * (x - low[0]) / (high[0] - low[0]) + 1.3 * (y - low[1]) / (high[1] - low[1]).max(1e-300)
    };
    let (mut mode, mut growth): (Vec<f64>, f64) =
        (space.positions().into_iter().map(|point| phase(point).fract()).collect(), 1.0);
    for _ in 0..6 {
        mode = newton.respond(&zero, 0.0, &[(1.0 / growth, &mode)])?;
        growth = measure.rms(&mode);
        if growth == 0.0 {
            break;
        }
    }
    Ok(1.0 / growth)
}

/// A coarse mesh shifts the eigenvalues, so a problem at resonance can have a well-conditioned matrix. It shows when
/// the least eigenvalue is small beside the terms that make it, and moves in a richer space. The ratio of
/// those terms to it comes with the warning.
pub fn resonance(task: &Task, plan: &Plan, newton: &mut Newton) -> Result<(f64, Option<Warning>)> {
    let Some(scalar) = task.as_scalar().filter(|it| it.form.linear && it.form.problem.time.is_none()) else {
        return Ok((0.0, None));
    };
    let (form, survey) = (scalar.form, scalar.survey);
    let diameter = survey.space.mesh.diameter();
    let gain = |batches: &[_], expr: &crate::formula::Expr| {
        survey.span(batches, &(form.orientation * expr.derivative(Var::U)), &[]).most.max(0.0)
    };
    let sides =
        survey.sides.iter().map(|(condition, facets)| gain(&survey.along(facets), &condition.data.expr) / diameter);
    let gain = gain(&survey.interior, &-&form.spatial[0]) + sides.sum::<f64>();
    if gain == 0.0 {
        return Ok((0.0, None));
    }
    if let Some(warning) = super::resolution::unresolved_waves(&scalar, newton.method.space()) {
        return Ok((0.0, Some(warning)));
    }
    let least = least_eigenvalue(newton)?;
    let agrees = |other: f64| (other - least).abs() <= 0.5 * other;
    let (known, is_large) = (newton.log.eigenvalue, newton.method.space().size() > MOST_CHECKED);
    let doubtful = match known {
        _ if least < 1e-9 * gain => true,
        _ if least >= gain / 3.0 => false,
        Eigenvalue::Confirmed(before) if agrees(before) => false,
        Eigenvalue::Unchecked | Eigenvalue::Confirmed(_) if is_large => least < 1e-4 * gain,
        _ => {
            let (richer, mesh) = plan.richer(&form.problem, &newton.method.space().mesh);
            let moved = mesh.and_then(|mesh| task.methods.build(&richer, mesh)).and_then(|method| {
                let mut check = Newton::new(task.form, &*method, newton.log);
                check.factor(&State::steady(&check.zeros(), 0.0))?;
                least_eigenvalue(&check)
            });
            newton.log.eigenvalue = match moved {
                // Two meshes that are both coarse can agree roughly by chance.
                Ok(moved) if (moved - least).abs() < 0.05 * moved => Eigenvalue::Confirmed(moved),
                Ok(moved) if agrees(moved) => Eigenvalue::Unchecked,
                _ => Eigenvalue::Doubted,
            };
            let unsettled = is_large && least < 1e-4 * gain;
            moved.map_or_else(|error| is_recoverable(&error) || unsettled, |moved| !agrees(moved))
        }
    };
    let message = text!(
        "The problem is at or near a resonance, closer than this mesh can tell: the answer would change greatly with \
         the mesh or with c, and at resonance there is no single solution. Change c a little, or refine the mesh."
    );
    Ok((gain / least, doubtful.then(|| Warning::new(WarningCode::IllConditioned, message))))
}

/// Follows the magnification from mesh to mesh. A coarse mesh cannot tell a resonance from an eigenvalue nearby, but
/// only at a resonance does the magnification grow without bound.
#[derive(Default)]
pub struct Resonance {
    magnification: f64,
    /// On how many doubtful meshes in a row it has grown.
    rises: usize,
}

impl Resonance {
    /// Records a run. Returns whether it is ill-conditioned for a reason that a finer mesh would not remove.
    pub fn persists(&mut self, run: &Run) -> bool {
        let doubtful = run.summary.warnings.iter().any(|warning| warning.code == WarningCode::IllConditioned);
        let before = std::mem::replace(&mut self.magnification, run.magnification);
        self.rises = if doubtful && before > 0.0 && run.magnification > 1.5 * before { self.rises + 1 } else { 0 };
        // A low degree would go on rising up to the largest mesh.
        let keeps_rising = self.rises >= 3 && run.nodes() > MOST_CHECKED / 5;
        let may_clear = run.magnification > 0.0 && run.magnification < RESONANT && run.condition <= ILL_CONDITIONED;
        doubtful && (keeps_rising || !may_clear)
    }
}
