//! Overlapping collocation (Ochoa Toledo 2001) for a system of second order. The two cells round each vertex form a
//! patch, whose problem gives the vector U of the unknowns there in terms of those at its outer ends:
//!
//! ```text
//! U = R₋ U(left) + R₊ U(right) + μ
//! ```
//!
//! These equations are tridiagonal in blocks at every degree, and lead to the polynomials of standard collocation.

use super::MixedOrder;
use super::equations::Block;
use crate::error::Result;
use crate::field::Sizes;
use crate::linalg::{Factors, Matrix, Pattern, SparsityPattern, max_norm};
use crate::method::{FactoredJacobian, Summary};
use nalgebra::{DMatrix, DVector, Dyn, LU};
use std::ops::Range;

/// An unknown that grows by this factor from an end of its own local problem marks one that is near resonance.
const MOST_GROWTH: f64 = 1e5;

/// The problem on some cells, with the values at their two outer ends given.
struct Local {
    /// Its equations among those of the residual. The values at the left and at the right follow.
    rows: Range<usize>,
    scales: DVector<f64>,
    factors: LU<f64, Dyn, Dyn>,
    /// A column for the unit value of each unknown at the left, and then at the right.
    homogeneous: DMatrix<f64>,
}

/// The column, among a cell's, of an unknown's value at one end.
fn end_column(method: &MixedOrder, unknown: usize, end: usize) -> usize {
    unknown * method.width / method.spaces.len() + end
}

/// Some rows of the Jacobian in the columns of some cells, with room for more.
fn gathered(
    method: &MixedOrder,
    blocks: &[Vec<&Block>],
    cells: Range<usize>,
    rows: Range<usize>,
    height: usize,
) -> DMatrix<f64> {
    let mut matrix = DMatrix::zeros(height, cells.len() * method.width);
    for block in blocks[cells.clone()].iter().flatten() {
        for (row, entries) in
            block.rows.clone().zip(block.entries.chunks(method.width)).filter(|it| rows.contains(&it.0))
        {
            let first = (block.cell - cells.start) * method.width;
            entries.iter().enumerate().for_each(|(column, entry)| matrix[(row - rows.start, first + column)] += entry);
        }
    }
    matrix
}

impl Local {
    fn new(method: &MixedOrder, blocks: &[Vec<&Block>], cells: Range<usize>) -> Option<Self> {
        let (count, size) = (method.spaces.len(), cells.len() * method.width);
        let rows = method.first_row(cells.start)..method.first_row(cells.end) - 2 * count;
        let mut matrix = gathered(method, blocks, cells, rows.clone(), size);
        for (end, unknown) in (0..2).flat_map(|end| (0..count).map(move |unknown| (end, unknown))) {
            matrix[(
                rows.len() + end * count + unknown,
                end * (size - method.width) + end_column(method, unknown, end),
            )] = 1.0;
        }
        let scales = DVector::from_fn(size, |row, _| 1.0 / matrix.row(row).amax());
        matrix.column_iter_mut().for_each(|mut column| column.component_mul_assign(&scales));
        let (factors, units) =
            (matrix.lu(), DMatrix::from_fn(size, 2 * count, |row, column| f64::from(row == rows.len() + column)));
        let homogeneous = factors.solve(&units)?;
        let own = |column: usize| {
            let nodes = homogeneous.as_slice()[column * size..][..size].chunks(method.width / count);
            nodes.skip(column % count).step_by(count).map(max_norm).all(|most| most <= MOST_GROWTH)
        };
        (0..2 * count).all(own).then_some(Self { rows, scales, factors, homogeneous })
    }

    /// The nodal values under a residual, with these values at the ends.
    fn solve(&self, residual: &[f64], ends: &[f64]) -> DVector<f64> {
        let load = residual[self.rows.clone()].iter().map(|entry| -entry).chain(ends.iter().copied());
        let mut values = DVector::from_iterator(self.scales.len(), load).component_mul(&self.scales);
        self.factors.solve_mut(&mut values);
        values
    }
}

pub struct Overlapping<'a> {
    method: &'a MixedOrder<'a>,
    cells: Vec<Local>,
    /// One for each inner vertex.
    patches: Vec<Local>,
    /// The conditions at each end, in the columns of its cell.
    ends: [DMatrix<f64>; 2],
    units: Sizes,
    pub(super) factors: Factors,
}

