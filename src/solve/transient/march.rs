//! The solution as far as it has come.

use crate::error::Result;
use crate::field::{Field, Sizes, Snapshot, Space, Span, node_count, ranges};
use crate::formula::Formula;
use crate::linalg::{axpy, max_norm};
use crate::problem::{Scheme, Time, Unknown};
use crate::solve::answers::Reading;
use crate::solve::explicit;
use crate::solve::functionals::{Functionals, Moment};
use crate::solve::newton::{Newton, Stop};
use crate::solve::stepper::{Before, Step, Taken, advance_after};
use crate::solve::task::{Task, drawn};
use crate::survey::{Balance, Coverage};
use std::sync::Arc;

/// The values are followed at no more than about this many times.
const MOST_SAMPLES: f64 = 200.0;
/// Long steps are filled in from the dense output, so that an observer gets about this many frames at least.
const LEAST_FRAMES: f64 = 50.0;

/// A solution, and the time that it is at.
#[derive(Clone)]
pub struct Reached {
    pub u: Vec<f64>,
    /// The derivative in time of the unknowns, if it is known and a value may need it.
    pub rate: Option<Vec<f64>>,
    pub time: f64,
}

/// What outlasts a change of mesh.
#[derive(Default)]
pub struct Progress {
    pub now: f64,
    pub steps: usize,
    /// The start, and the end of each step.
    pub times: Vec<f64>,
    /// The functionals at those of `output.times` that have been passed.
    pub moments: Vec<Option<(Moment, Option<Reading>)>>,
    /// The values through time, if someone is watching.
    pub series: Vec<(f64, Vec<f64>)>,
    /// The formula of the event after the last step, and whether the march has stopped at it.
    pub signal: f64,
    pub stopped: bool,
    /// The rate at the end of the last step.
    pub rate: Option<Vec<f64>>,
    /// The measures after the last step was taken again in two halves.
    pub finer: Option<Reading>,
    pub balance: Balance,
    /// The sum over the steps that were tried of the nodes that they had.
    pub work: f64,
    pub stability: Option<crate::solve::Stability>,
}

/// The march on one mesh.
pub struct March<'a, 'b, 'c> {
    pub task: &'a Task<'a>,
    pub time: &'a Time,
    pub newton: &'a mut Newton<'b, 'c>,
    pub coverage: Coverage<'a>,
    pub u: Vec<f64>,
    /// It is kept only for the schemes of two steps, and for the rate of Kutta's.
    pub before: Option<Before>,
    pub progress: &'a mut Progress,
}

/// The interpolant of a formula in each cell of a field by itself, which has no Gibbs oscillation at a jump between them.
fn cell_by_cell(formula: &Formula, field: &Field, time: f64) -> Option<Field> {
    let space = Arc::new(Space::broken(field.space.mesh.clone(), field.space.degree()));
    Some(Field { coefficients: space.interpolate(formula, time).ok()?, space, ..*field })
}

