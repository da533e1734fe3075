//! An unknown, with its equation as a balance of what is stored, what flows and what is made:
//!
//! ```text
//! Σ_j (inertia_j ∂²u_j/∂t² + capacity_j ∂u_j/∂t) - div(flux) + source = 0
//! ```
//!
//! Each part is a formula of position, time, all the unknowns and their gradients. In a wave the source may hold the
//! rates too.

use crate::formula::{AXES, Expr, Formula, Var};

/// What stands under the divergence, in two parts, since a Neumann condition speaks only of the first.
#[derive(Clone)]
pub struct Flux {
    pub diffusive: [Expr; AXES],
    /// It is subtracted.
    pub convective: [Expr; AXES],
}

impl Flux {
    pub fn total(&self) -> [Expr; AXES] {
        std::array::from_fn(|axis| &self.diffusive[axis] - &self.convective[axis])
    }
}

/// The component of a vector along the outward normal.
pub fn outward(vector: &[Expr; AXES]) -> Expr {
    let graph = vector[0].graph();
    vector.iter().zip(Var::NORMAL).fold(graph.constant(0.0), |sum, (part, normal)| sum + part * graph.var(normal))
}

/// A term factor × div(flux), whose factor varies and was typed in front.
#[derive(Clone)]
pub struct Scaled {
    pub factor: Expr,
    pub flux: [Expr; AXES],
}

impl Scaled {
    /// The divergence of factor × flux, under a symmetry of this power, less the factor times the flux's derivatives.
    pub fn remainder(&self, power: f64) -> Expr {
        let radial = power * &self.factor * &self.flux[0] / self.factor.graph().var(Var::X);
        (0..AXES).fold(radial, |sum, axis| sum + self.factor.jet_derivative(axis) * &self.flux[axis])
    }
}

#[derive(Clone)]
pub struct Balance {
    /// The factor of each unknown's rate.
    pub capacity: Vec<Expr>,
    /// That of its acceleration.
    pub inertia: Vec<Expr>,
    pub source: Expr,
    pub flux: Flux,
    /// The terms whose factors have been moved into that. Finite differences take them as they were typed.
    pub scaled: Vec<Scaled>,
}

impl Balance {
    /// The velocity with which the terms of first order carry an unknown.
    pub fn drift(&self, own: usize) -> [Expr; 2] {
        [0, 1].map(|axis| {
            self.flux.convective[axis].derivative(Var::value(own)) + self.source.derivative(Var::partial(own, axis))
        })
    }

    /// The source, then the components of the total flux.
    pub fn spatial(&self) -> [Expr; 1 + AXES] {
        let flux = self.flux.total();
        std::array::from_fn(|part| if part == 0 { &self.source } else { &flux[part - 1] }.clone())
    }

    /// The factor of an unknown's highest derivative in time.
    pub fn leading(&self, unknown: usize) -> &Expr {
        if self.inertia[unknown].is_zero() { &self.capacity[unknown] } else { &self.inertia[unknown] }
    }

    /// The terms in the rates and the accelerations.
    pub fn storage(&self) -> Expr {
        let graph = self.source.graph();
        let terms = self.capacity.iter().zip(&self.inertia).enumerate().map(|(unknown, (capacity, inertia))| {
            capacity * graph.var(Var::rate(unknown)) + inertia * graph.var(Var::acceleration(unknown))
        });
        terms.fold(graph.constant(0.0), |sum, term| sum + term)
    }
}

/// What a condition prescribes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The unknown itself.
    Dirichlet,
    /// The diffusive flux, (a grad u).n. It is a Robin condition if the data depend on u.
    Neumann,
    /// The total flux, (a grad u - b u).n.
    TotalFlux,
    /// du/dx, in 1D.
    Slope,
}

impl Kind {
    /// The total flux that a condition lets in, unless it is a Dirichlet condition.
    pub fn inflow(self, flux: &Flux, data: &Expr) -> Option<Expr> {
        match self {
            Self::Dirichlet => None,
            Self::Neumann => Some(data - outward(&flux.convective)),
            Self::TotalFlux => Some(data.clone()),
            Self::Slope => Some(outward(&flux.total()).substitute(&[(Var::Ux, data.clone())])),
        }
    }
}

pub struct Condition {
    /// The index of its side, unless it is for all.
    pub side: Option<usize>,
    /// Whether it is for the side's edges inside the domain, and not for those on the boundary.
    pub inner: bool,
    /// The part of the side that it is for.
    pub part: Option<Formula>,
    /// For a value that holds only where the unknown flows in, a formula that is positive there.
    pub confined: Option<Expr>,
    pub kind: Kind,
    pub data: Formula,
    /// Whether the data were derived from the exact solution.
    pub derived: bool,
    /// For a stated derivative, the cosine of its angle with the normal, unless that is known not to be 0.
    pub incidence: Option<Expr>,
    /// Whether the side is joined to the opposite one. It is then a total flux of 0, which only means no term.
    pub periodic: bool,
    /// Whether a value is held here though the condition is natural, by a penalty or as a part of an oblique one. The
    /// reaction is then found as at a Dirichlet condition.
    pub stiff: bool,
    /// What holds besides, if this is the natural condition of a vector's first component.
    pub oblique: Option<Oblique>,
}

/// c₁ u₁ + c₂ u₂ = g, for the components of a vector, which have the same degree.
pub struct Oblique {
    /// The c, which are formulas of position and the normal.
    pub factors: [Expr; 2],
    /// g, which may depend on time too.
    pub value: Formula,
    /// The unknown that is the second component.
    pub second: usize,
}

impl Condition {
    /// A condition on a whole side, or on all.
    pub fn on(side: Option<usize>, kind: Kind, data: Formula) -> Self {
        Self {
            side,
            inner: false,
            part: None,
            confined: None,
            kind,
            data,
            derived: false,
            incidence: None,
            periodic: false,
            stiff: false,
            oblique: None,
        }
    }
}

/// The part that an unknown and its equation play in a system.
#[derive(Clone, Copy)]
pub struct Structure {
    /// The unknown whose highest derivative leads the equation. It is this one, except in a pair such as w and Δw, where
    /// each tests the equation that the other leads.
    pub leader: usize,
    /// The order of that derivative in space.
    pub order: usize,
    /// A typical value of its factor.
    pub size: f64,
    /// Whether the equation is a constraint, which the unknown enforces.
    pub multiplier: bool,
    /// Whether any equation holds the unknown's rate or its acceleration.
    pub stored: bool,
}

impl Structure {
    pub const SCALAR: Self = Self { leader: 0, order: 2, size: 1.0, multiplier: false, stored: true };
}

pub struct Unknown {
    pub balance: Balance,
    pub structure: Structure,
    /// The user's formulas that the balance is made of, to be searched for breaks and blamed for faults.
    pub formulas: Vec<Formula>,
    /// The first that applies to a facet holds on it. The last is the default, which applies everywhere.
    pub conditions: Vec<Condition>,
    /// How far its polynomial degree lies below the method's.
    pub degree_below: usize,
    /// It is there exactly if the problem has a time.
    pub initial: Option<Formula>,
    /// Its rate at the start, exactly if some equation holds its acceleration.
    pub velocity: Option<Formula>,
    pub guess: Option<Formula>,
    pub exact: Option<Formula>,
}
