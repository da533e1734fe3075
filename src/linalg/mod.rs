//! Linear systems: sparse assembly, and banded Cholesky, LDLt and LU factorisations on SIMD kernels.
//!
//! Analyse a [`Pattern`] once, add values to a [`Matrix`] on it, and turn that into [`Factors`] to solve with.

mod block;
mod condition;
mod dense;
mod factors;
pub mod kernels;
pub mod lanes;
mod ldlt;
mod lu;
mod matrix;
mod memory;
mod panels;
mod pattern;
mod scaling;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd;
#[cfg(test)]
mod tests;

pub use dense::{add_product, add_product_on, axpy, dot, max_norm};
pub use factors::{Factors, Solver};
pub use ldlt::Ldlt;
pub use lu::Lu;
pub use matrix::Matrix;
pub use memory::{MEMORY_LIMIT, band_bytes};
pub use pattern::{NONE, Pattern};
