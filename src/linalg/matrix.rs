//! A square sparse matrix, and its assembly.

use super::{NONE, Pattern, memory::ENTRY_BYTES};
use std::sync::Arc;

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
        self.values[self.pattern.place(row, column).expect("the entry is in the pattern")] += value;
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

    /// The columns and values of a row, from left to right.
    #[inline]
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let places = self.pattern.places(row);
        let columns = &self.pattern.columns[places.clone()];
        columns.iter().zip(&self.values[places]).map(|(&column, &value)| (column as usize, value))
    }

    /// An entry, which is zero outside the pattern.
    pub(super) fn get(&self, row: usize, column: usize) -> f64 {
        self.pattern.place(row, column).map_or(0.0, |place| self.values[place])
    }

    /// Whether mirrored entries agree to within the rounding of assembly, given the largest magnitude in each row.
    pub(super) fn is_symmetric(&self, largest: &[f64]) -> bool {
        const ROUNDING: f64 = 128.0 * f64::EPSILON;
        let slight =
            |gap: f64, i: usize, j: usize| gap.abs() <= ROUNDING * largest[i] && gap.abs() <= ROUNDING * largest[j];
        let (pattern, values) = (&*self.pattern, &self.values[..]);
        // The entries right of each diagonal that have not met their mirror images, which come in the same order.
        let mut waiting = Vec::with_capacity(self.size());
        for row in 0..self.size() {
            let mut places = pattern.places(row);
            for (column, value) in self.row(row).take_while(|&(column, _)| column <= row) {
                places.start += 1;
                if column == row {
                    break;
                }
                let mirrors: &mut std::ops::Range<usize> = &mut waiting[column];
                let mut mirror = 0.0;
                while mirrors.start < mirrors.end && pattern.columns[mirrors.start] as usize <= row {
                    let (other, entry) = (pattern.columns[mirrors.start] as usize, values[mirrors.start]);
                    mirrors.start += 1;
                    if other == row {
                        mirror = entry;
                        break;
                    } else if !slight(entry, column, other) {
                        return false;
                    }
                }
                if !slight(value - mirror, row, column) {
                    return false;
                }
            }
            waiting.push(places);
        }
        let mut unmet = waiting.into_iter().enumerate();
        unmet.all(|(row, mut places)| places.all(|place| slight(values[place], row, pattern.columns[place] as usize)))
    }
}
