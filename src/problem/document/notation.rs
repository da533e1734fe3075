//! Finds the variables in the text of a formula, in whichever notation they stand, and rewrites them in place. The
//! text need not be free of mistakes, since it is rewritten while it is being typed.

use crate::formula::{Reading, Renaming, Variables, plain_name};
use std::ops::Range;

/// Stands for a variable while the formula's own reader splits a product such as `2xy`.
const MARK: &str = "Qq9";
const PRIMES: [(char, usize); 5] = [('\'', 1), ('’', 1), ('′', 1), ('″', 2), ('"', 2)];

/// The names that a document's formulas can use.
pub struct Notation {
    pub variables: Variables,
    /// The user's own, in their plain spelling.
    pub own: Vec<String>,
}

/// A run of letters, digits and underscores, with a backslash before it and a subscript in braces.
struct Word {
    span: Range<usize>,
    plain: String,
}

fn words(text: &str) -> Vec<Word> {
    let starts = |letter: char| letter.is_alphabetic() && letter != 'Δ' || letter == '_';
    let continues = |letter: char| starts(letter) || letter.is_ascii_digit();
    let run = |from: usize, on: &dyn Fn(char) -> bool| text[from..].find(|it| !on(it)).map_or(text.len(), |n| from + n);
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(start) = text[at..].find(starts).map(|skipped| at + skipped) {
        at = run(start, &continues);
        if text[..at].ends_with('_') && text[at..].starts_with('{') {
            let end = run(at + 1, &|letter| continues(letter) || letter == '\\');
            at = if text[end..].starts_with('}') { end + 1 } else { at };
        }
        let plain = plain_name(&text[start..at].replace(['{', '}', '\\'], ""));
        found.push(Word { span: start - usize::from(text[..start].ends_with('\\'))..at, plain });
    }
    found
}

/// The arguments in the bracket that a text starts with.
fn arguments(text: &str) -> Option<Vec<Range<usize>>> {
    let (mut depth, mut from, mut found) = (0, 1, Vec::new());
    for (at, sign) in text.strip_prefix('(')?.char_indices().map(|(at, sign)| (at + 1, sign)) {
        depth += i32::from("([{".contains(sign)) - i32::from(")]}".contains(sign));
        if depth < 0 || depth == 0 && sign == ',' {
            found.push(from..at);
            from = at + 1;
        }
        if depth < 0 {
            return Some(found);
        }
    }
    None
}

/// Changes that overlap an earlier one are passed over.
fn spliced(text: &str, mut changes: Vec<(Range<usize>, String)>) -> String {
    changes.sort_by_key(|change| change.0.start);
    let (mut changed, mut at) = (String::new(), 0);
    for (span, new) in changes {
        if span.start >= at {
            changed.extend([&text[at..span.start], &new]);
            at = span.end;
        }
    }
    changed + &text[at..]
}

impl Notation {
    /// The scalars, the components and the vectors.
    fn unknowns(&self) -> impl Iterator<Item = &str> {
        self.variables.unknowns.iter().chain(&self.variables.vectors).map(String::as_str)
    }

    fn is_unknown(&self, name: &str) -> bool {
        self.unknowns().any(|unknown| unknown == name)
    }

    /// The scalars and the vectors, in their order.
    pub fn wholes(&self) -> Vec<&str> {
        let mut names: Vec<&str> = (0..self.variables.unknowns.len()).map(|it| self.variables.whole(it)).collect();
        names.dedup();
        names
    }