impl March<'_, '_, '_> {
    /// The range of each unknown at its nodes.
    pub fn spans(&self, u: &[f64]) -> Vec<Span> {
        let mut spans = Vec::new();
        for (range, row) in ranges(self.newton.spaces()).zip(&self.task.form.rows) {
            let Span { least, most } = Span::EMPTY.with(&u[range]);
            spans.push(Span::EMPTY.with(&[least, most].map(|w| row.output.apply(w))));
        }
        spans
    }

    /// The floors under Newton's test. A variable with an output map leaves 0 by updates that are tiny but growing, so
    /// it has none.
    pub fn floors(&self, sizes: Sizes) -> Sizes {
        if self.task.form.is_mapped() { Sizes::default() } else { sizes }
    }

    pub fn step(&mut self, step: Step) -> Result<Taken> {
        let mut sizes = Sizes::default();
        sizes
            .iter_mut()
            .zip(ranges(self.newton.spaces()))
            .for_each(|(size, own)| *size = 1e-3 * max_norm(&self.u[own]));
        let stop = Stop { floors: self.floors(sizes), ..self.newton.stop() };
        let mut taken = advance_after(self.newton, self.time.scheme, (self.before.as_ref(), &self.u), step, stop)?;
        let problem = self.task.form.problem;
        // An explicit step moves the values on the sides, and not their velocities.
        if self.time.scheme.steps_rates() && problem.has_inertia() && problem.has_driven_sides() {
            super::wave::resume(self.time, self.newton, &mut taken.end, step.to)?;
        }
        Ok(taken)
    }

    /// The sum of some iterates' outputs, each times a factor.
    fn rate(&self, terms: &[(f64, &[f64])]) -> Option<Vec<f64>> {
        (!self.task.form.problem.output.questions.is_empty()).then(|| {
            let (mut rate, outputs) =
                (self.newton.zeros(), |u: &[f64]| self.task.form.outputs(self.newton.spaces(), u.to_vec()));
            terms.iter().for_each(|&(factor, u)| axpy(&mut rate, factor, &outputs(u)));
            rate
        })
    }

    /// The rates that the iterate of a wave holds.
    pub(super) fn own_rates(&self, u: &[f64]) -> Option<Vec<f64>> {
        self.task.form.problem.has_inertia().then(|| u[u.len() / 3..].to_vec())
    }

    fn end_of(&self, step: Step, taken: &Taken) -> Result<Reached> {
        let mut u = taken.end.clone();
        let terms = || match &self.before {
            Some(before) => {
                let past = Before::past(Some(before), &self.u, step.size).into_iter().map(|it| (-it.0, it.1));
                past.clone().chain([(-past.map(|it| it.0).sum::<f64>(), &taken.end[..])]).collect()
            }
            None => taken.rate(self.time.scheme, &self.u, step.size),
        };
        let mut rate = self.own_rates(&u).or_else(|| self.rate(&terms()));
        match self.newton.method.as_explicit() {
            Some(method) if self.time.scheme != Scheme::Ssprk4 => explicit::limit(method, &mut u, step.to)?,
            Some(method) if rate.is_some() => rate = Some(explicit::rate(method, &u, step.to)?),
            _ => {}
        }
        Ok(Reached { u, rate, time: step.to })
    }

    /// Takes a step aside, which the march does not go on from.
    pub(super) fn step_to(&mut self, time: f64) -> Result<Reached> {
        let step = Step::between(self.progress.now, time);
        self.step(step).and_then(|taken| self.end_of(step, &taken))
    }

    fn remembered(time: &Time, u: &[f64], size: f64) -> Option<Before> {
        let is_needed = matches!(time.scheme, Scheme::Bdf2 | Scheme::Leapfrog | Scheme::Rk4) && time.step.is_some();
        is_needed.then(|| Before { u: u.to_vec(), size })
    }

    /// The same in two halves.
    fn two_steps_to(&mut self, time: f64) -> Result<Reached> {
        let (now, middle) = (self.progress.now, self.step_to(self.progress.now.midpoint(time))?);
        let u = std::mem::replace(&mut self.u, middle.u);
        let before = std::mem::replace(&mut self.before, Self::remembered(self.time, &u, middle.time - now));
        self.progress.now = middle.time;
        let reached = self.step_to(time);
        (self.u, self.before, self.progress.now) = (u, before, now);
        reached
    }

    /// The dense output a `fraction` of the way through a step, if the scheme has one.
    pub(super) fn within(&self, step: Step, taken: &Taken, fraction: f64) -> Result<Option<Reached>> {
        let dense = |fraction: f64| taken.within(self.time.scheme, &self.u, step.size, fraction);
        let Some(mut u) = dense(fraction) else { return Ok(None) };
        self.newton.method.impose(&mut u[..node_count(self.newton.spaces())], step.at(fraction))?;
        if let rate @ Some(_) = self.own_rates(&u) {
            return Ok(Some(Reached { u, rate, time: step.at(fraction) }));
        }
        let near = self.progress.rate.as_ref().and_then(|_| dense(fraction - 1e-3).zip(dense(fraction + 1e-3)));
        let rate =
            near.and_then(|(before, after)| self.rate(&[(-500.0 / step.size, &before), (500.0 / step.size, &after)]));
        Ok(Some(Reached { u, rate, time: step.at(fraction) }))
    }

    pub(super) fn snapshot(&self, Reached { u, rate, time }: &Reached) -> Snapshot {
        Snapshot::new(self.newton.fields(u.clone()), rate.clone(), *time)
    }

    fn show(&mut self, reached: &Reached) {
        let (form, spaces, span) = (self.task.form, self.newton.spaces(), self.time.end - self.time.start);
        let (time, problem) = (reached.time, form.problem);
        let shows_data = time == self.time.start
            && self.time.scheme.is_high()
            && self.time.step.is_none()
            && !self.time.lumped
            && problem.follows_initial_data()
            && problem.initial_deltas.is_empty();
        self.newton.log.frame(time, (time - self.time.start) / span, &|| {
            let shown = |(field, unknown): (Field, &Unknown)| {
                let is_given = shows_data && field.output.is_identity() && unknown.structure.stored;
                let initial = unknown.initial.as_ref().filter(|_| is_given);
                let field = initial.and_then(|initial| cell_by_cell(initial, &field, time)).unwrap_or(field);
                if problem.domain.inner.is_some() { drawn(problem, &field).into_owned() } else { field }
            };
            let named = &problem.unknowns[..problem.variables().unknowns.len()];
            form.fields(spaces, reached.u.clone()).into_iter().zip(named).map(shown).collect()
        });
        let is_due = self.progress.series.last().is_none_or(|last| time - last.0 >= span / MOST_SAMPLES);
        if is_due && self.newton.log.shows_frames() && !problem.output.questions.values.is_empty() {
            let values = Reading::new(self.task, self.snapshot(reached)).map(|reading| reading.values(problem));
            self.progress.series.extend(values.map(|values| (time, values.iter().map(|it| *it.1).collect())));
        }
    }

    /// Moves on by a step that has been taken, or as far as the event if that comes first.
    pub fn accept(&mut self, step: Step, taken: &Taken) -> Result<()> {
        let end = self.end_of(step, taken)?;
        self.progress.rate.clone_from(&end.rate);
        let event = self.find_event(step, taken, &end)?;
        self.progress.stopped = event.is_some();
        let end = event.unwrap_or(end);
        // Long steps are filled in for an observer.
        let shown = self.newton.log.shows_frames() && self.time.step.is_none();
        let parts =
            if shown { (LEAST_FRAMES * step.size / (self.time.end - self.time.start) - 0.01).ceil() } else { 0.0 };
        for fraction in (1..parts as usize).map(|part| part as f64 / parts).filter(|&it| step.at(it) < end.time) {
            self.within(step, taken, fraction)?.iter().for_each(|within| self.show(within));
        }
        // The march that this one is compared with may end with as long a step, and a flux feels the last step most.
        let is_last = self.progress.stopped || end.time >= self.time.end;
        if is_last && self.time.step.is_none() && !self.task.form.problem.output.questions.values.is_empty() {
            let finer = self.two_steps_to(end.time).ok();
            self.progress.finer = finer.map(|finer| Reading::new(self.task, self.snapshot(&finer))).transpose()?;
        }
        self.progress.steps += 1;
        let before = Self::remembered(self.time, &self.u, step.size);
        self.move_to(end).map(|()| self.before = before)
    }

    /// Takes up the initial data.
    pub fn begin(&mut self) -> Result<()> {
        let start = Reached { u: self.u.clone(), rate: self.own_rates(&self.u), time: self.time.start };
        self.watch(&start)?;
        self.move_to(start)
    }

    /// Moves on to a new solution. Times to report that lie before it get a step of their own, so that asking for
    /// them does not change the steps.
    pub fn move_to(&mut self, reached: Reached) -> Result<()> {
        let (span, problem, to) = (self.time.end - self.time.start, self.task.form.problem, reached.time);
        for (index, &time) in problem.output.times.iter().enumerate() {
            if self.progress.moments[index].is_none() && time <= to + 1e-11 * span {
                let is_aside = time < to - 1e-11 * span;
                let then = if is_aside { self.step_to(time)? } else { Reached { time, ..reached.clone() } };
                let asked = !problem.output.questions.is_empty();
                let mut reading = asked.then(|| Reading::new(self.task, self.snapshot(&then))).transpose()?;
                // The march that this one is compared with may take the same step aside.
                if let Some(reading) = reading.as_mut().filter(|_| is_aside) {
                    let finer = self.two_steps_to(time)?;
                    reading.allow_for(&Reading::new(self.task, self.snapshot(&finer))?);
                }
                let figures = Functionals::of(self.task, &self.newton.fields(then.u), time)?;
                self.progress.moments[index] = Some((Moment { time, figures }, reading));
            }
        }
        self.show(&reached);
        if self.progress.times.last().is_none_or(|&last| last < to) {
            self.progress.times.push(to);
        }
        (self.u, self.progress.rate, self.progress.now) = (reached.u, reached.rate, to);
        Ok(())
    }
}
