//! The operations of a graph and their values, computed a slice at a time.
//!
//! Truth is 1 and falsehood 0. A decision on NaN is NaN, so that a fault in a condition shows in the result.

mod bessel;

pub(super) use bessel::Cylinder;
use std::f64::consts::{LN_2, TAU};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Unary {
    Neg,
    Abs,
    Sign,
    Floor,
    Not,
    Sqrt,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Sech,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
    /// log(cosh(a)), which is finite long after cosh(a) has overflowed.
    LogCosh,
    /// 1/(1 + exp(a)), whose derivatives are finite long after exp(a) has overflowed.
    Fermi,
    /// The Bessel function of the first kind, of this order.
    Bessel(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    /// The product of the chain rule: 0 where the second factor is 0, whatever the first is.
    Chain,
    Min,
    Max,
    /// The angle of the point (b, a), in (-pi, pi].
    Atan2,
    /// The same angle, in [0, 2 pi).
    Angle,
    Less,
    AtMost,
    Equal,
    /// `And` and `Or` look at b only where a leaves the answer open, so that a can guard b.
    And,
    Or,
    /// a, or b where a is NaN.
    Otherwise,
    /// The Bessel function of order a, at b.
    Cylinder(Cylinder),
}

impl Unary {
    pub fn run(self, out: &mut [f64], a: &[f64]) {
        let function: fn(f64) -> f64 = match self {
            Self::Neg => return map(out, a, |a| -a),
            Self::Abs => return map(out, a, f64::abs),
            Self::Sign => return map(out, a, |a| choose(a, 1f64.copysign(a), 0.0)),
            Self::Floor => return map(out, a, f64::floor),
            Self::Not => return map(out, a, |a| choose(a, 0.0, 1.0)),
            // Adding 0 turns -0 into 0, whose reciprocal has the right sign.
            Self::Sqrt => return map(out, a, |a| (a + 0.0).sqrt()),
            Self::Bessel(order) => return map(out, a, |a| libm::jn(order.into(), a)),
            Self::Exp => libm::exp,
            Self::Log => libm::log,
            Self::Log10 => libm::log10,
            Self::Sin => libm::sin,
            Self::Cos => libm::cos,
            Self::Tan => libm::tan,
            Self::Asin => libm::asin,
            Self::Acos => libm::acos,
            Self::Atan => libm::atan,
            Self::Sinh => libm::sinh,
            Self::Cosh => libm::cosh,
            Self::Tanh => libm::tanh,
            Self::Sech => |a| 1.0 / libm::cosh(a),
            Self::Asinh => libm::asinh,
            Self::Acosh => |a| if a < 1.0 { f64::NAN } else { libm::acosh(a) },
            Self::Atanh => libm::atanh,
            Self::Erf => libm::erf,
            Self::Erfc => libm::erfc,
            Self::LogCosh => log_cosh,
            Self::Fermi => |a| 1.0 / (1.0 + libm::exp(a)),
        };
        map_distinct(out, a, function);
    }

    pub fn of(self, a: f64) -> f64 {
        let mut out = [0.0];
        self.run(&mut out, &[a]);
        out[0]
    }
}

impl Binary {
    pub fn run(self, out: &mut [f64], a: &[f64], b: &[f64]) {
        let function: fn(f64, f64) -> f64 = match self {
            Self::Add => return zip(out, a, b, |a, b| a + b),
            Self::Sub => return zip(out, a, b, |a, b| a - b),
            Self::Mul => return zip(out, a, b, |a, b| a * b),
            Self::Div => return zip(out, a, b, |a, b| a / b),
            Self::Chain => return zip(out, a, b, |a, b| if b == 0.0 { 0.0 } else { a * b }),
            Self::Min => return zip(out, a, b, |a, b| if a < b || a.is_nan() { a } else { b }),
            Self::Max => return zip(out, a, b, |a, b| if a > b || a.is_nan() { a } else { b }),
            Self::Less => return zip(out, a, b, |a, b| decide(a, b, a < b)),
            Self::AtMost => return zip(out, a, b, |a, b| decide(a, b, a <= b)),
            Self::Equal => return zip(out, a, b, |a, b| decide(a, b, a == b)),
            Self::And => return zip(out, a, b, |a, b| choose(a, choose(b, 1.0, 0.0), 0.0)),
            Self::Or => return zip(out, a, b, |a, b| choose(a, 1.0, choose(b, 1.0, 0.0))),
            Self::Otherwise => return zip(out, a, b, |a, b| if a.is_nan() { b } else { a }),
            Self::Cylinder(kind) => {
                return match a {
                    [order, rest @ ..] if rest.iter().all(|a| a == order) => {
                        map_distinct(out, b, |b| kind.of(*order, b))
                    }
                    _ => zip(out, a, b, |a, b| kind.of(a, b)),
                };
            }
            Self::Pow => libm::pow,
            Self::Atan2 => atan2,
            Self::Angle => angle,
        };
        zip(out, a, b, function);
    }

    pub fn of(self, a: f64, b: f64) -> f64 {
        let mut out = [0.0];
        self.run(&mut out, &[a], &[b]);
        out[0]
    }

    /// Whether the result is a truth value.
    pub fn decides(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::Equal | Self::And | Self::Or)
    }
}

