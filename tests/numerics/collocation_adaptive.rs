//! Adaptive collocation, and the choice of a method on an interval.

use crate::collocation::{DIRECT, warns};
use crate::support::{document, report};
use malla::{ErrorCode, Event, Files, Name, Options, Series, WarningCode, gallery};

/// Problems on [0, 1], with values at both ends.
const HARD: [&str; 11] = [
    "a = 1e-7, b = 1, f = 1, exact = 'x - exp((x - 1)/1e-7)'",
    "a = 1e-10, c = 1, exact = 'exp(-x/1e-5) + exp((x - 1)/1e-5)'",
    "a = 1e-8, b = '0.43 - x', c = 1, exact = 'erf((x - 0.43)/sqrt(2e-8))'",
    "c = -3600, exact = 'sin(60x)'",
    // A source, and a step in a, that lie between the points of any even mesh of a likely size.
    "f = '1e6 exp(-(1e6 (x - 0.37))^2)/sqrt(pi)', exact = '-(x - 0.37) erf(1e6 (x - 0.37))/2 - exp(-(1e6 (x - 0.37))^2)/(2e6 sqrt(pi))'",
    "a = '1/(2 + tanh(1e6 (x - 0.37)))', exact = '2x + log(cosh(1e6 (x - 0.37)))/1e6'",
    "f = 'auto', exact = '1e-6/(1e-6 + (x - 0.71)^2)'",
    "f = 'auto', exact = 'x^2.5'",
    // Burgers's equation, and a corner that the first mesh holds no solution for.
    "a = 1e-5, b = 'u/2', exact = '-tanh(x/2e-5)'",
    "a = 1e-4, f = 'u_x^2 - 1', exact = '1 + 1e-4 log(cosh((x - 0.745)/1e-4))'",
    // Near a resonance, where the defect alone is far too hopeful.
    "c = '-(pi + 0.001)^2', exact = 'sin((pi + 0.001) x)'",
];

fn problem(equation: &str) -> String {
    format!("domain.x = [0, 1]\nequation = {{ {equation} }}\nboundary.all.value = 'exact'")
}

#[test]
fn a_typed_problem_is_right_to_nine_digits() {
    for equation in HARD {
        let report = report(&problem(equation), &[]);
        let error = report.figures.errors.unwrap().relative;
        assert!(error < 1e-9 && report.warnings.is_empty(), "{equation}: {error:e}, {:?}", report.warnings);
        assert!(
            report.method.name == Name::Collocation && report.method.cells[0] < 250,
            "{equation}: {:?}",
            report.method
        );
    }
}

#[test]
fn tolerances_are_met_on_hard_problems() {
    let pairs = HARD.into_iter().flat_map(|equation| DIRECT.map(|name| (equation, name)));
    // The weights of trefftz-herrera follow the iterate, and do not settle under strong nonlinear convection.
    let unsettled = |equation: &str| equation.contains("u/2") || equation.contains("u_x");
    for (equation, name) in pairs.filter(|&(equation, name)| name != "trefftz-herrera" || !unsettled(equation)) {
        for (degree, tolerance) in [(3, 1e-3), (6, 1e-7)] {
            let method = format!("method = {{ name = '{name}', degree = {degree}, tolerance = {tolerance} }}");
            let report = report(&problem(equation), &[&method]);
            let error = report.figures.errors.unwrap().relative;
            assert!(error < tolerance && report.estimate.unwrap() <= tolerance, "{equation}, {method}: {error:e}");
            assert!(!warns(&report, WarningCode::Tolerance), "{equation}, {method}");
        }
    }
}

#[test]
fn a_tolerance_that_is_missed_gets_its_warning() {
    let doubtful = [
        "f = 'auto', exact = 'x^0.5'",
        "f = 'auto', exact = 'x^0.2'",
        "f = 'auto', exact = 'abs(x - 0.37)^1.5'",
        "c = '-(pi + 1e-7)^2', exact = 'sin((pi + 1e-7) x)'",
        // Almost nothing holds this shock in place, and an even mesh prefers the middle.
        "a = 0.015, b = 'u/2', exact = '-tanh((x - 0.55)/0.03)'",
    ];
    let mut warned = 0;
    for (equation, (degree, tolerance)) in doubtful.into_iter().flat_map(|it| [(it, (3, 1e-3)), (it, (8, 1e-8))]) {
        let method = format!("method = {{ name = 'collocation', degree = {degree}, tolerance = {tolerance} }}");
        let report = report(&problem(equation), &[&method]);
        let flagged = warns(&report, WarningCode::Tolerance);
        assert!(flagged || report.figures.errors.unwrap().relative < tolerance, "{equation}, {method}");
        warned += usize::from(flagged);
    }
    assert!((5..=8).contains(&warned), "{warned}");
}

#[test]
fn a_tolerance_below_the_rounding_of_the_data_gets_its_warning() {
    // f reaches 2e8 and nearly cancels, so the rounding of x alone leaves errors of a few parts in 1e9.
    let text = problem("f = 'auto', exact = '1e-8/(1e-8 + (x - 0.71)^2)'");
    let report = report(&text, &["method = { name = 'collocation', degree = 8, tolerance = 1e-10 }"]);
    assert!(warns(&report, WarningCode::Tolerance) && report.figures.errors.unwrap().relative < 2e-8);
}

