//! The corners that are known to spoil the solution everywhere: where a velocity jumps, and where a plate points inwards.

use crate::field::Space;
use crate::mesh::Tiling;
use crate::method::{Freed, freed};
use crate::solve::task::Task;

/// The error is of first order at best in the size of their cells, so those are halved this often from the start.
const LEVELS: usize = 8;
/// Covers the constants that the rate leaves out.
const SAFETY: f64 = 3.0;

fn of_plates(task: &Task) -> Vec<Freed> {
    let (problem, sampler) = (task.form.problem, task.sampler);
    let space = || Space::continuous(sampler.space.mesh.clone(), 1);
    let of = |unknown: usize| freed(problem, unknown, &space(), &sampler.boundaries).unwrap_or_default();
    (problem.variables().unknowns.len()..problem.unknowns.len()).flat_map(of).collect()
}

pub fn graded(task: &Task, tiling: Tiling) -> Tiling {
    let all = task.form.gauge.corners.iter().copied().chain(of_plates(task).into_iter().map(|it| it.at));
    let points: Vec<_> = all.map(|at| (at, LEVELS)).collect();
    if points.is_empty() { tiling } else { tiling.graded_towards(&points).0 }
}

/// The error of a plate at such corners, over its distance from the solution of the next degree. The indicators spread
/// that error over smooth cells, and so would expect too much of that degree. It is 0 with no such corner.
pub fn pollution(task: &Task, degree: usize) -> f64 {
    let left = |rate: f64| libm::pow(degree as f64 / (degree + 1) as f64, 2.0 * rate);
    of_plates(task).iter().map(|it| SAFETY / (1.0 - left(it.rate))).fold(0.0, f64::max)
}
