mod bounds;
mod derivatives;
mod evaluation;
mod fuzz;
mod mistakes;
mod reading;
mod scopes;
mod size;
mod special;
mod typesetting;

use super::{Var::*, *};
use crate::error::{Error, ErrorCode, Result};

const U: Var = Var::U;
const UX: Var = Var::Ux;
const UY: Var = Var::Uy;
const ANY: &[Var] = &[X, Y, T, U, UX, UY, Region];

/// A name that starts with `k` is a parameter, and the others are definitions.
fn scope_in(dimension: usize, names: &[(&str, &str)]) -> Result<Scope> {
    let named = |&(name, text): &(&str, &str)| Named {
        name: name.into(),
        field: format!("definitions.{name}"),
        text: text.into(),
        constant: name.starts_with('k'),
    };
    Scope::new(dimension, names.iter().map(named).collect())
}

fn scope(names: &[(&str, &str)]) -> Scope {
    scope_in(2, names).unwrap()
}

fn read(scope: &Scope, text: &str) -> Formula {
    scope.read("equation.f", text, ANY).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn expr(text: &str) -> Expr {
    read(&scope(&[]), text).expr
}

fn at(expr: &Expr, x: f64, y: f64) -> f64 {
    expr.at(&[(X, x), (Y, y)])
}

#[track_caller]
fn assert_near(what: &str, found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{what}: {found}, not {expected}");
}

/// The part of `text` that an error points at.
fn blamed(text: &str, error: &Error) -> String {
    let units: Vec<u16> = text.encode_utf16().collect();
    String::from_utf16(&units[error.span.clone().expect("a span")]).unwrap()
}
