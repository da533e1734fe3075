//! What words mean: the user's names first, then the built-in ones, then products of them written as one word.

use super::function::{FUNCTIONS, Function};
use super::glyph::{Glyph, greek_letter, spelt};
use super::grammar::{Grammar, MeaningOfS};
use super::names::Names;
use super::syntax::{Direction, Orders, Symbol};
use super::token::{Kind, Token};
use crate::formula::var::Var;
use crate::text::nearest;
use std::cmp::Reverse;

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

/// The names that one text can use.
pub(in crate::formula) struct Words<'a> {
    pub names: &'a Names,
    pub grammar: Grammar,
    /// The names of the values, in their plain spelling.
    pub values: &'a [String],
    /// The indices of the series that are open, innermost last.
    pub(super) indices: Vec<(String, Symbol)>,
}

impl<'a> Words<'a> {
    pub fn new(names: &'a Names, grammar: Grammar) -> Self {
        Self { names, grammar, values: &[], indices: Vec::new() }
    }

    pub fn with_values(self, values: &'a [String]) -> Self {
        Self { values, ..self }
    }

    /// The directions that derivatives can be taken in, the longest name first.
    pub(super) fn directions(&self) -> Vec<(&'a str, Direction)> {
        let names = self.names;
        let is_open = |&(name, direction): &(&str, Direction)| match direction {
            _ if name.is_empty() || names.variables.unknowns.iter().any(|unknown| unknown == name) => false,
            Direction::Normal => self.grammar.has_normal(),
            Direction::Radius | Direction::Angle if !self.grammar.extended || names.variables.are_ordinary() => false,
            _ => names.spelt_place(name).is_none(),
        };
        let mut all: Vec<_> = Direction::ALL.map(|it| (names.direction(it), it)).into_iter().filter(is_open).collect();
        all.sort_by_key(|(name, _)| Reverse(name.len()));
        all
    }

    /// The derivative that a subscript such as `xx` stands for.
    pub(super) fn orders(&self, mut subscript: &str) -> Option<Orders> {
        let (directions, mut orders) = (self.directions(), Orders::default());
        while !subscript.is_empty() {
            let (rest, direction) = directions.iter().find_map(|it| Some((subscript.strip_prefix(it.0)?, it.1)))?;
            (subscript, orders) = (rest, orders.with(direction, 1));
        }
        (orders.total() > 0).then_some(orders)
    }

    /// If a bracket follows, the word is `called`.
    pub(super) fn meaning(&self, word: &str, called: bool) -> Option<Kind> {
        let added = || Function::added(word, self.grammar).filter(|_| called).map(Kind::Function);
        match self.symbol(word, self.grammar.s()) {
            Some(Symbol::Value(_)) if called && added().or_else(|| operator(word)).is_some() => None,
            symbol => symbol.map(Kind::Name),
        }
        .or_else(|| operator(word))
        .or_else(added)
    }

    fn symbol(&self, word: &str, s: MeaningOfS) -> Option<Symbol> {
        let index = self.indices.iter().rev().find(|index| index.0 == word).map(|index| index.1);
        let curve = |wanted| (word == "s" && s == wanted).then_some(Symbol::Var(Var::S));
        index
            .or_else(|| curve(MeaningOfS::Always))
            .or_else(|| self.names.spelt_place(word).map(Symbol::User))
            .or_else(|| self.variable(word))
            .or_else(|| self.values.iter().position(|value| value == word).map(Symbol::Value))
            .or_else(|| curve(MeaningOfS::UnlessNamed))
            .or_else(|| self.built_in(word))
    }

    /// A coordinate, an unknown, or a derivative of one.
    fn variable(&self, word: &str) -> Option<Symbol> {
        let variables = &self.names.variables;
        let own = |(unknown, name): (usize, &String)| match word.strip_prefix(name.as_str())? {
            "" => Some(Symbol::Var(Var::value(unknown))),
            rest => {
                let orders = self.orders(rest.strip_prefix('_')?)?;
                let partial = self.grammar.extended.then_some(Symbol::Partial(unknown as u8, orders));
                orders.derivative().map(|it| Symbol::Var(Var::Unknown(unknown as u8, it))).or(partial)
            }
        };
        let axis = variables.axes.iter().position(|axis| axis == word).map(|axis| Symbol::Var(Var::POSITION[axis]));
        let vector = |name: &String| {
            let first = variables.places(name)?.start;
            match word.strip_prefix(name.as_str())? {
                "" => Some(Symbol::Vector(first as u8)),
                number => ["1", "2"].iter().position(|it| *it == number).map(|it| Symbol::Var(Var::value(first + it))),
            }
        };
        // An unknown called u_x is not the derivative of one called u.
        let whole = variables.unknowns.iter().position(|name| name == word).map(|it| Symbol::Var(Var::value(it)));
        let partial = || variables.unknowns.iter().enumerate().find_map(own);
        whole.or_else(partial).or(axis).or_else(|| variables.vectors.iter().find_map(vector))
    }

