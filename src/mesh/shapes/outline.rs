//! A closed chain of curves.

use crate::basis::{Point, between, distance, gauss};
use crate::error::{Error, Result};
use crate::mesh::plane::{cross, minus, plus, rounding, shown, turn};
use crate::mesh::{Curve, bounds, extremes};
use crate::text::{Text, rounded};
use std::f64::consts::PI;

/// The arcs of a circle. Four of their ends are its extreme points.
const ARCS: usize = 12;
/// The widest gap in a chain that is put down to the rounding of typed numbers, as a share of the chain's extent.
const ROUNDED: f64 = 1e-3;

/// The boundary of one shape, in either orientation.
pub struct Outline {
    /// The key that describes it.
    field: String,
    /// Each starts where the last ends, and has a label that tells its sides.
    pub(super) curves: Vec<(Curve, u32)>,
    /// A box that holds it.
    reach: [Point; 2],
}

/// From the centre of a circle to a point of it, which is exact on the axes.
fn spoke(radius: f64, angle: f64) -> Point {
    let (sin, cos) = libm::sincos(angle);
    [cos, sin].map(|part| if part.abs() < 1e-15 { 0.0 } else { radius * part })
}

/// `angle` is a function on [0, 1].
fn arc(centre: Point, radius: f64, angle: &dyn Fn(f64) -> f64) -> Curve {
    let [from, to] = [0.0, 1.0].map(|t| spoke(radius, angle(t)));
    let offsets = Curve::nodes().iter().map(|&t| (t, minus(spoke(radius, angle(t)), between(from, to, t))));
    Curve::bowed([from, to].map(|end| plus(centre, 1.0, end)), offsets.collect(), 0.0)
}

impl Outline {
    fn new(field: &str, curves: Vec<(Curve, u32)>) -> Self {
        Self { field: field.to_owned(), reach: bounds(curves.iter().flat_map(|it| it.0.reach(0.0))), curves }
    }

    /// Each corner comes with the label of the edge that starts at it.
    pub(crate) fn polygon(field: &str, corners: &[(Point, u32)]) -> Self {
        let edge = |(from, to): (&(Point, u32), &(Point, u32))| (Curve::straight([from.0, to.0]), from.1);
        Self::new(field, corners.iter().zip(corners.iter().cycle().skip(1)).map(edge).collect())
    }

    pub(crate) fn circle(field: &str, centre: Point, radius: f64, label: u32) -> Self {
        let angle = |arcs: f64| 2.0 * PI * (arcs % ARCS as f64) / ARCS as f64;
        Self::new(field, (0..ARCS).map(|first| (arc(centre, radius, &|t| angle(first as f64 + t)), label)).collect())
    }

    /// Less than a whole turn of a ring or a disk about the origin. The labels are those of the inner arc, the outer
    /// one, and the first and the last radius.
    pub(crate) fn sector(field: &str, [inner, outer]: [f64; 2], [from, to]: [f64; 2], labels: [u32; 4]) -> Self {
        let count = ((to - from) / (2.0 * PI) * ARCS as f64 - 1e-9).ceil().max(1.0);
        let angle = |arcs: f64| if arcs == count { to } else { from + (to - from) * arcs / count };
        let radius = |angle: f64, ends: [f64; 2]| Curve::straight(ends.map(|radius| spoke(radius, angle)));
        let steps = || (0..count as u32).map(f64::from);
        let mut curves = vec![(radius(from, [inner, outer]), labels[2])];
        curves.extend(steps().map(|first| (arc([0.0; 2], outer, &|t| angle(first + t)), labels[1])));
        curves.push((radius(to, [outer, inner]), labels[3]));
        let back = |first: f64| (arc([0.0; 2], inner, &|t| angle(count - first - t)), labels[0]);
        curves.extend(steps().filter(|_| inner > 0.0).map(back));
        Self::new(field, curves)
    }

