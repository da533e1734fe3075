//! The words of the `study` table, and what they are called in tables and plots.

use crate::field::Errors;
use crate::text::Text;
use serde::{Deserialize, Serialize};

/// An enumeration whose cases are words of the format.
pub trait Choice: Copy + 'static {
    const CASES: &[Self];
    const WORDS: &[&str];
}

macro_rules! choices {
    ($(#[$about:meta])* $name:ident { $($(#[$meaning:meta])* $case:ident = $word:literal),* $(,)? }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum $name { $($(#[$meaning])* #[serde(rename = $word)] $case),* }

        impl Choice for $name {
            const CASES: &[Self] = &[$(Self::$case),*];
            const WORDS: &[&str] = &[$($word),*];
        }

        impl $name {
            /// How documents and CSV files spell it.
            pub fn word(self) -> &'static str {
                Self::WORDS[self as usize]
            }
        }
    };
}

choices! {
    /// A kind of study.
    Kind {
        /// The errors of one method, as something is refined.
        Refine = "refine",
        /// The same for several methods.
        Compare = "compare",
        /// An output against a parameter.
        Sweep = "sweep",
    }
}

choices! {
    /// What is refined.
    Vary {
        /// The cells.
        Mesh = "mesh",
        /// The polynomial degree.
        Degree = "degree",
        /// The time step.
        Step = "step",
    }
}

choices! {
    /// What errors are plotted against.
    Against {
        /// Whatever is refined: h, the degree or the step.
        Size = "h",
        /// The size of the global system.
        Unknowns = "unknowns",
        /// The time taken.
        Time = "time",
    }
}

choices! {
    /// What the plot shows.
    Show {
        /// The errors.
        Errors = "errors",
        /// The solutions of one level.
        Solutions = "solutions",
        /// The iterations of conjugate gradients.
        Iterations = "iterations",
        /// The condition number.
        Condition = "condition",
    }
}

impl Show {
    /// Whether it is of the global matrix, so that the study measures no errors.
    pub(crate) fn is_of_matrix(self) -> bool {
        matches!(self, Self::Iterations | Self::Condition)
    }
}

choices! {
    /// A measure of the error, as in [`Errors`].
    Norm {
        /// The L2 norm.
        L2 = "l2",
        /// The H1 seminorm.
        H1 = "h1",
        /// The largest.
        Max = "max",
        /// The largest at the corners of cells.
        Nodal = "nodal",
        /// The largest at equally spaced points.
        Max21 = "max21",
        /// The root mean square at those.
        Rms21 = "rms21",
    }
}

choices! {
    /// What a sweep reports.
    Output {
        /// u at a point.
        Point = "point",
        /// The least u.
        Min = "min",
        /// The greatest u.
        Max = "max",
        /// The integral of u.
        Integral = "integral",
        /// The integral of (a grad u).grad u.
        Energy = "energy",
        /// The error, in the first of the study's norms.
        Error = "error",
/// One of `output.values`, or the time of an event. A document gives its name, and not this word.
Value = "value",
    }
}

choices! {
    /// Why an error, and the order that comes from it, say little of what is refined.
    Spoilt {
        /// It is at the level of rounding.
        Rounding = "rounding",
        /// The reference solution is too little better.
        Reference = "reference",
        /// The step is refined, but much of the error is the mesh's.
        Space = "space",
        /// The mesh or the degree is refined, but much of the error is the time steps'.
        Time = "time",
    }
}

choices! {
    /// What a swept value has at a row inside its range.
    Extremum {
        /// It is greater there than on either side.
        Maximum = "maximum",
        /// It is less.
        Minimum = "minimum",
    }
}

impl Norm {
    /// This measure, if it exists and is finite.
    pub(super) fn of(self, errors: &Errors) -> Option<f64> {
        let all = [Some(errors.l2), Some(errors.h1), Some(errors.max), Some(errors.nodal), errors.max21, errors.rms21];
        all[self as usize].filter(|error| error.is_finite())
    }

    pub(crate) fn name(self) -> String {
        match self {
            Self::L2 => "L²".to_owned(),
            Self::H1 => "H¹".to_owned(),
            Self::Max => text!("maximum").to_string(),
            Self::Nodal => text!("nodal").to_string(),
            _ => self.word().to_owned(),
        }
    }
}

impl Spoilt {
    /// Its footnote's sign, in plain text and in LaTeX.
    pub(super) fn sign(self) -> [&'static str; 2] {
        match self {
            Self::Rounding => ["*", "*"],
            Self::Reference => ["†", r"\dagger"],
            Self::Space | Self::Time => ["‡", r"\ddagger"],
        }
    }

    /// For a legend.
    pub(crate) fn name(self) -> Text {
        match self {
            Self::Rounding => text!("spoilt by rounding"),
            Self::Reference => text!("spoilt by the reference"),
            Self::Space => text!("spoilt by the mesh"),
            Self::Time => text!("spoilt by the time steps"),
        }
    }

    pub(super) fn explanation(self) -> Text {
        match self {
            Self::Rounding => text!("The error is at the level of rounding, so this order says nothing of the method."),
            Self::Reference => text!("The reference solution's own error may be over a tenth of this one."),
            Self::Space => text!(
                "Over a tenth of this error comes from the mesh, and not from the step. Raise method.cells or method.degree."
            ),
            Self::Time => {
                text!("Over a tenth of this error comes from the time steps. Make time.step or time.tolerance smaller.")
            }
        }
    }
}
