//! The failures that another start, a shorter step or a finer mesh may avoid.

use crate::error::{Error, ErrorCode, Result};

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
