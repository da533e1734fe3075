//! A formula typeset as MathML Core, with brackets wherever its structure needs them and nowhere else.

use super::operation::Unary;
use super::read::{
    Action, Algebra, Clauses, Direction, Form, Function, Index, Names, Notation, Operator, Part, Relation, Symbol,
    Syntax, greek_letter,
};
use super::var::{Derivative, Var};
use std::mem::take;

/// How tightly a piece holds together, from the loosest up.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Level {
    Cases,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Fraction,
    Power,
    #[default]
    Atom,
}

/// One MathML element.
#[derive(Default)]
struct Piece {
    /// For cases, only the rows of the table, so that an `if` in the last branch can add to them.
    markup: String,
    level: Level,
    /// Whether it starts with a digit or a fraction, and so needs a dot after another factor.
    numeric: bool,
    /// Whether it is a vector, and so needs a dot after another.
    vector: bool,
    /// The entries of a list, side by side, for when it is a row of a matrix.
    cells: String,
}

impl Piece {
    fn new(level: Level, markup: String) -> Self {
        Self { markup, level, ..Self::default() }
    }

    /// The element, with no brackets.
    fn bare(self) -> String {
        match self.level {
            Level::Cases => format!("<mrow><mo>{{</mo><mtable>{}</mtable></mrow>", self.markup),
            _ => self.markup,
        }
    }

    /// The piece, in brackets if it holds less tightly than `level`.
    fn within(self, level: Level) -> Self {
        let vector = self.vector;
        if self.level < level {
            Self { vector, ..Self::new(Level::Atom, fenced("(", &self.bare(), ")")) }
        } else {
            self
        }
    }
}

/// One `mrow`. A `factor` is bracketed if it would need that in a product.
pub(super) fn typeset(syntax: &Syntax, names: &Names, factor: bool) -> String {
    let mut done: Vec<Piece> = Vec::with_capacity(syntax.parts.len());
    for form in &syntax.parts {
        let mut piece = |part: Part| take(&mut done[part]);
        let mut list = |level, word, parts: &[Part]| {
            let items: Vec<_> = parts.iter().map(|&part| piece(part).within(Level::Not).markup).collect();
            Piece::new(level, row(&items.join(&operator(word))))
        };
        let typeset = match form {
            Form::Number(value) => number(*value),
            Form::Name(it, _) => {
                let vector = matches!(it, Symbol::Normal | Symbol::Vector(_) | Symbol::Nabla);
                Piece { vector, ..Piece::new(Level::Atom, symbol(*it, syntax, names)) }
            }
            Form::At(part, place, _) => {
                applied(piece(*part).within(Level::Power).markup, place.iter().map(|&it| piece(it)).collect())
            }
            Form::Applied(part, arguments, _) => {
                applied(piece(*part).markup, arguments.iter().map(|it| piece(it.1)).collect())
            }
            Form::Integral(integrand, ranges, _) => ranges.iter().fold(piece(*integrand), |inner, (along, bounds)| {
                integral(inner, names.direction(*along), bounds.iter().map(|&it| piece(it).bare()).collect())
            }),
            Form::All(parts) => list(Level::And, "∧", parts),
            Form::Any(parts) => list(Level::Or, "∨", parts),
            Form::Not(part) => Piece::new(Level::Not, row(&(operator("¬") + &piece(*part).within(Level::Atom).markup))),
            Form::Sum(terms) => sum(terms.iter().map(|&(subtracted, term)| (subtracted, piece(term))).collect()),
            Form::Product(factors) => product(factors.iter().map(|&(divides, it)| (divides, piece(it))).collect()),
            Form::Power(base, exponent) => power(piece(*base), piece(*exponent)),
            Form::Call(function, arguments, _) => call(function, arguments.iter().map(|&it| piece(it)).collect()),
            Form::Derivative(operator, operand, _) => derivative(*operator, piece(*operand), names),
            Form::List(entries, _) => column(entries.iter().map(|&it| piece(it)).collect()),
            Form::Comparison(first, links) => {
                let mut markup = piece(*first).within(Level::Sum).markup;
                for &(relation, next) in links {
                    markup += &(operator(sign(relation)) + &piece(next).within(Level::Sum).markup);
                }
                Piece::new(Level::Comparison, row(&markup))
            }
        };
        done.push(typeset);
    }
    let Clauses { equations, places, .. } = &syntax.clauses;
    if equations.len() + places.len() > 1 {
        let clauses: Vec<String> = equations.iter().chain(places).map(|&part| take(&mut done[part]).markup).collect();
        return row(&clauses.join("<mo rspace=\"0.8em\">,</mo>"));
    }
    let whole = done.swap_remove(syntax.root());
    let markup = if factor { whole.within(Level::Product) } else { whole }.bare();
    if markup.starts_with("<mrow>") { markup } else { row(&markup) }
}

