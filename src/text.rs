//! Sentences for users, in their language.
//!
//! The Spanish of each template is in one of the files `src/text/es/*.txt`, on the line after its English.

mod fingerprint;
mod language;
mod menus;

pub(crate) use language::translated;
pub use language::{Language, language, set_language};
pub(crate) use menus::{cited, key_named, named};
use std::fmt::{self, Write};

/// Builds a [`Text`] from a template with named places: `text!("{key} is over {most}.", key, most = 16)`.
/// A value that is itself a word or a sentence must be a `text!` too.
#[doc(hidden)]
#[macro_export]
macro_rules! text {
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
    ($template:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::text::Text::new($template, &[$((stringify!($name), &&$crate::text!(@value $name $($value)?))),*])
    };
}

/// A sentence for a user, in the [`language`] of the moment when it was made.
#[derive(Clone, Debug, PartialEq)]
pub struct Text(String);

impl Text {
    /// Braces that hold no value's name stay as they are, and values are never searched for places.
    #[doc(hidden)]
    pub fn new(template: &'static str, values: &[(&str, &dyn fmt::Display)]) -> Self {
        debug_assert!(values.iter().all(|(name, _)| template.contains(&format!("{{{name}}}"))), "{template}");
        let (mut sentence, mut rest) = (String::new(), translated(template));
        while let Some((before, after)) = rest.split_once('{') {
            let place = after.split_once('}').and_then(|(name, tail)| {
                values.iter().find(|(known, _)| *known == name).map(|&(_, value)| (value, tail))
            });
            let (value, tail) = place.unwrap_or((&"{", after));
            write!(sentence, "{before}{value}").expect("a string takes any text");
            rest = tail;
        }
        Self(sentence + rest)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(&self.0)
    }
}

impl serde::Serialize for Text {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A number as it reads best in a sentence: at most `digits` significant digits, and no trailing zeros.
pub fn rounded(value: f64, digits: usize) -> String {
    let near: f64 = format!("{value:.*e}", digits.max(1) - 1).parse().unwrap_or(value);
    if near == 0.0 || (1e-4..1e7).contains(&near.abs()) { format!("{}", near + 0.0) } else { format!("{near:e}") }
}

/// The known word that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let length = word.chars().count();
    known
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance < length && distance <= 1 + length / 4)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_stay_text() {
        let key = "{most}";
        assert_eq!(
            text!("{key} in { a = 1 } is over {most}.", key, most = 16).to_string(),
            "{most} in { a = 1 } is over 16."
        );
    }

    #[test]
    fn numbers_are_short() {
        let shown = [0.1 + 0.2, -0.0, 1234.567, 2.5e-9, 3e12].map(|value| rounded(value, 4));
        assert_eq!(shown, ["0.3", "0", "1235", "2.5e-9", "3e12"]);
    }

    #[test]
    fn only_near_words_are_suggested() {
        assert_eq!(nearest("equaton", ["domain", "equation"]), Some("equation"));
        assert_eq!(nearest("q", ["a", "b"]), None);
    }
}
