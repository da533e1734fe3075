//! What a text may hold, by where it stands.

/// Whether `s` is the parameter along a curve.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formula) enum MeaningOfS {
    Always,
    UnlessNamed,
    Never,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::formula) enum Role {
    Formula(MeaningOfS),
    /// Two sides, with = between them.
    Equation,
    /// Equations between commas, which may use the normal.
    Conditions,
    /// A number that is measured on the solution.
    Value,
    /// A comparison of such numbers.
    Event,
}

#[derive(Clone, Copy)]
pub(in crate::formula) struct Grammar {
    pub role: Role,
    /// The basic grammar has derivatives only in equations, and no series or tables. Where it can read a text, its
    /// reading holds: with a parameter d, `du/dx` in a coefficient is a product.
    pub extended: bool,
}

impl Grammar {
    pub fn has_derivatives(self) -> bool {
        self.extended || self.role == Role::Equation
    }

    pub fn has_measures(self) -> bool {
        matches!(self.role, Role::Value | Role::Event)
    }

    pub fn has_normal(self) -> bool {
        self.role == Role::Conditions || self.has_measures()
    }

    pub fn s(self) -> MeaningOfS {
        if let Role::Formula(s) = self.role { s } else { MeaningOfS::Never }
    }
}
