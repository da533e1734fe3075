//! The examples: the files `www/gallery/GROUP/ID.toml`, which the build embeds.

use super::{Document, excerpt::excerpt};
use crate::text::{nearest, translated};
use crate::{Error, Result};
use serde_json::Value;

/// A problem of the gallery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Example {
    /// Its permanent name, as in `#example=plasma`.
    pub id: &'static str,
    /// The group in which it is listed.
    pub group: &'static str,
    /// Its document, as TOML, in English.
    pub text: &'static str,
}

impl Example {
    /// Its document, with the title and the notes in the current [`language`](crate::language).
    pub fn document(&self) -> Result<Document> {
        let mut value = Document::parse(self.text)?.value().clone();
        for key in ["title", "notes"] {
            if let Some(Value::String(prose)) = value.get_mut(key) {
                *prose = translated(prose).to_owned();
            }
        }
        Document::from_value(value)
    }
}

static EXAMPLES: &[Example] = include!(concat!(env!("OUT_DIR"), "/gallery.rs"));

/// All examples, by group and then by id.
pub fn examples() -> &'static [Example] {
    EXAMPLES
}

/// The example with this id, in any letter case. The error suggests the nearest id.
pub fn example(id: &str) -> Result<&'static Example> {
    find(EXAMPLES, id)
}

fn find<'a>(examples: &'a [Example], id: &str) -> Result<&'a Example> {
    examples.iter().find(|example| example.id.eq_ignore_ascii_case(id)).ok_or_else(|| {
        let (near, id) = (nearest(id, examples.iter().map(|example| example.id)), excerpt(id));
        let message = match near {
            Some(near) => text!("There is no example \"{id}\". Did you mean \"{near}\"?", id, near),
            None => text!("There is no example \"{id}\". Check the link, or choose one from the gallery.", id),
        };
        Error::input("", message)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_in_an_id_gets_a_suggestion() {
        let examples = ["bratu", "plasma"].map(|id| Example { id, group: "nonlinear", text: "" });
        assert_eq!(find(&examples, "Plasma").unwrap().id, "plasma");
        assert!(find(&examples, "plsama").unwrap_err().to_string().ends_with("Did you mean \"plasma\"?"));
        assert!(find(&examples, "heat").unwrap_err().to_string().contains("gallery"));
    }

    #[test]
    fn every_example_opens_by_its_id_and_has_a_short_link() {
        for example in examples() {
            let document = example.document().unwrap();
            assert_eq!(Document::from_link(&format!("#example={}", example.id)).unwrap(), document);
            assert_eq!(Document::parse(&document.to_toml()).unwrap(), document, "{}", example.id);
            // Some programs cut an address at 2,000 characters, and the site's own part needs room too.
            assert!(document.to_link().len() < 1900, "{}", example.id);
        }
    }
}
