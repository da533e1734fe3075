//! Settles all that the `method` table leaves open.

mod breaks;
mod build;
mod features;
mod keys;
mod layers;
mod line;
mod rectangle;
mod rise;
mod shapes;
mod smooth;
mod survey;
mod treatment;
mod used;
mod walls;
mod zeros;

pub use features::{close_in, finest};
pub use keys::warn_of_idle_iteration;
pub use line::is_smooth;
pub use survey::Survey;
pub use used::Used;
pub use walls::roots as wall_roots;
pub use zeros::{Line, jumps_across, switches, zeros};

use super::log::Log;
use crate::basis::{MAX_DEGREE, Shape};
use crate::error::Result;
use crate::field::Kirchhoff;
use crate::mesh::{Geometry, Mesh, Tiling};
use crate::method::optimal::Recipe;
use crate::problem::{Diagonal, GridMap, Name, Problem, Treatment};
use std::{rc::Rc, sync::Arc};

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
            (_, None, 1) => 1e-9 * growth(500.0, 3),
            (_, None, _) => 1e-5 * growth(1000.0, 2),
            (_, Some(time), 1) => (time.tolerance * growth(200.0, 2)).min(1e-2),
            (_, Some(time), _) => (10.0 * time.tolerance * growth(1000.0, 2)).min(1e-2),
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

/// A method, and the mesh that it starts on.
#[derive(Clone)]
pub struct Plan {
    pub name: Name,
    pub degree: usize,
    pub shape: Shape,
    pub diagonal: Diagonal,
    pub cells: [usize; 2],
    /// How many times those cells are halved.
    pub refine: usize,
    /// The coordinates along each axis at which there must be a vertex.
    pub required: [Vec<f64>; 2],
    /// The vertices of an interval's mesh, once it has been adapted.
    pub adapted: Option<Vec<f64>>,
    pub treatment: Treatment,
    /// For each side that is treated, the power with which the nodes crowd towards it.
    pub walls: Vec<Option<f64>>,
    pub kirchhoff: Kirchhoff,
    pub lumped: bool,
    /// Which optimal functions, if that is the method.
    pub recipe: Option<Recipe>,
    /// The overlap of Schwarz's subdomains on a rectangle.
    pub overlap: Option<f64>,
    /// The layers along each axis that the grid is graded into.
    pub layers: [Vec<layers::Layer>; 2],
    /// The cells of a shape or a file, before they are halved.
    pub tiling: Option<Rc<Tiling>>,
    /// A factor on the time steps, by which their error is measured.
    pub step_factor: f64,
    /// Without one, the first mesh is the last.
    pub goal: Option<Goal>,
}

