//! Undoes what happens to a link on its way through HTML, Markdown, mail and other addresses.

/// The most rounds of escaping that are undone.
const ROUNDS: usize = 3;

/// The fragment of a link as its writer meant it, still percent-encoded once. Nothing, for an address without one.
pub(super) fn of(link: &str) -> Option<String> {
    let mut link = without_punctuation(link.trim()).to_owned();
    for _ in 0..ROUNDS {
        for ampersand in ["&amp;", "&#38;", "&#038;", "&#x26;"] {
            link = link.replace(ampersand, "&");
        }
    }
    for (entity, character) in [("&quot;", "\""), ("&lt;", "<"), ("&gt;", ">"), ("&#39;", "'"), ("&#x27;", "'")] {
        link = link.replace(entity, character);
    }
    for mark in "_*&#-.=+~^[]()".chars() {
        link = link.replace(&format!("\\{mark}"), mark.encode_utf8(&mut [0; 4]));
    }
    // Some mail programs encode the `#` alone.
    let lost_hash = link.split_once("%23").is_some_and(|(_, fragment)| fragment.contains('='));
    if lost_hash && is_address(&link) && !link.contains('#') {
        link = link.replacen("%23", "#", 1);
    }
    // An address that was encoded as a whole has lost its `#`, and a fragment its `=`.
    for _ in 0..ROUNDS {
        let encoded = match link.split_once('#') {
            Some((_, fragment)) => !fragment.contains('='),
            None => !link.contains('=') || is_address(&link),
        };
        if encoded {
            link = percent_decoded(&link).unwrap_or(link);
        }
    }
    match link.split_once('#') {
        Some((_, fragment)) => Some(fragment.trim_start_matches('#').to_owned()),
        None => (!is_address(&link)).then_some(link),
    }
}

fn is_address(link: &str) -> bool {
    link.split('=').next().is_some_and(|start| start.contains("://") || start.contains('?'))
}

/// The link without the full stop, quote or bracket that the sentence around it put at its end.
fn without_punctuation(mut link: &str) -> &str {
    // The count is bounded because each bracket costs a pass over the link.
    for _ in 0..8 {
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
        let count = |mark: char| fragment.matches(mark).count();
        let foreign = |last: char| match last {
            ')' => count(')') > count('('),
            ']' => count(']') > count('['),
            '"' => count('"') % 2 == 1,
            ';' => !["&quot;", "&#39;", "&#x27;"].iter().any(|entity| link.ends_with(entity)),
            _ => ".,:!?>`”»…".contains(last),
        };
        link = link.strip_suffix(foreign).unwrap_or(link);
    }
    link
}

/// A key or a value. `+` stays a plus, and a `%` that begins no escape stays too.
pub(super) fn decode(part: &str) -> Option<String> {
    let mut text = percent_decoded(part)?;
    for _ in 1..ROUNDS {
        // Where every `%` still begins an escape, the text was encoded again on its way.
        if text.split('%').skip(1).all(|after| escape(after.as_bytes()).is_some()) {
            text = percent_decoded(&text).unwrap_or(text);
        }
    }
    Some(text)
}

/// The byte that two hexadecimal digits at the start of `bytes` stand for.
fn escape(bytes: &[u8]) -> Option<u8> {
    let digit = |at: usize| char::from(*bytes.get(at)?).to_digit(16);
    u8::try_from(16 * digit(0)? + digit(1)?).ok()
}

fn percent_decoded(text: &str) -> Option<String> {
    let (mut rest, mut bytes) = (text.as_bytes(), Vec::new());
    while let [first, tail @ ..] = rest {
        let escaped = escape(tail).filter(|_| *first == b'%');
        bytes.push(escaped.unwrap_or(*first));
        rest = if escaped.is_some() { &tail[2..] } else { tail };
    }
    String::from_utf8(bytes).ok()
}

/// The base64url digits of a link's data. Guessing is safe here, because a checksum follows.
pub(super) fn base64_digits(data: &str) -> Option<String> {
    let data = decode(data)?.replace('–', "--").replace('—', "---").replace('+', "-").replace('/', "_");
    let mut digits: String = data.chars().filter(|&c| !c.is_whitespace() && !"\u{ad}\u{200b}".contains(c)).collect();
    let end = digits.find(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '_').unwrap_or(digits.len());
    // Padding and punctuation may follow, but a setting that lost its `&` must not be dropped unseen.
    let rest = digits.split_off(end);
    (!rest.trim_end_matches('=').contains('=')).then_some(digits)
}