fn sign(relation: Relation) -> &'static str {
    match relation {
        Relation::Less => "<",
        Relation::AtMost => "≤",
        Relation::Greater => ">",
        Relation::AtLeast => "≥",
        Relation::Equal => "=",
        Relation::Unequal => "≠",
    }
}

fn number(value: f64) -> Piece {
    if value.is_infinite() {
        return Piece::new(Level::Atom, leaf("mi", "∞"));
    }
    let plain = |digits: &str| Piece { numeric: true, ..Piece::new(Level::Atom, leaf("mn", digits)) };
    let scientific = format!("{value:e}");
    match scientific.split_once('e').filter(|_| value != 0.0 && !(1e-4..1e7).contains(&value)) {
        None => plain(&value.to_string()),
        Some((mantissa, exponent)) => {
            let scale = power(plain("10"), plain(&exponent.replace('-', "−")));
            if mantissa == "1" {
                return scale;
            }
            let markup = row(&(leaf("mn", mantissa) + &operator("×") + &scale.markup));
            Piece { numeric: true, ..Piece::new(Level::Product, markup) }
        }
    }
}

fn symbol(symbol: Symbol, syntax: &Syntax, names: &Names) -> String {
    let (unknown, orders) = match symbol {
        Symbol::Var(Var::Unknown(unknown, derivative)) if derivative != Derivative::None => {
            (unknown, derivative.into())
        }
        Symbol::Partial(unknown, orders) => (unknown, orders),
        Symbol::Nabla => return "<mi mathvariant=\"normal\">∇</mi>".to_owned(),
        Symbol::Vector(_) => return format!("<mrow style=\"font-weight:bold\">{}</mrow>", name(&names.of(symbol))),
        Symbol::Index(local) => return name(&syntax.locals[local]),
        Symbol::Side(local) => return leaf("mtext", &syntax.locals[local]),
        Symbol::Value(place) => return name(&syntax.values[place]),
        _ => return name(&names.of(symbol)),
    };
    let lowered: Vec<String> = names.subscripts(orders).into_iter().map(name).collect();
    let lowered = if let [only] = &lowered[..] { only.clone() } else { row(&lowered.concat()) };
    format!("<msub>{}{lowered}</msub>", name(&names.of(Symbol::Var(Var::value(unknown.into())))))
}

/// A name as one element. Greek names become letters, and what follows an underscore becomes a subscript.
pub fn name(name: &str) -> String {
    if let Some(unknown) = name.strip_prefix(super::variables::EXACT_OF) {
        return format!("<msub>{}{}</msub>", self::name(unknown), leaf("mi", "exact"));
    }
    let letter = |word: &str| greek_letter(if word == "eps" { "epsilon" } else { word });
    let word = |word: &str| match letter(word) {
        Some(letter) => leaf("mi", &letter.to_string()),
        None if word == "inf" => leaf("mi", "∞"),
        None if word.bytes().all(|byte| byte.is_ascii_digit()) => leaf("mn", word),
        None if word.len() == 2 && word.bytes().all(|byte| b"xyt".contains(&byte)) => {
            row(&(leaf("mi", &word[..1]) + &leaf("mi", &word[1..])))
        }
        None => leaf("mi", word),
    };
    match name.split_once('_').filter(|(_, subscript)| !subscript.is_empty()) {
        Some((base, subscript)) => format!("<msub>{}{}</msub>", word(base), word(subscript)),
        None if letter(name).is_some() => word(name),
        None => leaf("mi", name),
    }
}

fn sum(terms: Vec<(bool, Piece)>) -> Piece {
    let mut markup = String::new();
    for (subtracted, term) in terms {
        if subtracted || !markup.is_empty() {
            markup += &operator(if subtracted { "−" } else { "+" });
        }
        markup += &term.within(Level::Product).markup;
    }
    Piece::new(Level::Sum, row(&markup))
}

/// Each run of factors stands over the run of divisors that follows it.
fn product(factors: Vec<(bool, Piece)>) -> Piece {
    let (mut pieces, mut above, mut below) = (Vec::new(), Vec::new(), Vec::new());
    let mut factors = factors.into_iter().peekable();
    while let Some((divides, factor)) = factors.next() {
        if divides { &mut below } else { &mut above }.push(factor);
        if divides && factors.peek().is_none_or(|(divides, _)| !divides) {
            let [above, below] = [&mut above, &mut below].map(|run| side_by_side(take(run)).bare());
            pieces
                .push(Piece { numeric: true, ..Piece::new(Level::Fraction, format!("<mfrac>{above}{below}</mfrac>")) });
        }
    }
    pieces.append(&mut above);
    side_by_side(pieces)
}