impl Plan {
    pub fn choose(problem: &Problem, survey: &Survey, log: &mut Log) -> Result<Self> {
        let settings = &problem.method;
        let for_elements = ["shape", "diagonal", "treatment", "grading", "root", "singular"];
        let lumped = problem.time.as_ref().is_some_and(|time| time.lumped);
        let name = match (settings.name, problem.dimension()) {
            (Some(name), _) => name,
            _ if lumped || for_elements.iter().any(|key| settings.given.contains(key)) => Name::Fem,
            _ if problem.domain.geometry.is_some() => Name::Fem,
            (None, 1) => line::preferred(problem, survey, log),
            (None, _) => rectangle::preferred(problem, survey),
        };
        let sized = settings.cells.is_some() || settings.size.is_some() || settings.refine > 0;
        let listed = settings.grid.iter().any(|map| matches!(map, Some(GridMap::Listed(_))));
        let free = settings.name.is_none() && !sized && !listed;
        let goal = settings.tolerance.map(Goal::Tolerance).or(free.then_some(Goal::Reasonable));
        // One who sets the mesh or the treatment expects the usual elements of the method.
        let chosen = free && settings.treatment.is_none() && settings.diagonal.is_none();
        let degree = match (chosen, &problem.time, problem.dimension()) {
            (true, None, 1) => 8,
            (true, None, _) | (true, Some(_), 1) => 4,
            _ => 2,
        };
        let mut plan = Self {
            name,
            degree: settings.degree.unwrap_or(degree),
            shape: match problem.dimension() {
                1 => Shape::Interval,
                _ => settings.shape.unwrap_or(if chosen { Shape::Quad } else { Shape::Triangle }),
            },
            diagonal: settings.diagonal.unwrap_or(Diagonal::Falling),
            cells: [1; 2],
            refine: settings.refine,
            required: survey.required.clone(),
            adapted: None,
            treatment: Treatment::Regular,
            walls: vec![None; problem.domain.sides().len()],
            kirchhoff: Kirchhoff::default(),
            lumped,
            recipe: None,
            overlap: None,
            layers: Default::default(),
            tiling: None,
            step_factor: 1.0,
            goal,
        };
        match (&problem.domain.geometry, name, problem.dimension()) {
            (Some(geometry), ..) => shapes::settle(&mut plan, geometry, survey)?,
            (_, Name::Fem, _) => plan.treat(problem, survey)?,
            (.., 1) => line::settle(&mut plan, problem, survey, log)?,
            _ => rectangle::settle(&mut plan, problem, survey)?,
        }
        if plan.adapts_triangles(problem) {
            // A smooth solution is reached soonest by a degree that grows with the digits asked for.
            let digits =
                settings.tolerance.filter(|_| settings.name.is_none()).map(|tolerance| -libm::log10(tolerance));
            let suited = digits.map(|digits| (0.7 * digits).round().clamp(3.0, 8.0) as usize);
            (plan.degree, plan.shape) = (settings.degree.or(suited).unwrap_or(plan.degree), Shape::Triangle);
        }
        plan.cells = plan.first_cells(problem);
        plan.warn_of_idle_keys(problem, log);
        Ok(plan)
    }

    /// Whether the goal is reached by refining single triangles, and not the whole mesh.
    pub fn adapts_triangles(&self, problem: &Problem) -> bool {
        let settings = &problem.method;
        let plain = self.walls.iter().all(Option::is_none) && settings.grid.iter().all(Option::is_none);
        let triangles = self.tiling.is_some() || (problem.dimension() == 2 && settings.shape != Some(Shape::Quad));
        self.goal.is_some() && self.name == Name::Fem && problem.time.is_none() && plain && triangles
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

    /// A better solve to check one on `mesh` against, with its mesh.
    pub fn richer(&self, problem: &Problem, mesh: &Arc<Mesh>) -> (Self, Result<Arc<Mesh>>) {
        if self.name == Name::Fem && (mesh.grid.is_some() || self.goal.is_some()) {
            return (self.neighbour(), self.check_size(problem).map(|()| mesh.clone()));
        }
        let richer = if self.tiling.is_some() { self.neighbour() } else { self.finer(problem) };
        let mesh = richer.mesh(problem);
        (richer, mesh)
    }

    fn first_cells(&self, problem: &Problem) -> [usize; 2] {
        let (settings, ranges) = (&problem.method, &problem.domain.ranges);
        let length = |axis: usize| ranges.get(axis).map_or(0.0, |[from, to]| to - from);
        let usual = match (self.goal, ranges.len()) {
            (None, _) => 16,
            (Some(_), 1) => (32 / self.degree).max(2),
            _ if self.adapts_triangles(problem) => 4,
            (Some(_), _) => (8 / self.degree).max(2),
        };
        [0, 1].map(|axis| match (&settings.grid[axis], settings.cells, settings.size) {
            _ if axis >= ranges.len() => 1,
            (Some(GridMap::Listed(cells)), ..) => cells.len(),
            (_, Some(cells), _) => cells[axis],
            (_, _, Some(size)) => ((length(axis) / size - 1e-9).ceil() as usize).max(1),
            _ if self.goal.is_some() && ranges.len() == 2 => {
                (usual as f64 * (length(axis) / length(1 - axis)).sqrt().clamp(1.0, 3.0)).round() as usize
            }
            _ => usual,
        })
    }
}
