//! Files that are held beside a document, and not inside it.

use crate::problem::Problem;
use crate::{Document, Files, Result};
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

thread_local! {
    pub static HELD: RefCell<Files> = const { RefCell::new(Files::new()) };
}

/// Lends a file to the functions that read documents.
#[wasm_bindgen]
pub fn hold_file(name: String, bytes: Vec<u8>) {
    HELD.with_borrow_mut(|files| files.insert(name, bytes));
}

/// Lets all such files go.
#[wasm_bindgen]
pub fn drop_files() {
    HELD.take();
}

pub fn read(text: &str) -> Result<Problem> {
    HELD.with_borrow(|files| Problem::read(&Document::parse(text)?, files))
}
