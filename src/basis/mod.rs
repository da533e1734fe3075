//! Reference cells, quadrature rules and polynomial bases.

mod dubiner;
mod hermite;
mod lagrange;
mod line;
mod nodes;
mod quadrature;
mod shape;
mod sum_factorisation;
mod table;

pub use hermite::Factor;
pub use lagrange::{Element, Polynomial};
pub use line::Line;
pub use quadrature::{Rule, closed_rule, gauss, legendre, lobatto};
pub use shape::Shape;
pub use sum_factorisation::SumFactorisation;
pub use table::Table;

/// A position. In one dimension the second coordinate is 0.
pub type Point = [f64; 2];

/// The highest polynomial degree of any method.
pub const MAX_DEGREE: usize = 16;

/// The point a `fraction` of the way from one point to another.
pub fn between(from: Point, to: Point, fraction: f64) -> Point {
    [0, 1].map(|axis| from[axis] + fraction * (to[axis] - from[axis]))
}

/// The Euclidean distance.
pub fn distance(from: Point, to: Point) -> f64 {
    ((to[0] - from[0]).powi(2) + (to[1] - from[1]).powi(2)).sqrt()
}
