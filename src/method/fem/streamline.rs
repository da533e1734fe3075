//! Streamline upwind Petrov-Galerkin (SUPG; Brooks and Hughes 1982): in each cell, τ b · grad v also tests the strong
//! residual, with its rate. That vanishes on the true solution, so the order is kept.

use super::intrinsic_time::{Flow, IntrinsicTime};
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Integrand, Samples, Space};
use crate::formula::{Expr, Var};
use crate::linalg::add_product;
use crate::method::{ScalarForm, State};
use std::{array::from_fn, sync::Arc};

/// Where things lie among the outputs. The flow comes first.
const RESIDUAL: usize = 5;
const OPERATOR: usize = 6;
const FLOW_SLOPES: usize = 12;
/// The second derivatives, in their order.
const PAIRS: [[usize; 2]; 3] = [[0, 0], [0, 1], [1, 1]];

/// At a point, what multiplies each reference derivative of a test function: a weight for each of a trial function's
/// value, two first and three second reference derivatives.
pub type Weights = [[f64; 6]; 2];

/// For x and for y, its second derivatives as if the cell's map were linear. They are 0 where it is.
type Bending = [[Vec<f64>; 3]; 2];

pub struct Streamline {
    space: Arc<Space>,
    /// x and y at the nodes, if any cell's map is not linear.
    coordinates: Option<[Vec<f64>; 2]>,
    residual: Integrand,
    operator: Integrand,
    /// Whether the Jacobian takes in how the flow changes with u.
    follows_flow: bool,
    steady: bool,
}

impl Streamline {
    /// Nothing, if nothing flows.
    pub fn new(form: ScalarForm, space: &Arc<Space>) -> Option<Self> {
        let speed = Some(form.problem.equation.speed()).filter(|speed| !speed.iter().all(Expr::is_zero))?;
        let [bx, by] = speed.map(|part| form.computed(&part) * form.du_dw(0));
        let ([[xx, xy], [yx, yy]], added) = (form.diffusion, form.artificial());
        let flow = [bx, by, xx + &added, xy + yx, yy + &added].map(|part| form.orientation * part);
        let mut outputs = flow.to_vec();
        outputs.push(form.strong_residual());
        let residual = form.integrand(&outputs, None);
        outputs.extend(form.expand(&form.operator()));
        let follows_flow = !form.frozen && flow.iter().any(Expr::depends_on_unknowns);
        outputs.extend(flow.iter().filter(|_| follows_flow).flat_map(|part| form.linearise(part)));
        let curved = (0..space.mesh.cells.len()).any(|cell| space.mesh.edges(cell).is_none());
        let positions = curved.then(|| space.positions());
        Some(Self {
            space: space.clone(),
            coordinates: positions.map(|all| [0, 1].map(|axis| all.iter().map(|point| point[axis]).collect())),
            residual,
            operator: form.integrand(&outputs, None),
            follows_flow,
            steady: form.problem.time.is_none(),
        })
    }

    /// A steady problem has no weight only in a start or a load, and then it has no flow either.
    pub fn acts_on(&self, state: &State) -> bool {
        !self.steady || state.weight != 0.0
    }

    /// Sets the second derivatives of u, which has just been sampled.
    fn differentiate(&self, batch: &CellBatch, cell_values: &mut CellValues) -> Option<Bending> {
        cell_values.load_second_derivatives(batch);
        let coordinates = self.coordinates.as_ref().filter(|_| self.space.mesh.edges(batch.cells[0]).is_none())?;
        let mut samples = Samples::default();
        let bending = coordinates.each_ref().map(|coordinate| {
            batch.sample(&self.space, coordinate, &cell_values.mapping, &mut samples);
            batch.second_derivatives(&cell_values.mapping, &samples)
        });
        let [ux, uy] = &cell_values.samples.gradient;
        for (part, [i, j]) in PAIRS.into_iter().enumerate() {
            for (q, value) in cell_values.variables.column_mut(Var::second(0, i, j)).iter_mut().enumerate() {
                *value -= ux[q] * bending[0][part][q] + uy[q] * bending[1][part][q];
            }
        }
        Some(bending)
    }

