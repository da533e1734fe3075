//! A problem's formulas with its constants kept by name, so that what is derived from them can be written out.

use super::graph::{Dialect, Expr, Graph, Listing, Speller};
use super::lower::lower;
use super::read::Symbol;
use super::scope::{Formula, MOST_NODES, Scope, built_in};
use super::written::{Coefficients, Coordinates, coefficients};

/// Another graph for the formulas of a [`Scope`]. Its expressions can't be evaluated.
pub struct Symbolic<'a> {
    scope: &'a Scope,
    graph: Graph,
    /// What each of the user's names stands for.
    meanings: Vec<Expr>,
    /// The places of the constant ones, each after those that it uses, and their own formulas.
    constants: Vec<(usize, Expr)>,
}

impl<'a> Symbolic<'a> {
    /// Reads the user's names again.
    pub fn new(scope: &'a Scope) -> Self {
        let graph = Graph::new();
        let meanings = (0..scope.order.len()).map(|place| graph.symbol(place)).collect();
        let mut symbolic = Self { scope, graph, meanings, constants: Vec::new() };
        for &place in &scope.order {
            let own = symbolic.expr(scope.named(place));
            if scope.named(place).vars == 0 {
                symbolic.constants.push((place, own));
            } else {
                symbolic.meanings[place] = own;
            }
        }
        symbolic
    }

    fn pi(&self) -> Expr {
        self.graph.symbol(self.scope.order.len())
    }

    fn meaning(&self, symbol: Symbol) -> Expr {
        match symbol {
            Symbol::User(place) => self.meanings[place].clone(),
            // A user's own pi hides the built-in one, except after `np.`.
            Symbol::Pi if self.scope.get("pi").is_none() => self.pi(),
            _ => built_in(symbol, &self.graph, self.scope.dimension),
        }
    }

    /// A formula as it was typed.
    pub fn expr(&self, formula: &Formula) -> Expr {
        lower(&formula.syntax, &self.graph, &|symbol| self.meaning(symbol))
    }

    /// The coefficients of an equation that has been read, unless they exist only for the constants' present values.
    pub fn coefficients(&self, equation: &Formula, coordinates: Coordinates) -> Option<Coefficients> {
        coefficients(&equation.syntax, &self.graph, &|symbol| self.meaning(symbol), coordinates, MOST_NODES).ok()
    }

    fn name(&self, place: usize) -> &str {
        self.scope.glossary.names.of(Symbol::User(place))
    }

    /// An expression as a formula in the user's names, unless that would be too long to read.
    pub fn formula(&self, expr: &Expr) -> Option<String> {
        let is_bare =
            |place: &usize| self.scope.named(*place).vars != 0 && self.scope.named(*place).syntax.parts.len() == 1;
        let own = (0..self.meanings.len()).filter(|place| !is_bare(place) && self.name(*place) != "exact");
        let mut named: Vec<_> = own.map(|place| (self.meanings[place].clone(), self.name(place).to_owned())).collect();
        named.retain(|(expr, _)| expr.as_constant().is_none());
        named.push((self.pi(), "pi".to_owned()));
        Speller { dialect: Dialect::Formula, named: &named }.write(std::slice::from_ref(expr))?.results.pop()
    }

    /// Formulas for an expression, with and without its like terms collected, the shortest first.
    pub fn spellings(&self, expr: &Expr) -> Vec<String> {
        let forms = [expr.collected(true), expr.collected(false), expr.clone()];
        let mut texts: Vec<String> = forms.iter().filter_map(|form| self.formula(form)).collect();
        texts.sort_by_key(String::len);
        texts
    }

    /// A constant as an attribute of `p`. The underscores keep it apart from Python's own words and from other names.
    fn attribute(&self, place: usize) -> String {
        const KEYWORDS: &str = "False None True and as assert async await break class continue def del elif else except \
            finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";
        match self.name(place) {
            name if !name.is_ascii() => format!("p._{}", place + 1),
            name if KEYWORDS.split(' ').any(|word| word == name) => format!("p._{name}"),
            name => format!("p.{name}"),
        }
    }

    /// Expressions as Python, in terms of NumPy's functions and of [`assignments`](Self::assignments).
    pub fn python(&self, exprs: &[Expr]) -> Listing {
        let own = self.constants.iter().map(|&(place, _)| (self.meanings[place].clone(), self.attribute(place)));
        let named: Vec<_> = own.chain([(self.pi(), "pi".to_owned())]).collect();
        Speller { dialect: Dialect::Python, named: &named }.write(exprs).unwrap_or_default()
    }

    /// The lines of Python that set the constants.
    pub fn assignments(&self) -> Vec<String> {
        let lines = |(place, own): &(usize, Expr)| {
            let Listing { mut lines, results } = self.python(std::slice::from_ref(own));
            lines.push(format!("{} = {}", self.attribute(*place), results[0]));
            lines
        };
        self.constants.iter().flat_map(lines).collect()
    }
}
