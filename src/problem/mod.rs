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
mod source;
mod typeset;

pub use checked::*;
pub use document::Document;
pub use source::Source;
pub use typeset::{Statement, Typeset, typeset};