    /// The names that a subscript such as `xx` is made of.
    fn directions<'a>(&'a self, mut subscript: &str) -> Option<Vec<&'a str>> {
        let mut all: Vec<&str> = self.variables.axes.iter().map(String::as_str).collect();
        all.extend(["theta", "t", "r", "n", &self.variables.time]);
        // With no domain, the one axis has no name.
        all.retain(|name| !name.is_empty());
        all.sort_by_key(|name| std::cmp::Reverse(name.len()));
        let mut found = Vec::new();
        while !subscript.is_empty() {
            let name = all.iter().find(|name| subscript.starts_with(**name))?;
            subscript = &subscript[name.len()..];
            found.push(*name);
        }
        Some(found).filter(|found| !found.is_empty())
    }

    /// What is differentiated in a word such as `u_xx`, and along what.
    fn lowered<'a>(&'a self, word: &'a str) -> Option<(&'a str, Vec<&'a str>)> {
        let (head, subscript) = word.rsplit_once('_')?;
        (self.unknowns().any(|name| head.ends_with(name)) || ["", "n", "partial"].contains(&head)).then_some(())?;
        Some((head, self.directions(subscript)?))
    }

    /// The variables in a word such as `du` or `dxdy`.
    fn differentials<'a>(&self, word: &'a Word, text: &str) -> Option<Vec<&'a str>> {
        let is_quotient =
            text[..word.span.start].trim_end().ends_with('/') || text[word.span.end..].trim_start().starts_with('/');
        (is_quotient || !self.own.iter().any(|name| name == "d")).then_some(())?;
        let is_variable = |name: &&str| self.is_unknown(name) || self.directions(name).is_some_and(|it| it.len() == 1);
        let rest = word.plain.strip_prefix('d')?;
        [vec![rest], rest.split('d').collect()].into_iter().find(|names| names.iter().all(is_variable))
    }

    /// Marks `old` among the factors of a word.
    fn marker(&self, old: &str) -> Option<Renaming> {
        let apart = Variables {
            axes: vec!["Aa9".into()],
            unknowns: vec!["Uu9".into()],
            transient: false,
            ..Variables::usual(1)
        };
        let all = self.own.iter().chain(&self.variables.axes).map(String::as_str).chain(self.unknowns());
        let others: Vec<_> = all.filter(|name| *name != old).map(|name| (name, String::new())).collect();
        Renaming::new(&apart, Vec::new(), &others, old, MARK).ok()
    }

    /// The text with `new` for the variable `old`. If `new` is a number in brackets, derivatives along it become 0.
    pub fn respelt(&self, text: &str, old: &str, new: &str) -> String {
        let (marker, is_number) = (std::cell::LazyCell::new(|| self.marker(old)), new.starts_with('('));
        let swapped = |name: &str| if name == old { new.to_owned() } else { name.to_owned() };
        let product = |word: &str, call: &str| {
            if word == old || !word.contains(old) {
                return swapped(word);
            }
            let marked = marker.as_ref().and_then(|it| it.apply("", &format!("{word}{call}"), Reading::Value).ok());
            marked.as_deref().and_then(|it| it.strip_suffix(call)).unwrap_or(word).replace(MARK, new)
        };
        let change = |word: Word| {
            let changed = if self.own.contains(&word.plain) {
                return None;
            } else if let Some((head, along)) = self.lowered(&word.plain) {
                if is_number && along.contains(&old) {
                    return self.is_unknown(head).then(|| (word.span.clone(), "(0)".to_owned()));
                }
                format!("{}_{}", product(head, ""), along.into_iter().map(swapped).collect::<String>())
            } else if let Some(names) = self.differentials(&word, text) {
                (!is_number).then(|| names.into_iter().map(|name| format!("d{}", swapped(name))).collect())?
            } else {
                product(&word.plain, if text[word.span.end..].starts_with('(') { "(1)" } else { "" })
            };
            (changed != word.plain).then_some((word.span, changed))
        };
        spliced(text, words(text).into_iter().filter_map(change).collect())
    }

    pub fn mentions(&self, text: &str, name: &str) -> bool {
        self.respelt(text, name, MARK) != text
    }

    /// Whether an unknown itself stands in a text, and not only its derivatives.
    pub fn holds_unknown(&self, text: &str) -> bool {
        self.unknowns().any(|name| self.holds(text, name))
    }

    fn holds(&self, text: &str, name: &str) -> bool {
        let marked = self.respelt(text, name, MARK);
        marked.match_indices(MARK).any(|(at, _)| {
            let before = marked[..at].trim_end();
            let is_operand = before.ends_with(['∂', '∇']) || before.ends_with("grad(") || before.ends_with("partial");
            let is_marked = marked[at + MARK.len()..].starts_with(|it| it == '_' || PRIMES.iter().any(|p| p.0 == it));
            !is_operand && !is_marked && !marked[..at].ends_with('d')
        })
    }

    /// The names that an equation is differentiated by, as in `dT/dz` or `T_zz`, whether they are coordinates or not.
    pub fn differentiated_by(&self, text: &str) -> Vec<String> {
        let along = |word: &Word| {
            let before = text[..word.span.start].trim_end();
            let is_below = |before: &str| before.trim_end().ends_with('/') || before.ends_with("}{");
            let partial = before.strip_suffix('∂').or(before.strip_suffix(r"\partial"));
            let twice = word.plain.rsplit_once('_').and_then(|it| it.1.split_at_checked(it.1.len() / 2));
            match twice {
                _ if partial.is_some_and(is_below) => Some(word.plain.clone()),
                Some((one, other)) if one == other => Some(one.to_owned()),
                _ => word.plain.strip_prefix('d').filter(|_| is_below(before)).map(str::to_owned),
            }
        };
        let mut found = Vec::new();
        for name in words(text).iter().filter(|word| !self.own.contains(&word.plain)).filter_map(along) {
            let is_letter = name.len() == 1 || ["theta", "eta", "xi", "zeta", "rho"].contains(&&*name);
            if is_letter && name.starts_with(char::is_alphabetic) && !found.contains(&name) {
                found.push(name);
            }
        }
        found
    }

    /// The text with subscripts for its primes, which only an interval has.
    pub fn without_primes(&self, text: &str) -> String {
        let (mut changed, mut is_lowered) = (String::new(), false);
        for letter in text.chars() {
            let count = PRIMES.iter().find(|prime| prime.0 == letter).map(|prime| prime.1);
            match count {
                Some(count) => {
                    changed.extend([if is_lowered { "" } else { "_" }, &self.variables.axes[0].repeat(count)])
                }
                None if is_lowered && letter.is_alphanumeric() => changed.extend([' ', letter]),
                None => changed.push(letter),
            }
            is_lowered = count.is_some();
        }
        changed
    }

    /// Gives each point, as in `T(0.5)` or `at(k, 0.5)`, a second coordinate. Without one, it takes that away.
    pub fn with_points(&self, text: &str, second: Option<&str>) -> String {
        let change = |word: Word| {
            let is_unknown = self.is_unknown(self.lowered(&word.plain).map_or(&*word.plain, |it| it.0));
            let skipped = if is_unknown { 0 } else { (word.plain == "at").then_some(1)? };
            let rest = &text[word.span.end..];
            let all = arguments(rest)?;
            let at = |end: usize| word.span.end + end;
            match (all.get(skipped..)?, second) {
                // u(1 - u) is a product.
                ([only], Some(second)) if !self.unknowns().any(|name| self.mentions(&rest[only.clone()], name)) => {
                    Some((at(only.end)..at(only.end), format!(", {second}")))
                }
                ([first, last], None) => Some((at(first.end)..at(last.end), String::new())),
                _ => None,
            }
        };
        spliced(text, words(text).into_iter().filter_map(change).collect())
    }
}
