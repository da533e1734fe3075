//! Bessel functions of real order and argument.
//!
//! Temme's method (J. Comput. Phys. 19, 1975) gives K at two orders near 0. On the imaginary axis that is Hankel's
//! function J + iY, so one routine serves all four kinds. The recurrence in the order carries up whatever grows or
//! oscillates with it. What decays comes from its continued fraction and the Wronskian, as in Steed's method.

use nalgebra::Complex;
use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, LN_2, PI};

/// The work grows with the order, so a larger one gives NaN.
const LARGEST_ORDER: f64 = 1e4;
/// Up to this argument the power series are used.
const SMALL: f64 = 2.0;
/// Their terms fall as 1/k!², which is then below rounding.
const TERMS: u8 = 14;

/// A kind of Bessel function: the first and the second, and the modified ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::formula) enum Cylinder {
    J,
    Y,
    I,
    K,
}

use Cylinder::{I, J, K, Y};

impl Cylinder {
    /// NaN where the function is not real.
    pub fn of(self, order: f64, x: f64) -> f64 {
        if x.is_nan() || order.is_nan() || order.abs() > LARGEST_ORDER {
            return f64::NAN;
        }
        if self == J && (order == 0.0 || order == 1.0) {
            return libm::jn(order as i32, x);
        }
        if x < 0.0 {
            return self.parity(order).map_or(f64::NAN, |sign| sign * self.of(order, -x));
        }
        if order < 0.0 {
            return self.reflection(-order).map(|(weight, kind)| weight * kind.of(-order, x)).sum();
        }
        match self {
            Y if x == 0.0 => f64::NEG_INFINITY,
            K if x == 0.0 => f64::INFINITY,
            J | I if x <= SMALL => self.power_series(order, x),
            J | Y if x.is_infinite() => 0.0,
            J | Y => self.ordinary(order, x),
            // Out here they are beyond the range of numbers at every order.
            I if x > 2.0 * LARGEST_ORDER => f64::INFINITY,
            K if x > 2.0 * LARGEST_ORDER => 0.0,
            I | K => self.modified(order, x),
        }
    }

    /// f(-x)/f(x), if the function is real at negative arguments.
    pub fn parity(self, order: f64) -> Option<f64> {
        (matches!(self, J | I) && order.fract() == 0.0).then_some(if order % 2.0 == 0.0 { 1.0 } else { -1.0 })
    }

    /// The function of order -`order`, as a weighted sum of those of `order`. No weight is 0, since Y and K have poles.
    pub fn reflection(self, order: f64) -> impl Iterator<Item = (f64, Self)> {
        let (part, sign) = (order - order.round(), if order.round() % 2.0 == 0.0 { 1.0 } else { -1.0 });
        let [sin, cos] = [part, 0.5 - part.abs()].map(|half_turns| sign * libm::sin(PI * half_turns));
        let terms = match self {
            J => [(cos, J), (-sin, Y)],
            Y => [(sin, J), (cos, Y)],
            I => [(1.0, I), (FRAC_2_PI * sin, K)],
            K => [(0.0, I), (1.0, K)],
        };
        terms.into_iter().filter(|term| term.0 != 0.0)
    }

    /// The sign of the farthest term in the recurrence: f(n + 1) = (2n/x) f(n) ± f(n - 1), for K and for J and Y.
    fn sign(self) -> f64 {
        if matches!(self, I | K) { 1.0 } else { -1.0 }
    }

    fn power_series(self, order: f64, x: f64) -> f64 {
        let step = self.sign() * x * x / 4.0;
        let sum = (1..=TERMS).rev().map(f64::from).fold(1.0, |sum, k| 1.0 + sum * step / (k * (order + k)));
        sum * libm::pow(x / 2.0, order) / libm::tgamma(order + 1.0)
    }

    fn ordinary(self, order: f64, x: f64) -> f64 {
        let base = order - order.round();
        let phase = polar(FRAC_2_PI, -FRAC_PI_2 * (base + 1.0));
        let [first, second] = match x <= SMALL {
            true => temme_series(base, x, true).map(|k| k * phase),
            false => {
                let factor = phase * polar((FRAC_PI_2 / x).sqrt(), PI / 4.0) * polar(1.0, x);
                temme_recurrence(base, Complex::new(0.0, -x)).map(|k| k * factor)
            }
        };
        let oscillates = self == J && order <= x;
        let start = if oscillates { [first.re, second.re / x] } else { [first.im, second.im / x] };
        let ([here, next], exponent) = self.climb(order, x, start);
        match self == Y || oscillates {
            true => libm::scalbn(here, exponent),
            false => libm::scalbn(FRAC_2_PI / (x * (self.ratio(order, x) * here - next)), -exponent),
        }
    }

