//! Continuation by vanishing diffusion, on a mesh that follows the solution while its layers sharpen.

use super::marking::Marks;
use crate::error::Result;
use crate::field::Field;
use crate::formula::Var;
use crate::method::State;
use crate::problem::Name;
use crate::solve::log::Log;
use crate::solve::newton::{Newton, Stop, is_recoverable};
use crate::solve::plan::Plan;
use crate::solve::run::Task;

const MOST_SOLVES: usize = 200;
const MOST_NODES: usize = 8000;
/// The relative errors within which the solutions on the way are resolved. A layer in the slope barely shows in u and
/// needs the first. A shock that almost nothing holds in place stays only on the coarser meshes of the second.
const ROUGHNESS: [f64; 2] = [1e-6, 1e-4];

/// The solution with some diffusion added, from a start or else from the harmonic function.
fn attempt(
    task: &Task,
    plan: &Plan,
    artificial: f64,
    rough: f64,
    start: Option<&Field>,
    log: &mut Log,
) -> Result<Option<Field>> {
    let method = plan.method(task.form, plan.mesh(task.form.problem)?)?;
    let (mut newton, steady) = (Newton::new(task.form, &*method, log), State::steady(&[], 0.0));
    let stop = Stop { tolerance: rough.min(1e-5), floor: 0.0, iterations: 12 };
    let first = match start.and_then(|field| field.transfer(method.space())) {
        None if task.survey.sides.dirichlet().next().is_some() => {
            newton.step(State { weight: 0.0, artificial: 1.0, ..steady }.into(), newton.zeros())
        }
        given => Ok(given.unwrap_or_else(|| newton.zeros())),
    };
    match first.and_then(|u| newton.solve(State { artificial, ..steady }.into(), u, stop)) {
        Err(error) if is_recoverable(&error) => Ok(None),
        outcome => outcome.map(|u| Some(newton.field(u))),
    }
}

/// A rough solution of the problem itself, on a mesh that resolves it, unless it was lost on the way.
pub fn follow(task: &Task, first: &Plan, log: &mut Log) -> Result<Option<Field>> {
    // It is only a start, so the sturdiest of the methods finds it.
    let plan = Plan { name: Name::Collocation, ..first.clone() };
    ROUGHNESS.into_iter().find_map(|rough| follow_within(task, &plan, rough, log).transpose()).transpose()
}

fn follow_within(task: &Task, first: &Plan, rough: f64, log: &mut Log) -> Result<Option<Field>> {
    let fixed = [(Var::U, task.survey.given_values().size()), (Var::Ux, 1.0)];
    let own = task.survey.span(&task.survey.interior, &task.form.diffusion[0][0], &fixed).size().max(1e-300);
    let (mut plan, mut artificial, mut ratio) = (first.clone(), own, 3.0f64);
    // The last solution that was resolved, with its artificial; and one that is being resolved.
    let (mut reached, mut trial): (Option<(Field, f64)>, Option<Field>) = (None, None);
    for _ in 0..MOST_SOLVES {
        let start = trial.take().or_else(|| reached.as_ref().map(|(field, _)| field.clone()));
        let found = attempt(task, &plan, artificial, rough, start.as_ref(), log)?;
        let marks = found.as_ref().map(|field| Marks::new(task, field, artificial)).transpose()?;
        // A solution that is far from resolved may be a false one, and counts as a failure.
        match marks.filter(|marks| marks.worst < 0.1) {
            Some(_) if plan.cells[0] * plan.degree > MOST_NODES => break,
            Some(marks) if marks.worst > rough => {
                (plan, trial) = (plan.on(marks.divide(rough)), found);
                continue;
            }
            Some(_) if artificial == 0.0 => return Ok(found),
            Some(_) => (reached, ratio) = (found.map(|field| (field, artificial)), ratio.powf(1.25).min(10.0)),
            None if reached.is_some() => ratio = ratio.sqrt(),
            None => {}
        }
        artificial = match &reached {
            None => 10.0 * artificial,
            Some((_, last)) => ((own + last) / ratio - own).max(0.0),
        };
        if ratio < 1.01 || artificial > 1e30 * own {
            break;
        }
    }
    Ok(None)
}
