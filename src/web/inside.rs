//! The inside of a method: found in a worker, and drawn on the page.

use super::figure::FIGURE;
use super::files::HELD;
use super::{extended, plain};
use crate::figure::{Part, View};
use crate::{Document, Result};
use js_sys::Uint8Array;
use serde_json::json;
use wasm_bindgen::prelude::*;

/// Solves, and opens the method at `view.at`. Gives the facts for the page, and `bytes` for the figure.
#[wasm_bindgen]
pub fn look_inside(text: &str) -> Result<JsValue> {
    let document = Document::parse(text)?;
    let at = View::read(&document.value()["view"]).ok().and_then(|view| view.at);
    let mut inside = HELD.with_borrow(|files| crate::inside(&document, files, at))?;
    let bytes = Uint8Array::from(postcard::to_allocvec(&inside).expect("it is plain data").as_slice());
    inside.system.picture.clear();
    inside.blocks.iter_mut().for_each(|blocks| blocks.picture.clear());
    let functions: Vec<_> = inside.functions.iter().map(|it| json!({ "role": it.role, "name": it.name })).collect();
    let facts = json!({
        "parts": Part::all_of(&inside),
        "functions": functions,
        "nodes": inside.nodes,
        "node": inside.node,
        "cell": inside.cell,
        "cells": inside.solution.mesh().cells.len(),
        "neighbours": inside.neighbours(),
        "prescribed": inside.prescribed,
        "points": inside.points.len(),
        "matrix": inside.matrix,
        "system": inside.system,
        "blocks": inside.blocks,
        "shift": inside.shift,
    });
    Ok(extended(plain(&facts), &[("bytes", bytes.into())]))
}

/// Gives the figure what its view `inside` shows.
#[wasm_bindgen]
pub fn add_inside(bytes: &[u8]) {
    FIGURE.with_borrow_mut(|(figure, _)| {
        figure.inside = Some(postcard::from_bytes(bytes).expect("`look_inside` gave these"))
    });
}
