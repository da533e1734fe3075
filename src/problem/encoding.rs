//! The one place where bytes become text, however an editor or a spreadsheet saved them.

use crate::{Error, Result};
use std::ops::Range;

/// Bytes 0x80 to 0x9F of Windows-1252. Its other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads UTF-8, UTF-16, UTF-32 or Windows-1252. The text has no byte-order mark, and its lines end in `\n`.
pub(crate) fn decode(bytes: &[u8], field: &str) -> Result<String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") || bytes.starts_with(b"{\\rtf") {
        let message = text!("This is a spreadsheet, a word processor's file or an archive. Save it as plain text.");
        return Err(Error::input(field, message));
    }
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        [0xFF, 0xFE, ..] => utf16(bytes, u16::from_le_bytes),
        [0xEF, 0xBB, 0xBF, ..] => String::from_utf8(bytes.to_vec()).ok(),
        _ if high_bytes_at(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ if high_bytes_at(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ => Some(match String::from_utf8(bytes.to_vec()) {
            Ok(text) => text,
            Err(_) => windows_1252(bytes, field)?,
        }),
    };
    // Old programs end a file with Ctrl-Z, and some pad it with zeros.
    match text.as_deref().map(|text| text.trim_end_matches(['\u{1a}', '\0'])) {
        Some(text) if !text.contains('\0') => Ok(characters(text).map(|(_, character)| character).collect()),
        _ => {
            Err(Error::input(field, text!("This file is not text, or it is damaged. Save it as plain text in UTF-8.")))
        }
    }
}

/// The characters of a text without its byte-order mark and with `\n` for each line end, each with its offset in
/// UTF-16 code units in the text as it was given.
pub(super) fn characters(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut offset, mut previous) = (0, '\0');
    let placed = text.chars().filter_map(move |character| {
        let (at, repeats) = (offset, previous == '\r' && character == '\n');
        (offset, previous) = (offset + character.len_utf16(), character);
        (!repeats).then_some((at, if character == '\r' { '\n' } else { character }))
    });
    placed.skip_while(|&(_, character)| character == '\u{feff}')
}

/// The UTF-16 code units of `typed` that some bytes of `plain` stand for, which has a character for each of its
/// [`characters`].
pub(super) fn utf16_range(typed: &str, plain: &str, bytes: Range<usize>) -> Range<usize> {
    let offset = |byte: usize| {
        let index = plain.char_indices().take_while(|&(at, _)| at < byte).count();
        characters(typed).nth(index).map_or_else(|| typed.encode_utf16().count(), |(at, _)| at)
    };
    offset(bytes.start)..offset(bytes.end)
}

/// Whether the bytes at even or odd places are mostly zero, as the high bytes of UTF-16 are in any file of ours.
fn high_bytes_at(bytes: &[u8], parity: usize) -> bool {
    let units = bytes.as_chunks::<2>().0;
    let ascii = units.iter().filter(|unit| unit[parity] == 0 && unit[1 - parity] != 0).count();
    2 * ascii > units.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).map(|character| character.ok()).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect()
}

/// No file says that it is in a code page, so this one is assumed only where the text looks Western European.
fn windows_1252(bytes: &[u8], field: &str) -> Result<String> {
    let is_foreign = |run: &[u8]| run.iter().all(|byte| matches!(byte, 0x80..=0x90 | 0x95..=0x9F | 0xA1..));
    let is_utf8 = |run: &[u8]| matches!(run, [0xC2 | 0xC3, 0x80..=0xBF, ..] | [0xE2, 0x80..=0xBF, 0x80..=0xBF, ..]);
    if let Some(at) = bytes.windows(4).position(|run| is_foreign(run) || is_utf8(run)) {
        let line = characters(&String::from_utf8_lossy(&bytes[..at])).filter(|&(_, c)| c == '\n').count() + 1;
        let message =
            text!("Line {line} is in an encoding that cannot be told, or in two. Save the file as UTF-8.", line);
        return Err(Error::input(field, message));
    }
    let special = |byte: u8| WINDOWS_1252.chars().nth(usize::from(byte.checked_sub(0x80)?));
    Ok(bytes.iter().map(|&byte| special(byte).unwrap_or(char::from(byte))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let clean = "título = “5 € – Ÿ”\nx = 1\n";
        for end in ["\n", "\r\n", "\r"] {
            let (plain, marked) = (clean.replace('\n', end), format!("\u{feff}{}", clean.replace('\n', end)));
            let mut files = vec![
                [b"t\xEDtulo = \x935 \x80 \x96 \x9F\x94", end.as_bytes(), b"x = 1", end.as_bytes(), b"\x1A"].concat(),
                marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
                marked.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect(),
            ];
            for text in [plain, marked] {
                files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
                files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
                files.push(text.into_bytes());
            }
            for file in files {
                assert_eq!(decode(&file, "").unwrap(), clean, "{file:?}");
            }
        }
    }

    #[test]
    fn other_code_pages_are_not_guessed() {
        let cyrillic = b"x = 1\r\ntitle = '\xD2\xE5\xEF\xEB\xEE'";
        let mixed = b"a = 'a\xF1o'\rb = 'a\xC3\xB1o'";
        for file in [&cyrillic[..], mixed] {
            assert!(decode(file, "").unwrap_err().to_string().starts_with("Line 2 is in an encoding"));
        }
    }

    #[test]
    fn what_is_not_text_is_refused() {
        let files: [&[u8]; 5] =
            [b"PK\x03\x04", b"{\\rtf1", b"\x89PNG\r\n\0\0\0\rIHDR", b"\xFF\xFEa\0b", b"\xEF\xBB\xBF\xF1"];
        for file in files {
            assert_eq!(decode(file, "domain.mesh").unwrap_err().field.as_deref(), Some("domain.mesh"));
        }
    }
}
