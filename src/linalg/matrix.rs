//! A square sparse matrix, and its assembly.

use super::{
    NONE, Pattern, max_norm,
    memory::{ENTRY_BYTES, filled},
};
use crate::Result;
use std::{ops::Range, sync::Arc};

/// Values on a [`Pattern`].
#[derive(Clone, Debug)]
pub struct Matrix {
    pub(super) pattern: Arc<Pattern>,
    pub(super) values: Vec<f64>,
    /// Scratch for assembly: where each column lies in the row at hand.
    offsets: Vec<u32>,
}

impl Matrix {
    /// The zero matrix.
    pub fn zeros(pattern: Arc<Pattern>) -> Self {
        Self { values: vec![0.0; pattern.columns.len()], offsets: vec![0; pattern.size()], pattern }
    }

    /// Adds to an entry, which the pattern must have.
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        let places = self.pattern.places(row);
        let offset = self.pattern.columns[places.clone()].binary_search(&(column as u32));
        self.values[places][offset.expect("the entry is in the pattern")] += value;
    }

    /// Sets all the entries that the pattern has in a row.
    pub fn set_row(&mut self, row: usize, values: &[f64]) {
        self.values[self.pattern.places(row)].copy_from_slice(values);
    }

    /// Adds a row-major block, whose entries the pattern must have. [`NONE`] is passed over, and indices may repeat.
    pub fn add_block(&mut self, rows: &[u32], columns: &[u32], block: &[f64]) {
        assert_eq!(block.len(), rows.len() * columns.len());
        let offsets = &mut self.offsets[..];
        for (i, &row) in rows.iter().enumerate().filter(|&(_, &row)| row != NONE) {
            let places = self.pattern.places(row as usize);
            let (present, values) = (&self.pattern.columns[places.clone()], &mut self.values[places]);
            // Indexing the whole row is quicker than searching it, since it has no branch to mispredict.
            for (offset, &column) in present.iter().enumerate() {
                offsets[column as usize] = offset as u32;
            }
            for (&column, value) in columns.iter().zip(&block[i * columns.len()..]) {
                if column != NONE {
                    let offset = offsets[column as usize] as usize;
                    assert!(present.get(offset) == Some(&column), "the entry is in the pattern");
                    values[offset] += value;
                }
            }
        }
    }

    /// Removes a null vector that is not 0 in some row, by adding to the diagonal there. Returns what it added: the
    /// entry itself or, if that is negligible as a pressure's is, an estimate of its Schur complement.
    pub fn pin(&mut self, row: usize) -> f64 {
        const NEGLIGIBLE: f64 = 1e-3;
        let through = |(other, value): (usize, f64)| {
            let back = self.row(other).find(|&(column, _)| column == row && other != row)?.1;
            Some(-value / self.diagonal(other) * back).filter(|term| term.is_finite())
        };
        let (own, schur) = (self.diagonal(row), self.row(row).filter_map(through).sum::<f64>());
        let size = if own.abs() > NEGLIGIBLE * schur.abs() { own } else { schur };
        let added = if size.is_normal() { size } else { 1.0 };
        self.values[self.pattern.diagonals[row]] += added;
        added
    }

    /// y = A x.
    pub fn multiply(&self, x: &[f64], y: &mut [f64]) {
        assert!(x.len() == self.size() && y.len() == self.size());
        for (row, y) in y.iter_mut().enumerate() {
            *y = self.row(row).fold(0.0, |sum, (column, value)| sum + value * x[column]);
        }
    }

    pub(super) fn size(&self) -> usize {
        self.pattern.size()
    }

    pub(super) fn bytes(&self) -> f64 {
        self.values.len() as f64 * ENTRY_BYTES
    }

    /// The largest sum of magnitudes in a column.
    pub(super) fn one_norm(&self) -> Result<f64> {
        let mut sums = filled(0.0, self.size())?;
        self.entries(0..self.values.len()).for_each(|(column, value)| sums[column] += value.abs());
        Ok(max_norm(&sums))
    }

    /// The columns and values of a row, from left to right.
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        self.entries(self.pattern.places(row))
    }

    /// The columns and values at some places.
    #[inline(always)]
    pub(super) fn entries(&self, places: Range<usize>) -> impl Iterator<Item = (usize, f64)> {
        let columns = &self.pattern.columns[places.clone()];
        columns.iter().zip(&self.values[places]).map(|(&column, &value)| (column as usize, value))
    }

    #[inline(always)]
    pub(super) fn diagonal(&self, row: usize) -> f64 {
        self.values[self.pattern.diagonals[row]]
    }

    /// Whether mirrored entries agree to within the rounding of assembly, given the largest magnitude in each row.
    pub(super) fn is_symmetric(&self, largest: &[f64]) -> bool {
        const ROUNDING: f64 = 128.0 * f64::EPSILON;
        let (pattern, values) = (&*self.pattern, &self.values[..]);
        let columns = &pattern.columns[..];
        let slight =
            |gap: f64, i: usize, j: usize| gap.abs() <= ROUNDING * largest[i] && gap.abs() <= ROUNDING * largest[j];
        let needs_no_mirror = |row: usize, place: usize| slight(values[place], row, columns[place] as usize);
        // The entries right of each diagonal that have not met their mirror images, which come in the same order.
        let mut waiting: Vec<_> = (0..self.size()).map(|row| pattern.halves(row).1).collect();
        for row in 0..self.size() {
            for (column, mut gap) in self.entries(pattern.halves(row).0) {
                let places = &mut waiting[column];
                while places.start < places.end && columns[places.start] as usize <= row {
                    let place = places.start;
                    places.start += 1;
                    if columns[place] as usize == row {
                        gap -= values[place];
                        break;
                    } else if !needs_no_mirror(column, place) {
                        return false;
                    }
                }
                if !slight(gap, row, column) {
                    return false;
                }
            }
        }
        waiting.into_iter().enumerate().all(|(row, mut places)| places.all(|place| needs_no_mirror(row, place)))
    }
}
