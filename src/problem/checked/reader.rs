//! Reads the values of a document, blaming each mistake on its key.

use crate::error::{Error, Result};
use crate::formula::{Formula, Scope, Var};
use crate::text::{Text, nearest, rounded};
use serde_json::Value;
use std::ops::RangeInclusive;

/// An enumeration whose cases are words of the format.
pub trait Word: Copy + 'static {
    /// Every case, with its spelling.
    const ALL: &[(&str, Self)];
}

/// Declares a [`Word`], which is also shown and serialised by its spelling.
macro_rules! words {
    ($(#[$about:meta])* $name:ident { $($case:ident = $word:literal),* $(,)? }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
        #[non_exhaustive]
        pub enum $name { $(#[doc = $word] #[serde(rename = $word)] $case),* }

        impl super::reader::Word for $name {
            const ALL: &[(&str, Self)] = &[$(($word, Self::$case)),*];
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                out.write_str(match self { $(Self::$case => $word),* })
            }
        }
    };
}

/// A value of the document, with its path.
#[derive(Clone)]
pub struct Node<'a> {
    value: &'a Value,
    pub path: String,
}

/// A table whose keys are all known.
#[derive(Default)]
pub struct Table<'a> {
    pub path: String,
    entries: Vec<(&'a str, Node<'a>)>,
}

/// The place of `word` among `known`. The format's own words are read in any letter case.
fn find(word: &str, known: &[&str]) -> Option<usize> {
    let word = word.trim();
    known.iter().position(|it| *it == word).or_else(|| known.iter().position(|it| it.eq_ignore_ascii_case(word)))
}

fn unknown(word: &str, known: &[&str]) -> Text {
    let (list, shown) = (known.join(", "), word.chars().take(40).collect::<String>());
    match nearest(word, known.iter().copied()) {
        Some(near) => {
            text!("“{shown}” is not known here. Did you mean {near}? The choices are {list}.", shown, near, list)
        }
        None => text!("“{shown}” is not known here. The choices are {list}.", shown, list),
    }
}

#[inline(never)]
fn join(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}

impl<'a> Node<'a> {
    pub fn root(value: &'a Value) -> Self {
        Self { value, path: String::new() }
    }

    pub fn error(&self, message: Text) -> Error {
        Error::input(&self.path, message)
    }

    pub fn is_table(&self) -> bool {
        self.value.is_object()
    }

    pub fn is_list(&self) -> bool {
        self.value.is_array()
    }

    /// Whether it is this word of the format.
    pub fn says(&self, word: &str) -> bool {
        self.value.as_str().is_some_and(|text| find(text, &[word]).is_some())
    }

    /// The entries of a table whose keys are the user's. A null counts as absent.
    pub fn entries(&self) -> Result<Vec<(&'a str, Self)>> {
        let table = self
            .value
            .as_object()
            .ok_or_else(|| self.error(text!("This must be a table, such as { key = value }.")))?;
        let present = table.iter().filter(|(_, value)| !value.is_null());
        Ok(present.map(|(key, value)| (key.as_str(), Self { value, path: join(&self.path, key) })).collect())
    }

