//! A pair of operators A and B, and the iteration with (A - σ B)⁻¹ B, whose largest eigenvalues are 1/(λ - σ) for the λ
//! nearest to the shift σ (Ericsson and Ruhe 1980). It needs nothing of a method but its residual and its factors.

use crate::error::{Error, ErrorCode, Result};
use crate::field::ranges;
use crate::linalg::{Arnoldi, Noise, Ritz, dot, max_norm};
use crate::method::State;
use crate::solve::newton::{Newton, avoidable};
use crate::solve::step::combined;

/// Beside this shift, which is a power of 2, A is lost in rounding and the residual is that of B alone.
const HUGE: f64 = 1.606_938_044_258_990_3e60;
/// A Ritz value below this share of the largest belongs to an infinite eigenvalue.
const INFINITE: f64 = 1e-11;

pub struct Pencil<'n, 'a, 'b> {
    pub newton: &'n mut Newton<'a, 'b>,
    /// The steady solution whose linearisation A is, with the capacity as B. Otherwise the problem has the eigenvalue.
    about: Option<&'n [f64]>,
    pub shift: f64,
    /// The size of each nodal value's unknown, by which the iteration measures it.
    units: Vec<f64>,
    noise: Noise,
}

/// An eigenvalue, as far as it is known.
#[derive(Clone)]
pub struct Pair {
    pub value: [f64; 2],
    /// About its absolute error.
    pub doubt: f64,
    pub ritz: Ritz,
}

pub fn no_convergence() -> Error {
    let message = text!(
        "The iteration for the eigenvalues has not converged. Ask for fewer, or set eigen.near. Remove any strong convection first, by a substitution such as u = exp(k x) v."
    );
    Error::new(ErrorCode::NoConvergence, message).at("eigen")
}

impl<'n, 'a, 'b> Pencil<'n, 'a, 'b> {
    pub fn new(newton: &'n mut Newton<'a, 'b>, about: Option<&'n [f64]>) -> Self {
        Self { units: vec![1.0; newton.zeros().len()], newton, about, shift: 0.0, noise: Noise::default() }
    }

    fn random(&mut self) -> Vec<f64> {
        self.noise.values(self.units.len())
    }

    /// -B v, as a residual.
    fn load(&self, v: &[f64]) -> Result<Vec<f64>> {
        match self.about {
            Some(u) => self.newton.method.residual(&State::load(u, 0.0, &[(1.0, v)])),
            None => Ok(combined(&[(
                1.0 / HUGE,
                &self.newton.method.residual(&State { shift: HUGE, ..State::steady(v, 0.0) })?,
            )])),
        }
    }

    /// About the size of the largest eigenvalue that the mesh has.
    pub fn scale(&mut self) -> Result<f64> {
        let (v, zeros) = (self.random(), self.newton.zeros());
        let u = self.about.unwrap_or(&zeros);
        let residual = |u: &[f64]| self.newton.method.residual(&State { constrained: false, ..State::steady(u, 0.0) });
        let nudge = if self.about.is_some() { 1e-6 * max_norm(u).max(1e-6) } else { 1.0 };
        let change =
            combined(&[(1.0 / nudge, &residual(&combined(&[(1.0, u), (nudge, &v)]))?), (-1.0 / nudge, &residual(u)?)]);
        let ratio = max_norm(&change) / max_norm(&self.load(&v)?);
        Ok(if ratio.is_normal() { ratio } else { 1.0 })
    }

    /// The state whose Jacobian is A - σ B.
    pub fn state<'s>(&self, zeros: &'s [f64], shift: f64) -> State<'s>
    where
        'n: 's,
    {
        State {
            shift: if self.about.is_some() { -shift } else { shift },
            ..State::steady(self.about.unwrap_or(zeros), 0.0)
        }
    }

    /// Factors at a shift or, if that is an eigenvalue, a `little` below it.
    pub fn factor(&mut self, shift: f64, little: f64) -> Result<()> {
        let (zeros, mut outcome) = (self.newton.zeros(), Ok(()));
        for by in [0.0, 1.0, 1e3, 1e6] {
            self.shift = shift - by * little;
            self.units.fill(1.0);
            let state = self.state(&zeros, self.shift);
            outcome = avoidable(self.newton.factor(&state).and_then(|()| self.find_units()))?;
            if outcome.is_ok() {
                break;
            }
        }
        outcome
    }

    fn find_units(&mut self) -> Result<()> {
        if self.newton.spaces().len() > 1 {
            let v = self.start()?;
            for own in ranges(self.newton.spaces()) {
                let size = max_norm(&v[own.clone()]).max(1e-30 * max_norm(&v)).max(f64::MIN_POSITIVE);
                self.units[own].fill(size);
            }
        }
        Ok(())
    }

    /// The nodal values of a vector of the iteration.
    pub fn nodal(&self, v: &[f64]) -> Vec<f64> {
        v.iter().zip(&self.units).map(|(value, unit)| value * unit).collect()
    }

    fn apply(&self, v: &[f64]) -> Result<Vec<f64>> {
        let image = self.newton.correct(&self.newton.zeros(), &self.load(&self.nodal(v))?)?;
        Ok(image.iter().zip(&self.units).map(|(value, unit)| value / unit).collect())
    }

    /// A random vector in the range of the operator, which meets the conditions and has no part in an infinite eigenvalue.
    fn start(&mut self) -> Result<Vec<f64>> {
        let v = self.random();
        let image = self.apply(&v)?;
        Ok(combined(&[(1.0 / max_norm(&image).max(f64::MIN_POSITIVE), &image)]))
    }

    /// An iteration from so many vectors.
    pub fn begin(&mut self, count: usize) -> Result<Arnoldi> {
        let mut arnoldi = Arnoldi::default();
        for _ in 0..count {
            let start = self.start()?;
            (dot(&start, &start) > 0.0).then(|| arnoldi.add(start));
        }
        Ok(arnoldi)
    }

    /// About so many eigenvalues after so many steps, the nearest to the shift first.
    pub fn nearest(&self, arnoldi: &mut Arnoldi, steps: usize, count: usize) -> Result<Vec<Pair>> {
        arnoldi.extend(steps, &|v| self.apply(v))?;
        let all = arnoldi.ritz(count).ok_or_else(no_convergence)?;
        let least = INFINITE * all.first().map_or(0.0, Ritz::size);
        let pair = |ritz: Ritz| {
            let ([re, im], size) = (ritz.value, ritz.size());
            Pair {
                value: [self.shift + re / size / size, 0.0 - im / size / size],
                doubt: ritz.residual / size / size,
                ritz,
            }
        };
        Ok(all.into_iter().filter(|it| it.size() > least).map(pair).collect())
    }
}
