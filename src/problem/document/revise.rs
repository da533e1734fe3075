//! Writes the changes of a document into the TOML that it was read from, leaving comments and layout as they are.

use super::outline::{Item, Layout};
use super::splices::{Splices, comments};
use super::typography::plain;
use super::write_toml::{inline, key, line, lines};
use super::{Document, merge::merged};
use serde_json::{Map, Value};

impl Document {
    /// The text `typed`, changed as little as will make it read as this document. If it cannot be read, it is taken to
    /// stand for `meant`: its faulty lines stay as they are, and the changes since `meant` are made in the others.
    pub fn written_into(&self, typed: &str, meant: &Self) -> String {
        let (text, read) = (plain(typed), Document::parse(typed).ok());
        if read.as_ref().unwrap_or(meant) == self {
            return typed.to_owned();
        }
        let outline = Item::of_toml(&text).filter(|_| !text.trim_start().starts_with('{'));
        let revised = outline.map(|(root, faults)| {
            let target = if read.is_some() { self.0.clone() } else { merged(&root.value, &meant.0, &self.0) };
            let mut reviser = Reviser { text: &text, splices: Splices::default() };
            reviser.change(&root, &[], &target);
            reviser.splices.applied(typed, &text, &faults)
        });
        match revised {
            _ if read.is_none() => revised.unwrap_or_else(|| typed.to_owned()),
            Some(revised) if Document::parse(&revised).is_ok_and(|found| found == *self) => revised,
            // JSON, or a layout that cannot hold the change.
            _ => comments(&text).map(|span| format!("{}\n", &text[span])).chain([self.to_toml()]).collect(),
        }
    }
}

struct Reviser<'a> {
    text: &'a str,
    splices: Splices,
}

/// Whether an item can take a value without being written anew.
fn can_become(item: &Item, value: &Value) -> bool {
    match item.layout {
        Layout::Inline => true,
        Layout::Section => value.is_object(),
        Layout::Implied => value.as_object().is_some_and(|table| !table.is_empty()),
        Layout::Sections => value.as_array().is_some_and(|all| !all.is_empty() && all.iter().all(Value::is_object)),
    }
}

/// A value that a table or a list is to hold, and the child that already stands for it.
struct Pair<'a> {
    name: Option<&'a String>,
    value: &'a Value,
    child: Option<usize>,
}

/// Keys are paired by name. A new key in the place of one that goes is that one renamed, if it can be told to be.
fn paired_keys<'a>(item: &Item, table: &'a Map<String, Value>, users_names: bool) -> Vec<Pair<'a>> {
    let pair = |(place, (name, value)): (usize, (&'a String, &'a Value))| {
        let renamed = |child: &Item| {
            child.layout == Layout::Inline && !table.contains_key(&child.name) && (users_names || child.value == *value)
        };
        let child = item.children.iter().position(|child| child.name == *name);
        let child = child.or(item.children.get(place).is_some_and(renamed).then_some(place));
        Pair { name: Some(name), value, child: child.filter(|&child| can_become(&item.children[child], value)) }
    };
    table.iter().enumerate().map(pair).collect()
}

/// The entries that end both lists alike are paired from the end, and the others from the start.
fn paired_entries<'a>(item: &Item, list: &'a [Value]) -> Vec<Pair<'a>> {
    let alike = item.children.iter().rev().zip(list.iter().rev()).take_while(|(old, new)| old.value == **new).count();
    let (old, new) = (item.children.len() - alike, list.len() - alike);
    let child = |place: usize| if place >= new { Some(place - new + old) } else { (place < old).then_some(place) };
    list.iter().enumerate().map(|(place, value)| Pair { name: None, value, child: child(place) }).collect()
}

