//! `output.values` and `time.until`: fluxes balance, and each estimate covers its error.

use crate::invention::invent;
use crate::problems::{assert_covered, assert_near, quiet, refused, solved, warned};
use crate::property::seeds;
use malla::{Document, ErrorCode, Files, WarningCode};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::f64::consts::PI;

const LINE: [&str; 5] = ["fem", "collocation", "overlapping", "trefftz-herrera", "schwarz"];
const PLANE: [&str; 4] = ["fem", "collocation", "optimal", "schwarz"];

/// What flows in through the `sides` and what the `source` supplies add up to nothing.
#[track_caller]
fn assert_balanced(settings: &str, sides: &[&str], source: &str) {
    let asked: Vec<String> = sides.iter().map(|side| format!("q_{side} = 'flux({side})'")).collect();
    let asked = format!("output.values = {{ supplied = 'integral({source})', {} }}", asked.join(", "));
    let values = solved(&format!("{settings}; {asked}")).figures.values;
    let (sum, gross) = values.iter().fold((0.0, 0.0), |(sum, gross), (_, it)| (sum + it, gross + it.abs()));
    assert!(sum.abs() < 1e-12 * gross && values["supplied"].abs() > 0.01 * gross, "{settings}: {values:?}");
}

#[test]
fn fluxes_through_all_sides_balance_the_source_on_the_coarsest_meshes() {
    let ends = "boundary = { left = 'u = 1', right = '-du/dn = 3 (u - 2)' }; method.cells = 3";
    for name in LINE {
        let settings = format!("{ends}; method.name = {name}");
        let carried = "equation.text = -((1 + x) u')' + (2 u)' + u^3 = 9 exp(x)";
        assert_balanced(&format!("{settings}; {carried}"), &["left", "right"], "9 exp(x) - u^3");
        let shell = "domain = { r = [1, 2], symmetry = 'sphere' }; equation.text = -Δu = cos(r)";
        assert_balanced(&format!("{settings}; {shell}"), &["left", "right"], "cos(r)");
        let march = "equation.text = 2 u_t = u_xx + 1; time = { end = 0.2, step = 0.05, initial = '1 + x' }";
        assert_balanced(&format!("{settings}; {march}"), &["left", "right"], "1 - 2 u_t");
    }
    let source = "9 exp(x y) - u";
    let equation = format!("equation.text = -div((2 + x) grad(u)) = {source}");
    for name in PLANE {
        let sides = "boundary = { top = '-du/dn = 3 (u - 2)', right = 'du/dn = y', all = 'u = x' }";
        let settings = format!("domain.y = [0, 1]; {equation}; {sides}; method = {{ name = '{name}', cells = 3 }}");
        assert_balanced(&settings, &["left", "right", "bottom", "top"], source);
    }
    let ring = "domain = { circle = { radius = 1 }, holes = [{ circle = { radius = 0.3 } }] }; method.size = 0.5";
    assert_balanced(&format!("{ring}; {equation}; boundary.hole1 = du/dn = 1"), &["outer", "hole1"], source);
}

#[test]
fn a_flux_has_twice_the_order_of_its_elements() {
    let fin = "equation.text = u'' = 9 u; boundary = { left = 'u = 1' }; output.values.q = flux(left)";
    for degree in [1, 2, 3] {
        let [coarse, fine] = [4, 8].map(|cells| {
            let report = quiet(&format!("{fin}; method.degree = {degree}; method.cells = {cells}"));
            (report.figures.values["q"] - 3.0 * 3f64.tanh()).abs()
        });
        assert!(((coarse / fine).log2() - f64::from(2 * degree)).abs() < 0.15, "{degree}: {coarse:e}, {fine:e}");
    }
}

#[test]
fn a_flux_has_the_scale_of_the_equation_as_typed() {
    let pipe = "domain = { r = [1, 2] }; boundary = { left = 'T = 1', right = 'T = 0' }; method = {}";
    for (equation, k) in [("1/r d/dr(5 r dT/dr) = 0", 5.0), ("T'' + T'/r = 0", 1.0), ("0 = -3 T'' - 3 T'/r", 3.0)] {
        let report = quiet(&format!("{pipe}; equation.text = {equation}; output.values.q = flux(left)"));
        assert_covered(&report, "q", k / 2f64.ln(), 1e-6);
    }
    let weighted = "domain.symmetry = cylinder; equation.text = ΔT = 0; output.values.q = flux(right)";
    assert_covered(&quiet(&format!("{pipe}; {weighted}")), "q", -2.0 * PI / 2f64.ln(), 1e-6);
}

