//! Small matrices as they are written by hand: in fractions where they are such, as text and as LaTeX.

use crate::linalg::max_norm;
use crate::text::rounded;

/// The share of the largest entry by which rounding may have moved each.
const ROUNDING: f64 = 2e-13;
/// The chance that a number passes for a fraction, which bounds the denominators.
const CHANCE: f64 = 1e-4;
const MOST_DENOMINATOR: f64 = 1e5;

/// The simplest fraction that lies so near a number, from its continued fraction.
fn fraction(value: f64, near: f64) -> Option<String> {
    let ([mut before, mut last], mut rest) = ([[0.0, 1.0], [1.0, 0.0]], value.abs());
    loop {
        (before, last) = (last, [0, 1].map(|part| rest.floor() * last[part] + before[part]));
        let [above, below] = last;
        if !(below <= MOST_DENOMINATOR && (below == 1.0 || below * below * near <= CHANCE) && above < 1e9) {
            return None;
        } else if (above / below - value.abs()).abs() <= near {
            let whole = above.copysign(value) + 0.0;
            return Some(if below == 1.0 { whole.to_string() } else { format!("{whole}/{below}") });
        }
        rest = 1.0 / rest.fract();
    }
}

/// The entries of one matrix. They are fractions if all are such, unless their decimals end sooner.
pub fn as_by_hand(entries: &[f64]) -> Vec<String> {
    let near = ROUNDING * max_norm(entries);
    let decimals =
        |digits: usize| entries.iter().map(|&it| rounded(if it.abs() <= near { 0.0 } else { it }, digits)).collect();
    let length = |all: &Vec<String>| all.iter().map(String::len).sum::<usize>();
    let (exact, fractions): (Vec<_>, Option<Vec<_>>) =
        (decimals(11), entries.iter().map(|&it| fraction(it, near)).collect());
    let short = if exact == decimals(7) { exact.clone() } else { decimals(5) };
    fractions.filter(|all| length(all) <= length(&exact)).unwrap_or(short)
}

fn typeset(entry: &str) -> String {
    let (sign, size) = entry.strip_prefix('-').map_or(("", entry), |size| ("-", size));
    match (size.split_once('/'), size.split_once('e')) {
        (Some((above, below)), _) => format!(r"{sign}\frac{{{above}}}{{{below}}}"),
        (_, Some((digits, power))) => format!(r"{sign}{digits} \times 10^{{{power}}}"),
        _ => entry.to_owned(),
    }
}

/// An equation that gives a matrix of so many columns. It needs no package.
pub fn latex(name: &str, entries: &[String], columns: usize) -> String {
    let row = |row: &[String]| row.iter().map(|it| typeset(it)).collect::<Vec<_>>().join(" & ");
    let rows = entries.chunks(columns.max(1)).map(row).collect::<Vec<_>>().join(" \\\\[2pt]\n  ");
    format!(
        "\\[ {name} = \\left[\\begin{{array}}{{{}}}\n  {rows}\n\\end{{array}}\\right] \\]\n",
        "r".repeat(columns.max(1))
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_are_fractions_only_if_all_are() {
        assert_eq!(as_by_hand(&[1.0 / 3.0 + 1e-16, -0.5, 0.0, 4.0, -1e-17]), ["1/3", "-1/2", "0", "4", "0"]);
        assert_eq!(as_by_hand(&[1.0 / 5760.0, -1.0 / 11520.0]), ["1/5760", "-1/11520"]);
        assert_eq!(as_by_hand(&[0.5, 2f64.sqrt()]), ["0.5", "1.4142"]);
        assert_eq!(as_by_hand(&[1.48, -0.7312]), ["1.48", "-0.7312"]);
        assert_eq!(as_by_hand(&[2e4 * std::f64::consts::PI, f64::NAN]).len(), 2);
        assert_eq!(as_by_hand(&[3e-12, 2.1e11]), ["0", "2.1e11"]);
    }

    #[test]
    fn latex_has_fractions_and_powers() {
        let written = latex("K", &["-1/2", "1", "2.5e-7", "0"].map(str::to_owned), 2);
        assert!(written.contains(r"-\frac{1}{2} & 1 \\") && written.contains(r"2.5 \times 10^{-7} & 0"), "{written}");
    }
}
