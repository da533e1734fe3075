//! The error that each cell makes, judged by what a solution leaves of the equation between its Gauss points.

use super::equations::Compiled;
use crate::basis::Rule;
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Field};
use crate::linalg::max_norm;
use crate::method::{ScalarForm, State};

/// One cell of a steady solution.
pub struct Defect {
    /// An estimate of the largest error made in it. It is not finite if the equation is not, somewhere inside.
    pub error: f64,
    /// The way that the flow goes, as 1 or -1, if the cell is too long to damp a wave of error that runs against it.
    pub flow: Option<f64>,
    /// Its size, under the weight of the symmetry.
    pub volume: f64,
    /// The integral of u² over it.
    pub square: f64,
}

/// The defect is nearly the N-th Legendre polynomial, so it is sampled at the points of the next rule, and divided
/// by what the operator makes of a wave as short as that.
pub fn defects(form: ScalarForm, compiled: &Compiled, field: &Field, artificial: f64) -> Result<Vec<Defect>> {
    let (space, mut cell_values, mut cells) = (&*field.space, CellValues::default(), Vec::new());
    let (equations, axis) = (compiled.of(form, space)?, super::axis(space));
    let state = State { artificial, ..State::steady(&field.coefficients, 0.0) };
    for batch in CellBatch::cover(space, |shape| Rule::gauss(shape, space.degree())) {
        state.sample(space, &batch, &mut cell_values);
        cell_values.load_second_derivatives(&batch);
        // A value that is not finite is no failure here: it only marks its cell.
        _ = equations.residual.run(&mut cell_values);
        let left = cell_values.outputs.row(0).to_vec();
        _ = equations.operator.run(&mut cell_values);
        for (cell, span) in batch.spans() {
            let wavenumber = 2.0 * (space.degree() - 1) as f64 / axis.width(cell);
            let [_, b, a] = [0, 1, 2].map(|row| cell_values.outputs.row(row)[span.clone()].iter().sum::<f64>());
            // Such a wave keeps exp(-N(N + 1)/Pe) of its size across a cell of Péclet number Pe.
            let peclet = -b / a * axis.width(cell) / 2.0;
            let flow = (peclet.abs() > (space.degree() * (space.degree() - 1) / 2) as f64).then(|| peclet.signum());
            let mut defect = Defect { error: 0.0, flow, volume: 0.0, square: 0.0 };
            for q in span {
                let ([c, b, a], weight) =
                    ([0, 1, 2].map(|row| cell_values.outputs.row(row)[q].abs()), cell_values.mapping.weight[q]);
                let error = if left[q] == 0.0 { 0.0 } else { left[q] / (c + wavenumber * (b / 2.0 + wavenumber * a)) };
                defect.error = max_norm(&[defect.error, error]);
                defect.volume += weight;
                defect.square += weight * cell_values.samples.u[q].powi(2);
            }
            cells.push(defect);
        }
    }
    Ok(cells)
}
