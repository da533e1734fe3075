//! Documents. Each function takes TOML or JSON text.

use super::files::{HELD, read};
use super::plain;
use crate::{Document, Language, Result, gallery};
use serde_json::json;
use wasm_bindgen::prelude::*;

/// Chooses the language of later sentences, by a tag such as "es". One that Malla lacks means English.
#[wasm_bindgen]
pub fn set_language(code: &str) {
    crate::set_language(Language::from_tag(code).unwrap_or_default());
}

/// The document as JSON.
#[wasm_bindgen]
pub fn to_json(text: &str) -> Result<String> {
    Ok(Document::parse(text)?.to_json())
}

/// The document as TOML.
#[wasm_bindgen]
pub fn to_toml(text: &str) -> Result<String> {
    Ok(Document::parse(text)?.to_toml())
}

/// The fragment of the document's link.
#[wasm_bindgen]
pub fn to_link(text: &str) -> Result<String> {
    Ok(Document::parse(text)?.to_link())
}

/// The document of a link, as JSON.
#[wasm_bindgen]
pub fn from_link(link: &str) -> Result<String> {
    Ok(Document::from_link(link)?.to_json())
}

/// The equation and its conditions, as MathML.
#[wasm_bindgen]
pub fn typeset(text: &str) -> Result<JsValue> {
    Ok(plain(&HELD.with_borrow(|files| crate::typeset(&Document::parse(text)?, files))?))
}

/// The names of the sides, in the order of their indices in a mesh.
#[wasm_bindgen]
pub fn side_names(text: &str) -> Result<Vec<String>> {
    Ok(read(text)?.domain.sides().into_iter().map(str::to_owned).collect())
}

/// The coordinates of `output.points`, which may be formulas.
#[wasm_bindgen]
pub fn read_points(text: &str) -> Result<Vec<f64>> {
    Ok(read(text)?.output.points.as_flattened().to_vec())
}

/// The id, group, title and notes of each example.
#[wasm_bindgen]
pub fn examples() -> Result<Vec<JsValue>> {
    let card = |example: &gallery::Example| {
        let document = example.document()?;
        let (title, notes) = (document.value()["title"].as_str().unwrap_or(example.id), &document.value()["notes"]);
        Ok(plain(&json!({ "id": example.id, "group": example.group, "title": title, "notes": notes })))
    };
    gallery::examples().iter().map(card).collect()
}
