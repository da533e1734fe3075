//! First guesses at how far a solution reaches, from its data and from the coefficients of its equation.

use crate::field::Span;
use crate::formula::{Expr, Interval, Program, Var};
use crate::problem::{Kind, Problem};
use std::slice::from_ref;

/// Data are looked at in shells from 2^-this to 2^this away, each twice as far as the last.
const OCTAVES: i32 = 50;
/// Data that vary by less than this share of their range have settled.
const SETTLED: f64 = 1e-3;

/// What the data show towards one infinite end.
pub struct Reach {
    /// How far from the anchor they have features, or points are asked for.
    pub distance: f64,
    /// Whether they tend to constants.
    pub settles: bool,
}

/// The finite end of an axis, or 0 if it has none.
pub fn anchor(problem: &Problem, axis: usize) -> f64 {
    match problem.domain.cut[axis] {
        [true, true] => 0.0,
        [low, _] => problem.domain.ranges[axis][usize::from(low)],
    }
}

/// The coordinates along an axis of the interfaces, the point sources and the points that are asked for.
fn places(problem: &Problem, axis: usize) -> Vec<f64> {
    let lines = problem.interfaces.iter().filter(|line| line.axis == axis).map(|line| line.at);
    let measures = || problem.output.questions.measures.iter().map(|it| &it.measure);
    let points = measures().filter_map(|it| Some(&it.point.as_ref()?[axis]));
    let stretches = measures().filter_map(|it| it.line.as_ref().filter(|line| !line.polar));
    let bounds = stretches.flat_map(|line| if line.axis == axis { &line.ends[..] } else { &line.across });
    let measured = points.chain(bounds).filter_map(Expr::as_constant).filter(|at| at.is_finite());
    let deltas = problem.deltas().filter_map(|delta| delta.support.coordinate(axis));
    lines.chain(deltas).chain(measured).chain(problem.output.points.iter().map(|point| point[axis])).collect()
}

pub fn reach(problem: &Problem, axis: usize, end: usize) -> Reach {
    let (origin, sign, own) = (anchor(problem, axis), [-1.0, 1.0][end], Var::POSITION[axis]);
    let mut found = Reach {
        distance: places(problem, axis).iter().map(|at| sign * (at - origin)).fold(0.0, f64::max),
        settles: true,
    };
    let across = problem.domain.ranges.get(1 - axis).map_or([0.0; 2], |&range| range);
    let times = problem.time.map_or([0.0; 2], |time| [time.start, time.end]);
    let parts = problem.conditions().flat_map(|condition| &condition.part);
    // The law by which a sphere's solution decays is no datum.
    let data = problem.data().filter(|it| problem.dimension() == 2 || !it.field.starts_with("boundary"));
    for formula in data
        .chain(problem.unknowns.iter().flat_map(|it| it.initial.iter().chain(&it.velocity)))
        .chain(parts)
        .filter(|it| it.expr.depends_on(&[own]))
    {
        let program = Program::new(from_ref(&formula.expr));
        let shell = |octave: i32| {
            let along = Interval::new(
                origin + sign * libm::exp2(octave.into()),
                origin + sign * libm::exp2(f64::from(octave + 1)),
            );
            let fixed = [(Var::POSITION[1 - axis], across), (Var::T, times), (Var::U, [1.0; 2]), (Var::Ux, [1.0; 2])];
            program
                .bound(&[&[(own, along)], &fixed.map(|(var, [from, to])| (var, Interval::new(from, to)))[..]].concat())
        };
        let shells: Vec<Interval> = (-OCTAVES..OCTAVES).map(shell).collect();
        let (far, whole) =
            (shells[shells.len() - 1], shells.iter().fold(Span::EMPTY, |span, it| span.with(&[it.low, it.high])));
        let differs = |it: &Interval| {
            (it.low - far.low).abs().max((it.high - far.high).abs()) > SETTLED * (whole.most - whole.least)
        };
        let is_flat = far.width() <= SETTLED * (whole.most - whole.least)
            || problem.dimension() == 2 && far.size() <= shells[OCTAVES as usize].size();
        let last = if is_flat {
            shells.iter().rposition(differs)
        } else {
            shells.iter().rposition(|it| it.breaks).filter(|_| !far.breaks)
        };
        found.distance =
            last.map_or(found.distance, |last| found.distance.max(libm::exp2(f64::from(last as i32 + 1 - OCTAVES))));
        found.settles &= is_flat;
    }
    found
}

/// A place a `distance` from the anchor of each infinite axis, with a u that is nothing special.
fn sample_point(problem: &Problem, distance: f64) -> [(Var, f64); 5] {
    let at = |index: usize| match problem.domain.ranges.get(index) {
        Some(_) if problem.domain.cut[index] != [false; 2] => {
            anchor(problem, index) + if problem.domain.cut[index][1] { distance } else { -distance }
        }
        range => range.map_or(0.0, |[from, to]| from + 0.618 * (to - from)),
    };
    [(Var::X, at(0)), (Var::Y, at(1)), (Var::T, problem.start()), (Var::U, 1.0), (Var::Ux, 1.0)]
}

