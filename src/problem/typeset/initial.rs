//! The initial data.

use super::{Statement, distinct, equals, stacked};
use crate::formula::{Formula, typeset_name};
use crate::problem::Problem;
use crate::text::rounded;

/// Those that have an effect, each with its unknown and whether it is that unknown's rate.
fn data(problem: &Problem) -> Vec<(usize, bool, &Formula)> {
    let (system, all) = (problem.system.as_ref(), || problem.unknowns.iter().enumerate());
    let origin = |unknown: usize| system.map_or(unknown, |system| system.origin(unknown));
    let is_data = |unknown: usize| origin(unknown) == unknown || !system.is_some_and(|it| it.is_split(unknown));
    let stored = all().filter(|it| it.1.structure.stored && is_data(it.0));
    let values = stored.filter_map(|(own, it)| Some((origin(own), origin(own) != own, it.initial.as_ref()?)));
    values.chain(all().filter_map(|(own, it)| Some((own, true, it.velocity.as_ref()?)))).collect()
}

fn key(name: &str, is_rate: bool) -> String {
    if is_rate { format!("{name}_t") } else { name.to_owned() }
}

/// The keys of `time.initial` that have an effect, such as `u` and `u_t`.
pub fn keys(problem: &Problem) -> Vec<String> {
    distinct(data(problem).into_iter().map(|(own, is_rate, _)| key(problem.variables().whole(own), is_rate)))
}

pub fn statement(problem: &Problem) -> Option<Statement> {
    let line = |(unknown, is_rate, formula): (usize, bool, &Formula)| {
        let own = key(&problem.name_of(unknown), is_rate);
        let is_own = formula.field.ends_with(&format!(".{own}"));
        let name = if is_own { own } else { key(problem.variables().whole(unknown), is_rate) };
        // A rate that was derived from the exact solution has no text of its own.
        let is_derived =
            is_rate && !formula.expr.is_zero() && formula.field == problem.unknowns[unknown].initial.as_ref()?.field;
        match formula.is_statement() {
            true => Some(formula.mathml()),
            false => (!is_derived).then(|| equals(&typeset_name(&name), &formula.mathml())),
        }
    };
    let lines = distinct(data(problem).into_iter().filter_map(line));
    let label = format!("t = {}", rounded(problem.start(), 6));
    (!lines.is_empty()).then(|| Statement { label, sides: Vec::new(), mathml: stacked(lines) })
}
