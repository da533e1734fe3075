//! Which variables a formula depends on, and whether it may.

use super::graph::Expr;
use super::read::{Direction, Symbol, Syntax, clipped, utf16};
use super::scope::Scope;
use super::var::{Var, Vars};
use crate::error::{Error, Result};

impl Scope {
    /// The variables that the names of a formula bring in.
    pub(super) fn vars_of_names(&self, field: &str, text: &str, syntax: &Syntax, allowed: Vars) -> Result<Vars> {
        syntax.symbols().try_fold(0, |all, (symbol, span)| {
            let vars = match symbol {
                Symbol::Var(var) => var.bit(),
                Symbol::Partial(unknown, orders) if orders.of(Direction::Time) == 2 && orders.total() == 2 => {
                    Var::rate(unknown.into()).bit()
                }
                Symbol::Partial(unknown, _) => Var::value(unknown.into()).bit(),
                Symbol::Vector(first) => Var::set(&[0, 1].map(|axis| Var::value(usize::from(first) + axis))),
                Symbol::Radius => Var::set(&Var::POSITION[..self.variables().axes.len()]),
                Symbol::Angle => Var::set(&Var::POSITION),
                Symbol::User(place) => self.named(place).formula.vars,
                _ => 0,
            };
            self.check(field, Some(symbol), vars, allowed).map_err(|error| error.spanning(utf16(text, span)))?;
            Ok(all | vars)
        })
    }

    /// Those of what a formula computes, to which its derivatives and deltas may have added.
    pub(super) fn vars_of_expr(&self, field: &str, expr: &Expr, allowed: Vars) -> Result<Vars> {
        self.check(field, None, expr.vars(), allowed).map(|()| expr.vars())
    }

    fn check(&self, field: &str, symbol: Option<Symbol>, vars: Vars, allowed: Vars) -> Result<()> {
        let (names, axes) = (&self.glossary.names, &self.variables().axes);
        if vars & !allowed & Var::PLACEHOLDERS != 0 {
            let message =
                text!("delta can stand only in the source of the equation and in the initial data. Remove it here.");
            return Err(Error::input(field, message));
        }
        if let Some(name) = self
            .variables()
            .eigenvalue
            .as_ref()
            .filter(|_| vars & Var::Shift.bit() != 0 && allowed & Var::OF_UNKNOWNS == 0)
        {
            let message = text!(
                "{name} is the eigenvalue, which is not known yet. Remove it here, or give it a value as a parameter.",
                name
            );
            return Err(Error { unknown_name: Some(name.clone()), ..Error::input(field, message) });
        }
        let absent = if axes.len() == 1 { Var::set(&[Var::Y, Var::Uy, Var::Uxy, Var::Uyy, Var::Ny]) } else { 0 };
        let absent = Var::for_all_unknowns(absent);
        let allowed = Var::for_all_unknowns(allowed) & !absent;
        let Some(variable) = names.of_vars(vars & !allowed).into_iter().next() else { return Ok(()) };
        let name = clipped(&symbol.map_or(variable.clone(), |symbol| names.of(symbol)));
        let mut list = names.of_vars(allowed & !Var::set(&Var::NORMAL));
        list.retain(|name| !name.is_empty());
        let list = list.join(", ");
        let message = match (name == variable, list.is_empty()) {
            _ if vars & absent != 0 => text!(
                "{name} needs two dimensions, and this problem has only {axis}. Remove {name}, or give domain.y.",
                name,
                axis = axes[0]
            ),
            (true, true) => {
                text!("This must be a constant, so it cannot depend on {name}. Use only numbers and parameters.", name)
            }
            (true, false) => text!("This formula can depend only on {list}. Remove {name} from it.", list, name),
            (false, true) => text!(
                "This must be a constant, but {name} depends on {variable}. Use only numbers and parameters.",
                name,
                variable
            ),
            (false, false) => text!(
                "This formula can depend only on {list}, but {name} depends on {variable}. Write it without {name}.",
                list,
                name,
                variable
            ),
        };
        // A built-in name that cannot be meant here may be a parameter that is still to be added.
        let mends = match symbol {
            Some(Symbol::User(_)) => (variable == "s" && self.get("s").is_none()).then_some(variable),
            Some(Symbol::Radius | Symbol::Angle | Symbol::Var(Var::T)) => {
                Some(name).filter(|name| !names.is_reserved(name))
            }
            _ => None,
        };
        Err(Error { unknown_name: mends, ..Error::input(field, message) })
    }
}