#[test]
fn each_measure_has_its_closed_form() {
    let line = [
        ("u(0.25)", 0.5f64.sqrt()),
        ("u'(0)", PI),
        ("u''(0.5)", -PI * PI),
        ("at(x u^2, 0.5)", 0.5),
        ("mean(u (1 - u))", 2.0 / PI - 0.5),
        ("∫_0^0.5 u dx", 1.0 / PI),
        ("maximum(u')", PI),
        ("u_max", 1.0),
        ("minimum(x - u)", (1.0 / PI).acos() / PI - (1.0 - PI.powi(-2)).sqrt()),
        ("root(u - 0.5)", 1.0 / 6.0),
        ("root(u = 0.5)", 1.0 / 6.0),
        ("u'(root(u - 0.5))", PI * 0.75f64.sqrt()),
        ("du/dx|_{x=1}", -PI),
        ("flux(all)", -2.0 * PI),
    ];
    let plane = [
        ("u(0.5, 0.25)", 0.5f64.sqrt()),
        ("at(|grad(u)|, 0, 0.5)", PI),
        ("integral(u^2)", 0.25),
        ("mean(du/dn, top)", -2.0),
        ("integral(grad(u)·n, all)", -8.0),
        ("maximum(u_x, left)", PI),
        ("∫_0^1 u(0.5, y) dy", 2.0 / PI),
        ("flux(u, left)", -2.0),
    ];
    let problems = [
        ("equation.f = pi^2 sin(pi x)", &line[..], 1e-4),
        ("domain.y = [0, 1]; equation.f = 2 pi^2 sin(pi x) sin(pi y)", &plane[..], 1e-2),
    ];
    for (settings, values, cap) in problems {
        for (formula, known) in values {
            let report = quiet(&format!("{settings}; method = {{}}; output.values.v = {formula}"));
            assert_covered(&report, "v", *known, cap);
        }
    }
}

/// Pairs of the same measure, of u and of the exact solution.
fn questions(problem: &Value) -> Vec<(&'static str, String, String)> {
    let is_line = problem["definitions"]["Y"] == "0";
    let point = if is_line { "O + 0.37 L" } else { "O + 0.37 L, O + 0.76 L" };
    let forms = [
        ("point", format!("at(#, {point})")),
        ("slope", format!("at(d/dx(#), {point})")),
        ("total", "integral(X #^2)".to_owned()),
        ("edge", "mean(#, all)".to_owned()),
        ("most", "maximum(# + S X)".to_owned()),
    ];
    let mut pairs: Vec<_> = forms.map(|(name, it)| (name, it.replace('#', "u"), it.replace('#', "exact"))).into();
    let is_plain = problem["equation"]["a"] == "A" && problem["equation"].get("b").is_none();
    if is_plain && problem["domain"].get("x").is_some() {
        let a = problem["definitions"]["A"].as_str().unwrap().replace('u', "exact");
        pairs.push(("inflow", "flux(left)".to_owned(), format!("integral(-{a} Dx, left)")));
    }
    pairs
}

#[test]
fn each_estimate_covers_its_error_on_made_up_problems() {
    let (mut counts, mut missed, mut excused) = (BTreeMap::<&str, usize>::new(), Vec::new(), 0);
    let range = seeds(80);
    for seed in range.clone() {
        let invention = invent(seed);
        let (mut problem, pairs) = (invention.problem.clone(), questions(&invention.problem));
        for (name, own, exact) in &pairs {
            problem["output"]["values"][name] = json!(own);
            problem["output"]["values"][format!("{name}_true")] = json!(exact);
        }
        problem["output"]["estimate"] = json!(true);
        if problem.get("time").is_some() {
            problem["output"]["times"] = json!(["T/7"]);
        }
        if invention.order.is_some() {
            problem["method"]["refine"] = json!(1 + seed % 2);
        }
        let report = match malla::solve(&Document::parse(&problem.to_string()).unwrap(), &Files::new()) {
            Ok(solution) => solution.report,
            Err(error) if [ErrorCode::Unsupported, ErrorCode::NoConvergence].contains(&error.code) => {
                excused += 1;
                continue;
            }
            Err(error) => panic!("seed {seed}: {error}"),
        };
        for figures in report.times.iter().map(|it| &it.figures).chain([&report.figures]) {
            for (name, ..) in &pairs {
                let (known, doubt) = (figures.values[&format!("{name}_true")], figures.estimates[name]);
                let error = (figures.values[name] - known).abs();
                *counts.entry(name).or_default() += 1;
                if error.is_nan() || error > doubt + 100.0 * invention.rounding * known.abs() {
                    let variant = &invention.variant;
                    missed
                        .push(format!("seed {seed}, {variant}: {name} is off by {error:e}, not {doubt:e}: {problem}"));
                }
            }
        }
    }
    assert!(missed.is_empty(), "{}", missed.join("\n"));
    assert!(10 * excused <= range.end - range.start && counts.len() == 6, "{excused} refused; {counts:?}");
}

