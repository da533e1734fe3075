//! The equation as it is written. Each source is worked out by hand, so a term that is misread shows as an error.

use crate::problems::{assert_near, errors, problem, quiet, refused};
use malla::{Document, ErrorCode, Files};

fn assert_solves(text: &str, exact: &str, more: &str) {
    let method = "method.degree = 8; method.cells = 3; boundary.all.value = exact";
    let error = errors(&format!("equation.text = {text}; equation.exact = {exact}; {method}{more}")).relative;
    assert!(error < 1e-7, "{text}: {error:e}");
}

#[test]
fn each_notation_on_an_interval_means_what_it_says() {
    for text in [
        "-u'' + 3u' = 2 exp(x)",
        "u'' = 3u' - 2 exp(x)",
        "−u″ + 3u′ = 2 exp(x)",
        "-u_xx + 3 u_x - 2 exp(x) = 0",
        "-u''(x) + 3 u'(x) = 2 exp(x)",
        r"-\frac{d^2u}{dx^2} + 3\frac{du}{dx} = 2e^{x}",
        "-(1 + x) u'' = -(1 + x) exp(x)",
        "-((1 + x) u')' = -(2 + x) exp(x)",
        "-u'' + (x u)' = x exp(x)",
        "u'' + u u' = exp(x) + exp(2x)",
        "(u^2)'' = 4 exp(2x)",
    ] {
        assert_solves(text, "exp(x)", "");
    }
}

#[test]
fn each_notation_in_the_plane_means_what_it_says() {
    for (text, factor) in [
        ("laplacian(u)", "5"),
        ("Δu", "5"),
        ("∇²u", "5"),
        ("u_xx + u_yy", "5"),
        ("u_xx + u_xy + 2 u_yy", "11"),
        ("(1 + x) u_xx + u_yy", "(5 + x)"),
        ("∇·((1 + y)∇u)", "(7 + 5y)"),
        ("div([[2, 1], [0, 1]] grad(u))", "8"),
        ("Δu + dot([1, x], grad(u))", "(6 + 2x)"),
        ("Δu + div([x, 1] u)", "(8 + x)"),
    ] {
        assert_solves(&format!("{text} = {factor} exp(x + 2y)"), "exp(x + 2y)", "; domain.y = [0, 1]");
    }
}

#[test]
fn the_rate_may_stand_on_either_side() {
    for text in ["2 u_t = u_xx - u", "u_xx - u - 2 ∂u/∂t = 0"] {
        let time = "time = { end = 0.1, initial = 'exact', tolerance = 1e-7 }; method.degree = 5";
        let exact = "equation.exact = exp(-(pi^2 + 1) t/2) sin(pi x)";
        assert!(errors(&format!("equation.text = {text}; {exact}; {time}")).relative < 1e-5, "{text}");
    }
}

#[test]
fn a_flux_is_that_of_the_equation_that_the_reader_sees() {
    let end = |text: &str, condition: &str| {
        let sides = format!("boundary = {{ left.value = 0, right.{condition} = 1 }}");
        quiet(&format!("equation.text = {text}; {sides}; output.points = [[1]]; method.degree = 6")).figures.points[0]
    };
    assert_near(end("4u'' = 0", "flux"), 0.25, 1e-10);
    assert_near(end("-4u'' = 0", "flux"), 0.25, 1e-10);
    // Only a term in divergence form counts towards the total flux.
    assert_near(end("-u'' + (2u)' = 0", "total_flux"), (2f64.exp() - 1.0) / 2.0, 1e-10);
    assert_near(end("-u'' + 2u' = 0", "total_flux"), (1.0 - (-2f64).exp()) / 2.0, 1e-10);
}

#[test]
fn what_is_out_of_scope_is_refused_by_name() {
    for (text, name) in [
        ("u_tt = u_xx", "wave equation"),
        ("u_xt = u_xx", "mixed derivative"),
        ("u_xxxx = 1", "beams and plates"),
        ("u' + u = 1", "first order"),
        ("u''^2 = 1", "not linear in the second derivatives"),
        ("u_t^2 = u_xx", "not linear in u_t"),
        ("u_t = u_xx", "steady"),
        ("-u'' + u", "two sides"),
    ] {
        let error = refused(&format!("equation.text = {text}"));
        assert!(error.message.to_string().contains(name), "{text}: {error}");
        assert_eq!(error.field.as_deref(), Some("equation.text"));
    }
    assert_eq!(refused("equation.text = -u'' = 1; equation.c = 2").code, ErrorCode::Input);
}

#[test]
fn the_coefficients_that_are_offered_give_the_same_solution() {
    for text in ["-((1 + x) u')' + (x u)' + 2u = sin(x)", "(2 + x) u'' - 3u' = u^2 - 4"] {
        let written = problem(&format!("equation.text = {text}"));
        let offered = malla::typeset(&written, &Files::new()).unwrap().coefficients;
        let mut plain = problem("equation = {}");
        plain.set("equation", &serde_json::to_string(&offered).unwrap()).unwrap();
        let integral = |document: &Document| malla::solve(document, &Files::new()).unwrap().report.figures.integral;
        assert_near(integral(&plain), integral(&written), 1e-10);
    }
}
