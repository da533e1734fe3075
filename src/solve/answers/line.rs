//! The integral of a formula along a coordinate, as a book writes it: between two bounds, and with no weight.

use crate::basis::{closed_rule, distance, gauss};
use crate::field::{Integral, Quantity, Snapshot};
use crate::formula::{Expr, Var};
use crate::problem::Problem;
use crate::survey::{Line, zeros};
use std::slice::from_ref;

/// The parts that a line in the plane is first cut into, and the most that are divided after that.
const PARTS: [usize; 2] = [8, 100];
const POINTS: usize = 7;
const TOLERANCE: f64 = 1e-10;
/// The most expressions whose zeros are sought, and the samples of each.
const SEARCH: [usize; 2] = [500, 64];
/// A point on a cell's edge decides an `if` from inside, so none is taken within this share of the domain of a break.
const CLEARANCE: f64 = 2e-6;

/// Where a formula may jump or bend along a curve, and where it may peak.
fn features(formula: &Expr, [x, y]: &[Expr; 2], range: [f64; 2], time: f64) -> [Vec<f64>; 2] {
    let on_curve = |it: Expr| it.is_placed().then(|| it.substitute(&[(Var::X, x.clone()), (Var::Y, y.clone())]));
    let turns = formula.peaks().into_iter().filter_map(|[_, argument]| Some(on_curve(argument)?.derivative(Var::S)));
    let line = Line { along: Var::S, range, across: (Var::T, &[time]), fixed: &[] };
    [formula.switches().into_iter().filter_map(on_curve).collect(), turns.collect()].map(|signs: Vec<Expr>| {
        let signs = signs.iter().filter(|it| it.depends_on(&[Var::S])).take(SEARCH[0]);
        signs.flat_map(|it| zeros(it, line, SEARCH[1])).map(|place| place[0]).collect()
    })
}

/// Along a curve of `S`, by adaptive quadrature between the formula's breaks. Nothing, if it leaves the mesh.
pub fn along(snapshot: &Snapshot, formula: &Expr, curve: &[Expr; 2], [start, end]: [f64; 2]) -> Option<Integral> {
    let (mesh, quantity) = (snapshot.field.mesh(), Quantity::new(from_ref(formula)));
    let point = |at: f64| curve.each_ref().map(|it| it.at(&[(Var::S, at)]));
    if start == end {
        return mesh.locate(point(start)).map(|_| Integral::default());
    }
    let (rules, range @ [low, high]) = ([gauss(POINTS), closed_rule(POINTS + 1)], [start.min(end), start.max(end)]);
    let speed = distance([0.0; 2], curve.each_ref().map(|it| it.derivative(Var::S).at(&[(Var::S, low)])));
    let ([mut breaks, peaks], clearance) =
        (features(formula, curve, range, snapshot.time), CLEARANCE * mesh.diameter() / speed);
    let value = |at: f64| Some(snapshot.at(&quantity, mesh.locate(point(at))?));
    // An end at which the formula is 0/0 and has a limit, as u_r at the centre of a disk, is kept clear of too.
    for (end, inwards) in [(low, clearance), (high, -clearance)] {
        let [own, near, next] = [0.0, 1.0, 2.0].map(|steps| value(end + steps * inwards).unwrap_or(f64::NAN));
        if own.is_nan() && (near - next).abs() <= 1e-3 * value(low.midpoint(high))?.abs().max(near.abs()) {
            breaks.push(end);
        }
    }
    breaks.sort_by(f64::total_cmp);
    let over = |[from, to]: [f64; 2]| {
        let next = breaks.partition_point(|&at| at < from.midpoint(to));
        let least = breaks[..next].last().map_or(from, |at| (at + clearance).min(from.midpoint(to)));
        let most = breaks.get(next).map_or(to, |at| (at - clearance).max(from.midpoint(to)));
        let sum = |rule: &Vec<(f64, f64)>| {
            rule.iter().try_fold([0.0; 2], |[sum, gross], (s, weight)| {
                let found = value((from + s * (to - from)).max(least).min(most))?;
                let part = (end - start).signum() * weight * (to - from) * found;
                Some([sum + part, gross + part.abs()])
            })
        };
        Some(([from, to], Integral::compared(sum(&rules[0])?, sum(&rules[1])?)))
    };
    let even = (0..PARTS[0]).map(|k| low + (high - low) * k as f64 / PARTS[0] as f64);
    let is_clear = |at: &f64| *at == low || breaks.iter().all(|other| (at - other).abs() > 4.0 * clearance);
    let mut cuts: Vec<f64> = even.chain(peaks).filter(is_clear).chain(breaks.iter().copied()).chain([high]).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    let mut parts: Vec<_> = cuts.windows(2).map(|ends| over([ends[0], ends[1]])).collect::<Option<_>>()?;
    for _ in 0..PARTS[1] {
        let total: Integral = parts.iter().map(|part| part.1).sum();
        let worst = (0..parts.len()).max_by(|&a, &b| parts[a].1.error.total_cmp(&parts[b].1.error))?;
        if total.error <= TOLERANCE * total.gross {
            break;
        }
        let [from, to] = parts.swap_remove(worst).0;
        parts.extend([over([from, from.midpoint(to)])?, over([from.midpoint(to), to])?]);
    }
    let rise =
        |at: f64, step: f64| Some((value(at + 2.0 * step)? - value(at + step)?).abs()).filter(|it| it.is_finite());
    let passed_over = breaks.iter().flat_map(|&at| [-clearance, clearance].map(|step| rise(at, step))).flatten();
    let doubt = Integral { error: clearance * passed_over.sum::<f64>(), ..Integral::default() };
    Some(parts.iter().map(|part| part.1).chain([doubt]).sum())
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
