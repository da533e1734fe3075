//! What the methods share whose only unknown is the mean of u at each vertex.

use super::linear::{Linear, Load, SIGNS};
use super::local::Local;
use crate::error::Result;
use crate::linalg::{Factors, Matrix, Pattern, Solver, SparsityPattern, axpy, dot};
use crate::method::Summary;

/// The factors of the means at the vertex before, at the vertex itself, and at the one after.
pub type Row = [f64; 3];

/// The slopes at the two ends of a cell, by rows, in terms of its two end values.
pub type Slopes = [[f64; 2]; 2];

/// The cells that meet at a vertex, each with its end that lies there.
fn touching(linear: &Linear, vertex: usize) -> impl Iterator<Item = (usize, usize)> {
    let cells = linear.cells();
    (0..2).filter_map(move |end| Some((vertex.checked_sub(end).filter(|&cell| cell < cells)?, end)))
}

/// The factors of a cell's end values in the second condition at one of its ends.
fn share(linear: &Linear, cell: usize, end: usize, slopes: Slopes) -> [f64; 2] {
    let [r, p] = linear.conditions[cell][end];
    [0, 1].map(|value| SIGNS[end] * (p * slopes[end][value] + if value == end { r } else { 0.0 }))
}

/// The second condition at a vertex, with the slopes of its cells put in.
pub fn balance(linear: &Linear, vertex: usize, slopes: &dyn Fn(usize) -> Slopes) -> Row {
    let mut row = [0.0; 3];
    for (cell, end) in touching(linear, vertex) {
        axpy(&mut row[1 - end..][..2], 1.0, &share(linear, cell, end, slopes(cell)));
    }
    row
}

/// Its right side. `loaded` gives the slopes that the load alone makes in a cell.
pub fn balance_load(
    linear: &Linear,
    vertex: usize,
    slopes: &dyn Fn(usize) -> Slopes,
    loaded: &dyn Fn(usize) -> [f64; 2],
    load: Load,
) -> f64 {
    let known = |(cell, end): (usize, usize)| {
        let by_jumps = dot(&share(linear, cell, end, slopes(cell)), &offsets(load, [cell, cell + 1]));
        by_jumps + SIGNS[end] * linear.conditions[cell][end][1] * loaded(cell)[end]
    };
    load.jumps[vertex][1] - touching(linear, vertex).map(known).sum::<f64>()
}

/// How far u lies from the means at two vertices, on the sides that face each other.
pub fn offsets(load: Load, vertices: [usize; 2]) -> [f64; 2] {
    [0, 1].map(|end| SIGNS[end] * load.jumps[vertices[end]][0] / 2.0)
}

/// LU with pivoting, since a leading part of the domain may resonate when the whole does not.
pub fn factor(rows: &[Row]) -> Result<Factors> {
    let mut matrix = Matrix::zeros(Pattern::band(rows.len(), 1, 1));
    for (vertex, row) in rows.iter().enumerate() {
        for column in vertex.saturating_sub(1)..rows.len().min(vertex + 2) {
            matrix.add(vertex, column, row[column + 1 - vertex]);
        }
    }
    Factors::new(matrix, Some(Solver::BandLu))
}

pub fn sparsity(factors: &Factors, cell: usize) -> SparsityPattern {
    let ends = [cell as u32, cell as u32 + 1];
    factors.sparsity(&ends, &ends)
}

pub fn summary(linear: &Linear) -> Summary {
    Summary { unknowns: linear.cells() + 1, solver: Some(Solver::BandLu), ..Summary::default() }
}

/// The nodal values, from the means and the problem of each cell.
pub fn recover(linear: &Linear, cells: &[Local], means: &[f64], load: Load) -> Vec<f64> {
    linear.nodal(load, &|cell| {
        let mut solution = cells[cell].particular(linear, load);
        for (end, offset) in offsets(load, [cell, cell + 1]).into_iter().enumerate() {
            axpy(&mut solution, means[cell + end] + offset, &cells[cell].homogeneous[end]);
        }
        linear.coefficients(cell, [false; 2], &solution, None)
    })
}
