//! The three linear operators of M u_tt + C u_t + K u, from a method's Jacobian in some states.

use crate::error::Result;
use crate::method::State;

/// A shift that only switches on the equations that hold no rate.
const SLIGHT: f64 = 1e-200;

/// The state whose Jacobian is K, and whose residual is that of the terms in space.
pub fn at_rest(u: &[f64], time: f64) -> State<'_> {
    State { shift: SLIGHT, ..State::steady(u, time) }
}

/// C and M at `u`, each as a sum of Jacobians with its factors. `shift` is a rate at which the two are alike in size.
pub fn storage<T>(
    (u, time): (&[f64], f64),
    shift: f64,
    jacobian: &dyn Fn(&State) -> Result<T>,
    sum: fn(&[(f64, &T)]) -> T,
) -> Result<[T; 2]> {
    let at = |shift: f64| jacobian(&State { weight: 0.0, shift, past: &[(shift, u)], ..State::steady(u, time) });
    let (forward, backward, neither) = (at(shift)?, at(-shift)?, at(SLIGHT)?);
    let even = sum(&[(0.5, &forward), (0.5, &backward), (-1.0, &neither)]);
    Ok([sum(&[(0.5 / shift, &forward), (-0.5 / shift, &backward)]), sum(&[(shift.powi(-2), &even)])])
}
