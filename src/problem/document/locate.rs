//! Finds in a text the place of a mistake that was blamed on a key.

use super::Document;
use super::outline::{Item, Layout};
use super::typography::plain;
use crate::problem::encoding::utf16_range;
use std::ops::Range;

impl Document {
    /// The UTF-16 code units of the text `typed` that show `span` of the value of `field`, or the whole key. A key that
    /// is missing is shown by the table that lacks it.
    pub fn locate(typed: &str, field: &str, span: Option<Range<usize>>) -> Option<Range<usize>> {
        let text = plain(typed);
        let root = if text.trim_start().starts_with('{') { Item::of_json(&text)? } else { Item::of_toml(&text)?.0 };
        let (mut item, mut rest) = step(&root, field)?;
        while let Some(deeper) = step(item, rest) {
            (item, rest) = deeper;
        }
        let written = text.get(item.span.clone())?;
        let bytes = match span {
            Some(span) if rest.is_empty() && item.value.is_string() => {
                let [start, end] =
                    [span.start, span.end].map(|units| item.span.start + offset_in_string(written, units));
                start..end
            }
            _ if item.layout != Layout::Inline => item.span.clone(),
            _ if written.contains('\n') && !item.key.is_empty() => item.key.clone(),
            _ => item.key.start..item.span.end,
        };
        (bytes.start <= bytes.end).then(|| utf16_range(typed, &text, bytes))
    }
}

/// The child with which a dotted path begins, and the rest of the path. A key may hold dots, as a file's name does, and
/// the format's own keys are read in any letter case.
fn step<'a, 'f>(item: &'a Item, path: &'f str) -> Option<(&'a Item, &'f str)> {
    let fitting = item.children.iter().filter_map(|child| {
        let (head, tail) = path.split_at_checked(child.name.len())?;
        let rest = if tail.is_empty() { tail } else { tail.strip_prefix('.')? };
        (!path.is_empty() && head.eq_ignore_ascii_case(&child.name)).then_some((child, rest, head == child.name))
    });
    fitting.max_by_key(|&(child, _, exact)| (child.name.len(), exact)).map(|(child, rest, _)| (child, rest))
}

/// The byte of a string as it is written, quotes and escapes too, that comes after so many code units of its value.
fn offset_in_string(written: &str, units: usize) -> usize {
    let quotes = if written.starts_with("\"\"\"") || written.starts_with("'''") { 3 } else { 1 };
    let mut at = quotes + usize::from(quotes == 3 && written[3..].starts_with('\n'));
    let (end, mut passed) = (written.len().saturating_sub(quotes), 0);
    while let Some(rest) = written.get(at..end) {
        let (bytes, stands_for) = match rest.as_bytes() {
            [b'\\', escape, ..] if written.starts_with('"') => match escape {
                b'x' => (4, 1),
                b'u' => (6, 1),
                b'U' => (10, if rest.get(2..6) == Some("0000") { 1 } else { 2 }),
                b' ' | b'\t' | b'\n' => (rest.len() - rest[1..].trim_start().len(), 0),
                _ => (2, 1),
            },
            _ => rest.chars().next().map_or((1, 1), |next| (next.len_utf8(), next.len_utf16())),
        };
        if passed + stands_for > units {
            break;
        }
        (at, passed) = (at + bytes, passed + stands_for);
    }
    at.min(end)
}
