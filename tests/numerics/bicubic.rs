//! Hermite bicubic collocation, and Schwarz's sweeps over it.

use crate::optimal::{CYLINDER, GENERAL, NONLINEAR, SQUARE, TRANSIENT, assert_refused, l2};
use crate::support::{assert_order, document, report};
use malla::{ErrorCode, Event, Options, Series, WarningCode};

const COLLOCATION: &str = "method.name = collocation";
const SCHWARZ: &str = "method.name = schwarz";

#[test]
fn the_orders_are_four_and_three() {
    assert_order(GENERAL, &[COLLOCATION], 8, l2, 4.0, 3e-6);
    assert_order(GENERAL, &[COLLOCATION], 8, |errors| errors.h1, 3.0, 3e-4);
    assert_order(SQUARE, &[&CYLINDER[..], &[COLLOCATION]].concat(), 4, l2, 4.0, 2e-5);
    assert_order(NONLINEAR, &[COLLOCATION], 4, l2, 4.0, 2e-5);
    assert_order(TRANSIENT, &[COLLOCATION], 4, l2, 4.0, 1e-5);
    assert_order(TRANSIENT, &[COLLOCATION, "time.scheme = theta", "time.theta = 0.5"], 4, l2, 4.0, 1e-5);
}

#[test]
fn bicubics_are_reproduced() {
    let found = report(GENERAL, &[COLLOCATION, "equation.exact = x^3 y^3 + x^2 y", "method.cells = [4, 3]"]);
    assert!(found.figures.errors.unwrap().max < 1e-13);
    assert_eq!(found.unknowns, 4 * 5 * 4);
}

fn values(text: &str, changes: &[&str], observer: &mut dyn FnMut(Event)) -> (Vec<f64>, Vec<WarningCode>) {
    let options = Options { observer: Some(observer), ..Default::default() };
    let solution = malla::solve_with(&document(text, changes), &Default::default(), options).unwrap();
    (solution.field.values(), solution.report.warnings.iter().map(|warning| warning.code).collect())
}

fn gap(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(first, second)| (first - second).abs()).fold(0.0, f64::max)
}

/// The warnings of Schwarz's method, once it has given the solution of collocation.
#[track_caller]
fn agreed(text: &str, changes: &[&str]) -> Vec<WarningCode> {
    let [swept, direct] = [SCHWARZ, COLLOCATION].map(|name| values(text, &[changes, &[name]].concat(), &mut |_| {}));
    assert!(gap(&swept.0, &direct.0) < 1e-10, "{changes:?}");
    swept.1
}

#[test]
fn sweeps_end_at_the_solution_of_collocation() {
    for text in [SQUARE, GENERAL, NONLINEAR, TRANSIENT] {
        for cells in ["method.cells = [7, 4]", "method.cells = [2, 3]"] {
            assert_eq!(agreed(text, &[cells]), []);
        }
    }
}

#[test]
fn sweeps_that_diverge_give_way_to_one_solve() {
    assert_eq!(agreed(SQUARE, &["equation.c = -45", "method.cells = 8"]), [WarningCode::Fallback]);
}

#[test]
fn more_overlap_takes_fewer_sweeps() {
    let direct = values(SQUARE, &[COLLOCATION, "method.cells = 16"], &mut |_| {}).0;
    let counts = ["method.overlap = 0.125", "method.overlap = 0.5"].map(|overlap| {
        let mut sweeps = Vec::new();
        values(SQUARE, &[SCHWARZ, "method.cells = 16", overlap], &mut |event| {
            if let Event::Approximation { series: Series::Sweep, number, field } = event {
                sweeps.push((number, gap(&field.values(), &direct)));
            }
        });
        assert!(sweeps[0].0 == 1 && sweeps[0].1 > 1e-2, "{sweeps:?}");
        assert!(sweeps[..6].windows(2).all(|pair| pair[1].1 < 0.6 * pair[0].1), "{sweeps:?}");
        let (count, left) = sweeps[sweeps.len() - 1];
        assert!(left < 1e-11);
        count
    });
    assert!(counts[0] > 3 * counts[1], "{counts:?}");
}

#[test]
fn what_would_come_out_wrong_is_refused() {
    for name in [COLLOCATION, SCHWARZ] {
        for (changes, field, remedy) in [
            (&["interfaces = [{ x = 0.5 }]"][..], "interfaces", "optimal"),
            (&["equation.a = if(x < 0.3, 1, 2)"], "equation.a", "optimal"),
            (&["equation.a = if((x - 0.5)^2 + (y - 0.5)^2 < 0.01, 5, 1)"], "equation.a", "optimal"),
            (&["equation.a = if(u > 0.2, 1, 2)"], "equation.a", "optimal"),
            (&[r#"equation.b = [0, "sign(y - 0.5)"]"#], "equation.b.1", "optimal"),
            (&["equation.a = x", "boundary.left.flux = 0"], "equation.a", "optimal"),
            (&["equation.a = u", "boundary.all.value = 0"], "equation.a", "mapped"),
            (&["method.degree = 4"], "method.degree", "optimal"),
        ] {
            assert_refused(SQUARE, &[changes, &[name]].concat(), ErrorCode::Unsupported, field, remedy);
        }
    }
}

#[test]
fn a_kink_in_a_is_no_jump() {
    assert_order(SQUARE, &[COLLOCATION, "equation.a = 1 + abs(x - 0.5)"], 8, l2, 4.0, 1e-5);
}
