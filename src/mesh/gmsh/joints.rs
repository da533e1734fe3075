//! Finds how a file's cells join, and which edges make up each side.

use super::cells::Cells;
use super::listing::Listing;
use super::{Group, error};
use crate::basis::{Point, distance};
use crate::error::{Error, Result};
use crate::mesh::plane::{minus, plus, rounding, shown};
use crate::mesh::tiling::{Label, edge_key};
use crate::mesh::{Facet, Symmetry};
use foldhash::HashMap;

fn unjoined(place: Point) -> Error {
    error(text!(
        "The cells at {place} touch or overlap without sharing their nodes, so the mesh is not conforming. Join the \
         surfaces in Gmsh with Coherence or BooleanFragments. If a slit is meant, put both of its lips in physical curves.",
        place = shown(place)
    ))
}

/// The physical curves that each edge is in. Lines that are no edge of a cell are of no use.
fn curves(cells: &Cells, listing: &Listing) -> Result<HashMap<u64, Vec<u64>>> {
    let mut curves: HashMap<u64, Vec<u64>> = HashMap::default();
    for line in listing.elements.iter().filter(|element| element.kind.corners == 2 && element.membership > 0) {
        if let [Some(from), Some(to)] =
            [listing.node(line, 0)?, listing.node(line, 1)?].map(|node| cells.vertices[node])
        {
            let groups = curves.entry(edge_key([from, to])).or_default();
            for &group in &listing.memberships[line.membership] {
                if let Err(place) = groups.binary_search(&group) {
                    groups.insert(place, group);
                }
            }
        }
    }
    Ok(curves)
}

/// Labels the outer edges and those of physical curves. The groups come by number, and last the edges in none.
pub fn label(cells: &mut Cells, listing: &Listing) -> Result<Vec<Group>> {
    let (mut curves, tiling, mut edges) = (curves(cells, listing)?, &mut cells.tiling, Vec::new());
    for (tile, cell) in tiling.tiles.iter().zip(0u32..) {
        edges.extend((0..tile.count()).map(|local| (edge_key(tile.edge(local)), cell, local as u32)));
    }
    edges.sort_unstable();
    let mut named = Vec::new();
    for shared in edges.chunk_by(|a, b| a.0 == b.0) {
        let hand = |which: usize| (&tiling.tiles[shared[which].1 as usize], shared[which].2 as usize);
        let at = |which: usize, fraction: f64| hand(which).0.along(&tiling.vertices, hand(which).1, fraction);
        let inner = shared.len() > 1;
        if shared.len() > 2 || (inner && hand(0).0.edge(hand(0).1) == hand(1).0.edge(hand(1).1)) {
            let place = shown(at(0, 0.5));
            return Err(error(text!(
                "The cells at {place} overlap: one is folded over another. Mesh the domain again.",
                place
            )));
        }
        if inner
            && distance(at(0, 0.25), at(1, 0.75))
                > 1e-6 * distance(at(0, 0.0), at(0, 1.0)) + 16.0 * rounding(at(0, 0.0))
        {
            return Err(unjoined(at(0, 0.5)));
        }
        match curves.remove(&shared[0].0).filter(|groups| !groups.is_empty()) {
            Some(groups) => named.push((shared, groups)),
            None if !inner => named.push((shared, vec![u64::MAX])),
            None => {}
        }
    }
    let mut numbers: Vec<u64> = named.iter().flat_map(|edge| edge.1.iter().copied()).collect();
    numbers.sort_unstable();
    numbers.dedup();
    let group = |&number: &u64| Group {
        number: Some(number).filter(|&number| number != u64::MAX),
        name: listing.names.get(&number).cloned(),
        outer: false,
        inner: false,
    };
    let mut groups: Vec<Group> = numbers.iter().map(group).collect();
    for (shared, own) in named {
        let sides: Vec<usize> = own.iter().map(|own| numbers.partition_point(|number| number < own)).collect();
        let inner = shared.len() > 1;
        sides.iter().for_each(|&side| *(if inner { &mut groups[side].inner } else { &mut groups[side].outer }) = true);
        for &(_, cell, local) in shared {
            tiling.tiles[cell as usize].labels[local as usize] = tiling.labels.len() as u32;
        }
        tiling.labels.push(Label { sides, inner });
    }
    Ok(groups)
}

/// No cell may lie just outside an outer edge, but across a slit whose lips match and are both in physical curves.
pub fn check_outline(cells: &Cells, groups: &[Group]) -> Result<()> {
    let mesh = cells.tiling.mesh(cells.order, Symmetry::Plane).map_err(|_| {
        error(text!("A curved cell of this mesh is folded. Use smaller cells, or let Gmsh optimise the mesh."))
    })?;
    let is_named = |Facet { cell, local }| {
        let label = cells.tiling.labels.get(cells.tiling.tiles[cell].labels[local] as usize);
        label.is_some_and(|label| !label.inner && groups[label.sides[0]].number.is_some())
    };
    for &(facet, _) in &mesh.boundary {
        let at = |fraction: f64| cells.tiling.tiles[facet.cell].along(&cells.tiling.vertices, facet.local, fraction);
        let ([from, to], [along, up]) = (mesh.facet_ends(facet), minus(at(0.55), at(0.45)));
        let outside = plus(at(0.5), 1e-5, [up, -along]);
        for cell in mesh.boxes().meeting([outside; 2]).into_iter().filter(|&cell| cell != facet.cell) {
            let is_lip = |other: Facet| {
                let [end, start] = mesh.facet_ends(other);
                is_named(facet)
                    && is_named(other)
                    && distance(start, from) + distance(end, to) < 1e-6 * distance(from, to)
            };
            let mut facets = (0..mesh.cells[cell].vertices().len()).map(|local| Facet { cell, local });
            if mesh.locate_in(cell, &mesh.map(cell), outside).is_some() && !facets.any(is_lip) {
                return Err(unjoined(at(0.5)));
            }
        }
    }
    Ok(())
}
