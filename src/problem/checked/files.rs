//! The files that a problem names: carried in the document, or handed over beside it.

use super::reader::{Node, Table};
use crate::error::{Error, Result};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use std::{borrow::Cow, cell::Cell, collections::BTreeMap};

/// The contents of files, by name.
pub type Files = BTreeMap<String, Vec<u8>>;

const MOST_BYTES: usize = 100_000_000;

/// Every file within a problem's reach, those of the document first.
pub struct Shelf<'a> {
    files: Vec<(&'a str, Cow<'a, [u8]>)>,
    /// The key of each that the document carries, and whether it has been opened.
    carried: Vec<(Node<'a>, Cell<bool>)>,
}

impl<'a> Shelf<'a> {
    pub fn read(root: &Table<'a>, given: &'a Files) -> Result<Self> {
        let (mut files, mut carried) = (Vec::new(), Vec::new());
        for (name, node) in root.read("files", Node::entries)?.unwrap_or_default() {
            let bytes = if node.is_table() {
                decode(node.table(&["base64"])?.require("base64", "\"...\"")?)?
            } else {
                node.text()?.into_bytes()
            };
            files.push((name, Cow::Owned(bytes)));
            carried.push((node, Cell::new(false)));
        }
        files.extend(given.iter().map(|(name, bytes)| (name.as_str(), Cow::Borrowed(bytes.as_slice()))));
        Ok(Self { files, carried })
    }

    pub fn has(&self, name: &str) -> bool {
        self.files.iter().any(|file| file.0 == name)
    }

    pub fn unopened(&self) -> impl Iterator<Item = &Node<'a>> {
        self.carried.iter().filter(|(_, opened)| !opened.get()).map(|(node, _)| node)
    }

    /// The file that a key names.
    pub fn open(&self, node: &Node) -> Result<&[u8]> {
        let name = node.text()?;
        let Some((place, (_, bytes))) = self.files.iter().enumerate().find(|(_, file)| file.0 == name) else {
            return Err(node.error(text!("The file {name} was not given. Add it to the problem's files.", name)));
        };
        self.carried.get(place).iter().for_each(|(_, opened)| opened.set(true));
        if bytes.len() > MOST_BYTES {
            return Err(Error::limit(&node.path, text!("The file {name} is over 100 MB. Use a coarser mesh.", name)));
        }
        Ok(bytes)
    }
}

/// Reads either alphabet, padded or not, and broken into lines or not.
fn decode(node: &Node) -> Result<Vec<u8>> {
    let config = GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
    let text = node.text()?.split_whitespace().collect::<String>().replace('-', "+").replace('_', "/");
    GeneralPurpose::new(&base64::alphabet::STANDARD, config)
        .decode(text)
        .map_err(|_| node.error(text!("This is not valid base64. Encode the file again, or give it as text.")))
}
