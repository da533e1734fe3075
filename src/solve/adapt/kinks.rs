//! What quadrature misses of a diffusion coefficient that bends or jumps at some value of u, as one from a table does. That
//! place can lie between a cell's edge and the first point of every rule, so two solves may agree and both be wrong.

use crate::basis::Rule;
use crate::field::{CellBatch, CellValues};
use crate::formula::{Expr, Program};
use crate::problem::Name;
use crate::solve::{run::Run, task::Task};

/// The check has this many times the method's points in each direction, and reaches the edges.
const CLOSER: usize = 4;
const SAFETY: f64 = 2.0;

/// Raises the estimates of a solution, and of its values, to cover what its cells miss.
pub fn cover(run: &mut Run, missed: &[f64]) {
    let share = missed.iter().sum::<f64>().min(1.0);
    run.estimate = run.estimate.map(|estimate| estimate.max(share));
    run.doubts.iter_mut().zip(&run.readings).for_each(|(doubts, reading)| doubts.raise(reading, share));
}

/// The error of quadrature in each cell's energy, as a share of the whole energy. Empty, unless the coefficient has such a
/// place and the solution is a steady one by finite elements.
pub fn missed(task: &Task, run: &Run) -> Vec<f64> {
    let field = run.field();
    if task.form.problem.time.is_some()
        || run.plan.name != Name::Fem
        || !field.output.is_identity()
        || run.fields.len() > 1
    {
        return Vec::new();
    }
    let density = task.form.energy_density();
    let switches: Vec<Expr> = density.switches().into_iter().filter(Expr::depends_on_unknowns).collect();
    if switches.is_empty() {
        return Vec::new();
    }
    let (space, count, mut cell_values) = (&*field.space, run.plan.degree + 2, CellValues::default());
    let mut evaluate = |program: &Program, batches: Vec<CellBatch>, each: &mut dyn FnMut(&CellBatch, &CellValues)| {
        for batch in &batches {
            cell_values.place(space, batch, 0.0);
            cell_values.sample(field, batch);
            cell_values.run(program);
            each(batch, &cell_values);
        }
    };
    let (mut crossed, to_edges) = (Vec::new(), CellBatch::cover(space, |shape| Rule::closed(shape, count + 1)));
    evaluate(&Program::new(&switches), to_edges, &mut |batch, found| {
        let changes_sign = |at: &[f64]| at.iter().any(|&it| it < 0.0) && at.iter().any(|&it| it > 0.0);
        let rows = || (0..switches.len()).map(|row| found.outputs.row(row));
        let cells = batch.spans().filter(|(_, span)| rows().any(|row| changes_sign(&row[span.clone()])));
        crossed.extend(cells.map(|(cell, _)| cell));
    });
    let program = Program::new(&[density.one_sided()]);
    let mut energies = |batches: Vec<CellBatch>| {
        let mut of_cells = vec![0.0; space.mesh.cells.len()];
        evaluate(&program, batches, &mut |batch, found| {
            for (cell, span) in batch.spans() {
                let parts = span.map(|q| found.outputs.row(0)[q] * found.mapping.weight[q]);
                of_cells[cell] = parts.filter(|part| part.is_finite()).sum();
            }
        });
        of_cells
    };
    let own = energies(CellBatch::for_elements(space, 0..space.mesh.cells.len(), space.degree()));
    let close = energies(CellBatch::over_cells(space, crossed.iter().copied(), |it| Rule::closed(it, CLOSER * count)));
    let whole = own.iter().map(|energy| energy.abs()).sum::<f64>().max(f64::MIN_POSITIVE);
    let mut shares = vec![0.0; own.len()];
    crossed.into_iter().for_each(|cell| shares[cell] = SAFETY * (own[cell] - close[cell]).abs() / whole);
    shares
}
