//! Finds the formulas that take `theta` to run through another turn than it does.

use super::arena::{Id, Node};
use super::expr::Expr;
use crate::formula::operation::{Binary::*, Unary::*};
use crate::formula::var::{Var, Vars};
use std::f64::consts::TAU;

/// Over one turn backwards from 0.
const SAMPLES: u32 = 64;

impl Expr {
    /// The same with each angle one turn greater.
    pub fn turned(&self) -> Self {
        let turn = |_, node| match node {
            Node::Binary(Angle | Atan2, ..) => self.graph.make(node) + TAU,
            _ => self.graph.make(node),
        };
        self.graph.expr(self.graph.rewrite(&[self.id], Vars::MAX, &turn).of(self.id))
    }

    /// Whether it takes a decision that would change at a negative `theta`, or that asks for its sign.
    pub fn tests_negative_angle(&self) -> bool {
        let (graph, angle) = (&self.graph, self.graph.var(Var::S));
        let free = graph.rewrite(&[self.id], Vars::MAX, &|_, node| match node {
            Node::Binary(Angle, ..) => angle.clone(),
            _ => graph.make(node),
        });
        let free = graph.expr(free.of(self.id));
        let order = graph.0.borrow().dependents(&[free.id], Var::S.bit());
        let is_pair = |a: Id, b: Id| a == angle.id && graph.expr(b).is_zero();
        // 0 < theta is sound as one end of a range, but not as the whole of a choice.
        let asks_sign = |id: Id| match graph.expr(id).node() {
            Node::Unary(Sign, a) => a == angle.id,
            Node::Binary(Less, a, b) => is_pair(a, b),
            Node::Select(condition, ..) => {
                matches!(graph.expr(condition).node(), Node::Binary(Less | AtMost, a, b) if is_pair(a, b) || is_pair(b, a))
            }
            _ => false,
        };
        order.into_iter().any(asks_sign) || free.switches().iter().any(Self::has_negative_root)
    }

    /// Only a piecewise linear function of the angle counts. Others, such as its cosine, may repeat with each turn.
    fn has_negative_root(&self) -> bool {
        let is_positive = |k: u32| self.at(&[(Var::S, -1e-9 - TAU * f64::from(k) / f64::from(SAMPLES))]) > 0.0;
        let vars = self.graph.0.borrow().entry(self.id).vars;
        vars == Var::S.bit()
            && self.derivative(Var::S).derivative(Var::S).is_zero()
            && (1..=SAMPLES).any(|k| is_positive(k) != is_positive(0))
    }
}
