//! Recognises the metric of a radius in an equation whose derivatives are spelt out.
//!
//! `1/r d/dr(k r dT/dr)`, `d/dr(k r dT/dr)` and `k (T_rr + T_r/r)` are one divergence in a cylinder. Read so, the
//! operator is symmetric, the axis needs no condition, and the flux is k T'.

use super::{Problem, domain::Domain};
use crate::error::{Warning, WarningCode};
use crate::formula::{Coefficients, Measured, Var};

/// A radius this small beside the domain's leaves only the terms of the metric.
const NEAR: f64 = 1e-7;

/// The power of the radius in the element of volume, and that which the equation has as a factor. `found` was taken
/// with the power `known`, which is final unless it is `open`.
pub fn recognise(found: &Coefficients, domain: &Domain, known: f64, open: bool) -> Option<[f64; 2]> {
    let size = domain.ranges[0][0].abs().max(domain.ranges[0][1].abs());
    let at = |expr: &crate::formula::Expr, r: f64| expr.at(&[(Var::X, r * size), (Var::U, 1.0)]);
    let whole = |value: f64| Some(value.round()).filter(|whole| (value - whole).abs() < 0.01);
    let a = &found.a[0][0];
    // -a u'' - g u' is a multiple of -(r^m u')'/r^m where g r/a = m, and the r in a counts as a part of a.
    let beyond = whole((at(&found.f.derivative(Var::Ux), NEAR) - at(&found.b[0], NEAR)) * NEAR * size / at(a, NEAR))?;
    let factor = whole(libm::log2(at(a, 2.0 * NEAR) / at(a, NEAR)))?;
    let fits =
        |power: f64| if open { power == 1.0 || power == 2.0 && domain.ranges.len() == 1 } else { power == known };
    [0.0, factor]
        .into_iter()
        .map(|factor| [known + beyond + factor, factor])
        .find(|found| fits(found[0]) && found[1] >= 0.0)
}

/// For a flux that is asked of Fourier's law with its area, d/dr(2 pi r L k dT/dr), of which only the r is metric.
pub fn doubt(problem: &Problem) -> Option<Warning> {
    let written = problem.coefficients.as_ref()?.written.as_ref()?;
    let flux = problem.output.questions.measures.iter().find(|it| it.measure.kind == Measured::Flux)?;
    (written.sought.metric > 0.0 && written.formula.mentions("pi")).then(|| {
        let message = text!(
            "flux leaves out the equation's factor of r and keeps the others, so with an area in the equation it is not \
             the heat rate. Write that out at a point, as in -k A {u}' at r = 1.",
            u = &problem.variables().unknowns[0]
        );
        Warning::new(WarningCode::Ambiguous, message).at(&flux.measure.field)
    })
}
