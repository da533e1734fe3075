//! Supernodal Cholesky by faer and multifrontal LU, in orders that keep the fill small.
//!
//! faer stores matrices by columns, so it sees each of ours as its transpose.

mod cholesky;
mod front;
mod lu;
mod supernodes;
mod tree;

pub(super) use cholesky::{SparseCholesky, pivots};
pub(super) use lu::SparseLu;

use crate::Result;
use std::sync::OnceLock;

/// A failure is not kept, since memory may be free later.
fn once<T>(slot: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match slot.get() {
        Some(kept) => Ok(kept),
        None => make().map(|made| slot.get_or_init(|| made)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::{Matrix, Pattern, analyses::Analyses};
    use std::sync::Arc;

    #[test]
    fn all_factors_on_a_pattern_share_its_analysis() {
        let pattern = Pattern::band(5, 1, 1);
        let mut matrix = Matrix::zeros(pattern.clone());
        (0..5).for_each(|i| matrix.add(i, i, 1.0));
        let _factors = [(); 3].map(|()| (SparseCholesky::new(&matrix), SparseLu::new(&matrix)));
        let Analyses { cholesky, lu, .. } = &pattern.analyses;
        assert_eq!(Arc::strong_count(cholesky.get().unwrap()), 4);
        assert!(lu.get().is_some());
    }
}
