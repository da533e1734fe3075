//! Where a mode changes sign.

use super::contour;
use super::drawing::{LIFT, Pen};
use super::scale::Span;
use super::sheet::Sheet;
use crate::basis::{Point, between};

/// The lines lie on the pale middle of the diverging colours, whatever the page's own are.
pub const PEN: Pen = Pen { ink: "#2b323d", width: 1.25, dash: 0.0 };

/// The level that stands for 0, as a share of the peak. A line at 0 itself could fall between two cells.
const LEVEL: f64 = 1e-5;
/// The least slope on a line, as a share of the peak over the width. Where a mode has died away its sign is noise.
const SLOPE: f64 = 5e-2;

/// The nodal lines of a sheet, in pieces.
pub fn lines(sheet: &Sheet) -> Vec<Point> {
    let peak = Span::of(sheet.values().map(f64::abs)).1;
    let width = Span::of(sheet.vertices.iter().map(|vertex| vertex.point[0])).length();
    let place = |vertex: usize| [0, 1].map(|axis| sheet.vertices[vertex].point[axis]);
    let mut pieces = Vec::new();
    contour::trace(sheet, &[LEVEL * peak], |ends| {
        let (from, to, part) = ends[0];
        let [across, up] = between(sheet.vertices[from].slope, sheet.vertices[to].slope, part);
        if libm::hypot(across, up) * width > SLOPE * peak {
            pieces.extend(ends.map(|(from, to, part)| between(place(from), place(to), part)));
            pieces.push(LIFT);
        }
    });
    pieces
}

/// The nodes inside a curve.
pub fn points(curve: &[Point]) -> Vec<Point> {
    let peak = Span::of(curve.iter().map(|point| point[1].abs())).1;
    let signed: Vec<&Point> = curve.iter().filter(|point| point[1].abs() > 100.0 * LEVEL * peak).collect();
    let crossings = signed.windows(2).filter(|pair| pair[0][1] * pair[1][1] < 0.0);
    crossings.map(|pair| between(*pair[0], *pair[1], pair[0][1] / (pair[0][1] - pair[1][1]))).collect()
}
