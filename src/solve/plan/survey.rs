//! A look at a problem's data on a plain mesh, before any method is chosen.

use super::{breaks, shapes};
use crate::basis::{Line, Rule, between};
use crate::error::{Error, Result, Warning, WarningCode};
use crate::field::{CellBatch, CellValues, Space, Span};
use crate::formula::{Expr, Program, SOLUTION, Var};
use crate::mesh::{Facet, Grid, Mesh, Spacing, Tiling};
use crate::method::Sides;
use crate::problem::{Condition, Diffusion, Kind, Problem};
use crate::solve::log::Log;
use crate::text::rounded;
use std::{rc::Rc, slice::from_ref, sync::Arc};

/// The cells along an axis, in 1D and in 2D.
const CELLS: [usize; 2] = [48, 12];

pub struct Survey<'a> {
    pub problem: &'a Problem,
    /// The coordinates along each axis at which a mesh must have a vertex.
    pub required: [Vec<f64>; 2],
    /// The cells of the survey, on a shape or a mesh file.
    pub tiling: Option<Rc<Tiling>>,
    pub space: Arc<Space>,
    pub sides: Sides<'a>,
    /// Gauss points of all cells.
    pub interior: Vec<CellBatch>,
    /// -1 if a is negative throughout, else 1.
    pub orientation: f64,
}

/// The lines that a grid must follow, and a grid that does.
fn plain_grid(problem: &Problem, log: &mut Log) -> Result<([Vec<f64>; 2], Space)> {
    let (required, cells) = (breaks::required(problem, log), CELLS[problem.dimension() - 1]);
    if required[0].len().saturating_mul(required[1].len().max(1)) > 250_000 {
        let message = text!("There are too many interfaces and breaks for a mesh to follow. Use fewer.");
        return Err(Error::limit("interfaces", message));
    }
    let axis = |(&range, required): (_, &Vec<f64>)| Spacing::Regular.axis([None; 2], range, cells, 1, required);
    let grid = Grid::whole(problem.domain.ranges.iter().zip(&required).map(axis).collect());
    Ok((required, Space::broken(Arc::new(grid.mesh(problem.domain.symmetry)), 1)))
}

impl<'a> Survey<'a> {
    pub fn new(problem: &'a Problem, log: &mut Log) -> Result<Self> {
        let (required, tiling, space) = match &problem.domain.geometry {
            Some(geometry) => {
                shapes::coarse(problem, geometry, log).map(|(lines, tiling, space)| (lines, Some(tiling), space))?
            }
            None => plain_grid(problem, log).map(|(lines, space)| (lines, None, space))?,
        };
        let points = if space.mesh.cells.len() < 100 { 3 } else { 2 };
        let space = Arc::new(space);
        let (sides, interior) =
            (Sides::new(problem, &space), CellBatch::cover(&space, |shape| Rule::gauss(shape, points)));
        for condition in sides.idle().filter(|condition| condition.side.is_some() || condition.part.is_some()) {
            let message =
                text!("This condition applies nowhere: its where never holds, or earlier ones cover the side.");
            log.warn(
                Warning::new(WarningCode::Ignored, message).at(&condition
                    .part
                    .as_ref()
                    .unwrap_or(&condition.data)
                    .field),
            );
        }
        let mut survey = Self { problem, required, tiling, space, sides, interior, orientation: 1.0 };
        survey.orientation = survey.sign_of_diffusion()?;
        survey.check_capacity()?;
        Ok(survey)
    }

    /// The same survey at the points of another mesh.
    pub fn on(&self, mesh: &Arc<Mesh>) -> Self {
        let space = Arc::new(Space::broken(mesh.clone(), 1));
        let (sides, interior) =
            (Sides::new(self.problem, &space), CellBatch::cover(&space, |shape| Rule::gauss(shape, 3)));
        Self { required: self.required.clone(), tiling: None, space, sides, interior, ..*self }
    }

    /// `count` times through the span, unless the expression does not depend on time.
    pub fn times(&self, expr: &Expr, count: usize) -> Vec<f64> {
        match &self.problem.time {
            Some(time) if expr.depends_on(&[Var::T]) => {
                (0..count).map(|i| time.start + (time.end - time.start) * i as f64 / (count - 1) as f64).collect()
            }
            _ => vec![self.problem.start()],
        }
    }

    /// Points along some facets, their ends included.
    pub fn along(&self, facets: &[Facet]) -> Vec<CellBatch> {
        CellBatch::over_facets(
            &self.space,
            facets.to_vec(),
            &Line::of(4).nodes.iter().map(|&s| (s, 1.0)).collect::<Vec<_>>(),
        )
    }

