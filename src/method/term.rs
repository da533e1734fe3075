//! One integral of the weak form, over cells or over facets: its residuals and its cell matrices.

use super::{Form, Piece};
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Integrand, Space};
use crate::formula::{Expr, Formula, Var};
use crate::linalg::add_product;
use std::{ops::Range, sync::Arc};

/// The part of a term's matrix in the equations of one unknown and the columns of another.
pub struct Block {
    pub test: usize,
    pub trial: usize,
    /// Where its coefficients start among the operator's outputs.
    first: usize,
    /// How many of (u, u_x, u_y) appear in it.
    trials: usize,
}

/// The integral of source v + flux · grad v, for the test functions v of some unknowns.
pub struct Term {
    /// Each set of cells or facets, as a batch in the space of every unknown.
    pub batches: Vec<Vec<CellBatch>>,
    /// The unknowns whose equations it is a part of.
    pub rows: Range<usize>,
    /// Those that are not 0 by their formulas.
    pub blocks: Vec<Block>,
    pub symmetric: bool,
    residual: Integrand,
    operator: Integrand,
    /// How many of (v, v_x, v_y) appear.
    tests: usize,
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

fn in_spaces(batches: Vec<CellBatch>, spaces: &[Arc<Space>]) -> Vec<Vec<CellBatch>> {
    batches.into_iter().map(|batch| batch.in_spaces(spaces)).collect()
}

/// The integrals of a source and a flux, which are outputs from `first` on, against each shape function of each cell.
/// `tests` is how many of (v, v_x, v_y) appear.
pub fn integrals<'a>(
    first: usize,
    tests: usize,
    batch: &CellBatch,
    cell_values: &CellValues,
    scratch: &'a mut Scratch,
) -> &'a [f64] {
    let (cells, size, Scratch { weighted, residuals, .. }) = (batch.cells.len(), batch.size(), scratch);
    weighted.resize(3 * size, 0.0);
    let [source, qx, qy] = [0, 1, 2].map(|part| cell_values.outputs.row(first + if tests > 1 { part } else { 0 }));
    for (slot, (_, span)) in batch.spans().enumerate() {
        for (point, q) in span.enumerate() {
            let (weight, place) = (cell_values.mapping.weight[q], point * cells + slot);
            let [own, along, across] = to_reference([source[q], qx[q], qy[q]], cell_values.mapping.inverse[q]);
            weighted[place] = weight * own;
            weighted[place + size] = weight * along;
            weighted[place + 2 * size] = weight * across;
        }
    }
    batch.own().basis.test(&weighted[..tests * size], cells, residuals);
    residuals
}

impl Term {
    /// All the equations, over batches of the first space.
    pub fn in_cells(form: &Form, spaces: &[Arc<Space>], batches: Vec<CellBatch>, with_rate: bool) -> Self {
        Self::of_piece(form, spaces, batches, with_rate, Piece::Whole)
    }

    /// The same with one piece of the operator.
    pub fn of_piece(
        form: &Form,
        spaces: &[Arc<Space>],
        batches: Vec<CellBatch>,
        with_rate: bool,
        piece: Piece,
    ) -> Self {
        let (count, parts) = (spaces.len(), 1 + form.problem.dimension());
        let operators: Vec<_> =
            (0..count * count).map(|at| form.block(at / count, at % count, with_rate).piece(piece)).collect();
        let (mut blocks, mut coefficients, mut symmetric) = (Vec::new(), Vec::new(), true);
        for (at, operator) in operators.iter().enumerate() {
            let (test, trial) = (at / count, at % count);
            symmetric &= operator.adjoint() == operators[trial * count + test];
            if !operator.is_zero() {
                blocks.push(Block { test, trial, first: coefficients.len(), trials: parts });
                coefficients.extend_from_slice(operator.0.as_flattened());
            }
        }
        let terms: Vec<_> = (0..count).map(|unknown| form.terms(unknown, with_rate)).collect();
        let (residual, operator) = (form.integrand(terms.as_flattened(), None), form.integrand(&coefficients, None));
        Self {
            batches: in_spaces(batches, spaces),
            rows: 0..count,
            blocks,
            symmetric,
            residual,
            operator,
            tests: parts,
        }
    }

