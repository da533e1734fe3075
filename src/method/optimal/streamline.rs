//! The streamline term of Brooks and Hughes (1982): each weight w also tests the equation itself with τ b · grad w.
//! It vanishes on the true solution, so the order is kept.

use crate::basis::Rule;
use crate::error::Result;
use crate::field::{CellBatch, Space};
use crate::formula::{Expr, Var};
use crate::method::pointwise::{Pointwise, Visit};
use crate::method::tensor::TensorBasis;
use crate::method::{ScalarForm, State};
use nalgebra::DMatrix;
use std::sync::Arc;

pub struct Streamline {
    /// The two components of τ b times the equation, which act as one more flux.
    flux: Pointwise,
    /// The reference gradient of each function, with a column for each point.
    gradients: [DMatrix<f64>; 2],
    steady: bool,
}

/// The time that the flow or diffusion takes to cross the gap between a cell's nodes, at its centre.
fn tau(form: ScalarForm, speed: &[Expr; 2], k: f64) -> Expr {
    let var = |var| form.problem.graph.var(var);
    let widths = [Var::Width, Var::Height].map(var);
    let [along, across] = [0, 1].map(|axis| (2.0 * k * &speed[axis] / &widths[axis]).powf(2.0));
    let [first, second] = [0, 1]
        .map(|i| (form.orientation * &form.diffusion[i][i] + var(Var::ArtificialDiffusion)) / widths[i].powf(2.0));
    // The last term keeps τ b at 0 where nothing flows and nothing diffuses.
    let rate = (along + across + (4.0 * k.powi(4) * (first + second)).powf(2.0) + 1e-150).sqrt();
    (form.orientation / rate).substitute(&[(Var::X, var(Var::InsideX)), (Var::Y, var(Var::InsideY))])
}

impl Streamline {
    /// Nothing, if nothing flows.
    pub fn new(
        form: ScalarForm,
        space: &Arc<Space>,
        tensor_basis: &TensorBasis,
        degree: usize,
        rule: &Rule,
    ) -> Option<Self> {
        let speed = Some(form.problem.equation.speed()).filter(|speed| !speed.iter().all(Expr::is_zero))?;
        let (tau, equation) = (tau(form, &speed, degree as f64), form.strong_residual());
        let lean = speed.map(|component| &tau * component);
        let operator = form.expand(&form.operator());
        let operators = lean.each_ref().map(|lean| {
            let mut parts = operator.each_ref().map(|coefficient| lean * coefficient);
            if !form.frozen {
                parts.iter_mut().zip(form.linearise(lean)).for_each(|(part, slope)| *part = &*part + slope * &equation);
            }
            parts
        });
        let (batches, jets) = (CellBatch::cover(space, |_| rule.clone()), tensor_basis.jets(&rule.points));
        let suspects: Vec<_> = form.problem.equation.coefficients().collect();
        Some(Self {
            flux: Pointwise::new(space, batches, &lean.map(|lean| lean * &equation), &operators, &suspects),
            gradients: [1, 2].map(|part| jets[part].transpose()),
            steady: form.problem.time.is_none(),
        })
    }

    /// A steady problem has no weight only while a start is sought, and then it has no flow either.
    pub fn acts_on(&self, state: &State) -> bool {
        !self.steady || state.weight != 0.0
    }

    /// The integrals against each function's gradient of fluxes that have a row for each point.
    fn test(&self, at: &Visit, fluxes: Vec<DMatrix<f64>>) -> DMatrix<f64> {
        let mut sum = DMatrix::zeros(self.gradients[0].nrows(), fluxes[0].ncols());
        for ((mut flux, gradient), width) in fluxes.into_iter().zip(&self.gradients).zip(at.widths) {
            let weights = at.weights().iter().cycle();
            flux.as_mut_slice().iter_mut().zip(weights).for_each(|(entry, weight)| *entry *= weight / width);
            sum += gradient * flux;
        }
        sum
    }

    pub fn add_residuals(&self, state: &State, residuals: &mut DMatrix<f64>) -> Result<()> {
        self.flux.residuals(state, &mut |at| {
            let fluxes = [0, 1].map(|axis| DMatrix::from_column_slice(at.weights().len(), 1, at.values(axis)));
            let parts = self.test(&at, fluxes.into());
            parts.iter().enumerate().for_each(|(n, part)| residuals[(n, at.cell)] += part);
        })
    }

    pub fn add_matrices(&self, tensor_basis: &TensorBasis, state: &State, matrices: &mut [DMatrix<f64>]) -> Result<()> {
        self.flux.operators(tensor_basis, state, &mut |at, fluxes| matrices[at.cell] += self.test(&at, fluxes))
    }
}
