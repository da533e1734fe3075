//! Characters as they are pasted from papers and word processors, made plain without losing their places.

use super::syntax::Span;

/// A plain character, and the typed text that it stands for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Glyph {
    pub plain: char,
    pub span: Span,
}

const GREEK_NAMES: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
    sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega";
const GREEK_LETTERS: &str = "αβγδεζηθικλμνξοπρστυφχψωΓΔΘΛΞΣΥΦΨΩ";

fn greek() -> impl Iterator<Item = (&'static str, char)> {
    GREEK_NAMES.split(' ').zip(GREEK_LETTERS.chars())
}

/// The letter that a name such as `alpha` spells.
pub(in crate::formula) fn greek_letter(name: &str) -> Option<char> {
    greek().find(|&(known, _)| known == name).map(|(_, letter)| letter)
}

/// A word with its Greek letters spelt out, so that `α` and `alpha` are one name.
pub(super) fn spelt(word: &[Glyph]) -> String {
    let mut spelt = String::new();
    for &Glyph { plain, .. } in word.iter().filter(|glyph| primes(glyph.plain) == 0) {
        match (!plain.is_ascii()).then(|| greek().find(|&(_, letter)| letter == plain)).flatten() {
            Some((name, _)) => spelt.push_str(name),
            None if plain == '∞' => spelt.push_str("inf"),
            None => spelt.push(plain),
        }
    }
    spelt + &"'".repeat(word.iter().map(|glyph| primes(glyph.plain)).sum())
}

/// How many primes a character is. A name may have some, as the heat flux q″ has.
pub(super) fn primes(plain: char) -> usize {
    ["'", "″\"”", "‴"].iter().position(|signs| signs.contains(plain)).map_or(0, |place| place + 1)
}

/// Those of a key, in which LaTeX's backslashes and braces only spell the name.
pub(super) fn name_glyphs(name: &str) -> Vec<Glyph> {
    glyphs(name).into_iter().filter(|glyph| !"\\{}".contains(glyph.plain)).collect()
}

/// Whether a name can go on with this character. π stands alone, as in `kπx`.
pub(in crate::formula) fn continues_name(plain: char) -> bool {
    (plain.is_alphabetic() && plain != 'π' && superscript(plain).is_none())
        || plain.is_ascii_digit()
        || matches!(plain, '_' | '∞' | '\u{300}'..='\u{36f}')
}

/// Whether a formula could refer to this name.
pub fn is_name(name: &str) -> bool {
    let glyphs = name_glyphs(name);
    name == "π"
        || glyphs.first().is_some_and(|first| first.plain.is_alphabetic())
            && glyphs.iter().all(|glyph| continues_name(glyph.plain) || primes(glyph.plain) > 0)
}

/// The text in plain characters: `x²` becomes `x^{2}`, `a₁` becomes `a_1` and `½` becomes `\frac12`. What could
/// be misread that way, as `eˣ²` could, is left for the lexer to refuse.
pub(super) fn glyphs(text: &str) -> Vec<Glyph> {
    let mut glyphs = Vec::with_capacity(text.len());
    let mut before = ' ';
    for (start, typed) in text.char_indices().filter(|&(_, typed)| !is_invisible(typed)) {
        let span = Span { start, end: start + typed.len_utf8() };
        let after = text[span.end..].chars().find(|&next| !is_invisible(next)).unwrap_or(' ');
        let mut push = |plain| glyphs.push(Glyph { plain, span });
        let follows_letter = superscript(before).is_some_and(char::is_alphabetic);
        if let Some(raised) = superscript(typed).filter(|it| after != '^' && !(it.is_ascii_digit() && follows_letter)) {
            if superscript(before).is_none() {
                "^{".chars().for_each(&mut push);
            }
            push(raised);
            if superscript(after).is_none() {
                push('}');
            }
        } else if let Some(lowered) = subscript(typed) {
            if subscript(before).is_none() {
                push('_');
            }
            push(lowered);
        } else if let Some(fraction) = fraction(typed) {
            r"\frac".chars().chain(fraction.chars()).for_each(push);
        } else {
            push(plain(typed));
        }
        before = typed;
    }
    if text.contains('\\') { without_decorations(&glyphs) } else { glyphs }
}

