//! On an infinite domain, only the eigenvalues below the limit of the potential have modes that decay.

use super::scales::anchor;
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::formula::{Expr, Var};
use crate::problem::Problem;
use crate::text::rounded;

/// A potential whose tail at a distance L is above -1/(4L²) binds nothing further out (Hardy's inequality).
const HARDY: f64 = 0.25;
/// A potential this many times its size near the anchor is a wall for every mode.
const WALL: f64 = 1e6;

/// The factor of λ u.
fn weight(problem: &Problem) -> Expr {
    -problem.u().balance.source.derivative(Var::U).derivative(Var::Shift)
}

/// The potential and the diffusion over the weight, in one equation on a line, at a distance from its anchor. The potential
/// is that of Liouville's normal form, which has no drift, so Hermite's equation has that of the oscillator.
fn coefficients(problem: &Problem, distance: f64) -> Option<[f64; 2]> {
    let scalar = problem.as_scalar().filter(|_| problem.dimension() == 1)?;
    let (balance, a) = (&scalar.u.balance, &scalar.equation.tensor()[0][0]);
    let (slope, at) = (|it: &Expr| it.derivative(Var::X), [(Var::X, anchor(problem, 0) + distance)]);
    let source = (&balance.source + slope(&balance.flux.convective[0])).derivative(Var::U);
    let ([drift, _], weight) = (balance.drift(0), weight(problem));
    let plain = (source + drift.powf(2.0) / (4.0 * a) - slope(&drift) / 2.0) / &weight;
    let (stretch, speed) = ((a * &weight).powf(0.25), (a / &weight).sqrt());
    let bend = &speed * slope(&(&speed * slope(&stretch))) / stretch;
    (weight.at(&at) > 0.0).then(|| [plain.at(&at) + bend.at(&at).max(0.0), (a / weight).at(&at)])
}

/// The distance of a cut, which is a `factor` times that of the `first`. Exponentials would leave the range of numbers, so
/// the first comes before the weight has faded, and none lies far inside a wall of the potential.
pub fn cut(problem: &Problem, length: f64, first: f64, factor: f64) -> f64 {
    let before = |distance: f64, is_beyond: &dyn Fn(&f64) -> bool| {
        (0..64).map(|step| distance * 0.9_f64.powi(step)).take_while(is_beyond).last().unwrap_or(distance)
    };
    let (inside, weight) = (length.copysign(first), weight(problem));
    let weight = |distance: f64| weight.at(&[(Var::X, anchor(problem, 0) + distance)]);
    let first = before(first, &|&place| weight(place) < f64::EPSILON * weight(inside));
    let typical =
        coefficients(problem, inside).map_or(f64::NAN, |[v, diffusion]| v.abs() + diffusion / (length * length));
    before(factor * first, &|&place| coefficients(problem, place).is_some_and(|[v, _]| v > WALL * typical))
}

/// The length over which the potential first changes by as much as a wave of that length would add.
pub fn length(problem: &Problem) -> Option<f64> {
    let way = if problem.domain.cut[0][1] { 1.0 } else { -1.0 };
    let binds = |&length: &f64| {
        let pair = coefficients(problem, way * length).zip(coefficients(problem, 2.0 * way * length));
        pair.is_some_and(|([near, diffusion], [far, _])| (far - near).abs() * length * length > 2.0 * diffusion)
    };
    // A centrifugal term does so at every length, so the search begins where the potential has stopped falling.
    let falls = |length: &f64| {
        coefficients(problem, way * length)
            .zip(coefficients(problem, 2.0 * way * length))
            .is_some_and(|(near, far)| far[0] < near[0] && near[0] > 0.0 && (far[0] / near[0] - 0.25).abs() < 0.1)
    };
    (-60..60).map(|octave| libm::exp2(octave.into())).skip_while(falls).find(binds)
}

/// Where the continuous spectrum begins, if the present cuts leave out nothing that could bind.
fn threshold(problem: &Problem) -> Option<f64> {
    let of = |end: usize| {
        let distance = problem.domain.ranges[0][end] - anchor(problem, 0);
        let [[here, diffusion], [far, _]] = [coefficients(problem, distance)?, coefficients(problem, 1e6 * distance)?];
        let is_short = (far - here) * distance * distance < HARDY * diffusion
            && far < 2.0 * here.abs() + diffusion / distance.powi(2);
        is_short.then(|| far - 1e-3 * diffusion / distance.powi(2))
    };
    (0..2).filter(|&end| problem.domain.cut[0][end]).filter_map(of).reduce(f64::min)
}

/// Leaves out of the count the eigenvalues that only the cuts have made. Returns whether there were any.
pub fn drop(problem: &mut Problem, values: &[f64]) -> Result<bool> {
    let Some(threshold) = threshold(problem).filter(|_| problem.eigen.is_some_and(|it| it.near.is_none())) else {
        return Ok(false);
    };
    let bound = values.iter().filter(|&&value| value < threshold).count();
    if bound == 0 {
        let message = text!(
            "No mode decays at infinity, so there is no eigenvalue: the spectrum is continuous. Add a well, or end the \
             domain at a finite place."
        );
        return Err(Error::new(ErrorCode::NoSolution, message).at("domain"));
    }
    problem.eigen.iter_mut().for_each(|eigen| eigen.count = bound.min(eigen.count));
    Ok(bound < values.len())
}

pub fn warning(problem: &Problem) -> Option<Warning> {
    let eigen = problem.eigen.filter(|it| it.count < it.asked)?;
    let message = text!(
        "Only {found} of the modes decay at infinity. From about {from} up the spectrum is continuous. Set eigen.count = {found}.",
        found = eigen.count,
        from = rounded(
            coefficients(problem, 1e6 * problem.domain.ranges[0][usize::from(problem.domain.cut[0][1])])?[0],
            4
        )
    );
    Some(Warning::new(WarningCode::Ignored, message).at("eigen.count"))
}
