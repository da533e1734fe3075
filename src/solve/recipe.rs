//! The steps of a solve, in their order.

use super::functionals::Functionals;
use super::log::{Event, Log};
use super::plan::{self, Methods, Plan};
use super::report::Report;
use super::{adapt, checks, guess, run::Run, task::Task};
use crate::basis::Point;
use crate::error::{Result, WarningCode};
use crate::field::{Exact, Field};
use crate::method::Form;
use crate::problem::{Document, Files, Name, Problem};
use crate::survey::{RoughData, Sampler, Survey};

/// A solved problem.
#[non_exhaustive]
pub struct Solution {
    /// The numbers that describe it.
    pub report: Report,
    /// u, at the end time if there is one.
    pub field: Field,
    /// The unknowns of a system after the first.
    #[doc(hidden)]
    pub others: Vec<Field>,
    /// The end time, or 0 for a steady problem.
    pub time: f64,
    /// The quadrature or collocation points, on the reference cell.
    pub marks: Vec<Point>,
    /// The exact solution, if the problem has one.
    pub exact: Option<Exact>,
    /// The start of a march, and the end of each step, if all were taken on one mesh.
    pub(crate) times: Option<Vec<f64>>,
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
    solve_problem(&Problem::read(document, files)?, options)
}

pub fn solve_problem(problem: &Problem, options: Options) -> Result<Solution> {
    prepared(problem, options.observer, |task, plan, mut log| {
        let run = adapt::solve(task, plan, options.start.map(std::slice::from_ref), &mut log)?;
        reviewed(task, run, log)
    })
}

/// Surveys a problem and plans its solve, for `work` to carry out.
pub(super) fn prepared<'a, T>(
    problem: &Problem,
    observer: Option<&'a mut dyn FnMut(Event)>,
    work: impl FnOnce(&Task, Plan, Log<'a>) -> Result<T>,
) -> Result<T> {
    let (mut work, mut found) = (Some(work), None);
    // One copy of the preparation serves every kind of work, which keeps the wasm module small.
    let outcome = prepare(problem, observer, &mut |task, plan, log| {
        found = work.take().map(|work| work(task, plan, log)).transpose()?;
        Ok(())
    });
    outcome.map(|()| found.expect("the work has been done")).map_err(|mut error| {
        problem.blame(&mut error.field);
        error
    })
}

fn prepare<'a>(
    problem: &Problem,
    observer: Option<&'a mut dyn FnMut(Event)>,
    work: &mut dyn FnMut(&Task, Plan, Log<'a>) -> Result<()>,
) -> Result<()> {
    let mut log = Log::new(observer, problem.warnings.clone());
    let sampler = &Sampler::new(problem, &mut log.warnings)?;
    let survey = problem.as_scalar().map(|scalar| Survey::new(sampler, scalar)).transpose()?;
    let plan = Plan::choose(sampler, survey.as_ref(), &mut log)?;
    let mut form = Form::new(problem, plan.output, survey.as_ref().map_or(1.0, |survey| survey.orientation))?;
    if plan.name == Name::Fem {
        form.step_stored_quantities(plan.lumped);
    }
    if plan.name == Name::Fem && plan.goal.is_some() {
        form.integrate_between_jumps();
    }
    let (form, followed) = (&form, form.cut_source.map(|source| &source.field));
    log.warnings.retain(|it| it.code != WarningCode::Unresolved || followed.is_none() || it.field.as_ref() != followed);
    plan::warn_of_idle_iteration(form, &mut log);
    let (methods, exact) = (&Methods::new(form), problem.u().exact.as_ref().map(|exact| Exact::new(&exact.expr)));
    let rough = &RoughData::new(problem, sampler.space.mesh.bounds(), form.cut_source);
    let task = &Task { form, methods, sampler, survey: survey.as_ref(), rough, exact: exact.as_ref(), resumed: false };
    work(task, guess::first_mesh(task, plan), log)
}

/// Measures the last run, and looks it over.
pub(super) fn reviewed(task: &Task, mut run: Run, mut log: Log) -> Result<Solution> {
    let functionals = Functionals::of(task, &run.fields, run.time)?;
    if task.form.problem.time.is_none() {
        let least = run.degrees().min().unwrap_or(1);
        run.gap = task.rough.steady_gap(run.mesh(), least, run.estimate.unwrap_or(1.0).min(1e-3));
        // The solution's own estimate covers what the mesh sees and misjudges.
        run.estimate = run.estimate.map(|estimate| estimate.max(run.gap.hidden));
    }
    checks::review(task, &run, &functionals, &mut log)?;
    let report = Report::new(task.form.problem, &run, functionals, log);
    let (field, exact) = (run.fields.remove(0), task.exact.cloned());
    let times = (!run.remeshed).then_some(run.times);
    Ok(Solution { report, field, others: run.fields, time: run.time, marks: run.points, exact, times })
}
