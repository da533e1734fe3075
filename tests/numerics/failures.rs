//! Each error names its key and its cause, and each limit is met before any work is done.

use crate::problems::{problem, quiet, refused};
use malla::ErrorCode::{self, Input, Limit, NoConvergence, NoSolution, Unsupported};
use malla::{Document, Files};

#[track_caller]
fn assert_refused(code: ErrorCode, cases: &[(&str, &str, &str)]) {
    for (settings, field, says) in cases {
        let error = refused(settings);
        assert_eq!((error.code, error.field.as_deref().unwrap_or("")), (code, *field), "{settings}: {error}");
        assert!(error.message.to_string().contains(says), "{settings}: {error}");
    }
}

#[test]
fn mistakes_are_blamed_on_their_key() {
    assert_refused(
        Input,
        &[
            ("equaton.f = 1", "equaton", "Did you mean equation"),
            ("version = 2", "version", "newer Malla"),
            ("domain.x = [1, 0]", "domain.x", "above the first"),
            ("equation.f = y", "equation.f", "y"),
            ("equation.f = t", "equation.f", "steady"),
            ("equation.f = auto", "equation.f", "equation.exact"),
            ("equation.f = log(x - 0.5)", "equation.f", "not a finite number at x ="),
            ("equation.a = 0", "equation.a", "0 throughout"),
            ("equation.a = x - 0.4", "equation.a", "changes sign"),
            ("equation.a = -1; time = { end = 1, initial = 0 }", "equation.a", "backwards"),
            ("equation.d = -1; time = { end = 1, initial = 0 }", "equation.d", "backwards"),
            ("equation.d = 0; time = { end = 1, initial = 1, project = true }", "equation.d", "projected"),
            ("domain.y = [0, 1]; equation.a = [[1, 2], [2, 1]]", "equation.a", "not elliptic"),
            ("domain.y = [0, 1]; equation.b = 1", "equation.b", "pair"),
            ("boundary.left = { value = 0, flux = 1 }", "boundary.left.flux", "cannot both"),
            ("boundary.left.value = u", "boundary.left.value", "u"),
            ("interfaces = [{ x = 1 }]", "interfaces.0.x", "inside the domain"),
            (
                "domain.y = [0, 1]; interfaces = [{ x = 0.5, jump = 'if(y < 0.5, 0, 1)' }, { y = 0.5, jump = 1 }]",
                "interfaces.0.jump",
                "cross",
            ),
            ("time = { end = 0, initial = 0 }", "time.end", "after the start"),
            ("time.end = 1", "time.initial", "missing"),
            ("time = { end = 1, initial = 0 }; output.times = [2]", "output.times.0", "from 0 to 1"),
            ("output.points = [[2]]", "output.points.0", "outside"),
            ("parameters.k = { value = 1, min = 0, max = 2, scale = 'log' }", "parameters.k.min", "above 0"),
            ("method.degree = 17", "method.degree", "from 1 to 16"),
            ("method.cells = 2.5", "method.cells", "whole number"),
            ("method.max_iterations = 1e12", "method.max_iterations", "10000"),
            ("method.grid.x = 2s", "method.grid.x", "from 0 to 2"),
            ("method.grid.x = s + sin(2 pi s)", "method.grid.x", "rise steadily"),
            ("method.grid.x = cells.csv", "method.grid.x", "not given"),
            ("method.grid.x = a.txt; files.a.txt = 0\n2", "method.grid.x", "Make them agree"),
        ],
    );
}

#[test]
fn what_a_method_cannot_take_names_one_that_can() {
    assert_refused(
        Unsupported,
        &[
            ("method.treatment = quarter; method.degree = 3", "method.treatment", "mapped"),
            ("method.treatment = slow; domain.y = [0, 1]", "method.treatment", "quarter"),
            ("method.treatment = kirchhoff; equation.a = 1 + u", "method.treatment", "mapped"),
            ("method.treatment = mapped; method.root = 3", "method.root", "graded"),
            ("method.treatment = mapped; method.root = 8; method.degree = 8", "method.root", "graded"),
            ("method.treatment = mapped; method.grid.x = s^2", "method.grid", "Remove one"),
            ("method.solver = band-cholesky; equation.b = 1", "method.solver", "band-lu"),
        ],
    );
}

#[test]
fn singular_and_unbalanced_problems_have_no_solution() {
    assert_refused(
        NoSolution,
        &[
            ("equation.f = cos(pi x) + 1e-6; boundary = {}", "", "comes to 1e-6"),
            ("equation = { b = 1, f = 1 }; boundary = {}", "", "comes to 1"),
            ("equation.f = 1; boundary.right.flux = u", "", "singular"),
            ("equation = { a = 'if(x < 0.5, 0, 1)', f = 1 }", "", "singular"),
        ],
    );
}

#[test]
fn an_unconverged_iterate_is_never_the_answer() {
    assert_refused(
        NoConvergence,
        &[
            ("equation.f = 3 exp(u); method.max_iterations = 2", "", "after 2 iterations"),
            ("equation = { a = '1/sqrt(1 + u_x^2)', f = 3 }; method.cells = 4", "", "no solution"),
            ("equation.f = 1; boundary = { all.flux = '-u^4' }; method.nonlinear = picard", "", "singular"),
        ],
    );
}

#[test]
fn only_a_steady_problem_is_told_to_give_a_guess() {
    let march = "time = { end = 1, initial = 0.5, step = 0.5 }";
    for (settings, says) in [
        ("equation.f = 3 exp(u); method.max_iterations = 1", "max_iterations"),
        ("equation.f = log(u - 1); method.max_iterations = 5", "not a finite number"),
    ] {
        let [steady, marched] =
            [refused(settings), refused(&format!("{settings}; {march}"))].map(|it| it.message.to_string());
        assert!(steady.contains(says) && steady.contains("guess"), "{steady}");
        assert!(marched.contains(says) && !marched.contains("guess"), "{marched}");
    }
}

#[test]
fn limits_are_met_at_once() {
    let (long, deep) = ("x + ".repeat(5000), format!("{}x{}", "(".repeat(201), ")".repeat(201)));
    let large = "domain.y = [0, 1]; method = { degree = 8, cells = 176, shape = 'quad' }";
    assert_refused(
        Limit,
        &[
            ("method.cells = 1000001", "method.cells", "2,000,000"),
            ("method.refine = 1e30", "method.refine", "2,000,000"),
            ("domain.y = [0, 1]; method.size = 1e-300", "method.size", "2,000,000"),
            ("domain.y = [0, 1]; method.cells = 700; method.solver = band-lu", "method.cells", "3 GiB"),
            // The solvers' own refusal, which comes only after assembly, has other words.
            (&format!("{large}; equation.b = [1, 1]"), "method.cells", "This would take"),
            (&format!("{large}; equation.text = laplacian(u) = u_x"), "method.cells", "This would take"),
            ("time = { end = 1, initial = 0, step = 9e-7 }", "time.step", "1,000,000"),
            ("output.samples = 3e6", "output.samples", "2,000,000"),
            (&format!("equation.f = {long}x"), "equation.f", "20"),
            (&format!("equation.f = {deep}"), "equation.f", "200"),
        ],
    );
    quiet(&format!("equation.f = {}x", "x + ".repeat(4999)));
    assert_eq!(Document::parse(&format!("notes = '{}'", "a".repeat(1_100_000))).unwrap_err().code, Limit);
    let files = Files::from([("big.txt".to_owned(), vec![0; 100_000_001])]);
    assert_eq!(malla::solve(&problem("method.grid.x = big.txt"), &files).err().unwrap().code, Limit);
}
