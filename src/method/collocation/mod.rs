//! Collocation on an interval. In each cell u is a polynomial of degree N + 1 that meets the equation at the N Gauss
//! points; at each vertex, u and a slope or a flux jump as prescribed.
//!
//! The order is 2N at the vertices and N + 2 between them (de Boor and Swartz 1973). The four methods are those that
//! Ochoa Toledo (2001) compares, and differ in how they solve the linear problem.

mod defect;
mod ends;
mod equations;
mod hermite;
mod inspection;
mod linear;
mod local;
mod overlapping;
mod schwarz;
mod standard;
mod trefftz;
mod tridiagonal;
mod vertices;

pub use defect::{Defect, defects};
pub use ends::is_sealed;
pub use equations::Compiled;

use super::inspection::Inspection;
use super::{FactoredJacobian, Method, ScalarForm, State};
use crate::basis::{Point, Rule};
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::field::{CellBatch, CellValues, Integrand, Space};
use crate::formula::Var;
use crate::mesh::{Axis, Location, Mesh};
use crate::problem::Name;
use crate::text::cited;
use equations::Equations;
use hermite::Hermite;
use linear::Linear;
use overlapping::{Overlapping, Patches};
use schwarz::Schwarz;
use standard::Standard;
use std::{array::from_fn, rc::Rc, sync::Arc};
use trefftz::Trefftz;
use vertices::Vertices;

/// One of the four methods, of one degree on one mesh.
pub struct Collocation<'a> {
    form: ScalarForm<'a>,
    name: Name,
    space: Arc<Space>,
    equations: &'a Equations,
    /// The Gauss points.
    batches: Vec<CellBatch>,
    vertices: Vertices<'a>,
}

fn axis(space: &Space) -> &Axis {
    &space.mesh.grid.as_ref().expect("the mesh of an interval is a grid").axes[0]
}

impl<'a> Collocation<'a> {
    /// `breaks` are the vertices at which coefficients may jump.
    pub fn new(
        form: ScalarForm<'a>,
        compiled: &'a Compiled,
        name: Name,
        mesh: Arc<Mesh>,
        degree: usize,
        breaks: &[f64],
    ) -> Result<Self> {
        let space = Arc::new(Space::broken(mesh, degree));
        let equations = compiled.of(form, &space)?;
        let batches = CellBatch::cover(&space, |shape| Rule::gauss(shape, degree - 1));
        let vertices = Vertices::new(form, equations, &space, axis(&space), breaks);
        Ok(Self { form, name, space, equations, batches, vertices })
    }

    /// The first outputs of an integrand at each point of some batches.
    fn evaluate<const N: usize>(
        &self,
        batches: &[CellBatch],
        what: &Integrand,
        state: &State,
    ) -> Result<Vec<[f64; N]>> {
        let (mut cell_values, mut found) = (CellValues::default(), Vec::new());
        // Second derivatives that are never set read as 0.
        let curved = state.u.iter().any(|&value| value != 0.0);
        for batch in batches {
            state.sample(&self.space, batch, &mut cell_values);
            if curved {
                cell_values.load_second_derivatives(batch);
            }
            what.run(&mut cell_values)?;
            let rows: [&[f64]; N] = from_fn(|output| cell_values.outputs.row(output));
            found.extend((0..batch.size()).map(|q| rows.map(|row| row[q])));
        }
        Ok(found)
    }

    /// How far u is from the target of a projection at each Gauss point. d is left out, since it may be 0.
    fn misfit(&self, state: &State) -> Result<Vec<[f64; 1]>> {
        let initial = &self.form.problem.u.initial;
        self.evaluate(&self.batches, &Integrand::new(&[self.form.problem.graph.var(Var::Rate)], initial), state)
    }

