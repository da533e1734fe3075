//! Contact resistance, against closed forms.

use crate::support::{assert_order, document, report};
use malla::{ErrorCode, Files, Report, Role, WarningCode};

const LINE_METHODS: [&str; 5] = ["fem", "collocation", "overlapping", "trefftz-herrera", "schwarz"];

/// Two bars in series, with the flux 1/(1/2 + R + 1/8).
const BARS: &str = "domain.x = [0, 1]
parameters.R = 0.3
equation = { a = 'if(x < 0.5, 1, 4)', exact = 'if(x < 0.5, 1 + x/(0.625 + R), 2 - (1 - x)/(4 (0.625 + R)))' }
interfaces = [{ x = 0.5, resistance = 'R' }]
boundary = { left.value = 1, right.value = 2 }";

/// The flux is the same formula on both sides, so only the resistance makes the jump.
const CURVED: &str = "domain.x = [0, 1]
parameters.R = 0.3
equation = { c = 1, f = 'auto', exact = 'sin(3x) + if(x < 0.5, 0, 3 R cos(1.5))' }
interfaces = [{ x = 0.5, resistance = 'R' }]
boundary.all.value = 'exact'";

/// Its resistance varies along the line.
const PLATE: &str = "domain = { x = [0, 1], y = [0, 1] }
parameters.R = 0.3
equation = { f = 'auto', exact = 'exp(x) cos(2y) (1 + if(x < 0.5, 0, R (1 + y) (1 - (x - 0.5))))' }
interfaces = [{ x = 0.5, resistance = 'R (1 + y)' }]
boundary = { left.value = 'exact', right.value = 'exact', bottom.value = 'exact', top.flux = 'auto' }";

/// A product of two solutions of one dimension, across lines that cross.
const CROSS: &str = "domain = { x = [0, 1], y = [0, 1] }
parameters = { R = 0.3, S = 2 }
equation.f = 'auto'
equation.exact = '(exp(x) + if(x < 0.5, 0, R exp(0.5))) (sin(2y) + if(y < 0.5, 0, 2 S cos(1)))'
interfaces = [{ x = 0.5, resistance = 'R' }, { y = 0.5, resistance = 'S' }]
boundary = { left.value = 'exact', bottom.value = 'exact', right.flux = 'auto', top.flux = 'auto' }";

/// The slowest odd mode of an insulated bar, for which R = 2 cot(k/2)/k, with k = 2.
const DECAY: &str = "domain.x = [0, 1]
equation.exact = 'exp(-4t) if(x < 0.5, cos(2x), -cos(2 - 2x))'
interfaces = [{ x = 0.5, resistance = '1/tan(1)' }]
time = { end = 0.25, initial = 'exact' }";

/// Asserts that there is no warning, so also that `exact` is found to solve the problem.
#[track_caller]
fn quiet(text: &str, changes: &[&str]) -> Report {
    let report = report(text, changes);
    assert!(report.warnings.is_empty(), "{changes:?}: {:?}", report.warnings);
    report
}

#[track_caller]
fn assert_error(text: &str, changes: &[&str], cap: f64) -> Report {
    let report = quiet(text, changes);
    let error = report.figures.errors.unwrap().l2;
    assert!(error < cap, "{changes:?}: error {error:.2e}, over {cap:e}");
    report
}

/// Asserts that a tolerance is met, and that the estimate covers the error.
#[track_caller]
fn assert_estimate(text: &str, changes: &[&str], tolerance: f64) -> Report {
    let report = quiet(text, &[changes, &[&format!("method.tolerance = {tolerance}")]].concat());
    let (error, estimate) = (report.figures.errors.unwrap().relative, report.estimate.unwrap());
    assert!(error <= estimate.max(1e-13) && estimate <= tolerance, "{changes:?}: {error:.2e}, said {estimate:.2e}");
    report
}

#[track_caller]
fn assert_refused(text: &str, changes: &[&str], code: ErrorCode, field: &str, remedy: &str) {
    let Err(error) = malla::solve(&document(text, changes), &Files::new()) else { panic!("{changes:?} is solved") };
    assert!(error.code == code && error.field.as_deref() == Some(field), "{changes:?}: {error:?}");
    assert!(error.to_string().contains(remedy), "{error}");
}

fn warns(report: &Report, code: WarningCode) -> bool {
    report.warnings.iter().any(|warning| warning.code == code)
}

fn named(name: &str) -> String {
    format!("method.name = {name}")
}

