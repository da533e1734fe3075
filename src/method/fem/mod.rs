//! Galerkin's method with isoparametric Lagrange elements: for every shape function v that is 0 where u is prescribed,
//!
//! ```text
//! ∫ flux · grad v + source v  =  ∮ inflow v
//! ```
//!
//! Degree k has order k + 1 in L2 and k in H1. At degree 2 these are the elements of Rudomin (1984).

mod inspection;
mod lumping;
mod system;

use super::constraints::Constraints;
use super::inspection::Inspection;
use super::term::{Scratch, Term};
use super::{FactoredJacobian, Form, Method, Sides, State, natural};
use crate::basis::{Point, Rule};
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Space};
use crate::mesh::{Location, Mesh};
use lumping::LumpedMass;
use std::{cell::OnceCell, collections::BTreeMap, sync::Arc};
use system::{Assembly, Layout};

/// Finite elements of one degree on one mesh. A residual has an entry for each node of the continuous space.
pub struct Fem<'a> {
    form: &'a Form<'a>,
    constraints: Constraints,
    interior: Term,
    /// The terms on sides and interfaces.
    natural: Vec<Term>,
    lumped: Option<LumpedMass>,
    /// A factor on each cell's equations, or none if all are 1.
    factors: Vec<f64>,
    /// The global system with every node, and without those inside cells.
    layouts: [OnceCell<Layout>; 2],
}

impl<'a> Fem<'a> {
    pub fn new(form: &'a Form<'a>, mesh: Arc<Mesh>, degree: usize, lumped: bool) -> Result<Self> {
        let continuous = Arc::new(Space::continuous(mesh, degree));
        let sides = Sides::new(form.problem, &continuous);
        let constraints = Constraints::new(form, continuous, &sides)?;
        let space = &constraints.space;
        let lumped = lumped.then(|| LumpedMass::new(form));
        let batches = CellBatch::cover(space, |shape| Rule::for_element(shape, degree));
        Ok(Self {
            form,
            interior: Term::in_cells(form, batches, lumped.is_none()),
            natural: natural::terms(form, space, &sides),
            factors: natural::cell_factors(form, &space.mesh)?,
            constraints,
            lumped,
            layouts: Default::default(),
        })
    }

    /// Visits each batch of a term, with cell values that holds the state there.
    fn sweep(
        &self,
        term: &Term,
        state: &State,
        visit: &mut dyn FnMut(&CellBatch, &mut CellValues) -> Result<()>,
    ) -> Result<()> {
        let mut cell_values = CellValues::default();
        for batch in &term.batches {
            state.sample(self.space(), self.form.kirchhoff, batch, &mut cell_values);
            for (cell, span) in batch.spans().filter(|_| !self.factors.is_empty()) {
                cell_values.mapping.weight[span].iter_mut().for_each(|weight| *weight *= self.factors[cell]);
            }
            visit(batch, &mut cell_values)?;
        }
        Ok(())
    }

    /// Visits each cell with its matrix, by rows.
    fn cell_matrices(&self, state: &State, visit: &mut dyn FnMut(usize, &[f64])) -> Result<()> {
        let (mut scratch, mut matrix) = (Scratch::default(), Vec::new());
        // A cell's matrix must be whole before its inner nodes go, so those of the facets wait for it.
        let mut waiting: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        for term in self.natural.iter().filter(|term| term.has_matrix()) {
            self.sweep(term, state, &mut |batch, cell_values| {
                term.evaluate_operator(cell_values)?;
                for (cell, span) in batch.spans() {
                    let matrix = waiting.entry(cell).or_insert_with(|| vec![0.0; batch.basis.functions.pow(2)]);
                    term.add_matrix(batch, span, cell_values, &mut scratch, matrix);
                }
                Ok(())
            })?;
        }
        self.sweep(&self.interior, state, &mut |batch, cell_values| {
            let masses = self.lumped.as_ref().map(|lumped| lumped.masses(batch, cell_values)).transpose()?;
            self.interior.evaluate_operator(cell_values)?;
            for (slot, (cell, span)) in batch.spans().enumerate() {
                matrix.clear();
                matrix.extend(waiting.remove(&cell).unwrap_or_default());
                matrix.resize(batch.basis.functions.pow(2), 0.0);
                self.interior.add_matrix(batch, span, cell_values, &mut scratch, &mut matrix);
                if let Some(masses) = &masses {
                    let nodes = self.space().nodes(cell);
                    for (n, &node) in nodes.iter().enumerate() {
                        let stretch = self.form.kirchhoff.stretch(state.u[node as usize]);
                        matrix[n * nodes.len() + n] += state.shift * stretch * masses[slot * nodes.len() + n];
                    }
                }
                visit(cell, &matrix);
            }
            Ok(())
        })
    }

    /// Nothing, if the nodes inside a cell were to be eliminated and their own problem is singular.
    fn assemble(&self, state: &State, condense: bool) -> Result<Option<Assembly<'_>>> {
        let layout = self.layouts[usize::from(condense)].get_or_init(|| Layout::new(&self.constraints, condense));
        let symmetric = self.natural.iter().chain([&self.interior]).all(|term| term.symmetric);
        let mut assembly = Some(Assembly::new(&self.constraints, layout, symmetric));
        self.cell_matrices(state, &mut |cell, matrix| {
            assembly.take_if(|assembly| !assembly.add(cell, matrix));
        })?;
        Ok(assembly)
    }
}

impl Method for Fem<'_> {
    fn space(&self) -> &Arc<Space> {
        &self.constraints.space
    }

    fn points(&self) -> Vec<Point> {
        Rule::for_element(self.space().mesh.cells[0].shape, self.space().degree()).points
    }

    fn impose(&self, u: &mut [f64], time: f64) -> Result<()> {
        self.constraints.impose(u, time)
    }

    fn residual(&self, state: &State) -> Result<Vec<f64>> {
        let numbering = &self.constraints.continuous;
        let (mut residual, mut scratch) = (vec![0.0; numbering.size()], Scratch::default());
        for term in self.natural.iter().chain([&self.interior]) {
            self.sweep(term, state, &mut |batch, cell_values| {
                let parts = term.residuals(batch, cell_values, &mut scratch)?;
                batch.nodes(numbering).zip(parts).for_each(|(row, part)| residual[row] += part);
                Ok(())
            })?;
        }
        if let Some(lumped) = &self.lumped {
            let rate = state.nodal_rate(self.form.kirchhoff);
            self.sweep(&self.interior, state, &mut |batch, cell_values| {
                let nodes = batch.nodes(numbering).zip(batch.nodes(self.space()));
                for ((row, node), mass) in nodes.zip(lumped.masses(batch, cell_values)?) {
                    residual[row] += mass * rate[node];
                }
                Ok(())
            })?;
        }
        residual
            .iter_mut()
            .zip(&self.constraints.fixed)
            .filter(|(_, fixed)| **fixed)
            .for_each(|(entry, _)| *entry = 0.0);
        Ok(residual)
    }

    fn inspect(&self, state: &State, place: Location) -> Result<Inspection> {
        self.inspection_at(state, place)
    }

    fn linearise(&self, state: &State) -> Result<Box<dyn FactoredJacobian + '_>> {
        let condense = self.space().mesh.dimension() == 2 && self.space().degree() >= 3;
        let assembly = match self.assemble(state, condense)? {
            Some(assembly) => assembly,
            None => self.assemble(state, false)?.expect("only elimination can fail"),
        };
        Ok(Box::new(assembly.factor(self.form.problem.method.solver)?))
    }
}
