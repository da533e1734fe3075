//! Linear elasticity, typed as its equations.

use crate::problems::assert_near;
use crate::systems_support::{SQUARE, assert_orders, assert_values, errors_of, halved, quiet, refused, warned};
use malla::{ErrorCode, WarningCode};

/// Plane strain, with a Young's modulus of 1.
fn solid(domain: &str) -> String {
    format!(
        r#"{domain}
        parameters = {{ nu = 0.3, mu = "1/(2 (1 + nu))", lambda = "nu/((1 + nu) (1 - 2nu))" }}
        definitions = {{ eps = "sym(grad(u))", sigma = "2 mu eps + lambda trace(eps) identity" }}
        equation.text = "div(sigma) = 0""#
    )
}

const PATCH: &str = "domain.polygon = [[0, 0], [1, 0.2], [0.9, 1], [0.4, 0.7], [0, 0.9]]";
const ROLLERS: &str = "boundary = { left = 'u_1 = 0', bottom = 'u_2 = 0' }";

#[test]
fn the_patch_test_is_passed_with_displacements_and_with_tractions() {
    // The strains are 2, -1 and (1 + 3)/2, and the moduli are both 1.
    let exact = r#"equation.exact.u = "[1 + 2x + y, 3x - y]""#;
    let fields = "output.fields = { along = 'sigma_11', across = 'sigma_22', shear = 'sigma_12' }";
    let held = "boundary.all = u = [1 + 2x + y, 3x - y]";
    let pulled = "boundary = { side1 = 'u = [1 + 2x + y, 3x - y]', all = 'sigma·n = [[5, 4], [4, -1]]·n' }";
    for (sides, degree) in [(held, 1), (pulled, 1), (pulled, 3)] {
        let method = format!("method = {{ name = 'fem', degree = {degree}, size = 0.3 }}");
        let found = quiet(&solid(PATCH), &["parameters = { mu = 1, lambda = 1 }", exact, fields, sides, &method]);
        assert!(errors_of(&found, "u_1").max < 1e-11 && errors_of(&found, "u_2").max < 1e-11, "{sides}");
        for (name, stress) in [("along", 5.0), ("across", -1.0), ("shear", 4.0)] {
            assert_near(found.fields[name].min, stress, 1e-10);
            assert_near(found.fields[name].max, stress, 1e-10);
        }
    }
}

#[test]
fn a_rigid_motion_of_one_side_carries_the_body_along_without_stress() {
    let changes = [
        r#"equation.exact.u = "[1 - 3y, 2 + 3x]""#,
        "boundary.side1 = u = [1 - 3y, 2 + 3x]",
        "output.fields.stress = sqrt(sigma:sigma)",
        "method = { name = 'fem', degree = 2, size = 0.3 }",
    ];
    let found = quiet(&solid(PATCH), &changes);
    assert!(errors_of(&found, "u_1").max < 1e-10 && errors_of(&found, "u_2").max < 1e-10);
    assert!(found.fields["stress"].max < 1e-10);
}

#[test]
fn a_loose_body_floats_if_its_forces_and_moments_balance() {
    let values = "output.values = { bulge = 'u_1(1, 0.5)', turn = 'mean(curl(u))' }";
    let found = warned(&solid(SQUARE), &["boundary.all = sigma·n = -n", values], &[WarningCode::Floating]);
    assert_near(found.figures.values["bulge"], -1.3 * 0.4 / 2.0, 1e-9);
    assert!(found.figures.values["turn"].abs() < 1e-10 && found.fields["u_2"].integral.abs() < 1e-10);
    let couple = "boundary = { left = 'sigma·n = [0, -1]', right = 'sigma·n = [0, 1]' }";
    for sides in ["boundary.right = sigma·n = [1, 0]", couple] {
        assert_eq!(refused(&solid(SQUARE), &[sides]).code, ErrorCode::NoSolution, "{sides}");
    }
}

#[test]
fn displacements_converge_at_the_order_of_their_degree() {
    for (degree, cells, cap) in [(1, 12, 1e-2), (2, 14, 2e-5), (3, 6, 2e-6)] {
        let changes = [
            "equation = { text = 'div(sigma) = auto', exact.u = '[sin(2x + y), cos(x - 2y)]' }",
            "boundary = { right = 'sigma·n = auto', all = 'u = auto' }",
            &format!("method = {{ name = 'fem', degree = {degree} }}"),
        ];
        let orders = ["u_1", "u_2"].map(|component| (component, f64::from(degree + 1)));
        assert_orders(&halved(&solid(SQUARE), &changes, cells), &orders, cap);
    }
}

