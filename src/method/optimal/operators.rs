//! A form on each cell: its weak form, and the equations of its local problems.

use super::{Recipe, family::Family, local::Equations, weak::Weak};
use crate::basis::{Rule, Shape};
use crate::error::Result;
use crate::field::{CellBatch, Space};
use crate::method::{ScalarForm, Sides, State, pointwise::Pointwise};
use crate::problem::Local;
use nalgebra::DMatrix;
use std::sync::Arc;

pub struct Operators {
    pub weak: Weak,
    /// The points of local collocation, and the equation and its adjoint there.
    pub collocation: Option<(Rule, Pointwise)>,
}

impl Operators {
    pub fn new(form: ScalarForm, space: &Arc<Space>, family: &Family, sides: &Sides, recipe: Recipe) -> Self {
        let collocation = (recipe.local == Local::Collocation).then(|| {
            let (mut rule, operator) = (Rule::gauss(Shape::Quad, family.degree - 1), form.operator());
            if family.one_bubble {
                rule.points.push(Shape::Quad.centre());
                rule.weights.push(0.0);
            }
            let operators = [form.expand(&operator), form.expand(&operator.adjoint())];
            let suspects: Vec<_> = form.problem.equation.coefficients().collect();
            let batches = CellBatch::cover(space, |_| rule.clone());
            (rule, Pointwise::new(space, batches, &[form.strong_residual()], &operators, &suspects))
        });
        Self { weak: Weak::new(form, space, &family.tensor_basis, sides, recipe), collocation }
    }

    /// The local equations of each cell. `matrices` are those of the weak form at this state, if they are at hand.
    pub fn local(&self, family: &Family, state: &State, matrices: Option<&[DMatrix<f64>]>) -> Result<Vec<Equations>> {
        match (&self.collocation, matrices) {
            (None, None) => self.local(family, state, Some(&self.weak.matrices(&family.tensor_basis, state)?)),
            (None, Some(matrices)) => Ok(matrices.iter().map(|matrix| Equations::weak(matrix, family)).collect()),
            (Some((_, points)), _) => {
                let mut equations = Vec::new();
                points.operators(&family.tensor_basis, state, &mut |_, mut rows| {
                    equations.push(Equations { adjoint: rows.pop(), forward: rows.remove(0) });
                })?;
                Ok(equations)
            }
        }
    }
}
