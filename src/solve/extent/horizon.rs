//! Finds a span of time that an event nearly fills, by rough marches. The steps and the meshes of a march are sized by
//! its span, so one that is far too long would cost accuracy.

use super::{cuts, scales};
use crate::error::{Error, ErrorCode, Result};
use crate::problem::{MOST_STEPS, Problem, Time};
use crate::solve::recipe::{Options, Solution, solve_problem};
use crate::text::rounded;

/// The span is the time of the event times this.
const MARGIN: f64 = 1.25;
/// A rough march is trusted if the event comes after this share of its span.
const FILLED: f64 = 0.05;
/// The factor by which a span that is too short grows, and the most marches.
const GROWTH: f64 = 10.0;
const MOST_MARCHES: usize = 12;
/// An event that comes early in so many ever shorter spans is that of an error, which is there from the start.
const MOST_SHORTENINGS: usize = 4;
/// A march that took more steps than this is not repeated over a longer span.
const LONG_MARCH: usize = 2000;
/// A solution that changes by less than this over a far longer span is steady.
const STEADY: f64 = 1e-7;

/// The time that the equation takes to act across the domain, or to reach the points that are asked for.
pub fn first_span(problem: &Problem) -> f64 {
    let of_axis = |axis: usize| {
        let [from, to] = problem.domain.ranges[axis];
        let ends = (0..2).filter(|&end| problem.domain.cut[axis][end]);
        let length = ends.map(|end| scales::reach(problem, axis, end).distance).reduce(f64::max).unwrap_or(to - from);
        let [a, b, c, d] = scales::coefficients(problem, axis, length / 2.0);
        [d * length * length / a, d * length / b, d / c, length / scales::wave_speed(problem, axis)]
    };
    (0..problem.dimension()).flat_map(of_axis).filter(|span| span.is_normal()).reduce(f64::min).unwrap_or(1.0)
}

fn never(time: f64) -> Error {
    let message = text!(
        "This has not come to hold by t = {time}, and the solution shows no sign of reaching it. Check the level, or set \
         time.end to see how far it gets.",
        time = rounded(time, 3)
    );
    Error::new(ErrorCode::NoSolution, message).at("time.until")
}

fn at_once() -> Error {
    let message = text!(
        "This holds at the start already, or so nearly that the error of the solution decides it. Move its level away \
         from the initial value."
    );
    Error::input("time.until", message)
}

/// Sets the end of a problem with an event. Returns the latest that it may be.
pub fn find(problem: &mut Problem) -> Result<f64> {
    let Some(own) = problem.time.filter(|time| time.has_event) else { return Ok(0.0) };
    let longest = if own.is_open { f64::INFINITY } else { own.end - own.start };
    let (automatic, estimate) = (problem.method.automatic(), std::mem::take(&mut problem.output.estimate));
    let named = std::mem::replace(&mut problem.method, automatic);
    let (values, times) =
        (std::mem::take(&mut problem.output.questions.values), std::mem::take(&mut problem.output.times));
    problem.method.tolerance = None;
    let (mut span, mut last) = (if own.is_open { first_span(problem) } else { longest }, None::<Solution>);
    let first = own.start + span;
    let (is_driven, mut shortenings) = (problem.is_driven(), 0);
    for number in 1..=MOST_MARCHES {
        problem.time = Some(own.rough(own.start + span));
        if problem.domain.is_infinite() {
            cuts::place(problem, 1.0, false);
        }
        let solution = solve_problem(problem, Options::default())?;
        let reached = solution.time - own.start;
        if solution.stopped {
            let is_trusted = reached > FILLED * span;
            span = (MARGIN * reached).max(1e-9 * own.start.abs()).min(longest);
            if is_trusted {
                break;
            }
            shortenings += 1;
            if shortenings > MOST_SHORTENINGS {
                return Err(at_once());
            }
            continue;
        }
        // Data that change with time may yet wake a solution that has settled.
        let change = last.filter(|_| !is_driven).and_then(|last| cuts::distance(&last, &solution));
        if span == longest {
            break;
        } else if number == MOST_MARCHES || solution.report.steps > LONG_MARCH || change.is_some_and(|it| it < STEADY) {
            return Err(if shortenings > 0 && solution.time < first { at_once() } else { never(solution.time) });
        }
        (span, last) = ((GROWTH * span).min(longest), Some(solution));
    }
    (problem.method, problem.output.estimate) = (named, estimate);
    (problem.output.questions.values, problem.output.times) = (values, times);
    let time = Time { end: if span == longest { own.end } else { own.start + span }, ..own };
    if time.step.is_some_and(|step| time.count(step) > MOST_STEPS as f64) {
        let message =
            text!("This would take more than 1,000,000 steps. Use a larger step, or remove it to let it adapt.");
        return Err(Error::limit("time.step", message));
    }
    problem.time = Some(time);
    Ok(if own.is_open { own.start + GROWTH * span } else { own.end })
}

/// Doubles the span if a solve has not reached its event, unless that has come to its `limit`.
pub fn extend(problem: &mut Problem, solution: &Solution, limit: f64) -> bool {
    let short = problem.time.as_mut().filter(|time| time.has_event && time.end < limit && !solution.stopped);
    short.map(|time| time.end = (2.0 * time.end - time.start).min(limit)).is_some()
}