#[test]
fn two_aluminium_plates_pass_the_textbook_flux() {
    let text = "domain.x = [0, 0.02]
        equation.text = \"(238 u')' = 0\"
        interfaces = [{ x = 0.01, resistance = 0.000275 }]
        boundary = { left.value = 100, right.value = 20 }";
    for changes in LINE_METHODS.map(|name| vec![named(name)]).into_iter().chain([Vec::new()]) {
        let changes: Vec<&str> = changes.iter().map(String::as_str).collect();
        let solution = malla::solve(&document(text, &changes), &Files::new()).unwrap();
        assert!(solution.report.warnings.is_empty(), "{changes:?}");
        for x in [0.004, 0.017] {
            let flux = -238.0 * solution.field.at([x, 0.0]).unwrap()[1];
            assert!((flux / 222_820.362_785_254_52 - 1.0).abs() < 1e-11, "{changes:?}: {flux}");
        }
    }
}

#[test]
fn any_resistance_from_none_to_insulation_is_accurate_or_warned_of() {
    for resistance in [0.0, 1e-300, 1e-40, 1e-16, 1e-9, 1.0, 1e6, 1e14, 1e300] {
        let given = format!("parameters.R = {resistance:e}");
        assert_error(BARS, &[&given], 1e-12);
        assert_error(BARS, &[&given, "method.name = fem", "method.solver = band-lu"], 1e-12);
        for name in LINE_METHODS {
            let report = report(BARS, &[&given, &named(name)]);
            assert_eq!(warns(&report, WarningCode::IllConditioned), name != "fem" && resistance > 1e8);
            assert!(report.figures.errors.unwrap().l2 < 1e-11, "{name}, {given}");
        }
    }
}

#[test]
fn a_resistance_of_0_is_a_perfect_contact() {
    for (text, degree) in [(CURVED, 2), (PLATE, 1), (PLATE, 4)] {
        let changes =
            ["parameters.R = 0", "method.name = fem", "method.cells = 4", &format!("method.degree = {degree}")];
        let [with, without] =
            [quiet(text, &changes), quiet(text, &[&changes[..], &["interfaces = [{ x = 0.5 }]"]].concat())];
        assert!((with.figures.integral - without.figures.integral).abs() < 1e-13);
        assert!((with.figures.energy - without.figures.energy).abs() < 1e-12);
    }
}

#[test]
fn the_methods_of_an_interval_keep_their_orders() {
    for degree in 1..=4 {
        let changes = ["method.name = fem", &format!("method.degree = {degree}")];
        assert_order(CURVED, &changes, 8, |it| it.l2, f64::from(degree + 1), 0.2 * 0.03f64.powi(degree));
    }
    let nonlinear =
        ["equation.a = 1 + u^2", "interfaces = [{ x = 0.5, resistance = 0.4, jump = 'auto', flux_jump = 'auto' }]"];
    for name in LINE_METHODS {
        for changes in [&[][..], &nonlinear, &["domain.symmetry = sphere", "domain.x = [0.25, 0.75]"]] {
            let method = [&named(name), "method.degree = 3"];
            assert_order(CURVED, &[changes, &method].concat(), 16, |it| it.l2, 4.0, 1e-6);
            assert!(quiet(CURVED, &[changes, &method].concat()).iterations < 12);
        }
    }
}

#[test]
fn a_source_on_a_contact_lies_in_its_middle() {
    // The fluxes are 1 and -2, so u jumps by 0.25 + 0.5 (1 - 2)/2 = 0.
    let text = "domain.x = [0, 1]
        equation.exact = 'if(x < 0.5, x, 1.5 - 2x)'
        interfaces = [{ x = 0.5, resistance = 0.5, jump = 0.25, flux_jump = -3 }]
        boundary.all.value = 'exact'";
    for name in LINE_METHODS {
        assert_error(text, &[&named(name)], 1e-12);
        assert_error(text, &[&named(name), "equation.a = -1", "interfaces.0.flux_jump = 3"], 1e-12);
    }
}

#[test]
fn contacts_may_follow_one_another_and_other_jumps() {
    let text = "domain.x = [0, 1]
        equation.a = 'if(x < 0.25, 2, 1)'
        equation.exact = 'x + if(x < 0.5, 0, 1) + if(x < 0.75, 0, 2)'
        interfaces = [{ x = 0.25, slope_jump = 0 }, { x = 0.5, resistance = 1 }, { x = 0.75, resistance = 2 }]
        boundary = { left.value = 0, right.flux = 1 }
        method.cells = 4";
    LINE_METHODS.into_iter().for_each(|name| _ = assert_error(text, &[&named(name)], 1e-12));
}

