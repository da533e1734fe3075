use super::*;
use std::f64::consts::PI;

fn nth(expr: &Expr, order: usize) -> Expr {
    (0..order).fold(expr.clone(), |expr, _| expr.derivative(X))
}

#[test]
fn every_rule_agrees_with_differences() {
    let functions = "sin cos tan cot sec csc asin acos atan sinh cosh tanh coth sech csch asinh atanh exp log log10 \
        sqrt abs erf erfc besselj0 besselj1";
    let others = "acosh(1 + x y); x^y; y^x; x^x; 2^x; x^-3; x^2.7; x/(y + x^2); r; r^(2/3) sin(2theta/3); \
        atan2(x y, 1 - x); min(x^2, y); max(x^2, y); min(x^3, 1 - y); if(x < y, x^4, y); if(x > y, x, sin(x y)); \
        x floor(3x) + sign(x); log(cosh(3x)/cosh(y)); log(2/cosh(x)); y/(1 + exp(3x)); (1 + exp(x))^-2; \
        x/cosh(x)^2; x sqrt(x); sqrt(x) log(x); |x - 1|^3";
    let calls = functions.split(' ').map(|name| format!("{name}(x y + x^2)"));
    for text in calls.chain(others.split(';').map(String::from)) {
        let mut f = expr(&text);
        for (var, [dx, dy]) in [(X, [1e-3, 0.0]), (X, [1e-3, 0.0]), (Y, [0.0, 1e-3])] {
            let step = |n: f64| at(&f, 0.4 + n * dx, 0.7 + n * dy) - at(&f, 0.4 - n * dx, 0.7 - n * dy);
            let difference = (8.0 * step(1.0) - step(2.0)) / 12e-3;
            f = f.derivative(var);
            assert!((at(&f, 0.4, 0.7) - difference).abs() < 1e-7 * (1.0 + difference.abs()), "{text}");
        }
    }
}

#[test]
fn closed_forms_satisfy_their_equations() {
    let laplacian = |u: &Expr| nth(u, 2) + u.derivative(Y).derivative(Y);
    assert!(at(&laplacian(&expr("r^(2/3) sin(2theta/3)")), -0.3, -0.4).abs() < 1e-14);
    let drum = expr("besselj1(r) cos(theta)");
    assert_near("drum", at(&laplacian(&drum), 0.3, 0.4), -at(&drum, 0.3, 0.4), 1e-13);
    let heat = expr("erfc(x/sqrt(4t))");
    let point = [(X, 0.3), (T, 0.2)];
    assert_near("heat", heat.derivative(T).at(&point), nth(&heat, 2).at(&point), 1e-14);
}

#[test]
fn derivatives_are_finite_wherever_they_exist() {
    let scope = scope(&[("k0", "0"), ("k1", "1"), ("k3", "3"), ("layer", "cosh(2000x)")]);
    for (text, order, x, expected) in [
        ("sqrt(max(0, 1 - r^2))", 1, 2.0, 0.0),
        ("sqrt(max(0, 1 - r^2))", 2, 2.0, 0.0),
        ("sqrt(max(x, 0))", 1, 0.0, 0.0),
        ("r", 1, 0.0, 0.0),
        ("r^2", 2, 0.0, 2.0),
        ("r r", 2, 0.0, 2.0),
        ("r^3", 2, 0.0, 0.0),
        ("exp(-r^2)", 2, 0.0, -2.0),
        ("|x|^2", 2, 0.0, 2.0),
        ("x^k0", 1, 0.0, 0.0),
        ("x^k1", 2, 0.0, 0.0),
        ("x^k3", 1, -2.0, 12.0),
        ("x^k3", 3, 0.0, 6.0),
        ("x^(2 + y)", 1, -1.0, -2.0),
        ("y^(x + 1)", 1, 0.0, 0.0),
        ("x sqrt(|x|)", 1, 0.0, 0.0),
        ("if(x > 0, sqrt(x), x)", 1, -1.0, 1.0),
        ("besselj1(x)", 1, 0.0, 0.5),
        ("besselj1(x)", 3, 0.0, -0.375),
        ("besselj0(x)", 2, 0.0, -0.5),
        ("tanh(x)", 1, 30.0, 4.0 * (-60f64).exp()),
        ("tanh(2000x)", 3, 1.0, 0.0),
        ("sech(2000x)", 3, 1.0, 0.0),
        ("1/cosh(2000x)^2", 2, 1.0, 0.0),
        ("erf(2000x)", 3, 1.0, 0.0),
        ("1/(1 + exp(2000x))", 2, 1.0, 0.0),
        ("(1 + e^(2000x))^-2", 2, 1.0, 0.0),
        ("log(layer)", 1, -1.0, -2000.0),
        ("log(cosh(2000x)/cosh(1000))", 0, 1.0, 1000.0),
        ("log(cosh(2000x)/cosh(1000))", 2, 1.0, 0.0),
        ("log(cosh(x))", 0, 1e-9, 5e-19),
    ] {
        assert_near(text, at(&nth(&read(&scope, text).expr, order), x, 0.0), expected, 1e-14);
    }
    assert_eq!(at(&nth(&expr("sqrt(x)"), 1), 0.0, 0.0), f64::INFINITY);
}

