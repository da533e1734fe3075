//! A matrix as the list of its entries.

use crate::linalg::{Matrix, Pattern};

/// An entry below this share of the largest in its row is what rounding has left of 0.
const ROUNDING: f64 = 2e-14;

/// A square matrix.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SparseMatrix {
    /// The number of its rows.
    pub size: usize,
    /// The row and the column, from 0, of each entry that is not 0, with its value. They come row by row.
    pub entries: Vec<([u32; 2], f64)>,
}

impl SparseMatrix {
    /// Entries in one place are added up.
    pub(super) fn new(size: usize, mut parts: Vec<([u32; 2], f64)>) -> Self {
        parts.sort_by_key(|part| part.0);
        let mut entries = Vec::new();
        for row in parts.chunk_by(|a, b| a.0[0] == b.0[0]) {
            let least = ROUNDING * row.iter().map(|part| part.1.abs()).fold(0.0, f64::max);
            let sums =
                row.chunk_by(|a, b| a.0 == b.0).map(|parts| (parts[0].0, parts.iter().map(|it| it.1).sum::<f64>()));
            entries.extend(sums.filter(|entry| entry.1.abs() > least || entry.1.is_nan()));
        }
        Self { size, entries }
    }

    pub(super) fn sum(terms: &[(f64, &Self)]) -> Self {
        let parts =
            terms.iter().flat_map(|(factor, own)| own.entries.iter().map(move |&(at, entry)| (at, factor * entry)));
        Self::new(terms[0].1.size, parts.collect())
    }

    pub(super) fn largest(&self) -> f64 {
        self.entries.iter().map(|entry| entry.1.abs()).fold(0.0, f64::max)
    }

    /// The entry in a row and a column.
    pub fn at(&self, row: usize, column: usize) -> f64 {
        let place = self.entries.binary_search_by_key(&[row, column], |entry| entry.0.map(|it| it as usize));
        place.map_or(0.0, |place| self.entries[place].1)
    }

    /// Its product with a vector.
    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; self.size];
        self.entries
            .iter()
            .for_each(|&([row, column], entry)| product[row as usize] += entry * vector[column as usize]);
        product
    }

    /// In the form that the solvers take.
    pub(super) fn compressed(&self) -> Matrix {
        let mut matrix = Matrix::zeros(Pattern::from_blocks(self.size, self.entries.iter().map(|it| it.0.split_at(1))));
        self.entries.iter().for_each(|&([row, column], entry)| matrix.add(row as usize, column as usize, entry));
        matrix
    }
}
