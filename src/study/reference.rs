//! A solution that stands in for the exact one, with an estimate of its own error.
//!
//! It comes from two solves. The better one is the reference, and their difference is about the error of the worse, and
//! so bounds that of the better.

use super::draft::{Draft, FINENESS};
use super::entries::{SHARED, describe};
use super::ladder::Ladder;
use super::record::Reference;
use super::words::Vary;
use crate::error::{Error, ErrorCode, Result};
use crate::field::{Errors, Field};
use crate::problem::{Problem, Scheme};
use crate::solve::trial::{self, Check, Trial};
use crate::solve::{ByName, Plan};

pub struct ReferenceSolution {
    pub fields: Vec<Field>,
    /// The error of each of the user's unknowns.
    pub own: Vec<Errors>,
    /// Its values, and those of the worse solve.
    pub values: [ByName<f64>; 2],
    /// The relative error of its worst eigenvalue.
    pub spectral: Option<f64>,
    label: String,
    /// The relative error that was asked of it.
    tolerance: f64,
}

fn solve(draft: &Draft, like: Option<&Plan>, check: Check) -> Result<ReferenceSolution> {
    let problem = draft.problem()?;
    let mut outcome = Trial { like, check: Some(check), ..Trial::default() }.run(&problem)?;
    let failed = || Error::new(ErrorCode::NoConvergence, text!("The finer solve failed."));
    let fields = outcome.second.take().ok_or_else(failed)?;
    let (field, degree) = (&fields[0], fields.iter().map(|it| it.space.degree()).fold(1, usize::max));
    let method = draft.pinned(&outcome.plan, &problem).with("method", "degree", degree).section("method");
    let label = text!("{method}, on {cells} cells", method = describe(&method), cells = field.mesh().cells.len());
    let tolerance = problem.method.tolerance.unwrap_or(1.0);
    let [worse, better] = std::mem::take(&mut outcome.values);
    Ok(ReferenceSolution {
        own: outcome.distances_to(&fields),
        values: [better, worse],
        spectral: outcome.spectral_distance,
        fields,
        label: label.to_string(),
        tolerance,
    })
}

/// The problem with its method left to Malla.
fn open<'a>(draft: &Draft<'a>) -> Draft<'a> {
    draft.clone().keeping("method", |_| false)
}

impl ReferenceSolution {
    /// The first reference, for a study whose first method has this ladder. `degree` is the highest of any row.
    pub fn new(base: &Draft, problem: &Problem, ladder: &Ladder, vary: Vary, degree: usize) -> Result<Self> {
        let shortest = ladder.rungs.iter().filter_map(|rung| rung.step).fold(f64::INFINITY, f64::min);
        let finest = ladder.rungs.iter().max_by(|one, other| one.nodes.total_cmp(&other.nodes));
        let finest = &finest.expect("a ladder has a rung").draft;
        if vary == Vary::Step {
            let draft = finest.clone().without("time", &["scheme", "theta"]).with("time", "step", shortest / 4.0);
            // Nothing damps the errors of a wave or of transport, and its rows may be of order 4.
            let draft = if problem.is_hyperbolic() || problem.time.is_some_and(|time| time.scheme == Scheme::Rk4) {
                draft.with("time", "scheme", "sdirk4")
            } else {
                draft
            };
            return solve(&draft, Some(&ladder.plan), Check::StepFactor(0.5));
        }
        let best = || match problem.time {
            None => solve(&open(base), None, Check::Richer),
            // Adapting in space and in time would take far longer than the study.
            Some(_) => {
                let free = finest.clone().keeping("method", |key| SHARED.contains(&key)).without("time", &["lumped"]);
                let free = match ladder.step_power {
                    Some(_) => free.without("time", &["scheme", "theta", "step"]).with("time", "tolerance", 1e-7),
                    None => free,
                };
                let problem = free.problem()?;
                let (plan, _) = trial::plan(&problem)?;
                let mesh = finest.section("method").into_iter().filter(|(key, _)| FINENESS.contains(&key.as_str()));
                let pinned =
                    mesh.fold(free.pinned(&plan, &problem), |draft, (key, value)| draft.with("method", &key, value));
                solve(&pinned.with("method", "degree", plan.degree.max(degree + 1).min(15)), Some(&plan), Check::Richer)
            }
        };
        best().or_else(|_| solve(finest, Some(&ladder.plan), Check::Richer))
    }

    /// The error that a tolerance speaks of.
    fn relative(&self) -> f64 {
        self.spectral.unwrap_or(self.own[0].relative)
    }

    /// A better one for a steady problem, if this is not well below the least relative error of any row.
    pub fn improved(&self, base: &Draft, problem: &Problem, least: f64) -> Option<Self> {
        let tolerance = (least / 25.0).max(if problem.dimension() == 1 { 1e-13 } else { 1e-10 });
        // An adaptive solve that fell short of its tolerance would only do so again.
        let hopeful = problem.time.is_none() && self.relative() < self.tolerance && tolerance < self.tolerance / 3.0;
        let wanted = hopeful && self.relative() > 2.0 * tolerance;
        let better =
            wanted.then(|| solve(&open(base).with("method", "tolerance", tolerance), None, Check::Richer).ok());
        let error = |of: &Self| of.spectral.unwrap_or(of.own[0].l2);
        better.flatten().filter(|better| error(better) < error(self))
    }

    pub fn record(&self) -> Reference {
        Reference { label: self.label.clone(), error: self.own[0].l2 }
    }
}
