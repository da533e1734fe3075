//! The global system. From degree 3 up in 2D, the nodes inside each cell are eliminated before it is formed.

use crate::error::Result;
use crate::linalg::{Condensed, Factors, Matrix, NONE, Pattern, Solver, SparsityPattern};
use crate::mesh::Grid;
use crate::method::{FactoredJacobian, Summary, constraints::Constraints};
use std::sync::Arc;

/// Which nodes are unknowns of the global system, and how they are coupled.
pub struct Layout {
    condensed: bool,
    /// The unknown at each node of the continuous space, or `NONE`.
    unknowns: Vec<u32>,
    /// The unknowns of each cell, one cell after another, and where each cell's start.
    cells: Vec<u32>,
    starts: Vec<usize>,
    pattern: Arc<Pattern>,
}

impl Layout {
    pub fn new(constraints: &Constraints, condensed: bool) -> Self {
        let space = &constraints.continuous;
        let kept = |cell: usize| {
            let element = space.element(cell);
            &space.nodes(cell)[..if condensed { element.outer_nodes() } else { element.nodes.len() }]
        };
        let (all, mut unknowns) = (0..space.mesh.cells.len(), vec![NONE; space.size()]);
        all.clone()
            .flat_map(kept)
            .filter(|&&node| !constraints.fixed[node as usize])
            .for_each(|&node| unknowns[node as usize] = 0);
        let mut size = 0;
        for unknown in unknowns.iter_mut().filter(|unknown| **unknown != NONE) {
            (*unknown, size) = (size, size + 1);
        }
        let (mut cells, mut starts) = (Vec::new(), vec![0]);
        for cell in all {
            cells.extend(kept(cell).iter().map(|&node| unknowns[node as usize]));
            starts.push(cells.len());
        }
        let blocks = starts.windows(2).map(|ends| &cells[ends[0]..ends[1]]);
        let pattern = Pattern::from_cells(size as usize, blocks, space.mesh.grid.as_ref().map(Grid::dissection));
        Self { condensed, unknowns, cells, starts, pattern }
    }

    fn of_cell(&self, cell: usize) -> &[u32] {
        &self.cells[self.starts[cell]..self.starts[cell + 1]]
    }
}

/// The global system, first as a matrix and then as its factors.
pub struct System<'a, M> {
    constraints: &'a Constraints,
    layout: &'a Layout,
    symmetric: bool,
    eliminated: Vec<(usize, Condensed)>,
    global: M,
}

pub type Assembly<'a> = System<'a, Matrix>;

impl<'a> Assembly<'a> {
    pub fn new(constraints: &'a Constraints, layout: &'a Layout, symmetric: bool) -> Self {
        Self { constraints, layout, symmetric, eliminated: Vec::new(), global: Matrix::zeros(layout.pattern.clone()) }
    }

    /// Adds a cell's matrix, given by rows. Returns false if its inner nodes cannot be eliminated.
    pub fn add(&mut self, cell: usize, matrix: &[f64]) -> bool {
        let unknowns = self.layout.of_cell(cell);
        if !self.layout.condensed {
            self.global.add_block(unknowns, unknowns, matrix);
            return true;
        }
        let Some((condensed, schur)) = Condensed::new(matrix, unknowns.len(), self.symmetric) else { return false };
        self.global.add_block(unknowns, unknowns, &schur);
        self.eliminated.push((cell, condensed));
        true
    }

    pub fn factor(self, solver: Option<Solver>) -> Result<System<'a, Factors>> {
        let Self { constraints, layout, symmetric, eliminated, global } = self;
        Ok(System { constraints, layout, symmetric, eliminated, global: Factors::new(global, solver)? })
    }
}

impl FactoredJacobian for System<'_, Factors> {
    fn correction(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let (layout, space) = (self.layout, &self.constraints.continuous);
        let inner_nodes =
            |cell: usize| space.nodes(cell)[layout.of_cell(cell).len()..].iter().map(|&node| node as usize);
        let free = residual.iter().zip(&layout.unknowns).filter(|(_, unknown)| **unknown != NONE);
        let mut load: Vec<f64> = free.map(|(entry, _)| -entry).collect();
        let (mut inner, mut outer, mut nodal) = (Vec::new(), Vec::new(), vec![0.0; residual.len()]);
        for (cell, condensed) in &self.eliminated {
            inner.clear();
            inner.extend(inner_nodes(*cell).map(|node| -residual[node]));
            outer.resize(layout.of_cell(*cell).len(), 0.0);
            condensed.reduce(&mut inner, &mut outer);
            inner_nodes(*cell).zip(&inner).for_each(|(node, &value)| nodal[node] = value);
            for (&unknown, part) in layout.of_cell(*cell).iter().zip(&outer).filter(|(unknown, _)| **unknown != NONE) {
                load[unknown as usize] += part;
            }
        }
        let solution = self.global.solve(&load)?;
        let free = nodal.iter_mut().zip(&layout.unknowns).filter(|(_, unknown)| **unknown != NONE);
        free.zip(solution).for_each(|((entry, _), value)| *entry = value);
        for (cell, condensed) in &self.eliminated {
            let mut own: Vec<f64> = space.nodes(*cell).iter().map(|&node| nodal[node as usize]).collect();
            let (outer, inner) = own.split_at_mut(layout.of_cell(*cell).len());
            condensed.recover(inner, outer);
            inner_nodes(*cell).zip(&*inner).for_each(|(node, &value)| nodal[node] = value);
        }
        if Arc::ptr_eq(space, &self.constraints.space) {
            return Ok(nodal);
        }
        // A broken space is numbered cell by cell, as its copies are listed.
        Ok(self.constraints.copies().map(|(_, shared)| nodal[shared]).collect())
    }

    fn condition(&self) -> f64 {
        self.global.condition()
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        Ok(self.global.sparsity(self.layout.of_cell(cell), self.layout.of_cell(cell)))
    }

    fn summary(&self) -> Summary {
        Summary { unknowns: self.layout.pattern.size(), solver: Some(self.global.solver()), warnings: Vec::new() }
    }
}
