//! The parser's share of a bracket after a name: the place in `T(0.5)` or `dT/dx|_{x=0}`, and the arguments of `k(T)`.

use super::function::Action;
use super::grammar::Role;
use super::mistake::Mistake;
use super::parser::{Parsed, Parser};
use super::syntax::{Form, Part, Relation, Symbol};
use super::token::{Bracket, Kind};

impl Parser<'_> {
    /// The tokens between the bracket that comes next and its mate, each with its depth from 1.
    fn enclosed(&self) -> impl Iterator<Item = (Kind, i32)> {
        let levels = self.tokens[self.at..].iter().scan(0, |depth, token| {
            *depth += i32::from(matches!(token.kind, Kind::Open(_))) - i32::from(matches!(token.kind, Kind::Close(_)));
            Some((token.kind, *depth))
        });
        levels.take_while(|it| it.1 > 0).skip(1)
    }

    /// Whether the bracket that comes next holds the place at which a part is taken, and not a factor.
    fn is_place(&self, part: Part) -> bool {
        let holds = |wanted: &dyn Fn(Kind) -> bool| self.enclosed().any(|it| wanted(it.0));
        let varies = |symbol| match symbol {
            Symbol::User(place) => (self.varies)(place),
            _ => symbol.is_of_unknown() || symbol.is_position(),
        };
        let is_function = match self.parts[part] {
            Form::Name(symbol @ Symbol::User(_), _) => self.grammar.has_measures() && varies(symbol),
            Form::Name(symbol, _) => symbol.is_of_unknown(),
            ref other => matches!(other, Form::Derivative(..)),
        };
        let is_list = self.enclosed().any(|(kind, depth)| depth == 1 && matches!(kind, Kind::Comma | Kind::Equals));
        let is_bare = self.enclosed().all(|(kind, _)| matches!(kind, Kind::Name(symbol) if symbol.is_position()));
        let is_constant = !holds(&|kind| matches!(kind, Kind::Name(symbol) if varies(symbol)));
        let measures = holds(&|kind| matches!(kind, Kind::Function(it) if matches!(it.action, Action::Measure(_))));
        is_function
            && match self.grammar.role {
                _ if is_list => true,
                Role::Conditions => is_constant || is_bare && self.touches(self.at),
                _ => self.measuring == 0 || self.touches(self.at) && (measures || is_constant || is_bare),
            }
    }

    /// The part that was read from token `start`, with the bracket that follows it, unless that is a factor.
    #[inline(never)]
    pub fn with_bracket(&mut self, part: Part, start: usize) -> Parsed<Option<Part>> {
        if self.peek() != Kind::Open(Bracket::Round) {
            return Ok(None);
        }
        if let Form::Name(Symbol::User(place), _) = self.parts[part] {
            let declared = self.names.arguments(place);
            let is_point = self.grammar.has_measures() && declared.iter().all(|it| !it.is_of_unknown());
            if !declared.is_empty() && !is_point {
                let given = self.bracketed(true)?;
                if given.len() != declared.len() {
                    return Err(Mistake::Declared(declared.len()).at(self.since(start)));
                }
                return Ok(Some(self.add(Form::Applied(
                    part,
                    declared.into_iter().zip(given).collect(),
                    self.since(start),
                ))));
            }
            // In k(T) the bracket only recalls what k depends on.
            let is_variable = |(at, (kind, _)): (usize, (Kind, i32))| match kind {
                Kind::Name(symbol) => at % 2 == 0 && (matches!(symbol, Symbol::Var(_)) || symbol.is_position()),
                other => other == Kind::Comma,
            };
            if (self.varies)(place) && self.touches(self.at) && self.enclosed().enumerate().all(is_variable) {
                return self.bracketed(true).map(|_| Some(part));
            }
        }
        if !self.grammar.has_normal() || !self.is_place(part) {
            return Ok(None);
        }
        let place = self.bracketed(true)?;
        Ok(Some(self.add(Form::At(part, place, self.since(start)))))
    }

    /// A product that was read from token `start`, at the place after the bar that has just been passed.
    #[inline(never)]
    pub fn at_bar(&mut self, part: Part, start: usize) -> Parsed {
        let place = match [self.peek(), self.kind(self.at + 1)] {
            [Kind::Open(_), _] => self.bracketed(true)?,
            [Kind::Name(_), Kind::Equals] => {
                let name = self.operand()?;
                self.at += 1;
                let (negative, at) = (self.signs(), self.operand()?);
                let at = self.signed(negative, at);
                vec![self.add(Form::Comparison(name, vec![(Relation::Equal, at)]))]
            }
            _ => return Err(Mistake::Place.at(self.since(self.at - 1))),
        };
        Ok(self.add(Form::At(part, place, self.since(start))))
    }
}
