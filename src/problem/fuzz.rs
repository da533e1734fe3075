//! Seeded damage for the tests of the readers.

/// Marsaglia's xorshift generator.
pub(super) struct Random(pub u64);

impl Random {
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) as usize % bound
    }

    pub(super) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// The text with a few pieces cut, repeated or replaced by awkward ones.
    pub(super) fn damage(&mut self, text: &str) -> String {
        const PIECES: &str = "\" ' \"\"\" ''' “ ” ’ \\ [ ] { } ( ) = , . : ; # % & / - − 0 9 e 1e999 1e-320 nan null \
                              \n \r \t \0 \u{a0} \u{feff} é 😀 %25 %F0 \\u 1979-05-27";
        let pieces: Vec<&str> = PIECES.split(' ').chain([" ", ""]).collect();
        let mut text: Vec<char> = text.chars().collect();
        for _ in 0..=self.below(3) {
            let start = self.below(text.len() + 1);
            let end = (start + self.pick(&[0, 0, 1, 1, 3, 20, 1000])).min(text.len());
            let piece =
                if self.below(8) == 0 { text[start..end].repeat(2) } else { self.pick(&pieces).chars().collect() };
            text.splice(start..end, piece);
        }
        text.into_iter().collect()
    }
}
