//! What can be wrong with the text of a formula, and what the user is told.

use super::MOST_LEVELS;
use super::function::Function;
use super::glyph::is_name;
use super::grammar::{Grammar, Role};
use super::syntax::Span;
use super::words::{Unread, Words};
use crate::error::Error;
use crate::text::Text;
use std::ops::Range;

pub(super) enum Mistake {
    Empty,
    Character,
    Percent,
    Command,
    NotFinite,
    Unknown(String),
    /// An unknown name that can only be a function's.
    Function(String),
    /// A word that was meant as this derivative of u.
    Derivative(String),
    TooDeep,
    Unclosed,
    Unopened,
    Mismatched,
    Bars,
    NothingBefore,
    NothingAfter,
    Misplaced,
    Equals,
    Comma,
    DecimalComma,
    TwoNumbers,
    Index,
    NotFunction,
    Arguments(&'static Function),
    Brackets(&'static Function),
    FunctionPower,
    Fraction,
    /// An equation does not have two sides.
    Sides,
    /// It is not clear what a derivative is taken of.
    Operand,
    Dot,
    /// A condition is no equation.
    Condition,
    /// A derivative is taken along something that is no coordinate.
    Coordinate,
    /// A series has no last term.
    Endless,
    /// The index of a series stands beyond its term.
    Unbound,
    /// A bar has no place after it.
    Place,
    /// A case has no condition, or stands where cases cannot.
    Case,
    /// An integral lacks its differential or one bound.
    Integral,
    /// A definition that was declared with so many arguments has another number.
    Declared(usize),
    Beyond(Beyond),
}

/// A kind of equation that Malla does not solve.
#[derive(Clone, Copy, Debug)]
pub(in crate::formula) enum Beyond {
    Mixed,
    Order,
    FirstOrder,
    FullyNonlinear,
    NonlinearRate,
}

impl Beyond {
    pub fn message(self) -> Text {
        match self {
            Self::Mixed => text!(
                "This has a mixed derivative in space and time, such as u_xt, which Malla does not solve. Keep u_t in a \
                 term of its own."
            ),
            Self::Order => text!(
                "This is of third or fourth order or more, as the equations of beams and plates are. Malla solves \
                 equations of second order in space: use u_xx or div(a grad(u)) at most."
            ),
            Self::FirstOrder => text!(
                "This has no second derivative in space, and Malla does not solve equations of first order. Add a \
                 diffusion k laplacian(u), with a k that is small beside the speed times the length of the domain."
            ),
            Self::FullyNonlinear => text!(
                "This is not linear in the second derivatives of u, or multiplies them by its gradient. Malla takes \
                 them as div(a grad(u)), where a may depend on u and its gradient."
            ),
            Self::NonlinearRate => {
                text!("This is not linear in u_t. Malla takes it as d u_t, where d may depend on u and its gradient.")
            }
        }
    }
}

/// A mistake and its place. It is boxed to keep the parser's stack frames small.
pub(super) struct Slip(Box<(Mistake, Span)>);

impl From<Unread> for Mistake {
    fn from(unread: Unread) -> Self {
        match unread {
            Unread::Unknown(word) => Self::Unknown(word),
            Unread::Derivative(name) => Self::Derivative(name),
        }
    }
}

impl Mistake {
    #[cold]
    pub fn at(self, span: Span) -> Slip {
        Slip(Box::new((self, span)))
    }

    /// `typed` is the text to blame.
    fn message(&self, typed: &str, words: &Words) -> Text {
        let variables = &words.names.variables;
        match self {
            Self::Empty => text!("This formula is empty. Write a number, or a formula such as sin(pi x)."),
            Self::Character => {
                let typed = typed.escape_debug();
                text!(
                    "The character {typed} cannot be read here. Remove it, or write it with + - * / ^ and brackets.",
                    typed
                )
            }
            Self::Percent => text!("The sign % has two meanings. Write 0.05 for 5%, and mod(x, 2) for a remainder."),
            Self::Command => {
                text!("The LaTeX {typed} is not understood. Write it plainly, as in if(x < 1, 2, 3).", typed)
            }
            Self::NotFinite => text!("{typed} is not a finite number. Write one between -1e308 and 1e308.", typed),
            Self::Unknown(name) => unknown(name, typed, words),
            Self::Function(name) => match words.nearest(name) {
                Some(near) => text!("{typed} is not a known function. Did you mean {near}?", typed, near),
                None => {
                    text!("{typed} is not a known function. Write it with others, such as exp, sqrt and if.", typed)
                }
            },
            Self::Derivative(name) => {
                text!(
                    "{typed} is not a known name. Write {name} for the derivative, or put * between the factors of a product.",
                    typed,
                    name
                )
            }
            Self::TooDeep => text!(
                "This formula is nested more than {most} levels deep. Move inner parts into definitions.",
                most = MOST_LEVELS
            ),
            Self::Unclosed => text!("The bracket {typed} is never closed. Add its closing bracket.", typed),
            Self::Unopened => {
                text!("The bracket {typed} was never opened. Remove it, or add its opening bracket.", typed)
            }
            Self::Mismatched => {
                text!("The bracket {typed} does not match the last one opened. Close that one first.", typed)
            }
            Self::Bars => text!(
                "It is not clear how these bars pair up. Write abs(x) for an absolute value, and the word or between conditions."
            ),
            Self::NothingBefore => text!("Something is missing before {typed}. Write a number or a name there.", typed),
            Self::NothingAfter => text!("The formula stops after {typed}. Finish it, or remove {typed}.", typed),
            Self::Misplaced => {
                text!("{typed} cannot stand here. Remove it, or put the part that it starts in brackets.", typed)
            }
            Self::Equals => text!("A formula has no = sign. Write only the right-hand side, or use == to compare."),
            Self::Comma => text!(
                "A comma can only separate the arguments of a function, as in max(x, 0). Write a point in decimal numbers."
            ),
            Self::DecimalComma => {
                text!(
                    "{typed} has a decimal comma. Write it with a point: {mended}.",
                    typed,
                    mended = typed.replace("{,}", ",").replace(',', ".")
                )
            }
            Self::TwoNumbers => {
                text!("{typed} is two numbers in a row. Join them, or put + or * between them.", typed)
            }
            Self::Index => {
                text!("{typed} looks like an index, and formulas have none. Write x and y for the coordinates.", typed)
            }
            Self::NotFunction => {
                text!("{typed} is not a function, so it takes no arguments. Write {typed} alone.", typed)
            }
            Self::Arguments(function) => {
                text!(
                    "{typed} has the wrong number of arguments. Write it like {example}.",
                    typed,
                    example = example(function)
                )
            }
            Self::Brackets(function) => {
                text!(
                    "It is not clear what {typed} applies to. Put its argument in brackets, as in {example}.",
                    typed,
                    example = example(function)
                )
            }
            Self::FunctionPower => text!(
                "This power on {typed} is not clear. Write {typed}(x)^p for a power, and an inverse like asin(x).",
                typed
            ),
            Self::Fraction => text!("{typed} needs two parts in braces. Write it like {typed}{1}{2}.", typed),
            Self::Sides => text!("An equation has two sides and one = between them, as in -u'' + u = sin(x)."),
            Self::Operand => text!(
                "It is not clear what {typed} applies to. Put its argument in brackets, as in {example}.",
                typed,
                example = "div(k grad(u))"
            ),
            Self::Dot => text!("dot takes two vectors. Write it like dot([1, 0], grad(u))."),
            Self::Condition => text!(
                "A condition is an equation, with one = between its sides, such as {u} = 0 or d{u}/dn = 1.",
                u = variables.unknowns.first().map_or("u", String::as_str)
            ),
            Self::Coordinate => text!(
                "{typed} is not a coordinate of this domain, which has {list}. Use that, or give the domain the key {typed}.",
                typed,
                list = variables.coordinates().join(", ")
            ),
            Self::Endless => text!("A series needs a last term. Write a number here, such as 50, or a slider."),
            Self::Unbound => {
                text!(
                    "{typed} stands outside its series, which ends at a + or a -. Put the whole term in brackets.",
                    typed
                )
            }
            Self::Place => text!("Put the place in brackets after this bar, as in du/dx|_(x = 0)."),
            Self::Case => text!(
                "Cases cannot be read like this. Write them as if(x < 1, 2, 3), or by themselves as: 2 for x < 1, 3 otherwise."
            ),
            Self::Integral => {
                text!(
                    "An integral has both bounds or none, and ends in the differential of a coordinate, as in ∫_0^1 u dx."
                )
            }
            Self::Declared(count) => {
                text!("This definition has {count} arguments. Give it as many, or write its name alone.", count)
            }
            Self::Beyond(beyond) => beyond.message(),
        }
    }
}

impl Slip {
    pub fn error(self, field: &str, text: &str, words: &Words) -> Error {
        let (mistake, span) = match *self.0 {
            (Mistake::Unknown(name), span)
                if ["inf", "nan", "infinity"].contains(&name.to_ascii_lowercase().as_str()) =>
            {
                (Mistake::NotFinite, span)
            }
            other => other,
        };
        let message = mistake.message(&clipped(span.of(text)), words);
        let error = match mistake {
            Mistake::TooDeep => Error::limit(field, message),
            Mistake::Beyond(_) => Error::unsupported(field, message),
            Mistake::Unknown(name) if is_name(&name) && name != "exact" => {
                Error { unknown_name: Some(name), ..Error::input(field, message) }
            }
            _ => Error::input(field, message),
        };
        error.spanning(utf16(text, span))
    }
}

fn unknown(name: &str, typed: &str, words: &Words) -> Text {
    if name == "exact" {
        return text!("The name exact stands for the exact solution, and there is none. Give it in equation.exact.");
    }
    if name == "then" {
        return text!("{typed} is not a known name. Write a choice like if(x < 1, 2, 3).", typed);
    }
    let anywhere = Grammar { role: Role::Value, extended: true };
    if Function::added(name, anywhere).is_some_and(|function| function.binds() && function.name() != "sum")
        && name != "at"
    {
        return text!(
            "{typed} measures the solution, so it can stand only in output.values and time.until, with a bracket after it.",
            typed
        );
    }
    let letters: Vec<char> = name.split_once('_').map_or("", |parts| parts.1).chars().collect();
    if matches!(letters[..], [one, other] if one == other && one.is_alphabetic()) {
        return text!(
            "{typed} is not a known name. If it is a derivative, give the domain the key {axis}: it has only {list}.",
            typed,
            axis = letters[0],
            list = words.names.variables.coordinates().join(", ")
        );
    }
    match unbracketed_call(name).or_else(|| words.nearest(name).as_deref().map(clipped)) {
        Some(near) => {
            text!(
                "{typed} is not a known name. Did you mean {near}? If not, add it as a parameter or a definition.",
                typed,
                near
            )
        }
        None => text!("{typed} is not a known name. Add it as a parameter or a definition.", typed),
    }
}

/// `sin(x)` for `sinx`.
fn unbracketed_call(word: &str) -> Option<String> {
    let (function, argument) = word.split_at_checked(word.len().checked_sub(1)?)?;
    (Function::named(function)?.takes(1) && "xytur".contains(argument)).then(|| format!("{function}({argument})"))
}

fn example(function: &Function) -> String {
    format!("{}{}", function.name(), function.example())
}

/// Text short enough to quote in a sentence.
pub(in crate::formula) fn clipped(text: &str) -> String {
    let head = text.char_indices().nth(30).map(|(at, _)| at);
    let tail = text.char_indices().nth_back(29).map(|(at, _)| at);
    match head.zip(tail) {
        Some((head, tail)) if head < tail => format!("{}…{}", &text[..head], &text[tail..]),
        _ => text.to_owned(),
    }
}

/// A span in the units that a browser counts.
pub(in crate::formula) fn utf16(text: &str, span: Span) -> Range<usize> {
    let units = |end| text[..end].encode_utf16().count();
    units(span.start)..units(span.end)
}
