//! Several unknowns, each in a space of its own. Their nodal values lie in one vector, one unknown after another.

use super::{Field, Measure, Space};
use crate::formula::MOST_UNKNOWNS;
use crate::linalg::{axpy, max_norm};
use std::{ops::Range, sync::Arc};

/// A number for each unknown. Those past the last are 0.
pub type Sizes = [f64; MOST_UNKNOWNS];

/// An unknown below this fraction of the largest may be nothing but the rounding of that one.
const NEGLIGIBLE: f64 = 1e-13;

/// Where each unknown's values lie.
pub fn ranges(spaces: &[Arc<Space>]) -> impl Iterator<Item = Range<usize>> {
    spaces.iter().scan(0, |end, space| {
        *end += space.size();
        Some(*end - space.size()..*end)
    })
}

/// The number of values in all.
#[inline(never)]
pub fn node_count(spaces: &[Arc<Space>]) -> usize {
    spaces.iter().map(|space| space.size()).sum()
}

/// The highest degree of any, which quadrature must suit.
pub fn highest_degree(spaces: &[Arc<Space>]) -> usize {
    spaces.iter().map(|space| space.degree()).max().unwrap_or(0)
}

/// What each unknown is measured against, so that its units do not matter: its own size, unless it vanishes.
#[inline(never)]
pub fn scales(sizes: Sizes) -> Sizes {
    let largest = max_norm(&sizes);
    sizes.map(|size| if size < NEGLIGIBLE * largest { largest } else { size })
}

/// The relative L2 distance of each of some fields from the function that has these values at its nodes.
pub fn distances(values: Vec<Vec<f64>>, fields: &[Field]) -> Sizes {
    let (mut gaps, mut sizes) = (Sizes::default(), Sizes::default());
    for (unknown, (mut gap, field)) in values.into_iter().zip(fields).enumerate() {
        let (measure, own) = (Measure::new(&field.space), field.values());
        axpy(&mut gap, -1.0, &own);
        gaps[unknown] = measure.rms(&gap);
        sizes[unknown] = measure.rms(&own).max(gaps[unknown]);
    }
    gaps.iter_mut().zip(scales(sizes)).filter(|(gap, _)| **gap != 0.0).for_each(|(gap, scale)| *gap /= scale);
    gaps
}

/// The largest relative L2 distance of any unknown between two solutions, measured on the mesh of the second.
pub fn difference(coarse: &[Field], fine: &[Field]) -> Option<f64> {
    let carried = coarse.iter().zip(fine).map(|(coarse, fine)| coarse.transfer(&fine.space));
    Some(max_norm(&distances(carried.collect::<Option<_>>()?, fine)))
}
