//! What a pattern keeps of the symbolic analyses of the sparse factorisations.

use faer::sparse::linalg::{cholesky::SymbolicCholesky, lu::supernodal::SymbolicSupernodalLu};
use std::sync::{Arc, OnceLock};

/// Each is made when it is first needed.
#[derive(Debug, Default)]
pub(super) struct Analyses {
    pub starts: OnceLock<Vec<u32>>,
    pub cholesky: OnceLock<Arc<SymbolicCholesky<u32>>>,
    pub lu: OnceLock<Arc<LuAnalysis>>,
}

#[derive(Debug)]
pub(super) struct Permutation {
    pub forward: Vec<u32>,
    pub inverse: Vec<u32>,
}

#[derive(Debug)]
pub(super) struct LuAnalysis {
    pub columns: Permutation,
    pub supernodes: SymbolicSupernodalLu<u32>,
    /// The most that the factorisation is expected to take.
    pub bytes: f64,
}
