//! A study's table as LaTeX that needs no package and fits the page of the class `article`.
//!
//! TeX breaks a `tabular` neither across nor down, so a large table is cut into several here, by estimated widths.

use super::columns::{Cell, Column};
use super::record::Study;
use super::table::{flat, is_words, joined};
use super::words::Spoilt;

/// The width of the text at 10, 11 or 12 points, in ems of `\footnotesize`, with a little to spare.
const PAGE_WIDTH: f64 = 38.0;
/// The lines under a heading that a page holds at any of those sizes.
const PAGE_LINES: usize = 42;
/// Twice `\tabcolsep`.
const GAP: f64 = 1.0;
/// Text that is wider than this is wrapped.
const WIDEST_CELL: f64 = 12.0;

const SYMBOLS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu \
                       νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda \
                       ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ≤leq ≥geq ≠neq ≈approx ±pm ×times ·cdot →to ∞infty ∇nabla ∂partial";

/// Whether pdfLaTeX has the character in its default fonts.
fn is_known(sign: char) -> bool {
    let latin = ('À'..='ž').contains(&sign) && !"ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(sign);
    sign.is_ascii() || latin || "¡¿–—‘’“”…°".contains(sign)
}

fn escaped(words: &str) -> String {
    let (mut out, mut before) = (String::new(), ' ');
    for sign in flat(words).chars() {
        let digit = |digits: &str| digits.chars().position(|digit| digit == sign);
        let symbol = SYMBOLS.split(' ').find_map(|entry| entry.strip_prefix(sign));
        out += &match (sign, digit("⁰¹²³⁴⁵⁶⁷⁸⁹"), digit("₀₁₂₃₄₅₆₇₈₉"), symbol) {
            ('&' | '%' | '$' | '#' | '_' | '{' | '}', ..) => format!("\\{sign}"),
            ('\\', ..) => r"\textbackslash{}".to_owned(),
            ('~', ..) => r"\textasciitilde{}".to_owned(),
            ('^', ..) => r"\textasciicircum{}".to_owned(),
            ('<', ..) => r"\textless{}".to_owned(),
            ('>', ..) => r"\textgreater{}".to_owned(),
            ('|', ..) => r"\textbar{}".to_owned(),
            // After the end of a row, either would be read as its argument.
            ('[' | '*', ..) => format!("{{{sign}}}"),
            // The default fonts have no guillemets, and babel makes a command of the straight quote.
            ('«', ..) => "``".to_owned(),
            ('"', ..) if matches!(before, ' ' | '(') => "``".to_owned(),
            ('»' | '"', ..) => "''".to_owned(),
            ('−', ..) => "$-$".to_owned(),
            ('ᵀ', ..) => "$^T$".to_owned(),
            (_, Some(power), ..) => format!("$^{power}$"),
            (_, _, Some(index), _) => format!("$_{index}$"),
            (.., Some(name)) => format!("$\\{name}$"),
            _ if is_known(sign) => sign.to_string(),
            // Only XeTeX and LuaTeX can read any other.
            _ => format!(r"\ifdefined\Umathcode {sign}\else?\fi{{}}"),
        };
        before = sign;
    }
    out
}

/// About how many ems wide Computer Modern sets this. It errs on the wide side.
fn width_of(plain: &str) -> f64 {
    let width = |sign: char| match sign {
        '.' | ',' | ' ' | 'i' | 'l' => 0.34,
        'm' | 'w' | '-' => 0.84,
        'a'..='z' | '0'..='9' => 0.52,
        _ => 1.05,
    };
    plain.chars().map(width).sum()
}

/// A cell as LaTeX, with the room that it takes.
struct Entry {
    code: String,
    width: f64,
    lines: usize,
}

impl Entry {
    fn text(words: &str, widest: f64) -> Self {
        let (code, width) = (escaped(words), width_of(words));
        if width <= widest {
            return Self { code, width, lines: 1 };
        }
        let code = format!(r"\parbox[t]{{{widest}em}}{{\raggedright {code}\strut}}");
        Self { code, width: widest, lines: (1.25 * width / widest).ceil() as usize }
    }

    fn of(cell: &Cell) -> Self {
        let plain = cell.plain();
        let (math, width) = match (cell, plain.split_once('e')) {
            (Cell::Empty | Cell::Order(None, None) | Cell::Words(_) | Cell::Remarks(..), _) => {
                return Self::text(&plain, WIDEST_CELL);
            }
            (Cell::Counts(counts), _) => (joined(counts, r" \times "), width_of(&plain) + 0.2),
            (Cell::Order(order, Some(why)), _) => {
                (format!("{}^{{{}}}", Cell::Order(*order, None).plain(), why.sign()[1]), width_of(&plain))
            }
            (_, Some((digits, power))) => {
                (format!(r"{digits} \times 10^{{{power}}}"), width_of(digits) + 2.3 + 0.85 * width_of(power))
            }
            _ => (plain.clone(), width_of(&plain)),
        };
        Self { code: format!("${math}$"), width, lines: 1 }
    }
}

