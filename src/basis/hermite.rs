//! Functions on [0, 1] that each carry one thing: a value at an end, a slope at an end, or a shape in between.

use super::legendre;

/// One of those functions. An end is 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Factor {
    /// The line that is 1 at this end and 0 at the other.
    Hat(usize),
    /// Hermite's cubic for the value at this end.
    Value(usize),
    /// Hermite's cubic for the slope at this end.
    Slope(usize),
    /// Of degree n + 2, and 0 at both ends. The slopes of any two are orthogonal.
    Bubble(usize),
    /// Of degree n + 4, and flat and 0 at both ends. The second derivatives of any two are orthogonal (Shen 1994).
    Clamped(usize),
}

impl Factor {
    /// The cubics of Hermite.
    pub const CUBICS: [Self; 4] = [Self::Value(0), Self::Slope(0), Self::Value(1), Self::Slope(1)];

    /// The end that it belongs to, if any.
    pub fn end(self) -> Option<usize> {
        match self {
            Self::Hat(end) | Self::Value(end) | Self::Slope(end) => Some(end),
            _ => None,
        }
    }

    /// The end at which it is 1. At every other end it is 0.
    pub fn peak(self) -> Option<usize> {
        self.end().filter(|&end| self != Self::Slope(end))
    }

    /// Its value, slope and second derivative.
    pub fn at(self, t: f64) -> [f64; 3] {
        let series = |terms: &[(usize, f64)]| {
            [0, 1, 2].map(|order| {
                let sum: f64 = terms.iter().map(|&(n, weight)| weight * legendre(n, 2.0 * t - 1.0)[order]).sum();
                sum * f64::from(1 << order)
            })
        };
        // The distance from the function's own end, and its derivative.
        let (s, turn) = if self.end() == Some(1) { (1.0 - t, -1.0) } else { (t, 1.0) };
        let r = 1.0 - s;
        match self {
            Self::Hat(_) => [r, -turn, 0.0],
            Self::Value(_) => [r * r * (1.0 + 2.0 * s), -6.0 * turn * s * r, 12.0 * s - 6.0],
            Self::Slope(_) => [turn * s * r * r, r * (1.0 - 3.0 * s), turn * (6.0 * s - 4.0)],
            Self::Bubble(n) => series(&[(n, 1.0), (n + 2, -1.0)]),
            Self::Clamped(n) => {
                let last = (2 * n + 3) as f64 / (2 * n + 7) as f64;
                series(&[(n, 1.0), (n + 2, -1.0 - last), (n + 4, last)])
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Factor::{self, *};

    fn all() -> impl Iterator<Item = Factor> {
        [Hat(0), Hat(1)].into_iter().chain(Factor::CUBICS).chain((0..13).flat_map(|n| [Bubble(n), Clamped(n)]))
    }

    #[test]
    fn each_carries_only_its_own_value_or_slope() {
        for (factor, end) in all().flat_map(|factor| [(factor, 0), (factor, 1)]) {
            let [value, slope, _] = factor.at(end as f64);
            assert!((value - f64::from(factor.peak() == Some(end))).abs() < 1e-14, "{factor:?}");
            let free = matches!(factor, Hat(_) | Bubble(_));
            assert!(free || (slope - f64::from(factor == Slope(end))).abs() < 1e-12, "{factor:?}");
        }
    }

    #[test]
    fn derivatives_match_differences() {
        for (factor, order) in all().flat_map(|factor| [(factor, 0), (factor, 1)]) {
            let difference = (factor.at(0.3 + 1e-6)[order] - factor.at(0.3 - 1e-6)[order]) / 2e-6;
            assert!((difference - factor.at(0.3)[order + 1]).abs() < 1e-6, "{factor:?}");
        }
    }
}
