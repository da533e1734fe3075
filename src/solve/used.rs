//! The settings that a solve really used, in the words of the `method` table.

use super::run::Run;
use crate::basis::Shape;
use crate::linalg::Solver;
use crate::problem::{Convection, Diagonal, Local, Name, Nonlinear, Problem, Treatment, Variant};
use serde::Serialize;

/// The settings that were really used.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Used {
    /// The method.
    pub name: Name,
    /// The polynomial degree.
    pub degree: usize,
    /// The cells along each axis, if the mesh is a grid.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<usize>,
    /// The cells of the mesh in all.
    pub elements: usize,
    /// The shape of the cells, in 2D.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<Shape>,
    /// The diagonal of triangles.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diagonal: Option<Diagonal>,
    /// The treatment of walls, for finite elements.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub treatment: Option<Treatment>,
    /// The sides that were treated.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub singular: Vec<String>,
    /// The highest root that mapped cells were built for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub root: Option<f64>,
    /// The exponent of graded cells.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grading: Option<f64>,
    /// The family of optimal functions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variant: Option<Variant>,
    /// How their local problems were solved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub local: Option<Local>,
    /// Whether they had the streamline term. For finite elements it is given only if they had.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub streamline: Option<bool>,
    /// The differences of the terms of first order, for that method.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub convection: Option<Convection>,
    /// The sides and lines whose layers the grid was graded into.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<String>,
    /// The overlap of Schwarz's subdomains on a rectangle, before it is rounded to whole cells.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overlap: Option<f64>,
    /// The nonlinear iteration, if one was needed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nonlinear: Option<Nonlinear>,
    /// The solver of the last linear system.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solver: Option<Solver>,
}

impl Used {
    pub(super) fn new(problem: &Problem, run: &Run, iterated: bool) -> Self {
        let (plan, mesh) = (&run.plan, run.field().mesh());
        let power =
            |treatment| plan.walls.iter().flatten().copied().reduce(f64::max).filter(|_| plan.treatment == treatment);
        let treated = problem.domain.sides().into_iter().zip(&plan.walls).filter(|(_, wall)| wall.is_some());
        let mut layers: Vec<_> = plan.layers.iter().flatten().map(|layer| layer.name.clone()).collect();
        layers.dedup();
        Self {
            name: plan.name,
            degree: plan.degree,
            cells: mesh.grid.iter().flat_map(|grid| &grid.axes).map(|axis| axis.cells()).collect(),
            elements: mesh.cells.len(),
            shape: Some(mesh.cells[0].shape)
                .filter(|&shape| shape != Shape::Interval && mesh.cells.iter().all(|cell| cell.shape == shape)),
            diagonal: (plan.shape == Shape::Triangle && mesh.grid.is_some()).then_some(plan.diagonal),
            treatment: (plan.name == Name::Fem).then_some(plan.treatment),
            singular: treated.map(|(side, _)| side.to_owned()).collect(),
            root: power(Treatment::Mapped),
            grading: power(Treatment::Graded),
            variant: plan.recipe.map(|recipe| recipe.variant),
            local: plan.recipe.map(|recipe| recipe.local),
            streamline: plan.recipe.map(|recipe| recipe.streamline).or(plan.streamline.then_some(true)),
            convection: (plan.name == Name::Differences)
                .then(|| problem.method.convection.unwrap_or(Convection::Central)),
            layers,
            overlap: plan.overlap,
            nonlinear: iterated.then_some(problem.method.nonlinear),
            solver: run.summary.solver,
        }
    }
}
