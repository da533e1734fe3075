//! The inside of a method: the functions of one node, the matrix of one cell, and the global matrix.

use super::matrices::{Assembly, MatrixTerm, Numbers};
use super::newton::{Newton, avoidable};
use super::{adapt, recipe::prepared, run::Run, task::Task};
use super::{log::Log, stability::Analysis, transient};
use crate::basis::{Point, Rule, between, distance};
use crate::error::{Error, Result};
use crate::field::{Field, Space, ranges};
use crate::linalg::{Blocks, SparsityPattern};
use crate::mesh::{Location, Mesh};
use crate::method::{CellMatrix, Method, Role, State};
use crate::problem::{Document, Files, Name};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A function is kept on no more cells than these, by dimension, or else on those round its node alone.
/// Among more, it would be too small to see.
const MOST_CELLS: [usize; 2] = [12, 72];

/// One of the functions that a method builds its solution from, or tests it with.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Function {
    /// The part that it plays.
    pub role: Role,
    /// The unknown that it carries or, on a patch, which solution it is.
    pub name: String,
    /// The function, on the cells near its node. It is 0 on all others.
    pub field: Field,
}

/// How a method works at one place. A nonlinear problem is linearised at its solution.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Inside {
    /// The solution, on whose mesh the rest lies.
    pub solution: Field,
    /// The cell that was picked.
    pub cell: usize,
    /// The positions of its nodes, in the order of the numbers that [`CellMatrix`] gives them.
    pub nodes: Vec<Point>,
    /// The node that was picked, among those.
    pub node: usize,
    /// Whether u is prescribed at that node, so that its value is no unknown.
    pub prescribed: bool,
    /// The cell's quadrature or collocation points.
    pub points: Vec<Point>,
    /// The node's functions. Those of a local problem that is singular are left out.
    pub functions: Vec<Function>,
    /// The cell's matrix.
    pub matrix: CellMatrix,
    /// The global matrix.
    pub system: SparsityPattern,
    /// The matrix of several unknowns, ordered by equation and unknown. It keeps the nodes inside the cells.
    #[serde(default)]
    pub blocks: Option<Blocks>,
    /// The multiple of d u that is added to the operator. With `time` it is one over the mean step, as in a backward
    /// Euler step. In a steady problem it is 0, unless the operator by itself is singular.
    pub shift: f64,
    /// The stencil, and what a step does to each mode.
    #[serde(default)]
    pub(crate) analysis: Analysis,
    /// Whether the method has matrices to be shown in numbers, and one of them if it was asked for.
    #[serde(default)]
    pub(crate) has_numbers: bool,
    #[serde(default)]
    pub(crate) numbers: Option<Numbers>,
}

/// What is found only when it is to be shown.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Detail {
    #[default]
    Plain,
    /// A term, and whether the conditions are imposed.
    Numbers(MatrixTerm, bool),
    Spectrum,
}

/// Solves a problem, and opens its method at the node and the cell nearest to a point, or to the middle of the domain.
///
/// ```
/// let text = "
///     domain.x = [0, 1]
///     boundary.all.value = 0
///     method = { name = 'fem', degree = 1, cells = 4 }
/// ";
/// let inside = malla::inside(&malla::Document::parse(text)?, &malla::Files::new(), None)?;
/// assert!((inside.matrix.entries[0] - 4.0).abs() < 1e-12);
/// assert_eq!((inside.system.size, inside.system.bandwidths), (3, [1, 1]));
/// # Ok::<(), malla::Error>(())
/// ```
pub fn inside(document: &Document, files: &Files, at: Option<Point>) -> Result<Inside> {
    inside_with(document, files, at, Detail::Plain)
}

pub(crate) fn inside_with(document: &Document, files: &Files, at: Option<Point>, detail: Detail) -> Result<Inside> {
    prepared(&super::finite_problem(document, files)?, None, |task, plan, mut log| {
        if task.form.problem.variables().are_ordinary() {
            let message = text!("With no domain there is no mesh to look inside. Choose another view.");
            return Err(Error::unsupported("view.name", message));
        }
        Inside::new(task, &adapt::solve(task, plan, None, &mut log)?, at, detail)
    })
}

/// The place of a point. With none, or one outside the mesh, the nearest vertex.
fn place(mesh: &Mesh, at: Option<Point>) -> Location {
    let [low, high] = mesh.bounds();
    let target = at.unwrap_or([0, 1].map(|axis| low[axis].midpoint(high[axis])));
    at.and_then(|point| mesh.locate(point)).unwrap_or_else(|| {
        let corners = |cell: usize| {
            let pairs = mesh.corners(cell).zip(mesh.cells[cell].shape.corners());
            pairs.map(move |(corner, &reference)| (distance(corner, target), Location { cell, reference }))
        };
        let nearest = (0..mesh.cells.len()).flat_map(corners).min_by(|one, other| one.0.total_cmp(&other.0));
        nearest.expect("a mesh has cells").1
    })
}

