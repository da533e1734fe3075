//! What words mean: the user's names first, then the built-in ones, then products of them written as one word.

use super::function::{FUNCTIONS, Function};
use super::glyph::{Glyph, glyphs, greek_letter, spelt};
use super::syntax::Symbol;
use super::token::{Kind, Token};
use crate::formula::var::Var;
use crate::text::nearest;
use foldhash::HashMap;

/// A longer word is not taken for a product.
const LONGEST_PRODUCT: usize = 24;
/// Words that mean something else than the product of their letters, even if that exists.
const NEVER_PRODUCTS: &str = "eps true rect acot asec acsc acoth asech acsch";

/// Why a word is no product of names.
pub(super) enum Unread {
    Unknown(String),
    /// It was meant as this derivative.
    Derivative(String),
}

/// Whether `s` is the parameter along a curve.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formula) enum MeaningOfS {
    Always,
    UnlessNamed,
    Never,
}

/// The user's names, in the order given.
#[derive(Debug, Default)]
pub(in crate::formula) struct Names {
    typed: Vec<String>,
    places: HashMap<String, usize>,
}

impl Names {
    /// Adds a name, or returns the place where it is already.
    pub fn add(&mut self, name: &str) -> Result<(), usize> {
        if let Some(place) = self.place(name) {
            return Err(place);
        }
        self.places.insert(spelt(&glyphs(name)), self.typed.len());
        self.typed.push(name.to_owned());
        Ok(())
    }

    pub fn place(&self, name: &str) -> Option<usize> {
        self.places.get(&spelt(&glyphs(name))).copied()
    }

    /// Whether users are barred from taking this name.
    pub fn is_reserved(name: &str) -> bool {
        matches!(spelt(&glyphs(name)).as_str(), "x" | "y" | "t" | "u")
    }

    /// A symbol's name.
    pub fn of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Var(var) => Var::names(var.bit()).next().unwrap_or_default(),
            Symbol::Radius => "r",
            Symbol::Angle => "theta",
            Symbol::Pi => "pi",
            Symbol::E => "e",
            Symbol::User(place) => &self.typed[place],
        }
    }

    pub(super) fn meaning(&self, word: &str, s: MeaningOfS) -> Option<Kind> {
        self.symbol(word, s).map(Kind::Name).or_else(|| operator(word))
    }

    fn symbol(&self, word: &str, s: MeaningOfS) -> Option<Symbol> {
        let user = self.places.get(word).map(|&place| Symbol::User(place));
        match (word, s) {
            ("s", MeaningOfS::Always) => built_in_symbol(word),
            ("s", MeaningOfS::Never) => user,
            _ => user.or_else(|| built_in_symbol(word)),
        }
    }

    /// The fewest known names that an unknown word is made of, and whether another way is as short. If a bracket
    /// follows (`called`), the last may be a function.
    pub(super) fn split(&self, word: &[Glyph], s: MeaningOfS, called: bool) -> Result<(Vec<Token>, bool), Unread> {
        let whole = spelt(word);
        let is_one_word = greek_letter(&whole).is_some() || NEVER_PRODUCTS.split(' ').any(|known| known == whole);
        if word.len() > LONGEST_PRODUCT || is_one_word {
            return Err(Unread::Unknown(whole));
        }
        let s = if s == MeaningOfS::Always { s } else { MeaningOfS::Never };

        // The best way to split each tail of the word.
        let mut best: Vec<Option<(Vec<Token>, bool)>> = vec![None; word.len()];
        best.push(Some((Vec::new(), false)));
        for start in (0..word.len()).rev() {
            for end in (start + 1..=word.len()).rev() {
                let Some((rest, rest_tied)) = &best[end] else { continue };
                let piece = spelt(&word[start..end]);
                let function = || (called && end == word.len()).then(|| Function::named(&piece)).flatten();
                let Some(kind) = self.symbol(&piece, s).map(Kind::Name).or_else(|| function().map(Kind::Function))
                else {
                    continue;
                };
                let first = Token { kind, span: word[start].span.to(word[end - 1].span) };
                let way = ([&[first], &rest[..]].concat(), *rest_tied);
                match &mut best[start] {
                    Some((known, tied)) if known.len() <= way.0.len() => *tied |= known.len() == way.0.len(),
                    slot => *slot = Some(way),
                }
            }
        }

        let found = best.swap_remove(0);
        let derivative = match &found {
            Some((pieces, _)) => derivative_among(pieces),
            None => derivative_in(&whole),
        };
        derivative.map_or_else(|| found.ok_or(Unread::Unknown(whole)), |name| Err(Unread::Derivative(name)))
    }

    /// The known name that `word` is most likely a slip for.
    pub(super) fn nearest(&self, word: &str) -> Option<&str> {
        let functions = FUNCTIONS.iter().map(|function| function.name());
        let built_in: Vec<&str> =
            Var::names(!Var::S.bit()).chain(["r", "theta", "pi", "e", "log"]).chain(functions).collect();
        nearest(word, self.typed.iter().map(String::as_str).chain(built_in))
    }
}

pub(super) fn built_in(word: &str) -> Option<Kind> {
    built_in_symbol(word).map(Kind::Name).or_else(|| operator(word))
}

fn built_in_symbol(word: &str) -> Option<Symbol> {
    match word {
        "r" => Some(Symbol::Radius),
        "theta" => Some(Symbol::Angle),
        "e" => Some(Symbol::E),
        "u_yx" => Some(Symbol::Var(Var::Uxy)),
        _ if word.eq_ignore_ascii_case("pi") => Some(Symbol::Pi),
        _ => Var::NAMED.iter().find(|(name, _)| *name == word).map(|&(_, var)| Symbol::Var(var)),
    }
}

/// A function or a word of logic, in any letter case.
fn operator(word: &str) -> Option<Kind> {
    let logic = [("and", Kind::And), ("or", Kind::Or), ("not", Kind::Not)];
    let logic = logic.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    logic.map(|(_, kind)| kind).or_else(|| Function::named(word).map(Kind::Function))
}

/// The derivative that a word such as `uy` or `u_tt` was meant to be.
fn derivative_in(word: &str) -> Option<String> {
    let axes = word.strip_prefix('u')?.trim_start_matches('_');
    (!axes.is_empty() && axes.chars().all(|axis| "xyt".contains(axis))).then(|| format!("u_{axes}"))
}

/// The same for u, or a derivative of it, that is followed by x, y or t within a word, as in `uux`.
fn derivative_among(pieces: &[Token]) -> Option<String> {
    let name = |token: &Token| match token.kind {
        Kind::Name(Symbol::Var(var)) => Var::names(var.bit()).next(),
        _ => None,
    };
    (0..pieces.len()).find_map(|at| {
        let head = name(&pieces[at])?;
        let axes: String =
            pieces[at + 1..].iter().map_while(name).take_while(|it| matches!(*it, "x" | "y" | "t")).collect();
        derivative_in(&format!("{head}{axes}")).filter(|_| !axes.is_empty())
    })
}