impl<'a> Overlapping<'a> {
    /// Nothing, if a local problem is near resonance.
    pub fn new(method: &'a MixedOrder<'a>, all: &[Block], units: Sizes) -> Option<Result<Self>> {
        let (count, last, mut blocks) = (method.spaces.len(), method.cells() - 1, vec![Vec::new(); method.cells()]);
        all.iter().for_each(|block| blocks[block.cell].push(block));
        let locals = |length: usize| {
            (length..=last + 1).map(|end| Local::new(method, &blocks, end - length..end)).collect::<Option<Vec<_>>>()
        };
        let (cells, patches) = (locals(1)?, locals(2)?);
        let rows = [0..method.leading, cells[last].rows.end..(last + 1) * method.width];
        let ends =
            [0, 1].map(|end| gathered(method, &blocks, end * last..end * last + 1, rows[end].clone(), rows[end].len()));

        // Each row of blocks, with its first column.
        let mut rows = vec![(0, &ends[0] * &cells[0].homogeneous)];
        for (vertex, patch) in patches.iter().enumerate() {
            let entry =
                |unknown: usize, column: usize| match (column / count, method.width + end_column(method, unknown, 0)) {
                    (1, _) => f64::from(column - count == unknown),
                    (side, centre) => -patch.homogeneous[(centre, side / 2 * count + column % count)],
                };
            rows.push((vertex * count, DMatrix::from_fn(count, 3 * count, entry)));
        }
        rows.push((last * count, &ends[1] * &cells[last].homogeneous));
        let (mut next, mut places) = (0, Vec::<(Vec<u32>, Vec<u32>)>::new());
        for (first, block) in &rows {
            places.push(((next..).take(block.nrows()).collect(), (*first as u32..).take(block.ncols()).collect()));
            next += block.nrows() as u32;
        }
        let mut matrix =
            Matrix::zeros(Pattern::from_blocks(next as usize, places.iter().map(|it| (&it.0[..], &it.1[..]))));
        rows.iter()
            .zip(&places)
            .for_each(|((_, block), (rows, columns))| matrix.add_block(rows, columns, block.transpose().as_slice()));
        let factors = Factors::new(matrix, method.form.problem.method.solver);
        Some(factors.map(|factors| Self { method, cells, patches, ends, units, factors }))
    }

    /// The values at the ends of some cells, from those at the vertices. A vertex has the value of the cell after it,
    /// and the cell before it differs by the jump that is to be undone.
    fn end_values(&self, residual: &[f64], vertices: &[f64], cells: Range<usize>) -> Vec<f64> {
        let (count, joint) = (self.method.spaces.len(), self.cells[cells.end - 1].rows.end);
        let jump = |unknown: usize| {
            if cells.end < self.cells.len() { residual[joint + unknown] / self.units[unknown] } else { 0.0 }
        };
        let right = (0..count).map(|unknown| vertices[cells.end * count + unknown] + jump(unknown));
        vertices[cells.start * count..][..count].iter().copied().chain(right).collect()
    }
}

impl FactoredJacobian for Overlapping<'_> {
    fn correction(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let (method, count, last) = (self.method, self.method.spaces.len(), self.cells.len() - 1);
        let solve = |local: &Local, vertices: &[f64], cells: Range<usize>| {
            local.solve(residual, &self.end_values(residual, vertices, cells))
        };
        let zeros = vec![0.0; (last + 2) * count];
        let at_end = |end: usize| {
            let (cell, first) = (end * last, end * self.cells[last].rows.end);
            let particular = &self.ends[end] * solve(&self.cells[cell], &zeros, cell..cell + 1);
            particular.iter().zip(&residual[first..]).map(|(part, entry)| -entry - part).collect::<Vec<_>>()
        };
        let mut load = at_end(0);
        for (vertex, patch) in self.patches.iter().enumerate() {
            let particular = solve(patch, &zeros, vertex..vertex + 2);
            load.extend((0..count).map(|unknown| particular[method.width + end_column(method, unknown, 0)]));
        }
        load.extend(at_end(1));
        let (vertices, mut values) = (self.factors.solve(&load)?, vec![0.0; residual.len()]);
        for (cell, local) in self.cells.iter().enumerate() {
            method
                .nodes(cell)
                .zip(&solve(local, &vertices, cell..cell + 1))
                .for_each(|(node, value)| values[node] = *value);
        }
        Ok(method.unscaled(values, self.units))
    }

    fn condition(&self) -> f64 {
        self.factors.condition()
    }

    fn summary(&self) -> Summary {
        let unknowns = (self.cells.len() + 1) * self.method.spaces.len();
        Summary::of(unknowns, &self.factors)
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        let count = self.method.spaces.len();
        let own: Vec<u32> = (cell * count..(cell + 2) * count).map(|row| row as u32).collect();
        Ok(self.factors.sparsity(&own, &own))
    }
}
