//! Makes the mesh that a plan describes, unless it would be too large.

use super::{Plan, rectangle};
use crate::basis::Shape;
use crate::error::{Error, Result};
use crate::formula::Var;
use crate::linalg::{MEMORY_LIMIT, lu_bytes, system_bytes};
use crate::mesh::{Axis, Cut, Grid, Mesh, Spacing, Tiling};
use crate::problem::{Diagonal, GridMap, Name, Nonlinear, Problem, Scheme, Treatment};
use crate::survey::layers;
use crate::text::rounded;
use std::sync::Arc;

/// Larger systems seldom fit in the memory that wasm can address.
const MOST_UNKNOWNS: f64 = 2e6;
/// Where Rudomin (1984) adds vertices to a wall cell, in 1D and in 2D.
const REFINEMENTS: [&[f64]; 2] = [&[0.0625, 0.125, 0.1875, 0.25, 0.5, 0.75], &[0.25, 0.5]];

/// Whether the matrix is that of a system, or sure to be unsymmetric. Explicit steps and Picard's iteration may leave
/// convection out of it.
fn needs_lu(problem: &Problem) -> bool {
    let explicit = problem.time.is_some_and(|time| time.theta() == Some(0.0));
    let convects = problem.as_scalar().is_some_and(|scalar| scalar.equation.convects());
    problem.unknowns.len() > 1 || convects && !explicit && problem.method.nonlinear == Nonlinear::Newton
}

impl Plan {
    pub fn mesh(&self, problem: &Problem) -> Result<Arc<Mesh>> {
        if self.tiling.is_some() {
            return Ok(Arc::new(self.tiling(problem)?.mesh(self.degree, problem.domain.symmetry)?));
        }
        self.check_size(problem)?;
        let axes = (0..problem.dimension()).map(|axis| self.axis(problem, axis)).collect::<Result<_>>()?;
        let cut = match (self.shape, self.diagonal) {
            (Shape::Triangle, Diagonal::Rising) => Cut::Rising,
            (Shape::Triangle, _) => Cut::Falling,
            _ => Cut::Whole,
        };
        let straight_diagonals = self.treatment == Treatment::QuarterStraight && self.shape == Shape::Triangle;
        Ok(Arc::new(Grid { axes, cut, straight_diagonals }.mesh(problem.domain.symmetry)))
    }

    /// A better solve to check one on `mesh` against, with its mesh.
    pub fn richer(&self, problem: &Problem, mesh: &Arc<Mesh>) -> (Self, Result<Arc<Mesh>>) {
        if self.name == Name::Fem && (mesh.grid.is_some() || self.goal.is_some()) {
            return (self.neighbour(), self.check_size(problem).map(|()| mesh.clone()));
        }
        let richer = match &self.tiling {
            // A single triangle has no inner node below degree 3.
            Some(_) if mesh.cells.len() == 1 && self.degree == 1 => self.neighbour().neighbour(),
            Some(_) => self.neighbour(),
            None => self.finer(problem),
        };
        let mesh = richer.mesh(problem);
        (richer, mesh)
    }

    /// The plan's cells, in the form that can be refined one by one.
    pub fn tiling(&self, problem: &Problem) -> Result<Tiling> {
        let Some(first) = &self.tiling else {
            return Tiling::of_grid(&*self.mesh(problem)?).joined(&problem.domain.periods);
        };
        self.check_tiling(problem, first.cells() as f64 * libm::exp2(2.0 * self.refine as f64))?;
        Ok((0..self.refine).fold(Tiling::clone(first), |tiling, _| tiling.halved()))
    }

    /// The band of so many triangles is not known yet, so they are counted as a narrow strip.
    pub fn check_tiling(&self, problem: &Problem, cells: f64) -> Result<()> {
        self.check_counts(problem, cells / 64.0, 32.0)
    }

    /// Refuses what is too large before any of it is made.
    pub(super) fn check_size(&self, problem: &Problem) -> Result<()> {
        let count =
            |axis: usize| self.cells[axis].max(self.required[axis].len() + 1) as f64 * libm::exp2(self.refine as f64);
        self.check_counts(problem, count(0), count(1))
    }

