//! Lets several families of meshes compete. Which suits a problem shows only as they are refined, so each pass goes
//! to the one that has done most with its nodes, and the others keep to a fraction of its size.

use super::driver::{Pass, Strategy};
use super::shortfall::POOR;
use crate::error::{ErrorCode, Result, WarningCode};
use crate::method::Gauge;
use crate::solve::log::{Log, Series};
use crate::solve::run::Run;

/// The first family is alone until it needs this many nodes, which are enough for most problems.
const HEAD_START: usize = 3000;
/// One that is behind gets a pass when the leader has this many times its nodes.
const LAG: usize = 4;
/// From this condition number, one more round of grading may make a matrix singular to working precision.
const STEEP: f64 = 1e9;

/// A strategy that knows how large its next mesh is.
pub trait Family: Strategy {
    /// About how many nodes each unknown will have.
    fn planned(&self) -> usize;
}

/// Sets up a family when it first gets a pass. Nothing, if it does not suit the problem.
pub type Entrant<'a> = Box<dyn FnOnce() -> Option<Box<dyn Family + 'a>> + 'a>;

struct Runner<'a> {
    strategy: Box<dyn Family + 'a>,
    /// Of its last mesh.
    nodes: usize,
    estimate: f64,
    /// The estimate before that, once it has had a pass.
    before: Option<f64>,
    /// Whether it can go no further.
    retired: bool,
}

impl Runner<'_> {
    /// One that has had no pass is not behind yet.
    fn lag(&self) -> usize {
        if self.before.is_some() { LAG } else { 1 }
    }

    /// Whether two more passes as good as the last would about reach the target.
    fn is_near(&self, target: f64) -> bool {
        self.before.is_some_and(|before| self.estimate * (self.estimate / before).powi(2) < 3.0 * target)
    }

    /// The constant C in an error of C/nodes², which is about how that falls at the usual degrees.
    fn handicap(&self) -> f64 {
        self.estimate * self.nodes as f64 * self.strategy.planned() as f64
    }
}

pub struct Race<'a> {
    /// The failures of the first are those of the solve. Any other that fails only retires.
    families: Vec<Runner<'a>>,
    entrants: Vec<Entrant<'a>>,
    /// Whose pass it is, and whose solution is kept, if that can be trusted.
    present: usize,
    holder: Option<usize>,
    announced: usize,
    /// Whether a mesh of so many nodes may be refined again, though it is not near the target.
    allows: &'a dyn Fn(usize) -> bool,
    /// The first family also goes on while the best estimate is above this.
    poor: f64,
    gauge: &'a Gauge,
}

impl<'a> Race<'a> {
    pub fn new(
        first: Box<dyn Family + 'a>,
        entrants: Vec<Entrant<'a>>,
        allows: &'a dyn Fn(usize) -> bool,
        poor: f64,
        gauge: &'a Gauge,
    ) -> Self {
        let mut race =
            Self { families: Vec::new(), entrants, present: 0, holder: None, announced: 0, allows, poor, gauge };
        race.enter(first);
        race
    }

    fn enter(&mut self, strategy: Box<dyn Family + 'a>) {
        self.families.push(Runner { nodes: strategy.planned(), strategy, estimate: 1.0, before: None, retired: false });
    }

    fn next(&mut self) -> Option<usize> {
        if self.families[0].strategy.planned() >= HEAD_START || self.families[0].retired {
            std::mem::take(&mut self.entrants).into_iter().filter_map(|make| make()).for_each(|it| self.enter(it));
        }
        // A mesh that is too large ends the solve, which a family may do only if it has the best solution.
        let may_run = |&(index, family): &(usize, &Runner)| {
            let is_best = self.holder == Some(index) && family.estimate < 1.0;
            !family.retired && (index == 0 || is_best || (self.allows)(family.strategy.planned()))
        };
        let running = || self.families.iter().enumerate().filter(may_run);
        // A large mesh that has yet to get a digit right has no claim to lead.
        let has_claim =
            |&(index, it): &(usize, &Runner)| index == 0 || it.estimate < 1.0 || it.strategy.planned() < 2 * HEAD_START;
        let leader = running().filter(has_claim).min_by(|a, b| a.1.handicap().total_cmp(&b.1.handicap()))?;
        Some(
            running()
                .find(|(_, family)| family.lag() * family.strategy.planned() < leader.1.strategy.planned())
                .unwrap_or(leader)
                .0,
        )
    }

