//! The problem: its document, and the links and files that carry it.

mod document;
pub(crate) mod encoding;
mod excerpt;
pub mod gallery;
mod link;

pub use document::Document;
