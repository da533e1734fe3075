//! Works out from the TOML parser's complaint what the writer's slip was.

use super::bare_value::{bare_value, judge};
use super::slip::{Kind, Slip};
use toml_parser::{Source, lexer::TokenKind};

pub(super) fn diagnose(text: &str, error: &toml::de::Error) -> Slip {
    let span = error.span().unwrap_or(0..0);
    let says = |words: &str| error.message().contains(words);
    let next = text.get(span.start..).and_then(|rest| rest.chars().next());
    let line = text.get(..span.end).and_then(|before| before.rsplit('\n').next()).unwrap_or_default();
    let kind = match () {
        _ if says("recurs") => Kind::TooDeep,
        _ if says("duplicate key") || says("cannot extend") => Kind::Repeated,
        _ if says("escape") || says("unicode") || says("hexadecimal") && says("value") => Kind::Backslash,
        _ if next.is_some_and(|next| next.is_control() && !next.is_whitespace()) => Kind::ControlCharacter,
        _ if ["//", "%", ";"].iter().any(|mark| line.trim_start().starts_with(mark)) => Kind::Comment,
        _ => match slip_in_line(text, span.start).or_else(|| unclosed_before(text, span.start)) {
            Some(slip) => return slip,
            None if says("extra comma") => Kind::SpareComma,
            None if says("missing comma") || says("in array") || says("extra assignment") => Kind::MissingComma,
            None if says("key with no value") || says("missing assignment") => Kind::MissingSign('='),
            None if says("missing value") || says("must be quoted") => Kind::MissingValue,
            None if says("invalid multi-line") || says("invalid basic string") => Kind::UnclosedQuote,
            None if says("unquoted key") => {
                let is_key = |c: char| !c.is_whitespace() && !"[]{},.=".contains(c);
                let (before, after) = text.split_at_checked(span.start).unwrap_or((text, ""));
                let key = before.trim_end_matches(is_key).len()..text.len() - after.trim_start_matches(is_key).len();
                return Slip(if key.is_empty() { Kind::Other } else { Kind::UnquotedKey }, key);
            }
            None => Kind::Other,
        },
    };
    Slip(kind, span)
}

/// A bracket before byte `at` that nothing closes. The parser notices only lines later.
fn unclosed_before(text: &str, at: usize) -> Option<Slip> {
    let mut open = Vec::new();
    for token in Source::new(text).lex() {
        let start = token.span().start();
        match token.kind() {
            TokenKind::LeftSquareBracket => open.push((']', start)),
            TokenKind::LeftCurlyBracket => open.push(('}', start)),
            TokenKind::RightSquareBracket => drop(open.pop_if(|(close, _)| *close == ']')),
            TokenKind::RightCurlyBracket => drop(open.pop_if(|(close, _)| *close == '}')),
            _ => {}
        }
    }
    let (close, start) = open.into_iter().rfind(|&(_, start)| start < at)?;
    Some(Slip(Kind::Unclosed(close), start..start))
}

/// The first value on the line of byte `at` that lacks its quotes, or a closing quote. The parser's own complaint
/// about `f = max(x, 1)` or `f = 0,5` is about whatever it meets after the comma.
fn slip_in_line(text: &str, at: usize) -> Option<Slip> {
    let line = text.get(..at)?.rfind('\n').map_or(0, |end| end + 1);
    // For each open bracket, whether it is a list. The header of a section holds no values, and so is none.
    let mut lists = Vec::new();
    let (mut wants_value, mut resume) = (false, 0);
    for token in Source::new(text).lex() {
        let span = token.span().start()..token.span().end();
        match token.kind() {
            TokenKind::Newline if span.start >= at => break,
            _ if span.start < resume => {}
            TokenKind::Newline => wants_value &= !lists.is_empty(),
            TokenKind::Whitespace | TokenKind::Comment => {}
            TokenKind::Equals => wants_value = true,
            TokenKind::Comma => wants_value = lists.last() == Some(&true),
            TokenKind::LeftSquareBracket => lists.push(wants_value),
            TokenKind::LeftCurlyBracket => {
                lists.push(false);
                wants_value = false;
            }
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                lists.pop();
                wants_value = false;
            }
            TokenKind::Atom | TokenKind::Dot if wants_value && span.start >= line => {
                let value = bare_value(&text[span.start..], !lists.is_empty());
                (wants_value, resume) = (false, span.start + value.len());
                if let Some(kind) = judge(value, !lists.is_empty()) {
                    return Some(Slip(kind, span.start..resume));
                }
            }
            TokenKind::BasicString | TokenKind::LiteralString if span.start >= line => {
                let quoted = &text[span.clone()];
                if quoted.len() < 2 || !quoted.ends_with(&quoted[..1]) {
                    return Some(Slip(Kind::UnclosedQuote, span));
                }
                wants_value = false;
            }
            _ => wants_value = false,
        }
    }
    None
}
