//! Where the initial data do not meet the conditions, the first steps leave fluxes and derivatives that are all error. An
//! event on one of those may then come at once, and is looked for again after those steps.

use super::horizon::first_span;
use crate::error::{ErrorCode, Result};
use crate::formula::{Measured, Var};
use crate::problem::Problem;
use crate::solve::recipe::Solution;

/// What is passed over: so many fixed steps, and this share of the span.
const UNWATCHED: (f64, f64) = (3.5, 1e-4);
/// An event before this share of that time is suspect, even with no estimate.
const INSTANT: f64 = 1e-5;
/// So is one whose time is in doubt by this share of itself.
const DOUBT: f64 = 0.1;

/// The time from which the event could be looked for, if it is of this kind.
pub fn later_start(problem: &Problem) -> Option<f64> {
    let (questions, time) = (&problem.output.questions, problem.time?);
    let mut measures = questions.measures_of(&questions.until.as_ref()?.expr);
    let is_derivative = |var: &Var| var.counts() != [0; 3] && !problem.variables().are_ordinary();
    measures.any(|it| it.kind == Measured::Flux || it.formula.jets().iter().any(is_derivative)).then(|| {
        let span = if time.is_open { first_span(problem) } else { first_span(problem).min(time.end - time.start) };
        time.start + (UNWATCHED.1 * span).max(UNWATCHED.0 * time.step.unwrap_or(0.0))
    })
}

/// Whether an outcome may be such an event. `later` is from [`later_start`].
pub fn is_suspect(problem: &Problem, outcome: &Result<Solution>, later: f64) -> bool {
    match outcome {
        Err(error) => error.code == ErrorCode::Input && error.field.as_deref() == Some("time.until"),
        Ok(solution) => {
            let (elapsed, figures) = (solution.time - problem.start(), &solution.report.figures);
            let share = if problem.time.is_some_and(|time| time.step.is_some()) { 1.0 } else { INSTANT };
            let doubt = figures.estimates.get("time").filter(|_| figures.values.get("time").is_none());
            solution.stopped && (elapsed < share * (later - problem.start()) || doubt > Some(&(DOUBT * elapsed)))
        }
    }
}
