//! The equation as it is written. Each source is worked out by hand, so a term that is misread shows as an error.

use crate::problems::{assert_near, errors, problem, quiet, refused, solved};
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
        ("u''^2 = 1", "not linear in the second derivatives"),
        ("u_t^2 = u_xx; time = { end = 1, initial = 0 }", "not linear in u_t"),
        ("u_tt + u_x = 1; time = { end = 1, initial = 0 }", "add a diffusion"),
        ("u_ttt = u_xx; time = { end = 1, initial = 0 }", "too high"),
        ("u_xxxxx = 1", "too high"),
        ("u_tt = u_xx", "steady"),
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

#[test]
fn a_divergence_that_is_typed_expanded_leaves_no_terms_in_the_gradient() {
    let source = |text: &str, more: &str| {
        let written = problem(&format!("equation.text = {text}; parameters.m = 1.7{more}"));
        malla::typeset(&written, &Files::new()).unwrap().coefficients.unwrap()["f"].as_str().unwrap_or("0").to_owned()
    };
    for (text, more) in [
        ("sqrt(u) u'' + (u')^2/(2 sqrt(u)) = 0", ""),
        ("sqrt(u) (u'' + u'^2/(2u)) = 0", ""),
        ("u^(1/3) u'' + u^(-2/3) u'^2/3 = 0", ""),
        ("u^m u'' + m u^(m - 1) u'^2 = 0", ""),
        ("exp(2u) (u'' + 2 u'^2) = 0", ""),
        ("u/(1 + u) u'' + (u'/(1 + u))^2 = 0", ""),
        ("(1 + x^2) u'' + 2x u' = 0", ""),
        ("x u u'' + u u' + x u'^2 = 0", ""),
        ("u u'' + u'^2 = 0", ""),
        ("log(u) u'' + u'^2/u = 0", ""),
        ("(1 - u)^1.5 u'' - 1.5 sqrt(1 - u) u'^2 = 0", ""),
        ("u'' + 2u'/x = 0", "; domain.symmetry = sphere"),
        ("sqrt(u) (u_xx + u_yy) + (u_x^2 + u_y^2)/(2 sqrt(u)) = 0", "; domain.y = [0, 1]"),
        ("sqrt(u) laplacian(u) + |grad(u)|^2/(2 sqrt(u)) = 0", "; domain.y = [0, 1]"),
    ] {
        assert_eq!(source(text, more), "0", "{text}");
    }
    assert!(!source("sqrt(u) u'' + u'^2/(2 sqrt(u)) = 3u'", "").contains("sqrt"));
    // What does not cancel stays.
    assert_solves("u u'' + u'^2 - 3u' = 2 exp(2x) - 3 exp(x)", "exp(x)", "");
    assert_solves("u u'' + 2u'^2 = 3 exp(2x)", "exp(x)", "");
}

#[test]
fn an_expanded_diffusion_marches_through_an_undershoot() {
    let front =
        "domain.x = [-0.5, 0.5]; boundary.all.value = 1; time = { end = 0.02, initial = 0.001 }; method.cells = 64";
    let integral = |text: &str| solved(&format!("{front}; equation.text = u_t = {text}")).figures.integral;
    assert_near(integral("sqrt(u) u'' + (u')^2/(2 sqrt(u))"), integral("(sqrt(u) u')'"), 1e-12);
}