    fn built_in(&self, word: &str) -> Option<Symbol> {
        let component = |axis: usize| {
            let subscript = word.strip_prefix("n_").filter(|_| self.grammar.has_normal());
            subscript.is_some_and(|it| {
                it == ["1", "2"][axis] || self.names.variables.axes.get(axis).is_some_and(|name| name == it)
            })
        };
        match word {
            _ if word == "t" || word == self.names.variables.time => Some(Symbol::Var(Var::T)),
            "y" if self.names.direction(Direction::Y) == "y" => Some(Symbol::Var(Var::Y)),
            "identity" | "identidad" | "Id" if self.grammar.extended => Some(Symbol::Identity),
            "I" if !self.names.variables.vectors.is_empty() => Some(Symbol::Identity),
            "r" | "theta" | "region" if self.names.variables.are_ordinary() => None,
            "region" => Some(Symbol::Var(Var::Region)),
            "r" => Some(Symbol::Radius),
            "theta" => Some(Symbol::Angle),
            "n" | "normal" if self.grammar.has_normal() => Some(Symbol::Normal),
            _ => (0..2).find(|&axis| component(axis)).map(|axis| Symbol::Var(Var::NORMAL[axis])).or(constant(word)),
        }
    }

    /// The fewest known names that an unknown word is made of, and whether another way is as short. If a bracket
    /// follows (`called`), the last may be a function.
    pub(super) fn split(&self, word: &[Glyph], called: bool) -> Result<(Vec<Token>, bool), Unread> {
        let whole = spelt(word);
        let is_one_word = greek_letter(&whole).is_some() || NEVER_PRODUCTS.split(' ').any(|known| known == whole);
        if word.len() > LONGEST_PRODUCT || is_one_word {
            return Err(Unread::Unknown(whole));
        }
        let s = if self.grammar.s() == MeaningOfS::Always { MeaningOfS::Always } else { MeaningOfS::Never };
        // A series or a measure has arguments that are not lexed as others are, so its name must stand alone.
        let added = |piece: &str| Function::added(piece, self.grammar).filter(|function| !function.binds());

        // The best way to split each tail of the word.
        let mut best: Vec<Option<(Vec<Token>, bool)>> = vec![None; word.len()];
        best.push(Some((Vec::new(), false)));
        for start in (0..word.len()).rev() {
            for end in (start + 1..=word.len()).rev() {
                let Some((rest, rest_tied)) = &best[end] else { continue };
                let piece = spelt(&word[start..end]);
                let function = || (called && end == word.len()).then(|| Function::named(&piece).or(added(&piece)))?;
                let symbol = self.symbol(&piece, s).filter(|&symbol| symbol != Symbol::Normal);
                let Some(kind) = symbol.map(Kind::Name).or_else(|| function().map(Kind::Function)) else { continue };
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
            Some((pieces, _)) => self.derivative_among(pieces),
            None => self.derivative_in(&whole),
        };
        derivative.map_or_else(|| found.ok_or(Unread::Unknown(whole)), |name| Err(Unread::Derivative(name)))
    }

    /// The derivative along the axes and in time that a word such as `uy` was meant to be.
    fn derivative_in(&self, word: &str) -> Option<String> {
        self.names.variables.unknowns.iter().find_map(|unknown| {
            let subscript = word.strip_prefix(unknown.as_str())?.trim_start_matches('_');
            self.orders(subscript).filter(|orders| orders.is_cartesian()).map(|_| format!("{unknown}_{subscript}"))
        })
    }

    /// The same for an unknown, or a derivative of it, that is followed by an axis or t within a word, as in `uux`.
    fn derivative_among(&self, pieces: &[Token]) -> Option<String> {
        let name = |token: &Token, wanted: fn(Var) -> bool| match token.kind {
            Kind::Name(Symbol::Var(var)) if wanted(var) => self.names.of_var(var),
            _ => None,
        };
        (0..pieces.len()).find_map(|at| {
            let head = name(&pieces[at], |var| matches!(var, Var::Unknown(..)))?;
            let axis = |token| name(token, |var| matches!(var, Var::X | Var::Y | Var::T));
            let axes: String = pieces[at + 1..].iter().map_while(axis).collect();
            self.derivative_in(&format!("{head}{axes}")).filter(|_| !axes.is_empty())
        })
    }

    /// The known name that `word` is most likely a slip for.
    pub(super) fn nearest(&self, word: &str) -> Option<String> {
        // T is seldom a slip for t, nor R for r.
        let variables = self.names.of_vars(!Var::set(&[Var::S, Var::T, Var::Nx, Var::Ny]));
        let functions = FUNCTIONS.iter().copied().chain(Function::all_added(self.grammar)).map(|it| it.name() as &str);
        let own = self.names.typed().chain(variables.iter().chain(self.values).map(String::as_str));
        let known: Vec<&str> = own.chain(["theta", "pi", "log"]).chain(functions).collect();
        nearest(word, known).map(str::to_owned)
    }
}

fn constant(word: &str) -> Option<Symbol> {
    (word == "e").then_some(Symbol::E).or(word.eq_ignore_ascii_case("pi").then_some(Symbol::Pi))
}

/// What a word means after the name of a module, as in `np.pi`.
pub(super) fn in_module(word: &str) -> Option<Kind> {
    let usual = Names::new(crate::formula::Variables::usual(2));
    let role = super::grammar::Role::Formula(MeaningOfS::UnlessNamed);
    Words::new(&usual, Grammar { role, extended: false }).meaning(word, false)
}

/// A function or a word of logic, in any letter case.
fn operator(word: &str) -> Option<Kind> {
    let logic = [("and", Kind::And), ("or", Kind::Or), ("not", Kind::Not)];
    let logic = logic.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    logic.map(|(_, kind)| kind).or_else(|| Function::named(word).map(Kind::Function))
}
