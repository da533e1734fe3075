//! What errors are measured against: the exact solution, or a better computed one.

use super::{CellValues, Exact, Field};
use crate::basis::Point;
use crate::formula::Var;
use crate::mesh::{Location, invert_jacobian};

/// A function that stands for the true solution.
pub trait Truth {
    /// u, u_x and u_y at the points of `cell_values`. On the edges of cells they are taken from inside.
    fn jets(&self, cell_values: &mut CellValues, on_edges: bool) -> Vec<[f64; 3]>;

    /// u at some points, each taken from the side of a jump on which its partner `inside` lies.
    fn values(&self, points: &[Point], inside: &[Point], time: f64) -> Vec<f64>;
}

impl Truth for Exact {
    fn jets(&self, cell_values: &mut CellValues, on_edges: bool) -> Vec<[f64; 3]> {
        let values = cell_values.run(if on_edges { &self.one_sided } else { &self.inside });
        values.row(0).iter().zip(values.row(1)).zip(values.row(2)).map(|((&u, &ux), &uy)| [u, ux, uy]).collect()
    }

    fn values(&self, points: &[Point], inside: &[Point], time: f64) -> Vec<f64> {
        self.seen_from(points, inside, time)
    }
}

impl Truth for Field {
    fn jets(&self, cell_values: &mut CellValues, on_edges: bool) -> Vec<[f64; 3]> {
        let mut points = |[x, y]: [Var; 2]| {
            let xs = cell_values.variables.column_mut(x).to_vec();
            xs.into_iter().zip(&*cell_values.variables.column_mut(y)).map(|(x, &y)| [x, y]).collect::<Vec<Point>>()
        };
        let at = points([Var::X, Var::Y]);
        self.seen_from(&at, &if on_edges { points([Var::InsideX, Var::InsideY]) } else { at.clone() })
    }

    fn values(&self, points: &[Point], inside: &[Point], _: f64) -> Vec<f64> {
        self.seen_from(points, inside).into_iter().map(|jet| jet[0]).collect()
    }
}

impl Field {
    /// u and its gradient at each point, in the cell that holds its partner `inside`.
    fn seen_from(&self, points: &[Point], inside: &[Point]) -> Vec<[f64; 3]> {
        let mesh = self.mesh();
        let open = |cell: usize| (cell, mesh.map(cell), self.polynomial(cell));
        let mut last = open(0);
        let jet = |(&point, &inside): (&Point, &Point)| {
            // Points come cell by cell, so the last cell is the likeliest.
            let mut reference = match mesh.locate_in(last.0, &last.1, inside) {
                Some((reference, 0.0)) => reference,
                _ => {
                    let Location { cell, reference } = mesh.nearest(inside);
                    if cell != last.0 {
                        last = open(cell);
                    }
                    reference
                }
            };
            let (cell, map, polynomial) = &last;
            if point != inside {
                reference = mesh.locate_in(*cell, map, point).map_or(reference, |found| found.0);
            }
            let [w, ws, wt] = polynomial.at(reference);
            let (_, [s, t]) = invert_jacobian(mesh.cells[*cell].shape, map.jacobian(reference));
            let [wx, wy] = [0, 1].map(|axis| ws * s[axis] + wt * t[axis]);
            // Two meshes of a curved side differ by a sliver, which one term of Taylor's series bridges.
            let reached = map.at(reference);
            let beyond =
                if mesh.grid.is_none() { wx * (point[0] - reached[0]) + wy * (point[1] - reached[1]) } else { 0.0 };
            self.output.jet([w + beyond, wx, wy])
        };
        points.iter().zip(inside).map(jet).collect()
    }
}
