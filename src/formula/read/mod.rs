//! From text to a syntax tree: characters are made plain, then cut into tokens, then parsed.

mod calculus;
mod call;
mod equation;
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
pub(super) use glyph::{continues_name, greek_letter, is_name};
pub(super) use lexer::uses;
pub(super) use mistake::{Beyond, clipped, utf16};
pub(super) use names::{MeaningOfS, Names};
pub(super) use syntax::{Form, Notation, Operator, Part, Relation, Span, Symbol, Syntax};

use crate::error::{Error, Result};

const MOST_CHARACTERS: usize = 20_000;
const MOST_LEVELS: usize = 200;

/// Parses the text of `field`.
pub(super) fn parse(field: &str, text: &str, names: &Names, s: MeaningOfS) -> Result<Syntax> {
    read(field, text, names, s, false)
}

/// Parses a whole equation, which may have derivatives and vectors. Its last part compares its two sides.
pub(super) fn parse_equation(field: &str, text: &str, names: &Names) -> Result<Syntax> {
    read(field, text, names, MeaningOfS::Never, true)
}

fn read(field: &str, text: &str, names: &Names, s: MeaningOfS, equation: bool) -> Result<Syntax> {
    if text.chars().nth(MOST_CHARACTERS).is_some() {
        let message = text!(
            "This formula is longer than {most} characters. Move parts of it into definitions.",
            most = MOST_CHARACTERS
        );
        return Err(Error::limit(field, message));
    }
    lexer::tokens(text, names, s, equation)
        .and_then(|(tokens, doubts)| parser::syntax(text, &tokens, doubts, equation))
        .map_err(|slip| slip.error(field, text, names))
}
