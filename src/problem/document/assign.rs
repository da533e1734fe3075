//! Sets one dotted key from text, as a hand-written link does.

use super::values::{number, too_deep};
use super::{MAX_DEPTH, is_free_text, read_json, read_toml, typography};
use crate::{Error, Result, problem::excerpt::excerpt};
use serde_json::{Map, Value};

pub(super) fn assign(document: &mut Value, key: &str, text: &str) -> Result<()> {
    let path = split(key.trim())?;
    let value = if is_free_text(path[0]) { text.into() } else { interpret(text) };
    let mut place = document;
    for (depth, part) in path.iter().enumerate() {
        // A plain parameter becomes a slider when it is given a range.
        if depth == 2 && path[0] == "parameters" && (place.is_number() || place.is_string()) {
            *place = Map::from_iter([("value".to_owned(), place.take())]).into();
        }
        place = enter(place, part, &path[..depth])?;
    }
    match place {
        Value::Object(slider) if matches!(path[..], ["parameters", _]) && !value.is_object() => {
            slider.insert("value".to_owned(), value);
        }
        _ => *place = value,
    }
    Ok(())
}

/// The parts of a key. A part with dots in it stands in double quotes, unless it is the name of a file.
fn split(key: &str) -> Result<Vec<&str>> {
    let mut quoted = false;
    let outer_dot = |character| {
        quoted ^= character == '"';
        character == '.' && !quoted
    };
    let parts: Vec<&str> = match key.strip_prefix("files.") {
        Some(name) => name.strip_suffix(".base64").map_or(vec!["files", name], |name| vec!["files", name, "base64"]),
        None => key.split(outer_dot).collect(),
    };
    let parts: Vec<&str> = parts.into_iter().map(|part| part.trim_matches('"')).collect();
    if parts.contains(&"") {
        let message = text!("\"{key}\" is not a key. Write one such as method.cells.", key = excerpt(key));
        return Err(Error::input("", message));
    }
    if parts.len() > MAX_DEPTH { Err(too_deep(parts[0])) } else { Ok(parts) }
}

/// The place of `part` inside `parent`, which lies at `path`. A place that is new holds null.
fn enter<'a>(parent: &'a mut Value, part: &str, path: &[&str]) -> Result<&'a mut Value> {
    // Sides may have numbers for names; anywhere else, 0 begins a list.
    if parent.is_null() {
        *parent = if part == "0" && path != ["boundary"] { Value::Array(Vec::new()) } else { Map::new().into() };
    }
    let message = match parent {
        Value::Object(table) => return Ok(table.entry(part).or_insert(Value::Null)),
        Value::Array(list) => {
            if part.parse() == Ok(list.len()) {
                list.push(Value::Null);
            }
            let next = list.len();
            match part.parse().ok().and_then(|index: usize| list.get_mut(index)) {
                Some(item) => return Ok(item),
                None => {
                    text!("This is a list, so {part} must be a position from 0 to {next}.", part = excerpt(part), next)
                }
            }
        }
        _ => text!("This holds a single value, so it has no {part}. Set it as a whole.", part = excerpt(part)),
    };
    Err(Error::input(&path.join("."), message))
}

fn interpret(text: &str) -> Value {
    let plain = typography::plain(text.trim());
    let value = match plain.as_str() {
        "true" => Some(true.into()),
        "false" => Some(false.into()),
        _ if plain.starts_with(['[', '{', '"']) => {
            read_toml::read_value(&plain).or_else(|| read_json::read(&plain).ok())
        }
        _ => plain.parse().ok().and_then(number).map(Value::Number),
    };
    value.unwrap_or_else(|| text.into())
}
