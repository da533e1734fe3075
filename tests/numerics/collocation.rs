//! The four collocation methods on fixed meshes.

use crate::support::{assert_order, document, report};
use malla::{Error, ErrorCode, Event, Files, Options, Report, Series, WarningCode};

pub const DIRECT: [&str; 3] = ["collocation", "overlapping", "trefftz-herrera"];
const ALL: [&str; 4] = ["collocation", "overlapping", "trefftz-herrera", "schwarz"];

const SMOOTH: &str = r#"
    domain.x = [0, 1]
    equation = { a = "2 + x", b = "1 - x^2", c = 3, f = "auto", exact = "sin(9x) + x" }
    boundary = { left.value = "exact", right.flux = "3 (9 cos(9) + 1) + 2 (exact - u)" }
"#;

pub fn method(name: &str, degree: usize, cells: usize) -> String {
    format!("method = {{ name = '{name}', degree = {degree}, cells = {cells} }}")
}

pub fn warns(report: &Report, code: WarningCode) -> bool {
    report.warnings.iter().any(|warning| warning.code == code)
}

#[track_caller]
fn failure(text: &str, changes: &[&str]) -> Error {
    malla::solve(&document(text, changes), &Files::new()).err().expect("it should fail")
}

#[track_caller]
fn assert_accurate(text: &str, changes: &[&str], cap: f64) {
    let report = report(text, changes);
    let error = report.figures.errors.unwrap().max;
    assert!(error < cap && report.warnings.is_empty(), "{changes:?}: {error:e}, {:?}", report.warnings);
}

#[test]
fn the_order_is_2n_at_the_vertices_and_n_plus_2_between() {
    for name in ALL {
        for (points, cells, cap) in [(2, 16, 1e-4), (3, 8, 1e-6), (4, 8, 1e-9), (5, 4, 1e-9)] {
            let method = method(name, points + 1, cells);
            assert_order(SMOOTH, &[&method], cells, |errors| errors.nodal, 2.0 * points as f64, cap);
            assert_order(SMOOTH, &[&method], 16, |errors| errors.l2, points as f64 + 2.0, 1e-4);
        }
    }
}

#[test]
fn every_degree_reproduces_its_polynomials() {
    for (name, degree) in
        ["collocation", "overlapping", "schwarz"].into_iter().flat_map(|name| (3..=16).map(move |k| (name, k)))
    {
        let exact = format!("equation.exact = (x - 0.2)^{degree} + x");
        assert_accurate(SMOOTH, &[&exact, "boundary.right = { flux = 'auto' }", &method(name, degree, 3)], 1e-12);
    }
    assert_accurate(SMOOTH, &[&method("trefftz-herrera", 16, 3)], 1e-12);
}

#[test]
fn only_standard_collocation_has_more_than_one_unknown_a_vertex() {
    assert_eq!(ALL.map(|name| report(SMOOTH, &[&method(name, 5, 10)]).unknowns), [42, 11, 11, 11]);
}

