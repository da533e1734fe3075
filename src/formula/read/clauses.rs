//! The parser's share of what a book prints round its formulas.
//!
//! ```text
//! statements = clause {("," | ";" | "at" | "for") clause}, each an equation, a place or a range
//! cases      = formula ["for" formula] {("," | ";") formula ("for" formula | "otherwise")}
//! integral   = "∫" ["_" operand "^" operand] (sum | integral) "d" coordinate
//! series     = "∑_{" name "=" formula "}^" operand product
//! ```

use super::function::{IF, INTEGRAL, SUM};
use super::grammar::Role;
use super::mistake::Mistake;
use super::parser::{Parsed, Parser};
use super::syntax::{Form, Part, Relation, Symbol};
use super::token::{Bracket, Kind};
use crate::formula::var::Var;

impl Parser<'_> {
    /// `a = b = c`, or `a < b`.
    fn chain(&mut self) -> Parsed {
        let (first, mut links) = (self.sum()?, Vec::new());
        while let kind @ (Kind::Equals | Kind::Relation(_)) = self.peek() {
            self.at += 1;
            links.push((if let Kind::Relation(relation) = kind { relation } else { Relation::Equal }, self.sum()?));
        }
        if links.is_empty() {
            return Err(if self.peek() == Kind::End {
                self.sides().at(self.tokens[self.at].span)
            } else {
                self.stray()
            });
        }
        Ok(self.add(Form::Comparison(first, links)))
    }

    /// Files a clause that was read from token `start` as an equation, a place or a range.
    fn classify(&mut self, clause: Part, start: usize) -> Parsed<()> {
        let tokens = &self.tokens[start..self.at];
        let compares = |token: &&super::token::Token| matches!(token.kind, Kind::Equals | Kind::Relation(_));
        let has_unknown = tokens.iter().any(|token| matches!(token.kind, Kind::Name(symbol) if symbol.is_of_unknown()));
        let misplaced =
            |token: Option<&super::token::Token>| self.sides().at(token.map_or(self.since(start), |it| it.span));
        let Form::Comparison(first, links) = &self.parts[clause] else { return Err(misplaced(None)) };
        let is_coordinate = matches!(self.parts[*first], Form::Name(symbol, _) if symbol.is_position() || symbol == Symbol::Var(Var::T));
        match links.iter().all(|link| link.0 == Relation::Equal) {
            true if is_coordinate && !has_unknown && self.grammar.role == Role::Conditions => {
                self.clauses.places.push(clause)
            }
            true if self.grammar.role == Role::Conditions || self.clauses.equations.is_empty() => {
                self.clauses.equations.push(clause)
            }
            false if !has_unknown => self.clauses.ranges.push(vec![clause]),
            _ => return Err(misplaced(tokens.iter().find(compares))),
        }
        Ok(())
    }

    pub fn statements(&mut self) -> Parsed<()> {
        loop {
            while self.eat(Kind::Clause) {}
            let start = self.at;
            if self.eat(Kind::Aside) && matches!(self.peek(), Kind::Open(_)) {
                self.bracketed(true)?.into_iter().try_for_each(|clause| self.classify(clause, start))?;
            } else {
                let clause = self.chain()?;
                self.classify(clause, start)?;
            }
            let is_joined = !self.is_decimal_comma(self.at)
                && [Kind::Comma, Kind::Semicolon, Kind::And].into_iter().any(|it| self.eat(it));
            let goes_on =
                is_joined || matches!(self.peek(), Kind::Clause | Kind::Aside) || self.kind(start) == Kind::Aside;
            if !goes_on || self.peek() == Kind::End {
                break;
            }
        }
        let is_missing = self.clauses.equations.is_empty() && self.peek() == Kind::End;
        if is_missing { Err(self.sides().at(self.since(0))) } else { Ok(()) }
    }

    /// A formula, which may be given by cases. The last case stands for whatever the others leave.
    pub fn cases(&mut self) -> Parsed {
        let (start, mut cases) = (self.at, Vec::new());
        let last = loop {
            let (value, mut ahead) = (self.formula()?, self.at);
            ahead += usize::from(self.kind(ahead) == Kind::Comma);
            let is_case = self.kind(ahead) == Kind::Clause;
            while self.kind(ahead) == Kind::Clause {
                ahead += 1;
            }
            if !cases.is_empty() && self.kind(ahead) == Kind::Otherwise {
                self.at = ahead + 1;
                break value;
            } else if !is_case {
                let is_else =
                    self.at > start && cases.last().is_some_and(|&(_, _, end)| self.kind(end) == Kind::Otherwise);
                if cases.is_empty() || is_else {
                    break value;
                } else {
                    return Err(Mistake::Case.at(self.since(self.at - 1)));
                }
            }
            self.at = ahead;
            let condition = self.formula()?;
            cases.push((condition, value, self.at));
            let is_joined = [Kind::Comma, Kind::Semicolon, Kind::Otherwise].into_iter().any(|it| self.eat(it));
            if !is_joined || matches!(self.peek(), Kind::End | Kind::Close(_)) {
                self.clauses.ranges.push(cases.iter().map(|case| case.0).collect());
                break cases.pop().expect("one has just been read").1;
            }
        };
        let span = self.since(start);
        Ok(cases
            .into_iter()
            .rev()
            .fold(last, |rest, (condition, value, _)| self.add(Form::Call(IF, vec![condition, value, rest], span))))
    }

    /// `\begin{cases} … \end{cases}`.
    pub fn braced_cases(&mut self) -> Parsed {
        let outer = self.opener.replace(self.at);
        self.at += 1;
        self.descend()?;
        let whole = self.cases()?;
        self.eat(Kind::Semicolon);
        if !self.eat(Kind::Close(Bracket::Cases)) {
            return Err(self.stray());
        }
        (self.depth, self.opener) = (self.depth - 1, outer);
        Ok(whole)
    }

    /// A value, which may end in its place, as `-k dT/dx at x = 0` does.
    pub fn value(&mut self) -> Parsed {
        let (whole, mut place) = (self.formula()?, Vec::new());
        while self.grammar.role == Role::Value && (self.eat(Kind::Clause) || !place.is_empty() && self.eat(Kind::Comma))
        {
            place.push(self.chain()?);
        }
        Ok(if place.is_empty() { whole } else { self.add(Form::At(whole, place, self.since(0))) })
    }

    /// `∑_{n=1}^{N}`, and the product that follows.
    pub fn series(&mut self) -> Parsed {
        let (start, own) = (self.at, self.kind(self.at + 1));
        self.at += 1;
        self.descend()?;
        let (index, first) = (self.operand()?, self.group()?);
        if !self.eat(Kind::Caret)
            || [self.at, self.at + 1].iter().any(|&at| self.kind(at) == Kind::Number(f64::INFINITY))
        {
            return Err(Mistake::Endless.at(self.since(start)));
        }
        let (last, term) = (self.operand()?, self.product()?);
        if let Some(stray) = self.tokens[self.at..].iter().find(|token| token.kind == own) {
            return Err(Mistake::Unbound.at(stray.span));
        }
        self.depth -= 1;
        Ok(self.add(Form::Call(SUM, vec![term, index, first, last], self.since(start))))
    }

    pub fn integral(&mut self) -> Parsed {
        let (start, depth, mut bounds) = (self.at, self.depth, Vec::new());
        while self.eat(Kind::Integral) {
            self.descend()?;
            let mut own = Vec::new();
            for sign in [Kind::Lower, Kind::Caret] {
                if self.eat(sign) {
                    let (negative, bound) = (self.signs(), self.operand()?);
                    own.push(self.signed(negative, bound));
                }
            }
            bounds.push(own);
        }
        self.measuring += 1;
        let is_bare = matches!(self.peek(), Kind::Differential(_) | Kind::Element);
        let integrand = if is_bare { self.add(Form::Number(1.0)) } else { self.sum()? };
        (self.depth, self.measuring) = (depth, self.measuring - 1);
        if bounds.iter().all(Vec::is_empty) && self.eat(Kind::Element) {
            return Ok(self.add(Form::Call(INTEGRAL, vec![integrand], self.since(start))));
        }
        let mut ranges = Vec::new();
        for own in bounds.into_iter().rev() {
            let (Kind::Differential(direction), 0 | 2) = (self.peek(), own.len()) else {
                return Err(Mistake::Integral.at(self.tokens[start].span));
            };
            self.at += 1;
            ranges.push((direction, own));
        }
        Ok(self.add(Form::Integral(integrand, ranges, self.since(start))))
    }
}
