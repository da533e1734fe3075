//! From a document to its solution: choose a method, run it, refine if that was left open, and check the answer.

mod adapt;
mod checks;
mod clock;
pub mod inside;
mod log;
mod newton;
mod plan;
mod report;
mod run;
mod steady;
mod transient;
pub(crate) mod trial;

pub use log::{Event, Iteration, Series};
pub(crate) use plan::Plan;
pub use plan::Used;
pub use report::{Functionals, Moment, Report};
pub(crate) use steady::branch;

use crate::basis::Point;
use crate::error::Result;
use crate::field::{Exact, Field};
use crate::method::Form;
use crate::problem::{Document, Files, Problem};
use log::Log;
use plan::Survey;
use run::{Run, Task};

/// A solved problem.
#[non_exhaustive]
pub struct Solution {
    /// The numbers that describe it.
    pub report: Report,
    /// u, at the end time if there is one.
    pub field: Field,
    /// The end time, or 0 for a steady problem.
    pub time: f64,
    /// The points of the reference cell at which the method looked at the equation.
    pub marks: Vec<Point>,
    /// The exact solution, if the problem has one.
    pub exact: Option<Exact>,
}

/// What a caller may add to a solve.
#[derive(Default)]
pub struct Options<'a> {
    /// The solution of a similar problem, from which Newton's method starts unless the problem has a guess.
    pub start: Option<&'a Field>,
    /// Is told of each time step and each iteration as it is made.
    pub observer: Option<&'a mut dyn FnMut(Event)>,
}

/// Solves a problem. `files` holds those that it names and does not carry.
///
/// ```
/// let text = "
///     domain.x = [0, 1]
///     equation.f = 2
///     boundary.all.value = 0
///     output.points = [[0.5]]
/// ";
/// let solution = malla::solve(&malla::Document::parse(text)?, &malla::Files::new())?;
/// assert!((solution.report.figures.points[0] - 0.25).abs() < 1e-12);
/// # Ok::<(), malla::Error>(())
/// ```
pub fn solve(document: &Document, files: &Files) -> Result<Solution> {
    solve_with(document, files, Options::default())
}

/// Solves a problem, with a start or an observer.
pub fn solve_with(document: &Document, files: &Files, options: Options) -> Result<Solution> {
    prepared(&Problem::read(document, files)?, options.observer, |task, plan, mut log| {
        let run = adapt::solve(task, plan, options.start, &mut log)?;
        reviewed(task, run, log)
    })
}

/// Surveys a problem and plans its solve, for `work` to carry out.
fn prepared<'a, T>(
    problem: &Problem,
    observer: Option<&'a mut dyn FnMut(Event)>,
    work: impl FnOnce(&Task, Plan, Log<'a>) -> Result<T>,
) -> Result<T> {
    let mut outcome = prepare(problem, observer, work);
    outcome.as_mut().err().into_iter().for_each(|error| problem.equation.blame(&mut error.field));
    outcome
}

fn prepare<'a, T>(
    problem: &Problem,
    observer: Option<&'a mut dyn FnMut(Event)>,
    work: impl FnOnce(&Task, Plan, Log<'a>) -> Result<T>,
) -> Result<T> {
    let mut log = Log::new(observer, problem.warnings.clone());
    let survey = Survey::new(problem, &mut log)?;
    let plan = Plan::choose(problem, &survey, &mut log)?;
    let form = Form::new(problem, plan.kirchhoff, survey.orientation)?;
    plan::warn_of_idle_iteration(&form, &mut log);
    let exact = problem.equation.exact.as_ref().map(|exact| Exact::new(&exact.expr));
    work(&Task { form: &form, survey: &survey, exact: exact.as_ref(), resumed: false }, plan, log)
}

/// Measures the last run, and looks it over.
fn reviewed(task: &Task, run: Run, mut log: Log) -> Result<Solution> {
    let figures = Functionals::of(task, &run.field, run.time)?;
    checks::review(task, &run, &figures, &mut log)?;
    let report = Report::new(task.form.problem, &run, figures, log);
    Ok(Solution { report, field: run.field, time: run.time, marks: run.marks, exact: task.exact.cloned() })
}
