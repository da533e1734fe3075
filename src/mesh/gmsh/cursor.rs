//! Reads the words and numbers of a file, as text or as bytes.

use super::error;
use crate::error::{Error, Result};

/// How a binary file stores numbers.
#[derive(Clone, Copy)]
pub struct Binary {
    pub big_endian: bool,
    /// The bytes of a count or a tag.
    pub width: usize,
}

#[derive(Clone)]
pub struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    /// Where the last word starts.
    last: usize,
    /// Numbers are text without it.
    pub binary: Option<Binary>,
    /// The name of the section that is being read.
    pub section: String,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, last: 0, binary: None, section: "MeshFormat".to_owned() }
    }

    fn cut_off(&self) -> Error {
        let section = &self.section;
        error(text!("This file is cut off: it ends inside its ${section} section. Save or copy it again.", section))
    }

    /// Blames what was read last.
    pub fn damaged(&self) -> Error {
        let section = &self.section;
        if self.at == self.bytes.len() {
            return self.cut_off();
        }
        if self.binary.is_some() {
            return error(text!(
                "The ${section} section of this binary file is damaged. Save the mesh again.",
                section
            ));
        }
        let line = 1 + self.bytes[..self.last].iter().filter(|&&byte| byte == b'\n').count();
        let found = printable(&self.bytes[self.last..self.at]);
        error(text!(
            "“{found}” on line {line} does not belong there: the ${section} section is damaged, or its counts are \
             wrong. Save the mesh again.",
            found,
            line,
            section
        ))
    }

    fn skip_while(&mut self, skips: fn(&u8) -> bool) {
        self.at += self.bytes[self.at..].iter().take_while(|byte| skips(byte)).count();
    }

    pub fn word(&mut self) -> Result<&'a [u8]> {
        self.skip_while(u8::is_ascii_whitespace);
        self.last = self.at;
        self.skip_while(|byte| !byte.is_ascii_whitespace());
        Some(&self.bytes[self.last..self.at]).filter(|word| !word.is_empty()).ok_or_else(|| self.cut_off())
    }

    /// The rest of the line. Binary numbers start right after it.
    pub fn line(&mut self) -> &'a [u8] {
        let start = self.at;
        self.skip_while(|&byte| byte != b'\n');
        self.at = (self.at + 1).min(self.bytes.len());
        self.bytes[start..self.at].trim_ascii()
    }

    /// Goes past the next place that has this text.
    pub fn pass(&mut self, text: &str) -> Result<()> {
        let starts = |it: &[u8]| it[0] == b'$' && it == text.as_bytes();
        self.at +=
            self.bytes[self.at..].windows(text.len()).position(starts).ok_or_else(|| self.cut_off())? + text.len();
        Ok(())
    }

    /// A number that is text even in a binary file.
    pub fn written<T: std::str::FromStr>(&mut self) -> Result<T> {
        str::from_utf8(self.word()?).ok().and_then(|word| word.parse().ok()).ok_or_else(|| self.damaged())
    }

    pub fn bits(&mut self, width: usize, big_endian: bool) -> Result<u64> {
        let bytes = self.bytes.get(self.at..self.at + width).ok_or_else(|| self.cut_off())?;
        self.at += width;
        let add = |sum: u64, &byte: &u8| sum << 8 | u64::from(byte);
        Ok(if big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rev().fold(0, add) })
    }

    /// A small whole number, without its sign, which at most tells an orientation.
    pub fn int(&mut self) -> Result<u64> {
        Ok(match self.binary {
            Some(binary) => u64::from((self.bits(4, binary.big_endian)? as i32).unsigned_abs()),
            None => self.written::<i64>()?.unsigned_abs(),
        })
    }

    /// A count or a tag.
    pub fn size(&mut self) -> Result<u64> {
        match self.binary {
            Some(binary) => self.bits(binary.width, binary.big_endian),
            None => self.written(),
        }
    }

    pub fn real(&mut self) -> Result<f64> {
        match self.binary {
            Some(binary) => self.bits(8, binary.big_endian).map(f64::from_bits),
            None => self.written(),
        }
    }

    /// So many numbers. The list grows as they are read, since the count may be wrong.
    pub fn many(&mut self, count: u64, read: fn(&mut Self) -> Result<u64>) -> Result<Vec<u64>> {
        (0..count).map(|_| read(self)).collect()
    }

    pub fn skip_reals(&mut self, count: u64) -> Result<()> {
        (0..count).try_for_each(|_| self.real().map(drop))
    }
}

/// The start of a word, fit for a sentence.
pub fn printable(word: &[u8]) -> String {
    String::from_utf8_lossy(&word[..word.len().min(40)]).replace(char::is_control, " ")
}
