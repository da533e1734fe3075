//! A problem that is infinite in space, or that runs until an event, is solved as a finite one. This finds how large.

mod cuts;
mod horizon;
mod reaching;
mod scales;

use super::recipe::{Options, Solution, solve_problem};
use crate::error::Result;
use crate::problem::{Document, Files, Problem};

/// Solves a problem. `files` holds those that it names and does not carry.
///
/// ```
/// let text = "
///     domain.x = [0, 1]
///     equation.f = 2
///     boundary.all.value = 0
///     output.points = [[0.5]]
/// ";
/// let solution = malla::solve(&malla::Document::parse(text)?, &malla::Files::new())?;
/// assert!((solution.report.figures.points[0] - 0.25).abs() < 1e-12);
/// # Ok::<(), malla::Error>(())
/// ```
pub fn solve(document: &Document, files: &Files) -> Result<Solution> {
    solve_with(document, files, Options::default())
}

/// Solves a problem, with a start or an observer.
pub fn solve_with(document: &Document, files: &Files, options: Options) -> Result<Solution> {
    let mut problem = Problem::read(document, files)?;
    solve_whole(&mut problem, options).map_err(|error| error.beside(&problem.warnings))
}

fn solve_whole(problem: &mut Problem, mut options: Options) -> Result<Solution> {
    let limit = horizon::find(problem)?;
    loop {
        let observer = options.observer.as_mut().map(|observer| &mut **observer as _);
        let options = Options { start: options.start, observer };
        let solution =
            if problem.domain.is_infinite() { cuts::solve(problem, options) } else { solve_problem(problem, options) }?;
        if !horizon::extend(problem, &solution, limit) {
            return Ok(solution);
        }
    }
}

/// The finite problem that [`solve()`] would solve.
pub fn finite_problem(document: &Document, files: &Files) -> Result<Problem> {
    let mut problem = Problem::read(document, files)?;
    horizon::find(&mut problem)?;
    if problem.domain.is_infinite() {
        cuts::solve(&mut problem, Options::default())?;
    }
    Ok(problem)
}
