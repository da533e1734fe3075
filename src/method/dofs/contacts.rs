//! The term of the weak form on interfaces that have a resistance R:
//!
//! ```text
//! ∫ ([u] - jump) [v] / R
//! ```
//!
//! It is lumped at the Lobatto nodes (Schellekens and de Borst 1993), which keeps the order, and makes it a link between
//! each node and its twin across the line. So R may be 0 at some nodes and not at others.

use super::Constraints;
use super::junctions::{Junctions, Trees};
use super::ties::Ties;
use crate::basis::{Line, gauss};
use crate::error::{Error, Result};
use crate::field::{CellBatch, CellValues, Limit, Mapping, Space};
use crate::mesh::Facet;
use crate::method::{Form, State, along, resistance::Resistance};
use crate::problem::Interface;
use std::collections::{BTreeMap, BTreeSet};

/// A smaller resistance counts as none. In any units it leaves a jump below rounding, and its reciprocal is far from
/// overflow.
const PERFECT: f64 = 1e-60;
/// The relative rounding of a difference of two nodal values.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// One interface. Its links follow the points of its batches, which are the nodes of the facets above it.
struct Contact<'a> {
    resistance: Resistance<'a>,
    jump: Option<Limit>,
    batches: Vec<CellBatch>,
}

/// The contacts of the first unknown.
pub struct Contacts<'a> {
    pub junctions: Junctions,
    lines: Vec<Contact<'a>>,
    /// For each link, where its two values are in an iterate, or among the dofs if the cells' degrees differ.
    nodes: Vec<[usize; 2]>,
    /// The area that each link stands for, with the sign and the factor of the equations round it.
    areas: Vec<f64>,
}

/// The links in one state.
pub struct Links<'a> {
    pub conductances: Vec<f64>,
    pub trees: Trees<'a>,
    perfect: Vec<bool>,
}

/// The integral over a facet of each shape function of a degree, in the order of the facet's nodes.
fn areas(space: &Space, facets: &[Facet], degree: usize) -> BTreeMap<Facet, Vec<f64>> {
    let (rule, mut mapping, mut areas) = (gauss(space.degree() + 2), Mapping::default(), BTreeMap::new());
    let functions: Vec<_> = rule.iter().map(|&(s, _)| Line::of(degree).at(s)).collect();
    for batch in CellBatch::over_facets(space, facets.to_vec(), &rule) {
        batch.place(space, &mut mapping);
        for (facet, (_, span)) in batch.facets().zip(batch.spans()) {
            let weights = &mapping.weight[span];
            // On an axis of symmetry the integral is 0, and rounding must not make it negative.
            let of = |node: usize| weights.iter().zip(&functions).map(|(w, at)| w * at[node][0]).sum::<f64>().max(0.0);
            areas.insert(
                facet,
                if space.mesh.dimension() == 1 { weights.to_vec() } else { (0..=degree).map(of).collect() },
            );
        }
    }
    areas
}

/// For each facet above an interface, the one below it, and whether the two run opposite ways.
fn twins(interface: &Interface, space: &Space) -> BTreeMap<Facet, (Facet, bool)> {
    let ends = |facet: Facet| space.mesh.facet_ends(facet).map(|end| end[1 - interface.axis]);
    let vertices = |facet: Facet| {
        let cell = &space.mesh.cells[facet.cell];
        BTreeSet::from(cell.shape.facet_corners(facet.local).map(|corner| cell.vertices()[corner]))
    };
    let [below, above] = along(interface, &space.mesh);
    let below: BTreeMap<_, _> = below.into_iter().map(|facet| (vertices(facet), facet)).collect();
    let twin = |facet: Facet| below.get(&vertices(facet)).map(|&twin| (facet, (twin, ends(twin) != ends(facet))));
    above.into_iter().filter_map(twin).collect()
}

