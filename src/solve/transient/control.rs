//! Chooses each step so that its estimated error, in the mean square, meets the tolerance.

use super::March;
use super::error_scale::ErrorScale;
use super::events::{Events, LEAST_STEPS};
use super::scheme::{Step, advance, advance_with_estimate};
use crate::error::{Error, ErrorCode, Result};
use crate::field::Measure;
use crate::formula::Var;
use crate::problem::MOST_STEPS;
use crate::solve::newton::{Stop, avoidable};
use crate::text::rounded;

/// While this many steps are refused, the march must gain [`LEAST_PROGRESS`] of the time behind it or of that ahead.
const PATIENCE: usize = 400;
const LEAST_PROGRESS: f64 = 1e-2;
/// The steps over which the progress of the march is measured.
const STRETCH: usize = 5000;

pub struct Control {
    measure: Measure,
    error_scale: ErrorScale,
    size: f64,
    longest: f64,
    /// The steps that have been refused since the time beside it.
    refused: (usize, f64),
    /// The time at each multiple of [`STRETCH`] steps.
    milestones: Vec<f64>,
}

impl Control {
    pub fn new(march: &mut March, events: &Events) -> Result<Self> {
        let (time, span) = (march.time, march.time.end - march.time.start);
        let driven = march.task.form.problem.data().any(|formula| formula.expr.depends_on(&[Var::T]));
        let mut error_scale = ErrorScale::new(march.range(&march.u), time.tolerance);
        // From rest there is no size to measure against, so a few rough steps find one.
        let long = [0.13, 0.38, 0.71].map(|fraction| Step::between(time.start, time.start + fraction * span));
        let brief = events.telling_times().take(8).map(|to| Step::between(to - 1e-5 * span, to));
        let at_rest = march.range(&march.u).size() == 0.0;
        for step in long.into_iter().chain(brief).filter(|_| at_rest) {
            let stop = Stop { tolerance: 0.1, floor: 0.0, iterations: 20 };
            if let Ok(taken) = avoidable(advance(march.newton, Some(1.0), &march.u, step, stop))? {
                error_scale.expected = error_scale.expected.max(march.range(&taken.end).size());
            }
        }
        Ok(Self {
            measure: Measure::new(march.newton.method.space()),
            error_scale,
            size: 1e-4 * span,
            longest: if driven { span / LEAST_STEPS } else { span },
            refused: (0, time.start),
            milestones: Vec::new(),
        })
    }

    /// Steps end on each peak. They go up to each break, and then over it.
    pub fn run(mut self, march: &mut March, events: &Events) -> Result<()> {
        let (end, epsilon, mut peaks) = (march.time.end, events.epsilon, events.peaks.iter().peekable());
        for moment in events.breaks.iter().copied().map(Some).chain([None]) {
            let goal = moment.map_or(end, |moment| (moment - epsilon).min(end));
            let apart = 1e-7 * (end - march.time.start);
            while let Some(&peak) = peaks.next_if(|&&peak| peak < goal - apart) {
                if peak > march.now + apart {
                    self.reach(march, peak)?;
                }
            }
            self.reach(march, goal)?;
            if let Some(moment) = moment {
                let (mut u, after) = (march.u.clone(), (moment + epsilon).clamp(march.now, end));
                march.newton.method.impose(&mut u, after)?;
                march.accept(u, after)?;
            }
        }
        Ok(())
    }

    /// A stage is solved to a hundredth of the error that its step may have.
    fn stop(&self, march: &March) -> Stop {
        let (settings, values) = (&march.task.form.problem.method, march.range(&march.u));
        let size = self.error_scale.size(values);
        let share = if size < values.size() { size / values.size() } else { 1.0 };
        Stop {
            tolerance: settings.nonlinear_tolerance.unwrap_or((share * march.time.tolerance / 100.0).max(1e-14)),
            floor: march.floor((size - values.size()).max(0.0)),
            // At rest a coefficient may vanish, and the first correction be far off.
            iterations: settings.max_iterations.unwrap_or(if values.size() == 0.0 { 30 } else { 10 }),
        }
    }

    /// Whether the steps have stopped growing, at a size with which the end is far beyond their limit.
    fn crawls(&mut self, march: &March) -> bool {
        if march.steps == self.milestones.len() * STRETCH {
            self.milestones.push(march.now);
        }
        let [.., first, second, third] = self.milestones[..] else { return false };
        let needed = STRETCH as f64 * (march.time.end - third) / (third - second);
        third - second < 2.0 * (second - first) && needed > 100.0 * MOST_STEPS as f64
    }

    fn reach(&mut self, march: &mut March, goal: f64) -> Result<()> {
        let (time, mut cause) = (march.time, None);
        while march.now < goal {
            if self.size <= 16.0 * f64::EPSILON * march.now.abs() + 1e-30 * (time.end - time.start) {
                return Err(stalled(march, cause));
            }
            if let (PATIENCE, since) = self.refused {
                if march.now - since < LEAST_PROGRESS * (time.end - since).min(since - time.start) {
                    return Err(stalled(march, cause));
                }
                self.refused = (0, march.now);
            }
            if march.steps >= MOST_STEPS || self.crawls(march) {
                let message = text!("This needs more than 1,000,000 steps. Raise time.tolerance, or end sooner.");
                return Err(Error::limit("time.tolerance", message));
            }
            let step = match self.size.min(self.longest) {
                size if march.now + 1.05 * size >= goal => Step::between(march.now, goal),
                size => Step { from: march.now, to: march.now + size, size },
            };
            let stop = self.stop(march);
            let [u, error] = match avoidable(advance_with_estimate(march.newton, time.theta, &march.u, step, stop))? {
                Ok(taken) => taken,
                Err(error) => {
                    (self.size, self.refused.0, cause) = (step.size / 4.0, self.refused.0 + 1, Some(error));
                    continue;
                }
            };
            let values = march.range(&u);
            let size = self.error_scale.size(values.join(march.range(&march.u))).max(f64::MIN_POSITIVE);
            let ratio = self.measure.rms(&error.iter().map(|error| error / size).collect::<Vec<_>>()) / time.tolerance;
            let growth = if ratio.is_nan() { 0.2 } else { (0.9 / ratio.sqrt()).clamp(0.2, 4.0) };
            let accepted = ratio <= 1.0;
            // Factors can be kept only if the step is.
            self.size =
                step.size * if march.newton.keeps_factors() && (0.95..1.3).contains(&growth) { 1.0 } else { growth };
            self.refused.0 += usize::from(!accepted);
            if accepted {
                self.error_scale.record(values);
                (march.steps, cause) = (march.steps + 1, None);
                march.accept(u, step.to)?;
                if step.to == goal {
                    self.size = self.size.max(1e-6 * (time.end - time.start));
                }
            }
        }
        Ok(())
    }
}

fn stalled(march: &March, cause: Option<Error>) -> Error {
    let (now, size) = (rounded(march.now, 6), rounded(march.range(&march.u).size(), 3));
    let (field, message) = match cause.filter(|cause| cause.field.is_some() || cause.code == ErrorCode::NoSolution) {
        Some(Error { field, message, .. }) => {
            (field, text!("The steps shrank to nothing at t = {now}. {message}", now, message))
        }
        None => (
            None,
            text!(
                "The steps shrank to nothing at t = {now}, where u had reached a size of {size}. There the solution or \
                 its rate may blow up, d may reach 0, or a formula may jump back and forth with u. End before that time \
                 to see it happen, or smooth the jump with tanh.",
                now,
                size
            ),
        ),
    };
    Error { field, ..Error::new(ErrorCode::NoConvergence, message) }
}
