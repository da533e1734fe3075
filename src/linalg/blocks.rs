//! A system's matrix, ordered so that the rows of each equation and the columns of each unknown lie together.

use super::sparsity::MOST_BINS;
use super::{Matrix, Spot};
use serde::{Deserialize, Serialize};

/// The global matrix of a system, by blocks.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Blocks {
    /// The name and the height of each row of blocks.
    pub rows: Vec<(String, usize)>,
    /// The name and the width of each column of blocks.
    pub columns: Vec<(String, usize)>,
    /// How many entries of each block are not 0, by rows.
    pub entries: Vec<usize>,
    /// A square picture of those entries, by rows.
    pub picture: Vec<Spot>,
}

/// The names of some groups, and the group of each row or column of a matrix.
pub struct Groups {
    pub names: Vec<String>,
    pub of: Vec<usize>,
}

impl Groups {
    /// The place of each index once the groups lie together, by a counting sort, and each group with its size.
    fn sorted(&self) -> (Vec<usize>, Vec<(String, usize)>) {
        let mut sizes = vec![0; self.names.len()];
        self.of.iter().for_each(|&group| sizes[group] += 1);
        let mut next: Vec<usize> = (0..sizes.len()).map(|group| sizes[..group].iter().sum()).collect();
        let place = |&group: &usize| {
            next[group] += 1;
            next[group] - 1
        };
        (self.of.iter().map(place).collect(), self.names.iter().cloned().zip(sizes).collect())
    }
}

impl Matrix {
    /// Its blocks, under groups of its rows and of its columns.
    pub fn blocks(&self, down: &Groups, across: &Groups) -> Blocks {
        let ((tops, rows), (lefts, columns)) = (down.sorted(), across.sorted());
        let (size, bins) = (self.size(), self.size().min(MOST_BINS));
        let bin = |index: usize| (index as u64 * bins as u64 / size as u64) as usize;
        let (mut picture, mut entries) = (vec![Spot::Empty; bins * bins], vec![0; rows.len() * columns.len()]);
        for (row, &top) in tops.iter().enumerate() {
            for (column, _) in self.row(row).filter(|entry| entry.1 != 0.0) {
                picture[bin(top) * bins + bin(lefts[column])] = Spot::Entry;
                entries[down.of[row] * columns.len() + across.of[column]] += 1;
            }
        }
        Blocks { rows, columns, entries, picture }
    }
}
