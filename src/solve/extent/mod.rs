//! A problem that is infinite in space, or that runs until an event, is solved as a finite one. This finds how large.

mod continuum;
mod cuts;
mod false_start;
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
pub fn solve_with(document: &Document, files: &Files, mut options: Options) -> Result<Solution> {
    let mut problem = Problem::read(document, files)?;
    let (later, mut outcome) = (false_start::later_start(&problem), solve_whole(&mut problem, &mut options));
    if let Some(later) = later.filter(|&later| false_start::is_suspect(&problem, &outcome, later)) {
        let mut again = Problem::read(document, files)?;
        again.time.iter_mut().for_each(|time| time.watched = later);
        let second = solve_whole(&mut again, &mut options);
        if second.as_ref().is_ok_and(|it| it.stopped) && !false_start::is_suspect(&again, &second, later) {
            outcome = second;
        } else if options.observer.is_some() {
            // The last frames that an observer gets must be those of the result.
            outcome = outcome.and_then(|_| solve_whole(&mut Problem::read(document, files)?, &mut options));
        }
    }
    outcome.map_err(|error| error.beside(&problem.warnings))
}

fn solve_whole(problem: &mut Problem, options: &mut Options) -> Result<Solution> {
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
