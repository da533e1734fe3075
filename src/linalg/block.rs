//! The block of columns of L that an LU factorisation is making, in which rows can still be swapped.

use super::{
    kernels,
    lanes::{Fast, Quad},
    memory::filled,
    panels::{Panel, Panels},
};
use crate::Result;

/// The columns in a block, which is how many updates a tile gets each time that it is in registers.
pub(super) const BLOCK: usize = 64;

/// The panels of a block, from its diagonal down.
pub(super) struct Block {
    /// Its first row and column.
    pub start: usize,
    /// Each panel at full width.
    columns: Vec<[Quad; BLOCK]>,
    /// The first column in use in each panel, counted from `start`. Those before it are zero.
    firsts: Vec<usize>,
}

impl Block {
    /// The first block, with room for so many panels.
    pub fn new(panels: usize) -> Result<Self> {
        Ok(Self { start: 0, columns: filled([[0.0; 4]; BLOCK], panels)?, firsts: Vec::new() })
    }

    /// Takes in the rows above `bottom`.
    pub fn deepen(&mut self, bottom: usize) {
        self.firsts.resize((bottom - self.start) / 4, BLOCK);
    }

    /// A panel, as far as the column `end`.
    #[inline(always)]
    fn panel(&self, index: usize, end: usize) -> Panel<'_> {
        let width = (end - self.start).min(4 * index + 4);
        let first = self.firsts[index].min(width);
        Panel { row: self.start + 4 * index, first: self.start + first, columns: &self.columns[index][first..width] }
    }

    /// [`Panel::eliminate`] with the columns before `end`.
    #[inline(never)]
    pub fn eliminate(&self, end: usize, work: &mut [Quad], base: usize, top: usize) {
        for index in top.saturating_sub(self.start) / 4..self.firsts.len() {
            self.panel(index, end).eliminate(work, base, top);
        }
    }

    /// Swaps a row with a later one, left of the former's diagonal tile.
    pub fn swap(&mut self, row: usize, later: usize) {
        let (i, j) = (row - self.start, later - self.start);
        for column in self.firsts[i / 4].min(self.firsts[j / 4])..i / 4 * 4 {
            let pair = [self.columns[i / 4][column][i % 4], self.columns[j / 4][column][j % 4]];
            for (to, value) in [(j, pair[0]), (i, pair[1])] {
                self.columns[to / 4][column][to % 4] = value;
                if column < self.firsts[to / 4] && value != 0.0 {
                    self.firsts[to / 4] = column;
                }
            }
        }
    }

    /// Takes four columns of L D, by rows from their diagonal down, with the reciprocals of their pivots.
    pub fn append(&mut self, column: usize, rows: &[Quad], reciprocals: &Quad) {
        let offset = column - self.start;
        let panels = self.columns[offset / 4..].iter_mut().zip(&mut self.firsts[offset / 4..]);
        for ((panel, first), tile) in panels.zip(rows.as_chunks().0) {
            // The diagonal tile holds the pivots, so it is never passed over.
            if *first < offset || *tile != [[0.0; 4]; 4] {
                *first = offset.min(*first);
                kernels::transpose::<Fast>(&mut panel.as_chunks_mut().0[offset / 4], tile, reciprocals);
            }
        }
    }

    /// Moves the block, which ends before the column `end`, to the finished panels, and starts the next.
    pub fn close(&mut self, end: usize, finished: &mut Panels) -> Result<()> {
        for index in 0..self.firsts.len() {
            let Panel { row, first, columns } = self.panel(index, end);
            let count = finished.push(row, first, columns, &[1.0; BLOCK])?.len();
            self.columns[index][first - self.start..][..count].fill([0.0; 4]);
        }
        self.firsts.clear();
        self.start = end;
        Ok(())
    }
}
