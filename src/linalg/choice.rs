//! Which solver is expected to be the fastest.

use super::{Pattern, Solver, memory::filled};
use crate::Result;

/// The fronts at which banded and sparse factorisations take equally long in wasm. Around there a sparse one costs
/// about the same for each row whatever the mesh. That for LU is from native timings of the same kernels. The
/// benchmark's workload `choice` checks these figures.
const EVEN_FOR_CHOLESKY: f64 = 130.0;
const EVEN_FOR_LU: f64 = 70.0;
/// Sparse LU fills in the mirror images of a pattern that lacks them, as that of collocation does.
const EVEN_IF_LOPSIDED: f64 = 175.0;
/// Banded LU searches the whole band for pivots, zeros and all. Each row of that costs so many steps of elimination.
const SEARCH: f64 = 8.0;

/// The steps of elimination for each column within the profile: the mean square of its front, which is the number of
/// later rows that reach it. A few long rows count for little.
fn profile_work(pattern: &Pattern) -> Result<f64> {
    let mut joining = filled(0u32, pattern.size())?;
    pattern.firsts.iter().for_each(|&first| joining[first] += 1);
    let (mut front, mut sum) = (0.0, 0.0);
    for count in joining {
        front += f64::from(count) - 1.0;
        sum += front * front;
    }
    Ok(sum / pattern.size() as f64)
}

/// The solvers that take a definite matrix, or any matrix, on a pattern: the faster first.
pub(super) fn ranked(pattern: &Pattern, definite: bool) -> Result<[Solver; 2]> {
    let width = pattern.bandwidths().0 as f64;
    let (band, even, search) = if definite {
        (Solver::BandCholesky, EVEN_FOR_CHOLESKY, 0.0)
    } else {
        let lopsided = width > EVEN_FOR_LU && !pattern.mirrors(|_, _| ())?;
        (Solver::BandLu, if lopsided { EVEN_IF_LOPSIDED } else { EVEN_FOR_LU }, SEARCH * width)
    };
    let wide = width > even && profile_work(pattern)? + search > even * even;
    Ok(if wide { [Solver::Sparse, band] } else { [band, Solver::Sparse] })
}
