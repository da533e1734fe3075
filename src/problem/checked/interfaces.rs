//! Lines that the mesh follows, and the jumps across them.

use super::context::{Context, Reach};
use super::domain::Domain;
use super::equation::{Equation, with_solution};
use super::reader::{Node, Table};
use super::unknown::Kind;
use crate::error::Result;
use crate::formula::{Expr, Formula, Var};
use crate::text::rounded;

const KEYS: [&str; 6] = ["x", "y", "jump", "flux_jump", "total_flux_jump", "slope_jump"];

/// A quantity on the side of the larger coordinate, less the same on the other.
pub struct Jump {
    pub kind: Kind,
    pub data: Formula,
    /// Whether the data were derived from the exact solution.
    pub derived: bool,
}

/// The line on which one coordinate is `at`.
pub struct Interface {
    pub axis: usize,
    pub at: f64,
    /// The jump of u, unless it is 0.
    pub value: Option<Jump>,
    /// The jump of a flux or the slope, with n towards the larger coordinate. Without one the total flux is continuous.
    pub flux: Option<Jump>,
}

impl Interface {
    pub fn data(&self) -> impl Iterator<Item = &Formula> {
        self.value.iter().chain(&self.flux).map(|jump| &jump.data)
    }
}

pub fn read(root: &Table, domain: &Domain, equation: &Equation, context: &Context) -> Result<Vec<Interface>> {
    let mut interfaces: Vec<Interface> = Vec::new();
    for node in root.get("interfaces").map(Node::list).unwrap_or_default() {
        let new = interface(&node, domain, equation, context)?;
        if interfaces.iter().any(|old| old.axis == new.axis && (old.at - new.at).abs() <= domain.resolution(new.axis)) {
            return Err(node.error(text!("This line is listed twice. Put all of its jumps in one entry.")));
        }
        interfaces.push(new);
    }
    Ok(interfaces)
}

fn interface(node: &Node, domain: &Domain, equation: &Equation, context: &Context) -> Result<Interface> {
    let table = node.table(&KEYS)?;
    let missing = || node.error(text!("Say where the interface lies, as in { x = 0.5 }."));
    let (axis, line) = table.one_of(&KEYS[..2])?.ok_or_else(missing)?;
    let Some(&[from, to]) = domain.ranges.get(axis) else {
        return Err(line.error(text!("This problem has only x. Give the interface as { x = ... }.")));
    };
    let (at, epsilon) = (line.number(&context.scope)?, domain.resolution(axis));
    if at <= from + epsilon || at >= to - epsilon {
        let [from, to] = [from, to].map(|end| rounded(end, 9));
        return Err(line.error(text!("An interface must lie inside the domain, between {from} and {to}.", from, to)));
    }
    let jump = |node: &Node, kind: Kind| -> Result<Jump> {
        let derive = |exact: &Expr| across(&with_solution(&kind.quantity(equation), exact), axis, at, epsilon);
        let (data, derived) = context.derivable(node, Reach::Place, derive)?;
        Ok(Jump { kind, data, derived })
    };
    let value = table.read("jump", |node| jump(node, Kind::Dirichlet))?.filter(|jump| !jump.data.expr.is_zero());
    let flux = match table.one_of(&KEYS[3..])? {
        Some((2, node)) if context.dimension == 2 => {
            return Err(node.error(text!("slope_jump is for one dimension. Use flux_jump.")));
        }
        Some((place, node)) => Some(jump(node, [Kind::Neumann, Kind::TotalFlux, Kind::Slope][place])?),
        None => None,
    };
    Ok(Interface { axis, at, value, flux })
}

/// The jump of an expression across a line, with the normal towards the larger coordinate.
pub fn across(expr: &Expr, axis: usize, at: f64, epsilon: f64) -> Expr {
    let (one_sided, constant) = (expr.one_sided(), |value: f64| expr.graph().constant(value));
    let side = |inside: f64| {
        let normal = [(Var::Nx, constant(1.0 - axis as f64)), (Var::Ny, constant(axis as f64))];
        one_sided.substitute(&normal).substitute(&[([Var::InsideX, Var::InsideY][axis], constant(inside))])
    };
    side(at + epsilon) - side(at - epsilon)
}
