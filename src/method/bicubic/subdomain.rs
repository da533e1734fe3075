//! The linear equations of a block of cells, solved with the values round it as data.

use super::Bicubic;
use crate::error::Result;
use crate::linalg::{Factors, Matrix, NONE, Pattern};
use std::{ops::Range, slice::from_ref};

/// One linear equation, in the sixteen unknowns of one cell.
#[derive(Clone, Default)]
pub struct Row {
    pub cell: usize,
    pub entries: [f64; 16],
}

pub struct Subdomain {
    equations: Vec<usize>,
    unknowns: Vec<usize>,
    pub factors: Factors,
}

impl Subdomain {
    pub fn new(method: &Bicubic, rows: &[Row], cells: &[Range<usize>; 2]) -> Result<Self> {
        let ([equations, unknowns], dofs) = (method.lattice.within(cells), &method.dofs);
        let mut own = vec![NONE; dofs.size];
        unknowns.iter().enumerate().for_each(|(number, &unknown)| own[unknown] = number as u32);
        let columns: Vec<u32> = dofs.unknowns.iter().map(|&unknown| own[unknown as usize]).collect();
        let numbered: Vec<(u32, &Row)> = (0..).zip(equations.iter().map(|&equation| &rows[equation])).collect();
        let blocks = numbered.iter().map(|(number, row)| (from_ref(number), &columns[dofs.of_cell(row.cell)]));
        let mut matrix = Matrix::zeros(Pattern::from_blocks(unknowns.len(), blocks.clone()));
        blocks.zip(&numbered).for_each(|((number, columns), (_, row))| matrix.add_block(number, columns, &row.entries));
        Ok(Self { equations, unknowns, factors: Factors::new(matrix, method.form.problem.method.solver)? })
    }

    /// Changes its own unknowns so that rows · `update` + `residual` is 0 in its own equations.
    pub fn relax(&self, method: &Bicubic, rows: &[Row], residual: &[f64], update: &mut [f64]) -> Result<()> {
        let lacking = |&equation: &usize| {
            let (Row { cell, entries }, dofs) = (&rows[equation], &method.dofs);
            let terms = entries.iter().zip(&dofs.unknowns[dofs.of_cell(*cell)]);
            terms.fold(-residual[equation], |sum, (entry, &unknown)| sum - entry * update[unknown as usize])
        };
        let change = self.factors.solve(&self.equations.iter().map(lacking).collect::<Vec<_>>())?;
        self.unknowns.iter().zip(change).for_each(|(&unknown, change)| update[unknown] += change);
        Ok(())
    }
}
