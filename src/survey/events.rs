//! The moments at which the data do something that a step could pass over.

use super::Sampler;
use super::zeros::{Line, switches, zeros};
use crate::field::Span;
use crate::formula::{Program, Var};
use crate::problem::{Problem, Time};
use std::slice::from_ref;

/// Data that change with time are looked at in at least this many steps.
pub const LEAST_STEPS: f64 = 50.0;

/// Each list ascends.
pub struct Events {
    /// Where an `if` on time changes its branch.
    pub breaks: Vec<f64>,
    /// Where a smooth pulse peaks that is narrow enough to hide between steps.
    pub peaks: Vec<f64>,
    /// Times closer than this count as one.
    pub epsilon: f64,
}

fn ascending(times: impl Iterator<Item = f64>, epsilon: f64) -> Vec<f64> {
    let mut times: Vec<f64> = times.collect();
    times.sort_by(f64::total_cmp);
    times.dedup_by(|next, kept| *next - *kept <= epsilon);
    times
}

impl Events {
    pub fn new(sampler: &Sampler, time: &Time) -> Self {
        let span = time.end - time.start;
        let epsilon = 1e-13 * span + 8.0 * f64::EPSILON * time.start.abs().max(time.end.abs());
        let breaks = ascending(breaks(sampler.problem, [time.start - epsilon, time.end + epsilon]), epsilon);
        Self { breaks, peaks: ascending(peaks(sampler, time).into_iter(), 1e-7 * span), epsilon }
    }

    /// Times at which every state of the data shows: the peaks, and one in each stretch between breaks.
    pub fn telling_times(&self) -> impl Iterator<Item = f64> {
        self.breaks.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0).chain(self.peaks.iter().copied())
    }
}

fn breaks(problem: &Problem, range: [f64; 2]) -> impl Iterator<Item = f64> {
    let line = Line { along: Var::T, range, across: (Var::X, &[0.0]), fixed: &[] };
    let of_time = switches(problem.data())
        .into_iter()
        .filter(|it| !it.depends_on_unknowns() && !it.depends_on(&[Var::X, Var::Y]));
    of_time.flat_map(move |switch| zeros(&switch, line, 8192)).map(|place| place[0])
}

/// The data are watched at a few places along a diagonal of the domain.
fn peaks(sampler: &Sampler, time: &Time) -> Vec<f64> {
    let ([low, high], graph) = (sampler.space.mesh.bounds(), &sampler.problem.graph);
    let diagonal = [0, 1].map(|axis| low[axis] + (high[axis] - low[axis]) * graph.var(Var::S));
    let diagonal = [(Var::X, diagonal[0].clone()), (Var::Y, diagonal[1].clone())];
    let (span, mut found) = (time.end - time.start, Vec::new());
    // A fixed step is the user's choice, so only a pulse that it would plainly miss counts.
    let (reach, prominence) = time.step.map_or((span / LEAST_STEPS / 2.0, 0.01), |step| (step, 0.5));
    for formula in sampler.problem.data().filter(|formula| formula.expr.depends_on(&[Var::T])) {
        let data = formula.expr.substitute(&diagonal);
        let places: &[f64] = if data.depends_on(&[Var::S]) { &[0.0, 0.31, 0.53, 0.77, 1.0] } else { &[0.0] };
        let range = [time.start, time.end];
        let line = Line { along: Var::T, range, across: (Var::S, places), fixed: &[(Var::U, 0.618)] };
        let (turns, program) = (zeros(&data.derivative(Var::T), line, 1024), Program::new(from_ref(&data)));
        let [before, at, after] =
            [-reach, 0.0, reach].map(|shift| line.evaluate(&program, turns.iter().map(|&[t, s]| [t + shift, s])));
        let usual = line.evaluate(&program, (0..16).map(|i| [time.start + span * f64::from(i) / 15.0, places[0]]));
        let size = [&usual, &before, &at, &after].iter().fold(Span::EMPTY, |all, values| all.with(values)).size();
        let stands_out = |&i: &usize| {
            let [rise, fall] = [at[i] - before[i], at[i] - after[i]];
            rise.signum() == fall.signum() && rise.abs().min(fall.abs()) > prominence * size
        };
        found.extend((0..turns.len()).filter(stands_out).map(|i| turns[i][0]));
    }
    found
}
