//! A constrained Delaunay triangulation whose constraints are the chords of curves, and are split on the curves.

use super::arrangement::Piece;
use super::division::{Division, Shell};
use super::{Drawing, Failure};
use crate::basis::{Point, distance};
use crate::mesh::Curve;
use crate::mesh::patch::Patch;
use crate::mesh::plane::minus;
use crate::mesh::tiling::{PLAIN, Tile, Tiling};
use spade::handles::{DirectedEdgeHandle, FaceHandle, FixedUndirectedEdgeHandle, FixedVertexHandle, InnerTag};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, Point2, PositionInTriangulation, Triangulation};

/// Each constraint carries the number of its piece.
pub type Edge<'a> = DirectedEdgeHandle<'a, Point2<f64>, (), CdtEdge<usize>, ()>;
pub type Face<'a> = FaceHandle<'a, InnerTag, Point2<f64>, (), CdtEdge<usize>, ()>;
pub type Outcome<T> = Result<T, Failure>;

/// How many vertices narrow places may take, beyond those that the size asks for.
pub const SPARE_VERTICES: usize = 100_000;
/// The first vertices are a frame round the domain, so that every edge of the domain has two faces.
const FRAME: [Point; 4] = [[-2.0, -2.0], [3.0, -2.0], [3.0, 3.0], [-2.0, 3.0]];

pub struct Mesher<'a> {
    pub drawing: &'a Drawing,
    pub size: f64,
    /// It works on a copy of the domain in the unit square.
    pub delaunay: ConstrainedDelaunayTriangulation<Point2<f64>, (), usize>,
    /// The true position of each vertex.
    pub points: Vec<Point>,
    pub shells: Vec<Option<Shell>>,
    /// Every piece that has been a constraint.
    pieces: Vec<Piece>,
    /// Those that are yet to be.
    pending: Vec<Piece>,
    /// The number of vertices at which to give up.
    pub budget: usize,
}

pub fn vertex(index: usize) -> FixedVertexHandle {
    FixedVertexHandle::from_index(index)
}

pub fn corners(face: Face) -> [usize; 3] {
    face.adjacent_edges().map(|edge| edge.from().index())
}

/// The numbers below `count`, those of a coarse sample first. Points inserted in a row would flip many edges.
pub fn coarse_to_fine(count: usize) -> impl Iterator<Item = usize> {
    let level = move |power: u32| (1 << power..count).step_by(2 << power);
    (0..count.min(1)).chain((0..count.next_power_of_two().ilog2()).rev().flat_map(level))
}

impl<'a> Mesher<'a> {
    pub fn new(drawing: &'a Drawing, Division { nodes, edges, shells }: Division, size: f64) -> Outcome<Self> {
        let (delaunay, [low, high]) = (Triangulation::new(), drawing.bounds);
        let (points, pieces, budget) = (Vec::new(), Vec::new(), 2 * nodes.len() + SPARE_VERTICES);
        let mut mesher = Self { drawing, size, delaunay, points, shells: Vec::new(), pieces, pending: edges, budget };
        for corner in FRAME {
            mesher.insert([0, 1].map(|axis| low[axis] + distance(low, high) * corner[axis]), 0)?;
        }
        let mut numbers = vec![0; nodes.len()];
        for node in coarse_to_fine(nodes.len()) {
            numbers[node] = mesher.insert(nodes[node], mesher.points.len() - 1)?;
        }
        for (node, shell) in shells.into_iter().enumerate() {
            mesher.shells[numbers[node]] = shell.map(|(apex, radius)| (numbers[apex], radius));
        }
        mesher.pending.iter_mut().for_each(|piece| piece.nodes = piece.nodes.map(|node| numbers[node]));
        mesher.settle()?;
        Ok(mesher)
    }

    pub fn locate(&self, point: Point, near: usize) -> (Point2<f64>, PositionInTriangulation) {
        let [low, high] = self.drawing.bounds;
        let [x, y] = minus(point, low).map(|at| at / distance(low, high));
        let scaled = spade::mitigate_underflow(Point2::new(x, y));
        (scaled, self.delaunay.locate_with_hint(scaled, vertex(near)))
    }

    /// Adds a vertex, searching from one that is `near`.
    pub fn insert(&mut self, point: Point, near: usize) -> Outcome<usize> {
        let (scaled, position) = self.locate(point, near);
        if self.points.len() >= self.budget || matches!(position, PositionInTriangulation::OnVertex(_)) {
            return Err(Failure::Narrow(point));
        }
        if let PositionInTriangulation::OnEdge(edge) = position {
            let lifted = self.lift(edge.as_undirected());
            self.pending.extend(lifted);
        }
        self.delaunay.insert_with_hint(scaled, vertex(near)).map_err(|_| Failure::Narrow(point))?;
        self.points.push(point);
        self.shells.push(None);
        Ok(self.points.len() - 1)
    }

    pub fn piece(&self, edge: Edge) -> Option<&Piece> {
        edge.is_constraint_edge().then(|| &self.pieces[*edge.as_undirected().data().data()])
    }

    /// Frees an edge, and gives the piece that held it.
    fn lift(&mut self, edge: FixedUndirectedEdgeHandle) -> Option<Piece> {
        let piece = self.piece(self.delaunay.directed_edge(edge.as_directed()))?.clone();
        self.delaunay.remove_constraint_edge(edge);
        Some(piece)
    }

    fn lift_between(&mut self, [from, to]: [usize; 2]) -> Option<Piece> {
        self.lift(self.delaunay.get_edge_from_neighbors(vertex(from), vertex(to))?.as_undirected().fix())
    }

