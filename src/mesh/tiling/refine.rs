//! Uniform refinement, and local refinement by newest-vertex bisection (Mitchell, 1991).

use super::{Corner, PLAIN, Tile, Tiling, edge_key};
use crate::basis::{Point, Shape, between, distance};
use crate::mesh::lineage::Lineage;
use crate::mesh::plane::{rounding, turn};
use foldhash::HashMap;

/// A tiling in the making, with the new vertex of each edge that has been cut.
struct Cutter {
    tiling: Tiling,
    middles: HashMap<u64, u32>,
}

impl Cutter {
    fn new(tiling: &Tiling) -> Self {
        Self { tiling: tiling.emptied(), middles: HashMap::default() }
    }

    fn middle(&mut self, tile: &Tile, local: usize) -> Corner {
        let vertices = &mut self.tiling.vertices;
        let vertex = *self.middles.entry(edge_key(tile.edge(local))).or_insert_with(|| {
            vertices.push(tile.along(vertices, local, 0.5));
            vertices.len() as u32 - 1
        });
        (vertex, between(tile.corner(local).1, tile.corner(local + 1).1, 0.5))
    }

    fn quarters(&mut self, tile: &Tile) -> [Tile; 4] {
        let ([a, b, c, d], [ab, bc, cd, da]) = ([0, 1, 2, 3].map(|local| tile.corner(local)), tile.labels);
        let [p, q, r] = [0, 1, 2].map(|local| self.middle(tile, local));
        if tile.shape == Shape::Triangle {
            return [
                tile.child(&[a, p, r], &[ab, PLAIN, cd]),
                tile.child(&[p, b, q], &[ab, bc, PLAIN]),
                tile.child(&[r, q, c], &[PLAIN, bc, cd]),
                tile.child(&[q, r, p], &[PLAIN]),
            ];
        }
        let (s, vertices) = (self.middle(tile, 3), &mut self.tiling.vertices);
        let (centre, mut middle) = ((vertices.len() as u32, between(a.1, c.1, 0.5)), tile.centre(vertices));
        // The centre of a rectangle must line up exactly with the middles of its edges.
        for (axis, (from, to)) in (0..2).flat_map(|axis| [(axis, (p, r)), (axis, (q, s))]) {
            let [from, to] = [from, to].map(|corner| vertices[corner.0 as usize][axis]);
            if from == to && tile.window.is_none() {
                middle[axis] = from;
            }
        }
        vertices.push(middle);
        [
            tile.child(&[a, p, centre, s], &[ab, PLAIN, PLAIN, da]),
            tile.child(&[p, b, q, centre], &[ab, bc, PLAIN, PLAIN]),
            tile.child(&[centre, q, c, r], &[PLAIN, bc, cd, PLAIN]),
            tile.child(&[s, centre, r, d], &[PLAIN, PLAIN, cd, da]),
        ]
    }

    fn halves(&mut self, tile: &Tile) -> [Tile; 2] {
        let ([a, b, c], [ab, bc, ca, _]) = ([0, 1, 2].map(|local| tile.corner(local)), tile.labels);
        let middle = self.middle(tile, 1);
        [tile.child(&[middle, a, b], &[PLAIN, ab, bc]), tile.child(&[middle, c, a], &[bc, ca, PLAIN])]
    }
}

/// Whether a triangle is thick enough for the nodes of its halves to be told apart.
fn has_room(tile: &Tile, points: &[Point], least: f64) -> bool {
    let [a, b, c] = [0, 1, 2].map(|local| points[tile.vertices[local] as usize]);
    turn(a, b, c) / distance(b, c) > 2048.0 * rounding(a).max(rounding(b)) + least + 1e-60
}

impl Tiling {
    /// Cuts every cell into four of its own shape. The parts of cell i are cells 4i to 4i + 3.
    pub fn halved(&self) -> Self {
        let mut cutter = Cutter::new(self);
        let mut tiles = Vec::with_capacity(4 * self.cells());
        self.tiles.iter().for_each(|tile| tiles.extend(cutter.quarters(tile)));
        Self { tiles, ..cutter.tiling }
    }

