//! The integral of a formula along a coordinate, as a book writes it: between two bounds, and with no weight.

use crate::basis::{closed_rule, gauss};
use crate::field::{Integral, Quantity, Snapshot};
use crate::formula::{Expr, Var};
use crate::problem::Problem;

/// The parts that a line in the plane is first cut into, and the most that are divided after that.
const PARTS: [usize; 2] = [8, 100];
const POINTS: usize = 7;
const TOLERANCE: f64 = 1e-10;

/// Along a curve through the plane, by adaptive quadrature. Nothing, if the curve leaves the mesh.
pub fn along(
    snapshot: &Snapshot,
    quantity: &Quantity,
    curve: &dyn Fn(f64) -> [f64; 2],
    [from, to]: [f64; 2],
) -> Option<Integral> {
    let (mesh, rules) = (snapshot.field.mesh(), [gauss(POINTS), closed_rule(POINTS + 1)]);
    let over = |[from, to]: [f64; 2]| {
        let sum = |rule: &Vec<(f64, f64)>| {
            rule.iter().try_fold([0.0; 2], |[sum, gross], (s, weight)| {
                let part = weight * (to - from) * snapshot.at(quantity, mesh.locate(curve(from + s * (to - from)))?);
                Some([sum + part, gross + part.abs()])
            })
        };
        Some(([from, to], Integral::compared(sum(&rules[0])?, sum(&rules[1])?)))
    };
    let cut = |k: usize| if k == PARTS[0] { to } else { from + (to - from) * k as f64 / PARTS[0] as f64 };
    let mut parts: Vec<_> = (0..PARTS[0]).map(|k| over([cut(k), cut(k + 1)])).collect::<Option<_>>()?;
    for _ in 0..PARTS[1] {
        let total: Integral = parts.iter().map(|part| part.1).sum();
        let worst = (0..parts.len()).max_by(|&a, &b| parts[a].1.error.total_cmp(&parts[b].1.error))?;
        if total.error <= TOLERANCE * total.gross {
            break;
        }
        let [from, to] = parts.swap_remove(worst).0;
        parts.extend([over([from, from.midpoint(to)])?, over([from.midpoint(to), to])?]);
    }
    Some(parts.iter().map(|part| part.1).sum())
}

/// What an integral over the whole domain must be taken of, to be that of a formula between two values of a coordinate.
/// Nothing, if they lie beyond the domain.
pub fn between(problem: &Problem, formula: &Expr, axis: usize, polar: bool, [from, to]: [f64; 2]) -> Option<Expr> {
    let ([x, y], [least, most]) = (Var::POSITION.map(|var| problem.graph.var(var)), problem.domain.ends(axis, polar));
    let (radius, [low, high]) = ((x.powf(2.0) + y.powf(2.0)).sqrt(), [from.min(to), from.max(to)]);
    let slack = if polar { 1e-11 * (most - least) } else { problem.domain.resolution(axis) };
    let (cuts, formula) = ([low > least + slack, high < most - slack], (to - from).signum() * formula);
    let (steps, formula) = if polar && axis == 1 {
        let (sine, cosine) = libm::sincos(low.midpoint(high));
        let wedge = cosine * x + sine * y - libm::cos((high - low) / 2.0) * &radius;
        ([cuts.contains(&true).then_some(wedge), None], formula / radius)
    } else {
        let own = if polar { radius } else { [x, y][axis].clone() };
        ([cuts[0].then(|| &own - low), cuts[1].then(|| high - &own)], formula)
    };
    let inside = |formula: Expr, step: Expr| (step.sign() + 1.0).select(&formula, &problem.graph.constant(0.0));
    (low >= least - slack && high <= most + slack).then(|| steps.into_iter().flatten().fold(formula, inside))
}
