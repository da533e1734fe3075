//! Variations on a plain problem, each written as a line of settings: `equation.f = 1; method.cells = 8`.

use crate::support::document;
use malla::{Document, Error, Errors, Files, Report, WarningCode};

/// Quadratic elements on 16 cells of [0, 1], with u = 0 at both ends. `domain.y = [0, 1]` makes it a square.
const PLAIN: &str = "domain.x = [0, 1]\nboundary.all.value = 0\nmethod.name = 'fem'";

pub fn split(settings: &str) -> Vec<&str> {
    settings.split(';').collect()
}

pub fn problem(settings: &str) -> Document {
    document(PLAIN, &split(settings))
}

#[track_caller]
pub fn solved(settings: &str) -> Report {
    match malla::solve(&problem(settings), &Files::new()) {
        Ok(solution) => solution.report,
        Err(error) => panic!("{settings}: {error}"),
    }
}

/// The result, which must have just these warnings.
#[track_caller]
pub fn warned(settings: &str, codes: &[WarningCode]) -> Report {
    let report = solved(settings);
    let found: Vec<_> = report.warnings.iter().map(|warning| warning.code).collect();
    assert_eq!(found, codes, "{settings}: {:?}", report.warnings);
    report
}

#[track_caller]
pub fn quiet(settings: &str) -> Report {
    warned(settings, &[])
}

#[track_caller]
pub fn errors(settings: &str) -> Errors {
    quiet(settings).figures.errors.unwrap()
}

#[track_caller]
pub fn refused(settings: &str) -> Error {
    let Err(error) = malla::solve(&problem(settings), &Files::new()) else { panic!("{settings} was solved") };
    error
}

#[track_caller]
pub fn assert_near(found: f64, known: f64, relative: f64) {
    assert!((found - known).abs() <= relative * known.abs(), "{found} is not {known}");
}

#[track_caller]
pub fn assert_accurate(settings: &str, cap: f64) {
    let error = errors(settings).relative;
    assert!(error < cap, "{settings}: error {error:.2e}, over {cap:e}");
}

/// The order in L2 from `cells` to twice as many, and a cap on the second error.
#[track_caller]
pub fn assert_converges(settings: &str, cells: usize, order: f64, cap: f64) {
    crate::support::assert_order(PLAIN, &split(settings), cells, |errors| errors.l2, order, cap);
}

/// The value's estimate covers its error, and is below a cap.
#[track_caller]
pub fn assert_covered(report: &Report, name: &str, known: f64, cap: f64) {
    let (found, estimate) = (report.figures.values[name], report.figures.estimates[name]);
    assert!((found - known).abs() <= estimate && estimate < cap, "{name}: {found} ± {estimate:e}, for {known}");
}
