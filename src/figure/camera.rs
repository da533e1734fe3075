//! A parallel projection of the box that holds a surface, and the light that falls on it.

use super::View;
use super::drawing::Area;
use super::raster::Spot;
use super::scale::Span;
use super::sheet::{Sheet, Vertex};
use crate::basis::Point;

/// Toward the light, and halfway between that and the eye. Both turn with the camera: right, up, near.
const LIGHT: Spot = [-0.42, 0.62, 0.663];
const HALFWAY: Spot = [-0.23, 0.34, 0.912];

fn dot(a: Spot, b: Spot) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub struct Camera {
    /// The numbers along the box's three edges.
    pub spans: [Span; 3],
    /// The lengths of those edges.
    lengths: Spot,
    /// The directions right, up and near.
    pub axes: [Spot; 3],
    centre: Point,
    pixels: f64,
}

impl Camera {
    /// Fits the box into an area, at a size that turning does not change. `aspect` is its width over its depth.
    pub fn new(view: &View, spans: [Span; 3], aspect: f64, [left, top, width, height]: Area) -> Self {
        let ((sin, cos), (rise, run)) =
            (libm::sincos(view.azimuth.to_radians()), libm::sincos(view.elevation.to_radians()));
        let axes = [[cos, sin, 0.0], [-sin * rise, cos * rise, run], [sin * run, -cos * run, rise]];
        let diagonal = (1.0 + aspect * aspect).sqrt();
        let lengths = [aspect / diagonal, 1.0 / diagonal, 0.44];
        let pixels = view.zoom * width.min(height / (rise + lengths[2] * run)).max(24.0);
        Self { spans, lengths, axes, centre: [left + width / 2.0, top + height / 2.0], pixels }
    }

    /// Where a point of the box lies, given as fractions of its edges.
    pub fn of_box(&self, [x, y, z]: Spot) -> Spot {
        let offset = [(x - 0.5) * self.lengths[0], (y - 0.5) * self.lengths[1], (z - 0.5) * self.lengths[2]];
        let seen = |axis: usize| self.pixels * dot(self.axes[axis], offset);
        [self.centre[0] + seen(0), self.centre[1] - seen(1), seen(2)]
    }

    pub fn project(&self, [x, y, z]: Spot) -> Spot {
        self.of_box([self.spans[0].fraction(x), self.spans[1].fraction(y), self.spans[2].fraction(z)])
    }

    /// How bright a vertex is, on the side that faces the eye.
    pub fn light(&self, vertex: &Vertex) -> f64 {
        let stretch = |axis: usize| self.lengths[axis] / self.spans[axis].length();
        let normal = [-vertex.slope[0] * stretch(2) / stretch(0), -vertex.slope[1] * stretch(2) / stretch(1), 1.0];
        let seen = [dot(self.axes[0], normal), dot(self.axes[1], normal), dot(self.axes[2], normal)];
        let unit = 1.0 / dot(seen, seen).sqrt();
        // Blending the two sides near the outline keeps it free of flecks.
        let side = (8.0 * seen[2] * unit + 1.0).clamp(-1.0, 1.0);
        let light = 0.72 + 0.28 * side * unit * dot(seen, LIGHT) + 0.14 * (unit * dot(seen, HALFWAY)).powi(24);
        if light.is_finite() { light } else { 0.8 }
    }

    /// The x and y of the nearest point of a sheet under a point of the page.
    pub fn pick(&self, sheet: &Sheet, [x, y]: Point) -> Option<Point> {
        let spots: Vec<Spot> = sheet.vertices.iter().map(|vertex| self.project(vertex.point)).collect();
        let hits = sheet.triangles.iter().filter_map(|triangle| {
            let [a, b, c] = triangle.map(|vertex| spots[vertex as usize]);
            let area = |from: Spot, to: Spot| (from[0] - x) * (to[1] - y) - (to[0] - x) * (from[1] - y);
            let areas = [area(b, c), area(c, a), area(a, b)];
            let whole = areas[0] + areas[1] + areas[2];
            (whole != 0.0 && areas.iter().all(|part| part * whole >= 0.0)).then(|| {
                let weights = areas.map(|part| part / whole);
                let blend =
                    |axis: usize| dot(weights, triangle.map(|vertex| sheet.vertices[vertex as usize].point[axis]));
                (dot(weights, [a[2], b[2], c[2]]), [blend(0), blend(1)])
            })
        });
        hits.max_by(|one, other| one.0.total_cmp(&other.0)).map(|hit| hit.1)
    }
}
