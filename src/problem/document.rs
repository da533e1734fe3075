//! The document: a problem as people and programs write it, before its keys are checked.

mod assign;
mod bare_value;
mod locate;
mod merge;
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page makes these edits"))]
mod notation;
mod outline;
mod read_json;
mod read_toml;
mod rename;
mod revise;
mod slip;
mod splices;
mod toml_slips;
mod typography;
mod values;
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page makes these edits"))]
mod variables;
mod write_toml;

#[cfg(test)]
mod editing_tests;
#[cfg(test)]
mod tests;

use super::encoding;
use crate::{Error, Result};
use serde_json::Value;

/// The most bytes in a document.
pub(super) const MAX_BYTES: usize = 1_000_000;

/// The most lists and tables inside one another. The format itself needs seven.
const MAX_DEPTH: usize = 16;

/// A problem as a tree of tables, lists, text, numbers and booleans, with the keys in the order they were written.
///
/// Every document can be written as TOML, as JSON and as a link, and read back the same.
///
/// ```
/// use malla::Document;
///
/// let mut document = Document::parse("[equation]\nf = \"sin(pi x)\"")?;
/// document.set("method.cells", "32")?;
/// assert_eq!(document.to_json(), r#"{"equation":{"f":"sin(pi x)"},"method":{"cells":32}}"#);
/// assert_eq!(Document::from_link(&document.to_link())?, document);
/// # Ok::<(), malla::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Document(Value);

impl Document {
    /// Reads TOML, or JSON if the text begins with `{`.
    pub fn parse(text: &str) -> Result<Self> {
        if text.len() > MAX_BYTES {
            return Err(too_large());
        }
        let plain = typography::plain(text);
        let value = if plain.trim_start().starts_with('{') { read_json::read(&plain) } else { read_toml::read(&plain) };
        Self::from_value(value.map_err(|slip| slip.error(&plain, text))?)
    }

    /// Reads a TOML or JSON file, in UTF-8, UTF-16 or Windows-1252.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        // No encoding takes more than four bytes for one of UTF-8.
        if bytes.len() > 4 * (MAX_BYTES + 1) {
            return Err(too_large());
        }
        Self::parse(&encoding::decode(bytes, "")?)
    }

    /// Takes a JSON object that holds no `null`. Numbers are doubles, as in JavaScript, so `2.0` becomes `2`.
    pub fn from_value(mut value: Value) -> Result<Self> {
        values::settle(&mut value)?;
        let document = Self(value);
        if document.to_json().len() > MAX_BYTES { Err(too_large()) } else { Ok(document) }
    }

    /// The tree, which is always an object.
    pub fn value(&self) -> &Value {
        &self.0
    }

    /// The document as a person would write it.
    pub fn to_toml(&self) -> String {
        write_toml::write(&self.0)
    }

    /// The document as JSON, on one line.
    pub fn to_json(&self) -> String {
        self.0.to_string()
    }

    /// Sets a dotted key such as `method.cells` or `output.points.0`, and changes nothing if that fails.
    ///
    /// The text is read as a number, a boolean, a list or a table if it is one. A parameter keeps its slider.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        *self = self.clone().with(&[(key, text)])?;
        Ok(())
    }

    /// Sets many keys for the price of one check.
    pub(super) fn with(mut self, settings: &[(&str, &str)]) -> Result<Self> {
        if settings.iter().map(|(key, text)| key.len() + text.len()).sum::<usize>() > MAX_BYTES {
            return Err(too_large());
        }
        for (key, text) in settings {
            assign::assign(&mut self.0, key, text)?;
        }
        Self::from_value(self.0)
    }
}

impl Default for Document {
    /// The document with no keys.
    fn default() -> Self {
        Self(Value::Object(Default::default()))
    }
}

pub(super) fn too_large() -> Error {
    Error::limit("", text!("This problem is larger than the limit of 1 MB. Keep a large mesh in a file of its own."))
}

/// Whether what lies under a top-level key is free text, and so never a formula or a number.
fn is_free_text(top: &str) -> bool {
    matches!(top, "title" | "notes" | "files")
}
