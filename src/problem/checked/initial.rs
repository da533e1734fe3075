//! The initial data of one equation, and those that are typed as equations.

use super::context::{Context, Reach, SOLVED};
use super::exact_names::{EXACT, entries, places};
use super::reader::{Node, Table};
use super::stated::{equations_in, solved_for_unknown};
use super::texts::is_equation;
use super::variables::of_unknown;
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, Stated, Var, Variables, plain_name};

/// A formula, or an equation such as `u(x, 0) = sin(x)`.
pub fn read(table: &Table, start: f64, context: &Context) -> Result<Formula> {
    let node = &of_unknown(table.require("initial", "\"sin(pi x)\"")?, context.scope.variables())?;
    match context.formula(node, Reach::Initial) {
        Err(_)
            if node
                .text()?
                .split_once('=')
                .is_some_and(|(left, _)| left.matches('(').count() == left.matches(')').count()) => {}
        outcome => return outcome,
    }
    let (formula, mut stated) = equations_in(node, false, context).or_else(|error| {
        // The condition of a side holds no delta, but this may.
        context.scope.conditions(&node.path, &node.text()?, &Reach::Source.vars()).map_err(|_| error)
    })?;
    let Stated { gap, places, .. } = stated.remove(0);
    let is_start = |time: &Expr| time.as_constant() == Some(start);
    let elsewhere =
        places.iter().find(|it| it.coordinates.iter().any(Option::is_some) || !it.time.iter().all(is_start));
    if elsewhere.is_some() || !stated.is_empty() || gap.depends_on(&[Var::Ux, Var::Uy, Var::Nx, Var::Ny]) {
        let message = text!(
            "The initial data give the unknown everywhere at the start. Write only their formula, such as sin(pi x)."
        );
        return Err(Error {
            span: elsewhere.map(|place| place.span.clone()).filter(|span| !span.is_empty()),
            ..node.error(message)
        });
    }
    if gap.placeholders().is_empty() {
        return Ok(formula.with(solved_for_unknown(&gap, node, context)?));
    }
    let slope = gap
        .derivative(Var::U)
        .as_constant()
        .filter(|slope| slope.is_normal() && gap.switches().iter().all(|it| !it.depends_on_unknowns()));
    let message = || text!("With a delta, write only the formula of the initial data, such as delta(x - 0.5).");
    let rest = gap.substitute(&[(Var::U, gap.graph().constant(0.0))]);
    Ok(formula.with(-rest / slope.ok_or_else(|| node.error(message()))?))
}

/// The unknown whose rate a key such as `u_t` names.
pub fn rate_of<'a>(key: &'a str, variables: &Variables) -> Option<&'a str> {
    let ends = [format!("_{}", variables.time), "_t".to_owned(), "'".to_owned()];
    ends.iter().find_map(|end| key.strip_suffix(end)).filter(|_| variables.places(&plain_name(key)).is_none())
}

pub fn by_name(node: &Node, variables: &Variables) -> Error {
    let message =
        text!("Give the initial data of each unknown under its name, as in { {u} = 1 }.", u = variables.whole(0));
    node.error(message)
}

pub fn missing(node: &Node, u: &str) -> Error {
    node.error(text!("{u} has a derivative in time, so it needs initial data. Add them, as in {u} = 0.", u))
}

/// Whether they are typed as equations, such as `x(0) = 1, x'(0) = 0`.
pub fn are_stated(node: &Node) -> bool {
    node.list().iter().all(|entry| entry.text().is_ok_and(|text| is_equation(&text)))
}

/// The unknown or the rate that each of those gives. `rewrite` brings in any auxiliary unknowns.
pub fn stated(
    node: &Node,
    start: f64,
    rewrite: &dyn Fn(&Expr) -> Expr,
    context: &Context,
) -> Result<Vec<(Var, Formula)>> {
    let (allowed, mut all) = ([&SOLVED[..], &[Var::Rate]].concat(), Vec::new());
    let is_start = |time: &Expr| time.as_constant() == Some(start);
    for node in node.list() {
        let (formula, stated) = context.scope.conditions(&node.path, &node.text()?, &allowed)?;
        for it in stated {
            let is_here =
                it.places.iter().all(|place| place.coordinates == [None, None] && place.time.iter().all(is_start));
            let gap = rewrite(&it.gap);
            match gap.jets()[..] {
                [var] if is_here && var.counts() <= [0, 0, 1] && !gap.derivative(var).depends_on_unknowns() => {
                    all.push((var, formula.with(-gap.without(&[var]) / gap.derivative(var))));
                }
                _ => return Err(by_name(&node, context.scope.variables())),
            }
        }
    }
    Ok(all)
}

/// u and u_t. Unless it is given, u_t is 0, or that of the exact solution if u is.
pub fn of_wave(table: &Table, start: f64, context: &Context) -> Result<[Formula; 2]> {
    let (node, variables) = (table.require("initial", "{ u = \"sin(pi x)\", u_t = 0 }")?, context.scope.variables());
    let (mut found, exact) = ([None, None], context.scope.get(EXACT));
    let mut usual = context.default(&node.path, "0");
    if are_stated(node) {
        for (var, formula) in stated(node, start, &Expr::clone, context)? {
            found[usize::from(var == Var::Rate)] = Some(formula);
        }
    } else {
        for (key, entry) in entries(node, variables)? {
            let of = rate_of(&key, variables);
            places(of.unwrap_or(&key), &entry, variables)?;
            let formula = context.formula(&entry, Reach::Initial)?;
            if exact.is_some() && entry.says(EXACT) {
                usual = formula.with(formula.expr.derivative(Var::T));
            }
            if of.is_none() && !formula.expr.placeholders().is_empty() {
                let message = text!("A wave takes a delta only in its initial velocity. Use a narrow Gaussian here.");
                return Err(entry.error(message));
            }
            found[usize::from(of.is_some())] =
                Some(if of.is_some() && entry.says(EXACT) { usual.clone() } else { formula });
        }
    }
    let [u, rate] = found;
    Ok([u.ok_or_else(|| missing(node, variables.whole(0)))?, rate.unwrap_or(usual)])
}
