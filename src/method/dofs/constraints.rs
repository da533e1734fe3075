//! The Dirichlet conditions and the prescribed jumps of one unknown, and the degrees of its cells.
//!
//! Corrections are continuous. Where u jumps it lives in a broken space, in which each copy of a node holds the
//! value of the lowest cell round that node plus the jumps on the way from there. A line with a resistance is not among
//! these jumps: the continuous space is cut along it.

use crate::basis::{Line, Point};
use crate::error::{Error, Result};
use crate::field::{CellBatch, CellValues, Limit, OutputMap, Space, Subspace};
use crate::formula::Formula;
use crate::mesh::Facet;
use crate::method::{Sides, along};
use crate::problem::Interface;
use std::{borrow::Cow, collections::BTreeMap, sync::Arc};

/// A formula at the nodes of some facets.
pub struct Trace {
    data: Limit,
    batches: Vec<CellBatch>,
}

/// Its value at one of them.
pub struct Sample {
    pub facet: Facet,
    /// The node's place among the dofs of the facet's cell.
    pub local: usize,
    pub point: Point,
    pub normal: Point,
    pub value: f64,
}

struct JumpLine {
    axis: usize,
    at: f64,
    formula: Formula,
    trace: Trace,
}

/// At one node, for each axis: the line through it, and its jump just below the node along the line and just above.
type Steps<'a> = [Option<(&'a JumpLine, [f64; 2])>; 2];

pub struct Constraints {
    /// The space of u.
    pub space: Arc<Space>,
    /// The space of corrections, which is the same unless u jumps.
    pub continuous: Arc<Space>,
    /// Whether each node of the continuous space has a Dirichlet condition.
    pub constrained: Vec<bool>,
    /// Where the cells' degrees differ, the part of the space that u lies in. Nothing jumps then.
    pub subspace: Option<Subspace>,
    /// The nodes that take no value, though their facets do.
    freed: Vec<usize>,
    values: Vec<Trace>,
    jumps: Vec<JumpLine>,
    output: OutputMap,
}

impl Trace {
    fn new(space: &Space, subspace: Option<&Subspace>, facets: &[Facet], formula: &Formula) -> Self {
        let degree_of = |facet: &Facet| subspace.map_or(space.degree(), |it| it.edge_degree(facet.cell, facet.local));
        let of_degree = |degree: usize| {
            let nodes: Vec<_> = Line::of(degree).nodes.iter().map(|&s| (s, 1.0)).collect();
            CellBatch::over_facets(space, facets.iter().copied().filter(|facet| degree_of(facet) == degree), &nodes)
        };
        Self { data: Limit::new(formula), batches: (1..=space.degree()).flat_map(of_degree).collect() }
    }

    pub fn at(&self, constraints: &Constraints, time: f64) -> Result<Vec<Sample>> {
        let space = &constraints.continuous;
        let (mut cell_values, mut found) = (CellValues::default(), Vec::new());
        for batch in &self.batches {
            cell_values.place(space, batch, time);
            let values = self.data.values(&mut cell_values, false)?;
            for (facet, (_, span)) in batch.facets().zip(batch.spans()) {
                let nodes = constraints.facet_places(facet).into_iter().zip(span);
                for (local, q) in nodes {
                    let (point, normal) = (cell_values.mapping.point(q), cell_values.mapping.normal[q]);
                    found.push(Sample { facet, local, point, normal, value: values[q] });
                }
            }
        }
        Ok(found)
    }
}

impl Constraints {
    pub fn new(continuous: Arc<Space>, sides: &Sides, interfaces: &[Interface], output: OutputMap) -> Self {
        let mut constrained = vec![false; continuous.size()];
        for facet in sides.dirichlet().flat_map(|(_, facets)| facets) {
            let nodes = continuous.element(facet.cell).facet_nodes(facet.local);
            nodes.into_iter().for_each(|local| constrained[continuous.nodes(facet.cell)[local] as usize] = true);
        }
        let subspace = Subspace::of(&continuous);
        let trace = |facets: &[Facet], data| Trace::new(&continuous, subspace.as_ref(), facets, data);
        let values = sides.dirichlet().map(|(condition, facets)| trace(facets, &condition.data)).collect();
        let mut jumps = Vec::new();
        for interface in interfaces {
            let Some(jump) = interface.value.as_ref().filter(|_| interface.resistance.is_none()) else { continue };
            let trace = trace(&along(interface, &continuous.mesh)[1], &jump.data);
            jumps.push(JumpLine { axis: interface.axis, at: interface.at, formula: jump.data.clone(), trace });
        }
        let space = if jumps.is_empty() { continuous.clone() } else { Arc::new(continuous.to_broken()) };
        Self { space, continuous, constrained, subspace, freed: Vec::new(), values, jumps, output }
    }

    /// The same with no condition at some nodes.
    pub fn without(mut self, freed: Vec<usize>) -> Self {
        freed.iter().for_each(|&node| self.constrained[node] = false);
        Self { freed, ..self }
    }

