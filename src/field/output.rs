//! The map from the variable that a method computes to the one that is reported.

use serde::{Deserialize, Serialize};

/// The u that solves u |u|^m / (m + 1) = w. With m = 0, which is the default, it changes nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OutputMap {
    /// m.
    pub power: f64,
}

impl OutputMap {
    /// Below this size of u, du/dw stops growing.
    pub const LEAST_U: f64 = 1e-30;

    /// Whether w is u itself.
    pub fn is_identity(self) -> bool {
        self.power == 0.0
    }

    /// The u that `w` stands for.
    pub fn apply(self, w: f64) -> f64 {
        let order = self.power + 1.0;
        if self.is_identity() { w } else { libm::pow(order * w.abs(), 1.0 / order).copysign(w) }
    }

    /// The w that stands for `u`.
    pub fn invert(self, u: f64) -> f64 {
        if self.is_identity() { u } else { u * libm::pow(u.abs(), self.power) / (self.power + 1.0) }
    }

    /// Turns values of w into values of u.
    pub fn apply_all(self, values: &mut [f64]) {
        if !self.is_identity() {
            values.iter_mut().for_each(|value| *value = self.apply(*value));
        }
    }

    /// du/dw, kept finite at 0.
    pub fn slope(self, w: f64) -> f64 {
        libm::pow(self.apply(w).abs().max(Self::LEAST_U), -self.power)
    }

    /// u and its gradient, from w and its gradient.
    pub(super) fn jet(self, [w, wx, wy]: [f64; 3]) -> [f64; 3] {
        if self.is_identity() {
            return [w, wx, wy];
        }
        let u = self.apply(w);
        let chain = |slope: f64| if slope == 0.0 { 0.0 } else { slope / libm::pow(u.abs(), self.power) };
        [u, chain(wx), chain(wy)]
    }
}
