//! What a formula can depend on.

/// The most axes that a domain has.
pub const AXES: usize = 2;
/// The most unknowns that a problem has.
pub const MOST_UNKNOWNS: usize = 16;

/// Which derivative of an unknown a variable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Derivative {
    /// The unknown itself.
    None,
    /// Along an axis.
    First(u8),
    /// Along two axes, the lower one first.
    Second(u8, u8),
    /// In time.
    Time,
    /// Any other. Reading a problem replaces those above the second in space by derivatives of auxiliary unknowns.
    Higher(Counts),
}

/// How often a derivative is taken along each axis, and then in time.
pub type Counts = [u8; AXES + 1];

impl Derivative {
    fn index(self) -> usize {
        match self {
            Self::None => 0,
            Self::First(axis) => 1 + usize::from(axis),
            Self::Second(low, high) => 1 + AXES + usize::from(high * (high + 1) / 2 + low),
            Self::Time => PER_UNKNOWN - 1,
            // These have no bits of their own.
            Self::Higher([_, _, 1..=u8::MAX]) => Self::Time.index(),
            Self::Higher(_) => Self::Second(0, 0).index(),
        }
    }

    pub(super) fn counts(self) -> Counts {
        let unit = |along: u8| std::array::from_fn(|own| u8::from(own == usize::from(along)));
        match self {
            Self::None => [0; AXES + 1],
            Self::First(axis) => unit(axis),
            Self::Second(one, other) => std::array::from_fn(|own| unit(one)[own] + unit(other)[own]),
            Self::Time => unit(AXES as u8),
            Self::Higher(counts) => counts,
        }
    }

    fn of(counts: Counts) -> Self {
        let second = [(0, 0), (0, 1), (1, 1)].map(|(one, other)| Self::Second(one, other));
        let mut plain = [Self::None, Self::First(0), Self::First(1), Self::Time].into_iter().chain(second);
        plain.find(|it| it.counts() == counts).unwrap_or(Self::Higher(counts))
    }
}

/// An independent variable of a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Var {
    /// The first coordinate.
    X,
    /// The second coordinate.
    Y,
    /// Time.
    T,
    /// An unknown, by its number, or one of its derivatives.
    Unknown(u8, Derivative),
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
    ArtificialDiffusion,
    /// The derivative of a stage's u_t in u.
    Shift,
    /// How long before a stage the coefficient of u_t is taken.
    Lag,
    /// The index of a series, by its place among the names of its formula.
    Index(u16),
    /// A number that is measured on the solution, by its place among the measures of a problem.
    Measure(u16),
    /// Dirac's delta, by the place of its argument among those of a problem.
    Delta(u16),
    /// A derivative in space that has not been worked out, of the expression at this node of the graph.
    Bracket(u32, [u8; AXES]),
}

/// The variables through which an equation depends on its first unknown.
pub const SOLUTION: [Var; 4] = [Var::U, Var::Ux, Var::Uy, Var::Rate];

/// A set of variables, one bit each.
pub(super) type Vars = u128;

/// The number of variables that are no unknown, and of those that each unknown has.
const INDEPENDENT: usize = 16;
const PER_UNKNOWN: usize = 2 + AXES + AXES * (AXES + 1) / 2;
const _: () = assert!(INDEPENDENT + MOST_UNKNOWNS * PER_UNKNOWN <= Vars::BITS as usize);

/// The first unknown, which is a scalar problem's u, and its derivatives.
#[expect(non_upper_case_globals, missing_docs, reason = "they are spelt as in formulas")]
impl Var {
    pub const U: Self = Self::value(0);
    pub const Ux: Self = Self::partial(0, 0);
    pub const Uy: Self = Self::partial(0, 1);
    pub const Uxx: Self = Self::second(0, 0, 0);
    pub const Uxy: Self = Self::second(0, 0, 1);
    pub const Uyy: Self = Self::second(0, 1, 1);
    pub const Rate: Self = Self::rate(0);
    pub const Acceleration: Self = Self::acceleration(0);
}

impl Var {
    /// The coordinate along each axis.
    pub const POSITION: [Self; AXES] = [Self::X, Self::Y];
    /// The components of the outward normal.
    pub const NORMAL: [Self; AXES] = [Self::Nx, Self::Ny];
    /// Every variable of every unknown.
    pub(super) const OF_UNKNOWNS: Vars = Vars::MAX << INDEPENDENT;

    /// Indices, measures and deltas share one bit, since each is replaced before anything is evaluated.
    pub(super) const PLACEHOLDERS: Vars = 1 << (INDEPENDENT - 1);