    fn check_counts(&self, problem: &Problem, nx: f64, ny: f64) -> Result<()> {
        let k = self.degree as f64;
        // A sum over the unknowns of something that depends on their degrees.
        let sum = |term: &dyn Fn(f64) -> f64| -> f64 {
            problem.unknowns.iter().map(|unknown| term((k - unknown.degree_below as f64).max(1.0))).sum()
        };
        let (nodes, bytes) = if problem.dimension() == 1 {
            let per_cell = sum(&|k| k);
            (sum(&|k| k * nx - 1.0), system_bytes(per_cell * nx, per_cell, problem.method.solver))
        } else if self.name == Name::Dg {
            let per_cell = sum(&|k| (k + 1.0) * if self.shape == Shape::Triangle { k + 2.0 } else { k + 1.0 });
            let (size, is_explicit) = (per_cell * nx * ny, problem.time.is_some_and(|it| it.scheme == Scheme::Ssprk4));
            (
                size,
                if is_explicit { 600.0 * size } else { lu_bytes(size, per_cell * (nx.min(ny) + 1.0), 5.0 * per_cell) },
            )
        } else if ![Name::Fem, Name::Differences].contains(&self.name) {
            rectangle::size(self, nx, ny, problem.method.solver)
        } else {
            // From degree 3 up, only the nodes of vertices and edges reach the global system.
            let edges = if self.shape == Shape::Triangle { 3.0 } else { 2.0 };
            let (kept, eliminated) = if k < 3.0 {
                (sum(&|k| k * k), 0.0)
            } else {
                (sum(&|k| 1.0 + edges * (k - 1.0)), 8.0 * sum(&|k| (k + 1.0).powi(2)).powi(2) / (edges - 1.0))
            };
            let (size, half_bandwidth) = (kept * nx * ny, kept * (nx.min(ny) + 1.0));
            let system = system_bytes(size, half_bandwidth, problem.method.solver);
            let entries = sum(&|k| 1.0 + k * if self.shape == Shape::Triangle { 5.0 } else { 7.0 });
            let lu = if needs_lu(problem) { lu_bytes(size, half_bandwidth, entries) } else { 0.0 };
            // What is left of a cell then makes far longer rows than `system_bytes` counts on.
            let couplings = if k < 3.0 { 0.0 } else { 600.0 * sum(&|k| k).powi(2) };
            let nodes = sum(&|k| (k * nx - 1.0).max(1.0) * (k * ny - 1.0).max(1.0));
            (nodes, lu.max(system + couplings * nx * ny) + eliminated * nx * ny)
        };
        let message = if nodes > MOST_UNKNOWNS {
            let nodes = rounded(nodes, 3);
            text!(
                "This would have {nodes} unknowns, and the limit is 2,000,000. Use fewer cells or a lower degree.",
                nodes
            )
        } else if bytes > MEMORY_LIMIT {
            let size = rounded(3.0 * bytes / MEMORY_LIMIT, 3);
            text!(
                "This would take {size} GiB of memory, and the limit is 3 GiB. Use fewer cells or a lower degree.",
                size
            )
        } else {
            return Ok(());
        };
        let key =
            ["refine", "cells", "size"].into_iter().find(|key| problem.method.given.contains(key)).unwrap_or("cells");
        Err(Error::limit(&format!("method.{key}"), message))
    }

    fn axis(&self, problem: &Problem, index: usize) -> Result<Axis> {
        let (walls, map) = ([self.walls[2 * index], self.walls[2 * index + 1]], &problem.method.grid[index]);
        let (cells, parts) = (self.cells[index], 1 << self.refine);
        if !walls.contains(&None) && cells * parts < 2 {
            return Err(Error::input("method.cells", text!("An axis with two singular ends needs at least 2 cells.")));
        }
        let formula = |s: f64| if let Some(GridMap::Formula(map)) = map { map.expr.at(&[(Var::S, s)]) } else { s };
        let layered = |s: f64| layers::graded(&self.layers[index], s);
        let spacing = match (map, self.treatment) {
            (Some(GridMap::Formula(_)), _) => Spacing::Formula(&formula),
            (Some(GridMap::Listed(cells)), _) => Spacing::Listed(cells),
            (None, Treatment::Quarter | Treatment::QuarterStraight | Treatment::Special) => Spacing::Quarter,
            (None, Treatment::Slow) => Spacing::Slow,
            (None, Treatment::Refined) => Spacing::Refined(REFINEMENTS[problem.dimension() - 1]),
            (None, Treatment::Mapped) => Spacing::Mapped(self.degree),
            (None, Treatment::Graded) => Spacing::Graded,
            (None, _) if !self.layers[index].is_empty() => Spacing::Formula(&layered),
            (None, _) => Spacing::Regular,
        };
        let axis = match self.adapted.get(index) {
            Some(vertices) => Axis::divided(vertices, |_| parts),
            None => spacing.axis(walls, problem.domain.ranges[index], cells, parts, &self.required[index]),
        };
        let field = format!("method.grid.{}", ["x", "y"][index]);
        if (0..axis.cells()).any(|cell| axis.degree(cell) > self.degree) {
            let message = text!(
                "Mid-nodes away from the middle need degree 2 or more. Raise method.degree, or list only the vertices."
            );
            return Err(Error::unsupported(&field, message));
        }
        let usable =
            |pair: &[f64]| pair[1] - pair[0] > 256.0 * f64::EPSILON * pair[0].abs().max(pair[1].abs()) + 1e-100;
        match (axis.vertices.windows(2).find(|pair| !usable(pair)), map) {
            (None, _) => Ok(axis),
            (Some(pair), Some(_)) if !(pair[0]..).contains(&pair[1]) => Err(Error::input(
                &field,
                text!(
                    "A grid formula must rise steadily with s. This one does not, near {at}.",
                    at = rounded(pair[0], 5)
                ),
            )),
            (Some(pair), _) => Err(Error::limit(
                if map.is_some() { &field } else { "method.cells" },
                text!(
                    "The cells near {at} are too small to tell their ends apart. Use fewer cells, or grade them less.",
                    at = rounded(pair[0], 5)
                ),
            )),
        }
    }
}
