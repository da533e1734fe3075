//! A formula as it was understood, before any simplification.

use super::function::Function;
use crate::formula::var::{Derivative, Var};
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
    /// A derivative of an unknown that is no [`Var`].
    Partial(u8, Orders),
    /// An unknown that is a vector, by the number of its first component.
    Vector(u8),
    /// The ∇ of (u·∇).
    Nabla,
    Identity,
    Radius,
    Angle,
    /// The outward normal.
    Normal,
    Pi,
    E,
    /// A parameter or a definition, by its place among the user's names.
    User(usize),
    /// The index of a series, by its place in [`Syntax::locals`].
    Index(usize),
    /// A side, likewise.
    Side(usize),
    /// One of `output.values`, by its place among them.
    Value(usize),
}

impl Symbol {
    /// Whether it is an unknown, or a derivative of one.
    pub fn is_of_unknown(self) -> bool {
        matches!(self, Self::Var(Var::Unknown(..)) | Self::Partial(..) | Self::Vector(_))
    }

    pub fn is_position(self) -> bool {
        matches!(self, Self::Var(Var::X | Var::Y) | Self::Radius | Self::Angle)
    }
}

/// What a partial derivative is taken along.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formula) enum Direction {
    X,
    Y,
    Time,
    Radius,
    Angle,
    Normal,
}

impl Direction {
    pub const ALL: [Self; 6] = [Self::X, Self::Y, Self::Time, Self::Radius, Self::Angle, Self::Normal];
}

/// How often a derivative is taken along each [`Direction`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::formula) struct Orders(pub [u8; 6]);

impl Orders {
    pub fn with(mut self, direction: Direction, more: u8) -> Self {
        self.0[direction as usize] = self.0[direction as usize].saturating_add(more);
        self
    }

    pub fn of(self, direction: Direction) -> u8 {
        self.0[direction as usize]
    }

    pub fn total(self) -> u32 {
        self.0.into_iter().map(u32::from).sum()
    }

    /// Each direction, as often as it is taken.
    pub fn steps(self) -> impl Iterator<Item = Direction> {
        Direction::ALL.into_iter().flat_map(move |it| std::iter::repeat_n(it, self.of(it).into()))
    }

    /// Whether it is only along the axes and in time.
    pub fn is_cartesian(self) -> bool {
        self.0[3..] == [0; 3]
    }

    /// The same as a part of a [`Var`], if there is one.
    pub fn derivative(self) -> Option<Derivative> {
        let all = [Derivative::First(0), Derivative::First(1), Derivative::Time];
        all.into_iter()
            .chain([(0, 0), (0, 1), (1, 1)].map(|(i, j)| Derivative::Second(i, j)))
            .find(|&it| self == it.into())
    }
}

impl From<Derivative> for Orders {
    fn from(derivative: Derivative) -> Self {
        let [along, across, in_time] = derivative.counts();
        Self([along, across, in_time, 0, 0, 0])
    }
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

/// What picks a row or a column of a tensor, or a component of a vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formula) enum Index {
    /// From 0. The third is that of the hoop.
    Number(u8),
    Along(Direction),
}

