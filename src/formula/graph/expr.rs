//! The handles through which the rest of the crate builds and inspects expressions.
//!
//! They have hundreds of callers and none is hot, so inlining them would only add to the download.

use super::arena::{Arena, Id, Node};
use crate::formula::operation::{Binary, Unary};
use crate::formula::var::Var;
use std::{cell::RefCell, fmt, ops, rc::Rc};

/// The store of a family of expressions. Its clones share it.
#[derive(Clone, Default)]
pub struct Graph(pub(super) Rc<RefCell<Arena>>);

impl Graph {
    /// An empty graph.
    pub fn new() -> Self {
        Self::default()
    }

    /// A number.
    #[inline(never)]
    pub fn constant(&self, value: f64) -> Expr {
        self.build(|arena| arena.constant(value))
    }

    /// A variable.
    #[inline(never)]
    pub fn var(&self, var: Var) -> Expr {
        self.build(|arena| arena.intern(Node::Var(var)))
    }

    /// A constant that has only a name, which is given when it is written out.
    pub(in crate::formula) fn symbol(&self, place: usize) -> Expr {
        self.build(|arena| arena.intern(Node::Symbol(place as u32)))
    }

    /// The number of nodes.
    pub(in crate::formula) fn size(&self) -> usize {
        self.0.borrow().len()
    }

    pub(super) fn build(&self, make: impl FnOnce(&mut Arena) -> Id) -> Expr {
        let id = make(&mut self.0.borrow_mut());
        self.expr(id)
    }

    pub(super) fn expr(&self, id: Id) -> Expr {
        Expr { graph: self.clone(), id }
    }

    pub(super) fn id(&self, expr: &Expr) -> Id {
        assert!(Rc::ptr_eq(&self.0, &expr.graph.0), "expressions of two graphs were mixed");
        expr.id
    }
}

/// A function of the [`Var`]s. Two expressions are equal when they are the same node.
#[derive(Clone)]
pub struct Expr {
    pub(super) graph: Graph,
    pub(super) id: Id,
}

impl Expr {
    /// The graph that holds it.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Its value, if it depends on nothing.
    #[inline(never)]
    pub fn as_constant(&self) -> Option<f64> {
        self.graph.0.borrow().value(self.id)
    }

    /// Whether it is the constant 0.
    pub fn is_zero(&self) -> bool {
        self.as_constant() == Some(0.0)
    }

    /// Whether any of `vars` appears in it.
    #[inline(never)]
    pub fn depends_on(&self, vars: &[Var]) -> bool {
        self.graph.0.borrow().entry(self.id).vars & Var::set(vars) != 0
    }

    /// Whether any unknown, or a derivative of one, appears in it.
    pub fn depends_on_unknowns(&self) -> bool {
        self.graph.0.borrow().entry(self.id).vars & Var::OF_UNKNOWNS != 0
    }

    /// Whether its slope in some unknown, or in a derivative of one, depends on the unknowns.
    pub fn is_nonlinear(&self) -> bool {
        self.jets().into_iter().any(|var| self.derivative(var).depends_on_unknowns())
    }

    /// The sum of one term or more.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        terms.into_iter().reduce(|sum, term| sum + term).expect("there is a term")
    }

    /// Whether it varies with position, and holds no unknown.
    pub(crate) fn is_placed(&self) -> bool {
        self.depends_on(&Var::POSITION) && !self.depends_on_unknowns()
    }

    /// Its power.
    pub fn pow(&self, exponent: &Self) -> Self {
        self.binary(Binary::Pow, exponent)
    }

    /// Its power, to a number.
    pub fn powf(&self, exponent: f64) -> Self {
        self.pow(&self.graph.constant(exponent))
    }

    /// Its absolute value.
    pub fn abs(&self) -> Self {
        self.unary(Unary::Abs)
    }

    /// -1, 0 or 1.
    pub fn sign(&self) -> Self {
        self.unary(Unary::Sign)
    }

    /// Its square root.
    pub fn sqrt(&self) -> Self {
        self.unary(Unary::Sqrt)
    }

    /// The larger of the two, or NaN if either is.
    pub fn max(&self, other: &Self) -> Self {
        self.binary(Binary::Max, other)
    }

    /// The smaller of the two, or NaN if either is.
    pub fn min(&self, other: &Self) -> Self {
        self.binary(Binary::Min, other)
    }

    /// 1 where both are nonzero, and 0 elsewhere. Where `self` is 0, `other` may be anything.
    pub fn and(&self, other: &Self) -> Self {
        self.binary(Binary::And, other)
    }

    /// 1 where it is 0, and 0 elsewhere.
    pub fn not(&self) -> Self {
        self.unary(Unary::Not)
    }

    /// `then` where `self` is nonzero, and `otherwise` where it is 0.
    #[inline(never)]
    pub fn select(&self, then: &Self, otherwise: &Self) -> Self {
        self.graph.build(|arena| arena.make(Node::Select(self.id, self.graph.id(then), self.graph.id(otherwise))))
    }

    #[inline(never)]
    pub(in crate::formula) fn unary(&self, op: Unary) -> Self {
        self.graph.build(|arena| arena.unary(op, self.id))
    }

    #[inline(never)]
    pub(in crate::formula) fn binary(&self, op: Binary, other: &Self) -> Self {
        self.graph.build(|arena| arena.binary(op, self.id, self.graph.id(other)))
    }

    pub(super) fn node(&self) -> Node {
        self.graph.0.borrow().node(self.id)
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && Rc::ptr_eq(&self.graph.0, &other.graph.0)
    }
}

impl Eq for Expr {}

impl fmt::Debug for Expr {
    /// Only the top node: written out, an expression can be exponentially long.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.as_constant() {
            Some(value) => write!(out, "{value:?}"),
            None => write!(out, "#{} = {:?}", self.id, self.node()),
        }
    }
}

macro_rules! arithmetic {
    ($($op:ident $method:ident),*) => {$(
        arithmetic!(@left $op $method Expr);
        arithmetic!(@left $op $method &Expr);
    )*};
    (@left $op:ident $method:ident $expr:ty) => {
        arithmetic!(@one $op $method |a: $expr, b: Expr| a.binary(Binary::$op, &b));
        arithmetic!(@one $op $method |a: $expr, b: &Expr| a.binary(Binary::$op, b));
        arithmetic!(@one $op $method |a: $expr, b: f64| a.binary(Binary::$op, &a.graph.constant(b)));
        arithmetic!(@one $op $method |a: f64, b: $expr| b.graph.constant(a).binary(Binary::$op, &b));
    };
    (@one $op:ident $method:ident |$a:ident: $left:ty, $b:ident: $right:ty| $result:expr) => {
        impl ops::$op<$right> for $left {
            type Output = Expr;
            fn $method(self, $b: $right) -> Expr {
                let $a = self;
                $result
            }
        }
    };
}

arithmetic!(Add add, Sub sub, Mul mul, Div div);

impl ops::Neg for &Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        self.unary(Unary::Neg)
    }
}

impl ops::Neg for Expr {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}
