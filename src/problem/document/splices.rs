//! Replacements in a TOML text that lose no comment.

use crate::problem::encoding::characters;
use std::ops::Range;
use toml_parser::{Source, lexer::TokenKind};

struct Splice {
    /// Bytes of the plain text.
    span: Range<usize>,
    with: String,
    /// Whether `with` must begin a line.
    is_lines: bool,
}

#[derive(Default)]
pub(super) struct Splices(Vec<Splice>);

pub(super) fn comments(text: &str) -> impl Iterator<Item = Range<usize>> {
    let comments = Source::new(text).lex().filter(|token| token.kind() == TokenKind::Comment);
    comments.map(|token| token.span().start()..token.span().end())
}

impl Splices {
    pub fn replace(&mut self, span: Range<usize>, with: String) {
        self.0.push(Splice { span, with, is_lines: false });
    }

    pub fn insert(&mut self, at: usize, text: String) {
        self.replace(at..at, text);
    }

    pub fn insert_lines(&mut self, at: usize, with: String) {
        self.0.push(Splice { span: at..at, with, is_lines: true });
    }

    /// Makes them in `typed`, of which `plain` was made, except on the lines that have `faults`.
    pub fn applied(mut self, typed: &str, plain: &str, faults: &[Range<usize>]) -> String {
        let is_faulty = |span: &Range<usize>| {
            let start = plain[..span.start].rfind('\n').map_or(0, |end| end + 1);
            let last = span.end - usize::from(plain[..span.end].ends_with('\n') && !span.is_empty());
            let end = plain[last..].find('\n').map_or(plain.len(), |end| last + end);
            faults.iter().any(|fault| fault.start <= end && fault.end >= start)
        };
        self.0.retain(|splice| splice.is_lines || splice.span.start <= splice.span.end && !is_faulty(&splice.span));
        // New keys of a section come before new sections, which begin with a blank line.
        self.0.sort_by_key(|splice| (splice.span.start, splice.span.end, splice.with.starts_with('\n')));

        let mut comments = comments(plain).peekable();
        let mut source = plain.char_indices().zip(characters(typed)).map(|((at, _), (_, own))| (at, own)).peekable();
        let mut text = String::new();
        for Splice { span, with, is_lines } in self.0 {
            text.extend(std::iter::from_fn(|| source.next_if(|&(at, _)| at < span.start)).map(|(_, own)| own));
            while source.next_if(|&(at, _)| at < span.end).is_some() {}
            let begins_line = |text: &str| text.is_empty() || text.ends_with('\n');
            if is_lines && !begins_line(&text) {
                text.push('\n');
            }
            text += &with;
            while let Some(comment) = comments.next_if(|comment| comment.start < span.end) {
                if comment.start >= span.start {
                    let gap = if begins_line(&text) || text.ends_with(' ') { "" } else { " " };
                    text += &format!("{gap}{}\n", &plain[comment]);
                }
            }
        }
        text.extend(source.map(|(_, own)| own));
        text
    }
}
