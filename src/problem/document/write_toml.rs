//! Writes TOML as a person would: a section for each top-level table, and inline tables inside it.

use serde_json::{Map, Value};
use toml_writer::{ToTomlKey, ToTomlValue};

/// A list that would make its line longer than this is spread over several.
const WIDTH: usize = 100;

pub(super) fn write(document: &Value) -> String {
    let entries = || document.as_object().into_iter().flatten();
    // Keys that follow a section's header would belong to it, so those of the top level go first.
    let top = entries().filter(|(_, value)| !value.is_object()).map(line).collect();
    let sections = entries().filter_map(|(name, value)| Some(section(name, value.as_object()?)));
    let blocks: Vec<String> = std::iter::once(top).chain(sections).filter(|block| !block.is_empty()).collect();
    blocks.join("\n")
}

fn section(name: &str, table: &Map<String, Value>) -> String {
    format!("[{}]\n{}", key(name), lines(table))
}

pub(super) fn key(name: &str) -> String {
    name.to_toml_key()
}

pub(super) fn lines(table: &Map<String, Value>) -> String {
    table.iter().map(line).collect()
}

pub(super) fn line((name, value): (&String, &Value)) -> String {
    let key = key(name);
    let line = format!("{key} = {}\n", inline(value));
    match value {
        Value::Array(list) if line.chars().count() > WIDTH => format!("{key} = [\n{}]\n", spread(list)),
        _ => line,
    }
}

/// A table gets a line of its own, while numbers and points fill theirs.
fn spread(list: &[Value]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for value in list {
        let item = format!(" {},", inline(value));
        match lines.last_mut() {
            Some(line) if !value.is_object() && line.len() + item.len() <= WIDTH => line.push_str(&item),
            _ => lines.push(format!(" {item}")),
        }
    }
    lines.join("\n") + "\n"
}

pub(super) fn inline(value: &Value) -> String {
    match value {
        Value::String(text) => text.as_str().to_toml_value(),
        Value::Number(number) => number.as_f64().map_or_else(|| number.to_string(), digits),
        Value::Array(list) => format!("[{}]", list.iter().map(inline).collect::<Vec<_>>().join(", ")),
        Value::Object(table) if !table.is_empty() => {
            let entry = |(name, value): (&String, _)| format!("{} = {}", key(name), inline(value));
            format!("{{ {} }}", table.iter().map(entry).collect::<Vec<_>>().join(", "))
        }
        _ => value.to_string(),
    }
}

/// The fewest digits that give the number back, with an exponent where that spares a run of zeros.
fn digits(number: f64) -> String {
    let (plain, scientific) = (number.to_string(), format!("{number:e}"));
    if number.abs() >= 1e16 || plain.len() > scientific.len() + 2 { scientific } else { plain }
}