impl Reviser<'_> {
    /// `path` has the keys that lead to the item, without the indices of lists.
    fn change(&mut self, item: &Item, path: &[&str], value: &Value) {
        if item.value == *value {
            return;
        }
        let pairs = match (&item.value, value) {
            (Value::Object(_), Value::Object(table)) => {
                paired_keys(item, table, matches!(path, ["parameters" | "definitions" | "boundary", ..]))
            }
            (Value::Array(_), Value::Array(list)) => paired_entries(item, list),
            _ => Vec::new(),
        };
        let mut kept = vec![false; item.children.len()];
        pairs.iter().filter_map(|pair| pair.child).for_each(|child| kept[child] = true);
        let dotted = item.children.iter().any(|child| child.layout != Layout::Inline);
        if item.layout == Layout::Inline && (dotted || !kept.contains(&true)) {
            return self.splices.replace(item.span.clone(), inline(value));
        }
        for pair in &pairs {
            let Some(child) = pair.child.map(|child| &item.children[child]) else { continue };
            if let Some(name) = pair.name.filter(|name| **name != child.name) {
                self.splices.replace(child.key.clone(), key(name));
            }
            self.change(child, &[path, pair.name.map(String::as_str).as_slice()].concat(), pair.value);
        }
        if item.layout == Layout::Inline {
            return self.change_inline(item, &pairs, &kept);
        }
        item.children.iter().zip(kept).filter(|(_, kept)| !kept).for_each(|(child, _)| self.remove(child));
        if item.layout == Layout::Sections {
            return self.add_sections(item, path, &pairs);
        }
        let new = pairs.iter().filter(|pair| pair.child.is_none());
        self.add_keys(item, path, new.filter_map(|pair| Some((pair.name?.clone(), pair.value.clone()))).collect());
    }

    /// Adds and removes entries between brackets, of which at least one is kept.
    fn change_inline(&mut self, item: &Item, pairs: &[Pair], kept: &[bool]) {
        let (children, last_kept) = (&item.children, kept.iter().rposition(|&kept| kept).unwrap_or(0));
        for place in (0..last_kept).filter(|&place| !kept[place]) {
            self.splices.replace(children[place].key.start..children[place + 1].key.start, String::new());
        }
        self.splices.replace(children[last_kept].span.end..children[kept.len() - 1].span.end, String::new());
        let first = &children[kept.iter().position(|&kept| kept).unwrap_or(0)];
        let mut before = None;
        for pair in pairs {
            let entry = || pair.name.map_or(String::new(), |name| key(name) + " = ") + &inline(pair.value);
            match (pair.child, before) {
                (Some(child), _) => before = Some(child),
                (None, Some(child)) => self.splices.insert(children[child].span.end, format!(", {}", entry())),
                (None, None) => self.splices.insert(first.key.start, format!("{}, ", entry())),
            }
        }
    }

    fn add_sections(&mut self, item: &Item, path: &[&str], pairs: &[Pair]) {
        let mut at = self.line_start(item.span.start);
        for pair in pairs {
            match (pair.child, pair.value.as_object()) {
                (Some(child), _) => at = self.next_line(item.children[child].end()),
                (None, Some(table)) => {
                    self.splices.insert_lines(at, format!("\n[[{}]]\n{}", dotted(path), lines(table)))
                }
                (None, None) => {}
            }
        }
    }

    fn add_keys(&mut self, item: &Item, path: &[&str], new: Map<String, Value>) {
        let start = self.line_start(item.key.start);
        let is_header = |at: usize| self.text[self.line_start(at)..].trim_start().starts_with('[');
        if item.layout == Layout::Implied && is_header(start) && !new.is_empty() {
            return self
                .splices
                .insert_lines(self.next_line(item.end()), format!("\n[{}]\n{}", dotted(path), lines(&new)));
        }
        let last = own_end(item).unwrap_or(item.span.end);
        let at = if last == 0 { 0 } else { self.next_line(last) };
        // A table of dotted keys gets one more that begins alike.
        let prefix = (item.layout == Layout::Implied).then(|| format!("{}.", &self.text[start..item.key.end]));
        for entry in new.iter().filter(|(_, value)| !path.is_empty() || !value.is_object()) {
            self.splices.insert_lines(at, prefix.clone().unwrap_or_default() + &line(entry));
        }
        for (name, table) in new.iter().filter_map(|(name, value)| Some((name, value.as_object()?))) {
            if path.is_empty() {
                self.splices.insert_lines(self.text.len(), format!("\n[{}]\n{}", key(name), lines(table)));
            }
        }
    }

    /// Removes the lines of an item, but for their comments.
    fn remove(&mut self, item: &Item) {
        if matches!(item.layout, Layout::Inline | Layout::Section) {
            let start = if item.layout == Layout::Inline { item.key.start } else { item.span.start };
            let mut lines = self.line_start(start)..self.next_line(item.span.end);
            // The blank line above a header goes with it.
            lines.start -= usize::from(item.layout == Layout::Section && self.text[..lines.start].ends_with("\n\n"));
            self.splices.replace(lines, String::new());
        }
        if item.layout != Layout::Inline {
            item.children.iter().for_each(|child| self.remove(child));
        }
    }

    fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind('\n').map_or(0, |end| end + 1)
    }

    fn next_line(&self, at: usize) -> usize {
        self.text[at..].find('\n').map_or(self.text.len(), |end| at + end + 1)
    }
}

/// The end of the last value that stands in a table's own section, and not under a later header.
fn own_end(item: &Item) -> Option<usize> {
    let end = |child: &Item| match child.layout {
        Layout::Inline => Some(child.span.end),
        Layout::Implied => own_end(child),
        Layout::Section | Layout::Sections => None,
    };
    item.children.iter().filter_map(end).max()
}

fn dotted(path: &[&str]) -> String {
    path.iter().map(|name| key(name)).collect::<Vec<_>>().join(".")
}
