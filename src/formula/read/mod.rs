//! From text to a syntax tree: characters are made plain, then cut into tokens, then parsed.

mod binding;
mod calculus;
mod call;
mod clauses;
mod equation;
mod function;
mod glyph;
mod grammar;
mod latex;
mod lexer;
mod mistake;
mod names;
mod parser;
mod place;
mod product;
mod prose;
mod syntax;
mod tensors;
mod token;
mod unknowns;
mod words;

pub use function::Measured;
pub(super) use function::{Action, Algebra, Function};
pub use glyph::is_name;
pub(super) use glyph::{continues_name, greek_letter};
pub(super) use grammar::{Grammar, MeaningOfS, Role};
pub(super) use lexer::uses;
pub(super) use mistake::{Beyond, clipped, utf16};
pub use names::plain_name;
pub(super) use names::{Names, signature};
pub(super) use syntax::{
    Clauses, Direction, Form, Index, Notation, Operator, Orders, Part, Relation, Span, Symbol, Syntax,
};
pub(super) use unknowns::{Candidate, candidates, has_derivative_along};
pub(super) use words::Words;

use crate::error::{Error, Result};

const MOST_CHARACTERS: usize = 20_000;
const MOST_LEVELS: usize = 200;

/// The grammars to read a text by, in turn, until one succeeds.
fn grammars(names: &Names, role: Role) -> impl Iterator<Item = Grammar> + use<> {
    let has_basic = names.are_usual() && matches!(role, Role::Formula(_) | Role::Equation);
    [false, true]
        .into_iter()
        .filter(move |&extended| extended || has_basic)
        .map(move |extended| Grammar { role, extended })
}

/// What the first grammar that succeeds makes of a text, or else the failure of the last.
pub(super) fn by_any_grammar<T>(names: &Names, role: Role, read: impl Fn(Words) -> Result<T>) -> Result<T> {
    let mut outcomes = grammars(names, role).map(|grammar| read(Words::new(names, grammar)));
    let first = outcomes.next().expect("the extended grammar always applies");
    first.or_else(|error| outcomes.next().unwrap_or(Err(error)))
}

/// Parses a formula.
pub(super) fn parse(
    field: &str,
    text: &str,
    names: &Names,
    s: MeaningOfS,
    varies: &dyn Fn(usize) -> bool,
) -> Result<Syntax> {
    by_any_grammar(names, Role::Formula(s), |words| parse_with(field, text, words, varies))
}

pub(super) fn is_too_long(text: &str) -> bool {
    text.chars().nth(MOST_CHARACTERS).is_some()
}

/// Parses the text of `field` by one grammar. `varies` tells which of the user's names vary over the domain.
pub(super) fn parse_with(field: &str, text: &str, words: Words, varies: &dyn Fn(usize) -> bool) -> Result<Syntax> {
    if is_too_long(text) {
        let message = text!(
            "This formula is longer than {most} characters. Move parts of it into definitions.",
            most = MOST_CHARACTERS
        );
        return Err(Error::limit(field, message));
    }
    let mut lexer = lexer::Lexer::new(text, words);
    parser::syntax(&mut lexer, varies).map_err(|slip| slip.error(field, text, &lexer.words))
}
