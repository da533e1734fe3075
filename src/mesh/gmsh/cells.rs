//! Makes anticlockwise tiles of a file's cells, with their regions and curved edges.

use super::error;
use super::listing::{Element, Listing};
use crate::basis::{Point, between, distance};
use crate::error::Result;
use crate::mesh::patch::Patch;
use crate::mesh::plane::{epsilon, minus, rounding, shown, turn};
use crate::mesh::tiling::{PLAIN, Tile, Tiling};
use crate::mesh::{Curve, bounds};
use foldhash::HashMap;

/// A quadratic edge misses an arc of up to 45 degrees by less than this share of its sag.
const DOUBT: f64 = 0.02;
/// The Jacobian of a sound cell may vanish at a corner, and with curved edges just pass 0 there.
const LEAST_JACOBIANS: [f64; 2] = [-1e-6, -0.02];

pub struct Cells {
    /// As yet without labels.
    pub tiling: Tiling,
    /// The vertex of each of the listing's nodes that is a corner of a cell.
    pub vertices: Vec<Option<u32>>,
    /// The highest order of a cell.
    pub order: usize,
}

/// The cells, each once and with its region: of its groups, the one that has the fewest cells.
fn distinct(listing: &Listing) -> Result<Vec<(&Element, u32)>> {
    let listed: Vec<&Element> = listing.elements.iter().filter(|element| element.kind.corners > 2).collect();
    let (mut counts, mut sizes) = (vec![0; listing.memberships.len()], HashMap::<u64, usize>::default());
    listed.iter().for_each(|cell| counts[cell.membership] += 1);
    for (groups, count) in listing.memberships.iter().zip(counts) {
        groups.iter().for_each(|&group| *sizes.entry(group).or_default() += count);
    }
    let rank = |groups: &Vec<u64>| groups.iter().map(|group| (sizes[group], *group)).min().unwrap_or((usize::MAX, 0));
    let ranks: Vec<_> = listing.memberships.iter().map(rank).collect();

    // Version 2 lists a cell once for each of its groups.
    let (mut cells, mut seen) = (Vec::<&Element>::new(), HashMap::default());
    for cell in listed {
        let mut corners = [u32::MAX; 4];
        for (local, corner) in corners.iter_mut().enumerate().take(cell.kind.corners.into()) {
            *corner = listing.node(cell, local)? as u32;
        }
        corners.sort_unstable();
        let place = *seen.entry(corners).or_insert(cells.len());
        match cells.get_mut(place) {
            None => cells.push(cell),
            Some(twin) if twin.membership == cell.membership => {
                let (first, second) = (twin.tag, cell.tag);
                return Err(error(text!(
                    "Elements {first} and {second} are the same cell. Remove one.",
                    first,
                    second
                )));
            }
            Some(twin) if ranks[cell.membership] < ranks[twin.membership] => *twin = cell,
            Some(_) => {}
        }
    }
    Ok(cells.into_iter().map(|cell| (cell, ranks[cell.membership].1 as u32)).collect())
}

/// The nodes round a cell, from its first corner and back to it.
fn ring(listing: &Listing, cell: &Element) -> Result<Vec<usize>> {
    let [corners, order] = [cell.kind.corners, cell.kind.order].map(usize::from);
    let local =
        |edge: usize, step: usize| if step == 0 { edge % corners } else { corners + edge * (order - 1) + step - 1 };
    (0..=corners * order).map(|place| listing.node(cell, local(place / order, place % order))).collect()
}

fn edge(nodes: &[Point]) -> Curve {
    let (ends, order) = ([nodes[0], nodes[nodes.len() - 1]], nodes.len() - 1);
    let offset = |step: usize| {
        let t = step as f64 / order as f64;
        (t, minus(nodes[step], between(ends[0], ends[1], t)))
    };
    Curve::bowed(ends, (1..order).map(offset).collect(), 1e-9 * distance(ends[0], ends[1]) + 4.0 * rounding(ends[0]))
}

