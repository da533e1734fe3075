//! The iteration of Arnoldi (1951) in the band form of Ruhe (1979). From several start vectors it finds as many copies
//! of a multiple eigenvalue. For a symmetric operator it is that of Lanczos, with full orthogonalisation.

use super::schur::{EQUAL, Triangular};
use crate::error::Result;
use crate::linalg::complex::{Complex, modulus};
use crate::linalg::{axpy, dot};
use nalgebra::DMatrix;

/// A vector of which less than this is left, once it is orthogonal to the basis, adds nothing to it.
const DEPENDENT: f64 = 1e-13;

/// An approximate eigenvalue.
#[derive(Clone)]
pub struct Ritz {
    /// Its real and imaginary parts.
    pub value: [f64; 2],
    /// The length of what its vector leaves of the eigenvalue equation.
    pub residual: f64,
    /// How many have the same value, itself included.
    pub copies: usize,
    /// A real vector in terms of the basis. Those of equal and of conjugate values are orthonormal.
    coordinates: Vec<f64>,
}

impl Ritz {
    /// Its distance from 0.
    pub fn size(&self) -> f64 {
        libm::hypot(self.value[0], self.value[1])
    }
}

/// Start vectors with entries between -1 and 1 that are the same on every machine, by Marsaglia's xorshift.
pub struct Noise(u64);

impl Default for Noise {
    fn default() -> Self {
        Self(0x9E37_79B9_7F4A_7C15)
    }
}

impl Noise {
    /// The next one.
    pub fn values(&mut self, count: usize) -> Vec<f64> {
        let next = |_| {
            [13, -7, 17].into_iter().for_each(|by: i32| self.0 ^= if by > 0 { self.0 << by } else { self.0 >> -by });
            (self.0 >> 11) as f64 / (1u64 << 52) as f64 - 1.0
        };
        (0..count).map(next).collect()
    }
}

/// An orthonormal basis of a Krylov space.
#[derive(Default)]
pub struct Arnoldi {
    basis: Vec<Vec<f64>>,
    /// The image of each of the first vectors, in terms of the basis.
    images: Vec<Vec<f64>>,
}

/// So many orthonormal vectors from the span of some, by Gram and Schmidt's method with pivoting.
fn orthonormal(mut all: Vec<Vec<f64>>, count: usize) -> Vec<Vec<f64>> {
    let next = |_| {
        let longest = (0..all.len()).max_by(|&a, &b| dot(&all[a], &all[a]).total_cmp(&dot(&all[b], &all[b])));
        let mut own = all.swap_remove(longest.unwrap_or(0));
        let length = dot(&own, &own).sqrt();
        own.iter_mut().for_each(|entry| *entry /= length);
        for other in &mut all {
            let share = dot(other, &own);
            axpy(other, -share, &own);
        }
        own
    };
    (0..count).map(next).collect()
}

impl Arnoldi {
    /// Adds to the basis what is new in a vector, and returns the vector in terms of it. Twice is enough (Parlett 1980).
    pub fn add(&mut self, mut vector: Vec<f64>) -> Vec<f64> {
        let (whole, mut shares) = (dot(&vector, &vector).sqrt(), vec![0.0; self.basis.len()]);
        for _ in 0..2 {
            for (share, known) in shares.iter_mut().zip(&self.basis) {
                let part = dot(known, &vector);
                axpy(&mut vector, -part, known);
                *share += part;
            }
        }
        let length = dot(&vector, &vector).sqrt();
        if length > DEPENDENT * whole {
            vector.iter_mut().for_each(|entry| *entry /= length);
            self.basis.push(vector);
            shares.push(length);
        }
        shares
    }

    /// The number of times that the operator has been applied.
    pub fn steps(&self) -> usize {
        self.images.len()
    }

    /// Whether the operator leads nowhere new, so that every Ritz value is exact.
    pub fn is_exhausted(&self) -> bool {
        self.steps() == self.basis.len()
    }

    /// Goes on up to so many steps.
    pub fn extend(&mut self, steps: usize, operator: &dyn Fn(&[f64]) -> Result<Vec<f64>>) -> Result<()> {
        while self.steps() < steps && !self.is_exhausted() {
            let image = self.add(operator(&self.basis[self.steps()])?);
            self.images.push(image);
        }
        Ok(())
    }

    /// The largest Ritz values: so many, and any others that equal the last or are conjugate to it.
    pub fn ritz(&self, count: usize) -> Option<Vec<Ritz>> {
        let (order, entry) =
            (self.steps(), |row: usize, column: usize| self.images[column].get(row).copied().unwrap_or(0.0));
        let form =
            if order == 0 { return Some(Vec::new()) } else { Triangular::new(&DMatrix::from_fn(order, order, entry))? };
        let (mut left, mut found): (Vec<usize>, _) = ((0..order).collect(), Vec::new());
        left.sort_by(|&a, &b| modulus(form.value(b)).total_cmp(&modulus(form.value(a))));
        let upper = |k: usize| Complex::new(form.value(k).re, form.value(k).im.abs());
        while let Some(&first) = left.first().filter(|_| found.len() < count) {
            let (group, rest): (Vec<usize>, _) = left
                .iter()
                .partition(|&&k| k == first || modulus(upper(k) - upper(first)) <= 4.0 * EQUAL * modulus(upper(first)));
            let vectors: Vec<Vec<Complex>> = group.iter().map(|&k| form.vector(k)).collect();
            let beyond = |y: &Vec<Complex>, row: usize| {
                y.iter().enumerate().map(|(column, y)| y * entry(row, column)).sum::<Complex>()
            };
            let residual =
                |y: &Vec<Complex>| (order..self.basis.len()).map(|row| beyond(y, row).norm_sqr()).sum::<f64>().sqrt();
            let (residual, is_real) =
                (vectors.iter().map(residual).fold(0.0, f64::max), upper(first).im <= EQUAL * modulus(upper(first)));
            let parts =
                vectors.iter().flat_map(|y| [y.iter().map(|it| it.re).collect(), y.iter().map(|it| it.im).collect()]);
            for (&k, coordinates) in group.iter().zip(orthonormal(parts.collect(), group.len())) {
                let (own, copies) = (form.value(k), if is_real { group.len() } else { group.len() / 2 });
                let value = if is_real { [own.re, 0.0] } else { [upper(first).re, upper(first).im.copysign(own.im)] };
                found.push(Ritz { value, residual, copies, coordinates });
            }
            left = rest;
        }
        Some(found)
    }

    /// The vector of a Ritz value, or for a complex one a real part of it.
    pub fn vector(&self, ritz: &Ritz) -> Vec<f64> {
        let mut sum = vec![0.0; self.basis[0].len()];
        ritz.coordinates.iter().zip(&self.basis).for_each(|(&share, known)| axpy(&mut sum, share, known));
        sum
    }
}
