//! Collects like terms and equal factors, so that a derivative can be read. The result is for writing out, and for
//! telling that terms cancel.

use super::arena::{Arena, Id, Node};
use super::expr::Expr;
use crate::formula::operation::{Binary::*, Unary::*};
use foldhash::HashMap;

/// A larger expression is left as it is.
const MOST_NODES: usize = 2000;
/// A product is not multiplied out into more terms than these.
const MOST_TERMS: usize = 48;
/// Numbers this close, in proportion, differ only by rounding.
const ROUNDING: f64 = 1e-14;

/// A coefficient, and factors with their exponents.
type Term = (f64, Vec<(Id, f64)>);
type Sum = Vec<Term>;

impl Expr {
    /// The same function as a sum of unlike terms. With `expand`, products of sums are multiplied out first.
    pub(in crate::formula) fn collected(&self, expand: bool) -> Self {
        self.graph.build(|arena| {
            let order = arena.walk(&[self.id], &|_| true);
            if order.len() > MOST_NODES {
                return self.id;
            }
            let mut collector = Collector { arena, expand, sums: HashMap::default(), built: HashMap::default() };
            for id in order {
                let sum = collector.sum(id);
                collector.sums.insert(id, sum);
            }
            let sum = collector.over_common_powers(collector.sums[&self.id].clone());
            collector.build(&sum)
        })
    }
}

fn atom(id: Id) -> Sum {
    vec![(1.0, vec![(id, 1.0)])]
}

fn number(value: f64) -> Sum {
    if value == 0.0 { Vec::new() } else { vec![(value, Vec::new())] }
}

/// A numerator and a denominator, which is 1 for a number that reads better as a decimal.
fn fraction(value: f64) -> [f64; 2] {
    let is_near = |other: f64| (other - value).abs() <= ROUNDING * value.abs();
    let decimal = format!("{value:.7e}").parse().ok().filter(|&short| is_near(short));
    let most = if decimal.is_some() { 8 } else { 1000 };
    let exact = (1..=most).map(f64::from).map(|q| [(value * q).round(), q]).find(|[p, q]| is_near(p / q));
    exact.filter(|[p, q]| p.abs() < 1e6 && (decimal.is_none() || *q != 5.0)).unwrap_or([decimal.unwrap_or(value), 1.0])
}

/// Adds to the weight of an item of a list, and drops the item if the two cancel.
fn accumulate<T>(list: &mut Vec<T>, at: usize, more: f64, weight: impl Fn(&mut T) -> &mut f64) {
    let total = weight(&mut list[at]);
    *total += more;
    if total.is_finite() && total.abs() <= ROUNDING * more.abs() {
        list.remove(at);
    }
}

fn add(mut sum: Sum, terms: impl IntoIterator<Item = Term>) -> Sum {
    for (coefficient, factors) in terms {
        let has = |&(id, n): &(Id, f64)| factors.iter().any(|other| other.0 == id && (other.1 - n).abs() <= ROUNDING);
        match sum.iter().position(|term| term.1.len() == factors.len() && term.1.iter().all(has)) {
            Some(at) => accumulate(&mut sum, at, coefficient, |term| &mut term.0),
            None => sum.push((coefficient, factors)),
        }
    }
    sum
}

struct Collector<'a> {
    arena: &'a mut Arena,
    expand: bool,
    sums: HashMap<Id, Sum>,
    /// The terms of each sum that has been made a node.
    built: HashMap<Id, Sum>,
}

