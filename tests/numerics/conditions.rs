//! Conditions that are stated as equations.

use crate::problems::{assert_covered, assert_near, quiet, refused, solved};
use malla::ErrorCode;

const FIN: &str = "parameters = { k = 398, h = 100, D = 0.005, L = 0.1 }; domain.x = [0, 'L']; \
                   boundary = { left = 'T = 100' }; output.values.tip = T(L)";

fn tip() -> f64 {
    let m = (4.0_f64 * 100.0 / (398.0 * 0.005)).sqrt();
    25.0 + 75.0 / ((0.1 * m).cosh() + 100.0 / (398.0 * m) * (0.1 * m).sinh())
}

#[test]
fn a_condition_gives_the_same_answer_however_the_equation_is_scaled() {
    let equations = [
        "T'' = 4h/(k D) (T - 25)",
        "k T'' - 4h/D (T - 25) = 0",
        "-(k pi D^2/4 T')' + h pi D (T - 25) = 0",
        "1e-12 (4h/D (25 - T) + k T'') = 0",
        "exp(30x) T'' = exp(30x) 4h/(k D) (T - 25)",
    ];
    for name in ["fem", "collocation", "overlapping", "trefftz-herrera", "schwarz"] {
        for equation in equations {
            let settings = format!("{FIN}; equation.text = {equation}; method = {{ name = '{name}', degree = 5 }}");
            let report = quiet(&format!("{settings}; boundary.right = -k dT/dn = h (T - 25)"));
            assert_near(report.figures.values["tip"], tip(), 1e-9);
        }
    }
    // In the plane, in time, and with a conductivity that depends on u.
    let sides = "domain.y = [0, 1]; boundary = { left = 'u = 1', top = '-(1 + u) u_y = u^4', right = 'du/dn = y' }";
    for name in ["fem", "collocation", "optimal"] {
        let [first, others @ ..] = ["1", "-1", "1e9", "1e-9"].map(|scale| {
            let equation = format!("equation.text = {scale} u_t = {scale} div((1 + u) grad(u))");
            let march = "time = { end = 0.1, step = 0.05, initial = 1 }; method.cells = 4";
            let settings = format!("{sides}; {equation}; {march}; method.name = {name}");
            crate::problems::solved(&settings).figures.integral
        });
        others.into_iter().for_each(|other| assert_near(other, first, 1e-9));
    }
}

#[test]
fn a_condition_gives_the_same_answer_however_it_is_written() {
    for condition in [
        "-k T' = h (T - 25)",
        "k T_x + h T = 25 h",
        "T = 25 - k/h dT/dx",
        "-k grad(T)·n = h (T - 25)",
        "-k ∂T/∂x|_{x=L} = h [T(L) - 25]",
        r"-k \left. \frac{dT}{dx} \right|_{x=L} = h (T(L) - 25)",
        "at x = L: h (25 - T) = k T'",
    ] {
        let settings = format!("{FIN}; equation.text = T'' = 4h/(k D) (T - 25); method = {{}}");
        assert_covered(&quiet(&format!("{settings}; boundary.right = {condition}")), "tip", tip(), 1e-5);
    }
}

#[test]
fn an_oblique_derivative_and_a_tensor_keep_their_meaning() {
    let square = "domain.y = [0, 1]; equation = { a = [[2, 1], [1, 3]], f = 'auto', exact = 'x^2 + x y' }";
    for condition in ["du/dn = x", "u_y + u_x/2 = 2x + 1/2", "u_y + u = 2x + x^2"] {
        let report = quiet(&format!("{square}; boundary = {{ all = 'u = exact', top = '{condition}' }}"));
        assert!(report.figures.errors.unwrap().max < 1e-11, "{condition}");
    }
}

#[test]
fn a_side_may_be_split_or_found_by_its_place() {
    let split = "domain.y = [0, 1]; equation.exact = x y; \
                 boundary = { all = 'u = x y', top = [{ where = 'x < 0.5', text = 'u = x' }, { text = 'u_y = x' }] }";
    assert!(quiet(split).figures.errors.unwrap().max < 1e-12);
    for sides in [r#"["u(0) = 1", "u'(1) = 2"]"#, r#""u'(1) = 2, u(0) = 1""#] {
        assert_near(quiet(&format!("boundary = {sides}")).figures.max, 3.0, 1e-12);
    }
}

#[test]
fn a_condition_that_cannot_hold_as_written_is_refused() {
    for (condition, code) in [
        ("u^2 = 4", ErrorCode::Input),
        ("u_x = 1", ErrorCode::Input),
        ("u(x, 0) = 1", ErrorCode::Input),
        ("x = 1", ErrorCode::Input),
        ("u = 1 for 0 < x < 0.5", ErrorCode::Input),
        ("u = 0, u_y = 0", ErrorCode::Unsupported),
        ("u_yy = 0", ErrorCode::Unsupported),
    ] {
        let error = refused(&format!("domain.y = [0, 1]; boundary.top = {condition}"));
        assert_eq!((error.code, error.field.as_deref()), (code, Some("boundary.top")), "{condition}: {error}");
    }
}

#[test]
fn no_flux_closes_a_vessel_that_insulation_leaves_open() {
    let tank = "time = { initial = '2x', end = 3 }; method = {}; output.values.mass = integral(u)";
    let (drifting, closed) = ("equation.text = u_t + (2u)_x = u_xx", "boundary = { all = 'no flux' }");
    assert_near(solved(&format!("{tank}; {drifting}; {closed}")).figures.values["mass"], 1.0, 1e-9);
    let open = solved(&format!("{tank}; {drifting}; boundary = {{ all = 'insulated' }}"));
    assert_eq!(open.warnings[0].field.as_deref(), Some("boundary.all"));
    let error = refused(&format!("{tank}; equation.text = u_t + 2 u_x = u_xx; {closed}"));
    assert_eq!(error.field.as_deref(), Some("boundary.all"));
    let walls = "boundary = { left = 'u = 1', right = 'u = 0', top = 'insulated', bottom = 'impermeable' }";
    assert!(solved(&format!("domain.y = [0, 1]; equation.text = (2u)_x = Δu; {walls}")).warnings.is_empty());
}
