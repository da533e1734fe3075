//! Samples formulas on a plain mesh that follows their breaks.

use super::coverage::{Block, Search};
use super::{breaks, shapes};
use crate::basis::{Line, Rule};
use crate::error::{Error, Result, Warning, WarningCode};
use crate::field::{CellBatch, CellValues, Enclosure, Space, Span};
use crate::formula::{Expr, Interval, Program, Var};
use crate::mesh::{Facet, Grid, Mesh, Spacing, Tiling};
use crate::method::Sides;
use crate::problem::{Condition, Problem};
use std::{rc::Rc, slice::from_ref, sync::Arc};

/// The cells along an axis, in 1D and in 2D: few, since every solve pays for them.
const CELLS: [usize; 2] = [48, 12];

pub struct Sampler<'a> {
    pub problem: &'a Problem,
    /// The coordinates along each axis at which a mesh must have a vertex.
    pub required: [Vec<f64>; 2],
    /// Its cells, on a shape or a mesh file.
    pub tiling: Option<Rc<Tiling>>,
    pub space: Arc<Space>,
    /// The conditions of each unknown.
    pub boundaries: Vec<Sides<'a>>,
    /// Gauss points of all cells.
    pub interior: Vec<CellBatch>,
}

/// The lines that a grid must follow, and a grid that does.
fn plain_grid(problem: &Problem, warnings: &mut Vec<Warning>) -> Result<([Vec<f64>; 2], Space)> {
    let (required, cells) = (breaks::required(problem, warnings), CELLS[problem.dimension() - 1]);
    if required[0].len().saturating_mul(required[1].len().max(1)) > 250_000 {
        let message = text!("There are too many interfaces and breaks for a mesh to follow. Use fewer.");
        return Err(Error::limit("interfaces", message));
    }
    let axis = |(&range, required): (_, &Vec<f64>)| Spacing::Regular.axis([None; 2], range, cells, 1, required);
    let grid = Grid::whole(problem.domain.ranges.iter().zip(&required).map(axis).collect());
    Ok((required, Space::broken(Arc::new(grid.mesh(problem.domain.symmetry)), 1)))
}

impl<'a> Sampler<'a> {
    pub fn new(problem: &'a Problem, warnings: &mut Vec<Warning>) -> Result<Self> {
        let (required, tiling, space) = match &problem.domain.geometry {
            Some(geometry) => shapes::coarse(problem, geometry, warnings)
                .map(|(lines, tiling, space)| (lines, Some(tiling), space))?,
            None => plain_grid(problem, warnings).map(|(lines, space)| (lines, None, space))?,
        };
        super::deltas::check(problem, &space.mesh, warnings)?;
        let points = if space.mesh.cells.len() < 100 { 3 } else { 2 };
        let sampler = Self { tiling, ..Self::in_space(problem, required, space, points) };
        // In a system one entry can stand for conditions on several sides, and on several unknowns.
        let key = |condition: &'a Condition| &condition.part.as_ref().unwrap_or(&condition.data).field;
        let is_used = |field: &String| {
            let mut used = sampler.boundaries.iter().flat_map(Sides::iter);
            problem.system.is_some() && (field == "boundary" || used.any(|it| key(it.0) == field))
        };
        let idle = sampler.boundaries.iter().flat_map(Sides::idle).filter(|it| it.side.is_some() || it.part.is_some());
        for field in idle.map(key).filter(|field| !is_used(field)) {
            let message =
                text!("This condition applies nowhere: its where never holds, or earlier ones cover the side.");
            Warning::new(WarningCode::Ignored, message).at(field).add_to(warnings);
        }
        Ok(sampler)
    }

    fn in_space(problem: &'a Problem, required: [Vec<f64>; 2], space: Space, points: usize) -> Self {
        let boundaries = problem.unknowns.iter().map(|unknown| Sides::new(unknown, &space)).collect();
        let interior = CellBatch::cover(&space, |shape| Rule::gauss(shape, points));
        Self { problem, required, tiling: None, space: Arc::new(space), boundaries, interior }
    }

    /// The same at the points of another mesh.
    pub fn on_mesh(&self, mesh: &Arc<Mesh>) -> Self {
        Self::in_space(self.problem, self.required.clone(), Space::broken(mesh.clone(), 1), 3)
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

    /// Whether an expression of position and time is positive anywhere inside, be it only in a narrow peak or a pulse.
    pub fn is_ever_positive(&self, expr: &Expr) -> bool {
        let (mesh, program) = (&self.space.mesh, Program::new(&[expr.max(&expr.graph().constant(0.0))]));
        let (start, span) = (self.problem.start(), self.problem.time.map_or(0.0, |time| time.end - time.start));
        let in_space = |side: usize| side < mesh.dimension() && expr.depends_on(&Var::POSITION);
        let varies = [in_space(0), in_space(1), expr.depends_on(&[Var::T])];
        (0..if varies[0] { mesh.cells.len() } else { 1 }).any(|cell| {
            let enclosure = Enclosure::new(mesh, cell, None);
            let bound = |[s, t, part]: Block| {
                enclosure.bound(&program, [s, t], Interval::new(start + part.low * span, start + part.high * span))
            };
            Search { bound: &bound, varies, seen: Span::EMPTY.with(&[0.0]), least: 0.0 }.run().is_some()
        })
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
}
