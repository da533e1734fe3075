//! The map of degrees of freedom (dofs): one for each node of each unknown's continuous space, one unknown after
//! another. It owns the constraints on them.

mod constraints;
mod numbering;

pub use constraints::Constraints;
pub use numbering::Numbering;

use super::{Form, Sides};
use crate::error::Result;
use crate::field::{Space, node_count, ranges};
use std::sync::Arc;

pub struct DofMap {
    /// The space of each unknown's iterates, which is broken if it jumps.
    pub spaces: Vec<Arc<Space>>,
    /// The space of its corrections.
    pub continuous: Vec<Arc<Space>>,
    pub constraints: Vec<Constraints>,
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
        Self { spaces, starts: ranges(&continuous).map(|range| range.start).collect(), continuous, constraints }
    }

    pub fn size(&self) -> usize {
        node_count(&self.continuous)
    }

    /// The first dof of an unknown.
    pub fn start(&self, unknown: usize) -> usize {
        self.starts[unknown]
    }

    /// The dofs that have a Dirichlet condition.
    pub fn constrained(&self) -> impl Iterator<Item = usize> {
        self.constraints.iter().zip(&self.starts).flat_map(|(own, &start)| {
            (start..).zip(&own.constrained).filter(|(_, constrained)| **constrained).map(|(dof, _)| dof)
        })
    }

    /// Makes an iterate meet the Dirichlet conditions and the jumps.
    pub fn impose(&self, u: &mut [f64], time: f64) -> Result<()> {
        self.constraints.iter().zip(ranges(&self.spaces)).try_for_each(|(own, range)| own.impose(&mut u[range], time))
    }

    /// A value for each dof, as a change of an iterate.
    pub fn expand(&self, values: Vec<f64>) -> Vec<f64> {
        if self.spaces.iter().zip(&self.continuous).all(|(own, continuous)| Arc::ptr_eq(own, continuous)) {
            return values;
        }
        let mut change = vec![0.0; node_count(&self.spaces)];
        for ((own, range), start) in self.constraints.iter().zip(ranges(&self.spaces)).zip(&self.starts) {
            own.copies().for_each(|(copy, shared)| change[range.start + copy] = values[start + shared]);
        }
        change
    }

    /// Lists a cell's dofs in the order of its matrix: those of its vertices and edges, then those inside, which can
    /// be eliminated. Returns the number of the former.
    pub fn of_cell(&self, cell: usize, dofs: &mut Vec<usize>) -> usize {
        dofs.clear();
        let mut outer = 0;
        for inside in [false, true] {
            outer = dofs.len();
            for (space, start) in self.continuous.iter().zip(&self.starts) {
                let parts = space.nodes(cell).split_at(space.element(cell).outer_nodes());
                dofs.extend(if inside { parts.1 } else { parts.0 }.iter().map(|&node| start + node as usize));
            }
        }
        outer
    }

    /// The places of one unknown's nodes in that list.
    pub fn places(&self, cell: usize, unknown: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        let counts = |spaces: &[Arc<Space>]| {
            let elements = spaces.iter().map(|space| space.element(cell));
            elements.fold([0, 0], |[outer, all], it| [outer + it.outer_nodes(), all + it.nodes.len()])
        };
        let [before, through, [outer, _]] =
            [unknown, unknown + 1, self.continuous.len()].map(|end| counts(&self.continuous[..end]));
        (before[0]..through[0]).chain(outer + before[1] - before[0]..outer + through[1] - through[0])
    }
}
