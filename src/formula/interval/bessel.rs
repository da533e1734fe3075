//! Bounds on Bessel functions, from where they are monotone and from the modulus sqrt(J² + Y²).

use super::Interval;
use crate::formula::operation::{Binary, Cylinder, Cylinder::*, Unary};

impl Interval {
    /// The range over these arguments and orders.
    pub(super) fn bessel(self, kind: Cylinder, order: Self) -> Self {
        let positive = self.within(0.0, f64::INFINITY);
        // K falls with its argument, and grows with the size of its order. I does the opposite at positive orders.
        match kind {
            K => return order.abs().corners(positive, |order, x| K.of(order, x)),
            _ if order.width() == 0.0 => {}
            J if order.low >= 0.0 => return Self::new(-1.0, 1.0),
            I if order.low >= 0.0 && self.low >= 0.0 => return order.corners(self, |order, x| I.of(order, x)),
            _ => return Self::WHOLE,
        }
        let order = order.low;
        let weighted = |weight: f64, range: Self| Self::point(weight).times(range);
        match kind.parity(order) {
            Some(sign) if self.low < 0.0 => {
                let mirrored = Self::new(-self.low, (-self.high).max(0.0));
                let left = weighted(sign, mirrored.bessel(kind, Self::point(order)));
                if self.high > 0.0 { left.hull(positive.bessel(kind, Self::point(order))) } else { left }
            }
            _ if order < 0.0 => kind.reflection(-order).fold(Self::point(0.0), |sum, (weight, kind)| {
                sum.binary(Binary::Add, weighted(weight, positive.in_first_quadrant(kind, -order)))
            }),
            _ => positive.in_first_quadrant(kind, order),
        }
    }

    /// The range where neither the order nor the argument is negative.
    fn in_first_quadrant(self, kind: Cylinder, order: f64) -> Self {
        // J and Y rise at least this far before their first crests.
        let rise = match kind {
            J if order == 0.0 => return self.unary(Unary::Bessel(0)),
            J => (order * (order + 2.0)).sqrt(),
            Y => order + 1.0,
            I | K => f64::INFINITY,
        };
        let ends = |from: f64, to: f64| Self::new(kind.of(order, from), kind.of(order, to));
        if self.high <= rise {
            return ends(self.low, self.high);
        }
        // The modulus falls with the argument, by Nicholson's integral. With Bessel's equation it bounds the curvature.
        let from = self.low.max(rise);
        let [size, next] = [order, order + 1.0].map(|order| libm::hypot(J.of(order, from), Y.of(order, from)));
        let curvature = size + (order / from * size + next) / from;
        let (chord, sag) = (ends(from, self.high), curvature * (self.high - from).powi(2) / 8.0);
        let most = if kind == J { size.min(1.0) } else { size };
        if most.is_nan() || chord.breaks {
            return Self::WHOLE;
        }
        let waves = Self::new(chord.low - sag, chord.high + sag).within(-most, most);
        if self.low < from { waves.hull(ends(self.low, from)) } else { waves }
    }
}
