//! One integral of the weak form, over cells or over facets: its residuals and its cell matrices.

use crate::error::Result;
use crate::field::{Block, Integrand, Probe};
use crate::formula::{Expr, Formula};
use crate::linalg::add_product;
use crate::method::Form;
use std::ops::Range;

/// The integral of source v + flux · grad v.
pub struct Term {
    pub blocks: Vec<Block>,
    pub symmetric: bool,
    residual: Integrand,
    operator: Integrand,
    /// How many of (v, v_x, v_y) appear.
    tests: usize,
    /// How many of (u, u_x, u_y) appear in the operator.
    trials: usize,
}

#[derive(Default)]
pub struct Scratch {
    weighted: Vec<f64>,
    residuals: Vec<f64>,
}

/// Takes the components that multiply (v, v_x, v_y) to those that multiply v and its reference derivatives.
fn to_reference([own, x, y]: [f64; 3], [s, t]: [[f64; 2]; 2]) -> [f64; 3] {
    [own, x * s[0] + y * s[1], x * t[0] + y * t[1]]
}

impl Term {
    pub fn in_cells(form: &Form, blocks: Vec<Block>, with_rate: bool) -> Self {
        let (operator, parts) = (form.operator(with_rate), 1 + form.problem.dimension());
        let suspects = || form.problem.equation.coefficients();
        Self {
            blocks,
            symmetric: operator.is_symmetric(),
            residual: Integrand::new(&form.residual(with_rate), suspects()),
            operator: Integrand::new(operator.0.as_flattened(), suspects()),
            tests: parts,
            trials: parts,
        }
    }

    /// The integral of -inflow v, where the inflow is made from `data` and the coefficients.
    pub fn on_facets(form: &Form, blocks: Vec<Block>, inflow: &Expr, data: &Formula) -> Self {
        let source = -form.weighted(inflow);
        let slopes = form.linearise(&source);
        let symmetric = slopes[1..].iter().all(Expr::is_zero);
        let suspects = || [data].into_iter().chain(&form.problem.equation.b);
        Self {
            blocks,
            symmetric,
            trials: if symmetric { usize::from(!slopes[0].is_zero()) } else { 1 + form.problem.dimension() },
            residual: Integrand::one_sided(&[source], suspects()),
            operator: Integrand::one_sided(&slopes, suspects()),
            tests: 1,
        }
    }

    pub fn has_matrix(&self) -> bool {
        self.trials > 0
    }

    /// The integral for each shape function of each cell of a block.
    pub fn residuals<'a>(&self, block: &Block, probe: &mut Probe, scratch: &'a mut Scratch) -> Result<&'a [f64]> {
        self.residual.run(probe)?;
        let (cells, table) = (block.cells.len(), &block.basis);
        let Scratch { weighted, residuals } = scratch;
        weighted.resize(self.tests * block.size(), 0.0);
        let rows = [0, 1, 2].map(|part| probe.values.row(if self.tests > 1 { part } else { 0 }));
        for (slot, (_, span)) in block.spans().enumerate() {
            for (point, q) in span.enumerate() {
                let parts = to_reference(rows.map(|row| row[q]), probe.sites.inverse[q]);
                for (part, value) in parts[..self.tests].iter().enumerate() {
                    weighted[(part * table.points + point) * cells + slot] = probe.sites.weight[q] * value;
                }
            }
        }
        residuals.clear();
        residuals.resize(cells * table.functions, 0.0);
        let depth = self.tests * table.points;
        add_product(residuals, weighted, &table.by_point()[..depth * table.functions], cells, table.functions, depth);
        Ok(residuals)
    }

    /// Leaves the operator's coefficients in the probe, for [`add_matrix`](Self::add_matrix).
    pub fn evaluate_operator(&self, probe: &mut Probe) -> Result<()> {
        self.operator.run(probe)
    }

    /// Adds the matrix of the cell whose points are `span`, with a row for each test function.
    pub fn add_matrix(
        &self,
        block: &Block,
        span: Range<usize>,
        probe: &Probe,
        scratch: &mut Scratch,
        matrix: &mut [f64],
    ) {
        let (functions, points, table) = (block.basis.functions, block.basis.points, block.basis.by_point());
        let depth = self.tests * points;
        scratch.weighted.resize(depth * functions, 0.0);
        let rows = [0, 1, 2].map(|i| [0, 1, 2].map(|j| probe.values.row(if self.tests > 1 { 3 * i + j } else { j })));
        for (point, q) in span.enumerate() {
            let (inverse, weight) = (probe.sites.inverse[q], probe.sites.weight[q]);
            let half = rows.map(|row| to_reference(row.map(|entry| weight * entry[q]), inverse));
            // On a wall the inverse Jacobian is infinite, so what does not appear must stay out of the sums.
            let columns = [0, 1, 2]
                .map(|j| if j < self.trials { to_reference(half.map(|row| row[j]), inverse) } else { [0.0; 3] });
            let [v, vs, vt] = [0, 1, 2].map(|part| &table[(part * points + point) * functions..][..functions]);
            for test in 0..self.tests {
                let [own, along, across] = columns.map(|column| column[test]);
                let out = &mut scratch.weighted[(test * points + point) * functions..][..functions];
                for (out, ((v, vs), vt)) in out.iter_mut().zip(v.iter().zip(vs).zip(vt)) {
                    *out = own * v + along * vs + across * vt;
                }
            }
        }
        add_product(matrix, &table[..depth * functions], &scratch.weighted, functions, functions, depth);
    }
}
