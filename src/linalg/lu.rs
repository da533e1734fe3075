//! P A = L D U for a band, with partial pivoting by rows.
//!
//! Four columns are made at a time, by forward substitution with the columns on their left. Each column of U is stored
//! from its first nonzero row, so there is fill only where rows were really swapped. A swap reaches back through L only
//! to the start of its block of columns: further would let the rows of L outgrow the band.

use super::{
    Matrix, kernels,
    lanes::{Fast, Lanes, NEGLIGIBLE, Quad},
    memory::{afford, factor_bytes, filled},
    panels::{Panel, Panels, beyond_pivot, scale},
};
use crate::Result;
use std::ops::Range;

/// The columns in a block of L, which is how many updates a tile gets each time that it is in registers.
const BLOCK: usize = 64;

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
        let mut open = Block { start: 0, columns: filled([[0.0; 4]; BLOCK], depth)?, firsts: Vec::new() };
        let mut work = filled([0.0; 4], 2 * below + above + 12)?;
        let mut scaled = work.clone();
        // The entries of each row that lie right of the columns taken so far.
        let mut unread = filled(0..0, size)?;
        unread.iter_mut().enumerate().for_each(|(row, places)| *places = pattern.places(row));
        let mut bottom = 0;
        for (column, height) in (0..size).step_by(4).zip(&pattern.heights) {
            // A swap can lift an entry by the lower bandwidth.
            let base = height.start.saturating_sub(below) / 4 * 4;
            bottom = height.end.next_multiple_of(4).max(bottom);
            let work = &mut work[..bottom - base];
            work.fill([0.0; 4]);
            for (places, target) in unread[height.clone()].iter_mut().zip(&mut work[height.start - base..]) {
                while places.start < places.end {
                    let Some(entry) = target.get_mut(pattern.columns[places.start] as usize - column) else { break };
                    *entry = matrix.values[places.start];
                    places.start += 1;
                }
            }
            let top = lu.eliminate(&open, work, base, height.start..column);

            let columns = &mut scaled[..column + 4 - top];
            let (left, triangle) = columns.split_last_chunk_mut::<4>().expect("a panel has a diagonal tile");
            let (solved, tall) = work[top - base..].split_at_mut(column - top);
            kernels::scale_rows::<Fast>(left, solved, &lu.reciprocals[top..column]);
            *triangle = [[0.0; 4]; 4];
            open.firsts.resize((bottom - open.start) / 4, BLOCK);
            for lane in 0..(size - column).min(4) {
                let pivot = lane + choose_pivot(&tall[lane..], lane);
                lu.pivots[column + lane] = column + pivot;
                if pivot != lane {
                    tall.swap(lane, pivot);
                    open.swap(column + lane, column + pivot);
                }
                if tall[lane][lane].abs() < NEGLIGIBLE || !tall[lane][lane].is_finite() {
                    return Ok(None);
                }
                lu.reciprocals[column + lane] = 1.0 / tall[lane][lane];
                if lane < 3 {
                    triangle[lane] = beyond_pivot(&tall[lane], lane, lu.reciprocals[column + lane]);
                    kernels::clear_lane::<Fast>(&mut tall[lane + 1..], lane, &triangle[lane]);
                }
            }
            lu.upper.push(Panel { row: column, first: top, columns })?;
            open.append(column, tall, &lu.reciprocals.as_chunks().0[column / 4]);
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
            if top < end {
                let passed = top.saturating_sub(start) / 4;
                if start == open.start {
                    (passed..open.firsts.len()).for_each(|index| open.panel(index, end).eliminate(work, base, top));
                } else {
                    let panels = self.lower.range(self.blocks[block] + passed..self.blocks[block + 1]);
                    panels.for_each(|panel| panel.eliminate(work, base, top));
                }
            }
        }
        top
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

/// Which of the rows is to be the pivot's for a lane.
#[inline(always)]
fn choose_pivot(rows: &[Quad], lane: usize) -> usize {
    let (mut pivot, mut to_beat) = (0, rows[0][lane].abs() / THRESHOLD);
    for (index, row) in rows.iter().enumerate() {
        if row[lane].abs() > to_beat {
            (pivot, to_beat) = (index, row[lane].abs());
        }
    }
    pivot
}

/// The block of L that is being made, in which rows can still be swapped.
struct Block {
    /// Its first row and column.
    start: usize,
    /// Its panels, at full width.
    columns: Vec<[Quad; BLOCK]>,
    /// The first column in use in each panel, counted from `start`. Those before it are zero.
    firsts: Vec<usize>,
}

impl Block {
    /// A panel, as far as the column `end`.
    #[inline(always)]
    fn panel(&self, index: usize, end: usize) -> Panel<'_> {
        let width = (end - self.start).min(4 * index + 4);
        let first = self.firsts[index].min(width);
        Panel { row: self.start + 4 * index, first: self.start + first, columns: &self.columns[index][first..width] }
    }

    /// Swaps a row with a later one, left of the former's diagonal tile.
    fn swap(&mut self, row: usize, later: usize) {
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
    fn append(&mut self, column: usize, rows: &[Quad], reciprocals: &Quad) {
        let offset = column - self.start;
        let panels = self.columns[offset / 4..].iter_mut().zip(&mut self.firsts[offset / 4..]);
        for (index, ((panel, first), tile)) in panels.zip(rows.as_chunks::<4>().0).enumerate() {
            if *first < offset || index == 0 || *tile != [[0.0; 4]; 4] {
                *first = offset.min(*first);
                for (lane, target) in panel[offset..offset + 4].iter_mut().enumerate() {
                    let entries = Fast::load(&[tile[0][lane], tile[1][lane], tile[2][lane], tile[3][lane]]);
                    *target = entries.times(Fast::splat(reciprocals[lane])).flushed().quad();
                }
            }
        }
    }

    /// Moves the block, which ends before the column `end`, to the finished panels, and starts the next.
    fn close(&mut self, end: usize, finished: &mut Panels) -> Result<()> {
        for index in 0..self.firsts.len() {
            let panel = self.panel(index, end);
            finished.push(panel)?;
            let (first, count) = (panel.first - self.start, panel.columns.len());
            self.columns[index][first..first + count].fill([0.0; 4]);
        }
        self.firsts.clear();
        self.start = end;
        Ok(())
    }
}
