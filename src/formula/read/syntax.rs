//! A formula as it was understood, before any simplification.

use super::function::Function;
use crate::formula::var::Var;
use crate::text::Text;

/// A stretch of the text as typed, in bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formula) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
    }
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formula) enum Symbol {
    Var(Var),
    Radius,
    Angle,
    Pi,
    E,
    /// A parameter or a definition, by its place among the user's names.
    User(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formula) enum Relation {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

/// How a partial derivative was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formula) enum Notation {
    Prime,
    Subscript,
    Leibniz,
}

/// A differential operator. Only an equation has them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formula) enum Operator {
    /// With its orders in x, y and t.
    Partial([u8; 3], Notation),
    Grad,
    Div,
    Laplacian,
}

/// A place in [`Syntax::parts`].
pub(in crate::formula) type Part = usize;

#[derive(Debug)]
pub(in crate::formula) enum Form {
    Number(f64),
    Name(Symbol, Span),
    /// Terms, each with whether it is subtracted. A negation is a sum of one term.
    Sum(Vec<(bool, Part)>),
    /// Factors from left to right, each with whether it divides. The first does not.
    Product(Vec<(bool, Part)>),
    Power(Part, Part),
    Call(&'static Function, Vec<Part>),
    /// A chain such as a < b <= c.
    Comparison(Part, Vec<(Relation, Part)>),
    Not(Part),
    All(Vec<Part>),
    Any(Vec<Part>),
    Derivative(Operator, Part, Span),
    /// A vector, or the rows of a matrix. Only an equation has them.
    List(Vec<Part>, Span),
}

impl Form {
    /// The parts that it is made of.
    pub fn operands(&self) -> Vec<Part> {
        match self {
            Self::Number(_) | Self::Name(..) => Vec::new(),
            Self::Sum(parts) | Self::Product(parts) => parts.iter().map(|part| part.1).collect(),
            Self::Power(base, exponent) => vec![*base, *exponent],
            Self::Comparison(first, links) => links.iter().map(|link| link.1).chain([*first]).collect(),
            Self::Not(part) | Self::Derivative(_, part, _) => vec![*part],
            Self::Call(_, parts) | Self::All(parts) | Self::Any(parts) | Self::List(parts, _) => parts.clone(),
        }
    }
}

/// A place where the formula may not mean what was intended.
#[derive(Debug)]
pub(in crate::formula) struct Doubt {
    pub message: Text,
    /// There is no doubt after all if this one of the user's names turns out to be a constant.
    pub unless_constant: Option<usize>,
}

impl Doubt {
    pub fn new(message: Text) -> Self {
        Self { message, unless_constant: None }
    }
}

#[derive(Debug)]
pub(in crate::formula) struct Syntax {
    /// The tree as a list, each part after those it is made of, so that a loop can walk it. The last is the whole.
    pub parts: Vec<Form>,
    pub doubts: Vec<Doubt>,
}

impl Syntax {
    /// The names in it, from left to right.
    pub fn symbols(&self) -> impl Iterator<Item = (Symbol, Span)> {
        self.parts.iter().filter_map(|form| match *form {
            Form::Name(symbol, span) => Some((symbol, span)),
            _ => None,
        })
    }

    /// The places of the user's names in it.
    pub fn uses(&self) -> impl Iterator<Item = usize> {
        self.symbols().filter_map(|(symbol, _)| if let Symbol::User(index) = symbol { Some(index) } else { None })
    }
}
