//! Values on sides through which nothing can diffuse.

use super::bounds::has_single_solution;
use crate::basis::Point;
use crate::error::{Warning, WarningCode};
use crate::field::{CellBatch, CellValues, Field, Span};
use crate::mesh::Facet;
use crate::method::Sides;
use crate::problem::Unknown;
use crate::solve::{functionals::Functionals, run::Run, task::ScalarTask};
use crate::survey::wall_roots;
use std::collections::BTreeSet;

/// A spike that is lower than this part of the range of u does no harm.
const NEGLIGIBLE: f64 = 1e-3;

/// Where a, or the weight of a symmetry, vanishes like the distance or faster, the side can hold only the value that u
/// takes there anyway.
pub fn value_out_of_reach(task: &ScalarTask, run: &Run, functionals: &Functionals) -> Option<Warning> {
    let (problem, field) = (task.form.problem, run.field());
    let on_axis = problem.domain.has_axis();
    let range = Span::EMPTY.with(&[functionals.min, functionals.max]);
    let slack = NEGLIGIBLE * (range.most - range.least) + 1e-9 * range.size();
    let (side, _) = wall_roots(task.survey).into_iter().enumerate().find(|&(side, root)| {
        let is_sealed = (on_axis && side == 0) || root.is_some_and(f64::is_infinite);
        let facets = if is_sealed { chosen_on(side, field, problem.u) } else { Vec::new() };
        // At a resonance the value picks one of many smooth solutions, and barely holds it.
        !facets.is_empty() && (!has_single_solution(task, range) || has_spike(field, facets, slack))
    })?;
    let message = text!(
        "No flux can diffuse through the side {side}, so a value cannot be chosen freely there: unless it is the one that u \
         takes anyway, it only makes a spike as wide as a cell. Remove the value from this side.",
        side = problem.domain.sides()[side]
    );
    Some(Warning::new(WarningCode::Unresolved, message).at("boundary"))
}

/// The facets of a side that have a value which is not taken from the exact solution.
fn chosen_on(side: usize, field: &Field, u: &Unknown) -> Vec<Facet> {
    let sides = Sides::new(u, &field.space);
    let own: BTreeSet<Facet> = field.mesh().boundary.iter().filter(|it| it.1 == side).map(|it| it.0).collect();
    let chosen = sides.dirichlet().filter(|(condition, _)| !condition.derived && !condition.data.mentions("exact"));
    chosen.flat_map(|(_, facets)| facets).copied().filter(|facet| own.contains(facet)).collect()
}

/// Whether u on some facet differs from its extrapolation from beyond the first cell. That is cubic, and the last of its
/// differences says how far it can be trusted.
fn has_spike(field: &Field, facets: Vec<Facet>, slack: f64) -> bool {
    let (mesh, mut cell_values) = (field.mesh(), CellValues::default());
    let [low, high] = mesh.bounds();
    let mut verdicts = Vec::new();
    for batch in CellBatch::over_facets(&field.space, facets, &[(0.5, 1.0)]) {
        cell_values.place(&field.space, &batch, 0.0);
        cell_values.sample(field, &batch);
        for (q, facet) in batch.facets().enumerate() {
            let ([x, y], [nx, ny]) = (cell_values.mapping.point(q), cell_values.mapping.normal[q]);
            let depth = |point: Point| (x - point[0]) * nx + (y - point[1]) * ny;
            let room = (high[0] - low[0]) * nx.abs() + (high[1] - low[1]) * ny.abs();
            let step = mesh.corners(facet.cell).map(depth).fold(0.0, f64::max).min(room / 6.0);
            let inside = [1.0, 2.0, 3.0, 4.0].map(|k| field.at([x - k * step * nx, y - k * step * ny]));
            if let [Some([a, ..]), Some([b, ..]), Some([c, ..]), Some([d, ..])] = inside {
                let (limit, doubt) = (4.0 * (a + c) - 6.0 * b - d, a - 3.0 * (b - c) - d);
                verdicts.push((cell_values.samples.u[q] - limit).abs() > 2.0 * doubt.abs() + slack);
            }
        }
    }
    verdicts.contains(&true) || verdicts.is_empty()
}
