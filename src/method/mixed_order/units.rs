//! A unit for each unknown in which none swamps the equation of another, by the balancing of Osborne (1960). The solver
//! scales rows first, so it could not find these itself.

use super::MixedOrder;
use super::equations::Block;
use crate::field::{Sizes, ranges};
use crate::linalg::max_norm;
use std::ops::Range;

const SWEEPS: usize = 20;
/// Of a coupling beside the equation's own terms: for band LU, and for the patches' dense factors, which are not refined.
/// A second derivative's entries are about 1e5 times those of a term that matches it.
const MOST_SHARE: [f64; 2] = [1.0, 1e-5];

impl MixedOrder<'_> {
    /// The columns of each unknown among those of a cell.
    fn own_columns(&self) -> Vec<Range<usize>> {
        ranges(&self.spaces).map(|all| all.start / self.cells()..all.end / self.cells()).collect()
    }

    /// From the blocks of the Gauss points.
    pub(super) fn units(&self, blocks: &[Block]) -> Sizes {
        let (unknowns, columns) = (&self.form.problem.unknowns, self.own_columns());
        // The size of each unknown's terms, in the equation that each leads.
        let mut sizes = vec![Sizes::default(); unknowns.len()];
        for (row, entries) in blocks.iter().flat_map(|block| block.entries.chunks(self.width).enumerate()) {
            let own = sizes[unknowns[row % unknowns.len()].structure.leader].iter_mut().zip(&columns);
            own.for_each(|(size, columns)| *size = size.max(max_norm(&entries[columns.clone()])));
        }
        let (mut units, most) = (Sizes::default().map(|_| 1.0), MOST_SHARE[usize::from(self.overlaps)]);
        for own in (0..SWEEPS).flat_map(|_| 0..unknowns.len()) {
            let share = |row: usize, column: usize| sizes[row][column] * units[column] / (sizes[row][row] * units[row]);
            let others = || (0..unknowns.len()).filter(|&other| other != own);
            let felt = others().map(|other| share(own, other)).filter(|it| it.is_finite()).fold(0.0, f64::max);
            let exerted = others().map(|other| share(other, own)).filter(|it| it.is_finite()).fold(0.0, f64::max);
            // A coupling that runs one way is only kept from swamping.
            let factor =
                if felt * exerted > 0.0 { (felt / exerted).sqrt() } else { felt.max(most) / exerted.max(most) };
            units[own] *= libm::exp2(libm::log2(factor).trunc());
        }
        units
    }

    /// Makes the columns those of the unknowns in some units.
    pub(super) fn scale_columns(&self, blocks: &mut [Block], units: Sizes) {
        let columns = self.own_columns();
        for row in blocks.iter_mut().flat_map(|block| block.entries.chunks_mut(self.width)) {
            columns.iter().zip(units).for_each(|(own, unit)| row[own.clone()].iter_mut().for_each(|it| *it *= unit));
        }
    }

    /// Takes a correction back from those units.
    pub(super) fn unscaled(&self, mut values: Vec<f64>, units: Sizes) -> Vec<f64> {
        ranges(&self.spaces).zip(units).for_each(|(own, unit)| values[own].iter_mut().for_each(|it| *it *= unit));
        values
    }
}
