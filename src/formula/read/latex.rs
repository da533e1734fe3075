//! The lexer's share of everyday LaTeX.

use super::function::Function;
use super::glyph::{greek_letter, spelt};
use super::lexer::Lexer;
use super::mistake::{Mistake, Slip};
use super::token::{Bracket, Kind};

/// Commands that change only the look.
const LAYOUT: &str = r"\, \; \: \! \( \) \[ \] \quad \qquad \displaystyle \textstyle \left \right \big \Big \bigg \Bigg
\bigl \bigr \Bigl \Bigr \biggl \biggr \Biggl \Biggr";
/// Commands that set a word in another type.
const TYPEFACES: &str = r"\mathrm{ \mathit{ \operatorname{ \text{ \textrm{";

impl Lexer<'_> {
    /// Adds a command that is one token, and was typed from glyph `start` to here.
    pub fn latex_sign(&mut self, kind: Kind, start: usize) {
        let space = self.spaces();
        let indexed = kind == Kind::Root && self.peek(space) == '[';
        self.push(if indexed { Kind::IndexedRoot } else { kind }, start);

        // Without braces an argument is one digit: \frac12 is a half.
        if kind == Kind::Fraction {
            for skip in [space, 0] {
                let Some(digit) = self.peek(skip).to_digit(10) else { break };
                self.at += skip + 1;
                for kind in [Kind::Open(Bracket::Curly), Kind::Number(digit.into()), Kind::Close(Bracket::Curly)] {
                    self.push(kind, self.at - 1);
                }
            }
        }
    }

    /// Reads any other command.
    pub fn latex_command(&mut self) -> Result<(), Slip> {
        let start = self.at;
        if LAYOUT.lines().any(|line| self.eat_any(line)) {
            return Ok(());
        }
        if self.eat_any(TYPEFACES) {
            self.eat(" ");
            let word = self.word();
            self.eat(" ");
            if word.is_empty() || !self.eat("}") {
                return Err(Mistake::Command.at(self.since(start)));
            }
            return self.resolve(&word, start);
        }
        self.at += 1;
        if self.peek(0) == ' ' {
            return Ok(());
        }
        let mut word = self.eat_while(|plain| plain.is_ascii_alphabetic());
        if spelt(&word).strip_prefix("var").and_then(greek_letter).is_some() {
            word.drain(..3);
        }
        let name = spelt(&word);
        if greek_letter(&name).is_none() && Function::named(&name).is_none() {
            return Err(Mistake::Command.at(self.since(start)));
        }
        if self.peek(0) == '_' {
            word.extend(self.word());
        }
        self.resolve(&word, start)
    }
}