#[test]
fn overlapping_and_standard_agree_on_random_meshes_with_random_jumps() {
    let mut seed = 2001u64;
    let mut random = |low: f64, high: f64| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        low + (high - low) * (seed >> 11) as f64 / (1u64 << 53) as f64
    };
    for trial in 0..56 {
        let (mut x, mut interfaces, mut last) = (random(0.01, 0.3), Vec::new(), 0.0);
        while x < 0.99 {
            let kind = ["slope_jump", "flux_jump", "total_flux_jump"][random(0.0, 3.0) as usize];
            interfaces.push(format!("{{ x = {x}, jump = {}, {kind} = {} }}", random(-1.0, 1.0), random(-5.0, 5.0)));
            (last, x) = (x, x + random(0.002, 0.3));
        }
        let [a, b, c, g] = [(0.1, 10.0), (-3.0, 3.0), (-2.0, 20.0), (-1.0, 1.0)].map(|(low, high)| random(low, high));
        let end = |index: usize| ["value = 1", "slope = '2 + u/9'", "flux = '1 - 3u'", "total_flux = '-5u'"][index % 4];
        let text = format!(
            "domain.x = [0, 1]
            equation = {{ a = 'if(x < {last}, 1 + x^2, {a})', b = 'if(x < {last}, {b} x, {g})', c = {c}, f = 'cos(7x)' }}
            boundary = {{ left = {{ {} }}, right = {{ {} }} }}
            interfaces = [{}]",
            end(trial),
            end(trial / 4),
            interfaces.join(", ")
        );
        let [standard, overlapping] = ["collocation", "overlapping"]
            .map(|name| malla::solve(&document(&text, &[&method(name, 3 + trial % 14, 1)]), &Files::new()).unwrap());
        assert!(!warns(&overlapping.report, WarningCode::Fallback), "{text}");
        let size = standard.report.figures.max.max(-standard.report.figures.min);
        for (one, other) in standard.field.values().into_iter().zip(overlapping.field.values()) {
            assert!((one - other).abs() < 1e-11 * size, "{one} is not {other} in {text}");
        }
    }
}

#[test]
fn each_kind_of_jump_is_met_across_a_change_of_material() {
    let text = r#"
        domain.x = [0, 1]
        boundary = { left.total_flux = "auto", right.slope = "auto" }
        [equation]
        a = "if(x < 0.3, 1, 7)"
        b = "if(x < 0.3, 2, x - 1)"
        c = 4
        f = "auto"
        exact = "if(x < 0.3, sin(3x), exp(x))"
    "#;
    for kind in ["slope_jump", "flux_jump", "total_flux_jump"] {
        let interface = format!("interfaces = [{{ x = 0.3, jump = 'auto', {kind} = 'auto' }}]");
        for name in ALL.into_iter().chain(["fem"]) {
            assert_accurate(text, &[&interface, &method(name, 8, 5)], 1e-10);
        }
    }
}

#[test]
fn a_break_gets_a_vertex_without_being_listed() {
    let text = r#"
        domain.x = [0, 1]
        equation = { a = "if(x < 1/pi, 1, 10)", exact = "if(x < 1/pi, x, 1/pi + (x - 1/pi)/10)" }
        boundary.all.value = "exact"
    "#;
    ALL.into_iter().chain(["fem"]).for_each(|name| assert_accurate(text, &[&method(name, 3, 7)], 1e-13));
    let moving = [
        "equation = { f = 1, a = 'if(x < 0.2 + t, 1, 10)' }",
        "boundary.all.value = 0",
        "time = { end = 0.1, initial = 0 }",
    ];
    assert!(warns(&report(text, &[&moving[..], &[&method("fem", 2, 4)]].concat()), WarningCode::Unresolved));
    let refusal = failure(text, &[&moving[..], &[&method("collocation", 3, 4)]].concat());
    assert_eq!((refusal.code, refusal.field.as_deref()), (ErrorCode::Unsupported, Some("equation.a")));
}

#[test]
fn symmetry_and_vanishing_diffusion_need_no_condition() {
    let text = "domain.x = [0, 1]\nequation = { c = 2, f = 'auto', exact = 'cos(2x)' }\nboundary.right.flux = 'auto'";
    for name in ["collocation", "overlapping", "schwarz"] {
        for change in ["domain.symmetry = sphere", "domain.symmetry = cylinder"] {
            assert_accurate(text, &[change, &method(name, 8, 4)], 1e-10);
            assert_accurate(text, &[change, "equation.b = x", &method(name, 14, 1)], 1e-10);
        }
        assert_accurate(text, &["equation.a = x (1 - x)", "equation.exact = exp(x)", &method(name, 8, 4)], 1e-10);
    }
    let shell = ["domain = { x = [1, 2], symmetry = 'sphere' }", "boundary.left.value = exact", "equation.b = x"];
    assert_order(
        text,
        &[&shell[..], &[&method("trefftz-herrera", 4, 4)]].concat(),
        4,
        |errors| errors.nodal,
        6.0,
        1e-7,
    );
}

