//! One solve on one mesh, and a second one to compare it with.

use super::plan::{Plan, Remeshing};
use super::transient::{Ending, Transient};
use super::{checks, eigen, explicit, log::Log, modes, newton::Newton, run::Run, steady, task::Task};
use crate::error::{Result, Warning};
use crate::field::Field;
use crate::mesh::Mesh;
use std::sync::Arc;

/// How a second solve differs from the first.
#[derive(Clone, Copy)]
pub enum Check {
    /// It has a higher degree, or a finer mesh.
    Richer,
    /// Its time steps are about this many times as long.
    StepFactor(f64),
}

type Inspector<'a> = dyn FnMut(&Newton, &[f64]) -> Result<()> + 'a;

/// Solves on a mesh by the plan's method. `start` is the solution of a similar problem, or on another mesh.
pub fn solve(task: &Task, plan: &Plan, mesh: Arc<Mesh>, start: Option<&[Field]>, log: &mut Log) -> Result<Run> {
    solve_and(task, plan, mesh, start, log, &mut |_, _| Ok(()))
}

/// The same, and lets `inspect` use the last factors, with the solution, before they go.
pub fn solve_and(
    task: &Task,
    plan: &Plan,
    mut mesh: Arc<Mesh>,
    start: Option<&[Field]>,
    log: &mut Log,
    inspect: &mut Inspector,
) -> Result<Run> {
    let (time, mut warnings) = (task.form.problem.time, Vec::<Warning>::new());
    if let Some(sought) = &task.form.problem.eigen {
        let method = task.methods.build(plan, mesh)?;
        let mut newton = Newton::new(task.form, &*method, log);
        let spectrum = eigen::solve(task, sought, &mut newton, &mut warnings)?;
        let mut run = Run::new(plan.clone(), spectrum.modes[spectrum.principal].clone(), method.points());
        run.summary = newton.jacobian().map(|jacobian| jacobian.summary()).unwrap_or_default();
        run.summary.warnings.extend(warnings);
        run.spectrum = Some(spectrum);
        return run.read(task).map(|()| run);
    }
    let mut transient = time.map(|time| Transient::new(task, plan, &time));
    loop {
        let method = task.methods.build(plan, mesh)?;
        let mut newton = Newton::new(task.form, &*method, log);
        let mut u = match transient.as_mut().map(|it| it.advance(&mut newton, &mut warnings)).transpose()? {
            None => steady::solve(task, plan, start, &mut newton, &mut warnings)?,
            Some(Ending::Solved(u)) => u,
            Some(Ending::Remeshed(next)) => {
                mesh = next;
                continue;
            }
        };
        let mut summary = match method.as_explicit().filter(|_| newton.jacobian().is_none()) {
            Some(method) => method.summary(),
            None => checks::last_system(&mut newton, &u, time.map_or(0.0, |time| time.end))?,
        };
        if let Some(method) = method.as_explicit() {
            time.is_none().then(|| explicit::limit(method, &mut u, 0.0)).transpose()?;
            let own = method.summary();
            summary.limited = own.limited;
            own.warnings.into_iter().for_each(|warning| warning.add_to(&mut summary.warnings));
        }
        let (magnification, resonance) = checks::resonance(task, plan, &mut newton)?;
        summary.warnings.extend(warnings.into_iter().chain(resonance));
        let condition = newton.jacobian().map_or(1.0, |jacobian| jacobian.condition());
        inspect(&newton, &u)?;
        let imbalances = modes::imbalances(&newton, &u, time.map_or(0.0, |time| time.end))?;
        modes::refuse_early(task.form.problem, &imbalances, u.len())?;
        let run = Run {
            summary,
            condition,
            magnification,
            imbalances,
            ..Run::new(plan.clone(), newton.fields(u), method.points())
        };
        let mut run = match transient {
            Some(transient) => transient.finish(run),
            None => run,
        };
        return run.read(task).map(|()| run);
    }
}

/// A second solution, which leaves no trace in the log. Nothing, if it fails.
pub fn second(task: &Task, run: &Run, check: Check) -> Option<Run> {
    let (problem, own) = (task.form.problem, &run.plan);
    let (plan, mesh) = match check {
        Check::Richer => Plan { keeps_stable: true, ..own.clone() }.richer(problem, run.mesh()),
        Check::StepFactor(factor) => {
            (Plan { step_factor: factor * own.step_factor, ..own.clone() }, Ok(run.mesh().clone()))
        }
    };
    let first = |remeshing: &Remeshing| remeshing.roots.mesh(plan.degree, problem.domain.symmetry).map(Arc::new);
    let mesh = plan.remeshing.as_ref().map_or(mesh, first);
    solve(task, &plan, mesh.ok()?, Some(&run.fields), &mut Log::new(None, Vec::new())).ok()
}

/// The relative L2 distance to that solution, times a factor. The values are compared likewise, with a margin for
/// the steps: that factor is exact for a scheme of first order.
pub fn error_by_second(task: &Task, run: &mut Run, check: Check, factor: f64) -> Option<f64> {
    let other = second(task, run, check)?;
    run.compare(task.form, &other, if matches!(check, Check::Richer) { factor } else { 1.5 * factor });
    Some(factor * run.distance(&task.form.gauge, &other)?)
}
