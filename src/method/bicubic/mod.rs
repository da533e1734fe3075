//! Orthogonal collocation with Hermite bicubics (Prenter and Russell 1976).
//!
//! The unknowns are u, u_x, u_y and u_xy at each vertex. The equation holds at the 2 by 2 Gauss points of each cell,
//! and the conditions at the two of each outer edge and at the corners. The order is 4 in L2 and 3 in H1.

mod inspection;
mod lattice;
mod subdomain;
mod system;

use super::inspection::Inspection;
use super::pointwise::Pointwise;
use super::tensor::{TensorBasis, TensorDofMap};
use super::{FactoredJacobian, Method, ScalarForm, Sides, State};
use crate::basis::{Factor, Point, Rule, Shape, gauss};
use crate::error::Result;
use crate::field::{CellBatch, Space};
use crate::formula::Var;
use crate::mesh::{Facet, Location, Mesh};
use crate::problem::{Condition, Kind};
use lattice::Lattice;
use nalgebra::DMatrix;
use std::sync::Arc;
use subdomain::Row;
use system::System;

/// Collocation on one grid. A residual has an entry for each equation of the [`Lattice`].
pub struct Bicubic<'a> {
    form: ScalarForm<'a>,
    space: Arc<Space>,
    lattice: Lattice,
    tensor_basis: TensorBasis,
    dofs: TensorDofMap,
    interior: Pointwise,
    conditions: Vec<Pointwise>,
    /// For Schwarz's method, the fraction of each side that neighbouring subdomains share.
    overlap: Option<f64>,
}

/// A condition at the points of some batches.
fn condition(form: ScalarForm, space: &Arc<Space>, condition: &Condition, batches: Vec<CellBatch>) -> Pointwise {
    let (graph, data) = (&form.problem.graph, &condition.data);
    let [_, qx, qy] = form.terms(0, true);
    let defect = match form.inflow(condition.kind, &data.expr) {
        None => graph.var(Var::U) - &data.expr,
        Some(inflow) => qx * graph.var(Var::Nx) + qy * graph.var(Var::Ny) - form.weighted(&inflow),
    };
    let slopes = form.linearise(&defect);
    let operator = std::array::from_fn(|part| slopes.get(part).cloned().unwrap_or_else(|| graph.constant(0.0)));
    let suspects: Vec<_> = [data].into_iter().chain(form.problem.equation.coefficients()).collect();
    Pointwise::new(space, batches, &[defect], &[operator], &suspects)
}

/// Each condition at its points. A corner takes the sum of those that meet there, or of the values if there are any.
fn conditions(form: ScalarForm, space: &Arc<Space>, lattice: &Lattice) -> Vec<Pointwise> {
    let (sides, mesh) = (Sides::new(form.problem.u, space), &space.mesh);
    let constrained: Vec<Point> =
        sides.dirichlet().flat_map(|(_, facets)| facets).flat_map(|&it| mesh.facet_ends(it)).collect();
    let with_points = |(own, facets): (&Condition, &[Facet])| {
        let mut batches = CellBatch::over_facets(space, facets.to_vec(), &gauss(2));
        for end in 0..2 {
            let counts = |facet: &Facet| {
                lattice.is_corner(facet.cell, Shape::Quad.on_facet(facet.local, end as f64))
                    && (own.kind == Kind::Dirichlet || !constrained.contains(&mesh.facet_ends(*facet)[end]))
            };
            batches.extend(CellBatch::over_facets(space, facets.iter().copied().filter(counts), &[(end as f64, 1.0)]));
        }
        condition(form, space, own, batches)
    };
    sides.iter().map(with_points).collect()
}

/// The state that the conditions are held to. A time step weights its equation, and never them.
fn on_sides<'a>(state: &State<'a>) -> State<'a> {
    State { weight: if state.artificial == 0.0 { 1.0 } else { state.weight }, ..*state }
}

impl<'a> Bicubic<'a> {
    pub fn new(form: ScalarForm<'a>, mesh: Arc<Mesh>, overlap: Option<f64>) -> Self {
        let (lattice, space) = (Lattice::new(&mesh), Arc::new(Space::broken(mesh, 3)));
        let tensor_basis =
            TensorBasis::new(3, (0..16).map(|n| [Factor::CUBICS[n % 4], Factor::CUBICS[n / 4]]).collect(), 16);
        let scales = tensor_basis.scales(&space.mesh, 16);
        let dofs = TensorDofMap { size: lattice.size(), slots: 16, unknowns: lattice.unknowns(), scales };
        let batches = CellBatch::cover(&space, |shape| Rule::gauss(shape, 2));
        let suspects: Vec<_> = form.problem.equation.coefficients().collect();
        let operator = form.expand(&form.operator());
        let interior = Pointwise::new(&space, batches, &[form.strong_residual()], &[operator], &suspects);
        let conditions = conditions(form, &space, &lattice);
        Self { form, space, lattice, tensor_basis, dofs, interior, conditions, overlap }
    }

    /// The equation and the conditions, each with the state that it is held to.
    fn parts<'b>(&self, state: &State<'b>) -> impl Iterator<Item = (&Pointwise, State<'b>)> {
        let on_sides = on_sides(state);
        [(&self.interior, *state)].into_iter().chain(self.conditions.iter().map(move |part| (part, on_sides)))
    }

    /// The linear equations at a state.
    fn rows(&self, state: &State) -> Result<Vec<Row>> {
        let mut rows = vec![Row::default(); self.dofs.size];
        for (part, state) in self.parts(state) {
            part.operators(&self.tensor_basis, &state, &mut |at, operators| {
                let scales = &self.dofs.scales[self.dofs.of_cell(at.cell)];
                for (q, &point) in at.rule.points.iter().enumerate() {
                    let row = &mut rows[self.lattice.equation(at.cell, point)];
                    row.cell = at.cell;
                    (0..16).for_each(|n| row.entries[n] += scales[n] * operators[0][(q, n)]);
                }
            })?;
        }
        Ok(rows)
    }

    /// The nodal values of the function with these unknowns.
    fn values(&self, unknowns: &[f64]) -> Vec<f64> {
        let coefficient = |n, cell| self.dofs.coefficient(16 * cell + n, unknowns);
        self.tensor_basis.values(&DMatrix::from_fn(16, self.space.mesh.cells.len(), coefficient))
    }
}

impl Method for Bicubic<'_> {
    fn spaces(&self) -> &[Arc<Space>] {
        std::slice::from_ref(&self.space)
    }

    fn points(&self) -> Vec<Point> {
        Rule::gauss(Shape::Quad, 2).points
    }

    fn projects(&self) -> bool {
        self.form.has_mass()
    }

    fn impose(&self, u: &mut [f64], _: f64) -> Result<()> {
        self.tensor_basis.join(u, &self.dofs, &vec![0.0; u.len()]);
        Ok(())
    }

    fn residual(&self, state: &State) -> Result<Vec<f64>> {
        let mut residual = vec![0.0; self.dofs.size];
        for (part, state) in self.parts(state).take(if state.constrained { usize::MAX } else { 1 }) {
            part.residuals(&state, &mut |at| {
                for (&point, value) in at.rule.points.iter().zip(at.values(0)) {
                    residual[self.lattice.equation(at.cell, point)] += value;
                }
            })?;
        }
        Ok(residual)
    }

    fn inspect(&self, state: &State, place: Location) -> Result<Inspection> {
        self.inspection_at(state, place)
    }

    fn linearise(&self, state: &State) -> Result<Box<dyn FactoredJacobian + '_>> {
        Ok(Box::new(System::new(self, self.rows(state)?)?))
    }
}