#[test]
fn a_tolerance_serves_the_values() {
    let corner = "domain = { polygon = [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]] }; \
                  boundary.all = u = r^(2/3) sin(2 theta/3); method = { tolerance = 1e-5 }";
    let known = 2.0 / 3.0 * 0.01f64.powf(-1.0 / 3.0) * (PI / 6.0).cos();
    assert_covered(&quiet(&format!("{corner}; output.values.v = u_y(0, 0.01)")), "v", known, 1e-5 * known);
}

#[test]
fn a_value_without_a_limit_is_not_vouched_for() {
    let plate = "domain.y = [0, 1]; boundary.top = u = 1; method = {}; output.values.q = flux(top)";
    assert_eq!(warned(plate, &[WarningCode::Tolerance]).warnings[0].field.as_deref(), Some("output.values.q"));
    assert!(warned("output.values.v = root(u - 1)", &[WarningCode::Ignored]).figures.values["v"].is_nan());
}

const COOLING: &str = "equation.text = u_t = u_xx; time.initial = sin(pi x)";

#[test]
fn values_are_given_at_each_time() {
    let asked = "time.end = 0.2; output = { times = [0.01, 0.05, 0.13], values = { q = 'flux(left)' } }; method = {}";
    for (steps, cap) in [("tolerance = 1e-4", 2e-3), ("step = 0.04", 0.1), ("step = 5", 1.0), ("theta = 1", 0.2)] {
        let report = solved(&format!("{COOLING}; {asked}; time.{steps}"));
        assert_eq!(report.times.len(), 3);
        for (time, figures) in report.times.iter().map(|it| (it.time, &it.figures)).chain([(0.2, &report.figures)]) {
            let (error, estimate) =
                ((figures.values["q"] + PI * (-PI * PI * time).exp()).abs(), figures.estimates["q"]);
            assert!(error <= estimate && estimate < cap, "{steps}, at {time}: {error:e}, not {estimate:e}");
        }
    }
}

#[test]
fn a_march_ends_at_its_event_with_every_method() {
    let known = 10f64.ln() / (PI * PI);
    for event in ["u(0.5) = 0.1", "maximum(u) < 0.1", "mean(u) = 0.2/pi", "flux(left) > -0.1 pi"] {
        let report = quiet(&format!("{COOLING}; method = {{}}; time.until = {event}; output.values.wait = t"));
        assert_covered(&report, "wait", known, 1e-3 * known);
        assert_eq!(report.time, Some(report.figures.values["wait"]));
    }
    for name in LINE {
        let report = quiet(&format!("{COOLING}; method.name = {name}; time.until = u(0.5) = 0.1"));
        assert_near(report.time.unwrap(), known, 2e-4);
    }
}

#[test]
fn an_event_that_never_comes_is_reported() {
    let never = format!("{COOLING}; time.until = u(0.5) = 2");
    let error = refused(&never);
    assert_eq!((error.code, error.field.as_deref()), (ErrorCode::NoSolution, Some("time.until")));
    let report = solved(&format!("{never}; time.end = 0.5"));
    assert_eq!((report.time, report.warnings[0].field.as_deref()), (Some(0.5), Some("time.until")));
}

#[test]
fn an_event_waits_for_data_that_change_late() {
    let ramp = "boundary = { all = 'u = interp(t, [0, 60, 120], [20, 20, 100])' }; equation.text = u_t = u_xx";
    let report = quiet(&format!("{ramp}; method = {{}}; time = {{ initial = 20, until = 'u(0.5) = 60' }}"));
    // The middle lags a ramp by 1/8.
    assert_near(report.time.unwrap(), 90.125, 1e-6);
}

#[test]
fn an_event_that_only_the_error_brings_about_is_refused() {
    let pulse = "domain.x = [-10, 10]; equation.text = u_t = u_xx; method = {}; time.initial = exp(-100 x^2)";
    let error = refused(&format!("{pulse}; time.end = 2; time.until = u_xx(1) = 0"));
    assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Input, Some("time.until")));
}

