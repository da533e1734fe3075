//! The table `eigen`, and whether a problem is A u = λ B u.
//!
//! The eigenvalue is the variable `Shift`, so the Jacobian of any method at a shift σ is A - σ B.

use super::reader::{Node, Table};
use super::stated::is_affine;
use super::{Condition, Kind, Problem, outward};
use crate::error::{Error, Result, Warning, WarningCode};
use crate::formula::{Expr, Formula, Scope, Var, is_name, plain_name};
use serde_json::Value;

const KEYS: [&str; 3] = ["name", "count", "near"];
pub const USUAL_NAME: &str = "lambda";
const USUAL_COUNT: usize = 6;
const MOST_COUNT: f64 = 200.0;

/// Which eigenvalues are sought.
#[derive(Clone, Copy)]
pub struct Eigen {
    pub count: usize,
    /// How many were asked for, which an infinite domain may not have.
    pub asked: usize,
    /// Without it, the lowest.
    pub near: Option<f64>,
}

/// The name of the eigenvalue, if the document has the table.
pub fn declared(root: &Table) -> Result<Option<String>> {
    let (Some(node), table) = (root.get("eigen"), root.table("eigen", &KEYS)?) else { return Ok(None) };
    let name = table.read("name", Node::text)?.unwrap_or_else(|| USUAL_NAME.to_owned());
    let is_taken = |key: &str| {
        root.get(key)
            .and_then(|it| it.entries().ok())
            .is_some_and(|all| all.iter().any(|it| plain_name(it.0) == plain_name(&name)))
    };
    let message = match () {
        () if root.get("time").is_some() => {
            text!("An eigenproblem has no time. Remove the section time, or the section eigen.")
        }
        () if !is_name(name.trim()) => {
            text!("\"{name}\" cannot be a name. Start with a letter, and go on with letters, digits and _.", name)
        }
        () if is_taken("parameters") || is_taken("definitions") => {
            text!(
                "{name} is the eigenvalue, so it cannot be given a value. Remove that, or set eigen.name to another name.",
                name
            )
        }
        () => return Ok(Some(plain_name(&name))),
    };
    Err(table.get("name").unwrap_or(node).error(message))
}

/// Whether any text in a document has a lambda.
pub fn is_mentioned(value: &Value) -> bool {
    match value {
        Value::String(text) => plain_name(text).contains(USUAL_NAME) || text.contains(['λ', '𝜆']),
        Value::Array(all) => all.iter().any(is_mentioned),
        Value::Object(all) => all.values().any(is_mentioned),
        _ => false,
    }
}

pub fn read(root: &Table, scope: &Scope) -> Result<Option<Eigen>> {
    let table = root.table("eigen", &KEYS)?;
    let count = table.read("count", |node| node.within(scope, 1.0..=MOST_COUNT).and_then(|_| node.count(scope, 1)))?;
    let (count, near) = (count.unwrap_or(USUAL_COUNT), table.read("near", |node| node.number(scope))?);
    Ok(scope.variables().eigenvalue.as_ref().map(|_| Eigen { count, asked: count, near }))
}

/// Every term of the equations and of their conditions, each with the formula to blame.
fn terms(problem: &Problem) -> Vec<(Expr, &Formula)> {
    let mut all = Vec::new();
    for unknown in &problem.unknowns {
        let blamed = unknown.formulas.iter().find(|it| it.expr.depends_on(&[Var::Shift])).or(unknown.formulas.last());
        all.extend(unknown.balance.spatial().into_iter().zip(blamed.into_iter().cycle()));
        let obliques = unknown.conditions.iter().flat_map(|it| &it.oblique).map(|it| &it.value);
        all.extend(unknown.conditions.iter().map(|it| &it.data).chain(obliques).map(|it| (it.expr.clone(), it)));
    }
    let ends = problem.system.iter().flat_map(|system| system.ends.iter().flatten());
    let jumps = problem.interfaces.iter().flat_map(|line| [&line.value, &line.flux]).flatten().map(|jump| &jump.data);
    all.extend(ends.chain(jumps).chain(problem.point_sources().map(|it| &it.strength)).map(|it| (it.expr.clone(), it)));
    all
}

impl Problem {
    /// Whether 0 meets its equations and its conditions.
    pub fn is_homogeneous(&self) -> bool {
        terms(self).iter().all(|(term, _)| term.without(&term.jets()).vanishes())
    }
}

/// Refuses a problem that is not linear and homogeneous, with the eigenvalue in its first power.
pub fn check(problem: &mut Problem) -> Result<()> {
    let Some(name) = problem.variables().eigenvalue.clone() else { return Ok(()) };
    let (u, all) = (problem.variables().whole(0), terms(problem));
    for (term, formula) in &all {
        let (jets, switches) = (term.jets(), term.switches());
        let message = if !is_affine(term, &jets) {
            text!(
                "An eigenproblem must be linear in {u}. Linearise this, or give {name} a value as a parameter.",
                u,
                name
            )
        } else if !term.without(&jets).vanishes() {
            text!(
                "In an eigenproblem {u} = 0 must be a solution, so there can be no source and no other value. Remove that, or give {name} a value as a parameter.",
                u,
                name
            )
        } else if !term.derivative(Var::Shift).derivative(Var::Shift).vanishes()
            || switches.iter().any(|it| it.depends_on(&[Var::Shift]))
        {
            text!(
                "The eigenvalue {name} must stand in its first power. Give its square or its inverse a name of its own, and solve for that.",
                name
            )
        } else {
            continue;
        };
        let mut error = Error::unsupported(&formula.field, message);
        problem.blame(&mut error.field);
        return Err(error);
    }
    if all.iter().all(|it| it.0.derivative(Var::Shift).vanishes()) || problem.transport().is_some() {
        let message = text!(
            "An eigenproblem needs {name} times the unknown beside a derivative of second order, as in -Δ{u} = {name} {u}.",
            name,
            u
        );
        return Err(Error::input("eigen", message));
    }
    if problem.unknowns.iter_mut().filter_map(|it| it.exact.take()).count() > 0 {
        let message =
            text!("A mode has no fixed size or sign, so it is not compared with an exact solution. Remove this.");
        problem.warnings.push(Warning::new(WarningCode::Ignored, message).at("equation.exact"));
    }
    close_cuts(problem);
    Ok(())
}

/// Where a drift comes in through a cut, zero slope would feed a mode that lives at the cut. So nothing may enter there
/// (Danckwerts 1953).
fn close_cuts(problem: &mut Problem) {
    let Some(u) = problem.as_scalar().map(|it| it.u) else { return };
    let (drift, last) = (outward(&u.balance.drift(0)), u.conditions.len() - 1);
    let sign = u.balance.flux.diffusive[0].derivative(Var::Ux).sign();
    let data = sign.clone() * (sign * &drift).min(&problem.graph.constant(0.0)) * problem.graph.var(Var::U);
    let is_cut = |&side: &usize| problem.domain.is_cut(side);
    let closed = |side| Condition::on(Some(side), Kind::Neumann, u.conditions[last].data.with(data.clone()));
    let sides: Vec<_> =
        (0..problem.domain.named.len()).filter(is_cut).filter(|_| !drift.vanishes()).map(closed).collect();
    problem.unknowns[0].conditions.splice(last..last, sides);
}
