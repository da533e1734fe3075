//! The user's names, and formulas read in terms of them.

use super::glossary::{Glossary, Named};
use super::graph::{Expr, Graph};
use super::lower::lower;
use super::mathml::typeset;
use super::operation::Binary;
use super::read::{MeaningOfS, Symbol, Syntax, parse};
use super::var::{Var, Vars};
use super::variables::Variables;
use super::written::{self, Coordinates, Fault, Frame, Placeholders, Refusal, Setting, Value};
use crate::error::{Error, Result, Warning, WarningCode};
use std::cell::{Cell, RefCell};
use std::f64::consts::{E, PI};
use std::rc::Rc;

/// The most nodes that the formulas of one scope may make. A derivative multiplies a graph by a bounded factor, so this
/// bounds all that is made from them too.
pub(super) const MOST_NODES: usize = 100_000;
/// Past this many, more warnings would only bury the first.
const MOST_WARNINGS: usize = 20;

/// A formula that has been read.
#[derive(Clone, Debug)]
pub struct Formula {
    /// What it computes, with the user's names replaced by what they stand for.
    pub expr: Expr,
    /// The key that it was read from.
    pub field: String,
    /// The variables written in it or in its definitions, even where a factor of 0 takes them out of `expr`.
    pub(super) vars: Vars,
    pub(super) syntax: Rc<Syntax>,
    glossary: Rc<Glossary>,
}

impl Formula {
    /// The same, but computing something else.
    pub fn with(&self, expr: Expr) -> Self {
        Self { expr, ..self.clone() }
    }

    /// The names of the coordinates and the unknowns that it was read with.
    pub fn variables(&self) -> &Variables {
        &self.glossary.names.variables
    }

    /// One `mrow` that shows how it was understood.
    pub fn mathml(&self) -> String {
        typeset(&self.syntax, &self.glossary.names, false)
    }

    /// Whether it has a derivative in r or theta, in itself or in its definitions.
    pub fn has_polar_derivative(&self) -> bool {
        self.glossary.holds(&self.syntax, &Syntax::has_polar_derivative)
    }

    /// Whether it has a `sum`, likewise.
    pub fn has_series(&self) -> bool {
        self.glossary
            .holds(&self.syntax, &|syntax| syntax.symbols().any(|(symbol, _)| matches!(symbol, Symbol::Index(_))))
    }

    /// Its MathML, bracketed if it would need that in a product.
    pub fn mathml_factor(&self) -> String {
        typeset(&self.syntax, &self.glossary.names, true)
    }

    /// Whether it is this number, and holds no name that could give it another value.
    pub fn is_number(&self, value: f64) -> bool {
        self.expr.as_constant() == Some(value) && self.syntax.symbols().next().is_none()
    }

    /// Whether this name, the user's or a built-in one, is written in it or in the definitions that it uses.
    pub fn mentions(&self, name: &str) -> bool {
        self.glossary.reaches(&self.syntax, name)
    }
}

/// What one of the user's names stands for.
#[derive(Clone)]
pub(super) struct Definition {
    pub formula: Formula,
    pub value: Value,
    /// Whether it has derivatives or vectors, in itself or in the names that it uses.
    pub has_calculus: bool,
}

/// Reads formulas in terms of a problem's parameters and definitions, into one graph.
pub struct Scope {
    pub(super) frame: Frame,
    graph: Graph,
    given: Vec<Named>,
    pub(super) glossary: Rc<Glossary>,
    /// The places of the user's names, each after those that it uses.
    pub(super) order: Vec<usize>,
    /// All are there once `new` has returned.
    definitions: Vec<Option<Definition>>,
    /// For each of the user's names, whether a formula other than theirs has it.
    mentioned: Vec<Cell<bool>>,
    pub(super) placeholders: RefCell<Placeholders>,
    /// Each with its key.
    ranges: RefCell<Vec<(Expr, String)>>,
    nodes: Cell<usize>,
    warnings: RefCell<Vec<Warning>>,
}

impl Scope {
    /// Reads the user's names, for a problem in x, y, t and u.
    pub fn new(dimension: usize, names: Vec<Named>) -> Result<Self> {
        Self::with(Variables::usual(dimension), Frame::plain(dimension), names)
    }

    /// Reads the user's names, which may use each other in any order.
    pub fn with(variables: Variables, frame: Frame, given: Vec<Named>) -> Result<Self> {
        let glossary = Rc::new(Glossary::new(variables, &given)?);
        let mut scope = Self {
            frame,
            graph: Graph::new(),
            order: glossary.order(&given)?,
            glossary,
            definitions: vec![None; given.len()],
            mentioned: vec![Cell::new(false); given.len()],
            given,
            placeholders: RefCell::default(),
            ranges: RefCell::default(),
            nodes: Cell::new(0),
            warnings: RefCell::default(),
        };
        scope.define().map(|()| scope)
    }