fn side_by_side(mut factors: Vec<Piece>) -> Piece {
    if factors.len() == 1 {
        return factors.remove(0);
    }
    let mut product = Piece::new(Level::Product, String::new());
    for factor in factors.into_iter().map(|factor| factor.within(Level::Product)) {
        if product.markup.is_empty() {
            product.numeric = factor.numeric;
        } else if factor.numeric || (factor.vector && product.vector) {
            product.markup += &operator("⋅");
        } else {
            // An invisible times, with a thin space that keeps names of several letters apart.
            product.markup += "<mo lspace=\"0\" rspace=\"0.1667em\">\u{2062}</mo>";
        }
        product.markup += &factor.markup;
        product.vector ^= factor.vector;
    }
    Piece { markup: row(&product.markup), ..product }
}

fn power(base: Piece, exponent: Piece) -> Piece {
    let base = base.within(Level::Atom);
    Piece {
        markup: format!("<msup>{}{}</msup>", base.markup, exponent.bare()),
        level: Level::Power,
        numeric: base.numeric,
        ..Piece::default()
    }
}

fn call(function: &Function, mut arguments: Vec<Piece>) -> Piece {
    let mut argument = |at: usize| take(&mut arguments[at]);
    let head = match function.action {
        Action::If => return cases(argument(0), argument(1), argument(2)),
        Action::Pow => return power(argument(0), argument(1)),
        Action::Apply(Unary::Sqrt) => {
            return Piece::new(Level::Power, format!("<msqrt>{}</msqrt>", argument(0).bare()));
        }
        Action::Apply(Unary::Abs) => return Piece::new(Level::Atom, fenced("|", &argument(0).bare(), "|")),
        Action::Apply(Unary::Floor) => return Piece::new(Level::Atom, fenced("⌊", &argument(0).bare(), "⌋")),
        Action::Ceil => return Piece::new(Level::Atom, fenced("⌈", &argument(0).bare(), "⌉")),
        Action::Apply(Unary::Bessel(order)) => name(&format!("J_{order}")),
        Action::Apply(Unary::Log10) => name("log_10"),
        Action::Cylinder(kind, order) => {
            let order = order.map_or_else(|| arguments.remove(0).bare(), |order| leaf("mn", &order.to_string()));
            format!("<msub>{}{order}</msub>", leaf("mi", &format!("{kind:?}")))
        }
        Action::Tensor(algebra @ (Algebra::Inner | Algebra::Outer)) => {
            let [left, right] = [0, 1].map(|at| argument(at).within(Level::Product).markup);
            let sign = operator(if algebra == Algebra::Inner { ":" } else { "⊗" });
            return Piece::new(Level::Product, row(&(left + &sign + &right)));
        }
        Action::Delta => name("delta"),
        Action::Heaviside => leaf("mi", "H"),
        Action::Sum => {
            let [term, index, from, to] = [0, 1, 2, 3].map(argument);
            let below = row(&(index.markup + &operator("=") + &from.bare()));
            let sign = format!("<munderover>{}{below}{}</munderover>", operator("∑"), to.bare());
            return Piece::new(Level::Sum, row(&(sign + &term.within(Level::Product).markup)));
        }
        // The rows of a table would fill the page.
        Action::Interp => {
            return applied(leaf("mi", "interp"), vec![argument(0), Piece::new(Level::Atom, operator("…"))]);
        }
        _ => leaf("mi", function.name()),
    };
    applied(head, arguments)
}

/// `parts` are the integrand, and then any bounds.
fn integral(integrand: Piece, coordinate: &str, bounds: String) -> Piece {
    let sign =
        if bounds.is_empty() { operator("∫") } else { format!("<msubsup>{}{bounds}</msubsup>", operator("∫")) };
    let differential = format!("<mspace width=\"0.17em\"/>{}{}", leaf("mi", "d"), name(coordinate));
    Piece::new(Level::Product, row(&(sign + &integrand.within(Level::Product).markup + &differential)))
}

fn applied(head: String, arguments: Vec<Piece>) -> Piece {
    let arguments: Vec<_> = arguments.into_iter().map(Piece::bare).collect();
    let arguments = fenced("(", &arguments.join(&operator(",")), ")");
    Piece::new(Level::Atom, row(&(head + &operator("\u{2061}") + &arguments)))
}

