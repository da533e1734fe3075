//! What the shape of an expression tells: the factor of a variable in it, and whether it jumps.

use super::arena::{Id, Node};
use super::expr::Expr;
use crate::formula::operation::{Binary::*, Unary::*};
use crate::formula::var::Var;
use foldhash::HashMap;

impl Expr {
    /// `[factor, rest]`, such that this is factor × `var` + rest. Nothing is divided by the variable, so either may
    /// still depend on it: u² has the factor u, and sin(u) is all rest.
    pub(crate) fn factor_out(&self, var: Var) -> [Self; 2] {
        let (graph, zero) = (&self.graph, self.graph.constant(0.0));
        let mut known: HashMap<Id, [Self; 2]> = HashMap::default();
        let order = graph.0.borrow().dependents(&[self.id], var.bit());
        for id in order {
            let split = |id: Id| known.get(&id).cloned().unwrap_or_else(|| [zero.clone(), graph.expr(id)]);
            let whole = [zero.clone(), graph.expr(id)];
            let parts = match graph.expr(id).node() {
                Node::Var(own) if own == var => [graph.constant(1.0), zero.clone()],
                Node::Unary(Neg, a) => split(a).map(|part| -part),
                Node::Binary(op @ (Add | Sub), a, b) => [0, 1].map(|i| split(a)[i].binary(op, &split(b)[i])),
                Node::Binary(Mul | Chain, a, b) => match (split(a), split(b)) {
                    (_, [factor, rest]) if rest.is_zero() => [graph.expr(a) * factor, rest],
                    ([first, lead], [second, rest]) => [first * graph.expr(b) + &lead * second, lead * rest],
                },
                Node::Binary(Div, a, b) => split(a).map(|part| part / graph.expr(b)),
                Node::Binary(Pow, a, n) => match (split(a), graph.expr(n).as_constant()) {
                    ([factor, rest], Some(n @ 1.0..)) if rest.is_zero() => [factor * graph.expr(a).powf(n - 1.0), rest],
                    _ => whole.clone(),
                },
                Node::Select(condition, a, b) => [0, 1].map(|i| match (&split(a)[i], &split(b)[i]) {
                    (a, b) if a == b => a.clone(),
                    (a, b) => graph.expr(condition).select(a, b),
                }),
                _ => whole.clone(),
            };
            // A factor of 0 with a rest that is free of the variable shows terms that have cancelled.
            known.insert(id, if parts[0].is_zero() && parts[1].depends_on(&[var]) { whole } else { parts });
        }
        known.remove(&self.id).unwrap_or([zero, self.clone()])
    }

    /// Whether it may jump as these variables change. Its derivative then leaves out the jump.
    pub(crate) fn may_jump(&self, vars: &[Var]) -> bool {
        let (arena, vars) = (self.graph.0.borrow(), Var::set(vars));
        arena.dependents(&[self.id], vars).into_iter().any(|id| match arena.node(id) {
            Node::Var(Var::Region) | Node::Unary(Sign | Floor | Not, _) => true,
            Node::Binary(op, ..) => op.decides(),
            Node::Select(condition, ..) => arena.entry(condition).vars & vars != 0,
            _ => false,
        })
    }
}
