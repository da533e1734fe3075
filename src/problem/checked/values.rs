//! The numbers that are asked of the solution: `output.values`, and the event `time.until`.

use super::context::Context;
use super::domain::Domain;
use super::reader::Node;
use super::side::ALL;
use super::time::Time;
use crate::error::{Error, Result, Warning, WarningCode};
use crate::formula::{Expr, Formula, Measure, Measured, Named, Var};
use crate::text::Text;
use std::collections::BTreeSet;
use std::ops::Range;

const MOST_VALUES: usize = 100;
/// All but the unknowns through which a formula varies over the domain.
const LOCAL: [Var; 5] = [Var::X, Var::Y, Var::Region, Var::Nx, Var::Ny];

/// A measure that a value needs.
pub struct Needed {
    /// What stands for it in formulas.
    pub var: Var,
    pub measure: Measure,
    /// The sides that it is taken over, unless it is over the domain or at a point.
    pub sides: Option<Vec<usize>>,
}

#[derive(Default)]
pub struct Questions {
    /// Each with its name.
    pub values: Vec<(String, Formula)>,
    /// It is 0 where an equation holds, and positive where anything else does.
    pub until: Option<Formula>,
    /// Each comes after those that it needs.
    pub measures: Vec<Needed>,
}

impl Needed {
    pub fn error(&self, message: Text) -> Error {
        Error::input(&self.measure.field, message).spanning(self.measure.span.clone())
    }
}

impl Questions {
    pub fn is_empty(&self) -> bool {
        self.values.is_empty() && self.until.is_none()
    }

    /// Whether each measure is needed for some expressions.
    pub fn needed_for<'a>(&self, exprs: impl Iterator<Item = &'a Expr>) -> Vec<bool> {
        let all: Vec<_> = self.measures.iter().map(|it| (it.var, &it.measure)).collect();
        let needed = closure(exprs, &all);
        all.iter().map(|it| needed.contains(&it.0)).collect()
    }

    /// Those that one expression needs.
    pub fn measures_of<'a>(&'a self, expr: &Expr) -> impl Iterator<Item = &'a Measure> + use<'a> {
        let needed = self.measures.iter().zip(self.needed_for(std::iter::once(expr)));
        needed.filter(|it| it.1).map(|it| &it.0.measure)
    }
}

/// The measures that some expressions hold, and those that they hold in turn.
fn closure<'a>(exprs: impl Iterator<Item = &'a Expr>, all: &[(Var, &Measure)]) -> BTreeSet<Var> {
    let mut needed: BTreeSet<Var> = exprs.flat_map(Expr::placeholders).collect();
    for (var, measure) in all.iter().rev() {
        if needed.contains(var) {
            needed.extend(measure.parts().flat_map(Expr::placeholders));
        }
    }
    needed
}

fn sides((name, span): &(String, Range<usize>), field: &str, domain: &Domain) -> Result<Vec<usize>> {
    let all = 0..domain.named.len();
    let called = |same: fn(&str, &str) -> bool| {
        all.clone()
            .find(|&side| domain.named[side].alias.iter().chain([&domain.named[side].name]).any(|it| same(it, name)))
    };
    match called(|a, b| a == b).or_else(|| called(str::eq_ignore_ascii_case)) {
        Some(side) => Ok(vec![side]),
        None if name.eq_ignore_ascii_case(ALL) => Ok(all.filter(|&side| domain.named[side].outer).collect()),
        None => {
            let (name, list) = (name.chars().take(40).collect::<String>(), domain.sides().join(", "));
            let message = text!(
                "“{name}” is not a side of this domain. The sides are {list}, and all is all of them.",
                name,
                list
            );
            Err(Error::input(field, message).spanning(span.clone()))
        }
    }
}

fn check_number(expr: &Expr, context: &Context) -> Option<Text> {
    let variables = context.scope.variables();
    let (u, point) = (&variables.unknowns[0], ["0.5", "1"][..context.dimension].join(", "));
    if expr.placeholders().iter().any(|var| matches!(var, Var::Delta(_))) {
        return Some(text!(
            "delta can stand only in the source of the equation and in the initial data. Remove it here."
        ));
    }
    (expr.depends_on(&LOCAL) || expr.depends_on_unknowns()).then(|| {
        text!(
            "This varies over the domain, and must be one number. Take it at a point, as in {u}({point}), or over the \
             domain, as in mean({u}). To draw it, make it one of output.fields.",
            u,
            point
        )
    })
}

