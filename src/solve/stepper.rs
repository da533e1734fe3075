//! The one stepper, for time and for the pseudo-time of steady problems.
//!
//! The SDIRK schemes are L-stable and stiffly accurate, and have no explicit stage, so the mass matrix may be singular.
//! The theta method is of order 2 at theta = 1/2, and 1 otherwise.

use super::newton::{Newton, Stage, Stop};
use super::step::{changes, combined};
use super::tableau::Tableau;
use super::{classical, explicit, newmark};
use crate::error::Result;
use crate::linalg::axpy;
use crate::method::State;
use crate::problem::Scheme;

pub use super::step::{Before, Step, Taken};

/// It damps every mode at any step, which suits rough steps and those in pseudo-time.
pub const BACKWARD_EULER: Scheme = Scheme::Theta(1.0);

pub fn advance(newton: &mut Newton, scheme: Scheme, u: &[f64], step: Step, stop: Stop) -> Result<Taken> {
    advance_after(newton, scheme, (None, u), step, stop)
}

/// The same, with what a scheme of two steps needs of the one before.
pub fn advance_after(
    newton: &mut Newton,
    scheme: Scheme,
    (before, u): (Option<&Before>, &[f64]),
    step: Step,
    stop: Stop,
) -> Result<Taken> {
    let problem = newton.form.problem;
    let end = match scheme {
        Scheme::Rk4 => classical::runge_kutta(newton, u, step, stop),
        Scheme::Bdf2 => classical::backward(newton, u, before, step, stop),
        Scheme::Leapfrog if problem.has_inertia() => classical::verlet(newton, u, step, stop),
        Scheme::Leapfrog if problem.is_of_second_order() => classical::ordinary_verlet(newton, u, step),
        Scheme::Leapfrog => classical::leapfrog(newton, u, before, step, stop),
        _ => return by_stages(newton, scheme, u, step, stop),
    };
    end.map(Taken::at)
}

fn by_stages(newton: &mut Newton, scheme: Scheme, u: &[f64], step: Step, stop: Stop) -> Result<Taken> {
    let is_wave = newton.form.problem.has_inertia();
    if is_wave && Tableau::of(scheme).is_none() {
        return newmark::advance(newton, scheme, u, step, stop).map(Taken::of);
    } else if let Some(method) = newton.method.as_explicit().filter(|_| scheme == Scheme::Ssprk4) {
        return explicit::advance(method, u, step).map(|found| found.0);
    }
    let Some(theta) = scheme.theta() else {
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
            stages.push(match is_wave {
                true => newmark::stage(newton, state.time, shift, &combined(&past), start, stop)?,
                false => newton.solve(state.into(), start.to_vec(), stop)?,
            });
        }
        return Ok(Taken::of(stages));
    };
    let old = State { weight: 1.0 - theta, constrained: false, step: step.size, ..State::steady(u, step.from) };
    let known = (theta < 1.0).then(|| newton.method.residual(&old)).transpose()?;
    let (shift, lag) = (1.0 / step.size, (1.0 - theta) * step.size);
    let state = State { weight: theta, shift, lag, past: &[(shift, u)], ..State::steady(&[], step.to) };
    newton.solve(Stage { state, known: known.as_deref() }, u.to_vec(), stop).map(Taken::at)
}

/// A step, and an estimate of its error at the nodes that falls with the scheme's `error_order` or faster.
pub fn advance_with_estimate(
    newton: &mut Newton,
    scheme: Scheme,
    u: &[f64],
    step: Step,
    stop: Stop,
) -> Result<(Taken, Vec<f64>)> {
    if let Some(method) = newton.method.as_explicit().filter(|_| scheme == Scheme::Ssprk4) {
        return explicit::advance(method, u, step);
    }
    let whole = advance(newton, scheme, u, step, stop)?;
    let (taken, other) = if let Some(tableau) = Tableau::of(scheme) {
        // The difference from the embedded scheme, damped by a stage's own operator so that stiff parts don't count.
        let (mut other, shift) = (whole.end.clone(), 1.0 / (tableau.diagonal() * step.size));
        let weights: Vec<f64> = tableau.error_weights().iter().map(|weight| shift * weight).collect();
        if newton.form.problem.has_inertia() {
            axpy(&mut other, 1.0 / shift, &combined(&whole.changes(u, &weights)));
        } else if newton.jacobian().is_some() {
            axpy(&mut other, 1.0, &newton.respond(&whole.end, step.to, &whole.changes(u, &weights))?);
        }
        (whole, other)
    } else if scheme == Scheme::Newmark4 {
        let mut other = combined(&whole.changes(u, &newmark::error_weights()));
        axpy(&mut other, 1.0, &whole.end);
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
        (_, Some(tableau)) => tableau.quadrature(),
        (Scheme::Ssprk4, _) => explicit::quadrature(),
        (Scheme::Rk4, _) => {
            [0.0, 0.5].iter().flat_map(|from| classical::KUTTA.map(|it| (from + it.0 / 2.0, it.1 / 2.0))).collect()
        }
        _ => newmark::quadrature(scheme),
    }
}
