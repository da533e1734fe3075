//! Finite differences against the formulas of the textbooks, and their orders.

use crate::support::{assert_order, document, report};
use malla::{ErrorCode, Files, WarningCode};
use std::f64::consts::PI;

const LINE: &str = "domain.x = [0, 1]\nmethod = { name = 'differences', cells = 10 }\n";
const SQUARE: &str = "domain = { x = [0, 1], y = [0, 1] }\nmethod = { name = 'differences', cells = 4 }\n";

fn values(text: &str, changes: &[&str]) -> Vec<f64> {
    malla::solve(&document(text, changes), &Files::new()).unwrap().field.values()
}

#[track_caller]
fn assert_near(found: &[f64], wanted: &[f64]) {
    assert_eq!(found.len(), wanted.len());
    assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-11), "{found:?}\n{wanted:?}");
}

/// So many steps of a scheme of three points, on a ring.
fn stepped(mut u: Vec<f64>, steps: usize, scheme: impl Fn([f64; 3]) -> f64) -> Vec<f64> {
    let n = u.len();
    for _ in 0..steps {
        u = (0..n).map(|j| scheme([u[(j + n - 1) % n], u[j], u[(j + 1) % n]])).collect();
    }
    u.push(u[0]);
    u
}

#[test]
fn the_schemes_of_transport_are_those_of_the_books() {
    let text = format!(
        "{LINE}equation.text = 'u_t + 2u_x = 0'\nboundary.all = 'periodic'\ntime = {{ end = 0.2, step = 0.04, initial = 'exp(sin(2 pi x))' }}"
    );
    let (start, c): (Vec<f64>, _) = ((0..10).map(|j| (0.2 * PI * f64::from(j)).sin().exp()).collect(), 0.8);
    type Scheme<'a> = &'a dyn Fn([f64; 3]) -> f64;
    let schemes: [(&[&str], Scheme); 4] = [
        (&["time.scheme = explicit", "method.convection = upwind"], &|[a, b, _]| b - c * (b - a)),
        (&["time.scheme = explicit"], &|[a, b, d]| b - c / 2.0 * (d - a)),
        (&["time.scheme = lax-friedrichs"], &|[a, _, d]| (a + d) / 2.0 - c / 2.0 * (d - a)),
        (&["time.scheme = Lax Wendroff"], &|[a, b, d]| b - c / 2.0 * (d - a) + c * c / 2.0 * (a - 2.0 * b + d)),
    ];
    for (changes, scheme) in schemes {
        assert_near(&values(&text, changes), &stepped(start.clone(), 5, scheme));
    }
    let burgers = ["equation.text = u_t + (u^2/2)_x = 0", "time.step = 0.02", "time.scheme = lax-friedrichs"];
    let wanted = stepped(start, 10, |[a, _, d]| (a + d) / 2.0 - 0.05 * (d * d - a * a));
    assert_near(&values(&text, &burgers), &wanted);
}

#[test]
fn a_sine_decays_by_each_schemes_own_factor() {
    let text = format!(
        "{LINE}equation.text = 'u_t = u_xx'\nboundary.all = 'u = 0'\ntime = {{ end = 0.02, step = 0.004, initial = 'sin(pi x)' }}"
    );
    let z = -4.0 * 0.4 * (PI / 20.0).sin().powi(2);
    let backward = (0..4).fold([1.0, 1.0 / (1.0 - z)], |[a, b], _| [b, (4.0 * b - a) / (3.0 - 2.0 * z)])[1];
    let all = [
        ("explicit-euler", (1.0 + z).powi(5)),
        ("implicit", (1.0 - z).powi(-5)),
        ("crank-nicolson", ((2.0 + z) / (2.0 - z)).powi(5)),
        ("rk4", (1.0 + z + z * z / 2.0 + z.powi(3) / 6.0 + z.powi(4) / 24.0).powi(5)),
        ("bdf2", backward),
    ];
    for (scheme, factor) in all {
        let wanted: Vec<f64> = (0..=10).map(|j| factor * (0.1 * PI * f64::from(j)).sin()).collect();
        assert_near(&values(&text, &[&format!("time.scheme = {scheme}")]), &wanted);
    }
}

