//! The problem: its document, and the links and files that carry it.

mod document;
pub(crate) mod encoding;
mod excerpt;
#[cfg(test)]
mod fuzz;
pub mod gallery;
pub(crate) mod grid_file;
mod link;

pub use document::Document;
