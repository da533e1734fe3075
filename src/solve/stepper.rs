//! The one stepper, for time and for the pseudo-time of steady problems.
//!
//! The SDIRK schemes are L-stable and stiffly accurate, and have no explicit stage, so the mass matrix may be singular.
//! The theta method is of order 2 at theta = 1/2, and 1 otherwise.

use super::newton::{Newton, Stage, Stop};
use super::tableau::Tableau;
use crate::error::Result;
use crate::linalg::axpy;
use crate::method::State;
use crate::problem::Scheme;

/// It damps every mode at any step, which suits rough steps and those in pseudo-time.
pub const BACKWARD_EULER: Scheme = Scheme::Theta(1.0);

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

pub struct Taken {
    pub end: Vec<f64>,
    /// The stages of an SDIRK scheme before its last.
    stages: Vec<Vec<f64>>,
}

/// The start and the stages, with the factors that make the sum of `weights` times each stage's change from the start.
fn changes<'a>(u: &'a [f64], stages: impl Iterator<Item = &'a Vec<f64>>, weights: &[f64]) -> Vec<(f64, &'a [f64])> {
    let start = (-weights.iter().sum::<f64>(), u);
    [start].into_iter().chain(weights.iter().copied().zip(stages.map(Vec::as_slice))).collect()
}

impl Taken {
    fn changes<'a>(&'a self, u: &'a [f64], weights: &[f64]) -> Vec<(f64, &'a [f64])> {
        changes(u, self.stages.iter().chain([&self.end]), weights)
    }

    /// The derivative in time at the end of the step from `u`, as the scheme has it: a sum of iterates.
    pub fn rate<'a>(&'a self, scheme: Scheme, u: &'a [f64], size: f64) -> Vec<(f64, &'a [f64])> {
        let weights = Tableau::of(scheme).map_or(vec![1.0], |tableau| tableau.rate_weights(self.stages.len()).to_vec());
        self.changes(u, &weights.iter().take(self.stages.len() + 1).map(|weight| weight / size).collect::<Vec<_>>())
    }

    /// The dense output a `fraction` of the way through the step from `u`, if the scheme has one.
    pub fn within(&self, scheme: Scheme, u: &[f64], fraction: f64) -> Option<Vec<f64>> {
        let (weights, mut values) = (Tableau::of(scheme)?.dense_weights(fraction)?, u.to_vec());
        self.changes(u, &weights).into_iter().for_each(|(factor, part)| axpy(&mut values, factor, part));
        Some(values)
    }
}

pub fn advance(newton: &mut Newton, scheme: Scheme, u: &[f64], step: Step, stop: Stop) -> Result<Taken> {
    let Scheme::Theta(theta) = scheme else {
        let tableau = Tableau::of(scheme).expect("the other schemes have one");
        let (shift, mut stages) = (1.0 / (tableau.diagonal() * step.size), Vec::<Vec<f64>>::new());
        for (index, fraction) in tableau.fractions().enumerate() {
            let earlier: Vec<f64> = tableau.rate_weights(index)[..index].iter().map(|it| -it / step.size).collect();
            let mut past = changes(u, stages.iter(), &earlier);
            past[0].0 += shift;
            // The nearest earlier stage is a start that overshoots nothing.
            let gaps = tableau.fractions().map(|other| (other - fraction).abs()).zip(&stages);
            let start = gaps.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(u, |nearest| nearest.1);
            let state = State { shift, past: &past, ..State::steady(&[], step.at(fraction)) };
            stages.push(newton.solve(state.into(), start.to_vec(), stop)?);
        }
        return Ok(Taken { end: stages.pop().expect("a tableau has a stage"), stages });
    };
    let old = State { weight: 1.0 - theta, constrained: false, ..State::steady(u, step.from) };
    let known = (theta < 1.0).then(|| newton.method.residual(&old)).transpose()?;
    let (shift, lag) = (1.0 / step.size, (1.0 - theta) * step.size);
    let state = State { weight: theta, shift, lag, past: &[(shift, u)], ..State::steady(&[], step.to) };
    Ok(Taken { end: newton.solve(Stage { state, known: known.as_deref() }, u.to_vec(), stop)?, stages: Vec::new() })
}

/// A step, and an estimate of its error at the nodes that falls with the scheme's `error_order` or faster.
pub fn advance_with_estimate(
    newton: &mut Newton,
    scheme: Scheme,
    u: &[f64],
    step: Step,
    stop: Stop,
) -> Result<(Taken, Vec<f64>)> {
    let whole = advance(newton, scheme, u, step, stop)?;
    let (taken, other) = if let Some(tableau) = Tableau::of(scheme) {
        // The difference from the embedded scheme, damped by a stage's own operator so that stiff parts don't count.
        let (mut other, shift) = (whole.end.clone(), 1.0 / (tableau.diagonal() * step.size));
        let weights: Vec<f64> = tableau.error_weights().iter().map(|weight| shift * weight).collect();
        if newton.jacobian().is_some() {
            axpy(&mut other, 1.0, &newton.respond(&whole.end, step.to, &whole.changes(u, &weights))?);
        }
        (whole, other)
    } else {
        let (middle, size) = (step.from + step.size / 2.0, step.size / 2.0);
        let half = advance(newton, scheme, u, Step { to: middle, size, ..step }, stop)?;
        (advance(newton, scheme, &half.end, Step { from: middle, size, ..step }, stop)?, whole.end)
    };
    let [mut error, other] = [taken.end.clone(), other].map(|u| newton.form.outputs(newton.spaces(), u));
    axpy(&mut error, -1.0, &other);
    Ok((taken, error))
}

/// The fractions of a step of [`advance_with_estimate`] at which it looks at the data, each with its weight.
pub fn quadrature(scheme: Scheme) -> Vec<(f64, f64)> {
    match (scheme, Tableau::of(scheme)) {
        (Scheme::Theta(theta), _) => vec![(0.0, (1.0 - theta) / 2.0), (0.5, 0.5), (1.0, theta / 2.0)],
        (_, tableau) => tableau.map(Tableau::quadrature).unwrap_or_default(),
    }
}
