//! Periodic sides: the rigid motion from a side to the opposite one, and the facets that it pairs.

use super::plane::{cross, dot, minus, plus};
use super::{Facet, Mesh};
use crate::basis::{Point, between, distance};

/// The ends of twin edges may miss each other by this share of their length.
const MATCH: f64 = 0.05;
/// Points are sorted along this direction, which no side is likely to stand square to.
const SWEEP: Point = [0.540_302_305_868_139_8, 0.841_470_984_807_896_5];

/// A rotation about the origin, and then a shift.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Motion {
    /// The cosine and the sine of the angle.
    pub turn: Point,
    /// Where the origin goes.
    pub shift: Point,
}

/// Two sides that are joined. In a mesh file they may be the same, and a side may be in several periods.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    /// Their indices.
    pub sides: [usize; 2],
    /// It takes the first onto the second.
    pub motion: Motion,
}

/// A facet of a period's first side, and its image. In the plane they run opposite ways.
#[derive(Clone, Copy, Debug)]
pub struct Twins {
    /// In the order of the period's sides.
    pub facets: [Facet; 2],
    /// It takes the first onto the second.
    pub motion: Motion,
}

impl Motion {
    /// A shift alone.
    pub fn translation(shift: Point) -> Self {
        Self { turn: [1.0, 0.0], shift }
    }

    /// A rotation about the origin.
    pub fn rotation(angle: f64) -> Self {
        Self { turn: [libm::cos(angle), libm::sin(angle)], shift: [0.0; 2] }
    }

    /// The one that takes the first of each pair nearest to the second, by least squares (orthogonal Procrustes).
    pub(super) fn fitted(pairs: &[[Point; 2]]) -> Self {
        let mean = |points: &dyn Fn(&[Point; 2]) -> Point| {
            let first = points(&pairs[0]);
            let offsets = pairs.iter().fold([0.0; 2], |sum, pair| plus(sum, 1.0, minus(points(pair), first)));
            plus(first, 1.0 / pairs.len() as f64, offsets)
        };
        let centres = [0, 1].map(|end| mean(&|pair| pair[end]));
        let arms = pairs.iter().map(|pair| [0, 1].map(|end| minus(pair[end], centres[end])));
        let [cos, sin] = arms.fold([0.0; 2], |sum, [from, to]| plus(sum, 1.0, [dot(from, to), cross(from, to)]));
        // So slight a turn is the rounding of the points.
        let turn = Self::rotation(Some(libm::atan2(sin, cos)).filter(|angle| angle.abs() > 1e-5).unwrap_or(0.0));
        Self { shift: mean(&|&[from, to]| minus(to, turn.rotate(from))), ..turn }
    }

    /// Whether it changes directions.
    pub fn turns(&self) -> bool {
        self.turn != [1.0, 0.0]
    }

    /// The image of a vector.
    pub fn rotate(&self, [x, y]: Point) -> Point {
        let [cos, sin] = self.turn;
        [cos * x - sin * y, sin * x + cos * y]
    }

    /// The image of a point.
    pub fn apply(&self, point: Point) -> Point {
        plus(self.rotate(point), 1.0, self.shift)
    }

    /// The way back.
    pub fn inverse(&self) -> Self {
        let back = Self { turn: [self.turn[0], -self.turn[1]], shift: [0.0; 2] };
        Self { shift: back.rotate(self.shift).map(|part| -part), ..back }
    }
}

/// Things at points, to be looked up by place.
pub(super) struct Nearby<T>(Vec<(Point, T)>);

impl<T> Nearby<T> {
    pub fn new(entries: impl Iterator<Item = (Point, T)>) -> Self {
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by(|a, b| dot(a.0, SWEEP).total_cmp(&dot(b.0, SWEEP)));
        Self(entries)
    }

    pub fn within(&self, point: Point, radius: f64) -> impl Iterator<Item = &(Point, T)> {
        let [first, end] =
            [-radius, radius].map(|reach| self.0.partition_point(|it| dot(it.0, SWEEP) < dot(point, SWEEP) + reach));
        self.0[first..end].iter().filter(move |it| distance(it.0, point) <= radius)
    }
}

/// A facet with its ends.
pub(super) type Edge = (Facet, [Point; 2]);

/// Each of some edges that a motion takes onto one of others, with that one.
pub(super) fn paired(motion: Motion, from: &[Edge], onto: &[Edge]) -> Vec<[Facet; 2]> {
    let middles = Nearby::new(onto.iter().map(|edge| (between(edge.1[0], edge.1[1], 0.5), edge)));
    let twin = |&(facet, ends): &Edge| {
        let [start, end] = ends.map(|end| motion.apply(end));
        let reach = MATCH * distance(start, end);
        let mut near = middles.within(between(start, end, 0.5), reach).map(|entry| entry.1);
        near.find(|(_, ends)| distance(ends[1], start).max(distance(ends[0], end)) <= reach).map(|it| [facet, it.0])
    };
    from.iter().filter_map(twin).collect()
}

impl Mesh {
    /// The facets that the periods of its domain pair.
    pub fn twins(&self, periods: &[Period]) -> Vec<Twins> {
        if self.grid.is_none() {
            assert!(periods.is_empty() || !self.twins.is_empty(), "the tiling has been joined");
            return self.twins.clone();
        }
        // A grid lists the facets of opposite sides in the same order.
        let on = |side: usize| self.boundary.iter().filter(move |entry| entry.1 == side).map(|entry| entry.0);
        let of = |&Period { sides, motion }| {
            on(sides[0]).zip(on(sides[1])).map(move |(first, second)| Twins { facets: [first, second], motion })
        };
        periods.iter().flat_map(of).collect()
    }

    /// A place for each vertex of a periodic grid that keeps the band narrow. A periodic axis is folded, so that its
    /// lines are taken from both ends in turn.
    pub(crate) fn folded_order(&self, periods: &[Period]) -> Option<Vec<f64>> {
        let grid = self.grid.as_ref().filter(|_| !periods.is_empty())?;
        let (counts, folded) = (grid.counts(), [0, 1].map(|axis| periods.iter().any(|it| it.sides[0] / 2 == axis)));
        let place = |axis: usize, point: Point| {
            let line = grid.indices(point)[axis];
            let back = counts[axis] - line;
            if folded[axis] { (2 * line.min(back)).saturating_sub(usize::from(back < line)) } else { line }
        };
        let band = |fast: usize| counts[fast] * (1 + usize::from(folded[1 - fast]));
        let fast = usize::from(grid.axes.len() == 1 || band(1) < band(0));
        let rank = |&point: &Point| (place(1 - fast, point) * (counts[fast] + 1) + place(fast, point)) as f64;
        Some(self.vertices.iter().map(rank).collect())
    }
}
