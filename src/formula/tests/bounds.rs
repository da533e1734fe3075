use super::*;
use std::slice::from_ref;

fn bound(text: &str, [from, to]: [f64; 2]) -> Interval {
    Program::new(&[expr(text)]).bound(&[(X, Interval::new(from, to)), (Y, Interval::new(0.25, 0.5))])
}

#[test]
fn bounds_hold_every_value() {
    let formulas = "x^2 - x; x^3/(1 + x^2); 1/x; x^-2; abs(x)^1.5; 2^x; y^x; sqrt(x); log(x); exp(-x^2); sin(3x) cos(y x); \
        tan(x); asin(x); acos(x); atan(x); sinh(x); cosh(x); tanh(x); sech(x); asinh(x); acosh(x); atanh(x); erf(x); \
        erfc(x); besselj0(5x); besselj1(5x); floor(x) - x; sign(x); min(x, y) max(x, 1); atan2(y - 0.4, x); theta; 1/(1 + exp(x)); \
        if(x < y or x > 2, 1, x); if(x > 0 and not(x >= 1), sqrt(x), -1); if(x == 0, 1, sin(x)/x)";
    let ends = [-7.0, -1.0, -0.3, 0.0, 0.2, 0.45, 1.0, 1.7, 4.0];
    for text in formulas.split(';') {
        let formula = expr(text);
        for (from, to) in ends.iter().flat_map(|&from| ends.map(|to| (from, to))).filter(|(from, to)| from < to) {
            let found = bound(text, [from, to]);
            for y in [0.25, 0.37, 0.5] {
                let on_line = formula.substitute(&[(Y, formula.graph().constant(y))]);
                let points: Vec<f64> = (0..=32).map(|i| (from + (to - from) * f64::from(i) / 32.0).min(to)).collect();
                for value in Program::new(from_ref(&on_line)).along(X, &points).into_iter().filter(|it| it.is_finite())
                {
                    let slack = 1e-14 * (1.0 + value.abs());
                    assert!(
                        found.low - slack <= value && value <= found.high + slack,
                        "{text} on [{from}, {to}]: {value}"
                    );
                }
            }
        }
    }
}

#[test]
fn bounds_are_sharp_where_a_variable_appears_once() {
    let spike = bound("exp(-((x - 0.3)/1e-9)^2)", [0.0, 1.0]);
    assert_eq!((spike.low, spike.high, spike.breaks), (0.0, 1.0, false));
    assert_eq!(bound("exp(-((x - 0.3)/1e-9)^2)", [0.31, 1.0]).high, 0.0);
    assert_eq!(bound("sin(x)", [1.0, 2.0]).high, 1.0);
    assert!(bound("if(abs(x - 0.3) < 1e-9, 1, 0)", [0.0, 1.0]).breaks && bound("abs(x)", [-1.0, 1.0]).breaks);
    assert!(!bound("max(0, 1 - abs(x)) + floor(y)", [0.0, 0.9]).breaks);
}

#[test]
fn terms_and_factors_add_up_to_the_whole() {
    let whole = expr("(1 + y) (2 - sin(x))/3 - if(y < 0.5, x^2, 4 exp(x))");
    let pairs = whole.separated(X).unwrap();
    assert!(pairs.iter().all(|[rest, own]| !rest.depends_on(&[X]) && !own.depends_on(&[Y])));
    for y in [0.2, 0.7] {
        let sum = pairs.iter().map(|[rest, own]| at(rest, 0.9, y) * at(own, 0.9, y)).sum();
        assert_near("the products", sum, at(&whole, 0.9, y), 1e-14);
    }
    assert!(expr("1 + exp(-(x - y)^2)").separated(X).is_none());
}
