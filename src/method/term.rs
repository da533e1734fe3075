//! One integral of the weak form, over cells or over facets: its residuals and its cell matrices.

use crate::error::Result;
use crate::field::{CellBatch, CellValues, Integrand};
use crate::formula::{Expr, Formula};
use crate::linalg::add_product;
use crate::method::Form;
use std::ops::Range;

/// The integral of source v + flux · grad v.
pub struct Term {
    pub batches: Vec<CellBatch>,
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
    /// At each point of a cell, the weight of each part of a test function against each of a trial function.
    weights: Vec<[[f64; 3]; 3]>,
    factorised: [Vec<f64>; 4],
}

/// Takes the components that multiply (v, v_x, v_y) to those that multiply v and its reference derivatives.
#[inline(always)]
fn to_reference([own, x, y]: [f64; 3], [s, t]: [[f64; 2]; 2]) -> [f64; 3] {
    [own, x * s[0] + y * s[1], x * t[0] + y * t[1]]
}

impl Term {
    pub fn in_cells(form: &Form, batches: Vec<CellBatch>, with_rate: bool) -> Self {
        let (operator, parts) = (form.operator(with_rate), 1 + form.problem.dimension());
        let suspects = || form.problem.equation.coefficients();
        Self {
            batches,
            symmetric: operator.is_symmetric(),
            residual: Integrand::new(&form.residual(with_rate), suspects()),
            operator: Integrand::new(operator.0.as_flattened(), suspects()),
            tests: parts,
            trials: parts,
        }
    }

    /// The integral of -inflow v, where the inflow is made from `data` and the coefficients.
    pub fn on_facets(form: &Form, batches: Vec<CellBatch>, inflow: &Expr, data: &Formula) -> Self {
        let source = -form.weighted(inflow);
        let slopes = form.linearise(&source);
        let symmetric = slopes[1..].iter().all(Expr::is_zero);
        let suspects = || [data].into_iter().chain(&form.problem.equation.b);
        Self {
            batches,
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

    /// The integral for each shape function of each cell of a batch.
    pub fn residuals<'a>(
        &self,
        batch: &CellBatch,
        cell_values: &mut CellValues,
        scratch: &'a mut Scratch,
    ) -> Result<&'a [f64]> {
        self.residual.run(cell_values)?;
        let (cells, size, Scratch { weighted, residuals, .. }) = (batch.cells.len(), batch.size(), scratch);
        weighted.resize(3 * size, 0.0);
        let [source, qx, qy] = [0, 1, 2].map(|part| cell_values.outputs.row(if self.tests > 1 { part } else { 0 }));
        for (slot, (_, span)) in batch.spans().enumerate() {
            for (point, q) in span.enumerate() {
                let (weight, place) = (cell_values.mapping.weight[q], point * cells + slot);
                let [own, along, across] = to_reference([source[q], qx[q], qy[q]], cell_values.mapping.inverse[q]);
                weighted[place] = weight * own;
                weighted[place + size] = weight * along;
                weighted[place + 2 * size] = weight * across;
            }
        }
        batch.basis.test(&weighted[..self.tests * size], cells, residuals);
        Ok(residuals)
    }

    /// Leaves the operator's coefficients in the cell values, for [`add_matrix`](Self::add_matrix).
    pub fn evaluate_operator(&self, cell_values: &mut CellValues) -> Result<()> {
        self.operator.run(cell_values)
    }

    /// Adds the matrix of the cell whose points are `span`, with a row for each test function.
    pub fn add_matrix(
        &self,
        batch: &CellBatch,
        span: Range<usize>,
        cell_values: &CellValues,
        scratch: &mut Scratch,
        matrix: &mut [f64],
    ) {
        self.weigh(span, cell_values, &mut scratch.weights);
        if let Some(factorised) = &batch.basis.factorised {
            return factorised.add_matrix(&scratch.weights, &mut scratch.factorised, matrix);
        }
        let (functions, table) = (batch.basis.functions, batch.basis.by_point());
        let (part, depth) = (table.len() / 3, self.tests * batch.basis.points);
        scratch.weighted.resize(depth * functions, 0.0);
        // The compiler unrolls what it knows the length of, which halves the time for the usual elements.
        let mix = match functions {
            3 => mix::<3>,
            4 => mix::<4>,
            6 => mix::<6>,
            9 => mix::<9>,
            10 => mix::<10>,
            _ => mix::<0>,
        };
        for (test, out) in scratch.weighted.chunks_exact_mut(part).enumerate() {
            mix(out, table, &scratch.weights, test);
        }
        add_product(matrix, table, &scratch.weighted, functions, functions, depth);
    }

    /// Takes the operator's coefficients at some points to the reference cell.
    fn weigh(&self, span: Range<usize>, cell_values: &CellValues, weights: &mut Vec<[[f64; 3]; 3]>) {
        let (values, mapping) = (&cell_values.outputs, &cell_values.mapping);
        let row = |i: usize| values.rows_at(if self.tests > 1 { 3 * i } else { 0 }, span.clone());
        let (rows, inverses) = ([row(0), row(1), row(2)], &mapping.inverse[span.clone()]);
        weights.clear();
        weights.extend(mapping.weight[span.clone()].iter().zip(inverses).enumerate().map(|(q, (weight, &inverse))| {
            let half = |[u, x, y]: [&[f64]; 3]| to_reference([weight * u[q], weight * x[q], weight * y[q]], inverse);
            let [v, x, y] = [half(rows[0]), half(rows[1]), half(rows[2])];
            // On a wall the inverse Jacobian is infinite, so what does not appear must stay out of the sums.
            let column = |j: usize| if j < self.trials { to_reference([v[j], x[j], y[j]], inverse) } else { [0.0; 3] };
            let [a, b, c] = [column(0), column(1), column(2)];
            [[a[0], b[0], c[0]], [a[1], b[1], c[1]], [a[2], b[2], c[2]]]
        }));
    }
}

/// At each point, the sum of the three parts of each trial function, with the weights that one part of the test functions
/// gives them. `N` is the number of functions, or 0 for any.
fn mix<const N: usize>(out: &mut [f64], table: &[f64], weights: &[[[f64; 3]; 3]], test: usize) {
    let (functions, size) = (if N > 0 { N } else { out.len() / weights.len() }, out.len());
    let part = |index: usize| table[index * size..][..size].chunks_exact(functions);
    let jets = part(0).zip(part(1)).zip(part(2));
    for ((out, weights), ((v, vs), vt)) in out.chunks_exact_mut(functions).zip(weights).zip(jets) {
        let [own, along, across] = weights[test];
        for n in 0..functions {
            out[n] = own * v[n] + along * vs[n] + across * vt[n];
        }
    }
}
