//! Changes one of the user's names in formulas, and checks that each still means what it meant.

use super::glossary::{Named, declare};
use super::mathml::typeset;
use super::read::{MeaningOfS, Names, clipped, continues_name, parse, parse_equation, uses};
use crate::error::{Error, Result};

/// What a text is read as.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// A formula.
    Formula,
    /// A formula in which `s` runs along a curve or an axis.
    Curve,
    /// A whole equation.
    Equation,
}

/// The user's names before and after one of them changes.
pub struct Renaming {
    before: Names,
    after: Names,
    place: usize,
    new: String,
    /// Whether formulas could refer to the old name. One that was refused, such as `x`, meant something else in them.
    was_usable: bool,
}

impl Renaming {
    /// `others` are the names that stay, each with its field. It fails if `new` cannot be a name beside them.
    pub fn new(others: &[(&str, String)], old: &str, new: &str) -> Result<Self> {
        let named = |name: &str, field: &str| Named {
            name: name.to_owned(),
            field: field.to_owned(),
            text: String::new(),
            constant: false,
        };
        let (mut valid, mut seen) = (Vec::new(), Names::default());
        for other in others.iter().map(|(name, field)| named(name, field)) {
            if declare(std::slice::from_ref(&other)).is_ok() && seen.add(&other.name).is_ok() {
                valid.push(other);
            }
        }
        let with = |name: &str| declare(&[&valid[..], &[named(name, "")]].concat());
        let before = with(old).ok();
        let was_usable = before.is_some();
        Ok(Self { before: before.unwrap_or(seen), after: with(new)?, place: valid.len(), new: new.into(), was_usable })
    }

    /// The text of `field` in terms of the new name. It fails if that name would change its meaning.
    pub fn apply(&self, field: &str, text: &str, reading: Reading) -> Result<String> {
        let s = if reading == Reading::Curve { MeaningOfS::Always } else { MeaningOfS::UnlessNamed };
        let is_equation = reading == Reading::Equation;
        // Two formulas mean the same if they have the same symbols, and are typeset alike under the same names.
        let meaning = |text: &str, names: &Names| {
            let syntax = if is_equation { parse_equation(field, text, names) } else { parse(field, text, names, s) };
            syntax.ok().map(|syntax| {
                (syntax.symbols().map(|found| found.0).collect::<Vec<_>>(), typeset(&syntax, &self.after, false))
            })
        };
        let spans = if self.was_usable { uses(text, &self.before, s, is_equation, self.place) } else { Vec::new() };
        let with = |name: &str| {
            let (mut changed, mut at) = (String::new(), 0);
            for span in &spans {
                changed += text.get(at..span.start).unwrap_or_default();
                // Letters that touched the old name would run into the new one.
                let touches = changed.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with(continues_name);
                let is_touched = text[span.end..].starts_with(continues_name);
                changed.extend([if touches { " " } else { "" }, name, if is_touched { " " } else { "" }]);
                at = span.end;
            }
            changed + &text[at..]
        };
        let Some(meant) = meaning(text, &self.before) else { return Ok(with(&self.new)) };
        let mut spellings = [with(&self.new), with(&format!("({})", self.new))].into_iter();
        spellings.find(|text| meaning(text, &self.after).as_ref() == Some(&meant)).ok_or_else(|| {
            let message = text!(
                "The name {name} would change the meaning of {field}. Choose another name.",
                name = clipped(&self.new),
                field = clipped(field)
            );
            Error::input("", message)
        })
    }
}
