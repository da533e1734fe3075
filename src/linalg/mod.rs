//! Linear systems: assembly, banded factorisations on SIMD kernels, sparse ones, and conjugate gradients.
//!
//! Analyse a [`Pattern`] once, add values to a [`Matrix`] on it, and turn that into [`Factors`] to solve with.

mod analyses;
mod balance;
mod block;
mod blocks;
mod cg;
mod choice;
pub(crate) mod complex;
mod condensed;
mod condition;
mod decomposition;
mod dense;
mod eigen;
mod factors;
pub mod kernels;
pub mod lanes;
mod ldlt;
mod lu;
mod matrix;
mod memory;
mod panels;
mod pattern;
mod refusals;
mod scaling;
mod solver;
mod sparse;
mod sparsity;
#[cfg(test)]
mod tests;

pub use blocks::{Blocks, Groups};
pub(crate) use cg::count_iterations;
pub use condensed::Condensed;
pub use dense::{add_product, add_product_on, axpy, dot, identity, max_norm};
pub(crate) use eigen::small as small_eigenvalues;
pub use eigen::{Arnoldi, Noise, Ritz};
pub use factors::Factors;
pub use ldlt::Ldlt;
pub use lu::Lu;
pub use matrix::Matrix;
pub use memory::{MEMORY_LIMIT, lu_bytes, system_bytes};
pub use pattern::{NONE, Pattern};
pub use solver::Solver;
pub use sparsity::{SparsityPattern, Spot};
