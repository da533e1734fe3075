use super::*;
use std::f64::consts::{E, PI};

/// Each line is a formula and, after a `#`, the same one written plainly.
fn assert_same(lines: &str) {
    let scope = scope(&[("a", "1.3"), ("k", "3"), ("omega", "0.7"), ("ε", "0.1"), ("a_1", "5"), ("phi_0", "2")]);
    for (typed, plain) in lines.trim().lines().map(|line| line.split_once('#').unwrap()) {
        assert_eq!(read(&scope, typed).expr, read(&scope, plain).expr, "{typed}");
        assert_eq!(scope.warnings(), [], "{typed}");
    }
}

#[test]
fn precedence_is_that_of_mathematics() {
    for (text, value) in [
        ("-3^2", -9.0),
        ("2^3^2", 512.0),
        ("2^-1", 0.5),
        ("2^-x^2", 1.0 / 512.0),
        ("2x^2", 18.0),
        ("x(1-x)", -6.0),
        ("1/2x", 1.5),
        ("-1/2x", -1.5),
        ("12/x/2", 2.0),
        ("1-x-1", -3.0),
        ("2*-x", -6.0),
        ("1 - -x", 4.0),
        ("2e-3", 0.002),
        ("2e", 2.0 * E),
        ("2e-x", 2.0 * E - 3.0),
        ("2pi x", 6.0 * PI),
        (".5 + 1.", 1.5),
        ("xy^2", 48.0),
        ("x^2y", 36.0),
        ("r", 5.0),
        ("2 < x < 4", 1.0),
        ("4 > x > 2 >= 2", 1.0),
        ("1 < x < 2", 0.0),
        ("x == 3 or y == 3 and x == 4", 1.0),
        ("not x < 2 and y != 4", 0.0),
        ("if(x > 2 and x < 5, 7, 0)", 7.0),
        ("min(y, 5, x) + max(x, y)", 7.0),
    ] {
        assert_near(text, at(&expr(text), 3.0, 4.0), value, 1e-15);
    }
}

#[test]
fn functions_have_their_tabulated_values() {
    // At 0.5, to ten decimals.
    for (name, value) in [
        ("sin", 0.4794255386),
        ("cos", 0.8775825619),
        ("tan", 0.5463024898),
        ("cot", 1.8304877217),
        ("sec", 1.1394939273),
        ("csc", 2.0858296429),
        ("asin", PI / 6.0),
        ("acos", PI / 3.0),
        ("atan", 0.4636476090),
        ("sinh", 0.5210953055),
        ("cosh", 1.1276259652),
        ("tanh", 0.4621171573),
        ("coth", 2.1639534137),
        ("sech", 0.8868188840),
        ("csch", 1.9190347513),
        ("asinh", 0.4812118251),
        ("atanh", 0.5493061443),
        ("exp", 1.6487212707),
        ("log", -std::f64::consts::LN_2),
        ("log10", -std::f64::consts::LOG10_2),
        ("sqrt", std::f64::consts::FRAC_1_SQRT_2),
        ("erf", 0.5204998778),
        ("erfc", 0.4795001222),
        ("besselj0", 0.9384698072),
        ("besselj1", 0.2422684577),
        ("floor", 0.0),
        ("ceil", 1.0),
        ("sign", 1.0),
    ] {
        assert_near(name, at(&expr(&format!("{name}(x)")), 0.5, 0.0), value, 1e-9);
    }
    assert_near("acosh", at(&expr("acosh(x)"), 2.0, 0.0), (2.0 + 3f64.sqrt()).ln(), 1e-15);
    assert_near("atan2", at(&expr("atan2(y, x)"), -1.0, -1.0), -0.75 * PI, 1e-15);
    assert_near("theta", at(&expr("theta"), -1.0, -1.0), 1.25 * PI, 1e-15);
    assert_eq!([1.0, -1.0].map(|x| at(&expr("theta"), x, -0.0)), [0.0, PI]);
}

#[test]
fn unicode_is_understood() {
    assert_same(
        "
        1−x²             # 1 - x^2
        sin(π·x)×2÷y     # sin(pi*x)*2/y
        sin(kπx)         # sin(k*pi*x)
        √(x+1) + √3/2    # sqrt(x + 1) + sqrt(3)/2
        1.5×10⁻³ x       # 1.5*10^(-3)*x
        e⁻ˣ y            # exp(-x)*y
        x²y³             # x^2*y^3
        0 ≤ θ ≠ 1        # 0 <= theta and theta != 1
        ωt + ϵ + a₁      # omega*t + epsilon + a_1
        ½x + sin ¼       # 0.5*x + sin(0.25)
        𝑥 + 𝜋𝑦           # x + pi*y
        （ｘ＋１）       # x + 1
        ⌊x⌋              # floor(x)
        \u{feff}2\u{a0}x\u{200b}\t+\r1 # 2*x + 1
        ",
    );
}