    /// The range of an expression over some batches and through time, with the variables of u set to `fixed`.
    pub fn span(&self, batches: &[CellBatch], expr: &Expr, fixed: &[(Var, f64)]) -> Span {
        if let Some(value) = expr.as_constant().filter(|_| !batches.is_empty()) {
            return Span::EMPTY.with(&[value]);
        }
        let on_facets = batches.iter().any(|batch| batch.rule.touches_facets);
        let program = Program::new(from_ref(&if on_facets { expr.one_sided() } else { expr.clone() }));
        let (mut cell_values, mut span, times) =
            (CellValues::default(), Span::EMPTY, self.times(expr, if on_facets { 65 } else { 9 }));
        for batch in batches {
            cell_values.place(&self.space, batch, 0.0);
            fixed.iter().for_each(|&(var, value)| cell_values.variables.fill(var, value));
            for &time in &times {
                cell_values.variables.fill(Var::T, time);
                span = span.with(cell_values.run(&program).row(0));
            }
        }
        span
    }

    pub fn has_value(&self, side: usize) -> bool {
        let on_side = |facet: &Facet| self.space.mesh.boundary.contains(&(*facet, side));
        self.sides.dirichlet().any(|(_, facets)| facets.iter().any(on_side))
    }

    /// The range of the prescribed values and of the initial data.
    pub fn given_values(&self) -> Span {
        let sides =
            self.sides.dirichlet().map(|(condition, facets)| self.span(&self.along(facets), &condition.data.expr, &[]));
        let initial = self.problem.time.iter().map(|time| {
            let at_start = time.initial.expr.substitute(&[(Var::T, self.problem.graph.constant(time.start))]);
            self.span(&CellBatch::cover(&self.space, |shape| Rule::clustered(shape, 9)), &at_start, &[])
        });
        sides.chain(initial).fold(Span::EMPTY, Span::join)
    }

    /// The range of a coefficient. One that depends on u is tried at the given values, or if it is 0 there, above them.
    fn coefficient(&self, expr: &Expr) -> Span {
        let near_corners = |shape: crate::basis::Shape| {
            Rule::at(shape.corners().iter().map(|&corner| between(corner, shape.centre(), 1e-6)))
        };
        let batches =
            if expr.depends_on(&[Var::X, Var::Y]) { CellBatch::cover(&self.space, near_corners) } else { Vec::new() };
        let at = |u: f64| {
            let fixed = [(Var::U, u), (Var::Ux, 1.0)];
            self.span(&self.interior, expr, &fixed).join(self.span(&batches, expr, &fixed))
        };
        if !expr.depends_on(&SOLUTION) {
            return at(0.0);
        }
        let guess = self.problem.equation.guess.iter().map(|guess| self.span(&self.interior, &guess.expr, &[]));
        let given = guess.fold(self.given_values(), Span::join);
        let [least, most] = if given.size() > 1e-7 { [given.least, given.most] } else { [0.0; 2] };
        let span = at(least).join(at(most)).join(at((least + most) / 2.0));
        if span.size() > 0.0 { span } else { at(most + most.abs().max(1.0)) }
    }

    fn has_flux(&self) -> bool {
        let flows = |it: &Condition| matches!(it.kind, Kind::Neumann | Kind::TotalFlux) && !it.derived;
        self.sides.iter().any(|(condition, _)| flows(condition) && !condition.data.expr.is_zero())
    }

    fn sign_of_diffusion(&self) -> Result<f64> {
        let refuse = |message| Err(Error::input("equation.a", message));
        let [[xx, xy], [yx, yy]] = self.problem.equation.tensor();
        if let Diffusion::Tensor(_) = self.problem.equation.a {
            let determinant = self.coefficient(&(&xx * &yy - ((xy + yx) / 2.0).powf(2.0)));
            if !determinant.is_empty() && (determinant.least < -1e-12 * determinant.size() || determinant.most <= 0.0) {
                return refuse(text!(
                    "This tensor does not diffuse in every direction, so the equation is not elliptic. The product of its \
                     diagonal entries must exceed the square of the mean of the other two."
                ));
            }
        }
        let span = self.coefficient(&(&xx + yy));
        let (negative, positive) = (span.least < -1e-13 * span.size(), span.most > 1e-13 * span.size());
        match (negative, positive) {
            // What is not a number is reported where it is met, with its place.
            _ if span.is_empty() => Ok(1.0),
            (false, false) => refuse(text!(
                "a is 0 throughout, so this is not a diffusion equation. Give it a positive value, however small."
            )),
            (true, true) if !xx.depends_on(&SOLUTION) => refuse(text!(
                "a changes sign inside the domain, so the problem is not well posed. Make it positive throughout."
            )),
            (true, false) if self.problem.time.is_some() => refuse(text!(
                "With a negative a, diffusion runs backwards in time, which has no stable solution. Make a positive."
            )),
            (true, false) if self.problem.equation.written.is_some() && self.has_flux() => refuse(text!(
                "a comes out negative here, which would turn the fluxes round. Write the term of second order as \
                 -div(a grad(u)), with a positive."
            )),
            (true, false) => Ok(-1.0),
            _ => Ok(1.0),
        }
    }

    fn check_capacity(&self) -> Result<()> {
        let span = self.coefficient(&self.problem.equation.d.expr);
        if span.least < -1e-13 * span.size() {
            let least = rounded(span.least, 3);
            let message = text!(
                "d falls to {least}. Where it is negative, diffusion runs backwards in time. Make d positive.",
                least
            );
            return Err(Error::input("equation.d", message));
        }
        Ok(())
    }
}
