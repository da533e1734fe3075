//! What the readers of a document's sections share.

use super::{files::Shelf, reader::Node};
use crate::error::{Result, Warning, WarningCode};
use crate::formula::{Expr, Formula, Scope, Var};
use crate::text::Text;
use std::cell::RefCell;

/// What a formula may depend on.
#[derive(Clone, Copy)]
pub enum Reach {
    /// Position and time.
    Place,
    /// Those, u and its gradient.
    Solution,
    /// Position, time and deltas.
    Initial,
    /// All of these.
    Source,
}

impl Reach {
    pub fn vars(self) -> Vec<Var> {
        let plain = if let Self::Place | Self::Initial = self { &SOLVED[..4] } else { &SOLVED };
        plain.iter().copied().chain(matches!(self, Self::Initial | Self::Source).then_some(Var::Delta(0))).collect()
    }
}

/// What a coefficient may depend on. The first four are the place and the time.
pub const SOLVED: [Var; 7] = [Var::X, Var::Y, Var::Region, Var::T, Var::U, Var::Ux, Var::Uy];

pub struct Context<'a> {
    pub scope: Scope,
    pub dimension: usize,
    pub transient: bool,
    pub files: Shelf<'a>,
    warnings: RefCell<Vec<Warning>>,
}

impl<'a> Context<'a> {
    pub fn new(scope: Scope, dimension: usize, transient: bool, files: Shelf<'a>) -> Self {
        Self { scope, dimension, transient, files, warnings: RefCell::default() }
    }

    pub fn formula(&self, node: &Node, reach: Reach) -> Result<Formula> {
        let formula = node.formula(&self.scope, &reach.vars())?;
        self.check_steady(node, &formula.expr).map(|()| formula)
    }

    pub fn check_steady(&self, node: &Node, expr: &Expr) -> Result<()> {
        if !self.transient && expr.depends_on(&[Var::T]) {
            return Err(node.error(text!(
                "This depends on t, but the problem is steady. Remove t, or add a time section with end and initial."
            )));
        }
        Ok(())
    }

    /// The formula that stands in for a key that is absent.
    pub fn default(&self, field: &str, text: &str) -> Formula {
        self.scope.read(field, text, &[]).expect("defaults are numbers")
    }

    /// A formula, or the word `auto`, which is `derive` of the exact solution.
    pub fn derivable(&self, node: &Node, reach: Reach, derive: impl FnOnce(&Expr) -> Expr) -> Result<(Formula, bool)> {
        if !node.says("auto") || self.scope.get("auto").is_some() {
            return Ok((self.formula(node, reach)?, false));
        }
        let mut formula = self.exact(node)?.clone();
        (formula.expr, formula.field) = (derive(&formula.expr), node.path.clone());
        Ok((formula, true))
    }

    /// The exact solution, for a key that says `auto`.
    pub fn exact(&self, node: &Node) -> Result<&Formula> {
        let missing =
            || text!("“auto” is derived from the exact solution. Give equation.exact, or write a formula here.");
        self.scope.get(super::exact_names::EXACT).ok_or_else(|| node.error(missing()))
    }

    /// Says that a key has no effect.
    pub fn ignore(&self, node: &Node, message: Text) {
        self.warn(Warning::new(WarningCode::Ignored, message).at(&node.path));
    }

    pub fn warn(&self, warning: Warning) {
        warning.add_to(&mut self.warnings.borrow_mut());
    }

    pub fn warnings(&self) -> Vec<Warning> {
        [self.scope.warnings(), self.warnings.take()].concat()
    }
}
