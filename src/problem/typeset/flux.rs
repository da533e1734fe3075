//! The flux of an unknown of a system, which is 0 on a side that says nothing of it.

use super::{THIN, bracket, equals};
use crate::formula::{Expr, Var, prime, typeset_name};
use crate::problem::Document;
use crate::problem::checked::{Problem, SOLVED};
use crate::text::rounded;

const NORMAL: &str = "<mi>n</mi>";

/// The diffusive flux of the equation that an unknown leads.
fn flux_of(problem: &Problem, unknown: usize) -> &[Expr] {
    let row = problem.unknowns.iter().find(|it| it.structure.leader == unknown).unwrap_or(problem.u());
    &row.balance.flux.diffusive[..problem.dimension()]
}

fn in_words(name: &str) -> String {
    format!("<mrow><mtext>{}</mtext>{THIN}{}</mrow>", text!("flux of"), typeset_name(name))
}

/// What flows in for the first unknown.
pub fn inflow(problem: &Problem) -> String {
    in_words(problem.variables().whole(0))
}

fn slope(problem: &Problem, name: &str) -> String {
    let (u, is_vector) = (typeset_name(name), problem.variables().vectors.iter().any(|vector| vector == name));
    let u = if is_vector { format!("<mrow style=\"font-weight:bold\">{u}</mrow>") } else { u };
    match problem.dimension() {
        1 => u + &prime(1),
        _ => format!("<mfrac><mrow><mo>∂</mo>{u}</mrow><mrow><mo>∂</mo>{NORMAL}</mrow></mfrac>"),
    }
}

/// The a of a flux a ∇u - p e, with the pressure p if it has one. `axis` is the direction e of the component u.
fn isotropic(problem: &Problem, unknown: usize, axis: usize) -> Option<(Expr, Option<usize>)> {
    let (flux, graph) = (flux_of(problem, unknown), &problem.graph);
    let is_pressure =
        |&it: &usize| problem.unknowns[it].structure.multiplier && flux[axis].depends_on(&[Var::value(it)]);
    let pressure = (0..problem.variables().unknowns.len()).find(is_pressure);
    let a = flux[0].derivative(Var::partial(unknown, 0));
    let push = pressure.map(|p| (graph.var(Var::value(p)), -flux[axis].derivative(Var::value(p))));
    let fits = |(along, part): (usize, &Expr)| {
        let rest = part - &a * graph.var(Var::partial(unknown, along));
        push.iter().filter(|_| along == axis).fold(rest, |rest, (p, factor)| rest + factor * p).vanishes()
    };
    flux.iter().enumerate().all(fits).then(|| (push.iter().fold(a.clone(), |a, (_, factor)| a / factor), pressure))
}

/// ∂u/∂n, less the pressure if there is one.
fn by_slope(problem: &Problem, unknown: usize, name: &str, normal: &str) -> Option<String> {
    let variables = problem.variables();
    let axis = problem.vectors().iter().find_map(|pair| pair.iter().position(|&it| it == unknown)).unwrap_or(0);
    let (a, Some(pressure)) = isotropic(problem, unknown, axis)? else { return Some(slope(problem, name)) };
    let factor = match a.uniform_value() {
        Some(1.0) => String::new(),
        Some(value) => problem.scope.read("", &rounded(value, 6), &[]).ok()?.mathml_factor() + THIN,
        None => problem.scope.spelt(&a)?.mathml_factor() + THIN,
    };
    let normal = if normal.is_empty() { typeset_name(&format!("n_{}", axis + 1)) } else { normal.to_owned() };
    Some(format!(
        "{factor}{}<mo>−</mo>{}{THIN}{normal}",
        slope(problem, name),
        typeset_name(&variables.unknowns[pressure])
    ))
}

/// σ·n, if the user has a definition σ that is the flux of a vector.
fn by_definition(document: &Document, problem: &Problem, pair: [usize; 2]) -> Option<String> {
    let is_flux = |name: &&String| {
        let column = |(axis, unit): (usize, &str)| {
            let read = problem.scope.read_components("", &format!("{name}·{unit}"), &SOLVED);
            let is_same = |(part, own): (&Expr, usize)| (part.expanded() - &flux_of(problem, own)[axis]).vanishes();
            read.is_ok_and(|(_, parts)| parts.len() == 2 && parts.iter().zip(pair).all(is_same))
        };
        ["[1, 0]", "[0, 1]"].into_iter().enumerate().all(column)
    };
    let name = document.value()["definitions"].as_object()?.keys().find(is_flux)?;
    Some(format!("{}<mo>⋅</mo>{NORMAL}", typeset_name(name)))
}

/// The flux written out, with the values of its constants.
fn spelt_out(problem: &Problem, unknown: usize) -> Option<String> {
    let parts = flux_of(problem, unknown).iter().map(|part| Some(problem.scope.spelt(part)?.mathml()));
    Some(match &parts.collect::<Option<Vec<_>>>()?[..] {
        [only] => only.clone(),
        both => {
            let rows: String = both.iter().map(|part| format!("<mtr><mtd>{part}</mtd></mtr>")).collect();
            format!("{}<mo>⋅</mo>{NORMAL}", bracket(&format!("<mtable>{rows}</mtable>")))
        }
    })
}

/// That an unknown has no flux. A vector is written as a whole if both of its components are among `all` that have none.
pub fn no_flux(document: &Document, problem: &Problem, unknown: usize, all: &[usize]) -> String {
    let (variables, own) = (problem.variables(), problem.name_of(unknown));
    let pair =
        problem.vectors().into_iter().find(|pair| pair.contains(&unknown) && pair.iter().all(|it| all.contains(it)));
    let of_vector = pair.filter(|pair| variables.whole(pair[0]) == variables.whole(pair[1])).and_then(|pair| {
        let [one, other] = pair.map(|it| by_slope(problem, it, variables.whole(it), NORMAL));
        by_definition(document, problem, pair).or(one.filter(|one| Some(one) == other.as_ref()))
    });
    let left = of_vector.or_else(|| by_slope(problem, unknown, &own, "")).or_else(|| spelt_out(problem, unknown));
    equals(&left.unwrap_or_else(|| in_words(&own)), "<mn>0</mn>")
}