    fn linear(&self, state: &State) -> Result<Linear<'_>> {
        let (basis, axis) = (Hermite::of(self.space.degree()), axis(&self.space));
        let operator = match state.target {
            Some(_) => vec![[state.shift, 0.0, 0.0]; basis.count() * axis.cells()],
            None => self.evaluate(&self.batches, &self.equations.operator, state)?,
        };
        let conditions = self.vertices.linearise(&self.space, axis, state)?;
        if let Some(cell) = conditions.windows(2).position(|pair| pair[0][1][1] == 0.0 || pair[1][0][1] == 0.0) {
            let message = text!(
                "a is 0 at {place}, where collocation needs it to join the fluxes of the two sides. Use the method fem.",
                place = self.form.problem.variables().describe([axis.vertices[cell + 1], 0.0])
            );
            let code = if self.form.linear { ErrorCode::Unsupported } else { ErrorCode::NoConvergence };
            return Err(Error::new(code, message).at("equation.a"));
        }
        let linear = Linear { basis, axis, operator, conditions, on_axis: None, contacts: Vec::new() };
        let linear = linear.with_contacts(&self.vertices.contacts(&self.space, state.time)?);
        Ok(if ends::on_axis(self.form.problem, 0) { linear.about_axis() } else { linear })
    }

    fn adjoint<'b>(&self, linear: &Linear<'b>, state: &State) -> Result<Linear<'b>> {
        let operator = self.evaluate(&self.batches, &self.equations.adjoint(self.form)[0], state)?;
        Ok(Linear { operator, conditions: Vec::new(), contacts: Vec::new(), ..*linear })
    }

    fn trefftz<'b>(&'b self, linear: &Rc<Linear<'b>>, state: &State) -> Result<Option<Trefftz<'b>>> {
        let (adjoint, at_ends) = (self.adjoint(linear, state)?, &self.equations.adjoint(self.form)[1]);
        let corners = CellBatch::cover(&self.space, |shape| Rule::at(shape.corners().iter().copied()));
        let ends = self.evaluate::<2>(&corners, at_ends, state)?;
        Trefftz::new(linear, &adjoint, ends.as_chunks().0, self.space.mesh.symmetry).transpose()
    }
}

impl Method for Collocation<'_> {
    fn spaces(&self) -> &[Arc<Space>] {
        std::slice::from_ref(&self.space)
    }

    fn points(&self) -> Vec<Point> {
        self.batches[0].rule.points.clone()
    }

    fn projects(&self) -> bool {
        true
    }

    /// Values and jumps are among the equations, so corrections see to them.
    fn impose(&self, _: &mut [f64], _: f64) -> Result<()> {
        Ok(())
    }

    fn residual(&self, state: &State) -> Result<Vec<f64>> {
        let points = match state.target {
            Some(_) => self.misfit(state)?,
            None => self.evaluate(&self.batches, &self.equations.residual, state)?,
        };
        Ok(linear::lay_out(points.into_flattened(), self.vertices.defects(&self.space, axis(&self.space), state)?))
    }

    fn inspect(&self, state: &State, place: Location) -> Result<Inspection> {
        self.inspection_at(state, place)
    }

    fn linearise(&self, state: &State) -> Result<Box<dyn FactoredJacobian + '_>> {
        let linear = Rc::new(self.linear(state)?);
        // A projection or an explicit step has no differential operator, and so no adjoint to take weights from.
        let differential = state.weight != 0.0 || state.artificial != 0.0;
        let own: Option<Box<dyn FactoredJacobian>> = match self.name {
            Name::Overlapping => Patches::new(&linear).map(Overlapping::new).transpose()?.map(|it| Box::new(it) as _),
            Name::Schwarz => Patches::new(&linear).map(Schwarz::new).transpose()?.map(|it| Box::new(it) as _),
            Name::TrefftzHerrera if differential => self.trefftz(&linear, state)?.map(|it| Box::new(it) as _),
            _ => return Ok(Box::new(Standard::new(linear, None)?)),
        };
        own.map_or_else(|| Ok(Box::new(Standard::new(linear, Some(fallback(self.name)))?) as _), Ok)
    }
}

fn fallback(name: Name) -> Warning {
    let message = text!(
        "On this mesh a local problem of the method {name} is singular or nearly so, as when its cells resonate. \
         Standard collocation, which has no local problems, was used in its place. Change the number of cells to avoid this.",
        name = cited(name)
    );
    Warning::new(WarningCode::Fallback, message).at("method.name")
}
