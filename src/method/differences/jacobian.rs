//! The matrix of the stencils. Each row is scaled by its node's volume, which makes that of diffusion symmetric.

use super::Differences;
use super::kinds::Entry;
use super::lattice::Node;
use crate::error::Result;
use crate::linalg::{Factors, Matrix, NONE, Pattern, SparsityPattern};
use crate::method::{FactoredJacobian, Piece, State, Summary};
use std::{cell::OnceCell, sync::Arc};

/// That of the stencils, and that of a matrix which couples no nodes, as in an explicit step.
pub type Patterns = [OnceCell<Arc<Pattern>>; 2];

pub struct Jacobian<'a, 'b> {
    method: &'a Differences<'b>,
    volumes: Vec<f64>,
    factors: Factors,
}

impl<'b> Differences<'b> {
    /// The places in an iterate of an entry's row and of its column.
    fn places(&self, node: Node, Entry { row, unknown, offset }: Entry) -> [usize; 2] {
        let (lattice, size) = (&self.lattice, self.lattice.size());
        [row * size + lattice.vertex(node), unknown * size + lattice.vertex(lattice.moved(node, offset))]
    }

    /// Visits each weight of a piece of the Jacobian that is not 0, with its two places.
    pub(super) fn weights(&self, state: &State, piece: Piece, visit: &mut dyn FnMut([usize; 2], f64)) -> Result<()> {
        for (kind, (entries, weights)) in self.kinds.iter().filter_map(|kind| Some((kind, kind.weights(piece)?))) {
            weights.run(&self.lattice, &kind.nodes, state, false, &mut |nodes, values| {
                for (output, &entry) in entries.iter().enumerate() {
                    let own = nodes.iter().zip(values.row(output)).filter(|it| *it.1 != 0.0);
                    own.for_each(|(&node, &weight)| visit(self.places(node, entry), weight));
                }
            })?;
        }
        Ok(())
    }

    fn pattern(&self, is_local: bool) -> Arc<Pattern> {
        let mut pairs = Vec::new();
        for (kind, (entries, _)) in self.kinds.iter().filter_map(|kind| Some((kind, kind.weights(Piece::Whole)?))) {
            for entry in entries.iter().map(|&entry| if is_local { Entry { offset: [0; 2], ..entry } } else { entry }) {
                pairs.extend(kind.nodes.iter().map(|&node| self.places(node, entry).map(|place| self.rows[place])));
            }
        }
        Pattern::from_blocks(self.free.len(), pairs.iter().map(|pair| (&pair[..1], &pair[1..])))
    }

    pub(super) fn factored(&self, state: &State) -> Result<Jacobian<'_, 'b>> {
        let (mut entries, mut is_local, size) = (Vec::new(), true, self.lattice.size());
        self.weights(state, Piece::Whole, &mut |places, weight| {
            let [row, column] = places.map(|place| self.rows[place]);
            is_local &= places[0] % size == places[1] % size;
            entries.extend((column != NONE).then_some((row, column, weight)));
        })?;
        let vertices = &self.dofs.spaces[0].mesh.vertices;
        let volume = |&place: &usize| self.lattice.volume(self.lattice.node_at(vertices[place % size]));
        let volumes: Vec<f64> = self.free.iter().map(volume).collect();
        let mut matrix =
            Matrix::zeros(self.patterns[usize::from(is_local)].get_or_init(|| self.pattern(is_local)).clone());
        for (row, column, weight) in entries {
            matrix.add(row as usize, column as usize, volumes[row as usize] * weight);
        }
        Ok(Jacobian { method: self, volumes, factors: Factors::new(matrix, self.form.problem.method.solver)? })
    }
}

impl FactoredJacobian for Jacobian<'_, '_> {
    fn correction(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let Differences { free, rows, .. } = self.method;
        let load: Vec<f64> = free.iter().zip(&self.volumes).map(|(&place, volume)| -volume * residual[place]).collect();
        let solution = self.factors.solve(&load)?;
        Ok(rows.iter().map(|&row| solution.get(row as usize).copied().unwrap_or(0.0)).collect())
    }

    fn condition(&self) -> f64 {
        self.factors.condition()
    }

    fn summary(&self) -> Summary {
        Summary::of(self.volumes.len(), &self.factors)
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        let mut own = Vec::new();
        self.method.dofs.of_cell(cell, &mut own);
        let rows: Vec<u32> = own.into_iter().map(|place| self.method.rows[place]).collect();
        Ok(self.factors.sparsity(&rows, &rows))
    }
}
