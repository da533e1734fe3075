//! Expressions written out again: as formulas, or as Python that uses NumPy.

use super::arena::{Id, Node};
use super::expr::Expr;
use crate::formula::operation::{Binary, Binary::*, Cylinder::*, Unary, Unary::*};
use crate::formula::var::Var;
use foldhash::HashMap;

/// A formula can't share its parts, and may grow exponentially.
const LONGEST_FORMULA: usize = 5000;
/// In Python, a part gets a line of its own past these lengths: if it is used again, and in any case.
const LONGEST_PART: [usize; 2] = [24, 90];

#[derive(Clone, Copy, PartialEq)]
pub(in crate::formula) enum Dialect {
    Formula,
    Python,
}

/// Some expressions as text.
#[derive(Default)]
pub struct Listing {
    /// Assignments to the variables `v1`, `v2`, ... that the results use. Formulas have none.
    pub lines: Vec<String>,
    /// One for each expression.
    pub results: Vec<String>,
}

/// How tightly a term holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Product,
    Power,
    Atom,
}

/// A sum, with whether each term is subtracted.
#[derive(Clone)]
struct Piece(Vec<(bool, String)>, Level);

impl Piece {
    fn atom(text: String) -> Self {
        Self(vec![(false, text)], Level::Atom)
    }

    fn negated(self, negate: bool) -> Self {
        Self(self.0.into_iter().map(|(minus, term)| (minus != negate, term)).collect(), self.1)
    }

    fn text(&self) -> String {
        let lead = self.0.iter().position(|term| !term.0).unwrap_or(0);
        let others = self.0.iter().enumerate().filter(|(at, _)| *at != lead);
        let first = format!("{}{}", if self.0[lead].0 { "-" } else { "" }, self.0[lead].1);
        others.fold(first, |sum, (_, (minus, term))| sum + if *minus { " - " } else { " + " } + term)
    }

    /// Its sign and the rest, which is in brackets unless it holds as tightly as `level`.
    fn factor(&self, level: Level) -> (bool, String) {
        match &self.0[..] {
            [(minus, term)] if self.1 >= level => (*minus, term.clone()),
            _ => (false, format!("({})", self.text())),
        }
    }

    fn tight(&self) -> String {
        match self.factor(Level::Atom) {
            (false, text) => text,
            _ => format!("({})", self.text()),
        }
    }
}

pub(in crate::formula) struct Speller<'a> {
    pub dialect: Dialect,
    /// Expressions that go by a name. All symbols are among them.
    pub named: &'a [(Expr, String)],
}

