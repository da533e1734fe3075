//! The diagonal mass matrix of a scalar problem.

use crate::error::Result;
use crate::field::{CellBatch, CellValues, Integrand};
use crate::linalg::dot;
use crate::method::Form;
use crate::problem::Balance;

pub struct LumpedMass(Integrand);

impl LumpedMass {
    /// That of the rate, and then that of a wave's acceleration.
    pub fn all(form: &Form) -> Vec<Self> {
        let Balance { capacity, inertia, .. } = &form.rows[0].computed;
        let factors = [capacity, inertia].into_iter().take(1 + usize::from(!inertia[0].is_zero()));
        factors.map(|factor| Self(form.integrand(factor, None))).collect()
    }

    /// The mass at each node of each cell of a batch: the row sums where all are positive. Quadratic triangles and
    /// wall cells have some that are not, and take the scaled diagonal of Hinton, Rock and Zienkiewicz (1976).
    pub fn masses(&self, batch: &CellBatch, cell_values: &mut CellValues) -> Result<Vec<f64>> {
        self.0.run(cell_values)?;
        let functions = || batch.basis.parts()[0].chunks(batch.basis.points);
        let mut masses = Vec::new();
        for (_, span) in batch.spans() {
            let density: Vec<f64> =
                span.map(|q| cell_values.mapping.weight[q] * cell_values.outputs.row(0)[q]).collect();
            let total: f64 = density.iter().sum();
            let mut own: Vec<f64> = functions().map(|function| dot(function, &density)).collect();
            if total > 0.0 && own.iter().any(|&mass| mass <= 1e-10 * total) {
                own = functions().map(|function| function.iter().zip(&density).map(|(v, w)| v * v * w).sum()).collect();
                let scale = total / own.iter().sum::<f64>();
                own.iter_mut().for_each(|mass| *mass *= scale);
            }
            masses.extend(own);
        }
        Ok(masses)
    }
}
