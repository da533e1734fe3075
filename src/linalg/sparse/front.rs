//! A dense frontal matrix, and the elimination of its fully summed unknowns with threshold partial pivoting.

use crate::Result;
use crate::linalg::{
    kernels,
    lanes::{Fast, NEGLIGIBLE, Quad},
    memory::{filled, grow},
    panels::{Panel, Panels},
};

/// A pivot must be at least this fraction of the largest entry in its column, or it is left to a later front.
const THRESHOLD: f64 = 0.01;
/// The diagonal is taken without a search while it is at least this fraction.
const GOOD: f64 = 0.25;
/// So many panels of the Schur complement are made at a time, and share each reading of L.
const PANELS: usize = 8;

pub(super) struct Front {
    /// The equations and the unknowns. Those of the pivots come first.
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    /// How many of each have all their entries, and how many of those have been eliminated.
    pub summed: usize,
    pub pivots: usize,
    /// The size, padded to a multiple of four.
    height: usize,
    /// Panels of four columns, each by rows. Elimination leaves D U and the Schur complement here.
    values: Vec<Quad>,
}

/// Where each equation and each unknown lies in the front at hand.
pub(super) struct Places {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
}

/// Work space, which the fronts use in turn.
#[derive(Default)]
pub(super) struct Work {
    /// L in panels of four rows, each of `stride` columns.
    lower: Vec<Quad>,
    stride: usize,
    /// D⁻¹, padded with zeros to a multiple of four.
    pub reciprocals: Vec<f64>,
    ones: Vec<f64>,
    panel: Vec<Quad>,
    targets: Vec<u32>,
}

/// Why a column has no pivot.
enum Failure {
    /// That of this lane is too small, for now.
    Weak(usize),
    Singular,
}

/// The columns of a factor's panel that starts at `row`.
fn width(row: usize, pivots: usize) -> usize {
    if row < pivots { row + 4 } else { pivots }
}

impl Work {
    #[inline(always)]
    fn lower(&self, row: usize, pivots: usize) -> Panel<'_> {
        Panel { row, first: 0, columns: &self.lower[row / 4 * self.stride..][..width(row, pivots)] }
    }

    /// Applies the pivots so far to some panels of a front. It is kept out of line as [`Panels::eliminate`] is.
    #[inline(never)]
    fn eliminate(&self, panels: &mut [Quad], height: usize, pivots: usize) {
        for row in (0..height).step_by(4) {
            let lower = self.lower(row, pivots);
            panels.chunks_mut(height).for_each(|panel| lower.eliminate(panel, 0, 0));
        }
    }
}

impl Front {
    /// A front of zeros. Sets the places of its rows and columns.
    pub fn new(rows: Vec<u32>, columns: Vec<u32>, summed: usize, places: &mut Places) -> Result<Self> {
        for (place, (&row, &column)) in (0..).zip(rows.iter().zip(&columns)) {
            (places.rows[row as usize], places.columns[column as usize]) = (place, place);
        }
        let height = rows.len().next_multiple_of(4);
        Ok(Self { rows, columns, summed, pivots: 0, height, values: filled([0.0; 4], height / 4 * height)? })
    }

    #[inline(always)]
    pub fn add(&mut self, row: u32, column: u32, value: f64, places: &Places) {
        let (row, column) = (places.rows[row as usize] as usize, places.columns[column as usize] as usize);
        self.values[column / 4 * self.height + row][column % 4] += value;
    }

    /// Adds the Schur complement of a child.
    #[inline(never)]
    pub fn extend_add(&mut self, child: &Self, places: &Places, work: &mut Work) -> Result<()> {
        let (first, size) = (child.pivots, child.rows.len());
        work.targets.clear();
        grow(&mut work.targets, size)?;
        work.targets.extend(child.rows[first..].iter().map(|&row| places.rows[row as usize]));
        for (column, &unknown) in child.columns.iter().enumerate().skip(first) {
            let place = places.columns[unknown as usize] as usize;
            let from = &child.values[column / 4 * child.height..][first..size];
            let to = &mut self.values[place / 4 * self.height..][..self.height];
            for (&target, from) in work.targets.iter().zip(from) {
                to[target as usize][place % 4] += from[column % 4];
            }
        }
        Ok(())
    }

