//! The linear solvers, by name.

use serde::{Serialize, Serializer};

/// A way to solve a linear system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// For symmetric matrices that are definite, of either sign.
    BandCholesky,
    /// For symmetric matrices. It does not pivot, so it can break down on an indefinite one.
    BandLdlt,
    /// For any matrix.
    BandLu,
    /// For any matrix: Cholesky or LU, in an order that keeps the factors sparse.
    Sparse,
    /// Preconditioned conjugate gradients, for symmetric matrices that are definite, of either sign.
    Cg,
}

impl Solver {
    pub(crate) const ALL: [Self; 5] = [Self::BandCholesky, Self::BandLdlt, Self::BandLu, Self::Sparse, Self::Cg];

    /// Its word in a problem's document.
    pub(crate) fn name(self) -> &'static str {
        ["band-cholesky", "band-ldlt", "band-lu", "sparse", "cg"][self as usize]
    }
}

impl Serialize for Solver {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
