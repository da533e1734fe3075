//! Formulas at the nodes of a space.

use super::{Integrand, Probe, Space};
use crate::error::Result;
use crate::formula::{Formula, Program, Var};

impl Space {
    /// A formula's value at each node. A node on a jump takes the mean over its cells, and one at which the formula
    /// is not a number, as sin(x)/x is at 0, takes the value just inside.
    pub(crate) fn interpolate(&self, formula: &Formula, time: f64) -> Result<Vec<f64>> {
        let graph = formula.expr.graph();
        let inside = formula.expr.substitute(&[(Var::X, graph.var(Var::InsideX)), (Var::Y, graph.var(Var::InsideY))]);
        let at_nodes = Program::new(&[formula.expr.one_sided()]);
        let inside = Integrand::new(&[inside], [formula]);
        let (mut probe, mut means, mut counts) = (Probe::default(), vec![0.0; self.size()], vec![0.0; self.size()]);
        for block in self.node_blocks() {
            probe.place(self, &block, time);
            let mut values = probe.run(&at_nodes).row(0).to_vec();
            if !values.iter().all(|value| value.is_finite()) {
                inside.run(&mut probe)?;
                values
                    .iter_mut()
                    .zip(probe.values.row(0))
                    .filter(|(value, _)| !value.is_finite())
                    .for_each(|(value, near)| *value = *near);
            }
            for (node, value) in block.nodes(self).zip(values) {
                counts[node] += 1.0;
                means[node] += (value - means[node]) / counts[node];
            }
        }
        Ok(means)
    }
}
