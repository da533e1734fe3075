//! Where each key and value stands in a text, as far as the text can be read.

use super::MAX_DEPTH;
use super::read_toml::{check_nesting, convert};
use serde_json::Value;
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// How a value is written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// After `=`, or inside brackets.
    Inline,
    /// A table under a header of its own, or the document itself.
    Section,
    /// A table that is only named on the way to others: `a` in `a.b = 1` or in `[a.b]`.
    Implied,
    /// A list of tables, each under `[[name]]`.
    Sections,
}

/// A value and its place. The ranges are bytes.
pub(super) struct Item {
    /// Its key, or its index in a list.
    pub name: String,
    /// In a list, this is empty and at the start of the value.
    pub key: Range<usize>,
    /// The value or, for a section, its header.
    pub span: Range<usize>,
    pub layout: Layout,
    /// What cannot be read is null.
    pub value: Value,
    pub children: Vec<Item>,
}

impl Item {
    /// The whole document, and the bytes that its mistakes of syntax are blamed on.
    pub fn of_toml(text: &str) -> Option<(Self, Vec<Range<usize>>)> {
        check_nesting(text).ok()?;
        let (table, errors) = DeTable::parse_recoverable(text);
        let root = Spanned::new(0..0, DeValue::Table(table.into_inner()));
        let root = Self { layout: Layout::Section, ..Self::new(text, String::new(), 0..0, &root, 0) };
        Some((root, errors.iter().filter_map(|error| error.span()).collect()))
    }

    /// But for its colons, JSON is an inline table of TOML.
    pub fn of_json(text: &str) -> Option<Self> {
        let (mut quoted, mut escaped) = (false, false);
        let as_toml = |character| {
            quoted ^= character == '"' && !escaped;
            escaped = character == '\\' && !escaped;
            if character == ':' && !quoted { '=' } else { character }
        };
        let text: String = text.chars().map(as_toml).collect();
        check_nesting(&text).ok()?;
        Some(Self::new(&text, String::new(), 0..0, &DeValue::parse_recoverable(&text).0, 0))
    }

    fn new(text: &str, name: String, key: Range<usize>, read: &Spanned<DeValue>, depth: usize) -> Self {
        let span = read.span();
        let inner = |name: String, key, read| Self::new(text, name, key, read, depth + 1);
        let (layout, children, value);
        match read.get_ref() {
            DeValue::Table(table) if depth < MAX_DEPTH => {
                let entries = table.iter().map(|(key, read)| inner(key.get_ref().to_string(), key.span(), read));
                children = entries.collect::<Vec<_>>();
                value = children.iter().map(|child| (child.name.clone(), child.value.clone())).collect();
                layout = match text.as_bytes().get(span.start) {
                    Some(b'{') => Layout::Inline,
                    Some(b'[') => Layout::Section,
                    _ => Layout::Implied,
                };
            }
            DeValue::Array(list) if depth < MAX_DEPTH => {
                let start = |read: &Spanned<DeValue>| read.span().start..read.span().start;
                children = list.iter().enumerate().map(|(i, read)| inner(i.to_string(), start(read), read)).collect();
                value = children.iter().map(|child| child.value.clone()).collect();
                let headed = children.first().is_some_and(|first| first.layout == Layout::Section);
                layout = if headed { Layout::Sections } else { Layout::Inline };
            }
            other => {
                value = convert(other, span.clone(), depth).unwrap_or_default();
                (layout, children) = (Layout::Inline, Vec::new());
            }
        }
        Self { name, key, span, layout, value, children }
    }

    /// The end of the last header or value that belongs to it.
    pub fn end(&self) -> usize {
        self.children.iter().map(Self::end).fold(self.span.end, usize::max)
    }
}
