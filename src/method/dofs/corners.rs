//! The re-entrant corners of a plate.
//!
//! Where Δw is given on both sides of one, two Poisson problems give a w of infinite energy, and not the plate's
//! (Nazarov and Sweers 2007). The true Δw is unbounded there. So the corner's node is left free, which adds the
//! harmonic function that is singular at it, and the equation that removes the false part of w.

use crate::basis::Point;
use crate::error::{Error, Result};
use crate::field::{CellBatch, CellValues, Space};
use crate::linalg::dot;
use crate::mesh::{Facet, Geometry};
use crate::method::Sides;
use crate::problem::Problem;
use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI};

/// The least turn of the boundary that is a corner: between straight facets, and between curved ones or those of a file.
const LEAST_TURN: [f64; 2] = [1e-6, 0.35];

/// A vertex of the boundary.
#[derive(Default)]
struct Corner {
    /// The sum of its cells' angles, taken between their chords.
    angle: f64,
    /// Each facet that ends there, with its normal.
    facets: Vec<(Facet, Point)>,
    at: Point,
}

fn between([a, b]: Point, [c, d]: Point) -> f64 {
    libm::atan2((a * d - b * c).abs(), a * c + b * d)
}

/// By node.
fn corners(space: &Space) -> BTreeMap<usize, Corner> {
    let (mesh, mut found, mut values) = (&space.mesh, BTreeMap::<usize, Corner>::new(), CellValues::default());
    let mut facets: Vec<Facet> = mesh.boundary.iter().map(|it| it.0).collect();
    facets.dedup();
    for batch in CellBatch::over_facets(space, facets, &[(0.0, 1.0), (1.0, 1.0)]) {
        values.place(space, &batch, 0.0);
        for (facet, (_, span)) in batch.facets().zip(batch.spans()) {
            let nodes = space.element(facet.cell).facet_nodes(facet.local);
            for (local, q) in [nodes[0], nodes[nodes.len() - 1]].into_iter().zip(span) {
                let corner = found.entry(space.nodes(facet.cell)[local] as usize).or_default();
                corner.facets.push((facet, values.mapping.normal[q]));
            }
        }
    }
    for cell in 0..mesh.cells.len() {
        let points: Vec<Point> = mesh.corners(cell).collect();
        for (local, at) in points.iter().enumerate() {
            let to = |step: usize| [0, 1].map(|axis| points[(local + step) % points.len()][axis] - at[axis]);
            if let Some(corner) = found.get_mut(&(space.nodes(cell)[local] as usize)) {
                (corner.at, corner.angle) = (*at, corner.angle + between(to(1), to(points.len() - 1)));
            }
        }
    }
    found
}

/// A corner at which a plate's Laplacian is unbounded, and so takes no Dirichlet condition.
pub struct Freed {
    pub node: usize,
    pub at: Point,
    /// The error falls everywhere as this power of the size of its cells.
    pub rate: f64,
}

/// Those of an unknown, if it is such a Laplacian.
pub fn freed(problem: &Problem, unknown: usize, space: &Space, sides: &[Sides]) -> Result<Vec<Freed>> {
    let (deflection, mesh) = (problem.unknowns[unknown].structure.leader, &space.mesh);
    if mesh.dimension() == 1 || deflection == unknown || unknown < problem.variables().unknowns.len() {
        return Ok(Vec::new());
    }
    let (held, hinged) = (sides[deflection].constrained(), sides[unknown].constrained());
    let (is_file, mut nodes) = (problem.domain.geometry.as_ref().is_some_and(Geometry::is_file), Vec::new());
    for (node, Corner { angle, facets, at }) in corners(space) {
        let [(one, first), (other, second)] = facets[..] else { continue };
        let is_straight = facets.iter().all(|(facet, normal)| {
            let [from, to] = mesh.facet_ends(*facet);
            let chord = [to[0] - from[0], to[1] - from[1]];
            dot(&chord, normal).abs() < LEAST_TURN[0] * libm::hypot(chord[0], chord[1])
        });
        let least = LEAST_TURN[usize::from(is_file || !is_straight)];
        let angle = PI + between(first, second).copysign(angle - PI);
        let guided = usize::from(!held.contains(&one)) + usize::from(!held.contains(&other));
        let is_hinged = hinged.contains(&one) || hinged.contains(&other);
        if guided == 2 && angle > PI + least || guided == 1 && is_hinged && angle > 3.0 * FRAC_PI_2 + least {
            let message = text!(
                "At {place} the plate has a corner that points inwards, beside a side that does not give {w}. That is \
                 not solved. Round the corner, or give {w} on both of its sides.",
                place = problem.variables().describe(at),
                w = problem.variables().whole(deflection)
            );
            return Err(Error::unsupported("boundary", message));
        }
        let flat = if guided == 1 { FRAC_PI_2 } else { PI };
        let rate = if guided == 0 && hinged.contains(&one) != hinged.contains(&other) {
            1.0
        } else {
            2.0 * (1.0 - flat / angle)
        };
        nodes.extend((is_hinged && angle > flat + least).then_some(Freed { node, at, rate }));
    }
    Ok(nodes)
}
