//! The conditions that speak of both components of a vector: oblique ones, and the corners of a velocity.

use super::constraints::{Constraints, Sample, Trace};
use super::ties::Elimination;
use crate::basis::Point;
use crate::error::{Error, Result};
use crate::linalg::dot;
use crate::method::Sides;
use crate::problem::Oblique;
use std::collections::BTreeMap;

/// The sine of 20 degrees. Directions that differ by less are those of one curved wall, and by more those of a corner.
const CORNER: f64 = 0.342;
/// Two conditions on the same facet are both meant, unless they are as nearly the same as this.
const SAME: f64 = 1e-8;
/// A smaller share of a velocity along the normal is rounding.
const TIGHT: f64 = 1e-6;

/// The mean of the conditions that hold at a node in about one direction.
struct Row {
    /// The sum of their directions.
    factors: Point,
    /// The place of each among the samples, and the factor that scales it to a direction.
    parts: Vec<(usize, f64)>,
    least: f64,
}

/// The conditions c₁ u₁ + c₂ u₂ = g.
#[derive(Default)]
pub struct Obliques {
    /// Each g, with the first component of its vector.
    values: Vec<(usize, Trace)>,
    /// The samples of g that make up each datum, with their weights.
    data: Vec<Vec<(usize, f64)>>,
}

impl Obliques {
    /// Also adds their relations, whose data are numbered from `size`.
    pub fn new(
        sides: &[Sides],
        (constraints, starts): (&[Constraints], &[usize]),
        size: usize,
        elimination: &mut Elimination,
    ) -> Result<Self> {
        let (mut obliques, mut nodes, mut count) = (Self::default(), BTreeMap::<[usize; 2], Vec<Row>>::new(), 0);
        for (first, (condition, facets)) in (0..sides.len()).flat_map(|k| sides[k].iter().map(move |it| (k, it))) {
            let Some(Oblique { factors, value, second }) = &condition.oblique else { continue };
            let (pair, own) = ([first, *second], &constraints[first]);
            let valued = pair.map(|unknown| sides[unknown].constrained());
            let [along, across] = factors.clone().map(|factor| own.trace(facets, &value.with(factor)).at(own, 0.0));
            for (sample, across) in along?.into_iter().zip(across?) {
                let length = libm::hypot(sample.value, across.value);
                if !length.is_normal() {
                    let message = text!(
                        "This condition says nothing at {place}, where the factors of both components are 0. \
                         Correct them.",
                        place = value.variables().describe(sample.point)
                    );
                    return Err(Error::input(&value.field, message));
                }
                let way = [sample.value / length, across.value / length];
                let dof = |unknown: usize| {
                    starts[unknown] + constraints[unknown].dofs(sample.facet.cell)[sample.local] as usize
                };
                let rows = nodes.entry(pair.map(dof)).or_default();
                let is_alike =
                    |Row { factors: [a, b], .. }: &Row| (a * way[1] - b * way[0]).abs() < CORNER * libm::hypot(*a, *b);
                let place = rows.iter().position(is_alike).unwrap_or_else(|| {
                    rows.push(Row { factors: [0.0; 2], parts: Vec::new(), least: CORNER });
                    rows.len() - 1
                });
                let row = &mut rows[place];
                let sign = if dot(&row.factors, &way) < 0.0 { -1.0 } else { 1.0 };
                row.factors = [0, 1].map(|k| row.factors[k] + sign * way[k]);
                row.parts.push((count, sign / length));
                if valued.iter().any(|facets| facets.contains(&sample.facet)) {
                    row.least = SAME;
                }
                count += 1;
            }
            obliques.values.push((first, own.trace(facets, value)));
        }
        for (dofs, row) in nodes.iter().flat_map(|(dofs, rows)| rows.iter().map(move |row| (dofs, row))) {
            let length = libm::hypot(row.factors[0], row.factors[1]);
            let terms = [0, 1].map(|k| (dofs[k], row.factors[k] / length));
            elimination.relate([&terms[..], &[(size + obliques.data.len(), -1.0)]].concat(), row.least);
            obliques.data.push(row.parts.iter().map(|&(place, weight)| (place, weight / length)).collect());
        }
        Ok(obliques)
    }

    pub fn data(&self, constraints: &[Constraints], time: f64) -> Result<Vec<f64>> {
        let mut samples = Vec::new();
        for (unknown, trace) in &self.values {
            samples.extend(trace.at(&constraints[*unknown], time)?.iter().map(|sample| sample.value));
        }
        Ok(self.data.iter().map(|parts| parts.iter().map(|&(place, weight)| weight * samples[place]).sum()).collect())
    }
}

/// Where the walls of a velocity meet, takes the value that lets nothing through any of them, if one does. `values` are
/// those of all the dofs, among which the components start at `starts`.
pub fn seal_corners(own: [&Constraints; 2], starts: [usize; 2], time: f64, values: &mut [f64]) -> Result<()> {
    // At each vertex, the normal and the velocity of each facet.
    let mut corners = BTreeMap::<[usize; 2], BTreeMap<_, (Point, Point)>>::new();
    for component in 0..2 {
        for Sample { facet, local, normal, value, .. } in own[component].prescribed(time)? {
            let nodes = own.map(|own| own.dofs(facet.cell)[local] as usize);
            let is_vertex = local < own[0].space.mesh.cells[facet.cell].vertices().len();
            if is_vertex && (0..2).all(|k| own[k].constrained[nodes[k]]) {
                let dofs = [0, 1].map(|k| starts[k] + nodes[k]);
                let (_, velocity) =
                    corners.entry(dofs).or_default().entry(facet).or_insert((normal, dofs.map(|dof| values[dof])));
                velocity[component] = value;
            }
        }
    }
    for (dofs, walls) in corners {
        let speed = walls.values().map(|(_, [u, v])| libm::hypot(*u, *v)).fold(0.0, f64::max);
        let is_tight =
            |velocity: &Point| walls.values().all(|(normal, _)| dot(normal, velocity).abs() <= TIGHT * speed);
        let tight: Vec<Point> = walls.values().map(|wall| wall.1).filter(is_tight).collect();
        for (component, dof) in dofs.into_iter().enumerate().filter(|_| !tight.is_empty()) {
            values[dof] = tight.iter().map(|velocity| velocity[component]).sum::<f64>() / tight.len() as f64;
        }
    }
    Ok(())
}
