//! The map of degrees of freedom (dofs): one for each node of each unknown's continuous space, one unknown after
//! another. It owns the constraints on them, those that give each cell a degree of its own, the ties of periodic sides
//! and oblique conditions, and the links across contacts.

mod constraints;
mod contacts;
mod corners;
mod junctions;
mod numbering;
mod periods;
mod ties;
mod vectors;

pub use constraints::Constraints;
pub use contacts::Links;
pub use corners::{Freed, freed};
pub use numbering::Numbering;

use super::{Form, Sides, State};
use crate::basis::Element;
use crate::error::Result;
use crate::field::{CellBatch, Space, Subspace, node_count, ranges};
use crate::linalg::{add_product, axpy, identity};
use crate::problem::Problem;
use contacts::Contacts;
use std::{collections::BTreeMap, mem::take, sync::Arc};
use ties::{Elimination, Ties};
use vectors::Obliques;

pub struct DofMap<'a> {
    /// The space of each unknown's iterates, which is broken if it jumps.
    pub spaces: Vec<Arc<Space>>,
    /// The space of its corrections.
    pub continuous: Vec<Arc<Space>>,
    pub constraints: Vec<Constraints>,
    pub ties: Ties,
    obliques: Obliques,
    problem: &'a Problem,
    contacts: Contacts<'a>,
    /// The first dof of each unknown.
    starts: Vec<usize>,
}

impl<'a> DofMap<'a> {
    /// From the continuous space and the conditions of each unknown, and any factors on the cells' equations.
    pub fn new(form: &Form<'a>, mut continuous: Vec<Space>, sides: &[Sides], factors: &[f64]) -> Result<Self> {
        let contacts = form.problem.interfaces.iter().filter(|line| line.resistance.is_some());
        let first = continuous.remove(0).cut(contacts.map(|line| (line.axis, line.at)).collect());
        let continuous: Vec<_> = [first].into_iter().chain(continuous).map(Arc::new).collect();
        let mut constraints = Vec::new();
        for (unknown, space) in continuous.iter().enumerate() {
            let interfaces = if unknown == 0 { form.problem.interfaces.as_slice() } else { &[] };
            let own = Constraints::new(space.clone(), &sides[unknown], interfaces, form.rows[unknown].output);
            constraints
                .push(own.without(freed(form.problem, unknown, space, sides)?.iter().map(|it| it.node).collect()));
        }
        let spaces = constraints.iter().map(|own| own.space.clone()).collect();
        let (problem, starts): (_, Vec<_>) = (form.problem, ranges(&continuous).map(|it| it.start).collect());
        let given: Vec<bool> = constraints.iter().flat_map(|own| &own.constrained).copied().collect();
        let is_free = |dof: usize| given.get(dof) == Some(&false);
        let mut elimination = Elimination::new(&is_free);
        periods::relate(problem, &constraints, &starts, &mut elimination);
        let obliques = Obliques::new(sides, (&constraints, &starts), given.len(), &mut elimination)?;
        let ties = elimination.finish();
        let contacts = Contacts::new(form, &constraints[0], &ties, factors)?;
        Ok(Self { spaces, starts, ties, obliques, problem, contacts, continuous, constraints })
    }

