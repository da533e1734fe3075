use super::*;

/// Runs with 384 KB of stack, where WebAssembly has 1 MB.
fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(384 << 10).spawn(test).unwrap().join().unwrap();
}

fn nested(open: &str, close: &str, levels: usize) -> String {
    format!("{}x{}", open.repeat(levels), close.repeat(levels))
}

/// g0, and then g1 to g`length`, in whose formula `@` stands for the one before.
fn chain(first: &str, next: &str, length: usize) -> Result<Scope> {
    let text = |n| if n == 0 { first.to_owned() } else { next.replace('@', &format!("g{}", n - 1)) };
    let named = |n| Named { name: format!("g{n}"), field: format!("definitions.g{n}"), text: text(n), constant: false };
    Scope::new(2, (0..=length).rev().map(named).collect())
}

#[test]
fn two_hundred_levels_are_read_and_no_more() {
    on_a_small_stack(|| {
        let shapes =
            [("(", ")"), ("sin(", ")"), ("-.5^-(", ")"), (r"\frac{1}{1+", "}"), ("if(x<0,0,", ")"), ("|", "|")];
        for (open, close) in shapes.into_iter().chain([("sin ", ""), ("not ", ""), ("√(", ")")]) {
            let scope = scope(&[]);
            let formula = read(&scope, &nested(open, close, 200));
            assert!(formula.mathml().contains("<mi>x</mi>"));
            assert!(at(&formula.expr.derivative(X).derivative(X).one_sided(), 0.5, 0.0).is_finite(), "{open}");
            assert_eq!(scope.read("f", &nested(open, close, 201), ANY).unwrap_err().code, ErrorCode::Limit, "{open}");
        }
        assert_eq!(scope(&[]).read("f", &nested("x^", "", 9000), ANY).unwrap_err().code, ErrorCode::Limit);
    });
}

#[test]
fn long_formulas_are_read_up_to_the_limit() {
    on_a_small_stack(|| {
        let scope = scope(&[]);
        for (link, value, slope) in
            [("x+", 1e4, 1e4), ("x*", 1.0, 1e4), ("x/", 1.0, -9998.0), ("--", 1.0, 1.0), ("x<", 0.0, 0.0)]
        {
            let formula = read(&scope, &nested(link, "", 9999));
            assert_eq!([&formula.expr, &formula.expr.derivative(X)].map(|it| at(it, 1.0, 0.0)), [value, slope]);
            assert!(formula.mathml().len() < 1_000_000);
        }
        assert_eq!(scope.read("f", &nested("x+", "", 10_000), ANY).unwrap_err().code, ErrorCode::Limit);
        assert!(scope.read("f", &"x".repeat(20_000), ANY).unwrap_err().to_string().len() < 300);
    });
}

#[test]
fn shared_definitions_stay_small() {
    let scope = chain("x^2", "@ + @", 40).unwrap();
    let curvature = read(&scope, "g40").expr.derivative(X).derivative(X);
    assert_eq!(curvature.as_constant(), Some(2f64.powi(41)));
    assert!(scope.graph().size() < 200);
}

#[test]
fn a_long_chain_of_definitions_needs_no_stack() {
    on_a_small_stack(|| {
        // The iterates of the sine from x are close to x/sqrt(1 + n x²/3).
        let scope = chain("x", "sin(@)", 10_000).unwrap();
        let formula = read(&scope, "g10000");
        assert!(formula.mentions("g0"));
        assert_near("iterate", at(&formula.expr, 0.01, 0.0), 0.01 * 0.75f64.sqrt(), 1e-4);
        assert_near("slope", at(&formula.expr.derivative(X), 0.01, 0.0), 0.75f64.powf(1.5), 1e-4);

        for link in ["sqrt(@)", "-|@|", "1e-200 @", "1/cosh(@)", "sqrt(@^2)", "sqrt(@)^3"] {
            let last = read(&chain("x^2", link, 3000).unwrap(), "(3 g3000)^4").expr;
            assert!(at(&last, 1.0, 0.0).is_finite(), "{link}");
        }
    });
}

#[test]
fn runaway_growth_is_a_limit() {
    let error = chain("x", &format!("@{}", "*x+y".repeat(4000)), 30).err().unwrap();
    assert_eq!(error.code, ErrorCode::Limit);
    assert!(error.to_string().contains("operations"), "{error}");
}
