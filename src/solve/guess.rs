//! Finds a first mesh on which the user's guess gets a fair trial.
//!
//! From a guess that the mesh blurs, Newton's method fails or finds another solution, and refinement then follows that.

use super::{log::Log, newton::Newton, plan::Plan, task::Task};
use crate::basis::Rule;
use crate::error::Result;
use crate::field::{CellBatch, Field, Space, integrals};
use crate::formula::{Formula, Program, Var};
use crate::method::State;
use crate::problem::Nonlinear;
use std::sync::Arc;

/// The relative L2 error of an interpolant that resolves the guess, in 1D and in 2D.
const RESOLVED: [f64; 2] = [1e-4, 1e-2];
/// With more than this the mesh misses the shape of the guess, and not just a kink or a root in it.
const MISSED: f64 = 0.05;
/// The most nodes of a first mesh, in 1D and in 2D, counted cell by cell.
const MOST_NODES: [usize; 2] = [1200, 8000];
/// The solution may need a finer mesh than the guess does, so that many meshes are tried.
const TRIALS: usize = 3;

/// The plan with its mesh halved as often as the guess needs, if the mesh is Malla's to choose.
pub fn first_mesh(task: &Task, plan: Plan) -> Plan {
    let problem = task.form.problem;
    let adapts = plan.goal.is_some() && problem.time.is_none() && !task.form.linear;
    let Some(guess) = problem.u().guess.as_ref().filter(|_| adapts) else { return plan };
    let halved = |times: usize| Plan { refine: plan.refine + times, ..plan.clone() };
    let index = problem.dimension() - 1;
    let error = |times: usize| {
        let space = Space::broken(halved(times).mesh(problem).ok()?, plan.degree);
        (space.size() <= MOST_NODES[index]).then(|| interpolation_error(guess, space).ok())?
    };
    let Some(coarsest) = error(0) else { return plan };
    let (mut least, mut left) = (0, coarsest);
    while let Some(next) = (left > RESOLVED[index]).then(|| error(least + 1)).flatten() {
        (least, left) = (least + 1, next);
    }
    if left > RESOLVED[index] && coarsest < MISSED {
        least = 0;
    }
    // One who names the iteration or caps it wants to see how that iteration fares.
    let one_try = problem.method.nonlinear == Nonlinear::Picard || problem.method.max_iterations.is_some();
    let mut trials = (least..least + TRIALS).take_while(|&times| !one_try && error(times).is_some());
    halved(trials.find(|&times| solve_from_guess(task, &halved(times)).is_ok()).unwrap_or(least))
}

/// In L2, relative to the guess.
fn interpolation_error(guess: &Formula, space: Space) -> Result<f64> {
    let batches = CellBatch::cover(&space, |shape| Rule::gauss(shape, space.degree() + 4));
    let coefficients = space.interpolate(guess, 0.0)?;
    let squares = [&guess.expr - guess.expr.graph().var(Var::U), guess.expr.clone()].map(|it| it.powf(2.0));
    let field = Field::polynomial_of(Arc::new(space), coefficients);
    let [error, size] = integrals(&[field], batches, &Program::new(&squares), 0.0);
    Ok(if size > 0.0 { (error / size).sqrt() } else { 0.0 })
}

/// It leaves no trace in the log.
fn solve_from_guess(task: &Task, plan: &Plan) -> Result<Vec<f64>> {
    let (method, mut log) = (task.methods.build(plan, plan.mesh(task.form.problem)?)?, Log::new(None, Vec::new()));
    let mut newton = Newton::new(task.form, &*method, &mut log);
    let start = task.form.interpolate(newton.spaces(), |unknown| &unknown.guess)?;
    newton.solve(State::steady(&[], 0.0).into(), start, newton.stop())
}
