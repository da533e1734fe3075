//! Symbolic derivatives, in one sweep from the leaves up, so that each adds a few nodes for each node it is given.
//!
//! They are piecewise: conditions, sign and floor count as constants.

use super::arena::{Direction, Id, Node};
use super::expr::Expr;
use crate::formula::operation::{Binary, Binary::*, Cylinder::*, Unary, Unary::*};
use crate::formula::var::{AXES, Var};
use std::f64::consts::{FRAC_2_SQRT_PI, LOG10_E};

impl Expr {
    /// The partial derivative.
    #[inline(never)]
    pub fn derivative(&self, var: Var) -> Self {
        self.differentiate(Direction::Partial(var), &[(var, self.graph.constant(1.0))])
    }

    /// The derivative along an axis, with the unknowns held fixed.
    pub fn along(&self, axis: usize) -> Self {
        self.derivative(Var::POSITION[axis])
    }

    /// The derivative along an axis, with the unknowns and their gradients as functions of position.
    ///
    /// # Panics
    /// If it depends on a rate or on a second derivative, whose derivatives have no [`Var`].
    pub fn total_derivative(&self, axis: usize) -> Self {
        let (var, vars) = (|var| self.graph.var(var), self.graph.0.borrow().entry(self.id).vars);
        let mut seeds = vec![(Var::POSITION[axis], self.graph.constant(1.0))];
        for unknown in 0..Var::unknowns_in(vars) {
            seeds.push((Var::value(unknown), var(Var::partial(unknown, axis))));
            seeds.extend((0..AXES).map(|other| (Var::partial(unknown, other), var(Var::second(unknown, axis, other)))));
        }
        let beyond = seeds.iter().fold(vars & Var::OF_UNKNOWNS, |left, (var, _)| left & !var.bit());
        assert!(beyond == 0, "no variable holds this derivative of an unknown");
        self.differentiate(Direction::Total(axis as u8), &seeds)
    }

    /// The derivative along an axis or, after those, in time, whatever derivatives of the unknowns it holds.
    pub fn jet_derivative(&self, along: usize) -> Self {
        let graph = &self.graph;
        let raised = |var: Var| {
            let mut counts = var.counts();
            counts[along] = counts[along].saturating_add(1);
            match (var, self.bracketed(var)) {
                (_, Some(inner)) if along == AXES => inner.jet_derivative(along).bracket([counts[0], counts[1]]),
                (Var::Bracket(id, _), _) => graph.var(Var::Bracket(id, [counts[0], counts[1]])),
                _ => graph.var(Var::derived(var.unknown().unwrap_or_default(), counts)),
            }
        };
        let own = (Var::POSITION.get(along).copied().unwrap_or(Var::T), graph.constant(1.0));
        let seeds: Vec<_> = self.jets().into_iter().map(|var| (var, raised(var))).chain([own]).collect();
        self.differentiate(Direction::Total(along as u8), &seeds)
    }

    /// `seeds` holds the derivatives of the variables that vary in this direction.
    fn differentiate(&self, direction: Direction, seeds: &[(Var, Self)]) -> Self {
        let graph = &self.graph;
        let zero = graph.constant(0.0);
        let known = |id: Id| graph.0.borrow().derivatives.get(&(id, direction)).copied();
        let slope = |id: Id| graph.expr(known(id).unwrap_or(zero.id));
        let vars = seeds.iter().fold(0, |vars, (var, _)| vars | var.bit());
        let order = {
            let arena = graph.0.borrow();
            arena.walk(&[self.id], &|id| arena.entry(id).vars & vars != 0 && known(id).is_none())
        };
        for id in order {
            let value = graph.expr(id);
            let result = match value.node() {
                Node::Var(var) => seeds.iter().find(|seed| seed.0 == var).map(|seed| seed.1.clone()),
                node if node.operands().all(|id| slope(id).is_zero()) => None,
                Node::Unary(op, a) => outer(op, &graph.expr(a), &value).map(|outer| chain(&outer, &slope(a))),
                Node::Binary(op, a, b) => binary(op, [&graph.expr(a), &graph.expr(b)], [&slope(a), &slope(b)], &value),
                Node::Select(condition, a, b) => Some(branch(&graph.expr(condition), &slope(a), &slope(b))),
                Node::Constant(_) | Node::Symbol(_) => None,
            };
            let result = result.map_or(zero.id, |result| result.id);
            graph.0.borrow_mut().derivatives.insert((id, direction), result);
        }
        slope(self.id)
    }

