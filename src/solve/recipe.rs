//! The steps of a solve, in their order.

use super::answers::{self, ByName};
use super::eigen::Spectrum;
use super::functionals::{self, Functionals};
use super::log::{Event, Log};
use super::plan::{self, Methods, Plan};
use super::report::Report;
use super::task::{Task, drawn};
use super::{adapt, checks, extremes, guess, modes, oblique, run::Run};
use crate::basis::Point;
use crate::error::{Result, Warning, WarningCode};
use crate::field::{Exact, Field, Snapshot};
use crate::formula::Variables;
use crate::method::{Form, Gauge};
use crate::problem::{Name, Problem};
use crate::survey::{RoughData, Sampler, Survey};
use std::rc::Rc;

/// A solved problem.
#[non_exhaustive]
pub struct Solution {
    /// The numbers that describe it.
    pub report: Report,
    /// u, at the end time if there is one.
    pub field: Field,
    /// The other unknowns of a system, in the order of `variables`.
    pub others: Vec<Field>,
    /// The unknowns that were added to lower the order of its equations.
    pub(crate) auxiliaries: Vec<Field>,
    /// The exact solution of each of the other unknowns, if it has one.
    #[doc(hidden)]
    pub exact_others: Vec<Option<Exact>>,
    /// Each of `output.fields`. The components of a vector q are q_1 and q_2.
    pub derived: ByName<Field>,
    /// For each eigenvalue, its mode: the field of each unknown, in the order of `variables`.
    pub modes: Vec<Vec<Field>>,
    pub(crate) spectrum: Option<Spectrum>,
    /// The names of the coordinates and of the unknown.
    pub variables: Variables,
    /// Times through a march, each with the values then. They are taken only for an observer.
    pub series: Vec<(f64, Vec<f64>)>,
    /// The end time, or 0 for a steady problem.
    pub time: f64,
    /// The quadrature or collocation points, on the reference cell.
    pub marks: Vec<Point>,
    /// The exact solution, if the problem has one.
    pub exact: Option<Exact>,
    /// The start of a march, and the end of each step, if all were taken on one mesh.
    pub(crate) times: Option<Vec<f64>>,
    /// Whether it has ended at its event.
    pub(crate) stopped: bool,
    /// What flows in through each side at the end. It is taken only for an observer, and where that costs little.
    #[doc(hidden)]
    pub inflows: Vec<f64>,
    /// Theta, on a polar domain.
    pub(crate) angle: Option<Exact>,
}

impl Solution {
    /// An unknown, or a component of one or of a derived field.
    pub fn named(&self, name: &str) -> Option<&Field> {
        let place = self.variables.unknowns.iter().position(|unknown| *unknown == crate::formula::plain_name(name));
        place.and_then(|place| self.unknowns().nth(place)).or_else(|| self.derived.get(name))
    }

    /// Each unknown, in the order of `variables`.
    pub fn unknowns(&self) -> impl Iterator<Item = &Field> {
        [&self.field].into_iter().chain(&self.others)
    }

    /// The same with the auxiliary unknowns, as a start for another solve.
    pub(crate) fn fields(&self) -> Vec<Field> {
        self.unknowns().chain(&self.auxiliaries).cloned().collect()
    }
}

