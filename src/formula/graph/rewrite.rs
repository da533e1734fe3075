//! Expressions made from others: by substitution, by taking one side of each break, and for evaluation.

use super::arena::{Arena, Id, Node};
use super::expr::{Expr, Graph};
use crate::formula::operation::{Binary::*, Cylinder::J, Unary::*};
use crate::formula::var::{Var, Vars};
use foldhash::{HashMap, HashSet};
use std::f64::consts::{PI, TAU};

/// The largest power that is computed by multiplying.
const SMALL_POWER: f64 = 32.0;

/// What each node of a rewritten expression has become.
#[derive(Default)]
pub(super) struct Image(HashMap<Id, Id>);

impl Image {
    pub fn of(&self, id: Id) -> Id {
        self.0.get(&id).copied().unwrap_or(id)
    }
}

impl Graph {
    /// Rewrites the nodes under `roots` that depend on `vars`. `rule` gets each one's id, and the node with its
    /// operands already rewritten.
    pub(super) fn rewrite(&self, roots: &[Id], vars: Vars, rule: &dyn Fn(Id, Node) -> Expr) -> Image {
        let order = self.0.borrow().dependents(roots, vars);
        let mut image = Image::default();
        for id in order {
            let node = self.0.borrow().node(id).map(|operand| image.of(operand));
            image.0.insert(id, self.id(&rule(id, node)));
        }
        image
    }

    pub(super) fn make(&self, node: Node) -> Expr {
        self.build(|arena| arena.make(node))
    }

    /// The steps that compute `outputs`, each after its operands, and the place of each output among them. Operands
    /// are places in the list too. Small powers have become products and square roots.
    pub(in crate::formula) fn steps(&self, outputs: &[Expr]) -> (Vec<Node>, Vec<Id>) {
        let roots: Vec<Id> = outputs.iter().map(|output| self.id(output)).collect();
        let expand = |_, node| self.build(|arena| expand_power(arena, node).unwrap_or_else(|| arena.intern(node)));
        let expanded = self.rewrite(&roots, Vars::MAX, &expand);
        let roots: Vec<Id> = roots.iter().map(|&id| expanded.of(id)).collect();
        let arena = self.0.borrow();
        let order = arena.walk(&roots, &|_| true);
        let place = Image(order.iter().copied().zip(0..).collect());
        let steps = order.iter().map(|&id| arena.node(id).map(|operand| place.of(operand))).collect();
        (steps, roots.iter().map(|&id| place.of(id)).collect())
    }
}

impl Expr {
    /// Replaces variables by expressions, all at once.
    #[inline(never)]
    pub fn substitute(&self, values: &[(Var, Self)]) -> Self {
        self.graph.expr(self.substitution(values).of(self.id))
    }

    fn substitution(&self, values: &[(Var, Self)]) -> Image {
        let vars = values.iter().fold(0, |vars, (var, _)| vars | var.bit());
        self.graph.rewrite(&[self.id], vars, &|_, node| {
            let given = values.iter().find(|(var, _)| node == Node::Var(*var));
            given.map_or_else(|| self.graph.make(node), |(_, value)| value.clone())
        })
    }

    /// The limit at (`X`, `Y`) from the side of (`InsideX`, `InsideY`): each discontinuous decision is taken at the
    /// inside point, and all that is smooth at the point itself. Differentiate first.
    ///
    /// Where the inside's branch is NaN at the point, as in `if(x == 0, 1, sin(x)/x)`, the point's own branch is taken.
    /// An angle about the point itself is that of the inside point.
    pub fn one_sided(&self) -> Self {
        let graph = &self.graph;
        let moved = self.substitution(&[(Var::X, graph.var(Var::InsideX)), (Var::Y, graph.var(Var::InsideY))]);
        let inside = |id| graph.expr(moved.of(id));
        let image =
            graph.rewrite(&[self.id], Var::set(&[Var::X, Var::Y]), &|id, node| match (graph.expr(id).node(), node) {
                (_, Node::Unary(Sign | Floor | Not, _)) => inside(id),
                (_, Node::Binary(op, ..)) if op.decides() => inside(id),
                (_, Node::Binary(Atan2 | Angle, y, x)) => {
                    let (here, there) = (graph.make(node), inside(id));
                    let turns = ((&there - &here) / TAU + 0.5).unary(Floor);
                    graph.expr(x).binary(Or, &graph.expr(y)).select(&(here + TAU * turns), &there)
                }
                (Node::Select(condition, ..), Node::Select(_, a, b)) if moved.of(condition) != condition => {
                    let (a, b) = (graph.expr(a), graph.expr(b));
                    let limit = inside(condition).select(&a, &b);
                    if a.as_constant().and(b.as_constant()).is_some() {
                        return limit;
                    }
                    limit.binary(Otherwise, &graph.expr(condition).select(&a, &b))
                }
                _ => graph.make(node),
            });
        graph.expr(image.of(self.id))
    }