fn fault(
    Needed { measure, sides, .. }: &Needed,
    domain: &Domain,
    time: Option<&Time>,
    context: &Context,
) -> Option<Text> {
    let formula = &measure.formula;
    let is_timed = |it: &Expr| it.depends_on(&[Var::T]) || it.jets().iter().any(|var| var.counts()[2] > 0);
    let is_last = |at: &Expr| time.is_some_and(|time| !time.has_event && at.as_constant() == Some(time.end));
    let is_inner = sides.iter().flatten().any(|&side| domain.named[side].inner);
    let has_delta = formula.placeholders().into_iter().find(|var| matches!(var, Var::Delta(_)));
    Some(match measure.kind {
        _ if has_delta.is_some() => return check_number(formula, context),
        _ if time.is_none() && (measure.time.is_some() || measure.parts().any(is_timed)) => {
            text!("This depends on t, but the problem is steady. Remove t, or add a time section with end and initial.")
        }
        _ if measure.time.as_ref().is_some_and(|at| !is_last(at)) => {
            text!(
                "A value is taken at the end, and at each of output.times. Give the point alone, and list this time there."
            )
        }
        _ if sides.is_none() && formula.depends_on(&Var::NORMAL) => {
            text!(
                "The normal belongs to a side. Name the side, as in mean(du/dn, left), or differentiate along an axis."
            )
        }
        Measured::Root if context.dimension == 2 => {
            text!(
                "root is for one dimension, since in two the zeros make a curve. Draw the formula as one of output.fields."
            )
        }
        Measured::Flux if formula.as_var().is_none_or(|var| var.unknown().is_none() || var.counts() != [0; 3]) => {
            text!("flux takes a side, as in flux(left). For that of another vector q, write integral(q·n, left).")
        }
        Measured::Flux if is_inner => {
            text!("This curve lies inside the domain, so nothing flows in through it. Name an outer side.")
        }
        _ => return measure.coordinates().find_map(|coordinate| check_number(coordinate, context)),
    })
}

pub fn read(
    values: Option<&Node>,
    until: Option<&Node>,
    domain: &Domain,
    time: Option<&Time>,
    context: &Context,
) -> Result<Questions> {
    let named = |name: &str, node: &Node| {
        node.text().map(|text| Named { name: name.to_owned(), field: node.path.clone(), text, constant: false })
    };
    let entries = values.map(Node::entries).transpose()?.unwrap_or_default();
    if let Some((_, node)) = entries.get(MOST_VALUES) {
        return Err(Error::limit(
            &node.path,
            text!("There can be {most} values at most. Ask for fewer.", most = MOST_VALUES),
        ));
    }
    let mut given = entries.iter().map(|(name, node)| named(name, node)).collect::<Result<Vec<_>>>()?;
    // With no domain, each unknown is a value under its own name.
    let variables = context.scope.variables();
    for name in
        variables.unknowns.iter().filter(|name| variables.are_ordinary() && entries.iter().all(|it| it.0 != *name))
    {
        given.push(Named {
            name: name.clone(),
            field: "equation.text".to_owned(),
            text: name.clone(),
            constant: false,
        });
    }
    let (formulas, event) = context.scope.values(&given, until.map(|node| named("", node)).transpose()?.as_ref())?;
    for (formula, node) in formulas.iter().zip(entries.iter().map(|entry| &entry.1)).chain(event.iter().zip(until)) {
        context.check_steady(node, &formula.expr)?;
        check_number(&formula.expr, context).map_or(Ok(()), |message| Err(node.error(message)))?;
    }
    let all = context.scope.measures();
    let all: Vec<_> = all.iter().zip(0..).map(|(measure, place)| (Var::Measure(place), measure)).collect();
    let (needed, mut measures) = (closure(formulas.iter().chain(&event).map(|it| &it.expr), &all), Vec::new());
    for (var, measure) in all.into_iter().filter(|it| needed.contains(&it.0)) {
        let sides = measure.side.as_ref().map(|side| sides(side, &measure.field, domain)).transpose()?;
        let needed = Needed { var, measure: measure.clone(), sides };
        fault(&needed, domain, time, context).map_or(Ok(()), |message| Err(needed.error(message)))?;
        if domain.unweighted
            && context.scope.lacks_symmetry()
            && needed.sides.is_none()
            && measure.line.is_none()
            && matches!(measure.kind, Measured::Integral | Measured::Mean)
        {
            let message = text!(
                "No symmetry is given, so this is taken along the line r, without the weight of a cylinder or a sphere. \
                 Set domain.symmetry to \"cylinder\" or \"sphere\" for that, or to \"none\" if the line is meant."
            );
            context.warn(Warning::new(WarningCode::Ambiguous, message).at(&measure.field));
        }
        measures.push(needed);
    }
    Ok(Questions { values: given.into_iter().map(|it| it.name).zip(formulas).collect(), until: event, measures })
}
