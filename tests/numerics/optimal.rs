//! Optimal functions: orders, patch tests, interfaces, and what they refuse.

use crate::support::{assert_order, document, report};
use malla::{ErrorCode, Errors, Local, Name, Variant, WarningCode};

pub const SQUARE: &str = r#"
    domain = { x = [0, 1], y = [0, 1] }
    equation = { f = "auto", exact = "exp(x + y/2) sin(2x + 3y)" }
    boundary.all.value = "exact"
    method = { name = "optimal", cells = 4 }
"#;

/// An unsymmetric tensor, convection and reaction on a graded grid, with a split side and each kind of condition.
pub const GENERAL: &str = r#"
    domain = { x = [0, 1], y = [0, 0.75] }
    [equation]
    a = [["2 + x^2", "x + y"], ["-x y/2", "1 + y^2"]]
    b = ["3 + x y", "x - 2y"]
    c = "2 + x"
    f = "auto"
    exact = "2 + exp(x + y/2) sin(2x + 3y)"
    [boundary]
    left.value = "exact"
    right.flux = "auto"
    top.total_flux = "auto"
    bottom = [{ where = "x < 0.375", value = "exact" }, { flux = "auto" }]
    [method]
    name = "optimal"
    grid.x = "s (1 + s)/2"
"#;

pub const NONLINEAR: &str = r#"
    domain = { x = [0, 1], y = [0, 1] }
    equation = { a = "1 + u^2/5", b = ["u", "x"], c = "u", f = "auto", exact = "2 + exp(x) sin(2y + x)" }
    boundary.right.flux = "(1 + exact^2/5) e (sin(2y + 1) + cos(2y + 1)) + (exact^4 - u^4)/50"
    boundary.all.value = "exact"
    method.name = "optimal"
"#;

/// Linear in time, so that the steps add no error of their own.
pub const TRANSIENT: &str = r#"
    domain = { x = [0, 1], y = [0, 1] }
    equation = { a = "1 + x", b = [1, "y"], f = "auto", exact = "(1 + t) exp(x) sin(2y + x)" }
    boundary = { left.flux = "auto", all.value = "exact" }
    time = { end = 0.02, step = 0.002, initial = "exact" }
    method.name = "optimal"
"#;

pub const CYLINDER: [&str; 4] =
    ["domain.symmetry = cylinder", "equation.a = 1 + x^2", "equation.exact = cos(2x) exp(y)", "boundary.left.flux = 0"];

const LOCALS: [&str; 2] = ["method.local = fem", "method.local = collocation"];

pub fn l2(errors: Errors) -> f64 {
    errors.l2
}

pub fn warnings(text: &str, changes: &[&str]) -> Vec<WarningCode> {
    report(text, changes).warnings.iter().map(|warning| warning.code).collect()
}

#[track_caller]
pub fn assert_refused(text: &str, changes: &[&str], code: ErrorCode, field: &str, remedy: &str) {
    let error = malla::solve(&document(text, changes), &Default::default()).err().expect("it was solved");
    assert_eq!((error.code, error.field.as_deref()), (code, Some(field)), "{error}");
    assert!(error.to_string().contains(remedy), "{error}");
}

#[test]
fn each_variant_has_its_orders() {
    let variants = [
        ("hermite-4", 3, 16, 2e-7),
        ("linear", 1, 8, 6e-3),
        ("c0", 2, 8, 2e-4),
        ("c0", 3, 8, 2e-6),
        ("c1", 4, 8, 4e-8),
    ];
    for (variant, degree, cells, cap) in variants {
        for local in LOCALS {
            let changes = [&*format!("method.variant = {variant}"), &format!("method.degree = {degree}"), local];
            assert_order(GENERAL, &changes, cells, l2, f64::from(degree + 1), cap);
            assert_order(GENERAL, &changes, cells, |errors| errors.h1, f64::from(degree), 200.0 * cap);
        }
    }
    assert_order(SQUARE, &[], 16, |errors| errors.nodal, 4.0, 3e-7);
    assert_order(SQUARE, &["method.variant = linear"], 8, |errors| errors.nodal, 2.0, 1e-2);
    assert_order(SQUARE, &["method.variant = c0", "method.degree = 6"], 2, l2, 7.0, 1e-8);
    assert_order(SQUARE, &["method.variant = c1", "method.degree = 6"], 2, l2, 7.0, 1e-8);
}

#[test]
fn one_bubble_has_only_order_two() {
    for local in LOCALS {
        let changes = ["method.variant = hermite-1", local];
        assert_order(SQUARE, &changes, 16, l2, 2.0, 4e-4);
        assert_order(SQUARE, &changes, 16, |errors| errors.h1, 1.0, 0.1);
    }
}

