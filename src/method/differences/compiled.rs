//! Runs the formulas of a kind of node over the grid.

use super::lattice::{Lattice, Node};
use super::lax::STEP;
use super::neighbours::{Input, Length, way};
use crate::error::Result;
use crate::field::{CellValues, Integrand};
use crate::formula::{Expr, Formula, Values, Var};
use crate::method::State;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Enough nodes to pay for a pass over a formula, and few enough to stay in the cache.
const NODES_PER_BATCH: usize = 512;

/// A formula with no value on the axis of a symmetry, such as sin(x)/x or 1/x, is taken where 1/x has its mean over the
/// node's volume.
pub struct Axis {
    /// That place, as a fraction of the spacing.
    fraction: f64,
    /// Whether a formula has needed it. The residual and its weights must agree.
    is_avoided: Cell<bool>,
}

impl Axis {
    pub fn new(power: f64) -> Rc<Self> {
        Rc::new(Self { fraction: power / (2.0 * power + 2.0), is_avoided: false.into() })
    }
}

/// Formulas of a node's neighbours.
pub struct Compiled {
    pub axis: Option<Rc<Axis>>,
    integrand: Integrand,
    inputs: Vec<Input>,
    buffers: RefCell<CellValues>,
}

impl Compiled {
    pub fn new(outputs: &[Expr], suspects: &[&Formula], axis: Option<Rc<Axis>>) -> Self {
        let mut vars: Vec<Var> = outputs.iter().flat_map(Expr::jets).collect();
        vars.sort_unstable();
        vars.dedup();
        let inputs = vars.into_iter().map(Input::of).collect();
        Self { axis, integrand: Integrand::new(outputs, suspects.iter().copied()), inputs, buffers: RefCell::default() }
    }

    /// Visits batches of some nodes with the values there. If they are `frozen`, each neighbour has the node's own values
    /// and coefficients.
    pub fn run(
        &self,
        lattice: &Lattice,
        nodes: &[Node],
        state: &State,
        frozen: bool,
        visit: &mut dyn FnMut(&[Node], &Values),
    ) -> Result<()> {
        let (buffers, size) = (&mut *self.buffers.borrow_mut(), lattice.size());
        let rate = |at: usize| state.past.iter().fold(state.shift * state.u[at], |sum, it| sum - it.0 * it.1[at]);
        let value = |input: Input, node: Node| match input {
            Input::Value(own, offset) => {
                state.u[own * size + lattice.vertex(if frozen { node } else { lattice.moved(node, offset) })]
            }
            Input::Rate(own) => rate(own * size + lattice.vertex(node)),
            Input::Acceleration(own) => {
                let at = own * size + lattice.vertex(node);
                state.past_rate.map_or(0.0, |past| state.shift * rate(at) - past[at])
            }
            Input::Length(Length::Spacing, axis, side) => lattice.spacing(node, axis, side),
            Input::Length(_, axis, _) if frozen => lattice.coordinate(node, axis),
            Input::Length(Length::Middle, axis, side) => lattice.cell(node, axis, side)[0],
            Input::Length(_, axis, side) => lattice.coordinate(lattice.moved(node, [way(side) as i8; 2]), axis),
        };
        for nodes in nodes.chunks(NODES_PER_BATCH) {
            let variables = &mut buffers.variables;
            variables.resize(nodes.len());
            state.fill_scalars(variables);
            [(Var::T, state.time), (STEP, state.step)].into_iter().for_each(|(var, it)| variables.fill(var, it));
            for (axis, var) in Var::POSITION.into_iter().enumerate() {
                variables
                    .column_mut(var)
                    .iter_mut()
                    .zip(nodes)
                    .for_each(|(it, &node)| *it = lattice.coordinate(node, axis));
            }
            for &input in &self.inputs {
                variables
                    .column_mut(input.var())
                    .iter_mut()
                    .zip(nodes)
                    .for_each(|(it, &node)| *it = value(input, node));
            }
            let found = self.integrand.run(buffers);
            match self.axis.as_ref().filter(|axis| found.is_err() || axis.is_avoided.get()) {
                Some(axis) => {
                    buffers.variables.fill(Var::X, axis.fraction * lattice.spacing(nodes[0], 0, 1));
                    self.integrand.run(buffers)?;
                    axis.is_avoided.set(true);
                }
                None => found?,
            }
            visit(nodes, &buffers.outputs);
        }
        Ok(())
    }
}
