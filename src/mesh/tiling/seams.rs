//! Keeps the two sides of each period divided alike.

use super::{Label, Tiling, edge_key};
use crate::basis::{Point, between, distance};
use crate::error::{Error, Result};
use crate::mesh::period::{Edge, Nearby, paired};
use crate::mesh::plane::{bisect, dot, epsilon, minus, rounding, shown};
use crate::mesh::{Facet, Motion, Period, Twins};
use foldhash::HashMap;
use std::collections::BTreeSet;

/// No cell is made thinner than so many times the distance by which twin edges miss each other.
const CLEARANCE: f64 = 512.0;
/// Each round halves the number of vertices that an edge lacks, or about.
const MOST_ROUNDS: usize = 64;

impl Tiling {
    fn label_of(&self, Facet { cell, local }: Facet) -> Option<&Label> {
        self.labels.get(self.tiles[cell].labels[local] as usize)
    }

    /// The sides that an edge is on.
    pub(crate) fn sides_at(&self, facet: Facet) -> &[usize] {
        self.label_of(facet).map_or(&[], |label| &label.sides)
    }

    /// Puts some outer edges on a side of their own.
    pub(crate) fn relabel(&mut self, facets: &[Facet], side: usize) {
        facets.iter().for_each(|facet| self.tiles[facet.cell].labels[facet.local] = self.labels.len() as u32);
        self.labels.push(Label { sides: vec![side], inner: false });
    }

    /// The outer edges whose sides pass a test.
    pub(crate) fn edges_on(&self, wanted: &dyn Fn(&[usize]) -> bool) -> Vec<Edge> {
        let cells = self.tiles.iter().enumerate();
        let facets = cells.flat_map(|(cell, tile)| (0..tile.count()).map(move |local| Facet { cell, local }));
        let own = facets.filter(|&facet| self.label_of(facet).is_some_and(|it| !it.inner && wanted(&it.sides)));
        own.map(|facet| (facet, self.ends(facet).map(|vertex| self.vertices[vertex as usize]))).collect()
    }

    pub(in crate::mesh) fn ends(&self, Facet { cell, local }: Facet) -> [u32; 2] {
        self.tiles[cell].edge(local)
    }

    fn point_on(&self, Facet { cell, local }: Facet, fraction: f64) -> Point {
        self.tiles[cell].along(&self.vertices, local, fraction)
    }

    pub(super) fn is_periodic(&self, sides: &[usize]) -> bool {
        self.periods.iter().any(|period| period.sides.iter().any(|side| sides.contains(side)))
    }

    /// The edges of both sides of each period, and its motion.
    fn seams(&self) -> impl Iterator<Item = ([Vec<Edge>; 2], Motion)> {
        let all = if self.periods.is_empty() { Vec::new() } else { self.edges_on(&|sides| self.is_periodic(sides)) };
        self.periods.iter().map(move |period| {
            let on = |side: usize| all.iter().filter(|edge| self.sides_at(edge.0).contains(&side)).copied().collect();
            (period.sides.map(on), period.motion)
        })
    }

    fn found_twins(&self) -> Vec<Twins> {
        let (mut twins, mut taken) = (Vec::new(), BTreeSet::new());
        for ([from, onto], motion) in self.seams() {
            let new = paired(motion, &from, &onto).into_iter().filter(|&[a, b]| taken.insert(a) && taken.insert(b));
            twins.extend(new.map(|facets| Twins { facets, motion }));
        }
        twins
    }

    /// Every edge of a periodic side, with its twin.
    pub(super) fn twins(&self) -> Result<Vec<Twins>> {
        let twins = self.found_twins();
        let taken: BTreeSet<Facet> = twins.iter().flat_map(|it| it.facets).collect();
        let mut edges = self.seams().flat_map(|(edges, _)| edges).flatten();
        let Some((single, _)) = edges.find(|edge| !taken.contains(&edge.0)) else { return Ok(twins) };
        let message = text!(
            "The periodic side at {place} has nothing opposite it. Give the two sides the same shape.",
            place = shown(self.point_on(single, 0.5))
        );
        Err(Error::input("boundary", message))
    }

    /// How far the image of an edge lies from its twin.
    pub(in crate::mesh) fn gap_of(&self, Twins { facets: [from, onto], motion }: Twins) -> f64 {
        let gap = |t: f64| distance(motion.apply(self.point_on(from, t)), self.point_on(onto, 1.0 - t));
        [0.0, 0.3, 1.0].map(gap).into_iter().fold(0.0, f64::max)
    }

