//! How smooth a solution is in each cell, by how fast its interpolants approach it as their degree rises (Mavriplis
//! 1994).

use crate::field::{Field, Measure};
use crate::linalg::dot;

/// The factor by which one more degree lowers the error in each triangle. It is taken over two, one odd and one even.
/// The fields have one degree more than each cell has in `degrees`.
pub fn factors(fields: &[Field], degrees: &[usize]) -> Vec<f64> {
    let highest = 1 + degrees.iter().copied().max().unwrap_or(0);
    // The sums of squares, over each cell's nodes, of what is missed at one degree less than its own, and at three.
    let mut sums = vec![[0.0; 2]; fields[0].mesh().cells.len()];
    for Field { space, coefficients, .. } in fields {
        let missed: Vec<_> = (1..space.degree()).map(|degree| space.element(0).missed_at(degree)).collect();
        let scale = Measure::new(space).rms(coefficients);
        for (cell, sums) in sums.iter_mut().enumerate().filter(|_| scale > 0.0) {
            let (nodes, degree) = (space.nodes(cell), (degrees[cell] + 1 + space.degree()).saturating_sub(highest));
            let base = coefficients[nodes[0] as usize];
            let own: Vec<f64> = nodes.iter().map(|&node| (coefficients[node as usize] - base) / scale).collect();
            for (sum, fewer) in sums.iter_mut().zip([1, 3]).filter(|it| degree > it.1) {
                *sum += missed[degree - fewer - 1].chunks(own.len()).map(|row| dot(row, &own).powi(2)).sum::<f64>();
            }
        }
    }
    sums.iter().map(|[near, far]| (near / far).sqrt().sqrt().min(1.0)).collect()
}
