//! Failures and warnings. Each has a code for programs and a message that tells a person what to do.

use crate::text::Text;
use serde::Serialize;
use std::{fmt, ops::Range};

/// The outcome of anything that a user's input can make fail.
pub type Result<T> = std::result::Result<T, Error>;

/// The kind of a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorCode {
    /// The document, a formula, a file or a link is wrong.
    Input,
    /// The method cannot take this problem.
    Unsupported,
    /// The problem is too large.
    Limit,
    /// The problem is singular, or its data are incompatible.
    NoSolution,
    /// The nonlinear iteration or the time stepping gave up.
    NoConvergence,
}

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Error {
    /// The kind of failure.
    pub code: ErrorCode,
    /// What is wrong, and what to do about it.
    pub message: Box<Text>,
    /// The dotted path of the key to blame, such as `equation.f` or `boundary.top.1.value`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    /// The UTF-16 code units to blame: of the field's text or, with no field, of the document's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Range<usize>>,
    /// An unknown name, which a parameter of that name would mend.
    #[serde(rename = "unknownName", skip_serializing_if = "Option::is_none")]
    pub unknown_name: Option<String>,
    /// The time that the stepping had reached.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<f64>,
}

// Failures are rare and their sites many, so these are kept out of line.
impl Error {
    #[inline(never)]
    pub(crate) fn new(code: ErrorCode, message: Text) -> Self {
        Self { code, message: Box::new(message), field: None, span: None, unknown_name: None, time: None }
    }

    #[inline(never)]
    pub(crate) fn input(field: &str, message: Text) -> Self {
        Self::new(ErrorCode::Input, message).at(field)
    }

    #[inline(never)]
    pub(crate) fn unsupported(field: &str, message: Text) -> Self {
        Self::new(ErrorCode::Unsupported, message).at(field)
    }

    #[inline(never)]
    pub(crate) fn limit(field: &str, message: Text) -> Self {
        Self::new(ErrorCode::Limit, message).at(field)
    }

    /// Blames a key. The empty path, which is the document itself, blames none.
    pub(crate) fn at(self, field: &str) -> Self {
        Self { field: (!field.is_empty()).then(|| field.to_owned()), ..self }
    }

    /// With the first formula that may have been misread, since that is often the cause.
    pub(crate) fn beside(self, warnings: &[Warning]) -> Self {
        let ambiguous = warnings.iter().filter(|it| it.code == WarningCode::Ambiguous);
        let Some((field, doubt)) = ambiguous.filter_map(|it| Some((it.field.as_ref()?, &it.message))).next() else {
            return self;
        };
        let message = text!("{message} Check {field} too: {doubt}", message = self.message, field, doubt);
        Self { message: Box::new(message), ..self }
    }

    pub(crate) fn spanning(self, span: Range<usize>) -> Self {
        Self { span: Some(span), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.field {
            Some(field) => write!(out, "{field}: {}", self.message),
            None => self.message.fmt(out),
        }
    }
}

impl std::error::Error for Error {}

/// The kind of a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WarningCode {
    /// Convection is unresolved.
    Peclet,
    /// u is fixed only up to a constant, and its mean was set to 0.
    Floating,
    /// Few digits can be trusted.
    IllConditioned,
    /// The scheme left the bounds that the true solution keeps.
    Undershoot,
    /// Another method was used.
    Fallback,
    /// The tolerance was not reached.
    Tolerance,
    /// `exact` does not satisfy the equation or its conditions.
    ExactMismatch,
    /// A formula may not mean what was intended.
    Ambiguous,
    /// A setting has no effect on this problem.
    Ignored,
    /// The mesh does not follow a break or a wall in the data, so the method loses its order.
    Unresolved,
}

/// A reason to take a result with care.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// The kind of warning.
    pub code: WarningCode,
    /// What may be wrong, and what to do about it.
    pub message: Text,
    /// The key that it concerns.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
}

impl Warning {
    pub(crate) fn new(code: WarningCode, message: Text) -> Self {
        Self { code, message, field: None }
    }

    pub(crate) fn at(self, field: &str) -> Self {
        Self { field: Some(field.to_owned()), ..self }
    }

    /// Adds it to a list, unless it is there already.
    pub(crate) fn add_to(self, warnings: &mut Vec<Self>) {
        if !warnings.contains(&self) {
            warnings.push(self);
        }
    }
}
