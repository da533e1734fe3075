//! The weak form on each cell, between all of the cell's functions.

use super::{Recipe, streamline::Streamline};
use crate::basis::{Rule, Shape};
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Space};
use crate::linalg::axpy;
use crate::method::tensor::TensorBasis;
use crate::method::term::{Scratch, Term};
use crate::method::{ScalarForm, Sides, State, natural};
use nalgebra::DMatrix;
use std::{slice::from_ref, sync::Arc};

pub struct Weak {
    pub rule: Rule,
    pub symmetric: bool,
    space: Arc<Space>,
    /// On sides and interfaces, and in the cells. They are integrated with the Lagrange functions.
    terms: Vec<Term>,
    /// Takes integrals against those to integrals against the tensor basis.
    to_tensor_basis: DMatrix<f64>,
    streamline: Option<Streamline>,
}

impl Weak {
    pub fn new(
        form: ScalarForm,
        space: &Arc<Space>,
        tensor_basis: &TensorBasis,
        sides: &Sides,
        recipe: Recipe,
    ) -> Self {
        // One point fewer would leave a bicubic cell a mode without energy.
        let rule = Rule::gauss(Shape::Quad, space.degree() + 1);
        let mut terms = natural::terms(&form, from_ref(space), from_ref(sides));
        terms.push(Term::in_cells(&form, from_ref(space), CellBatch::cover(space, |_| rule.clone()), true));
        let streamline =
            recipe.streamline.then(|| Streamline::new(form, space, tensor_basis, recipe.degree, &rule)).flatten();
        let symmetric = streamline.is_none() && terms.iter().all(|term| term.symmetric);
        Self {
            rule,
            symmetric,
            space: space.clone(),
            terms,
            to_tensor_basis: tensor_basis.nodal.transpose(),
            streamline,
        }
    }

    fn batches(&self) -> impl Iterator<Item = (&Term, &CellBatch)> {
        self.terms.iter().flat_map(|term| term.batches.iter().map(move |batches| (term, &batches[0])))
    }

    fn streamline(&self, state: &State) -> Option<&Streamline> {
        self.streamline.as_ref().filter(|streamline| streamline.acts_on(state))
    }

    /// What a state leaves when tested with each function, with a column for each cell.
    pub fn residuals(&self, state: &State) -> Result<DMatrix<f64>> {
        let (nodes, mut cell_values, mut scratch) =
            (self.to_tensor_basis.ncols(), CellValues::default(), Scratch::default());
        let mut nodal = DMatrix::zeros(nodes, self.space.mesh.cells.len());
        for (term, batch) in self.batches() {
            state.sample(&self.space, batch, &mut cell_values);
            term.evaluate_residual(&mut cell_values)?;
            for (cell, part) in
                batch.cells.iter().zip(term.residuals(0, batch, &cell_values, &mut scratch).chunks(nodes))
            {
                axpy(&mut nodal.as_mut_slice()[cell * nodes..][..nodes], 1.0, part);
            }
        }
        let mut residuals = &self.to_tensor_basis * nodal;
        self.streamline(state).map(|streamline| streamline.add_residuals(state, &mut residuals)).transpose()?;
        Ok(residuals)
    }

    /// Each cell's matrix, with a row for each test function.
    pub fn matrices(&self, tensor_basis: &TensorBasis, state: &State) -> Result<Vec<DMatrix<f64>>> {
        let (nodes, mut cell_values, mut scratch) =
            (self.to_tensor_basis.ncols(), CellValues::default(), Scratch::default());
        let mut matrices = vec![DMatrix::zeros(nodes, nodes); self.space.mesh.cells.len()];
        for (term, batch) in self.batches().filter(|(term, _)| !term.blocks.is_empty()) {
            state.sample(&self.space, batch, &mut cell_values);
            term.evaluate_operator(&mut cell_values)?;
            for (cell, span) in batch.spans() {
                term.add_matrix(
                    &term.blocks[0],
                    from_ref(batch),
                    span,
                    &cell_values,
                    &mut scratch,
                    matrices[cell].as_mut_slice(),
                );
            }
        }
        // A term writes by rows, and these matrices lie by columns.
        matrices
            .iter_mut()
            .for_each(|matrix| *matrix = &self.to_tensor_basis * matrix.transpose() * &tensor_basis.nodal);
        self.streamline(state)
            .map(|streamline| streamline.add_matrices(tensor_basis, state, &mut matrices))
            .transpose()?;
        Ok(matrices)
    }
}
