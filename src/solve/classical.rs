//! The schemes of a first course that are no theta method: that of Kutta (1901), the backward difference of order 2
//! (Curtiss and Hirschfelder 1952), and the leapfrog. A scheme of two steps begins with one of Euler's.

use super::newton::{Newton, Stop};
use super::step::{Before, Step, combined};
use super::{newmark, rates};
use crate::error::Result;
use crate::field::{node_count, ranges};
use crate::linalg::{axpy, max_norm};
use crate::method::State;

/// Each stage's fraction of the step, and its weight.
pub const KUTTA: [(f64, f64); 4] = [(0.0, 1.0 / 6.0), (0.5, 1.0 / 3.0), (0.5, 1.0 / 3.0), (1.0, 1.0 / 6.0)];

pub fn runge_kutta(newton: &mut Newton, all: &[f64], step: Step, stop: Stop) -> Result<Vec<f64>> {
    let (mut end, mut rate) = (all.to_vec(), Vec::new());
    for (fraction, weight) in KUTTA {
        let stage = match fraction {
            0.0 => all.to_vec(),
            _ => {
                rates::settle(newton, combined(&[(1.0, all), (fraction * step.size, &rate)]), step.at(fraction), stop)?
            }
        };
        rate = rates::of(newton, &stage, step.at(fraction), 0.0)?;
        axpy(&mut end, weight * step.size, &rate);
    }
    let mut end = rates::settle(newton, end, step.to, stop)?;
    if newton.form.problem.has_inertia() {
        newmark::accelerate(newton, &mut end, step.to)?;
    }
    Ok(end)
}

pub fn backward(newton: &mut Newton, all: &[f64], before: Option<&Before>, step: Step, stop: Stop) -> Result<Vec<f64>> {
    let past = Before::past(before, all, step.size);
    let shift = past.iter().map(|it| it.0).sum();
    match newton.form.problem.has_inertia() {
        true => newmark::stage(newton, step.to, shift, &combined(&past), all, stop),
        false => newton.solve(State { shift, past: &past, ..State::steady(&[], step.to) }.into(), all.to_vec(), stop),
    }
}

/// For equations of first order. Where something flows out the step is Euler's, since a leapfrog with a one-sided
/// difference is unstable (Gustafsson, Kreiss and Sundström 1972).
pub fn leapfrog(newton: &mut Newton, u: &[f64], before: Option<&Before>, step: Step, stop: Stop) -> Result<Vec<f64>> {
    let rate = rates::of(newton, u, step.from, 0.0)?;
    let mut end = combined(&[(1.0, u), (step.size, &rate)]);
    if let Some(before) = before {
        let ratio = step.size / before.size;
        let mut leap = combined(&[(ratio * ratio, &before.u), (-ratio * ratio, u), (ratio * step.size, &rate)]);
        newton.method.one_sided().into_iter().for_each(|place| leap[place] = 0.0);
        axpy(&mut end, 1.0, &leap);
    }
    rates::settle(newton, end, step.to, stop)
}

/// The acceleration at which a wave's velocity is `half` plus that times `lead`, so that its damping is centred.
fn damped(newton: &mut Newton, u: &[f64], half: &[f64], lead: f64, time: f64) -> Result<Vec<f64>> {
    let (shift, zeros, mut acceleration) = (1.0 / lead, newton.zeros(), newton.zeros());
    newton.factor(&State { weight: 0.0, shift, past: &[(shift, u)], ..State::steady(u, time) })?;
    for _ in 0..if newton.form.linear { 1 } else { MOST_PASSES } {
        let (past, opposite) = ([(-1.0, half), (-lead, &acceleration)], combined(&[(-1.0, &acceleration)]));
        let state = State { past: &past, past_rate: Some(&opposite), constrained: false, ..State::steady(u, time) };
        let change = combined(&[(shift * shift, &newton.correct(&zeros, &newton.method.residual(&state)?)?)]);
        axpy(&mut acceleration, 1.0, &change);
        if max_norm(&change) <= SETTLED * max_norm(&acceleration) {
            break;
        }
    }
    Ok(acceleration)
}

/// The iteration for a force that depends on the velocity ends at this relative change, or after so many passes.
const SETTLED: f64 = 1e-12;
const MOST_PASSES: usize = 20;

/// The central difference for a wave, in the form of Verlet (1967) that carries the velocity.
pub fn verlet(newton: &mut Newton, all: &[f64], step: Step, stop: Stop) -> Result<Vec<f64>> {
    let (size, lead, mut end) = (node_count(newton.spaces()), step.size / 2.0, all.to_vec());
    axpy(&mut end[size..2 * size], lead, &all[2 * size..]);
    let half = end[size..2 * size].to_vec();
    axpy(&mut end[..size], step.size, &half);
    let mut end = rates::settle(newton, end, step.to, stop)?;
    if newton.form.problem.is_damped() {
        let acceleration = damped(newton, &end[..size], &half, lead, step.to)?;
        end[2 * size..].copy_from_slice(&acceleration);
    } else {
        newmark::accelerate(newton, &mut end, step.to)?;
    }
    let (moving, acceleration) = end.split_at_mut(2 * size);
    axpy(&mut moving[size..], lead, acceleration);
    Ok(end)
}

/// The same for ordinary equations, whose velocities are the unknowns after the user's.
pub fn ordinary_verlet(newton: &mut Newton, u: &[f64], step: Step) -> Result<Vec<f64>> {
    let named = newton.form.problem.variables().unknowns.len();
    let (first, lead) = (ranges(newton.spaces()).nth(named).map_or(0, |it| it.start), step.size / 2.0);
    let mut half = u.to_vec();
    axpy(&mut half[first..], lead, &rates::of(newton, u, step.from, 0.0)?[first..]);
    let velocity = rates::of(newton, &half, step.at(0.5), 0.0)?;
    axpy(&mut half[..first], step.size, &velocity[..first]);
    let mut end = half.clone();
    for _ in 0..MOST_PASSES {
        let mut next = half.clone();
        axpy(&mut next[first..], lead, &rates::of(newton, &end, step.to, 0.0)?[first..]);
        let change = max_norm(&combined(&[(1.0, &next), (-1.0, &end)]));
        end = next;
        if change <= SETTLED * max_norm(&end[first..]) {
            break;
        }
    }
    Ok(end)
}
