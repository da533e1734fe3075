//! Solves the equation of one [`State`], with any method: at once if it is linear, and otherwise by damped Newton
//! or by Picard's iteration.
//!
//! A Newton step is accepted when the next correction, made with the same factors, is smaller (Deuflhard 2004).
//! That test, like the one for stopping, does not depend on units or on how a method scales its equations.

use super::log::{Iteration, Log};
use crate::error::{Error, ErrorCode, Result};
use crate::field::{Field, Kirchhoff};
use crate::formula::SOLUTION;
use crate::linalg::{axpy, max_norm};
use crate::method::{FactoredJacobian, Form, Method, State};
use crate::problem::Nonlinear;
use crate::text::rounded;

const LEAST_DAMPING: f64 = 1e-9;
/// Old factors are given up when a correction with them leaves more than this of the one before, or when at their rate
/// the rest would take more corrections than new factors cost.
const MOST_CONTRACTION: f64 = 0.25;
const WORTH_FACTORS: f64 = 9.0;

/// When to stop.
#[derive(Clone, Copy)]
pub struct Stop {
    /// Of the last update, relative to the largest value plus `floor`.
    pub tolerance: f64,
    pub floor: f64,
    pub iterations: usize,
}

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
}

fn norm(values: &[f64]) -> f64 {
    let size = max_norm(values);
    if size > 0.0 { size * values.iter().map(|value| (value / size).powi(2)).sum::<f64>().sqrt() } else { size }
}

/// Whether an error is one that another start or a smaller step may avoid.
pub fn is_recoverable(error: &Error) -> bool {
    matches!(error.code, ErrorCode::NoConvergence | ErrorCode::NoSolution)
}

/// Passes on any other error, and leaves a recoverable one to be dealt with.
pub fn avoidable<T>(outcome: Result<T>) -> Result<Result<T>> {
    match outcome {
        Err(error) if !is_recoverable(&error) => Err(error),
        outcome => Ok(outcome),
    }
}

impl<'a, 'b> Newton<'a, 'b> {
    pub fn new(form: &'a Form<'a>, method: &'a dyn Method, log: &'a mut Log<'b>) -> Self {
        Self { form, method, log, factors: None }
    }

    /// The stop that the problem asks for.
    pub fn stop(&self) -> Stop {
        let settings = &self.form.problem.method;
        let usual = if settings.nonlinear == Nonlinear::Picard { 200 } else { 50 };
        Stop {
            tolerance: settings.nonlinear_tolerance.unwrap_or(1e-10),
            floor: 0.0,
            iterations: settings.max_iterations.unwrap_or(usual),
        }
    }

