//! Strong convection on a rectangle: the warning, the streamline term, and what is done when no method is named.

use crate::optimal::{GENERAL, SQUARE, l2, warnings};
use crate::support::{assert_order, report};
use malla::{Name, Variant, WarningCode};

const OUTFLOW: &str = r#"
    parameters.eps = 1e-6
    domain = { x = [0, 1], y = [0, 1] }
    equation = { a = "eps", b = [1, 1], exact = "(1 - exp((x - 1)/eps)) (1 - exp((y - 1)/eps))" }
    boundary.all.value = "exact"
"#;

/// The double glazing of Elman, Silvester and Wathen (2014): a closed eddy beside one hot wall.
const EDDY: &str = r#"
    domain = { x = [-1, 1], y = [-1, 1] }
    equation = { a = 1e-6, b = ["2y (1 - x^2)", "-2x (1 - y^2)"] }
    boundary = { right.value = 1, all.value = 0 }
    output.points = [[0, 0]]
"#;

const STREAMLINE: [&str; 2] = ["method.variant = c0", "method.streamline = true"];

#[test]
fn the_streamline_term_keeps_the_order() {
    assert_order(GENERAL, &STREAMLINE, 8, l2, 4.0, 1e-6);
    assert_order(SQUARE, &[&STREAMLINE[..], &["equation.a = 1e-6", "equation.b = [2, 1]"]].concat(), 8, l2, 4.0, 2e-6);
}

#[test]
fn the_streamline_term_bounds_the_overshoot_on_equal_cells() {
    let nodal = |changes: &[&str]| {
        let changes = [changes, &["parameters.eps = 1/320", "method.cells = 16"]].concat();
        report(OUTFLOW, &changes).figures.errors.unwrap().nodal
    };
    assert!((nodal(&STREAMLINE[..1]) - 0.69811).abs() < 1e-4 && (nodal(&STREAMLINE) - 0.30442).abs() < 1e-4);
}

#[test]
fn every_method_warns_above_its_cell_peclet_number() {
    let remedies = [
        (&["method.name = fem"][..], "streamline = true"),
        (&["method.name = optimal"], "streamline = true"),
        (&["method.name = collocation"], "Collocation"),
        (&["method.name = schwarz"], "Collocation"),
        (&["method.local = collocation"], "Collocation"),
        (&STREAMLINE, "smeared"),
    ];
    for (method, remedy) in remedies {
        let with = |b: &'static str| [method, &[b]].concat();
        // The limit is 2, but for quadratic elements, whose limit is √3.
        let most = if method == ["method.name = fem"] { "equation.b = [13.8, 1]" } else { "equation.b = [16, 1]" };
        assert!(warnings(SQUARE, &with(most)).is_empty(), "{method:?}");
        let warning = &report(SQUARE, &with("equation.b = [1, 17]")).warnings[0];
        assert!(warning.code == WarningCode::Peclet && warning.message.to_string().contains(remedy), "{warning:?}");
    }
}

#[test]
fn outflow_layers_are_found_and_resolved() {
    for eps in ["parameters.eps = 1e-3", "parameters.eps = 1e-6"] {
        let found = report(OUTFLOW, &[eps]);
        let (used, errors) = (&found.method, found.figures.errors.unwrap());
        assert_eq!((used.name, used.variant, used.streamline), (Name::Optimal, Some(Variant::C0), Some(true)));
        assert_eq!(used.layers, ["right", "top"]);
        assert!(
            errors.max < 1e-3 && errors.relative < found.estimate.unwrap() && found.warnings.is_empty(),
            "{found:?}"
        );
    }
}

#[test]
fn layers_along_the_flow_are_found_and_resolved() {
    let along = ["equation.b = [-1, 0]", "equation.f = auto", "equation.exact = (1 - x^2) (1 - exp(-y/sqrt(eps)))"];
    let found = report(OUTFLOW, &[&along[..], &["boundary.left.flux = 0", "method.cells = 24"]].concat());
    assert_eq!(found.method.layers, ["bottom", "top"]);
    assert!(found.figures.errors.unwrap().max < 1e-2, "{found:?}");
}

#[test]
fn an_eddy_keeps_its_bounds() {
    let figures = report(EDDY, &[]).figures;
    // A quarter turn takes the flow into itself, so each of the four walls counts alike at the centre.
    assert!(figures.min > -5e-3 && figures.max < 1.005 && (figures.points[0] - 0.25).abs() < 1e-6, "{figures:?}");
}

#[test]
fn mild_convection_is_left_to_finite_elements() {
    assert_eq!(report(OUTFLOW, &["parameters.eps = 0.1", "method.cells = 8"]).method.name, Name::Fem);
}
