//! The conditions on the sides.

use super::context::{Context, Reach};
use super::domain::Domain;
use super::equation::{Equation, with_solution};
use super::reader::{Node, Table};
use crate::error::Result;
use crate::formula::{Expr, Formula, Var};

/// What a condition prescribes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// u.
    Value,
    /// (a grad u).n.
    Flux,
    /// (a grad u - b u).n.
    TotalFlux,
    /// du/dx, in 1D.
    Slope,
}

const KEYS: [&str; 5] = ["value", "flux", "total_flux", "slope", "where"];
const KINDS: [Kind; 4] = [Kind::Value, Kind::Flux, Kind::TotalFlux, Kind::Slope];

impl Kind {
    /// The quantity, in terms of u, its gradient and the normal.
    pub fn quantity(self, equation: &Equation) -> Expr {
        let var = |var| equation.c.expr.graph().var(var);
        let outward = |[x, y]: [Expr; 2]| x * var(Var::Nx) + y * var(Var::Ny);
        match self {
            Self::Value => var(Var::U),
            Self::Flux => outward(equation.flux()),
            Self::TotalFlux => outward(equation.total_flux()),
            Self::Slope => var(Var::Ux),
        }
    }
}

pub struct Condition {
    /// The index of its side, unless it is for all.
    pub side: Option<usize>,
    /// The part of the side that it is for.
    pub part: Option<Formula>,
    pub kind: Kind,
    pub data: Formula,
    /// Whether the data were derived from the exact solution.
    pub derived: bool,
}

pub fn read(root: &Table, domain: &Domain, equation: &Equation, context: &Context) -> Result<Vec<Condition>> {
    let mut names = domain.sides();
    let count = names.len();
    names.push("all");
    let table = root.table("boundary", &names)?;
    let mut conditions = Vec::new();
    for (index, name) in names.iter().enumerate() {
        for node in table.get(name).map(Node::list).unwrap_or_default() {
            conditions.push(condition(&node, (index < count).then_some(index), equation, context)?);
        }
    }
    let data = context.default("boundary", "0");
    conditions.push(Condition { side: None, part: None, kind: Kind::Flux, data, derived: false });
    Ok(conditions)
}

fn condition(node: &Node, side: Option<usize>, equation: &Equation, context: &Context) -> Result<Condition> {
    let missing = || node.error(text!("Say what is prescribed here, as in { value = 0 } or { flux = 0 }."));
    let table = if node.is_table() { node.table(&KEYS)? } else { return Err(missing()) };
    let (place, given) = table.one_of(&KEYS[..4])?.ok_or_else(missing)?;
    let kind = KINDS[place];
    if kind == Kind::Slope && context.dimension == 2 {
        return Err(given.error(text!("slope is for one dimension. Use flux, which prescribes (a grad u).n.")));
    }
    let reach = if kind == Kind::Value { Reach::Place } else { Reach::Solution };
    let (data, derived) = context.derivable(given, reach, |exact| with_solution(&kind.quantity(equation), exact))?;
    let part = table.read("where", |node| node.formula(&context.scope, &[Var::X, Var::Y, Var::Region]))?;
    Ok(Condition { side, part, kind, data, derived })
}
