//! How the vertices of an axis are spread, and the treatments of Rudomin (1984) for an end at which u grows
//! like a root of the distance.
//!
//! Vertices are the images of equal steps of s under a map of [0, 1] onto itself. Where a vertex is required,
//! the steps on either side of it are stretched to meet it.

use super::Axis;
use std::f64::consts::FRAC_PI_2;

/// For the low and the high end of an axis, the power of s that the distance from it grows with, if it is treated.
pub type Walls = [Option<f64>; 2];

/// The ways to lay out an axis.
pub enum Spacing<'a> {
    /// Equal cells.
    Regular,
    /// Equal cells; those at the walls have their mid-node at the quarter point.
    Quarter,
    /// Equal cells, whose mid-nodes drift from 1/4 in the first to 3/4 in the last.
    Slow,
    /// Equal cells; those at the walls get more vertices, at these fractions from the wall.
    Refined(&'a [f64]),
    /// Every node of cells of this degree follows one map, in which the root is smooth.
    Mapped(usize),
    /// Straight cells that shrink towards the walls.
    Graded,
    /// Straight cells under a user's map.
    Formula(&'a dyn Fn(f64) -> f64),
    /// Cells as (left, mid, right), in fractions of the axis.
    Listed(&'a [[f64; 3]]),
}

impl Spacing<'_> {
    fn map(&self, walls: Walls, s: f64) -> f64 {
        let power = libm::pow;
        match (self, walls) {
            (Self::Formula(map), _) => map(s),
            (Self::Listed(cells), _) => {
                let cell = ((s * cells.len() as f64) as usize).min(cells.len() - 1);
                let ([left, mid, right], t) = (cells[cell], s * cells.len() as f64 - cell as f64);
                left + 4.0 * t * (1.0 - t) * (mid - left) + t * (2.0 * t - 1.0) * (right - left)
            }
            (Self::Mapped(_) | Self::Graded, [Some(low), None]) => power(s, low),
            (Self::Mapped(_) | Self::Graded, [None, Some(high)]) => 1.0 - power(1.0 - s, high),
            (Self::Mapped(_), [Some(low), Some(high)]) => {
                let (near, far) = (power(libm::sin(FRAC_PI_2 * s), low), power(libm::sin(FRAC_PI_2 * (1.0 - s)), high));
                near / (near + far)
            }
            (Self::Graded, [Some(low), Some(_)]) if s <= 0.5 => power(2.0 * s, low) / 2.0,
            (Self::Graded, [Some(_), Some(high)]) => 1.0 - power(2.0 - 2.0 * s, high) / 2.0,
            _ => s,
        }
    }

    fn inverse(&self, walls: Walls, fraction: f64) -> f64 {
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..60 {
            let middle = (low + high) / 2.0;
            if self.map(walls, middle) < fraction { low = middle } else { high = middle }
        }
        high
    }

    /// The values of s at the vertices, each with its coordinate if that is prescribed.
    fn steps(&self, walls: Walls, [from, to]: [f64; 2], cells: usize, required: &[f64]) -> Vec<(f64, Option<f64>)> {
        let pinned = required.iter().map(|&x| (self.inverse(walls, (x - from) / (to - from)), x)).chain([(1.0, to)]);
        let (mut steps, mut start, count) = (vec![(0.0, Some(from))], 0.0, cells as f64);
        for (index, (end, coordinate)) in pinned.enumerate() {
            if let Self::Listed(_) = self {
                // A file's vertices stay where they are, so a required one splits a cell.
                let between = (start * count + 1e-9).ceil() as usize..(end * count - 1e-9).ceil() as usize;
                steps.extend(between.map(|vertex| (vertex as f64 / count, None)));
            } else {
                let last = ((end * count).round() as usize).min(cells.saturating_sub(required.len() - index));
                let parts = last.saturating_sub(steps.len() - 1).max(1);
                steps.extend((1..parts).map(|part| (start + (end - start) * part as f64 / parts as f64, None)));
            }
            steps.push((end, Some(coordinate)));
            start = end;
        }
        steps
    }

    /// An axis over `range` with about `cells` cells, each then cut into `parts`, and with a vertex at each of
    /// the `required` coordinates, which ascend strictly inside the range.
    pub fn axis(&self, walls: Walls, range: [f64; 2], cells: usize, parts: usize, required: &[f64]) -> Axis {
        let coarse = self.steps(walls, range, cells, required);
        let mut steps = vec![coarse[0]];
        for pair in coarse.windows(2) {
            steps.extend(
                (1..parts).map(|part| (pair[0].0 + (pair[1].0 - pair[0].0) * part as f64 / parts as f64, None)),
            );
            steps.push(pair[1]);
        }
        let coordinate = |&(s, pinned): &(f64, Option<f64>)| {
            pinned.unwrap_or_else(|| range[0] + (range[1] - range[0]) * self.map(walls, s))
        };
        let mut axis = Axis::straight(steps.iter().map(coordinate).collect());
        let last = axis.cells() - 1;
        let follow_map = |axis: &mut Axis, degree: usize| {
            for (cell, pair) in steps.windows(2).enumerate() {
                let at = |t: f64| self.map(walls, pair[0].0 + t * (pair[1].0 - pair[0].0));
                axis.bend(cell, degree, |t| (at(t) - at(0.0)) / (at(1.0) - at(0.0)));
            }
        };
        match *self {
            Self::Quarter => pure_powers(&mut axis, 2, walls.map(|wall| wall.map(|_| 2.0))),
            Self::Mapped(degree) if walls != [None; 2] => {
                follow_map(&mut axis, degree);
                pure_powers(&mut axis, degree, walls);
            }
            Self::Listed(cells) if cells.iter().any(is_bent) => follow_map(&mut axis, 2),
            Self::Slow => (0..=last).for_each(|cell| axis.shift_mid_node(cell, 0.25 + 0.5 * cell as f64 / last as f64)),
            Self::Refined(fractions) => {
                let mut vertices = axis.vertices.clone();
                vertices.extend(walls[0].iter().flat_map(|_| fractions).map(|&part| axis.coordinate(0, part)));
                vertices.extend(walls[1].iter().flat_map(|_| fractions).map(|&part| axis.coordinate(last, 1.0 - part)));
                vertices.sort_by(f64::total_cmp);
                axis = Axis::straight(vertices);
            }
            _ => {}
        }
        axis
    }
}

/// Whether a listed cell has its mid-node away from its middle.
pub fn is_bent(&[left, mid, right]: &[f64; 3]) -> bool {
    ((mid - left) / (right - left) - 0.5).abs() > 1e-6
}

/// Makes the distance in each wall cell an exact power of s, so that the cell holds the root itself.
fn pure_powers(axis: &mut Axis, degree: usize, [low, high]: Walls) {
    if let Some(power) = low {
        axis.bend(0, degree, |s| libm::pow(s, power));
    }
    if let Some(power) = high {
        axis.bend(axis.cells() - 1, degree, |s| 1.0 - libm::pow(1.0 - s, power));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near(found: &[f64], known: &[f64]) {
        assert!(found.len() == known.len() && found.iter().zip(known).all(|(a, b)| (a - b).abs() < 1e-14), "{found:?}");
    }

    #[test]
    fn steps_stretch_to_meet_a_required_vertex() {
        let vertices =
            |cells, required: &[f64]| Spacing::Regular.axis([None; 2], [0.0, 1.0], cells, 1, required).vertices;
        assert_near(&vertices(4, &[0.5]), &[0.0, 0.25, 0.5, 0.75, 1.0]);
        assert_near(&vertices(4, &[0.4]), &[0.0, 0.2, 0.4, 0.7, 1.0]);
        assert_near(&vertices(3, &[0.98, 0.99]), &[0.0, 0.98, 0.99, 1.0]);
        assert_near(&vertices(1, &[0.1, 0.2]), &[0.0, 0.1, 0.2, 1.0]);
    }

    #[test]
    fn a_required_vertex_splits_a_listed_cell() {
        let cells = [[0.0, 0.1, 0.2], [0.2, 0.6, 1.0]];
        assert_near(
            &Spacing::Listed(&cells).axis([None; 2], [0.0, 1.0], 2, 1, &[0.2, 0.3]).vertices,
            &[0.0, 0.2, 0.3, 1.0],
        );
    }

    #[test]
    fn mapped_wall_cells_have_quarter_points() {
        let axis = Spacing::Mapped(2).axis([Some(2.0); 2], [0.0, 2.0], 3, 1, &[]);
        assert_near(&axis.vertices, &[0.0, 0.5, 1.5, 2.0]);
        assert_near(&[0, 1, 2].map(|cell| axis.fraction(cell, 0.5)), &[0.25, 0.5, 0.75]);
    }
}
