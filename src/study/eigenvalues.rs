//! Eigenvalues as a study follows them: how far each can be trusted, and what a reader should know of them.

use crate::problem::Problem;
use crate::solve::Solution;
use crate::text::Text;

/// The relative error that rounding and the iteration may leave.
const ROUNDING: f64 = 1e-11;

impl Solution {
    /// For each eigenvalue, the size to which its error is relative.
    pub(super) fn eigenvalue_sizes(&self) -> Vec<f64> {
        self.spectrum.as_ref().map(|it| it.sizes()).unwrap_or_default()
    }

    /// The absolute error of each eigenvalue by the estimate. With no estimate, it is only that of rounding.
    #[doc(hidden)]
    pub fn eigenvalue_errors(&self) -> Vec<f64> {
        let relative = self.report.estimate.unwrap_or(0.0).max(ROUNDING);
        self.eigenvalue_sizes().into_iter().map(|size| relative * size).collect()
    }
}

/// `is_complex` says whether any row has had a complex eigenvalue.
pub fn notes(problem: &Problem, is_complex: bool) -> impl Iterator<Item = Text> + use<> {
    let window = problem.eigen.and_then(|eigen| eigen.near).map(|_| {
        text!("The eigenvalues round eigen.near are numbered anew in each row, so a name may pass from one to another.")
    });
    let complex = is_complex.then(|| text!("Some eigenvalues are complex, and only their real parts are followed."));
    window.into_iter().chain(complex)
}