#[test]
fn a_resonant_patch_or_cell_falls_back_to_standard_collocation() {
    let text = "domain.x = [0, 1]\nboundary = { left.value = 0, right.value = 1 }\noutput.points = [[0.33], [0.6]]";
    // With two Gauss points, (kh)² is (96 - 12 √43)/7 at the resonance of a patch, and 12 at that of a cell.
    let patch = "equation.c = -25 (96 - 12 sqrt(43))/7";
    let cell = ["equation.c = -300", "boundary.right = { slope = 1 }"];
    for (name, changes) in [("overlapping", &[patch][..]), ("schwarz", &[patch]), ("trefftz-herrera", &cell)] {
        let [own, standard] =
            [name, "collocation"].map(|name| report(text, &[changes, &[&method(name, 3, 5)]].concat()));
        assert!(warns(&own, WarningCode::Fallback) && !warns(&standard, WarningCode::Fallback), "{name}");
        assert_eq!(own.figures.points, standard.figures.points);
    }
    assert!(!warns(&report(text, &[patch, &method("overlapping", 3, 6)]), WarningCode::Fallback));
}

#[test]
fn the_tridiagonal_solve_passes_a_resonant_part_of_the_domain() {
    // [0, 0.5] has the eigenvalue (2π)², so elimination without pivoting would divide by 0 at its end.
    let text = "
        domain.x = [0, 0.8]
        equation = { c = '-4 pi^2', exact = 'cos(2 pi x + 1)' }
        boundary.all.value = 'exact'
    ";
    DIRECT.into_iter().for_each(|name| assert_accurate(text, &[&method(name, 12, 8)], 1e-12));
}

#[test]
fn schwarz_sweeps_shrink_the_error_by_the_square_of_a_cosine() {
    let text = "domain.x = [0, 1]\nequation.f = 2\nboundary.all.value = 0";
    let mut errors = Vec::new();
    let mut observer = |event: Event| {
        if let Event::Approximation { series: Series::Sweep, number, field } = event {
            errors.push((number, 0.25 - field.at([0.5, 0.0]).unwrap()[0]));
        }
    };
    let options = Options { observer: Some(&mut observer), ..Options::default() };
    malla::solve_with(&document(text, &[&method("schwarz", 3, 10)]), &Files::new(), options).unwrap();
    assert_eq!([errors[0].0, errors[13].0, errors[14].0], [1, 14, 15]);
    assert!((errors[14].1 / errors[13].1 - (std::f64::consts::PI / 10.0).cos().powi(2)).abs() < 1e-4);
    assert!(errors[errors.len() - 1].1.abs() < 1e-13);
    assert_eq!(failure(text, &["equation.c = -400", &method("schwarz", 3, 20)]).code, ErrorCode::NoConvergence);
}

#[test]
fn nonlinear_equations_and_fluxes_keep_the_order() {
    let text = r#"
        domain.x = [0, 1]
        equation = { a = "1 + u^2", b = "u", c = "u_x^2/9", f = "auto", exact = "1 + sin(3x)/2" }
        boundary = { left.value = 1, right.flux = "(1 + exact^2) 1.5 cos(3) + exact^4 - u^4" }
    "#;
    for name in ALL {
        assert_order(text, &[&method(name, 4, 8)], 8, |errors| errors.nodal, 6.0, 1e-7);
        assert!(report(text, &[&method(name, 4, 8)]).iterations <= 7, "{name}");
        assert_accurate(text, &[&method(name, 8, 8), "method.nonlinear = picard"], 1e-8);
    }
}