#[test]
fn linearity_shows_in_the_derivative() {
    let slope = |text| expr(text).derivative(U);
    assert!(!slope("7 (20 - u) sin(x) + if(x < 1, u, 2u)/y").depends_on(&[U]));
    assert!(slope("u |u|").depends_on(&[U]));
    assert!(slope("if(u < 1, x, y) + floor(u)").is_zero());
}

#[test]
fn the_total_derivative_goes_through_u() {
    let flux = expr("x u^2 u_x + y u_y");
    let point =
        [(X, 2.0), (Y, 3.0), (U, 5.0), (UX, 7.0), (UY, 11.0), (Var::Uxx, 13.0), (Var::Uxy, 17.0), (Var::Uyy, 19.0)];
    assert_eq!(flux.total_derivative(0).at(&point), 175.0 + 980.0 + 650.0 + 51.0);
    assert_eq!(flux.total_derivative(1).at(&point), 1540.0 + 850.0 + 11.0 + 57.0);
}

#[test]
fn decisions_are_taken_inside_the_cell() {
    let side = |expr: &Expr, [x, y]: [f64; 2], [dx, dy]: [f64; 2]| {
        expr.one_sided().at(&[(X, x), (Y, y), (InsideX, x + 1e-9 * dx), (InsideY, y + 1e-9 * dy)])
    };
    for (text, order, expected) in [
        ("if(x < 1, x, 3x)", 0, [1.0, 3.0]),
        ("if(x <= 1, x^2, 3x)", 1, [2.0, 3.0]),
        ("x (x >= 1 and not x > 2)", 0, [0.0, 1.0]),
        ("x + floor(x) + sign(x - 1)", 0, [0.0, 3.0]),
        ("ceil(x)", 0, [1.0, 2.0]),
        ("|x - 1|", 0, [0.0, 0.0]),
        ("|x - 1|", 1, [-1.0, 1.0]),
        ("sqrt((x - 1)^2)", 1, [-1.0, 1.0]),
        ("max(x^2, x)", 1, [1.0, 2.0]),
        ("min(x^2, 1)", 1, [2.0, 0.0]),
        ("if(x == 1, 1, sin(x - 1)/(x - 1))", 0, [1.0, 1.0]),
        ("if(x > 1, (x - 1) log(x - 1), 0)", 0, [0.0, 0.0]),
    ] {
        let f = nth(&expr(text), order);
        assert_eq!([-1.0, 1.0].map(|dx| side(&f, [1.0, 0.0], [dx, 0.0])), expected, "{text}");
    }
    let below_and_above = |text, x| [-1.0, 1.0].map(|dy| side(&expr(text), [x, 0.0], [0.0, dy]));
    assert_eq!(below_and_above("theta", 1.0), [2.0 * PI, 0.0]);
    assert_eq!(below_and_above("theta", -1.0), [PI, PI]);
    assert_eq!(below_and_above("theta", 0.0), [1.5 * PI, 0.5 * PI]);
    assert_eq!(below_and_above("atan2(y, x)", -1.0), [-PI, PI]);
    assert_eq!(below_and_above("if(theta < 1, 3, 4)", 1.0), [4.0, 3.0]);
    let smooth = expr("exp(x) max(y, 0) + if(u < t, x, y)");
    assert_eq!(smooth.one_sided(), smooth);
}

#[test]
fn switches_mark_each_break_once() {
    let scope = scope(&[]);
    let f =
        read(&scope, "if(x < 0.5, |y - 1|, floor(2t)) + (x >= 0.5) + min(x, y) + sign(u) + |exp(x)| + (x < x)").expr;
    let expected = ["x - 0.5", "y - 1", "sin(pi (2t))", "y - x", "u"].map(|text| read(&scope, text).expr);
    let found = f.switches();
    assert!(found.len() == 5 && expected.iter().all(|switch| found.contains(switch)), "{found:?}");
}

#[test]
fn every_unknown_has_variables_of_its_own() {
    let (graph, last) = (Graph::new(), MOST_UNKNOWNS - 1);
    let of = |unknown: usize| {
        let second = [(0, 0), (1, 0), (1, 1)].map(|(one, other)| Var::second(unknown, one, other));
        Var::jet(unknown).into_iter().chain(second).chain([Var::rate(unknown)])
    };
    let point: Vec<_> = (0..=last).flat_map(of).zip(1..).map(|(var, value)| (var, f64::from(value))).collect();
    assert!(point.iter().all(|&(var, value)| graph.var(var).at(&point) == value));

    let [u, v_x] = [U, Var::partial(last, 0)].map(|var| graph.var(var));
    let by_hand = graph.var(UY) * &v_x + &u * graph.var(Var::second(last, 0, 1));
    assert_eq!((&u * &v_x).total_derivative(1).at(&point), by_hand.at(&point));
    assert!(v_x.depends_on_unknowns() && !v_x.depends_on(&SOLUTION) && !graph.var(Lag).depends_on_unknowns());
}
