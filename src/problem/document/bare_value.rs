//! Values without quotes, which are the commonest slip in TOML and in JSON.

use super::slip::Kind;
use toml::de::DeValue;

/// The unquoted value with which `text` begins, as far as its writer meant it to go.
pub(super) fn bare_value(text: &str, in_brackets: bool) -> &str {
    let mut open = 0_usize;
    let end = text.find(|character| {
        let ends = matches!(character, '\n' | '#') || (in_brackets && open == 0 && ",]}".contains(character));
        match character {
            '(' | '[' | '{' => open += 1,
            ')' | ']' | '}' => open = open.saturating_sub(1),
            _ => {}
        }
        ends
    });
    text[..end.unwrap_or(text.len())].trim_end()
}

/// What is wrong with an unquoted value, if the value itself is to blame.
pub(super) fn judge(value: &str, in_brackets: bool) -> Option<Kind> {
    let is_number = |text: &str| text.parse::<f64>().is_ok();
    // A number that is followed by more numbers or by the next key lacks a separator, not quotes.
    let runs_on = value.split_once([' ', ',', ';']).is_some_and(|(first, rest)| {
        is_number(first) && (rest.contains('=') || rest.split(' ').all(|word| word.is_empty() || is_number(word)))
    });
    match value.parse::<f64>() {
        _ if DeValue::parse(value).is_ok() => None,
        Ok(number) if number.is_finite() => Some(Kind::NumberForm(number)),
        Ok(_) => Some(Kind::NotFinite),
        _ if !value.ends_with(',') && is_number(&value.replacen(',', ".", 1)) => Some(Kind::DecimalComma),
        _ if ["true", "false"].iter().any(|word| value.eq_ignore_ascii_case(word)) => Some(Kind::Boolean),
        _ if value.starts_with('(') && bare_value(&value[1..], true).len() + 1 < value.len() => Some(Kind::RoundList),
        _ if runs_on => Some(if in_brackets { Kind::MissingComma } else { Kind::Other }),
        _ => Some(Kind::UnquotedText),
    }
}
