//! The lexer's share of calls with an argument that is no formula: the index of a series, or the name of a side.

use super::MOST_LEVELS;
use super::function::{Action, Function, Measured};
use super::glyph::{continues_name, is_name, spelt};
use super::lexer::{Due, Lexer};
use super::mistake::{Mistake, Slip};
use super::syntax::Symbol;
use super::token::{Bracket, Kind};
use std::ops::Range;

impl Lexer<'_> {
    /// The glyphs of each argument in the brackets that come next, without the spaces round it.
    fn arguments(&self) -> Vec<Range<usize>> {
        let (mut depth, mut found, mut from) = (0, Vec::new(), self.at + self.spaces() + 1);
        for (at, glyph) in self.glyphs.iter().enumerate().skip(from) {
            depth += i32::from("([{".contains(glyph.plain)) - i32::from(")]}".contains(glyph.plain));
            if depth < 0 || depth == 0 && glyph.plain == ',' {
                let is_ink = |at: &usize| !self.glyphs[*at].plain.is_whitespace();
                let first = (from..at).find(is_ink).unwrap_or(at);
                found.push(first..(first..at).rfind(is_ink).map_or(first, |last| last + 1));
                from = at + 1;
            }
            if depth < 0 {
                break;
            }
        }
        found
    }

    fn open_index(&mut self, name: String, end: usize) -> Symbol {
        let index = Symbol::Index(self.locals.len());
        self.words.indices.push((name.clone(), index));
        self.locals.push(name);
        self.due.push((end, Due::Unbind));
        index
    }

    /// Reads `∑_{n=`, if that comes next. The index is known up to the end of the bracket that the series stands in.
    pub fn series(&mut self) -> bool {
        let start = self.at;
        let head = self.attempt(|lexer| {
            lexer.eat_any(r"∑_ Σ_ \sum_ \sum\limits_ sum_").then_some(())?;
            let bracket =
                lexer.sign("{").map(|()| Bracket::Curly).or_else(|| lexer.sign("(").map(|()| Bracket::Round))?;
            let name = spelt(&lexer.eat_while(continues_name));
            (is_name(&name) && lexer.due.len() <= MOST_LEVELS).then(|| lexer.sign("="))?.map(|()| (bracket, name))
        });
        let Some((bracket, name)) = head else { return false };
        let after = std::mem::replace(&mut self.at, start);
        self.at = self.reach_closer().map_or(self.glyphs.len(), |()| self.at);
        let index = self.open_index(name, self.at);
        self.at = after;
        [Kind::Series, Kind::Name(index), Kind::Open(bracket)].into_iter().for_each(|kind| self.push(kind, start));
        true
    }

    /// Looks ahead from the name of a function, which was typed from glyph `start`.
    pub fn bind(&mut self, function: &'static Function, start: usize) -> Result<(), Slip> {
        if self.due.len() > MOST_LEVELS {
            return Err(Mistake::TooDeep.at(self.since(start)));
        }
        let arguments = self.arguments();
        let word = |range: &Range<usize>| spelt(&self.glyphs[range.clone()]);
        match (function.action, &arguments[..]) {
            (Action::Sum, [_, index, _, last]) if is_name(&word(index)) => {
                if ["inf", "infinity", "oo"].contains(&&*word(last).to_lowercase()) {
                    return Err(Mistake::Endless.at(self.glyphs[last.start].span.to(self.glyphs[last.end - 1].span)));
                }
                self.open_index(word(index), index.end);
            }
            (Action::Sum, _) => return Err(Mistake::Arguments(function).at(self.since(start))),
            (Action::Measure(Measured::Flux), [side]) | (Action::Measure(_), [_, side])
                if !side.is_empty() && function.action != Action::Measure(Measured::At) =>
            {
                self.due.push((side.start, Due::Side(side.end)));
            }
            _ => {}
        }
        Ok(())
    }

    /// Does what is due here. Returns whether that has added a token.
    pub fn settle_due(&mut self) -> bool {
        while let Some((start, due)) = self.due.pop_if(|due| due.0 <= self.at) {
            match due {
                Due::Unbind => drop(self.words.indices.pop()),
                Due::Side(end) if start == self.at => {
                    self.at = end;
                    self.push(Kind::Name(Symbol::Side(self.locals.len())), start);
                    self.locals.push(self.since(start).of(self.text).trim_matches(['"', '\'', '“', '”']).to_owned());
                    return true;
                }
                Due::Side(_) => {}
            }
        }
        false
    }
}
