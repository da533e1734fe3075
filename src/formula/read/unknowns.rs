//! Finds the unknowns of an equation: the names that are differentiated and not otherwise defined.

use super::glyph::{glyphs, greek_letter, spelt};
use super::grammar::{Grammar, Role};
use super::lexer::Lexer;
use super::names::Names;
use super::syntax::{Direction, Notation, Operator, Orders, Symbol};
use super::token::Kind;
use super::words::Words;

/// A name that is not defined, and how it is used.
pub(in crate::formula) struct Candidate {
    pub name: String,
    /// Of the derivative that is taken of it alone.
    pub order: u32,
    /// Whether it stands in a bracket that is differentiated.
    pub enclosed: bool,
    /// It rises with the place at which the name is first differentiated.
    pub place: usize,
}

fn order(operator: Operator) -> u32 {
    match operator {
        Operator::Partial(orders, _) => orders.total(),
        Operator::Laplacian => 2,
        Operator::Biharmonic => 4,
        Operator::Transpose | Operator::Entry(..) => 0,
        _ => 1,
    }
}

fn skimmed<'a>(text: &'a str, names: &'a Names, role: Role) -> Lexer<'a> {
    let mut lexer = Lexer::new(text, Words::new(names, Grammar { role, extended: true }));
    lexer.collects_unknowns = true;
    lexer.skim();
    lexer
}

/// Whether an equation has a derivative in what `names` calls the time or, without primes, in space. `names` has no
/// unknowns yet.
pub(in crate::formula) fn has_derivative_along(text: &str, names: &Names, time: bool) -> bool {
    let lexer = skimmed(text, names, Role::Equation);
    let orders = |kind: Kind| match kind {
        Kind::After(Operator::Partial(_, Notation::Prime)) => None,
        Kind::Before(Operator::Partial(orders, _)) | Kind::After(Operator::Partial(orders, _)) => Some(orders),
        Kind::Before(_) => Some(Orders::default().with(Direction::X, 1)),
        Kind::Name(Symbol::Value(place)) => lexer.words.orders(lexer.locals[place].rsplit_once('_')?.1),
        _ => None,
    };
    lexer.tokens.iter().filter_map(|token| orders(token.kind)).any(|orders| {
        if time { orders.of(Direction::Time) > 0 } else { orders.total() > orders.of(Direction::Time).into() }
    })
}

fn uses(text: &str, names: &Names, role: Role) -> Vec<Candidate> {
    let lexer = skimmed(text, names, role);
    let kind = |at: usize| lexer.tokens.get(at).map_or(Kind::End, |token| token.kind);
    let round = |first: usize, last: usize| match (kind(first.wrapping_sub(1)), kind(last + 1)) {
        (_, Kind::After(operator)) if order(operator) > 0 => order(operator),
        (Kind::Before(operator), _) => order(operator),
        _ => 0,
    };
    // Each open bracket, with the number of names before it.
    let (mut found, mut open): (Vec<Candidate>, Vec<(usize, usize)>) = Default::default();
    for at in 0..lexer.tokens.len() {
        match kind(at) {
            Kind::Open(_) => open.push((at, found.len())),
            Kind::Close(_) => {
                let Some((first, before)) = open.pop() else { continue };
                for inner in found[before..].iter_mut().filter(|_| round(first, at) > 0) {
                    inner.order += if at == first + 2 { round(first, at) } else { 0 };
                    inner.enclosed = true;
                }
            }
            Kind::Name(Symbol::Value(place)) => {
                let word = &lexer.locals[place];
                let lowered = |(at, _)| Some((&word[..at], lexer.words.orders(&word[at + 1..])?.total()));
                let (name, order) = word.match_indices('_').find_map(lowered).unwrap_or((word, 0));
                found.push(Candidate {
                    name: name.to_owned(),
                    order: order + round(at, at),
                    enclosed: false,
                    place: 0,
                });
            }
            _ => {}
        }
    }
    found
}

/// The T of `kT`, if k is known. A name that the conditions use is likely to be whole.
fn without_factors(word: &str, names: &Names, in_conditions: &[String]) -> String {
    let (letters, words) = (glyphs(word), Words::new(names, Grammar { role: Role::Equation, extended: true }));
    let is_known = |head: &[_]| words.split(head, false).is_ok() && (names.variables.transient || spelt(head) != "t");
    let splits = (1..letters.len().min(24)).filter(|&at| is_known(&letters[..at]));
    let tails: Vec<String> = splits.map(|at| spelt(&letters[at..])).collect();
    let is_letter =
        |name: &str| greek_letter(name).is_some() || name.chars().all(char::is_alphabetic) && name.len() == 1;
    let is_whole = is_letter(word) || in_conditions.iter().any(|name| name == word);
    let known = tails.iter().find(|tail| in_conditions.contains(tail) && !is_letter(word));
    known.or(tails.iter().find(|tail| !is_whole && is_letter(tail))).map_or(word, String::as_str).to_owned()
}

/// The names that are not defined, the likeliest to be an unknown first. `names` has none yet. `texts` are the equations and the
/// definitions.
pub(in crate::formula) fn candidates(texts: &[&str], conditions: &[&str], names: &Names) -> Vec<Candidate> {
    let all = |texts: &[&str], role| texts.iter().flat_map(|text| uses(text, names, role)).collect::<Vec<_>>();
    let in_conditions: Vec<String> = all(conditions, Role::Conditions).into_iter().map(|it| it.name).collect();
    let mut found = all(texts, Role::Equation);
    found.sort_by_key(|it| it.order == 0 && !it.enclosed);
    found.truncate(1000);
    let count = found.len();
    for (place, it) in found.iter_mut().enumerate() {
        it.name = without_factors(&it.name, names, &in_conditions);
        it.place = if it.order > 0 { place } else { count + place };
    }
    // Among names in one bracket, as in (k T)'', the last is the likeliest.
    found.reverse();
    found.sort_by_key(|it| {
        std::cmp::Reverse((it.order, it.order > 0 || it.enclosed, in_conditions.contains(&it.name), it.name == "u"))
    });
    let mut distinct: Vec<Candidate> = Vec::new();
    for it in found {
        match distinct.iter_mut().find(|other| other.name == it.name) {
            Some(same) => same.place = same.place.min(it.place),
            None => distinct.push(it),
        }
    }
    distinct
}
