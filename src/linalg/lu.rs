//! P A = L D U for a band, with partial pivoting by rows.
//!
//! Four columns are made at a time, by forward substitution with the columns on their left. Each column of U is stored
//! from its first nonzero row, so there is fill only where rows were really swapped. A swap reaches back through L only
//! to the start of its block of columns: further would let the rows of L outgrow the band.

use super::{
    Matrix,
    block::{BLOCK, Block},
    kernels::{self, Tile},
    lanes::{Fast, NEGLIGIBLE, Quad},
    memory::{afford, factor_bytes, filled},
    panels::{Panels, scale},
};
use crate::Result;
use std::ops::Range;

/// The diagonal stays the pivot while it is at least this fraction of the largest entry below it. Equilibration moves
/// entries by factors of two, and a swap for so little would only make fill.
const THRESHOLD: f64 = 0.25;

/// The factors of a matrix whose entries are about 1 or less.
pub struct Lu {
    /// Block after block, each from its diagonal down.
    lower: Panels,
    /// The index of each block's first panel, and one past the last.
    blocks: Vec<usize>,
    /// Uᵀ.
    upper: Panels,
    /// D⁻¹, padded with zeros to a multiple of four.
    pub(super) reciprocals: Vec<f64>,
    /// The row that was swapped with each row.
    pivots: Vec<usize>,
}

impl Lu {
    /// There are no factors if a column has no pivot.
    pub fn new(matrix: &Matrix) -> Result<Option<Self>> {
        let (size, pattern) = (matrix.size(), &*matrix.pattern);
        let (below, above) = pattern.bandwidths();
        afford(matrix.bytes() + factor_bytes(size as f64, 2.0 * below as f64 + above as f64))?;
        let (panels, depth) = (size.div_ceil(4), (below + BLOCK).min(size).div_ceil(4));
        let mut lu = Self {
            lower: Panels::new(size.div_ceil(BLOCK) * depth, panels as f64 * (below + 4) as f64)?,
            blocks: vec![0],
            upper: Panels::new(panels, panels as f64 * (above + 4) as f64)?,
            reciprocals: filled(0.0, 4 * panels)?,
            pivots: filled(0, size)?,
        };
        let mut open = Block::new(depth)?;
        let mut work = filled([0.0; 4], 2 * below + above + 12)?;
        // The entries of each row that lie right of the columns taken so far.
        let mut unread = filled(0..0, size)?;
        unread.iter_mut().enumerate().for_each(|(row, places)| *places = pattern.places(row));
        let mut bottom = 0;
        for (column, height) in (0..size).step_by(4).zip(&pattern.heights) {
            // A swap can lift an entry by the lower bandwidth.
            let base = height.start.saturating_sub(below) / 4 * 4;
            bottom = height.end.next_multiple_of(4).max(bottom);
            let work = &mut work[..bottom - base];
            read_columns(matrix, column, &mut unread[height.clone()], &mut work[height.start - base..]);
            let top = lu.eliminate(&open, work, base, height.start..column);

            open.deepen(bottom);
            let Some(triangle) = lu.factor_columns(&mut open, column, &mut work[column - base..]) else {
                return Ok(None);
            };
            let columns = lu.upper.push(column, top, &work[top - base..column + 4 - base], &lu.reciprocals[top..])?;
            *columns.last_chunk_mut().expect("a panel has a diagonal tile") = triangle;
            open.append(column, &work[column - base..], &lu.reciprocals.as_chunks().0[column / 4]);
            work[top - base..].fill([0.0; 4]);
            if column + 4 >= size.min(open.start + BLOCK) {
                open.close(column + 4, &mut lu.lower)?;
                lu.blocks.push(lu.lower.len());
            }
        }
        Ok(Some(lu))
    }

