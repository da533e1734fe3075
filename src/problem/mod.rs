//! The problem: its document, and the links and files that carry it.

mod checked;
mod coefficients;
mod document;
pub(crate) mod encoding;
mod excerpt;
#[cfg(test)]
mod fuzz;
pub mod gallery;
pub(crate) mod grid_file;
mod link;
mod sheet;
mod source;
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page reads tables"))]
pub mod table_file;
mod typeset;

pub use checked::*;
pub use document::Document;
pub use source::Source;
pub use typeset::{Statement, Typeset, typeset};
