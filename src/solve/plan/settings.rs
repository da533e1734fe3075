//! A method with all its settings, the mesh that it starts on, and how far that is refined.

use crate::basis::{MAX_DEGREE, Shape};
use crate::field::OutputMap;
use crate::mesh::{Forest, Geometry, Tiling};
use crate::method::optimal::Recipe;
use crate::problem::{Diagonal, Name, Problem, Treatment};
use crate::survey::layers::Layer;
use std::rc::Rc;

/// How far to refine.
#[derive(Clone, Copy)]
pub enum Goal {
    /// Until the relative L2 error is below this.
    Tolerance(f64),
    /// As far as is quick: the larger the system, the less is asked of it.
    Reasonable,
}

impl Goal {
    /// The error that is good enough for a solution with this many nodes.
    pub fn target(self, problem: &Problem, nodes: usize) -> f64 {
        let growth = |usual: f64, power: i32| (nodes as f64 / usual).max(1.0).powi(power);
        match (self, &problem.time, problem.dimension()) {
            (Self::Tolerance(tolerance), ..) => tolerance,
            (_, None, 2) if problem.eigen.is_some() => (1e-5 * growth(8000.0, 2)).min(2e-4),
            (_, None, 1) => 1e-9 * growth(500.0, 3),
            (_, None, _) => (1e-5 * growth(1000.0, 2)).min(2e-3),
            (_, Some(time), 1) => (time.tolerance * growth(200.0, 2)).min(1e-2),
            (_, Some(time), _) => (10.0 * time.tolerance * growth(1000.0, 2)).min(1e-2),
        }
    }

    /// The relative error that is good enough for a value, where `target` is for the solution. A flux or a gradient has
    /// fewer digits than that, so without a tolerance less is asked of it.
    pub fn for_values(self, problem: &Problem, target: f64) -> f64 {
        match (self, &problem.time) {
            (Self::Tolerance(tolerance), _) => tolerance,
            (_, None) => (10.0 * target).min(target.max(1e-3)),
            (_, Some(_)) => target.min(2e-3),
        }
    }

    /// Whether a solution with this many nodes may be refined again.
    pub fn allows(self, problem: &Problem, nodes: usize) -> bool {
        nodes
            < match (self, &problem.time, problem.dimension()) {
                (Self::Tolerance(_), None, _) => 150_000,
                (Self::Tolerance(_), Some(_), _) | (_, None, _) => 15_000,
                (_, Some(_), 1) => 1500,
                (_, Some(_), _) => 4000,
            }
    }
}

/// How the mesh of a march adapts as it goes.
#[derive(Clone)]
pub struct Remeshing {
    /// The coarsest mesh.
    pub roots: Forest,
    /// For the sum of the error indicators after each step.
    pub tolerance: f64,
    pub most_nodes: usize,
}

/// A method, and the mesh that it starts on.
#[derive(Clone)]
pub struct Plan {
    pub name: Name,
    /// The highest of any unknown.
    pub degree: usize,
    pub shape: Shape,
    pub diagonal: Diagonal,
    pub cells: [usize; 2],
    /// How many times those cells are halved.
    pub refine: usize,
    /// The coordinates along each axis at which there must be a vertex.
    pub required: [Vec<f64>; 2],
    /// The vertices of each axis of a grid, once they have been adapted.
    pub adapted: Vec<Vec<f64>>,
    pub treatment: Treatment,
    /// For each side that is treated, the power with which the nodes crowd towards it.
    pub walls: Vec<Option<f64>>,
    /// From Kirchhoff's variable to u, under that treatment.
    pub output: OutputMap,
    pub lumped: bool,
    /// Whether finite elements have the streamline term.
    pub streamline: bool,
    /// Which optimal functions, if that is the method.
    pub recipe: Option<Recipe>,
    /// The overlap of Schwarz's subdomains on a rectangle.
    pub overlap: Option<f64>,
    /// The layers along each axis that the grid is graded into.
    pub layers: [Vec<Layer>; 2],
    /// The cells of a shape or a file, before they are halved.
    pub tiling: Option<Rc<Tiling>>,
    /// A factor on the time steps, by which their error is measured.
    pub step_factor: f64,
    /// Whether a fixed step is shortened to stay stable, as it must be on a richer mesh than the one it was given for.
    pub keeps_stable: bool,
    pub remeshing: Option<Remeshing>,
    /// Without one, the first mesh is the last.
    pub goal: Option<Goal>,
}

impl Plan {
    /// Whether the equations can be solved for the rates of the unknowns themselves, by a plain mass matrix.
    pub fn has_mass(&self) -> bool {
        matches!(self.name, Name::Fem | Name::Differences | Name::Dg) && self.output.is_identity()
    }

    /// Whether these are steady finite elements with a goal, whose cells no treatment or `grid` has placed.
    pub fn adapts_locally(&self, problem: &Problem) -> bool {
        let plain = self.walls.iter().all(Option::is_none) && problem.method.grid.iter().all(Option::is_none);
        self.goal.is_some() && self.name == Name::Fem && problem.time.is_none() && plain
    }

    /// Whether the goal is sought by refining single triangles, and not the whole mesh.
    pub fn adapts_triangles(&self, problem: &Problem) -> bool {
        let may_cut = problem.dimension() == 2 && problem.method.shape != Some(Shape::Quad);
        self.adapts_locally(problem) && (self.tiling.is_some() || may_cut)
    }

    /// Whether the goal is reached by a march whose mesh adapts as it goes.
    pub fn adapts_in_time(&self, problem: &Problem) -> bool {
        let settings = &problem.method;
        let plain = self.walls.iter().all(Option::is_none) && settings.grid.iter().all(Option::is_none);
        let cells = settings.shape != Some(Shape::Quad) && settings.degree != Some(1);
        let steps = problem.time.is_some_and(|time| time.lets_mesh_adapt());
        // The indicators count on diffusion to remove fine detail, which a wave keeps.
        self.goal.is_some() && self.name == Name::Fem && plain && cells && steps && !problem.is_hyperbolic()
    }

    /// The same with the next degree, or with the one before if there is no next.
    pub fn neighbour(&self) -> Self {
        Self { degree: if self.degree < MAX_DEGREE { self.degree + 1 } else { self.degree - 1 }, ..self.clone() }
    }

    /// The next in a series of ever better solves. A file's cells may be many, so there the degree rises first.
    pub fn finer(&self, problem: &Problem) -> Self {
        let by_degree =
            problem.domain.geometry.as_ref().is_some_and(Geometry::is_file) && problem.method.degree.is_none();
        if by_degree && self.degree < 4 { self.neighbour() } else { Self { refine: self.refine + 1, ..self.clone() } }
    }

    /// The same method between other vertices of an interval.
    pub fn on(&self, vertices: Vec<f64>) -> Self {
        self.on_axes(vec![vertices])
    }

    /// The same method on the grid whose axes have these vertices.
    pub fn on_axes(&self, adapted: Vec<Vec<f64>>) -> Self {
        let cells = [0, 1].map(|axis| adapted.get(axis).map_or(1, |vertices| vertices.len() - 1));
        Self { cells, refine: 0, adapted, ..self.clone() }
    }
}
