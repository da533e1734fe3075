//! Geometric meshes, made by slicing triangles: towards a point (Babuška and Guo 1986), and towards the boundary, with
//! cells as thin as a layer (Melenk and Schwab 1998).

use super::{Corner, PLAIN, Tile, Tiling, edge_key};
use crate::basis::{Point, between, distance};
use crate::mesh::plane::{length, minus, plus, rounding, turn};
use foldhash::HashMap;
use std::{collections::BTreeMap, iter::successors};

/// Each slice is this fraction as thick as the next.
const GRADING: f64 = 0.25;
/// No slice is thinner than so many times the rounding of its coordinates.
const LEAST_THICKNESS: f64 = 8192.0;
/// Nor, along the boundary, than this fraction of the longest edge there.
const LEAST_ASPECT: f64 = 1e-7;
/// The boundary has a corner where it turns by more than about this angle.
const CORNER: f64 = 0.3;

/// The fractions of an edge of some length at which it is cut, ascending.
type Depths<'a> = &'a dyn Fn(f64) -> Vec<f64>;

/// A tiling in the making, with the vertices that have been put on each edge, by their number along it.
struct Slicer {
    tiling: Tiling,
    cuts: HashMap<(u64, usize), u32>,
}

impl Slicer {
    fn new(tiling: Tiling) -> Self {
        Self { tiling, cuts: HashMap::default() }
    }

    fn cut(&mut self, tile: &Tile, local: usize, number: usize, fraction: f64) -> Corner {
        let vertices = &mut self.tiling.vertices;
        let vertex = *self.cuts.entry((edge_key(tile.edge(local)), number)).or_insert_with(|| {
            vertices.push(tile.along(vertices, local, fraction));
            vertices.len() as u32 - 1
        });
        (vertex, between(tile.corner(local).1, tile.corner(local + 1).1, fraction))
    }

    /// An edge's ends and the cuts between them, from its start or `backwards` from its end.
    fn rail(&mut self, tile: &Tile, local: usize, backwards: bool, depths: Depths) -> Vec<Corner> {
        let [from, to] = tile.edge(local).map(|vertex| self.tiling.vertices[vertex as usize]);
        let mut rail = vec![tile.corner(local + usize::from(backwards))];
        for (number, depth) in depths(distance(from, to)).into_iter().enumerate() {
            rail.push(self.cut(tile, local, number, if backwards { 1.0 - depth } else { depth }));
        }
        rail.push(tile.corner(local + usize::from(!backwards)));
        rail
    }

    /// Cuts a triangle into strips across the two edges at its corner `apex`. Depths are counted from that corner, or
    /// else from the `base` opposite.
    fn slice(&mut self, tile: &Tile, apex: usize, base: bool, depths: Depths) {
        let edges = if base { [apex, (apex + 2) % 3] } else { [(apex + 2) % 3, apex] };
        let rails = [self.rail(tile, edges[0], true, depths), self.rail(tile, edges[1], false, depths)];
        let steps = rails[0].len().max(rails[1].len());
        // The rail with fewer cuts waits at its last point that is not on the other.
        let rung = |step: usize| {
            let short_of_apex = usize::from(base && step + 1 < steps);
            rails.each_ref().map(|rail| rail[step.min(rail.len() - 1 - short_of_apex)])
        };
        let lies_on = |local: usize, corner: Corner| match edges.iter().position(|&edge| edge == local) {
            Some(side) => rails[side].iter().any(|it| it.0 == corner.0),
            None => tile.edge(local).contains(&corner.0),
        };
        let label = |from: Corner, to: Corner| {
            (0..3).find(|&local| lies_on(local, from) && lies_on(local, to)).map_or(PLAIN, |local| tile.labels[local])
        };
        for step in 1..steps {
            let ([a, b], [d, c]) = (rung(step - 1), rung(step));
            // Both halves of a strip are bisected through its diagonal first.
            let halves = [[b, c, a], [d, a, c]].map(|[p, q, r]| {
                (p.0 != q.0 && q.0 != r.0 && r.0 != p.0)
                    .then(|| tile.child(&[p, q, r], &[label(p, q), label(q, r), label(r, p)]))
            });
            match halves {
                [Some(only), None] | [None, Some(only)] => self.tiling.tiles.push(only.turned(&self.tiling.vertices)),
                both => self.tiling.tiles.extend(both.into_iter().flatten()),
            }
        }
    }
}