    /// Cuts each quadrilateral in two, along the diagonal that leaves the thicker triangles.
    pub fn triangles(&self) -> Self {
        let mut tiling = self.emptied();
        for tile in &self.tiles {
            if tile.shape == Shape::Triangle {
                tiling.tiles.push(tile.clone());
                continue;
            }
            let point = |local: usize| self.vertices[tile.vertices[local % 4] as usize];
            let thickness = |local: usize| {
                let [a, b, c] = [local, local + 1, local + 3].map(point);
                turn(a, b, c) / distance(b, c).powi(2)
            };
            let first = usize::from(thickness(1).min(thickness(3)) > 1.001 * thickness(0).min(thickness(2)));
            for apex in [first, first + 2] {
                let corners = [apex, apex + 1, apex + 3].map(|local| tile.corner(local));
                let half = tile.child(&corners, &[tile.labels[apex], PLAIN, tile.labels[(apex + 3) % 4]]);
                tiling.tiles.push(half.turned(&self.vertices));
            }
        }
        tiling
    }

    /// Halves the size of each triangle as many times as its mark says, and bisects others until no vertex hangs,
    /// be it across a period. Marks on cells too small for their coordinates are ignored. Also gives the parent of
    /// each new cell.
    pub fn refined(&self, flags: &[u8]) -> (Self, Vec<u32>) {
        assert!(flags.len() == self.cells());
        let owed = |cell: Lineage| if cell.depth == 0 { flags[cell.root as usize].saturating_mul(2) } else { 0 };
        let (tiling, lineages) = self.bisected(&owed);
        (tiling, lineages.iter().map(|cell| cell.root).collect())
    }

    /// The same, where `marks` gives the bisections that a triangle is owed, be it one of these or a part of one.
    pub(in crate::mesh) fn bisected(&self, marks: &dyn Fn(Lineage) -> u8) -> (Self, Vec<Lineage>) {
        assert!(self.tiles.iter().all(|tile| tile.shape == Shape::Triangle));
        let (mut cutter, mut tiles) = (Cutter::new(self), self.tiles.clone());
        let mut lineages: Vec<Lineage> = (0..tiles.len() as u32).map(Lineage::root).collect();
        let mut owed: Vec<u8> = lineages.iter().map(|&cell| marks(cell)).collect();
        // The last sweep in which an edge at each vertex was cut spares most edges a look-up.
        let mut stirred = vec![0; self.vertices.len()];
        let least = self.least_thickness();
        for sweep in 2u32.. {
            let (before, mut cell) = (tiles.len(), 0);
            while cell < tiles.len() {
                let tile = &tiles[cell];
                let recent = |vertex: &u32| stirred[*vertex as usize] + 1 >= sweep;
                let hangs = |edge: [u32; 2]| edge.iter().all(recent) && cutter.middles.contains_key(&edge_key(edge));
                let marked = owed[cell] > 0 && has_room(tile, &cutter.tiling.vertices, least);
                if !marked && !(0..3).any(|local| hangs(tile.edge(local))) {
                    cell += 1;
                    continue;
                }
                let [first, second] = cutter.halves(tile);
                stirred.resize(cutter.tiling.vertices.len(), sweep);
                tile.edge(1).into_iter().for_each(|vertex| stirred[vertex as usize] = sweep);
                stirred[first.vertices[0] as usize] = sweep;
                let halves = lineages[cell].halves();
                let left = halves.map(|half| marks(half).max(owed[cell].saturating_sub(1)));
                (tiles[cell], owed[cell], lineages[cell]) = (first, left[0], halves[0]);
                tiles.push(second);
                owed.push(left[1]);
                lineages.push(halves[1]);
            }
            if tiles.len() > before {
                continue;
            }
            // An edge whose twin has been cut hangs too.
            cutter.tiling.tiles = tiles;
            let lacking = cutter.tiling.lacking(self.nearness());
            tiles = std::mem::take(&mut cutter.tiling.tiles);
            // Bisection cuts only in the middle, so no other vertex could ever be matched.
            let halved: Vec<_> = lacking.into_iter().filter(|(_, t)| (t - 0.5).abs() < 0.1).collect();
            if halved.is_empty() {
                break;
            }
            for (facet, _) in halved {
                cutter.middle(&tiles[facet.cell], facet.local);
                tiles[facet.cell].edge(facet.local).into_iter().for_each(|vertex| stirred[vertex as usize] = sweep);
            }
            stirred.resize(cutter.tiling.vertices.len(), sweep);
        }
        (Self { tiles, ..cutter.tiling }, lineages)
    }
}
