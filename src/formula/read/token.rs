//! The words and signs that formulas are made of.

use super::function::Function;
use super::syntax::{Direction, Operator, Relation, Span, Symbol};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
    /// Bars that say which side they are on, as LaTeX's `\left|` does.
    Bars,
    Floor,
    /// LaTeX's `cases`.
    Cases,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number(f64),
    Name(Symbol),
    Function(&'static Function),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Open(Bracket),
    Close(Bracket),
    /// A bar that may open or close.
    Bar,
    Comma,
    Relation(Relation),
    /// A single `=`, which compares only inside brackets.
    Equals,
    And,
    Or,
    Not,
    /// `√` or `\sqrt`.
    Root,
    /// `\sqrt` before an index in square brackets.
    IndexedRoot,
    /// `\frac`.
    Fraction,
    /// A derivative that is written before its operand.
    Before(Operator),
    /// One that is written after it.
    After(Operator),
    /// The : of A:B, or the ⊗ of u⊗v.
    Between(&'static Function),
    /// The function `dot`.
    Dot,
    /// The `|_` of `dT/dx|_{x=0}`.
    Where,
    /// A word such as "at" or "for", which brings in a place, a range or the condition of a case.
    Clause,
    Otherwise,
    Semicolon,
    /// It comes before clauses in brackets.
    Aside,
    Integral,
    /// The `_` before its lower bound.
    Lower,
    /// The `dx` that ends it.
    Differential(Direction),
    /// `dA` or `dV`, which ends all the integrals that are open.
    Element,
    /// `∑`, which comes before its index and its bounds.
    Series,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// Every sign and LaTeX command that is one token. A sign comes before those that it starts with.
pub(super) const SIGNS: &[(&str, Kind)] = &[
    ("** .^ ^", Kind::Caret),
    ("+", Kind::Plus),
    ("-", Kind::Minus),
    (r".* * \cdot \times \ast", Kind::Times),
    (r"./ / \div", Kind::Over),
    ("(", Kind::Open(Bracket::Round)),
    (")", Kind::Close(Bracket::Round)),
    ("[", Kind::Open(Bracket::Square)),
    ("]", Kind::Close(Bracket::Square)),
    ("{,} ,", Kind::Comma),
    (r"{ \{", Kind::Open(Bracket::Curly)),
    (r"} \}", Kind::Close(Bracket::Curly)),
    (r"\left| \lvert", Kind::Open(Bracket::Bars)),
    (r"\right| \rvert", Kind::Close(Bracket::Bars)),
    (r"⌊ \lfloor", Kind::Open(Bracket::Floor)),
    (r"⌋ \rfloor", Kind::Close(Bracket::Floor)),
    (r"| \vert", Kind::Bar),
    (r"!= ~= <> ≠ \ne \neq", Kind::Relation(Relation::Unequal)),
    (r"<= ≤ ⩽ \le \leq \leqslant", Kind::Relation(Relation::AtMost)),
    (r">= ≥ ⩾ \ge \geq \geqslant", Kind::Relation(Relation::AtLeast)),
    (r"< \lt", Kind::Relation(Relation::Less)),
    (r"> \gt", Kind::Relation(Relation::Greater)),
    ("==", Kind::Relation(Relation::Equal)),
    ("=", Kind::Equals),
    (r"&& & ∧ \land \wedge", Kind::And),
    (r"∨ \lor \vee", Kind::Or),
    (r"! ~ ¬ \lnot \neg", Kind::Not),
    (r"√ \sqrt", Kind::Root),
    (r"\frac \dfrac \tfrac", Kind::Fraction),
];
