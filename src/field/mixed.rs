//! Several unknowns, each in a space of its own. Their nodal values lie in one vector, one unknown after another.

use super::{Field, Measure, Space};
use crate::formula::MOST_UNKNOWNS;
use crate::linalg::axpy;
use std::{ops::Range, sync::Arc};

/// A number for each unknown. Those past the last are 0.
pub type Sizes = [f64; MOST_UNKNOWNS];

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

/// The relative L2 distance between two fields, measured on the mesh of the second.
pub fn difference(coarse: &Field, fine: &Field) -> Option<f64> {
    let (measure, own, mut gap) = (Measure::new(&fine.space), fine.values(), coarse.transfer(&fine.space)?);
    axpy(&mut gap, -1.0, &own);
    let gap = measure.rms(&gap);
    Some(if gap == 0.0 { gap } else { gap / measure.rms(&own).max(gap) })
}
