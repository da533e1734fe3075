//! What quadrature misses of a source with a pole. A higher degree sees hardly more of it, so the distance between two
//! solves does not show it.

use crate::basis::{Point, Rule, distance};
use crate::field::{CellBatch, CellValues, Enclosure, Space};
use crate::formula::{Interval, Program};
use crate::linalg::dot;
use crate::method::Sides;
use crate::solve::{run::Run, task::Task};
use std::slice::from_ref;

/// Twice the points leave the first share of the error of x^-0.63, and the second of x^-0.98. A solve's own estimate
/// covers a weaker pole.
const SLOW: [f64; 2] = [0.6, 0.97];
/// A load counts in full from this fraction of the domain's width away from a Dirichlet side.
const REACH: f64 = 0.25;

/// The share of the source's integral that is missed, from the integrals by ever twice as many points, if
/// their differences form a slow geometric series. A load near a Dirichlet side counts for less, as it does in the solution.
pub fn missed_share(task: &Task, run: &Run) -> f64 {
    let (problem, mesh, now) = (task.form.problem, run.mesh(), Interval::point(0.0));
    let source = problem.as_scalar().map(|scalar| &scalar.equation.f.expr).filter(|f| !f.depends_on_unknowns());
    let Some(source) = source.map(|f| Program::new(from_ref(f))) else { return 0.0 };
    let enclosure = |cell: usize| Enclosure::new(mesh, cell, None);
    let poles: Vec<usize> = (0..mesh.cells.len()).filter(|&it| enclosure(it).may_be_unbounded(&source, now)).collect();
    if poles.is_empty() {
        return 0.0;
    }
    let (corners, mut cell_values) = (Space::broken(mesh.clone(), 1), CellValues::default());
    let dirichlet = Sides::new(problem.u(), &corners).constrained();
    let dirichlet: Vec<Point> = dirichlet.into_iter().flat_map(|facet| mesh.facet_ends(facet)).collect();
    let (reach, mut sums) = (REACH * mesh.diameter(), [0.0; 4]);
    let weight = |corner: Point| dirichlet.iter().map(|&end| distance(end, corner) / reach).fold(1.0, f64::min);
    let mut loads = |batch: &CellBatch| -> Vec<f64> {
        cell_values.place(&corners, batch, 0.0);
        cell_values.run(&source);
        let parts = cell_values.outputs.row(0).iter().zip(&cell_values.mapping.weight).map(|(f, weight)| f * weight);
        parts.map(|part| if part.is_finite() { part } else { 0.0 }).collect()
    };
    for cell in poles {
        let weights: Vec<f64> = mesh.corners(cell).map(weight).collect();
        for (level, sum) in sums.iter_mut().enumerate() {
            let count = (run.field().space.own_element(cell).degree + 2).min(6) << level;
            let cut = task.form.cut_source.and_then(|_| enclosure(cell).rule_between_breaks(&source, 0.0, count));
            let rule = cut.unwrap_or_else(|| Rule::gauss(mesh.cells[cell].shape, count));
            let batch = &CellBatch::over_cells(&corners, [cell], |_| rule.clone())[0];
            let (loads, hats) = (loads(batch), batch.basis.parts()[0].chunks(batch.size()));
            *sum += hats.zip(&weights).map(|(hat, weight)| weight * dot(hat, &loads)).sum::<f64>();
        }
    }
    let [first, second, third] = [0, 1, 2].map(|level| sums[level + 1] - sums[level]);
    let is_slow = second / first > SLOW[0] && (third * first / (second * second) - 1.0).abs() < 0.1;
    if !is_slow {
        return 0.0;
    }
    let missed = first.abs() / (1.0 - (third / second).min(SLOW[1]));
    let batches = CellBatch::cover(&corners, |shape| Rule::for_element(shape, run.plan.degree));
    let gross: f64 = batches.iter().flat_map(loads).map(f64::abs).sum();
    missed / (gross + missed).max(f64::MIN_POSITIVE)
}
