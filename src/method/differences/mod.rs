//! Finite differences on a grid. The equation holds at each node that has no Dirichlet condition, with
//!
//! ```text
//! u_x = (u₊ - u₋)/2h      u_xx = (u₊ - 2u + u₋)/h²      (a u_x)_x = (a₊ (u₊ - u) - a₋ (u - u₋))/h²
//! ```
//!
//! where a is taken midway between the nodes. A flux condition gives a ghost point beyond the side. The order is 2, and
//! 1 with upwind differences (LeVeque 2007).

mod compiled;
mod convection;
mod equation;
mod inspection;
mod jacobian;
mod kinds;
mod lattice;
mod lax;
mod neighbours;
mod sources;
mod typed;

use super::assembled::Assembles;
use super::dofs::{DofMap, Numbering};
use super::inspection::Inspection;
use super::stencil::Stencil;
use super::{FactoredJacobian, Form, Method, Sides, State};
use crate::basis::Point;
use crate::error::Result;
use crate::field::Space;
use crate::mesh::{Location, Mesh};
use jacobian::Patterns;
use kinds::Kind;
use lattice::Lattice;
use std::sync::Arc;

/// Differences on one grid. A residual has an entry for each nodal value.
pub struct Differences<'a> {
    form: &'a Form<'a>,
    dofs: DofMap<'a>,
    /// The row of each nodal value in the matrix, which twins on periodic sides share.
    rows: Vec<u32>,
    /// The nodal value of each row.
    free: Vec<usize>,
    lattice: Lattice,
    kinds: Vec<Kind<'a>>,
    patterns: Patterns,
}

impl<'a> Differences<'a> {
    pub fn new(form: &'a Form<'a>, mesh: Arc<Mesh>) -> Result<Self> {
        let spaces: Vec<Space> = form.rows.iter().map(|_| Space::continuous(mesh.clone(), 1)).collect();
        let sides: Vec<Sides> = form.problem.unknowns.iter().map(|it| Sides::new(it, &spaces[0])).collect();
        let (dofs, lattice) = (DofMap::new(form, spaces, &sides, &[])?, Lattice::new(&mesh, &form.problem.domain));
        let own = Numbering::new(&dofs, false);
        let rows = (0..dofs.size()).map(|dof| own.rows[dofs.ties.equal(dof).unwrap_or(dof)]).collect();
        let kinds = Kind::all(form, &lattice, &mesh, &sides, &own.rows);
        let mut free = dofs.free();
        free.sort_unstable_by_key(|&dof| own.rows[dof]);
        Ok(Self { form, dofs, rows, free, lattice, kinds, patterns: Patterns::default() })
    }

    /// The value of some formulas, one for each equation of a kind of node, as a residual.
    fn gathered(&self, state: &State, of: for<'k> fn(&'k Kind<'a>) -> &'k compiled::Compiled) -> Result<Vec<f64>> {
        let (mut residual, size) = (vec![0.0; state.u.len()], self.space().size());
        for kind in &self.kinds {
            of(kind).run(&self.lattice, &kind.nodes, state, false, &mut |nodes, values| {
                for (output, row) in kind.rows.iter().enumerate() {
                    let places = nodes.iter().map(|&node| row * size + self.lattice.vertex(node));
                    places.zip(values.row(output)).for_each(|(place, &value)| residual[place] = value);
                }
            })?;
        }
        Ok(residual)
    }
}

impl Method for Differences<'_> {
    fn spaces(&self) -> &[Arc<Space>] {
        &self.dofs.spaces
    }

    fn points(&self) -> Vec<Point> {
        Vec::new()
    }

    fn impose(&self, u: &mut [f64], time: f64) -> Result<()> {
        self.dofs.impose(u, time)
    }

    fn residual(&self, state: &State) -> Result<Vec<f64>> {
        self.gathered(state, |kind| &kind.residual)
    }

    fn initial_load(&self, time: f64) -> Result<Option<Vec<f64>>> {
        let zeros = vec![0.0; self.dofs.size()];
        let load = || self.gathered(&State::steady(&zeros, time), |kind| &kind.initial);
        (!self.form.problem.initial_deltas.is_empty()).then(load).transpose()
    }

    fn linearise(&self, state: &State) -> Result<Box<dyn FactoredJacobian + '_>> {
        Ok(Box::new(self.factored(state)?))
    }

    fn inspect(&self, _: &State, place: Location) -> Result<Inspection> {
        Ok(self.inspection_at(place))
    }

    fn stencils(&self, state: &State, vertices: &[usize], frozen: bool) -> Result<Option<Vec<Stencil>>> {
        self.stencils_at(state, vertices, frozen).map(Some)
    }

    fn one_sided(&self) -> Vec<usize> {
        let (size, kinds) = (self.space().size(), self.kinds.iter().filter(|kind| kind.is_on_side));
        let of_kind = |kind: &Kind| {
            let carried = kind.rows.iter().filter(|&&row| self.form.problem.is_carried(row));
            carried.flat_map(|row| kind.nodes.iter().map(move |&it| row * size + self.lattice.vertex(it))).collect()
        };
        kinds.flat_map::<Vec<usize>, _>(of_kind).collect()
    }

    fn as_assembling(&self) -> Option<&dyn Assembles> {
        Some(self)
    }
}
