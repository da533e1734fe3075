//! Gauss and Lobatto points on [0, 1], and rules for cells and facets.

use super::{Point, Shape};
use std::{f64::consts::PI, sync::OnceLock};

/// The Legendre polynomial of a degree at `z` in [-1, 1], with its first and second derivatives.
pub fn legendre(degree: usize, z: f64) -> [f64; 3] {
    let (mut previous, mut current) = (0.0, [1.0, 0.0, 0.0]);
    for n in 0..degree {
        let (n, [value, slope, curvature]) = (n as f64, current);
        let next = ((2.0 * n + 1.0) * z * value - n * previous) / (n + 1.0);
        (previous, current) = (value, [next, z * slope + (n + 1.0) * value, z * curvature + (n + 2.0) * slope]);
    }
    current
}

/// Newton's method on a Legendre polynomial (`order` 0) or on its derivative (1).
fn root(degree: usize, order: usize, mut z: f64) -> f64 {
    for _ in 0..20 {
        let derivatives = legendre(degree, z);
        let step = derivatives[order] / derivatives[order + 1];
        z -= step;
        if step.abs() < 1e-15 {
            break;
        }
    }
    z
}

/// The `count` Gauss-Legendre points on (0, 1), ascending, each with its weight.
pub fn gauss(count: usize) -> Vec<(f64, f64)> {
    static RULES: [OnceLock<Vec<(f64, f64)>>; 65] = [const { OnceLock::new() }; 65];
    RULES.get(count).map_or_else(|| find_gauss(count), |rule| rule.get_or_init(|| find_gauss(count)).clone())
}

fn find_gauss(count: usize) -> Vec<(f64, f64)> {
    let mut points = vec![(0.0, 0.0); count];
    for i in 0..count.div_ceil(2) {
        let z = root(count, 0, libm::cos(PI * (i as f64 + 0.75) / (count as f64 + 0.5)));
        let weight = 1.0 / ((1.0 - z * z) * legendre(count, z)[1].powi(2));
        points[i] = ((1.0 - z) / 2.0, weight);
        points[count - 1 - i] = ((1.0 + z) / 2.0, weight);
    }
    points
}

/// The `degree + 1` Gauss-Lobatto points on [0, 1], ascending.
pub fn lobatto(degree: usize) -> Vec<f64> {
    let mut points = vec![0.5; degree + 1];
    for i in 0..degree.div_ceil(2) {
        let z = if i == 0 { 1.0 } else { root(degree, 1, libm::cos(PI * i as f64 / degree as f64)) };
        (points[i], points[degree - i]) = ((1.0 - z) / 2.0, (1.0 + z) / 2.0);
    }
    points
}

/// The `count` Gauss-Lobatto points on [0, 1], each with its weight.
pub fn closed_rule(count: usize) -> Vec<(f64, f64)> {
    let weight = |s: f64| 1.0 / ((count * (count - 1)) as f64 * legendre(count - 1, 2.0 * s - 1.0)[0].powi(2));
    lobatto(count - 1).into_iter().map(|s| (s, weight(s))).collect()
}

/// Points of a reference cell, with weights.
#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// The points.
    pub points: Vec<Point>,
    /// Their weights, which sum to the size of the reference cell, or on a facet to 1.
    pub weights: Vec<f64>,
    /// The facet that the rule integrates over, if it is not the cell.
    pub facet: Option<usize>,
    /// Whether points may lie on the cell's boundary, where formulas must be one-sided.
    pub touches_facets: bool,
    /// On a quadrilateral, the points of [0, 1] whose product it is, if it is one.
    pub line: Option<Vec<f64>>,
}

impl Rule {
    fn of(weighted: impl IntoIterator<Item = (Point, f64)>) -> Self {
        let (points, weights) = weighted.into_iter().unzip();
        Self { points, weights, ..Self::default() }
    }

    /// Points at which to sample, not to integrate.
    pub fn at(points: impl IntoIterator<Item = Point>) -> Self {
        Self { touches_facets: true, ..Self::of(points.into_iter().map(|point| (point, 1.0))) }
    }

    /// The rule for the integrals of a Lagrange element. At degree 2 these are the rules of Rudomin (1984).
    pub fn for_element(shape: Shape, degree: usize) -> Self {
        if shape == Shape::Triangle && degree <= 2 { Self::seven_point() } else { Self::gauss(shape, degree + 2) }
    }

