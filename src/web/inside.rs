//! The inside of a method, and its error indicators: found in a worker, and drawn on the page.

use super::figure::FIGURE;
use super::files::HELD;
use super::{extended, plain};
use crate::figure::{Part, View, equations};
use crate::linalg::{dot, max_norm};
use crate::solve::{inside::inside_with, stability::Spectrum};
use crate::{Document, Result};
use js_sys::Uint8Array;
use serde_json::json;
use wasm_bindgen::prelude::*;

/// Solves, and opens the method at `view.at`. Gives the facts for the page, and `bytes` for the figure.
#[wasm_bindgen]
pub fn look_inside(text: &str) -> Result<JsValue> {
    let document = Document::parse(text)?;
    let view = View::read(&document.value()["view"]).unwrap_or_default();
    let mut inside = HELD.with_borrow(|files| inside_with(&document, files, view.at, view.detail()))?;
    let bytes = Uint8Array::from(postcard::to_allocvec(&inside).expect("it is plain data").as_slice());
    inside.system.picture.clear();
    inside.blocks.iter_mut().for_each(|blocks| blocks.picture.clear());
    let functions: Vec<_> = inside.functions.iter().map(|it| json!({ "role": it.role, "name": it.name })).collect();
    let (analysis, spectrum) = (&inside.analysis, inside.analysis.spectrum.as_ref());
    let outside = |own: &Spectrum| own.values.iter().filter(|&&z| !own.holds(z)).count();
    let scheme = json!({
        "step": analysis.step,
        "equations": equations(&inside),
        "levels": analysis.stencil.iter().any(|level| level.time.is_some()),
        "largest": analysis.curves.iter().flat_map(|curve| curve.factors.iter().copied()).reduce(f64::max),
        "allowed": analysis.curves.iter().flat_map(|curve| curve.exact.iter().copied()).fold(1.0, f64::max),
        "spectrum": spectrum.map(|own| json!({ "count": own.values.len(), "outside": outside(own), "whole": own.whole })),
    });
    let facts = json!({
        "scheme": scheme,
        "numbers": inside.numbers,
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

/// Solves twice. Gives the root of the sum of the indicators' squares and the largest, and `bytes` for the figure.
#[wasm_bindgen]
pub fn find_indicators(text: &str) -> Result<JsValue> {
    let found = HELD.with_borrow(|files| crate::indicators(&Document::parse(text)?, files))?;
    let bytes = Uint8Array::from(postcard::to_allocvec(&found).expect("it is plain data").as_slice());
    let facts = json!({ "total": dot(&found.values, &found.values).sqrt(), "largest": max_norm(&found.values) });
    Ok(extended(plain(&facts), &[("bytes", bytes.into())]))
}

/// Gives the figure what colours its view `mesh`.
#[wasm_bindgen]
pub fn add_indicators(bytes: &[u8]) {
    let found = postcard::from_bytes(bytes).expect("`find_indicators` gave these");
    FIGURE.with_borrow_mut(|(figure, _)| figure.indicators = Some(found));
}

/// Gives the figure what its view `inside` shows.
#[wasm_bindgen]
pub fn add_inside(bytes: &[u8]) {
    FIGURE.with_borrow_mut(|(figure, _)| {
        figure.inside = Some(postcard::from_bytes(bytes).expect("`look_inside` gave these"))
    });
}
