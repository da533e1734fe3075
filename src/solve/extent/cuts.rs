//! Cuts an infinite domain, ever further out, until the solution no longer depends on where.
//!
//! If the data tend to constants, all of the cut domain is drawn. If they go on changing, as sin(x) does, the solution
//! is wrong near any cut, and only an inner part is drawn.

use super::scales::{anchor, decay_length, reach};
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::field::difference;
use crate::problem::Problem;
use crate::solve::adapt::POOR;
use crate::solve::recipe::{Options, Solution, solve_problem};
use crate::text::rounded;

/// The first cut lies this many decay lengths beyond the data, and an inner part ends after the second.
const LENGTHS: [f64; 2] = [7.0, 3.0];
/// The factors by which the cut moves out. They grow, since a solution that decays as a power needs a long way.
const GROWTH: [f64; 9] = [1.5, 1.5, 2.0, 2.0, 4.0, 4.0, 4.0, 8.0, 8.0];
/// Without a tolerance, the change that is put up with: on an interval, and in the plane or in time.
const UNASKED: [f64; 2] = [1e-6, 1e-4];
/// A change above this that does not fall shows that there is no limit.
const HOPELESS: f64 = 0.03;

/// Moves each cut to a multiple of its first distance.
pub fn place(problem: &mut Problem, factor: f64) {
    let (mut ranges, mut inner, mut settles) = (problem.domain.ranges.clone(), problem.domain.ranges.clone(), true);
    let ends: Vec<_> = (0..2 * ranges.len())
        .map(|side| (side / 2, side % 2))
        .filter(|&(axis, end)| problem.domain.cut[axis][end])
        .collect();
    for &(axis, end) in &ends {
        let reach = reach(problem, axis, end);
        let [far, near] = LENGTHS.map(|count| reach.distance + count * decay_length(problem, axis, reach.distance));
        [ranges[axis][end], inner[axis][end]] =
            [factor * far.max(1.5 * near), near].map(|distance| anchor(problem, axis) + [-distance, distance][end]);
        settles &= reach.settles;
    }
    (problem.domain.ranges, problem.domain.inner) = (ranges, (!settles).then_some(inner));
}

/// The relative L2 distance where the nearer cut's solution is drawn, and the same over the variation of u.
fn change(near: &Solution, far: &Solution) -> [f64; 2] {
    let distance = difference(std::slice::from_ref(&far.field), std::slice::from_ref(&near.field)).unwrap_or(1.0);
    let figures = &near.report.figures;
    [distance, distance * (figures.max.abs().max(figures.min.abs()) / (figures.max - figures.min)).clamp(1.0, 1e4)]
        .map(|it| if it.is_nan() { distance } else { it })
}

/// Adds what a further cut has changed to the estimates.
fn widen(near: &mut Solution, far: &Solution, distance: f64) {
    let report = &mut near.report;
    report.estimate = report.estimate.map(|estimate| (estimate + 2.0 * distance).min(1.0));
    let pairs = report.times.iter_mut().map(|it| &mut it.figures).zip(far.report.times.iter().map(|it| &it.figures));
    for (own, other) in pairs.chain([(&mut report.figures, &far.report.figures)]) {
        for (name, estimate) in &mut own.estimates.0 {
            let gap = own
                .values
                .get(name)
                .zip(other.values.get(name))
                .map_or(near.time - far.time, |(own, other)| own - other);
            *estimate += 2.0 * gap.abs();
        }
    }
}

/// Leaves the problem cut where its solution was found.
pub fn solve(problem: &mut Problem, options: Options) -> Result<Solution> {
    let unasked = UNASKED[usize::from(problem.dimension() == 2 || problem.time.is_some())];
    let target = problem.method.tolerance.map_or(unasked, |tolerance| tolerance / 4.0);
    // The cut is found with Malla's own method, since a named one on a fixed mesh only gets worse as the domain grows.
    let (automatic, estimate) = (problem.method.automatic(), std::mem::take(&mut problem.output.estimate));
    let is_own = problem.method.given.len() == automatic.given.len();
    let named = std::mem::replace(&mut problem.method, automatic);
    let mut at = |factor: f64| {
        place(problem, factor);
        solve_problem(problem, Options::default()).map(|solution| (factor, solution))
    };
    let (mut near, mut changes) = (at(1.0)?, Vec::new());
    let (far, [distance, varied]) = loop {
        let far = at(near.0 * GROWTH[changes.len()])?;
        let [distance, varied] = change(&near.1, &far.1);
        let noise: f64 = [&near, &far].iter().map(|it| it.1.report.estimate.unwrap_or(0.0)).sum();
        changes.push(varied);
        let is_stuck = matches!(changes[..], [_, _, first, _, _, last, ..] if last > first / 2.0);
        if varied <= target || distance <= noise.min(POOR / 10.0) || is_stuck || changes.len() == GROWTH.len() {
            break (far.1, [distance, varied]);
        }
        near = far;
    };
    if varied > HOPELESS && changes.len() > 1 {
        let message = text!(
            "The solution does not settle however far out the domain is cut, so it has no limit that meets the condition \
             at infinity. End the domain at a finite place, or add a term that makes the solution decay."
        );
        return Err(Error::new(ErrorCode::NoSolution, message).at("domain"));
    }
    place(problem, near.0);
    (problem.method, problem.output.estimate) = (named, estimate);
    let mut solution = if is_own && options.observer.is_none() { near.1 } else { solve_problem(problem, options)? };
    widen(&mut solution, &far, distance);
    if varied > problem.method.tolerance.unwrap_or(POOR / 10.0) && distance > 2.0 * far.report.estimate.unwrap_or(0.0) {
        let message = text!(
            "The solution decays so slowly that it still changes by {shown} as the domain is cut further out. Take it \
             with that error, or end the domain at a finite place.",
            shown = rounded(varied, 2)
        );
        solution.report.warnings.push(Warning::new(WarningCode::Tolerance, message).at("domain"));
    }
    Ok(solution)
}
