//! The map of degrees of freedom (dofs): one for each node of each unknown's continuous space, one unknown after
//! another. It owns the constraints on them, and those that give each cell a degree of its own.

mod constraints;
mod numbering;

pub use constraints::Constraints;
pub use numbering::Numbering;

use super::{Form, Sides};
use crate::error::Result;
use crate::field::{CellBatch, Space, Subspace, node_count, ranges};
use crate::linalg::{add_product, identity};
use std::{borrow::Cow, sync::Arc};

pub struct DofMap {
    /// The space of each unknown's iterates, which is broken if it jumps.
    pub spaces: Vec<Arc<Space>>,
    /// The space of its corrections.
    pub continuous: Vec<Arc<Space>>,
    pub constraints: Vec<Constraints>,
    /// Where the cells' degrees differ, the part of each unknown's space that it lies in. Nothing jumps then.
    subspaces: Vec<Option<Subspace>>,
    /// The first dof of each unknown.
    starts: Vec<usize>,
}

impl DofMap {
    /// From the continuous space and the conditions of each unknown.
    pub fn new(form: &Form, continuous: Vec<Arc<Space>>, sides: &[Sides]) -> Self {
        let mut constraints = Vec::new();
        for (unknown, space) in continuous.iter().enumerate() {
            let interfaces = if unknown == 0 { form.problem.interfaces.as_slice() } else { &[] };
            constraints.push(Constraints::new(space.clone(), &sides[unknown], interfaces, form.rows[unknown].output));
        }
        let spaces = constraints.iter().map(|own| own.space.clone()).collect();
        let (subspaces, starts) = (continuous.iter().map(Subspace::of), ranges(&continuous).map(|range| range.start));
        Self { spaces, subspaces: subspaces.collect(), starts: starts.collect(), continuous, constraints }
    }

    pub fn size(&self) -> usize {
        node_count(&self.continuous)
    }

    /// The first dof of an unknown.
    pub fn start(&self, unknown: usize) -> usize {
        self.starts[unknown]
    }

    /// The dofs that have a Dirichlet condition, and those that an edge of a lower degree leaves unused.
    pub fn constrained(&self) -> impl Iterator<Item = usize> {
        self.constraints.iter().zip(&self.subspaces).zip(&self.starts).flat_map(|((own, subspace), &start)| {
            let given = own.constrained.iter().enumerate().filter(|(_, constrained)| **constrained).map(|it| it.0);
            given.chain(subspace.iter().flat_map(Subspace::unused)).map(move |node| start + node)
        })
    }

    /// Makes an iterate meet the Dirichlet conditions and the jumps, and keep to the degree of each cell.
    pub fn impose(&self, u: &mut [f64], time: f64) -> Result<()> {
        for ((own, subspace), range) in self.constraints.iter().zip(&self.subspaces).zip(ranges(&self.spaces)) {
            let u = &mut u[range];
            own.impose(u, time)?;
            subspace.iter().for_each(|subspace| u.copy_from_slice(&subspace.interpolate(u)));
        }
        Ok(())
    }

    /// A value for each dof, as a change of an iterate.
    pub fn expand(&self, mut values: Vec<f64>) -> Vec<f64> {
        for (subspace, range) in self.subspaces.iter().zip(ranges(&self.continuous)) {
            let values = &mut values[range];
            subspace.iter().for_each(|subspace| values.copy_from_slice(&subspace.expand(values)));
        }
        if self.spaces.iter().zip(&self.continuous).all(|(own, continuous)| Arc::ptr_eq(own, continuous)) {
            return values;
        }
        let mut change = vec![0.0; node_count(&self.spaces)];
        for ((own, range), start) in self.constraints.iter().zip(ranges(&self.spaces)).zip(&self.starts) {
            own.copies().for_each(|(copy, shared)| change[range.start + copy] = values[start + shared]);
        }
        change
    }

    /// One unknown's dofs at the nodes of a cell's own element, counted from its first.
    pub fn of_unknown(&self, unknown: usize, cell: usize) -> Cow<'_, [u32]> {
        match &self.subspaces[unknown] {
            Some(subspace) => subspace.dofs(cell).into(),
            None => self.continuous[unknown].nodes(cell).into(),
        }
    }

    /// Whether the first unknown has no dof of its own at a node of that element.
    pub fn is_dependent(&self, cell: usize, node: usize) -> bool {
        self.subspaces[0].as_ref().is_some_and(|subspace| subspace.is_dependent(cell, node))
    }

    /// Adds the loads of one unknown's shape functions, in each cell of its batch, to those of all the dofs.
    pub fn scatter(&self, unknown: usize, batch: &CellBatch, parts: &[f64], loads: &mut [f64]) {
        let loads = &mut loads[self.starts[unknown]..];
        match &self.subspaces[unknown] {
            None => batch.nodes(&self.continuous[unknown]).zip(parts).for_each(|(node, part)| loads[node] += part),
            Some(subspace) => {
                let cells = batch.cells.iter().zip(parts.chunks(batch.own().basis.functions));
                cells.for_each(|(&cell, parts)| subspace.scatter(cell, parts, loads));
            }
        }
    }

    /// A cell's matrix A in terms of its dofs, which is Cᵀ A C if a constraint C ties some nodes to others.
    pub fn constrain(&self, cell: usize, matrix: &[f64]) -> Option<Vec<f64>> {
        let (size, mut whole) = (matrix.len().isqrt(), None);
        for (unknown, subspace) in self.subspaces.iter().enumerate() {
            let Some(own) = subspace.as_ref().and_then(|subspace| subspace.constraint(cell)) else { continue };
            let (whole, places) = (whole.get_or_insert_with(|| identity(size)), self.places(cell, unknown));
            let entries = places.clone().flat_map(|row| places.clone().map(move |column| row * size + column));
            entries.zip(own).for_each(|(at, entry)| whole[at] = entry);
        }
        let (whole, [mut half, mut both]) = (whole?, [(); 2].map(|()| vec![0.0; matrix.len()]));
        add_product(&mut half, matrix, &whole, size, size, size);
        add_product(&mut both, &half, &whole, size, size, size);
        Some(both)
    }

    /// Lists a cell's dofs in the order of its matrix: those of its vertices and edges, then those inside, which can
    /// be eliminated. Returns the number of the former.
    pub fn of_cell(&self, cell: usize, dofs: &mut Vec<usize>) -> usize {
        dofs.clear();
        let mut outer = 0;
        for inside in [false, true] {
            outer = dofs.len();
            for (unknown, (space, start)) in self.continuous.iter().zip(&self.starts).enumerate() {
                let all = self.of_unknown(unknown, cell);
                let parts = all.split_at(space.own_element(cell).outer_nodes());
                dofs.extend(if inside { parts.1 } else { parts.0 }.iter().map(|&node| start + node as usize));
            }
        }
        outer
    }

    /// The places of one unknown's nodes in that list.
    pub fn places(&self, cell: usize, unknown: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        let counts = |spaces: &[Arc<Space>]| {
            let elements = spaces.iter().map(|space| space.own_element(cell));
            elements.fold([0, 0], |[outer, all], it| [outer + it.outer_nodes(), all + it.nodes.len()])
        };
        let [before, through, [outer, _]] =
            [unknown, unknown + 1, self.continuous.len()].map(|end| counts(&self.continuous[..end]));
        (before[0]..through[0]).chain(outer + before[1] - before[0]..outer + through[1] - through[0])
    }
}
