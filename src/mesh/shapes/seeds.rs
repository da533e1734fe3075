//! Fills a shape with an equilateral lattice, and evens out the vertices between the lattice and the outlines.

use super::delaunay::{Face, Mesher, Outcome, coarse_to_fine, corners, vertex};
use super::quality::thickness;
use crate::basis::{Point, between, distance};
use crate::mesh::plane::plus;
use crate::mesh::tiling::PLAIN;
use spade::{PositionInTriangulation, Triangulation};

/// How close to a vertex of an outline a point of the lattice may come, in sizes.
const CLEARANCE: f64 = 0.65;

impl Mesher<'_> {
    /// The points of the lattice that are inside the chords of the walls, row by row.
    fn lattice(&self) -> Vec<Point> {
        let ([low, high], rise) = (self.drawing.bounds, self.size * 0.75f64.sqrt());
        let centre = between(low, high, 0.5);
        let mut crossings: Vec<(f64, usize)> = Vec::new();
        let below = ((centre[1] - low[1]) / rise).ceil() + 1.0;
        for edge in self.delaunay.undirected_edges() {
            let Some(piece) = self.piece(edge.as_directed()).filter(|piece| piece.label != PLAIN) else { continue };
            let ends = piece.nodes.map(|node| self.points[node]);
            let [from, to] = ends.map(|end| below + (end[1] - centre[1]) / rise);
            for row in from.min(to).ceil() as usize..from.max(to).ceil() as usize {
                crossings.push((between(ends[0], ends[1], (row as f64 - from) / (to - from))[0], row));
            }
        }
        crossings.sort_unstable_by(|a, b| a.1.cmp(&b.1).then(a.0.total_cmp(&b.0)));
        let mut points = Vec::new();
        for &[(left, row), (right, _)] in crossings.as_chunks().0 {
            let (origin, y) =
                (centre[0] + (row as f64 - below) % 2.0 * self.size / 2.0, centre[1] + (row as f64 - below) * rise);
            let [first, last] = [left, right].map(|x| ((x - origin) / self.size).ceil() as i64);
            points.extend((first..last).map(|column| [origin + column as f64 * self.size, y]));
        }
        points
    }

    pub fn sow(&mut self) -> Outcome<()> {
        let lattice = self.lattice();
        self.budget += 2 * lattice.len();
        for point in coarse_to_fine(lattice.len()).map(|index| lattice[index]) {
            let face = match self.locate(point, self.points.len() - 1).1 {
                PositionInTriangulation::OnFace(face) => Some(self.delaunay.face(face)),
                PositionInTriangulation::OnEdge(edge) => self.delaunay.directed_edge(edge).face().as_inner(),
                _ => None,
            };
            let Some((faces, encroached)) = face.map(|face| self.cavity(face, point)) else { continue };
            let crowds = |corner: usize| distance(self.points[corner], point) < CLEARANCE * self.size;
            if encroached.is_empty() && !faces.iter().flat_map(|&face| corners(face)).any(crowds) {
                self.insert(point, corners(faces[0])[0])?;
            }
        }
        self.settle()
    }

    /// Moves each free vertex to the mean of its neighbours, unless that makes the thinnest of its faces thinner.
    /// The triangulation is no longer Delaunay afterwards.
    pub fn smooth(&mut self) {
        for index in (0..4).flat_map(|_| 0..self.delaunay.num_vertices()) {
            let edges = || self.delaunay.vertex(vertex(index)).out_edges();
            if edges().any(|edge| edge.is_constraint_edge() || edge.is_outer_edge()) {
                continue;
            }
            let (old, share) = (self.points[index], 1.0 / edges().count() as f64);
            let new = edges().fold([0.0; 2], |sum, edge| plus(sum, share, self.points[edge.to().index()]));
            if distance(old, new) < 1e-3 * edges().map(|it| distance(old, self.points[it.to().index()])).sum::<f64>() {
                continue;
            }
            let faces: Vec<Face> = edges().filter_map(|edge| edge.face().as_inner()).collect();
            let thinnest = |points: &[Point]| {
                faces.iter().map(|&face| thickness(corners(face).map(|corner| points[corner])).0).fold(1.0, f64::min)
            };
            let before = thinnest(&self.points);
            self.points[index] = new;
            if thinnest(&self.points) < before || faces.iter().any(|&face| self.is_strained(face)) {
                self.points[index] = old;
            }
        }
    }
}
