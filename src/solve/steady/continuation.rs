//! Continuation by vanishing diffusion. With enough added, the solution is nearly harmonic; it is then followed
//! while that is taken away. Under a constant a this is the same as raising the other terms from 0.

use super::start::Starts;
use crate::error::Result;
use crate::method::State;
use crate::solve::newton::{Newton, Stop, avoidable};

const MOST_SOLVES: usize = 80;

/// The solution; or else, if there was any, the problem's own share of the diffusion when the solution was lost.
pub fn solve(starts: &Starts, newton: &mut Newton) -> Result<std::result::Result<Vec<f64>, Option<f64>>> {
    let last = newton.stop();
    let mut attempt = |artificial: f64, u: &[f64]| {
        let stop = if artificial == 0.0 {
            Stop { iterations: 20, ..last }
        } else {
            Stop { tolerance: 1e-4, iterations: 10, ..last }
        };
        avoidable(newton.solve(State { artificial, ..State::steady(&[], 0.0) }.into(), u.to_vec(), stop))
            .map(Result::ok)
    };
    let own = starts.diffusion;
    let (mut artificial, first) = (own / 10.0, starts.raised(1e-3 * starts.rise));
    let mut u = loop {
        artificial *= 30.0;
        match attempt(artificial, &first)? {
            Some(u) => break u,
            None if artificial > 1e16 * own || !artificial.is_finite() => return Ok(Err(None)),
            None => {}
        }
    };
    // The ratio of one artificial to the next grows after each success, and shrinks after each failure.
    let mut ratio = 4.0f64;
    for _ in 0..MOST_SOLVES {
        let next = if artificial / ratio < 1e-2 * own && ratio >= 16.0 { 0.0 } else { artificial / ratio };
        match attempt(next, &u)? {
            Some(solution) if next == 0.0 => return Ok(Ok(solution)),
            Some(solution) => (u, artificial, ratio) = (solution, next, ratio.powf(1.5).min(100.0)),
            None if ratio < 1.01 => break,
            None => ratio = ratio.sqrt(),
        }
    }
    Ok(Err(Some(own / (own + artificial))))
}
