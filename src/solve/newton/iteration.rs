//! The one nonlinear iteration: Newton's method with a line search, its chord form, and Picard's.
//!
//! A step is accepted when the next correction, made with the same factors, is smaller: the natural monotonicity test
//! of Deuflhard (2004). Like the test for stopping, it does not depend on units or on how the equations are scaled.

use super::norm::{Norm, Stop, euclidean};
use super::recoverable::{avoidable, is_recoverable};
use crate::error::{Error, ErrorCode, Result};
use crate::linalg::{axpy, max_norm};
use crate::method::Gauge;
use crate::solve::log::Iteration;
use crate::text::rounded;
use std::ops::Range;

/// The chord iteration ends when a correction leaves more than this of the one before. Under this bound, the
/// Newton-Kantorovich theory lets it converge (Deuflhard 2004).
const MOST_CONTRACTION: f64 = 0.25;
/// It also ends when at its rate the rest would take more than this many corrections, which new factors cost in the plane.
const WORTH_FACTORS: f64 = 9.0;

/// What is iterated on.
pub trait Equations {
    fn residual(&self, u: &[f64]) -> Result<Vec<f64>>;

    /// Factors the Jacobian at `u`.
    fn factor(&mut self, u: &[f64]) -> Result<()>;

    /// The correction that the last factors give for a residual at `u`.
    fn correct(&self, u: &[f64], residual: &[f64]) -> Result<Vec<f64>>;

    /// Whether the factors at hand are worth a chord iteration.
    fn has_old_factors(&self) -> bool {
        false
    }

    /// The condition number of the last factors, or 0 if it is not known.
    fn condition(&self) -> f64 {
        0.0
    }

    fn is_solved_by_zero(&self) -> Result<bool> {
        Ok(false)
    }

    fn record(&mut self, _: Iteration) {}

    /// What each unknown is measured against, if there are several.
    fn gauge(&self) -> Option<&Gauge> {
        None
    }
}

/// How much of each correction is taken.
#[derive(Clone, Copy)]
pub enum Damping {
    Fixed(f64),
    /// Halved as needed, down to `least`. An unknown that is `steep_at_zero` at first grows without coming any nearer.
    LineSearch {
        least: f64,
        steep_at_zero: bool,
    },
}

/// An iterate that is on trial.
struct Trial {
    u: Vec<f64>,
    residual: Vec<f64>,
    damping: f64,
}

enum Outcome {
    /// This last update gives the solution.
    Done(Vec<f64>),
    Moved(Trial),
}

pub struct Solver<'a> {
    pub equations: &'a mut dyn Equations,
    /// Where the values of each unknown lie.
    pub unknowns: &'a [Range<usize>],
    pub stop: Stop,
    pub damping: Damping,
}

fn moved(u: &[f64], damping: f64, update: &[f64]) -> Vec<f64> {
    let mut to = u.to_vec();
    axpy(&mut to, damping, update);
    to
}