/// LaTeX that decorates one letter, with the mark that stands for it.
const DECORATIONS: [(&str, &str); 4] = [
    ("dot", "\u{307}"),
    ("bar overline", "\u{304}"),
    ("hat", "\u{302}"),
    ("mathcal mathscr mathbf boldsymbol vec", ""),
];

/// `\dot{q}` becomes q̇, `\mathcal{D}` becomes D, and `\infty` becomes ∞.
fn without_decorations(mut rest: &[Glyph]) -> Vec<Glyph> {
    let mut done = Vec::with_capacity(rest.len());
    while let Some((&first, tail)) = rest.split_first() {
        let length =
            if first.plain == '\\' { tail.iter().take_while(|it| it.plain.is_ascii_alphabetic()).count() } else { 0 };
        let (command, after) = (spelt(&tail[..length]), &tail[length..]);
        let mark = DECORATIONS.iter().find(|it| it.0.split(' ').any(|known| known == command)).map(|it| it.1);
        let (letters, taken) = match (mark, after.iter().take(3).map(|it| it.plain).collect::<Vec<_>>().as_slice()) {
            _ if command == "infty" => ("∞".to_owned(), length),
            (Some(mark), ['{', letter, '}']) if letter.is_alphabetic() => (format!("{letter}{mark}"), length + 3),
            (Some(mark), [' ', letter, ..]) if letter.is_alphabetic() => (format!("{letter}{mark}"), length + 2),
            _ => (first.plain.to_string(), 0),
        };
        done.extend(letters.chars().map(|plain| Glyph { plain, span: first.span.to(rest[taken].span) }));
        rest = &tail[taken..];
    }
    done
}

fn is_invisible(typed: char) -> bool {
    matches!(typed, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
}

fn translate(typed: char, from: &str, to: &str) -> Option<char> {
    if typed.is_ascii() { None } else { from.chars().zip(to.chars()).find(|pair| pair.0 == typed).map(|pair| pair.1) }
}

fn superscript(typed: char) -> Option<char> {
    translate(typed, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿˣʸᵗᵏᵘ", "0123456789+-()nxytku")
}

fn subscript(typed: char) -> Option<char> {
    translate(typed, "₀₁₂₃₄₅₆₇₈₉ₓₜ", "0123456789xt")
}

/// The numerator and the denominator.
fn fraction(typed: char) -> Option<&'static str> {
    let fractions = [('½', "12"), ('⅓', "13"), ('⅔', "23"), ('¼', "14"), ('¾', "34")];
    fractions.into_iter().find(|pair| pair.0 == typed).map(|pair| pair.1)
}

fn plain(typed: char) -> char {
    let code = u32::from(typed);
    let shifted = match code {
        // Full-width forms; then the alphabets of equation editors: Latin, italic Greek, and digits.
        0xff01..=0xff5e => code - 0xfee0,
        0x1d400..=0x1d6a3 => match (code - 0x1d400) % 52 {
            upper @ ..26 => u32::from('A') + upper,
            lower => u32::from('a') + lower - 26,
        },
        0x1d6fc..=0x1d714 => u32::from('α') + code - 0x1d6fc,
        0x1d7ce..=0x1d7ff => u32::from('0') + (code - 0x1d7ce) % 10,
        // MathML's invisible function application and times.
        0x2061 | 0x2062 => u32::from(' '),
        _ => code,
    };
    let lookalike = translate(typed, "−–—‐‑×·⋅∙•∗÷∕⁄∣ϵ𝜖ϑϕ𝜙ϱµℎℯ′’", "-----******///|εεθφφρμhe''");
    lookalike.or(char::from_u32(shifted)).unwrap_or(typed)
}
