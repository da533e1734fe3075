//! The keys a to f of an equation that was given as text.

use super::checked::{Diffusion, Equation, Scalar};
use crate::formula::{Formula, Symbolic};
use serde_json::{Map, Value, json};

/// A delta has no spelling here.
fn spelt(symbolic: &Symbolic, formula: &Formula) -> Option<String> {
    formula.expr.placeholders().is_empty().then(|| symbolic.formula(&formula.expr))?
}

fn a_and_b(symbolic: &Symbolic, equation: &Equation, dimension: usize) -> Option<[Value; 2]> {
    let list = |formulas: &[Formula]| formulas.iter().map(|it| spelt(symbolic, it)).collect::<Option<Vec<_>>>();
    let a = match &equation.a {
        Diffusion::Scalar(a) => json!(spelt(symbolic, a)?),
        Diffusion::Tensor(rows) => json!([list(&rows[0])?, list(&rows[1])?]),
    };
    Some([a, if dimension == 1 { json!(spelt(symbolic, &equation.b[0])?) } else { json!(list(&equation.b)?) }])
}

/// The keys a and b alone, for an equation that has no others.
pub fn flux_keys(problem: Scalar) -> Option<Value> {
    problem.equation.written.as_ref()?;
    let symbolic = Symbolic::new(&problem.scope);
    let [a, b] = a_and_b(&symbolic, &problem.equation.symbolic(&symbolic)?, problem.dimension())?;
    Some(json!({ "a": a, "b": b }))
}

/// They keep the user's names, so that sliders go on working if these take the place of the text.
pub fn coefficients(problem: Scalar) -> Option<Value> {
    problem.equation.written.as_ref().filter(|_| !problem.equation.is_wave())?;
    let symbolic = Symbolic::new(&problem.scope);
    let equation = problem.equation.symbolic(&symbolic)?;
    let ([a, b], text) = (a_and_b(&symbolic, &equation, problem.dimension())?, |it| spelt(&symbolic, it));
    let d = if problem.time.is_some() { text(&equation.d)? } else { "1".to_owned() };
    // `auto` can't stand for an f that has terms of its own as well.
    let f = if equation.derived { equation.f.expr.is_zero().then(|| "auto".to_owned())? } else { text(&equation.f)? };
    let all = [
        ("a", a, "1"),
        ("b", b, "0"),
        ("c", json!(text(&equation.c)?), "0"),
        ("d", json!(d), "1"),
        ("f", json!(f), "0"),
    ];
    let given = all.into_iter().filter(|(_, value, usual)| *value != *usual && *value != json!(["0", "0"]));
    Some(given.map(|(key, value, _)| (key.to_owned(), value)).collect::<Map<_, _>>().into())
}
