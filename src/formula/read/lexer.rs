//! From characters to tokens.

use super::glyph::{Glyph, continues_name, glyphs, primes, spelt};
use super::mistake::{Mistake, Slip, clipped};
use super::syntax::{Doubt, Span, Symbol};
use super::token::{Kind, SIGNS, Token};
use super::words::{Words, in_module};
use crate::formula::var::Var;

/// What Python and JavaScript put before the names of their functions and constants.
const MODULES: &str = "np. numpy. math. Math. sp. sympy. scipy.special. special. ufl.";

/// Functions that have these names only after a module's. Alone, such a word is more likely a parameter.
const MODULE_NAMES: [(&str, &str); 6] =
    [("power", "pow"), ("minimum", "min"), ("maximum", "max"), ("where", "if"), ("j0", "besselj0"), ("j1", "besselj1")];

/// What is to happen when the lexer reaches a glyph.
pub(super) enum Due {
    /// The innermost index goes out of scope.
    Unbind,
    /// A side's name runs up to this glyph.
    Side(usize),
}

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub words: Words<'a>,
    /// Whether each word that could be an unknown is kept among the locals, as a [`Symbol::Value`].
    pub collects_unknowns: bool,
    /// How many numerators of derivatives are open.
    pub depth: usize,
    /// How many integrals, and how many of LaTeX's cases.
    pub integrals: usize,
    pub cases: usize,
    pub glyphs: Vec<Glyph>,
    pub at: usize,
    /// With the glyph at which each is due, the nearest last.
    pub due: Vec<(usize, Due)>,
    pub tokens: Vec<Token>,
    pub locals: Vec<String>,
    pub doubts: Vec<Doubt>,
}

