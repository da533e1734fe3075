//! One solve on one mesh.

use super::log::Log;
use super::newton::Newton;
use super::plan::{Plan, Survey};
use super::report::Moment;
use super::{checks, steady, transient};
use crate::basis::Point;
use crate::error::{Result, Warning};
use crate::field::{Exact, Field};
use crate::mesh::Mesh;
use crate::method::{Form, Summary};
use std::sync::Arc;

/// What all the runs of one problem share.
pub struct Task<'a> {
    pub form: &'a Form<'a>,
    pub survey: &'a Survey<'a>,
    pub exact: Option<&'a Exact>,
    /// Whether the start is this problem's own solution on another mesh, so that no other is worth trying.
    pub resumed: bool,
}

pub struct Run {
    pub plan: Plan,
    pub field: Field,
    pub time: f64,
    pub marks: Vec<Point>,
    /// Of the last linear solve, with every warning of this run.
    pub summary: Summary,
    /// The condition number of that solve.
    pub condition: f64,
    /// How many times a resonance nearby magnifies a relative error in the operator, or 0.
    pub magnification: f64,
    pub steps: usize,
    /// The figures at `output.times`.
    pub moments: Vec<Moment>,
    /// The estimated relative L2 error.
    pub estimate: Option<f64>,
}

type Inspector<'a> = dyn FnMut(&Newton, &[f64]) -> Result<()> + 'a;

impl Task<'_> {
    /// Solves on a mesh by the plan's method. `start` is the solution of a similar problem, or on another mesh.
    pub fn run(&self, plan: &Plan, mesh: Arc<Mesh>, start: Option<&Field>, log: &mut Log) -> Result<Run> {
        self.run_and(plan, mesh, start, log, &mut |_, _| Ok(()))
    }

    /// The same, and lets `inspect` use the last factors, with the solution, before they go.
    pub fn run_and(
        &self,
        plan: &Plan,
        mesh: Arc<Mesh>,
        start: Option<&Field>,
        log: &mut Log,
        inspect: &mut Inspector,
    ) -> Result<Run> {
        let problem = self.form.problem;
        let method = plan.method(self.form, mesh)?;
        let mut newton = Newton::new(self.form, &*method, log);
        let mut warnings: Vec<Warning> = Vec::new();
        let (u, steps, moments) = match &problem.time {
            Some(time) => {
                transient::solve(self, plan, &time.with_step_factor(plan.step_factor), &mut newton, &mut warnings)?
            }
            None => (steady::solve(self, start, &mut newton, &mut warnings)?, 0, Vec::new()),
        };
        let time = problem.time.as_ref().map_or(0.0, |time| time.end);
        let mut summary = checks::last_system(&mut newton, &u, time)?;
        summary.warnings.extend(warnings);
        let (magnification, resonance) = checks::resonance(self, plan, &mut newton)?;
        summary.warnings.extend(resonance);
        let condition = newton.jacobian().map_or(1.0, |jacobian| jacobian.condition());
        inspect(&newton, &u)?;
        let (field, marks) = (newton.field(u), method.points());
        Ok(Run {
            plan: plan.clone(),
            field,
            time,
            marks,
            summary,
            condition,
            magnification,
            steps,
            moments,
            estimate: None,
        })
    }
}