    pub fn table(&self, known: &[&'a str]) -> Result<Table<'a>> {
        if !self.is_table() {
            let list = known.join(", ");
            return Err(self.error(text!("This must be a table, such as { key = value }. Its keys are {list}.", list)));
        }
        let mut table = Table { path: self.path.clone(), entries: Vec::new() };
        for (written, node) in self.entries()? {
            let key = known[find(written, known).ok_or_else(|| node.error(unknown(written, known)))?];
            if table.get(key).is_some() {
                return Err(node.error(text!("{key} is given twice. Remove one of them.", key)));
            }
            table.entries.push((key, node));
        }
        Ok(table)
    }

    /// The entries of a list. Anything else counts as a list of one.
    pub fn list(&self) -> Vec<Self> {
        let entry = |(index, value): (usize, _)| Self { value, path: join(&self.path, &index.to_string()) };
        self.value.as_array().map_or_else(|| vec![self.clone()], |list| list.iter().enumerate().map(entry).collect())
    }

    /// A list of two, which should look like `example`.
    pub fn pair(&self, example: &str) -> Result<[Self; 2]> {
        self.list().try_into().map_err(|_| self.error(text!("This must be a list of two, such as {example}.", example)))
    }

    /// Text, or a number as text.
    pub fn text(&self) -> Result<String> {
        match self.value {
            Value::String(text) => Ok(text.clone()),
            Value::Number(number) => Ok(number.to_string()),
            _ => Err(self.error(text!("This must be a single number, or text in quotes such as \"2x + 1\"."))),
        }
    }

    pub fn flag(&self) -> Result<bool> {
        let spelt = [false, true].into_iter().find(|flag| self.says(&flag.to_string()));
        self.value.as_bool().or(spelt).ok_or_else(|| self.error(text!("This must be true or false.")))
    }

    /// The place of this word among `known`.
    pub fn choice(&self, known: &[&str]) -> Result<usize> {
        let word = self.text().unwrap_or_else(|_| self.value.to_string());
        find(&word, known).ok_or_else(|| self.error(unknown(&word, known)))
    }

    /// The place of the entry that has this word. Each lists its own first, and then other spellings. A space, an
    /// underscore or a dash stands for a hyphen.
    pub fn choice_among(&self, entries: &[&[&str]]) -> Result<usize> {
        let text = self.text().unwrap_or_default();
        let word = text.split([' ', '_', '-', '–', '—']).filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-");
        let place = entries.iter().position(|words| find(&word, words).is_some());
        place.map_or_else(|| self.choice(&entries.iter().map(|words| words[0]).collect::<Vec<_>>()), Ok)
    }

    pub fn word<W: Word>(&self) -> Result<W> {
        Ok(W::ALL[self.choice(&W::ALL.iter().map(|case| case.0).collect::<Vec<_>>())?].1)
    }

    pub fn formula(&self, scope: &Scope, allowed: &[Var]) -> Result<Formula> {
        scope.read(&self.path, &self.text()?, allowed)
    }

    /// A finite number, which may be written as a constant formula.
    pub fn number(&self, scope: &Scope) -> Result<f64> {
        let value = match self.value.as_f64() {
            Some(value) => value,
            None => self.formula(scope, &[])?.expr.at(&[]),
        };
        if !value.is_finite() {
            return Err(self.error(text!(
                "This is not a finite number. Look for a division by zero or a root of a negative number."
            )));
        }
        Ok(value)
    }

    pub fn positive(&self, scope: &Scope) -> Result<f64> {
        let value = self.number(scope)?;
        if value <= 0.0 {
            return Err(self.error(text!("This must be above 0, but it is {value}.", value = rounded(value, 6))));
        }
        Ok(value)
    }

    pub fn within(&self, scope: &Scope, range: RangeInclusive<f64>) -> Result<f64> {
        let value = self.number(scope)?;
        if !range.contains(&value) {
            let [value, least, most] = [value, *range.start(), *range.end()].map(|number| rounded(number, 9));
            return Err(self.error(text!(
                "This must be from {least} to {most}, but it is {value}.",
                value,
                least,
                most
            )));
        }
        Ok(value)
    }

    /// A whole number from `least` up. One too large to hold becomes the largest, for a limit to refuse.
    pub fn count(&self, scope: &Scope, least: usize) -> Result<usize> {
        let value = self.number(scope)?;
        if (value - value.round()).abs() > 1e-9 || value.round() < least as f64 {
            let value = rounded(value, 6);
            return Err(self.error(text!(
                "This must be a whole number, {least} or more, but it is {value}.",
                least,
                value
            )));
        }
        Ok(value.round() as usize)
    }
}

impl<'a> Table<'a> {
    #[inline(never)]
    pub fn get(&self, key: &str) -> Option<&Node<'a>> {
        self.entries.iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    /// The keys that are present, as the format spells them.
    pub fn keys(&self) -> impl Iterator<Item = &'a str> {
        self.entries.iter().map(|entry| entry.0)
    }

    #[inline(never)]
    pub fn field(&self, key: &str) -> String {
        join(&self.path, key)
    }

    /// Reads a key, if it is present.
    pub fn read<T>(&self, key: &str, read: impl FnOnce(&Node<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub fn require(&self, key: &str, example: &str) -> Result<&Node<'a>> {
        let missing = || text!("{key} is missing. Add it, as in {key} = {example}.", key, example);
        self.get(key).ok_or_else(|| Error::input(&self.field(key), missing()))
    }

    /// A table inside this one, which is empty if it is absent.
    pub fn table(&self, key: &str, known: &[&'a str]) -> Result<Self> {
        Ok(self.read(key, |node| node.table(known))?.unwrap_or(Self { path: self.field(key), entries: Vec::new() }))
    }

    /// The one of `keys` that is present, with its place among them.
    pub fn one_of(&self, keys: &[&str]) -> Result<Option<(usize, &Node<'a>)>> {
        let mut present = keys.iter().enumerate().filter_map(|(place, key)| Some((place, self.get(key)?)));
        match (present.next(), present.next()) {
            (Some((first, _)), Some((second, node))) => Err(node.error(text!(
                "{first} and {second} cannot both be given here. Remove one of them.",
                first = keys[first],
                second = keys[second]
            ))),
            (only, _) => Ok(only),
        }
    }
}