#[test]
fn matlab_and_python_are_understood() {
    assert_same(
        "
        x.^2.*y./t;                 # x^2*y/t
        2.^x + 1./x                 # 2^x + 1/x
        -x**2                       # -(x^2)
        np.exp(-x)*math.pi          # exp(-x)*pi
        np.where(x < 1, np.e, 2)    # if(x < 1, e, 2)
        np.arctan2(y, x)            # atan2(y, x)
        Math.pow(x, 3)              # x^3
        (x < 1) & ~(y ~= 2)         # x < 1 and not not y == 2
        x < 1 || y > 2 && !t        # x < 1 or (y > 2 and not t)
        IF(x = 1, 2, 3)             # if(x == 1, 2, 3)
        Sin[PI x] + sen(x) + tg(y)  # sin(pi*x) + sin(x) + tan(y)
        ",
    );
}

#[test]
fn latex_is_understood() {
    assert_same(
        r"
        \frac{1}{2} e^{-x}                       # 0.5*exp(-x)
        $\sin(\pi x) \cdot \cos\left(y\right)$   # sin(pi*x)*cos(y)
        \frac12 x + \dfrac\pi{2}                 # 0.5*x + pi/2
        \sqrt{x}y + \sqrt [3]{x}                 # sqrt(x)*y + x^(1/3)
        \left| x - 2\left|y\right| \right|       # abs(x - 2*abs(y))
        \varepsilon\,u_{x} + \varphi_{0}x        # epsilon*u_x + phi_0*x
        \operatorname{erf}(x) \mathrm{e}^{2}y    # erf(x)*e^2*y
        \max\{x, 0\} \le \log_{10} y             # max(x, 0) <= log10(y)
        \sin^{2}\pi x \cos\frac{y}{2}            # sin(pi*x)^2*cos(y/2)
        x\sin 2\pi t                             # x*sin(2*pi*t)
        ",
    );
}

#[test]
fn bars_brackets_and_joined_names_are_understood() {
    assert_same(
        "
        ||x| - |y|| + 2|x||y|  # abs(abs(x) - abs(y)) + 2*abs(x)*abs(y)
        |sin(|x|)|             # abs(sin(abs(x)))
        sin^2(x) + cos²(x)     # sin(x)^2 + cos(x)^2
        sin x cos y + 1        # sin(x)*cos(y) + 1
        sin 2x * cos x^2       # sin(2*x)*cos(x^2)
        ln|x| - 1              # log(abs(x)) - 1
        sin(pix) + kxy         # sin(pi*x) + k*x*y
        xexp(-x) + uu_x        # x*exp(-x) + u*u_x
        asinh(x)               # arcsinh(x)
        a(1 - x) + u(1 - u)    # a*(1 - x) + u*(1 - u)
        e^2 x + e^(2)y         # (e^2)*x + (e^2)*y
        max(0,5*x)             # max(0, 5*x)
        ",
    );
}

#[test]
fn doubtful_products_say_how_they_were_read() {
    for (text, plain, says) in [
        ("exp(-x^2/4t)", "exp(-x^2/4*t)", "x^2/4t was read as (x^2/4)*t. If you meant x^2/(4t)"),
        ("1/xy", "1/x*y", "(1/x)*y"),
        ("1/-2x", "(-0.5)*x", "1/(-2x)"),
        ("e^2x", "e^2*x", "(e^2)*x. If you meant e^(2x)"),
        ("e^-at", "e^(-a)*t", "e^(-at)"),
        ("2^xy", "2^x*y", "2^(xy)"),
        ("√2x", "sqrt(2)*x", "√(2x)"),
        (r"\cos a x", "cos(a*x)", r"\cos(a x)"),
        ("u(x)", "u*x", "u*(x)"),
        ("g(x - 1)", "g*(x - 1)", "g is not a function"),
        ("max(0,5, x)", "max(0, 5, x)", "0,5"),
        ("abc", "ab*c", "ab*c"),
    ] {
        let scope = scope(&[("g", "x^2"), ("a", "2"), ("ab", "3"), ("bc", "5"), ("c", "7")]);
        assert_eq!([read(&scope, text).expr, read(&scope, text).expr], [(); 2].map(|_| read(&scope, plain).expr));
        let [warning] = &scope.warnings()[..] else { panic!("{text}: {:?}", scope.warnings()) };
        assert_eq!((warning.code, warning.field.as_deref()), (crate::WarningCode::Ambiguous, Some("equation.f")));
        assert!(warning.message.to_string().contains(says), "{}", warning.message);
    }
}
