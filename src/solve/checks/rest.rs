//! A fluid at rest that buoyancy may overturn. Rest is then a steady solution, but not the one that would be seen.

use crate::error::{Warning, WarningCode};
use crate::field::{Region, Sizes, Snapshot};
use crate::formula::Var;
use crate::linalg::max_norm;
use crate::solve::{run::Run, task::Task};

/// Below the least critical Rayleigh number of a layer, which is 120 between free sides with a given heat flux.
const LEAST_RAYLEIGH: f64 = 100.0;
/// A speed below this share of the one that would matter is the error of the mesh.
const STILL: f64 = 1e-3;

pub fn overturns(task: &Task, run: &Run) -> Option<Warning> {
    let (problem, mut sizes) = (task.form.problem, Sizes::default());
    let &velocity = problem.velocities().first().filter(|_| problem.time.is_none() && !task.form.linear)?;
    sizes.iter_mut().zip(&run.fields).for_each(|(size, field)| *size = max_norm(&field.coefficients));
    let scale = task.form.gauge.scales(sizes, 1.0)[velocity[0]];
    velocity.iter().all(|&own| sizes[own] < STILL * scale).then_some(())?;
    let (snapshot, whole) =
        (Snapshot::new(run.fields.clone(), None, 0.0), Region::Cells((0..run.mesh().cells.len()).collect()));
    let (rows, one) = (&problem.unknowns, problem.graph.constant(1.0));
    let depth = problem.domain.ranges.iter().map(|[from, to]| to - from).fold(f64::INFINITY, f64::min);
    let rayleigh = |carried: usize| {
        let slope = |row: usize, of: usize| rows[row].balance.source.derivative(Var::value(of));
        let feedback = velocity.iter().fold(0.0 * &one, |sum, &own| sum + slope(own, carried) * slope(carried, own));
        let [total, area] = [&feedback, &one].map(|it| snapshot.integral(it, &whole, true).value);
        total / area * depth.powi(4) / (rows[velocity[0]].structure.size * rows[carried].structure.size)
    };
    let is_carried = |own: &usize| !velocity.contains(own) && rows[*own].structure.order == 2;
    (0..rows.len()).filter(is_carried).any(|own| rayleigh(own) > LEAST_RAYLEIGH).then(|| {
        let message = text!(
            "The fluid is at rest with its lighter part below, which is a solution but may be an unstable one. To find \
             convection, give an equation.guess that moves, or add a time section and start from a small disturbance."
        );
        Warning::new(WarningCode::Ambiguous, message).at("equation.guess")
    })
}