    fn is_lipschitz(&self) -> bool {
        self.graph.0.borrow().entry(self.id).lipschitz
    }
}

/// The product in which an `inner` of exactly 0 wins over an `outer` that is not finite.
fn chain(outer: &Expr, inner: &Expr) -> Expr {
    outer.binary(Chain, inner)
}

fn branch(condition: &Expr, then: &Expr, otherwise: &Expr) -> Expr {
    if then == otherwise { then.clone() } else { condition.select(then, otherwise) }
}

/// f'(a), given `value` = f(a). None stands for 0.
fn outer(op: Unary, a: &Expr, value: &Expr) -> Option<Expr> {
    let of = |op| a.unary(op);
    let one_less_square = || (1.0 - a) * (1.0 + a);
    let gaussian = || (-a.powf(2.0)).unary(Exp);
    Some(match op {
        Sign | Floor | Not => return None,
        Neg => a.graph.constant(-1.0),
        Abs => of(Sign),
        Sqrt => 0.5 / value,
        Exp => value.clone(),
        Log => 1.0 / a,
        Log10 => LOG10_E / a,
        Sin => of(Cos),
        Cos => -of(Sin),
        Tan => 1.0 + value.powf(2.0),
        Asin => 1.0 / one_less_square().sqrt(),
        Acos => -1.0 / one_less_square().sqrt(),
        Atan => 1.0 / (1.0 + a.powf(2.0)),
        Sinh => of(Cosh),
        Cosh => of(Sinh),
        // 1 - tanh² would lose every digit in the tails.
        Tanh => of(Sech).powf(2.0),
        Sech => -(value * of(Tanh)),
        Asinh => 1.0 / (1.0 + a.powf(2.0)).sqrt(),
        Acosh => 1.0 / (-one_less_square()).sqrt(),
        Atanh => 1.0 / one_less_square(),
        Erf => FRAC_2_SQRT_PI * gaussian(),
        Erfc => -FRAC_2_SQRT_PI * gaussian(),
        LogCosh => of(Tanh),
        Fermi => -(value * (-a).unary(Fermi)),
        Bessel(0) => -of(Bessel(1)),
        // The recurrence that does not divide by a.
        Bessel(n) => 0.5 * (of(Bessel(n - 1)) - of(Bessel(n + 1))),
    })
}

/// The derivative of `value` = a op b, given those of a and b. None stands for 0.
fn binary(op: Binary, [a, b]: [&Expr; 2], [da, db]: [&Expr; 2], value: &Expr) -> Option<Expr> {
    // One term of the product rule. A factor that vanishes with a finite slope wins over an infinite slope of the
    // other, as in u sqrt(u) at 0.
    let term = |factor: &Expr, other: &Expr, slope: &Expr| match slope.is_zero() {
        true => slope.clone(),
        false if factor.is_lipschitz() && !other.is_lipschitz() => chain(slope, factor),
        false => factor * slope,
    };
    Some(match op {
        Less | AtMost | Equal | And | Or => return None,
        Add | Sub | Otherwise => da.binary(op, db),
        Mul => term(b, a, da) + term(a, b, db),
        Div => (da - value * db) / b,
        Chain => chain(da, b) + chain(a, db),
        Pow => chain(&chain(&a.pow(&(b - 1.0)), b), da) + chain(&chain(&a.unary(Log), value), db),
        // A tie goes to a, which is the constant if there is one.
        Min => branch(&b.binary(Less, a), db, da),
        Max => branch(&a.binary(Less, b), db, da),
        Atan2 | Angle => (b * da - a * db) / (a.powf(2.0) + b.powf(2.0)),
        // The recurrences that do not divide by b.
        Cylinder(kind) => {
            let [below, above] = [a - 1.0, a + 1.0].map(|order| order.binary(op, b));
            let outer = match kind {
                J | Y => 0.5 * (below - above),
                I => 0.5 * (below + above),
                K => -0.5 * (below + above),
            };
            chain(&outer, db) + chain(&a.graph.constant(f64::NAN), da)
        }
    })
}
