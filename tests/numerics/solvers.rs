//! The linear solvers, on the systems that problems give.

use crate::support::{assert_order, assert_table, document, report};
use malla::{ErrorCode, Files};

const SQUARE: &str = r#"
    domain = { x = [0, 1], y = [0, 1] }
    equation = { a = "1 + x y", f = "auto", exact = "exp(x) sin(3y)" }
    boundary.all.value = "exact"
    method = { name = "fem", cells = 8 }
"#;
const SOLVERS: [&str; 5] = ["band-cholesky", "band-ldlt", "band-lu", "sparse", "cg"];

fn error_with(solver: &str, changes: &[&str]) -> malla::Result<f64> {
    let solver = format!("method.solver = {solver}");
    let solution = malla::solve(&document(SQUARE, &[changes, &[&solver]].concat()), &Files::new())?;
    Ok(solution.report.figures.errors.unwrap().l2)
}

#[test]
fn each_solver_takes_what_the_docs_say_and_all_agree() {
    let problems: [(&str, &[&str]); 6] = [
        ("Diffusion", &[]),
        ("Diffusion with a < 0", &["equation.a = -1 - x y"]),
        ("Diffusion in time", &["time = { end = 0.1, step = 0.05, initial = 'exact' }"]),
        ("c = -40, past the first resonance", &["equation.c = -40"]),
        ("Convection", &["equation.b = [3, 1]"]),
        ("a = 1 + u^2, by Newton's method", &["equation.a = 1 + u^2"]),
    ];
    let mut rows = vec![format!("Problem | `{}`", SOLVERS.join("` | `"))];
    for (name, changes) in problems {
        let expected = report(SQUARE, changes).figures.errors.unwrap().l2;
        assert!(expected < 1e-3, "{name}: {expected}");
        let takes = SOLVERS.map(|solver| match error_with(solver, changes) {
            Ok(error) => {
                assert!((error - expected).abs() < 1e-11, "{name}, {solver}: {error} against {expected}");
                "yes"
            }
            Err(error) => {
                assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Unsupported, Some("method.solver")));
                "no"
            }
        });
        rows.push(format!("{name} | {}", takes.join(" | ")));
    }
    assert_table("solvers.md", &rows);
}

#[test]
fn high_degrees_keep_their_order() {
    for solver in ["method.solver = sparse", "method.solver = cg"] {
        assert_order(SQUARE, &[solver, "method.degree = 6"], 4, |errors| errors.l2, 7.0, 1e-10);
    }
}

#[test]
fn a_large_contrast_is_solved_alike() {
    let layers = ["equation = { a = 'if(x < 0.5, 1, 1e8)', exact = 'y' }", "method.cells = 24"];
    for solver in SOLVERS {
        assert!(error_with(solver, &layers).unwrap() < 1e-9, "{solver}");
    }
}

#[test]
fn the_result_names_the_solver_that_was_chosen() {
    let chosen = |changes: &[&str]| serde_json::to_value(report(SQUARE, changes).method).unwrap()["solver"].clone();
    assert_eq!(chosen(&[]), "band-cholesky");
    assert_eq!(chosen(&["equation.b = [3, 1]"]), "band-lu");
    assert_eq!(chosen(&["method.degree = 1", "method.cells = 190"]), "sparse");
}

#[test]
fn a_band_that_is_too_large_is_refused_at_once() {
    let error = error_with("band-cholesky", &["method.degree = 1", "method.cells = 1000"]).unwrap_err();
    assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Limit, Some("method.cells")));
}
