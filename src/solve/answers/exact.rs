//! The values of the exact solution, which a study measures those of its rows against.

use super::{ByName, Reading};
use crate::error::Result;
use crate::field::{Field, Snapshot, Space};
use crate::formula::{Expr, Measured};
use crate::problem::{Problem, outward, with_solutions};
use crate::solve::task::Task;
use std::sync::Arc;

/// Measures are taken with the rules of these degrees, whose difference shows their error.
const DEGREES: [usize; 2] = [8, 5];

/// The secant method starts from the time of a computed event, so it needs few steps.
const MOST_STEPS: usize = 12;

/// Puts the exact solution in place of the unknowns in every measure. A flux becomes the integral that it is.
pub fn substitute(problem: &mut Problem, exact: &[Expr], orientation: f64) {
    for measure in problem.output.questions.measures.iter_mut().map(|needed| &mut needed.measure) {
        if measure.kind == Measured::Flux {
            let row = &problem.unknowns[measure.formula.jets()[0].unknown().unwrap_or_default()];
            (measure.kind, measure.formula) = (Measured::Integral, orientation * outward(&row.balance.flux.total()));
        }
        measure.formula = with_solutions(&measure.formula, exact);
    }
}

fn reading(task: &Task, degree: usize, time: f64) -> Result<Reading> {
    let space = Arc::new(Space::broken(task.sampler.space.mesh.clone(), degree));
    let field = Field::polynomial_of(space.clone(), vec![0.0; space.size()]);
    Reading::new(task, Snapshot::new(vec![field; task.form.rows.len()], None, time))
}

/// The reading at `time` or, if there is an event, when that comes near it.
fn at_end(task: &Task, degree: usize, time: f64) -> Option<Reading> {
    let (problem, mut last) = (task.form.problem, reading(task, degree, time).ok()?);
    let Some(until) = &problem.output.questions.until else { return Some(last) };
    let (span, mut next) = (time - problem.start(), time - 1e-4 * (time - problem.start()));
    for _ in 0..MOST_STEPS {
        let now = reading(task, degree, next).ok()?;
        let [before, after] = [&last, &now].map(|it| it.number(problem, &until.expr));
        let step = after * (next - last.snapshot.time) / (after - before);
        if after == 0.0 || step.abs() < 1e-13 * span {
            return Some(now);
        }
        (last, next) = (now, Some(next - step).filter(|next| (next - time).abs() < span)?);
    }
    None
}

/// The values by a finer and by a coarser rule, once the exact solution has been [`substitute`]d.
pub fn values(task: &Task, time: f64) -> [ByName<f64>; 2] {
    DEGREES
        .map(|degree| at_end(task, degree, time).map(|it| super::followed(task.form.problem, &it)).unwrap_or_default())
}
