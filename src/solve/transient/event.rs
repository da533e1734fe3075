//! Finds the time within a step at which `time.until` first holds.

use super::march::{March, Reached};
use crate::error::{Error, Result};
use crate::formula::{Formula, Measured};
use crate::solve::answers::Reading;
use crate::solve::stepper::{Step, Taken};

/// A step may pass a level and come back, so its dense output is looked at too.
const LOOKS: [f64; 3] = [0.25, 0.5, 0.75];
/// The time is found to this fraction of the time since the start.
const TOLERANCE: f64 = 1e-10;
/// Enough for bisection, to which the search falls back at a jump.
const MOST_ITERATIONS: usize = 50;

fn holds_already(event: &Formula) -> Error {
    Error::input(&event.field, text!("This holds at the start already. Turn the comparison round, or move its level."))
}

impl March<'_, '_, '_> {
    fn event(&self) -> Option<&Formula> {
        self.task.form.problem.output.questions.until.as_ref()
    }

    /// The event's formula in a solution. It is not a number while a rate that it needs is unknown.
    fn signal(&self, event: &Formula, reached: &Reached) -> Result<f64> {
        let questions = &self.task.form.problem.output.questions;
        let wanted = questions.needed_for([&event.expr].into_iter());
        let mut measures = questions.measures.iter().zip(&wanted).filter(|it| *it.1).map(|it| &it.0.measure);
        if reached.rate.is_none()
            && measures.any(|it| it.kind == Measured::Flux || it.formula.jets().iter().any(|var| var.counts()[2] > 0))
        {
            return Ok(f64::NAN);
        }
        Ok(Reading::partly(self.task, self.snapshot(reached), &wanted)?.number(self.task.form.problem, &event.expr))
    }

    /// Notes on which side of the event the initial data lie.
    pub(super) fn watch(&mut self, start: &Reached) -> Result<()> {
        let Some(event) = self.event() else { return Ok(()) };
        let signal = self.signal(event, start)?;
        if signal > 0.0 && !event.is_equality() && self.time.watched == self.time.start {
            return Err(holds_already(event));
        }
        self.progress.signal = signal;
        Ok(())
    }

    /// The solution at the event, if that comes within a step which has been taken to `end`.
    pub(super) fn find_event(&mut self, step: Step, taken: &Taken, end: &Reached) -> Result<Option<Reached>> {
        let Some(event) = self.event().cloned() else { return Ok(None) };
        let before = self.progress.signal;
        // Nothing can be crossed until it is known which side the solution is on.
        let sign = if event.is_equality() { -before.signum() * f64::from(before != 0.0) } else { 1.0 };
        let holds = |signal: f64| sign.abs() == 1.0 && sign * signal >= 0.0;
        let (mut late, mut after) = (end.clone(), self.signal(&event, end)?);
        self.progress.signal = after;
        if step.to < self.time.watched {
            return Ok(None);
        } else if before > 0.0 && !event.is_equality() {
            return Err(holds_already(&event));
        }
        for fraction in LOOKS {
            let Some(within) = self.within(step, taken, fraction)? else { break };
            if holds(self.signal(&event, &within)?) {
                let stepped = self.step_to(within.time)?;
                let signal = self.signal(&event, &stepped)?;
                if holds(signal) {
                    (late, after) = (stepped, signal);
                    break;
                }
            }
        }
        if !holds(after) {
            return Ok(None);
        }
        // The Illinois form of regula falsi (Dowell and Jarratt 1971).
        let (mut early, mut signals, mut last_moved) = (step.from, [before, after], None);
        for _ in 0..MOST_ITERATIONS {
            let (width, least) =
                (late.time - early, TOLERANCE * (late.time - self.time.start) + 4.0 * f64::EPSILON * late.time.abs());
            let share = Some(signals[0] / (signals[0] - signals[1]))
                .filter(|share| (0.0..=1.0).contains(share) && before != 0.0)
                .unwrap_or(0.5);
            if width * (1.0 - share) <= least {
                break;
            }
            let trial = self.step_to(early + (share * width + least / 2.0).max(1e-3 * width))?;
            let signal = self.signal(&event, &trial)?;
            let moved = usize::from(holds(signal));
            signals[1 - moved] /= if last_moved.replace(moved) == Some(moved) { 2.0 } else { 1.0 };
            signals[moved] = signal;
            if moved == 1 { late = trial } else { early = trial.time }
        }
        Ok(Some(late))
    }
}
