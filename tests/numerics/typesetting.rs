//! The equation and its conditions are shown as they are imposed.

use crate::problems::problem;
use malla::{Files, Typeset};

fn typeset(settings: &str) -> Typeset {
    malla::typeset(&problem(settings), &Files::new()).unwrap()
}

/// What is left of MathML without its tags and invisible operators.
fn plain(mathml: &str) -> String {
    let text = mathml.split('<').filter_map(|piece| piece.split_once('>')).flat_map(|(_, text)| text.chars());
    text.filter(|character| !('\u{2061}'..='\u{2064}').contains(character)).collect()
}

fn conditions(settings: &str) -> Vec<String> {
    typeset(settings).conditions.iter().map(|line| format!("{}: {}", line.label, plain(&line.mathml))).collect()
}

#[test]
fn only_the_terms_that_are_there_are_shown() {
    for (settings, shown) in [
        ("equation.f = 1", "−u′′=1"),
        ("domain.y = [0, 1]; equation.c = 3", "−∇2u+3u=0"),
        ("equation = { a = '1 + u', b = 'x', d = 2 }; time = { end = 1, initial = 0 }", "2ut−((1+u)u′)′+(xu)′=0"),
        ("domain.symmetry = sphere", "−1x2(x2u′)′=0"),
        ("equation = { f = 'auto', exact = 'x' }", "−u′′=fauto"),
    ] {
        assert_eq!(plain(&typeset(settings).equation), shown);
    }
}

#[test]
fn conditions_show_their_signs_and_the_defaults() {
    assert_eq!(conditions("equation.a = 2; boundary = { left.flux = 1 }"), ["left: −2u′=1", "right: 2u′=0"]);
    assert_eq!(
        conditions("domain.y = [0, 1]; boundary.top = { where = 'x < 0.5', flux = 1 }"),
        ["left, right, bottom: u=0", "top: ∇u⋅n=1(x&lt;0.5)", "top: u=0elsewhere"]
    );
    assert_eq!(
        conditions(
            "equation.b = 3; interfaces = [{ x = 0.5, jump = 1 }]; time = { start = 2, end = 3, initial = 'x' }"
        ),
        ["left, right: u=0", "x = 0.5: [u]=1", "x = 0.5: [(u′−3u)]=0", "t = 2: u=x"]
    );
}

#[test]
fn a_derived_source_has_its_like_terms_collected() {
    for (settings, formula) in [
        ("equation = { f = 'auto', exact = 'sin(pi x) sin(pi y)' }; domain.y = [0, 1]", "2*pi^2*sin(pi*x)*sin(pi*y)"),
        ("equation = { f = 'auto', a = 'u', exact = 'sqrt(sin(pi x))' }", "pi^2*sin(pi*x)/2"),
        ("equation = { f = 'auto', exact = 'x^(2/3)' }", "2/(9*x^(4/3))"),
        ("equation = { f = 'auto', exact = 'r^(2/3) sin(2 theta/3)' }; domain.y = [0, 1]", "0"),
        ("equation = { text = 'u_xx = auto', exact = 'k x^3' }; parameters.k = 2", "6*k*x"),
    ] {
        assert_eq!(typeset(settings).source.unwrap().formula.unwrap(), formula);
    }
    assert!(typeset("equation.f = 1").source.is_none());
}

#[test]
fn names_that_nothing_uses_are_listed() {
    let names = "parameters = { k = 1, idle = { value = 1, min = 0, max = 2 }, deep = 2, lost = 3, width = 1 }; \
                 definitions = { g = 'deep x', h = 'lost x' }; domain.x = [0, 'width']";
    for equation in ["equation = { a = 'k', f = '0 g' }", "equation.text = -k u'' = g"] {
        let document = crate::problems::problem(&format!("{names}; {equation}"));
        assert_eq!(malla::typeset(&document, &malla::Files::new()).unwrap().unused, ["idle", "lost"]);
    }
}