    /// The links across the contacts in a state.
    pub fn links(&self, state: &State) -> Result<Links<'_>> {
        self.contacts.links(&self.constraints[0], state)
    }

    /// Adds the contacts' term to a residual, which gains an entry for each link.
    pub fn add_contacts(&self, state: &State, residual: &mut Vec<f64>) -> Result<()> {
        self.contacts.add_to(&self.constraints[0], state, residual)
    }

    /// The dofs that share a place on a contact with some of these, those included.
    pub fn linked(&self, dofs: &[usize]) -> impl Iterator<Item = usize> {
        let dofs = if self.contacts.junctions.links.is_empty() { &[] } else { dofs };
        dofs.iter().flat_map(|&dof| self.contacts.junctions.around(dof)).copied()
    }

    pub fn size(&self) -> usize {
        node_count(&self.continuous)
    }

    /// The entries that the contacts add to a residual.
    pub fn link_count(&self) -> usize {
        self.contacts.junctions.links.len()
    }

    /// The first dof of an unknown.
    pub fn start(&self, unknown: usize) -> usize {
        self.starts[unknown]
    }

    /// The dofs that have a Dirichlet condition, and those that an edge of a lower degree leaves unused.
    pub fn constrained(&self) -> impl Iterator<Item = usize> {
        self.constraints.iter().zip(&self.starts).flat_map(|(own, &start)| {
            let given = own.constrained.iter().enumerate().filter(|(_, constrained)| **constrained).map(|it| it.0);
            given.chain(own.subspace.iter().flat_map(Subspace::unused)).map(move |node| start + node)
        })
    }

    /// Those that are unknowns: that have no condition, and are tied to no others.
    pub fn free(&self) -> Vec<usize> {
        let mut is_free = vec![true; self.size()];
        self.constrained().chain(self.ties.tied()).for_each(|dof| is_free[dof] = false);
        (0..self.size()).filter(|&dof| is_free[dof]).collect()
    }

    pub fn unknown_of(&self, dof: usize) -> usize {
        self.starts.partition_point(|&start| start <= dof) - 1
    }

    /// Whether the dofs are the nodal values of an iterate.
    pub fn are_nodal(&self) -> bool {
        self.constraints.iter().all(|own| own.subspace.is_none() && Arc::ptr_eq(&own.space, &own.continuous))
    }

    /// The values of the dofs in an iterate.
    pub fn values_of(&self, u: &[f64], time: f64) -> Result<Vec<f64>> {
        let each = self.constraints.iter().zip(ranges(&self.spaces)).map(|(own, range)| own.values_of(&u[range], time));
        Ok(each.collect::<Result<Vec<_>>>()?.concat())
    }

    /// Takes the loads of all the dofs to those of the unknowns, and leaves 0 at the others.
    pub fn reduce(&self, loads: &mut [f64]) {
        self.ties.gather(loads);
        self.constrained().for_each(|dof| loads[dof] = 0.0);
    }

    /// Makes an iterate meet the Dirichlet conditions, the jumps and the ties, and keep to the degree of each cell.
    pub fn impose(&self, u: &mut [f64], time: f64) -> Result<()> {
        self.constraints
            .iter()
            .zip(ranges(&self.spaces))
            .try_for_each(|(own, range)| own.impose(&mut u[range], time))?;
        let velocities = self.problem.velocities();
        if self.ties.is_empty() && velocities.is_empty() {
            return Ok(());
        }
        let before = self.values_of(u, time)?;
        let mut values = [before.clone(), self.obliques.data(&self.constraints, time)?].concat();
        for pair in velocities {
            vectors::seal_corners(pair.map(|k| &self.constraints[k]), pair.map(|k| self.starts[k]), time, &mut values)?;
        }
        self.ties.project(&mut values);
        axpy(u, 1.0, &self.expand(values.iter().zip(before).map(|(after, before)| after - before).collect()));
        Ok(())
    }

    /// The shape function of a dof, with those that are tied to it, as a change of an iterate.
    pub fn function_of(&self, dof: usize) -> Vec<f64> {
        let mut values = vec![0.0; self.size()];
        values[self.ties.masters(dof).and_then(|masters| masters.first()).map_or(dof, |master| master.0)] = 1.0;
        self.ties.spread(&mut values);
        values[dof] = if values[dof] == 0.0 { 1.0 } else { values[dof] };
        self.expand(values)
    }

    /// A value for each dof, as a change of an iterate.
    pub fn expand(&self, mut values: Vec<f64>) -> Vec<f64> {
        for (own, range) in self.constraints.iter().zip(ranges(&self.continuous)) {
            let values = &mut values[range];
            own.subspace.iter().for_each(|subspace| values.copy_from_slice(&subspace.expand(values)));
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

    /// Whether an unknown has no dof of its own at a node of a cell's element.
    pub fn is_dependent(&self, unknown: usize, cell: usize, node: usize) -> bool {
        self.constraints[unknown].subspace.as_ref().is_some_and(|subspace| subspace.is_dependent(cell, node))
    }

    /// From the loads of all the dofs to those of one unknown's functions of degree 1, one for each vertex.
    pub fn at_vertices(&self, unknown: usize, loads: &[f64]) -> Vec<f64> {
        let (space, mut tables) = (&self.continuous[unknown], BTreeMap::new());
        let (mut sums, mut left) = (vec![0.0; space.mesh.vertices.len()], loads[self.starts[unknown]..].to_vec());
        for (cell, vertices) in space.mesh.cells.iter().map(|cell| cell.vertices()).enumerate() {
            let own = space.own_element(cell);
            let table = tables.entry((own.shape, own.degree));
            let hats = table.or_insert_with(|| Element::of(own.shape, 1).values_at(&own.nodes)).chunks(vertices.len());
            for (node, (&dof, hats)) in self.constraints[unknown].dofs(cell).iter().zip(hats).enumerate() {
                let load = if self.is_dependent(unknown, cell, node) { 0.0 } else { take(&mut left[dof as usize]) };
                vertices.iter().zip(hats).for_each(|(&vertex, hat)| sums[vertex as usize] += hat * load);
            }
        }
        if !self.ties.is_empty() {
            // The functions of twin vertices are one.
            let cells = space.mesh.cells.iter().enumerate();
            let corners = cells.flat_map(|(index, cell)| cell.vertices().iter().zip(space.nodes(index)));
            let corners: Vec<_> =
                corners.map(|(&at, &node)| (at as usize, self.starts[unknown] + node as usize)).collect();
            let mut loads = vec![0.0; self.size()];
            corners.iter().for_each(|&(vertex, dof)| loads[dof] += take(&mut sums[vertex]));
            self.ties.gather(&mut loads);
            corners.iter().for_each(|&(vertex, dof)| sums[vertex] += take(&mut loads[dof]));
        }
        sums
    }

    /// Adds the loads of one unknown's shape functions, in each cell of its batch, to those of all the dofs.
    pub fn scatter(&self, unknown: usize, batch: &CellBatch, parts: &[f64], loads: &mut [f64]) {
        let loads = &mut loads[self.starts[unknown]..];
        match &self.constraints[unknown].subspace {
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
        for (unknown, Constraints { subspace, .. }) in self.constraints.iter().enumerate() {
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
                let all = self.constraints[unknown].dofs(cell);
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
