//! Fits the cells of a file to a problem's interfaces, and to the places where its conditions change.

use super::{PLAIN, Tile, Tiling, edge_key};
use crate::basis::between;
use crate::error::{Error, Result};
use crate::mesh::partition::{Part, changes};
use crate::mesh::plane::{epsilon, shown};
use crate::text::rounded;
use foldhash::HashMap;

/// A change of condition within this fraction of an edge from a vertex is taken to be at the vertex.
const NEAR: f64 = 1e-4;

impl Tiling {
    /// Puts the vertices that are on a line, up to rounding, exactly on it. No cell may straddle a line.
    pub(in crate::mesh) fn following(&self, lines: &[Vec<f64>; 2]) -> Result<Self> {
        let (mut tiling, epsilon) = (self.clone(), epsilon(self.bounds()));
        for (axis, &at) in (0..2).flat_map(|axis| lines[axis].iter().map(move |at| (axis, at))) {
            tiling.vertices.iter_mut().filter(|it| (it[axis] - at).abs() <= epsilon).for_each(|it| it[axis] = at);
            for tile in &tiling.tiles {
                let edge = |local: usize| [0.0, 0.5].map(|t| tile.along(&tiling.vertices, local, t)[axis] - at);
                let beyond = |sign: f64| (0..tile.count()).flat_map(edge).any(|gap| sign * gap > epsilon);
                if beyond(1.0) && beyond(-1.0) {
                    let message = text!(
                        "The line {name} = {at} cuts through the cell at {place}. Mesh the domain with a curve along \
                         that line.",
                        name = ["x", "y"][axis],
                        at = rounded(at, 9),
                        place = shown(tile.centre(&tiling.vertices))
                    );
                    return Err(Error::input("domain.mesh", message));
                }
            }
        }
        Ok(tiling)
    }

    /// Cuts the cells along whose edges `part` changes.
    pub(in crate::mesh) fn parted(mut self, part: Part) -> Self {
        // An edge is cut once in a round, so a few rounds allow a few changes on each.
        for _ in 0..4 {
            let mut cuts: HashMap<u64, (u32, f64)> = HashMap::default();
            for tile in &self.tiles {
                for local in (0..tile.count()).filter(|&local| tile.labels[local] != PLAIN) {
                    let (label, [from, to]) = (&self.labels[tile.labels[local] as usize], tile.edge(local));
                    let on = |&side: &usize| changes(4, &|t| part(side, tile.along(&self.vertices, local, t)));
                    let cut = label.sides.iter().flat_map(on).find(|t| (NEAR..1.0 - NEAR).contains(t));
                    if let Some(t) = cut.filter(|_| !label.inner || from < to) {
                        let ascending = if from < to { t } else { 1.0 - t };
                        cuts.insert(edge_key([from, to]), (self.vertices.len() as u32, ascending));
                        self.vertices.push(tile.along(&self.vertices, local, t));
                    }
                }
            }
            if cuts.is_empty() {
                break;
            }
            for tile in std::mem::take(&mut self.tiles) {
                self.add_cut(tile, &cuts);
            }
        }
        self
    }

    /// Adds a tile, as a fan of triangles round the new vertex of any edge that is cut.
    pub(super) fn add_cut(&mut self, tile: Tile, cuts: &HashMap<u64, (u32, f64)>) {
        let cut = |local: usize| Some((local, *cuts.get(&edge_key(tile.edge(local)))?));
        let Some((local, (vertex, t))) = (0..tile.count()).find_map(cut) else { return self.tiles.push(tile) };
        let ([from, to], last, own) = (tile.edge(local), tile.count() - 1, tile.labels[local]);
        let hub =
            (vertex, between(tile.corner(local).1, tile.corner(local + 1).1, if from < to { t } else { 1.0 - t }));
        for step in 1..=last {
            let spoke = |outermost: usize| if step == outermost { own } else { PLAIN };
            let labels = [spoke(1), tile.labels[(local + step) % tile.count()], spoke(last)];
            let blade = tile.child(&[hub, tile.corner(local + step), tile.corner(local + step + 1)], &labels);
            self.add_cut(blade.turned(&self.vertices), cuts);
        }
    }
}
