//! The built-in functions.

use crate::formula::operation::{Unary, Unary::*};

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
    &function("if", Action::If),
];

impl Function {
    /// The function with this name, in any letter case.
    pub(super) fn named(word: &str) -> Option<&'static Self> {
        FUNCTIONS.iter().copied().find(|it| it.spellings.split(' ').any(|name| name.eq_ignore_ascii_case(word)))
    }

    pub fn name(&self) -> &'static str {
        self.spellings.split_once(' ').map_or(self.spellings, |(name, _)| name)
    }

    pub(super) fn takes(&self, count: usize) -> bool {
        match self.action {
            Action::Apply(_) | Action::Reciprocal(_) | Action::Ceil => count == 1,
            Action::Atan2 | Action::Pow => count == 2,
            Action::Min | Action::Max => count >= 2,
            Action::If => count == 3,
        }
    }

    /// Arguments that show how it is called.
    pub(super) fn example(&self) -> &'static str {
        match self.action {
            Action::Apply(_) | Action::Reciprocal(_) | Action::Ceil => "(x)",
            Action::Atan2 => "(y, x)",
            Action::Pow | Action::Min | Action::Max => "(x, 2)",
            Action::If => "(x < 1, 2, 3)",
        }
    }

    /// Whether custom reads `f 2x` as f(2x).
    pub(super) fn is_trigonometric(&self) -> bool {
        let (Action::Apply(op) | Action::Reciprocal(op)) = self.action else { return false };
        matches!(op, Sin | Cos | Tan | Sinh | Cosh | Tanh)
    }
}