#[test]
fn the_leapfrog_has_its_dispersion_relation() {
    let text = format!(
        "{LINE}equation.text = 'u_tt = u_xx'\nboundary.all = 'u = 0'\ntime = {{ end = 0.7, step = 0.07, initial = 'sin(3 pi x)', scheme = 'leapfrog' }}"
    );
    let turn = 2.0 * (0.7 * (0.15 * PI).sin()).asin();
    let wanted: Vec<f64> = (0..=10).map(|j| (10.0 * turn).cos() * (0.3 * PI * f64::from(j)).sin()).collect();
    assert_near(&values(&text, &[]), &wanted);
}

#[test]
fn steady_stencils_give_the_numbers_of_the_books() {
    let poisson = format!(
        "{SQUARE}equation.text = '-Δu = 1'\nboundary.all = 'u = 0'\noutput.points = [[0.25, 0.25], [0.5, 0.25], [0.5, 0.5]]"
    );
    assert_near(&report(&poisson, &[]).figures.points, &[11.0 / 256.0, 7.0 / 128.0, 9.0 / 128.0]);
    // The difference equations of convection have the solutions ρ^j.
    let layer =
        format!("{LINE}equation.text = \"-0.02 u'' + u' = 0\"\nboundary = {{ left = 'u = 0', right = 'u = 1' }}");
    for (convection, ratio) in [("central", 3.5f64 / -1.5), ("upwind", 6.0)] {
        let wanted: Vec<f64> = (0..=10).map(|j| (ratio.powi(j) - 1.0) / (ratio.powi(10) - 1.0)).collect();
        assert_near(&values(&layer, &[&format!("method.convection = {convection}")]), &wanted);
    }
    // A ghost point is exact for a parabola.
    let robin =
        format!("{LINE}equation.text = \"u'' = 2\"\nboundary = {{ left = \"u' = 0\", right = \"u' + u = 3\" }}");
    assert_near(&values(&robin, &[]), &(0..=10).map(|j| (0.1 * f64::from(j)).powi(2)).collect::<Vec<_>>());
    let modes =
        report(&format!("{LINE}equation.text = \"-u'' = lambda u\"\nboundary.all = 'u = 0'\neigen.count = 3"), &[]);
    let ratios: Vec<f64> =
        (1..).zip(modes.eigenvalues).map(|(k, it)| it / (20.0 * (0.05 * PI * f64::from(k)).sin()).powi(2)).collect();
    assert_near(&ratios, &[1.0; 3]);
}

