//! Steps of one size, and the signs that it is too large.

use super::march::March;
use super::watch::Watch;
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::field::ranges;
use crate::formula::Interval;
use crate::linalg::{axpy, dot, max_norm};
use crate::solve::newton::is_recoverable;
use crate::solve::stepper::Step;
use crate::survey::{Events, Window};
use crate::text::{Text, rounded};

/// Of more steps than this, only some are checked against the data.
const MOST_JUDGED: usize = 2000;

/// Counts the steps that undo the one before.
#[derive(Default)]
struct Swings {
    last_change: Vec<f64>,
    /// Those that more than undo it.
    growing: usize,
    /// Those that undo most of it, up to now without a pause.
    lasting: usize,
}

impl Swings {
    fn note(&mut self, old: &[f64], new: &[f64]) {
        let mut change = new.to_vec();
        axpy(&mut change, -1.0, old);
        if !self.last_change.is_empty() {
            let undone = -dot(&change, &self.last_change) / dot(&self.last_change, &self.last_change);
            let visible = max_norm(&change) > 0.01 * max_norm(old).max(max_norm(new));
            self.growing += usize::from(undone > 1.0 && max_norm(&change) > 1e-10 * max_norm(new));
            self.lasting = if undone > 0.5 && visible { self.lasting + 1 } else { 0 };
        }
        self.last_change = change;
    }
}

/// With a `share`, the step is no longer than that much of a stable one.
pub fn run(
    march: &mut March,
    size: f64,
    share: Option<f64>,
    events: &Events,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let (mut watch, mut abandoned) = (Watch::new(march, size, share)?, None);
    let (time, size) = (march.time, watch.step);
    let count = time.count(size) as usize;
    let mut swings: Vec<_> = ranges(march.newton.spaces()).map(|range| (range, Swings::default())).collect();
    let (theta, mut pulse) = (time.theta().filter(|_| !time.scheme.is_lax()).unwrap_or(1.0), None);
    march.begin()?;
    for index in 1..=count {
        let (from, to) = (march.progress.now, if index == count { time.end } else { time.start + index as f64 * size });
        // Steps that differ only by rounding keep one size, and with it their factors.
        let step = Step { from, to, size: if (to - from - size).abs() <= 1e-9 * size { size } else { to - from } };
        let taken = march.step(step);
        if !watch.admits(march, taken.as_ref().ok().map(|taken| &taken.end[..])) {
            abandoned = Some(from);
            break;
        }
        let taken =
            taken.map_err(|error| failed(error, from, theta < 0.5 && swings.iter().any(|it| it.1.growing > 0)))?;
        swings.iter_mut().for_each(|(range, own)| own.note(&march.u[range.clone()], &taken.end[range.clone()]));
        if (index - 1) % count.div_ceil(MOST_JUDGED) == 0 {
            let window = Window { times: Interval::new(from, to), rule: &[] };
            let verdict = march.coverage.judge(window, 1e-3, &march.progress.balance);
            march.progress.balance.enter(&verdict, window.times);
            pulse = pulse.or(verdict.until);
        }
        march.accept(step, &taken)?;
        if march.progress.stopped {
            break;
        }
        watch.follow(march, [index, count]);
    }
    march.progress.stability = Some(watch.stability);
    if let Some(warning) = watch.warning(march.task.form.problem, abandoned) {
        warnings.push(warning);
        return Ok(());
    }
    // What swings beside a stable limit is a wave that the mesh can barely carry.
    let is_vouched = march.task.form.linear && watch.stability.step.is_some_and(|longest| size <= longest);
    let message = if theta < 0.5 && !is_vouched && swings.iter().any(|it| it.1.growing > 1) {
        Some(unstable())
    } else {
        (theta < 1.0 && swings.iter().any(|it| it.1.lasting > 1)).then(|| {
            text!(
                "u swings from one step to the next: with this theta, long steps do not damp rough data. Use a smaller \
                 step, theta = 1, or the scheme sdirk2."
            )
        })
    };
    warnings.extend(message.map(|message| Warning::new(WarningCode::Undershoot, message).at("time.step")));
    warnings.extend(stepped_over(events, size, pulse));
    Ok(())
}

/// A pulse that is shorter than a step is missed, or counted as if it were as long.
fn stepped_over(events: &Events, size: f64, pulse: Option<f64>) -> Option<Warning> {
    let brief = events.breaks.windows(2).find(|pair| pair[1] - pair[0] < 0.999 * size).map(|pair| pair[0]);
    let when = brief.or(events.peaks.first().copied()).or(pulse)?;
    let message = text!(
        "Near t = {when} the data change faster than steps of this size can follow. Use a smaller step, or remove it \
         to let it adapt.",
        when = rounded(when, 5)
    );
    Some(Warning::new(WarningCode::Unresolved, message).at("time.step"))
}

fn failed(error: Error, now: f64, swinging: bool) -> Error {
    if !is_recoverable(&error) {
        return error;
    }
    let (now, cause) = (rounded(now, 6), &error.message);
    let message = if swinging {
        text!("The step from t = {now} failed. {cause}", now, cause = unstable())
    } else {
        text!(
            "The step from t = {now} failed. {cause} Try a smaller time.step, or remove it to let it adapt.",
            now,
            cause
        )
    };
    Error::new(ErrorCode::NoConvergence, message).at(error.field.as_deref().unwrap_or("time.step"))
}

fn unstable() -> Text {
    text!(
        "With theta below 1/2 the scheme is unstable at this step: u swings further each time. Use a smaller step, or \
         a theta of 1/2 or more."
    )
}
