//! Cuts `equation.text` into its equations.

use crate::error::Result;
use crate::problem::checked::reader::Node;

/// Whether a text has an = outside all brackets that is no part of another sign.
pub fn is_equation(text: &str) -> bool {
    let (mut depth, mut before) = (0, ' ');
    let is_sign = |(at, letter): (usize, char)| {
        depth += i32::from("([{".contains(letter)) - i32::from(")]}".contains(letter));
        let is_alone = !"<>!~".contains(std::mem::replace(&mut before, letter));
        letter == '=' && depth == 0 && is_alone && !text[..at].trim().is_empty()
    };
    text.char_indices().any(is_sign)
}

/// Where a line, or a clause outside all brackets, may end.
fn stops(text: &str) -> Vec<usize> {
    let mut depth = 0;
    let is_stop = |&(_, letter): &(usize, char)| {
        depth += i32::from("([{".contains(letter)) - i32::from(")]}".contains(letter));
        depth == 0 && "\n;,".contains(letter)
    };
    text.char_indices().filter(is_stop).map(|(at, _)| at).chain([text.len()]).collect()
}

/// A piece with no = of its own belongs to the equation before it, unless it ends in a sign.
fn split(text: &str) -> Vec<String> {
    let (mut starts, mut from, mut open, mut has_equation) = (vec![0], 0, None, false);
    for stop in stops(text) {
        let piece = &text[from.min(stop)..stop];
        if is_equation(piece) && std::mem::replace(&mut has_equation, true) {
            starts.push(open.unwrap_or(from));
        }
        open = (!is_equation(piece) && piece.trim_end().ends_with(['+', '-', '*', '/'])).then(|| open.unwrap_or(from));
        from = stop + 1;
    }
    // Spaces stand for what comes before, so that the place of a mistake is that in the whole text.
    let own = |(place, &start): (usize, &usize)| {
        let end = starts.get(place + 1).map_or(text.len(), |next| next - 1);
        " ".repeat(text[..start].encode_utf16().count()) + &text[start..end]
    };
    starts.iter().enumerate().map(own).collect()
}

/// Each equation, with the key to blame for it.
pub fn equations(node: &Node) -> Result<Vec<(String, String)>> {
    let (list, mut all) = (node.list(), Vec::new());
    for entry in if list.is_empty() { std::slice::from_ref(node) } else { &list } {
        all.extend(split(&entry.text()?).into_iter().map(|text| (entry.path.clone(), text)));
    }
    if all.len() > 1 && all.iter().any(|it| !it.1.trim().is_empty()) {
        all.retain(|it| !it.1.trim().is_empty());
    }
    Ok(all)
}
