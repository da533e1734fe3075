//! Deltas in the initial data, as the L2 projection of their functional.
//!
//! The projection has the delta's moments up to the degree, so once diffusion has spread it over a few cells the error
//! has the usual order (Thomée 2006, on nonsmooth data). Its oscillations until then call for no finer mesh.

use super::control::GRACE;
use crate::error::{Error, Result};
use crate::formula::Var;
use crate::mesh::{Forest, Mesh, bounds};
use crate::method::State;
use crate::problem::{Delta, Time};
use crate::solve::newton::{Newton, Stage, avoidable};
use crate::solve::plan::{Plan, Remeshing};
use crate::solve::task::Task;

/// The cells across the width that a delta has spread to when it is first looked at.
const CELLS: f64 = 2.0;

/// An event may be looked for near the point from the start, so the oscillations keep this much closer to it.
const WATCHED: f64 = 16.0;

/// Adds the projection to `u`. It is weighted by d, so that what is stored is exact.
pub fn add(newton: &mut Newton, u: Vec<f64>, start: f64) -> Result<Vec<f64>> {
    let Some(known) = newton.method.initial_load(start)? else { return Ok(u) };
    let state = State { weight: 0.0, shift: 1.0, past: &[(1.0, &u)], ..State::steady(&[], start) };
    let stage = Stage { state, known: Some(&known) };
    let message = text!(
        "A delta in the initial data cannot be projected, since d is 0 in part of the domain. Start from a narrow \
         Gaussian instead."
    );
    avoidable(Newton::new(newton.form, newton.method, newton.log).step(stage, u.clone()))?
        .map_err(|error| if error.field.is_some() { error } else { Error::input("time.initial", message) })
}

/// The size of the cells at a delta.
fn finest(task: &Task, time: &Time, delta: &Delta, tolerance: f64) -> f64 {
    let problem = task.form.problem;
    let reports = problem.output.times.iter().map(|report| report - time.start).filter(|&wait| wait > 0.0);
    let wait = reports.fold(GRACE * (time.end - time.start), f64::min);
    let mut at = vec![(Var::T, time.start), (Var::U, 1.0), (Var::Ux, 1.0)];
    for (axis, [from, to]) in problem.domain.ranges.iter().enumerate() {
        at.push((Var::POSITION[axis], delta.support.coordinate(axis).unwrap_or(from.midpoint(*to))));
    }
    let balance = &problem.u().balance;
    let width = |axis: usize| {
        let diffusivity = balance.flux.diffusive[axis].derivative(Var::partial(0, axis)) / &balance.capacity[0];
        (diffusivity.at(&at) * wait).sqrt()
    };
    let widths = (0..problem.dimension()).map(width).filter(|width| width.is_normal());
    let width = widths.fold(task.sampler.space.mesh.diameter() / 8.0, f64::min);
    // A nonlinear term acts on the projection's shape too, which leaves an error of the order of its size.
    let share = if task.form.linear { 1.0 } else { tolerance.min(1.0) };
    width * share / if time.has_event { WATCHED * CELLS } else { CELLS }
}

/// The first mesh of a march that adapts: its roots, graded towards each delta.
pub fn graded(task: &Task, plan: &Plan, remeshing: &Remeshing, time: &Time) -> Result<(Forest, Mesh)> {
    let (problem, mut forest) = (task.form.problem, remeshing.roots.clone());
    let sized = |delta: &Delta| (delta.support, finest(task, time, delta, remeshing.tolerance));
    let deltas: Vec<_> = problem.initial_deltas.iter().map(sized).collect();
    let most_cells = remeshing.most_nodes / plan.degree.pow(problem.dimension() as u32);
    loop {
        let mesh = forest.mesh(plan.degree, problem.domain.symmetry)?;
        let change = |cell: usize| {
            let [low, high] = bounds(mesh.corners(cell));
            let size = (high[0] - low[0]).max(high[1] - low[1]);
            let is_near = |axis: usize, at: f64| at > low[axis] - size / 2.0 && at < high[axis] + size / 2.0;
            i8::from(deltas.iter().any(|&(support, finest)| {
                size > finest && (0..2).all(|axis| support.coordinate(axis).is_none_or(|at| is_near(axis, at)))
            }))
        };
        let finer = forest.adapted(&(0..forest.cells()).map(change).collect::<Vec<_>>());
        if finer.cells() <= forest.cells() || finer.cells() > most_cells {
            return Ok((forest, mesh));
        }
        forest = finer;
    }
}
