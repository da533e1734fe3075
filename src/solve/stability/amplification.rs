//! The factors by which one step multiplies a mode of u' = λ u, as functions of z, which is λ times the step.

use crate::linalg::complex::{Complex, modulus, square_root};
use crate::problem::{Problem, Scheme};
use crate::solve::{classical::KUTTA, explicit, newmark, tableau::Tableau};
use serde::{Deserialize, Serialize};

/// A scheme, as it acts on one mode.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Amplification {
    scheme: Scheme,
    /// Whether a leapfrog is the central difference of a second derivative.
    pub(super) is_verlet: bool,
}

/// The two roots of a g² + b g + c.
fn roots([a, b, c]: [Complex; 3]) -> [Complex; 2] {
    let root = square_root(b * b - 4.0 * a * c);
    [root, -root].map(|root| (root - b) / (2.0 * a))
}

impl Amplification {
    pub(crate) fn new(problem: &Problem, scheme: Scheme) -> Self {
        Self { scheme, is_verlet: scheme == Scheme::Leapfrog && problem.is_of_second_order() }
    }

    /// The principal factor, and any other that a scheme of two steps has.
    pub(crate) fn factors(&self, z: Complex) -> Vec<Complex> {
        let (one, theta) = (Complex::from(1.0), |theta: f64, z: Complex| (1.0 + (1.0 - theta) * z) / (1.0 - theta * z));
        match self.scheme {
            // A mode and its conjugate are one oscillator, whose two factors they share out.
            Scheme::Leapfrog if self.is_verlet => {
                vec![roots([1.0 - z.re, z.norm_sqr() - 2.0, 1.0 + z.re].map(Complex::from))[usize::from(z.im < 0.0)]]
            }
            Scheme::Leapfrog => roots([one, -2.0 * z, -one]).to_vec(),
            Scheme::Bdf2 => roots([3.0 - 2.0 * z, -4.0 * one, one]).to_vec(),
            Scheme::Rk4 => {
                let stage = |(sum, rate): (Complex, Complex), (fraction, weight): (f64, f64)| {
                    let rate = z * (1.0 + fraction * rate);
                    (sum + weight * rate, rate)
                };
                vec![KUTTA.into_iter().fold((one, 0.0 * one), stage).0]
            }
            Scheme::Ssprk4 => vec![explicit::factor(z)],
            scheme => vec![match (scheme.theta(), Tableau::of(scheme)) {
                (Some(own), _) => theta(own, z),
                (_, Some(tableau)) => tableau.factor(z),
                _ => newmark::parts(scheme).iter().map(|&part| theta(0.5, part * z)).product(),
            }],
        }
    }

    /// The size of the largest. The scheme is stable where this is at most 1.
    pub(crate) fn growth(&self, z: Complex) -> f64 {
        let pair = [z, z.conj()].into_iter().take(1 + usize::from(self.is_verlet));
        pair.flat_map(|z| self.factors(z)).map(modulus).fold(0.0, f64::max)
    }
}
