//! The schemes by name: their orders, their limits of stability, and their studies.

use crate::support::{document, report};
use malla::study::Norm;
use malla::{Files, Report, WarningCode};
use std::f64::consts::PI;

const HEAT: &str = "
    domain.x = [0, 1]
    equation.text = 'u_t = u_xx'
    boundary.all = 'u = 0'
    method = { name = 'differences', cells = 20 }
    time = { end = 0.1, step = 0.001, initial = 'min(x, 1 - x)', scheme = 'explicit' }";
const RING: [&str; 4] =
    ["equation.text = u_t + 2u_x = 0", "boundary.all = periodic", "time.step = 0.01", "time.end = 1"];
const WAVE: [&str; 4] = ["equation.text = u_tt = 4u_xx", "time.scheme = leapfrog", "time.step = 0.01", "time.end = 1"];
const PLANE: [&str; 2] = ["domain.y = [0, 1]", "method.cells = [10, 5]"];

fn is_warned(report: &Report) -> bool {
    report.warnings.iter().any(|it| it.code == WarningCode::Undershoot && it.field.as_deref() == Some("time.step"))
}

#[test]
fn each_limit_is_the_published_one_and_is_sharp() {
    let (h, top) = (0.05, (19.0 * PI / 20.0).cos());
    let all: [(&[&str], &[&str], f64); 12] = [
        (&[], &[], h * h / 2.0),
        (&[], &["time.scheme = theta", "time.theta = 0.25"], h * h),
        (&[], &["time.scheme = rk4"], 2.785293563 * h * h / 4.0),
        (&PLANE, &["equation.text = u_t = Δu", "time.end = 1"], 0.5 / 125.0),
        (&[], &["method = { name = 'fem', degree = 1, cells = 20 }"], h * h * (2.0 + top) / (3.0 * (1.0 - top))),
        (&RING, &["method.convection = upwind"], h / 2.0),
        (&RING, &["time.scheme = lax-friedrichs"], h / 2.0),
        (&RING, &["time.scheme = lax-wendroff"], h / 2.0),
        (&RING, &["time.scheme = rk4"], 8f64.sqrt() * h / 2.0),
        (&RING, &["equation.text = u_t + 2u_x = 0.01 u_xx", "time.end = 4"], 2.0 * 0.01 / 4.0),
        (&WAVE, &[], h / 2.0),
        (&WAVE, &[PLANE[0], PLANE[1], "equation.text = u_tt = Δu"], 125f64.powf(-0.5)),
    ];
    for (base, changes, limit) in all {
        for (share, is_past) in [(0.98, false), (1.1, true)] {
            let step = format!("time.step = {}", share * limit);
            let found = report(HEAT, &[base, changes, &[&step]].concat());
            let stability = found.stability.unwrap();
            assert!((stability.step.unwrap() / limit - 1.0).abs() < 1e-3, "{changes:?}: {stability:?} for {limit}");
            assert_eq!((stability.unstable, is_warned(&found)), (is_past, is_past), "{changes:?}");
            assert!(is_past || found.figures.max < 0.6, "{changes:?}");
        }
    }
}

#[test]
fn a_step_past_the_limit_is_solved_and_the_warning_gives_the_limit() {
    let found = report(HEAT, &["time.step = 0.0015", "output.values.middle = u(0.5)"]);
    assert!(found.figures.max > 1e6 && found.warnings.len() == 1);
    assert!(found.warnings[0].message.to_string().contains("0.00125"));
    assert_eq!(found.stability.map(|it| [it.courant, it.diffusion]), Some([0.0, 0.6]));
    assert!(found.figures.estimates.get("middle") >= found.figures.values.get("middle"));
    // One that would overflow ends early, and says when.
    let early = report(HEAT, &["time.step = 0.01", "time.end = 100"]);
    assert!(early.figures.max.is_finite() && early.time < Some(2.0) && is_warned(&early));
    let theta = "domain.x = [0, 1]\nboundary.all.value = 0\ntime = { end = 10, initial = 1, theta = 0, step = 0.01 }";
    assert!(is_warned(&report(theta, &["method.cells = 16"])));
    assert_eq!(report(HEAT, &RING).stability.unwrap().step, Some(0.0));
    assert_eq!(report(HEAT, &["time.scheme = crank-nicolson", "time.step = 0.05"]).stability.unwrap().step, None);
}

