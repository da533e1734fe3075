//! Reads JSON. Unlike serde_json's own reader, it refuses a key that is given twice.

use super::bare_value::{bare_value, judge};
use super::slip::{Kind, Slip};
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess};
use serde_json::{Map, Value};
use std::fmt;

const REPEATED: &str = "repeated key";

pub(super) fn read(text: &str) -> Result<Value, Slip> {
    serde_json::from_str(text).map(|Strict(value)| value).map_err(|error| diagnose(text, &error))
}

fn diagnose(text: &str, error: &serde_json::Error) -> Slip {
    let line: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = (line + error.column()).saturating_sub(1).min(text.len());
    let at = (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    let (before, after) = text.split_at(at);
    let message = error.to_string();
    let says = |start: &str| message.starts_with(start);
    let kind = match () {
        _ if says(REPEATED) => {
            let end = text[..at + after.chars().next().map_or(0, char::len_utf8)].rfind('"').unwrap_or(0);
            return Slip(Kind::Repeated, text[..end].rfind('"').map_or(0, |quote| quote + 1)..end);
        }
        _ if says("number out of range") => {
            let digits = before.trim_end_matches(|c: char| c.is_ascii_digit() || "+-.eE".contains(c));
            return Slip(Kind::NotFinite, digits.len()..at + 1);
        }
        _ if says("recursion") => Kind::TooDeep,
        _ if says("invalid escape") => Kind::Backslash,
        _ if says("EOF while parsing a string") || (says("control") && after.starts_with('\n')) => Kind::UnclosedQuote,
        _ if says("control") => Kind::ControlCharacter,
        _ if says("EOF while parsing a list") => Kind::Unclosed(']'),
        _ if error.is_eof() => Kind::Unclosed('}'),
        _ if ["//", "/*", "#"].iter().any(|mark| after.starts_with(mark)) => Kind::Comment,
        _ if says("trailing comma") => {
            let comma = before.rfind(',').unwrap_or(at);
            return Slip(Kind::SpareComma, comma..comma);
        }
        _ if says("expected `:`") => Kind::MissingSign(':'),
        _ if says("expected `,`") && after.starts_with(['"', '[', '{', ']', '}']) => Kind::MissingComma,
        _ if says("expected value") && after.starts_with([',', '}']) => Kind::MissingValue,
        _ if says("key must be") || after.starts_with('\'') => Kind::JsonQuotes,
        _ if says("expected") || says("invalid number") => {
            let start =
                text.len() - text[before.rfind([':', '[', ',']).map_or(at, |mark| mark + 1)..].trim_start().len();
            let value = bare_value(&text[start..], true);
            return Slip(
                judge(value, true).filter(|_| !value.contains('"')).unwrap_or(Kind::Other),
                start..start + value.len(),
            );
        }
        _ => Kind::Other,
    };
    Slip(kind, at..at)
}

struct Strict(Value);

impl<'de> Deserialize<'de> for Strict {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        reader.deserialize_any(Visitor).map(Self)
    }
}

struct Visitor;

impl<'de> de::Visitor<'de> for Visitor {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).map(|item| item.map(|Strict(value)| value)).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut table = Map::new();
        while let Some(key) = entries.next_key::<String>()? {
            if table.contains_key(&key) {
                return Err(de::Error::custom(REPEATED));
            }
            table.insert(key, entries.next_value::<Strict>()?.0);
        }
        Ok(table.into())
    }
}
