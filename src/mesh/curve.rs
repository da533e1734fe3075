//! A straight or gently bowed piece of an outline.

use super::bounds;
use super::plane::{cross, dot, length, minus, plus};
use crate::basis::{Line, MAX_DEGREE, Point, between, distance};

/// The point at t in [0, 1] is that of the chord, plus t (1 - t) times a polynomial: the bulge.
#[derive(Clone, Debug)]
pub struct Curve {
    pub ends: [Point; 2],
    /// The nodes and coefficients of the bulge in Newton's form.
    terms: Vec<(f64, Point)>,
}

impl Curve {
    pub fn straight(ends: [Point; 2]) -> Self {
        Self { ends, terms: Vec::new() }
    }

    /// The fractions at which a curve of the highest degree is given.
    pub fn nodes() -> &'static [f64] {
        &Line::of(MAX_DEGREE).nodes[1..MAX_DEGREE]
    }

    /// The curve with these offsets from its chord at these inner fractions. It is straight if none exceeds `flat`.
    pub fn bowed(ends: [Point; 2], mut terms: Vec<(f64, Point)>, flat: f64) -> Self {
        if terms.iter().all(|term| length(term.1) <= flat) {
            return Self::straight(ends);
        }
        terms.iter_mut().for_each(|(t, offset)| *offset = offset.map(|part| part / (*t * (1.0 - *t))));
        for order in 1..terms.len() {
            for i in (order..terms.len()).rev() {
                let step = terms[i].0 - terms[i - order].0;
                terms[i].1 = minus(terms[i].1, terms[i - 1].1).map(|part| part / step);
            }
        }
        Self { ends, terms }
    }

    pub fn is_straight(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn chord(&self) -> f64 {
        distance(self.ends[0], self.ends[1])
    }

    pub fn bulge(&self, t: f64) -> Point {
        self.terms.iter().rev().fold([0.0; 2], |sum, &(node, term)| plus(term, t - node, sum))
    }

    /// About the largest bulge, which is four times the largest offset.
    pub fn depth(&self) -> f64 {
        [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| length(self.bulge(t))).into_iter().fold(0.0, f64::max)
    }

    pub fn offset(&self, t: f64) -> Point {
        self.bulge(t).map(|part| t * (1.0 - t) * part)
    }

    /// Exact at the ends, and in a coordinate that does not change.
    pub fn at(&self, t: f64) -> Point {
        if t == 1.0 { self.ends[1] } else { plus(between(self.ends[0], self.ends[1], t), 1.0, self.offset(t)) }
    }

    pub fn tangent(&self, t: f64) -> Point {
        let step = |(sum, slope), &(node, term): &(f64, Point)| (plus(term, t - node, sum), plus(sum, t - node, slope));
        let (bulge, slope) = self.terms.iter().rev().fold(([0.0; 2], [0.0; 2]), step);
        plus(plus(minus(self.ends[1], self.ends[0]), 1.0 - 2.0 * t, bulge), t * (1.0 - t), slope)
    }

    /// The part between two fractions, in either direction.
    pub fn part(&self, [from, to]: [f64; 2]) -> Self {
        let [first, last] = [from, to].map(|t| self.offset(t));
        let term = |&(t, _): &(f64, Point)| (t, minus(self.offset(from + t * (to - from)), between(first, last, t)));
        Self::bowed([self.at(from), self.at(to)], self.terms.iter().map(term).collect(), 0.0)
    }

    /// A box that holds it, with a margin.
    pub fn reach(&self, margin: f64) -> [Point; 2] {
        let ([low, high], margin) = (bounds(self.ends.into_iter()), margin + 0.4 * self.depth());
        [low.map(|at| at - margin), high.map(|at| at + margin)]
    }

    /// The fraction nearest to a point, and how far the point lies to the left of the tangent there.
    pub fn nearest(&self, point: Point) -> (f64, f64) {
        let (mut t, mut height) = (0.5, 0.0);
        for _ in 0..20 {
            let (tangent, gap) = (self.tangent(t), minus(point, self.at(t)));
            let last = t;
            t = (t + dot(gap, tangent) / dot(tangent, tangent)).clamp(0.0, 1.0);
            height = cross(tangent, gap) / length(tangent);
            if self.is_straight() || (t - last).abs() < 1e-10 {
                break;
            }
        }
        (t, height)
    }

    /// The fraction at which it passes within `epsilon` of a point.
    pub fn passes(&self, point: Point, epsilon: f64) -> Option<f64> {
        Some(self.nearest(point).0).filter(|&t| distance(self.at(t), point) <= epsilon)
    }
}
