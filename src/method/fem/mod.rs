//! Galerkin's method with isoparametric Lagrange elements: for every shape function v that is 0 where u is prescribed,
//!
//! ```text
//! ∫ flux · grad v + source v  =  ∮ inflow v
//! ```
//!
//! Degree k has order k + 1 in L2 and k in H1. At degree 2 these are the elements of Rudomin (1984).

mod anatomy;
mod lumping;
mod system;

use super::anatomy::Anatomy;
use super::constraints::Constraints;
use super::term::{Scratch, Term};
use super::{Form, Inverse, Method, Sides, State, natural};
use crate::basis::{Point, Rule};
use crate::error::Result;
use crate::field::{Block, Probe, Space};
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
        let blocks = Block::cover(space, |shape| Rule::for_element(shape, degree));
        Ok(Self {
            form,
            interior: Term::in_cells(form, blocks, lumped.is_none()),
            natural: natural::terms(form, space, &sides),
            factors: natural::cell_factors(form, &space.mesh)?,
            constraints,
            lumped,
            layouts: Default::default(),
        })
    }

    /// Visits each block of a term, with a probe that holds the state there.
    fn sweep(&self, term: &Term, state: &State, visit: &mut dyn FnMut(&Block, &mut Probe) -> Result<()>) -> Result<()> {
        let mut probe = Probe::default();
        for block in &term.blocks {
            state.sample(self.space(), self.form.kirchhoff, block, &mut probe);
            for (cell, span) in block.spans().filter(|_| !self.factors.is_empty()) {
                probe.sites.weight[span].iter_mut().for_each(|weight| *weight *= self.factors[cell]);
            }
            visit(block, &mut probe)?;
        }
        Ok(())
    }

    /// Visits each cell with its matrix, by rows.
    fn cell_matrices(&self, state: &State, visit: &mut dyn FnMut(usize, &[f64])) -> Result<()> {
        let (mut scratch, mut matrix) = (Scratch::default(), Vec::new());
        // A cell's matrix must be whole before its inner nodes go, so those of the facets wait for it.
        let mut waiting: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        for term in self.natural.iter().filter(|term| term.has_matrix()) {
            self.sweep(term, state, &mut |block, probe| {
                term.evaluate_operator(probe)?;
                for (cell, span) in block.spans() {
                    let matrix = waiting.entry(cell).or_insert_with(|| vec![0.0; block.basis.functions.pow(2)]);
                    term.add_matrix(block, span, probe, &mut scratch, matrix);
                }
                Ok(())
            })?;
        }
        self.sweep(&self.interior, state, &mut |block, probe| {
            let masses = self.lumped.as_ref().map(|lumped| lumped.masses(block, probe)).transpose()?;
            self.interior.evaluate_operator(probe)?;
            for (slot, (cell, span)) in block.spans().enumerate() {
                matrix.clear();
                matrix.extend(waiting.remove(&cell).unwrap_or_default());
                matrix.resize(block.basis.functions.pow(2), 0.0);
                self.interior.add_matrix(block, span, probe, &mut scratch, &mut matrix);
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

    fn marks(&self) -> Vec<Point> {
        Rule::for_element(self.space().mesh.cells[0].shape, self.space().degree()).points
    }

    fn impose(&self, u: &mut [f64], time: f64) -> Result<()> {
        self.constraints.impose(u, time)
    }

    fn residual(&self, state: &State) -> Result<Vec<f64>> {
        let numbering = &self.constraints.continuous;
        let (mut residual, mut scratch) = (vec![0.0; numbering.size()], Scratch::default());
        for term in self.natural.iter().chain([&self.interior]) {
            self.sweep(term, state, &mut |block, probe| {
                let parts = term.residuals(block, probe, &mut scratch)?;
                block.nodes(numbering).zip(parts).for_each(|(row, part)| residual[row] += part);
                Ok(())
            })?;
        }
        if let Some(lumped) = &self.lumped {
            let rate = state.nodal_rate(self.form.kirchhoff);
            self.sweep(&self.interior, state, &mut |block, probe| {
                let nodes = block.nodes(numbering).zip(block.nodes(self.space()));
                for ((row, node), mass) in nodes.zip(lumped.masses(block, probe)?) {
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

    fn anatomy(&self, state: &State, place: Location) -> Result<Anatomy> {
        self.dissect(state, place)
    }

    fn linearise(&self, state: &State) -> Result<Box<dyn Inverse + '_>> {
        let condense = self.space().mesh.dimension() == 2 && self.space().degree() >= 3;
        let assembly = match self.assemble(state, condense)? {
            Some(assembly) => assembly,
            None => self.assemble(state, false)?.expect("only elimination can fail"),
        };
        Ok(Box::new(assembly.factor(self.form.problem.method.solver)?))
    }
}