    pub fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.method.space().size()]
    }

    pub fn field(&self, coefficients: Vec<f64>) -> Field {
        Field { space: self.method.space().clone(), coefficients, kirchhoff: self.form.kirchhoff }
    }

    /// The last factors.
    pub fn jacobian(&self) -> Option<&dyn FactoredJacobian> {
        self.factors.as_ref().map(|(inverse, _)| &**inverse)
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
        self.jacobian().expect("the operator is factored first").correction(u, residual)
    }

    /// The solution of the last linear problem, with zero conditions, under the load d Σ `parts`.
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
    pub fn solve(&mut self, stage: Stage, mut u: Vec<f64>, stop: Stop) -> Result<Vec<f64>> {
        if self.form.linear {
            return self.step(stage, u);
        }
        let (problem, time) = (self.form.problem, stage.state.time);
        self.method.impose(&mut u, time)?;
        let (mut residual, first, mut last) = (self.residual(stage, &u)?, max_norm(&u), f64::NAN);
        for _ in 0..stop.iterations {
            if self.coast(stage, &mut u, &mut residual, stop)? {
                return Ok(u);
            }
            // The operator may well be singular at an exact solution such as 0.
            if max_norm(&residual) == 0.0 {
                return Ok(u);
            }
            self.factor(&State { u: &u, ..stage.state }).map_err(singular_iterate)?;
            let update = self.correct(&u, &residual).map_err(singular_iterate)?;
            let scale = u.iter().zip(&update).map(|(u, change)| (u + change).abs()).fold(0.0, f64::max) + stop.floor;
            let (size, before) = (max_norm(&update), norm(&residual));
            last = if size == 0.0 { 0.0 } else { size / scale };
            let outcome = match problem.method.nonlinear {
                _ if last <= stop.tolerance => Outcome::Done(update),
                Nonlinear::Picard => self.relax(stage, &u, &update)?,
                _ => self.search(stage, &u, update, stop.tolerance * scale, last)?,
            };
            let damping = if let Outcome::Moved { damping, .. } = outcome { damping } else { 1.0 };
            self.log.iteration(Iteration {
                time: problem.time.as_ref().map(|_| time),
                update: last,
                residual: before,
                damping,
            });
            match outcome {
                Outcome::Done(update) => {
                    axpy(&mut u, 1.0, &update);
                    return Ok(u);
                }
                Outcome::Moved { to, residual: left, .. } => (u, residual) = (to, left),
            }
            // No relative test can end a collapse towards 0.
            if max_norm(&u) < 1e-6 * first && self.is_solved_by_zero(stage)? {
                return Ok(self.zeros());
            }
        }
        Err(self.out_of_iterations(stop.iterations, last))
    }

    /// Whether factors serve for more than one iteration. They do in a march in the plane, where they are costly and
    /// the operator changes little. A capacity that depends on u may change by any factor, and Kirchhoff's w has one.
    pub fn keeps_factors(&self) -> bool {
        let (form, problem) = (self.form, self.form.problem);
        let steady_capacity = form.kirchhoff == Kirchhoff::default() && !form.capacity.depends_on(&SOLUTION);
        form.linear || (problem.time.is_some() && problem.dimension() == 2 && !form.frozen && steady_capacity)
    }

    /// Iterates with the last factors for as long as that pays. Returns whether `u` is then the solution.
    fn coast(&mut self, stage: Stage, u: &mut Vec<f64>, residual: &mut Vec<f64>, stop: Stop) -> Result<bool> {
        let key = [stage.state.weight, stage.state.shift];
        if !self.keeps_factors() || self.factors.as_ref().is_none_or(|factors| factors.1 != key) {
            return Ok(false);
        }
        let Ok(mut update) = avoidable(self.correct(u, residual))? else { return Ok(false) };
        loop {
            let trial =
                self.moved(stage, u, &update, 1.0).and_then(|(to, left)| Ok((self.correct(&to, &left)?, to, left)));
            let Ok((next, to, left)) = avoidable(trial)? else { return Ok(false) };
            // Old factors can shrink the corrections of a part that is not converging, but not its residual.
            let (scale, before) = (max_norm(&to) + stop.floor, norm(residual));
            let rate = (norm(&next) / norm(&update)).max(norm(&left) / before);
            if rate.is_nan() || rate > MOST_CONTRACTION {
                return Ok(false);
            }
            let (time, excess) = (Some(stage.state.time), max_norm(&next) / (stop.tolerance * scale));
            self.log.iteration(Iteration { time, update: max_norm(&update) / scale, residual: before, damping: 1.0 });
            (*u, *residual, update) = (to, left, next);
            if excess <= 1.0 || excess * libm::pow(rate, WORTH_FACTORS) > 1.0 {
                axpy(u, f64::from(excess <= 1.0), &update);
                return Ok(excess <= 1.0);
            }
        }
    }

    pub fn is_solved_by_zero(&self, stage: Stage) -> Result<bool> {
        let mut zero = self.zeros();
        self.method.impose(&mut zero, stage.state.time)?;
        Ok(max_norm(&zero) == 0.0 && self.residual(stage, &zero).is_ok_and(|residual| max_norm(&residual) == 0.0))
    }

    fn moved(&self, stage: Stage, u: &[f64], update: &[f64], damping: f64) -> Result<(Vec<f64>, Vec<f64>)> {
        let mut to = u.to_vec();
        axpy(&mut to, damping, update);
        self.residual(stage, &to).map(|residual| (to, residual))
    }

    fn relax(&self, stage: Stage, u: &[f64], update: &[f64]) -> Result<Outcome> {
        let damping = self.form.problem.method.damping.unwrap_or(1.0);
        self.moved(stage, u, update, damping).map(|(to, residual)| Outcome::Moved { to, residual, damping })
    }

    /// Halves the step until it brings the solution nearer. `enough` is the size of an update that ends the iteration.
    fn search(&self, stage: Stage, u: &[f64], mut update: Vec<f64>, enough: f64, relative: f64) -> Result<Outcome> {
        let (length, mut damping, mut cause) = (norm(&update), 1.0, None);
        let leaves_zero = self.form.kirchhoff != Kirchhoff::default() && relative > 0.9;
        while damping >= LEAST_DAMPING {
            let trial =
                self.moved(stage, u, &update, damping).and_then(|(to, left)| Ok((self.correct(&to, &left)?, to, left)));
            match trial {
                Ok((next, ..)) if damping == 1.0 && max_norm(&next) <= enough => {
                    axpy(&mut update, 1.0, &next);
                    return Ok(Outcome::Done(update));
                }
                Ok((next, to, residual)) if norm(&next) <= (1.0 - damping / 4.0) * length => {
                    return Ok(Outcome::Moved { to, residual, damping });
                }
                // Kirchhoff's w leaves 0 with an infinite slope, so at first it grows without coming any nearer.
                Ok((next, to, residual)) if leaves_zero && norm(&next) <= (1.0 + 1e-9) * length => {
                    return Ok(Outcome::Moved { to, residual, damping });
                }
                Ok(_) if damping == 1.0 && self.is_rounding(relative) => return Ok(Outcome::Done(update)),
                Ok(_) => {}
                Err(error) if is_recoverable(&error) => cause = error.field.is_some().then_some(error),
                Err(error) => return Err(error),
            }
            damping /= 2.0;
        }
        let stuck = || {
            Error::new(
                ErrorCode::NoConvergence,
                text!("Newton's method found no step that comes nearer to a solution."),
            )
        };
        Err(cause.unwrap_or_else(stuck))
    }

    /// Whether an update of this relative size is no more than what rounding leaves.
    fn is_rounding(&self, relative: f64) -> bool {
        relative <= 1e-7
            && self.jacobian().is_some_and(|jacobian| relative <= 10.0 * f64::EPSILON * jacobian.condition())
    }

    fn out_of_iterations(&self, count: usize, last: f64) -> Error {
        let last = rounded(last, 2);
        let message = match self.form.problem.method.nonlinear {
            Nonlinear::Picard => text!(
                "Picard's iteration has not settled after {count} passes: the last would change u by {last} of its size. \
                 Lower method.damping (1/(m + 1) suits a = u^m), or use Newton's method.",
                count,
                last
            ),
            _ => text!(
                "Newton's method has not converged after {count} iterations: the last would change u by {last} of its \
                 size. Raise method.max_iterations, or give an equation.guess nearer to the solution.",
                count,
                last
            ),
        };
        Error::new(ErrorCode::NoConvergence, message)
    }
}

/// A singular matrix says something of a linear problem, but here only of an iterate.
fn singular_iterate(error: Error) -> Error {
    let message = text!("The iteration reached a u at which its linear problem is singular. Start it from another.");
    if error.code == ErrorCode::NoSolution { Error::new(ErrorCode::NoConvergence, message) } else { error }
}

enum Outcome {
    /// This last update gives the solution.
    Done(Vec<f64>),
    Moved {
        to: Vec<f64>,
        residual: Vec<f64>,
        damping: f64,
    },
}
