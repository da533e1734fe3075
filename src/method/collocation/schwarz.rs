//! Schwarz's alternating method. A sweep meets the end conditions, then solves the patches round the odd vertices
//! with their neighbours' present values, then those round the even ones.
//!
//! Its fixed point is the solution of overlapping collocation. For -u'' = f on E cells, a sweep multiplies the
//! error by cos²(π/E).

use super::linear::negated;
use super::overlapping::Patches;
use super::tridiagonal::{self, Row};
use crate::error::{Error, ErrorCode, Result};
use crate::linalg::{SparsityPattern, axpy, max_norm};
use crate::method::{FactoredJacobian, Summary};
use std::cell::RefCell;

/// The most solves of a patch, over all sweeps.
const MOST_WORK: usize = 100_000_000;
/// A change this many times that of the first sweep shows divergence.
const DIVERGED: f64 = 1e12;

/// What it takes to show the last correction's sweeps.
#[derive(Default)]
struct Record {
    start: Vec<f64>,
    load: Vec<f64>,
    /// The means after some sweeps: all of the first, then ever fewer, and the last.
    means: Vec<(usize, Vec<f64>)>,
}

pub struct Schwarz<'a> {
    patches: Patches<'a>,
    rows: Vec<Row>,
    /// Of the equations that the sweeps solve. A small change is a small error only if it is moderate.
    condition: f64,
    record: RefCell<Record>,
}

impl<'a> Schwarz<'a> {
    pub fn new(patches: Patches<'a>) -> Result<Self> {
        let rows = patches.rows();
        Ok(Self { condition: tridiagonal::factor(&rows)?.condition(), patches, rows, record: RefCell::default() })
    }

    /// Returns the largest change. `padded` has a 0 before and after the means.
    fn sweep(&self, right: &[f64], padded: &mut [f64]) -> f64 {
        let (last, mut change) = (self.rows.len() - 1, 0.0);
        for vertex in [0, last].into_iter().chain((1..last).step_by(2)).chain((2..last).step_by(2)) {
            let [before, own, after] = self.rows[vertex];
            let mean = (right[vertex] - before * padded[vertex] - after * padded[vertex + 2]) / own;
            change = max_norm(&[change, mean - padded[vertex + 1]]);
            padded[vertex + 1] = mean;
        }
        change
    }

    fn iterate(&self, right: &[f64]) -> Result<Vec<(usize, Vec<f64>)>> {
        let (mut padded, mut kept, mut first) = (vec![0.0; right.len() + 2], Vec::new(), None);
        let spread = self.rows.iter().map(|row| max_norm(row) / row[1].abs()).fold(1.0, f64::max);
        let (most, mut next) = (MOST_WORK / right.len(), 1);
        for number in 1..=most {
            let change = self.sweep(right, &mut padded);
            if !change.is_finite() || change > DIVERGED * *first.get_or_insert(change) {
                let message = text!(
                    "Schwarz's sweeps diverge on this problem, as they do under a strongly negative c or unresolved \
                     convection. Use the method overlapping, which solves the same equations directly."
                );
                return Err(Error::new(ErrorCode::NoConvergence, message).at("method.name"));
            }
            let settled = change <= 4.0 * f64::EPSILON * spread * max_norm(&padded) + f64::MIN_POSITIVE;
            if settled || number == next {
                kept.push((number, padded[1..=right.len()].to_vec()));
                next += (next / 8).max(1);
            }
            if settled {
                return Ok(kept);
            }
        }
        let message = text!(
            "Schwarz's method has not settled after {most} sweeps: it needs about three times the square of the number \
             of cells. Use fewer cells, or the method overlapping, which solves the same equations directly.",
            most
        );
        Err(Error::new(ErrorCode::NoConvergence, message).at("method.name"))
    }
}

impl FactoredJacobian for Schwarz<'_> {
    fn correction(&self, u: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let values = negated(residual);
        let load = self.patches.linear.load(&values);
        let means = self.iterate(&self.patches.right_sides(load))?;
        let correction = self.patches.recover(&means[means.len() - 1].1, load);
        self.record.replace(Record { start: u.to_vec(), load: values, means });
        Ok(correction)
    }

    fn condition(&self) -> f64 {
        self.condition
    }

    fn sweeps(&self) -> Vec<(usize, Vec<f64>)> {
        let record = self.record.borrow();
        let iterate = |(number, means): &(usize, Vec<f64>)| {
            let mut u = self.patches.recover(means, self.patches.linear.load(&record.load));
            axpy(&mut u, 1.0, &record.start);
            (*number, u)
        };
        record.means.iter().map(iterate).collect()
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        Ok(tridiagonal::sparsity(&tridiagonal::factor(&self.rows)?, cell))
    }

    fn summary(&self) -> Summary {
        Summary { solver: None, ..tridiagonal::summary(&self.patches.linear) }
    }
}
