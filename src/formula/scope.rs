//! The user's names, and formulas read in terms of them.

use super::glossary::{Glossary, Named};
use super::graph::{Expr, Graph};
use super::lower::lower;
use super::mathml::typeset;
use super::operation::Binary;
use super::read::{MeaningOfS, Symbol, Syntax, clipped, parse, parse_equation, utf16};
use super::var::{Var, Vars};
use super::written::{Coefficients, Coordinates, coefficients};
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

    /// One `mrow` that shows how it was understood.
    pub fn mathml(&self) -> String {
        typeset(&self.syntax, &self.glossary.names, false)
    }

    /// The same, bracketed if it would need that in a product.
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

/// Reads formulas in terms of a problem's parameters and definitions, into one graph.
pub struct Scope {
    pub(super) dimension: usize,
    graph: Graph,
    pub(super) glossary: Rc<Glossary>,
    /// The places of the user's names, each after those that it uses.
    pub(super) order: Vec<usize>,
    /// The formula of each of the user's names. All are there once `new` has returned.
    formulas: Vec<Option<Formula>>,
    /// For each of the user's names, whether a formula other than theirs has it.
    mentioned: Vec<Cell<bool>>,
    nodes: Cell<usize>,
    warnings: RefCell<Vec<Warning>>,
}

impl Scope {
    /// Reads the user's names, which may use each other in any order.
    pub fn new(dimension: usize, names: Vec<Named>) -> Result<Self> {
        let glossary = Rc::new(Glossary::new(&names)?);
        let mut scope = Self {
            dimension,
            graph: Graph::new(),
            glossary: glossary.clone(),
            order: glossary.order(&names)?,
            formulas: vec![None; names.len()],
            mentioned: vec![Cell::new(false); names.len()],
            nodes: Cell::new(0),
            warnings: RefCell::default(),
        };
        for place in scope.order.clone() {
            let Named { field, text, constant, .. } = &names[place];
            let allowed = if *constant { 0 } else { Vars::MAX };
            scope.formulas[place] = Some(scope.formula(field, text, glossary.syntaxes[place].clone(), allowed)?);
        }
        Ok(scope)
    }

    /// The graph that holds every formula read here.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The formula of one of the user's names.
    pub fn get(&self, name: &str) -> Option<&Formula> {
        self.glossary.names.place(name).map(|place| self.named(place))
    }

    /// Reads the text of `field`, which may depend only on `allowed`. If that has `S`, `s` means it.
    pub fn read(&self, field: &str, text: &str, allowed: &[Var]) -> Result<Formula> {
        let s = if allowed.contains(&Var::S) { MeaningOfS::Always } else { MeaningOfS::Never };
        let syntax = parse(field, text, &self.glossary.names, s)?;
        self.note_names(&syntax);
        self.formula(field, text, Rc::new(syntax), Var::set(allowed))
    }

    /// Reads a whole equation, whose coefficients may depend only on `allowed`. They are those of its left side less
    /// its right. The formula is for typesetting, and computes nothing.
    pub fn equation(
        &self,
        field: &str,
        text: &str,
        allowed: &[Var],
        coordinates: Coordinates,
    ) -> Result<(Formula, Coefficients)> {
        let syntax = parse_equation(field, text, &self.glossary.names)?;
        self.note_names(&syntax);
        let derivatives = Var::set(&[Var::Uxx, Var::Uxy, Var::Uyy, Var::Rate]);
        let allowed = |symbol| Var::set(allowed) | if let Symbol::Var(_) = symbol { derivatives } else { 0 };
        let vars = self.vars(field, text, &syntax, &allowed)?;
        let room = MOST_NODES.saturating_sub(self.nodes.get());
        let found = coefficients(&syntax, &self.graph, &|symbol| self.meaning(symbol), coordinates, room);
        let found = found.map_err(|refusal| Error {
            span: refusal.1.map(|span| utf16(text, span)),
            ..refusal.error(field, self.dimension)
        })?;
        self.note_doubts(field, &syntax);
        let (expr, glossary) = (self.graph.constant(0.0), self.glossary.clone());
        Ok((Formula { expr, field: field.to_owned(), vars, syntax: Rc::new(syntax), glossary }, found))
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
        (0..used.len()).filter(|&place| !used[place]).map(|place| self.glossary.names.of(Symbol::User(place))).collect()
    }

    fn note_names(&self, syntax: &Syntax) {
        syntax.uses().for_each(|place| self.mentioned[place].set(true));
    }

    pub(super) fn named(&self, place: usize) -> &Formula {
        self.formulas[place].as_ref().expect("names are read before those that use them")
    }

