use super::*;

/// Marsaglia's xorshift (2003).
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) as usize % bound
    }

    /// The text of a formula, and its value at x = 0.3, y = -0.7 by plain arithmetic.
    fn formula(&mut self, depth: usize) -> (String, f64) {
        if depth == 0 {
            let leaves = [("x", 0.3), ("y", -0.7), ("r", 0.58f64.sqrt()), ("0", 0.0), ("1", 1.0), ("2.5", 2.5)];
            let (text, value) = leaves[self.below(leaves.len())];
            return (text.into(), value);
        }
        let other = self.below(depth);
        let ((p, a), (q, b)) = (self.formula(depth - 1), self.formula(other));
        let forms = [
            ("(P + Q)", a + b),
            ("(P - Q)", a - b),
            ("(P*Q)", a * b),
            ("((Q) (P))", a * b),
            ("(-P)", -a),
            ("(P/(1 + exp(Q)))", a / (1.0 + b.exp())),
            ("(Q/cosh(P)^2)", b / a.cosh().powi(2)),
            ("(P^2)", a * a),
            ("(sqrt(P^2 + Q^2 + 1)^-3)", (a * a + b * b + 1.0).powf(-1.5)),
            ("(cosh(Q)^sin(P))", b.cosh().powf(a.sin())),
            ("log(2cosh(P))", (2.0 * a.cosh()).ln()),
            ("tanh(P)", a.tanh()),
            ("abs(P - 0.123)", (a - 0.123).abs()),
            ("max(P, Q - 0.123)", a.max(b - 0.123)),
            ("if(Q < 0.123, P, Q)", if b < 0.123 { a } else { b }),
        ];
        let (form, value) = forms[self.below(forms.len())];
        (form.replace('P', &p).replace('Q', &q), value)
    }
}

#[test]
fn random_formulas_keep_their_values_and_slopes() {
    let (mut random, scope) = (Random(1), scope(&[]));
    for _ in 0..1000 {
        let (text, value) = random.formula(4);
        let f = read(&scope, &text).expr;
        assert!((at(&f, 0.3, -0.7) - value).abs() <= 1e-12 * (1.0 + value.abs()), "{text}");
        let difference = (at(&f, 0.3 + 1e-6, -0.7) - at(&f, 0.3 - 1e-6, -0.7)) / 2e-6;
        let slope = f.derivative(X).one_sided().at(&[(X, 0.3), (Y, -0.7), (InsideX, 0.3), (InsideY, -0.7)]);
        assert!((slope - difference).abs() <= 1e-7 * (1.0 + value.abs() + slope.abs()), "{text}");
    }
}

#[test]
fn any_text_is_read_or_refused() {
    let pieces = r"x y u g e 1 2 0.5 e3 . , + - * / ^ ( ) ( ) [ ] { } | || < = ! _ ' $ ; \ sin if max np. not and u_ pi
        \frac \sqrt \left \right \mathrm{ \pi \var \theta_ √ ² ⁻ ˣ ₁ ½ π θ 𝑥 é 😀 ⌊ ⌋ {,}";
    let pieces: Vec<_> = pieces.split_whitespace().chain([" ", " ", "\u{200b}", "\n", "\0"]).collect();
    let (mut random, mut read) = (Random(2), 0);
    for _ in 0..40_000 {
        let scope = scope(&[("g", "x")]);
        let text: String = (0..=random.below(7)).map(|_| pieces[random.below(pieces.len())]).collect();
        match scope.read("f", &text, ANY) {
            Ok(formula) => {
                read += 1;
                assert!(formula.mathml().ends_with("</mrow>"), "{text}");
                assert!(formula.expr.total_derivative(0).switches().iter().all(|it| it.as_constant().is_none()));
            }
            Err(error) => assert!(text.contains(&blamed(&text, &error)) && error.code == ErrorCode::Input, "{text}"),
        }
    }
    assert!(read > 1000, "{read}");
}
