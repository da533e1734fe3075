//! Divides the pieces of an arrangement into edges of about one size.
//!
//! The edges that leave a sharp corner are made equally long, so that they do not keep splitting each other: the
//! concentric shells of Ruppert (1995).

use super::arrangement::{Arrangement, Piece};
use crate::basis::{Point, distance};
use crate::mesh::plane::{bisect, dot, length};

/// The cosine of the widest corner that is sharp: about 55 degrees.
const SHARP: f64 = 0.57;

/// A sharp corner's node, and a distance from it.
pub type Shell = (usize, f64);

/// Edges, with the shell of each node that is on one. A sharp corner is on its own shell of radius 0.
pub struct Division {
    pub nodes: Vec<Point>,
    pub edges: Vec<Piece>,
    pub shells: Vec<Option<Shell>>,
}

impl Piece {
    /// The fraction at which it is at a distance from a point, which is nearer to one `end`.
    pub fn at_radius(&self, end: usize, centre: Point, radius: f64) -> f64 {
        bisect([end as f64, 1.0 - end as f64], &|t| distance(self.curve.at(t), centre) < radius)
    }

    pub fn part(&self, range: [f64; 2], nodes: [usize; 2]) -> Self {
        Self { nodes, curve: self.curve.part(range), label: self.label }
    }
}

impl Arrangement {
    /// For each sharp corner, the length of the edges that leave it.
    fn radii(&self, size: f64) -> Vec<Option<f64>> {
        let mut leaving = vec![Vec::new(); self.nodes.len()];
        for (Piece { nodes, curve, .. }, end) in self.pieces.iter().flat_map(|piece| [(piece, 0), (piece, 1)]) {
            let tangent = curve.tangent(end as f64);
            let scale = (1.0 - 2.0 * end as f64) / length(tangent);
            leaving[nodes[end]].push((tangent.map(|part| scale * part), curve.chord()));
        }
        let radius = |rays: &Vec<(Point, f64)>| {
            let sharp = (0..rays.len()).any(|own| rays[..own].iter().any(|other| dot(other.0, rays[own].0) > SHARP));
            sharp.then(|| rays.iter().fold(size, |radius, ray| radius.min(ray.1 / 2.7)))
        };
        leaving.iter().map(radius).collect()
    }

    pub fn divided(mut self, size: f64) -> Division {
        let (radii, mut edges) = (self.radii(size), Vec::new());
        let mut shells: Vec<_> = radii.iter().enumerate().map(|(node, radius)| radius.map(|_| (node, 0.0))).collect();
        for piece in std::mem::take(&mut self.pieces) {
            let own = piece.nodes.map(|node| radii[node].map(|radius| (node, radius)));
            let [from, to] = [0, 1]
                .map(|end| own[end].map_or(end as f64, |shell| piece.at_radius(end, self.nodes[shell.0], shell.1)));
            let count = ((to - from) * piece.curve.chord() / size - 0.2).ceil().max(1.0) as usize;
            let evenly = (1..count).map(|step| (from + (to - from) * step as f64 / count as f64, None));
            let cuts = own[0].map(|_| (from, own[0])).into_iter().chain(evenly).chain(own[1].map(|_| (to, own[1])));
            let (mut start, mut last) = (0.0, piece.nodes[0]);
            for (t, shell) in cuts {
                let node = self.add_node(piece.curve.at(t));
                shells.push(shell);
                edges.push(piece.part([start, t], [last, node]));
                (start, last) = (t, node);
            }
            edges.push(piece.part([start, 1.0], [last, piece.nodes[1]]));
        }
        Division { nodes: self.nodes, edges, shells }
    }
}