    /// Joins traced curves, each with its key and its label, closing the gaps that rounding leaves.
    pub(crate) fn chain(field: &str, mut links: Vec<(String, Vec<Curve>, u32)>) -> Result<Self> {
        let extent = |curves: &mut dyn Iterator<Item = &Curve>| {
            let [low, high] = bounds(curves.flat_map(|curve| curve.ends));
            distance(low, high)
        };
        let whole = extent(&mut links.iter().flat_map(|link| &link.1));
        for (own, next) in (0..links.len()).zip((1..links.len()).chain([0])) {
            let (last, first) = (&links[own].1[links[own].1.len() - 1], &links[next].1[0]);
            let (end, start) = (last.ends[1], first.ends[0]);
            let shorter = extent(&mut links[own].1.iter()).min(extent(&mut links[next].1.iter()));
            if distance(end, start) > (ROUNDED * whole).min(0.05 * shorter) + 1e-9 * whole + rounding(end) {
                let message = text!(
                    "This curve ends at {end}, but curve {next} starts at {start}, {gap} away. Each curve must start \
                     where the one before ends, and the last must end where the first starts. Check the ranges of s.",
                    end = shown(end),
                    next = next + 1,
                    start = shown(start),
                    gap = rounded(distance(end, start), 3)
                );
                return Err(Error::input(&links[own].0, message));
            }
            // The ends of straight lines are the likelier to be exact, and sin(pi) is meant to be 0.
            let joint = if last.is_straight() && !first.is_straight() { end } else { start };
            let joint = joint.map(|at| if at.abs() < 1e-14 * whole { 0.0 } else { at });
            links[next].1[0].ends[0] = joint;
            links[own].1.last_mut().expect("a trace has a curve").ends[1] = joint;
        }
        let curves = links.into_iter().flat_map(|(_, curves, label)| curves.into_iter().map(move |it| (it, label)));
        Ok(Self::new(field, curves.collect()))
    }

    pub(super) fn error(&self, message: Text) -> Error {
        Error::input(&self.field, message)
    }

    pub(super) fn start(&self) -> Point {
        self.curves[0].0.ends[0]
    }

    /// Drops the curves that are no longer than a few `epsilon`, and checks that a shape is left.
    pub(super) fn welded(mut self, epsilon: f64) -> Result<Self> {
        let ([low, high], start) = (self.reach, self.start());
        let extent = distance(low, high);
        if extent > 0.0 && (!(1e-50..1e50).contains(&extent) || extent < 1e6 * rounding(low).max(rounding(high))) {
            return Err(self.error(text!(
                "A shape of this size and position cannot be computed on accurately. Shift it towards 0, or change the units."
            )));
        }
        let mut joint = start;
        self.curves.retain_mut(|(curve, _)| {
            curve.ends[0] = joint;
            let kept = curve.chord() > 4.0 * epsilon;
            joint = curve.ends[usize::from(kept)];
            kept
        });
        self.curves.last_mut().into_iter().for_each(|(last, _)| last.ends[1] = start);
        let points = || self.curves.iter().flat_map(|(curve, _)| [curve.at(0.5), curve.at(1.0)]);
        let far = points().fold(start, |far, it| if distance(start, it) > distance(start, far) { it } else { far });
        if points().all(|point| turn(start, far, point).abs() <= 4.0 * epsilon * distance(start, far)) {
            return Err(self.error(text!(
                "This shape has no area, or too little to compute with. Give it three or more points that are not on one line."
            )));
        }
        Ok(self)
    }

    pub(super) fn bounds(&self) -> [Point; 2] {
        let corners = |curve: &Curve| if curve.is_straight() { curve.ends } else { extremes(&|t| curve.at(t)) };
        bounds(self.curves.iter().flat_map(|(curve, _)| corners(curve)))
    }

    pub(super) fn area(&self) -> f64 {
        let (origin, rule) = (self.start(), gauss(8));
        let swept = |curve: &Curve| -> f64 {
            rule.iter().map(|&(t, weight)| weight * cross(minus(curve.at(t), origin), curve.tangent(t))).sum()
        };
        self.curves.iter().map(|(curve, _)| swept(curve)).sum::<f64>().abs() / 2.0
    }

    pub(super) fn contains(&self, point: Point) -> bool {
        (0..2).all(|axis| (self.reach[0][axis]..=self.reach[1][axis]).contains(&point[axis]))
            && self.curves.iter().fold(false, |odd, (curve, _)| odd ^ crosses(curve, [0.0, 1.0], curve.ends, point))
    }
}

/// Whether the ray to the right of a point crosses part of a curve an odd number of times.
fn crosses(curve: &Curve, [from, to]: [f64; 2], [a, b]: [Point; 2], point: Point) -> bool {
    if curve.is_straight() || to - from < 1e-9 || distance(a, point) > 2.0 * distance(a, b) {
        return (a[1] > point[1]) != (b[1] > point[1]) && (turn(a, b, point) > 0.0) == (b[1] > a[1]);
    }
    let half = (from + to) / 2.0;
    let middle = curve.at(half);
    crosses(curve, [from, half], [a, middle], point) ^ crosses(curve, [half, to], [middle, b], point)
}
