//! From text to a syntax tree: characters are made plain, then cut into tokens, then parsed.

mod call;
mod function;
mod glyph;
mod latex;
mod lexer;
mod mistake;
mod names;
mod parser;
mod product;
mod syntax;
mod token;

pub(super) use function::{Action, Function};
pub(super) use glyph::{greek_letter, is_name};
pub(super) use mistake::{clipped, utf16};
pub(super) use names::{MeaningOfS, Names};
pub(super) use syntax::{Form, Part, Relation, Symbol, Syntax};

use crate::error::{Error, Result};

const MOST_CHARACTERS: usize = 20_000;
const MOST_LEVELS: usize = 200;

/// Parses the text of `field`.
pub(super) fn parse(field: &str, text: &str, names: &Names, s: MeaningOfS) -> Result<Syntax> {
    if text.chars().nth(MOST_CHARACTERS).is_some() {
        let message = text!(
            "This formula is longer than {most} characters. Move parts of it into definitions.",
            most = MOST_CHARACTERS
        );
        return Err(Error::limit(field, message));
    }
    lexer::tokens(text, names, s)
        .and_then(|(tokens, doubts)| parser::syntax(text, &tokens, doubts))
        .map_err(|slip| slip.error(field, text, names))
}
