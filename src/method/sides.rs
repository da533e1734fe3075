//! Which condition holds on each facet of a side, and which facets lie on an interface.

use crate::field::{CellBatch, CellValues, Space};
use crate::formula::Program;
use crate::mesh::{Facet, Mesh};
use crate::problem::{Condition, Interface, Kind, Unknown};
use std::collections::BTreeSet;

/// The facets of a mesh's sides, sorted by the conditions of one unknown.
pub struct Sides<'a>(Vec<(&'a Condition, Vec<Facet>)>);

impl<'a> Sides<'a> {
    /// A `where` is tested at the middle of each facet.
    pub fn new(unknown: &'a Unknown, space: &Space) -> Self {
        Self::of(&unknown.conditions, space)
    }

    /// The same for any conditions, of which the first that applies holds.
    pub fn of(conditions: &'a [Condition], space: &Space) -> Self {
        let mut taken = BTreeSet::new();
        let mut cell_values = CellValues::default();
        let claim = |condition: &'a Condition| {
            let listed = if condition.inner { &space.mesh.inner } else { &space.mesh.boundary };
            let on_side = listed.iter().filter(|(_, side)| condition.side.is_none_or(|own| own == *side));
            let mut facets: Vec<Facet> = on_side.map(|entry| entry.0).filter(|facet| !taken.contains(facet)).collect();
            // The entries of a facet that is on several sides stand in a row.
            facets.dedup();
            let confined = condition.confined.iter().map(|it| it.max(&it.graph().constant(0.0)).one_sided());
            for test in condition.part.iter().map(|it| it.expr.clone()).chain(confined) {
                let program = Program::new(&[test]);
                for batch in CellBatch::over_facets(space, std::mem::take(&mut facets), &[(0.5, 1.0)]) {
                    cell_values.place(space, &batch, 0.0);
                    let holds =
                        batch.facets().zip(cell_values.run(&program).row(0)).filter(|(_, holds)| holds.abs() > 0.0);
                    facets.extend(holds.map(|(facet, _)| facet));
                }
            }
            taken.extend(facets.iter().copied());
            (condition, facets)
        };
        Self(conditions.iter().map(claim).collect())
    }

    /// Each condition that holds somewhere, with its facets.
    pub fn iter(&self) -> impl Iterator<Item = (&'a Condition, &[Facet])> {
        self.0
            .iter()
            .filter(|(_, facets)| !facets.is_empty())
            .map(|(condition, facets)| (*condition, facets.as_slice()))
    }

    /// The Dirichlet conditions.
    pub fn dirichlet(&self) -> impl Iterator<Item = (&'a Condition, &[Facet])> {
        self.iter().filter(|(condition, _)| condition.kind == Kind::Dirichlet)
    }

    pub fn has_dirichlet(&self) -> bool {
        self.dirichlet().next().is_some()
    }

    /// The facets that have a Dirichlet condition.
    pub fn constrained(&self) -> BTreeSet<Facet> {
        self.dirichlet().flat_map(|(_, facets)| facets).copied().collect()
    }

    /// The conditions that hold nowhere.
    pub fn idle(&self) -> impl Iterator<Item = &'a Condition> {
        self.0
            .iter()
            .filter(|(it, facets)| facets.is_empty() && !it.periodic && it.confined.is_none())
            .map(|(condition, _)| *condition)
    }
}

/// The inner facets along an interface: those of the cells below it, and those of the cells above.
pub fn along(interface: &Interface, mesh: &Mesh) -> [Vec<Facet>; 2] {
    let (mut sides, outer): (_, BTreeSet<_>) =
        ([Vec::new(), Vec::new()], mesh.boundary.iter().map(|it| it.0).collect());
    for (cell, shape) in mesh.cells.iter().map(|cell| cell.shape).enumerate() {
        for facet in (0..shape.corners().len()).map(|local| Facet { cell, local }) {
            if mesh.facet_ends(facet).iter().all(|end| end[interface.axis] == interface.at) && !outer.contains(&facet) {
                sides[usize::from(mesh.centre(cell)[interface.axis] > interface.at)].push(facet);
            }
        }
    }
    sides
}
