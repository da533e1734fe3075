//! Finds where the conditions inside formulas change, along lines.

use crate::formula::{Batch, Expr, Formula, Interval, Program, Values, Var};
use std::{collections::VecDeque, slice::from_ref};

/// The bounds that a search for zeros may take, for each sample along one line.
const BOXES_PER_SAMPLE: usize = 16;

/// Parallel lines, along which one variable runs through a range.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub along: Var,
    pub range: [f64; 2],
    /// The variable that tells the lines apart, and its value on each.
    pub across: (Var, &'a [f64]),
    /// The values of the other variables.
    pub fixed: &'a [(Var, f64)],
}

/// A point of the lines: its coordinate along them, and across.
type Place = [f64; 2];

impl Line<'_> {
    pub fn evaluate(&self, program: &Program, places: impl ExactSizeIterator<Item = Place> + Clone) -> Vec<f64> {
        let (mut batch, mut values) = (Batch::default(), Values::default());
        batch.resize(places.len());
        self.fixed.iter().for_each(|&(var, value)| batch.fill(var, value));
        for (part, var) in [(1, self.across.0), (0, self.along)] {
            batch.column_mut(var).iter_mut().zip(places.clone()).for_each(|(out, place)| *out = place[part]);
        }
        program.run(&batch, &mut values);
        values.row(0).to_vec()
    }

    /// The changes of sign between neighbouring places of a line, all bisected together.
    fn crossings(&self, expr: &Expr, places: &[Place]) -> Vec<Place> {
        let (program, sign) = (Program::new(from_ref(expr)), |value: f64| value.partial_cmp(&0.0));
        let values = self.evaluate(&program, places.iter().copied());
        let pairs = places.windows(2).zip(values.windows(2));
        let changes =
            pairs.filter(|(at, g)| at[0][1] == at[1][1] && sign(g[0]) != sign(g[1]) && !(g[0] - g[1]).is_nan());
        let mut brackets: Vec<_> = changes.map(|(at, g)| ([at[0][0], at[1][0]], [g[0], g[1]], at[0][1])).collect();
        for _ in 0..if brackets.is_empty() { 0 } else { 60 } {
            let middles =
                self.evaluate(&program, brackets.iter().map(|&([low, high], _, line)| [(low + high) / 2.0, line]));
            for ((ends, g, _), value) in brackets.iter_mut().zip(middles) {
                let end = usize::from(sign(value) != sign(g[0]));
                (ends[end], g[end]) = ((ends[0] + ends[1]) / 2.0, value);
            }
        }
        brackets.iter().map(|&(ends, g, line)| [ends[usize::from(g[1].abs() < g[0].abs())], line]).collect()
    }
}

/// The zeros of an expression. Its turning points are sampled too, and wherever its bounds leave doubt, so that a close pair is not stepped over.
pub fn zeros(expr: &Expr, line: Line, samples: usize) -> Vec<Place> {
    let [from, to] = line.range;
    let spread = |&across: &f64| (0..=samples).map(move |i| [from + (to - from) * i as f64 / samples as f64, across]);
    let mut places: Vec<Place> = line.across.1.iter().flat_map(spread).collect();
    let count = places.len();
    places.extend(separating(expr, line, samples));
    sort(&mut places, count);
    let turns = line.crossings(&expr.derivative(line.along), &places);
    let count = places.len();
    places.extend(turns);
    sort(&mut places, count);
    line.crossings(expr, &places)
}

/// Orders places, if there are more than the first `sorted`.
fn sort(places: &mut [Place], sorted: usize) {
    if places.len() > sorted {
        places.sort_by(|a, b| a[1].total_cmp(&b[1]).then(a[0].total_cmp(&b[0])));
    }
}

/// Places between zeros that samples could step over. Parts of the lines are halved, the widest first, until their
/// bounds show that they hold no zero, or only one.
fn separating(expr: &Expr, line: Line, samples: usize) -> Vec<Place> {
    let [value, slope] = [expr, &expr.derivative(line.along)].map(|expr| Program::new(from_ref(expr)));
    let whole = Interval::new(line.range[0], line.range[1]);
    let mut waiting: VecDeque<_> = line.across.1.iter().map(|&across| (whole, across)).collect();
    let mut region = vec![(line.along, whole), (line.across.0, whole)];
    region.extend(line.fixed.iter().map(|&(var, value)| (var, Interval::point(value))));
    let (mut found, least) = (Vec::new(), 1e-12 * whole.width() + 8.0 * f64::EPSILON * whole.size());
    for _ in 0..BOXES_PER_SAMPLE * samples {
        let Some((part, across)) = waiting.pop_front() else { break };
        (region[0].1, region[1].1) = (part, Interval::point(across));
        let values = value.bound(&region);
        let settled =
            !values.holds(0.0) || values.width() == 0.0 || !(values.breaks || slope.bound(&region).holds(0.0));
        if !settled && part.width() > least {
            found.extend((part.width() * samples as f64 <= 2.0 * whole.width()).then_some([part.middle(), across]));
            waiting.extend(part.halves().map(|half| (half, across)));
        }
    }
    found
}

/// The distinct expressions whose sign decides something in these formulas.
pub fn switches<'a>(formulas: impl IntoIterator<Item = &'a Formula>) -> Vec<Expr> {
    let mut distinct: Vec<Expr> = Vec::new();
    for switch in formulas.into_iter().flat_map(|formula| formula.expr.switches()) {
        if !distinct.contains(&switch) {
            distinct.push(switch);
        }
    }
    distinct
}

/// The first of the places at which a formula jumps, and does not merely bend.
pub fn jumps_across(formula: &Formula, line: Line, places: &[Place], epsilon: f64) -> Option<Place> {
    let program = Program::new(from_ref(&formula.expr));
    let [low, high, lower, higher] = [-1.0, 1.0, -1e3, 1e3]
        .map(|reach| line.evaluate(&program, places.iter().map(|&[at, across]| [at + reach * epsilon, across])));
    let jumps = |&i: &usize| (high[i] - low[i]).abs() > 0.5 * (higher[i] - lower[i]).abs() + 1e-9 * high[i].abs();
    (0..places.len()).find(jumps).map(|i| places[i])
}