#[test]
fn patch_tests() {
    for local in LOCALS {
        let error = |variant: &str, exact: &str| {
            let (variant, exact) = (format!("method.variant = {variant}"), format!("equation.exact = {exact}"));
            report(SQUARE, &[&variant, &exact, local, "method.cells = [3, 4]"]).figures.errors.unwrap().l2
        };
        for variant in ["hermite-4", "c0", "c1"] {
            assert!(error(variant, "x^3 y^3 + x^2 y") < 1e-14, "{variant}");
        }
        assert!(error("linear", "x y") < 1e-14 && error("hermite-1", "1 + x - 2y") < 1e-14);
        // The twist of x y is the one thing that a bubble cannot form.
        assert!((error("hermite-1", "x y") * 2520.0 - 1.0).abs() < 1e-6);
    }
}

#[test]
fn the_matrix_is_symmetric_without_convection() {
    for variant in ["hermite-4", "hermite-1", "linear", "c0", "c1"] {
        for local in LOCALS {
            let tensor = r#"equation.a = [["2 + x^2", "(x + y^2)/4"], ["(x + y^2)/4", "1 + x y"]]"#;
            let changes = [&format!("method.variant = {variant}"), local, tensor, "method.solver = band-cholesky"];
            assert!(warnings(SQUARE, &changes).is_empty());
            let carried = [&changes[..], &["equation.b = [1, 0]"]].concat();
            assert_refused(SQUARE, &carried, ErrorCode::Unsupported, "method.solver", "symmetric");
        }
    }
}

#[test]
fn quadratic_traces_with_local_elements_are_biquadratic_elements() {
    let smooth = ["equation.exact = (x - x^2)^2 (y - y^2)^2", "equation.f = 1", "method.degree = 2"];
    let integral = |method: &[&str]| report(SQUARE, &[&smooth, method].concat()).figures.integral;
    assert!((integral(&[]) - integral(&["method.name = fem", "method.shape = quad"])).abs() < 1e-15);
}

#[test]
fn slopes_split_where_a_coefficient_breaks() {
    let kinked = ["equation.a = if(x < 0.5, 1, 100)", "equation.exact = sin(2 pi x) exp(y) / if(x < 0.5, 1, 100)"];
    assert_order(SQUARE, &kinked, 16, l2, 4.0, 3e-6);
    // Three for each inner vertex, one for each other vertex of a side, and one more for each vertex of the line.
    assert_eq!(report(SQUARE, &kinked).unknowns, 3 * 9 + 12 + 3);
}

const CROSSING: &str = r#"
    domain = { x = [0, 1], y = [0, 1] }
    interfaces = [{ x = 0.5, jump = "auto", flux_jump = "auto" }, { y = 0.25, jump = "auto", total_flux_jump = "auto" }]
    boundary = { top.flux = "auto", all.value = "exact" }
    method.name = "optimal"
    [equation]
    a = "if(x < 0.5, 1, 3) if(y < 0.25, 1, 2)"
    b = ["if(x < 0.5, 1, 2)", 1]
    f = "auto"
    exact = "if(x < 0.5, if(y < 0.25, sin(x + 2y), exp(x y)), if(y < 0.25, cos(3x) + y, 2 + x^4 - y^5))"
"#;

#[test]
fn jumps_keep_the_order_where_they_cross() {
    for local in LOCALS {
        assert_order(CROSSING, &[local], 4, l2, 4.0, 3e-5);
        assert_order(CROSSING, &[local, "method.variant = linear"], 4, l2, 2.0, 6e-3);
        assert_order(CROSSING, &[local, "method.degree = 4"], 4, l2, 5.0, 2e-7);
    }
    assert_refused(CROSSING, &["interfaces.0.jump = 1"], ErrorCode::Input, "interfaces.0.jump", "agree");
}

#[test]
fn a_cylinder_keeps_the_order() {
    LOCALS.iter().for_each(|local| assert_order(SQUARE, &[&CYLINDER[..], &[local]].concat(), 4, l2, 4.0, 2e-5));
}

#[test]
fn a_floating_problem_keeps_the_order() {
    let insulated = ["equation.exact = cos(pi x) cos(pi y)", "boundary.all = { flux = 0 }"];
    assert_order(SQUARE, &insulated, 8, l2, 4.0, 1e-6);
    assert_eq!(warnings(SQUARE, &insulated), [WarningCode::Floating]);
}