#[test]
fn a_shock_that_nothing_holds_is_shown_with_a_warning() {
    let changes = ["boundary = { left.value = 1, right.value = -1 }", "output.points = [[0.25], [0.75]]"];
    let report = report(&problem("a = 0.005, b = 'u/2'"), &changes);
    assert!(warns(&report, WarningCode::Tolerance) && report.estimate.is_none());
    assert!((report.figures.points[0] - 1.0).abs() < 1e-3 && (report.figures.points[1] + 1.0).abs() < 1e-3);
}

#[test]
fn a_resonance_is_never_a_quiet_answer() {
    for equation in ["c = '-pi^2', f = 1", "c = '-pi^2'", "c = '-4 pi^2', f = 1"] {
        for method in ["method = {}", "method = { name = 'overlapping', tolerance = 1e-2 }"] {
            match malla::solve(&document(&problem(equation), &["boundary.all.value = 0", method]), &Files::new()) {
                Ok(solution) => assert!(warns(&solution.report, WarningCode::IllConditioned), "{equation}, {method}"),
                Err(error) => assert_eq!(error.code, ErrorCode::NoSolution),
            }
        }
    }
}

#[test]
fn the_problem_of_troesch_has_its_two_end_slopes() {
    // u'² - 2 cosh(mu u) is constant, and u'(0) is 8 exp(-mu) (1 - 2 exp(-mu/2)) to six digits.
    let text = "domain.x = [0, 1]\nequation.f = '-20 sinh(20 u)'\nboundary = { left.value = 0, right.value = 1 }";
    let solution = malla::solve(&document(text, &[]), &Files::new()).unwrap();
    let [left, right] = [0.0, 1.0].map(|x| solution.field.at([x, 0.0]).unwrap()[1]);
    assert!((left / (8.0 * (-20f64).exp() * (1.0 - 2.0 * (-10f64).exp())) - 1.0).abs() < 1e-6, "{left}");
    assert!((right / (2.0 * 10f64.sinh()) - 1.0).abs() < 1e-8 && solution.report.warnings.is_empty(), "{right}");
}

#[test]
fn a_nonlinear_shock_is_followed_to_its_place() {
    // Away from the shock u is x - 1 and x + 1/2, which are opposite at x = 1/4.
    let changes = ["boundary = { left.value = -1, right.value = 1.5 }", "output.points = [[0.2499], [0.2501]]"];
    let report = report(&problem("a = 1e-6, b = '-u/2', c = 1"), &changes);
    assert!((report.figures.points[0] + 0.7501).abs() < 1e-8 && (report.figures.points[1] - 0.7501).abs() < 1e-8);
    assert!(report.warnings.is_empty(), "{:?}", report.warnings);
}

#[test]
fn a_guess_chooses_the_branch_on_every_mesh() {
    // Bratu's upper solution has the height 2 log(cosh(k/4)), where k = √2 cosh(k/4).
    let report = report(&problem("f = 'exp(u)', guess = '4 sin(pi x)'"), &["boundary.all.value = 0"]);
    let k = 4.0 * (report.figures.max / 2.0).exp().acosh();
    assert!(k > 10.0 && (k - 2f64.sqrt() * (k / 4.0).cosh()).abs() < 1e-8 && report.warnings.is_empty());
}

#[test]
fn finite_elements_keep_what_collocation_is_poor_at() {
    let plain = problem("f = 'auto', exact = '1 + x^3'");
    let name = |changes: &[&str]| report(&plain, changes).method.name;
    for change in
        ["equation.a = 1 + u^2", "equation.a = if(x < 0.3, 1, 9)", "equation.f = sin(x)/x", "method.degree = 4"]
    {
        assert_eq!(name(&[change]), Name::Collocation, "{change}");
    }
    for changes in [
        &["equation.a = x"][..],
        &["equation.a = (x - 0.3)^2", "equation.c = 1"],
        &["equation = { a = 'u', exact = 'sqrt(x)' }"],
        &["equation.f = 1/sqrt(x)"],
        &["equation.c = if(u < 3, 1, 2)"],
        &["time = { end = 0.01, initial = 'exact' }"],
        &["method.cells = 8"],
        &["method.degree = 2"],
    ] {
        assert_eq!(name(changes), Name::Fem, "{changes:?}");
    }
}

#[test]
fn a_shock_takes_few_meshes_and_each_is_announced() {
    let mut meshes = Vec::new();
    let mut observer = |event: Event| {
        if let Event::Approximation { series: Series::Refinement, number, field } = event {
            meshes.push((number, field.mesh().cells.len()));
        }
    };
    let shock = document(gallery::example("interior-shock").unwrap().text, &["method.tolerance = 1e-6"]);
    let options = Options { observer: Some(&mut observer), ..Options::default() };
    let report = malla::solve_with(&shock, &Files::new(), options).unwrap().report;
    assert!(report.figures.errors.unwrap().max < 1e-8 && report.factorisations <= 5 && report.method.cells[0] <= 32);
    assert_eq!(meshes.last(), Some(&(report.factorisations, report.method.cells[0])));
    assert!(meshes.windows(2).all(|pair| pair[1].0 == pair[0].0 + 1 && pair[1].1 > pair[0].1), "{meshes:?}");
}
