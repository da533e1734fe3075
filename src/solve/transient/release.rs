//! Deltas in the initial data, as the L2 projection of their functional.
//!
//! The projection has the delta's moments up to the degree, so once diffusion has spread it over a few cells the error
//! has the usual order. Its oscillations until then call for no finer mesh.

use crate::error::{Error, Result};
use crate::field::Span;
use crate::formula::Var;
use crate::linalg::axpy;
use crate::mesh::{Forest, Mesh, bounds};
use crate::method::{Method, State, fem::Fem};
use crate::problem::{Delta, Problem, Time};
use crate::solve::newton::{Newton, avoidable};
use crate::solve::plan::{Plan, Remeshing};
use crate::solve::task::Task;

/// For this part of the span after the start or a break, the mesh need not hold detail that diffusion will remove.
pub const GRACE: f64 = 0.02;

/// The cells across the width that a delta has spread to when it is first looked at.
const CELLS: f64 = 2.0;

/// An event may be looked for near the point from the start, so the oscillations keep this much closer to it.
const WATCHED: f64 = 16.0;

/// The projection by a method's own mass. That is weighted by d, so what is stored is exact.
fn projection(newton: &mut Newton, start: f64) -> Result<Vec<f64>> {
    let (Some(load), zeros) = (newton.method.initial_load(start)?, newton.zeros()) else { return Ok(newton.zeros()) };
    newton.factor(&State { weight: 0.0, shift: 1.0, ..State::steady(&zeros, start) })?;
    newton.correct(&zeros, &load)
}

/// Adds the deltas to `u`. A nonlinear equation may not bear negative values, so on a mesh that can make them as narrow
/// as it needs they are hats: projections by lumped linear elements.
pub fn add(plan: &Plan, newton: &mut Newton, mut u: Vec<f64>, start: f64) -> Result<Vec<f64>> {
    let (form, method) = (newton.form, newton.method);
    if form.problem.initial_deltas.is_empty() {
        return Ok(u);
    }
    let found = if form.linear || plan.remeshing.is_none() {
        projection(&mut Newton::new(form, method, newton.log), start)
    } else {
        let linear = Fem::new(form, method.space().mesh.clone(), 1, true)?;
        let hats = projection(&mut Newton::new(form, &linear, newton.log), start);
        hats.map(|hats| form.fields(linear.spaces(), hats)[0].on_same_cells(method.space()).coefficients)
    };
    let message = text!(
        "A delta in the initial data cannot be projected, since d is 0 in part of the domain. Start from a narrow \
         Gaussian instead."
    );
    let blame = |error: Error| if error.field.is_some() { error } else { Error::input("time.initial", message) };
    axpy(&mut u, 1.0, &avoidable(found)?.map_err(blame)?);
    Ok(u)
}

/// The least and the greatest diffusivity along an axis at a delta, of those that are not 0.
fn diffusivities(problem: &Problem, delta: &Delta) -> Span {
    let mut at = vec![(Var::T, problem.start()), (Var::U, 1.0), (Var::Ux, 1.0)];
    for (axis, [from, to]) in problem.domain.ranges.iter().enumerate() {
        at.push((Var::POSITION[axis], delta.support.coordinate(axis).unwrap_or(from.midpoint(*to))));
    }
    let balance = &problem.u().balance;
    let along =
        |axis: usize| (balance.flux.diffusive[axis].derivative(Var::partial(0, axis)) / &balance.capacity[0]).at(&at);
    Span::EMPTY.with(&(0..problem.dimension()).map(along).filter(|&it| it > 0.0).collect::<Vec<_>>())
}

/// The size of the cells at a delta.
fn finest(task: &Task, time: &Time, delta: &Delta, tolerance: f64) -> f64 {
    let (problem, balance) = (task.form.problem, &task.form.problem.u().balance);
    let reports = problem.output.times.iter().map(|report| report - time.start).filter(|&wait| wait > 0.0);
    let wait = reports.fold(GRACE * (time.end - time.start), f64::min);
    let width = (diffusivities(problem, delta).least * wait).sqrt().min(task.sampler.space.mesh.diameter() / 8.0);
    // A nonlinear term acts on the projection's shape too. Diffusion alone keeps its amount and its centre, so only
    // other terms leave an error of the order of its size.
    let mut others = balance.flux.convective.iter().chain([&balance.source]);
    let share = match others
        .any(|term| term.derivative(Var::U).depends_on_unknowns() || term.derivative(Var::Ux).depends_on_unknowns())
    {
        _ if task.form.linear => 1.0,
        true => tolerance,
        false => tolerance.cbrt(),
    };
    width * share.min(1.0) / if time.has_event { WATCHED * CELLS } else { CELLS }
}

/// The time until which the oscillations may last. Under linear diffusion alone, no mesh need follow them.
pub fn settled(task: &Task, time: &Time) -> f64 {
    let problem = task.form.problem;
    let only_spreads = task.form.linear && problem.as_scalar().is_some_and(|scalar| !scalar.equation.convects());
    let lasts = |delta: &Delta| finest(task, time, delta, 1.0).powi(2) / diffusivities(problem, delta).most;
    let least = problem.initial_deltas.iter().map(lasts).reduce(f64::min).filter(|&it| only_spreads && it > 0.0);
    time.start + least.unwrap_or(0.0)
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
