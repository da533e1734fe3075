//! The built-in functions.

use super::grammar::Grammar;
use crate::formula::operation::{Cylinder, Unary, Unary::*};

/// How a number is taken from a function over the domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measured {
    /// Its value at a point.
    At,
    /// Its integral.
    Integral,
    /// Its mean.
    Mean,
    /// Its greatest value.
    Maximum,
    /// Its least value.
    Minimum,
    /// What flows in through a side.
    Flux,
    /// The first place at which it is 0.
    Root,
}

/// An operation on vectors and tensors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formula) enum Algebra {
    Symmetric,
    Transpose,
    Trace,
    Determinant,
    Inverse,
    Norm,
    Inner,
    Outer,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formula) enum Action {
    Apply(Unary),
    /// One over this function.
    Reciprocal(Unary),
    Ceil,
    Atan2,
    Pow,
    Min,
    Max,
    If,
    Heaviside,
    Mod,
    /// With its order, unless that is the first argument.
    Cylinder(Cylinder, Option<u8>),
    Noise,
    Delta,
    Sum,
    Interp,
    Measure(Measured),
    Tensor(Algebra),
}

impl Action {
    /// Whether it is more than an operation on numbers.
    pub fn is_special(self) -> bool {
        matches!(self, Self::Noise | Self::Delta | Self::Sum | Self::Interp | Self::Measure(_) | Self::Tensor(_))
    }
}

#[derive(Debug, PartialEq)]
pub(in crate::formula) struct Function {
    /// Its name and then its other spellings, between spaces.
    spellings: &'static str,
    pub action: Action,
}

const fn function(spellings: &'static str, action: Action) -> Function {
    Function { spellings, action }
}

pub(super) const ABS: &Function = &function("abs fabs", Action::Apply(Abs));
pub(super) const FLOOR: &Function = &function("floor", Action::Apply(Floor));
pub(super) const IF: &Function = &function("if", Action::If);
pub(super) const SQRT: &Function = &function("sqrt", Action::Apply(Sqrt));

pub(super) const FUNCTIONS: &[&Function] = &[
    &function("sin sen", Action::Apply(Sin)),
    &function("cos", Action::Apply(Cos)),
    &function("tan tg", Action::Apply(Tan)),
    &function("cot", Action::Reciprocal(Tan)),
    &function("sec", Action::Reciprocal(Cos)),
    &function("csc", Action::Reciprocal(Sin)),
    &function("asin arcsin asen arcsen", Action::Apply(Asin)),
    &function("acos arccos", Action::Apply(Acos)),
    &function("atan arctan arctg", Action::Apply(Atan)),
    &function("atan2 arctan2", Action::Atan2),
    &function("sinh senh", Action::Apply(Sinh)),
    &function("cosh", Action::Apply(Cosh)),
    &function("tanh tgh", Action::Apply(Tanh)),
    &function("coth", Action::Reciprocal(Tanh)),
    &function("sech", Action::Apply(Sech)),
    &function("csch", Action::Reciprocal(Sinh)),
    &function("asinh arcsinh", Action::Apply(Asinh)),
    &function("acosh arccosh", Action::Apply(Acosh)),
    &function("atanh arctanh", Action::Apply(Atanh)),
    &function("exp", Action::Apply(Exp)),
    &function("ln log", Action::Apply(Log)),
    &function("log10 log_10", Action::Apply(Log10)),
    &function("pow", Action::Pow),
    SQRT,
    ABS,
    &function("sign sgn", Action::Apply(Sign)),
    FLOOR,
    &function("ceil", Action::Ceil),
    &function("min", Action::Min),
    &function("max", Action::Max),
    &function("erf", Action::Apply(Erf)),
    &function("erfc", Action::Apply(Erfc)),
    &function("besselj0", Action::Apply(Bessel(0))),
    &function("besselj1", Action::Apply(Bessel(1))),
    IF,
];

