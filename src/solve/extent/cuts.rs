//! Cuts an infinite domain, ever further out, until the solution no longer depends on where.
//!
//! If the solution soon flattens out, all of the cut domain is drawn. If it goes on changing, as sin(x) or 1/x does, it
//! is wrong near any cut, and only an inner part is drawn.

use super::scales::{self, anchor, decay_length, reach};
use super::{continuum, reaching};
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::field::{Measure, difference};
use crate::formula::{Interval, Program, Var};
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
/// No march is asked for a smaller error than this.
const TIGHTEST: f64 = 1e-11;
/// An unknown below this share of the largest may be nothing but error.
const NEGLIGIBLE: f64 = 1e-6;
/// A change that stays above this share of the variation of u shows that there is no limit.
const HOPELESS: f64 = 0.03;

/// Each infinite end, as its axis and which end of that it is.
fn ends(problem: &Problem) -> Vec<(usize, usize)> {
    (0..2 * problem.dimension())
        .map(|side| (side / 2, side % 2))
        .filter(|&(axis, end)| problem.domain.cut[axis][end])
        .collect()
}

/// Moves each cut to a multiple of its first distance. With a `margin`, results keep away from them.
pub fn place(problem: &mut Problem, factor: f64, margin: bool) {
    let (mut ranges, mut inner) = (problem.domain.ranges.clone(), problem.domain.ranges.clone());
    let bound = problem.eigen.and_then(|_| continuum::length(problem));
    for (axis, end) in ends(problem) {
        let reach = reach(problem, axis, end).distance;
        let length = bound.unwrap_or_else(|| decay_length(problem, axis, reach));
        let [far, near] = LENGTHS.map(|count| reach + count * length);
        let [first, near] = [far.max(1.5 * near), near].map(|distance| [-distance, distance][end]);
        let cut = bound.map_or(factor * first, |length| continuum::cut(problem, length, first, factor));
        [ranges[axis][end], inner[axis][end]] = [cut, near].map(|distance| anchor(problem, axis) + distance);
    }
    (problem.domain.ranges, problem.domain.inner) = (ranges, margin.then_some(inner));
}

/// Errors are measured against the whole solution, so initial data that grow towards the cuts need smaller ones.
fn growth(problem: &Problem) -> f64 {
    let size = |ranges: &[[f64; 2]]| {
        let region: Vec<_> =
            Var::POSITION.into_iter().zip(ranges).map(|(var, &[from, to])| (var, Interval::new(from, to))).collect();
        problem
            .u()
            .initial
            .as_ref()
            .map_or(1.0, |initial| Program::new(std::slice::from_ref(&initial.expr)).bound(&region).size())
    };
    Some(size(&problem.domain.ranges) / size(problem.domain.drawn()))
        .filter(|growth| growth.is_finite())
        .unwrap_or(1.0)
        .max(1.0)
}

/// The largest relative L2 distance of any unknown, on the mesh of the second solution. One that is far smaller than
/// another may be only error, and counts for as little.
pub fn distance(one: &Solution, other: &Solution) -> Option<f64> {
    let size = |field: &crate::field::Field| Measure::new(&field.space).rms(&field.values());
    let largest = other.unknowns().map(size).fold(0.0, f64::max);
    let share = |field| if other.others.is_empty() { 1.0 } else { (size(field) / (NEGLIGIBLE * largest)).min(1.0) };
    one.unknowns().zip(other.unknowns()).try_fold(0.0f64, |most, (a, b)| Some(most.max(share(b) * difference(a, b)?)))
}

/// The relative L2 distance where the nearer cut's solution is drawn, and the same over the variation of u.
fn change(near: &Solution, far: &Solution) -> [f64; 2] {
    if let Some((near, far)) = near.spectrum.as_ref().zip(far.spectrum.as_ref()) {
        return [far.distance(near); 2];
    }
    let distance = self::distance(far, near).unwrap_or(1.0);
    let figures = &near.report.figures;
    [distance, distance * (figures.max.abs().max(figures.min.abs()) / (figures.max - figures.min)).clamp(1.0, 1e4)]
        .map(|it| if it.is_nan() { distance } else { it })
}

/// Adds what a further cut has changed to the estimates.
fn widen(problem: &Problem, near: &mut Solution, far: &Solution, distance: f64) {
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
            *estimate += gap.abs() * if reaching::integrates(problem, name) { reaching::TAIL } else { 2.0 };
        }
    }
}

/// The last two of a series of cuts.
struct Search {
    /// Where the nearer one is.
    factor: f64,
    margin: bool,
    near: Solution,
    far: Solution,
    /// The [`change`] between them.
    change: [f64; 2],
    /// Whether that is small enough, or lost in the errors of the two.
    has_settled: bool,
}

