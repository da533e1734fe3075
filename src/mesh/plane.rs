//! Vectors of the plane, and two searches along a line.

use crate::basis::Point;
use crate::text::rounded;

pub fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

/// `a + factor b`.
pub fn plus(a: Point, factor: f64, b: Point) -> Point {
    [a[0] + factor * b[0], a[1] + factor * b[1]]
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

pub fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

/// Twice the area of a triangle, negative if it runs clockwise.
pub fn turn(a: Point, b: Point, c: Point) -> f64 {
    cross(minus(b, a), minus(c, a))
}

/// A few units in the last place of a point's coordinates.
pub fn rounding([x, y]: Point) -> f64 {
    4.0 * f64::EPSILON * x.abs().max(y.abs())
}

/// The distance within which two points of a domain with these bounds count as one.
pub fn epsilon([low, high]: [Point; 2]) -> f64 {
    1e-9 * length(minus(high, low)) + 8.0 * rounding(low).max(rounding(high))
}

/// A point as it reads in a sentence.
pub fn shown(point: Point) -> String {
    let [x, y] = point.map(|at| rounded(if at.abs() < 1e-9 * length(point) { 0.0 } else { at }, 7));
    format!("({x}, {y})")
}

/// The first place at which `holds` no longer does, given that it holds at `from` and not at `to`.
pub fn bisect([mut from, mut to]: [f64; 2], holds: &dyn Fn(f64) -> bool) -> f64 {
    for _ in 0..60 {
        let middle = (from + to) / 2.0;
        *(if holds(middle) { &mut from } else { &mut to }) = middle;
    }
    to
}

/// Where a function with one dip is least.
pub fn dip([mut from, mut to]: [f64; 2], function: &dyn Fn(f64) -> f64) -> f64 {
    for _ in 0..36 {
        let [left, right] = [0.45, 0.55].map(|fraction| from + fraction * (to - from));
        if function(left) < function(right) { to = right } else { from = left }
    }
    (from + to) / 2.0
}
