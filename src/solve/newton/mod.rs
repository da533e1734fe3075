//! Solves the equations of one [`State`], with any method: at once if they are linear, and otherwise by iteration.

mod iteration;
mod norm;
mod recoverable;

pub use iteration::{Damping, Equations, Solver};
pub use norm::{Norm, Stop};
pub use recoverable::{avoidable, is_recoverable};

use super::log::{Iteration, Log};
use crate::error::Result;
use crate::field::{Field, Sizes, Space, node_count, ranges};
use crate::formula::Expr;
use crate::linalg::{Solver::Cg, axpy, max_norm};
use crate::method::{FactoredJacobian, Form, Gauge, Method, State};
use crate::problem::Nonlinear;
use std::sync::Arc;

/// Thirty halvings, enough for a first correction that is too large by nine decades, as at a wall.
const LEAST_DAMPING: f64 = 1e-9;

/// An equation: a state whose `u` is to be found, and a part of the residual that is already known.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub state: State<'a>,
    pub known: Option<&'a [f64]>,
}

impl<'a> From<State<'a>> for Stage<'a> {
    fn from(state: State<'a>) -> Self {
        Self { state, known: None }
    }
}

pub struct Newton<'a, 'b> {
    pub form: &'a Form<'a>,
    pub method: &'a dyn Method,
    pub log: &'a mut Log<'b>,
    /// The last factors, with the weight and the shift that they are for.
    factors: Option<(Box<dyn FactoredJacobian + 'a>, [f64; 2])>,
    /// Those of the stages that go the other way in time.
    reversed: Option<(Box<dyn FactoredJacobian + 'a>, [f64; 2])>,
}

impl<'a, 'b> Newton<'a, 'b> {
    pub fn new(form: &'a Form<'a>, method: &'a dyn Method, log: &'a mut Log<'b>) -> Self {
        Self { form, method, log, factors: None, reversed: None }
    }

    /// The stop that the problem asks for.
    pub fn stop(&self) -> Stop {
        let settings = &self.form.problem.method;
        let usual = if settings.nonlinear == Nonlinear::Picard { 200 } else { 50 };
        Stop {
            tolerance: settings.nonlinear_tolerance.unwrap_or(1e-10),
            floors: Sizes::default(),
            iterations: settings.max_iterations.unwrap_or(usual),
        }
    }

    pub fn spaces(&self) -> &'a [Arc<Space>] {
        self.method.spaces()
    }

    pub fn zeros(&self) -> Vec<f64> {
        vec![0.0; node_count(self.spaces())]
    }

    pub fn fields(&self, u: Vec<f64>) -> Vec<Field> {
        self.form.fields(self.spaces(), u)
    }

    /// The last factors.
    pub fn jacobian(&self) -> Option<&dyn FactoredJacobian> {
        self.factors.as_ref().map(|(jacobian, _)| &**jacobian)
    }

    /// Drops the last factors, which belong to an attempt that was given up.
    pub fn forget(&mut self) {
        self.factors = None;
    }

    /// Factors the operator at a state. A linear problem keeps its factors for as long as they hold.
    pub fn factor(&mut self, state: &State) -> Result<()> {
        let key = [state.weight, state.shift];
        if !(self.form.linear && self.form.autonomous && self.factors.as_ref().is_some_and(|factors| factors.1 == key))
        {
            // The old factors go first, so that there is never room for two.
            self.forget();
            self.factors = Some((self.method.linearise(state)?, key));
            self.log.factorisations += 1;
        }
        Ok(())
    }

    pub fn residual(&self, stage: Stage, u: &[f64]) -> Result<Vec<f64>> {
        let mut residual = self.method.residual(&State { u, ..stage.state })?;
        stage.known.iter().for_each(|known| axpy(&mut residual, 1.0, known));
        Ok(residual)
    }

    /// The correction that the last factors give for a residual at `u`.
    pub fn correct(&self, u: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let jacobian = self.jacobian().expect("the operator is factored first");
        let done = || if self.form.problem.method.solver == Some(Cg) { jacobian.summary().iterations } else { 0 };
        let (before, correction) = (done(), jacobian.correction(u, residual));
        self.log.linear_iterations.update(|count| count + done() - before);
        correction
    }

    /// The solution of the last linear problem, with zero conditions, under the load capacity · Σ `parts`.
    pub fn respond(&self, u: &[f64], time: f64, parts: &[(f64, &[f64])]) -> Result<Vec<f64>> {
        self.correct(&self.zeros(), &self.method.residual(&State::load(u, time, parts))?)
    }

    /// One full step from `u`, with fresh factors.
    pub fn step(&mut self, stage: Stage, mut u: Vec<f64>) -> Result<Vec<f64>> {
        self.method.impose(&mut u, stage.state.time)?;
        let residual = self.residual(stage, &u)?;
        self.factor(&State { u: &u, ..stage.state })?;
        let update = self.correct(&u, &residual)?;
        axpy(&mut u, 1.0, &update);
        Ok(u)
    }

    /// The solution of a stage, from the start `u`.
    pub fn solve(&mut self, stage: Stage, u: Vec<f64>, stop: Stop) -> Result<Vec<f64>> {
        if self.form.problem.time.is_some() && self.factors.as_ref().is_some_and(|it| it.1[1] * stage.state.shift < 0.0)
        {
            std::mem::swap(&mut self.factors, &mut self.reversed);
        }
        if self.form.linear {
            return self.step(stage, u);
        }
        let damping = match self.form.problem.method.nonlinear {
            Nonlinear::Picard => Damping::Fixed(self.form.problem.method.damping.unwrap_or(1.0)),
            Nonlinear::Newton => Damping::LineSearch { least: LEAST_DAMPING, steep_at_zero: self.form.is_mapped() },
        };
        self.iterate(stage, u, stop, damping)
    }

    /// The same for a nonlinear stage, with a damping of the caller's choice.
    pub fn iterate(&mut self, stage: Stage, mut u: Vec<f64>, stop: Stop, damping: Damping) -> Result<Vec<f64>> {
        self.method.impose(&mut u, stage.state.time)?;
        let unknowns: Vec<_> = ranges(self.spaces()).collect();
        Solver { equations: &mut Staged(self, stage), unknowns: &unknowns, stop, damping }.solve(u)
    }

    /// Whether factors serve for more than one iteration. They do for time steps and systems in the plane, where they are
    /// costly. A capacity that depends on u may change by any factor, and an output map makes one.
    pub fn keeps_factors(&self) -> bool {
        let (form, problem) = (self.form, self.form.problem);
        let mut capacities = form.rows.iter().flat_map(|row| row.given.capacity.iter().chain(&row.given.inertia));
        let is_costly =
            (problem.time.is_some() || problem.system.is_some()) && problem.dimension() == 2 && !form.frozen;
        form.linear || (is_costly && !form.is_mapped() && !capacities.any(Expr::depends_on_unknowns))
    }

    pub fn is_solved_by_zero(&self, stage: Stage) -> Result<bool> {
        let mut zero = self.zeros();
        self.method.impose(&mut zero, stage.state.time)?;
        Ok(max_norm(&zero) == 0.0 && self.residual(stage, &zero).is_ok_and(|residual| max_norm(&residual) == 0.0))
    }
}

/// A method's equations in one stage.
struct Staged<'n, 'a, 'b>(&'n mut Newton<'a, 'b>, Stage<'n>);

impl Equations for Staged<'_, '_, '_> {
    fn residual(&self, u: &[f64]) -> Result<Vec<f64>> {
        self.0.residual(self.1, u)
    }

    fn factor(&mut self, u: &[f64]) -> Result<()> {
        self.0.factor(&State { u, ..self.1.state })
    }

    fn correct(&self, u: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        self.0.correct(u, residual)
    }

    fn has_old_factors(&self) -> bool {
        let key = [self.1.state.weight, self.1.state.shift];
        self.0.keeps_factors() && self.0.factors.as_ref().is_some_and(|factors| factors.1 == key)
    }

    fn condition(&self) -> f64 {
        self.0.jacobian().map_or(0.0, |jacobian| jacobian.condition())
    }

    fn is_solved_by_zero(&self) -> Result<bool> {
        self.0.is_solved_by_zero(self.1)
    }

    fn gauge(&self) -> Option<&Gauge> {
        Some(&self.0.form.gauge)
    }

    fn record(&mut self, iteration: Iteration) {
        self.0.log.iteration(Iteration { time: self.0.form.problem.time.map(|_| self.1.state.time), ..iteration });
    }
}
