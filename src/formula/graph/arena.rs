//! Where nodes are stored, and how they are walked without recursion.

use crate::formula::operation::{Binary, Unary};
use crate::formula::var::{Var, Vars};
use foldhash::{HashMap, HashSet};

/// A node's place in its arena.
pub(in crate::formula) type Id = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::formula) enum Node {
    /// The bits of a number.
    Constant(u64),
    Var(Var),
    /// A constant that is kept by its name, for writing an expression out. It has no value.
    Symbol(u32),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    /// A condition, the value where it holds, and the value elsewhere.
    Select(Id, Id, Id),
}

impl Node {
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Id> {
        let (ids, count) = match self {
            Self::Constant(_) | Self::Var(_) | Self::Symbol(_) => ([0; 3], 0),
            Self::Unary(_, a) => ([a, 0, 0], 1),
            Self::Binary(_, a, b) => ([a, b, 0], 2),
            Self::Select(condition, a, b) => ([condition, a, b], 3),
        };
        ids.into_iter().take(count)
    }

    /// The same operation on other operands.
    pub fn map(self, new: impl Fn(Id) -> Id) -> Self {
        match self {
            Self::Constant(_) | Self::Var(_) | Self::Symbol(_) => self,
            Self::Unary(op, a) => Self::Unary(op, new(a)),
            Self::Binary(op, a, b) => Self::Binary(op, new(a), new(b)),
            Self::Select(condition, a, b) => Self::Select(new(condition), new(a), new(b)),
        }
    }
}

/// A node, with what is known about its values.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub node: Node,
    pub vars: Vars,
    /// Never below 0.
    pub nonnegative: bool,
    /// Continuous, with a finite slope everywhere.
    pub lipschitz: bool,
}

/// What a derivative is taken in: one variable, or an axis along which the unknowns vary too.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    Partial(Var),
    Total(u8),
}

#[derive(Default)]
pub(super) struct Arena {
    entries: Vec<Entry>,
    ids: HashMap<Node, Id>,
    pub derivatives: HashMap<(Id, Direction), Id>,
}

impl Arena {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn entry(&self, id: Id) -> Entry {
        self.entries[id as usize]
    }

    pub fn node(&self, id: Id) -> Node {
        self.entry(id).node
    }

    pub fn value(&self, id: Id) -> Option<f64> {
        match self.node(id) {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn constant(&mut self, value: f64) -> Id {
        // There is one zero and one NaN.
        let value = if value.is_nan() { f64::NAN } else { value + 0.0 };
        self.intern(Node::Constant(value.to_bits()))
    }

    /// Stores a node as it is, unless it is there already.
    pub fn intern(&mut self, node: Node) -> Id {
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let own = if let Node::Var(var) = node { var.bit() } else { 0 };
        let vars = node.operands().fold(own, |vars, id| vars | self.entry(id).vars);
        let id = self.entries.len() as Id;
        self.entries.push(Entry { node, vars, nonnegative: self.nonnegative(node), lipschitz: self.lipschitz(node) });
        self.ids.insert(node, id);
        id
    }

    fn nonnegative(&self, node: Node) -> bool {
        let known = |id| self.entry(id).nonnegative;
        match node {
            Node::Constant(bits) => f64::from_bits(bits) >= 0.0,
            Node::Unary(Unary::Abs | Unary::Sqrt | Unary::Exp | Unary::Cosh | Unary::Sech, _) => true,
            Node::Binary(Binary::Add | Binary::Mul | Binary::Div, a, b) => known(a) && known(b),
            Node::Binary(Binary::Max, a, b) => known(a) || known(b),
            Node::Binary(Binary::Pow, a, b) => known(a) || self.value(b).is_some_and(|n| n % 2.0 == 0.0),
            _ => false,
        }
    }

    fn lipschitz(&self, node: Node) -> bool {
        use {Binary::*, Unary::*};
        let itself = match node {
            Node::Constant(_) | Node::Var(_) | Node::Symbol(_) => true,
            Node::Binary(Add | Sub | Mul | Min | Max, ..) => true,
            Node::Unary(op, _) => matches!(op, Neg | Abs | Exp | Sin | Cos | Atan | Sinh | Cosh | Tanh | Sech | Erf),
            Node::Binary(Div, _, b) => self.value(b).is_some(),
            Node::Binary(Pow, _, b) => self.value(b).is_some_and(|n| n >= 1.0),
            _ => false,
        };
        itself && node.operands().all(|id| self.entry(id).lipschitz)
    }

    /// The nodes that `roots` are made of, each once and after its operands. The walk turns back at unwanted nodes.
    pub fn walk(&self, roots: &[Id], wanted: &dyn Fn(Id) -> bool) -> Vec<Id> {
        let (mut order, mut seen) = (Vec::new(), HashSet::default());
        let mut stack: Vec<_> = roots.iter().rev().map(|&id| (id, false)).collect();
        while let Some((id, operands_done)) = stack.pop() {
            if operands_done {
                order.push(id);
            } else if wanted(id) && seen.insert(id) {
                stack.push((id, true));
                stack.extend(self.node(id).operands().rev().map(|id| (id, false)));
            }
        }
        order
    }

    /// The part of the walk that depends on any of `vars`.
    pub fn dependents(&self, roots: &[Id], vars: Vars) -> Vec<Id> {
        self.walk(roots, &|id| self.entry(id).vars & vars != 0)
    }
}
