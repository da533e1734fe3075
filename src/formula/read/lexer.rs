//! From characters to tokens.

use super::glyph::{Glyph, continues_name, glyphs, spelt};
use super::mistake::{Beyond, Mistake, Slip, clipped};
use super::names::{MeaningOfS, Names, built_in};
use super::syntax::{Doubt, Span, Symbol};
use super::token::{Kind, SIGNS, Token};

/// What Python and JavaScript put before the names of their functions and constants.
const MODULES: &str = "np. numpy. math. Math. sp. sympy. scipy.special. special. ufl.";

/// Functions that have these names only after a module's. Alone, such a word is more likely a parameter.
const MODULE_NAMES: [(&str, &str); 6] =
    [("power", "pow"), ("minimum", "min"), ("maximum", "max"), ("where", "if"), ("j0", "besselj0"), ("j1", "besselj1")];

pub(super) struct Lexer<'a> {
    text: &'a str,
    pub names: &'a Names,
    s: MeaningOfS,
    /// Whether derivatives are read.
    equation: bool,
    /// How many numerators of derivatives are open.
    pub depth: usize,
    pub glyphs: Vec<Glyph>,
    pub at: usize,
    tokens: Vec<Token>,
    doubts: Vec<Doubt>,
}

/// The tokens of a text. The last is `End`.
pub(super) fn tokens(
    text: &str,
    names: &Names,
    s: MeaningOfS,
    equation: bool,
) -> Result<(Vec<Token>, Vec<Doubt>), Slip> {
    let mut lexer = Lexer::new(text, names, s, equation);
    while lexer.at < lexer.glyphs.len() {
        lexer.token()?;
    }
    lexer.tokens.push(Token { kind: Kind::End, span: Span { start: text.len(), end: text.len() } });
    Ok((lexer.tokens, lexer.doubts))
}

/// Where a text uses the user's name at `place`. What cannot be read is passed over.
pub(in crate::formula) fn uses(text: &str, names: &Names, s: MeaningOfS, equation: bool, place: usize) -> Vec<Span> {
    let mut lexer = Lexer::new(text, names, s, equation);
    while lexer.at < lexer.glyphs.len() {
        let start = lexer.at;
        if lexer.token().is_err() {
            (lexer.at, lexer.depth) = (lexer.at.max(start + 1), 0);
        }
    }
    lexer.tokens.iter().filter(|token| token.kind == Kind::Name(Symbol::User(place))).map(|token| token.span).collect()
}

impl<'a> Lexer<'a> {
    fn new(text: &'a str, names: &'a Names, s: MeaningOfS, equation: bool) -> Self {
        // A line of MATLAB ends in a semicolon.
        let glyphs = glyphs(text.trim_end().trim_end_matches(';'));
        Self { text, names, s, equation, depth: 0, glyphs, at: 0, tokens: Vec::new(), doubts: Vec::new() }
    }

    /// The character so many places ahead, or a space past the end.
    pub fn peek(&self, ahead: usize) -> char {
        self.glyphs.get(self.at + ahead).map_or(' ', |glyph| glyph.plain)
    }

    /// The number of spaces that come next.
    pub fn spaces(&self) -> usize {
        self.glyphs[self.at..].iter().take_while(|glyph| glyph.plain.is_whitespace()).count()
    }

    /// Passes over `expected` if it comes next. A LaTeX command must end where `expected` does.
    pub fn eat(&mut self, expected: &str) -> bool {
        let mut rest = self.glyphs[self.at..].iter();
        if !expected.chars().all(|plain| rest.next().is_some_and(|glyph| glyph.plain == plain)) {
            return false;
        }
        let length = expected.chars().count();
        if expected.ends_with(|last: char| last.is_ascii_alphabetic()) && self.peek(length).is_ascii_alphabetic() {
            return false;
        }
        self.at += length;
        true
    }

    /// Passes over the first of these, which are written between spaces, that comes next.
    pub fn eat_any(&mut self, spellings: &str) -> bool {
        spellings.split(' ').any(|spelling| self.eat(spelling))
    }

    /// Passes over a run of characters, which never includes spaces, and returns it.
    pub fn eat_while(&mut self, wanted: fn(char) -> bool) -> Vec<Glyph> {
        let start = self.at;
        while wanted(self.peek(0)) {
            self.at += 1;
        }
        self.glyphs[start..self.at].to_vec()
    }

    /// The text from glyph `start` to here.
    pub fn since(&self, start: usize) -> Span {
        self.glyphs[start].span.to(self.glyphs[self.at - 1].span)
    }

    pub fn push(&mut self, kind: Kind, start: usize) {
        self.tokens.push(Token { kind, span: self.since(start) });
    }

