//! The conditions on the sides.

use super::context::{Context, Reach};
use super::domain::Domain;
use super::equation::{Equation, with_solution};
use super::reader::{Node, Table};
use super::side::{ALL, Side};
use super::unknown::{Condition, Kind, outward};
use super::{periodic, stated};
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, Var};
use crate::mesh::Symmetry;

const KEYS: [&str; 6] = ["value", "flux", "total_flux", "slope", "text", "where"];
pub const TEXT: usize = 4;
const KINDS: [Kind; 4] = [Kind::Dirichlet, Kind::Neumann, Kind::TotalFlux, Kind::Slope];

impl Kind {
    /// The quantity, in terms of u, its gradient and the normal.
    pub fn quantity(self, equation: &Equation) -> Expr {
        let var = |var| equation.c.expr.graph().var(var);
        match self {
            Self::Dirichlet => var(Var::U),
            Self::Neumann => outward(&equation.flux().diffusive),
            Self::TotalFlux => outward(&equation.flux().total()),
            Self::Slope => var(Var::Ux),
        }
    }
}

impl Condition {
    /// Whether it is for a side, or for a part of it.
    pub fn concerns(&self, domain: &Domain, side: usize) -> bool {
        self.side.map_or(domain.named[side].outer, |own| own == side)
    }
}

/// The table `boundary`, or the conditions that name their places and so need no keys.
pub struct Keys<'a> {
    table: Table<'a>,
    bare: Option<Node<'a>>,
}

impl<'a> Keys<'a> {
    pub fn read(root: &Table<'a>, domain: &'a Domain) -> Result<Self> {
        let mut words = domain.sides();
        // A whole turn is periodic already, and its centre is bounded.
        let idle =
            ["inner", "start", "end"].into_iter().filter(|name| domain.sector.is_some() && !words.contains(name));
        let idle: Vec<&str> = idle.collect();
        words.extend(domain.named.iter().filter_map(|side| side.alias.as_deref()).chain([ALL]).chain(idle.clone()));
        let is_bare = |node: &Node| node.text().is_ok_and(|text| text.contains('=') || periodic::is_word(node));
        let bare = root.get("boundary").filter(|node| node.list().iter().all(is_bare)).cloned();
        let table = if bare.is_some() { Table::default() } else { root.table("boundary", &words)? };
        let is_needless =
            |node: &&Node| periodic::is_word(node) || node.text().is_ok_and(|text| stated::says_bounded(&text));
        if let Some(node) = idle.iter().filter_map(|name| table.get(name)).find(|node| !is_needless(node)) {
            return Err(node.error(text!(
                "This domain has no such side: a whole turn is periodic, and its centre lies inside. Remove this."
            )));
        }
        Ok(Self { table, bare })
    }

    pub fn of_side(&self, side: &Side) -> Result<Option<&Node<'a>>> {
        Ok(self.table.one_of(&[&side.name, side.alias.as_deref().unwrap_or("")])?.map(|found| found.1))
    }

    /// What is given for all the other sides.
    pub fn rest(&self) -> Option<&Node<'a>> {
        self.table.get(ALL).or(self.bare.as_ref())
    }
}

pub fn read(root: &Table, domain: &Domain, equation: &Equation, context: &Context) -> Result<Vec<Condition>> {
    periodic::check_slopes(root, domain, &equation.flux())?;
    let (keys, mut valued, mut others) = (Keys::read(root, domain)?, Vec::new(), Vec::new());
    let read = |node: &Node, side| conditions(node, side, domain, equation, context);
    for (index, side) in domain.named.iter().enumerate() {
        let Some(list) = keys.of_side(side)? else { continue };
        let mut own = Vec::new();
        for node in list.list() {
            if side.outer {
                own.extend(read(&node, Some(index))?);
            }
            for condition in if side.inner { read(&node, Some(index))? } else { Vec::new() } {
                own.push(inner(&node, condition)?);
            }
        }
        // Where an edge is on two sides, a value holds before a flux.
        if own.iter().any(|it| it.kind == Kind::Dirichlet) { valued.extend(own) } else { others.extend(own) }
    }
    let mut conditions: Vec<_> =
        periodic::conditions(domain, context).into_iter().chain(valued).chain(others).collect();
    let nothing = |side| Condition::on(side, Kind::Neumann, context.default("boundary", "0"));
    let rest = keys.rest().map(Node::list).unwrap_or_default();
    for condition in rest.iter().map(|node| read(node, None)).collect::<Result<Vec<_>>>()?.into_iter().flatten() {
        let has_axis = domain.has_axis();
        let is_covered = |it: &Condition| it.side == Some(0) && it.part.is_none() || it.data.field == "boundary";
        if condition.side.is_none() && condition.data.is_statement() && has_axis && !conditions.iter().any(is_covered) {
            let on_axis = format!("{} < {:e}", context.scope.variables().axes[0], domain.resolution(0));
            conditions.push(match domain.line_of(0) {
                Some(_) => nothing(Some(0)),
                None => Condition { part: Some(context.scope.read("boundary", &on_axis, &[Var::X])?), ..nothing(None) },
            });
        }
        conditions.push(condition);
    }
    conditions.push(nothing(None));
    Ok(conditions.into_iter().map(|condition| at_infinity(condition, domain, equation)).collect())
}

