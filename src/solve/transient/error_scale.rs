//! The size against which the error of a step is measured.

use crate::field::Span;
use crate::problem::{Scheme, Time};

/// Errors are relative to u, until u has fallen to this fraction of the largest that it has been, and so out of sight.
const FLOOR: f64 = 1e-3;
/// From there on the tolerance loosens, by no more than this factor, so that a long decay keeps its first digits.
const MOST_SLACK: f64 = 100.0;
/// Errors below this fraction of the largest value are lost in rounding.
const NOISE: f64 = 1e-14;
/// The rounding of a linear equation falls with its solution, which is followed down to this fraction.
const DEEPEST: f64 = 1e-60;

pub struct ErrorScale {
    /// The values that u has taken.
    taken: Span,
    /// Its size after the last step.
    last: f64,
    /// The size that it is expected to reach, if it starts from rest.
    expected: f64,
    /// The fraction of the largest value below which errors are measured against that.
    noise: f64,
    slack: f64,
    /// The last and the greatest size of a wave's velocity.
    speeds: [f64; 2],
}

impl ErrorScale {
    pub fn new(initial: Span, time: &Time, linear: bool) -> Self {
        // Only steps of high order can afford to follow a decay closely.
        let follows = time.scheme.is_high() && time.scheme != Scheme::Ssprk4;
        let noise = if follows && linear { DEEPEST } else { NOISE / time.tolerance };
        let slack = if follows { 1.0 } else { MOST_SLACK };
        Self { taken: initial, last: initial.size(), expected: 0.0, noise, slack, speeds: [0.0; 2] }
    }

    pub fn expect(&mut self, size: f64) {
        self.expected = self.expected.max(size);
    }

    pub fn record(&mut self, values: Span) {
        (self.taken, self.last) = (self.taken.join(values), values.size());
    }

    pub fn record_rates(&mut self, rates: Span) {
        self.speeds = [rates.size(), self.speeds[1].max(rates.size())];
    }

    /// The angular frequency of a wave, roughly. It is 0 for anything else.
    pub fn frequency(&self) -> f64 {
        Some(self.speeds[1] / self.taken.size().max(self.expected)).filter(|it| it.is_finite()).unwrap_or(0.0)
    }

    pub fn remnant(&self) -> f64 {
        if self.taken.size() > 0.0 { self.last / self.taken.size() } else { 1.0 }
    }

    /// The size for a step in which u takes these values. Where u varies little about a high level, as a temperature
    /// in kelvin may, it is the size of that variation.
    pub fn size(&self, values: Span) -> f64 {
        self.size_filling(values, 1.0)
    }

    /// The same for a u whose root mean square is a fraction `fill` of its largest value.
    pub fn size_filling(&self, values: Span, fill: f64) -> f64 {
        let (now, taken) = (values.size(), self.taken.join(values));
        let peak = taken.size().max(self.expected);
        if self.frequency() > 0.0 {
            // A wave keeps its amplitude while it passes through 0.
            return now.max(self.speeds[0] / self.frequency()) + FLOOR * peak;
        }
        let decayed = self.slack * now * fill + self.noise * peak;
        let size = (now * fill).min(taken.most - taken.least) + FLOOR * peak;
        if taken.size() > FLOOR * peak { size.min(decayed) } else { size }
    }
}
