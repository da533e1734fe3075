//! The estimate of a matrix's 1-norm from a few products with it, of Hager (1984) and Higham (1988).

use super::memory::{filled, reserve};
use crate::Result;

/// Repeatable numbers in [0, 1) with no order to them, so that no eigenvector of a matrix is left out of the load.
pub(super) fn trial_load(size: usize) -> Result<Vec<f64>> {
    let (mut load, mut state) = (reserve(size)?, 1u32);
    load.resize_with(size, || {
        state = state.wrapping_mul(1664525).wrapping_add(1013904223);
        f64::from(state) / (f64::from(u32::MAX) + 1.0)
    });
    Ok(load)
}

/// A lower bound, nearly always within a factor of three. `apply(x, transposed)` replaces x by the product; the vectors
/// that it gets are padded with zeros to a multiple of four.
pub(super) fn estimate_norm(size: usize, apply: impl Fn(&mut [f64], bool) -> Result<()>) -> Result<f64> {
    const ASCENTS: usize = 4;
    let product = |entry: &dyn Fn(usize) -> f64, transposed: bool| {
        let mut x = filled(0.0, size.next_multiple_of(4))?;
        x[..size].iter_mut().enumerate().for_each(|(i, x)| *x = entry(i));
        apply(&mut x, transposed).map(|()| x)
    };
    // Overflow leaves NaN, which `max` would pass over.
    let norm = |x: &[f64]| x.iter().map(|x| x.abs()).sum::<f64>().min(f64::INFINITY);

    let mut image = product(&|_| 1.0 / size as f64, false)?;
    let mut estimate = norm(&image);
    let mut last = None;
    for _ in 0..ASCENTS {
        let gradient = product(&|i| image[i].signum(), true)?;
        let steepest = (0..size).fold(0, |best, i| if gradient[i].abs() > gradient[best].abs() { i } else { best });
        if last.is_some_and(|last: usize| gradient[last].abs() >= gradient[steepest].abs()) {
            break;
        }
        last = Some(steepest);
        let column = product(&|i| f64::from(i == steepest), false)?;
        let (length, same_signs) = (norm(&column), column.iter().zip(&image).all(|(new, old)| new * old >= 0.0));
        let settled = same_signs || length <= estimate;
        (estimate, image) = (estimate.max(length), column);
        if settled {
            break;
        }
    }
    // The ascent can miss an oscillating vector altogether.
    let alternating = |i: usize| [1.0, -1.0][i % 2] * (1.0 + i as f64 / (size - 1).max(1) as f64);
    Ok(estimate.max(norm(&product(&alternating, false)?) / (1.5 * size as f64)))
}
