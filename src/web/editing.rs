//! What the form needs in order to change a document, and to show it as it was typed.

use crate::problem::{grid_file, table_file};
use crate::{Document, Result};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// The text `typed`, which stood for `meant`, with the changes that lead to `wanted`.
#[wasm_bindgen]
pub fn revise(typed: &str, meant: &str, wanted: &str) -> Result<String> {
    Ok(Document::parse(wanted)?.written_into(typed, &Document::parse(meant)?))
}

/// The start and the end in `typed` of a field, or of a `span` of it. It is empty if the text lacks the field.
#[wasm_bindgen]
pub fn locate(typed: &str, field: &str, span: &[usize]) -> Vec<usize> {
    let span = if let &[start, end] = span { Some(start..end) } else { None };
    Document::locate(typed, field, span).map_or_else(Vec::new, |found| vec![found.start, found.end])
}

/// The document as JSON, with a coordinate or one of the user's names renamed.
#[wasm_bindgen]
pub fn rename(text: &str, table: &str, old: &str, new: &str) -> Result<String> {
    Ok(Document::parse(text)?.renamed(table, old, new)?.to_json())
}

/// The names of the coordinates and of the unknown, as JSON, whatever mistakes the document has.
#[wasm_bindgen]
pub fn variables(text: &str) -> Result<String> {
    Ok(serde_json::json!(Document::parse(text)?.variables()).to_string())
}

/// The document as JSON, with the texts of equations whose names for the variables the rest then takes.
#[wasm_bindgen]
pub fn with_equations(text: &str, lines: Vec<String>) -> Result<String> {
    Ok(Document::parse(text)?.with_equations(&lines)?.to_json())
}

/// The document as JSON, with its formulas ready for a second axis.
#[wasm_bindgen]
pub fn widen(text: &str, axis: &str, middle: &str) -> Result<String> {
    Ok(Document::parse(text)?.widened(axis, middle)?.to_json())
}

/// The document as JSON, with its formulas rid of the second axis.
#[wasm_bindgen]
pub fn flatten(text: &str, middle: &str) -> Result<String> {
    Ok(Document::parse(text)?.flattened(middle)?.to_json())
}

/// Whether a formula holds the document's unknown itself, and not only its derivatives.
#[wasm_bindgen]
pub fn holds_unknown(text: &str, formula: &str) -> Result<bool> {
    Ok(Document::parse(text)?.holds_unknown(formula))
}

/// A name like `stem` that means nothing in the document yet.
#[wasm_bindgen]
pub fn free_name(text: &str, stem: &str) -> Result<String> {
    Ok(Document::parse(text)?.free_name(stem))
}

/// Refuses a file that is no grid.
#[wasm_bindgen]
pub fn check_grid(name: &str, bytes: &[u8]) -> Result<()> {
    grid_file::read(name, bytes, "").map(drop)
}

/// A table for `interp`, as `{ columns: [{ heading, name, values }] }`. A heading or a name that is missing is null.
#[wasm_bindgen]
pub fn read_table(name: &str, bytes: &[u8]) -> Result<JsValue> {
    let serializer = serde_wasm_bindgen::Serializer::json_compatible();
    Ok(table_file::read(name, bytes)?.serialize(&serializer).expect("a table holds only texts and numbers"))
}
