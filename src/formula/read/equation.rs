//! The parser's share of an equation: its two sides, its derivatives and its vectors.

use super::grammar::Role;
use super::mistake::{Beyond, Mistake};
use super::parser::{Parsed, Parser};
use super::syntax::{Form, Operator, Part, Relation, Symbol};
use super::token::{Bracket, Kind};
use crate::formula::var::Var;

fn is_solution(kind: Kind) -> bool {
    matches!(kind, Kind::Name(symbol) if symbol.is_of_unknown())
}

impl Parser<'_> {
    pub fn equation(&mut self) -> Parsed {
        let left = self.sum()?;
        if self.peek() == Kind::End {
            return Err(self.sides().at(self.tokens[self.at].span));
        }
        if !self.eat(Kind::Equals) && !self.eat(Kind::Relation(Relation::Equal)) {
            return Err(self.after_side());
        }
        let right = self.sum()?;
        if self.peek() != Kind::End {
            return Err(self.after_side());
        }
        Ok(self.add(Form::Comparison(left, vec![(Relation::Equal, right)])))
    }

    pub fn sides(&self) -> Mistake {
        if self.grammar.role == Role::Conditions { Mistake::Condition } else { Mistake::Sides }
    }

    fn after_side(&self) -> super::mistake::Slip {
        let compares = matches!(self.peek(), Kind::Equals | Kind::Relation(_));
        if compares { self.sides().at(self.tokens[self.at].span) } else { self.stray() }
    }

    /// An operator and what it acts on. Without brackets that is read only where custom leaves no doubt of its end.
    pub fn derivative(&mut self, operator: Operator) -> Parsed {
        let (start, span) = (self.at, self.tokens[self.at].span);
        self.at += 1;
        self.descend()?;
        let operand = match (self.peek(), operator) {
            (Kind::Caret, Operator::Grad | Operator::Laplacian) => {
                return Err(Mistake::Beyond(Beyond::Order).at(span));
            }
            (Kind::Close(_), Operator::Grad) if self.grammar.extended && start > 1 => {
                self.depth -= 1;
                return Ok(self.add(Form::Name(Symbol::Nabla, span)));
            }
            (Kind::Open(_) | Kind::Before(_), _) => self.operand()?,
            (first @ Kind::Name(_), _)
                if self.grammar.extended || !matches!(operator, Operator::Div | Operator::Curl) =>
            {
                // In ∇T(0, 1) the place is that of the gradient.
                let placed = self.grammar.has_normal() && matches!(self.kind(self.at + 1), Kind::Open(_) | Kind::Where);
                let operand = if placed { self.operand()? } else { self.power()?.part };
                let goes_on = self.starts_operand() || self.peek() == Kind::Times;
                if goes_on && !is_solution(first) && operator != Operator::Grad {
                    return Err(Mistake::Operand.at(span));
                }
                operand
            }
            _ => return Err(Mistake::Operand.at(span)),
        };
        self.depth -= 1;
        // In ∇uᵀ it is the gradient that is transposed.
        if let (Operator::Grad, Form::Derivative(inner @ Operator::Transpose, ..)) =
            (operator, &mut self.parts[operand])
        {
            *inner = operator;
            return Ok(self.add(Form::Derivative(Operator::Transpose, operand, self.since(start))));
        }
        Ok(self.add(Form::Derivative(operator, operand, self.since(start))))
    }

    /// Whether the round bracket that comes next may hold a vector, as it may unless it follows a name.
    pub fn starts_vector(&self) -> bool {
        let follows_name = matches!(self.kind(self.at.wrapping_sub(1)), Kind::Name(_));
        !self.names.variables.vectors.is_empty() && !follows_name && !self.is_decimal_comma(self.at + 2)
    }

    /// The primes and subscripts of the operand that was read from token `start`, and the `(x)` of `u''(x)`.
    #[inline(never)]
    pub fn with_derivatives(&mut self, mut part: Part, start: usize) -> Parsed {
        if !self.grammar.has_derivatives() {
            return Ok(part);
        }
        let named = start + 1 == self.at;
        while let Kind::After(operator) = self.peek() {
            self.at += 1;
            part = self.add(Form::Derivative(operator, part, self.since(start)));
        }
        if self.grammar.extended
            && let Some(placed) = self.with_bracket(part, start)?
        {
            return Ok(placed);
        }
        if !named || self.peek() != Kind::Open(Bracket::Round) || !self.touches(self.at) {
            return Ok(part);
        }
        let is_axis = |at| matches!(self.kind(at), Kind::Name(it) if it == Symbol::Var(Var::T) || self.is_axis(it));
        let mut last = self.at + 1;
        while is_axis(last) && self.kind(last + 1) == Kind::Comma {
            last += 2;
        }
        let closes = matches!(self.kind(last + 1), Kind::Close(_));
        if closes && is_axis(last) && is_solution(self.kind(start)) {
            self.at = last + 2;
        } else if closes && start + 1 < self.at {
            // As a product, u'(0) or k'(u) would mean something else.
            return Err(Mistake::NotFunction.at(self.since(start)));
        }
        Ok(part)
    }

    fn is_axis(&self, symbol: Symbol) -> bool {
        if self.grammar.extended { symbol.is_position() } else { matches!(symbol, Symbol::Var(Var::X | Var::Y)) }
    }

    /// `dot(b, grad(u))`.
    pub fn dot(&mut self) -> Parsed {
        let span = self.tokens[self.at].span;
        self.at += 1;
        let factors = if matches!(self.peek(), Kind::Open(_)) { self.bracketed(true)? } else { Vec::new() };
        let [left, right] = factors[..] else { return Err(Mistake::Dot.at(span)) };
        Ok(self.add(Form::Product(vec![(false, left), (false, right)])))
    }
}
