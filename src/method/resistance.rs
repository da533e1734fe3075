//! The values of a contact's resistance, which no method may take below 0.

use crate::error::{Error, Result};
use crate::field::{CellBatch, CellValues, Limit, Space};
use crate::formula::Formula;
use crate::linalg::max_norm;
use crate::problem::Problem;
use crate::text::rounded;

/// Refuses a resistance that falls below 0 by more than the rounding of a formula of this `size`.
pub fn check_resistance(field: &str, least: f64, size: f64) -> Result<()> {
    if least < -1e-12 * size {
        let message = text!(
            "The resistance falls to {least}. Make it positive, or 0 for a perfect contact.",
            least = rounded(least, 3)
        );
        return Err(Error::input(field, message));
    }
    Ok(())
}

pub struct Resistance<'a> {
    problem: &'a Problem,
    field: &'a str,
    limit: Limit,
}

impl<'a> Resistance<'a> {
    pub fn new(problem: &'a Problem, formula: &'a Formula) -> Self {
        Self { problem, field: &formula.field, limit: Limit::new(formula) }
    }

    /// At the points of some batches over facets.
    pub fn at(&self, space: &Space, batches: &[CellBatch], time: f64) -> Result<Vec<f64>> {
        let sample = |time: f64| -> Result<Vec<f64>> {
            let (mut cell_values, mut values) = (CellValues::default(), Vec::new());
            for batch in batches {
                cell_values.place(space, batch, time);
                values.extend(self.limit.values(&mut cell_values, true)?);
            }
            Ok(values)
        };
        let values = sample(time)?;
        let least = values.iter().copied().fold(0.0, f64::min);
        if least < 0.0 {
            // At the moment when a contact closes, only other moments show the size of its formula.
            let others = self.problem.time.iter().flat_map(|it| [it.start, it.start + 0.381966 * (it.end - it.start)]);
            let size = others.flat_map(sample).fold(max_norm(&values), |size, other| size.max(max_norm(&other)));
            check_resistance(self.field, least, size)?;
        }
        Ok(values.into_iter().map(|value| value.max(0.0)).collect())
    }
}