/// That of the scheme at a node. An unstable march is linearised at its start, since its end means nothing.
fn analysis(task: &Task, run: &Run, method: &dyn Method, node: Point, spectrum: bool) -> Result<Analysis> {
    let (problem, mut log) = (task.form.problem, Log::new(None, Vec::new()));
    let mut newton = Newton::new(task.form, method, &mut log);
    let (mut all, mut now) = (run.iterate(), run.time);
    if let Some(time) = problem.time.filter(|_| run.is_unstable()) {
        (all, now) = (transient::start(task, &run.plan, &time, &mut newton)?, time.start);
    } else if problem.has_inertia() {
        all.extend(run.rate.iter().flatten());
        all.resize(3 * newton.zeros().len(), 0.0);
    }
    let step = problem.time.filter(|_| run.plan.has_mass() && run.steps > 0).map(|time| match time.step {
        Some(_) => run.times.get(1).map_or(time.end, |&first| first) - time.start,
        None => 1.0 / run.rate_of_steps(problem),
    });
    if problem.time.is_some() && step.is_none() {
        return Ok(Analysis::default());
    }
    Analysis::new(&mut newton, (&all, now), step, node, spectrum)
}

impl Inside {
    /// Points that pick, in turn, the cell's next node, the cell before, and the cell after: a way through every node
    /// for someone with no pointer.
    #[doc(hidden)]
    pub fn neighbours(&self) -> [Point; 3] {
        let (mesh, count) = (self.solution.mesh(), self.solution.mesh().cells.len());
        let middle = |cell: usize| mesh.map(cell).at(mesh.cells[cell].shape.centre());
        let near = |cell: usize, node: Point| between(node, middle(cell), 0.02);
        let first_of = |cell: usize| near(cell, mesh.vertices[mesh.cells[cell].vertices()[0] as usize]);
        let next = near(self.cell, self.nodes[(self.node + 1) % self.nodes.len()]);
        [next, first_of((self.cell + count - 1) % count), first_of((self.cell + 1) % count)]
    }

    fn new(task: &Task, run: &Run, at: Option<Point>, detail: Detail) -> Result<Self> {
        let (form, space) = (task.form, run.field().space());
        let (mesh, place) = (&space.mesh, place(&space.mesh, at));
        let method = task.methods.build(&run.plan, mesh.clone())?;
        let iterate = run.iterate();
        let steady = State::steady(&iterate, run.time);
        let mut shift = run.rate_of_steps(form.problem);
        let jacobian = match avoidable(method.linearise(&State { shift, ..steady }))? {
            Ok(jacobian) => jacobian,
            Err(_) => {
                shift = mesh.diameter().powi(-2);
                method.linearise(&State { shift, ..steady })?
            }
        };
        let inspection = method.inspect(&State { shift, ..steady }, place)?;

        // Each function lies in the space of one unknown.
        let own = |values: &[f64]| {
            let mut all = run.fields.iter().map(Field::space).zip(ranges(method.spaces()));
            let found = all.find(|it| run.fields.len() > 1 && values[it.1.clone()].iter().any(|&value| value != 0.0));
            found.map_or((space, 0), |(space, range)| (space, range.start))
        };
        let spaces: Vec<_> = inspection.functions.iter().map(|function| own(&function.2)).collect();
        let mut cells: Vec<usize> = (0..mesh.cells.len()).collect();
        if cells.len() > MOST_CELLS[mesh.dimension() - 1] {
            cells.retain(|&cell| {
                let mut all = inspection.functions.iter().zip(&spaces);
                all.any(|(it, (space, start))| space.nodes(cell).iter().any(|&node| it.2[start + node as usize] != 0.0))
            });
            cells = mesh.around(&cells);
        }
        let near = Arc::new(mesh.part(&cells));
        let function = |(role, name, values): (Role, String, Vec<f64>)| {
            let (space, start) = own(&values);
            let coefficients =
                cells.iter().flat_map(|&cell| space.nodes(cell)).map(|&node| values[start + node as usize]).collect();
            let space = Arc::new(Space::broken(near.clone(), space.degree()));
            Function { role, name, field: Field::polynomial_of(space, coefficients) }
        };
        // Only finite elements have cells of two shapes.
        let rule = (run.plan.name == Name::Fem)
            .then(|| Rule::for_element(mesh.cells[place.cell].shape, space.own_element(place.cell).degree).points);
        let map = mesh.map(place.cell);
        let placed = |points: &[Point]| points.iter().map(|&point| map.at(point)).collect();
        let node = map.at(inspection.nodes[inspection.node]);
        let numbers = match detail {
            Detail::Numbers(term, imposed) if method.as_assembling().is_some() => {
                Some(Assembly::new(form, &*method, run)?.numbers(run.plan.name, (place.cell, node), term, imposed)?)
            }
            _ => None,
        };
        Ok(Self {
            analysis: analysis(task, run, &*method, node, detail == Detail::Spectrum).unwrap_or_default(),
            has_numbers: method.as_assembling().is_some(),
            numbers,
            solution: run.field().clone(),
            cell: place.cell,
            nodes: placed(&inspection.nodes),
            node: inspection.node,
            prescribed: inspection.prescribed,
            points: placed(rule.as_ref().unwrap_or(&run.points)),
            functions: inspection.functions.into_iter().map(function).collect(),
            matrix: inspection.matrix,
            system: jacobian.sparsity(place.cell)?,
            blocks: if run.fields.len() > 1 { method.blocks(&State { shift, ..steady })? } else { None },
            shift,
        })
    }
}