    /// The dofs at the nodes of a cell's own element.
    pub fn dofs(&self, cell: usize) -> Cow<'_, [u32]> {
        self.subspace.as_ref().map_or(self.continuous.nodes(cell).into(), |subspace| subspace.dofs(cell).into())
    }

    pub fn facet_degree(&self, Facet { cell, local }: Facet) -> usize {
        self.subspace.as_ref().map_or(self.continuous.degree(), |it| it.edge_degree(cell, local))
    }

    /// The places, among a cell's [`dofs`](Self::dofs), of those that a facet uses, from its start to its end.
    pub fn facet_places(&self, Facet { cell, local }: Facet) -> Vec<usize> {
        let all = || self.continuous.element(cell).facet_nodes(local);
        self.subspace.as_ref().map_or_else(all, |it| it.edge_places(cell, local))
    }

    /// Those dofs themselves.
    pub fn facet_dofs(&self, facet: Facet) -> Vec<usize> {
        let dofs = self.dofs(facet.cell);
        self.facet_places(facet).into_iter().map(|local| dofs[local] as usize).collect()
    }

    pub fn trace(&self, facets: &[Facet], formula: &Formula) -> Trace {
        Trace::new(&self.continuous, self.subspace.as_ref(), facets, formula)
    }

    /// The Dirichlet data at the nodes of each facet that has them.
    pub fn prescribed(&self, time: f64) -> Result<Vec<Sample>> {
        self.values.iter().try_fold(Vec::new(), |mut all, trace| {
            all.extend(trace.at(self, time)?);
            Ok(all)
        })
    }

    /// The values of the dofs of an iterate that meets the jumps and keeps to the degree of each cell.
    pub fn values_of(&self, u: &[f64], time: f64) -> Result<Vec<f64>> {
        if self.jumps.is_empty() {
            return Ok(self.subspace.as_ref().map_or_else(|| u.to_vec(), |subspace| subspace.restrict(u)));
        }
        let (offsets, mut values) = (self.offsets(time)?, vec![0.0; self.continuous.size()]);
        self.copies().for_each(|(own, shared)| values[shared] = u[own] - offsets.get(&own).unwrap_or(&0.0));
        Ok(values)
    }

    /// Each node of u's space, with the node of the continuous space that it is a copy of.
    pub fn copies(&self) -> impl Iterator<Item = (usize, usize)> {
        let cells = 0..self.space.mesh.cells.len();
        let pairs = cells.flat_map(|cell| self.space.nodes(cell).iter().zip(self.continuous.nodes(cell)));
        pairs.map(|(&own, &shared)| (own as usize, shared as usize))
    }

    pub fn impose(&self, u: &mut [f64], time: f64) -> Result<()> {
        let offsets = self.offsets(time)?;
        let offset = |node: usize| offsets.get(&node).copied().unwrap_or(0.0);
        // Where sides with different values meet, the node takes their mean, so that neither is favoured.
        let mut prescribed: BTreeMap<usize, (f64, f64)> = BTreeMap::new();
        for Sample { facet: Facet { cell, .. }, local, value, .. } in self.prescribed(time)? {
            let (mean, count) = prescribed.entry(self.dofs(cell)[local] as usize).or_default();
            *count += 1.0;
            *mean += (value - offset(self.space.nodes(cell)[local] as usize) - *mean) / *count;
        }
        prescribed.retain(|dof, _| !self.freed.contains(dof));
        if self.jumps.is_empty() {
            self.subspace.iter().for_each(|subspace| u.copy_from_slice(&subspace.restrict(u)));
            prescribed.into_iter().for_each(|(dof, (value, _))| u[dof] = self.output.invert(value));
            self.subspace.iter().for_each(|subspace| u.copy_from_slice(&subspace.expand(u)));
            return Ok(());
        }
        let mut lowest = vec![None; self.continuous.size()];
        prescribed.into_iter().for_each(|(node, (value, _))| lowest[node] = Some(value));
        for (own, shared) in self.copies() {
            u[own] = *lowest[shared].get_or_insert(u[own] - offset(own)) + offset(own);
        }
        Ok(())
    }

    /// How far each copy of a node on a jump lies above the copy in the lowest cell.
    fn offsets(&self, time: f64) -> Result<BTreeMap<usize, f64>> {
        let mesh = &self.space.mesh;
        let mut steps: BTreeMap<u32, Steps> = BTreeMap::new();
        let mut largest = 0.0f64;
        for line in &self.jumps {
            for Sample { facet: Facet { cell, .. }, local, point, value: jump, .. } in line.trace.at(self, time)? {
                let step = &mut steps.entry(self.continuous.nodes(cell)[local]).or_default()[line.axis];
                let above = mesh.centre(cell)[1 - line.axis] > point[1 - line.axis];
                step.get_or_insert((line, [jump; 2])).1[usize::from(above)] = jump;
                largest = largest.max(jump.abs());
            }
        }
        let mut offsets = BTreeMap::new();
        for cell in (0..mesh.cells.len()).filter(|_| !steps.is_empty()) {
            let beyond = |line: &JumpLine| usize::from(mesh.centre(cell)[line.axis] > line.at);
            for (&own, shared) in self.space.nodes(cell).iter().zip(self.continuous.nodes(cell)) {
                let offset = match steps.get(shared) {
                    None | Some([None, None]) => continue,
                    Some([Some((line, jump)), None] | [None, Some((line, jump))]) => {
                        [0.0, (jump[0] + jump[1]) / 2.0][beyond(line)]
                    }
                    Some([Some((upright, x)), Some((level, y))]) => {
                        if (x[0] + y[1] - y[0] - x[1]).abs() > 1e-8 * largest {
                            let place = upright.formula.variables().describe([upright.at, level.at]);
                            let message = text!(
                                "Where the interfaces cross at {place}, the jumps of u on the two ways round do not add up to the same. Make them agree.",
                                place
                            );
                            return Err(Error::input(&upright.formula.field, message));
                        }
                        [[0.0, y[0]], [x[0], x[0] + y[1]]][beyond(upright)][beyond(level)]
                    }
                };
                offsets.insert(own as usize, offset);
            }
        }
        Ok(offsets)
    }
}