#[test]
fn time_steps_have_their_orders() {
    let text = r#"
        domain.x = [0, 1]
        equation = { a = "1 + x t", d = "2 + x", f = "auto", exact = "cos(2t + x) + if(x < 0.5, 0, t)" }
        boundary = { left.value = "exact", right.flux = "auto" }
        interfaces = [{ x = 0.5, jump = "t" }]
        time = { end = 0.5, initial = "exact" }
    "#;
    let theta = |theta: f64| ["time.scheme = theta".to_owned(), format!("time.theta = {theta}")];
    let nonlinear = ["equation.c = u^2".to_owned(), "time.scheme = sdirk2".to_owned()];
    for name in ALL {
        for (changes, order) in [(nonlinear.clone(), 2.0), (theta(0.5), 2.0), (theta(1.0), 1.0)] {
            let [coarse, fine] = ["time.step = 0.02", "time.step = 0.01"].map(|step| {
                report(text, &[&changes[0], &changes[1], step, &method(name, 7, 4)]).figures.errors.unwrap().l2
            });
            assert!(((coarse / fine).log2() - order).abs() < 0.15, "{name} {changes:?}: {coarse:e}, {fine:e}");
        }
        let explicit = theta(0.0);
        assert_accurate(text, &[&explicit[0], &explicit[1], "time.step = 0.001", &method(name, 3, 2)], 2e-3);
        assert_accurate(text, &[&method(name, 5, 4)], 2e-4);
    }
}

#[test]
fn tiny_steps_lose_nothing_in_space() {
    let text = "
        domain.x = [0, 1]
        equation.exact = 'exp(-pi^2 t) sin(pi x)'
        boundary.all.value = 0
        time = { end = 1e-8, step = 1e-10, initial = 'exact' }
    ";
    ALL.into_iter().for_each(|name| assert_accurate(text, &[&method(name, 16, 3)], 1e-11));
}

#[test]
fn a_floating_problem_gets_a_mean_of_zero() {
    let text = "domain.x = [0, 1]\nequation = { a = '1 + x', f = 'auto', exact = 'cos(pi x)' }";
    for name in ALL {
        let report = report(text, &[&method(name, 8, 4)]);
        assert!(warns(&report, WarningCode::Floating) && report.figures.errors.unwrap().max < 1e-8, "{name}");
    }
}

#[test]
fn unresolved_convection_is_flagged() {
    let text = "domain.x = [0, 1]\nequation = { b = 200, f = 1 }\nboundary.all.value = 0";
    for name in DIRECT {
        assert!(warns(&report(text, &[&method(name, 3, 10)]), WarningCode::Peclet));
        assert!(report(text, &[&method(name, 3, 100)]).warnings.is_empty());
    }
}

#[test]
fn refusals_name_a_method_that_can() {
    let text = format!("{SMOOTH}files = {{ 'grid.txt' = '''0 0.15 0.5\n0.5 0.75 1''' }}");
    let refused: [(&str, &[&str], &str, &str); 8] = [
        ("collocation", &["method.degree = 2"], "method.degree", "fem"),
        ("optimal", &[], "method.name", "collocation"),
        ("overlapping", &["method.grid.x = grid.txt"], "method.grid.x", "fem"),
        ("collocation", &["method.solver = band-cholesky"], "method.solver", "band-lu"),
        ("collocation", &["equation.a = if(u < 1, 1, 2)"], "equation.a", "fem"),
        ("collocation", &["equation.a = sqrt(1 - x)", "boundary.right.flux = 1"], "boundary.right.flux", "fem"),
        ("trefftz-herrera", &["equation.a = 1 - x"], "method.name", "collocation"),
        ("trefftz-herrera", &["domain.symmetry = sphere"], "method.name", "collocation"),
    ];
    for (name, changes, field, remedy) in refused {
        let error = failure(&text, &[&[method(name, 3, 2).as_str()], changes].concat());
        assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Unsupported, Some(field)), "{error}");
        assert!(error.message.to_string().contains(remedy), "{error}");
    }
}
