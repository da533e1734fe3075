//! Products and powers, and the doubts that a product without a sign can raise.

use super::mistake::{Mistake, clipped};
use super::parser::{Parsed, Parser};
use super::syntax::{Doubt, Form, Part, Span, Symbol};
use super::token::{Bracket, Kind};

/// A factor that has been read.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    pub part: Part,
    /// Its first token.
    start: usize,
    /// The first token of its exponent, if it has one that is not in brackets.
    bare_exponent: Option<usize>,
    divides: bool,
}

impl Parser<'_> {
    pub fn product(&mut self) -> Parsed {
        let mut factors = vec![self.power()?];
        loop {
            let divides = self.eat(Kind::Over);
            if divides || self.eat(Kind::Times) {
                let (start, negative) = (self.at, self.signs());
                let factor = self.power()?;
                factors.push(Factor { part: self.signed(negative, factor.part), start, divides, ..factor });
            } else if let Kind::Between(function) = self.peek() {
                self.at += 1;
                let operands = vec![self.product_of(&factors), self.power()?.part];
                let part = self.add(Form::Call(function, operands, self.since(factors[0].start)));
                factors = vec![Factor { part, bare_exponent: None, ..factors[0] }];
            } else if self.eat(Kind::Where) {
                let whole = self.product_of(&factors);
                factors =
                    vec![Factor { part: self.at_bar(whole, factors[0].start)?, bare_exponent: None, ..factors[0] }];
            } else if self.starts_operand() {
                self.refuse_false_product(&factors)?;
                let factor = self.power()?;
                self.doubt_product(&factors, factor.start);
                factors.push(factor);
            } else {
                return Ok(self.product_of(&factors));
            }
        }
    }

    #[inline(never)]
    fn product_of(&mut self, factors: &[Factor]) -> Part {
        match factors {
            [only] => only.part,
            _ => self.add(Form::Product(factors.iter().map(|it| (it.divides, it.part)).collect())),
        }
    }

    pub fn power(&mut self) -> Parsed<Factor> {
        let (start, depth) = (self.at, self.depth);
        let base = self.operand()?;
        let mut tower = vec![(false, self.with_derivatives(base, start)?)];
        let mut bare_exponent = None;
        while self.eat(Kind::Caret) {
            if tower.len() > 1 {
                self.descend()?;
            }
            let (first, negative) = (self.at, self.signs());
            if tower.len() == 1 && !matches!(self.peek(), Kind::Open(_) | Kind::Fraction) {
                bare_exponent = Some(first);
            }
            tower.push((negative, self.operand()?));
        }
        self.depth = depth;
        let mut above = None;
        for &(negative, base) in tower.iter().rev() {
            let power = above.map_or(base, |exponent| self.add(Form::Power(base, exponent)));
            above = Some(self.signed(negative, power));
        }
        Ok(Factor { part: above.expect("a tower has a base"), start, bare_exponent, divides: false })
    }

    /// Refuses what looks like a product without a sign, and is surely something else.
    #[inline(never)]
    fn refuse_false_product(&self, factors: &[Factor]) -> Parsed<()> {
        let at = self.at;
        let up_to = |last: usize| self.tokens[at - 1].span.to(self.tokens[last].span);
        match [at - 1, at, at + 1, at + 2].map(|at| self.kind(at)) {
            [Kind::Number(_), Kind::Number(_), ..] => Err(Mistake::TwoNumbers.at(up_to(at))),
            // 1½ may be a mixed number.
            [Kind::Number(_), Kind::Fraction, _, Kind::Number(_)]
                if factors[factors.len() - 1].start + 1 == at && matches!(self.kind(at + 5), Kind::Number(_)) =>
            {
                Err(Mistake::TwoNumbers.at(up_to(at + 6)))
            }
            [Kind::Name(_), Kind::Open(Bracket::Square), Kind::Number(_), Kind::Close(_)] => {
                Err(Mistake::Index.at(up_to(at + 2)))
            }
            // |2|x| - 1| would come out as |2| x |-1|.
            [_, Kind::Bar, Kind::Plus | Kind::Minus, _]
                if factors.iter().any(|it| self.kind(it.start) == Kind::Bar) =>
            {
                Err(Mistake::Bars.at(self.tokens[at].span))
            }
            _ => Ok(()),
        }
    }

    /// Notes any doubt about the factor that was just read from token `next`, with no sign after `factors`.
    #[inline(never)]
    fn doubt_product(&mut self, factors: &[Factor], next: usize) {
        let last = factors[factors.len() - 1];
        let is_name = |at| matches!(self.kind(at), Kind::Name(_));
        // In 2^xy one word is torn between the exponent and the product.
        let swallows = self.kind(last.start) == Kind::Name(Symbol::E) || is_name(next - 1) && is_name(next);
        let is_bare_root = self.kind(last.start) == Kind::Root && last.start + 2 == next;
        if !self.touches(next) {
            // A space ends a divisor or an exponent, and keeps a name apart from a bracket.
        } else if last.divides {
            self.doubt_reach(factors[factors.len() - 2].start, last.start, next);
        } else if let Some(exponent) = last.bare_exponent.filter(|_| swallows) {
            self.doubt_reach(last.start, exponent, next);
        } else if is_bare_root {
            self.doubt_reach(last.start, last.start + 1, next);
        } else if last.start + 1 == next && self.kind(next) == Kind::Open(Bracket::Round) {
            self.doubt_call(last.start);
        }
    }

    /// The divisor, exponent or root at token `inner` may have been meant to reach over the factor at token `next`.
    fn doubt_reach(&mut self, start: usize, inner: usize, next: usize) {
        let [start, inner, next] = [start, inner, next].map(|at| self.tokens[at].span.start);
        let end = self.since(self.at - 1).end;
        let piece = |start: usize, end| clipped(Span { start: start.min(end), end }.of(self.text).trim());
        let message = text!(
            "{typed} was read as {read}. If you meant {other}, write that; if not, write the * to say so.",
            typed = piece(start, end),
            read = format!("({})*{}", piece(start, next), piece(next, end)),
            other = format!("{}({})", piece(start, inner), piece(inner, end))
        );
        self.doubts.push(Doubt::new(message));
    }

    /// The name at token `at`, hard against a bracket, may have been meant as a function: `u(0)`, or `g(x - 1)`.
    fn doubt_call(&mut self, at: usize) {
        let unless_constant = match self.kind(at) {
            Kind::Name(_) if matches!(self.kind(at + 3), Kind::Close(_)) => None,
            Kind::Name(Symbol::User(place)) => Some(place),
            _ => return,
        };
        let name = clipped(self.tokens[at].span.of(self.text));
        let message = text!(
            "{typed} was read as {read}, because {name} is not a function. Write {name} alone, or write the *.",
            typed = clipped(self.since(at).of(self.text)),
            read = format!("{name}*{}", clipped(self.since(at + 1).of(self.text))),
            name
        );
        self.doubts.push(Doubt { message, unless_constant });
    }
}