    fn define(&mut self) -> Result<()> {
        self.ranges.take();
        for place in self.order.clone() {
            let (Named { field, text, constant, .. }, syntax) = (&self.given[place], &self.glossary.syntaxes[place]);
            let (mut formula, mut value) =
                self.lowered(field, text, syntax.clone(), if *constant { 0 } else { Vars::MAX })?;
            if self.is_eigenvalue(place) {
                (formula.expr, formula.vars) = (self.graph.var(Var::Shift), Var::Shift.bit());
                value = formula.expr.clone().into();
            }
            if *constant {
                self.single(&value, field, text)?;
            }
            self.definitions[place] = Some(Definition { formula, value, has_calculus: self.has_calculus(syntax) });
        }
        Ok(())
    }

    pub(super) fn is_eigenvalue(&self, place: usize) -> bool {
        self.variables().eigenvalue.as_ref() == Some(&self.given[place].name)
    }

    /// Reads the definitions again on the domain, whose own keys may have used the parameters.
    pub fn place(&mut self, frame: Frame) -> Result<()> {
        let turned = std::mem::replace(&mut self.frame, frame).middle_angle != frame.middle_angle;
        if turned || self.definitions.iter().flatten().any(|it| it.has_calculus) { self.define() } else { Ok(()) }
    }

    /// The graph that holds every formula read here.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The names of the coordinates and the unknowns.
    pub fn variables(&self) -> &Variables {
        &self.glossary.names.variables
    }

    /// Whether a coordinate is r, and no symmetry is given.
    pub fn lacks_symmetry(&self) -> bool {
        self.frame.lacks_symmetry
    }

    /// The formula of one of the user's names.
    pub fn get(&self, name: &str) -> Option<&Formula> {
        self.glossary.names.place(name).map(|place| &self.named(place).formula)
    }

    /// Reads the text of `field`, which may depend only on `allowed`. If that has `S`, `s` means it.
    pub fn read(&self, field: &str, text: &str, allowed: &[Var]) -> Result<Formula> {
        let (formula, value) = self.read_any(field, text, allowed)?;
        self.single(&value, field, text).map(|_| formula)
    }

    /// The same for a number or a vector, which comes as its components.
    pub fn read_components(&self, field: &str, text: &str, allowed: &[Var]) -> Result<(Formula, Vec<Expr>)> {
        match self.read_any(field, text, allowed)? {
            (_, Value::Matrix(..)) => Err(self.refuse(Fault::Rank, field, text)),
            (formula, value) => Ok((formula, value.components())),
        }
    }

    fn read_any(&self, field: &str, text: &str, allowed: &[Var]) -> Result<(Formula, Value)> {
        let s = if allowed.contains(&Var::S) { MeaningOfS::Always } else { MeaningOfS::Never };
        let syntax = parse(field, text, &self.glossary.names, s, &|place| self.varies(place))?;
        self.note_names(&syntax);
        self.lowered(field, text, Rc::new(syntax), Var::set(allowed))
    }

    /// The `ambiguous` warnings of all that was read, each once.
    pub fn warnings(&self) -> Vec<Warning> {
        self.warnings.borrow().clone()
    }

    /// The user's names that nothing read so far depends on, directly or through other names.
    pub fn unused(&self) -> Vec<&str> {
        let mut used: Vec<bool> = self.mentioned.iter().map(Cell::get).collect();
        for &place in self.order.iter().rev() {
            if used[place] {
                self.glossary.syntaxes[place].uses().for_each(|inner| used[inner] = true);
            }
        }
        (0..used.len()).filter(|&place| !used[place]).map(|place| self.glossary.names.user(place)).collect()
    }

    /// What the texts read so far have said of where they hold, as formulas that are not 0 there, with their keys.
    pub fn ranges(&self) -> Vec<(Expr, String)> {
        self.ranges.borrow().clone()
    }

    /// Whether one of the user's names varies over the domain.
    pub(super) fn varies(&self, place: usize) -> bool {
        self.named(place).formula.vars & (Var::OF_UNKNOWNS | Var::set(&Var::POSITION)) != 0
    }

    pub(super) fn note_names(&self, syntax: &Syntax) {
        syntax.uses().for_each(|place| self.mentioned[place].set(true));
    }

    pub(super) fn named(&self, place: usize) -> &Definition {
        self.definitions[place].as_ref().expect("names are read before those that use them")
    }