    /// Gauss's rule with `count` points in each direction, the first running fastest.
    pub fn gauss(shape: Shape, count: usize) -> Self {
        Self::product(shape, &gauss(count))
    }

    /// Lobatto's rule with `count` points in each direction, which reach the edges of the cell.
    pub fn closed(shape: Shape, count: usize) -> Self {
        Self { touches_facets: true, ..Self::product(shape, &closed_rule(count)) }
    }

    /// Gauss's rule after the substitution s = 3a² - 2a³, which makes a square root at either end smooth.
    pub fn clustered(shape: Shape, count: usize) -> Self {
        let substituted = |(a, weight): (f64, f64)| (a * a * (3.0 - 2.0 * a), 6.0 * a * (1.0 - a) * weight);
        Self::product(shape, &gauss(count).into_iter().map(substituted).collect::<Vec<_>>())
    }

    /// A rule on [0, 1] laid along a facet. An end of an interval gets one point.
    pub fn on_facet(shape: Shape, facet: usize, line: &[(f64, f64)]) -> Self {
        let line = if shape == Shape::Interval { &[(0.0, 1.0)] } else { line };
        Self {
            facet: Some(facet),
            touches_facets: true,
            ..Self::of(line.iter().map(|&(s, weight)| (shape.on_facet(facet, s), weight)))
        }
    }

    /// A triangle is taken as a square with one side collapsed.
    fn product(shape: Shape, line: &[(f64, f64)]) -> Self {
        let across = if shape == Shape::Interval { &[(0.0, 1.0)] } else { line };
        let rule = Self::of(across.iter().flat_map(|&(t, outer)| {
            let width = if shape == Shape::Triangle { 1.0 - t } else { 1.0 };
            line.iter().map(move |&(s, inner)| ([s * width, t], inner * outer * width))
        }));
        Self { line: (shape == Shape::Quad).then(|| line.iter().map(|&(s, _)| s).collect()), ..rule }
    }

    /// Radon's rule, exact to degree 5.
    fn seven_point() -> Self {
        let orbits = [-1.0, 1.0].into_iter().flat_map(|sign| {
            let root = sign * 15f64.sqrt();
            let (a, weight) = ((6.0 + root) / 21.0, (155.0 + root) / 2400.0);
            [[a, a], [a, 1.0 - 2.0 * a], [1.0 - 2.0 * a, a]].map(|point| (point, weight))
        });
        Self::of(orbits.chain([(Shape::Triangle.centre(), 9.0 / 80.0)]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn integral(rule: &Rule, integrand: impl Fn(f64, f64) -> f64) -> f64 {
        rule.points.iter().zip(&rule.weights).map(|(&[s, t], weight)| weight * integrand(s, t)).sum()
    }

    #[test]
    fn gauss_is_exact_to_twice_its_count() {
        for count in 1..=60 {
            let found = integral(&Rule::gauss(Shape::Interval, count), |s, _| s.powi(2 * count as i32 - 1));
            assert!((found * 2.0 * count as f64 - 1.0).abs() < 1e-13, "{count} points");
        }
    }

    #[test]
    fn triangle_rules_integrate_products_of_shape_functions() {
        let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
        for degree in 1..=16 {
            let (p, q) = (degree, degree + 1);
            let found = integral(&Rule::for_element(Shape::Triangle, degree as usize), |s, t| s.powi(p) * t.powi(q));
            assert!(
                (found * factorial(p + q + 2) / factorial(p) / factorial(q) - 1.0).abs() < 1e-13,
                "degree {degree}"
            );
        }
    }

    #[test]
    fn clustering_tames_a_square_root() {
        assert!((integral(&Rule::clustered(Shape::Quad, 14), |s, t| (s * (1.0 - t)).sqrt()) - 4.0 / 9.0).abs() < 1e-13);
    }

    #[test]
    fn lobatto_points_match_the_closed_form() {
        let inner = (1.0 - (3.0f64 / 7.0).sqrt()) / 2.0;
        for (found, known) in lobatto(4).iter().zip([0.0, inner, 0.5, 1.0 - inner, 1.0]) {
            assert!((found - known).abs() < 1e-15);
        }
    }
}
