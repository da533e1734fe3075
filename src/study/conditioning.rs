//! What is particular to a study of the global matrix.

use super::draft::Draft;
use super::record::Study;
use super::settings::Settings;
use crate::problem::Problem;
use crate::text::Text;

/// The problem with a method that has such a matrix. If none is named, it is the linear elements of a first course.
pub fn with_matrices<'a>(base: &Draft<'a>, problem: &Problem, settings: &Settings) -> Draft<'a> {
    if !settings.shown.show.is_of_matrix() || problem.method.name.is_some() || problem.asks_for_differences() {
        return base.clone();
    }
    let named = base.clone().with("method", "name", "fem");
    if problem.system.is_some() || problem.method.degree.is_some() { named } else { named.with("method", "degree", 1) }
}

pub fn notes(study: &Study, problem: &Problem) -> Vec<Text> {
    let mut solved = study.rows().filter(|row| row.failure.is_none() && row.unknowns > Some(0));
    let notes = [
        Some(text!(
            "The condition number is in the 2-norm. Conjugate gradients start from 0, and stop when the residual is 1e-8 \
             of the load. The preconditioner is the incomplete Cholesky factorisation."
        )),
        problem.time.map(|_| text!("The matrix is that of a backward Euler step.")),
        solved.clone().any(|row| row.cg.is_none()).then(|| {
            text!("Where no iterations are given, the matrix is not symmetric and definite, or they did not converge.")
        }),
        solved.any(|row| row.unknowns > Some(30) && row.cg.is_some_and(|count| count <= 3)).then(|| {
            text!("The load is made of a few eigenvectors, so conjugate gradients end at once. Try another source.")
        }),
    ];
    notes.into_iter().flatten().filter(|_| study.is_of_matrix()).collect()
}
