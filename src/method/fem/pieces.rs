//! The cells' matrices term by term, and the stencil that linear elements have on a grid.

use super::Fem;
use crate::error::Result;
use crate::field::CellBatch;
use crate::method::assembled::{Assembles, Block};
use crate::method::dofs::DofMap;
use crate::method::stencil::Stencil;
use crate::method::term::Term;
use crate::method::{Method, Piece, State};
use std::collections::BTreeMap;

impl Assembles for Fem<'_> {
    fn dofs(&self) -> &DofMap<'_> {
        &self.dofs
    }

    fn blocks(&self, state: &State, piece: Piece, visit: &mut dyn FnMut(Block)) -> Result<()> {
        let (spaces, mut own) = (&self.dofs.spaces, Vec::new());
        let part = (piece != Piece::Whole).then(|| {
            let batches = CellBatch::for_elements(&spaces[0], 0..spaces[0].mesh.cells.len(), self.degree);
            Term::of_piece(self.form, spaces, batches, false, piece)
        });
        self.matrices_of(part.as_ref().unwrap_or(&self.interior), piece, state, &mut |cell, matrix| {
            self.dofs.of_cell(cell, &mut own);
            let constrained = self.dofs.constrain(cell, matrix);
            visit(Block {
                cell: Some(cell),
                rows: &own,
                columns: &own,
                entries: constrained.as_deref().unwrap_or(matrix),
            });
        })
    }

    fn loads(&self, state: &State, cell: Option<usize>) -> Result<Vec<f64>> {
        self.assemble_loads(state, cell)
    }
}

impl Fem<'_> {
    /// Nothing, unless the nodes are the vertices of a grid.
    pub(super) fn stencils_at(&self, state: &State, vertices: &[usize]) -> Result<Option<Vec<Stencil>>> {
        let (mesh, count) = (&self.space().mesh, self.spaces().len());
        let size = mesh.vertices.len();
        let is_plain = self.degree == 1 && self.spaces().iter().all(|space| space.size() == size);
        let Some(grid) = mesh.grid.as_ref().filter(|_| is_plain) else { return Ok(None) };
        let twin = |vertex: usize| self.dofs.ties.equal(vertex).unwrap_or(vertex);
        let mut found: BTreeMap<_, _> = vertices.iter().map(|&it| (twin(it), Stencil::zeros(count))).collect();
        Assembles::blocks(self, state, Piece::Whole, &mut |block| {
            for (&row, entries) in block.rows.iter().zip(block.entries.chunks(block.columns.len())) {
                let is_held = self.dofs.constraints[row / size].constrained[row % size];
                let Some(stencil) = found.get_mut(&twin(row % size)).filter(|_| !is_held) else { continue };
                for (&column, entry) in block.columns.iter().zip(entries) {
                    let [from, to] = [row, column].map(|dof| grid.indices(mesh.vertices[dof % size]));
                    *stencil.at(row / size, column / size, [0, 1].map(|axis| to[axis].cmp(&from[axis]) as i8)) += entry;
                }
            }
        })?;
        Ok(Some(vertices.iter().map(|&vertex| found[&twin(vertex)].clone()).collect()))
    }
}