    fn flow(&self, batch: &CellBatch, cell_values: &CellValues, q: usize) -> (Flow, IntrinsicTime) {
        let (flow, own) = (from_fn(|part| cell_values.outputs.row(part)[q]), self.space.own_element(batch.cells[0]));
        (flow, IntrinsicTime::new(own.shape, own.degree, cell_values.mapping.inverse[q], flow))
    }

    /// The integral for each shape function of each cell.
    pub fn residuals(&self, batch: &CellBatch, cell_values: &mut CellValues) -> Result<Vec<f64>> {
        self.differentiate(batch, cell_values);
        self.residual.run(cell_values)?;
        let (cells, size, mut residuals) = (batch.cells.len(), batch.size(), Vec::new());
        let mut weighted = vec![0.0; 3 * size];
        for (slot, (_, span)) in batch.spans().enumerate() {
            for (point, q) in span.enumerate() {
                let ([bx, by, ..], time) = self.flow(batch, cell_values, q);
                let tested = cell_values.mapping.weight[q] * time.tau * cell_values.outputs.row(RESIDUAL)[q];
                for (axis, [x, y]) in cell_values.mapping.inverse[q].into_iter().enumerate() {
                    weighted[(1 + axis) * size + point * cells + slot] = tested * (bx * x + by * y);
                }
            }
        }
        batch.own().basis.test(&weighted, cells, &mut residuals);
        Ok(residuals)
    }

    /// The linearisation at each point, for [`add_matrix`].
    pub fn weights(&self, batch: &CellBatch, cell_values: &mut CellValues) -> Result<Vec<Weights>> {
        let bending = self.differentiate(batch, cell_values);
        self.operator.run(cell_values)?;
        let at = |q: usize| {
            let output = |index: usize| cell_values.outputs.row(index)[q];
            let (([bx, by, ..], time), inverse) = (self.flow(batch, cell_values, q), cell_values.mapping.inverse[q]);
            let mut operator: [f64; 6] = from_fn(|part| output(OPERATOR + part));
            for (axis, parts) in bending.iter().flatten().enumerate() {
                operator[1 + axis] -= (0..3).map(|part| operator[3 + part] * parts[part][q]).sum::<f64>();
            }
            inverse.map(|[x, y]| {
                let along = bx * x + by * y;
                let mut row = operator.map(|coefficient| time.tau * along * coefficient);
                for (part, direct) in [x, y, 0.0, 0.0, 0.0].into_iter().enumerate().filter(|_| self.follows_flow) {
                    let change = output(RESIDUAL) * (time.tau * direct + time.slopes[part] * along);
                    (0..3).for_each(|jet| row[jet] += change * output(FLOW_SLOPES + 3 * part + jet));
                }
                to_reference(row.map(|entry| cell_values.mapping.weight[q] * entry), inverse)
            })
        };
        Ok((0..batch.size()).map(at).collect())
    }
}

/// Takes the coefficients of a function and its derivatives in x and y to those of its reference derivatives.
fn to_reference([own, x, y, xx, xy, yy]: [f64; 6], [s, t]: [[f64; 2]; 2]) -> [f64; 6] {
    let second = |a: [f64; 2], b: [f64; 2]| xx * a[0] * b[0] + xy * a[0] * b[1] + yy * a[1] * b[1];
    [own, x * s[0] + y * s[1], x * t[0] + y * t[1], second(s, s), second(s, t) + second(t, s), second(t, t)]
}

/// Adds the term to the matrix of a cell whose points have these weights.
pub fn add_matrix(batch: &CellBatch, weights: &[Weights], matrix: &mut [f64]) {
    let (functions, tables) = (batch.basis.functions, [batch.basis.by_point(), batch.curvature().by_point()]);
    let size = weights.len() * functions;
    let mut weighted = vec![0.0; 2 * size];
    for (index, out) in weighted.chunks_exact_mut(functions).enumerate() {
        let (test, point) = (index / weights.len(), index % weights.len());
        for (part, weight) in weights[point][test].into_iter().enumerate().filter(|(_, weight)| *weight != 0.0) {
            let jets = &tables[part / 3][part % 3 * size + point * functions..];
            out.iter_mut().zip(jets).for_each(|(out, jet)| *out += weight * jet);
        }
    }
    add_product(matrix, &tables[0][size..], &weighted, functions, functions, 2 * weights.len());
}