/// Round a sphere u nears its far value as 1/r, so the line can be cut with that law in place of the value (Bayliss,
/// Gunzburger and Turkel 1982).
fn at_infinity(condition: Condition, domain: &Domain, equation: &Equation) -> Condition {
    let is_far = condition.side == Some(1) && domain.cut[0][1] && domain.symmetry == Symmetry::Sphere;
    if !is_far || condition.kind != Kind::Dirichlet {
        return condition;
    }
    let var = |var| condition.data.expr.graph().var(var);
    let slope = (&condition.data.expr - var(Var::U)) / var(Var::X);
    let data = condition.data.with(equation.flux().diffusive[0].substitute(&[(Var::Ux, slope)]));
    Condition { kind: Kind::Neumann, data, ..condition }
}

/// On an inner curve a flux is a line source. What convection carries passes through, as it does without one.
fn inner(node: &Node, condition: Condition) -> Result<Condition> {
    if condition.kind == Kind::Dirichlet {
        return Ok(Condition { inner: true, ..condition });
    }
    if condition.data.is_statement() {
        return Err(node.error(text!(
            "A curve inside the domain has no outward normal. Give it a value, or a line source as { flux = 1 }."
        )));
    }
    if condition.derived {
        return Err(
            node.error(text!("On a curve inside the domain a flux is a line source. Write its strength, not “auto”."))
        );
    }
    Ok(Condition { inner: true, kind: Kind::TotalFlux, ..condition })
}

/// The error for an entry that prescribes nothing.
pub fn unsaid(node: &Node, context: &Context) -> Error {
    let u = context.scope.variables().whole(0);
    node.error(text!("Say what is prescribed here, as in \"{u} = 0\" or \"d{u}/dn = 0\".", u))
}

/// The place among [`KEYS`] of what an entry gives, that itself, and the part of the side that it is for.
pub fn entry<'a>(node: &Node<'a>, context: &Context) -> Result<(usize, Node<'a>, Option<Formula>)> {
    if node.text().is_ok_and(|text| text.contains(|letter: char| letter.is_alphabetic() || letter == '=')) {
        return Ok((TEXT, node.clone(), None));
    }
    let table = if node.is_table() { node.table(&KEYS)? } else { return Err(unsaid(node, context)) };
    let (place, given) = table.one_of(&KEYS[..=TEXT])?.ok_or_else(|| unsaid(node, context))?;
    let part = table.read("where", |node| node.formula(&context.scope, &[Var::X, Var::Y, Var::Region]))?;
    Ok((place, given.clone(), part))
}

fn conditions(
    node: &Node,
    side: Option<usize>,
    domain: &Domain,
    equation: &Equation,
    context: &Context,
) -> Result<Vec<Condition>> {
    if periodic::is_word(node) {
        return Ok(Vec::new());
    }
    let (place, given, part) = entry(node, context)?;
    let (given, part) = (&given, || part.clone());
    if place == TEXT {
        let stated = stated::conditions(given, side, domain, equation, context)?;
        return Ok(stated.into_iter().map(|condition| Condition { part: part(), ..condition }).collect());
    }
    let kind = KINDS[place];
    if kind == Kind::Slope && context.dimension == 2 {
        return Err(given.error(text!("slope is for one dimension. Use flux, which prescribes (a grad u).n.")));
    }
    let reach = if kind == Kind::Dirichlet { Reach::Place } else { Reach::Solution };
    let (data, derived) = context.derivable(given, reach, |exact| with_solution(&kind.quantity(equation), exact))?;
    Ok(vec![Condition { part: part(), derived, ..Condition::on(side, kind, data) }])
}