    /// Applies the swaps and eliminations so far to four columns. `work` holds their rows from `base`, and `rows` runs
    /// from their first nonzero row to their diagonal. Returns the first nonzero row afterwards.
    fn eliminate(&self, open: &Block, work: &mut [Quad], base: usize, rows: Range<usize>) -> usize {
        let mut top = rows.start;
        for block in base / BLOCK..rows.end.div_ceil(BLOCK) {
            let (start, end) = (block * BLOCK, rows.end.min((block + 1) * BLOCK));
            for (row, &pivot) in (start.max(base)..).zip(&self.pivots[start.max(base)..end]) {
                if pivot != row && pivot >= top {
                    work.swap(row - base, pivot - base);
                    if row < top && work[row - base] != [0.0; 4] {
                        top = row;
                    }
                }
            }
            if top < end && start == open.start {
                open.eliminate(end, work, base, top);
            } else if top < end {
                let passed = top.saturating_sub(start) / 4;
                self.lower.eliminate(self.blocks[block] + passed..self.blocks[block + 1], work, base, top);
            }
        }
        top
    }

    /// Pivots and eliminates within four columns, given by rows from their diagonal down, which become those of L D.
    /// Returns the rows of their triangle of U.
    fn factor_columns(&mut self, open: &mut Block, column: usize, rows: &mut [Quad]) -> Option<Tile> {
        let mut triangle = [[0.0; 4]; 4];
        for lane in 0..(self.pivots.len() - column).min(4) {
            // The first lane has no pivot before it, and its pass only finds the largest entry.
            let previous = lane.saturating_sub(1);
            let largest = kernels::clear_lane::<Fast>(&mut rows[lane..], previous, &triangle[previous])[lane];
            if !(NEGLIGIBLE..f64::INFINITY).contains(&largest) {
                return None;
            }
            let mut pivot = lane;
            if rows[lane][lane].abs() < THRESHOLD * largest {
                pivot += rows[lane..].iter().position(|row| row[lane].abs() == largest)?;
                rows.swap(lane, pivot);
                open.swap(column + lane, column + pivot);
            }
            let reciprocal = 1.0 / rows[lane][lane];
            let beyond = |other: usize| if other > lane { rows[lane][other] * reciprocal } else { 0.0 };
            triangle[lane] = [0.0, beyond(1), beyond(2), beyond(3)];
            (self.pivots[column + lane], self.reciprocals[column + lane]) = (column + pivot, reciprocal);
        }
        Some(triangle)
    }

    /// Replaces x, padded with zeros to a multiple of four, by A⁻¹ x.
    pub fn solve(&self, x: &mut [f64]) {
        for (rows, panels) in self.blocks() {
            rows.for_each(|row| x.swap(row, self.pivots[row]));
            self.lower.forward(panels, x);
        }
        scale(x, &self.reciprocals);
        self.upper.backward(0..self.upper.len(), x);
    }

    /// Replaces x, padded likewise, by A⁻ᵀ x.
    pub(super) fn solve_transposed(&self, x: &mut [f64]) {
        self.upper.forward(0..self.upper.len(), x);
        scale(x, &self.reciprocals);
        for (rows, panels) in self.blocks().rev() {
            self.lower.backward(panels, x);
            rows.rev().for_each(|row| x.swap(row, self.pivots[row]));
        }
    }

    /// The pivot rows and the panels of each block.
    fn blocks(&self) -> impl DoubleEndedIterator<Item = (Range<usize>, Range<usize>)> {
        let rows = |block: usize| block * BLOCK..self.pivots.len().min((block + 1) * BLOCK);
        self.blocks.windows(2).enumerate().map(move |(block, ends)| (rows(block), ends[0]..ends[1]))
    }
}

/// Moves the entries in the four columns from `column` out of each row's unread places, and into `work`.
fn read_columns(matrix: &Matrix, column: usize, unread: &mut [Range<usize>], work: &mut [Quad]) {
    let (columns, values) = (&matrix.pattern.columns[..], &matrix.values[..]);
    for (places, target) in unread.iter_mut().zip(work) {
        let mut next = places.start;
        if next + 3 < places.end && columns[next + 3] as usize == column + 3 {
            target.copy_from_slice(&values[next..next + 4]);
            places.start += 4;
            continue;
        }
        while next < places.end && (columns[next] as usize) < column + 4 {
            target[columns[next] as usize % 4] = values[next];
            next += 1;
        }
        places.start = next;
    }
}