/// The sizes of a, b, the reaction and d along an axis, a `distance` from its anchor.
pub fn coefficients(problem: &Problem, axis: usize, distance: f64) -> [f64; 4] {
    let (balance, point) = (&problem.u().balance, sample_point(problem, distance));
    let (slope, flux) = (Var::partial(0, axis), &balance.flux.total()[axis]);
    let terms = [
        flux.derivative(slope),
        balance.source.derivative(slope) - flux.derivative(Var::U),
        balance.source.derivative(Var::U),
    ];
    let size = |expr: &Expr| Some(expr.at(&point).abs()).filter(|size| size.is_finite()).unwrap_or(0.0);
    [size(&terms[0]), size(&terms[1]), size(&terms[2]), size(&balance.capacity[0])]
}

/// The speed along an axis of a wave in the first unknown, or the greatest that transport starts with. It is not a number
/// for other problems.
pub fn wave_speed(problem: &Problem, axis: usize) -> f64 {
    let (balance, point) = (&problem.u().balance, sample_point(problem, 0.0));
    if let Some(transport) = problem.transport().filter(|_| problem.time.is_some()) {
        let all = 0..problem.unknowns.len();
        let start: Vec<_> = all
            .clone()
            .filter_map(|own| Some((Var::value(own), problem.unknowns[own].initial.as_ref()?.expr.clone())))
            .collect();
        let speed =
            all.fold(problem.graph.constant(0.0), |most, row| most.max(&transport.speed(row).abs())).substitute(&start);
        let across =
            [point[1 - axis], point[2], (Var::NORMAL[axis], 1.0)].map(|(var, at)| (var, problem.graph.constant(at)));
        let far = reach(problem, axis, 0).distance.max(reach(problem, axis, 1).distance).max(1e-6);
        let places: Vec<f64> = (-200..=200).map(|step| anchor(problem, axis) + f64::from(step) * far / 100.0).collect();
        return Span::EMPTY
            .with(&Program::new(&[speed.substitute(&across)]).along(Var::POSITION[axis], &places))
            .size();
    }
    (balance.flux.diffusive[axis].derivative(Var::partial(0, axis)) / &balance.inertia[0]).at(&point).sqrt()
}

/// The length over which the solution dies away along an infinite axis, beyond the reach of the data.
pub fn decay_length(problem: &Problem, axis: usize, reach: f64) -> f64 {
    let [a, b, c, d] = coefficients(problem, axis, reach / 2.0);
    let span = problem.time.map_or(f64::INFINITY, |time| time.end - time.start);
    let other = problem.domain.ranges.get(1 - axis).filter(|_| problem.domain.cut[1 - axis] == [false; 2]);
    let strip = other.map_or(f64::INFINITY, |[from, to]| (to - from) / 2.0);
    let speed = wave_speed(problem, axis);
    if speed.is_normal() {
        return speed * span / 6.0;
    }
    let carried = if span.is_finite() { b * span / d / 4.0 } else { b / c };
    let is_length = |length: &f64| length.is_normal();
    let diffused = [(a / c).sqrt(), (a * span / d).sqrt(), strip].into_iter().filter(is_length).reduce(f64::min);
    let found = diffused.into_iter().chain(Some(carried).filter(is_length)).reduce(f64::max);
    found.or([a / b, anchor(problem, axis).abs(), reach / 4.0].into_iter().find(is_length)).unwrap_or(1.0)
}

/// Whether a steady problem on a line leaves the value at an infinite end free. Far away its equation is
/// u'' + (p/x) u' = q u/x², and every solution is bounded if p > 1 and q vanishes.
pub fn has_many_limits(problem: &Problem) -> bool {
    if problem.time.is_some() || problem.dimension() != 1 || problem.system.is_some() {
        return false;
    }
    let (balance, x) = (&problem.u().balance, problem.graph.var(Var::X));
    let flux = &balance.flux.total()[0];
    let (a, of_u) = (flux.derivative(Var::Ux), flux.derivative(Var::U));
    let drift = a.derivative(Var::X) + &of_u - balance.source.derivative(Var::Ux);
    let reaction = balance.source.derivative(Var::U) - of_u.derivative(Var::X);
    let [p, q] = [&x * drift / &a + problem.domain.symmetry.power(), &x * &x * reaction / a];
    let is_free = |end: usize| {
        let own = problem.conditions().find(|it| it.side.is_none_or(|side| side == end));
        let far = [(Var::X, 1e3 * problem.domain.ranges[0][end])];
        let is_natural = own.is_some_and(|it| it.kind != Kind::Dirichlet && it.data.expr.is_zero());
        problem.domain.cut[0][end] && is_natural && p.at(&far) > 1.1 && q.at(&far).abs() < 1e-6
    };
    let is_linear = !p.depends_on_unknowns() && !q.depends_on_unknowns();
    is_linear && (0..2).any(is_free)
}
