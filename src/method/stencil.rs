//! The rows of a matrix at one node of a grid, where they reach only its neighbours.

use crate::linalg::complex::{Complex, exp};

/// For each equation and each unknown, the weights of the nine nodes, by rows from the lower left.
#[derive(Clone, PartialEq)]
pub struct Stencil(pub Vec<[f64; 9]>);

impl Stencil {
    pub fn zeros(unknowns: usize) -> Self {
        Self(vec![[0.0; 9]; unknowns * unknowns])
    }

    pub fn unknowns(&self) -> usize {
        self.0.len().isqrt()
    }

    pub fn at(&mut self, row: usize, unknown: usize, [i, j]: [i8; 2]) -> &mut f64 {
        let block = row * self.unknowns() + unknown;
        &mut self.0[block][(3 * j + i + 4) as usize]
    }

    /// The sum of some, each times a factor.
    pub fn sum(terms: &[(f64, &Self)]) -> Self {
        let mut sum = Self::zeros(terms[0].1.unknowns());
        terms
            .iter()
            .for_each(|(factor, it)| crate::linalg::axpy(sum.0.as_flattened_mut(), *factor, it.0.as_flattened()));
        sum
    }

    pub fn size(&self) -> f64 {
        crate::linalg::max_norm(self.0.as_flattened())
    }

    /// The matrix, by rows, with which it multiplies a Fourier mode whose phase grows by these angles from node to node.
    pub fn symbol(&self, [along, across]: [f64; 2]) -> Vec<Complex> {
        let phases: [Complex; 9] = std::array::from_fn(|at| {
            let angle = ((at % 3) as f64 - 1.0) * along + ((at / 3) as f64 - 1.0) * across;
            exp(Complex::new(0.0, angle))
        });
        self.0.iter().map(|weights| weights.iter().zip(phases).map(|(&weight, phase)| phase * weight).sum()).collect()
    }
}