/// What a caller may add to a solve.
#[derive(Default)]
pub struct Options<'a> {
    /// The solution of a similar problem, from which Newton's method starts unless the problem has a guess.
    pub start: Option<&'a Field>,
    /// Is told of each time step and each iteration as it is made.
    pub observer: Option<&'a mut dyn FnMut(Event)>,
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
    oblique::check(sampler)?;
    let survey = problem.as_scalar().map(|scalar| Survey::new(sampler, scalar)).transpose()?;
    let modes = modes::find(sampler);
    let plan = Plan::choose(sampler, survey.as_ref(), !modes.is_empty(), &mut log)?;
    if plan.name != Name::Dg {
        crate::survey::inflow::check(sampler, &mut log.warnings)?;
    }
    let mut form = Form::new(problem, plan.output, survey.as_ref().map_or(1.0, |survey| survey.orientation))?;
    if problem.system.is_some() {
        (form.modes, form.gauge) = (modes, Rc::new(Gauge::new(problem, extremes::corners(problem, &sampler.space))));
    }
    form.is_nodal = plan.name == Name::Differences;
    if plan.name == Name::Fem && !problem.time.is_some_and(|time| time.scheme.steps_rates()) {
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
    let (problem, mut functionals) = (task.form.problem, Functionals::of(task, &run.fields, run.time)?);
    if problem.time.is_none() {
        let least = run.degrees().min().unwrap_or(1);
        run.gap = task.rough.steady_gap(run.mesh(), least, run.estimate.unwrap_or(1.0).min(1e-3));
        // The solution's own estimate covers what the mesh sees and misjudges.
        run.estimate = run.estimate.map(|estimate| estimate.max(run.gap.hidden));
    }
    checks::review(task, &run, &functionals, &mut log)?;
    log.warnings.extend(modes::review(problem, &run.imbalances, run.estimate)?);
    answer(task, &mut run, &mut functionals, &mut log)?;
    let inflows = if log.shows_frames() && run.fields.len() == 1 { answers::inflows(task, &run) } else { Vec::new() };
    let mut report = Report::new(problem, &run, functionals, log);
    let part = |field: Field| if problem.domain.inner.is_some() { drawn(problem, &field).into_owned() } else { field };
    let eigenvalue = run.eigenvalue();
    let spaces: Vec<_> = run.fields.iter().map(|field| field.space.clone()).collect();
    let rates = run.rate.filter(|_| problem.has_inertia()).map(|all| {
        let fields = all.chunks(all.len() / 2).flat_map(|values| task.form.fields(&spaces, values.to_vec()));
        fields.flat_map(|field| part(field).coefficients).collect()
    });
    let snapshot =
        Snapshot { eigenvalue, ..Snapshot::new(run.fields.into_iter().map(part).collect(), rates, run.time) };
    let (mut derived, named) = (ByName::default(), problem.variables().unknowns.len());
    let mut exacts = functionals::exact_solutions(task, &snapshot);
    report.fields.0.extend(functionals::others(problem, &snapshot, &exacts)?);
    for (name, (field, summary)) in functionals::derived(problem, &snapshot) {
        report.fields.0.push((name.clone(), summary));
        derived.0.push((name, field));
    }
    let (field, exact, variables) = (snapshot.field, exacts.remove(0), problem.variables().clone());
    let (times, series) = ((!run.remeshed).then_some(run.times), run.series);
    let modes = run.spectrum.iter_mut().flat_map(|it| std::mem::take(&mut it.modes));
    Ok(Solution {
        modes: modes.map(|mode| mode.into_iter().take(named).map(part).collect()).collect(),
        spectrum: run.spectrum,
        report,
        field,
        auxiliaries: snapshot.others[named - 1..].to_vec(),
        others: snapshot.others.into_iter().take(named - 1).collect(),
        exact_others: exacts,
        derived,
        variables,
        series,
        time: run.time,
        marks: run.points,
        exact,
        times,
        stopped: run.stopped,
        inflows,
        angle: answers::angle_of(problem),
    })
}

/// Puts the values and their estimates beside the other functionals, at each moment and at the end.
fn answer(task: &Task, run: &mut Run, last: &mut Functionals, log: &mut Log) -> Result<()> {
    let problem = task.form.problem;
    run.read(task)?;
    let unseen = if problem.time.is_some() { run.gap.share } else { run.gap.hidden };
    // Two adaptive marches may begin with the same steps, whose errors their difference does not show.
    let early = problem.time.zip(run.estimate).map_or(0.0, |(time, it)| answers::SHARED * it.min(time.tolerance));
    let is_unstable = run.is_unstable();
    let mut singular = answers::singular::points(task, run.time);
    let all = run.moments.iter_mut().map(|moment| &mut moment.figures).chain([&mut *last]);
    for (place, (figures, reading)) in all.zip(&run.readings).enumerate() {
        figures.values = reading.values(problem);
        if let Some(doubts) = run.doubts.get_mut(place).filter(|_| run.estimate.is_some()) {
            doubts.raise(reading, if place + 1 < run.readings.len() { unseen.max(early) } else { unseen });
            figures.estimates = doubts.of_values(problem, reading);
        }
        if is_unstable {
            let sizes = figures.values.0.iter().map(|(name, value)| (name.clone(), value.abs()));
            figures.estimates.0 = sizes.collect();
        }
        for (index, warning) in answers::singular::values(task, reading) {
            // No digit of it can be trusted.
            let size = figures.values.0[index].1.abs();
            figures.estimates.0.iter_mut().skip(index).take(1).for_each(|(_, estimate)| *estimate = estimate.max(size));
            warning.add_to(&mut singular);
        }
    }
    let (doubts, allowed) =
        (run.doubts.last().filter(|_| run.estimate.is_some()), problem.method.tolerance.unwrap_or(adapt::POOR));
    let mut shortfalls =
        run.readings.last().map(|it| answers::shortfalls(problem, it, doubts, allowed)).unwrap_or_default();
    shortfalls.retain(|it| !is_unstable && singular.iter().all(|other| other.field != it.field));
    log.warnings.extend(singular.into_iter().chain(shortfalls));
    if run.series.last().is_some_and(|latest| latest.0 < run.time) {
        run.series.push((run.time, last.values.iter().map(|entry| *entry.1).collect()));
    }
    if problem.output.questions.until.is_some() && !run.stopped {
        let message =
            text!("This has not come to hold by the end. Raise time.end, or remove it to go on until this holds.");
        log.warn(Warning::new(WarningCode::Ignored, message).at("time.until"));
    }
    Ok(())
}
