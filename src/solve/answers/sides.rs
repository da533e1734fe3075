//! What a figure shows beside the solution: the flux through each side, and the angle of a polar domain.

use super::flux;
use crate::field::{Exact, Snapshot};
use crate::formula::{Measured, Var};
use crate::problem::Problem;
use crate::solve::{run::Run, task::Task};

/// Balancing the sides takes an adaptive integral of the source. Over more cells than these it would slow the solve.
const MOST_CELLS: usize = 4000;

/// What `flux(side)` gives for each side at the end. Nothing, if that is dear and no value has asked for a flux.
pub fn inflows(task: &Task, run: &Run) -> Vec<f64> {
    let (problem, mesh) = (task.form.problem, run.mesh());
    let (domain, source) = (&problem.domain, &task.form.rows[0].given.source);
    let is_asked = problem.output.questions.measures.iter().any(|it| it.measure.kind == Measured::Flux);
    let is_rough = mesh.dimension() == 2 && !(source.switches().is_empty() && source.peaks().is_empty());
    if !is_asked && (is_rough || mesh.cells.len() > MOST_CELLS) {
        return Vec::new();
    }
    let bare = || Snapshot::new(run.fields.clone(), None, run.time);
    let fluxes = flux::of_facets(task, 0, &run.readings.last().map_or_else(bare, |reading| reading.snapshot.clone()));
    let drawn = crate::field::cells_within(mesh, domain.inner.as_deref().unwrap_or_default());
    let through = |side: usize| {
        let own = mesh.boundary.iter().filter(|it| it.1 == side && drawn.binary_search(&it.0.cell).is_ok());
        fluxes.through(&own.map(|it| it.0).collect::<Vec<_>>()).value
    };
    (0..domain.named.len()).map(through).collect()
}

/// Theta as the problem's own formulas have it, if points are given by r and theta.
pub fn angle_of(problem: &Problem) -> Option<Exact> {
    let theta = problem.variables().polar.then(|| problem.scope.read("domain", "theta", &Var::POSITION).ok())??;
    Some(Exact::new(&theta.expr))
}
