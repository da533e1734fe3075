//! The size of the next step, and the signs that no size will do.

use super::march::March;
use crate::error::{Error, ErrorCode, Result};
use crate::field::Span;
use crate::problem::{MOST_STEPS, Time};
use crate::solve::stepper::Step;
use crate::text::rounded;

/// While this many steps are refused, the march must gain [`LEAST_PROGRESS`] of the time behind it or of that ahead.
const PATIENCE: usize = 400;
/// Less than this shows a formula that chatters, or a blow-up, which smaller steps will not get past.
const LEAST_PROGRESS: f64 = 1e-2;
/// The steps over which the progress of the march is measured: far more than any one brief event takes.
const WINDOW: usize = 5000;

pub struct StepSize {
    size: f64,
    longest: f64,
    /// The estimate of a wave's error passes through 0 with the wave, so its steps regain their length only slowly.
    ceiling: f64,
    /// The steps that have been refused since the time beside it.
    refused: (usize, f64),
    /// The time at each multiple of [`WINDOW`] steps.
    milestones: Vec<f64>,
    /// Why the last step failed, if it did.
    cause: Option<Error>,
}

impl StepSize {
    pub fn new(time: &Time, longest: f64) -> Self {
        Self {
            size: 1e-4 * (time.end - time.start),
            longest,
            ceiling: f64::INFINITY,
            refused: (0, time.start),
            milestones: Vec::new(),
            cause: None,
        }
    }

    /// Whether the steps have stopped growing, at a size with which the end is far beyond their limit.
    fn crawls(&mut self, march: &March) -> bool {
        if march.progress.steps == self.milestones.len() * WINDOW {
            self.milestones.push(march.progress.now);
        }
        let [.., first, second, third] = self.milestones[..] else { return false };
        let needed = WINDOW as f64 * (march.time.end - third) / (third - second);
        third - second < 2.0 * (second - first) && needed > 100.0 * MOST_STEPS as f64
    }

    /// The next step to try, which ends at `goal` or before.
    pub fn next(&mut self, march: &March, goal: f64) -> Result<Step> {
        let (time, now) = (march.time, march.progress.now);
        if self.size <= 16.0 * f64::EPSILON * now.abs() + 1e-30 * (time.end - time.start) {
            return Err(stalled(march, self.cause.take()));
        }
        if let (PATIENCE.., since) = self.refused {
            if now - since < LEAST_PROGRESS * (time.end - since).min(since - time.start) {
                return Err(stalled(march, self.cause.take()));
            }
            self.refused = (0, now);
        }
        if march.progress.steps >= MOST_STEPS || self.crawls(march) {
            let message = text!("This needs more than 1,000,000 steps. Raise time.tolerance, or end sooner.");
            return Err(Error::limit("time.tolerance", message));
        }
        Ok(match self.size.min(self.longest) {
            size if now + 1.05 * size >= goal => Step::between(now, goal),
            size => Step { from: now, to: now + size, size },
        })
    }

    pub fn note_failure(&mut self, step: Step, cause: Error) {
        (self.size, self.refused.0, self.cause) = (step.size / 4.0, self.refused.0 + 1, Some(cause));
    }

    /// Takes the `ratio` of a step's error to the tolerance. This is the elementary controller, with the usual safety
    /// factor and bounds (Hairer and Wanner 1996).
    pub fn note_error(&mut self, march: &March, step: Step, ratio: f64) {
        let order = f64::from(march.time.scheme.error_order());
        let growth = if ratio.is_nan() { 0.2 } else { (0.9 / libm::pow(ratio, 1.0 / order)).clamp(0.2, 4.0) };
        if march.task.form.problem.is_wave() {
            let relaxed = self.ceiling * if ratio < 1e-3 { 1.3 } else { 1.02 };
            self.ceiling = if ratio > 0.1 { relaxed.min(growth * step.size) } else { relaxed };
        }
        let growth = growth.min((self.ceiling / step.size).max(1.0));
        // Factors can be kept only if the step is.
        let kept = march.newton.jacobian().is_some() && march.newton.keeps_factors() && (0.95..1.3).contains(&growth);
        self.size = step.size * if kept { 1.0 } else { growth };
        if ratio <= 1.0 { self.cause = None } else { self.refused.0 += 1 }
    }

    /// A step that was cut short by its goal says little of the next.
    pub fn note_goal(&mut self, time: &Time) {
        self.size = self.size.max(1e-6 * (time.end - time.start));
    }
}

fn stalled(march: &March, cause: Option<Error>) -> Error {
    let (now, size) = (
        rounded(march.progress.now, 6),
        rounded(march.spans(&march.u).into_iter().fold(Span::EMPTY, Span::join).size(), 3),
    );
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
