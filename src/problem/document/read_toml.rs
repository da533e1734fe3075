//! Reads TOML into the tree of a document.

use super::slip::{Kind, Slip};
use super::{MAX_DEPTH, toml_slips::diagnose, values::number};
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
pub(super) fn check_nesting(text: &str) -> Result<(), Slip> {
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

pub(super) fn convert(value: &DeValue, span: Range<usize>, depth: usize) -> Result<Value, Slip> {
    let inner = |item: &toml::Spanned<DeValue>| convert(item.get_ref(), item.span(), depth + 1);
    // JSON has no infinity, so at the end of a range it is kept as a word.
    let entry = |item: &toml::Spanned<DeValue>| match item.get_ref() {
        DeValue::Float(digits) if digits.as_str().ends_with("inf") => Ok(digits.as_str().into()),
        _ => inner(item),
    };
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
        DeValue::Array(list) => list.iter().map(entry).collect(),
        DeValue::Table(table) => {
            table.iter().map(|(key, item)| Ok((key.get_ref().to_string(), inner(item)?))).collect()
        }
    }
}