#[test]
fn a_nonlinear_problem_keeps_the_order() {
    for changes in [&LOCALS[..1], &LOCALS[1..], &["method.variant = c0", "method.streamline = true"]] {
        assert_order(NONLINEAR, changes, 6, l2, 4.0, 3e-6);
        assert!(report(NONLINEAR, &[changes, &["method.cells = 6"]].concat()).iterations <= 6);
    }
    assert_order(NONLINEAR, &["method.variant = hermite-1", LOCALS[1]], 6, l2, 2.0, 1e-2);
    assert_order(NONLINEAR, &["method.nonlinear = picard"], 6, l2, 4.0, 3e-6);
}

#[test]
fn short_time_steps_keep_the_order() {
    assert_order(TRANSIENT, &[], 4, l2, 4.0, 1e-5);
    assert_order(TRANSIENT, &["time.scheme = theta", "time.theta = 0.5"], 4, l2, 4.0, 1e-5);
    assert_order(TRANSIENT, &["method.variant = linear"], 4, l2, 2.0, 1e-2);
    let bubble = report(TRANSIENT, &["method.variant = hermite-1", "method.cells = 4", "time.step = 2e-4"]);
    assert!(bubble.figures.errors.unwrap().l2 < 4e-3);
    let collocated = report(TRANSIENT, &[LOCALS[1], "method.cells = 2"]);
    assert_eq!((collocated.method.local, collocated.warnings[0].code), (Some(Local::Fem), WarningCode::Fallback));
}

#[test]
fn a_root_in_the_data_does_not_spoil_the_slopes() {
    let figures = report(SQUARE, &["boundary.all.value = y sqrt(sin(pi x))", "equation.f = 0"]).figures;
    assert!(figures.min > -1e-2 && figures.max < 1.01, "{figures:?}");
}

#[test]
fn a_singular_local_problem_is_reported() {
    let (linear, collocation) = ("method.variant = linear", LOCALS[1]);
    for changes in [
        &["equation.c = -16*16", linear, collocation][..],
        &["equation.c = -20*16"],
        &["equation.c = -24*16", collocation],
    ] {
        assert_refused(SQUARE, changes, ErrorCode::NoSolution, "method.cells", "more cells");
    }
    let near = report(SQUARE, &["equation.c = -383", collocation]);
    assert!(near.warnings.iter().any(|warning| warning.message.to_string().contains("nearly singular")));
}

#[test]
fn strong_reaction_troubles_one_bubble_alone() {
    assert_eq!(warnings(SQUARE, &["equation.c = 1e6", "method.variant = hermite-1"])[0], WarningCode::Unresolved);
    assert!(warnings(SQUARE, &["equation.c = 1e6"]).is_empty());
}

#[test]
fn keys_choose_the_method_and_the_variant() {
    let unnamed = SQUARE.replace(r#"name = "optimal", "#, "");
    let (named, unnamed) = (SQUARE, unnamed.as_str());
    for (text, key, variant) in [
        (unnamed, "method.local = collocation", Variant::Hermite4),
        (unnamed, "method.streamline = true", Variant::C0),
        (unnamed, "method.variant = linear", Variant::Linear),
        (named, "method.degree = 2", Variant::C0),
        (named, "method.degree = 5", Variant::C1),
    ] {
        let used = report(text, &[key]).method;
        assert_eq!((used.name, used.variant), (Name::Optimal, Some(variant)), "{key}");
    }
    for idle in ["method.treatment = mapped", "method.shape = quad", "method.overlap = 0.5"] {
        assert_eq!(warnings(SQUARE, &[idle]), [WarningCode::Ignored], "{idle}");
    }
}

#[test]
fn refusals_name_a_way_out() {
    let refused =
        |changes: &[&str], field, remedy| assert_refused(SQUARE, changes, ErrorCode::Unsupported, field, remedy);
    refused(&["method.name = overlapping"], "method.name", "schwarz");
    refused(&["method.name = trefftz-herrera"], "method.name", "optimal");
    refused(&["method.variant = hermite-4", "method.degree = 5"], "method.degree", "variant c1");
    refused(&["method.variant = c1", "method.degree = 2"], "method.degree", "variant c0");
    refused(&["method.variant = c0", "method.degree = 1"], "method.degree", "variant linear");
    let bent = format!("{SQUARE}files.nodes = \"0 0.125 0.5\\n0.5 0.75 1\"");
    assert_refused(&bent, &["method.grid.x = nodes"], ErrorCode::Unsupported, "method.grid.x", "fem");
    assert_refused(SQUARE, &["method.cells = 700"], ErrorCode::Limit, "method.cells", "fewer cells");
}
