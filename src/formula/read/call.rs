//! Functions, roots and fractions, with their arguments. An argument without brackets is read only where custom
//! leaves no doubt about its end.

use super::function::{Action, Function, MAXIMUM, MINIMUM, SQRT};
use super::mistake::{Mistake, clipped};
use super::parser::{Parsed, Parser};
use super::syntax::{Doubt, Form, Part, Span, Symbol};
use super::token::{Bracket, Kind};

impl Parser<'_> {
    pub fn call(&mut self, mut function: &'static Function) -> Parsed {
        let start = self.at;
        self.at += 1;
        let exponent = if self.eat(Kind::Caret) { Some(self.function_power(start)?) } else { None };
        let arguments = if let Kind::Open(Bracket::Round | Bracket::Square | Bracket::Curly) = self.peek() {
            let measures = usize::from(matches!(function.action, Action::Measure(_)));
            self.measuring += measures;
            let arguments = self.bracketed(true)?;
            self.measuring -= measures;
            function = match (function.action, arguments.len()) {
                (Action::Max, 1) if self.grammar.has_measures() => MAXIMUM,
                (Action::Min, 1) if self.grammar.has_measures() => MINIMUM,
                _ => function,
            };
            self.check_count(function, arguments.len(), start)?;
            arguments
        } else {
            vec![self.bare_argument(function, start)?]
        };
        let call = self.add(Form::Call(function, arguments, self.since(start)));
        Ok(exponent.map_or(call, |exponent| self.add(Form::Power(call, exponent))))
    }

    /// The 2 of `sin^2(x)`. Any power but a whole positive one could mean something else, as -1 does.
    fn function_power(&mut self, start: usize) -> Parsed {
        let (n, length) = match [0, 1, 2].map(|ahead| self.kind(self.at + ahead)) {
            [Kind::Number(n), ..] => (n, 1),
            [
                Kind::Open(Bracket::Round | Bracket::Curly),
                Kind::Number(n),
                Kind::Close(Bracket::Round | Bracket::Curly),
            ] => (n, 3),
            _ => (0.0, 0),
        };
        if n < 1.0 || n.fract() != 0.0 {
            return Err(Mistake::FunctionPower.at(self.tokens[start].span));
        }
        self.at += length;
        Ok(self.add(Form::Number(n)))
    }

    /// Checks the number of arguments of the call that was just read from token `start`.
    #[inline(never)]
    fn check_count(&mut self, function: &'static Function, count: usize, start: usize) -> Parsed<()> {
        if (!function.takes(count - 1) || function.binds()) && function.takes(count) {
            return Ok(());
        }
        // A decimal comma would account for an argument too many.
        let mut level = 0;
        let comma = (start..self.at).find(|&at| {
            level +=
                i32::from(matches!(self.kind(at), Kind::Open(_))) - i32::from(matches!(self.kind(at), Kind::Close(_)));
            level == 1 && self.is_decimal_comma(at)
        });
        match comma.map(|at| self.decimal_comma(at)) {
            Some(span) if function.takes(count) => {
                let message = text!(
                    "{typed} was read as two arguments of {name}. Write a decimal point, or a space after the comma.",
                    typed = clipped(span.of(self.text)),
                    name = function.name()
                );
                self.doubts.push(Doubt::new(message));
                Ok(())
            }
            Some(span) if (1..count).any(|fewer| function.takes(fewer)) => Err(Mistake::DecimalComma.at(span)),
            _ if function.takes(count) => Ok(()),
            _ => Err(Mistake::Arguments(function).at(self.since(start))),
        }
    }

    /// The argument of `ln x`, `sin x^2` or `cos 2 pi t`.
    fn bare_argument(&mut self, function: &'static Function, start: usize) -> Parsed {
        let unclear = |parser: &Self| Mistake::Brackets(function).at(parser.tokens[start].span);
        if !function.takes(1) || !self.starts_operand() {
            return Err(unclear(self));
        }
        self.descend()?;
        let (first, mut factors) = (self.at, Vec::new());
        while function.is_trigonometric()
            && matches!(self.peek(), Kind::Number(_) | Kind::Name(Symbol::Pi | Symbol::User(_)))
            && matches!(self.kind(self.at + 1), Kind::Name(symbol) if symbol != Symbol::E)
        {
            factors.push((false, self.operand()?));
        }
        let last = self.power()?.part;
        self.depth -= 1;

        // Only another function surely starts a new factor: sin x / 2 and sin x y can each be read in two ways.
        let is_function = |at| matches!(self.kind(at), Kind::Function(_));
        let ends = match self.peek() {
            Kind::Times | Kind::Over => is_function(self.at + 1),
            Kind::Fraction if self.grammar.extended => self.kind(first) == Kind::Fraction,
            _ => is_function(self.at) || !self.starts_operand(),
        };
        if !ends {
            return Err(unclear(self));
        }
        // cos a x is cos(a x) by custom, but in a rotation it is cos(a) x.
        if factors.iter().any(|&(_, part)| matches!(self.parts[part], Form::Name(Symbol::User(_), _))) {
            self.doubt_argument(start, first);
        }
        factors.push((false, last));
        Ok(if factors.len() == 1 { last } else { self.add(Form::Product(factors)) })
    }

    /// The function at token `start` may have been meant to take less than all that was read from token `first`.
    #[inline(never)]
    fn doubt_argument(&mut self, start: usize, first: usize) {
        let typed = |span: Span| clipped(span.of(self.text));
        let head = self.tokens[start].span.to(self.tokens[first - 1].span);
        self.doubts.push(Doubt::new(text!(
            "{typed} was read as {read}. Put the argument in brackets to say what you mean.",
            typed = typed(self.since(start)),
            read = format!("{}({})", typed(head), typed(self.since(first)))
        )));
    }

    /// `√x`, `\sqrt{x}` or `\sqrt[3]{x}`.
    pub fn root(&mut self) -> Parsed {
        let start = self.at;
        self.at += 1;
        let index = if self.kind(start) == Kind::IndexedRoot { Some(self.group()?) } else { None };
        let radicand = match (self.peek(), self.kind(self.at + 1)) {
            (Kind::Open(_) | Kind::Bar, _) => self.group()?,
            (Kind::Number(_) | Kind::Name(_), next) if next != Kind::Caret => self.operand()?,
            _ => return Err(Mistake::Brackets(SQRT).at(self.tokens[start].span)),
        };
        let Some(index) = index else { return Ok(self.add(Form::Call(SQRT, vec![radicand], self.since(start)))) };
        let one = self.add(Form::Number(1.0));
        let exponent = self.quotient(one, index);
        Ok(self.add(Form::Power(radicand, exponent)))
    }

    /// `\frac{a}{b}`.
    pub fn fraction(&mut self) -> Parsed {
        let span = self.tokens[self.at].span;
        self.at += 1;
        let mut argument = || match self.peek() {
            Kind::Open(Bracket::Curly) => self.group(),
            Kind::Name(_) => self.operand(),
            _ => Err(Mistake::Fraction.at(span)),
        };
        let (numerator, denominator) = (argument()?, argument()?);
        Ok(self.quotient(numerator, denominator))
    }

    fn quotient(&mut self, numerator: Part, denominator: Part) -> Part {
        self.add(Form::Product(vec![(false, numerator), (true, denominator)]))
    }
}
