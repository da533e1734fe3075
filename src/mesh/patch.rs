//! The smooth map of a cell with curved edges.
//!
//! Each edge's bulge is carried into the cell by the blends of Szabó and Babuška (1991) for a triangle and of Gordon
//! and Hall (1973) for a quadrilateral. Both are polynomials, so the m-th derivatives of a part of size h are of
//! order h^m. That is what isoparametric cells need to keep their order (Ciarlet and Raviart, 1972; Lenoir, 1986).

use super::Curve;
use super::plane::{cross, length, minus, plus};
use crate::basis::{Point, Shape};

#[derive(Debug)]
pub struct Patch {
    /// Anticlockwise, each from its corner to the next.
    edges: Vec<Curve>,
    /// The coefficient of s t in a quadrilateral's bilinear map.
    twist: Point,
    /// The rounding of [`offset`](Self::offset).
    pub noise: f64,
}

/// The image of a reference point under the linear or bilinear map onto three or four corners.
pub fn linear(corners: &[Point], [s, t]: Point) -> Point {
    let (first, last) = (corners[0], corners[corners.len() - 1]);
    let step = plus(plus([0.0; 2], s, minus(corners[1], first)), t, minus(last, first));
    plus(first, 1.0, plus(step, s * t, twist(corners)))
}

fn twist(corners: &[Point]) -> Point {
    if let &[a, b, c, d] = corners { minus(minus(c, d), minus(b, a)) } else { [0.0; 2] }
}

impl Patch {
    pub fn new(edges: Vec<Curve>) -> Self {
        let twist = twist(&edges.iter().map(|edge| edge.ends[0]).collect::<Vec<_>>());
        let noise = 16.0 * f64::EPSILON * (length(twist) + edges.iter().map(Curve::depth).sum::<f64>());
        Self { edges, twist, noise }
    }

    pub fn shape(&self) -> Shape {
        if self.edges.len() == 3 { Shape::Triangle } else { Shape::Quad }
    }

    pub fn is_straight(&self) -> bool {
        self.edges.iter().all(Curve::is_straight)
    }

    /// The largest offset of an edge from its chord.
    pub fn sag(&self) -> f64 {
        self.edges.iter().map(Curve::depth).fold(0.0, f64::max) / 4.0
    }

    /// The map, less its affine part.
    pub fn offset(&self, [s, t]: Point) -> Point {
        if self.edges.len() == 3 {
            let weights = [1.0 - s - t, s, t, 1.0 - s - t];
            return self.edges.iter().zip(weights.windows(2)).fold([0.0; 2], |sum, (edge, pair)| {
                plus(sum, pair[0] * pair[1], edge.bulge((1.0 + pair[1] - pair[0]) / 2.0))
            });
        }
        let blends = [(1.0 - t, s), (s, t), (t, 1.0 - s), (1.0 - s, 1.0 - t)];
        let twisted = self.twist.map(|part| s * t * part);
        self.edges
            .iter()
            .zip(blends)
            .fold(twisted, |sum, (edge, (weight, along))| plus(sum, weight, edge.offset(along)))
    }

    /// The least Jacobian on a lattice of points, over its mean there. One corner may be `spared`.
    pub fn soundness(&self, spared: Option<usize>) -> f64 {
        const STEP: f64 = 1e-4;
        let (shape, origin) = (self.shape(), self.edges[0].ends[0]);
        let axes = [1, self.edges.len() - 1].map(|corner| minus(self.edges[corner].ends[0], origin));
        let steps = if self.is_straight() { 1 } else { 6 };
        let (mut least, mut sum, mut count) = (f64::INFINITY, 0.0, 0.0);
        for (i, j) in (0..=steps).flat_map(|i| (0..=steps).map(move |j| (i, j))) {
            let point = [i, j].map(|index| f64::from(index) / f64::from(steps));
            if (shape == Shape::Triangle && i + j > steps) || spared.is_some_and(|it| shape.corners()[it] == point) {
                continue;
            }
            let [along, across] = [(axes[0], [STEP, 0.0]), (axes[1], [0.0, STEP])].map(|(axis, step)| {
                plus(axis, 0.5 / STEP, minus(self.offset(plus(point, 1.0, step)), self.offset(minus(point, step))))
            });
            let jacobian = cross(along, across);
            (least, sum, count) = (least.min(jacobian), sum + jacobian, count + 1.0);
        }
        if sum > 0.0 { least * count / sum } else { -1.0 }
    }
}
