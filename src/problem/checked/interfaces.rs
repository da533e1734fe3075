//! Lines that the mesh follows, and the jumps and resistances across them.

use super::context::{Context, Reach};
use super::domain::Domain;
use super::equation::{Equation, with_solution};
use super::reader::{Node, Table};
use super::unknown::Kind;
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, Var};
use crate::text::rounded;

const KEYS: [&str; 5] = ["jump", "flux_jump", "total_flux_jump", "slope_jump", "resistance"];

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
    /// The R of an imperfect contact, across which u jumps by a further R times the mean of the two diffusive fluxes.
    pub resistance: Option<Formula>,
}

impl Interface {
    /// A line across which nothing jumps.
    pub fn plain(axis: usize, at: f64) -> Self {
        Self { axis, at, value: None, flux: None, resistance: None }
    }

    pub fn data(&self) -> impl Iterator<Item = &Formula> {
        self.value.iter().chain(&self.flux).map(|jump| &jump.data).chain(&self.resistance)
    }

    /// An expression as it is on the side of the larger coordinate, which is where the data are read.
    pub fn above(&self, expr: &Expr, epsilon: f64) -> Expr {
        beside(expr, self.axis, self.at + epsilon)
    }

    /// The part of the jump of `u` that is due to the resistance. A negative a counts by its size.
    pub fn contact_jump(&self, equation: &Equation, u: &Expr, epsilon: f64) -> Option<Expr> {
        let (resistance, [[xx, _], [_, yy]]) =
            (self.above(&self.resistance.as_ref()?.expr, epsilon), equation.tensor());
        let flux = with_solution(&((xx + yy).sign() * Kind::Neumann.quantity(equation)), u);
        let [below, above] = [-epsilon, epsilon].map(|offset| beside(&flux, self.axis, self.at + offset));
        Some(resistance * (below + above) / 2.0)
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

/// A system's interfaces are only lines for its mesh to follow.
pub fn plain(root: &Table, domain: &Domain, context: &Context) -> Result<Vec<Interface>> {
    let read = |node: &Node| {
        let (table, axis, at) = line(node, domain, context)?;
        let message = text!(
            "A system takes no jump and no resistance. Write a line source as a delta, and a contact as a thin layer of \
             another material."
        );
        let jump = KEYS.iter().find_map(|key| table.get(key));
        jump.map_or(Ok(Interface::plain(axis, at)), |jump| Err(Error::unsupported(&jump.path, message)))
    };
    root.get("interfaces").map(Node::list).unwrap_or_default().iter().map(read).collect()
}

/// The keys of an entry, and the axis and the coordinate of its line.
fn line<'a>(node: &Node<'a>, domain: &Domain, context: &'a Context) -> Result<(Table<'a>, usize, f64)> {
    let names = &context.scope.variables().axes;
    let axes = [names[0].as_str(), names.get(1).map_or(if names[0] == "x" { "y" } else { "" }, String::as_str)];
    let table = node.table(&axes.into_iter().filter(|axis| !axis.is_empty()).chain(KEYS).collect::<Vec<_>>())?;
    let missing = || node.error(text!("Say where the interface lies, as in { {x} = 0.5 }.", x = axes[0]));
    let (axis, line) = table.one_of(&axes)?.ok_or_else(missing)?;
    let Some(&[from, to]) = domain.ranges.get(axis) else {
        return Err(line.error(text!("This problem has only x. Give the interface as { x = ... }.")));
    };
    let at = line.number(&context.scope)?;
    if !domain.holds(axis, at) {
        let shown =
            |end: usize, at: f64| if domain.cut[axis][end] { ["-∞", "∞"][end].to_owned() } else { rounded(at, 9) };
        let (from, to) = (shown(0, from), shown(1, to));
        return Err(line.error(text!("An interface must lie inside the domain, between {from} and {to}.", from, to)));
    }
    Ok((table, axis, at))
}

fn interface(node: &Node, domain: &Domain, equation: &Equation, context: &Context) -> Result<Interface> {
    let (table, axis, at) = line(node, domain, context)?;
    let epsilon = domain.resolution(axis);
    let resistance = table.read("resistance", |node| context.formula(node, Reach::Place))?;
    let line = Interface { resistance, ..Interface::plain(axis, at) };
    let jump = |node: &Node, kind: Kind| -> Result<Jump> {
        let derive = |exact: &Expr| {
            let whole = across(&with_solution(&kind.quantity(equation), exact), axis, at, epsilon);
            let contact = line.contact_jump(equation, exact, epsilon).filter(|_| kind == Kind::Dirichlet);
            contact.into_iter().fold(whole, |whole, contact| whole - contact)
        };
        let (data, derived) = context.derivable(node, Reach::Place, derive)?;
        Ok(Jump { kind, data, derived })
    };
    let value = table.read("jump", |node| jump(node, Kind::Dirichlet))?.filter(|jump| !jump.data.expr.is_zero());
    let flux = match table.one_of(&KEYS[1..4])? {
        Some((2, node)) if context.dimension == 2 => {
            return Err(node.error(text!("slope_jump is for one dimension. Use flux_jump.")));
        }
        Some((2, node)) if line.resistance.is_some() => {
            let message = text!("A resistance acts on the flux, which slope_jump does not give. Use flux_jump.");
            return Err(Error::unsupported(&node.path, message));
        }
        Some((place, node)) => Some(jump(node, [Kind::Neumann, Kind::TotalFlux, Kind::Slope][place])?),
        None => None,
    };
    Ok(Interface { value, flux, ..line })
}

/// An expression on a line, as it is on the side of `inside`, with the normal towards the larger coordinate.
fn beside(expr: &Expr, axis: usize, inside: f64) -> Expr {
    let constant = |value: f64| expr.graph().constant(value);
    let normal = [(Var::Nx, constant(1.0 - axis as f64)), (Var::Ny, constant(axis as f64))];
    expr.one_sided().substitute(&normal).substitute(&[([Var::InsideX, Var::InsideY][axis], constant(inside))])
}

/// The jump of an expression across a line, with the normal towards the larger coordinate.
pub fn across(expr: &Expr, axis: usize, at: f64, epsilon: f64) -> Expr {
    beside(expr, axis, at + epsilon) - beside(expr, axis, at - epsilon)
}