    fn is_short(&self, [from, to]: [usize; 2]) -> bool {
        distance(self.points[from], self.points[to]) < 8.0 * self.drawing.epsilon
    }

    /// Splits the constraint between two vertices, if there still is one and it is long enough.
    pub fn split(&mut self, ends: [usize; 2]) -> Outcome<()> {
        if !self.is_short(ends)
            && let Some(piece) = self.lift_between(ends)
        {
            self.halve(piece)?;
            self.settle()?;
        }
        Ok(())
    }

    fn halve(&mut self, piece: Piece) -> Outcome<()> {
        let [from, to] = piece.nodes;
        if self.is_short(piece.nodes) {
            return Err(Failure::Narrow(self.points[from]));
        }
        // Both walls of a sharp corner are split at the same distances, so its thin faces have no wide angles.
        let (t, shell) = match piece.nodes.map(|node| self.shells[node]) {
            [Some((apex, near)), Some((other, far))] if apex == other && near != far => {
                let radius = (near + far) / 2.0;
                (piece.at_radius(usize::from(far < near), self.points[apex], radius), Some((apex, radius)))
            }
            _ => (0.5, None),
        };
        let middle = self.insert(piece.curve.at(t), from)?;
        self.shells[middle] = shell;
        self.pending.extend([piece.part([0.0, t], [from, middle]), piece.part([t, 1.0], [middle, to])]);
        Ok(())
    }

    /// Makes constraints of the pending pieces. Their curves do not cross, so where chords do, halving parts them.
    pub fn settle(&mut self) -> Outcome<()> {
        while let Some(piece) = self.pending.pop() {
            let [from, to] = piece.nodes.map(vertex);
            let line = spade::LineIntersectionIterator::new_from_handles(&self.delaunay, from, to);
            let (mut blocked, mut rivals) = (false, Vec::new());
            for met in line {
                match met {
                    spade::Intersection::VertexIntersection(at) => blocked |= at.fix() != from && at.fix() != to,
                    spade::Intersection::EdgeIntersection(edge) | spade::Intersection::EdgeOverlap(edge) => {
                        blocked |= edge.is_constraint_edge();
                        rivals.extend(self.piece(edge).map(|rival| (rival.nodes, rival.curve.depth())));
                    }
                }
            }
            if !blocked && let [edge] = self.delaunay.try_add_constraint(from, to)[..] {
                *self.delaunay.undirected_edge_data_mut(edge.as_undirected()).data_mut() = self.pieces.len();
                self.pieces.push(piece);
                continue;
            }
            let deeper = rivals.into_iter().find(|rival| rival.1 > piece.curve.depth());
            match deeper.and_then(|rival| self.lift_between(rival.0)) {
                Some(rival) => {
                    self.pending.push(piece);
                    self.halve(rival)?;
                }
                None => self.halve(piece)?,
            }
        }
        Ok(())
    }

    /// The faces inside the domain, past an odd number of its walls, in the sets that constraints part them into.
    pub fn zones(&self) -> Vec<Vec<Face<'_>>> {
        let (mut seen, mut zones) = (vec![false; self.delaunay.num_all_faces()], Vec::new());
        let framed = self.delaunay.vertex(vertex(0)).out_edges().find_map(|edge| edge.face().as_inner());
        let mut open: Vec<_> = framed.map(|face| (face, false)).into_iter().collect();
        while let Some((first, inside)) = open.pop() {
            if std::mem::replace(&mut seen[first.index()], true) {
                continue;
            }
            let (mut faces, mut done) = (vec![first], 0);
            while let Some(&face) = faces.get(done) {
                done += 1;
                for edge in face.adjacent_edges() {
                    let Some(next) = edge.rev().face().as_inner() else { continue };
                    if let Some(piece) = self.piece(edge) {
                        open.push((next, inside ^ (piece.label != PLAIN)));
                    } else if !std::mem::replace(&mut seen[next.index()], true) {
                        faces.push(next);
                    }
                }
            }
            zones.extend(inside.then_some(faces));
        }
        zones
    }

    /// The map of a face that has a curved edge.
    pub fn patch(&self, face: Face) -> Option<Patch> {
        let curved = |edge: Edge| self.piece(edge).filter(|piece| !piece.curve.is_straight());
        let curve = |edge: Edge| match curved(edge) {
            Some(piece) if piece.nodes[0] == edge.from().index() => piece.curve.clone(),
            Some(piece) => piece.curve.part([1.0, 0.0]),
            None => Curve::straight(edge.vertices().map(|end| self.points[end.index()])),
        };
        let edges = face.adjacent_edges();
        edges.iter().any(|&edge| curved(edge).is_some()).then(|| Patch::new(edges.map(curve).into()))
    }

    pub fn tiling(&self) -> Tiling {
        let (points, mut tiles) = (self.points[FRAME.len()..].to_vec(), Vec::new());
        for zone in self.zones() {
            let mut region = None;
            for face in zone {
                let labels = face.adjacent_edges().map(|edge| self.piece(edge).map_or(PLAIN, |piece| piece.label));
                let vertices = corners(face).map(|corner| (corner - FRAME.len()) as u32);
                let mut tile = Tile::new(&vertices, &labels, 0, self.patch(face));
                tile.region = *region.get_or_insert_with(|| self.drawing.region(tile.centre(&points)));
                tiles.push(tile);
            }
        }
        Tiling::new(points, tiles, self.drawing.labels.clone())
    }
}
