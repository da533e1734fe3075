//! What a pattern keeps of the symbolic analyses of the sparse factorisations.

use faer::sparse::linalg::cholesky::SymbolicCholesky;
use std::sync::{Arc, OnceLock};

/// Each is made when it is first needed.
#[derive(Debug, Default)]
pub(super) struct Analyses {
    pub starts: OnceLock<Vec<u32>>,
    pub cholesky: OnceLock<Arc<SymbolicCholesky<u32>>>,
    pub lu: OnceLock<AssemblyTree>,
}

/// The fronts of a multifrontal factorisation.
#[derive(Debug)]
pub(super) struct AssemblyTree {
    /// In postorder.
    pub nodes: Vec<Node>,
    /// Those of each front, starting with the ones that it eliminates.
    pub unknowns: Vec<u32>,
    /// The row and the place of the matrix's entries, front after front, and where each front's start.
    pub entries: Vec<[u32; 2]>,
    pub starts: Vec<u32>,
    /// The most that the factorisation takes if no pivot is delayed.
    pub most_bytes: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Node {
    /// Where its unknowns start, how many it has, and how many of them it eliminates.
    pub start: usize,
    pub size: usize,
    pub pivots: usize,
    pub children: usize,
}