/// Checks that the cells' nodes lie in a plane of constant z, on a scale that can be computed on.
fn check_nodes(listing: &Listing, cells: &[(&Element, u32)]) -> Result<()> {
    let mut used = vec![false; listing.nodes.len()];
    for (cell, _) in cells {
        ring(listing, cell)?.into_iter().for_each(|node| used[node] = true);
    }
    let nodes = || listing.nodes.iter().zip(&used).filter(|it| *it.1).map(|it| it.0);
    if !nodes().flatten().all(|at| at.is_finite()) {
        return Err(error(text!("A node has a coordinate that is not a finite number. Save the mesh again.")));
    }
    let [plane, heights] = [0, 2].map(|axis| bounds(nodes().map(|node| [node[axis], node[axis.max(1)]])));
    let extent = distance(plane[0], plane[1]);
    if heights[1][0] - heights[0][0] > 1e-6 * extent {
        return Err(error(text!(
            "This is a surface in 3D: its z is not constant. Malla solves in the x-y plane, so draw the domain there."
        )));
    }
    if !(1e-50..1e50).contains(&extent) || epsilon(plane) > 1e-4 * extent {
        return Err(error(text!(
            "A mesh of this size and position cannot be computed on accurately. Shift it towards 0, or change the units."
        )));
    }
    Ok(())
}

impl Cells {
    pub fn new(listing: &Listing) -> Result<Self> {
        let cells = distinct(listing)?;
        if cells.is_empty() {
            return Err(error(text!(
                "This file has no surface cells: no triangles and no quadrilaterals. Mesh it in 2D. If it has physical \
                 groups, add a Physical Surface, since Gmsh then saves only what is in a group."
            )));
        }
        check_nodes(listing, &cells)?;
        let (mut vertices, mut points, mut tiles) = (vec![None; listing.nodes.len()], Vec::new(), Vec::new());
        for &(cell, region) in &cells {
            let (mut ring, order, tag) = (ring(listing, cell)?, usize::from(cell.kind.order), cell.tag);
            let mut nodes: Vec<Point> = ring.iter().map(|&node| [0, 1].map(|axis| listing.nodes[node][axis])).collect();
            let area: f64 = nodes.windows(2).map(|pair| turn(nodes[0], pair[0], pair[1])).sum();
            if area < 0.0 {
                ring.reverse();
                nodes.reverse();
            }
            let edges: Vec<Curve> = nodes.windows(order + 1).step_by(order).map(edge).collect();
            let (longest, place) = (edges.iter().map(Curve::chord).fold(0.0, f64::max), || shown(nodes[0]));
            let thinnest = edges.iter().map(Curve::chord).fold(area.abs() / longest, f64::min);
            if thinnest <= 1e-12 * longest + 4.0 * rounding(nodes[0]) {
                let message = text!(
                    "Element {tag}, at {place}, is degenerate: it has no area, or two corners in one place. Mesh the \
                     domain again.",
                    tag,
                    place = place()
                );
                return Err(error(message));
            }
            let patch = Patch::new(edges);
            if patch.soundness(None) < LEAST_JACOBIANS[usize::from(!patch.is_straight())] {
                let message = text!(
                    "Element {tag}, at {place}, is folded: it is not convex, or a curved edge cuts through it. Use \
                     smaller cells there, or let Gmsh optimise the mesh.",
                    tag,
                    place = place()
                );
                return Err(error(message));
            }
            let vertex = |(&node, &point): (&usize, &Point)| {
                *vertices[node].get_or_insert_with(|| {
                    points.push(point);
                    points.len() as u32 - 1
                })
            };
            let corners: Vec<u32> =
                ring.iter().zip(&nodes).step_by(order).take(cell.kind.corners.into()).map(vertex).collect();
            tiles.push(Tile::new(&corners, &[PLAIN], region, Some(patch)));
        }
        let order = cells.iter().map(|cell| usize::from(cell.0.kind.order)).fold(1, usize::max);
        Ok(Self { tiling: Tiling { doubt: DOUBT, ..Tiling::new(points, tiles, Vec::new()) }, vertices, order })
    }
}
