//! The warnings that a goal was not reached.

use crate::error::{Warning, WarningCode};
use crate::solve::plan::Goal;
use crate::text::rounded;

/// Without a tolerance, an estimate above this gets a warning, since the error would show in a plot.
pub const POOR: f64 = 1e-2;

pub fn no_estimate() -> Warning {
    let message = text!(
        "The error could not be estimated, since a second solve to compare with failed or would be too large. Compare \
         this result with one on another mesh or with other steps."
    );
    Warning::new(WarningCode::Tolerance, message)
}

pub fn wave_is_lost() -> Warning {
    let message = text!(
        "These cells or steps cannot carry the wave: finer ones give it another shape. Use more, or leave them to Malla."
    );
    Warning::new(WarningCode::Unresolved, message)
}

pub fn died_out(remnant: f64) -> Warning {
    let message = text!(
        "By the end, u has fallen to about {remnant} of its greatest size. What is left cannot be told from 0, and its \
         digits mean nothing. End sooner to see it decay.",
        remnant = rounded(remnant, 1)
    );
    Warning::new(WarningCode::Tolerance, message).at("time.end")
}

pub fn shortfall(goal: Goal, estimate: Option<f64>) -> Option<Warning> {
    let Some(estimate) = estimate else { return Some(no_estimate()) };
    let shown = rounded(estimate, 2);
    let message = match goal {
        Goal::Tolerance(tolerance) if estimate > tolerance => text!(
            "The tolerance {tolerance} was not reached: the relative error is estimated at {shown}. Raise method.degree, \
             look for a singularity or a thin layer in the data, or ask for less.",
            tolerance = rounded(tolerance, 3),
            shown
        ),
        Goal::Reasonable if estimate > POOR => text!(
            "The solution still changes as the mesh is refined: its relative error is estimated at {shown}. Set \
             method.tolerance to refine further, and look for a singularity or a thin layer in the data.",
            shown
        ),
        _ => return None,
    };
    Some(Warning::new(WarningCode::Tolerance, message))
}

pub fn steps_fall_short(goal: Goal, estimate: f64) -> Option<Warning> {
    let allowed = if let Goal::Tolerance(tolerance) = goal { tolerance } else { POOR };
    let message = text!(
        "The time steps leave a relative error of about {shown}, which is over {allowed}. Make time.step or \
         time.tolerance smaller.",
        shown = rounded(estimate, 2),
        allowed = rounded(allowed, 3)
    );
    (estimate > allowed).then(|| Warning::new(WarningCode::Tolerance, message))
}
