//! The boundary to JavaScript. Nothing that crosses it needs freeing: documents cross as text and fields as bytes.
//! An error is thrown as plain data, so that JavaScript can tell it from a trap.

mod documents;
mod editing;
mod export;
mod figure;
mod files;
mod inside;
mod modes;
mod solution;
mod study;

use crate::Error;
use serde::Serialize;
use std::sync::atomic::{AtomicBool, Ordering};
use wasm_bindgen::prelude::*;

static PANICKED: AtomicBool = AtomicBool::new(false);

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|info| {
        PANICKED.store(true, Ordering::Relaxed);
        console_error_panic_hook::hook(info);
    }));
}

/// Whether this instance has panicked. A failed allocation aborts without a panic, which tells the two traps apart.
#[wasm_bindgen]
pub fn has_panicked() -> bool {
    PANICKED.load(Ordering::Relaxed)
}

/// The version of Malla.
#[wasm_bindgen]
pub fn version() -> String {
    env!("CARGO_PKG_VERSION").to_owned()
}

/// Plain objects and arrays.
fn plain(value: &impl Serialize) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true);
    value.serialize(&serializer).expect("results have string keys and small integers")
}

/// A plain object with more properties.
fn extended(object: JsValue, properties: &[(&str, JsValue)]) -> JsValue {
    for (name, value) in properties {
        js_sys::Reflect::set(&object, &JsValue::from_str(name), value).expect("a plain object takes any property");
    }
    object
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        plain(&error)
    }
}