    fn modified(self, order: f64, x: f64) -> f64 {
        /// What `LN_2` leaves of log 2.
        const LN_2_TAIL: f64 = 2.319_046_813_846_299_6e-17;
        let base = order - order.round();
        let ([first, second], halvings) = match x <= SMALL {
            true => (temme_series(base, x, false), 0),
            false => {
                // exp(-x) alone may underflow where K does not, so its power of 2 is kept apart.
                let halvings = (x / LN_2).round();
                let rest = libm::fma(halvings, LN_2, -x) + halvings * LN_2_TAIL;
                let factor = (FRAC_PI_2 / x).sqrt() * libm::exp(rest);
                (temme_recurrence(base, x.into()).map(|k| k * factor), halvings as i32)
            }
        };
        let ([here, next], exponent) = self.climb(order, x, [first.re, second.re / x]);
        match self {
            K => libm::scalbn(here, exponent - halvings),
            _ => libm::scalbn(1.0 / (x * (self.ratio(order, x) * here + next)), halvings - exponent),
        }
    }

    /// From the values at the order's distance from its nearest integer and at 1 more, those at `order` and at 1 more.
    /// They are to be multiplied by 2 to the power that comes with them.
    fn climb(self, order: f64, x: f64, [mut here, mut next]: [f64; 2]) -> ([f64; 2], i32) {
        const SHIFT: i32 = 400;
        let (base, mut exponent) = (order - order.round(), 0);
        for n in 1..=order.round() as u32 {
            if next.is_infinite() {
                return ([next; 2], exponent);
            }
            if next.abs() > 1e150 {
                [here, next] = [here, next].map(|value| libm::scalbn(value, -SHIFT));
                exponent += SHIFT;
            }
            (here, next) = (next, 2.0 * (base + f64::from(n)) / x * next + self.sign() * here);
        }
        ([here, next], exponent)
    }

    /// f(order + 1)/f(order) for I, or for J before it oscillates. Cutting the continued fraction at a depth n leaves
    /// an error below about exp(-n²/x).
    fn ratio(self, order: f64, x: f64) -> f64 {
        let depth = (40.0 * x).sqrt() as u32 + 12;
        (1..=depth).rev().fold(0.0, |ratio, n| x / (2.0 * (order + f64::from(n)) + self.sign() * x * ratio))
    }
}

fn polar(size: f64, angle: f64) -> Complex<f64> {
    Complex::new(libm::cos(angle), libm::sin(angle)) * size
}

/// K(μ, z) and z K(μ + 1, z), for |μ| ≤ 1/2 and a small z, which is x or else -ix.
fn temme_series(mu: f64, x: f64, imaginary: bool) -> [Complex<f64>; 2] {
    const EULER: f64 = 0.577_215_664_901_532_9;
    // The even and odd parts of log Γ(1 + μ). Rounded so, 1 ± μ are exact and the odd part keeps its digits.
    let rounded = (1.0 + mu.abs()) - 1.0;
    let [above, below] = [1.0 + rounded, 1.0 - rounded].map(libm::lgamma);
    let odd = if rounded == 0.0 { -EULER } else { (above - below) / (2.0 * rounded) };
    let size = libm::exp((above + below) / 2.0);

    let log = Complex::new(LN_2 - libm::log(x) + odd, if imaginary { FRAC_PI_2 } else { 0.0 });
    let Complex { re, im } = log * mu;
    let sinh = Complex::new(libm::sinh(re) * libm::cos(im), libm::cosh(re) * libm::sin(im));
    let mut f = if rounded == 0.0 { log } else { sinh / mu } * size;
    let [mut p, mut q] = [1.0, -1.0].map(|sign| polar(size / 2.0 * libm::exp(sign * re), sign * im));
    let (step, mut weight) = (if imaginary { -x * x } else { x * x } / 4.0, 1.0);
    let mut sums = [f, p];
    for k in (1..=TERMS).map(f64::from) {
        f = (f * k + p + q) / (k * k - mu * mu);
        (p, q, weight) = (p / (k - mu), q / (k + mu), weight * step / k);
        sums = [sums[0] + f * weight, sums[1] + (p - f * k) * weight];
    }
    [sums[0], sums[1] * 2.0]
}

/// K(μ, z) and z K(μ + 1, z), both over sqrt(π/2z) exp(-z), for |μ| ≤ 1/2 and a z that is not small. It is Miller's
/// backward recurrence for U(μ + 1/2 + n, 2μ + 1, 2z), whose terms fall at least as exp(-2 sqrt(n |z|)).
fn temme_recurrence(mu: f64, z: Complex<f64>) -> [Complex<f64>; 2] {
    let coefficient = |n: f64| (n + 0.5) * (n + 0.5) - mu * mu;
    let depth = (400.0 / z.l1_norm()) as u32 + 12;
    let (mut ratio, mut sum) = (Complex::from(0.0), Complex::from(1.0));
    for n in (1..=depth).rev().map(f64::from) {
        ratio = (z + n - ratio * coefficient(n) / 2.0).inv() / 2.0;
        sum = sum * ratio * (coefficient(n - 1.0) / n) + 1.0;
    }
    [sum.inv(), (z + mu + 0.5 - ratio * coefficient(0.0)) * sum.inv()]
}
