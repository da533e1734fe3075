//! A system's equations, and what holds on each side.

use super::flux::{inflow, no_flux};
use super::{Statement, Typeset, add_line, asked, distinct, equals, initial, stacked, unused};
use crate::formula::{Formula, Var, prime, typeset_name};
use crate::problem::Document;
use crate::problem::checked::{Name, Problem, SOLVED, Said, System};
use serde::Serialize;

/// What a form can offer for a system.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Offers {
    /// The methods that take it.
    pub methods: Vec<Name>,
    /// The keys of `time.initial` that have an effect, such as `u` and `u_t`.
    pub initial: Vec<String>,
}

fn worded(name: &str, word: impl std::fmt::Display) -> String {
    format!("<mrow>{}<mspace width=\"0.4em\"/><mtext>{word}</mtext></mrow>", typeset_name(name))
}

struct Sides<'a> {
    document: &'a Document,
    problem: &'a Problem,
    system: &'a System,
}

impl Sides<'_> {
    /// Each clause of a text by itself, with the scalar or the vector that it is most plainly about.
    fn clauses(&self, formula: &Formula) -> Option<Vec<(&str, String)>> {
        let text = self.document.value().pointer(&format!("/{}", formula.field.replace('.', "/")))?.as_str()?;
        let allowed = [&SOLVED[..], &Var::NORMAL, &[Var::Rate, Var::Uxx, Var::Uxy, Var::Uyy]].concat();
        let mut depth = 0;
        let is_stop = |letter: char| {
            depth += i32::from("([{".contains(letter)) - i32::from(")]}".contains(letter));
            depth == 0 && ",;\n".contains(letter)
        };
        let clause = |text: &str| {
            let (formula, stated) = self.problem.scope.conditions("", text, &allowed).ok()?;
            let (gap, left) = stated.first().map(|it| (it.gap.expanded().jets(), it.left.expanded().jets()))?;
            let plainest = gap.into_iter().rev().max_by_key(|var| (var.order(), left.contains(var)))?;
            Some((self.problem.variables().whole(plainest.unknown()?), formula.mathml()))
        };
        text.split(is_stop).map(clause).collect()
    }

    /// The keys `value`, `flux`, `total_flux` and `slope` speak of the first unknown.
    fn stated(&self, formula: &Formula) -> String {
        let u = typeset_name(self.problem.variables().whole(0));
        let left = match formula.field.rsplit('.').next() {
            _ if formula.is_statement() => return formula.mathml(),
            Some("value") => u,
            Some("slope") => u + &prime(1),
            _ => inflow(self.problem),
        };
        equals(&left, &formula.mathml())
    }

    /// A later text, such as that of `all`, holds only for the unknowns that the earlier ones leave out.
    fn texts(&self, formulas: &[Formula]) -> Vec<String> {
        let (mut lines, mut settled) = (Vec::new(), Vec::new());
        for formula in formulas {
            let by_key = (!formula.is_statement()).then(|| self.problem.variables().whole(0));
            let clauses = self.clauses(formula).filter(|_| by_key.is_none()).unwrap_or_default();
            let is_shared = formula.field.starts_with("boundary.all");
            if is_shared && clauses.iter().any(|it| settled.contains(&it.0)) {
                lines.extend(clauses.iter().filter(|it| !settled.contains(&it.0)).map(|it| it.1.clone()));
            } else {
                lines.push(self.stated(formula));
            }
            settled.extend(clauses.iter().map(|it| it.0).chain(by_key).filter(|_| !is_shared));
        }
        lines
    }

    fn lines(&self, said: &Said) -> Vec<String> {
        let (domain, variables) = (&self.problem.domain, self.problem.variables());
        let line = said.side.and_then(|side| domain.line_of(side));
        let is_radial = domain.symmetry.power() > 0.0 || variables.axes[0] == "r";
        let is_bounded = line.is_some_and(|line| line.1.is_infinite() || is_radial && line == (0, 0.0));
        let default = |&unknown: &usize| match is_bounded {
            true => worded(variables.whole(self.system.origin(unknown)), text!("bounded")),
            false => no_flux(self.document, self.problem, unknown, &said.defaults),
        };
        // In transport, a side that says nothing has no condition at all.
        let defaults = said.defaults.iter().filter(|_| self.system.transport.is_none()).map(default);
        distinct(self.texts(&said.formulas).into_iter().chain(defaults))
    }

    fn statements(&self) -> Vec<Statement> {
        let (domain, all, mut statements) = (&self.problem.domain, &self.system.said, Vec::new());
        for (side, name) in domain.sides().into_iter().enumerate() {
            if domain.is_periodic(side) {
                add_line(&mut statements, name, format!("<mrow><mtext>{}</mtext></mrow>", text!("periodic")));
                continue;
            }
            let key = (all.iter().any(|said| said.side == Some(side)) || !domain.named[side].outer).then_some(side);
            for (place, said) in all.iter().filter(|said| said.side == key).enumerate() {
                let scope = match &said.part {
                    Some(part) => format!("<mspace width=\"0.8em\"/><mo>(</mo>{}<mo>)</mo>", part.mathml()),
                    None if place > 0 => format!("<mspace width=\"0.8em\"/><mtext>{}</mtext>", text!("elsewhere")),
                    None => String::new(),
                };
                let lines = self.lines(said);
                if !lines.is_empty() {
                    add_line(&mut statements, name, format!("<mrow>{}{scope}</mrow>", stacked(lines)));
                }
            }
        }
        statements
    }
}

pub fn typeset(document: &Document, problem: &Problem, system: &System) -> Typeset {
    // Reading a formula again marks its names as used, so these come first.
    let (unused, variables) = (unused(problem), problem.variables().clone());
    let mut conditions =
        if variables.are_ordinary() { Vec::new() } else { Sides { document, problem, system }.statements() };
    conditions.extend(initial::statement(problem));
    let stated = system.said.iter().flat_map(|said| &said.formulas).filter(|it| it.is_statement());
    let offers = Offers { methods: system.methods(problem), initial: initial::keys(problem) };
    Typeset {
        equation: stacked(system.typed.iter().map(|typed| typed.formula.mathml()).collect()),
        conditions,
        coefficients: None,
        source: None,
        unused,
        variables,
        flux: inflow(problem),
        with_flux: Vec::new(),
        symmetry: None,
        formulas: asked(problem).chain(stated).map(|it| (it.field.clone(), it.mathml())).collect(),
        offers: Some(offers),
        kind: problem.kind(),
    }
}
