//! Whether the cells are small enough for the convection.

use crate::basis::Rule;
use crate::error::{Warning, WarningCode};
use crate::field::{Block, Probe};
use crate::formula::{Program, Var};
use crate::mesh::bounds;
use crate::solve::run::{Run, Task};
use crate::text::rounded;

/// An estimated error below this shows that the layers are resolved, however large the other cells are.
const RESOLVED: f64 = 1e-3;

/// The largest of |b| h / (2a) along either axis, at the centres of the cells. Terms in the gradient of u count as b.
fn cell_peclet(task: &Task, run: &Run) -> f64 {
    let (form, space) = (task.form, &run.field.space);
    let (b, u) = (form.problem.equation.velocity(), form.problem.graph.var(Var::U));
    let speed =
        [0, 1].map(|axis| (&b[axis] * &u).derivative(Var::U) + form.spatial[0].derivative([Var::Ux, Var::Uy][axis]));
    if speed.iter().all(|speed| speed.is_zero()) {
        return 0.0;
    }
    let a = form.problem.equation.tensor();
    let ratios: Vec<_> =
        (0..form.problem.dimension()).map(|axis| (&speed[axis] / (2.0 * &a[axis][axis])).abs()).collect();
    let (program, mut probe, mut most) = (Program::new(&ratios), Probe::default(), 0.0f64);
    for block in Block::cover(space, |shape| Rule::at([shape.centre()])) {
        probe.place(space, &block, run.time);
        probe.sample(&run.field, &block);
        let values = probe.run(&program);
        for (q, &cell) in block.cells.iter().enumerate() {
            let [low, high] = bounds(space.mesh.corners(cell));
            most = (0..ratios.len()).map(|axis| values.row(axis)[q] * (high[axis] - low[axis])).fold(most, f64::max);
        }
    }
    most
}

pub fn unresolved(task: &Task, run: &Run) -> Option<Warning> {
    let (peclet, most) = (cell_peclet(task, run), (run.plan.degree as f64 / 2.0).max(2.0));
    let message = text!(
        "Convection outruns diffusion within a cell: the cell Péclet number is {peclet}, and above {most} the solution can \
         wiggle. Use more cells, grade them into the layers with method.grid, or leave the method to Malla.",
        peclet = rounded(peclet, 3),
        most
    );
    (peclet > most * (1.0 + 1e-9) && run.estimate.is_none_or(|estimate| estimate > RESOLVED))
        .then(|| Warning::new(WarningCode::Peclet, message))
}