#[test]
fn elements_keep_their_orders_in_the_plane() {
    for (text, shape, degree) in [PLATE, CROSS].into_iter().flat_map(|text| {
        ["triangle", "quad"].into_iter().flat_map(move |shape| (1..=4).map(move |degree| (text, shape, degree)))
    }) {
        let changes = [&format!("method.shape = {shape}"), &format!("method.degree = {degree}")[..]];
        assert_order(text, &changes, 8, |it| it.l2, f64::from(degree + 1), 0.5 * 0.03f64.powi(degree));
    }
}

#[test]
fn crossing_lines_may_differ_by_any_factor() {
    for [r, s] in [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1e-14, 1e-30], [1e-12, 5.0]] {
        let given = format!("parameters = {{ R = {r:e}, S = {s:e} }}");
        for solver in ["method.solver = sparse", "method.solver = band-lu", "method.solver = band-cholesky"] {
            assert_error(CROSS, &[&given, solver, "method.degree = 8", "method.cells = 2"], 1e-8);
        }
    }
    let jump = "interfaces = [{ x = 0.5, resistance = 'R' }, { y = 0.5, jump = 'auto' }]";
    assert_error(CROSS, &[jump, "method.degree = 8", "method.cells = 2"], 1e-8);
}

#[test]
fn a_contact_may_be_perfect_along_a_part() {
    let changes = [
        "equation.exact = x + if(x < 0.5, 0, max(y - 0.3, 0)^3)",
        "interfaces = [{ x = 0.5, resistance = 'max(y - 0.3, 0)^3' }]",
        "method = { degree = 3, cells = 4 }",
    ];
    assert_error(PLATE, &changes, 1e-12);
}

#[test]
fn a_value_may_hold_on_one_side_of_a_contact_alone() {
    for (part, resistance) in [("x < 0.5", 0), ("x > 0.5", 0), ("x < 0.5", 1), ("x > 0.5", 1)] {
        let bottom = format!("boundary.bottom = [{{ where = '{part}', value = 'exact' }}, {{ flux = 'auto' }}]");
        assert_error(
            PLATE,
            &[&bottom, &format!("parameters.R = {resistance}"), "method = { degree = 8, cells = 2 }"],
            1e-7,
        );
    }
}

#[test]
fn a_contact_may_reach_an_axis() {
    let text = "domain = { x = [0, 1], y = [0, 1], symmetry = 'cylinder' }
        equation = { f = 'auto', exact = 'cos(2x) (exp(y) + if(y < 0.5, 0, 0.3 exp(0.5)))' }
        interfaces = [{ y = 0.5, resistance = 0.3 }]
        boundary = { bottom.value = 'exact', top.value = 'exact', right.flux = 'auto' }";
    for degree in 1..=3 {
        let order = f64::from(degree + 1);
        assert_order(text, &[&format!("method.degree = {degree}")], 8, |it| it.l2, order, 0.03f64.powi(degree));
    }
}

#[test]
fn a_flow_may_run_along_a_contact() {
    assert_order(PLATE, &["equation.b = [0, 5]", "method.name = fem"], 8, |it| it.l2, 3.0, 1e-4);
    let fast = assert_error(PLATE, &["equation.b = [0, 1e4]", "boundary.top.flux = auto"], 1e-4);
    assert_eq!(serde_json::to_value(&fast.method).unwrap()["name"], "fem");
}

#[test]
fn estimates_cover_the_errors() {
    for name in LINE_METHODS {
        assert_estimate(CURVED, &[&named(name)], 1e-7);
    }
    let peak = "equation.exact = (exp(x) + if(x < 0.5, 0, R exp(0.5))) cos(2y) + (x - 0.5)^2 exp(-60 ((x - 0.6)^2 + (y - 0.4)^2))";
    let disk = ["domain = { circle = { center = [0.4, 0.5], radius = 0.6 } }", "boundary = { all.value = 'exact' }"];
    for changes in [&[][..], &["method.shape = quad"], &["method.name = fem"], &disk, &["parameters.R = 0"]] {
        assert_estimate(PLATE, &[changes, &[peak, "interfaces.0.resistance = R"]].concat(), 1e-5);
    }
    assert_estimate(PLATE, &[&disk[..], &[peak, "interfaces.0.resistance = R"]].concat(), 1e-8);
    assert_estimate(CROSS, &[], 1e-8);
}

