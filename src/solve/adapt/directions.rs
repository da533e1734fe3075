//! Shares the error indicators of a grid's cells between its axes, by what a lower degree along each axis would miss of
//! a richer solution: the hierarchical surplus in that direction.

use crate::basis::Line;
use crate::field::{Field, Measure};

/// The weights that give, from the values at the nodes of a line, what the interpolant of a `lower` degree misses at
/// each node.
fn surplus(degree: usize, lower: usize) -> Vec<Vec<f64>> {
    let (line, coarse) = (Line::of(degree), Line::of(lower));
    let at_coarse: Vec<_> = coarse.nodes.iter().map(|&s| line.at(s)).collect();
    let row = |(node, &s): (usize, &f64)| {
        let weights = coarse.at(s);
        let kept = |from: usize| weights.iter().zip(&at_coarse).map(|(w, at)| w[0] * at[from][0]).sum::<f64>();
        (0..=degree).map(|from| f64::from(from == node) - kept(from)).collect()
    };
    line.nodes.iter().enumerate().map(row).collect()
}

/// Adds the sums of squares of one unknown's surplus along x and along y, in each quadrilateral.
fn add_surpluses(field: &Field, enrichment: usize, sums: &mut [[f64; 2]]) {
    let (space, degree) = (&field.space, field.space.degree());
    let (rows, scale) = (surplus(degree, degree - enrichment), Measure::new(space).rms(&field.coefficients));
    let place = |s: f64| Line::of(degree).nodes.partition_point(|&node| node < s - 1e-9);
    let places: Vec<[usize; 2]> = space.element(0).nodes.iter().map(|node| node.map(place)).collect();
    let mut lines = vec![vec![0.0; degree + 1]; degree + 1];
    for (cell, sums) in sums.iter_mut().enumerate().filter(|_| scale > 0.0) {
        for (axis, sum) in sums.iter_mut().enumerate() {
            for (place, &node) in places.iter().zip(space.nodes(cell)) {
                lines[place[1 - axis]][place[axis]] = field.coefficients[node as usize] / scale;
            }
            for (row, line) in rows.iter().flat_map(|row| lines.iter().map(move |line| (row, line))) {
                *sum += row.iter().zip(line).map(|(weight, value)| weight * value).sum::<f64>().powi(2);
            }
        }
    }
}

/// The indicator of each column of cells, and then of each row. The `richer` solution has `enrichment` degrees more
/// than the one whose error they stand for.
pub fn by_axis(indicators: &[f64], richer: &[Field], enrichment: usize) -> Vec<f64> {
    let Some(grid) = richer[0].mesh().grid.as_ref().filter(|grid| grid.axes.len() == 2) else {
        return indicators.to_vec();
    };
    let ([nx, ny], mut sums) = (grid.counts(), vec![[f64::MIN_POSITIVE; 2]; indicators.len()]);
    richer.iter().for_each(|field| add_surpluses(field, enrichment, &mut sums));
    let mut shared = vec![0.0; nx + ny];
    for (i, j) in (0..nx).flat_map(|i| (0..ny).map(move |j| (i, j))) {
        let (indicator, [along, across]) = (indicators[grid.index([i, j])], sums[grid.index([i, j])]);
        shared[i] += indicator * (along / (along + across));
        shared[nx + j] += indicator * (across / (along + across));
    }
    shared
}