impl Tiling {
    /// Slices the triangles round some vertices, so that those at each are halved about so many times. Also gives the
    /// parent of each new cell.
    pub fn graded_towards(&self, points: &[(Point, usize)]) -> (Self, Vec<u32>) {
        let (mut slicer, mut parents) = (Slicer::new(self.clone()), (0..self.cells() as u32).collect::<Vec<_>>());
        // Vertices that periods make one are graded alike.
        let (firsts, mut wanted) = (self.representatives(), BTreeMap::<u32, usize>::new());
        for (&first, &at) in firsts.iter().zip(&self.vertices) {
            for &(_, levels) in points.iter().filter(|point| point.0 == at) {
                wanted.entry(first).and_modify(|most| *most = levels.max(*most)).or_insert(levels);
            }
        }
        for (first, levels) in wanted {
            let alike: Vec<u32> = (0..firsts.len() as u32).filter(|&vertex| firsts[vertex as usize] == first).collect();
            let room = alike.iter().map(|&vertex| slicer.tiling.room_at(vertex)).fold(f64::INFINITY, f64::min);
            let slices = ((levels as f64).min(libm::log2(room) - 1.0) / -libm::log2(GRADING)).round() as i32;
            for vertex in alike.into_iter().filter(|_| slices > 0) {
                slicer.cuts.clear();
                for (cell, apex) in slicer.tiling.fan(vertex) {
                    let tile = slicer.tiling.tiles[cell].clone();
                    slicer
                        .slice(&tile, apex, false, &|_| (1..=slices).rev().map(|power| GRADING.powi(power)).collect());
                    slicer.tiling.tiles.swap_remove(cell);
                    parents.resize(slicer.tiling.cells(), parents[cell]);
                }
            }
        }
        slicer.tiling.even_out(self.nearness(), &mut parents);
        (slicer.tiling, parents)
    }

    /// The triangles at a vertex, each with its corner there.
    fn fan(&self, vertex: u32) -> Vec<(usize, usize)> {
        let corner = |(cell, tile): (usize, &Tile)| Some((cell, tile.vertices.iter().position(|&it| it == vertex)?));
        self.tiles.iter().enumerate().filter_map(corner).collect()
    }

    /// The least height of those triangles, over the least thickness of a slice.
    fn room_at(&self, vertex: u32) -> f64 {
        let at = self.vertices[vertex as usize];
        let height = |(cell, apex): (usize, usize)| {
            let [b, c] = self.tiles[cell].edge((apex + 1) % 3).map(|vertex| self.vertices[vertex as usize]);
            turn(at, b, c) / distance(b, c)
        };
        let least = LEAST_THICKNESS * rounding(at) + 4.0 * self.least_thickness() + 1e-59;
        self.fan(vertex).into_iter().map(height).fold(f64::INFINITY, f64::min) / least
    }

    /// Periodic sides have no layers, and do not count.
    fn is_outer(&self, tile: &Tile, local: usize) -> bool {
        self.labels
            .get(tile.labels[local] as usize)
            .is_some_and(|label| !label.inner && !self.is_periodic(&label.sides))
    }

    fn outer_edges(&self) -> impl Iterator<Item = (&Tile, usize)> {
        let edges = self.tiles.iter().flat_map(|tile| (0..3).map(move |local| (tile, local)));
        edges.filter(|&(tile, local)| self.is_outer(tile, local))
    }

    fn edge_length(&self, (tile, local): (&Tile, usize)) -> f64 {
        let [from, to] = tile.edge(local).map(|vertex| self.vertices[vertex as usize]);
        distance(from, to)
    }

