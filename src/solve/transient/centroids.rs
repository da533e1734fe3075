//! Puts back the centroid of what some cells store. Diffusion soon removes any other error of interpolation, but not that.

use crate::linalg::{axpy, dot};

/// An amount, and its first moments in x and in y.
pub type Moments = [f64; 3];

/// A row with less than this left of its square, once it is orthogonal to those before, depends on them.
const INDEPENDENT: f64 = 1e-6;

/// Makes the least change to some nodal values that supplies the moments that they `lack`, by Gram and Schmidt's method.
/// Each node comes with the moments of a unit there.
pub fn shift(nodes: &[(usize, Moments)], lack: Moments, dimension: usize, values: &mut [f64]) {
    let mut rows: Vec<(Vec<f64>, f64)> = Vec::new();
    for part in (0..=dimension).filter(|_| nodes.len() > dimension) {
        let (mut row, mut lack): (Vec<f64>, _) = (nodes.iter().map(|node| node.1[part]).collect(), lack[part]);
        let mut before = 0.0;
        for (index, (earlier, its_lack)) in rows.iter().enumerate() {
            // The first row only takes out the distance from the origin.
            before = if index == 0 { 0.0 } else { dot(&row, &row) };
            let share = dot(&row, earlier) / dot(earlier, earlier);
            axpy(&mut row, -share, earlier);
            lack -= share * its_lack;
        }
        if !(dot(&row, &row) > INDEPENDENT * before && (lack / dot(&row, &row)).is_finite()) {
            return;
        }
        rows.push((row, lack));
    }
    for (row, lack) in &rows {
        let factor = lack / dot(row, row);
        nodes.iter().zip(row).for_each(|((node, _), entry)| values[*node] += factor * entry);
    }
}
