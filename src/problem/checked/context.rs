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
}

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
        let allowed = [Var::X, Var::Y, Var::Region, Var::T, Var::U, Var::Ux, Var::Uy];
        let formula = node.formula(&self.scope, if let Reach::Place = reach { &allowed[..4] } else { &allowed })?;
        if !self.transient && formula.expr.depends_on(&[Var::T]) {
            return Err(node.error(text!(
                "This depends on t, but the problem is steady. Remove t, or add a time section with end and initial."
            )));
        }
        Ok(formula)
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
        let missing =
            || text!("“auto” is derived from the exact solution. Give equation.exact, or write a formula here.");
        let mut formula = self.scope.get(super::names::EXACT).ok_or_else(|| node.error(missing()))?.clone();
        (formula.expr, formula.field) = (derive(&formula.expr), node.path.clone());
        Ok((formula, true))
    }

    /// Says that a key has no effect.
    pub fn ignore(&self, node: &Node, message: Text) {
        self.warnings.borrow_mut().push(Warning::new(WarningCode::Ignored, message).at(&node.path));
    }

    pub fn warnings(&self) -> Vec<Warning> {
        [self.scope.warnings(), self.warnings.take()].concat()
    }
}