    /// A finer mesh that fails casts doubt on the coarse ones of its family, unless it was only too large.
    fn retire(&mut self, code: ErrorCode) {
        self.families[self.present].retired = true;
        self.holder.take_if(|holder| *holder == self.present && code != ErrorCode::Limit);
    }
}

impl Strategy for Race<'_> {
    fn solve(&mut self, pass: Pass, log: &mut Log) -> Result<Run> {
        let outcome = self.families[self.present].strategy.solve(pass, log);
        match outcome {
            Err(error) if self.present > 0 => {
                self.retire(error.code);
                self.present = self.next().ok_or(error)?;
                self.solve(pass, log)
            }
            _ => outcome,
        }
    }

    fn estimate(&mut self, run: Run, pass: Pass, log: &mut Log) -> Result<Option<Run>> {
        let is_singular = |run: &Run| run.summary.warnings.iter().any(|it| it.code == WarningCode::IllConditioned);
        let singular = is_singular(&run);
        // Grading towards a plate's corner meets rounding long before a second-order problem would.
        let is_sound = |kept: &Run| !is_singular(kept) && kept.estimate.is_some_and(|it| it < POOR);
        if singular && run.fields.len() > self.gauge.named && pass.kept.is_some_and(is_sound) {
            self.families.iter_mut().for_each(|family| family.retired = true);
            return Ok(None);
        }
        let mut run = match self.families[self.present].strategy.estimate(run, pass, log) {
            Ok(Some(run)) if self.present == 0 || !singular => run,
            other if self.present == 0 => return other,
            other => {
                self.retire(other.err().map_or(ErrorCode::Limit, |error| error.code));
                return Ok(None);
            }
        };
        let mut estimate = run.estimate.unwrap_or(1.0);
        let rival = pass.kept.filter(|_| self.holder.is_some_and(|holder| holder != self.present));
        if let Some((rival, theirs)) = rival.and_then(|rival| Some((rival, rival.estimate?))) {
            // Two solutions cannot be further apart than the sum of their errors.
            estimate = rival.distance(self.gauge, &run).map_or(estimate, |gap| estimate.max(gap - theirs));
        }
        let family = &mut self.families[self.present];
        family.before = Some(family.estimate);
        (family.nodes, family.estimate, run.estimate) = (run.nodes() / run.fields.len(), estimate, Some(estimate));
        if rival.is_some_and(|rival| rival.estimate <= run.estimate) {
            return Ok(None);
        }
        (self.holder, self.announced) = (Some(self.present), self.announced + 1);
        log.approximation(Series::Refinement, self.announced, &run.fields[..self.gauge.named]);
        Ok(Some(run))
    }

    fn refine(&mut self, target: f64) -> Result<bool> {
        let is_poor = self.holder.map_or(1.0, |holder| self.families[holder].estimate) > self.poor;
        let family = &mut self.families[self.present];
        if !(self.allows)(family.nodes) {
            if family.is_near(target) || (is_poor && self.present == 0) {
                return Ok(!family.retired && family.strategy.refine(target)?);
            } else if !is_poor {
                return Ok(false);
            }
            family.retired = true;
        }
        family.retired = family.retired || !family.strategy.refine(target)?;
        Ok(self.next().map(|next| self.present = next).is_some())
    }

    fn salvage(&mut self, kept: Option<Run>, code: ErrorCode) -> Option<Run> {
        // Far from any resonance, it is the smallest cells that have made the matrix singular.
        let is_graded = |run: &Run| run.condition > STEEP && run.magnification == 0.0;
        kept.filter(|run| code == ErrorCode::Limit || (code == ErrorCode::NoSolution && is_graded(run)))
    }

    fn retry(&mut self, number: usize, had_solution: bool, log: &mut Log) -> Result<bool> {
        self.families[0].strategy.retry(number, had_solution, log)
    }
}