    /// For each vertex, the first of those that periods make one with it.
    pub(super) fn representatives(&self) -> Vec<u32> {
        let mut first: Vec<u32> = (0..self.vertices.len() as u32).collect();
        let root = |first: &[u32], mut vertex: u32| {
            while first[vertex as usize] != vertex {
                vertex = first[vertex as usize];
            }
            vertex
        };
        for [[a, b], [d, c]] in self.found_twins().iter().map(|it| it.facets.map(|facet| self.ends(facet))) {
            for pair in [[a, c], [b, d]] {
                let [own, other] = pair.map(|vertex| root(&first, vertex));
                first[own.max(other) as usize] = own.min(other);
            }
        }
        (0..first.len()).for_each(|vertex| first[vertex] = first[first[vertex] as usize]);
        first
    }

    /// The thinnest that a cell may be made, so that twin edges can still be told.
    pub(super) fn least_thickness(&self) -> f64 {
        if self.periods.is_empty() { 0.0 } else { CLEARANCE * self.gap }
    }

    /// The edges on which the opposite side has vertices further than `near` from their ends, each with the fraction
    /// of the way to the one that is most central.
    pub(super) fn lacking(&self, near: f64) -> Vec<(Facet, f64)> {
        let mut found = Vec::new();
        for ([first, second], forth) in self.seams() {
            for (from, onto, motion) in [(&first, &second, forth), (&second, &first, forth.inverse())] {
                let images = from.iter().map(|edge| edge.1.map(|end| motion.apply(end)));
                let images =
                    Nearby::new(images.flat_map(|[start, end]| [start, end].map(|at| (at, minus(end, start)))));
                for &(facet, [start, end]) in onto {
                    let (chord, length) = (minus(end, start), distance(start, end));
                    let on_it = |&(point, way): &(Point, Point)| {
                        (dot(way, chord) < 0.0 && distance(point, start).min(distance(point, end)) > near)
                            .then_some(())?;
                        let t = bisect([0.0, 1.0], &|t| dot(minus(self.point_on(facet, t), point), chord) < 0.0);
                        (distance(self.point_on(facet, t), point) <= near).then_some(t)
                    };
                    let fractions = images.within(between(start, end, 0.5), 0.5 * length).filter_map(on_it);
                    found.extend(
                        fractions.min_by(|a, b| (a - 0.5).abs().total_cmp(&(b - 0.5).abs())).map(|t| (facet, t)),
                    );
                }
            }
        }
        found
    }

    /// Cuts cells until each side has the vertices of the opposite one. `parents` has an entry for each cell.
    pub(super) fn even_out(&mut self, near: f64, parents: &mut Vec<u32>) {
        for _ in 0..MOST_ROUNDS {
            let mut cuts: HashMap<u64, (u32, f64)> = HashMap::default();
            for (facet, t) in self.lacking(near) {
                let [from, to] = self.ends(facet);
                cuts.entry(edge_key([from, to])).or_insert_with(|| {
                    self.vertices.push(self.point_on(facet, t));
                    (self.vertices.len() as u32 - 1, if from < to { t } else { 1.0 - t })
                });
            }
            if cuts.is_empty() {
                return;
            }
            for (tile, parent) in std::mem::take(&mut self.tiles).into_iter().zip(std::mem::take(parents)) {
                self.add_cut(tile, &cuts);
                parents.resize(self.cells(), parent);
            }
        }
    }

    /// The distance within which a vertex and the image of another count as one.
    pub(super) fn nearness(&self) -> f64 {
        16.0 * self.gap
    }

    /// The same domain with these periods, whose sides then stay alike under all refinement.
    pub fn joined(mut self, periods: &[Period]) -> Result<Self> {
        if periods.is_empty() {
            return Ok(self);
        }
        let bounds = self.bounds();
        (self.periods, self.gap) = (periods.to_vec(), self.gap.max(rounding(bounds[0])).max(rounding(bounds[1])));
        // A drawing's mesher puts points together that are within its epsilon, and a file's are moved onto lines by it.
        let shortest = self.seams().flat_map(|it| it.0).flatten().map(|(_, [start, end])| distance(start, end));
        let near = epsilon(bounds).min(1e-3 * shortest.fold(f64::INFINITY, f64::min)).max(self.nearness());
        self.even_out(near, &mut vec![0; self.cells()]);
        self.gap = self.twins()?.into_iter().map(|twins| self.gap_of(twins)).fold(self.gap, f64::max);
        Ok(self)
    }
}
