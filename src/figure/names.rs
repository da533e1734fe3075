//! The user's names, as a figure writes them.

use crate::formula::{Variables, plain_name};

/// A name with its Greek spelt as letters, and its digits after an underscore lowered.
pub fn lettered(name: &str) -> String {
    let letter = |word: &str| {
        let word = if word == "eps" { "epsilon" } else { word };
        // From the end, since the final sigma comes before the usual one.
        ('Α'..='ω').rev().find(|letter| word.len() > 1 && plain_name(&letter.to_string()) == word)
    };
    let lowered = |digit: char| char::from_u32(0x2080 + digit.to_digit(10)?);
    let mut shown = String::new();
    for (place, word) in name.split('_').enumerate() {
        match word.chars().map(lowered).collect::<Option<String>>().filter(|it| place > 0 && !it.is_empty()) {
            Some(digits) => shown += &digits,
            None => {
                let (stem, rest) = word.split_at(word.find(|sign: char| !sign.is_alphabetic()).unwrap_or(word.len()));
                shown.extend((place > 0).then_some('_'));
                shown += &(letter(stem).map_or(stem.to_owned(), String::from) + rest);
            }
        }
    }
    shown
}

/// Whether two names are one, however their Greek is written and their brackets spaced.
pub fn is_same(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|name| plain_name(&name.replace(' ', "")));
    one == other
}

/// What stands on the axes of a drawing.
pub struct Names {
    /// Those of the mesh. One that goes on for ever says so.
    pub axes: [String; 2],
    pub time: String,
    /// The field that is drawn.
    pub shown: String,
    /// Where each end of each axis is cut, if the domain goes on there.
    pub cuts: [[Option<f64>; 2]; 2],
}

impl Default for Names {
    fn default() -> Self {
        Self::new(&Variables::usual(2), "u".to_owned(), [[None; 2]; 2])
    }
}

impl Names {
    pub fn new(variables: &Variables, shown: String, cuts: [[Option<f64>; 2]; 2]) -> Self {
        let axes = [0, 1].map(|axis| {
            let name = lettered(variables.axes.get(axis).map_or("y", String::as_str));
            let [before, after] = [0, 1].map(|end| cuts[axis][end].map_or("", |_| ["−∞ ← ", " → ∞"][end]));
            format!("{before}{name}{after}")
        });
        Self { axes, time: lettered(&variables.time), shown, cuts }
    }
}
