//! Why a formula that has been parsed has no meaning, and what the user is told.

use crate::error::{Error, ErrorCode};
use crate::formula::read::{Beyond, Span, is_name, plain_name, utf16};
use crate::formula::variables::Variables;
use crate::text::Text;

/// Of a series, of a table, and of a problem's measures or deltas.
pub const MOST_TERMS: usize = 2000;
pub const MOST_ROWS: usize = 1000;
pub const MOST_PLACEHOLDERS: usize = 500;

pub(in crate::formula) enum Fault {
    Beyond(Beyond),
    /// The same in a formula that is no equation.
    TooHigh,
    /// A number stands for a vector, or the reverse.
    Rank,
    /// A subscript or a raised T follows what is no tensor, or has no such entry.
    Entry,
    /// A symmetry needs an entry that a tensor does not have.
    Hoop,
    /// A measure over space, where there is none.
    Ordinary,
    /// A derivative would have to be taken across a jump.
    Jump,
    /// A prime in two dimensions.
    Prime,
    /// A derivative along a coordinate that an interval does not have.
    Axis(&'static str),
    /// A prime on a constant.
    Constant,
    Symmetry,
    /// The arguments of a place do not fit the coordinates.
    Place,
    /// An integral or a place does not run along one line.
    Line,
    /// A definition cannot be taken at another argument.
    Argument,
    Seed,
    Bounds,
    Columns,
    Lengths(usize, usize),
    Knots,
    Terms,
    Rows,
    Placeholders,
    Size,
}

pub(in crate::formula) type Outcome<T> = Result<T, Fault>;

/// A fault, and the text to blame.
pub(in crate::formula) struct Refusal(pub Fault, pub Option<Span>);

impl Fault {
    fn message(&self, variables: &Variables) -> Text {
        let (axes, u) = (&variables.axes, &variables.unknowns[0]);
        match *self {
            Self::Beyond(beyond) => beyond.message(),
            Self::TooHigh if variables.system => {
                text!(
                    "This derivative is too high. There are four in space at most, and two in time. Name a lower one as an unknown, as in v = u_t, and write a system."
                )
            }
            Self::Entry => text!(
                "This has no such entry, or is no tensor. A vector q has q_1 and q_2, and a tensor s has s_11 to s_22, \
                 and under a symmetry s_33. For a name of its own, define it."
            ),
            Self::Hoop => text!(
                "Under a symmetry this needs the hoop terms of a tensor, which are not known here. Build it from grad(u) \
                 and identity in the coordinates r and z, or write the equations out."
            ),
            Self::Ordinary => text!(
                "With no domain there is nothing to take this over. Write the unknown alone for its value at the end, or \
                 add an equation that sums it up, as in S' = {u}.",
                u
            ),
            Self::TooHigh => text!(
                "This is not a derivative that a formula can use. There are two in space at most, or one in time alone."
            ),
            Self::Jump => text!(
                "This needs the derivative of something that may jump. Keep a coefficient that jumps inside the \
                 divergence, as in div(k grad(u)), and write one that only bends with abs, min or max."
            ),
            Self::Rank if axes.len() == 1 => {
                text!("In one dimension there are no vectors. Remove the comma, or write a decimal point.")
            }
            Self::Rank => text!(
                "Vectors and numbers are mixed up here. div takes a vector, as in div([1, x] u), and a vector times \
                 another is a number, as in [1, x] * grad(u)."
            ),
            Self::Axis("y") => text!(
                "{name} needs two dimensions, and this problem has only {axis}. Remove {name}, or give domain.y.",
                name = "y",
                axis = axes[0]
            ),
            Self::Axis(typed) => text!(
                "{typed} is not a coordinate of this domain, which has {list}. Use that, or give the domain the key {typed}.",
                typed,
                list = axes[0]
            ),
            Self::Prime => text!(
                "In two dimensions a prime does not say which derivative. Write {first} or {second}.",
                first = format!("{u}_{}", variables.coordinates()[0]),
                second = format!("{u}_{}", variables.coordinates()[1])
            ),
            Self::Constant => {
                text!(
                    "A prime is a derivative, and that of a constant is 0. Remove it, or name the constant without one."
                )
            }
            Self::Symmetry => text!(
                "This depends on whether r is the radius of a cylinder or of a sphere. Set domain.symmetry to \
                 \"cylinder\" or \"sphere\", or spell it out, as in 1/r d/dr(r d{u}/dr).",
                u
            ),
            Self::Place => text!(
                "A point here has the coordinates {list}. Give a number for each, as in {example}.",
                list = variables.coordinates().join(", "),
                example = format!("{u}({})", ["0.5", "1"][..axes.len()].join(", "))
            ),
            Self::Line => text!(
                "This must run along one line of a coordinate, as ∫ u(1, y) dy does in two dimensions. Over the domain \
                 or a side, write integral(u) or maximum(u, right)."
            ),
            Self::Argument => text!(
                "This definition holds the unknown or a polar coordinate, so it cannot be taken at another place. Write \
                 its name alone."
            ),
            Self::Seed => text!("The seed of noise must be a constant, as in noise(1)."),
            Self::Bounds => text!(
                "The bounds of a series must be numbers or parameters, as in sum(sin(n x)/n, n, 1, 20). They cannot \
                 depend on a variable or on another index."
            ),
            Self::Columns => {
                text!("A table has two lists of two or more entries, as in interp(x, [0, 1, 2], [5, 7, 8]).")
            }
            Self::Lengths(first, second) => text!(
                "The lists of this table have {first} and {second} entries. Give both as many, with a point in decimal \
                 numbers.",
                first,
                second
            ),
            Self::Knots => text!("The first list of a table must hold constants that rise steadily, each once."),
            Self::Terms => text!("A series can have {most} terms at most. Take fewer.", most = MOST_TERMS),
            Self::Rows => text!("A table can have {most} rows at most. Leave some out.", most = MOST_ROWS),
            Self::Placeholders => text!(
                "A problem can have {most} deltas, and as many points and integrals among its values. Use fewer.",
                most = MOST_PLACEHOLDERS
            ),
            Self::Size => text!("The derivatives and series in this take too many operations. Use fewer."),
        }
    }
}

impl Refusal {
    pub fn error(self, field: &str, text: &str, variables: &Variables) -> Error {
        let code = match self.0 {
            Fault::Beyond(_) | Fault::Jump | Fault::Hoop => ErrorCode::Unsupported,
            Fault::Terms | Fault::Rows | Fault::Placeholders | Fault::Size => ErrorCode::Limit,
            _ => ErrorCode::Input,
        };
        let typed = self.1.filter(|_| matches!(self.0, Fault::Entry)).map(|span| span.of(text));
        let unknown_name = typed.map(|it| if is_name(it) { plain_name(it) } else { "T".to_owned() });
        let span = self.1.map(|span| utf16(text, span));
        Error { span, unknown_name, ..Error::new(code, self.0.message(variables)).at(field) }
    }

    /// Whether an error says that vectors and numbers are mixed up.
    pub fn is_of_rank(error: &Error, variables: &Variables) -> bool {
        [Fault::Rank, Fault::Entry].iter().any(|fault| *error.message == fault.message(variables))
    }
}
