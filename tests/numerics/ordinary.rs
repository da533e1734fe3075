//! Equations in time alone.

use crate::problems::{assert_covered, assert_near};
use crate::systems_support::{assert_values, quiet, refused};
use malla::ErrorCode;

#[test]
fn each_unknown_is_a_value_under_its_own_name() {
    let text = r#"equation.text = ["A' = -2A", "B' = 2A - B"]
        time = { end = 1, initial = { A = 1, B = 0 } }"#;
    let (found, [slow, fast]) = (quiet(text, &[]), [-1.0, -2.0].map(f64::exp));
    assert_covered(&found, "A", fast, 1e-6);
    assert_covered(&found, "B", 2.0 * (slow - fast), 1e-6);
}

#[test]
fn an_oscillator_starts_at_rest_unless_it_is_given_a_rate() {
    let (text, (sin, cos)) = ("equation.text = \"y'' + 4y = 0\"\ntime.end = 5", 10.0_f64.sin_cos());
    assert_values(text, &["time.initial = 1"], &[("y", cos), ("y'", -2.0 * sin)], 1e-5);
    for initial in ["{ y = 0, y_t = 2 }", r#""y(0) = 0, y'(0) = 2""#] {
        assert_values(text, &[&format!("time.initial = {initial}")], &[("y", sin)], 1e-5);
    }
}

#[test]
fn predators_and_prey_keep_their_invariant() {
    let text = r#"equation.text = ["x' = x - x y", "y' = x y - y"]
        time = { end = 10, initial = { x = 2, y = 1 } }"#;
    assert_values(text, &[], &[("x - log(x) + y - log(y)", 3.0 - 2.0_f64.ln())], 1e-5);
}

#[test]
fn a_pendulum_falls_in_a_quarter_of_its_period() {
    let text = r#"equation.text = "theta'' + sin(theta) = 0"
        time = { until = "theta = 0", initial = "pi/2" }"#;
    // The complete elliptic integral K(1/2).
    assert_near(quiet(text, &[]).time.unwrap(), 1.854_074_677_3, 1e-6);
}

#[test]
fn the_stiff_reactions_of_robertson_are_solved_with_a_rate_or_a_balance_of_mass() {
    for last in ["c' = 3e7 b^2", "a + b + c = 1"] {
        let equations = ["a' = -0.04a + 1e4 b c", "b' = 0.04a - 1e4 b c - 3e7 b^2", last];
        let text = format!("equation.text = {equations:?}\ntime = {{ end = 40, initial = {{ a = 1, b = 0, c = 0 }} }}");
        let values = quiet(&text, &[]).figures.values;
        assert_near(values["a"], 0.715_827_068_7, 1e-6);
        assert_near(values["b"], 9.185_534_765e-6, 1e-5);
    }
}

#[test]
fn a_brief_pulse_is_not_stepped_over() {
    let text = "equation.text = \"y' = -y + if(5 < t < 5.01, 100, 0)\"\ntime = { end = 6, initial = 0 }";
    assert_values(text, &[], &[("y", 100.0 * 0.01_f64.exp_m1() / 1.0_f64.exp())], 1e-5);
}

#[test]
fn a_blow_up_gives_its_time_and_there_are_no_sides_or_integrals() {
    let text = "equation.text = \"y' = y^2\"\ntime = { end = 2, initial = 1 }";
    let error = refused(text, &[]);
    assert_eq!(error.code, ErrorCode::NoConvergence);
    assert_near(error.time.unwrap(), 1.0, 1e-5);
    for (change, field) in [("boundary.left = y = 0", "boundary"), ("output.values.S = mean(y)", "output.values.S")] {
        let error = refused(text, &[change]);
        assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Input, Some(field)), "{error}");
    }
}
