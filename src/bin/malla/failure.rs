//! Why the command stops, and how it says so.

use crate::output::{harmless, print_json};
use malla::{Error, ErrorCode, text::Text};
use serde_json::json;
use std::process::ExitCode;

pub enum Failure {
    /// The library refused the problem, or found no solution.
    Problem(Error),
    /// An argument is wrong, or a file can't be written.
    Usage(Text),
    /// No row of a study has a solution. Its table has said why.
    Unsolved,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Problem(error)
    }
}

impl Failure {
    pub fn report(self, as_json: bool) -> ExitCode {
        let (sentence, data, status) = match self {
            Self::Problem(error) => {
                let unsolved = matches!(error.code, ErrorCode::NoSolution | ErrorCode::NoConvergence);
                (error.to_string(), json!(error), if unsolved { 1 } else { 2 })
            }
            Self::Unsolved => return ExitCode::FAILURE,
            Self::Usage(message) => (message.to_string(), json!({ "code": ErrorCode::Input, "message": message }), 2),
        };
        eprintln!("malla: {}", harmless(&sentence));
        if as_json {
            // The failure has been told, even if this can't be.
            print_json(&json!({ "error": data })).ok();
        }
        ExitCode::from(status)
    }
}
