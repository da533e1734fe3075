//! The one stepper, for time and for the pseudo-time of steady problems.
//!
//! SDIRK2 (Alexander 1977) is L-stable and of order 2. The theta method is of order 2 at theta = 1/2, and 1 otherwise.

use super::newton::{Newton, Stage, Stop};
use crate::error::Result;
use crate::linalg::axpy;
use crate::method::State;
use std::f64::consts::FRAC_1_SQRT_2;

/// The diagonal of SDIRK2's tableau: the root of γ² - 2γ + 1/2, the condition for order 2, that lies within the step.
const GAMMA: f64 = 1.0 - FRAC_1_SQRT_2;

#[derive(Clone, Copy)]
pub enum Scheme {
    Sdirk2,
    /// With the weight of the new time.
    Theta(f64),
}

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
}

pub struct Taken {
    pub end: Vec<f64>,
    /// SDIRK2's first stage.
    first: Vec<f64>,
}

pub fn advance(newton: &mut Newton, scheme: Scheme, u: &[f64], step: Step, stop: Stop) -> Result<Taken> {
    let Scheme::Theta(theta) = scheme else {
        let shift = 1.0 / (GAMMA * step.size);
        let mut stage = |time: f64, past: &[(f64, &[f64])], start: &[f64]| {
            newton.solve(State { shift, past, ..State::steady(&[], time) }.into(), start.to_vec(), stop)
        };
        let first = stage(step.from + GAMMA * step.size, &[(shift, u)], u)?;
        let onward = (1.0 - GAMMA) / GAMMA;
        let end = stage(step.to, &[(shift * (1.0 - onward), u), (shift * onward, &first)], &first)?;
        return Ok(Taken { end, first });
    };
    let old = State { weight: 1.0 - theta, constrained: false, ..State::steady(u, step.from) };
    let known = (theta < 1.0).then(|| newton.method.residual(&old)).transpose()?;
    let (shift, lag) = (1.0 / step.size, (1.0 - theta) * step.size);
    let state = State { weight: theta, shift, lag, past: &[(shift, u)], ..State::steady(&[], step.to) };
    Ok(Taken { end: newton.solve(Stage { state, known: known.as_deref() }, u.to_vec(), stop)?, first: Vec::new() })
}

/// The end of a step, and an estimate of its error at the nodes that falls with the square of the step or faster.
pub fn advance_with_estimate(
    newton: &mut Newton,
    scheme: Scheme,
    u: &[f64],
    step: Step,
    stop: Stop,
) -> Result<[Vec<f64>; 2]> {
    let whole = advance(newton, scheme, u, step, stop)?;
    let (end, other) = if let Scheme::Theta(_) = scheme {
        let (middle, size) = (step.from + step.size / 2.0, step.size / 2.0);
        let half = advance(newton, scheme, u, Step { to: middle, size, ..step }, stop)?;
        (advance(newton, scheme, &half.end, Step { from: middle, size, ..step }, stop)?.end, whole.end)
    } else {
        // The difference of the two stages' rates, damped by the stage's own operator so that stiff parts don't count.
        let mut other = whole.end.clone();
        let shift = 1.0 / (GAMMA * step.size);
        let parts = [(shift, whole.end.as_slice()), (-shift / GAMMA, &whole.first), (shift * (1.0 / GAMMA - 1.0), u)];
        if newton.jacobian().is_some() {
            axpy(&mut other, 1.0, &newton.respond(&whole.end, step.to, &parts)?);
        }
        (whole.end, other)
    };
    let [mut error, other] = [end.clone(), other].map(|u| newton.form.outputs(newton.spaces(), u));
    axpy(&mut error, -1.0, &other);
    Ok([end, error])
}