#[test]
fn a_block_on_rollers_answers_a_pull_its_weight_and_heat() {
    let text = format!("{}\n{ROLLERS}", solid(SQUARE));
    for pull in ["sigma·n = [1, 0]", "sigma_11 = 1, sigma_12 = 0", "n·sigma·n = 1"] {
        let known = [("u_1(1, 1)", 0.91), ("u_2(1, 1)", -0.39), ("flux(u_1, left)", -1.0)];
        assert_values(&text, &[&format!("boundary.right = {pull}")], &known, 1e-8);
    }
    let weight = ["equation.text = div(sigma) + [0, -1] = 0", "boundary.right = u_1 = 0"];
    assert_values(&text, &weight, &[("u_2(0.5, 1)", -1.3 * 0.4 / 0.7 / 2.0), ("flux(u_2, bottom)", 1.0)], 1e-8);
    let heat = [
        "definitions.sigma = 2 mu eps + (lambda tr(eps) - (3 lambda + 2 mu) T/100) I",
        "equation.text = ['div(sigma) = 0', 'ΔT = 0']",
        "boundary.right = T = 1",
    ];
    assert_values(&text, &heat, &[("u_1(1, 1)", 0.013)], 1e-8);
}

#[test]
fn the_equations_of_navier_need_a_free_side_spelt_out() {
    let text = format!("{}\n{ROLLERS}", solid(SQUARE));
    let changes = ["equation.text = mu Δu + (lambda + mu) ∇(∇·u) = 0", "boundary.right = sigma·n = [1, 0]"];
    warned(&text, &changes, &[WarningCode::Ambiguous]);
    assert_values(&text, &[changes[0], changes[1], "boundary.top = sigma·n = 0"], &[("u_1(1, 1)", 0.91)], 1e-8);
}

#[test]
fn the_stresses_may_be_typed_one_by_one() {
    let changes = [
        "definitions = { sxx = '(u_x + 0.3 v_y)/0.91', syy = '(v_y + 0.3 u_x)/0.91', sxy = '(u_y + v_x)/2.6' }",
        "equation.text = ['sxx_x + sxy_y = 0', 'sxy_x + syy_y = 0']",
        "boundary = { left = 'u = 0', bottom = 'v = 0', right = 'sxx = 1' }",
    ];
    assert_values(SQUARE, &changes, &[("u(1, 1)", 1.0), ("v(1, 1)", -0.3)], 1e-8);
}

/// Lamé's displacement at the bore of a tube with radii 1 and 2, under a pressure of 1.
fn bore(nu: f64) -> f64 {
    (1.0 + nu) * (5.0 - 2.0 * nu) / 3.0
}

#[test]
fn a_tube_has_its_hoop_terms() {
    let sides = "boundary = { left = 'sigma·n = -n', top = 'u_2 = 0', bottom = 'u_2 = 0' }";
    let known = [("u_1(1, 0.5)", bore(0.3)), ("at(sigma_33, 1, 0.5)", 5.0 / 3.0)];
    assert_values(&solid("domain = { r = [1, 2], z = [0, 1] }"), &[sides], &known, 1e-3);
}

#[test]
fn a_spinning_shaft_has_a_stress_on_its_axis() {
    let changes = ["equation.text = div(sigma) + [r, 0] = 0", "boundary = { top = 'u_2 = 0', bottom = 'u_2 = 0' }"];
    let known = [("at(sigma_33, 1, 0.5)", 0.4 / 0.7 / 4.0), ("at(sigma_11, 0, 0.5)", 2.4 / 0.7 / 8.0)];
    assert_values(&solid("domain = { r = [0, 1], z = [0, 1] }"), &changes, &known, 1e-6);
}

#[test]
fn neither_the_default_nor_the_mixed_form_locks() {
    let text = solid("domain = { r = [1, 2], theta = [0.2, 1] }");
    let error = |nu: f64, changes: &[&str]| {
        let sides = "boundary = { inner = 'sigma·n = -n', start = 'u·n = 0', end = 'u·n = 0' }";
        let common = [sides, "output.values.bulge = at(|u|, 1, 0.5)", &format!("parameters.nu = {nu}")];
        (quiet(&text, &[&common, changes].concat()).figures.values["bulge"] / bore(nu) - 1.0).abs()
    };
    let mixed = [
        "definitions.sigma = 2 mu eps - p I",
        "equation.text = ['div(sigma) = 0', 'div(u) + p/lambda = 0']",
        "method = { name = 'fem', degree = 2, size = 0.25 }",
    ];
    for nu in [0.3, 0.49, 0.4999] {
        assert!(error(nu, &[]) < 1e-4, "the default at {nu}");
        assert!(error(nu, &mixed) < 2e-3, "the mixed form at {nu}");
    }
    // The problem is one on which linear triangles do lock.
    assert!(error(0.4999, &["method = { name = 'fem', degree = 1, size = 0.25 }"]) > 0.1);
}
