//! What holds for the values of every document, whichever way it came.

use super::{MAX_DEPTH, is_free_text};
use crate::{Error, Result};
use serde_json::Value;

/// LaTeX commands whose first letter makes a valid escape, so that `"\nu"` would quietly become a new line and `u`.
const SWALLOWED: [(char, char, &str); 6] = [
    ('\u{8}', 'b', "eta ig igl igr egin"),
    ('\t', 't', "an anh au ext frac heta imes"),
    ('\n', 'n', "abla e eq u"),
    ('\u{c}', 'f', "rac"),
    ('\r', 'r', "ho ight"),
    ('\u{1b}', 'e', "psilon ta xp"),
];

/// Refuses what TOML could not hold, and gives each number one form.
pub(super) fn settle(document: &mut Value) -> Result<()> {
    if !document.is_object() {
        return Err(Error::input("", text!("A problem must be one table of keys, such as domain and equation.")));
    }
    settle_at(document, &mut Vec::new())
}

fn settle_at(value: &mut Value, path: &mut Vec<String>) -> Result<()> {
    if path.len() > MAX_DEPTH {
        return Err(too_deep(&path[0]));
    }
    let mut enter = |key: String, item| {
        path.push(key);
        settle_at(item, path).map(|()| drop(path.pop()))
    };
    match value {
        Value::Object(table) => table.iter_mut().try_for_each(|(key, item)| enter(key.clone(), item)),
        Value::Array(list) => list.iter_mut().enumerate().try_for_each(|(index, item)| enter(index.to_string(), item)),
        Value::Null => {
            let message = text!("This is null, infinite or not a number. Give it a value, or leave it out.");
            Err(Error::input(&path.join("."), message))
        }
        Value::Number(written) => {
            *written = written.as_f64().and_then(number).unwrap_or_else(|| written.clone());
            Ok(())
        }
        Value::String(text) if !is_free_text(&path[0]) => swallowed_command(text).map_or(Ok(()), |command| {
            let message = text!(
                "The backslash of \\{command} was read as an escape. In TOML put the formula in single quotes; \
                 in JSON and JavaScript double the backslash.",
                command
            );
            Err(Error::input(&path.join("."), message))
        }),
        Value::String(_) | Value::Bool(_) => Ok(()),
    }
}

pub(super) fn too_deep(field: &str) -> Error {
    Error::limit(
        field,
        text!("Lists and tables are nested more than {most} deep here. Flatten them.", most = MAX_DEPTH),
    )
}

/// A finite number, as an integer if it is one that a double holds exactly.
pub(super) fn number(value: f64) -> Option<serde_json::Number> {
    let whole = value.fract() == 0.0 && value.abs() <= (1_u64 << 53) as f64;
    if whole { Some((value as i64).into()) } else { serde_json::Number::from_f64(value) }
}

fn swallowed_command(text: &str) -> Option<String> {
    SWALLOWED.iter().find_map(|&(control, letter, endings)| {
        // With `_` as part of the word, a line of a long equation may still begin with `u_x`.
        let mut words = text
            .split(control)
            .skip(1)
            .flat_map(|after| after.split(|c: char| !c.is_ascii_alphabetic() && c != '_').next());
        words.find(|word| endings.split(' ').any(|ending| ending == *word)).map(|word| format!("{letter}{word}"))
    })
}
