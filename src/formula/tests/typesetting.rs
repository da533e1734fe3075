use super::*;

fn formula(text: &str) -> Formula {
    read(&scope(&[("heating", "x"), ("alpha", "1"), ("a_1", "2"), ("k_max", "3")]), text)
}

/// MathML as a line of text: `{a}/{b}` for a fraction, `{a}^{b}` for a power, and so on.
fn outline(mathml: &str) -> String {
    let mut open = vec![("", Vec::<String>::new())];
    for (tag, text) in mathml.split('<').skip(1).map(|it| it.split_once('>').unwrap()) {
        let Some(name) = tag.strip_prefix('/') else {
            open.push((tag.split(' ').next().unwrap(), Vec::from_iter((!text.is_empty()).then(|| text.to_owned()))));
            continue;
        };
        let (opened, parts) = open.pop().unwrap();
        assert_eq!(opened, name);
        let shown = match (name, &parts[..]) {
            ("mfrac", [a, b]) => format!("{{{a}}}/{{{b}}}"),
            ("msup", [a, b]) => format!("{a}^{{{b}}}"),
            ("msub", [a, b]) => format!("{a}_{{{b}}}"),
            ("mfrac" | "msup" | "msub", _) => panic!("{name} needs two children"),
            ("msqrt", _) => format!("√{{{}}}", parts.concat()),
            ("mtable", _) => parts.join("; "),
            ("mtr", _) => parts.join(" "),
            _ => parts.concat(),
        };
        open.last_mut().unwrap().1.push(shown);
    }
    let [(_, whole)] = &open[..] else { panic!("unclosed") };
    assert!(whole.len() == 1 && mathml.starts_with("<mrow>"));
    whole[0].replace(['\u{2062}', '\u{a0}'], " ").replace('\u{2061}', "")
}

#[test]
fn a_formula_is_shown_as_it_was_understood() {
    for (text, shown) in [
        ("1/2x", "{1}/{2} x"),
        ("-x^2/4t", "−{x^{2}}/{4} t"),
        ("2x/(1 + y)/3", "{2 x}/{(1+y)⋅3}"),
        ("x (1/2)", "x⋅{1}/{2}"),
        ("((x)) - (y - t) + (2x)", "x−(y−t)+2 x"),
        ("(-x)^2 (x/y)^(1/3) (x^2)^3", "(−x)^{2} ({x}/{y})^{{1}/{3}} (x^{2})^{3}"),
        ("2*3^x*-y", "2⋅3^{x} (−y)"),
        ("heating (1 + cos(pix)/2)", "heating (1+{cos(π x)}/{2})"),
        ("alpha theta a_1 k_max u_x", "α θ a_{1} k_{max} u_{x}"),
        ("sqrt(abs(x)) + besselj0(r) + sen^2 x", "√{|x|}+J_{0}(r)+sin(x)^{2}"),
        ("-3.0", "−3"),
        ("1e-7", "10^{−7}"),
        ("2.5e16^x + 0.001", "(2.5×10^{16})^{x}+0.001"),
        ("not x < 1 and (y >= 2 or t != 0)", "¬(x&lt;1)∧(y≥2∨t≠0)"),
        ("if(0 < x <= 1, x, if(x > 1, 1, 0))", "{x if 0&lt;x≤1; 1 if x&gt;1; 0 otherwise"),
        ("if(x, 1, 2) + 3", "({1 if x; 2 otherwise)+3"),
    ] {
        assert_eq!(outline(&formula(text).mathml()), shown);
    }
}

#[test]
fn a_factor_is_bracketed_only_if_it_must_be() {
    let shown = ["1 + x", "-2", "2x", "x/2", "x < 1"].map(|text| outline(&formula(text).mathml_factor()));
    assert_eq!(shown, ["(1+x)", "(−2)", "2 x", "{x}/{2}", "(x&lt;1)"]);
}
