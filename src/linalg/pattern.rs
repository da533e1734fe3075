//! Where a square matrix may have entries.

use super::{analyses::Analyses, memory::reserve};
use crate::Result;
use std::{ops::Range, sync::Arc};

/// An index that stands for no unknown, such as that of a node whose value is given.
pub const NONE: u32 = u32::MAX;

/// Compressed rows with sorted columns, analysed once and shared by every matrix on a mesh. It always has the diagonal.
#[derive(Debug)]
pub struct Pattern {
    pub(super) starts: Vec<usize>,
    pub(super) columns: Vec<u32>,
    /// The place of each row's diagonal entry.
    pub(super) diagonals: Vec<usize>,
    /// The first column of each row.
    pub(super) firsts: Vec<usize>,
    /// For each four columns, the rows that hold their entries.
    pub(super) heights: Vec<Range<usize>>,
    bandwidths: (usize, usize),
    /// Numbers whose order is a nested dissection of the unknowns, or none.
    pub(super) ranks: Vec<u64>,
    pub(super) analyses: Analyses,
}

impl Pattern {
    /// Each cell couples all of its unknowns. `ways` leads to each cell through halves of the mesh and their halves,
    /// as bits from the highest down.
    pub fn from_cells<'a>(
        size: usize,
        cells: impl Iterator<Item = &'a [u32]> + Clone,
        ways: Option<Vec<u32>>,
    ) -> Arc<Self> {
        let mut pattern = Self::from_blocks(size, cells.clone().map(|own| (own, own)));
        let Some(ways) = ways else { return pattern };
        let mut reach = vec![(u32::MAX, 0); size];
        for (own, way) in cells.zip(ways) {
            for &unknown in own.iter().filter(|&&unknown| unknown != NONE) {
                let (least, most) = &mut reach[unknown as usize];
                (*least, *most) = (way.min(*least), way.max(*most));
            }
        }
        // An unknown comes after both halves of the smallest part that holds all its cells (George 1973).
        let rank = |&(least, most): &(u32, u32)| {
            let open = u32::BITS - (least ^ most).leading_zeros();
            (u64::from(most) | ((1 << open) - 1)) << 6 | u64::from(open)
        };
        Arc::get_mut(&mut pattern).expect("it is new").ranks = reach.iter().map(rank).collect();
        pattern
    }

    /// Each block couples all of its rows with all of its columns. [`NONE`] is passed over, and indices may repeat.
    pub fn from_blocks<'a>(size: usize, blocks: impl Iterator<Item = (&'a [u32], &'a [u32])> + Clone) -> Arc<Self> {
        let known = |indices: &'a [u32]| indices.iter().filter(|&&index| index != NONE).map(|&index| index as usize);
        // A counting sort gathers the blocks of each row.
        let mut ends = vec![0; size + 1];
        blocks.clone().flat_map(|(rows, _)| known(rows)).for_each(|row| ends[row + 1] += 1);
        (0..size).for_each(|row| ends[row + 1] += ends[row]);
        let mut coupled: Vec<&[u32]> = vec![&[]; ends[size]];
        for (rows, columns) in blocks {
            for row in known(rows) {
                coupled[ends[row]] = columns;
                ends[row] += 1;
            }
        }
        Self::from_coupled(&ends[..size], &coupled)
    }

    /// Row i has the columns of the lists `coupled[ends[i - 1]..ends[i]]`.
    fn from_coupled(ends: &[usize], coupled: &[&[u32]]) -> Arc<Self> {
        let mut seen_in = vec![usize::MAX; ends.len()];
        let mut next = 0;
        Self::from_rows(ends.len(), |row, columns| {
            let start = columns.len();
            seen_in[row] = row;
            columns.push(row as u32);
            for &list in &coupled[next..ends[row]] {
                for &column in list {
                    if column != NONE && seen_in[column as usize] != row {
                        seen_in[column as usize] = row;
                        columns.push(column);
                    }
                }
            }
            next = ends[row];
            columns[start..].sort_unstable();
        })
    }

    /// The diagonal, with so many full diagonals below and above it.
    pub fn band(size: usize, below: usize, above: usize) -> Arc<Self> {
        Self::staircase(size, |row| row.saturating_sub(below)..row.saturating_add(above).min(size - 1) + 1)
    }

    /// Each row has a run of neighbouring columns, which holds its diagonal.
    pub fn staircase(size: usize, run: impl Fn(usize) -> Range<usize>) -> Arc<Self> {
        Self::from_rows(size, |row, columns| columns.extend(run(row).map(|column| column as u32)))
    }

    fn from_rows(size: usize, mut append_row: impl FnMut(usize, &mut Vec<u32>)) -> Arc<Self> {
        let (mut starts, mut columns) = (vec![0; size + 1], Vec::new());
        let mut heights: Vec<_> = (0..size).step_by(4).map(|first| first..size.min(first + 4)).collect();
        let (mut diagonals, mut firsts) = (vec![0; size], vec![0; size]);
        let (mut below, mut above) = (0, 0);
        for row in 0..size {
            append_row(row, &mut columns);
            let present = &columns[starts[row]..];
            (starts[row + 1], diagonals[row], firsts[row]) = (columns.len(), starts[row], present[0] as usize);
            below = below.max(row - firsts[row]);
            above = above.max(present[present.len() - 1] as usize - row);
            diagonals[row] += present.partition_point(|&column| (column as usize) < row);
            for &column in present {
                let height = &mut heights[column as usize / 4];
                *height = height.start.min(row)..height.end.max(row + 1);
            }
        }
        columns.shrink_to_fit();
        Arc::new(Self {
            starts,
            columns,
            diagonals,
            firsts,
            heights,
            bandwidths: (below, above),
            ranks: Vec::new(),
            analyses: Analyses::default(),
        })
    }

    /// The number of rows, and of columns.
    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// How far the entries reach below and above the diagonal.
    pub fn bandwidths(&self) -> (usize, usize) {
        self.bandwidths
    }

    /// The places of a row's entries.
    #[inline]
    pub(super) fn places(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    /// Visits the place of each entry below the diagonal that has a mirror image, with the place of that. Returns
    /// whether the pattern is symmetric.
    pub(super) fn mirrors(&self, mut visit: impl FnMut(usize, usize)) -> Result<bool> {
        // The entries right of each diagonal meet their mirror images in their own order.
        let (mut waiting, mut pairs) = (reserve(self.size())?, 0);
        waiting.extend((0..self.size()).map(|row| self.halves(row).1));
        for row in 0..self.size() {
            for below in self.halves(row).0 {
                let places = &mut waiting[self.columns[below] as usize];
                while places.start < places.end && self.columns[places.start] as usize <= row {
                    if self.columns[places.start] as usize == row {
                        visit(below, places.start);
                        pairs += 1;
                    }
                    places.start += 1;
                }
            }
        }
        Ok(2 * pairs + self.size() == self.columns.len())
    }

    /// The places of a row's entries left of the diagonal, and right of it.
    #[inline]
    pub(super) fn halves(&self, row: usize) -> (Range<usize>, Range<usize>) {
        (self.starts[row]..self.diagonals[row], self.diagonals[row] + 1..self.starts[row + 1])
    }
}
