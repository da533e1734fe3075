//! The conditions on the sides.

use super::context::{Context, Reach};
use super::domain::Domain;
use super::equation::{Equation, with_solution};
use super::reader::{Node, Table};
use super::side::ALL;
use super::unknown::{Condition, Kind, outward};
use crate::error::Result;
use crate::formula::{Expr, Var};

const KEYS: [&str; 5] = ["value", "flux", "total_flux", "slope", "where"];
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

pub fn read(root: &Table, domain: &Domain, equation: &Equation, context: &Context) -> Result<Vec<Condition>> {
    let mut words = domain.sides();
    words.extend(domain.named.iter().filter_map(|side| side.alias.as_deref()).chain([ALL]));
    let (table, mut valued, mut others) = (root.table("boundary", &words)?, Vec::new(), Vec::new());
    for (index, side) in domain.named.iter().enumerate() {
        let Some((_, list)) = table.one_of(&[&side.name, side.alias.as_deref().unwrap_or("")])? else { continue };
        let mut own = Vec::new();
        for node in list.list() {
            if side.outer {
                own.push(condition(&node, Some(index), equation, context)?);
            }
            if side.inner {
                own.push(inner(&node, condition(&node, Some(index), equation, context)?)?);
            }
        }
        // Where an edge is on two sides, a value holds before a flux.
        if own.iter().any(|it| it.kind == Kind::Dirichlet) { valued.extend(own) } else { others.extend(own) }
    }
    let mut conditions: Vec<_> = valued.into_iter().chain(others).collect();
    for node in table.get(ALL).map(Node::list).unwrap_or_default() {
        conditions.push(condition(&node, None, equation, context)?);
    }
    let data = context.default("boundary", "0");
    conditions.push(Condition::on(None, Kind::Neumann, data));
    Ok(conditions)
}

/// On an inner curve a flux is a line source. What convection carries passes through, as it does without one.
fn inner(node: &Node, condition: Condition) -> Result<Condition> {
    if condition.kind == Kind::Dirichlet {
        return Ok(Condition { inner: true, ..condition });
    }
    if condition.derived {
        return Err(
            node.error(text!("On a curve inside the domain a flux is a line source. Write its strength, not “auto”."))
        );
    }
    Ok(Condition { inner: true, kind: Kind::TotalFlux, ..condition })
}

fn condition(node: &Node, side: Option<usize>, equation: &Equation, context: &Context) -> Result<Condition> {
    let missing = || node.error(text!("Say what is prescribed here, as in { value = 0 } or { flux = 0 }."));
    let table = if node.is_table() { node.table(&KEYS)? } else { return Err(missing()) };
    let (place, given) = table.one_of(&KEYS[..4])?.ok_or_else(missing)?;
    let kind = KINDS[place];
    if kind == Kind::Slope && context.dimension == 2 {
        return Err(given.error(text!("slope is for one dimension. Use flux, which prescribes (a grad u).n.")));
    }
    let reach = if kind == Kind::Dirichlet { Reach::Place } else { Reach::Solution };
    let (data, derived) = context.derivable(given, reach, |exact| with_solution(&kind.quantity(equation), exact))?;
    let part = table.read("where", |node| node.formula(&context.scope, &[Var::X, Var::Y, Var::Region]))?;
    Ok(Condition { side, inner: false, part, kind, data, derived })
}