    /// Eliminates all the fully summed columns that have a pivot in a fully summed row, four at a time and looking
    /// left. Returns false if the matrix is singular.
    pub fn eliminate(&mut self, work: &mut Work) -> Result<bool> {
        let height = self.height;
        work.stride = self.summed.next_multiple_of(4);
        lengthen(&mut work.lower, height / 4 * work.stride, [0.0; 4])?;
        lengthen(&mut work.reciprocals, work.stride, 0.0)?;
        lengthen(&mut work.panel, height, [0.0; 4])?;
        let mut buffer = std::mem::take(&mut work.panel);
        let panel = &mut buffer[..height];
        // The columns from `end` on have failed. They get one more try, since later pivots change them.
        let (mut end, mut retried) = (self.summed, false);
        while self.pivots < end {
            let first = self.pivots;
            if end < self.summed.min(first + 4) && first > 0 && !retried {
                (end, retried) = (self.summed, true);
            }
            let (own, lanes) = (first / 4 * height..(first / 4 + 1) * height, (end - first).min(4));
            panel.copy_from_slice(&self.values[own.clone()]);
            if first > 0 {
                work.eliminate(panel, height, first);
            }
            match self.factor_panel(&mut panel[first..], lanes, work) {
                Ok(()) => self.values[own].copy_from_slice(panel),
                Err(Failure::Singular) => return Ok(false),
                Err(Failure::Weak(lane)) => {
                    end -= 1;
                    self.swap_columns(first + lane, end);
                }
            }
        }
        work.panel = buffer;
        for panels in self.values[self.pivots.div_ceil(4) * height..].chunks_mut(PANELS * height) {
            work.eliminate(panels, height, self.pivots);
        }
        Ok(true)
    }

    /// Pivots in the first lanes of a panel, given by rows from its diagonal down, and adds their columns to L.
    fn factor_panel(&mut self, rows: &mut [Quad], lanes: usize, work: &mut Work) -> std::result::Result<(), Failure> {
        let (first, mut reciprocals) = (self.pivots, [0.0; 4]);
        // The first pass has no pivot before it, and only finds the largest entry.
        let mut largest = kernels::clear_lane::<Fast>(rows, 0, &[0.0; 4]);
        for lane in 0..lanes {
            if !(NEGLIGIBLE..f64::INFINITY).contains(&largest[lane]) {
                return Err(Failure::Singular);
            }
            let size = |row: usize| rows[row][lane].abs();
            if size(lane) < GOOD * largest[lane] {
                let best =
                    (lane..self.summed - first).fold(lane, |best, i| if size(i) > size(best) { i } else { best });
                if size(best) < THRESHOLD * largest[lane] {
                    return Err(Failure::Weak(lane));
                }
                rows.swap(lane, best);
                self.swap_rows(first + lane, first + best, work);
            }
            reciprocals[lane] = 1.0 / rows[lane][lane];
            let beyond = |other: usize| if other > lane { rows[lane][other] * reciprocals[lane] } else { 0.0 };
            let pivot_row = [0.0, beyond(1), beyond(2), beyond(3)];
            if lane < 3 {
                largest = kernels::clear_lane::<Fast>(&mut rows[lane + 1..], lane, &pivot_row);
            }
        }
        let panels = work.lower[first / 4 * work.stride..].chunks_mut(work.stride);
        for (panel, tile) in panels.zip(rows.as_chunks().0) {
            kernels::transpose::<Fast>(&mut panel.as_chunks_mut().0[first / 4], tile, &reciprocals);
        }
        work.reciprocals[first..first + 4].copy_from_slice(&reciprocals);
        self.pivots += lanes;
        Ok(())
    }

    fn swap_rows(&mut self, i: usize, j: usize, work: &mut Work) {
        self.rows.swap(i, j);
        self.values.chunks_mut(self.height).skip(self.pivots / 4).for_each(|panel| panel.swap(i, j));
        let ([i, j], lower) = ([i, j].map(|row| row / 4 * 4 * work.stride + row % 4), work.lower.as_flattened_mut());
        (0..self.pivots).for_each(|column| lower.swap(i + 4 * column, j + 4 * column));
    }

    fn swap_columns(&mut self, i: usize, j: usize) {
        self.columns.swap(i, j);
        let [i, j] = [i, j].map(|column| column / 4 * 4 * self.height + column % 4);
        (0..self.height).for_each(|row| self.values.as_flattened_mut().swap(i + 4 * row, j + 4 * row));
    }

    /// Appends its panels of L and of Uᵀ, numbered within the front.
    pub fn store(&self, lower: &mut Panels, upper: &mut Panels, work: &mut Work) -> Result<()> {
        lengthen(&mut work.ones, work.stride, 1.0)?;
        lower.make_room(self.height / 4)?;
        upper.make_room(self.height / 4)?;
        for (row, panel) in (0..).step_by(4).zip(self.values.chunks(self.height)) {
            lower.push(row, 0, work.lower(row, self.pivots).columns, &work.ones)?;
            upper.push(row, 0, &panel[..width(row, self.pivots)], &work.reciprocals)?;
        }
        Ok(())
    }
}

fn lengthen<T: Clone>(items: &mut Vec<T>, least: usize, value: T) -> Result<()> {
    if items.len() < least {
        // The old items are not needed, and go first.
        *items = Vec::new();
        *items = filled(value, least)?;
    }
    Ok(())
}