    /// The integral of -inflow v in one unknown's equation, where the inflow is made from `data` and the flux.
    pub fn on_facets(
        form: &Form,
        spaces: &[Arc<Space>],
        batches: Vec<CellBatch>,
        test: usize,
        inflow: &Expr,
        data: &Formula,
    ) -> Self {
        // What a side stores has no weight, like what a cell does.
        let steady = inflow
            .without(&(0..spaces.len()).flat_map(|it| [Var::rate(it), Var::acceleration(it)]).collect::<Vec<_>>());
        let stored = if steady == *inflow { 0.0 * inflow } else { inflow - &steady };
        let (source, mut blocks, mut coefficients) =
            (-form.weighted_in(test, &steady) - stored, Vec::new(), Vec::new());
        for trial in 0..spaces.len() {
            let slopes = form.slopes(&source, trial);
            let trials = if slopes[1..].iter().all(Expr::is_zero) { 1 } else { 1 + form.problem.dimension() };
            if trials > 1 || !slopes[0].is_zero() {
                blocks.push(Block { test, trial, first: coefficients.len(), trials });
                coefficients.extend(slopes);
            }
        }
        Self {
            batches: in_spaces(batches, spaces),
            rows: test..test + 1,
            symmetric: blocks.iter().all(|block| block.trial == test && block.trials == 1),
            blocks,
            residual: form.integrand(&[source], Some(data)),
            operator: form.integrand(&coefficients, Some(data)),
            tests: 1,
        }
    }

    /// Leaves the sources and the fluxes in the cell values, for [`residuals`](Self::residuals).
    pub fn evaluate_residual(&self, cell_values: &mut CellValues) -> Result<()> {
        self.residual.run(cell_values)
    }

    /// The integral for each shape function of an unknown, in each cell of that unknown's batch.
    pub fn residuals<'a>(
        &self,
        unknown: usize,
        batch: &CellBatch,
        cell_values: &CellValues,
        scratch: &'a mut Scratch,
    ) -> &'a [f64] {
        integrals(if self.tests > 1 { 3 * unknown } else { 0 }, self.tests, batch, cell_values, scratch)
    }

    /// Leaves the operator's coefficients in the cell values, for [`add_matrix`](Self::add_matrix).
    pub fn evaluate_operator(&self, cell_values: &mut CellValues) -> Result<()> {
        self.operator.run(cell_values)
    }

    /// Adds a block's matrix for the cell whose points are `span`, with a row for each test function.
    pub fn add_matrix(
        &self,
        block: &Block,
        batches: &[CellBatch],
        span: Range<usize>,
        cell_values: &CellValues,
        scratch: &mut Scratch,
        matrix: &mut [f64],
    ) {
        let (tested, basis) = (&batches[block.test].own().basis, &batches[block.trial].own().basis);
        self.weigh(block, span, cell_values, &mut scratch.weights);
        if let Some(factorised) = basis.factorised.as_ref().filter(|_| tested.functions == basis.functions) {
            return factorised.add_matrix(&scratch.weights, &mut scratch.factorised, matrix);
        }
        let (functions, table) = (basis.functions, basis.by_point());
        let (part, depth) = (table.len() / 3, self.tests * basis.points);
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
        add_product(matrix, tested.by_point(), &scratch.weighted, tested.functions, functions, depth);
    }

    /// Takes the operator's coefficients at some points to the reference cell.
    fn weigh(&self, block: &Block, span: Range<usize>, cell_values: &CellValues, weights: &mut Vec<[[f64; 3]; 3]>) {
        let (values, mapping) = (&cell_values.outputs, &cell_values.mapping);
        let row = |i: usize| values.rows_at(block.first + if self.tests > 1 { 3 * i } else { 0 }, span.clone());
        let (rows, inverses) = ([row(0), row(1), row(2)], &mapping.inverse[span.clone()]);
        weights.clear();
        weights.extend(mapping.weight[span.clone()].iter().zip(inverses).enumerate().map(|(q, (weight, &inverse))| {
            let half = |[u, x, y]: [&[f64]; 3]| to_reference([weight * u[q], weight * x[q], weight * y[q]], inverse);
            let [v, x, y] = [half(rows[0]), half(rows[1]), half(rows[2])];
            // On a wall the inverse Jacobian is infinite, so what does not appear must stay out of the sums.
            let column = |j: usize| if j < block.trials { to_reference([v[j], x[j], y[j]], inverse) } else { [0.0; 3] };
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
