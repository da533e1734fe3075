//! The problem of one cell, or of two neighbours, with u given at its two outer ends.

use super::hermite::Coefficients;
use super::linear::{Joined, Linear, Load};
use crate::linalg::max_norm;
use nalgebra::{DMatrix, DVector, Dyn, LU};
use std::ops::Range;

/// A local solution this much larger than its data marks a problem that is near resonance.
const MOST_GROWTH: f64 = 1e4;

/// Its solutions are laid out as those of standard collocation on these cells alone.
pub struct Local {
    cells: Range<usize>,
    factors: LU<f64, Dyn, Dyn>,
    /// The factors that bring the rows of different cells to one size.
    scales: Vec<f64>,
    /// The solutions without a load that are (1, 0) and (0, 1) at the outer ends.
    pub homogeneous: [Vec<f64>; 2],
}

fn joined(cells: &Range<usize>, cell: usize) -> Joined {
    [cell > cells.start, cell + 1 < cells.end]
}

impl Local {
    /// Nothing, if the problem is singular or nearly so.
    pub fn new(linear: &Linear, cells: Range<usize>) -> Option<Self> {
        let (count, size) = (linear.basis.count(), linear.basis.count() * cells.len());
        let (mut matrix, mut scales) = (DMatrix::zeros(size, size), Vec::with_capacity(size));
        let mut given = [vec![0.0; size], vec![0.0; size]];
        for equation in 0..size {
            let (slot, point) = (equation / count, equation % count);
            let row = linear.row(cells.start + slot, point, joined(&cells, cells.start + slot));
            scales.push(1.0 / max_norm(&row));
            for (column, &entry) in (slot * count..).zip(&row[..count + 2]) {
                if column == 0 || column == size {
                    given[column / size][equation] = -entry;
                } else {
                    matrix[(equation, column.min(size) - 1)] = entry * scales[equation];
                }
            }
        }
        let mut local = Self { cells, factors: matrix.lu(), scales, homogeneous: Default::default() };
        for (end, right) in given.into_iter().enumerate() {
            local.homogeneous[end] = local.solve(right)?;
            local.homogeneous[end][end * size] = 1.0;
        }
        local.homogeneous.iter().all(|solution| local.is_moderate(linear, solution)).then_some(local)
    }

    /// The problem of each cell by itself.
    pub fn of_each_cell(linear: &Linear) -> Option<Vec<Self>> {
        (0..linear.cells()).map(|cell| Self::new(linear, cell..cell + 1)).collect()
    }

    /// A solution's coefficients in a cell, if that is one of its own.
    pub fn in_cell(&self, linear: &Linear, cell: usize, solution: &[f64], load: Option<Load>) -> Option<Coefficients> {
        let count = linear.basis.count();
        let own = self.cells.contains(&cell).then(|| &solution[(cell - self.cells.start) * count..][..count + 2])?;
        Some(linear.coefficients(cell, joined(&self.cells, cell), own, load))
    }

    fn is_moderate(&self, linear: &Linear, solution: &[f64]) -> bool {
        self.cells.clone().all(|cell| {
            let own = self.in_cell(linear, cell, solution, None).unwrap_or_default();
            linear.basis.nodal(linear.axis.width(cell), own).all(|value| value.abs() <= MOST_GROWTH)
        })
    }

    fn solve(&self, mut right: Vec<f64>) -> Option<Vec<f64>> {
        right.iter_mut().zip(&self.scales).for_each(|(entry, scale)| *entry *= scale);
        let mut unknowns = DVector::from_vec(right);
        self.factors.solve_mut(&mut unknowns).then_some(())?;
        let (inner, slope) = unknowns.as_slice().split_at(self.scales.len() - 1);
        Some([&[0.0], inner, &[0.0], slope].concat())
    }

    /// The solution under a load that is 0 at the outer ends.
    pub fn particular(&self, linear: &Linear, load: Load) -> Vec<f64> {
        let right = self.cells.clone().flat_map(|cell| linear.right_sides(cell, joined(&self.cells, cell), load));
        self.solve(right.collect()).expect("the same factors gave the homogeneous solutions")
    }
}

/// The slopes of a local solution at its two outer ends.
pub fn slopes(solution: &[f64]) -> [f64; 2] {
    [solution[1], solution[solution.len() - 1]]
}