fn derivative(operator: Operator, operand: Piece, names: &Names) -> Piece {
    let upright = |sign: &str| format!("<mi mathvariant=\"normal\">{sign}</mi>");
    let raised = |base: String, order: u32| match order {
        1 => base,
        _ => format!("<msup>{base}<mn>{order}</mn></msup>"),
    };
    let operand = operand.within(Level::Atom).markup;
    let head = match operator {
        Operator::Grad => upright("∇"),
        Operator::Div => upright("∇") + "<mo lspace=\"0.1em\" rspace=\"0.1em\">⋅</mo>",
        Operator::Curl => upright("∇") + "<mo lspace=\"0.1em\" rspace=\"0.1em\">×</mo>",
        Operator::Laplacian => raised(upright("∇"), 2),
        Operator::Biharmonic => raised(upright("∇"), 4),
        Operator::Transpose => return Piece::new(Level::Power, format!("<msup>{operand}{}</msup>", upright("T"))),
        Operator::Entry(first, second) => {
            let index = |index| match index {
                Index::Number(number) => leaf("mn", &(number + 1).to_string()),
                Index::Along(direction) => name(names.direction(direction)),
            };
            let lowered: String = [first].into_iter().chain(second).map(index).collect();
            return Piece::new(Level::Atom, format!("<msub>{operand}{}</msub>", row(&lowered)));
        }
        Operator::Partial(orders, notation) => {
            let axes = || Direction::ALL.into_iter().map(|it| (name(names.direction(it)), u32::from(orders.of(it))));
            return Piece::new(
                Level::Power,
                match notation {
                    Notation::Prime => row(&(operand + &prime(orders.total() as usize))),
                    Notation::Subscript => {
                        let lowered: String = axes().map(|(axis, order)| axis.repeat(order as usize)).collect();
                        format!("<msub>{operand}{}</msub>", row(&lowered))
                    }
                    Notation::Leibniz => {
                        let above = raised(upright("∂"), axes().map(|axis| axis.1).sum());
                        let below =
                            axes().filter(|axis| axis.1 > 0).map(|(axis, order)| upright("∂") + &raised(axis, order));
                        let below = row(&below.collect::<String>());
                        return Piece::new(
                            Level::Fraction,
                            match operand.starts_with("<mi>") || operand.starts_with("<mrow style") {
                                true => format!("<mfrac>{}{below}</mfrac>", row(&(above + &operand))),
                                false => row(&format!("<mfrac>{above}{below}</mfrac>{operand}")),
                            },
                        );
                    }
                },
            );
        }
    };
    Piece { vector: operator == Operator::Grad, ..Piece::new(Level::Fraction, row(&(head + &operand))) }
}

/// The glyph is raised already, and would float if it were set as an exponent.
pub fn prime(count: usize) -> String {
    format!("<mo lspace=\"0.05em\" rspace=\"0\">{}</mo>", "′".repeat(count))
}

/// A vector as a column, or a matrix.
fn column(entries: Vec<Piece>) -> Piece {
    let vector = entries.iter().all(|entry| entry.cells.is_empty());
    let cell = |entry: Piece| match entry.cells.is_empty() {
        true => format!("<mtd>{}</mtd>", entry.bare()),
        false => entry.cells,
    };
    let cells: Vec<String> = entries.into_iter().map(cell).collect();
    let table = format!("<mtable><mtr>{}</mtr></mtable>", cells.join("</mtr><mtr>"));
    Piece { vector, cells: cells.concat(), ..Piece::new(Level::Atom, fenced("(", &table, ")")) }
}

fn cases(condition: Piece, then: Piece, otherwise: Piece) -> Piece {
    let line = |value: Piece, when: String| format!("<mtr><mtd>{}</mtd><mtd>{when}</mtd></mtr>", value.bare());
    let first = line(then, leaf("mtext", &format!("{}\u{a0}", text!("if"))) + &condition.bare());
    let rest = match otherwise.level {
        Level::Cases => otherwise.markup,
        _ => line(otherwise, leaf("mtext", &text!("otherwise").to_string())),
    };
    Piece::new(Level::Cases, first + &rest)
}

fn fenced(open: &str, inside: &str, close: &str) -> String {
    // Without a font for mathematics, a bracket that may stretch at all comes out far too large.
    let tall = inside.contains("<mfrac>") || inside.contains("<mtable>");
    let [open, close] = [open, close].map(|bracket| format!("<mo stretchy=\"{tall}\">{bracket}</mo>"));
    row(&(open + inside + &close))
}

fn row(inside: &str) -> String {
    format!("<mrow>{inside}</mrow>")
}

fn operator(sign: &str) -> String {
    leaf("mo", sign)
}

/// An element that holds text, which is escaped.
fn leaf(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"))
}
