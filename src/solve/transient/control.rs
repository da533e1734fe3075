//! Chooses each step so that its estimated error, in the mean square, meets the tolerance.

use super::{error_scale::ErrorScale, march::March};
use crate::error::{Error, ErrorCode, Result};
use crate::field::{Measure, Sizes, Span, ranges, scales};
use crate::formula::Var;
use crate::linalg::max_norm;
use crate::problem::MOST_STEPS;
use crate::solve::newton::{Stop, avoidable};
use crate::solve::stepper::{BACKWARD_EULER, Step, advance, advance_with_estimate};
use crate::survey::{Events, LEAST_STEPS};
use crate::text::rounded;

/// While this many steps are refused, the march must gain [`LEAST_PROGRESS`] of the time behind it or of that ahead.
const PATIENCE: usize = 400;
/// Less than this shows a formula that chatters, or a blow-up, which smaller steps will not get past.
const LEAST_PROGRESS: f64 = 1e-2;
/// The steps over which the progress of the march is measured: far more than any one brief event takes.
const WINDOW: usize = 5000;

pub struct Control {
    /// One of each for each unknown.
    measures: Vec<Measure>,
    scales: Vec<ErrorScale>,
    size: f64,
    longest: f64,
    /// The steps that have been refused since the time beside it.
    refused: (usize, f64),
    /// The time at each multiple of [`WINDOW`] steps.
    milestones: Vec<f64>,
}

/// Whether any unknown is 0 throughout.
fn is_at_rest(spans: &[Span]) -> bool {
    spans.iter().any(|span| span.size() == 0.0)
}

impl Control {
    pub fn new(march: &mut March, events: &Events) -> Result<Self> {
        let (time, span) = (march.time, march.time.end - march.time.start);
        let driven = march.task.form.problem.data().any(|formula| formula.expr.depends_on(&[Var::T]));
        let (initial, spaces) = (march.spans(&march.u), march.newton.spaces());
        let mut scales: Vec<_> = initial.iter().map(|&span| ErrorScale::new(span, time.tolerance)).collect();
        // From rest there is no size to measure against, so a few rough steps find one.
        let long = [0.13, 0.38, 0.71].map(|fraction| Step::between(time.start, time.start + fraction * span));
        let brief = events.telling_times().take(8).map(|to| Step::between(to - 1e-5 * span, to));
        for step in long.into_iter().chain(brief).filter(|_| is_at_rest(&initial)) {
            let stop = Stop { tolerance: 0.1, floors: Sizes::default(), iterations: 20 };
            if let Ok(taken) = avoidable(advance(march.newton, BACKWARD_EULER, &march.u, step, stop))? {
                scales.iter_mut().zip(march.spans(&taken.end)).for_each(|(scale, span)| scale.expect(span.size()));
            }
        }
        Ok(Self {
            measures: spaces.iter().map(Measure::new).collect(),
            scales,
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
        let (settings, spans) = (&march.task.form.problem.method, march.spans(&march.u));
        let (mut fraction, mut floors) = (1.0f64, Sizes::default());
        for ((scale, values), floor) in self.scales.iter().zip(&spans).zip(&mut floors) {
            let size = scale.size(*values);
            fraction = fraction.min(if size < values.size() { size / values.size() } else { 1.0 });
            *floor = (size - values.size()).max(0.0);
        }
        Stop {
            tolerance: settings.nonlinear_tolerance.unwrap_or((fraction * march.time.tolerance / 100.0).max(1e-14)),
            floors: march.floors(floors),
            // At rest a coefficient may vanish, and the first correction be far off.
            iterations: settings.max_iterations.unwrap_or(if is_at_rest(&spans) { 30 } else { 10 }),
        }
    }

    /// The largest relative error of any unknown, in a step that leads to these values.
    fn relative(&self, march: &March, after: &[Span], mut error: Vec<f64>) -> f64 {
        let mut sizes = Sizes::default();
        for (unknown, before) in march.spans(&march.u).into_iter().enumerate() {
            sizes[unknown] = self.scales[unknown].size(after[unknown].join(before)).max(f64::MIN_POSITIVE);
        }
        let mut errors = Sizes::default();
        for (unknown, (range, size)) in ranges(march.newton.spaces()).zip(scales(sizes)).enumerate() {
            error[range.clone()].iter_mut().for_each(|error| *error /= size);
            errors[unknown] = self.measures[unknown].rms(&error[range]);
        }
        max_norm(&errors)
    }

    /// Whether the steps have stopped growing, at a size with which the end is far beyond their limit.
    fn crawls(&mut self, march: &March) -> bool {
        if march.steps == self.milestones.len() * WINDOW {
            self.milestones.push(march.now);
        }
        let [.., first, second, third] = self.milestones[..] else { return false };
        let needed = WINDOW as f64 * (march.time.end - third) / (third - second);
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
            let [u, error] = match avoidable(advance_with_estimate(march.newton, march.scheme(), &march.u, step, stop))?
            {
                Ok(taken) => taken,
                Err(error) => {
                    (self.size, self.refused.0, cause) = (step.size / 4.0, self.refused.0 + 1, Some(error));
                    continue;
                }
            };
            let values = march.spans(&u);
            let ratio = self.relative(march, &values, error) / time.tolerance;
            // The elementary controller, with the usual safety factor and bounds (Hairer and Wanner 1996).
            let growth = if ratio.is_nan() { 0.2 } else { (0.9 / ratio.sqrt()).clamp(0.2, 4.0) };
            let accepted = ratio <= 1.0;
            // Factors can be kept only if the step is.
            self.size =
                step.size * if march.newton.keeps_factors() && (0.95..1.3).contains(&growth) { 1.0 } else { growth };
            self.refused.0 += usize::from(!accepted);
            if accepted {
                self.scales.iter_mut().zip(values).for_each(|(scale, values)| scale.record(values));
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
    let (now, size) =
        (rounded(march.now, 6), rounded(march.spans(&march.u).into_iter().fold(Span::EMPTY, Span::join).size(), 3));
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
