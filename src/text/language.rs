//! The choice of a language, and its sentences.

use super::fingerprint;
use std::cell::Cell;

/// A language in which Malla writes its messages, its legends and the gallery's titles and notes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// `en`.
    #[default]
    English,
    /// `es`.
    Spanish,
}

impl Language {
    /// The language of a BCP 47 tag or a POSIX locale, such as `es-MX` or `es_MX.UTF-8`, if Malla has it.
    pub fn from_tag(tag: &str) -> Option<Self> {
        match tag.trim().split(['-', '_', '.', '@']).next()?.to_ascii_lowercase().as_str() {
            "en" => Some(Self::English),
            "es" => Some(Self::Spanish),
            _ => None,
        }
    }
}

thread_local! {
    static LANGUAGE: Cell<Language> = const { Cell::new(Language::English) };
}

static SPANISH: &[(u32, &str)] = include!(concat!(env!("OUT_DIR"), "/spanish.rs"));

/// Chooses the language of all that this thread writes from now on. Codes, keys and numbers never change with it.
///
/// ```
/// use malla::{Document, Language};
///
/// malla::set_language(Language::Spanish);
/// let error = Document::from_link("#example=plsama").unwrap_err();
/// assert_eq!(error.to_string(), "No existe el ejemplo «plsama». ¿Quiso decir «plasma»?");
/// ```
pub fn set_language(language: Language) {
    LANGUAGE.set(language);
}

/// This thread's language, which is English until [`set_language`] changes it.
pub fn language() -> Language {
    LANGUAGE.get()
}

/// A sentence of the catalogue in the current language. Any other stays as it is.
pub(crate) fn translated(english: &str) -> &str {
    match language() {
        Language::English => english,
        Language::Spanish => {
            SPANISH.binary_search_by_key(&fingerprint::of(english), |entry| entry.0).map_or(english, |at| SPANISH[at].1)
        }
    }
}