impl<'a> Contacts<'a> {
    /// `factors` multiply each cell's equations, unless there are none. A dof that is tied is linked by its master.
    pub fn new(form: &Form<'a>, own: &Constraints, ties: &Ties, factors: &[f64]) -> Result<Self> {
        let (space, mut links) = (&own.continuous, Vec::new());
        let (mut lines, mut nodes, mut all_areas) = (Vec::new(), Vec::new(), Vec::new());
        let ends = |facet: Facet| -> Vec<(usize, usize)> {
            let (dofs, nodes) = (own.dofs(facet.cell), own.space.nodes(facet.cell));
            let node = |local: usize| if own.subspace.is_some() { dofs[local] } else { nodes[local] };
            own.facet_places(facet).into_iter().map(|local| (dofs[local] as usize, node(local) as usize)).collect()
        };
        for interface in &form.problem.interfaces {
            let Some(resistance) = &interface.resistance else { continue };
            let (twins, mut batches) = (twins(interface, space), Vec::new());
            for degree in 1..=space.degree() {
                let facets: Vec<_> = twins.keys().copied().filter(|&facet| own.facet_degree(facet) == degree).collect();
                let rule: Vec<_> = Line::of(degree).nodes.iter().map(|&s| (s, 1.0)).collect();
                let (areas, first) = (areas(space, &facets, degree), batches.len());
                batches.extend(CellBatch::over_facets(space, facets, &rule));
                for facet in batches[first..].iter().flat_map(CellBatch::facets) {
                    let (twin, opposite) = twins[&facet];
                    let (mut below, factor) = (ends(twin), form.orientation * factors.get(facet.cell).unwrap_or(&1.0));
                    if opposite {
                        below.reverse();
                    }
                    for ((below, above), area) in below.into_iter().zip(ends(facet)).zip(&areas[&facet]) {
                        let master = |dof: usize| ties.equal(dof).filter(|&master| master < space.size());
                        let [Some(from), Some(to)] = [below.0, above.0].map(master) else {
                            let message = text!(
                                "A resistance cannot reach a side that couples the components of a vector. Remove it."
                            );
                            return Err(Error::unsupported(&resistance.field, message));
                        };
                        links.push([from, to]);
                        nodes.push([below.1, above.1]);
                        all_areas.push(factor * area);
                    }
                }
            }
            let jump = interface.value.as_ref().map(|jump| Limit::new(&jump.data));
            lines.push(Contact { resistance: Resistance::new(form.problem, resistance), jump, batches });
        }
        Ok(Self { junctions: Junctions::new(links), lines, nodes, areas: all_areas })
    }

    pub fn links(&self, own: &Constraints, state: &State) -> Result<Links<'_>> {
        let mut resistances = Vec::new();
        for line in &self.lines {
            resistances.extend(line.resistance.at(&own.continuous, &line.batches, state.time)?);
        }
        // Added diffusion passes through a contact too. A perfect one is a constraint, and holds at any weight.
        let weight = if state.artificial == 0.0 { state.weight } else { 1.0 };
        let perfect: Vec<bool> = resistances.iter().map(|&resistance| resistance <= PERFECT).collect();
        let conductance = |(link, area): (usize, &f64)| {
            if perfect[link] { area.signum() / PERFECT } else { weight * area / resistances[link] }
        };
        let conductances: Vec<f64> = self.areas.iter().enumerate().map(conductance).collect();
        let strengths: Vec<f64> = conductances.iter().map(|conductance| conductance.abs()).collect();
        Ok(Links { trees: self.junctions.trees(&strengths, &own.constrained), conductances, perfect })
    }

    /// Adds the term to the residual of the dofs, and appends the residual of the jump across each link.
    ///
    /// A junction's residual is left at its root and on its branches, where it vanishes at a solution. In that form it
    /// means the same under any other tree, so residuals of different times can be added.
    pub fn add_to(&self, own: &Constraints, state: &State, residual: &mut Vec<f64>) -> Result<()> {
        if self.lines.is_empty() {
            return Ok(());
        }
        let (Links { conductances, trees, perfect }, jumps) = (self.links(own, state)?, self.jumps(own, state.time)?);
        let restricted = own.subspace.as_ref().map(|subspace| subspace.restrict(&state.u[..own.space.size()]));
        let values = |link: usize| self.nodes[link].map(|node| restricted.as_deref().unwrap_or(state.u)[node]);
        let flux = |link: usize| {
            let [below, above] = values(link);
            if perfect[link] && !state.constrained { 0.0 } else { conductances[link] * (above - below - jumps[link]) }
        };
        trees.gather(residual, (0..jumps.len()).map(flux), |dof| (!own.constrained[dof]).then_some(dof));
        let first = residual.len();
        residual.resize(first + jumps.len(), 0.0);
        for (dof, link, sign) in trees.branches() {
            // A large conductance magnifies the rounding of u, which no correction could remove.
            let noise = ROUNDING * conductances[link].abs() * values(link).map(f64::abs).iter().sum::<f64>();
            let left = std::mem::take(&mut residual[dof]);
            residual[first + link] = if left.abs() <= noise { 0.0 } else { sign * left };
        }
        Ok(())
    }

    /// The prescribed jump at each link.
    fn jumps(&self, own: &Constraints, time: f64) -> Result<Vec<f64>> {
        let (mut cell_values, mut jumps) = (CellValues::default(), Vec::new());
        for line in &self.lines {
            for batch in &line.batches {
                match &line.jump {
                    None => jumps.resize(jumps.len() + batch.size(), 0.0),
                    Some(jump) => {
                        cell_values.place(&own.continuous, batch, time);
                        jumps.extend(jump.values(&mut cell_values, false)?);
                    }
                }
            }
        }
        Ok(jumps)
    }
}