    /// The corners of the boundary, each with the halvings that take its edges to this length.
    fn corners(&self, shortest: f64) -> Vec<(Point, usize)> {
        let mut turns = vec![([0.0; 2], 0.0f64); self.vertices.len()];
        for (tile, local) in self.outer_edges() {
            for (vertex, fraction) in tile.edge(local).into_iter().zip([0.01, 0.99]) {
                let way = minus(tile.along(&self.vertices, local, fraction), self.vertices[vertex as usize]);
                let (turn, longest) = &mut turns[vertex as usize];
                (*turn, *longest) = (plus(*turn, 1.0 / length(way), way), longest.max(self.edge_length((tile, local))));
            }
        }
        let sharp = self.vertices.iter().zip(turns).filter(|(_, (turn, _))| length(*turn) > CORNER);
        sharp.map(|(&at, (_, longest))| (at, libm::log2(longest / shortest) as usize)).collect()
    }

    /// Whether each vertex is on the boundary.
    fn outer_vertices(&self) -> impl Fn(u32) -> bool + use<> {
        let mut outer = vec![false; self.vertices.len()];
        self.outer_edges().for_each(|(tile, local)| outer[tile.vertices[local] as usize] = true);
        move |vertex| outer.get(vertex as usize) == Some(&true)
    }

    /// Bisects each inner edge whose ends are both on the boundary.
    fn without_chords(&self) -> Self {
        let (mut slicer, mut waiting, outer) = (Slicer::new(self.emptied()), self.tiles.clone(), self.outer_vertices());
        while let Some(tile) = waiting.pop() {
            let is_chord = |&local: &usize| tile.edge(local).into_iter().all(&outer) && !self.is_outer(&tile, local);
            let Some(chord) = (0..3).find(is_chord) else {
                slicer.tiling.tiles.push(tile);
                continue;
            };
            let middle = slicer.cut(&tile, chord, 0, 0.5);
            let [b, c, a] = [0, 1, 2].map(|step| tile.corner(chord + step));
            let [bc, ca, ab] = [0, 1, 2].map(|step| tile.labels[(chord + step) % 3]);
            waiting
                .extend([tile.child(&[middle, a, b], &[PLAIN, ab, bc]), tile.child(&[middle, c, a], &[bc, ca, PLAIN])]);
        }
        slicer.tiling
    }

    /// Slices the triangles at the boundary until the outermost are about this thick, and those in its corners about
    /// as long. Nothing, if they nearly are.
    pub fn with_boundary_layers(&self, thickness: f64) -> Option<Self> {
        let longest = self.outer_edges().map(|edge| self.edge_length(edge)).fold(0.0, f64::max);
        let noise = self.vertices.iter().map(|&at| rounding(at)).fold(0.0, f64::max);
        let thickness =
            thickness.max(LEAST_ASPECT * longest).max(LEAST_THICKNESS * noise + 4.0 * self.least_thickness());
        (thickness < GRADING * longest / 2.0).then_some(())?;
        let whole = self.without_chords();
        let whole = whole.graded_towards(&whole.corners(thickness)).0.without_chords();
        let (mut slicer, outer) = (Slicer::new(whole.emptied()), whole.outer_vertices());
        let depths = |length: f64| {
            successors(Some(thickness / length), |depth| Some(depth / GRADING))
                .take_while(|&depth| depth < 0.5)
                .collect()
        };
        for tile in &whole.tiles {
            let touches = [0, 1, 2].map(|corner| outer(tile.vertices[corner]));
            let base = touches.iter().filter(|&&touches| touches).count() > 1;
            match touches.iter().position(|&touches| touches != base) {
                Some(apex) => slicer.slice(tile, apex, base, &depths),
                None => slicer.tiling.tiles.push(tile.clone()),
            }
        }
        slicer.tiling.even_out(self.nearness(), &mut vec![0; slicer.tiling.cells()]);
        Some(slicer.tiling)
    }
}