pub(super) fn select(out: &mut [f64], condition: &[f64], then: &[f64], otherwise: &[f64]) {
    for (((out, &condition), &then), &otherwise) in out.iter_mut().zip(condition).zip(then).zip(otherwise) {
        *out = choose(condition, then, otherwise);
    }
}

#[inline(always)]
fn map(out: &mut [f64], a: &[f64], function: impl Fn(f64) -> f64) {
    for (out, &a) in out.iter_mut().zip(a) {
        *out = function(a);
    }
}

/// [`map`] for a costly function. On a grid most arguments, such as x in sin(x), have come shortly before.
fn map_distinct(out: &mut [f64], a: &[f64], function: impl Fn(f64) -> f64) {
    /// 2⁶⁴ over the golden ratio, which spreads the bits of a number into the top byte.
    const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mut latest = [0_u8; 256];
    for (i, argument) in a.iter().enumerate().take(out.len()) {
        let slot = (argument.to_bits().wrapping_mul(SPREAD) >> 56) as usize;
        let before = usize::from(std::mem::replace(&mut latest[slot], i as u8));
        let known = before < i && a[before].to_bits() == argument.to_bits();
        out[i] = if known { out[before] } else { function(*argument) };
    }
}

#[inline(always)]
fn zip(out: &mut [f64], a: &[f64], b: &[f64], function: impl Fn(f64, f64) -> f64) {
    for ((out, &a), &b) in out.iter_mut().zip(a).zip(b) {
        *out = function(a, b);
    }
}

#[inline(always)]
fn choose(condition: f64, then: f64, otherwise: f64) -> f64 {
    let chosen = if condition == 0.0 { otherwise } else { then };
    if condition.is_nan() { condition } else { chosen }
}

#[inline(always)]
fn decide(a: f64, b: f64, holds: bool) -> f64 {
    if a.is_nan() | b.is_nan() { f64::NAN } else { f64::from(holds) }
}

/// The sign of a zero is an accident of the arithmetic, and must not pick the side of the cut.
fn atan2(y: f64, x: f64) -> f64 {
    libm::atan2(y + 0.0, x + 0.0)
}

fn angle(y: f64, x: f64) -> f64 {
    let angle = atan2(y, x);
    if angle < 0.0 { angle + TAU } else { angle }
}

fn log_cosh(a: f64) -> f64 {
    // Past 20, cosh(a) is exp(|a|)/2 to rounding.
    if a.abs() > 20.0 {
        return a.abs() - LN_2;
    }
    let half = libm::sinh(a / 2.0);
    libm::log1p(2.0 * half * half)
}

#[cfg(test)]
mod tests {
    use super::Unary;

    #[test]
    fn repeated_arguments_give_the_same_bits_as_single_ones() {
        let special = [0.0, -0.0, f64::NAN, f64::INFINITY];
        let arguments: Vec<f64> = (0..700).map(|i| f64::from(i * i % 311) / 7.0).chain(special).collect();
        let arguments = [&special[..], &special, &arguments].concat();
        let mut sines = vec![1.0; arguments.len()];
        Unary::Sin.run(&mut sines, &arguments);
        for (sine, argument) in sines.into_iter().zip(arguments) {
            let single = libm::sin(argument);
            assert!(sine.to_bits() == single.to_bits() || sine.is_nan() && single.is_nan(), "{argument}");
        }
    }
}
