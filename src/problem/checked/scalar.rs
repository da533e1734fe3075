//! The view of a problem that has one unknown, and coefficients a to f.

use super::{Equation, Problem, Unknown};
use crate::error::{Error, Result};
use std::ops::Deref;

/// What the theses' methods, the treatments of walls and most checks need. It dereferences to its problem.
#[derive(Clone, Copy)]
pub struct Scalar<'a> {
    pub whole: &'a Problem,
    pub equation: &'a Equation,
    pub u: &'a Unknown,
}

impl Deref for Scalar<'_> {
    type Target = Problem;

    fn deref(&self) -> &Problem {
        self.whole
    }
}

impl Problem {
    /// Nothing, for a system.
    pub fn as_scalar(&self) -> Option<Scalar<'_>> {
        self.coefficients.as_ref().map(|equation| Scalar { whole: self, equation, u: self.u() })
    }

    /// The same, or an error that blames the key which asked for it.
    pub fn scalar_for(&self, field: &str) -> Result<Scalar<'_>> {
        let message = || text!("This takes only one equation in one unknown. Remove it to solve a system.");
        self.as_scalar().ok_or_else(|| Error::unsupported(field, message()))
    }

    /// Blames `equation.text` for a coefficient that was found from it.
    pub fn blame(&self, field: &mut Option<String>) {
        self.coefficients.iter().for_each(|equation| equation.blame(field));
        if self.domain.typed.is_some() && field.as_deref() == Some("domain.mesh") {
            *field = Some("domain.triangles".to_owned());
        }
    }
}
