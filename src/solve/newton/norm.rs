//! Norms in which each unknown counts relative to its own size.

use crate::field::Sizes;
use crate::formula::MOST_UNKNOWNS;
use crate::linalg::max_norm;
use crate::method::Gauge;
use std::ops::Range;

/// An unknown is measured against at least this share of what it stands beside, whose rounding it has.
const VANISHING: f64 = 1e-4;
/// That rounding, which no tolerance can go below.
const ROUNDING: f64 = 1e-14;

/// When to stop.
#[derive(Clone, Copy)]
pub struct Stop {
    /// Of each unknown's last update, relative to its largest value plus its floor.
    pub tolerance: f64,
    pub floors: Sizes,
    pub iterations: usize,
}

/// The Euclidean norm, without overflow.
#[inline(never)]
pub fn euclidean(values: &[f64]) -> f64 {
    let size = max_norm(values);
    if size > 0.0 { size * values.iter().map(|value| (value / size).powi(2)).sum::<f64>().sqrt() } else { size }
}

/// It measures in the units of the largest unknown, so that it holds even where all are 0.
pub struct Norm<'a> {
    unknowns: &'a [Range<usize>],
    weights: Sizes,
    /// The size of the largest unknown.
    pub scale: f64,
}

impl<'a> Norm<'a> {
    /// For an iterate whose unknowns lie in these ranges. The floors are added to their sizes.
    #[inline(never)]
    pub fn at(unknowns: &'a [Range<usize>], u: &[f64], stop: Stop, gauge: Option<&Gauge>) -> Self {
        let (mut sizes, share) = (stop.floors, (ROUNDING / stop.tolerance).clamp(VANISHING, 1.0));
        sizes.iter_mut().zip(unknowns).for_each(|(size, range)| *size += max_norm(&u[range.clone()]));
        let scale = max_norm(&sizes);
        let sizes =
            gauge.filter(|_| unknowns.len() > 1).map_or([scale; MOST_UNKNOWNS], |gauge| gauge.scales(sizes, share));
        Self { unknowns, weights: sizes.map(|own| if own > 0.0 && scale > 0.0 { scale / own } else { 1.0 }), scale }
    }

    fn of(&self, values: &[f64], norm: fn(&[f64]) -> f64) -> f64 {
        let mut parts = self.weights;
        parts.iter_mut().zip(self.unknowns).for_each(|(part, range)| *part *= norm(&values[range.clone()]));
        norm(&parts[..self.unknowns.len()])
    }

    pub fn max(&self, values: &[f64]) -> f64 {
        self.of(values, max_norm)
    }

    pub fn euclidean(&self, values: &[f64]) -> f64 {
        self.of(values, euclidean)
    }
}
