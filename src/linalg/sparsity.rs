//! What a matrix looks like: where its entries lie, and what elimination fills in between them.

use super::Pattern;
use serde::{Deserialize, Serialize};

/// The most rows of a picture. A larger matrix puts several of its own into each.
pub(super) const MOST_BINS: usize = 240;

/// What a place of the picture holds. Where several entries share it, the last kind wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Spot {
    /// Only zeros that stay zeros.
    Empty,
    /// A zero within the profile.
    Fill,
    /// An entry.
    Entry,
    /// An entry that the chosen cell adds to.
    Chosen,
}

/// The global matrix of a method.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SparsityPattern {
    /// Its rows, and its columns.
    pub size: usize,
    /// The places of its pattern. Some may happen to hold 0.
    pub entries: usize,
    /// How far those reach below and above the diagonal.
    pub bandwidths: [usize; 2],
    /// The other places between the first entry of a row or a column and the diagonal. Elimination in this order,
    /// without pivoting, fills no others.
    pub fill: u64,
    /// The solver's word in a problem.
    pub solver: String,
    /// An estimate of its condition number in the 1-norm, once its rows and columns are scaled alike.
    pub condition: f64,
    /// A square picture of it, by rows.
    pub picture: Vec<Spot>,
}

impl Pattern {
    /// `chosen` holds some rows, and some columns.
    pub(super) fn sparsity(&self, chosen: [&[u32]; 2], solver: &str, condition: f64) -> SparsityPattern {
        let (size, bins) = (self.size(), self.size().min(MOST_BINS));
        let bin = |index: usize| (index as u64 * bins as u64 / size as u64) as usize;
        let (mut picture, mut tops) = (vec![Spot::Empty; bins * bins], (0..size).collect::<Vec<_>>());
        let mut mark = |row: usize, column: usize, spot: Spot| {
            let place = &mut picture[row * bins + column];
            *place = spot.max(*place);
        };
        for row in 0..size {
            let is_chosen = chosen[0].contains(&(row as u32));
            for &column in &self.columns[self.places(row)] {
                tops[column as usize] = tops[column as usize].min(row);
                let spot = if is_chosen && chosen[1].contains(&column) { Spot::Chosen } else { Spot::Entry };
                mark(bin(row), bin(column as usize), spot);
            }
        }
        let mut profile = size as u64;
        for (index, (&first, &top)) in self.firsts.iter().zip(&tops).enumerate() {
            profile += (2 * index - first - top) as u64;
            (bin(first)..bin(index)).for_each(|column| mark(bin(index), column, Spot::Fill));
            (bin(top)..bin(index)).for_each(|row| mark(row, bin(index), Spot::Fill));
        }
        let (entries, bandwidths) = (self.columns.len(), self.bandwidths().into());
        SparsityPattern {
            size,
            entries,
            bandwidths,
            fill: profile - entries as u64,
            solver: solver.to_owned(),
            condition,
            picture,
        }
    }
}
