//! A step in time, and what can be read from one that has been taken.

use super::tableau::Tableau;
use crate::linalg::axpy;
use crate::problem::Scheme;

#[derive(Clone, Copy)]
pub struct Step {
    pub from: f64,
    pub to: f64,
    /// `to - from`, up to rounding.
    pub size: f64,
}

impl Step {
    pub fn between(from: f64, to: f64) -> Self {
        Self { from, to, size: to - from }
    }

    /// The time a fraction of the way through.
    pub fn at(self, fraction: f64) -> f64 {
        if fraction == 1.0 { self.to } else { self.from + fraction * self.size }
    }
}

/// The iterate at the start of the last step, and the size of that.
#[derive(Clone)]
pub struct Before {
    pub u: Vec<f64>,
    pub size: f64,
}

impl Before {
    /// The earlier iterates in the backward difference at the end of a step from `u`, each with minus its factor. Those
    /// add up to the factor of the newest.
    pub fn past<'a>(before: Option<&'a Self>, u: &'a [f64], size: f64) -> Vec<(f64, &'a [f64])> {
        let ratio = before.map_or(0.0, |before| size / before.size);
        let earlier = before.map(|before| (-ratio * ratio / (1.0 + ratio) / size, &before.u[..]));
        [((1.0 + ratio) / size, u)].into_iter().chain(earlier).collect()
    }
}

pub struct Taken {
    pub end: Vec<f64>,
    /// The stages before the last.
    pub stages: Vec<Vec<f64>>,
    /// The longest step that would have been stable.
    pub longest: f64,
}

/// The start and the stages, with the factors that make the sum of `weights` times each stage's change from the start.
pub fn changes<'a>(u: &'a [f64], stages: impl Iterator<Item = &'a Vec<f64>>, weights: &[f64]) -> Vec<(f64, &'a [f64])> {
    let start = (-weights.iter().sum::<f64>(), u);
    [start].into_iter().chain(weights.iter().copied().zip(stages.map(Vec::as_slice))).collect()
}

/// The sum of some iterates, each times its factor.
pub fn combined(terms: &[(f64, &[f64])]) -> Vec<f64> {
    let mut sum = vec![0.0; terms[0].1.len()];
    terms.iter().for_each(|&(factor, part)| axpy(&mut sum, factor, part));
    sum
}

impl Taken {
    /// A step of one stage.
    pub fn at(end: Vec<f64>) -> Self {
        Self { end, stages: Vec::new(), longest: f64::INFINITY }
    }

    pub fn of(mut stages: Vec<Vec<f64>>) -> Self {
        Self { end: stages.pop().expect("a step has a stage"), stages, longest: f64::INFINITY }
    }

    pub fn changes<'a>(&'a self, u: &'a [f64], weights: &[f64]) -> Vec<(f64, &'a [f64])> {
        changes(u, self.stages.iter().chain([&self.end]), weights)
    }

    /// The derivative in time at the end of the step from `u`, as the scheme has it: a sum of iterates.
    pub fn rate<'a>(&'a self, scheme: Scheme, u: &'a [f64], size: f64) -> Vec<(f64, &'a [f64])> {
        let weights = Tableau::of(scheme).map_or(vec![1.0], |tableau| tableau.rate_weights(self.stages.len()).to_vec());
        self.changes(u, &weights.iter().take(self.stages.len() + 1).map(|weight| weight / size).collect::<Vec<_>>())
    }

    /// The dense output a `fraction` of the way through the step from `u`, if the scheme has one.
    pub fn within(&self, scheme: Scheme, u: &[f64], size: f64, fraction: f64) -> Option<Vec<f64>> {
        if scheme == Scheme::Newmark4 {
            return Some(between([u, &self.end], size, fraction));
        }
        let (weights, mut values) = (Tableau::of(scheme)?.dense_weights(fraction)?, u.to_vec());
        self.changes(u, &weights).into_iter().for_each(|(factor, part)| axpy(&mut values, factor, part));
        Some(values)
    }
}

/// The cubic Hermite interpolant of a wave and of its rate, a fraction `s` of the way through a step.
fn between([from, to]: [&[f64]; 2], step: f64, s: f64) -> Vec<f64> {
    let (size, late, bend) = (from.len() / 3, s * s * (3.0 - 2.0 * s), step * s * (1.0 - s));
    let (values, slopes) = (..2 * size, size..);
    let mut all = combined(&[
        (1.0 - late, &from[values]),
        (late, &to[values]),
        (bend * (1.0 - s), &from[slopes.clone()]),
        (-bend * s, &to[slopes]),
    ]);
    all.extend(combined(&[(1.0 - s, &from[2 * size..]), (s, &to[2 * size..])]));
    all
}