    pub fn token(&mut self) -> Result<(), Slip> {
        let (start, first) = (self.at, self.peek(0));
        if first.is_whitespace() || first == '$' {
            self.at += 1;
        } else if self.equation && self.calculus()? {
            // It has added its own tokens.
        } else if first.is_ascii_digit() || first == '.' && self.peek(1).is_ascii_digit() && !self.follows_operand() {
            self.number()?;
        } else if first == 'π' {
            self.at += 1;
            self.resolve(&[self.glyphs[start]], start)?;
        } else if first.is_alphabetic() && continues_name(first) {
            self.name()?;
        } else if start > 0 && self.glyphs[start - 1].plain.is_whitespace() && self.eat("|| ") {
            // Without the spaces these are the bars of two absolute values.
            self.at -= 1;
            self.push(Kind::Or, start);
        } else if let Some(&(_, kind)) = SIGNS.iter().find(|(spellings, _)| self.eat_any(spellings)) {
            if first == '\\' {
                self.latex_sign(kind, start);
            } else {
                self.push(kind, start);
            }
        } else if first == '\\' {
            self.latex_command()?;
        } else {
            self.at += 1;
            return Err(if first == '\'' { Mistake::Prime } else { Mistake::Character }.at(self.since(start)));
        }
        Ok(())
    }

    /// Whether a point here would be hard against a name or a bracket, as in `x.5`.
    fn follows_operand(&self) -> bool {
        self.tokens.last().is_some_and(|last| {
            matches!(last.kind, Kind::Name(_) | Kind::Close(_)) && last.span.end == self.glyphs[self.at].span.start
        })
    }

    fn number(&mut self) -> Result<(), Slip> {
        let start = self.at;
        let digits = |lexer: &mut Self| lexer.eat_while(|plain| plain.is_ascii_digit());
        digits(self);
        if self.eat(".") {
            digits(self);
        }
        let sign = usize::from(matches!(self.peek(1), '+' | '-'));
        if matches!(self.peek(0), 'e' | 'E') && self.peek(1 + sign).is_ascii_digit() {
            self.at += 1 + sign;
            digits(self);
        }
        let value = spelt(&self.glyphs[start..self.at]).parse().ok().filter(|value: &f64| value.is_finite());
        self.push(Kind::Number(value.ok_or(Mistake::NotFinite.at(self.since(start)))?), start);
        Ok(())
    }

    fn name(&mut self) -> Result<(), Slip> {
        let start = self.at;
        let in_module = self.eat_any(MODULES) && self.peek(0).is_ascii_alphabetic();
        if !in_module {
            self.at = start;
        }
        let mut word = self.word();
        // In εΔu the Laplacian ends a word.
        let delta = word.iter().position(|glyph| glyph.plain == 'Δ').filter(|_| self.equation && !in_module);
        if let Some(place) = delta.filter(|_| self.names.place(&spelt(&word)).is_none()) {
            word.truncate(place.max(1));
            self.at = start + word.len();
        }
        if in_module {
            let name = spelt(&word);
            let ours = MODULE_NAMES.iter().find(|pair| pair.0 == name).map_or(&*name, |pair| pair.1);
            self.push(built_in(ours).ok_or_else(|| Mistake::Function(name).at(self.since(start)))?, start);
            return Ok(());
        }
        self.resolve(&word, start)
    }

    /// A run of letters, digits and underscores, which may end in a subscript in braces.
    pub fn word(&mut self) -> Vec<Glyph> {
        let mut word = self.eat_while(continues_name);
        let end = self.at;
        if word.last().is_some_and(|last| last.plain == '_') && self.eat("{") {
            let subscript = self.eat_while(continues_name);
            if self.eat("}") {
                word.extend(subscript);
            } else {
                self.at = end;
            }
        }
        word
    }

    /// Adds the tokens of a word that was typed from glyph `start` to here.
    pub fn resolve(&mut self, word: &[Glyph], start: usize) -> Result<(), Slip> {
        if let Some(kind) = self.names.meaning(&spelt(word), self.s) {
            self.push(kind, start);
            return Ok(());
        }
        if self.equation && self.operator_word(&spelt(word), start) {
            return Ok(());
        }
        let span = self.since(start);
        let called = matches!(self.peek(0), '(' | '[' | '{' | '^' | '\\');
        let (mut pieces, tied) =
            self.names.split(word, self.s, called).map_err(|unread| match Mistake::from(unread) {
                Mistake::Derivative(name) if self.equation && built_in(&name).is_none() => {
                    Mistake::Beyond(Beyond::of_subscript(&name)).at(span)
                }
                other => other.at(span),
            })?;
        if tied {
            let read = pieces.iter().map(|piece| piece.span.of(self.text)).collect::<Vec<_>>().join("*");
            let message = text!(
                "{typed} was read as {read}, but it splits into names in more than one way. Write * between the names.",
                typed = clipped(span.of(self.text)),
                read
            );
            self.doubts.push(Doubt::new(message));
        }
        // A backslash or a closing brace belongs to the word too.
        let last = pieces.len() - 1;
        (pieces[0].span.start, pieces[last].span.end) = (span.start, span.end);
        self.tokens.append(&mut pieces);
        Ok(())
    }
}
