//! Changes one of the user's names in formulas, and checks that each still means what it meant.

use super::glossary::{Named, declare};
use super::mathml::typeset;
use super::read::{
    Grammar, MeaningOfS, Names, Role, Words, by_any_grammar, clipped, continues_name, parse_with, signature, uses,
};
use super::variables::Variables;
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
    /// The conditions of a side.
    Conditions,
    /// One of the values, or the event that ends a march.
    Value,
}

/// The user's names before and after one of them changes.
pub struct Renaming {
    before: Names,
    after: Names,
    place: usize,
    new: String,
    /// The names of the values.
    values: Vec<String>,
    /// Whether formulas could refer to the old name. One that was refused, such as `x`, meant something else in them.
    was_usable: bool,
}

impl Renaming {
    /// `others` are the names that stay, each with its field. It fails if `new` cannot be a name beside them.
    pub fn new(
        variables: &Variables,
        values: Vec<String>,
        others: &[(&str, String)],
        old: &str,
        new: &str,
    ) -> Result<Self> {
        let named = |name: &str, field: &str| Named {
            name: name.to_owned(),
            field: field.to_owned(),
            text: String::new(),
            constant: false,
        };
        let (mut valid, mut seen) = (Vec::new(), Names::new(variables.clone()));
        for other in others.iter().map(|(name, field)| named(name, field)) {
            if declare(variables.clone(), std::slice::from_ref(&other)).is_ok()
                && seen.add(&other.name, other.constant).is_ok()
            {
                valid.push(other);
            }
        }
        let with = |name: &str| declare(variables.clone(), &[&valid[..], &[named(name, "")]].concat());
        let before = with(old).ok();
        let was_usable = before.is_some();
        Ok(Self {
            before: before.unwrap_or(seen),
            after: with(new)?,
            place: valid.len(),
            new: signature(new).0.into(),
            values,
            was_usable,
        })
    }

    /// The text of `field` in terms of the new name. It fails if that name would change its meaning.
    pub fn apply(&self, field: &str, text: &str, reading: Reading) -> Result<String> {
        let role = match reading {
            Reading::Formula => Role::Formula(MeaningOfS::UnlessNamed),
            Reading::Curve => Role::Formula(MeaningOfS::Always),
            Reading::Equation => Role::Equation,
            Reading::Conditions => Role::Conditions,
            Reading::Value => Role::Event,
        };
        let values = if reading == Reading::Value { &self.values[..] } else { &[] };
        let parsed = |text: &str, names: &Names| {
            by_any_grammar(names, role, |words| parse_with(field, text, words.with_values(values), &|_| true)).ok()
        };
        // Two formulas mean the same if they have the same symbols, and are typeset alike under the same names.
        let meaning = |text: &str, names: &Names| {
            parsed(text, names).map(|syntax| {
                (syntax.symbols().map(|found| found.0).collect::<Vec<_>>(), typeset(&syntax, &self.after, false))
            })
        };
        let grammar = Grammar { role, extended: parsed(text, &self.before).is_none_or(|syntax| syntax.extended) };
        let words = Words::new(&self.before, grammar).with_values(values);
        let spans = if self.was_usable { uses(text, words, self.place) } else { Vec::new() };
        let with = |name: &str| {
            let (mut changed, mut at) = (String::new(), 0);
            for span in &spans {
                changed += text.get(at..span.start).unwrap_or_default();
                // Letters that touched the old name would run into the new one.
                let touches = changed.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with(continues_name);
                let is_touched = text[span.end..].starts_with(|next| continues_name(next) && next != '_');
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
