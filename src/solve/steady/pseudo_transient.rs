//! Pseudo-transient continuation (Kelley and Keyes 1998): ever longer backward Euler steps, until u stops changing.

use crate::error::Result;
use crate::solve::newton::{Newton, Stop, avoidable};
use crate::solve::stepper::{BACKWARD_EULER, Step, advance};

/// Each failure takes a decade off the step, so after these it is too short to get anywhere.
const MOST_FAILURES: usize = 8;

/// Is given the iterates before and after each of the longest steps, and may move the latter. Tells whether to stop.
pub type Settled<'a> = dyn FnMut(&[f64], &mut [f64]) -> bool + 'a;

/// Steps from `u`, by sizes that grow from the first to the longest. Gives the last iterate, and whether it settled.
pub fn march(
    newton: &mut Newton,
    mut u: Vec<f64>,
    [first, longest]: [f64; 2],
    most_steps: usize,
    settled: &mut Settled,
) -> Result<(Vec<f64>, bool)> {
    // The way there does not matter, so each step is solved roughly.
    let (mut size, mut failures, stop) = (first, 0, Stop { tolerance: 1e-6, iterations: 8, ..newton.stop() });
    for _ in 0..most_steps {
        match avoidable(advance(newton, BACKWARD_EULER, &u, Step { from: 0.0, to: 0.0, size }, stop))? {
            Err(error) if failures == MOST_FAILURES => return Err(error),
            Err(_) => (size, failures) = (size / 10.0, failures + 1),
            Ok(mut taken) => {
                if size == longest && settled(&u, &mut taken.end) {
                    return Ok((taken.end, true));
                }
                (u, size) = (taken.end, (3.0 * size).min(longest));
            }
        }
    }
    Ok((u, false))
}