impl Solver<'_> {
    /// The solution, from the start `u`.
    pub fn solve(mut self, mut u: Vec<f64>) -> Result<Vec<f64>> {
        let (mut residual, first, mut last) = (self.equations.residual(&u)?, max_norm(&u), f64::NAN);
        for _ in 0..self.stop.iterations {
            // The Jacobian may well be singular at an exact solution such as 0.
            if self.chord(&mut u, &mut residual)? || max_norm(&residual) == 0.0 {
                return Ok(u);
            }
            self.equations.factor(&u).map_err(singular_iterate)?;
            let update = self.equations.correct(&u, &residual).map_err(singular_iterate)?;
            let norm = Norm::at(self.unknowns, &moved(&u, 1.0, &update), self.stop, self.equations.gauge());
            let size = norm.max(&update);
            last = if size == 0.0 { 0.0 } else { size / norm.scale };
            let outcome = match self.damping {
                _ if last <= self.stop.tolerance => Outcome::Done(update),
                Damping::Fixed(damping) => Outcome::Moved(self.trial(&u, &update, damping)?),
                Damping::LineSearch { least, steep_at_zero } => {
                    self.line_search(&u, update, &norm, least, steep_at_zero && last > 0.9)?
                }
            };
            let damping = if let Outcome::Moved(trial) = &outcome { trial.damping } else { 1.0 };
            self.equations.record(Iteration { time: None, update: last, residual: euclidean(&residual), damping });
            match outcome {
                Outcome::Done(update) => return Ok(moved(&u, 1.0, &update)),
                Outcome::Moved(trial) => (u, residual) = (trial.u, trial.residual),
            }
            // No relative test can end a collapse towards 0.
            if max_norm(&u) < 1e-6 * first && self.equations.is_solved_by_zero()? {
                return Ok(vec![0.0; u.len()]);
            }
        }
        Err(self.out_of_iterations(self.stop.iterations, last))
    }

    fn trial(&self, u: &[f64], update: &[f64], damping: f64) -> Result<Trial> {
        let u = moved(u, damping, update);
        self.equations.residual(&u).map(|residual| Trial { u, residual, damping })
    }

    /// A trial, with the correction that the same factors give there.
    fn look_ahead(&self, u: &[f64], update: &[f64], damping: f64) -> Result<(Vec<f64>, Trial)> {
        let trial = self.trial(u, update, damping)?;
        Ok((self.equations.correct(&trial.u, &trial.residual)?, trial))
    }

    /// Iterates with old factors for as long as that pays. Returns whether `u` is then the solution.
    fn chord(&mut self, u: &mut Vec<f64>, residual: &mut Vec<f64>) -> Result<bool> {
        if !self.equations.has_old_factors() {
            return Ok(false);
        }
        let Ok(mut update) = avoidable(self.equations.correct(u, residual))? else { return Ok(false) };
        loop {
            let Ok((next, trial)) = avoidable(self.look_ahead(u, &update, 1.0))? else { return Ok(false) };
            // Old factors can shrink the corrections of a part that is not converging, but not its residual.
            let (norm, before) =
                (Norm::at(self.unknowns, &trial.u, self.stop, self.equations.gauge()), euclidean(residual));
            let rate = (norm.euclidean(&next) / norm.euclidean(&update)).max(euclidean(&trial.residual) / before);
            if rate.is_nan() || rate > MOST_CONTRACTION {
                return Ok(false);
            }
            let (size, excess) = (norm.max(&update) / norm.scale, norm.max(&next) / (self.stop.tolerance * norm.scale));
            self.equations.record(Iteration { time: None, update: size, residual: before, damping: 1.0 });
            (*u, *residual, update) = (trial.u, trial.residual, next);
            if excess <= 1.0 || excess * libm::pow(rate, WORTH_FACTORS) > 1.0 {
                axpy(u, f64::from(excess <= 1.0), &update);
                return Ok(excess <= 1.0);
            }
        }
    }

    /// Halves the step until it brings the solution nearer or, if it is `lenient`, no further away.
    fn line_search(&self, u: &[f64], update: Vec<f64>, norm: &Norm, least: f64, lenient: bool) -> Result<Outcome> {
        let (length, mut damping, mut cause) = (norm.euclidean(&update), 1.0, None);
        while damping >= least {
            let allowed = length * if lenient { 1.0 + 1e-9 } else { 1.0 - damping / 4.0 };
            match self.look_ahead(u, &update, damping) {
                Ok((next, _)) if damping == 1.0 && norm.max(&next) <= self.stop.tolerance * norm.scale => {
                    return Ok(Outcome::Done(moved(&update, 1.0, &next)));
                }
                Ok((next, trial)) if norm.euclidean(&next) <= allowed => return Ok(Outcome::Moved(trial)),
                Ok(_) if damping == 1.0 && self.is_rounding(norm.max(&update) / norm.scale) => {
                    return Ok(Outcome::Done(update));
                }
                Ok(_) => {}
                Err(error) if is_recoverable(&error) => cause = error.field.is_some().then_some(error),
                Err(error) => return Err(error),
            }
            damping /= 2.0;
        }
        let stuck = || text!("Newton's method found no step that comes nearer to a solution.");
        Err(cause.unwrap_or_else(|| Error::new(ErrorCode::NoConvergence, stuck())))
    }

    /// Whether an update of this relative size is no more than what rounding leaves.
    fn is_rounding(&self, relative: f64) -> bool {
        relative <= 1e-7 && relative <= 10.0 * f64::EPSILON * self.equations.condition()
    }

    fn out_of_iterations(&self, count: usize, last: f64) -> Error {
        let last = rounded(last, 2);
        let message = match self.damping {
            Damping::Fixed(_) => text!(
                "Picard's iteration has not settled after {count} passes: the last would change u by {last} of its size. \
                 Lower method.damping (1/(m + 1) suits a = u^m), or use Newton's method.",
                count,
                last
            ),
            _ => text!(
                "Newton's method has not converged after {count} iterations: the last would change u by {last} of its \
                 size. Raise method.max_iterations.",
                count,
                last
            ),
        };
        Error::new(ErrorCode::NoConvergence, message)
    }
}

/// A singular matrix says something of a linear problem, but here only of an iterate.
fn singular_iterate(error: Error) -> Error {
    let message = text!("The iteration reached a u at which its linear problem is singular.");
    if error.code == ErrorCode::NoSolution { Error::new(ErrorCode::NoConvergence, message) } else { error }
}
