//! Eigenvalues: the largest of an operator, and how many of a symmetric matrix are negative.

mod arnoldi;
mod inertia;
mod schur;
pub mod small;

pub use arnoldi::{Arnoldi, Noise, Ritz};
