//! The global system. From degree 3 up in 2D, the nodes inside each cell are eliminated before it is formed.

use crate::error::Result;
use crate::linalg::{Factors, Matrix, NONE, Pattern, Portrait, Solver};
use crate::method::{Inverse, Summary, constraints::Constraints};
use nalgebra::{DMatrix, DVector, Dyn, LU};
use std::sync::Arc;

/// A local solution this much larger than its data marks a cell that is near resonance.
const MOST_GROWTH: f64 = 1e4;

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
        let blocks = starts.windows(2).map(|ends| &cells[ends[0]..ends[1]]).map(|own| (own, own));
        let pattern = Pattern::from_blocks(size as usize, blocks);
        Self { condensed, unknowns, cells, starts, pattern }
    }

    fn of_cell(&self, cell: usize) -> &[u32] {
        &self.cells[self.starts[cell]..self.starts[cell + 1]]
    }
}

/// What is left of a cell's inner nodes, i, once they are eliminated in favour of its outer ones, o.
struct Eliminated {
    cell: usize,
    /// Of K[i, i].
    factors: LU<f64, Dyn, Dyn>,
    /// K[i, i]⁻¹ K[i, o].
    extension: DMatrix<f64>,
    /// K[o, i].
    coupling: DMatrix<f64>,
}

/// The global system, first as a matrix and then as its factors.
pub struct System<'a, M> {
    constraints: &'a Constraints,
    layout: &'a Layout,
    symmetric: bool,
    eliminated: Vec<Eliminated>,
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
        let (all, outer) = (matrix.len().isqrt(), unknowns.len());
        let part =
            |(top, rows), (left, columns)| DMatrix::from_fn(rows, columns, |i, j| matrix[(top + i) * all + left + j]);
        let (o, i) = ((0, outer), (outer, all - outer));
        let (factors, mut extension, coupling) = (part(i, i).lu(), part(i, o), part(o, i));
        if !factors.solve_mut(&mut extension) || !extension.iter().all(|entry| entry.abs() <= MOST_GROWTH) {
            return false;
        }
        let schur = part(o, o) - &coupling * &extension;
        // The transpose lies by rows. The mean keeps rounding from hiding a symmetry.
        let by_rows = if self.symmetric { (schur.transpose() + schur) / 2.0 } else { schur.transpose() };
        self.global.add_block(unknowns, unknowns, by_rows.as_slice());
        self.eliminated.push(Eliminated { cell, factors, extension, coupling });
        true
    }

    pub fn factor(self, solver: Option<Solver>) -> Result<System<'a, Factors>> {
        let Self { constraints, layout, symmetric, eliminated, global } = self;
        Ok(System { constraints, layout, symmetric, eliminated, global: Factors::new(global, solver)? })
    }
}

impl Inverse for System<'_, Factors> {
    fn correction(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let (layout, space) = (self.layout, &self.constraints.continuous);
        let inner_nodes =
            |cell: usize| space.nodes(cell)[layout.of_cell(cell).len()..].iter().map(|&node| node as usize);
        let free = residual.iter().zip(&layout.unknowns).filter(|(_, unknown)| **unknown != NONE);
        let mut load: Vec<f64> = free.map(|(entry, _)| -entry).collect();
        let mut inner_parts = Vec::new();
        for cell in &self.eliminated {
            let mut inner = DVector::from_vec(inner_nodes(cell.cell).map(|node| -residual[node]).collect());
            cell.factors.solve_mut(&mut inner);
            let passed_on = &cell.coupling * &inner;
            for (&unknown, part) in
                layout.of_cell(cell.cell).iter().zip(&passed_on).filter(|(unknown, _)| **unknown != NONE)
            {
                load[unknown as usize] -= part;
            }
            inner_parts.push(inner);
        }
        let solution = self.global.solve(&load)?;
        let at = |&unknown: &u32| if unknown == NONE { 0.0 } else { solution[unknown as usize] };
        let mut nodal: Vec<f64> = layout.unknowns.iter().map(at).collect();
        for (cell, inner) in self.eliminated.iter().zip(inner_parts) {
            let inner = inner - &cell.extension * DVector::from_vec(layout.of_cell(cell.cell).iter().map(at).collect());
            inner_nodes(cell.cell).zip(&inner).for_each(|(node, &value)| nodal[node] = value);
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

    fn portrait(&self, cell: usize) -> Result<Portrait> {
        Ok(self.global.portrait(self.layout.of_cell(cell), self.layout.of_cell(cell)))
    }

    fn summary(&self) -> Summary {
        Summary { unknowns: self.layout.pattern.size(), solver: Some(self.global.solver()), warnings: Vec::new() }
    }
}