/// Where a text uses the user's name at `place`. What cannot be read is passed over.
pub(in crate::formula) fn uses(text: &str, words: Words, place: usize) -> Vec<Span> {
    let mut lexer = Lexer::new(text, words);
    lexer.skim();
    lexer.tokens.iter().filter(|token| token.kind == Kind::Name(Symbol::User(place))).map(|token| token.span).collect()
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, words: Words<'a>) -> Self {
        // A line of MATLAB ends in a semicolon.
        let glyphs = glyphs(text.trim_end().trim_end_matches(';'));
        let (due, tokens, locals, doubts) = Default::default();
        Self {
            text,
            words,
            collects_unknowns: false,
            depth: 0,
            integrals: 0,
            cases: 0,
            glyphs,
            at: 0,
            due,
            tokens,
            locals,
            doubts,
        }
    }

    /// Reads all the tokens. The last is `End`.
    pub fn read(&mut self) -> Result<(), Slip> {
        while self.at < self.glyphs.len() {
            self.token()?;
        }
        self.tokens.push(Token { kind: Kind::End, span: Span { start: self.text.len(), end: self.text.len() } });
        Ok(())
    }

    /// Reads those that can be read.
    pub fn skim(&mut self) {
        while self.at < self.glyphs.len() {
            let start = self.at;
            if self.token().is_err() {
                (self.at, self.depth) = (self.at.max(start + 1), 0);
            }
        }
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
        if self.settle_due() {
            // It has added the name of a side.
        } else if first.is_whitespace() || first == '$' {
            self.at += 1;
        } else if self.words.grammar.extended && (self.tensor_sign() || self.prose()) {
            // It has added its own tokens.
        } else if self.words.grammar.has_derivatives() && self.calculus()? || self.differential_of_integral() {
            // Likewise.
        } else if self.words.grammar.extended && self.eat("%") {
            return Err(Mistake::Percent.at(self.since(start)));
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
            return Err(Mistake::Character.at(self.since(start)));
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
        let is_qualified = self.eat_any(MODULES) && self.peek(0).is_ascii_alphabetic();
        if !is_qualified {
            self.at = start;
        }
        let mut word = self.word();
        if word.len() > 1 && self.words.grammar.extended && word.pop_if(|last| last.plain == 'ᵀ').is_some() {
            self.at -= 1;
        }
        // In εΔu the Laplacian ends a word.
        let delta = word.iter().position(|glyph| glyph.plain == 'Δ').filter(|_| !is_qualified);
        let is_known = || self.words.meaning(&spelt(&word), false).is_some();
        if let Some(place) = delta.filter(|_| self.words.grammar.has_derivatives() && !is_known()) {
            word.truncate(place.max(1));
            self.at = start + word.len();
        }
        if is_qualified {
            let name = spelt(&word);
            let ours = MODULE_NAMES.iter().find(|pair| pair.0 == name).map_or(&*name, |pair| pair.1);
            self.push(in_module(ours).ok_or_else(|| Mistake::Function(name).at(self.since(start)))?, start);
            return Ok(());
        }
        self.resolve(&word, start)
    }

    /// A run of letters, digits and underscores, which may end in a subscript in braces.
    pub fn word(&mut self) -> Vec<Glyph> {
        let mut word = self.eat_while(continues_name);
        let end = self.at;
        if word.last().is_some_and(|last| last.plain == '_') {
            let (braced, mut subscript) = (self.eat("{"), Vec::new());
            loop {
                let (before, command) = (self.at, self.words.grammar.extended && self.peek(0) == '\\');
                self.at += usize::from(command);
                let letters = self.eat_while(continues_name);
                if letters.is_empty() {
                    self.at = before;
                }
                if letters.is_empty() || !braced {
                    break subscript.extend(letters);
                }
                subscript.extend(letters);
            }
            if !braced || self.eat("}") {
                word.extend(subscript);
            } else {
                self.at = end;
            }
        }
        word
    }

    /// A word with the primes that follow it, and any subscript after those, if the user has such a name.
    fn with_primes(&mut self, word: &[Glyph]) -> Vec<Glyph> {
        let rest = &self.glyphs[self.at..];
        let count = rest.iter().take(4).take_while(|glyph| primes(glyph.plain) > 0).count();
        let lowered = rest[count..].iter().take_while(|glyph| count > 0 && continues_name(glyph.plain)).count();
        let longer =
            [count + lowered].into_iter().chain((1..=count).rev()).map(|length| [word, &rest[..length]].concat());
        let found = longer.into_iter().find(|longer| self.words.names.spelt_place(&spelt(longer)).is_some());
        self.at += found.as_ref().map_or(0, |found| found.len() - word.len());
        found.unwrap_or_else(|| word.to_vec())
    }

    /// Whether a word's meaning leaves it free to name an unknown, as theta does on an interval.
    fn is_free(&self, meaning: Option<Kind>) -> bool {
        let variables = &self.words.names.variables;
        match meaning {
            Some(Kind::Name(Symbol::Radius | Symbol::Angle)) => !variables.polar,
            Some(Kind::Name(Symbol::Var(Var::Y))) => variables.axes.len() == 1,
            Some(Kind::Name(Symbol::Var(Var::T))) => !variables.transient,
            other => other.is_none_or(|kind| kind == Kind::Name(Symbol::E)),
        }
    }

    /// Adds the tokens of a word that was typed from glyph `start` to here.
    pub fn resolve(&mut self, word: &[Glyph], start: usize) -> Result<(), Slip> {
        let word = &self.with_primes(word);
        if self.words.grammar.extended && self.prose_word(word, start) {
            return Ok(());
        }
        let (whole, is_call) = (spelt(word), matches!(self.peek(self.spaces()), '(' | '[' | '{' | '\\'));
        let meaning = self.words.meaning(&whole, is_call);
        if meaning.is_none() && self.words.grammar.has_derivatives() && self.operator_word(&whole, start) {
            return Ok(());
        }
        if meaning.is_none() && self.words.grammar.extended && self.subscripted(word, start) {
            return Ok(());
        }
        if self.collects_unknowns && self.is_free(meaning) {
            self.push(Kind::Name(Symbol::Value(self.locals.len())), start);
            self.locals.push(whole);
            return Ok(());
        }
        if let Some(kind) = meaning {
            self.push(kind, start);
            return match kind {
                Kind::Function(function) if function.binds() => self.bind(function, start),
                _ => Ok(()),
            };
        }
        let span = self.since(start);
        let called = matches!(self.peek(0), '(' | '[' | '{' | '^' | '\\');
        let (mut pieces, tied) = self.words.split(word, called).map_err(|unread| Mistake::from(unread).at(span))?;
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
