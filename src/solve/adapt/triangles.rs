//! Refines single triangles, grades them towards singular points, and raises the degree for those that are smooth. The
//! error is taken from a second solve of one degree higher on the same cells.

use super::driver::{Pass, Strategy};
use super::{decay, dual, history::History, race::Family};
use crate::basis::Point;
use crate::error::Result;
use crate::field::Field;
use crate::mesh::{Mesh, Tiling};
use crate::problem::Problem;
use crate::solve::{log::Log, pass, plan::Plan, run::Run, task::Task};
use std::sync::Arc;

/// How often a first mesh is halved if it is too coarse to hold a solution at all. Each time costs four times the last.
const RETRIES: usize = 2;
/// A cell is smooth if one more degree leaves less than this of its error. At a corner it leaves over half.
const SMOOTH: f64 = 0.45;
/// Past this degree, a cell's matrix costs more than dividing the cell would.
const HIGHEST_DEGREE: usize = 10;
/// The estimate below which the degree may rise.
const RESOLVED: f64 = 0.03;

pub struct Triangles<'a> {
    task: &'a Task<'a>,
    plan: Plan,
    start: Option<&'a [Field]>,
    tiling: Tiling,
    history: History,
    /// The last mesh, with its estimate.
    last: Option<(Arc<Mesh>, f64)>,
    /// What one more degree would leave of the error in each of its cells, if the degree may rise.
    decay: Vec<f64>,
    /// The estimate before the last refinement, if that raised the degree.
    before_rise: Option<f64>,
}

/// Whether the degree has been left to Malla.
pub fn is_degree_free(problem: &Problem) -> bool {
    problem.method.name.is_none() && problem.method.degree.is_none()
}

/// The square root of the area of a straight triangle, doubled.
fn size(mesh: &Mesh, cell: usize) -> f64 {
    let corners: Vec<Point> = mesh.corners(cell).collect();
    let [s, t] = [1, 2].map(|corner| [0, 1].map(|axis| corners[corner][axis] - corners[0][axis]));
    (s[0] * t[1] - s[1] * t[0]).abs().sqrt()
}

impl<'a> Triangles<'a> {
    pub fn new(task: &'a Task<'a>, plan: &Plan, tiling: Tiling, start: Option<&'a [Field]>) -> Self {
        let history = History::new([plan.degree, plan.degree + 1]);
        Self { task, plan: plan.clone(), start, tiling, history, last: None, decay: Vec::new(), before_rise: None }
    }

    fn mesh(&self, plan: &Plan) -> Result<Arc<Mesh>> {
        let problem = self.task.form.problem;
        plan.check_tiling(problem, self.tiling.cells() as f64)?;
        self.tiling.mesh(plan.degree, problem.domain.symmetry).map(Arc::new)
    }

    /// The vertices at which slowly falling indicators gather, each with the further levels that it needs.
    fn singular_points(&self, mesh: &Mesh) -> Vec<(Point, usize)> {
        let mut gathered = vec![0.0; mesh.vertices.len()];
        for (cell, indicator) in mesh.cells.iter().zip(self.history.indicators()) {
            cell.vertices().iter().for_each(|&vertex| gathered[vertex as usize] += indicator);
        }
        let point = |(cell, levels): (usize, usize)| {
            let vertices = mesh.cells[cell].vertices().iter().map(|&vertex| vertex as usize);
            Some((mesh.vertices[vertices.max_by(|&a, &b| gathered[a].total_cmp(&gathered[b]))?], levels))
        };
        self.history.singular_cells().into_iter().filter_map(point).collect()
    }

    fn may_rise(&self) -> bool {
        let problem = self.task.form.problem;
        problem.method.tolerance.is_some() && is_degree_free(problem) && self.plan.degree < HIGHEST_DEGREE
    }

    /// Takes the flags off the smooth cells, if one more degree everywhere does more for its nodes than dividing them.
    fn prefers_degree(&self, flags: &mut [u8]) -> bool {
        let smooth = |cell: &usize| flags[*cell] > 0 && self.decay[*cell] < SMOOTH;
        let (cells, k): (Vec<usize>, _) = ((0..self.decay.len()).filter(smooth).collect(), self.plan.degree as f64);
        // Dividing a cell makes three more, and the nodes of all grow as the square of the degree.
        let prefers = 3.0 * cells.len() as f64 > 2.0 * flags.len() as f64 / k;
        cells.into_iter().filter(|_| prefers).for_each(|cell| flags[cell] = 0);
        prefers
    }

    /// Returns whether the worst cell could be divided.
    fn divide(&mut self, flags: &[u8]) -> bool {
        let (finer, parents) = self.tiling.refined(flags);
        self.tiling = finer;
        self.history.follow(&parents)
    }
}

impl Family for Triangles<'_> {
    fn planned(&self) -> usize {
        self.tiling.cells() * self.plan.degree.pow(2) / 2
    }
}

impl Strategy for Triangles<'_> {
    fn solve(&mut self, pass: Pass, log: &mut Log) -> Result<Run> {
        let start = pass.kept.map(|run| run.fields.as_slice()).or(self.start);
        pass::solve(self.task, &self.plan, self.mesh(&self.plan)?, start, log)
    }

    fn estimate(&mut self, mut run: Run, _: Pass, log: &mut Log) -> Result<Option<Run>> {
        let (richer, mut indicators) = (self.plan.neighbour(), Vec::new());
        let better =
            pass::solve_and(self.task, &richer, self.mesh(&richer)?, Some(&run.fields), log, &mut |newton, u| {
                dual::indicators(newton, u, &run.fields).map(|found| indicators = found)
            })?;
        self.decay = if self.may_rise() { decay::factors(&better.fields) } else { Vec::new() };
        let sizes: Vec<f64> = (0..indicators.len()).map(|cell| size(run.mesh(), cell)).collect();
        let estimate = self.history.enter(&sizes, &indicators);
        (run.estimate, self.last) = (Some(estimate), Some((run.mesh().clone(), estimate)));
        Ok(Some(run))
    }

    fn refine(&mut self, target: f64) -> Result<bool> {
        let (mesh, estimate) = self.last.take().expect("each mesh has an estimate");
        let points = self.singular_points(&mesh);
        let mut flags = self.history.flags(target / estimate);
        // Until the solution is resolved, its smoothness may be the mesh's own.
        let is_credible = estimate < self.before_rise.take().map_or(RESOLVED, |before| SMOOTH * before);
        let rises = is_credible && self.prefers_degree(&mut flags);
        if rises {
            (self.plan.degree, self.before_rise) = (self.plan.degree + 1, Some(estimate));
            self.history.raise();
        }
        let has_room = self.divide(&flags) || rises;
        let (graded, parents) = self.tiling.graded_towards(&points);
        self.tiling = graded;
        self.history.follow(&parents);
        Ok(has_room)
    }

    fn retry(&mut self, number: usize, had_solution: bool, _: &mut Log) -> Result<bool> {
        let hopeful = !had_solution && number <= RETRIES;
        if hopeful {
            self.tiling = self.tiling.halved();
        }
        Ok(hopeful)
    }
}
