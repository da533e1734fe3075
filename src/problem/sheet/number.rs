//! A number as it stands in a file: its value, and how many digits were written.

/// Beyond this, the difference of two numbers could overflow.
const LARGEST: f64 = 1e300;

#[derive(Clone, Copy, Default)]
pub(in crate::problem) struct Number {
    pub value: f64,
    /// The power of ten of its last digit. A fraction such as 1/3 is exact, and has none.
    last: Option<i32>,
    /// Its decimal point or comma.
    pub mark: Option<char>,
}

impl Number {
    /// Reads `0.25`, `0,25`, `2.5e-1`, Fortran's `2.5D-1` or `1/4`.
    pub(in crate::problem) fn read(word: &str) -> Option<Self> {
        let mark = word.chars().find(|character| matches!(character, '.' | ','));
        let plain = word.replace(',', ".").replace(['−', '–'], "-").replace(['d', 'D', 'E'], "e");
        let (value, last) = if let Some((above, below)) = plain.split_once('/') {
            (above.parse::<i64>().ok()? as f64 / below.parse::<u64>().ok()? as f64, None)
        } else {
            let (digits, exponent) = plain.split_once('e').unwrap_or((&plain, "0"));
            let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
            (plain.parse().ok()?, Some(i32::from(exponent.parse::<i16>().ok()?) - i32::try_from(decimals).ok()?))
        };
        (value.abs() < LARGEST).then_some(Self { value, last, mark })
    }

    /// Reads a number whose decimal mark is `mark`. The other mark, a space or an apostrophe may part its thousands.
    pub(in crate::problem) fn grouped(word: &str, mark: char) -> Option<Self> {
        let other = if mark == '.' { ',' } else { '.' };
        let parts = |c: char| c == other || matches!(c, ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’');
        let Some(separator) = word.chars().find(|&c| parts(c)) else { return Self::read(word) };
        let (whole, decimals) = word.split_once(mark).unwrap_or((word, ""));
        let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let mut groups = whole.trim_start_matches(['+', '-', '−', '–']).split(separator);
        let leads =
            groups.next().is_some_and(|it| (1..=3).contains(&it.len()) && are_digits(it) && !it.starts_with('0'));
        let is_grouped = leads && groups.all(|group| group.len() == 3 && are_digits(group)) && are_digits(decimals);
        is_grouped.then(|| Self::read(&word.replace(separator, "")))?
    }

    pub(in crate::problem) fn halfway_to(&self, other: &Self) -> Self {
        Self { value: self.value + (other.value - self.value) / 2.0, last: None, mark: None }
    }

    /// The whole numbers on either side of its decimal comma.
    pub(in crate::problem) fn halves(&self) -> Option<(f64, f64)> {
        let last = self.last.filter(|_| self.mark == Some(','))?;
        Some((self.value.trunc(), (self.value.fract().abs() * libm::exp10(-f64::from(last))).round()))
    }

    /// How far it may lie from the number that was rounded to give it.
    pub(in crate::problem) fn rounding(&self) -> f64 {
        self.last.map_or(0.0, half_unit)
    }
}

/// The digits that the writer of a file kept. One number cannot tell, since `0.25` may stand for `0.250000`.
pub(in crate::problem) struct Precision {
    /// The finest last place, for a writer that keeps a number of decimals.
    last: i32,
    /// The most significant digits, for one that keeps a number of those.
    digits: i32,
}

impl Precision {
    pub(in crate::problem) fn of<'a>(numbers: impl Iterator<Item = &'a Number>) -> Self {
        let exact = (-i32::from(i16::MAX), 17);
        let places = numbers.filter(|number| number.value != 0.0).map(|number| {
            number.last.map_or(exact, |last| (last, libm::log10(number.value.abs()).floor() as i32 - last + 1))
        });
        let (last, digits) = places.fold((0, 1), |(last, digits), one| (one.0.min(last), one.1.max(digits)));
        Self { last, digits }
    }

    /// How far a value of the file may lie from the true one.
    pub(in crate::problem) fn rounding(&self, value: f64) -> f64 {
        if value == 0.0 {
            return 0.0;
        }
        half_unit(self.last.max(libm::log10(value.abs()).ceil() as i32 - self.digits))
    }
}

fn half_unit(place: i32) -> f64 {
    0.5 * libm::exp10(place.into())
}
