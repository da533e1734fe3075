//! Quoting what a user wrote, in a message.

/// The start of a text, short enough for a sentence and without control characters.
pub(super) fn excerpt(text: &str) -> String {
    let mut characters = text.chars().map(|character| if character.is_control() { ' ' } else { character });
    let start: String = characters.by_ref().take(60).collect();
    if characters.next().is_some() { start + "…" } else { start }
}
