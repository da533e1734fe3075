//! Chooses each step so that its estimated error, in the mean square, meets the tolerance.

use super::March;
use super::scheme::{Step, advance, advance_with_estimate};
use crate::error::{Error, ErrorCode, Result};
use crate::field::Measure;
use crate::formula::{SOLUTION, Var};
use crate::linalg::max_norm;
use crate::problem::{MOST_STEPS, Problem, Time};
use crate::solve::newton::{Stop, is_setback};
use crate::solve::plan::{Line, switches, zeros};
use crate::text::rounded;

/// Errors are relative to u, until u has fallen to this fraction of the largest that it has been.
const FLOOR: f64 = 1e-3;
/// Data that change with time are looked at in at least this many steps, so that a pulse is not stepped over.
const LEAST_STEPS: f64 = 50.0;

pub struct Control {
    measure: Measure,
    /// The largest that the unknown has been.
    peak: f64,
    size: f64,
    longest: f64,
    /// The times at which the data jump are stepped up to, and then over, by this much on each side.
    hair: f64,
}

/// The times at which an `if` on time changes its branch.
fn breaks(problem: &Problem, time: &Time, hair: f64) -> Vec<f64> {
    let line =
        Line { along: Var::T, range: [time.start - hair, time.end + hair], across: (Var::X, &[0.0]), fixed: &[] };
    let of_time = switches(problem.data())
        .into_iter()
        .filter(|it| !it.depends_on(&SOLUTION) && !it.depends_on(&[Var::X, Var::Y]));
    let mut times: Vec<f64> = of_time.flat_map(|switch| zeros(&switch, line, 8192)).map(|place| place[0]).collect();
    times.sort_by(f64::total_cmp);
    times
}

impl Control {
    pub fn new(march: &mut March) -> Result<Self> {
        let (time, span) = (march.time, march.time.end - march.time.start);
        let driven = march.task.form.problem.data().any(|formula| formula.expr.depends_on(&[Var::T]));
        let mut peak = max_norm(&march.u);
        // From rest there is no size to measure against, so a few rough steps find one.
        for fraction in [0.13, 0.38, 0.71].into_iter().filter(|_| max_norm(&march.u) == 0.0) {
            let stop = Stop { tolerance: 0.1, floor: 0.0, iterations: 10 };
            match advance(
                march.newton,
                Some(1.0),
                &march.u,
                Step::between(time.start, time.start + fraction * span),
                stop,
            ) {
                Ok(taken) => peak = peak.max(max_norm(&taken.end)),
                Err(error) if is_setback(&error) => break,
                Err(error) => return Err(error),
            }
        }
        Ok(Self {
            measure: Measure::new(march.newton.method.space()),
            peak,
            size: 1e-4 * span,
            longest: if driven { span / LEAST_STEPS } else { span },
            hair: 1e-13 * span + 8.0 * f64::EPSILON * time.start.abs().max(time.end.abs()),
        })
    }

    pub fn run(mut self, march: &mut March) -> Result<()> {
        let end = march.time.end;
        for moment in breaks(march.task.form.problem, march.time, self.hair) {
            self.reach(march, (moment - self.hair).min(end))?;
            let (mut u, after) = (march.u.clone(), (moment + self.hair).clamp(march.now, end));
            march.newton.method.impose(&mut u, after)?;
            march.accept(u, after)?;
        }
        self.reach(march, end)
    }

    fn reach(&mut self, march: &mut March, goal: f64) -> Result<()> {
        let (time, form) = (march.time, march.task.form);
        let (settings, mut cause) = (&form.problem.method, None);
        while march.now < goal {
            if self.size <= 16.0 * f64::EPSILON * march.now.abs() + 1e-30 * (time.end - time.start) {
                return Err(stalled(march, cause));
            }
            if march.steps >= MOST_STEPS {
                let message = text!("This needs more than 1,000,000 steps. Raise time.tolerance, or end sooner.");
                return Err(Error::limit("time.tolerance", message));
            }
            let step = match self.size.min(self.longest) {
                size if march.now + 1.05 * size >= goal => Step::between(march.now, goal),
                size => Step { from: march.now, to: march.now + size, size },
            };
            let stop = Stop {
                tolerance: settings.nonlinear_tolerance.unwrap_or(time.tolerance / 100.0),
                floor: FLOOR * self.peak,
                iterations: settings.max_iterations.unwrap_or(10),
            };
            let [u, error] = match advance_with_estimate(march.newton, time.theta, &march.u, step, stop) {
                Err(error) if is_setback(&error) => {
                    (self.size, cause) = (step.size / 4.0, Some(error));
                    continue;
                }
                outcome => outcome?,
            };
            let size = form.kirchhoff.to_u(max_norm(&u)) + FLOOR * form.kirchhoff.to_u(self.peak);
            let relative: Vec<f64> = error.iter().map(|error| error / size.max(f64::MIN_POSITIVE)).collect();
            let ratio = self.measure.rms(&relative) / time.tolerance;
            let growth = if ratio.is_nan() { 0.2 } else { (0.9 / ratio.sqrt()).clamp(0.2, 4.0) };
            // A linear problem keeps its factors if it keeps its step.
            self.size = step.size * if form.linear && (0.95..1.3).contains(&growth) { 1.0 } else { growth };
            if ratio <= 1.0 {
                (self.peak, cause) = (self.peak.max(max_norm(&u)), None);
                march.steps += 1;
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
    let (now, size) = (rounded(march.now, 6), rounded(march.task.form.kirchhoff.to_u(max_norm(&march.u)), 3));
    let (field, message) = match cause.filter(|cause| cause.field.is_some()) {
        Some(Error { field, message, .. }) => {
            (field, text!("The steps shrank to nothing at t = {now}. {message}", now, message))
        }
        None => (
            None,
            text!(
                "The steps shrank to nothing at t = {now}, where u had reached a size of {size}. The solution may blow \
                 up there, or the data may jump. End before that time to see it happen, or set a fixed time.step.",
                now,
                size
            ),
        ),
    };
    Error { field, ..Error::new(ErrorCode::NoConvergence, message) }
}
