//! The equations solved for their derivatives in time, which explicit schemes step and analyses of stability look at.

use super::newmark::{accelerate, brief};
use super::newton::{Newton, Stop};
use super::{explicit, step::combined};
use crate::error::Result;
use crate::field::ranges;
use crate::method::State;

/// The derivative in time of an iterate, if the values on the sides stood still. That of an unknown with no rate is 0.
/// `step` is for the schemes of Lax.
pub fn of(newton: &mut Newton, all: &[f64], time: f64, step: f64) -> Result<Vec<f64>> {
    let problem = newton.form.problem;
    if problem.has_inertia() {
        let mut own = all.to_vec();
        accelerate(newton, &mut own, time)?;
        return Ok([&own[all.len() / 3..], &newton.zeros()].concat());
    } else if let Some(method) = newton.method.as_explicit() {
        return explicit::rate(method, all, time);
    }
    let forces = newton.method.residual(&State { constrained: false, step, ..State::steady(all, time) })?;
    let mass = brief(newton, time);
    newton.factor(&State { u: all, past: &[(mass.shift, all)], ..mass })?;
    let mut rate = combined(&[(mass.shift, &newton.correct(&newton.zeros(), &forces)?)]);
    let idle = ranges(newton.spaces()).zip(&problem.unknowns).filter(|it| !it.1.structure.stored);
    idle.for_each(|(own, _)| rate[own].fill(0.0));
    Ok(rate)
}

/// Makes an iterate that has been moved along its rates meet the conditions again, and the equations with no rate. It
/// is the projection of a half-explicit method (Hairer, Lubich and Roche 1989).
pub fn settle(newton: &mut Newton, mut all: Vec<f64>, time: f64, stop: Stop) -> Result<Vec<f64>> {
    let problem = newton.form.problem;
    if problem.has_driven_sides() || problem.unknowns.iter().any(|it| !it.structure.stored) {
        super::newmark::project(newton, &mut all, time, stop)?;
    }
    Ok(all)
}
