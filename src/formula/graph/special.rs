//! Bessel functions and random fields, as expressions.

use super::expr::Expr;
use crate::formula::operation::{Binary, Cylinder, Unary};
use std::f64::consts::{PI, TAU};

/// The plane waves in a random field: enough that none stands out, and few enough to write the field as a formula.
const WAVES: u8 = 32;
/// The longest and the shortest of their wavelengths.
const WAVELENGTHS: [f64; 2] = [0.5, 0.05];
/// The standard deviation of their sum. Its tanh then covers the range without flat tops.
const DEVIATION: f64 = 0.7;

impl Expr {
    /// The Bessel function of this argument. Its derivative in the order is NaN.
    pub(in crate::formula) fn bessel(&self, kind: Cylinder, order: &Self) -> Self {
        order.binary(Binary::Cylinder(kind), self)
    }

    /// A smooth random field between -1 and 1, for a domain whose longer side is 1: the tanh of a sum of plane waves
    /// with random phases (Kraichnan 1970). It is NaN unless the seed is a finite number.
    pub(in crate::formula) fn noise(seed: &Self, [x, y]: [&Self; 2]) -> Self {
        let graph = &seed.graph;
        let Some(seed) = seed.as_constant().filter(|seed| seed.is_finite()) else { return graph.constant(f64::NAN) };
        let mut random = uniform(seed.to_bits());
        // Short numbers keep the field legible when it is written out.
        let short = |value: f64| (1000.0 * value).round() / 1000.0;
        let ([longest, shortest], mut direction) = (WAVELENGTHS, PI * random());
        let sum = (0..WAVES).fold(graph.constant(0.0), |sum, wave| {
            // One wave in each equal part of the logarithmic range.
            let share = (f64::from(wave) + random()) / f64::from(WAVES);
            let wavenumber = TAU / longest * libm::pow(longest / shortest, share);
            // Steps near the golden section of a half turn spread the directions at every scale.
            direction += PI * (0.518 + 0.2 * random());
            // On a line, a slanted wave would be longer than it is meant to be.
            let angle = if y.is_zero() { 0.0 } else { direction };
            let [along, across] = [libm::cos(angle), libm::sin(angle)].map(|part| short(wavenumber * part));
            sum + (along * x + across * y + short(TAU * random())).unary(Unary::Sin)
        });
        (short(DEVIATION * (2.0 / f64::from(WAVES)).sqrt()) * sum).unary(Unary::Tanh)
    }
}

/// Numbers in [0, 1), by SplitMix64 (Steele, Lea and Flood 2014).
fn uniform(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ (bits >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }
}
