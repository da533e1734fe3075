//! The parser's share of conditions and values: the place in `T(0.5)` or `dT/dx|_{x=0}`.

use super::function::Action;
use super::grammar::Role;
use super::mistake::Mistake;
use super::parser::{Parsed, Parser};
use super::syntax::{Form, Part, Symbol};
use super::token::{Bracket, Kind};

impl Parser<'_> {
    /// The tokens between the bracket that comes next and its mate.
    fn enclosed(&self) -> impl Iterator<Item = Kind> {
        let mut depth = 0;
        self.tokens[self.at..].iter().map(|token| token.kind).take_while(move |kind| {
            depth += i32::from(matches!(kind, Kind::Open(_))) - i32::from(matches!(kind, Kind::Close(_)));
            depth > 0
        })
    }

    /// Whether the bracket that comes next holds the place at which a part is taken, and not a factor.
    fn is_place(&self, part: Part) -> bool {
        let holds = |wanted: &dyn Fn(Kind) -> bool| self.enclosed().any(wanted);
        let of_unknown = |kind| matches!(kind, Kind::Name(symbol) if symbol.is_of_unknown());
        let varies = |symbol| match symbol {
            Symbol::User(place) => (self.varies)(place),
            _ => symbol.is_of_unknown() || symbol.is_position(),
        };
        let is_function = match self.parts[part] {
            Form::Name(symbol @ Symbol::User(_), _) => self.grammar.has_measures() && varies(symbol),
            Form::Name(symbol, _) => symbol.is_of_unknown(),
            ref other => matches!(other, Form::Derivative(..)),
        };
        let measures = |kind| matches!(kind, Kind::Function(it) if matches!(it.action, Action::Measure(_)));
        is_function
            && match self.grammar.role {
                Role::Conditions => self.touches(self.at) && !holds(&of_unknown),
                _ if self.measuring == 0 => true,
                _ => {
                    let in_domain = |kind| matches!(kind, Kind::Name(symbol) if varies(symbol));
                    self.touches(self.at) && (holds(&measures) || !holds(&in_domain))
                }
            }
    }

    /// The part that was read from token `start`, at the place that follows it, if one does.
    #[inline(never)]
    pub fn at_place(&mut self, part: Part, start: usize) -> Parsed<Option<Part>> {
        if self.eat(Kind::Where) {
            if !matches!(self.peek(), Kind::Open(_)) {
                return Err(Mistake::Place.at(self.since(self.at - 1)));
            }
        } else if self.peek() != Kind::Open(Bracket::Round) || !self.is_place(part) {
            return Ok(None);
        }
        let place = self.bracketed(true)?;
        Ok(Some(self.add(Form::At(part, place, self.since(start)))))
    }
}