#[test]
fn newton_converges_as_fast_across_a_perfect_contact() {
    for resistance in ["0", "1e-20", "0.3"] {
        let line =
            format!("interfaces = [{{ x = 0.5, resistance = {resistance}, jump = 'auto', flux_jump = 'auto' }}]");
        let report = assert_error(PLATE, &["equation.a = 1 + u^2", &line, "method = { degree = 6, cells = 4 }"], 1e-7);
        assert!(report.iterations < 12 && report.history.last().unwrap().residual < 1e-3, "{:?}", report.history);
    }
}

#[test]
fn an_iterate_may_leave_u_out_of_the_middle_value() {
    // At the guess, R/2 times the derivative of the flux in u is 1.
    let changes =
        ["equation = { a = '1 + u', guess = '1 + x' }", "parameters.R = 2", "method = { degree = 8, cells = 4 }"];
    let integrals = LINE_METHODS.map(|name| quiet(BARS, &[&changes[..], &[&named(name)]].concat()).figures.integral);
    assert!(integrals.iter().all(|integral| (integral - integrals[0]).abs() < 1e-10), "{integrals:?}");
}

#[test]
fn a_part_may_hang_on_a_large_resistance_alone() {
    let hanging =
        ["equation = { exact = '1 - x + if(x < 0.5, R, 0)' }", "boundary = { left.flux = 1, right.value = 0 }"];
    assert!(quiet(BARS, &[&hanging[..], &["parameters.R = 1e6"]].concat()).figures.errors.unwrap().relative < 1e-10);
    assert!(warns(&report(BARS, &[&hanging[..], &["parameters.R = 1e8"]].concat()), WarningCode::IllConditioned));
    let parted = [&hanging[..], &["parameters.R = 1e20"]].concat();
    assert_refused(BARS, &parted, ErrorCode::NoSolution, "interfaces.0.resistance", "Lower it");
}

#[test]
fn marches_keep_their_orders() {
    for name in LINE_METHODS {
        for (scheme, order) in [("time.theta = 1", 1.0), ("time.theta = 0.5", 2.0), ("time.scheme = sdirk4", 4.0)] {
            let [coarse, fine] = [0.025, 0.0125].map(|step| {
                let step = format!("time.step = {step}");
                let report = quiet(DECAY, &["method = { degree = 8, cells = 2 }", &named(name), scheme, &step]);
                report.figures.errors.unwrap().l2
            });
            assert!(((coarse / fine).log2() - order).abs() < 0.25, "{name}, {scheme}: {coarse:e}, {fine:e}");
        }
    }
    assert_order(
        DECAY,
        &["method.degree = 1", "time.lumped = true", "time.step = 1e-4", "time.theta = 0.5"],
        8,
        |it| it.l2,
        2.0,
        1e-3,
    );
}

#[test]
fn a_contact_may_close_and_open() {
    let changes = [
        "equation = { f = 'auto', exact = 'x + if(x < 0.5, 0, (t - 0.1)^2)' }",
        "interfaces.0.resistance = (t - 0.1)^2",
        "boundary = { left.value = 0, right.flux = 1 }",
        "time.step = 0.0125",
        "method.cells = 4",
    ];
    for name in LINE_METHODS {
        assert_error(DECAY, &[&changes[..], &[&named(name), "time.theta = 0.5"]].concat(), 1e-4);
        assert_error(DECAY, &[&changes[..], &[&named(name)]].concat(), 1e-4);
    }
}

#[test]
fn an_adapting_mesh_keeps_the_jump_and_the_heat() {
    let plane = "domain.y = [0, 1]";
    assert_estimate(DECAY, &[], 1e-6);
    assert_estimate(DECAY, &[plane], 1e-4);
    let pulse = ["equation = { a = 0.2 }", "time.initial = exp(-200 ((x - 0.4)^2 + (y - 0.5)^2))", plane];
    let heat = quiet(DECAY, &pulse).figures.integral;
    assert!((heat / (std::f64::consts::PI / 200.0) - 1.0).abs() < 1e-6, "{heat}");
    // Behind a contact that lets nothing through, the constant must come unharmed through every change of the mesh.
    let sealed =
        ["interfaces.0.resistance = 1e30", "time.initial = if(x < 0.5, exp(-200 ((x - 0.4)^2 + (y - 0.5)^2)), 1)"];
    let solution = malla::solve(&document(DECAY, &[&pulse[..], &sealed].concat()), &Files::new()).unwrap();
    for y in [0.1, 0.45, 0.5, 0.8] {
        assert!((solution.field.at([0.501, y]).unwrap()[0] - 1.0).abs() < 1e-9);
    }
}

