//! An expression as a sum of terms.

use super::arena::Node;
use super::expr::Expr;
use crate::formula::operation::{Binary::*, Unary::*};
use crate::formula::var::Var;

/// The most terms that an expression is split into, and the most levels that are looked through for them.
const MOST_TERMS: usize = 64;
const MOST_DEPTH: usize = 64;

impl Expr {
    /// Terms whose sum it is. Products are multiplied out, and an `if` on `vars` is kept whole.
    pub fn terms(&self, vars: &[Var]) -> Vec<Self> {
        self.split(vars, MOST_DEPTH, &mut (16 * MOST_TERMS))
    }

    fn split(&self, vars: &[Var], depth: usize, visits: &mut usize) -> Vec<Self> {
        if depth == 0 || *visits == 0 || !self.depends_on(vars) {
            return vec![self.clone()];
        }
        *visits -= 1;
        let (graph, zero) = (&self.graph, self.graph.constant(0.0));
        let mut of = |id| graph.expr(id).split(vars, depth - 1, visits).into_iter();
        let terms: Vec<Self> = match self.node() {
            Node::Unary(Neg, a) => of(a).map(|term| -term).collect(),
            Node::Binary(Add, a, b) => of(a).chain(of(b)).collect(),
            Node::Binary(Sub, a, b) => of(a).chain(of(b).map(|term| -term)).collect(),
            Node::Binary(Mul, a, b) => {
                let (left, right) = (of(a), of(b));
                left.flat_map(|left| right.clone().map(move |right| &left * right)).collect()
            }
            // The parts of a quotient may have poles that the whole has not.
            Node::Binary(Div, a, b) if !graph.expr(b).depends_on(vars) => of(a).map(|it| it / graph.expr(b)).collect(),
            Node::Select(condition, a, b) if !graph.expr(condition).depends_on(vars) => {
                let condition = graph.expr(condition);
                let then = of(a).map(|term| condition.select(&term, &zero));
                then.chain(of(b).map(|term| condition.select(&zero, &term))).collect()
            }
            _ => Vec::new(),
        };
        if (1..=MOST_TERMS).contains(&terms.len()) { terms } else { vec![self.clone()] }
    }

    /// It as a sum of products, each of a factor without `var` and one with nothing else, if it can be seen to be one.
    pub fn separated(&self, var: Var) -> Option<Vec<[Self; 2]>> {
        if self.is_only_of(var) {
            return Some(vec![[self.graph.constant(1.0), self.clone()]]);
        }
        self.terms(&[var]).iter().filter(|term| !term.is_zero()).map(|term| term.factors(var, MOST_DEPTH / 4)).collect()
    }

    fn is_only_of(&self, var: Var) -> bool {
        self.graph.0.borrow().walk(&[self.id], &|_| true).into_iter().all(|id| match self.graph.expr(id).node() {
            Node::Var(other) => other == var,
            _ => true,
        })
    }

    fn factors(&self, var: Var, depth: usize) -> Option<[Self; 2]> {
        let (graph, one, zero) = (&self.graph, self.graph.constant(1.0), self.graph.constant(0.0));
        let of = |id| graph.expr(id).factors(var, depth.checked_sub(1)?);
        match self.node() {
            _ if !self.depends_on(&[var]) => Some([self.clone(), one]),
            _ if self.is_only_of(var) => Some([one, self.clone()]),
            Node::Unary(Neg, a) => of(a).map(|[rest, own]| [-rest, own]),
            Node::Binary(op @ (Mul | Div), a, b) => {
                of(a).zip(of(b)).map(|(a, b)| [0, 1].map(|part| a[part].binary(op, &b[part])))
            }
            Node::Select(condition, a, b) if !graph.expr(condition).depends_on(&[var]) => {
                let condition = graph.expr(condition);
                match [a, b].map(|branch| graph.expr(branch).is_zero()) {
                    [_, true] => of(a).map(|[rest, own]| [condition.select(&rest, &zero), own]),
                    [true, _] => of(b).map(|[rest, own]| [condition.select(&zero, &rest), own]),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
