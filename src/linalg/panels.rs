//! Unit lower triangular factors, stored in panels of four rows, and substitution with them.
//!
//! Each panel starts at its own first nonzero column, so the empty part of a band costs neither memory nor work.

use super::{
    kernels::{self, Tile},
    lanes::{Fast, Quad, flush},
    memory::{grow, reserve},
};
use crate::Result;
use std::ops::Range;

/// Neighbouring columns of four rows of a factor.
#[derive(Clone, Copy)]
pub(super) struct Panel<'a> {
    /// The first of the rows, a multiple of four.
    pub row: usize,
    /// The first of the columns.
    pub first: usize,
    /// They either stop short of the diagonal, or end with its whole tile.
    pub columns: &'a [Quad],
}

impl<'a> Panel<'a> {
    /// The columns left of the diagonal tile, and that tile if the panel has it.
    #[inline(always)]
    fn split(self) -> (&'a [Quad], Option<&'a Tile>) {
        match self.columns.split_last_chunk() {
            Some((left, triangle)) if self.first + left.len() == self.row => (left, Some(triangle)),
            _ => (self.columns, None),
        }
    }

    /// A step of forward substitution on four vectors. `work` holds their rows from `base`; those above `top` are zero.
    #[inline(always)]
    pub fn eliminate(self, work: &mut [Quad], base: usize, top: usize) {
        let (left, triangle) = self.split();
        let from = top.max(self.first);
        let (solved, rest) = work.split_at_mut(self.row - base);
        let (left, right) = (left.get(from - self.first..).unwrap_or(&[]), solved.get(from - base..).unwrap_or(&[]));
        kernels::eliminate::<Fast>(&mut rest.as_chunks_mut().0[0], left, right, triangle);
    }

    /// A step of forward substitution.
    #[inline(always)]
    pub fn forward(self, x: &mut [f64]) {
        let (left, triangle) = self.split();
        let (solved, rest) = x.split_at_mut(self.row);
        let y = &mut rest.as_chunks_mut().0[0];
        kernels::subtract_product::<Fast>(y, left, &solved[self.first..][..left.len()]);
        if let Some([first, second, third, _]) = triangle {
            let [a, b, c, d] = *y;
            let b = b - first[1] * a;
            let c = c - first[2] * a - second[2] * b;
            let d = d - first[3] * a - second[3] * b - third[3] * c;
            *y = [flush(a), flush(b), flush(c), flush(d)];
        }
    }

    /// A step of back substitution with the transpose.
    #[inline(always)]
    pub fn backward(self, x: &mut [f64]) {
        let (left, triangle) = self.split();
        let (unsolved, rest) = x.split_at_mut(self.row);
        let y = &mut rest.as_chunks_mut().0[0];
        if let Some([first, second, third, _]) = triangle {
            let [a, b, c, d] = *y;
            let c = c - third[3] * d;
            let b = b - second[3] * d - second[2] * c;
            let a = a - first[3] * d - first[2] * c - first[1] * b;
            *y = [flush(a), flush(b), flush(c), flush(d)];
        }
        kernels::subtract_transposed::<Fast>(&mut unsolved[self.first..], left, y);
    }
}

/// A growing list of panels. They lie in slabs, so that growth copies nothing and no allocation nears the 2 GiB that
/// a 32-bit target allows.
pub(super) struct Panels {
    slabs: Vec<Vec<Quad>>,
    places: Vec<Place>,
    slab_length: usize,
}

struct Place {
    row: u32,
    first: u32,
    slab: u32,
    start: u32,
    end: u32,
}

impl Panels {
    /// Makes room for `count` panels, which are expected to have about `columns` columns in all.
    pub fn new(count: usize, columns: f64) -> Result<Self> {
        const LONGEST_SLAB: f64 = (1 << 19) as f64;
        Ok(Self { slabs: Vec::new(), places: reserve(count)?, slab_length: columns.min(LONGEST_SLAB) as usize })
    }

    /// Makes room for `count` more panels.
    pub fn make_room(&mut self, count: usize) -> Result<()> {
        grow(&mut self.places, count)
    }

    /// Adds the panel that has `rows[k] * weights[k]` as its column `first + k`, and returns those columns.
    #[inline(always)]
    pub fn push(&mut self, row: usize, first: usize, rows: &[Quad], weights: &[f64]) -> Result<&mut [Quad]> {
        if self.slabs.last().is_none_or(|slab| slab.capacity() - slab.len() < rows.len()) {
            self.slabs.push(reserve(self.slab_length.max(rows.len()))?);
        }
        let last = self.slabs.len() - 1;
        let slab = &mut self.slabs[last];
        let start = slab.len();
        kernels::scale_rows::<Fast>(slab, rows, weights);
        let [row, first, last, from, end] = [row, first, last, start, slab.len()].map(|index| index as u32);
        self.places.push(Place { row, first, slab: last, start: from, end });
        Ok(&mut slab[start..])
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// The columns of one panel.
    pub fn columns(&self, index: usize) -> &[Quad] {
        self.range(index..index + 1).next().map_or(&[], |panel| panel.columns)
    }

    /// The panels with these indices.
    #[inline(always)]
    fn range(&self, indices: Range<usize>) -> impl DoubleEndedIterator<Item = Panel<'_>> {
        self.places[indices].iter().map(|place| Panel {
            row: place.row as usize,
            first: place.first as usize,
            columns: &self.slabs[place.slab as usize][place.start as usize..place.end as usize],
        })
    }

    /// [`Panel::eliminate`] with a run of panels.
    ///
    /// A browser swaps in optimised code only between calls, so inlined into a factorisation this would run slowly
    /// for the whole of the first one.
    #[inline(never)]
    pub fn eliminate(&self, indices: Range<usize>, work: &mut [Quad], base: usize, top: usize) {
        for panel in self.range(indices) {
            panel.eliminate(work, base, top);
        }
    }

    /// Forward substitution with a run of panels.
    pub fn forward(&self, indices: Range<usize>, x: &mut [f64]) {
        self.range(indices).for_each(|panel| panel.forward(x));
    }

    /// Back substitution with the transpose of a run of panels.
    pub fn backward(&self, indices: Range<usize>, x: &mut [f64]) {
        self.range(indices).rev().for_each(|panel| panel.backward(x));
    }
}

/// Multiplies x by a diagonal matrix.
pub(super) fn scale(x: &mut [f64], diagonal: &[f64]) {
    x.iter_mut().zip(diagonal).for_each(|(x, entry)| *x *= entry);
}
