//! Studies: run in a worker, and drawn on the page. One crosses as JSON, with its solutions apart as bytes.

use super::figure::FIGURE;
use super::files::HELD;
use super::{extended, plain};
use crate::field::Field;
use crate::study::{Shown, Study};
use crate::{Document, Result};
use js_sys::{Function, Object, Uint8Array};
use wasm_bindgen::prelude::*;

fn record(study: &Study) -> JsValue {
    serde_json::to_string(study).expect("a study has string keys").into()
}

fn restored(record: &str) -> Study {
    serde_json::from_str(record).expect("`run_study` wrote this")
}

/// Runs a study, and calls `heard` with its record after each row. Gives `{ record, bytes }`.
#[wasm_bindgen]
pub fn run_study(text: &str, heard: &Function) -> Result<JsValue> {
    let document = Document::parse(text)?;
    // A listener that throws wants the study stopped, and that is left to unwind as a trap does.
    let mut observer = |study: &Study| drop(heard.call1(&JsValue::NULL, &record(study)).unwrap_throw());
    let mut study = HELD.with_borrow(|files| crate::study_with(&document, files, &mut observer))?;
    let fields: Vec<Option<Field>> = study.fields().map(Option::take).collect();
    let bytes = Uint8Array::from(postcard::to_allocvec(&fields).expect("fields are plain data").as_slice());
    Ok(extended(Object::new().into(), &[("record", record(&study)), ("bytes", bytes.into())]))
}

/// The tables of a study, as the keys of a document show it: `{ shown, table, csv, latex }`.
#[wasm_bindgen]
pub fn study_tables(record: &str, text: &str) -> Result<JsValue> {
    let mut study = restored(record);
    study.shown = Shown::of_unknowns(&Document::parse(text)?, study.variables.unknowns.len(), &study.eigenvalues)?;
    let parts = [("shown", plain(&study.shown)), ("table", plain(&study.table()))];
    let texts = [("csv", study.to_csv().into()), ("latex", study.to_latex().into())];
    Ok(extended(extended(Object::new().into(), &parts), &texts))
}

/// Gives the figure what its view `study` shows.
#[wasm_bindgen]
pub fn add_study(record: &str, bytes: Option<Vec<u8>>) {
    let mut study = restored(record);
    let fields: Vec<Option<Field>> = bytes.and_then(|bytes| postcard::from_bytes(&bytes).ok()).unwrap_or_default();
    study.fields().zip(fields).for_each(|(slot, field)| *slot = field);
    FIGURE.with_borrow_mut(|(figure, _)| figure.study = Some(study));
}
