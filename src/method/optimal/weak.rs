//! The weak form on each cell, between all of the cell's functions.

use super::{Recipe, streamline::Streamline};
use crate::basis::{Rule, Shape};
use crate::error::Result;
use crate::field::{Block, Kirchhoff, Probe, Space};
use crate::linalg::axpy;
use crate::method::products::Products;
use crate::method::term::{Scratch, Term};
use crate::method::{Form, Sides, State, natural};
use nalgebra::DMatrix;
use std::sync::Arc;

pub struct Weak {
    pub rule: Rule,
    pub symmetric: bool,
    space: Arc<Space>,
    /// On sides and interfaces, and in the cells. They are integrated with the Lagrange functions.
    terms: Vec<Term>,
    /// Takes integrals against those to integrals against the products.
    to_products: DMatrix<f64>,
    streamline: Option<Streamline>,
}

impl Weak {
    pub fn new(form: &Form, space: &Arc<Space>, products: &Products, sides: &Sides, recipe: Recipe) -> Self {
        // One point fewer would leave a bicubic cell a mode without energy.
        let rule = Rule::gauss(Shape::Quad, space.degree() + 1);
        let mut terms = natural::terms(form, space, sides);
        terms.push(Term::in_cells(form, Block::cover(space, |_| rule.clone()), true));
        let streamline =
            recipe.streamline.then(|| Streamline::new(form, space, products, recipe.degree, &rule)).flatten();
        let symmetric = streamline.is_none() && terms.iter().all(|term| term.symmetric);
        Self { rule, symmetric, space: space.clone(), terms, to_products: products.nodal.transpose(), streamline }
    }

    fn blocks(&self) -> impl Iterator<Item = (&Term, &Block)> {
        self.terms.iter().flat_map(|term| term.blocks.iter().map(move |block| (term, block)))
    }

    fn streamline(&self, state: &State) -> Option<&Streamline> {
        self.streamline.as_ref().filter(|streamline| streamline.acts_on(state))
    }

    /// What a state leaves when tested with each function, with a column for each cell.
    pub fn residuals(&self, state: &State) -> Result<DMatrix<f64>> {
        let (nodes, mut probe, mut scratch) = (self.to_products.ncols(), Probe::default(), Scratch::default());
        let mut nodal = DMatrix::zeros(nodes, self.space.mesh.cells.len());
        for (term, block) in self.blocks() {
            state.sample(&self.space, Kirchhoff::default(), block, &mut probe);
            for (cell, part) in block.cells.iter().zip(term.residuals(block, &mut probe, &mut scratch)?.chunks(nodes)) {
                axpy(&mut nodal.as_mut_slice()[cell * nodes..][..nodes], 1.0, part);
            }
        }
        let mut residuals = &self.to_products * nodal;
        self.streamline(state).map(|streamline| streamline.add_residuals(state, &mut residuals)).transpose()?;
        Ok(residuals)
    }

    /// Each cell's matrix, with a row for each test function.
    pub fn matrices(&self, products: &Products, state: &State) -> Result<Vec<DMatrix<f64>>> {
        let (nodes, mut probe, mut scratch) = (self.to_products.ncols(), Probe::default(), Scratch::default());
        let mut matrices = vec![DMatrix::zeros(nodes, nodes); self.space.mesh.cells.len()];
        for (term, block) in self.blocks().filter(|(term, _)| term.has_matrix()) {
            state.sample(&self.space, Kirchhoff::default(), block, &mut probe);
            term.evaluate_operator(&mut probe)?;
            for (cell, span) in block.spans() {
                term.add_matrix(block, span, &probe, &mut scratch, matrices[cell].as_mut_slice());
            }
        }
        // A term writes by rows, and these matrices lie by columns.
        matrices.iter_mut().for_each(|matrix| *matrix = &self.to_products * matrix.transpose() * &products.nodal);
        self.streamline(state).map(|streamline| streamline.add_matrices(products, state, &mut matrices)).transpose()?;
        Ok(matrices)
    }
}
