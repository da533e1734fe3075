//! The lexer's share of vectors and tensors: their products, transposes and entries.

use super::function::{INNER, OUTER};
use super::glyph::{Glyph, spelt};
use super::lexer::Lexer;
use super::syntax::{Direction, Doubt, Index, Notation, Operator, Symbol};
use super::token::{Kind, Token};

impl Lexer<'_> {
    /// Passes over a cross, which elsewhere is a plain sign of multiplication.
    pub fn cross(&mut self) -> bool {
        let is_cross = self.glyphs.get(self.at + self.spaces()).is_some_and(|it| it.span.of(self.text) == "×");
        self.sign(if is_cross { "*" } else { r"\times" }).is_some()
    }

    /// Reads such a sign, if one comes next.
    pub fn tensor_sign(&mut self) -> bool {
        let (start, names, last) = (self.at, self.words.names, self.tokens.last().map(|token| token.kind));
        let follows_vector = matches!(last, Some(Kind::Name(Symbol::Vector(_))));
        let may_be_tensor = matches!(last, Some(Kind::Close(_)))
            || matches!(last, Some(Kind::Name(Symbol::User(place))) if names.is_definition(place));
        let is_free = may_be_tensor && self.words.meaning("T", false).is_none();
        let has_colon = self.words.grammar.has_measures() || !self.words.grammar.has_normal();
        let kind = match () {
            () if names.variables.axes.len() < 2 => return false,
            () if has_colon && last.is_some() && self.eat(":") => Kind::Between(INNER),
            () if self.eat_any(r"⊗ \otimes") => Kind::Between(OUTER),
            () if self.eat_any(r"ᵀ ⊤ ^⊤ ^\top ^{\top} ^\intercal ^{\mathsf{T}} ^{\mathrm{T}}")
                || (follows_vector || is_free) && self.eat_any("^T ^{T}") =>
            {
                Kind::After(Operator::Transpose)
            }
            () if !names.variables.vectors.is_empty() && !matches!(last, Some(Kind::Number(_))) && self.cross() => {
                let message =
                    text!("× was read as a plain or a dot product. Write a cross product out by its components.");
                self.doubts.push(Doubt::new(message));
                Kind::Times
            }
            () => return false,
        };
        self.push(kind, start);
        true
    }

    fn indices(&self, mut subscript: &str) -> Option<Operator> {
        let numbers = ["1", "2", "3"].into_iter().zip((0..).map(Index::Number));
        let directions =
            self.words.directions().into_iter().filter(|it| !matches!(it.1, Direction::Time | Direction::Normal));
        let (all, mut found): (Vec<_>, _) =
            (numbers.chain(directions.map(|it| (it.0, Index::Along(it.1)))).collect(), Vec::new());
        while !subscript.is_empty() {
            let (rest, index) = all.iter().find_map(|it| Some((subscript.strip_prefix(it.0)?, it.1)))?;
            found.push(index);
            subscript = rest;
        }
        (found.len() <= 2).then(|| Some(Operator::Entry(*found.first()?, found.get(1).copied())))?
    }

    /// Adds the tokens of an entry of a definition, as `sigma_12`, or of a derivative of a vector, as `u_t`.
    pub fn subscripted(&mut self, word: &[Glyph], start: usize) -> bool {
        let (names, span) = (self.words.names, self.since(start));
        let read = |at: usize| {
            let subscript = spelt(&word[at + 1..]);
            let Kind::Name(symbol) = self.words.meaning(&spelt(&word[..at]), false)? else { return None };
            let operator = match symbol {
                Symbol::User(place) if names.is_definition(place) => self.indices(&subscript)?,
                Symbol::Vector(_) => Operator::Partial(self.words.orders(&subscript)?, Notation::Subscript),
                _ => return None,
            };
            Some((symbol, operator, word[at - 1].span.end))
        };
        let underscores = (1..word.len()).rev().filter(|&at| word[at].plain == '_' && names.variables.axes.len() == 2);
        let Some((symbol, operator, end)) = underscores.into_iter().find_map(read) else { return false };
        if let (Operator::Partial(orders, _), true) = (operator, self.words.grammar.has_normal())
            && orders.total() == 1
            && orders.of(Direction::Time) + orders.of(Direction::Normal) == 0
        {
            self.doubts.push(Doubt::new(text!(
                "{typed} was read as a derivative of the vector {u}. Its components are {u}_1 and {u}_2.",
                typed = span.of(self.text),
                u = names.of(symbol)
            )));
        }
        let (mut head, mut tail) = (span, span);
        (head.end, tail.start) = (end, end);
        self.tokens.extend([
            Token { kind: Kind::Name(symbol), span: head },
            Token { kind: Kind::After(operator), span: tail },
        ]);
        true
    }
}
