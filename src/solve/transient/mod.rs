//! Time-dependent problems: the march from the initial data to the end, by fixed or adaptive steps, on one mesh or on
//! meshes that adapt as it goes.

mod amounts;
mod centroids;
mod control;
mod error_scale;
mod event;
mod fixed;
mod indicators;
mod initial;
mod march;
mod marking;
mod release;
mod remesh;
mod step_size;
mod transfer;
mod watch;
mod wave;

use super::{newton::Newton, plan::Plan, run::Run, task::Task};
use crate::error::{Error, Result, Warning};
use crate::field::{Field, node_count};
use crate::mesh::{Forest, Mesh};
use crate::problem::Time;
use crate::survey::Events;
use control::Control;
use march::{March, Progress};
use remesh::Remesher;
use std::sync::Arc;

/// How the march on one mesh ends.
pub enum Ending {
    /// With the solution at the last time.
    Solved(Vec<f64>),
    /// With the mesh on which it is to go on.
    Remeshed(Arc<Mesh>),
}

/// A march through all of its meshes.
pub struct Transient<'a> {
    task: &'a Task<'a>,
    plan: &'a Plan,
    time: Time,
    events: Events,
    progress: Progress,
    control: Control<'a>,
    /// The solution on the last mesh, once a step has been taken.
    carried: Option<(Vec<Field>, Forest)>,
    remeshed: bool,
    /// Whether the mesh has yet to be graded towards the deltas of the initial data.
    ungraded: bool,
}

/// The iterate at the start, which for a wave has its rates too.
pub fn start(task: &Task, plan: &Plan, time: &Time, newton: &mut Newton) -> Result<Vec<f64>> {
    if task.form.problem.has_inertia() {
        return wave::start(plan, time, newton);
    }
    let regular = initial::values(task, plan, time, newton)?;
    release::add(plan, newton, regular, time.start)
}

impl<'a> Transient<'a> {
    pub fn new(task: &'a Task<'a>, plan: &'a Plan, time: &Time) -> Self {
        let (time, moments) =
            (time.with_step_factor(plan.step_factor), vec![None; task.form.problem.output.times.len()]);
        let events = Events::new(task.sampler, &time);
        let remesher = plan.remeshing.as_ref().map(|remeshing| Remesher::new(task.rough, remeshing, plan.degree));
        let control = Control::new(task, &time, plan.step_factor, &events, remesher);
        let progress = Progress { now: time.start, moments, ..Progress::default() };
        Self {
            task,
            plan,
            time,
            events,
            progress,
            control,
            carried: None,
            remeshed: false,
            ungraded: !task.form.problem.initial_deltas.is_empty(),
        }
    }

    /// Goes on as far as the mesh of `newton` serves.
    pub fn advance(&mut self, newton: &mut Newton, warnings: &mut Vec<Warning>) -> Result<Ending> {
        let Self { task, plan, time, events, progress, control, carried, remeshed, ungraded } = self;
        if let Some(remeshing) = plan.remeshing.as_ref().filter(|_| std::mem::take(ungraded)) {
            let (forest, mesh) = release::graded(task, plan, remeshing, time)?;
            control.move_to(forest);
            *remeshed = true;
            return Ok(Ending::Remeshed(Arc::new(mesh)));
        }
        let coverage = task.rough.on(&newton.method.space().mesh, plan.degree);
        let u = match (carried.take(), control.forest()) {
            (Some((fields, before)), Some(forest)) => {
                let mut u = transfer::conserving(newton, &fields, [&before, forest], progress.now);
                newton.method.impose(&mut u, progress.now).map(|()| u)?
            }
            _ => {
                progress.balance = coverage.opening_balance(Some(time));
                start(task, plan, time, newton)?
            }
        };
        let mut march = March { task, time, newton, coverage, u, before: None, progress };
        let outcome = match time.step {
            Some(size) => {
                let share = (time.is_chosen || plan.keeps_stable).then_some(plan.step_factor);
                fixed::run(&mut march, size, share, events, warnings).map(|()| None)
            }
            None => control.run(&mut march, events),
        };
        let now = march.progress.now;
        let Some(next) = outcome.map_err(|error| Error { time: Some(now), ..error })? else {
            march.u.truncate(node_count(march.newton.spaces()));
            return Ok(Ending::Solved(march.u));
        };
        *remeshed = true;
        let before = control.move_to(next.forest);
        *carried = before.filter(|_| march.progress.steps > 0).map(|before| (march.newton.fields(march.u), before));
        Ok(Ending::Remeshed(next.mesh))
    }

    /// Adds what the march has found to the run that it ended in.
    pub fn finish(self, run: Run) -> Run {
        let Progress { now, steps, times, moments, series, stopped, rate, finer, balance, work, stability, .. } =
            self.progress;
        let ((moments, readings), gap): ((_, Vec<_>), _) =
            (moments.into_iter().flatten().unzip(), self.task.rough.gap(&balance));
        let (readings, time) = (
            readings.into_iter().flatten().collect(),
            if stopped || stability.is_some_and(|it| it.unstable) { now } else { self.time.end },
        );
        let estimate = Some(self.control.unresolved().min(1.0)).filter(|&error| error > 0.0);
        let (remeshed, remnant) = (self.remeshed, self.control.remnant(self.task.form.gauge.named));
        Run {
            time,
            rate,
            finer,
            estimate,
            steps,
            times,
            moments,
            readings,
            series,
            stability,
            stopped,
            gap,
            work,
            remeshed,
            remnant,
            ..run
        }
    }
}
