//! Delaunay refinement (Ruppert, 1995), until faces are small and thick, and curved ones are far from folding.

use super::Failure;
use super::delaunay::{Face, Mesher, Outcome, corners, vertex};
use crate::basis::{Point, distance};
use crate::mesh::plane::{cross, dot, minus, plus, turn};
use spade::Triangulation;

/// The sine of the smallest angle that is left alone: 27 degrees.
const THIN: f64 = 0.454;
/// The longest edge that is left alone, in sizes.
const LONG: f64 = 1.55;
/// Each round halves the faces at a fine feature, so far fewer than these reach the rounding of the coordinates.
const ROUNDS: usize = 200;

/// The sine of a triangle's smallest angle, negative if it runs clockwise, and the corner that has it.
pub fn thickness([a, b, c]: [Point; 3]) -> (f64, usize) {
    let opposite = [distance(b, c), distance(c, a), distance(a, b)];
    let tip = (1..3).fold(0, |tip, corner| if opposite[corner] < opposite[tip] { corner } else { tip });
    (turn(a, b, c) / (opposite[(tip + 1) % 3] * opposite[(tip + 2) % 3]), tip)
}

fn circumcentre([a, b, c]: [Point; 3]) -> Point {
    let (p, q) = (minus(b, a), minus(c, a));
    plus(a, 0.5 / cross(p, q), [dot(p, p) * q[1] - dot(q, q) * p[1], dot(q, q) * p[0] - dot(p, p) * q[0]])
}

impl Mesher<'_> {
    fn triangle(&self, face: Face) -> [Point; 3] {
        corners(face).map(|corner| self.points[corner])
    }

    /// The faces that a new point would replace, from one of them, and the constraints that it is too close to or past.
    pub fn cavity<'a>(&self, first: Face<'a>, point: Point) -> (Vec<Face<'a>>, Vec<[usize; 2]>) {
        let (mut faces, mut encroached, mut done) = (vec![first], Vec::new(), 0);
        while let Some(&face) = faces.get(done) {
            done += 1;
            for edge in face.adjacent_edges() {
                let ends = edge.vertices().map(|end| end.index());
                let [from, to] = ends.map(|end| minus(self.points[end], point));
                if edge.is_constraint_edge() {
                    encroached.extend((dot(from, to) < 0.0 || cross(from, to) <= 0.0).then_some(ends));
                } else if let Some(next) = edge.rev().face().as_inner().filter(|next| !faces.contains(next)) {
                    let [a, b, c] = self.triangle(next).map(|corner| minus(corner, point));
                    let within = dot(a, a) * cross(b, c) + dot(b, b) * cross(c, a) + dot(c, c) * cross(a, b) > 0.0;
                    faces.extend((within || cross(from, to) < 0.0).then_some(next));
                }
            }
        }
        (faces, encroached)
    }

    /// Whether a face's curved edges squeeze it too much. At a cusp the Jacobian vanishes, however small the face.
    pub fn is_strained(&self, face: Face) -> bool {
        let Some(patch) = self.patch(face) else { return false };
        let (edges, corners) = (face.adjacent_edges(), corners(face));
        let wedged = |own: usize| edges[own].is_constraint_edge() && edges[(own + 2) % 3].is_constraint_edge();
        let apex = (0..3).find(|&own| wedged(own) && self.shells[corners[own]] == Some((corners[own], 0.0)));
        patch.soundness(apex) < if apex.is_some() { 0.05 } else { 0.55 }
    }

    /// Whether a face is too large, or is thin and could be made thicker (Miller, Pav and Walkington, 2005).
    fn is_poor(&self, face: Face) -> bool {
        let (points, edges) = (self.triangle(face), face.adjacent_edges());
        if (0..3).any(|own| distance(points[own], points[(own + 1) % 3]) > LONG * self.size) {
            return true;
        }
        let (sine, tip) = thickness(points);
        let [p, q] = edges[(tip + 1) % 3].vertices().map(|end| end.index());
        let apex = |corner: usize| self.shells[corner].map(|shell| shell.0);
        let in_corner = apex(p).is_some() && self.shells[p] == self.shells[q] && apex(corners(face)[tip]) == apex(p);
        sine < THIN
            && !(edges[tip].is_constraint_edge() && edges[(tip + 2) % 3].is_constraint_edge())
            && !in_corner
            && distance(self.points[p], self.points[q]) > 8.0 * self.drawing.epsilon
    }

    /// Splits curves until no vertex lies between a curve and its chord, so that the chords part what the curves do.
    fn clear_bulges(&mut self) -> Outcome<()> {
        loop {
            let mut crowded = Vec::new();
            for edge in self.delaunay.undirected_edges().map(|edge| edge.as_directed()) {
                let Some(piece) = self.piece(edge).filter(|piece| !piece.curve.is_straight()) else { continue };
                let slope = 1.2 * piece.curve.depth() / piece.curve.chord();
                for apex in [edge, edge.rev()].into_iter().filter_map(|edge| edge.opposite_vertex()) {
                    let [from, to] = piece.curve.ends.map(|end| minus(end, self.points[apex.index()]));
                    crowded.extend((cross(from, to).abs() < -slope * dot(from, to)).then_some(piece.nodes));
                }
            }
            let before = self.points.len();
            crowded.into_iter().try_for_each(|ends| self.split(ends))?;
            if self.points.len() == before {
                return Ok(());
            }
        }
    }

    /// Puts a vertex at the circumcentre of a face, if the face is still there, or splits the constraints in the way.
    fn mend(&mut self, [a, b, c]: [usize; 3]) -> Outcome<()> {
        let edge = self.delaunay.get_edge_from_neighbors(vertex(a), vertex(b));
        let edge = edge.filter(|edge| edge.opposite_vertex().is_some_and(|apex| apex.index() == c));
        let Some(face) = edge.and_then(|edge| edge.face().as_inner()) else { return Ok(()) };
        let centre = circumcentre(self.triangle(face));
        if !centre.iter().all(|at| at.is_finite()) {
            return Err(Failure::Narrow(self.points[a]));
        }
        let (_, encroached) = self.cavity(face, centre);
        if encroached.is_empty() {
            self.insert(centre, a)?;
        }
        encroached.into_iter().try_for_each(|ends| self.split(ends))?;
        self.settle()
    }

    pub fn improved(mut self, most_cells: usize) -> Outcome<Self> {
        self.clear_bulges()?;
        self.sow()?;
        for round in 0.. {
            self.clear_bulges()?;
            let (mut poor, mut curves, faces) = (Vec::new(), Vec::new(), self.zones().concat());
            if faces.len() > most_cells {
                return Err(Failure::Crowded);
            }
            for face in faces {
                if round < ROUNDS && self.is_poor(face) {
                    poor.push(corners(face));
                }
                if self.is_strained(face) {
                    let pieces = face.adjacent_edges().into_iter().filter_map(|edge| self.piece(edge));
                    curves.extend(pieces.filter(|piece| !piece.curve.is_straight()).map(|piece| piece.nodes));
                }
            }
            let before = self.points.len();
            curves.iter().try_for_each(|&ends| self.split(ends))?;
            poor.into_iter().try_for_each(|face| self.mend(face))?;
            if self.points.len() == before || round == 2 * ROUNDS {
                match curves.first() {
                    Some(ends) => return Err(Failure::Narrow(self.points[ends[0]])),
                    None => break,
                }
            }
        }
        self.smooth();
        Ok(self)
    }
}
