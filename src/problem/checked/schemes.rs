//! The scheme that suits an equation, where none is named.

use super::system::typical;
use super::{Name, Problem, Scheme, Time, Unknown};
use crate::error::{Error, Result, Warning, WarningCode};
use crate::formula::{Expr, Var};
use crate::text::Text;

/// A decay that takes this many of its own times to fill the span would hold explicit steps back.
const STIFF: f64 = 3e4;

/// What is wrong with u_tt = -u_xx.
pub fn no_wave(u: &str) -> Text {
    text!(
        "With these signs {u} is no wave: its short ripples grow without bound. Change the sign of the highest derivative \
         in space, as in {u}_tt = {u}_xx.",
        u
    )
}

/// Whether nothing takes energy from a wave, so that a step may go backwards, and whether that energy is finite.
fn is_reversible(problem: &Problem) -> bool {
    let has_rate = |expr: &Expr| expr.jets().iter().any(|var| var.counts()[2] == 1);
    let ends = problem.system.iter().flat_map(|system| system.ends.iter().flatten());
    let is_damped = problem.unknowns.iter().any(|it| has_rate(&(it.balance.storage() + &it.balance.source)))
        || problem.conditions().map(|it| &it.data).chain(ends).any(|it| has_rate(&it.expr));
    let jumps = |it: &Expr| it.may_jump(&[Var::X, Var::Y, Var::Region]);
    let starts = problem.unknowns.iter().filter(|it| it.structure.stored).flat_map(|it| &it.initial);
    problem.has_inertia()
        && !is_damped
        && problem.initial_deltas.is_empty()
        && !starts.into_iter().any(|it| jumps(&it.expr))
}

/// Whether a wave's speed depends on the wave. It may then form a shock, which must lose energy.
fn steepens(problem: &Problem) -> bool {
    problem.unknowns.iter().flat_map(|it| &it.balance.flux.diffusive).any(Expr::is_nonlinear)
}

/// Whether it is transport by the method dg, whose sources are not stiff and whose other unknowns are given outright.
fn is_explicit(problem: &Problem, time: &Time) -> bool {
    let Some(transport) = problem.transport().filter(|_| problem.method.name.is_none_or(|name| name == Name::Dg))
    else {
        return false;
    };
    let suits = |(own, unknown): (usize, &Unknown)| {
        let slope = unknown
            .balance
            .source
            .without(&unknown.balance.source.jets().into_iter().filter(|var| var.order() > 0).collect::<Vec<_>>())
            .derivative(Var::value(own));
        match unknown.structure.stored {
            true => typical(&(slope * &transport.inverse[own][own]), &problem.domain) * (time.end - time.start) < STIFF,
            false => unknown.balance.source.order() == 0 && transport.flux[own].is_zero() && !slope.is_zero(),
        }
    };
    (time.step.is_none() || transport.steepens()) && problem.unknowns.iter().enumerate().all(suits)
}

/// Sets the scheme of a wave or of transport, and refuses one that does not suit the equation.
pub fn settle(problem: &mut Problem) -> Result<()> {
    let Some(time) = problem.time else { return Ok(()) };
    let is_for_waves = matches!(time.scheme, Scheme::Newmark | Scheme::Newmark4);
    let scheme = match problem.is_wave() {
        false if is_for_waves => {
            let message = text!("This scheme is for equations with u_tt on a domain. Use sdirk4, or remove it.");
            return Err(Error::unsupported("time.scheme", message));
        }
        true if time.scheme == Scheme::Newmark4 && !is_reversible(problem) => {
            let message = text!(
                "One stage of newmark4 goes back in time, which needs a wave with no damping and no jump in its initial \
                 shape. Use newmark or sdirk4."
            );
            return Err(Error::unsupported("time.scheme", message));
        }
        true if !time.is_named && time.step.is_some() => Scheme::Newmark,
        true if !time.is_named && is_reversible(problem) && !steepens(problem) => Scheme::Newmark4,
        false if !time.is_named && is_explicit(problem, &time) => Scheme::Ssprk4,
        _ => time.scheme,
    };
    // For an auxiliary velocity, Newmark's scheme is Crank and Nicolson's.
    let scheme = if scheme == Scheme::Newmark && !problem.has_inertia() { Scheme::Theta(0.5) } else { scheme };
    let step = time.step.filter(|_| scheme != Scheme::Ssprk4);
    if step != time.step {
        let message = text!(
            "These equations can form shocks, whose steps must follow the mesh, so this was passed over. Name a scheme \
             to keep it."
        );
        problem.warnings.push(Warning::new(WarningCode::Ignored, message).at("time.step"));
    }
    problem.time = Some(Time { scheme, step, ..time });
    Ok(())
}