#[test]
fn the_order_is_two_and_with_upwind_differences_one() {
    let nodal = |errors: malla::Errors| errors.nodal;
    let plane = format!(
        "{SQUARE}equation = {{ text = '-div((1 + x y + u^2) grad(u)) + u_x - 0.3 u_xy = auto', exact = 'sin(x + 2y)' }}\nboundary.all = 'u = exact'"
    );
    assert_order(&plane, &[], 16, nodal, 2.0, 3e-4);
    assert_order(&plane, &["boundary.top.flux = auto"], 16, nodal, 2.0, 2e-3);
    let line = format!(
        "{LINE}equation = {{ text = \"-(1 + x) u'' + 3u' = auto\", exact = 'sin(2x)' }}\nboundary.all = 'u = exact'"
    );
    assert_order(&line, &["method.grid.x = (s + s^2)/2"], 32, nodal, 2.0, 1e-4);
    assert_order(&line, &["method.convection = upwind"], 64, nodal, 1.0, 1e-2);
    let ball = [
        "domain.symmetry = sphere",
        "equation.text = -Δu = auto",
        "equation.exact = cos(2x)",
        "boundary = { right = 'u = exact' }",
    ];
    assert_order(&line, &ball, 32, nodal, 2.0, 1e-3);
    let layers = [
        "equation.text = -(k u')' + k u' + k u = auto",
        "definitions.k = if(x < 0.5, 1, 10)",
        "equation.exact = if(x < 0.5, sin(10x - 5), sin(x - 0.5)) + 1",
        "interfaces = [{ x = 0.5 }]",
    ];
    assert_order(&line, &layers, 32, nodal, 2.0, 1e-2);
    let atom = "domain = { x = [0, 30], symmetry = 'sphere' }\nequation.text = '-Δu - 2u/x = lambda u'\nboundary.right = 'u = 0'";
    let [coarse, fine] = ["method.cells = 150", "method.cells = 300"]
        .map(|cells| (report(atom, &["method.name = differences", cells]).eigenvalues[0] + 1.0).abs());
    assert!(fine < 1e-2 && ((coarse / fine).log2() - 2.0).abs() < 0.2, "{coarse}, {fine}");
    let beam =
        ["equation.text = u'''' = 1", "equation.exact = x^2 (1 - x)^2/24", "boundary.all = [\"u = 0\", \"u' = 0\"]"];
    assert_order(&line, &beam, 32, nodal, 2.0, 1e-5);
}

#[test]
fn a_shock_keeps_its_speed_between_open_ends() {
    let text = "
        domain.x = [-1, 1]
        equation.text = 'u_t + (u^2/2)_x = 0'
        boundary.all = 'u_x = 0'
        method = { name = 'differences', cells = 100 }
        time = { end = 1, step = 0.01, initial = 'if(x < 0.01, 1, 0)' }";
    for changes in [&["time.scheme = lax-friedrichs"][..], &["time.scheme = explicit", "method.convection = upwind"]] {
        let found = report(text, changes);
        assert!((found.figures.integral - 1.51).abs() < 1e-4 && found.warnings.is_empty(), "{found:?}");
    }
    let error =
        malla::solve(&document(text, &["boundary = {}", "time.scheme = lax-friedrichs"]), &Files::new()).err().unwrap();
    assert_eq!(error.field.as_deref(), Some("boundary.left"));
    let product =
        report(text, &["equation.text = u_t + u u_x = 0", "time.scheme = explicit", "method.convection = upwind"]);
    assert_eq!(product.warnings[0].code, WarningCode::Ambiguous);
}

#[test]
fn sound_leaves_through_open_ends() {
    let text = "
        domain.x = [-1, 1]
        equation.text = ['p_t + v_x = 0', 'v_t + p_x = 0']
        boundary.all = ['p_x = 0', 'v_x = 0']
        method = { name = 'differences', cells = 200 }
        time = { end = 2, step = 0.008, scheme = 'lax-wendroff', initial = { p = 'exp(-50 x^2)', v = 0 } }";
    let found = report(text, &[]).figures;
    assert!(found.max.max(-found.min) < 1e-3, "{found:?}");
}

#[test]
fn what_differences_cannot_take_is_refused_by_its_key() {
    let text = format!("{SQUARE}equation.text = 'u_t = Δu'\nboundary.all = 'u = 0'\ntime = {{ end = 1, initial = 1 }}");
    let all: [(&[&str], _, _); 5] = [
        (&["domain = { circle = { center = [0, 0], radius = 1 } }"], ErrorCode::Unsupported, "method.name"),
        (&["method.degree = 2"], ErrorCode::Unsupported, "method.degree"),
        (&["method.name = fem", "time.scheme = lax-wendroff"], ErrorCode::Unsupported, "time.scheme"),
        (&["time.scheme = upwind"], ErrorCode::Input, "time.scheme"),
        (&["method.convection = downwind"], ErrorCode::Input, "method.convection"),
    ];
    for (changes, code, field) in all {
        let error = malla::solve(&document(&text, changes), &Files::new()).err().unwrap();
        assert_eq!((error.code, error.field.as_deref()), (code, Some(field)));
    }
}
