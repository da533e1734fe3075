//! Evenly spaced streamlines (Jobard and Lefer 1997): each is seeded one spacing beside another, and ends where it
//! comes within half of that to any.

use super::drawing::Area;
use crate::basis::{Point, between, distance};

/// In pixels.
const STEP: f64 = 2.5;
const MOST_STEPS: i32 = 4000;

/// The unit vector of the field at a place, unless there is none.
type Direction<'a> = &'a mut dyn FnMut(Point) -> Option<Point>;

struct Tracer<'a> {
    direction: Direction<'a>,
    area: Area,
    spacing: f64,
    columns: usize,
    /// The points in each square of one spacing, with the number of their line and their steps from its seed.
    squares: Vec<Vec<(Point, usize, i32)>>,
    lines: Vec<Vec<Point>>,
}

fn moved(from: Point, along: Point, by: f64) -> Point {
    [from[0] + by * along[0], from[1] + by * along[1]]
}

impl Tracer<'_> {
    fn heading(&mut self, at: Point) -> Option<Point> {
        let is_inside = (0..2).all(|axis| (0.0..=self.area[axis + 2]).contains(&(at[axis] - self.area[axis])));
        is_inside.then(|| (self.direction)(at))?
    }

    /// There is a margin of one square all round.
    fn square(&self, at: Point) -> usize {
        let [column, row] = [0, 1].map(|axis| ((at[axis] - self.area[axis]) / self.spacing) as usize + 1);
        row * self.columns + column
    }

    /// Whether another line is within `reach`, or a far part of the line in hand, which has gone so many `steps`.
    fn is_crowded(&self, at: Point, reach: f64, steps: i32) -> bool {
        let (middle, lag) = (self.square(at), (self.spacing / STEP) as i32);
        let rows = [middle - self.columns, middle, middle + self.columns];
        let mut near = rows.iter().flat_map(|&square| self.squares[square - 1..=square + 1].iter().flatten());
        // The stretch round the seed does not count, so that a loop can close.
        near.any(|&(point, line, own)| {
            (line != self.lines.len() || (own - steps).abs() > lag && own.abs() > lag) && distance(point, at) < reach
        })
    }

    /// The classical Runge-Kutta step. There is none out of the domain, or across a point of rest.
    fn step(&mut self, from: Point, length: f64) -> Option<Point> {
        let (first, mut to) = (self.heading(from)?, from);
        let mut slope = first;
        for (weight, reach) in [(1.0, 0.5), (2.0, 0.5), (2.0, 1.0)] {
            to = moved(to, slope, weight * length / 6.0);
            slope = self.heading(moved(from, slope, reach * length))?;
            (slope[0] * first[0] + slope[1] * first[1] > 0.0).then_some(())?;
        }
        to = moved(to, slope, length / 6.0);
        self.heading(to).map(|_| to)
    }

    /// The points after a seed in one sense, and whether they come back to it.
    fn follow(&mut self, seed: Point, sense: i32) -> (Vec<Point>, bool) {
        let (mut points, mut at, length) = (Vec::new(), seed, f64::from(sense) * STEP);
        for count in 1..MOST_STEPS {
            let Some(next) = self.step(at, length) else {
                // Ever shorter steps take it up to the side.
                let last =
                    (1..8).fold(at, |at, halvings| self.step(at, length / f64::from(1 << halvings)).unwrap_or(at));
                points.extend(Some(last).filter(|&last| last != at));
                break;
            };
            if count > 3 && distance(next, seed) < 0.6 * STEP {
                points.push(seed);
                return (points, true);
            }
            if self.is_crowded(next, self.spacing / 2.0, sense * count) {
                break;
            }
            let square = self.square(next);
            self.squares[square].push((next, self.lines.len(), sense * count));
            points.push(next);
            at = next;
        }
        (points, false)
    }

    fn sow(&mut self, seed: Point) {
        let is_in_area = (0..2).all(|axis| (0.0..=self.area[axis + 2]).contains(&(seed[axis] - self.area[axis])));
        if !is_in_area || self.is_crowded(seed, 0.98 * self.spacing, 0) || self.heading(seed).is_none() {
            return;
        }
        let square = self.square(seed);
        self.squares[square].push((seed, self.lines.len(), 0));
        let (ahead, closed) = self.follow(seed, 1);
        let mut line = if closed { Vec::new() } else { self.follow(seed, -1).0 };
        line.reverse();
        line.push(seed);
        line.extend(ahead);
        if STEP * (line.len() as f64) > 0.6 * self.spacing {
            return self.lines.push(line);
        }
        let number = self.lines.len();
        self.squares.iter_mut().for_each(|points| points.retain(|point| point.1 != number));
    }
}

/// The lines in an area of the page, each running with the field.
pub fn trace(direction: Direction, area: Area, spacing: f64) -> Vec<Vec<Point>> {
    let [columns, rows] = [area[2], area[3]].map(|length| (length / spacing) as usize + 3);
    let squares = vec![Vec::new(); columns * rows];
    let (mut tracer, mut done) = (Tracer { direction, area, spacing, columns, squares, lines: Vec::new() }, 0);
    // After the middle, a lattice reaches the parts that no line leads to.
    let lattice = (0..columns * rows).map(|k| [k % columns, k / columns].map(|index| (index as f64 + 0.5) * spacing));
    for offset in [[area[2] / 2.0, area[3] / 2.0]].into_iter().chain(lattice) {
        tracer.sow([area[0] + offset[0], area[1] + offset[1]]);
        while let Some(line) = tracer.lines.get(done).cloned() {
            for pair in line.windows(2).step_by(2) {
                let across = [pair[0][1] - pair[1][1], pair[1][0] - pair[0][0]];
                for side in [spacing, -spacing] {
                    tracer.sow(moved(between(pair[0], pair[1], 0.5), across, side / distance(pair[0], pair[1])));
                }
            }
            done += 1;
        }
    }
    tracer.lines
}
