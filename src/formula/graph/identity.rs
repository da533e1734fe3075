//! Identities that rules of simplification miss, found by evaluation at arbitrary points (Schwartz 1980).
//!
//! Only arithmetic and powers are worked out. Any other function counts as one more variable, so that a narrow peak or
//! a branch of an `if` cannot pass for 0.

use super::arena::{Id, Node};
use super::expr::Expr;
use crate::formula::operation::{Binary::*, Unary::*};
use crate::formula::var::{Var, Vars};
use foldhash::HashMap;

const TRIALS: u32 = 6;
/// Terms that cancel leave no more than this of their sizes.
const ROUNDING: f64 = 1e-13;

/// A number of either sign, and of a size from 1/2 to 3/2.
fn arbitrary(id: Id, trial: u32) -> f64 {
    let mixed = libm::sin(f64::from(id) * 12.9898 + f64::from(trial) * 78.233 + 0.5) * 43_758.545_3;
    (0.5 + mixed.fract().abs()).copysign(mixed)
}

impl Expr {
    /// Its value in each trial, with the size that it would have if nothing cancelled.
    fn trials(&self) -> Vec<[f64; 2]> {
        let arena = self.graph.0.borrow();
        let order = arena.walk(&[self.id], &|_| true);
        let trial = |trial: u32| {
            let mut done: HashMap<Id, [f64; 2]> = HashMap::default();
            for &id in &order {
                let exact = |value: f64| [value, value.abs()];
                let power = |[a, size]: [f64; 2], n: f64| match libm::pow(a, n) {
                    value if value.is_finite() && a != 0.0 => [value, value.abs() * size / a.abs()],
                    _ => exact(arbitrary(id, trial)),
                };
                let value = match arena.node(id) {
                    Node::Constant(bits) => exact(f64::from_bits(bits)),
                    Node::Unary(Neg, a) => [-done[&a][0], done[&a][1]],
                    Node::Unary(Sqrt, a) => power(done[&a], 0.5),
                    Node::Binary(Pow, a, n) if arena.value(n).is_some() => power(done[&a], done[&n][0]),
                    Node::Binary(op @ (Add | Sub), a, b) => {
                        [op.of(done[&a][0], done[&b][0]), done[&a][1] + done[&b][1]]
                    }
                    Node::Binary(Mul | Chain, a, b) => [0, 1].map(|part| done[&a][part] * done[&b][part]),
                    Node::Binary(Div, a, b) => [done[&a][0] / done[&b][0], done[&a][1] / done[&b][0].abs()],
                    _ => exact(arbitrary(id, trial)),
                };
                done.insert(id, value);
            }
            done[&self.id]
        };
        (0..TRIALS).map(trial).collect()
    }

    /// Whether its terms cancel.
    pub fn vanishes(&self) -> bool {
        self.trials().iter().all(|[value, size]| value.is_finite() && value.abs() <= ROUNDING * size)
    }

    /// The number that it is equal to throughout, if there is one.
    pub fn uniform_value(&self) -> Option<f64> {
        let trials = self.trials();
        let [first, scale] = trials[0];
        let agrees = |[value, size]: &[f64; 2]| (value - first).abs() <= ROUNDING * (size + scale);
        let short = format!("{first:.11e}").parse().ok().filter(|&short: &f64| agrees(&[short, 0.0]));
        let value = if first.abs() <= ROUNDING * scale { 0.0 } else { short.unwrap_or(first) };
        (scale.is_finite() && trials.iter().all(agrees)).then_some(value)
    }

    /// The same function without the factors that cancel, such as r/r, which would have no value on an axis.
    pub fn reduced(&self) -> Self {
        if let Some(value) = self.as_constant().or_else(|| self.uniform_value()) {
            return self.graph.constant(value);
        }
        let anywhere = self.substitute(&[(Var::X, self.graph.constant(1.0)), (Var::Y, self.graph.constant(0.0))]);
        if (self - &anywhere).vanishes() { anywhere } else { self.collected(false).copied_into(&self.graph) }
    }

    /// The same function, made anew in this graph or in another.
    pub fn copied_into(&self, graph: &super::Graph) -> Self {
        let (order, mut image) = (self.graph.0.borrow().walk(&[self.id], &|_| true), HashMap::default());
        for id in order {
            let copy = graph.make(self.graph.expr(id).node().map(|operand| image[&operand]));
            image.insert(id, copy.id);
        }
        graph.expr(image[&self.id])
    }

    /// The set of its variables.
    pub(in crate::formula) fn vars(&self) -> Vars {
        self.graph.0.borrow().entry(self.id).vars
    }

    /// Its indices, measures and point sources.
    pub fn placeholders(&self) -> Vec<Var> {
        let arena = self.graph.0.borrow();
        let var = |id| if let Node::Var(var) = arena.node(id) { Some(var) } else { None };
        arena.dependents(&[self.id], Var::PLACEHOLDERS).into_iter().filter_map(var).collect()
    }

    /// The nodes that it is made of.
    pub(in crate::formula) fn size(&self) -> usize {
        self.graph.0.borrow().walk(&[self.id], &|_| true).len()
    }
}
