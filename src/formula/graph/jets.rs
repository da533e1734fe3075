//! The derivatives of the unknowns in an expression, and those of brackets that have not been worked out.
//!
//! What stands under a divergence is the flux, so an equation keeps its brackets until it has been put in weak form.

use super::arena::Node;
use super::expr::Expr;
use crate::formula::var::{AXES, Var};

impl Expr {
    /// The unknowns and the derivatives that it holds, in the order of [`Var`].
    pub fn jets(&self) -> Vec<Var> {
        let arena = self.graph.0.borrow();
        let var = |id| if let Node::Var(var) = arena.node(id) { Some(var) } else { None };
        let mut all: Vec<Var> = arena.dependents(&[self.id], Var::OF_UNKNOWNS).into_iter().filter_map(var).collect();
        all.sort_unstable();
        all
    }

    /// The variable that it is, if it is one.
    pub fn as_var(&self) -> Option<Var> {
        if let Node::Var(var) = self.node() { Some(var) } else { None }
    }

    /// A derivative of it, kept as a bracket if it holds an unknown.
    pub fn bracket(&self, counts: [u8; AXES]) -> Self {
        match counts {
            [0, 0] => self.clone(),
            _ if self.depends_on_unknowns() => self.graph.var(Var::Bracket(self.id, counts)),
            [along, across] => self.derived([along, across, 0]),
        }
    }

    /// What stands in a bracket of this graph.
    pub fn bracketed(&self, var: Var) -> Option<Self> {
        if let Var::Bracket(id, _) = var { Some(self.graph.expr(id)) } else { None }
    }

    /// Its derivative, so many times along each axis and in time.
    pub fn derived(&self, counts: [u8; AXES + 1]) -> Self {
        let steps = (0..=AXES).flat_map(|along| std::iter::repeat_n(along, counts[along].into()));
        steps.fold(self.clone(), |expr, along| expr.jet_derivative(along))
    }

    /// The order in space of a variable of this graph, with that of what its bracket holds.
    pub fn order_of(&self, var: Var) -> usize {
        var.order() + self.bracketed(var).map_or(0, |inner| inner.order())
    }

    /// The highest such order in it.
    pub fn order(&self) -> usize {
        self.jets().into_iter().map(|var| self.order_of(var)).max().unwrap_or(0)
    }

    /// With some of its variables replaced, in its brackets too.
    pub fn with_jets(&self, replace: &dyn Fn(Var) -> Option<Self>) -> Self {
        let new = |var: Var| {
            let [along, across, _] = var.counts();
            self.bracketed(var).map_or_else(|| replace(var), |it| Some(it.with_jets(replace).bracket([along, across])))
        };
        self.substitute(&self.jets().into_iter().filter_map(|var| Some((var, new(var)?))).collect::<Vec<_>>())
    }

    /// With its brackets worked out, as they are inside a cell.
    pub fn expanded(&self) -> Self {
        let of = |var: Var| Some((var, self.bracketed(var)?.expanded().derived(var.counts())));
        self.substitute(&self.jets().into_iter().filter_map(of).collect::<Vec<_>>())
    }

    /// With 0 for some variables.
    pub fn without(&self, vars: &[Var]) -> Self {
        self.substitute(&vars.iter().map(|&var| (var, self.graph.constant(0.0))).collect::<Vec<_>>())
    }

    /// The same function without the unknowns and derivatives whose terms cancel.
    pub fn pruned(&self) -> Self {
        self.jets().into_iter().fold(self.clone(), |expr, var| {
            let is_same = |rest: &Self| (&expr - rest).vanishes();
            let constant = |value: f64| expr.substitute(&[(var, self.graph.constant(value))]);
            let rest = expr.derivative(var).vanishes().then(|| [0.0, 1.0].into_iter().map(constant).find(is_same));
            rest.flatten().unwrap_or(expr)
        })
    }
}
