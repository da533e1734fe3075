//! Steps of a wave. Its iterate holds the nodal values of the unknowns, then their rates, then their accelerations.
//!
//! A stage solves for the unknowns alone, so every method takes it as it takes one of first order. The scheme of Newmark
//! (1959) is the trapezoidal rule, which keeps the energy of a linear wave exactly. So does the symmetric composition of
//! five of its steps by Suzuki (1990), which is of order 4.

use super::newton::{Newton, Stop};
use super::step::{Step, combined};
use crate::error::Result;
use crate::field::{node_count, ranges};
use crate::method::State;
use crate::problem::Scheme;

/// 1/(4 - ∛4), which makes the cubes of the five parts cancel.
const PART: f64 = 0.414_490_771_794_375_7;
const SUZUKI: [f64; 5] = [PART, PART, 1.0 - 4.0 * PART, PART, PART];
/// The share of the span that a step takes in which forces have no time to act.
const BRIEF: f64 = 1e-9;

/// The iterate whose rate is `shift` times its unknowns less the first part of `past`, and whose acceleration is `shift`
/// times that rate less the second.
pub fn stage(newton: &mut Newton, time: f64, shift: f64, past: &[f64], start: &[f64], stop: Stop) -> Result<Vec<f64>> {
    let size = node_count(newton.spaces());
    let (values, past_rate) = ([(1.0, &past[..size])], Some(&past[size..2 * size]));
    let state = State { shift, past: &values, past_rate, ..State::steady(&[], time) };
    let mut all = newton.solve(state.into(), start[..size].to_vec(), stop)?;
    (0..2 * size).for_each(|at| all.push(shift * all[at] - past[at]));
    Ok(all)
}

/// The state of a brief step, which is a projection. Only a multiplier needs the terms in space.
pub fn brief<'a>(newton: &Newton, time: f64) -> State<'a> {
    let problem = newton.form.problem;
    let span = problem.time.map_or(1.0, |time| time.end - time.start);
    let weight = f64::from(problem.unknowns.iter().any(|it| it.structure.multiplier));
    State { weight, shift: 1.0 / (BRIEF * span), ..State::steady(&[], time) }
}

/// Sets the highest derivative in time of each unknown to what the equations give.
pub fn accelerate(newton: &mut Newton, all: &mut [f64], time: f64) -> Result<()> {
    let (size, unknowns) = (node_count(newton.spaces()), &newton.form.problem.unknowns);
    let highest =
        || ranges(newton.spaces()).zip(unknowns).map(|(own, it)| (own, 1 + usize::from(it.velocity.is_some())));
    highest().for_each(|(own, order)| all[order * size..][own].fill(0.0));
    let (u, past, mass) = (&all[..size], [(-1.0, &all[size..2 * size])], brief(newton, time));
    let forces = newton.method.residual(&State { past: &past, constrained: false, ..State::steady(u, time) })?;
    let highest: Vec<_> = highest().collect();
    newton.factor(&State { u, past: &[(mass.shift, u)], ..mass })?;
    let change = newton.correct(&newton.zeros(), &forces)?;
    for (own, order) in highest.into_iter().zip(unknowns).filter(|it| it.1.structure.stored).map(|it| it.0) {
        own.for_each(|node| all[order * size + node] = mass.shift.powi(order as i32) * change[node]);
    }
    Ok(())
}

/// Makes the conditions and any unknowns with no rate follow the others, by a brief step.
pub fn project(newton: &mut Newton, all: &mut [f64], time: f64, stop: Stop) -> Result<()> {
    let (mass, rest) = (brief(newton, time), newton.zeros());
    let (past, past_rate) =
        ([(mass.shift, &all[..rest.len()])], newton.form.problem.has_inertia().then_some(&rest[..]));
    let u = newton.solve(State { past: &past, past_rate, ..mass }.into(), all[..rest.len()].to_vec(), stop)?;
    all[..u.len()].copy_from_slice(&u);
    Ok(())
}

/// The theta method, for the unknowns and for their rates.
fn by_theta(newton: &mut Newton, theta: f64, all: &[f64], step: Step, stop: Stop) -> Result<Vec<f64>> {
    let size = all.len() / 3;
    let mut moved = combined(&[(1.0, &all[..2 * size]), ((1.0 - theta) * step.size, &all[size..])]);
    if theta > 0.0 {
        let shift = 1.0 / (theta * step.size);
        return stage(newton, step.to, shift, &combined(&[(shift, &moved)]), all, stop);
    }
    project(newton, &mut moved, step.to, stop)?;
    moved.resize(all.len(), 0.0);
    accelerate(newton, &mut moved, step.to).map(|()| moved)
}

/// The fractions of a step that are steps of the trapezoidal rule.
pub fn parts(scheme: Scheme) -> &'static [f64] {
    if scheme == Scheme::Newmark4 { &SUZUKI } else { &[1.0] }
}

/// The iterate after each part of a step.
pub fn advance(newton: &mut Newton, scheme: Scheme, all: &[f64], step: Step, stop: Stop) -> Result<Vec<Vec<f64>>> {
    let (theta, parts) = (if let Scheme::Theta(theta) = scheme { theta } else { 0.5 }, parts(scheme));
    let (mut stages, mut done) = (Vec::<Vec<f64>>::new(), 0.0);
    for part in parts {
        let end = if stages.len() + 1 == parts.len() { 1.0 } else { done + part };
        let own = Step { from: step.at(done), to: step.at(end), size: part * step.size };
        stages.push(by_theta(newton, theta, stages.last().map_or(all, Vec::as_slice), own, stop)?);
        done = end;
    }
    Ok(stages)
}

/// The weights of the changes after Suzuki's five parts whose sum is of order 4 in the step. By symmetry they need only
/// cancel a constant and a square of the time from the middle.
pub fn error_weights() -> [f64; 5] {
    let [outer, near, far] = [0.5, 0.5 - PART, 2.0 * PART - 0.5].map(|time: f64| time * time);
    let second = (near - outer) / (far - near);
    [-1.0 - second, second, second, -1.0 - second, 1.0].map(|weight| weight / 2.0)
}

/// The fractions of a step and its estimate at which the data are looked at, each with its weight.
pub fn quadrature(scheme: Scheme) -> Vec<(f64, f64)> {
    let mut rule = vec![(0.0, 0.0)];
    for part in if scheme == Scheme::Newmark4 { &SUZUKI[..] } else { &[0.5; 2] } {
        let last = rule.len() - 1;
        rule[last].1 += part / 2.0;
        rule.push(((rule[last].0 + part).min(1.0), part / 2.0));
    }
    rule
}