/// A differential operator, or another that is written as they are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formula) enum Operator {
    Partial(Orders, Notation),
    Grad,
    Curl,
    Div,
    Laplacian,
    Biharmonic,
    Transpose,
    Entry(Index, Option<Index>),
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
    Call(&'static Function, Vec<Part>, Span),
    /// A chain such as a < b <= c.
    Comparison(Part, Vec<(Relation, Part)>),
    Not(Part),
    All(Vec<Part>),
    Any(Vec<Part>),
    Derivative(Operator, Part, Span),
    /// A vector, or the rows of a matrix.
    List(Vec<Part>, Span),
    /// A part at a place, whose coordinates are given in order or as comparisons.
    At(Part, Vec<Part>, Span),
    /// A definition, with a part for each variable that it was declared with.
    Applied(Part, Vec<(Symbol, Part)>, Span),
    /// The integrand, and from the innermost each coordinate with its bounds, if it has any.
    Integral(Part, Vec<(Direction, Vec<Part>)>, Span),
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
            Self::Call(_, parts, _) | Self::All(parts) | Self::Any(parts) | Self::List(parts, _) => parts.clone(),
            Self::Integral(part, ranges, _) => ranges.iter().flat_map(|it| it.1.clone()).chain([*part]).collect(),
            Self::Applied(part, arguments, _) => arguments.iter().map(|it| it.1).chain([*part]).collect(),
            Self::At(part, place, _) => [&[*part], &place[..]].concat(),
        }
    }

    /// Where it was typed, if that is kept.
    pub fn span(&self) -> Option<Span> {
        match self {
            Self::Name(_, span) | Self::List(_, span) | Self::Applied(.., span) | Self::Integral(.., span) => {
                Some(*span)
            }
            Self::Call(.., span) | Self::Derivative(.., span) | Self::At(.., span) => Some(*span),
            _ => None,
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

/// The parts of a text that are statements. Each is a comparison.
#[derive(Debug, Default)]
pub(in crate::formula) struct Clauses {
    pub equations: Vec<Part>,
    /// Those that say where a condition holds, as "at x = 0" does.
    pub places: Vec<Part>,
    /// Sets of inequalities, of which one is said to hold wherever the text is used.
    pub ranges: Vec<Vec<Part>>,
}

#[derive(Debug)]
pub(in crate::formula) struct Syntax {
    /// The tree as a list, each part after those it is made of, so that a loop can walk it.
    pub parts: Vec<Form>,
    pub clauses: Clauses,
    /// The names of its indices and sides.
    pub locals: Vec<String>,
    /// The names of the problem's values, if it can use them.
    pub values: Vec<String>,
    pub doubts: Vec<Doubt>,
    /// Whether it took the extended grammar to read it.
    pub extended: bool,
}

impl Syntax {
    /// The part that is the whole formula, or the first equation.
    pub fn root(&self) -> Part {
        self.clauses.equations.first().copied().unwrap_or(self.parts.len() - 1)
    }

    /// The sides of a comparison.
    pub fn sides(&self, comparison: Part) -> Vec<Part> {
        let mut sides = self.parts[comparison].operands();
        sides.rotate_right(1);
        sides
    }

    /// The names in it, from left to right.
    pub fn symbols(&self) -> impl Iterator<Item = (Symbol, Span)> {
        self.parts.iter().filter_map(|form| match *form {
            Form::Name(symbol, span) => Some((symbol, span)),
            _ => None,
        })
    }

    /// Whether it has a derivative that is no plain variable of a coefficient, a vector, or a special function.
    pub fn has_calculus(&self) -> bool {
        let is_second = |(symbol, _)| matches!(symbol, Symbol::Var(Var::Unknown(_, Derivative::Second(..))));
        !self.clauses.ranges.is_empty()
            || self.symbols().any(is_second)
            || self.parts.iter().any(|form| match form {
                Form::Name(Symbol::Vector(_) | Symbol::Nabla | Symbol::Identity, _) => true,
                Form::Name(symbol, _) => matches!(symbol, Symbol::Partial(..) | Symbol::Normal | Symbol::Value(_)),
                Form::Call(function, ..) => function.action.is_special(),
                _ => matches!(
                    form,
                    Form::Derivative(..) | Form::List(..) | Form::At(..) | Form::Applied(..) | Form::Integral(..)
                ),
            })
    }

    /// Whether it has a derivative in r or theta.
    pub fn has_polar_derivative(&self) -> bool {
        self.parts.iter().any(|form| match form {
            Form::Name(Symbol::Partial(_, orders), _) | Form::Derivative(Operator::Partial(orders, _), ..) => {
                !orders.is_cartesian()
            }
            _ => false,
        })
    }

    /// The places of the user's names in it.
    pub fn uses(&self) -> impl Iterator<Item = usize> {
        self.symbols().filter_map(|(symbol, _)| if let Symbol::User(index) = symbol { Some(index) } else { None })
    }
}
