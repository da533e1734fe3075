//! A mesh that is typed by hand, as lists of nodes and of triangles.

use super::plane::{epsilon, turn};
use super::{Tiling, bounds, gmsh};
use crate::basis::{Point, distance};
use crate::error::{Error, Result};
use crate::text::Text;
use std::collections::BTreeMap;

/// The nodes and the triangles, in the user's order.
pub struct Typed {
    /// Their positions.
    pub nodes: Vec<Point>,
    /// The places of each one's corners among those.
    pub triangles: Vec<[usize; 3]>,
}

fn error(triangle: usize, message: Text) -> Error {
    Error::input(&format!("domain.triangles.{triangle}"), message)
}

impl Typed {
    /// The signed distance of a point from each edge of a triangle, which is positive inside.
    fn depths(&self, triangle: usize, point: Point) -> [f64; 3] {
        let corners = self.triangles[triangle].map(|node| self.nodes[node]);
        let sense = turn(corners[0], corners[1], corners[2]).signum();
        [[0, 1], [1, 2], [2, 0]]
            .map(|[a, b]| sense * turn(corners[a], corners[b], point) / distance(corners[a], corners[b]))
    }

    /// Whether each node is a corner of some triangle.
    pub fn used(&self) -> Vec<bool> {
        let mut used = vec![false; self.nodes.len()];
        self.triangles.as_flattened().iter().for_each(|&node| used[node] = true);
        used
    }

    /// Why the triangles do not meet edge to edge.
    fn mismatch(&self, near: f64) -> Error {
        let used = self.used();
        for (triangle, corners) in self.triangles.iter().enumerate() {
            let lies_in = |&node: &usize| {
                used[node]
                    && !corners.contains(&node)
                    && self.depths(triangle, self.nodes[node]).iter().all(|&it| it > -near)
            };
            if let Some(node) = (0..self.nodes.len()).find(lies_in) {
                let message = text!(
                    "Node {node} lies in triangle {number} or on its edge, but is none of its corners. Split the triangle at \
                     that node, so that all meet edge to edge.",
                    node = node + 1,
                    number = triangle + 1
                );
                return error(triangle, message);
            }
        }
        Error::input(
            "domain.triangles",
            text!("Some of these triangles overlap. List triangles that meet edge to edge."),
        )
    }

    /// Its cells, whose outer edges are the one side. A triangle may run either way round.
    pub fn tiling(&self) -> Result<Tiling> {
        let [low, high] = bounds(self.triangles.as_flattened().iter().map(|&node| self.nodes[node]));
        let (near, extent, mut seen) = (epsilon([low, high]), distance(low, high), BTreeMap::new());
        if extent > 0.0 && (!(1e-50..1e50).contains(&extent) || near > 1e-4 * extent) {
            let message = text!(
                "A mesh of this size and position cannot be computed on accurately. Shift it towards 0, or change the units."
            );
            return Err(Error::input("domain.nodes", message));
        }
        for (triangle, mut corners) in self.triangles.iter().copied().enumerate() {
            let number = triangle + 1;
            let height = |corner: usize| self.depths(triangle, self.nodes[corners[corner]])[(corner + 1) % 3];
            if !(0..3).all(|corner| height(corner) > near) {
                let message =
                    text!("Triangle {number} has no area: its corners lie on one line. Check their numbers.", number);
                return Err(error(triangle, message));
            }
            corners.sort_unstable();
            if let Some(first) = seen.insert(corners, number) {
                return Err(error(
                    triangle,
                    text!("Triangles {first} and {number} are the same. Remove one.", first, number),
                ));
            }
        }
        gmsh::of_triangles(&self.nodes, &self.triangles).map_err(|_| self.mismatch(near))
    }
}
