//! Local refinement for steady finite elements: which families of meshes are tried.

use super::axes::{Axes, can_enrich};
use super::driver::{self, Policy};
use super::race::{Entrant, Family, Race};
use super::{
    corners, poles, probes,
    shortfall::{POOR, shortfall},
    sources,
    triangles::{Triangles, is_degree_free},
};
use crate::error::Result;
use crate::field::{Field, Space};
use crate::mesh::Tiling;
use crate::problem::Problem;
use crate::solve::plan::{Goal, Plan};
use crate::solve::{log::Log, run::Run, task::Task};
use crate::survey::{features::close_in, layers};
use std::sync::Arc;

/// Each mesh here costs two solves, so without a tolerance less is asked of it. It may grow larger than others do, which
/// it does only while the error would show in a plot.
const UNASKED: (f64, f64) = (5.0, 0.3);
/// Thin cells must follow a curve to well within their thickness, which takes a high degree.
const LAYER_DEGREE: usize = 6;
/// By this factor a mesh may pass the limit on size, while it is about to reach the target. With no tolerance, it also
/// may while the answer is poor.
const OVERRUN: f64 = 3.0;
/// The families share them.
const MOST_PASSES: usize = 120;

/// Whether the plan's own grid is refined, axis by axis.
pub fn keeps_grid(problem: &Problem, plan: &Plan) -> bool {
    let asked = matches!(plan.goal, Some(Goal::Tolerance(_)));
    asked && plan.adapts_locally(problem) && !plan.adapts_triangles(problem) && can_enrich(plan.degree)
}

pub fn solve(task: &Task, plan: Plan, goal: Goal, start: Option<&[Field]>, log: &mut Log) -> Result<Run> {
    let (problem, settings, plan) = (task.form.problem, &task.form.problem.method, &plan);
    let target = negligible(task, goal);
    let graded = |tiling: Tiling| corners::graded(task, tiling);
    let resolved = || sources::resolve(task, plan.tiling(problem)?.triangles(), plan.degree, target).map(graded);
    let tiling = &(problem.dimension() == 2).then(resolved).transpose()?;
    let grid = || -> Result<Box<dyn Family>> {
        Ok(Box::new(Axes::new(task, plan, first_axes(task, plan, tiling.as_ref(), target)?, start)))
    };
    let (slack, weight) = if matches!(goal, Goal::Reasonable) { UNASKED } else { (1.0, 1.0) };
    let policy = Policy { slack, passes: [1, MOST_PASSES], node_weights: [1.0, weight / OVERRUN], ..Policy::USUAL };
    let allows = |nodes: usize| goal.allows(problem, (weight * (problem.unknowns.len() * nodes) as f64) as usize);
    let mut entrants: Vec<Entrant> = Vec::new();
    let first = match tiling.as_ref().filter(|_| plan.adapts_triangles(problem)) {
        None => grid()?,
        Some(tiling) => {
            if plan.tiling.is_some() {
                entrants.push(Box::new(move || layered(task, plan, target, start)));
            } else if settings.shape.is_none() && settings.diagonal.is_none() && can_enrich(plan.degree) {
                entrants.push(Box::new(move || grid().ok()));
            }
            Box::new(Triangles::new(task, plan, tiling.clone(), start))
        }
    };
    let poor = if matches!(goal, Goal::Reasonable) { POOR } else { f64::INFINITY };
    let mut run = driver::run(
        problem,
        Some(goal),
        policy,
        &mut Race::new(first, entrants, &allows, poor, &task.form.gauge),
        log,
    )?;
    run.estimate = run.estimate.map(|estimate| estimate.max(poles::missed_share(task, &run)));
    log.warnings.extend(shortfall(goal, run.estimate));
    Ok(run)
}

/// The share of the data's integral that a first mesh may miss. Where diffusion does not spread a narrow source, u is
/// as narrow, and its L2 norm goes as the square root of that share.
fn negligible(task: &Task, goal: Goal) -> f64 {
    let (target, reach) = (goal.target(task.form.problem, 0), task.sampler.space.mesh.diameter() / 50.0);
    if task.survey.and_then(layers::least_width).is_some_and(|width| width < reach) { target * target } else { target }
}

/// The vertices of the plan's grid, and more at narrow data. On a rectangle, `triangles` have found those.
fn first_axes(task: &Task, plan: &Plan, triangles: Option<&Tiling>, target: f64) -> Result<Vec<Vec<f64>>> {
    let (problem, mesh) = (task.form.problem, plan.mesh(task.form.problem)?);
    let mut axes: Vec<_> = mesh.grid.iter().flat_map(|grid| &grid.axes).map(|axis| axis.vertices.clone()).collect();
    if let Some(tiling) = triangles {
        let space = Space::broken(Arc::new(tiling.mesh(1, problem.domain.symmetry)?), 1);
        probes::follow(problem, &space, &mut axes, plan.degree, target);
    } else if let Some(scalar) = task.as_scalar() {
        close_in(scalar.survey, scalar.form, &mut axes[0]);
    }
    Ok(axes)
}

/// A shape's cells with thin ones along its boundary, if the coefficients can make a layer there.
fn layered<'a>(task: &'a Task, plan: &Plan, target: f64, start: Option<&'a [Field]>) -> Option<Box<dyn Family + 'a>> {
    let least = if is_degree_free(task.form.problem) { LAYER_DEGREE } else { 1 };
    let plan = Plan { degree: plan.degree.max(least), ..plan.clone() };
    // A cell of degree k resolves a layer that is about 1/k of its width (Schwab and Suri 1996).
    let (problem, thickness) = (task.form.problem, plan.degree as f64 * layers::least_width(task.survey?)?);
    let tiling = plan.tiling(problem).ok()?.triangles().with_boundary_layers(thickness)?;
    let tiling = sources::resolve(task, tiling, plan.degree, target).ok()?;
    Some(Box::new(Triangles::new(task, &plan, tiling, start)))
}
