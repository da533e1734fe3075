//! The lexer's share of what a book prints round its formulas: "at x = 0", "for t > 0", cases, bars and integrals.

use super::function::{MAXIMUM, MEAN, MINIMUM};
use super::glyph::{Glyph, spelt};
use super::grammar::Role;
use super::lexer::Lexer;
use super::syntax::Symbol;
use super::token::{Bracket, Kind};
use crate::formula::var::Var;

/// Words that bring in a place, a range or a case, in English and in Spanish.
const CLAUSES: &str = "at as when for in on if en cuando para si";
const OTHERWISE: &str = "otherwise else elsewhere sino";
/// What books put before a condition, up to a colon, and after one.
const LABELS: &str = "B.C. BC I.C. IC C.F. C.I.";
const NOTES: &str = "(symmetry) (insulated) (adiabatic) (convection) (radiation) (simetría) (aislado) (convección)";
const ELEMENTS: &str = r"dA dV dΩ d\Omega \mathrm{d}A \mathrm{d}V";

impl Lexer<'_> {
    /// Whether a coordinate and then = or an arrow come next. The lexer stays where it is.
    fn names_place(&mut self) -> bool {
        let start = self.at;
        self.at += self.spaces();
        let found = self.direction().is_some() && self.sign(r"= -> → \to").is_some();
        self.at = start;
        found
    }

    /// Whether the bracket that comes next ends the text and lists ranges, as in `(0 < x < 1, t > 0)`.
    fn starts_aside(&self) -> bool {
        let (rest, mut depth) = (&self.glyphs[self.at..], 0);
        let mut level = |glyph: &Glyph| {
            depth += i32::from("([{".contains(glyph.plain)) - i32::from(")]}".contains(glyph.plain));
            depth
        };
        let levels: Vec<i32> = rest.iter().map(&mut level).collect();
        let has =
            |signs: &str| rest.iter().zip(&levels).any(|(glyph, &level)| level == 1 && signs.contains(glyph.plain));
        let is_spaced = spelt(&self.glyphs[..self.at]).trim_end().ends_with("quad");
        levels.iter().position(|&level| level == 0) == Some(rest.len() - 1) && (has("<>≤≥") && has(",") || is_spaced)
    }

    /// Passes over what only labels a statement. Returns whether there was any.
    fn label(&mut self) -> bool {
        let colon = self.glyphs[self.at..].iter().take(12).position(|glyph| glyph.plain == ':');
        let start = self.at;
        if let Some(colon) = colon.filter(|_| self.tokens.is_empty() && self.eat_any(LABELS)) {
            self.at = self.at.max(start + colon + 1);
        }
        let follows_number = self.tokens.last().is_some_and(|last| matches!(last.kind, Kind::Number(_)));
        self.at > start
            || self.eat_any(NOTES)
            || self.eat_any(r"\left. \right.")
            || follows_number && self.eat_any("°C °F ℃")
    }

    /// The sign that comes next, if it is one of those that the extended grammar adds.
    fn added_sign(&mut self) -> Option<Kind> {
        let (grammar, start) = (self.words.grammar, self.at);
        let last =
            self.tokens.iter().rev().map(|token| token.kind).find(|kind| !matches!(kind, Kind::Minus | Kind::Plus));
        let is_bound = matches!(
            last,
            Some(
                Kind::Open(_)
                    | Kind::Comma
                    | Kind::Equals
                    | Kind::Relation(_)
                    | Kind::Caret
                    | Kind::Lower
                    | Kind::Clause
            )
        );
        let follows_space = start > 0 && self.glyphs[start - 1].plain.is_whitespace();
        Some(match self.peek(0) {
            _ if is_bound && self.words.names.place("inf").is_none() && self.eat_any("∞ infinity inf") => {
                Kind::Number(f64::INFINITY)
            }
            _ if self.eat(r"\begin{cases}") => {
                self.cases += 1;
                Kind::Open(Bracket::Cases)
            }
            _ if self.cases > 0 && self.eat(r"\end{cases}") => {
                self.cases -= 1;
                Kind::Close(Bracket::Cases)
            }
            '&' if self.cases > 0 && self.eat("&") => Kind::Clause,
            _ if self.cases > 0 && self.eat(r"\\") || self.eat(";") => Kind::Semicolon,
            '(' if follows_space
                && matches!(grammar.role, Role::Equation | Role::Conditions)
                && self.starts_aside() =>
            {
                Kind::Aside
            }
            _ if !grammar.has_normal() => return None,
            ':' if self.eat(":") => Kind::Semicolon,
            _ if self.eat_any(r"-> → \to \rightarrow") => Kind::Equals,
            _ if self.eat_any(r"|_ \vert_ \right|_") => Kind::Where,
            _ if self.eat_any(r"lim_ \lim_") => Kind::Aside,
            '|' | '_' => {
                self.at += 1 + usize::from(self.peek(0) == '_' && "{(".contains(self.peek(1)));
                let found = self.names_place();
                self.at = start + usize::from(found);
                return found
                    .then_some(Kind::Where)
                    .or_else(|| (last == Some(Kind::Integral) && self.eat("_")).then_some(Kind::Lower));
            }
            _ if grammar.has_measures() && self.eat_any(r"∬ \iint") => {
                self.integrals += 2;
                self.push(Kind::Integral, start);
                Kind::Integral
            }
            _ if grammar.has_measures() && self.eat_any(r"∫ \int") => {
                self.integrals += 1;
                Kind::Integral
            }
            _ => return None,
        })
    }

    /// Reads such a sign or a label, if one comes next.
    pub fn prose(&mut self) -> bool {
        let start = self.at;
        if self.label() || self.series() {
            return true;
        }
        let Some(kind) = self.added_sign() else { return false };
        // An aside has no sign of its own.
        let span = if self.at > start {
            self.since(start)
        } else {
            super::Span { end: self.glyphs[start].span.start, ..self.glyphs[start].span }
        };
        self.tokens.push(super::token::Token { kind, span });
        if self.at == start {
            self.at += 1;
            self.push(Kind::Open(Bracket::Round), start);
        }
        true
    }

    /// The `dx` that ends an integral.
    pub fn differential_of_integral(&mut self) -> bool {
        let start = self.at;
        if self.integrals > 0 && self.eat_any(ELEMENTS) {
            self.integrals = 0;
            self.push(Kind::Element, start);
            return true;
        }
        let found = self.attempt(|lexer| {
            (lexer.integrals > 0).then(|| lexer.differential())??;
            lexer.direction().filter(|_| !lexer.peek(0).is_alphanumeric())
        });
        found
            .inspect(|&direction| {
                self.integrals -= 1;
                self.push(Kind::Differential(direction), start);
            })
            .is_some()
    }

    /// Adds a word that is prose, or that stands for a measure as `T_max` does, if this is one.
    pub fn prose_word(&mut self, word: &[Glyph], start: usize) -> bool {
        let (whole, is_one_of) = (spelt(word), |words: &str, word: &str| words.split(' ').any(|known| known == word));
        let is_named = matches!(self.words.meaning(&whole, false), Some(Kind::Name(_)));
        let is_product = || self.words.split(word, false).is_ok();
        let is_call =
            self.peek(0) == '(' || whole == "if" && (self.tokens.is_empty() || self.peek(self.spaces()) == '(');
        let measure = whole.rsplit_once('_').filter(|_| self.words.grammar.has_measures()).and_then(|(name, what)| {
            let unknown = self.words.names.variables.unknowns.iter().position(|unknown| unknown == name)?;
            let function = [("max", MAXIMUM), ("min", MINIMUM), ("avg", MEAN), ("mean", MEAN)]
                .into_iter()
                .find(|it| it.0 == what)?
                .1;
            Some([
                Kind::Function(function),
                Kind::Open(Bracket::Round),
                Kind::Name(Symbol::Var(Var::value(unknown))),
                Kind::Close(Bracket::Round),
            ])
        });
        let kinds = match measure {
            _ if is_named => return false,
            Some(kinds) => kinds.to_vec(),
            None if is_one_of(OTHERWISE, &whole) => vec![Kind::Otherwise],
            None if is_one_of(CLAUSES, &whole) && !is_call && (!is_product() || self.names_place()) => {
                vec![Kind::Clause]
            }
            None => return false,
        };
        kinds.into_iter().for_each(|kind| self.push(kind, start));
        true
    }
}
