//! The scheme that suits an equation, where none is named.

use super::system::typical;
use super::{Name, Problem, Scheme, Time, Unknown};
use crate::error::{Error, Result, Warning, WarningCode};
use crate::formula::{Expr, Var};
use crate::text::Text;

/// A decay that takes this many of its own times to fill the span would hold explicit steps back.
const STIFF: f64 = 3e4;

/// The least number of steps, where a scheme needs a fixed one and none is given: for those of Lax, and for others.
const USUAL_STEPS: [f64; 2] = [4.0, 200.0];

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
    let jumps = |it: &Expr| it.may_jump(&[Var::X, Var::Y, Var::Region]);
    let starts = problem.unknowns.iter().filter(|it| it.structure.stored).flat_map(|it| &it.initial);
    problem.has_inertia()
        && !problem.is_damped()
        && problem.initial_deltas.is_empty()
        && !starts.into_iter().any(|it| jumps(&it.expr))
}

/// Whether a wave's speed depends on the wave. It may then form a shock, which must lose energy.
fn steepens(problem: &Problem) -> bool {
    problem.unknowns.iter().flat_map(|it| &it.balance.flux.diffusive).any(Expr::is_nonlinear)
}

/// Whether it is transport by the method dg, whose sources are not stiff and whose other unknowns are given outright.
fn is_explicit(problem: &Problem, time: &Time) -> bool {
    let is_dg = problem.method.name.map_or(problem.method.convection.is_none(), |name| name == Name::Dg);
    let Some(transport) = problem.transport().filter(|_| is_dg) else {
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

/// Refuses a leapfrog or a scheme of Lax for an equation that has no such stencil.
fn check_stencil(problem: &Problem, scheme: Scheme) -> Result<()> {
    let is_apart = |(own, it): (usize, &Unknown)| {
        it.balance.capacity.iter().enumerate().all(|(other, capacity)| capacity.is_zero() != (other == own))
    };
    let is_first = problem.unknowns.iter().all(|it| it.structure.stored)
        && problem.unknowns.len() == problem.variables().unknowns.len()
        && !problem.has_inertia()
        && !problem.variables().are_ordinary()
        && (problem.transport().is_some() || problem.unknowns.iter().enumerate().all(is_apart));
    let message = match scheme {
        _ if scheme.is_lax() && !is_first => text!(
            "This scheme is for equations such as u_t + c u_x = 0, with one derivative in time for each unknown. Use \
             leapfrog for a wave, or rk4."
        ),
        Scheme::Leapfrog if problem.is_wave() && !(problem.has_inertia() && problem.is_of_second_order()) => text!(
            "The leapfrog takes a wave only if each equation has u_tt, and no derivative of u_t in space. Use newmark."
        ),
        _ => return Ok(()),
    };
    Err(Error::unsupported("time.scheme", message))
}

/// Sets the scheme of a wave or of transport, and refuses one that does not suit the equation.
pub fn settle(problem: &mut Problem) -> Result<()> {
    let Some(time) = problem.time else { return Ok(()) };
    check_stencil(problem, time.scheme)?;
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
    // The schemes of Lax are at their best near their limit, to which the march shortens this.
    let chosen = (time.end - time.start) / if scheme.is_lax() { USUAL_STEPS[0] } else { USUAL_STEPS[1] };
    let is_chosen = scheme.is_fixed() && step.is_none();
    problem.time = Some(Time { scheme, step: step.or(is_chosen.then_some(chosen)), is_chosen, ..time });
    Ok(())
}
