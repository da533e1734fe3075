//! What a figure shows beside the solution: the flux through each side, and the angle of a polar domain.

use super::flux;
use crate::field::{Exact, Snapshot};
use crate::formula::Var;
use crate::problem::Problem;
use crate::solve::{run::Run, task::Task};

/// What `flux(side)` gives for each side at the end. It is no number for one that lies at infinity.
pub fn inflows(task: &Task, run: &Run) -> Vec<f64> {
    let (domain, mesh) = (&task.form.problem.domain, run.mesh());
    let bare = || Snapshot { field: run.field().clone(), rate: None, time: run.time };
    let fluxes = flux::of_facets(task, &run.readings.last().map_or_else(bare, |reading| reading.snapshot.clone()));
    let drawn = crate::field::cells_within(mesh, domain.inner.as_deref().unwrap_or_default());
    let through = |side: usize| {
        let own = mesh.boundary.iter().filter(|it| it.1 == side && drawn.binary_search(&it.0.cell).is_ok());
        let is_cut = domain.cut.as_flattened().get(side) == Some(&true);
        if is_cut { f64::NAN } else { fluxes.through(&own.map(|it| it.0).collect::<Vec<_>>()).value }
    };
    (0..domain.named.len()).map(through).collect()
}

/// Theta as the problem's own formulas have it, if points are given by r and theta.
pub fn angle_of(problem: &Problem) -> Option<Exact> {
    let theta = problem.variables().polar.then(|| problem.scope.read("domain", "theta", &Var::POSITION).ok())??;
    Some(Exact::new(&theta.expr))
}
