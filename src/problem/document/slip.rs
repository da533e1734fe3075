//! Mistakes in the syntax of a document, and how they are put to the user.

use super::values::too_deep;
use crate::Error;
use crate::problem::{encoding::utf16_range, excerpt::excerpt};
use std::ops::Range;

/// A mistake, and the bytes of the plain text that show it.
pub(super) struct Slip(pub Kind, pub Range<usize>);

pub(super) enum Kind {
    Backslash,
    Boolean,
    Comment,
    ControlCharacter,
    Date,
    DecimalComma,
    JsonQuotes,
    MissingComma,
    MissingSign(char),
    MissingValue,
    NotFinite,
    NumberForm(f64),
    Other,
    Repeated,
    RoundList,
    SpareComma,
    TooDeep,
    Unclosed(char),
    UnclosedQuote,
    UnquotedKey,
    UnquotedText,
}

impl Slip {
    /// The error, placed in the text that the user `typed`, from which `plain` was made.
    pub(super) fn error(self, plain: &str, typed: &str) -> Error {
        let Self(kind, bytes) = self;
        let count = |bytes: usize| plain.char_indices().take_while(|&(at, _)| at < bytes).count();
        let (start, end) = (count(bytes.start), count(bytes.end));
        let before: String = plain.chars().take(start).collect();
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        let found = excerpt(&plain.chars().skip(start).take(end.saturating_sub(start)).collect::<String>());
        let message = match kind {
            Kind::Backslash => text!(
                "Line {line}, column {column}: between double quotes a backslash begins an escape. Double each \
                 backslash or, in TOML, use single quotes, as in '\\sin(\\pi x)'.",
                line,
                column
            ),
            Kind::Boolean => text!("Line {line}, column {column}: write true and false in lower case.", line, column),
            Kind::Comment => {
                text!("Line {line}, column {column}: a comment begins with #, and only TOML has them.", line, column)
            }
            Kind::ControlCharacter => {
                text!("Line {line}, column {column}: there is an invisible control character. Delete it.", line, column)
            }
            Kind::Date => text!(
                "Line {line}, column {column}: {found} reads as a date or a time. Put it in quotes.",
                line,
                column,
                found
            ),
            Kind::DecimalComma => text!(
                "Line {line}, column {column}: {found} has a decimal comma. Write a point, or [ ] around a list.",
                line,
                column,
                found
            ),
            Kind::JsonQuotes => text!(
                "Line {line}, column {column}: a text that begins with { is read as JSON, where every key and every \
                 formula needs double quotes.",
                line,
                column
            ),
            Kind::MissingComma => {
                text!(
                    "Line {line}, column {column}: a comma or a closing bracket is missing before this.",
                    line,
                    column
                )
            }
            Kind::MissingSign(sign) => {
                text!("Line {line}, column {column}: write {sign} between the key and its value.", line, column, sign)
            }
            Kind::MissingValue => {
                text!("Line {line}, column {column}: a value is missing. Give one, or remove the key.", line, column)
            }
            Kind::NotFinite => {
                text!(
                    "Line {line}, column {column}: {found} is not a finite number. Give one that is.",
                    line,
                    column,
                    found
                )
            }
            Kind::NumberForm(number) => {
                text!("Line {line}, column {column}: write {found} as {number}.", line, column, found, number)
            }
            Kind::Other => text!(
                "Line {line}, column {column}: this cannot be read. Check the quotes, commas and brackets here, and \
                 give each key a line of its own.",
                line,
                column
            ),
            Kind::Repeated => {
                text!(
                    "Line {line}, column {column}: {found} is given twice. Keep one, or merge the two.",
                    line,
                    column,
                    found
                )
            }
            Kind::RoundList => {
                text!("Line {line}, column {column}: a list stands in square brackets, as in [0, 1].", line, column)
            }
            Kind::SpareComma => {
                text!("Line {line}, column {column}: there is one comma too many. Delete it.", line, column)
            }
            Kind::TooDeep => *too_deep("").message,
            Kind::Unclosed(bracket) => {
                text!("Line {line}, column {column}: a closing {bracket} is missing. Add it.", line, column, bracket)
            }
            Kind::UnclosedQuote => {
                text!("Line {line}, column {column}: the closing quote is missing. Add it.", line, column)
            }
            Kind::UnquotedKey => text!(
                "Line {line}, column {column}: a key with more than plain letters, digits and _ needs quotes, as in \
                 \"{found}\".",
                line,
                column,
                found
            ),
            Kind::UnquotedText => text!(
                "Line {line}, column {column}: a formula or a word needs quotes. Write \"{found}\".",
                line,
                column,
                found
            ),
        };
        let error = if matches!(kind, Kind::TooDeep) { too_deep("") } else { Error::input("", message) };
        error.spanning(utf16_range(typed, plain, bytes.start..bytes.end.max(bytes.start + 1)))
    }
}