#[test]
fn an_unstable_ordinary_equation_has_no_digit() {
    let found =
        report("equation.text = \"y' = -50y\"\ntime = { end = 1, step = 0.1, initial = 1, scheme = 'euler' }", &[]);
    assert!((found.figures.max / 4f64.powi(10) - 1.0).abs() < 1e-9 && found.estimate >= Some(1.0) && is_warned(&found));
    assert_eq!(found.stability.unwrap().step, Some(0.04));
}

#[test]
fn a_mesh_that_malla_chooses_suits_an_explicit_step() {
    let found = report(HEAT, &["method = {}", "time.initial = sin(pi x)", "equation.exact = exp(-pi^2 t) sin(pi x)"]);
    assert!(
        !is_warned(&found) && found.figures.errors.unwrap().relative < found.estimate.unwrap().min(0.02),
        "{found:?}"
    );
}

#[test]
fn each_scheme_has_its_order_in_time() {
    let text = "
        domain.x = [0, 1]
        equation = { text = '10 u_t - u_xx + u^2 = auto', exact = '(1 + x) cos(t)' }
        boundary.all.flux = 'auto'
        method = { name = 'fem', degree = 1, cells = 2 }
        time = { end = 1, initial = 'exact' }";
    let wave = "equation.text = 10 u_tt + u_t - u_xx + u^2 = auto";
    let all = [
        ("explicit-euler", 1.0, false),
        ("backward-euler", 1.0, false),
        ("crank-nicolson", 2.0, false),
        ("bdf2", 2.0, false),
        ("rk4", 4.0, false),
        ("leapfrog", 2.0, true),
        ("newmark", 2.0, true),
        ("bdf2", 2.0, true),
        ("rk4", 4.0, true),
    ];
    for (scheme, order, is_wave) in all {
        // At the shorter step a wave's error of order 4 is near that of its start, 7e-11.
        let step = if order > 2.0 { 0.05 } else { 0.025 };
        let [coarse, fine] = [step, step / 2.0].map(|step| {
            let own = [format!("time.scheme = {scheme}"), format!("time.step = {step}")];
            let changes: Vec<&str> = own.iter().map(String::as_str).chain(is_wave.then_some(wave)).collect();
            report(text, &changes).figures.errors.unwrap().l2
        });
        assert!(((coarse / fine).log2() - order).abs() < 0.15, "{scheme}: {coarse:e}, {fine:e}");
    }
}

#[test]
fn a_study_of_differences_shrinks_the_step_with_the_mesh() {
    let all: [(&[&str], &[&str], f64, f64); 5] = [
        (&[], &[], 2.0, 2.0),
        (&[], &["time.scheme = crank-nicolson", "time.step = 0.01"], 1.0, 2.0),
        (&RING, &["method.convection = upwind", "time.step = 0.02", "time.end = 0.2"], 1.0, 1.0),
        (&RING, &["time.scheme = lax-wendroff", "time.step = 0.02"], 1.0, 2.0),
        (&WAVE, &["time.end = 0.1"], 1.0, 2.0),
    ];
    for (base, changes, power, order) in all {
        let own = ["time.initial = sin(2 pi x)", "study.cells = [40, 80]"];
        let study = malla::study(&document(HEAT, &[base, changes, &own].concat()), &Files::new()).unwrap();
        let [coarse, fine] = &study.series[0].rows[..] else { panic!("{study:?}") };
        assert!(((coarse.step.unwrap() / fine.step.unwrap()).log2() - power).abs() < 1e-9 && fine.warnings.is_empty());
        let measured = fine.errors[&Norm::L2];
        assert!(
            (measured.order.unwrap() - order).abs() < 0.1 && measured.spoilt.is_none(),
            "{changes:?}: {measured:?}"
        );
    }
}