/// Those of the extended grammar. Each is a function only before a bracket.
const ADDED: &[&Function] = &[
    &function("heaviside", Action::Heaviside),
    &function("mod", Action::Mod),
    &function("besselj jv", Action::Cylinder(Cylinder::J, None)),
    &function("bessely yv", Action::Cylinder(Cylinder::Y, None)),
    &function("besseli iv", Action::Cylinder(Cylinder::I, None)),
    &function("besselk kv", Action::Cylinder(Cylinder::K, None)),
    &function("besselj0 J0 J_0", Action::Apply(Bessel(0))),
    &function("besselj1 J1 J_1", Action::Apply(Bessel(1))),
    &function("bessely0 Y0 Y_0", Action::Cylinder(Cylinder::Y, Some(0))),
    &function("bessely1 Y1 Y_1", Action::Cylinder(Cylinder::Y, Some(1))),
    &function("besseli0 I0 I_0", Action::Cylinder(Cylinder::I, Some(0))),
    &function("besseli1 I1 I_1", Action::Cylinder(Cylinder::I, Some(1))),
    &function("besselk0 K0 K_0", Action::Cylinder(Cylinder::K, Some(0))),
    &function("besselk1 K1 K_1", Action::Cylinder(Cylinder::K, Some(1))),
    &function("noise", Action::Noise),
    &function("delta dirac diracdelta", Action::Delta),
    SUM,
    &function("interp", Action::Interp),
    &function("sym", Action::Tensor(Algebra::Symmetric)),
    &function("transpose transpuesta traspuesta", Action::Tensor(Algebra::Transpose)),
    &function("trace tr traza", Action::Tensor(Algebra::Trace)),
    &function("det", Action::Tensor(Algebra::Determinant)),
    &function("inv", Action::Tensor(Algebra::Inverse)),
    &function("norm norma", Action::Tensor(Algebra::Norm)),
    INNER,
    OUTER,
    &function("at", Action::Measure(Measured::At)),
    INTEGRAL,
    MEAN,
    MAXIMUM,
    MINIMUM,
    &function("flux flujo", Action::Measure(Measured::Flux)),
    &function("root", Action::Measure(Measured::Root)),
];
pub(super) const INNER: &Function = &function("inner ddot", Action::Tensor(Algebra::Inner));
pub(super) const OUTER: &Function = &function("outer", Action::Tensor(Algebra::Outer));
pub(super) const SUM: &Function = &function("sum suma", Action::Sum);
pub(super) const INTEGRAL: &Function = &function("integral int integrate", Action::Measure(Measured::Integral));
pub(super) const MEAN: &Function = &function("mean average avg media", Action::Measure(Measured::Mean));
pub(super) const MAXIMUM: &Function = &function("maximum", Action::Measure(Measured::Maximum));
pub(super) const MINIMUM: &Function = &function("minimum", Action::Measure(Measured::Minimum));

impl Function {
    pub(super) fn all_added(grammar: Grammar) -> impl Iterator<Item = &'static Self> {
        let is_open = move |it: &&Self| grammar.has_measures() || !matches!(it.action, Action::Measure(_));
        ADDED.iter().copied().filter(move |_| grammar.extended).filter(is_open)
    }

    /// Letter case matters only where it sets a name apart: `K0` from a constant k0, and `delta` from the Laplacian.
    pub(super) fn added(word: &str, grammar: Grammar) -> Option<&'static Self> {
        let is_it = |name: &str| {
            name == word || name.len() > 2 && !name.contains('_') && word != "Delta" && name.eq_ignore_ascii_case(word)
        };
        Self::all_added(grammar).find(|it| it.spellings.split(' ').any(is_it))
    }

    /// Whether it has an argument that is no formula.
    pub(super) fn binds(&self) -> bool {
        matches!(self.action, Action::Sum | Action::Measure(_))
    }

    /// The function with this name, in any letter case.
    pub(super) fn named(word: &str) -> Option<&'static Self> {
        FUNCTIONS.iter().copied().find(|it| it.spellings.split(' ').any(|name| name.eq_ignore_ascii_case(word)))
    }

    pub fn name(&self) -> &'static str {
        self.spellings.split_once(' ').map_or(self.spellings, |(name, _)| name)
    }

    pub(super) fn takes(&self, count: usize) -> bool {
        match self.action {
            Action::Atan2 | Action::Pow | Action::Mod | Action::Cylinder(_, None) => count == 2,
            Action::Tensor(Algebra::Inner | Algebra::Outer) => count == 2,
            Action::Min | Action::Max => count >= 2,
            Action::If | Action::Interp => count == 3,
            Action::Sum => count == 4,
            Action::Measure(Measured::At) => (2..=4).contains(&count),
            Action::Measure(Measured::Root) => count == 1,
            Action::Delta | Action::Measure(_) => (1..=2).contains(&count),
            _ => count == 1,
        }
    }

    /// Arguments that show how it is called.
    pub(super) fn example(&self) -> &'static str {
        match self.action {
            Action::Atan2 => "(y, x)",
            Action::Pow | Action::Min | Action::Max | Action::Mod => "(x, 2)",
            Action::If => "(x < 1, 2, 3)",
            Action::Cylinder(_, None) => "(2, x)",
            Action::Noise => "(1)",
            Action::Tensor(Algebra::Inner | Algebra::Outer) => "(u, u)",
            Action::Tensor(_) => "(grad(u))",
            Action::Delta => "(x - 0.5)",
            Action::Sum => "(sin(n x)/n, n, 1, 20)",
            Action::Interp => "(x, [0, 1, 2], [5, 7, 8])",
            Action::Measure(Measured::At) => "(u^2, 0.5)",
            Action::Measure(Measured::Flux) => "(left)",
            Action::Measure(Measured::Root) => "(u - 1)",
            Action::Measure(_) => "(u, left)",
            _ => "(x)",
        }
    }

    /// Whether custom reads `f 2x` as f(2x).
    pub(super) fn is_trigonometric(&self) -> bool {
        let (Action::Apply(op) | Action::Reciprocal(op)) = self.action else { return false };
        matches!(op, Sin | Cos | Tan | Sinh | Cosh | Tanh)
    }
}
