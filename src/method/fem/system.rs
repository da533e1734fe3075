//! The global system. From degree 3 up in 2D, the nodes inside each cell are eliminated before it is formed.

use crate::error::Result;
use crate::linalg::{Condensed, Factors, Matrix, NONE, Solver, SparsityPattern};
use crate::method::dofs::{DofMap, Links, Numbering};
use crate::method::{FactoredJacobian, Summary};

/// The global system, first as a matrix and then as its factors.
pub struct System<'a, M> {
    dofs: &'a DofMap<'a>,
    numbering: &'a Numbering,
    links: Links<'a>,
    symmetric: bool,
    eliminated: Vec<(usize, Condensed)>,
    global: M,
}

pub type Assembly<'a> = System<'a, Matrix>;

impl<'a> Assembly<'a> {
    /// It starts with the conductances of the links.
    pub fn new(dofs: &'a DofMap, numbering: &'a Numbering, links: Links<'a>, symmetric: bool) -> Self {
        let mut global = Matrix::zeros(numbering.pattern.clone());
        for (link, conductance) in links.conductances.iter().enumerate() {
            let (rows, signs): (Vec<u32>, Vec<f64>) =
                links.trees.across(link).map(|(dof, sign)| (numbering.rows[dof], sign)).unzip();
            let block: Vec<f64> = signs.iter().flat_map(|a| signs.iter().map(move |b| a * b * conductance)).collect();
            global.add_block(&rows, &rows, &block);
        }
        Self { dofs, numbering, links, symmetric, eliminated: Vec::new(), global }
    }

    /// Adds the matrix of a cell's rows. A tied dof stands for its masters, and one on a contact for all the unknowns
    /// on the way to its root.
    fn scatter(&mut self, cell: usize, matrix: &[f64]) {
        let rows = self.numbering.of_cell(cell);
        if !self.numbering.reaches_out(cell) {
            return self.global.add_block(rows, rows, matrix);
        }
        let (mut own, mut places, mut all) = (Vec::new(), Vec::new(), Vec::new());
        self.dofs.of_cell(cell, &mut own);
        for (place, &dof) in own[..rows.len()].iter().enumerate() {
            for &(master, weight) in self.dofs.ties.masters(dof).unwrap_or(&[(dof, 1.0)]) {
                all.extend(self.links.trees.path(master).map(|dof| self.numbering.rows[dof]));
                places.resize(all.len(), (place, weight));
            }
        }
        let block: Vec<f64> = places
            .iter()
            .flat_map(|(i, a)| places.iter().map(move |(j, b)| a * b * matrix[i * rows.len() + j]))
            .collect();
        self.global.add_block(&all, &all, &block);
    }

    /// Adds a cell's matrix, given by rows. Returns false if its inner nodes cannot be eliminated.
    pub fn add(&mut self, cell: usize, matrix: &[f64]) -> bool {
        let rows = self.numbering.of_cell(cell);
        if !self.numbering.condensed {
            self.scatter(cell, matrix);
            return true;
        }
        let eliminated = match self.dofs.spaces.len() {
            1 => Condensed::new(matrix, rows.len(), self.symmetric),
            count => {
                let mut unknowns = vec![0; matrix.len().isqrt()];
                (0..count).for_each(|own| self.dofs.places(cell, own).for_each(|place| unknowns[place] = own as u8));
                Condensed::of_blocks(matrix, rows.len(), self.symmetric, &unknowns)
            }
        };
        let Some((condensed, schur)) = eliminated else { return false };
        self.scatter(cell, &schur);
        self.eliminated.push((cell, condensed));
        true
    }

    /// The matrix, with the dofs of its rows.
    pub fn global(&self) -> (&Numbering, &Matrix) {
        (self.numbering, &self.global)
    }

    pub fn into_matrix(self) -> Matrix {
        self.global
    }

    /// Whether a dof is an unknown of the global system.
    pub fn has(&self, dof: usize) -> bool {
        self.numbering.rows[dof] != NONE
    }

    /// Adds to the diagonal entry of such a dof, and returns how much.
    pub fn pin(&mut self, dof: usize) -> f64 {
        self.global.pin(self.numbering.rows[dof] as usize)
    }

    pub fn factor(self, solver: Option<Solver>) -> Result<System<'a, Factors>> {
        let Self { dofs, numbering, links, symmetric, eliminated, global } = self;
        Ok(System { dofs, numbering, links, symmetric, eliminated, global: Factors::new(global, solver)? })
    }
}

impl FactoredJacobian for System<'_, Factors> {
    fn correction(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let (numbering, mut own) = (self.numbering, Vec::new());
        let (residual, of_links) = residual.split_at(self.dofs.size());
        let free = || numbering.rows.iter().enumerate().filter(|(_, row)| **row != NONE);
        let mut loads: Vec<f64> = residual.iter().map(|entry| -entry).collect();
        let (mut inner, mut outer, mut values) = (Vec::new(), Vec::new(), vec![0.0; residual.len()]);
        for (cell, condensed) in &self.eliminated {
            let kept = self.dofs.of_cell(*cell, &mut own);
            inner.clear();
            inner.extend(own[kept..].iter().map(|&dof| -residual[dof]));
            outer.resize(kept, 0.0);
            condensed.reduce(&mut inner, &mut outer);
            own[kept..].iter().zip(&inner).for_each(|(&dof, &value)| values[dof] = value);
            own.iter().zip(&outer).for_each(|(&dof, part)| loads[dof] += part);
        }
        self.dofs.ties.gather(&mut loads);
        let mut load = vec![0.0; numbering.pattern.size()];
        free().for_each(|(dof, &row)| load[row as usize] = loads[dof]);
        let row = |dof: usize| Some(numbering.rows[dof]).filter(|&row| row != NONE).map(|row| row as usize);
        self.links.trees.gather(&mut load, of_links.iter().map(|entry| -entry), row);
        let solution = self.global.solve(&load)?;
        free().for_each(|(dof, &row)| values[dof] = solution[row as usize]);
        self.links.trees.spread(&mut values);
        self.dofs.ties.spread(&mut values);
        for (cell, condensed) in &self.eliminated {
            let kept = self.dofs.of_cell(*cell, &mut own);
            let mut local: Vec<f64> = own.iter().map(|&dof| values[dof]).collect();
            let (outer, inner) = local.split_at_mut(kept);
            condensed.recover(inner, outer);
            own[kept..].iter().zip(&*inner).for_each(|(&dof, &value)| values[dof] = value);
        }
        Ok(self.dofs.expand(values))
    }

    fn condition(&self) -> f64 {
        self.global.condition()
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        Ok(self.global.sparsity(self.numbering.of_cell(cell), self.numbering.of_cell(cell)))
    }

    fn summary(&self) -> Summary {
        Summary::of(self.numbering.pattern.size(), &self.global)
    }
}