/// The columns of each `tabular`. All begin with the first, which tells the rows apart, and an order stays by its error.
fn bands(columns: &[Column], widths: &[f64]) -> Vec<Vec<usize>> {
    let (indices, mut bands) = ((1..columns.len()).collect::<Vec<_>>(), vec![vec![0]]);
    let width = |band: &[usize]| band.iter().map(|&column| widths[column] + GAP).sum::<f64>();
    for group in indices.chunk_by(|_, &next| columns[next].is_order) {
        match bands.last_mut().filter(|band| width(band) + width(group) <= PAGE_WIDTH) {
            Some(band) => band.extend(group),
            None => bands.push([&[0], group].concat()),
        }
    }
    bands
}

/// The rows of one method, under its label in a comparison.
struct Block {
    label: Option<Entry>,
    rows: Vec<Vec<Entry>>,
}

/// Some columns of the table, as one `tabular` for each page.
fn tabulars(columns: &[Column], head: &[Entry], blocks: &[Block], band: &[usize]) -> Vec<String> {
    let line = |row: &[Entry]| {
        format!("  {} \\\\\n", band.iter().map(|&at| row[at].code.as_str()).collect::<Vec<_>>().join(" & "))
    };
    let height = |row: &[Entry]| band.iter().map(|&at| row[at].lines).max().unwrap_or(1);
    let sides: String = band.iter().map(|&at| if is_words(&columns[at].key) { 'l' } else { 'r' }).collect();
    let (mut pages, mut body, mut used) = (Vec::new(), String::new(), height(head) - 1);
    for Block { label, rows } in blocks {
        let above = label.as_ref().map_or(0, |label| label.lines);
        for (index, row) in rows.iter().enumerate() {
            if used + height(row) + if index == 0 { above } else { 0 } > PAGE_LINES && !body.is_empty() {
                pages.push(std::mem::take(&mut body));
                used = height(head) - 1;
            }
            if index == 0 || body.is_empty() {
                // Exponents would touch the rule.
                body += "  \\hline\\noalign{\\vskip 2pt}\n";
                body.extend(
                    label.iter().map(|it| format!("  \\multicolumn{{{}}}{{l}}{{{}}} \\\\\n", band.len(), it.code)),
                );
                used += above;
            }
            body += &line(row);
            used += height(row);
        }
    }
    pages.push(body);
    let whole = |body| {
        format!(
            "\\begin{{tabular}}{{{sides}}}\n  \\hline\\noalign{{\\vskip 2pt}}\n{}{body}  \\hline\n\\end{{tabular}}",
            line(head)
        )
    };
    pages.iter().map(whole).collect()
}

impl Study {
    /// The table as LaTeX that needs no package, with its notes below it. One that is too wide or too long for a page
    /// is cut into several `tabular`s.
    pub fn to_latex(&self) -> String {
        let mut columns = self.columns();
        let labelled = self.kind == super::Kind::Compare;
        columns.drain(..usize::from(labelled));
        let heading = |column: &Column| match column.key.as_str() {
            "h" => Entry { code: "$h$".to_owned(), width: 0.6, lines: 1 },
            _ => Entry::text(&column.heading, WIDEST_CELL),
        };
        let head: Vec<Entry> = columns.iter().map(heading).collect();
        let blocks: Vec<Block> = (self.series.iter())
            .map(|series| {
                let row = |row| columns.iter().map(|column| Entry::of(&(column.read)(series, row))).collect();
                let label = labelled.then(|| Entry::text(&series.label, PAGE_WIDTH - GAP));
                Block { label, rows: series.rows.iter().map(row).collect() }
            })
            .collect();
        let rows = || blocks.iter().flat_map(|block| &block.rows).chain([&head]);
        let widths: Vec<f64> =
            (0..columns.len()).map(|at| rows().map(|row| row[at].width).fold(0.0, f64::max)).collect();

        let mut out = "\\begingroup\\footnotesize\\setlength{\\tabcolsep}{0.5em}\n".to_owned();
        for tabular in bands(&columns, &widths).iter().flat_map(|band| tabulars(&columns, &head, &blocks, band)) {
            out += &format!("\\noindent{tabular}\\par\\medskip\n");
        }
        let sign = |why: Spoilt| format!("$^{{{}}}$ {}", why.sign()[1], escaped(&why.explanation().to_string()));
        let notes = self.signs().into_iter().map(sign).chain(self.footnotes().into_iter().map(|note| escaped(&note)));
        out.extend(notes.map(|note| format!("{{\\raggedright {note}\\par}}\n")));
        out + "\\endgroup\n"
    }
}
