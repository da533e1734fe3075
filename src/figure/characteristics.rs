//! The curves dx/dt = speed on a map over x and t. They are traced in the unit square, and so evenly spaced on the page.

use super::Figure;
use super::axes::{Key, Plot};
use super::drawing::{Drawing, LIFT, Pen};
use super::scale::Span;
use super::speeds::Speeds;
use crate::basis::{Point, between, distance};

/// The intervals along x and t at whose ends the speeds are sampled.
const GRID: [usize; 2] = [240, 96];
const STEP: f64 = 1.0 / 240.0;
/// Between neighbours where they come in, for one family.
const SPACING: f64 = 0.055;
/// A shock is a fall of this share of a family's speeds within this distance to each side.
const SHOCK: [f64; 2] = [0.2, 0.008];
/// The steps in which a curve passes through a shock of another family.
const PASSAGE: usize = 20;

/// The speeds of one family, in the units of the square, row by row.
struct Family {
    speeds: Vec<f64>,
    /// The fall that makes a shock, and the steps after which a curve that is still in one has ended there.
    shock: Option<(f64, usize)>,
}

impl Family {
    fn speed(&self, at: Point) -> f64 {
        let [(column, across), (row, up)] = [0, 1].map(|axis| {
            let place = at[axis].clamp(0.0, 1.0) * GRID[axis] as f64;
            let first = (place as usize).min(GRID[axis] - 1);
            (first, place - first as f64)
        });
        let pair = |row: usize| [0, 1].map(|next| self.speeds[row * (GRID[0] + 1) + column + next]);
        let [left, right] = between(pair(row), pair(row + 1), up);
        left + across * (right - left)
    }

    fn tangent(&self, at: Point) -> Point {
        let speed = self.speed(at);
        [speed, 1.0].map(|part| part / libm::hypot(speed, 1.0))
    }

    /// By the midpoint rule, forwards in time or, with a `way` of -1, backwards.
    fn trace(&self, mut at: Point, way: f64) -> Vec<Point> {
        let (mut curve, mut caught) = (vec![at], 0);
        let moved = |from: Point, along: Point, length: f64| [0, 1].map(|axis| from[axis] + length * along[axis]);
        while curve.len() < 2000 && at.iter().all(|it| (0.0..=1.0).contains(it)) {
            at = moved(at, self.tangent(moved(at, self.tangent(at), way * STEP / 2.0)), way * STEP);
            curve.push(at);
            let Some((fall, passage)) = self.shock.filter(|_| way > 0.0) else { continue };
            let [before, after] = [-1.0, 1.0].map(|side| self.speed([at[0] + side * SHOCK[1], at[1]]));
            caught = if before - after > fall { caught + 1 } else { 0 };
            if caught > passage {
                curve.truncate(curve.len() + 1 - passage);
                break;
            }
        }
        curve
    }

    fn curves(&self, spacing: f64) -> Vec<Vec<Point>> {
        let along = |from: Point, to: Point| (0..960).map(move |k| between(from, to, (f64::from(k) + 0.5) / 960.0));
        let edges = [([0.0, 1.0], [0.0, 0.0]), ([0.0, 0.0], [1.0, 0.0]), ([1.0, 0.0], [1.0, 1.0])];
        let (mut curves, mut gathered) = (Vec::new(), spacing / 2.0);
        for (from, to) in edges {
            for at in along(from, to) {
                let tangent = self.tangent(at);
                gathered += ((to[0] - from[0]) * tangent[1] - (to[1] - from[1]) * tangent[0]).max(0.0) / 960.0;
                if gathered >= spacing {
                    gathered -= spacing;
                    curves.push(self.trace(at, 1.0));
                }
            }
        }
        // No curve comes into a fan, so it is filled backwards from where it leaves.
        let exits = [edges[0], ([0.0, 1.0], [1.0, 1.0]), edges[2]].into_iter().flat_map(|(from, to)| along(from, to));
        for at in exits.step_by(8).filter(|_| self.shock.is_some()) {
            if curves.iter().flatten().step_by(3).all(|&point| distance(point, at) > 1.1 * spacing) {
                curves.push(self.trace(at, -1.0));
            }
        }
        curves
    }
}

impl Figure {
    /// Those of every family within a window of x and t.
    pub(super) fn characteristics(&self, speeds: &Speeds, window: [Span; 2]) -> Vec<Vec<Point>> {
        let mut families: Vec<Vec<f64>> = Vec::new();
        let column = |column: usize| window[0].at((column as f64 / GRID[0] as f64).clamp(1e-9, 1.0 - 1e-9));
        let places: Vec<f64> = (0..=GRID[0]).map(column).collect();
        for row in 0..=GRID[1] {
            let (time, fields) = self.fields_at(window[1].at(row as f64 / GRID[1] as f64));
            for own in speeds.along(&places, time, &fields) {
                families.resize(own.len(), Vec::new());
                let scaled = own.into_iter().map(|speed| speed * window[1].length() / window[0].length());
                families.iter_mut().zip(scaled).for_each(|(family, speed)| family.push(speed));
            }
        }
        families.dedup();
        let (spacing, passage) = match families.len() {
            1 => (SPACING, 2),
            count => (SPACING * count as f64, PASSAGE),
        };
        let curves = |own: Vec<f64>| {
            let span = Span::of(own.iter().copied());
            let shock = (speeds.steepens && span.is_resolved()).then_some((SHOCK[0] * span.length(), passage));
            Family { speeds: own, shock }.curves(spacing)
        };
        let placed = |curve: Vec<Point>| curve.iter().map(|at| [0, 1].map(|axis| window[axis].at(at[axis]))).collect();
        families.into_iter().flat_map(curves).map(placed).collect()
    }

    /// They are kept from one drawing to the next, and not traced anew for a quick one.
    pub(super) fn draw_characteristics(&mut self, drawing: &mut Drawing, plot: &Plot, quick: bool) {
        let Some(speeds) = &self.formulas.speeds else { return };
        self.traced.take_if(|(window, _)| *window != plot.spans);
        if self.traced.is_none() && !quick {
            self.traced = Some((plot.spans, self.characteristics(speeds, plot.spans)));
        }
        let Some((_, curves)) = &self.traced else { return };
        let points = curves.iter().flat_map(|curve| curve.iter().map(|&at| plot.place(at)).chain([LIFT]));
        let ink = if drawing.diverging { "#2b323d80" } else { "#ffffffb0" };
        drawing.clip = Some(plot.area);
        drawing.lines(&points.collect::<Vec<_>>(), Pen::solid(ink, 1.0));
        drawing.clip = None;
        plot.legend(drawing, &[(text!("characteristics"), Key::Line(Pen::solid(drawing.palette.axis, 1.0)))]);
        drawing.tell(Some(text!("{count} characteristics are drawn.", count = curves.len())));
    }
}
