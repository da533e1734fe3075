//! Renames a parameter or a definition, in every formula that uses it too.

use super::{Document, is_free_text};
use crate::formula::{Reading, Renaming, Variables, plain_name};
use crate::problem::variables_of;
use crate::{Error, Result};
use serde_json::{Map, Value};

/// The tables whose keys are the user's names.
const NAMING: [&str; 2] = ["parameters", "definitions"];

/// Keys whose values are words of the format, names of sides or files, or labels. All other text is a formula.
const WORDS: &str = "against diagonal kind label local mesh name nonlinear norms output scale scheme shape show \
    singular solver symmetry treatment variant vary version";

impl Document {
    /// The same problem, with the key `old` of `parameters` or `definitions` called `new`.
    pub fn renamed(&self, table: &str, old: &str, new: &str) -> Result<Self> {
        let keys = |table: &'static str| {
            let names = self.0[table].as_object().into_iter().flat_map(Map::keys);
            names.map(move |name| (name.as_str(), format!("{table}.{name}")))
        };
        let (field, exact) = (format!("{table}.{old}"), self.0["equation"].get("exact"));
        let names = NAMING.into_iter().flat_map(keys).chain(exact.map(|_| ("exact", "equation.exact".to_owned())));
        let (own, others): (Vec<_>, Vec<_>) = names.partition(|name| name.1 == field);
        if own.is_empty() {
            return Err(Error::input(&field, text!("There is no parameter or definition of this name.")));
        }
        let variables = variables_of(self).unwrap_or_else(|_| Variables::usual(2));
        let values = self.0["output"]["values"]
            .as_object()
            .into_iter()
            .flat_map(Map::keys)
            .map(|name| plain_name(name))
            .collect();
        let renamer =
            Renamer { renaming: Renaming::new(&variables, values, &others, old, new)?, old, files: &self.0["files"] };
        let mut value = self.0.clone();
        renamer.visit(&mut value, &mut Vec::new())?;
        if let Value::Object(entries) = &mut value[table] {
            let rekeyed = |(name, value)| (if name == old { new.to_owned() } else { name }, value);
            *entries = std::mem::take(entries).into_iter().map(rekeyed).collect();
        }
        Self::from_value(value)
    }
}

struct Renamer<'a> {
    renaming: Renaming,
    old: &'a str,
    files: &'a Value,
}

impl Renamer<'_> {
    /// `path` has the keys that lead to the value, without the indices of lists.
    fn visit(&self, value: &mut Value, path: &mut Vec<String>) -> Result<()> {
        match value {
            Value::Object(table) => table.iter_mut().try_for_each(|(key, inner)| {
                path.push(key.clone());
                self.visit(inner, path).map(|()| drop(path.pop()))
            }),
            Value::Array(list) => list.iter_mut().try_for_each(|inner| self.visit(inner, path)),
            Value::String(text) => {
                let is_word = self.files.get(&*text).is_some() || text.trim() == "auto" && self.old != "auto";
                if let Some(reading) = reading(path).filter(|_| !is_word) {
                    *text = self.renaming.apply(&path.join("."), text, reading)?;
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }
}

/// How the text at a path is read, unless it is no formula.
fn reading(path: &[String]) -> Option<Reading> {
    let keys: Vec<String> = path.iter().map(|key| key.to_ascii_lowercase()).collect();
    match keys.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [top, ..] if is_free_text(top) || top == "view" => None,
        ["unknowns", ..] => None,
        ["parameters" | "definitions", _] | ["output", "fields", _] => Some(Reading::Formula),
        ["boundary", _] | ["boundary", _, "text"] => Some(Reading::Conditions),
        ["output", "values", _] | ["time", "until"] => Some(Reading::Value),
        ["domain", axis] if !["mesh", "symmetry"].contains(&axis) => Some(Reading::Formula),
        [.., last] if WORDS.split(' ').any(|word| word == last) => None,
        ["equation", "text"] => Some(Reading::Equation),
        [.., "curves", "x" | "y"] | [.., "grid", _] => Some(Reading::Curve),
        _ => Some(Reading::Formula),
    }
}