#[test]
fn a_flux_is_right_soon_after_a_late_switch() {
    let sides = "boundary = { left = 'u = if(t < 1000, 1, 0)', right = 'insulated' }; equation.text = u_t = u_xx";
    let march = "method = {}; time = { initial = 0, end = 1001 }; output.values.q = flux(left)";
    assert_covered(&quiet(&format!("{sides}; {march}")), "q", -2.0 * (-PI * PI / 4.0).exp(), 1e-3);
}

#[test]
fn an_integral_along_a_line_follows_its_jumps_and_peaks() {
    let square = "domain.y = [0, 1]; boundary = { all = 'u = x y' }; equation.text = Δu = 0; method = {}";
    for (value, known) in [
        ("∫_0^1 if(0.3 < x < 0.301, u(x, 1), 0) dx", 0.0003005),
        ("∫_1^0 if(y < 1/3, u(0.5, y), 0) dy", -1.0 / 36.0),
        ("∫_0^1 exp(-1e8 (x - 0.3)^2) u(x, 0.5) dx", 0.15e-4 * PI.sqrt()),
        ("integral(if(x < 1/3, u, 0), top)", 1.0 / 18.0),
    ] {
        assert_covered(&quiet(&format!("{square}; output.values.v = {value}")), "v", known, 1e-6 * known.abs());
    }
}

#[test]
fn an_event_on_a_flux_passes_over_the_errors_of_the_first_steps() {
    let slab = "equation.text = u_t = u_xx; method = {}; output.values.when = t";
    let cooled = "boundary = { right = 'u = 0' }; time = { initial = 1, until = '-flux(right) < 1', step = 0.001 }";
    let membrane =
        "boundary = { left = 'u = 1', right = 'u = 0' }; time = { initial = 0, until = '-flux(right) = 1e-3' }";
    // The roots of the Fourier series of the two fluxes.
    for (settings, known) in [(cooled, 0.2824550426), (membrane, 0.0283781134)] {
        assert_covered(&quiet(&format!("{slab}; {settings}")), "when", known, 1e-4);
    }
}

#[test]
fn estimates_cover_the_flux_of_a_periodic_surface_temperature() {
    let slab = "equation.text = u_t = u_xx; boundary = { right = 'u = cos(2 pi t)' }; method = {}; time.initial = 1";
    // The real part of k tanh(k), where k² = 2 pi i.
    let twice = 2.0 * PI.sqrt();
    let known = PI.sqrt() * (twice.sinh() - twice.sin()) / (twice.cosh() + twice.cos());
    for end in [10, 30, 32, 50] {
        assert_covered(&quiet(&format!("{slab}; time.end = {end}; output.values.q = flux(right)")), "q", known, 2e-2);
    }
}

#[test]
fn a_field_has_the_range_and_the_integral_of_its_formula() {
    let report =
        quiet("equation.text = u'' = 4u; boundary = { right = 'u = 1' }; method = {}; output.fields.zone = u > 0.5");
    let zone = &report.fields["zone"];
    assert_eq!([zone.min, zone.max], [0.0, 1.0]);
    assert_near(zone.integral, 1.0 - (2f64.cosh() / 2.0).acosh() / 2.0, 1e-8);
}

#[test]
fn a_slope_that_vanishes_everywhere_gets_no_warning() {
    let slab = "domain.y = [0, 1]; boundary = { bottom = 'u = 1', top = 'u = 0' }; equation.text = Δu = 4u";
    assert_covered(&quiet(&format!("{slab}; method = {{}}; output.values.v = u_x(0.3, 0.6)")), "v", 0.0, 1e-3);
}

#[test]
fn estimates_cover_the_kinks_of_a_tabulated_conductivity() {
    for step in 0..24 {
        // By Kirchhoff's transform the heat rate is the integral of k over u.
        let (kink, height) = (0.1 + (0.618_034 * f64::from(step)).fract() * 0.8, 1.5 + f64::from(step % 4));
        let wall = format!(
            "equation.text = (interp(u, [0, {kink}, 1], [1, {height}, 2]) u')' = 0; output.values.q = flux(right); \
             boundary = {{ left = 'u = 0', right = 'u = 1' }}; output.estimate = true"
        );
        let known = (kink * (1.0 + height) + (1.0 - kink) * (height + 2.0)) / 2.0;
        for (method, cap) in [("{}", 1e-4), ("{ tolerance = 1e-6 }", 3e-6), ("{ name = 'fem', degree = 1 }", 1e-2)] {
            assert_covered(&solved(&format!("{wall}; method = {method}")), "q", known, cap * known);
        }
    }
}
