//! Which cells cause the L2 error.
//!
//! The error is felt far from its cause, so its own size in a cell is a poor guide. With e the error and z the
//! response to the load e, the square of its norm is the energy product of e with what interpolation misses of z
//! (Becker and Rannacher 2001), and that product is a sum over cells. The dual operator is taken to be the problem's
//! own, and a term in h grad e covers what that misses under convection, and the error of the boundary data.

use crate::basis::{Rule, distance};
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Field, Measure, Samples};
use crate::formula::{Program, Var};
use crate::linalg::axpy;
use crate::mesh::bounds;
use crate::solve::newton::Newton;

/// Each cell's share of the relative L2 distance between the solution `u` that `newton` has just found and another
/// on the same cells.
pub fn compare(newton: &Newton, u: &[f64], other: &Field) -> Result<Vec<f64>> {
    let (form, own) = (newton.form, newton.field(u.to_vec()));
    let (space, measure) = (&own.space, Measure::new(&own.space));
    let carried = other.on_same_cells(space);
    let (mut gap, values) = (carried.values(), own.values());
    axpy(&mut gap, -1.0, &values);
    let size = measure.rms(&gap);
    let mut shares = vec![0.0; space.mesh.cells.len()];
    if size == 0.0 {
        return Ok(shares);
    }

    // The rest works in the method's own unknown, scaled so that nothing underflows.
    let mut error = carried.coefficients;
    axpy(&mut error, -1.0, u);
    let scale = measure.rms(&error);
    error.iter_mut().for_each(|value| *value /= scale);
    let dual = newton.field(newton.respond(u, 0.0, &[(1.0, &form.kirchhoff.unknowns(error.clone()))])?);
    let mut missed = dual.on_same_cells(&other.space).on_same_cells(space).coefficients;
    axpy(&mut missed, -1.0, &dual.coefficients);

    let diffusion = (form.diffusion[0][0].abs() + form.diffusion[1][1].abs()) / 2.0;
    let program = Program::new(&[diffusion, form.spatial[0].derivative(Var::U).abs()]);
    let (mut cell_values, [mut e, mut z]) = (CellValues::default(), [Samples::default(), Samples::default()]);
    for batch in CellBatch::cover(space, |shape| Rule::gauss(shape, space.degree())) {
        cell_values.place(space, &batch, 0.0);
        cell_values.sample(&own, &batch);
        cell_values.run(&program);
        batch.sample(space, &error, &cell_values.mapping, &mut e);
        batch.sample(space, &missed, &cell_values.mapping, &mut z);
        let slope = |samples: &Samples, q: usize| distance([0.0; 2], samples.gradient.each_ref().map(|part| part[q]));
        for (cell, span) in batch.spans() {
            let [low, high] = bounds(space.mesh.corners(cell));
            let reach = distance(low, high) / (2 * space.degree().pow(2)) as f64;
            let part = |q: usize| {
                let [a, c] = [0, 1].map(|output| cell_values.outputs.row(output)[q]);
                let product = a * slope(&e, q) * slope(&z, q) + c * (e.u[q] * z.u[q]).abs();
                cell_values.mapping.weight[q] * (product + (reach * slope(&e, q)).powi(2))
            };
            shares[cell] = span.map(part).filter(|part| part.is_finite()).sum();
        }
    }
    let (distance, total) = (size / measure.rms(&values).max(size), shares.iter().sum::<f64>().max(f64::MIN_POSITIVE));
    shares.iter_mut().for_each(|share| *share *= distance / total);
    Ok(shares)
}
