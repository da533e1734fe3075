//! What a formula can depend on.

/// An independent variable of a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Var {
    /// The first coordinate.
    X,
    /// The second coordinate.
    Y,
    /// Time.
    T,
    /// The solution.
    U,
    /// du/dx.
    Ux,
    /// du/dy.
    Uy,
    /// d²u/dx².
    Uxx,
    /// d²u/dxdy.
    Uxy,
    /// d²u/dy².
    Uyy,
    /// du/dt.
    Rate,
    /// The parameter along a curve or a grid.
    S,
    /// The number of the region.
    Region,
    /// The x of a point just inside the cell: see [`Expr::one_sided`](super::Expr::one_sided).
    InsideX,
    /// The y of that point.
    InsideY,
    /// The x component of the outward normal.
    Nx,
    /// The y component of the outward normal.
    Ny,
    /// The extent of the cell along x.
    Width,
    /// Its extent along y.
    Height,
    /// The weight of the terms without u_t, in a stage of a time step.
    Weight,
    /// A diffusivity that continuation adds.
    Smoothing,
    /// The derivative of a stage's u_t in u.
    Shift,
    /// How long before a stage the coefficient of u_t is taken.
    Lag,
}

/// The variables through which an equation depends on its solution.
pub const SOLUTION: [Var; 4] = [Var::U, Var::Ux, Var::Uy, Var::Rate];

/// A set of variables, one bit each.
pub(super) type Vars = u32;

impl Var {
    pub(super) const COUNT: usize = Self::Lag as usize + 1;

    /// The variables that users can write, with their names.
    pub(super) const NAMED: [(&str, Self); 12] = [
        ("x", Self::X),
        ("y", Self::Y),
        ("t", Self::T),
        ("u", Self::U),
        ("u_x", Self::Ux),
        ("u_y", Self::Uy),
        ("u_xx", Self::Uxx),
        ("u_xy", Self::Uxy),
        ("u_yy", Self::Uyy),
        ("u_t", Self::Rate),
        ("s", Self::S),
        ("region", Self::Region),
    ];

    pub(super) fn bit(self) -> Vars {
        1 << self as u32
    }

    pub(super) fn set(vars: &[Self]) -> Vars {
        vars.iter().fold(0, |set, var| set | var.bit())
    }

    /// The names of those of `vars` that users can write.
    pub(super) fn names(vars: Vars) -> impl Iterator<Item = &'static str> {
        Self::NAMED.into_iter().filter(move |(_, var)| vars & var.bit() != 0).map(|(name, _)| name)
    }
}
