//! Recognises the metric of a radius in a system whose derivatives are spelt out.

use super::reduction::jets_of;
use crate::formula::{Expr, Var};
use crate::mesh::Symmetry;
use crate::problem::checked::domain::Domain;

/// A radius this small beside the domain's leaves only the terms of the metric.
const NEAR: f64 = 1e-7;

/// The power of r in the element of volume, and that which an equation has as a factor. Near the axis, a u'' + g u' is
/// a Laplacian where g r/a is the first, and the two highest terms of its square have twice that ratio.
fn powers(equation: &Expr, size: f64) -> Option<[f64; 2]> {
    let equation = equation.expanded();
    let is_radial = |var: &Var| var.counts()[1..] == [0, 0] && [2, 4].contains(&var.order());
    let highest = equation.jets().into_iter().filter(is_radial).max_by_key(|var| var.order())?;
    let (unknown, order) = (highest.unknown()?, highest.counts()[0]);
    let next = jets_of(&equation, unknown).find(|var| var.counts() == [order - 1, 0, 0])?;
    let at = |var: Var, r: f64| {
        let factor = equation.derivative(var);
        let ones = factor.jets().into_iter().map(|var| (var, factor.graph().constant(1.0)));
        factor.substitute(&ones.collect::<Vec<_>>()).at(&[(Var::X, r * size)])
    };
    let whole = |value: f64| Some(value.round()).filter(|whole| (value - whole).abs() < 0.01);
    let power = whole(2.0 / f64::from(order) * at(next, NEAR) * NEAR * size / at(highest, NEAR))?;
    Some([power, whole(libm::log2(at(highest, 2.0 * NEAR) / at(highest, NEAR)))?.clamp(0.0, 2.0)])
}

/// Gives a domain with no symmetry the one that its equations spell out, and rids those of their factors of r.
pub fn recognise(equations: &mut [(Expr, usize)], domain: &mut Domain) {
    let found: Vec<_> = equations.iter().map(|row| powers(&row.0, domain.ranges[0][1])).collect();
    let most = if domain.ranges.len() == 1 { 2.0 } else { 1.0 };
    let spelt = found.iter().flatten().map(|powers| powers[0]).find(|power| (1.0..=most).contains(power));
    if let Some(power) = spelt.filter(|_| domain.symmetry == Symmetry::Plane) {
        (domain.symmetry, domain.unweighted) = (if power == 1.0 { Symmetry::Cylinder } else { Symmetry::Sphere }, true);
    }
    for ((equation, _), powers) in equations.iter_mut().zip(found) {
        if let Some([_, factor]) = powers.filter(|powers| powers[0] > 0.0 && powers[0] == domain.symmetry.power()) {
            *equation = &*equation / equation.graph().var(Var::X).powf(factor);
        }
    }
}
