//! Galerkin's method with isoparametric Lagrange elements: for each unknown, and each of its shape functions v
//! that has no Dirichlet condition,
//!
//! ```text
//! ∫ flux · grad v + source v  =  ∮ inflow v
//! ```
//!
//! Degree k has order k + 1 in L2 and k in H1. At degree 2 these are the elements of Rudomin (1984).

mod assembly;
mod bordered;
mod cut_load;
mod delta_load;
mod inspection;
mod intrinsic_time;
mod lumping;
mod pieces;
mod streamline;
mod system;

use super::dofs::{DofMap, Numbering};
use super::inspection::Inspection;
use super::term::Term;
use super::{Assembles, FactoredJacobian, Form, Method, Sides, State, Stencil, natural};
use crate::basis::{Point, Rule};
use crate::error::Result;
use crate::field::{CellBatch, Space};
use crate::mesh::{Location, Mesh};
use bordered::{Bordered, Modes};
use cut_load::CutLoad;
use delta_load::DeltaLoad;
use lumping::LumpedMass;
use std::{cell::OnceCell, sync::Arc};
use streamline::Streamline;

/// Finite elements on one mesh, with a degree for each unknown. A residual has an entry for each degree of freedom,
/// then one for each link across a contact.
pub struct Fem<'a> {
    form: &'a Form<'a>,
    dofs: DofMap<'a>,
    interior: Term,
    cut_load: Option<CutLoad>,
    point_loads: Vec<DeltaLoad>,
    /// The terms on sides and interfaces.
    natural: Vec<Term>,
    /// That of the rate, and then that of a wave's acceleration.
    lumped: Vec<LumpedMass>,
    streamline: Option<Streamline>,
    /// A factor on each cell's equations, or none if all are 1.
    factors: Vec<f64>,
    /// The global system with every degree of freedom, and without those inside cells.
    numberings: [OnceCell<Numbering>; 2],
    modes: OnceCell<Modes>,
    degree: usize,
}

impl<'a> Fem<'a> {
    /// `degree` is the highest of any unknown. Only a scalar problem's mass can be `lumped`.
    pub fn new(form: &'a Form<'a>, mesh: Arc<Mesh>, degree: usize, lumped: bool) -> Result<Self> {
        let (mut continuous, mut sides) = (Vec::new(), Vec::new());
        for unknown in &form.problem.unknowns {
            let space = Space::continuous(mesh.clone(), degree - unknown.degree_below);
            sides.push(Sides::new(unknown, &space));
            continuous.push(space);
        }
        let factors = form.as_scalar().map_or(Ok(Vec::new()), |form| natural::cell_factors(form, &mesh))?;
        let dofs = DofMap::new(form, continuous, &sides, &factors)?;
        let batches = CellBatch::for_elements(&dofs.spaces[0], 0..mesh.cells.len(), degree);
        let one = form.problem.graph.constant(1.0);
        Ok(Self {
            form,
            point_loads: form.problem.point_sources().map(|it| DeltaLoad::new(form.problem, it, &one, &dofs)).collect(),
            cut_load: form.cut_source.map(|source| CutLoad::new(&source.expr)),
            interior: Term::in_cells(form, &dofs.spaces, batches, !lumped),
            natural: natural::terms(form, &dofs.spaces, &sides),
            factors,
            lumped: if lumped { LumpedMass::all(form) } else { Vec::new() },
            streamline: None,
            dofs,
            numberings: Default::default(),
            modes: OnceCell::new(),
            degree,
        })
    }

    /// Adds the streamline term, which is for scalar problems.
    pub fn with_streamline(self) -> Self {
        Self { streamline: self.form.as_scalar().and_then(|form| Streamline::new(form, self.space())), ..self }
    }
}

impl Method for Fem<'_> {
    fn spaces(&self) -> &[Arc<Space>] {
        &self.dofs.spaces
    }

    fn points(&self) -> Vec<Point> {
        Rule::for_element(self.space().mesh.cells[0].shape, self.degree).points
    }

    fn impose(&self, u: &mut [f64], time: f64) -> Result<()> {
        self.dofs.impose(u, time)
    }

    fn residual(&self, state: &State) -> Result<Vec<f64>> {
        self.assemble_residual(state)
    }

    fn at_vertices(&self, unknown: usize, residual: &[f64]) -> Vec<f64> {
        self.dofs.at_vertices(unknown, residual)
    }

    fn initial_load(&self, time: f64) -> Result<Option<Vec<f64>>> {
        let (problem, dofs) = (self.form.problem, &self.dofs);
        if problem.initial_deltas.is_empty() {
            return Ok(None);
        }
        let (mut residual, capacity) = (vec![0.0; dofs.size()], problem.u().balance.leading(0));
        for delta in &problem.initial_deltas {
            DeltaLoad::new(problem, delta, capacity, dofs).subtract(dofs, time, 1.0, &mut residual)?;
        }
        dofs.reduce(&mut residual);
        residual.resize(dofs.size() + dofs.link_count(), 0.0);
        Ok(Some(residual))
    }

    fn inspect(&self, state: &State, place: Location) -> Result<Inspection> {
        self.inspection_at(state, place)
    }

    fn blocks(&self, state: &State) -> Result<Option<crate::linalg::Blocks>> {
        self.blocks_at(state).map(Some)
    }

    fn as_assembling(&self) -> Option<&dyn Assembles> {
        (self.dofs.link_count() == 0).then_some(self)
    }

    fn stencils(&self, state: &State, vertices: &[usize], _: bool) -> Result<Option<Vec<Stencil>>> {
        self.stencils_at(state, vertices)
    }

    fn inertia(&self, state: &State) -> Result<Option<[usize; 2]>> {
        self.assemble_matrix(state, false)?.expect("only elimination can fail").into_matrix().inertia()
    }

    fn linearise(&self, state: &State) -> Result<Box<dyn FactoredJacobian + '_>> {
        let condense = self.space().mesh.dimension() == 2 && self.degree >= 3;
        let assembly = match self.assemble_matrix(state, condense)? {
            Some(assembly) => assembly,
            None => self.assemble_matrix(state, false)?.expect("only elimination can fail"),
        };
        if self.form.modes.is_empty() {
            return Ok(Box::new(assembly.factor(self.form.problem.method.solver)?));
        }
        let modes = self.modes.get_or_init(|| Modes::new(self));
        Ok(Box::new(Bordered::new(modes, assembly, self.form.problem.method.solver)?))
    }
}