    /// The variables that the names of a formula bring in.
    fn vars(&self, field: &str, text: &str, syntax: &Syntax, allowed: &dyn Fn(Symbol) -> Vars) -> Result<Vars> {
        syntax.symbols().try_fold(0, |vars, (symbol, span)| {
            Ok(vars | self.check(symbol, allowed(symbol), field).map_err(|error| error.spanning(utf16(text, span)))?)
        })
    }

    fn formula(&self, field: &str, text: &str, syntax: Rc<Syntax>, allowed: Vars) -> Result<Formula> {
        let vars = self.vars(field, text, &syntax, &|_| allowed)?;
        let before = self.graph.size();
        let expr = lower(&syntax, &self.graph, &|symbol| self.meaning(symbol));
        self.nodes.set(self.nodes.get() + self.graph.size() - before);
        if self.nodes.get() > MOST_NODES {
            let message = text!(
                "Together, the formulas of this problem take more than {most} operations. Use fewer or shorter ones.",
                most = MOST_NODES
            );
            return Err(Error::limit(field, message));
        }
        self.note_doubts(field, &syntax);
        Ok(Formula { expr, field: field.to_owned(), vars, syntax, glossary: self.glossary.clone() })
    }

    fn note_doubts(&self, field: &str, syntax: &Syntax) {
        let mut warnings = self.warnings.borrow_mut();
        for doubt in
            syntax.doubts.iter().filter(|it| it.unless_constant.is_none_or(|place| self.named(place).vars != 0))
        {
            let warning = Warning::new(WarningCode::Ambiguous, doubt.message.clone()).at(field);
            if warnings.len() < MOST_WARNINGS && !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }

    fn meaning(&self, symbol: Symbol) -> Expr {
        match symbol {
            Symbol::User(place) => self.named(place).expr.clone(),
            _ => built_in(symbol, &self.graph, self.dimension),
        }
    }

    /// The variables that a name brings in, if they are allowed.
    fn check(&self, symbol: Symbol, allowed: Vars, field: &str) -> Result<Vars> {
        let absent = if self.dimension == 1 { Var::set(&[Var::Y, Var::Uy, Var::Uxy, Var::Uyy]) } else { 0 };
        let vars = match symbol {
            Symbol::Var(var) => var.bit(),
            Symbol::Radius => Var::set(&[Var::X, Var::Y]) & !absent,
            Symbol::Angle => Var::set(&[Var::X, Var::Y]),
            Symbol::Pi | Symbol::E => 0,
            Symbol::User(place) => self.named(place).vars,
        };
        let allowed = allowed & !absent;
        let Some(variable) = Var::names(vars & !allowed).next() else { return Ok(vars) };
        let name = clipped(self.glossary.names.of(symbol));
        let list = Var::names(allowed).collect::<Vec<_>>().join(", ");
        let message = match (name == variable, list.is_empty()) {
            _ if vars & absent != 0 => {
                text!(
                    "{name} needs two dimensions, and this problem has only x. Remove {name}, or give domain.y.",
                    name
                )
            }
            (true, true) => {
                text!("This must be a constant, so it cannot depend on {name}. Use only numbers and parameters.", name)
            }
            (true, false) => text!("This formula can depend only on {list}. Remove {name} from it.", list, name),
            (false, true) => text!(
                "This must be a constant, but {name} depends on {variable}. Use only numbers and parameters.",
                name,
                variable
            ),
            (false, false) => text!(
                "This formula can depend only on {list}, but {name} depends on {variable}. Write it without {name}.",
                list,
                name,
                variable
            ),
        };
        // A built-in name that cannot be meant here may be a parameter that is still to be added.
        let mends = match symbol {
            Symbol::User(_) => (variable == "s" && self.get("s").is_none()).then(|| variable.to_owned()),
            Symbol::Radius | Symbol::Angle => Some(name),
            _ => None,
        };
        Err(Error { unknown_name: mends, ..Error::input(field, message) })
    }
}

/// What a name that is not the user's stands for.
pub(super) fn built_in(symbol: Symbol, graph: &Graph, dimension: usize) -> Expr {
    let var = |var| graph.var(var);
    match symbol {
        Symbol::Var(name) => var(name),
        Symbol::Radius if dimension == 1 => var(Var::X).abs(),
        Symbol::Radius => (var(Var::X).powf(2.0) + var(Var::Y).powf(2.0)).sqrt(),
        Symbol::Angle => var(Var::Y).binary(Binary::Angle, &var(Var::X)),
        Symbol::Pi => graph.constant(PI),
        Symbol::E => graph.constant(E),
        Symbol::User(_) => unreachable!("the caller knows the user's names"),
    }
}
