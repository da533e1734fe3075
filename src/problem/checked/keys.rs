//! Reads the table `equation`, from its keys a to f or from its text.

use super::context::{Context, Reach};
use super::domain::Domain;
use super::equation::{Diffusion, Equation};
use super::reader::{Node, Table};
use super::variables::{of_unknown, only_equation};
use super::written;
use crate::error::Result;
use crate::formula::{Expr, Formula};

pub const KEYS: [&str; 8] = ["a", "b", "c", "d", "f", "exact", "guess", "text"];

/// The coefficients, then the exact solution and the guess.
pub fn read(table: &Table, domain: &mut Domain, context: &Context) -> Result<(Equation, [Option<Formula>; 2])> {
    let default = |key: &str, text: &str| context.default(&table.field(key), text);
    let formula = |key: &str, reach: Reach| table.read(key, |node| context.formula(node, reach));
    let mut equation = Equation {
        a: table.read("a", |node| diffusion(node, context))?.unwrap_or_else(|| Diffusion::Scalar(default("a", "1"))),
        b: table
            .read("b", |node| velocity(node, context))?
            .unwrap_or_else(|| vec![default("b", "0"); context.dimension]),
        c: formula("c", Reach::Source)?.unwrap_or_else(|| default("c", "0")),
        d: formula("d", Reach::Solution)?.unwrap_or_else(|| default("d", "1")),
        m: default("text", "0"),
        f: default("f", "0"),
        derived: false,
        written: None,
        scaled: Vec::new(),
    };
    let function = |node: &Node| context.formula(&of_unknown(node, context.scope.variables())?, Reach::Place);
    let (exact, guess) = (table.read("exact", function)?, table.read("guess", function)?);
    if let Some(node) = table.get("guess").filter(|_| context.transient) {
        context.ignore(node, text!("A time-dependent problem starts from time.initial, so the guess has no effect."));
    }
    if let Some(node) = table.get("text") {
        return Ok((written::read(&only_equation(node)?, table, equation, domain, context)?, [exact, guess]));
    }
    if let Some(node) = table.get("d").filter(|_| !context.transient && equation.d.expr.as_constant() != Some(1.0)) {
        context.ignore(
            node,
            text!("d multiplies u_t, so it has no effect on a steady problem. Add a time section, or remove d."),
        );
        equation.d = default("d", "1");
    }
    if let Some(node) = table.get("f") {
        let sum = |exact: &Expr| equation.terms_at(exact, domain).iter().fold(0.0 * exact, |sum, term| sum + term);
        (equation.f, equation.derived) = context.derivable(node, Reach::Source, sum)?;
    }
    Ok((equation, [exact, guess]))
}

fn diffusion(node: &Node, context: &Context) -> Result<Diffusion> {
    if !node.is_list() {
        return context.formula(node, Reach::Solution).map(Diffusion::Scalar);
    }
    if context.dimension == 1 {
        return Err(node.error(text!("In one dimension a is a single formula, not a list.")));
    }
    let example = "[[2, 0], [0, 1]]";
    let [top, bottom] = node.pair(example)?.map(|row| -> Result<_> {
        let [left, right] = row.pair(example)?.map(|entry| context.formula(&entry, Reach::Solution));
        Ok([left?, right?])
    });
    Ok(Diffusion::Tensor(Box::new([top?, bottom?])))
}

fn velocity(node: &Node, context: &Context) -> Result<Vec<Formula>> {
    let components = node.list().into_iter().map(|entry| context.formula(&entry, Reach::Solution));
    let components = components.collect::<Result<Vec<_>>>()?;
    match (components.as_slice(), context.dimension) {
        (given, dimension) if given.len() == dimension => Ok(components),
        ([zero], _) if zero.expr.is_zero() => Ok(vec![zero.clone(); 2]),
        (_, 1) => Err(node.error(text!("In one dimension b is a single formula, not a list."))),
        _ => Err(node.error(text!("In two dimensions b is a pair of formulas, such as [1, \"x\"]."))),
    }
}
