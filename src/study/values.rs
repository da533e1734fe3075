//! The problem's own values in a study: what they are called there, and which of them a sweep needs.

use super::draft::Draft;
use crate::error::Result;
use crate::problem::{Document, Node};

/// A value always goes by its name after this.
pub const PREFIX: &str = "values.";

/// The time of an event goes by this name, unless a value has it.
pub const TIME: &str = "time";

/// A word of the format, by its place, or the name of a value.
pub enum Picked {
    Word(usize),
    Value(String),
}

fn child<'a>(node: &Node<'a>, key: &str) -> Option<Node<'a>> {
    node.entries().ok()?.into_iter().find(|entry| entry.0.trim().eq_ignore_ascii_case(key)).map(|entry| entry.1)
}

/// The names of `output.values`, then those of the time of an event and of the eigenvalues.
pub fn names(document: &Document, eigenvalues: &[String]) -> Vec<String> {
    let root = Node::root(document.value());
    let entries = child(&root, "output").and_then(|output| child(&output, "values")?.entries().ok());
    let mut names: Vec<String> = entries.into_iter().flatten().map(|entry| entry.0.to_owned()).collect();
    let has_event = child(&root, "time").is_some_and(|time| child(&time, "until").is_some());
    names.extend((has_event && names.iter().all(|name| name != TIME)).then(|| TIME.to_owned()));
    names.extend(eigenvalues.iter().filter(|name| !names.contains(name)).cloned().collect::<Vec<_>>());
    names
}

/// Reads one of `words`, or else one of `names`.
pub fn pick(node: &Node, words: &[&str], names: &[String]) -> Result<Picked> {
    if let Ok(place) = node.choice(words) {
        return Ok(Picked::Word(place));
    }
    let bare = node.text().ok().and_then(|text| names.iter().find(|name| *name == text.trim()));
    let full: Vec<String> = names.iter().map(|name| format!("{PREFIX}{name}")).collect();
    let all: Vec<&str> = full.iter().map(String::as_str).chain(words.iter().copied()).collect();
    Ok(Picked::Value(bare.map_or_else(|| node.choice(&all).map(|place| &names[place]), Ok)?.clone()))
}

/// The draft without the values that one does not need. They would cost time, and their faults would spoil its rows.
pub fn only<'a>(draft: &Draft<'a>, name: &str) -> Draft<'a> {
    let Some(mut rest) = draft.section("output").get("values").and_then(|it| it.as_object().cloned()) else {
        return draft.clone();
    };
    let all = rest.clone();
    let mut texts: Vec<String> =
        rest.remove(name).iter().chain(draft.section("time").get("until")).map(|it| it.to_string()).collect();
    // A name may be spelt in another alphabet, so only plain text tells that one is not used.
    let may_use = |text: &String, other: &str| text.contains(other.trim()) || !text.is_ascii() || !other.is_ascii();
    while let Some(used) = rest.keys().find(|other| texts.iter().any(|text| may_use(text, other))).cloned() {
        texts.extend(rest.remove(&used).map(|it| it.to_string()));
    }
    let kept: serde_json::Map<_, _> = all.into_iter().filter(|(key, _)| !rest.contains_key(key)).collect();
    let fewer = draft.clone().with("output", "values", kept);
    if fewer.read().is_ok() { fewer } else { draft.clone() }
}
