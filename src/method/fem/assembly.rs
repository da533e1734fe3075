//! Sums the terms of the weak form over the cells, block by block. One unknown is the case of one block.

use super::Fem;
use super::streamline::{self, Streamline};
use super::system::Assembly;
use crate::error::Result;
use crate::field::{CellBatch, CellValues};
use crate::method::dofs::Numbering;
use crate::method::term::{Scratch, Term};
use crate::method::{Piece, State};
use std::{collections::BTreeMap, ops::Range};

type Visitor<'a> = dyn FnMut(&[CellBatch], &mut CellValues) -> Result<()> + 'a;

/// The rows of a cell's matrix.
fn size(batches: &[CellBatch]) -> usize {
    batches.iter().map(|batch| batch.own().basis.functions).sum()
}

impl Fem<'_> {
    /// Visits each set of a term's batches, with cell values that hold the state there.
    fn sweep(&self, term: &Term, state: &State, visit: &mut Visitor) -> Result<()> {
        let mut cell_values = CellValues::default();
        for batches in &term.batches {
            state.sample_all(self.form, &self.dofs.spaces, batches, &mut cell_values);
            for (cell, span) in batches[0].spans().filter(|_| !self.factors.is_empty()) {
                cell_values.mapping.weight[span].iter_mut().for_each(|weight| *weight *= self.factors[cell]);
            }
            visit(batches, &mut cell_values)?;
        }
        Ok(())
    }

    fn streamline(&self, state: &State) -> Option<&Streamline> {
        self.streamline.as_ref().filter(|streamline| streamline.acts_on(state))
    }

    pub(super) fn assemble_residual(&self, state: &State) -> Result<Vec<f64>> {
        let mut residual = self.assemble_loads(state, None)?;
        self.dofs.reduce(&mut residual);
        self.dofs.add_contacts(state, &mut residual)?;
        Ok(residual)
    }

    /// The residual of every dof before any constraint, or the part that comes from the integrals over one cell.
    pub(super) fn assemble_loads(&self, state: &State, only: Option<usize>) -> Result<Vec<f64>> {
        let (dofs, mut scratch) = (&self.dofs, Scratch::default());
        let mut residual = vec![0.0; dofs.size()];
        let mut scatter = |unknown: usize, batch: &CellBatch, parts: &[f64]| {
            let Some(cell) = only else { return dofs.scatter(unknown, batch, parts, &mut residual) };
            let own =
                |(at, part): (usize, &f64)| f64::from(batch.cells[at / batch.own().basis.functions] == cell) * part;
            dofs.scatter(unknown, batch, &parts.iter().enumerate().map(own).collect::<Vec<_>>(), &mut residual);
        };
        for term in self.natural.iter().chain([&self.interior]) {
            self.sweep(term, state, &mut |batches, cell_values| {
                term.evaluate_residual(cell_values)?;
                for unknown in term.rows.clone() {
                    let parts = term.residuals(unknown, &batches[unknown], cell_values, &mut scratch);
                    scatter(unknown, &batches[unknown], parts);
                }
                if let Some(streamline) = self.streamline(state).filter(|_| std::ptr::eq(term, &self.interior)) {
                    scatter(0, &batches[0], &streamline.residuals(&batches[0], cell_values)?);
                }
                Ok(())
            })?;
        }
        if only.is_some() {
            return Ok(residual);
        }
        for (order, lumped) in self.lumped.iter().enumerate().filter(|it| it.0 == 0 || state.past_rate.is_some()) {
            let mut rate = state.nodal_rate(&self.form.rows[0]);
            let past = state.past_rate.filter(|_| order == 1).unwrap_or_default();
            rate.iter_mut().zip(past).for_each(|(rate, past)| *rate = state.shift * *rate - past);
            self.sweep(&self.interior, state, &mut |batches, cell_values| {
                let nodes = batches[0].nodes(&dofs.continuous[0]).zip(batches[0].nodes(&dofs.spaces[0]));
                for ((dof, node), mass) in nodes.zip(lumped.masses(&batches[0], cell_values)?) {
                    residual[dof] += mass * rate[node];
                }
                Ok(())
            })?;
        }
        if let Some(load) = self.cut_load.as_ref().filter(|_| state.weight != 0.0 && self.factors.is_empty()) {
            load.correct(dofs, state.time, state.weight, &mut residual);
        }
        for load in self.point_loads.iter().filter(|_| state.weight != 0.0) {
            load.subtract(dofs, state.time, state.weight, &mut residual)?;
        }
        Ok(residual)
    }

    /// Adds each block of a term to the matrix of a cell, which comes with the range of its points.
    fn add_blocks(
        &self,
        term: &Term,
        batches: &[CellBatch],
        (cell, span): (usize, Range<usize>),
        cell_values: &CellValues,
        scratch: &mut Scratch,
        matrix: &mut [f64],
    ) {
        for block in &term.blocks {
            if batches.len() == 1 {
                return term.add_matrix(block, batches, span, cell_values, scratch, matrix);
            }
            let [height, width] = [block.test, block.trial].map(|unknown| batches[unknown].own().basis.functions);
            let (mut part, size) = (vec![0.0; height * width], size(batches));
            term.add_matrix(block, batches, span.clone(), cell_values, scratch, &mut part);
            let columns = self.dofs.places(cell, block.trial);
            for (row, entries) in self.dofs.places(cell, block.test).zip(part.chunks(width)) {
                columns.clone().zip(entries).for_each(|(column, entry)| matrix[row * size + column] += entry);
            }
        }
    }

    /// Visits each cell with its matrix, by rows.
    pub(super) fn cell_matrices(&self, state: &State, visit: &mut dyn FnMut(usize, &[f64])) -> Result<()> {
        self.matrices_of(&self.interior, Piece::Whole, state, visit)
    }

    /// The same for one piece, whose integral over the cells is `interior`.
    pub(super) fn matrices_of(
        &self,
        interior: &Term,
        piece: Piece,
        state: &State,
        visit: &mut dyn FnMut(usize, &[f64]),
    ) -> Result<()> {
        let has = |own: Piece| [Piece::Whole, own].contains(&piece);
        let (mut scratch, mut matrix) = (Scratch::default(), Vec::new());
        // A cell's matrix must be whole before its inner nodes go, so those of the facets wait for it.
        let mut waiting: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        for term in self.natural.iter().filter(|term| has(Piece::Sides) && !term.blocks.is_empty()) {
            self.sweep(term, state, &mut |batches, cell_values| {
                term.evaluate_operator(cell_values)?;
                for (cell, span) in batches[0].spans() {
                    let matrix = waiting.entry(cell).or_insert_with(|| vec![0.0; size(batches).pow(2)]);
                    self.add_blocks(term, batches, (cell, span), cell_values, &mut scratch, matrix);
                }
                Ok(())
            })?;
        }
        let slopes = if self.lumped.is_empty() { Vec::new() } else { self.form.nodal_slopes(state.u) };
        self.sweep(interior, state, &mut |batches, cell_values| {
            let masses = self
                .lumped
                .iter()
                .filter(|_| piece == Piece::Whole)
                .map(|it| it.masses(&batches[0], cell_values))
                .collect::<Result<Vec<_>>>()?;
            let upwind = self
                .streamline(state)
                .filter(|_| has(Piece::Streamline))
                .map(|it| it.weights(&batches[0], cell_values))
                .transpose()?;
            interior.evaluate_operator(cell_values)?;
            let size = size(batches);
            for (slot, (cell, span)) in batches[0].spans().enumerate() {
                matrix.clear();
                matrix.extend(waiting.remove(&cell).unwrap_or_default());
                matrix.resize(size * size, 0.0);
                if let Some(weights) = &upwind {
                    streamline::add_matrix(batches[0].own(), &weights[span.clone()], &mut matrix);
                }
                self.add_blocks(interior, batches, (cell, span), cell_values, &mut scratch, &mut matrix);
                for (masses, order) in masses.iter().zip(1..) {
                    for (n, &node) in self.dofs.spaces[0].nodes(cell).iter().enumerate() {
                        matrix[n * size + n] +=
                            state.shift.powi(order) * slopes[node as usize] * masses[slot * size + n];
                    }
                }
                visit(cell, &matrix);
            }
            Ok(())
        })
    }

    /// Nothing, if the nodes inside a cell were to be eliminated and their own problem is singular.
    pub(super) fn assemble_matrix(&self, state: &State, condense: bool) -> Result<Option<Assembly<'_>>> {
        let numbering = self.numberings[usize::from(condense)].get_or_init(|| Numbering::new(&self.dofs, condense));
        let symmetric =
            self.natural.iter().chain([&self.interior]).all(|term| term.symmetric) && self.streamline(state).is_none();
        let mut assembly = Some(Assembly::new(&self.dofs, numbering, self.dofs.links(state)?, symmetric));
        self.cell_matrices(state, &mut |cell, matrix| {
            let constrained = self.dofs.constrain(cell, matrix);
            assembly.take_if(|assembly| !assembly.add(cell, constrained.as_deref().unwrap_or(matrix)));
        })?;
        Ok(assembly)
    }
}