#[test]
fn fluxes_alone_fix_the_jump_but_not_the_level() {
    let text = "domain.x = [0, 1]
        parameters.R = 1
        equation.exact = 'x - 0.5 + R if(x < 0.5, -0.5, 0.5)'
        interfaces = [{ x = 0.5, resistance = 'R' }]
        boundary = { left.flux = -1, right.flux = 1 }";
    for (name, resistance) in LINE_METHODS[..4].iter().flat_map(|name| [0.0, 1.0, 1e6].map(|it| (name, it))) {
        let report = report(text, &[&named(name), &format!("parameters.R = {resistance}"), "method.cells = 4"]);
        assert!(report.warnings.len() == 1 && warns(&report, WarningCode::Floating), "{:?}", report.warnings);
        assert!(report.figures.errors.unwrap().relative < 1e-7, "{name}, {resistance}");
    }
    assert!(warns(&report(text, &["parameters.R = 1e12", "method.cells = 2"]), WarningCode::IllConditioned));
}

#[test]
fn the_checks_know_of_the_resistance() {
    for text in [CURVED, PLATE] {
        assert!(warns(&report(text, &["interfaces.0.resistance = 0.31"]), WarningCode::ExactMismatch));
    }
    let layer = ["equation = { a = 1e-5, c = 1 }", "method = { name = 'fem', degree = 1, cells = 8 }"];
    assert!(warns(&report(BARS, &layer), WarningCode::Undershoot));
}

#[test]
fn the_inside_shows_functions_that_jump() {
    let inside = |name: &str| {
        let changes = [&named(name), "method.cells = 4"];
        malla::inside(&document(BARS, &changes), &Files::new(), Some([0.49, 0.0])).unwrap()
    };
    let sides = |function: &malla::Function| [0.5 - 1e-9, 0.5 + 1e-9].map(|x| function.field.at([x, 0.0]).unwrap());
    let [below, above] = sides(&inside("fem").functions[0]);
    assert!((below[0] - 1.0).abs() < 1e-6 && above[0] == 0.0);
    let patch = inside("overlapping");
    let [below, above] = sides(patch.functions.iter().find(|function| function.role == Role::Local).unwrap());
    assert!(below[1] < -1.0 && (above[0] - below[0] - 0.3 * below[1]).abs() < 1e-6);
}

#[test]
fn what_cannot_take_a_resistance_refuses_it() {
    let (field, unsupported) = ("interfaces.0.resistance", ErrorCode::Unsupported);
    for name in ["optimal", "collocation", "schwarz"] {
        assert_refused(PLATE, &[&named(name)], unsupported, field, "fem");
    }
    assert_refused(BARS, &["equation.a = u", "method.treatment = kirchhoff"], unsupported, field, "mapped");
    assert_refused(PLATE, &["method.solver = cg"], unsupported, "method.solver", "sparse");
    assert_refused(BARS, &["equation.b = 1"], unsupported, field, "along");
    assert_refused(PLATE, &["equation.b = ['y', 0]"], unsupported, field, "along");
    assert_refused(BARS, &["interfaces.0.slope_jump = 1"], unsupported, "interfaces.0.slope_jump", "flux_jump");
    let script = malla::to_scikit_fem(&document(BARS, &["method.name = fem"]), &Files::new()).unwrap_err();
    assert!(script.code == unsupported && script.field.as_deref() == Some(field));

    assert_refused(BARS, &["parameters.R = -1e-9"], ErrorCode::Input, field, "positive");
    assert_refused(PLATE, &["interfaces.0.resistance = y - 0.1"], ErrorCode::Input, field, "positive");
    for name in ["fem", "collocation"] {
        let dip = ["interfaces.0.resistance = 1 - 2 exp(-1e8 (t - 0.0125)^2)", "time.step = 0.0125", &named(name)];
        assert_refused(DECAY, &dip, ErrorCode::Input, field, "positive");
        assert_refused(BARS, &["interfaces.0.resistance = sqrt(-x)", &named(name)], ErrorCode::Input, field, "finite");
    }
}
