//! Spans of numbers, and round ticks along them.

use crate::text::rounded;
use serde::{Deserialize, Serialize};

/// The numbers from one to another.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Span(pub f64, pub f64);

/// Round numbers along a span, with their labels.
pub struct Ticks {
    pub marks: Vec<(f64, String)>,
    /// A power of ten that the labels leave out, as in "×10⁻⁵", or nothing.
    pub factor: String,
}

/// Ten to a power, in raised digits.
pub fn power_of_ten(power: i32) -> String {
    let raised = |sign: char| sign.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize));
    "10".chars().chain(power.to_string().chars().map(|sign| raised(sign).unwrap_or('⁻'))).collect()
}

/// A number to so many digits, with a power of ten if it is very large or small.
pub fn written(value: f64, digits: usize) -> String {
    let power = if value.is_normal() { magnitude(value.abs()) } else { 0 };
    let text = match power {
        -3..5 => rounded(value, digits),
        _ => format!("{}×{}", rounded(value / libm::exp10(power.into()), digits), power_of_ten(power)),
    };
    text.replace('-', "−")
}

fn magnitude(value: f64) -> i32 {
    (libm::log10(value) + 1e-9).floor() as i32
}

impl Span {
    /// The span of the finite values, which is [0, 0] if there are none.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let spans = values.into_iter().filter(|value| value.is_finite()).map(|value| Self(value, value));
        spans.reduce(Self::union).unwrap_or(Self(0.0, 0.0))
    }

    pub fn union(self, other: Self) -> Self {
        Self(if other.0 < self.0 { other.0 } else { self.0 }, if other.1 > self.1 { other.1 } else { self.1 })
    }

    pub fn length(self) -> f64 {
        self.1 - self.0
    }

    fn size(self) -> f64 {
        self.0.abs().max(self.1.abs())
    }

    /// The least span about 0 that holds it, and is of some length.
    pub fn symmetric(self) -> Self {
        let size = self.size().max(1e-280);
        Self(-size, size)
    }

    /// Whether its ends differ by more than rounding.
    pub fn is_resolved(self) -> bool {
        self.length() > 1e-11 * self.size() && self.length() > 1e-290
    }

    /// How far along it a value lies.
    pub fn fraction(self, value: f64) -> f64 {
        (value - self.0) / self.length()
    }

    pub fn at(self, fraction: f64) -> f64 {
        self.0 + fraction * self.length()
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 <= other.1 && other.0 <= self.1
    }

    /// The part of it in a window, or all of it if that part is nothing.
    pub fn narrowed(self, window: Option<Self>) -> Self {
        window
            .map(|part| Self(part.0.max(self.0), part.1.min(self.1)))
            .filter(|part| part.is_resolved())
            .unwrap_or(self)
    }

    /// Covers another span too, unless that pokes out by too little to see.
    pub fn stretched_to(self, other: Self) -> Self {
        let both = self.union(other);
        if both.length() <= 1.02 * self.length() { self } else { both }
    }

    /// The scale on which to show values of this span: with round ends, never of no length, and for an error
    /// symmetric about 0.
    pub fn for_values(self, error: bool) -> Self {
        let size = self.size().min(1e300);
        let span = match size {
            _ if error => Self(-size.max(1e-17), size.max(1e-17)),
            _ if self.is_resolved() => Self(self.0.max(-size), self.1.min(size)),
            ..1e-280 => Self(-1.0, 1.0),
            _ => Self(self.0 - size / 2.0, self.0 + size / 2.0),
        };
        let step = span.step(LEVELS);
        // A slight undershoot is not worth a whole step.
        Self((span.0 / step + 0.03).floor() * step, (span.1 / step - 0.03).ceil() * step)
    }

    /// The least of 1, 2 or 5 times a power of ten that cuts it into at most `parts`.
    fn step(self, parts: f64) -> f64 {
        let least = self.length() / parts.max(1.0) * (1.0 - 1e-9);
        let unit = libm::exp10(f64::from(magnitude(least)));
        [1.0, 2.0, 5.0].map(|digit| digit * unit).into_iter().find(|&step| step >= least).unwrap_or(10.0 * unit)
    }

    fn multiples(self, step: f64) -> impl Iterator<Item = f64> {
        let (first, last) = ((self.0 / step - 1e-6).ceil(), (self.1 / step + 1e-6).floor());
        (0..=((last - first) as i32).min(100)).map(move |count| (first + f64::from(count)) * step)
    }

    /// The values of the contours.
    pub fn levels(self) -> Vec<f64> {
        let inside = |level: &f64| (1e-6..1.0 - 1e-6).contains(&self.fraction(*level));
        self.multiples(self.step(LEVELS + 2.0)).filter(inside).collect()
    }

    /// Ticks that cut it into at most `parts`.
    pub fn ticks(self, parts: f64) -> Ticks {
        let step = self.step(parts.clamp(2.0, 11.0));
        let power = Some(magnitude(self.size())).filter(|power| !(-2..5).contains(power)).unwrap_or(0);
        let (unit, decimals) = (libm::exp10(f64::from(power)), (power - magnitude(step)).clamp(0, 16) as usize);
        let label = |value: f64| match value {
            0.0 => "0".to_owned(),
            _ => format!("{:.decimals$}", value / unit).replace('-', "−"),
        };
        Ticks {
            marks: self.multiples(step).map(|value| (value, label(value))).collect(),
            factor: if power == 0 { String::new() } else { format!("×{}", power_of_ten(power)) },
        }
    }
}

/// The most steps into which a scale of values is cut.
const LEVELS: f64 = 16.0;

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(span: Span, parts: f64) -> String {
        let ticks = span.ticks(parts);
        ticks.marks.into_iter().map(|mark| mark.1 + " ").collect::<String>() + &ticks.factor
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(Span(0.0, 1.0), 5.0), "0 0.2 0.4 0.6 0.8 1.0 ");
        assert_eq!(labels(Span(-2.3e-5, 2.3e-5), 5.0), "−2 −1 0 1 2 ×10⁻⁵");
        assert_eq!(labels(Span(1000.0, 1000.002), 2.0), "1000.000 1000.001 1000.002 ");
        assert_eq!(labels(Span(0.0, 3e12), 3.0), "0 1 2 3 ×10¹²");
        assert_eq!([0.0, -0.02, 5184000.0, 1e-5].map(|it| written(it, 3)), ["0", "−0.02", "5.18×10⁶", "1×10⁻⁵"]);
    }

    #[test]
    fn every_span_of_values_has_a_scale() {
        for span in [Span(0.0, 0.0), Span(5.0, 5.0 + 1e-14), Span(-1e308, 1e308), Span(0.0, 5e-324), Span(-3.0, -3.0)] {
            for scale in [span.for_values(false), span.for_values(true)] {
                assert!(scale.is_resolved() && scale.length().is_finite(), "{span:?} gave {scale:?}");
                assert!((2..=12).contains(&scale.ticks(8.0).marks.len()), "{scale:?}");
            }
        }
        assert_eq!(Span(-1e-5, 0.97).for_values(false), Span(0.0, 1.0));
    }
}
