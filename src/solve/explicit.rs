//! The explicit scheme of Ketcheson (2008), with ten stages and of order 4. Each stage is a convex combination of short
//! Euler steps, so it keeps the bounds that a limiter gives those.

use super::step::{Step, Taken, combined};
use crate::error::Result;
use crate::linalg::{axpy, complex::Complex};
use crate::method::Explicit;

/// How far through the step each stage is, in sixths.
const SIXTHS: [f64; 11] = [0.0, 1.0, 2.0, 3.0, 4.0, 2.0, 3.0, 4.0, 5.0, 6.0, 6.0];
/// The third difference of the last rates, which is of order 4 in the step.
const ERROR: [f64; 10] = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, -3.0, 3.0, -1.0];
/// The scheme is stable for a step times a spectral radius of up to 12, on a disk in the left half-plane.
const STABLE: f64 = 10.0;
/// At a jump no step makes the error small, and the limiter sets it.
const AT_JUMPS: f64 = 1e-2;

/// A step, with an estimate of its error.
pub fn advance(method: &dyn Explicit, u: &[f64], step: Step) -> Result<(Taken, Vec<f64>)> {
    let (first, mut now, mut error) = (method.evolved(u, step.from)?, u.to_vec(), vec![0.0; u.len()]);
    let (mut evolved, mut fifth, mut radius, mut limited) = (first.clone(), Vec::new(), 0.0f64, false);
    for (stage, weight) in ERROR.into_iter().enumerate() {
        let (rate, own) = method.rate(&now, step.at(SIXTHS[stage] / 6.0))?;
        radius = radius.max(own);
        axpy(&mut evolved, step.size / 6.0, &rate);
        if stage == 4 {
            fifth = evolved;
            evolved = combined(&[(0.6, &first), (0.4, &fifth)]);
        } else if stage == 9 {
            evolved = combined(&[(0.04, &first), (0.36, &fifth), (0.6, &evolved)]);
        }
        if weight != 0.0 {
            axpy(&mut error, weight * step.size, &rate);
        }
        limited |= method.limit(&mut evolved, &mut now, step.at(SIXTHS[stage + 1] / 6.0))?;
    }
    // The error is that of the evolved variables, which may have other units than the unknowns.
    let error =
        method.in_unknowns(&now, error, step.to)?.iter().map(|it| if limited { AT_JUMPS * it } else { *it }).collect();
    Ok((Taken { longest: STABLE / radius, ..Taken::at(now) }, error))
}

/// What a step multiplies a mode by, whose rate times the step is z.
pub fn factor(z: Complex) -> Complex {
    let five = (1.0 + z / 6.0).powu(5);
    0.04 + 0.36 * five + 0.6 * five * (0.6 + 0.4 * five)
}

/// The rate of the unknowns themselves.
pub fn rate(method: &dyn Explicit, u: &[f64], time: f64) -> Result<Vec<f64>> {
    method.in_unknowns(u, method.rate(u, time)?.0, time)
}

/// Limits a solution that no explicit step has made, and sees that it has its conditions.
pub fn limit(method: &dyn Explicit, u: &mut [f64], time: f64) -> Result<()> {
    method.rate(u, time)?;
    method.limit(&mut method.evolved(u, time)?, u, time).map(drop)
}

/// The fractions of a step at which it looks at the data, each with its weight.
pub fn quadrature() -> Vec<(f64, f64)> {
    SIXTHS[..10].iter().map(|sixths| (sixths / 6.0, 0.1)).collect()
}
