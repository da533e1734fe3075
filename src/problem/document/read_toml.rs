//! Reads TOML, and works out from the parser's complaint what the writer's slip was.

use super::slip::{Kind, Slip};
use super::{MAX_DEPTH, values::number};
use serde_json::Value;
use std::ops::Range;
use toml::de::{DeTable, DeValue};
use toml_parser::{Source, lexer::TokenKind};

/// Reads a whole document.
pub(super) fn read(text: &str) -> Result<Value, Slip> {
    check_nesting(text)?;
    let table = DeTable::parse(text).map_err(|error| diagnose(text, &error))?;
    convert(&DeValue::Table(table.into_inner()), 0..0, 0)
}

/// Reads what would stand after `=`.
pub(super) fn read_value(text: &str) -> Option<Value> {
    check_nesting(text).ok()?;
    let value = DeValue::parse(text).ok()?;
    convert(value.get_ref(), value.span(), 0).ok()
}

/// The parser limits brackets and dotted keys apart. Together they could still build a tree too deep to drop.
fn check_nesting(text: &str) -> Result<(), Slip> {
    let mut depth = 0_usize;
    for token in Source::new(text).lex() {
        match token.kind() {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => depth += 1,
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_DEPTH {
            return Err(Slip(Kind::TooDeep, token.span().start()..token.span().end()));
        }
    }
    Ok(())
}

fn convert(value: &DeValue, span: Range<usize>, depth: usize) -> Result<Value, Slip> {
    let inner = |item: &toml::Spanned<DeValue>| convert(item.get_ref(), item.span(), depth + 1);
    let finite =
        |value: Option<f64>| value.and_then(number).map(Value::Number).ok_or(Slip(Kind::NotFinite, span.clone()));
    match value {
        _ if depth > MAX_DEPTH => Err(Slip(Kind::TooDeep, span)),
        DeValue::String(text) => Ok(text.as_ref().into()),
        DeValue::Boolean(value) => Ok((*value).into()),
        DeValue::Integer(digits) if digits.radix() == 10 => finite(digits.as_str().parse().ok()),
        DeValue::Integer(digits) => finite(u64::from_str_radix(digits.as_str(), digits.radix()).ok().map(|n| n as f64)),
        DeValue::Float(digits) => finite(digits.as_str().parse().ok()),
        DeValue::Datetime(_) => Err(Slip(Kind::Date, span)),
        DeValue::Array(list) => list.iter().map(inner).collect(),
        DeValue::Table(table) => {
            table.iter().map(|(key, item)| Ok((key.get_ref().to_string(), inner(item)?))).collect()
        }
    }
}

fn diagnose(text: &str, error: &toml::de::Error) -> Slip {
    let span = error.span().unwrap_or(0..0);
    let says = |words: &str| error.message().contains(words);
    let next = text.get(span.start..).and_then(|rest| rest.chars().next());
    let kind = match () {
        _ if says("recurs") => Kind::TooDeep,
        _ if says("duplicate key") || says("cannot extend") => Kind::Repeated,
        _ if says("escape") || says("unicode") || says("hexadecimal") && says("value") => Kind::Backslash,
        _ if next.is_some_and(|next| next.is_control() && !next.is_whitespace()) => Kind::ControlCharacter,
        _ => match slip_in_line(text, span.start) {
            Some(slip) => return slip,
            None if says("unclosed inline table") => Kind::Unclosed('}'),
            None if says("unclosed") => Kind::Unclosed(']'),
            None if says("missing comma") || says("in array") || says("extra assignment") => Kind::MissingComma,
            None if says("extra comma") => Kind::SpareComma,
            None if says("key with no value") || says("missing assignment") => Kind::MissingSign('='),
            None if says("missing value") || says("must be quoted") => Kind::MissingValue,
            None if says("invalid") && says("string") => Kind::UnclosedQuote,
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

/// The unquoted value with which `text` begins, as far as its writer meant it to go.
fn bare_value(text: &str, in_brackets: bool) -> &str {
    let mut open = 0_usize;
    let end = text.find(|character| {
        let ends = matches!(character, '\n' | '#') || (in_brackets && open == 0 && ",]}".contains(character));
        match character {
            '(' | '[' | '{' => open += 1,
            ')' | ']' | '}' => open = open.saturating_sub(1),
            _ => {}
        }
        ends
    });
    text[..end.unwrap_or(text.len())].trim_end()
}

/// What is wrong with an unquoted value, if the value itself is to blame.
fn judge(value: &str, in_brackets: bool) -> Option<Kind> {
    let is_number = |text: &str| text.parse::<f64>().is_ok();
    // A number that is followed by more numbers or by the next key lacks a separator, not quotes.
    let runs_on = value.split_once([' ', ',', ';']).is_some_and(|(first, rest)| {
        is_number(first) && (rest.contains('=') || rest.split(' ').all(|word| word.is_empty() || is_number(word)))
    });
    match value.parse::<f64>() {
        _ if DeValue::parse(value).is_ok() => None,
        Ok(number) if number.is_finite() => Some(Kind::NumberForm(number)),
        Ok(_) => Some(Kind::NotFinite),
        _ if !value.ends_with(',') && is_number(&value.replacen(',', ".", 1)) => Some(Kind::DecimalComma),
        _ if ["true", "false"].iter().any(|word| value.eq_ignore_ascii_case(word)) => Some(Kind::Boolean),
        _ if runs_on => Some(if in_brackets { Kind::MissingComma } else { Kind::Other }),
        _ => Some(Kind::UnquotedText),
    }
}
