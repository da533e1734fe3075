//! Problems, and the files that they name, on a disk.

use crate::error::{Error, Result};
use crate::problem::{Document, Files};
use base64::{Engine, engine::general_purpose::STANDARD};
use serde_json::json;
use std::io::{self, Read};
use std::{fs::File, path::Path};

/// The keys whose text may be the name of a file.
const NAMING_KEYS: [&str; 3] = ["domain.mesh", "method.grid.x", "method.grid.y"];
const MOST_BYTES: u64 = 100_000_000;

fn unreadable(field: &str, path: &Path, cause: &io::Error) -> Error {
    let path = path.display();
    let message = match cause.kind() {
        io::ErrorKind::NotFound => text!("There is no file {path}. Check its name and its folder.", path),
        _ => text!("The file {path} can't be read: {cause}. Check that it is a file, and yours to read.", path, cause),
    };
    Error::input(field, message)
}

fn read(field: &str, path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|cause| unreadable(field, path, &cause))?;
    if file.metadata().is_ok_and(|facts| facts.len() > MOST_BYTES) {
        return Err(Error::limit(
            field,
            text!("The file {name} is over 100 MB. Use a coarser mesh.", name = path.display()),
        ));
    }
    // A pipe has no length to check.
    let mut bytes = Vec::new();
    file.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(|cause| unreadable(field, path, &cause))?;
    Ok(bytes)
}

impl Document {
    /// Reads a TOML or JSON file.
    pub fn open(path: &Path) -> Result<Self> {
        Self::from_bytes(&read("", path)?)
    }

    /// Reads the files that the document names and does not carry. Names are taken from `folder`, and may lead out
    /// of it, so this is not for a document from a stranger's link.
    pub fn files_in(&self, folder: &Path) -> Result<Files> {
        let mut files = Files::new();
        for key in NAMING_KEYS {
            let named = key.split('.').fold(self.value(), |table, part| &table[part]).as_str();
            let Some(name) = named.filter(|&name| self.value()["files"][name].is_null()) else { continue };
            // A problem that was written on Windows opens elsewhere too.
            let path = folder.join(name.replace('\\', "/"));
            if key == "domain.mesh" || path.is_file() {
                files.insert(name.to_owned(), read(key, &path)?);
            }
        }
        Ok(files)
    }

    /// The document with these files inside it, so that its link is whole.
    pub fn carrying(&self, files: &Files) -> Result<Self> {
        let mut value = self.value().clone();
        for (name, bytes) in files {
            if !(value["files"].is_null() || value["files"].is_object()) {
                break;
            }
            value["files"][name] = match str::from_utf8(bytes) {
                Ok(text) if !text.contains('\0') => text.into(),
                _ => json!({ "base64": STANDARD.encode(bytes) }),
            };
        }
        Self::from_value(value)
    }
}