    /// The variables that users can write, with their usual names.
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

    /// An unknown.
    pub const fn value(unknown: usize) -> Self {
        Self::Unknown(unknown as u8, Derivative::None)
    }

    /// Its derivative along an axis.
    pub const fn partial(unknown: usize, axis: usize) -> Self {
        Self::Unknown(unknown as u8, Derivative::First(axis as u8))
    }

    /// Its derivative along two axes, in either order.
    pub const fn second(unknown: usize, one: usize, other: usize) -> Self {
        let (low, high) = if one < other { (one, other) } else { (other, one) };
        Self::Unknown(unknown as u8, Derivative::Second(low as u8, high as u8))
    }

    /// Its derivative in time.
    pub const fn rate(unknown: usize) -> Self {
        Self::Unknown(unknown as u8, Derivative::Time)
    }

    /// Its second derivative in time. A test of dependence does not tell it from the first.
    pub const fn acceleration(unknown: usize) -> Self {
        Self::Unknown(unknown as u8, Derivative::Higher([0, 0, 2]))
    }

    /// Any derivative of an unknown.
    pub fn derived(unknown: usize, counts: Counts) -> Self {
        Self::Unknown(unknown as u8, Derivative::of(counts))
    }

    /// The number of the unknown that it is, or is a derivative of.
    pub fn unknown(self) -> Option<usize> {
        if let Self::Unknown(unknown, _) = self { Some(unknown.into()) } else { None }
    }

    /// Which derivative it is, of its unknown or its bracket.
    pub fn counts(self) -> Counts {
        match self {
            Self::Unknown(_, derivative) => derivative.counts(),
            Self::Bracket(_, [along, across]) => [along, across, 0],
            _ => [0; AXES + 1],
        }
    }

    /// The order of that in space.
    pub fn order(self) -> usize {
        self.counts()[..AXES].iter().map(|&count| usize::from(count)).sum()
    }

    /// An unknown, then its gradient.
    pub fn jet(unknown: usize) -> [Self; 1 + AXES] {
        std::array::from_fn(|part| if part == 0 { Self::value(unknown) } else { Self::partial(unknown, part - 1) })
    }

    /// Its place among all variables. Those of the first unknowns come early, so that a batch stays short.
    pub(super) fn index(self) -> usize {
        match self {
            Self::X => 0,
            Self::Y => 1,
            Self::T => 2,
            Self::S => 3,
            Self::Region => 4,
            Self::InsideX => 5,
            Self::InsideY => 6,
            Self::Nx => 7,
            Self::Ny => 8,
            Self::Width => 9,
            Self::Height => 10,
            Self::Weight => 11,
            Self::ArtificialDiffusion => 12,
            Self::Shift => 13,
            Self::Lag => 14,
            Self::Index(_) | Self::Measure(_) | Self::Delta(_) => INDEPENDENT - 1,
            Self::Unknown(unknown, derivative) => INDEPENDENT + PER_UNKNOWN * usize::from(unknown) + derivative.index(),
            Self::Bracket(..) => Self::Uxx.index(),
        }
    }

    /// Its place in a batch, where the higher derivatives in time follow all other variables.
    pub(super) fn column(self) -> usize {
        let Self::Unknown(unknown, Derivative::Higher([along, across, time @ 1..=2])) = self else {
            return self.index();
        };
        let own = PER_UNKNOWN * usize::from(2 * unknown + time - 1) + Derivative::of([along, across, 0]).index();
        Vars::BITS as usize + own
    }

    pub(super) fn bit(self) -> Vars {
        1 << self.index()
    }

    /// One more than the number of the last unknown in a set.
    pub(super) fn unknowns_in(vars: Vars) -> usize {
        ((Vars::BITS - vars.leading_zeros()) as usize).saturating_sub(INDEPENDENT).div_ceil(PER_UNKNOWN)
    }

    /// A set with the same variables of every unknown as it has of the first.
    pub(super) fn for_all_unknowns(vars: Vars) -> Vars {
        let first = vars & ((1 << PER_UNKNOWN) - 1) << INDEPENDENT;
        (0..MOST_UNKNOWNS).fold(vars, |all, unknown| all | first << (PER_UNKNOWN * unknown))
    }

    pub(super) fn set(vars: &[Self]) -> Vars {
        vars.iter().fold(0, |set, var| set | var.bit())
    }

    /// The names of those of `vars` that users can write.
    pub(super) fn names(vars: Vars) -> impl Iterator<Item = &'static str> {
        Self::NAMED.into_iter().filter(move |(_, var)| vars & var.bit() != 0).map(|(name, _)| name)
    }
}