impl Collector<'_> {
    fn sum(&mut self, id: Id) -> Sum {
        let of = |id: Id| self.sums[&id].clone();
        match self.arena.node(id) {
            Node::Constant(bits) => number(f64::from_bits(bits)),
            Node::Unary(Neg, a) => self.product(number(-1.0), of(a)),
            Node::Unary(Sqrt, a) => self.power(of(a), 0.5),
            Node::Unary(Bessel(order @ 2..), a) => self.bessel(order, a),
            Node::Binary(Add, a, b) => add(of(a), of(b)),
            Node::Binary(Sub, a, b) => add(of(a), of(b).into_iter().map(|(weight, factors)| (-weight, factors))),
            Node::Binary(Chain, a, b) if !self.arena.entry(a).lipschitz && self.has_branches(b) => self.guarded(a, b),
            Node::Binary(Mul | Chain, a, b) => self.product(of(a), of(b)),
            Node::Binary(Div, a, b) => {
                let (above, below) = (of(a), of(b));
                let reciprocal = self.power(below, -1.0);
                self.product(above, reciprocal)
            }
            Node::Binary(Pow, a, b) if self.arena.value(b).is_some() => {
                self.power(of(a), self.arena.value(b).unwrap_or(1.0))
            }
            node => {
                let operands: Vec<(Id, Id)> = node.operands().map(|old| (old, self.rebuilt(old))).collect();
                atom(self.arena.intern(node.map(|id| operands.iter().find(|it| it.0 == id).map_or(id, |it| it.1))))
            }
        }
    }

    fn has_branches(&self, id: Id) -> bool {
        self.arena.walk(&[id], &|_| true).into_iter().any(|id| matches!(self.arena.node(id), Node::Select(..)))
    }

    /// The chain rule's product, which is 0 wherever the inner derivative is, even if the outer one is not finite.
    fn guarded(&mut self, outer: Id, inner: Id) -> Sum {
        let product = self.product(self.sums[&outer].clone(), self.sums[&inner].clone());
        let (product, inner, zero) = (self.build(&product), self.rebuilt(inner), self.arena.constant(0.0));
        let is_flat = self.arena.intern(Node::Binary(Equal, inner, zero));
        atom(self.arena.intern(Node::Select(is_flat, zero, product)))
    }

    /// The orders that derivatives of J₀ and J₁ bring, in terms of those two by the recurrence, so that they can cancel.
    fn bessel(&mut self, order: u8, argument: Id) -> Sum {
        let (reciprocal, argument) = (self.power(self.sums[&argument].clone(), -1.0), self.rebuilt(argument));
        let [mut before, mut last] = [0, 1].map(|n| atom(self.arena.intern(Node::Unary(Bessel(n), argument))));
        for n in 1..order {
            let ratio = self.product(number(2.0 * f64::from(n)), reciprocal.clone());
            let next = add(self.product(ratio, last.clone()), self.product(number(-1.0), before));
            (before, last) = (last, next);
        }
        last
    }

    fn product(&mut self, a: Sum, b: Sum) -> Sum {
        let is_number = |sum: &Sum| sum.iter().all(|term| term.1.is_empty());
        let spreads = is_number(&a) || is_number(&b) || (self.expand && a.len() * b.len() <= MOST_TERMS);
        let [a, b] = [a, b].map(|sum| if spreads || sum.len() == 1 { sum } else { atom(self.build(&sum)) });
        let times = |left: &Term, right: &Term| {
            let mut factors = left.1.clone();
            for &(id, n) in &right.1 {
                match factors.iter().position(|factor| factor.0 == id) {
                    Some(at) => accumulate(&mut factors, at, n, |factor| &mut factor.1),
                    None => factors.insert(factors.partition_point(|it| self.rank(it.0) < self.rank(id)), (id, n)),
                }
            }
            (left.0 * right.0, factors)
        };
        a.iter().fold(Vec::new(), |sum, left| add(sum, b.iter().map(|right| times(left, right))))
    }

    /// Constants go first in a product, and then variables.
    fn rank(&self, id: Id) -> (bool, bool, Id) {
        (self.arena.entry(id).vars != 0, self.arena.node(id).operands().next().is_some(), id)
    }

    fn power(&mut self, base: Sum, n: f64) -> Sum {
        match &base[..] {
            // A root is not taken of each factor, since two of them may be negative.
            [(coefficient, factors)]
                if n.fract() == 0.0 || (*coefficient == 1.0 && matches!(factors[..], [(_, m)] if m % 2.0 != 0.0)) =>
            {
                vec![(libm::pow(*coefficient, n), factors.iter().map(|&(id, m)| (id, m * n)).collect())]
            }
            _ => vec![(1.0, vec![(self.build(&base), n)])],
        }
    }

    /// Writes sⁿ⁺¹ as sⁿ times the terms of s, where that cancels terms, as it does for s = x² + y² in a Laplacian.
    fn over_common_powers(&mut self, mut sum: Sum) -> Sum {
        let factors = sum.iter().flat_map(|term| &term.1).copied();
        let powers: Vec<(Id, f64)> = factors.filter(|(id, n)| *n < 0.0 && self.built.contains_key(id)).collect();
        for (base, n) in powers.into_iter().take(if self.expand { MOST_TERMS } else { 0 }) {
            let mut trial = Vec::new();
            for term in &sum {
                let mut terms = vec![term.clone()];
                if term.1.iter().any(|&(id, m)| id == base && (m - n - 1.0).abs() <= ROUNDING) {
                    let lowered = self.product(terms, vec![(1.0, vec![(base, -1.0)])]);
                    terms = self.product(lowered, self.built[&base].clone());
                }
                trial = add(trial, terms);
            }
            if trial.len() < sum.len() {
                sum = trial;
            }
        }
        sum
    }

    fn rebuilt(&mut self, id: Id) -> Id {
        self.build(&self.sums[&id].clone())
    }

    /// The nodes are stored as they are: simplified, a fraction would be a decimal again.
    fn build(&mut self, sum: &Sum) -> Id {
        // The same terms in another order must make the same node, or the functions of two such sums would not cancel.
        let negated = || sum.iter().map(|(weight, factors)| (-weight, factors.clone()));
        let is_same = |other: &Sum| other.len() == sum.len() && add(other.clone(), negated()).is_empty();
        if let Some(id) = self.built.iter().filter(|(_, other)| is_same(other)).map(|(&id, _)| id).min() {
            return id;
        }
        let arena = &mut *self.arena;
        let mut total = None;
        for (coefficient, factors) in sum {
            let mut sides = fraction(coefficient.abs()).map(|part| (part != 1.0).then(|| arena.constant(part)));
            for &(id, n) in factors {
                let (factor, side) = (raised(arena, id, n.abs()), &mut sides[usize::from(n < 0.0)]);
                *side = Some(side.map_or(factor, |product| arena.intern(Node::Binary(Mul, product, factor))));
            }
            let above = sides[0].unwrap_or_else(|| arena.constant(1.0));
            let term = sides[1].map_or(above, |below| arena.intern(Node::Binary(Div, above, below)));
            let term = if *coefficient < 0.0 { arena.intern(Node::Unary(Neg, term)) } else { term };
            total = Some(total.map_or(term, |total| arena.intern(Node::Binary(Add, total, term))));
        }
        let id = total.unwrap_or_else(|| arena.constant(0.0));
        if sum.len() > 1 {
            self.built.insert(id, sum.clone());
        }
        id
    }
}

fn raised(arena: &mut Arena, base: Id, n: f64) -> Id {
    let exponent = match fraction(n) {
        [1.0, 1.0] => return base,
        [1.0, 2.0] => return arena.intern(Node::Unary(Sqrt, base)),
        [p, 1.0] => arena.constant(p),
        parts => {
            let [p, q] = parts.map(|part| arena.constant(part));
            arena.intern(Node::Binary(Div, p, q))
        }
    };
    arena.intern(Node::Binary(Pow, base, exponent))
}
