//! Where a solution's error lies: its distance from a richer solution, cell by cell (Bank and Smith 1993).

use super::pass::{self, Check};
use super::{adapt, recipe::prepared, task::Task};
use crate::error::{Error, ErrorCode, Result};
use crate::field::Field;
use crate::linalg::max_norm;
use crate::problem::{Document, Files};
use serde::{Deserialize, Serialize};

/// An unknown below this share of the largest is 0 but for rounding.
const VANISHING: f64 = 1e-10;

/// The error indicators of a solution, at its end time.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Indicators {
    /// The first unknown, on whose mesh they lie.
    pub solution: Field,
    /// For each cell, the estimated L2 norm of the error's gradient there. The other unknowns of a system count as if
    /// they were as large as the largest.
    pub values: Vec<f64>,
}

/// Solves a problem, and again with a higher degree or a finer mesh.
pub fn indicators(document: &Document, files: &Files) -> Result<Indicators> {
    prepared(&super::finite_problem(document, files)?, None, |task, plan, mut log| {
        let (run, named) = (adapt::solve(task, plan, None, &mut log)?, task.form.problem.variables().unknowns.len());
        let richer = pass::second(&Task { resumed: true, ..*task }, &run, Check::Richer).ok_or_else(|| {
            let message =
                text!("The finer solve that the indicators need has failed. Use fewer cells, or turn them off.");
            Error::new(ErrorCode::NoConvergence, message).at("view.indicators")
        })?;
        let sizes: Vec<f64> = run.fields[..named].iter().map(|field| max_norm(&field.values())).collect();
        let (largest, mut squares) = (max_norm(&sizes), vec![0.0; run.mesh().cells.len()]);
        // A mode is known only up to its sign.
        let alike = |own: &Field, other: &Field| {
            let opposite = Field { coefficients: other.coefficients.iter().map(|it| -it).collect(), ..other.clone() };
            let all = [other, &opposite].into_iter().take(1 + usize::from(run.spectrum.is_some()));
            all.map(|it| own.gradient_gaps(it))
                .min_by(|a, b| a.iter().sum::<f64>().total_cmp(&b.iter().sum()))
                .unwrap_or_default()
        };
        for ((own, other), size) in
            run.fields.iter().zip(&richer.fields).zip(sizes).filter(|it| it.1 > VANISHING * largest)
        {
            crate::linalg::axpy(&mut squares, (largest / size).powi(2), &alike(own, other));
        }
        Ok(Indicators { solution: run.field().clone(), values: squares.into_iter().map(f64::sqrt).collect() })
    })
}