    pub(super) fn has_calculus(&self, syntax: &Syntax) -> bool {
        syntax.has_calculus() || syntax.uses().any(|place| self.named(place).has_calculus)
    }

    pub(super) fn refuse(&self, fault: Fault, field: &str, text: &str) -> Error {
        Refusal(fault, None).error(field, text, self.variables())
    }

    /// A value that must be a number.
    pub(super) fn single(&self, value: &Value, field: &str, text: &str) -> Result<Expr> {
        self.frame.coordinates.number(value).map_err(|fault| self.refuse(fault, field, text))
    }

    /// That of a formula that is no equation.
    pub(super) fn setting<'a>(&'a self, meaning: &'a dyn Fn(Symbol) -> Value) -> Setting<'a> {
        let system = self.variables().system;
        Setting {
            graph: &self.graph,
            meaning,
            frame: Frame { coordinates: Coordinates { expands: true, system, ..self.frame.coordinates }, ..self.frame },
            placeholders: &self.placeholders,
            most_nodes: self.graph.size() + MOST_NODES.saturating_sub(self.nodes.get()),
            names: &self.glossary.names,
            measured: None,
        }
    }

    /// Runs work on the graph, and counts its nodes against the limit.
    pub(super) fn counted<T>(&self, field: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let before = self.graph.size();
        let found = work()?;
        self.nodes.set(self.nodes.get() + self.graph.size() - before);
        if self.nodes.get() > MOST_NODES {
            let message = text!(
                "Together, the formulas of this problem take more than {most} operations. Use fewer or shorter ones.",
                most = MOST_NODES
            );
            return Err(Error::limit(field, message));
        }
        Ok(found)
    }

    fn lowered(&self, field: &str, text: &str, syntax: Rc<Syntax>, allowed: Vars) -> Result<(Formula, Value)> {
        let (mut vars, meaning) = (self.vars_of_names(field, text, &syntax, allowed)?, |it| self.meaning(it));
        let value = self.counted(field, || match self.has_calculus(&syntax) {
            true => {
                written::whole(&syntax, self.setting(&meaning)).map_err(|it| it.error(field, text, self.variables()))
            }
            false => Ok(lower(&syntax, &self.graph, &|symbol| meaning(symbol).components().remove(0)).into()),
        })?;
        for component in value.components() {
            vars |= self.vars_of_expr(field, &component, allowed)?;
        }
        Ok((self.finished(field, syntax, vars, value.components().remove(0)), value))
    }

    /// A formula that has been read, whose doubts now count.
    pub(super) fn finished(&self, field: &str, syntax: Rc<Syntax>, vars: Vars, expr: Expr) -> Formula {
        let (mut warnings, varies) = (self.warnings.borrow_mut(), |place| self.named(place).formula.vars != 0);
        for doubt in syntax.doubts.iter().filter(|it| it.unless_constant.is_none_or(varies)) {
            let warning = Warning::new(WarningCode::Ambiguous, doubt.message.clone()).at(field);
            if warnings.len() < MOST_WARNINGS && !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        let ranges = std::mem::take(&mut self.placeholders.borrow_mut().ranges);
        self.ranges.borrow_mut().extend(ranges.into_iter().map(|range| (range, field.to_owned())));
        Formula { expr, field: field.to_owned(), vars, syntax, glossary: self.glossary.clone() }
    }

    pub(super) fn meaning(&self, symbol: Symbol) -> Value {
        match symbol {
            Symbol::User(place) => self.named(place).value.clone(),
            _ => built_in(symbol, &self.graph, &self.frame).into(),
        }
    }
}

/// What a variable, a constant, r or theta stands for.
pub(super) fn built_in(symbol: Symbol, graph: &Graph, frame: &Frame) -> Expr {
    let [x, y] = Var::POSITION.map(|var| move || graph.var(var));
    match symbol {
        Symbol::Var(name) => graph.var(name),
        Symbol::Radius if frame.coordinates.dimension == 1 => x().abs(),
        Symbol::Radius => (x().powf(2.0) + y().powf(2.0)).sqrt(),
        Symbol::Angle if frame.middle_angle == PI => y().binary(Binary::Angle, &x()),
        Symbol::Angle => {
            let (sin, cos) = libm::sincos(frame.middle_angle);
            frame.middle_angle + (cos * y() - sin * x()).binary(Binary::Atan2, &(cos * x() + sin * y()))
        }
        Symbol::Pi => graph.constant(PI),
        Symbol::E => graph.constant(E),
        _ => unreachable!("the caller knows the other names"),
    }
}
