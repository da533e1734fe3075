//! Making nodes. Constants are folded, and each rule looks only a step or two into the operands.
//!
//! The rules change a finite value by rounding at most. A few give a value where there was none: 0 a, 0/a and a - a
//! are 0 whatever a is, which is what lets a parameter of 0 switch a term off.

use super::arena::{Arena, Id, Node};
use crate::formula::operation::{Binary, Binary::*, Cylinder::J, Unary, Unary::*};
use std::f64::consts::E;

impl Arena {
    pub fn make(&mut self, node: Node) -> Id {
        let simpler = match node {
            Node::Constant(_) | Node::Var(_) | Node::Symbol(_) => None,
            Node::Unary(op, a) => self.simplify_unary(op, a),
            Node::Binary(op, a, b) => self.simplify_binary(op, a, b),
            Node::Select(condition, a, b) => self.value(condition).map(|value| match value {
                0.0 => b,
                _ if value.is_nan() => condition,
                _ => a,
            }),
        };
        simpler.unwrap_or_else(|| self.intern(node))
    }

    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        self.make(Node::Unary(op, a))
    }

    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        self.make(Node::Binary(op, a, b))
    }

    /// Whether `a` goes before `b` where their order is free. Constants go first.
    pub fn precedes(&self, a: Id, b: Id) -> bool {
        (self.value(a).is_none(), a) < (self.value(b).is_none(), b)
    }

    fn simplify_unary(&mut self, op: Unary, a: Id) -> Option<Id> {
        if let Some(value) = self.value(a) {
            return Some(self.constant(op.of(value)));
        }
        Some(match (op, self.node(a)) {
            (Neg, Node::Unary(Neg, inner)) => inner,
            (Abs, _) if self.entry(a).nonnegative => a,
            (Log, Node::Unary(Cosh, inner)) => self.unary(LogCosh, inner),
            // As |a|, the kink is seen as a break, and has a slope on each side.
            (Sqrt, Node::Binary(Pow, base, n)) if self.value(n) == Some(2.0) => self.unary(Abs, base),
            _ => return None,
        })
    }

    fn simplify_binary(&mut self, op: Binary, a: Id, b: Id) -> Option<Id> {
        Some(match (op, self.value(a), self.value(b)) {
            (Cylinder(J), Some(order @ (0.0 | 1.0)), _) => self.unary(Bessel(order as u8), b),
            (_, Some(a), Some(b)) => self.constant(op.of(a, b)),
            (Add | Mul | Min | Max | Equal, ..) if self.precedes(b, a) => self.binary(op, b, a),
            (Add, Some(0.0), _) | (Mul, Some(1.0), _) | (Chain, _, Some(0.0)) => b,
            (Sub, _, Some(0.0)) | (Mul | Div | And, Some(0.0), _) | (Div | Pow, _, Some(1.0)) => a,
            (Sub, Some(0.0), _) | (Mul, Some(-1.0), _) => self.unary(Neg, b),
            (Sub, ..) if a == b => self.constant(0.0),
            (Min | Max, ..) if a == b => a,
            (Mul, ..) if a == b => self.power(a, 2.0),
            (Mul, Some(factor), _) => return self.gather_factors(factor, b),
            (Chain, _, Some(_)) => self.binary(Mul, a, b),
            (Chain, Some(outer), _) if outer.is_finite() => self.binary(Mul, a, b),
            (Div, ..) => {
                let reciprocal = self.bounded_reciprocal(b)?;
                self.binary(Mul, a, reciprocal)
            }
            (Pow, Some(E), _) => self.unary(Exp, b),
            (Pow, _, Some(n)) => return self.simplify_power(a, n),
            _ => return None,
        })
    }

    fn power(&mut self, base: Id, n: f64) -> Id {
        let n = self.constant(n);
        self.binary(Pow, base, n)
    }

    /// c (d a) = (c d) a.
    fn gather_factors(&mut self, factor: f64, b: Id) -> Option<Id> {
        let (product, rest) = match self.node(b) {
            Node::Unary(Neg, rest) => (-factor, rest),
            Node::Binary(Mul, first, rest) => (factor * self.value(first)?, rest),
            _ => return None,
        };
        product.is_normal().then(|| {
            let product = self.constant(product);
            self.binary(Mul, product, rest)
        })
    }

    fn simplify_power(&mut self, base: Id, n: f64) -> Option<Id> {
        Some(match (self.node(base), n) {
            (_, 0.0) => self.constant(1.0),
            (_, 0.5) => self.unary(Sqrt, base),
            // These two make r^2 a polynomial, with every derivative at the origin.
            (Node::Unary(Sqrt, inner), _) if self.entry(inner).nonnegative && !self.is_root(inner) => {
                self.power(inner, n / 2.0)
            }
            (Node::Unary(Abs, inner), _) if n % 2.0 == 0.0 => self.power(inner, n),
            (Node::Unary(Cosh, _) | Node::Binary(Add, ..), ..0.0) => {
                let reciprocal = self.bounded_reciprocal(base)?;
                self.power(reciprocal, -n)
            }
            _ => return None,
        })
    }

    /// Rules stop at these, or they would recurse down a long chain of them.
    fn is_root(&self, id: Id) -> bool {
        matches!(self.node(id), Node::Unary(Sqrt | Abs, _))
    }

    /// 1/b in a form that does not pass through infinity, for the denominators of common layers and fronts.
    fn bounded_reciprocal(&mut self, b: Id) -> Option<Id> {
        let (base, n) = match self.node(b) {
            Node::Binary(Pow, base, n) => (base, self.value(n).filter(|&n| n > 0.0)?),
            _ => (b, 1.0),
        };
        let reciprocal = match self.node(base) {
            Node::Unary(Cosh, inner) => Node::Unary(Sech, inner),
            Node::Binary(Add, one, term) if self.value(one) == Some(1.0) => match self.node(term) {
                Node::Unary(Exp, inner) => Node::Unary(Fermi, inner),
                _ => return None,
            },
            _ => return None,
        };
        let reciprocal = self.make(reciprocal);
        Some(self.power(reciprocal, n))
    }
}
