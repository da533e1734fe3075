//! The start of a wave, and its new start after a break in the data.

use crate::error::Result;
use crate::field::{node_count, ranges};
use crate::formula::{Expr, Program, Var};
use crate::linalg::{axpy, max_norm};
use crate::method::State;
use crate::problem::{Name, Time};
use crate::solve::newmark::{accelerate, brief};
use crate::solve::newton::Newton;
use crate::solve::plan::Plan;
use crate::solve::step::combined;

/// A brief step finds a velocity to well within this share, so a smaller change of one is only its rounding.
const NOTICEABLE: f64 = 1e-5;

/// The end of a brief step from `u`, whose rate is to be the nodal values `rate` plus the formulas `target`.
fn projected(newton: &mut Newton, time: f64, u: &[f64], rate: &[f64], target: Option<&[Expr]>) -> Result<Vec<f64>> {
    let (mass, target) = (brief(newton, time), target.map(Program::new));
    let (past, rest, stop) = ([(mass.shift, u)], combined(&[(mass.shift, rate)]), newton.stop());
    let state = State { past: &past, past_rate: Some(&rest), target: target.as_ref(), ..mass };
    newton.solve(state.into(), u.to_vec(), stop)
}

/// Makes the velocity one that the conditions allow, with the same momentum, and finds the acceleration.
fn set_off(newton: &mut Newton, time: &Time, now: f64, all: &mut [f64], target: Option<&[Expr]>) -> Result<()> {
    let (size, shift, zeros) = (node_count(newton.spaces()), brief(newton, now).shift, newton.zeros());
    let (u, rest) = all.split_at_mut(size);
    let moved = projected(newton, now + 1.0 / shift, u, if target.is_some() { &zeros } else { &rest[..size] }, target)?;
    let rate = combined(&[(shift, &combined(&[(1.0, &moved), (-1.0, u)]))]);
    for (own, _) in ranges(newton.spaces()).zip(&newton.form.problem.unknowns).filter(|it| it.1.velocity.is_some()) {
        let change = max_norm(&combined(&[(1.0, &rate[own.clone()]), (-1.0, &rest[own.clone()])]));
        if change > NOTICEABLE * (max_norm(&rest[own.clone()]) + max_norm(&u[own.clone()]) / (time.end - time.start)) {
            // With no mass matrix, only the sides differ by more than rounding.
            let least = if newton.form.is_nodal { NOTICEABLE * change } else { 0.0 };
            own.for_each(|at| rest[at] = if (rate[at] - rest[at]).abs() < least { rest[at] } else { rate[at] });
        }
    }
    if let Some(load) = newton.method.initial_load(now)?.filter(|_| now == time.start) {
        axpy(&mut rest[..size], shift * shift, &newton.correct(&zeros, &load)?);
    }
    accelerate(newton, all, now)
}

/// The iterate at the start. Finite elements interpolate data that do not jump, and other methods project the interpolant.
pub fn start(plan: &Plan, time: &Time, newton: &mut Newton) -> Result<Vec<f64>> {
    let (form, zeros, unknowns) = (newton.form, newton.zeros(), &newton.form.problem.unknowns);
    let [shape, rate] =
        [|it: &crate::problem::Unknown| it.initial.clone(), |it: &crate::problem::Unknown| it.velocity.clone()].map(
            |of| {
                let all: Vec<Expr> =
                    unknowns.iter().map(|it| of(it).map_or(form.problem.graph.constant(0.0), |it| it.expr)).collect();
                let jumps = all.iter().any(|it| it.may_jump(&[Var::X, Var::Y, Var::Region]));
                (plan.name == Name::Fem && !plan.lumped && time.project.unwrap_or(jumps)).then_some(all)
            },
        );
    let (mut all, shift) = (form.interpolate(newton.spaces(), |it| &it.initial)?, brief(newton, time.start).shift);
    if let Some(shape) = shape {
        let target: Vec<Expr> = shape.iter().map(|it| shift * it).collect();
        all = projected(newton, time.start, &zeros, &zeros, Some(&target))?;
    } else if plan.name == Name::Fem {
        newton.method.impose(&mut all, time.start)?;
    }
    if plan.name != Name::Fem || form.rows.len() > 1 {
        all = projected(newton, time.start, &all, &zeros, None)?;
    }
    all.extend(form.interpolate(newton.spaces(), |it| &it.velocity)?.into_iter().chain(zeros));
    set_off(newton, time, time.start, &mut all, rate.as_deref()).map(|()| all)
}

/// Carries an iterate over a break, at which the forces or the values on a side may jump.
pub fn resume(time: &Time, newton: &mut Newton, all: &mut [f64], now: f64) -> Result<()> {
    let zeros = newton.zeros();
    let u = projected(newton, now, &all[..zeros.len()], &zeros, None)?;
    all[..u.len()].copy_from_slice(&u);
    set_off(newton, time, now, all, None)
}
