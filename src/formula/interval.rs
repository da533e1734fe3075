//! Interval arithmetic (Moore 1966): bounds on an expression over a box of its variables.
//!
//! Ends are rounded to nearest and not outwards, so a bound holds up to rounding. The part of a box in which a function
//! has no value is left out.

mod bessel;

use super::operation::{Binary, Unary};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// The values that an expression may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    /// Whether it may jump, have a kink, or be unbounded.
    pub breaks: bool,
}

impl Interval {
    const WHOLE: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY, breaks: true };
    const UNDECIDED: Self = Self { low: 0.0, high: 1.0, breaks: true };

    /// Between two numbers, in either order.
    pub fn new(a: f64, b: f64) -> Self {
        match a.partial_cmp(&b) {
            None => Self::WHOLE,
            Some(order) if order.is_le() => Self { low: a, high: b, breaks: false },
            Some(_) => Self { low: b, high: a, breaks: false },
        }
    }

    pub fn point(at: f64) -> Self {
        Self::new(at, at)
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn middle(self) -> f64 {
        self.low + self.width() / 2.0
    }

    /// The largest magnitude.
    pub fn size(self) -> f64 {
        self.high.max(-self.low)
    }

    pub fn holds(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn halves(self) -> [Self; 2] {
        [Self::new(self.low, self.middle()), Self::new(self.middle(), self.high)]
    }

    fn hull(self, other: Self) -> Self {
        let (low, high) = (self.low.min(other.low), self.high.max(other.high));
        Self { low, high, breaks: self.breaks || other.breaks }
    }

    fn abs(self) -> Self {
        let ends = Self::new(self.low.abs(), self.high.abs());
        if self.holds(0.0) { Self { low: 0.0, ..ends } } else { ends }
    }

    /// The part in the domain of a function.
    fn within(self, low: f64, high: f64) -> Self {
        Self::new(self.low.clamp(low, high), self.high.clamp(low, high))
    }

    /// Whether it holds `phase` plus a multiple of `period`.
    fn meets(self, phase: f64, period: f64) -> bool {
        ((self.low - phase) / period).ceil() <= (self.high - phase) / period
    }

    fn truth(self) -> Option<bool> {
        if self.holds(0.0) { (self.low == self.high).then_some(false) } else { Some(true) }
    }

    fn of_truth(truth: Option<bool>) -> Self {
        truth.map_or(Self::UNDECIDED, |holds| Self::point(f64::from(holds)))
    }

    /// The range of a function that is monotone in each argument.
    fn corners(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        let edge = |a: f64| Self::new(function(a, other.low), function(a, other.high));
        edge(self.low).hull(edge(self.high))
    }

    fn times(self, other: Self) -> Self {
        self.corners(other, |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b })
    }

    fn reciprocal(self) -> Self {
        match (self.low, self.high) {
            (0.0, high) => Self::new(1.0 / high.abs(), f64::INFINITY),
            (low, 0.0) => Self::new(f64::NEG_INFINITY, 1.0 / low),
            _ if self.holds(0.0) => Self::WHOLE,
            (low, high) => Self::new(1.0 / low, 1.0 / high),
        }
    }

    fn power(self, exponent: Self) -> Self {
        let whole = exponent.width() == 0.0 && exponent.low.fract() == 0.0;
        match self {
            _ if whole && exponent.low % 2.0 == 0.0 => self.abs(),
            _ if whole && exponent.low < 0.0 && self.holds(0.0) => return Self::WHOLE,
            _ if whole => self,
            _ => self.within(0.0, f64::INFINITY),
        }
        .corners(exponent, libm::pow)
    }

    pub(super) fn squared(self) -> Self {
        let size = self.abs();
        Self { breaks: self.breaks, ..Self::new(size.low * size.low, size.high * size.high) }
    }

    pub(super) fn unary(self, op: Unary) -> Self {
        let monotone = |on: Self| Self::new(op.of(on.low), op.of(on.high));
        let wave = |crest: f64| {
            let ends = if self.width() < TAU { monotone(self) } else { Self::new(-1.0, 1.0) };
            let low = if self.meets(crest + PI, TAU) { -1.0 } else { ends.low };
            Self::new(low, if self.meets(crest, TAU) { 1.0 } else { ends.high })
        };
        let range = match op {
            Unary::Not => return Self::of_truth(self.truth().map(|holds| !holds)),
            Unary::Sign | Unary::Floor => return Self { breaks: monotone(self).width() != 0.0, ..monotone(self) },
            Unary::Abs => Self { breaks: self.low < 0.0 && self.high > 0.0, ..self.abs() },
            Unary::Cosh | Unary::Sech | Unary::LogCosh => monotone(self.abs()),
            Unary::Sqrt | Unary::Log | Unary::Log10 => monotone(self.within(0.0, f64::INFINITY)),
            Unary::Asin | Unary::Acos | Unary::Atanh => monotone(self.within(-1.0, 1.0)),
            Unary::Acosh => monotone(self.within(1.0, f64::INFINITY)),
            Unary::Sin => wave(FRAC_PI_2),
            Unary::Cos => wave(0.0),
            Unary::Tan if self.meets(FRAC_PI_2, PI) => Self::WHOLE,
            // No second derivative of a Bessel function exceeds 1.
            Unary::Bessel(_) => {
                let (ends, sag) = (monotone(self), self.width().powi(2) / 8.0);
                Self::new(ends.low - sag, ends.high + sag).within(-1.0, 1.0)
            }
            _ => monotone(self),
        };
        Self { breaks: self.breaks || range.breaks, ..range }
    }

    pub(super) fn binary(self, op: Binary, other: Self) -> Self {
        let decide = |always: bool, never: bool| Self::of_truth((always || never).then_some(always));
        let truths = [self.truth(), other.truth()];
        let range = match op {
            Binary::Less => return decide(self.high < other.low, self.low >= other.high),
            Binary::AtMost => return decide(self.high <= other.low, self.low > other.high),
            Binary::Equal => {
                let apart = self.high < other.low || self.low > other.high;
                return decide(self.hull(other).width() == 0.0, apart);
            }
            Binary::And => return decide(truths == [Some(true); 2], truths.contains(&Some(false))),
            Binary::Or => return decide(truths.contains(&Some(true)), truths == [Some(false); 2]),
            Binary::Min | Binary::Max if self.high <= other.low || other.high <= self.low => {
                return if (self.high <= other.low) == (op == Binary::Min) { self } else { other };
            }
            Binary::Min | Binary::Max => {
                Self { breaks: true, ..Self::new(op.of(self.low, other.low), op.of(self.high, other.high)) }
            }
            Binary::Mul | Binary::Chain if [self, other].contains(&Self::point(0.0)) => return Self::point(0.0),
            Binary::Add => Self::new(self.low + other.low, self.high + other.high),
            Binary::Sub => Self::new(self.low - other.high, self.high - other.low),
            Binary::Mul | Binary::Chain => self.times(other),
            Binary::Div => self.times(other.reciprocal()),
            Binary::Pow => self.power(other),
            Binary::Cylinder(kind) => other.bessel(kind, self),
            Binary::Otherwise => return self,
            Binary::Atan2 if self.holds(0.0) && other.low <= 0.0 => Self { low: -PI, high: PI, breaks: true },
            Binary::Angle if self.holds(0.0) && other.high >= 0.0 => Self { low: 0.0, high: TAU, breaks: true },
            Binary::Atan2 | Binary::Angle => self.corners(other, |y, x| op.of(y, x)),
        };
        Self { breaks: self.breaks || other.breaks || range.breaks || range.width().is_infinite(), ..range }
    }

    pub(super) fn select(self, then: Self, otherwise: Self) -> Self {
        match self.truth() {
            Some(true) => then,
            Some(false) => otherwise,
            None => Self { breaks: true, ..then.hull(otherwise) },
        }
    }
}
