//! A problem's formulas with its constants kept by name, so that what is derived from them can be written out.

use super::graph::{Dialect, Expr, Graph, Listing, Speller};
use super::lower::lower;
use super::read::Symbol;
use super::scope::{Formula, MOST_NODES, Scope, built_in};
use super::statements::Sought;
use super::var::Var;
use super::written::{self, Coefficients, Setting, Value};
use std::cell::RefCell;

/// Another graph for the formulas of a [`Scope`]. Its expressions can't be evaluated.
pub struct Symbolic<'a> {
    scope: &'a Scope,
    graph: Graph,
    /// What each of the user's names stands for.
    meanings: Vec<Value>,
    /// The places of the constant ones, each after those that it uses, and their own formulas.
    constants: Vec<(usize, Expr)>,
}

impl<'a> Symbolic<'a> {
    /// Reads the user's names again.
    pub fn new(scope: &'a Scope) -> Self {
        let graph = Graph::new();
        let meanings = (0..scope.order.len()).map(|place| graph.symbol(place).into()).collect();
        let mut symbolic = Self { scope, graph, meanings, constants: Vec::new() };
        for &place in scope.order.iter().filter(|&&place| !scope.is_eigenvalue(place)) {
            let named = scope.named(place);
            let own = symbolic
                .value(&named.formula)
                .unwrap_or_else(|| named.value.map(&|it| it.copied_into(&symbolic.graph)));
            match &own.components()[..] {
                [number] if named.formula.vars == 0 => symbolic.constants.push((place, number.clone())),
                _ => symbolic.meanings[place] = own,
            }
        }
        symbolic
    }

    fn pi(&self) -> Expr {
        self.graph.symbol(self.scope.order.len())
    }

    fn meaning(&self, symbol: Symbol) -> Value {
        match symbol {
            Symbol::User(place) => self.meanings[place].clone(),
            // A user's own pi hides the built-in one, except after `np.`.
            Symbol::Pi if self.scope.get("pi").is_none() => self.pi().into(),
            _ => built_in(symbol, &self.graph, &self.scope.frame).into(),
        }
    }

    fn with_setting<T>(&self, work: impl FnOnce(Setting) -> T) -> T {
        let (meaning, placeholders) = (&|symbol| self.meaning(symbol), &RefCell::default());
        work(Setting {
            graph: &self.graph,
            placeholders,
            most_nodes: self.graph.size() + MOST_NODES,
            ..self.scope.setting(meaning)
        })
    }

    /// Nothing, if it takes the values of the constants to work it out, as the bound of a series does.
    fn value(&self, Formula { syntax, .. }: &Formula) -> Option<Value> {
        if !syntax.clauses.equations.is_empty() {
            return None;
        }
        if !self.scope.has_calculus(syntax) {
            return Some(lower(syntax, &self.graph, &|symbol| self.meaning(symbol).components().remove(0)).into());
        }
        self.with_setting(|setting| written::whole(syntax, setting)).ok()
    }

    /// A formula as it was typed or, failing that, with the values of its constants.
    pub fn expr(&self, formula: &Formula) -> Expr {
        self.value(formula).map_or_else(|| formula.expr.copied_into(&self.graph), |it| it.components().remove(0))
    }

    /// The coefficients of an equation that has been read, unless they exist only for the constants' present values.
    pub fn coefficients(&self, equation: &Formula, sought: Sought) -> Option<Coefficients> {
        self.with_setting(|setting| self.scope.coefficients(&equation.syntax, setting, sought)).ok()
    }

    /// Each variable that users can write, with its name.
    fn variables(&self) -> impl Iterator<Item = (Expr, String)> {
        let names = &self.scope.glossary.names;
        super::Var::NAMED.into_iter().filter_map(|(_, var)| Some((self.graph.var(var), names.of_var(var)?)))
    }

    fn name(&self, place: usize) -> &str {
        self.scope.glossary.names.user(place)
    }

    /// An expression as a formula in the user's names, unless that would be too long to read.
    pub fn formula(&self, expr: &Expr) -> Option<String> {
        expr.placeholders().is_empty().then_some(())?;
        let is_bare = |formula: &Formula| formula.vars & !Var::Shift.bit() != 0 && formula.syntax.parts.len() == 1;
        let own = (0..self.meanings.len())
            .filter(|&place| !is_bare(&self.scope.named(place).formula) && self.name(place) != "exact");
        let single = |place: usize| Some((<[Expr; 1]>::try_from(self.meanings[place].components()).ok()?, place));
        let own = own.filter_map(single).map(|([expr], place)| (expr, self.name(place).to_owned()));
        let mut named: Vec<_> = self.variables().chain(own).collect();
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
        let own = self.constants.iter().map(|&(place, _)| (self.graph.symbol(place), self.attribute(place)));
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

impl Scope {
    /// An expression of the unknowns and their gradients as a formula, with the values of its constants.
    pub fn spelt(&self, expr: &Expr) -> Option<Formula> {
        let (variables, graph) = (self.variables(), self.graph());
        let mut named: Vec<_> = super::Var::POSITION.into_iter().zip(variables.axes.clone()).collect();
        for (unknown, name) in variables.unknowns.iter().enumerate() {
            let slope = |(axis, along)| (super::Var::partial(unknown, axis), format!("{name}_{along}"));
            named.extend(
                variables.axes.iter().enumerate().map(slope).chain([(super::Var::value(unknown), name.clone())]),
            );
        }
        named.extend(variables.transient.then(|| (super::Var::T, "t".to_owned())));
        let (vars, named): (Vec<_>, Vec<_>) =
            named.into_iter().map(|(var, name)| (var, (graph.var(var), name))).unzip();
        let text =
            Speller { dialect: Dialect::Formula, named: &named }.write(std::slice::from_ref(expr))?.results.pop()?;
        self.read("", &text, &vars).ok()
    }
}
