//! Continuation in diffusion. With enough added, the solution is nearly harmonic; it is then followed while that is
//! taken away. Under a constant a this is the same as raising the other terms from 0.

use crate::error::Result;
use crate::method::State;
use crate::solve::newton::{Damping, Newton, Stop, avoidable};

/// At the greatest ratio these would cross 100 decades, so a search that takes more is only creeping.
const MOST_STEPS: usize = 100;
/// The ratio of the whole diffusion before a step to that after it: the least, the first and the greatest. The least
/// places a fold to the digits that are reported. Past the greatest, a layer sharpens too fast for Newton's method.
const RATIOS: [f64; 3] = [1.0002, 3.0, 10.0];

/// A system that needs shorter steps than these is better served by a nearer start.
const BOLD: Damping = Damping::LineSearch { least: 0.1, steep_at_zero: false };
/// On a line steps are cheap, so each must be short enough for this many full ones. A longer one may change branch.
const NEAR: usize = 4;
const FULL: Damping = Damping::LineSearch { least: 1.0, steep_at_zero: false };

/// How far the solution was followed.
#[derive(PartialEq)]
pub enum Reached {
    /// No added diffusion gave one.
    Nothing,
    /// It was lost where the problem's own diffusion was this share of the whole.
    Share(f64),
    End,
}

/// Calls `attempt` with one artificial diffusion after another. That tells whether it found a solution, and keeps it as
/// its next start. `own` is a typical size of the problem's own diffusion.
pub fn follow(own: f64, attempt: &mut dyn FnMut(f64) -> Result<bool>) -> Result<Reached> {
    let ([least, mut ratio, most], mut added) = (RATIOS, own);
    while !attempt(added)? {
        added *= most;
        if added > 1e30 * own || !added.is_finite() {
            return Ok(Reached::Nothing);
        }
    }
    let mut weakest = own;
    for _ in 0..MOST_STEPS {
        let next = ((weakest + added) / ratio - weakest).max(0.0);
        match attempt(next)? {
            true if next == 0.0 => return Ok(Reached::End),
            true => (added, ratio) = (next, libm::pow(ratio, 1.25).min(most)),
            // The problem's own diffusion may be far weaker somewhere than is typical, as it is beside a wall.
            false if next == 0.0 => weakest = weakest.min(added) / most,
            false => ratio = ratio.sqrt(),
        }
        if ratio < least {
            break;
        }
    }
    Ok(Reached::Share(own / (own + added)))
}

/// The solution under some artificial diffusion. On the way it need only be good enough to start the next from.
pub fn solve_with(newton: &mut Newton, artificial: f64, u: Vec<f64>) -> Result<Vec<f64>> {
    let last = Stop { iterations: 20, ..newton.stop() };
    let stop = if artificial == 0.0 { last } else { Stop { tolerance: 1e-6, iterations: 12, ..last } };
    let (stage, problem) = (State { artificial, ..State::steady(&[], 0.0) }.into(), newton.form.problem);
    match (&problem.system, problem.dimension()) {
        (None, _) => newton.solve(stage, u, stop),
        (_, 1) => newton.iterate(stage, u, Stop { iterations: NEAR + usize::from(artificial == 0.0), ..stop }, FULL),
        _ => newton.iterate(stage, u, stop, BOLD),
    }
}

/// A system's solution by nearly full steps.
pub fn directly(newton: &mut Newton, u: Vec<f64>) -> Result<Vec<f64>> {
    newton.iterate(State::steady(&[], 0.0).into(), u, Stop { iterations: 20, ..newton.stop() }, BOLD)
}

/// Follows the solution on one mesh, from `u`, which is left as the last that was found.
pub fn on_one_mesh(newton: &mut Newton, own: f64, u: &mut Vec<f64>) -> Result<Reached> {
    follow(own, &mut |added| Ok(avoidable(solve_with(newton, added, u.clone()))?.map(|found| *u = found).is_ok()))
}
