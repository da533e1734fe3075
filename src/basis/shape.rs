//! The three reference cells.

use super::{Point, between};
use serde::{Deserialize, Serialize};

/// A reference cell: the unit interval, the lower left half of the unit square, or the unit square.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    /// From 0 to 1.
    Interval,
    /// With corners (0, 0), (1, 0) and (0, 1).
    Triangle,
    /// The unit square.
    Quad,
}

impl Shape {
    /// The corners, anticlockwise. A cell has as many facets as corners.
    pub fn corners(self) -> &'static [Point] {
        match self {
            Self::Interval => &[[0.0, 0.0], [1.0, 0.0]],
            Self::Triangle => &[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]],
            Self::Quad => &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        }
    }

    /// 1 or 2.
    pub fn dimension(self) -> usize {
        if self == Self::Interval { 1 } else { 2 }
    }

    /// The centroid.
    pub fn centre(self) -> Point {
        match self {
            Self::Interval => [0.5, 0.0],
            Self::Triangle => [1.0 / 3.0; 2],
            Self::Quad => [0.5; 2],
        }
    }

    /// The corners at which a facet starts and ends. The facets of an interval are its two ends.
    pub fn facet_corners(self, facet: usize) -> [usize; 2] {
        [facet, if self == Self::Interval { facet } else { (facet + 1) % self.corners().len() }]
    }

    /// The point a `fraction` of the way along a facet.
    pub fn on_facet(self, facet: usize, fraction: f64) -> Point {
        let [from, to] = self.facet_corners(facet).map(|corner| self.corners()[corner]);
        between(from, to, fraction)
    }

    /// The outward normal of a facet, as long as the facet is.
    pub fn normal(self, facet: usize) -> Point {
        if self == Self::Interval {
            return [2.0 * facet as f64 - 1.0, 0.0];
        }
        let [from, to] = self.facet_corners(facet).map(|corner| self.corners()[corner]);
        [to[1] - from[1], from[0] - to[0]]
    }

    /// The nearest point that is at least `margin` inside the cell.
    pub fn clamp(self, [s, t]: Point, margin: f64) -> Point {
        let within = |value: f64, most: f64| value.max(margin).min(most);
        match self {
            Self::Interval => [within(s, 1.0 - margin), 0.0],
            Self::Quad => [within(s, 1.0 - margin), within(t, 1.0 - margin)],
            Self::Triangle => {
                let excess = (s + t - 1.0 + margin).max(0.0) / 2.0;
                [s, t].map(|value| within(value - excess, 1.0 - 2.0 * margin))
            }
        }
    }
}