fn solve_at(problem: &mut Problem, factor: f64, margin: bool, options: Options) -> Result<Solution> {
    place(problem, factor, margin);
    let (own, growth) = (problem.time, growth(problem));
    problem
        .time
        .iter_mut()
        .for_each(|time| time.tolerance = (time.tolerance / growth).max(time.tolerance.min(TIGHTEST)));
    let solution = solve_problem(problem, options);
    problem.time = own;
    let solution = solution?;
    if continuum::drop(problem, &solution.report.eigenvalues)? {
        solve_problem(problem, Options::default())
    } else {
        Ok(solution)
    }
}

/// Moves the cuts out by each of some `factors` in turn.
fn search(problem: &mut Problem, margin: bool, factors: &[f64]) -> Result<Search> {
    let unasked = UNASKED[usize::from(problem.dimension() == 2 || problem.time.is_some())];
    let target = problem.method.tolerance.map_or(unasked, |tolerance| tolerance / 4.0);
    let (mut factor, mut near, mut changes) = (1.0, solve_at(problem, 1.0, margin, Options::default())?, Vec::new());
    loop {
        let further = factor * factors[changes.len()];
        let far = solve_at(problem, further, margin, Options::default())?;
        let change @ [distance, varied] = change(&near, &far);
        let noise: f64 = [&near, &far].iter().map(|it| it.report.estimate.unwrap_or(0.0)).sum();
        changes.push(varied);
        // Nothing outruns the waves of a hyperbolic problem, so only its mesh changes a solution that they have not left.
        let is_hyperbolic = problem.is_hyperbolic();
        let is_whole = near.modes.len() == far.modes.len();
        let has_settled =
            is_whole && (varied <= target || distance <= if is_hyperbolic { noise } else { noise.min(POOR / 10.0) });
        let is_stuck =
            problem.eigen.is_none() && matches!(changes[..], [.., _, _, first, _, _, last] if last > first / 2.0);
        let is_outgrown = growth(problem) * TIGHTEST > target;
        if has_settled || is_stuck || is_outgrown || changes.len() == factors.len() {
            return Ok(Search { factor, margin, near, far, change, has_settled });
        }
        (factor, near) = (further, far);
    }
}

fn find(problem: &mut Problem) -> Result<Search> {
    if problem.eigen.is_some() {
        return search(problem, false, &GROWTH);
    }
    let settles = ends(problem).into_iter().all(|(axis, end)| reach(problem, axis, end).settles);
    let whole = search(problem, false, &GROWTH[..if settles { GROWTH.len() } else { 2 }])?;
    // A solution that decays as a power is as wrong beside any cut, relative to its own size there.
    let (field, figures) = (&whole.near.field, &whole.near.report.figures);
    let moved = || whole.change[0] * Measure::new(&field.space).rms(&field.values()) / (figures.max - figures.min);
    if settles && !whole.has_settled && moved() > HOPELESS {
        let message = text!(
            "The solution does not settle however far out the domain is cut, so it has no limit that meets the condition \
             at infinity. End the domain at a finite place, or add a term that makes the solution decay."
        );
        return Err(Error::new(ErrorCode::NoSolution, message).at("domain"));
    }
    if whole.has_settled { Ok(whole) } else { search(problem, true, &GROWTH) }
}

fn warnings(problem: &Problem, found: &Search) -> Vec<Warning> {
    let message = text!(
        "The solution still changes by {shown} as the domain is cut further out. Take it with that error, or end the \
         domain at a finite place.",
        shown = rounded(found.change[1], 2)
    );
    let falls_short = !found.has_settled && found.change[1] > problem.method.tolerance.unwrap_or(POOR / 10.0);
    let mut warnings: Vec<_> =
        falls_short.then(|| Warning::new(WarningCode::Tolerance, message).at("domain")).into_iter().collect();
    warnings.extend(continuum::warning(problem));
    warnings.extend(reaching::warnings(problem, &found.near, &found.far, found.margin));
    warnings.extend((problem.eigen.is_none() && scales::has_many_limits(problem)).then(|| {
        let message = text!(
            "More than one solution is bounded here, and this is the one that is flat far away. Give its value at \
             infinity, as in {u} → 0.",
            u = &problem.variables().unknowns[0]
        );
        Warning::new(WarningCode::Ambiguous, message).at("boundary")
    }));
    warnings
}

/// Leaves the problem cut where its solution was found.
pub fn solve(problem: &mut Problem, options: Options) -> Result<Solution> {
    // The cut is found with Malla's own method, since a named one on a fixed mesh only gets worse as the domain grows.
    let (automatic, estimate) = (problem.method.automatic(), std::mem::take(&mut problem.output.estimate));
    let is_own = problem.method.given.len() == automatic.given.len();
    let named = std::mem::replace(&mut problem.method, automatic);
    let found = find(problem)?;
    (problem.method, problem.output.estimate) = (named, estimate);
    place(problem, found.factor, found.margin);
    let (warnings, Search { factor, margin, near, far, change, .. }) = (warnings(problem, &found), found);
    let mut solution =
        if is_own && options.observer.is_none() { near } else { solve_at(problem, factor, margin, options)? };
    widen(problem, &mut solution, &far, change[0]);
    solution.report.warnings.extend(warnings);
    Ok(solution)
}