    /// The distinct expressions whose change of sign marks a jump or a kink. The sign of each is arbitrary.
    pub fn switches(&self) -> Vec<Self> {
        let graph = &self.graph;
        let order = graph.0.borrow().dependents(&[self.id], Vars::MAX);
        let switch = |id| match graph.expr(id).node() {
            Node::Unary(Sign | Abs, a) => Some(graph.expr(a)),
            Node::Unary(Floor, a) => Some((PI * graph.expr(a)).unary(Sin)),
            Node::Binary(Less | AtMost | Equal | Min | Max, a, b) => {
                let (a, b) = if graph.0.borrow().precedes(a, b) { (b, a) } else { (a, b) };
                Some(graph.expr(a) - graph.expr(b))
            }
            _ => None,
        };
        let mut seen = HashSet::default();
        order.into_iter().filter_map(switch).filter(|it| it.as_constant().is_none() && seen.insert(it.id)).collect()
    }

    /// Wherever the unknowns decide between a branch that depends on them and one that does not, the first departs from
    /// the second by only a `share` of what it did.
    pub fn softened(&self, share: f64) -> Self {
        let graph = &self.graph;
        let soften = |_, node| {
            let (whole, varies) = (graph.make(node), |id: Id| graph.expr(id).depends_on_unknowns());
            let branches = match node {
                Node::Binary(Min | Max, a, b) => [a, b],
                Node::Select(condition, a, b) if varies(condition) => [a, b],
                _ => return whole,
            };
            match branches.map(varies) {
                [true, false] | [false, true] => {
                    let plain = graph.expr(branches[usize::from(varies(branches[0]))]);
                    share * (whole - &plain) + plain
                }
                _ => whole,
            }
        };
        graph.expr(graph.rewrite(&[self.id], Var::OF_UNKNOWNS, &soften).of(self.id))
    }

    /// The distinct parts of which it is a polynomial, with no power above the cube.
    pub fn atoms(&self) -> Vec<Self> {
        let (mut waiting, mut seen, mut atoms) = (vec![self.id], HashSet::default(), Vec::new());
        let constant = |id| self.graph.expr(id).as_constant();
        while let Some(id) = waiting.pop() {
            match self.graph.expr(id).node() {
                _ if !seen.insert(id) => {}
                Node::Binary(Add | Sub | Mul | Chain, a, b) => waiting.extend([a, b]),
                Node::Binary(Div, a, b) if constant(b).is_some() => waiting.push(a),
                Node::Binary(Pow, a, b) if matches!(constant(b), Some(2.0 | 3.0)) => waiting.push(a),
                Node::Unary(Neg, a) => waiting.push(a),
                _ => atoms.push(self.graph.expr(id)),
            }
        }
        atoms
    }

    /// The parts that can be far steeper than their arguments, each with that argument.
    pub fn peaks(&self) -> Vec<[Self; 2]> {
        let graph = &self.graph;
        let order = graph.0.borrow().dependents(&[self.id], Vars::MAX);
        let peak = |id| match graph.expr(id).node() {
            Node::Unary(Neg | Abs | Sign | Floor | Not | Sin | Cos | Bessel(_), _) => None,
            Node::Unary(Tan, a) => Some([graph.expr(id), graph.expr(a).unary(Cos)]),
            Node::Unary(_, a) => Some([graph.expr(id), graph.expr(a)]),
            // At these orders its slope is below 1.
            Node::Binary(Cylinder(J), order, _)
                if graph.expr(order).as_constant().is_some_and(|n| n >= 1.0 || n.fract() == 0.0) =>
            {
                None
            }
            Node::Binary(Cylinder(_), _, a) => Some([graph.expr(id), graph.expr(a)]),
            Node::Binary(Div, _, b) => Some([1.0 / graph.expr(b), graph.expr(b)]),
            Node::Binary(Pow, a, b) => match graph.expr(b).as_constant() {
                Some(n) if n.fract() == 0.0 && (0.0..=SMALL_POWER).contains(&n) => None,
                Some(_) => Some([graph.expr(id), graph.expr(a)]),
                None => Some([graph.expr(id), graph.expr(b) * graph.expr(a).unary(Log)]),
            },
            _ => None,
        };
        order.into_iter().filter_map(peak).collect()
    }
}

/// A small power that is a multiple of a quarter, by repeated squaring. The nodes are stored as they are: simplified, a a would be a
/// power again.
fn expand_power(arena: &mut Arena, node: Node) -> Option<Id> {
    let Node::Binary(Pow, base, exponent) = node else { return None };
    let n = arena.value(exponent).filter(|n| (0.25..=SMALL_POWER).contains(&n.abs()) && (4.0 * n).fract() == 0.0)?;
    let root = arena.intern(Node::Unary(Sqrt, base));
    let (mut factors, quarters) = (vec![arena.intern(Node::Unary(Sqrt, root)), root, base], (4.0 * n.abs()) as u32);
    while quarters >> factors.len() > 0 {
        let last = factors[factors.len() - 1];
        factors.push(arena.intern(Node::Binary(Mul, last, last)));
    }
    let taken = factors.into_iter().enumerate().filter(|(bit, _)| quarters >> bit & 1 == 1).map(|(_, factor)| factor);
    let product = taken.reduce(|product, factor| arena.intern(Node::Binary(Mul, product, factor)));
    if n > 0.0 {
        return product;
    }
    let one = arena.constant(1.0);
    Some(arena.intern(Node::Binary(Div, one, product?)))
}
