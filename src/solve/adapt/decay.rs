//! How smooth a solution is in each cell, by how fast its interpolants approach it as their degree rises (Mavriplis
//! 1994).

use crate::field::{Field, Measure, Space};
use std::sync::Arc;

/// The sum of squares, over each cell's nodes, of what the interpolants of some fields miss at so many degrees less.
fn missed(fields: &[Field], fewer: usize) -> Vec<f64> {
    let mut sums = vec![0.0; fields[0].mesh().cells.len()];
    for field in fields.iter().filter(|field| field.space.degree() > fewer) {
        let (space, scale) = (&field.space, Measure::new(&field.space).rms(&field.coefficients));
        let [lower, same] = [fewer, 0].map(|less| Arc::new(Space::broken(space.mesh.clone(), space.degree() - less)));
        let kept = field.on_same_cells(&lower).on_same_cells(&same).coefficients;
        for (cell, sum) in sums.iter_mut().enumerate().filter(|_| scale > 0.0) {
            let gap = |(&own, &copy): (&u32, &u32)| (field.coefficients[own as usize] - kept[copy as usize]) / scale;
            *sum += space.nodes(cell).iter().zip(same.nodes(cell)).map(|nodes| gap(nodes).powi(2)).sum::<f64>();
        }
    }
    sums
}

/// The factor by which one more degree lowers the error in each cell. It is taken over two, one odd and one even.
pub fn factors(fields: &[Field]) -> Vec<f64> {
    missed(fields, 1).iter().zip(missed(fields, 3)).map(|(near, far)| (near / far).sqrt().sqrt().min(1.0)).collect()
}
