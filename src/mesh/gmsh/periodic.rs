//! The section $Periodic, which says what edges are opposite.

use super::cursor::Cursor;
use super::error;
use crate::basis::{Point, distance};
use crate::error::Result;
use crate::mesh::period::paired;
use crate::mesh::{Facet, Motion, Tiling, Twins};
use std::collections::BTreeSet;

/// Twin edges may miss each other by this share of their length, as they do in a file of few digits.
const ROUNDED: f64 = 1e-4;

/// An entity that is a copy of another, its master.
pub struct Link {
    dimension: u64,
    /// The matrix from the master to the copy, four by four, by rows. It may be left out.
    affine: Vec<f64>,
    /// The tags of a master's node and of its copy.
    nodes: Vec<[u64; 2]>,
}

pub fn read(mut cursor: Cursor, is_old: bool) -> Result<Vec<Link>> {
    // Version 2 has this section as text even in a binary file.
    cursor.binary.take_if(|_| is_old);
    let mut links = Vec::new();
    for _ in 0..cursor.size()? {
        let dimension = cursor.many(3, Cursor::int)?[0];
        let entries = match is_old {
            true if cursor.clone().word()? == b"Affine" => cursor.word().map(|_| 16)?,
            true => 0,
            false => cursor.size()?,
        };
        let affine = (0..entries).map(|_| cursor.real()).collect::<Result<_>>()?;
        let nodes = (0..cursor.size()?).map(|_| cursor.many(2, Cursor::size).map(|tags| [tags[1], tags[0]]));
        links.push(Link { dimension, affine, nodes: nodes.collect::<Result<_>>()? });
    }
    if cursor.word()? == b"$EndPeriodic" { Ok(links) } else { Err(cursor.damaged()) }
}

impl Link {
    /// The nodes tell it, unless they are too few.
    fn motion(&self, points: &[[Point; 2]]) -> Option<Motion> {
        match self.affine[..] {
            [cos, _, _, x, sin, _, _, y, ..] if points.len() < 2 => Some(Motion { turn: [cos, sin], shift: [x, y] }),
            _ => (!points.is_empty()).then(|| Motion::fitted(points)),
        }
    }
}

/// The twin edges of each curve that has a master. `node` gives the place and the position of a tag's node, and
/// `vertices` has the vertex at each place.
pub fn twins(
    links: &[Link],
    (tiling, vertices): (&mut Tiling, &[Option<u32>]),
    node: &dyn Fn(u64) -> Option<(usize, Point)>,
) -> Result<Vec<Vec<Twins>>> {
    let unusable = || {
        error(text!(
            "The $Periodic section of this file does not take outer edges onto outer edges by a shift or a rotation. \
             Check each Periodic Curve and its direction in Gmsh, and save the mesh again."
        ))
    };
    let (mut all, mut gap) = (Vec::new(), 0.0f64);
    let outer = tiling.edges_on(&|_| true);
    let masters = |link: &Link| -> BTreeSet<u32> {
        link.nodes.iter().filter_map(|&[master, _]| vertices[node(master)?.0]).collect()
    };
    let joints: BTreeSet<u32> = links.iter().filter(|link| link.dimension == 0).flat_map(masters).collect();
    for link in links.iter().filter(|link| link.dimension == 1) {
        let points = link.nodes.iter().map(|&[master, copy]| Some([node(master)?.1, node(copy)?.1]));
        let points: Vec<_> = points.collect::<Option<_>>().ok_or_else(unusable)?;
        let (motion, listed) = (link.motion(&points).ok_or_else(unusable)?, masters(link));
        // Some files leave the ends of a curve to the links of its points.
        let is_on_curve = |facet: Facet| {
            let ends = tiling.ends(facet);
            let all_in = |set: &BTreeSet<u32>| ends.iter().all(|end| set.contains(end));
            ends.iter().any(|end| listed.contains(end) && !joints.contains(end))
                || all_in(if listed.is_empty() { &joints } else { &listed })
        };
        let own: Vec<_> = outer.iter().filter(|edge| is_on_curve(edge.0)).copied().collect();
        let twins: Vec<_> = paired(motion, &own, &outer).into_iter().map(|facets| Twins { facets, motion }).collect();
        let reached: BTreeSet<u32> = twins.iter().flat_map(|it| tiling.ends(it.facets[0])).collect();
        let longest = own.iter().map(|edge| distance(edge.1[0], edge.1[1])).fold(0.0, f64::max);
        let of_nodes = points.iter().map(|&[master, copy]| distance(motion.apply(master), copy));
        let gaps: Vec<f64> = twins.iter().map(|&it| tiling.gap_of(it)).chain(of_nodes).collect();
        if twins.is_empty() || !listed.is_subset(&reached) || !gaps.iter().all(|&gap| gap <= ROUNDED * longest) {
            return Err(unusable());
        }
        gap = gaps.into_iter().fold(gap, f64::max);
        all.push(twins);
    }
    tiling.gap = gap;
    Ok(all)
}
