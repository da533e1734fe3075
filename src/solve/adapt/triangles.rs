//! hp refinement of triangles: one that is smooth gets a higher degree, one that is not is divided, and those at a
//! singular point are graded towards it. The error is taken from a second solve of one degree higher on the same cells.

use super::driver::{Pass, Strategy};
use super::{corners, decay, dual, history::History, kinks, race::Family};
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
/// About the most nodes that a mesh may have at the highest degree of any of its cells.
const MOST_NODES: usize = 600_000;
/// The estimate below which the degree may rise.
const RESOLVED: f64 = 0.03;

pub struct Triangles<'a> {
    task: &'a Task<'a>,
    plan: Plan,
    start: Option<&'a [Field]>,
    tiling: Tiling,
    /// The degree that each cell is to have. The plan has the highest.
    degrees: Vec<usize>,
    history: History,
    /// The last mesh, with its estimate.
    last: Option<(Arc<Mesh>, f64)>,
    /// What one more degree would leave of the error in each of its cells, if the degree may rise.
    decay: Vec<f64>,
    /// Its cells round the points at which a value is not good enough. The indicators serve the norm, and may miss them.
    at_points: Vec<usize>,
    /// What a plate's inner corners make of the error. The degree does not rise where there are any.
    pollution: f64,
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
        let (plan, degrees) = (plan.clone(), vec![plan.degree; tiling.cells()]);
        let (pollution, decay, at_points) = (corners::pollution(task, plan.degree), Vec::new(), Vec::new());
        Self { task, plan, start, tiling, degrees, history, last: None, decay, at_points, pollution }
    }

    fn mesh(&self, plan: &Plan) -> Result<Arc<Mesh>> {
        let problem = self.task.form.problem;
        plan.check_tiling(problem, self.tiling.cells() as f64)?;
        Ok(Arc::new(self.tiling.mesh(plan.degree, problem.domain.symmetry)?.with_degrees(&self.degrees)))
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

    /// Cells of different degrees cannot hold a jump of u, and do little for a plate's inner corner.
    fn may_rise(&self) -> bool {
        let problem = self.task.form.problem;
        let is_continuous = problem.interfaces.iter().all(|it| it.value.is_none());
        problem.method.tolerance.is_some() && is_degree_free(problem) && is_continuous && self.pollution == 0.0
    }

    /// Raises the degree of the flagged cells that are smooth, and takes their flags off. Returns whether there were any.
    fn raise(&mut self, flags: &mut [u8], fraction: f64) -> bool {
        // A solution is kept at the highest degree of any cell.
        let highest = (2 * MOST_NODES / flags.len()).isqrt().min(HIGHEST_DEGREE).max(self.plan.degree);
        let indicators: Vec<f64> = self.history.indicators().collect();
        let (share, mut rises) = (fraction * indicators.iter().sum::<f64>() / flags.len() as f64, false);
        let rough: Vec<usize> = self.history.singular_cells().into_iter().map(|(cell, _)| cell).collect();
        for (cell, (&decay, degree)) in self.decay.iter().zip(&mut self.degrees).enumerate() {
            if flags[cell] > 0 && decay < SMOOTH && *degree < highest && !rough.contains(&cell) {
                let needed = libm::log(share / indicators[cell]) / libm::log(decay);
                let by = (needed.round().clamp(1.0, 2.0) as usize).min(highest - *degree);
                *degree += by;
                self.history.raise(cell, by, SMOOTH);
                (flags[cell], rises) = (0, true);
            }
        }
        self.plan.degree = self.degrees.iter().copied().fold(1, usize::max);
        rises
    }

    /// Goes on to finer cells, each from one of the present ones. Returns whether the worst has been divided.
    fn follow(&mut self, (finer, parents): (Tiling, Vec<u32>)) -> bool {
        self.tiling = finer;
        self.degrees = parents.iter().map(|&parent| self.degrees[parent as usize]).collect();
        self.history.follow(&parents)
    }
}

impl Family for Triangles<'_> {
    fn planned(&self) -> usize {
        self.degrees.iter().map(|degree| degree * degree).sum::<usize>() / 2
    }
}

impl Strategy for Triangles<'_> {
    fn solve(&mut self, pass: Pass, log: &mut Log) -> Result<Run> {
        let start = pass.kept.map(|run| run.fields.as_slice()).or(self.start);
        pass::solve(self.task, &self.plan, self.mesh(&self.plan)?, start, log)
    }

    fn estimate(&mut self, mut run: Run, pass: Pass, log: &mut Log) -> Result<Option<Run>> {
        let richer = self.plan.neighbour();
        let (better, mut indicators) = dual::compared(self.task, &run, &richer, self.mesh(&richer)?, log)?;
        let missed = kinks::missed(self.task, &run);
        indicators.iter_mut().zip(&missed).for_each(|(indicator, share)| *indicator += share);
        self.decay = if self.may_rise() { decay::factors(&better.resolved(), &self.degrees) } else { Vec::new() };
        let sizes: Vec<f64> = (0..indicators.len()).map(|cell| size(run.mesh(), cell)).collect();
        let polluted = self.pollution * indicators.iter().sum::<f64>();
        let estimate = self.history.enter(&sizes, &indicators).max(polluted.min(1.0));
        (run.estimate, self.last) = (Some(estimate), Some((run.mesh().clone(), estimate)));
        run.compare_as_estimated(self.task.form, &better, 2.0);
        kinks::cover(&mut run, &missed);
        let allowed = self.plan.goal.map_or(f64::INFINITY, |goal| goal.for_values(self.task.form.problem, pass.target));
        self.at_points = run.mesh().around(&run.cells_at_fault(self.task.form.problem, allowed));
        Ok(Some(run))
    }

    fn refine(&mut self, target: f64) -> Result<bool> {
        let (mesh, estimate) = self.last.take().expect("each mesh has an estimate");
        let points = self.singular_points(&mesh);
        let mut flags = self.history.flags(target / estimate);
        self.at_points.iter().for_each(|&cell| flags[cell] = 1);
        // Until the solution is resolved, its smoothness may be the mesh's own.
        let rises = estimate < RESOLVED && self.raise(&mut flags, target / estimate);
        let has_room = self.follow(self.tiling.refined(&flags)) || rises;
        self.follow(self.tiling.graded_towards(&points));
        Ok(has_room)
    }

    fn retry(&mut self, number: usize, had_solution: bool, _: &mut Log) -> Result<bool> {
        let hopeful = !had_solution && number <= RETRIES;
        if hopeful {
            self.tiling = self.tiling.halved();
            self.degrees = vec![self.plan.degree; self.tiling.cells()];
        }
        Ok(hopeful)
    }
}