impl Speller<'_> {
    fn either<'a>(&self, formula: &'a str, python: &'a str) -> &'a str {
        if self.dialect == Dialect::Formula { formula } else { python }
    }

    fn unary(&self, op: Unary, a: &Piece) -> Piece {
        let pattern = match op {
            Neg => return a.clone().negated(true),
            Not => self.either("(not (#))", "where(#, 0.0, 1.0)").to_owned(),
            Sech => self.either("sech(#)", "(1 / cosh(#))").to_owned(),
            LogCosh => self.either("log(cosh(#))", "(logaddexp(#, -(#)) - log(2))").to_owned(),
            Fermi => self.either("(1/(1 + exp(#)))", "expit(-(#))").to_owned(),
            Bessel(order) => {
                let formula = if order < 2 { "besselj@(#)" } else { "besselj(@, #)" };
                self.either(formula, "jv(@, #)").replace('@', &order.to_string())
            }
            Asin | Acos | Atan | Asinh | Acosh | Atanh => format!("arc{}(#)", &format!("{op:?}")[1..]),
            _ => format!("{op:?}(#)").to_lowercase(),
        };
        Piece::atom(pattern.replace('#', &a.text()))
    }

    fn binary(&self, op: Binary, a: &Piece, b: &Piece) -> Piece {
        let pattern = match op {
            Add | Sub => return Piece([a.0.clone(), b.clone().negated(op == Sub).0].concat(), Level::Product),
            Mul | Chain | Div => {
                let [(minus, left), (other, right)] =
                    [a.factor(Level::Product), b.factor(if op == Div { Level::Power } else { Level::Product })];
                let sign = if op == Div { self.either("/", " / ") } else { self.either("*", " * ") };
                return Piece(vec![(minus != other, left + sign + &right)], Level::Product);
            }
            Pow => return Piece(vec![(false, a.tight() + self.either("^", "**") + &b.tight())], Level::Power),
            Min => self.either("min(#, @)", "minimum(#, @)"),
            Max => self.either("max(#, @)", "maximum(#, @)"),
            Atan2 => "arctan2(#, @)",
            Angle => self.either("theta", "(arctan2(#, @) % (2 * pi))"),
            Less => self.either("(# < @)", "(1.0 * (# < @))"),
            AtMost => self.either("(# <= @)", "(1.0 * (# <= @))"),
            Equal => self.either("(# == @)", "(1.0 * (# == @))"),
            And => self.either("(# and @)", "(1.0 * logical_and(#, @))"),
            Or => self.either("(# or @)", "(1.0 * logical_or(#, @))"),
            Otherwise => "(#)",
            Cylinder(J) => self.either("besselj(#, @)", "jv(#, @)"),
            Cylinder(Y) => self.either("bessely(#, @)", "yv(#, @)"),
            Cylinder(I) => self.either("besseli(#, @)", "iv(#, @)"),
            Cylinder(K) => self.either("besselk(#, @)", "kv(#, @)"),
        };
        Piece::atom(pattern.replace('#', &a.text()).replace('@', &b.text()))
    }

    fn piece(&self, node: Node, done: &HashMap<Id, Piece>) -> Piece {
        match node {
            Node::Constant(bits) => {
                let (value, size) = (f64::from_bits(bits), f64::from_bits(bits).abs());
                let plain = size == 0.0 || (1e-4..1e7).contains(&size);
                let digits = if plain { size.to_string() } else { format!("{size:e}").to_lowercase() };
                Piece::atom(digits).negated(value < 0.0)
            }
            Node::Var(var) => {
                let name = Var::names(var.bit()).next().map(str::to_owned);
                Piece::atom(name.unwrap_or_else(|| format!("{var:?}").to_lowercase()))
            }
            Node::Symbol(_) => unreachable!("symbols have names"),
            Node::Unary(op, a) => self.unary(op, &done[&a]),
            Node::Binary(op, a, b) => self.binary(op, &done[&a], &done[&b]),
            Node::Select(condition, a, b) => {
                let [condition, a, b] = [condition, a, b].map(|id| done[&id].text());
                Piece::atom(format!("{}({condition}, {a}, {b})", self.either("if", "where")))
            }
        }
    }

    /// There is no listing if a formula would be too long to read.
    pub fn write(&self, outputs: &[Expr]) -> Option<Listing> {
        let (mut listing, roots): (_, Vec<Id>) = (Listing::default(), outputs.iter().map(|it| it.id).collect());
        let arena = outputs.first()?.graph.0.borrow();
        let mut done: HashMap<Id, Piece> =
            self.named.iter().map(|(expr, name)| (expr.id, Piece::atom(name.clone()))).collect();
        let order = arena.walk(&roots, &|id| !done.contains_key(&id));
        let mut uses: HashMap<Id, usize> = HashMap::default();
        for id in order.iter().flat_map(|&id| arena.node(id).operands()).chain(roots.iter().copied()) {
            *uses.entry(id).or_default() += 1;
        }
        for id in order {
            let mut piece = self.piece(arena.node(id), &done);
            let length: usize = piece.0.iter().map(|term| term.1.len() + 3).sum();
            if self.dialect == Dialect::Python && length > LONGEST_PART[usize::from(uses[&id] == 1)] {
                let name = format!("v{}", listing.lines.len() + 1);
                listing.lines.push(format!("{name} = {}", piece.text()));
                piece = Piece::atom(name);
            } else if length > LONGEST_FORMULA {
                return None;
            }
            done.insert(id, piece);
        }
        listing.results = roots.iter().map(|id| done[id].text()).collect();
        Some(listing)
    }
}
