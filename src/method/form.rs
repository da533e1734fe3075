//! The equations of a [`State`](super::State) at a point, and their exact linearisation. For each unknown,
//!
//! ```text
//! storage + weight (source - div(flux)) - artificial Δu = 0
//! ```

use super::gauge::Gauge;
use super::piece::Piece;
use super::{guards, kirchhoff, stored::Stored};
use crate::error::Result;
use crate::field::{Integrand, OutputMap};
use crate::formula::{Expr, Formula, Program, Var};
use crate::problem::{Balance, Kind, Nonlinear, Problem, Structure};
use std::rc::Rc;

/// A linear operator, as the derivatives of (source, flux x, flux y), by rows, in (v, v_x, v_y), by columns.
#[derive(Clone, PartialEq)]
pub struct Operator(pub [[Expr; 3]; 3]);

impl Operator {
    /// The formal adjoint, under the weight of the symmetry.
    pub fn adjoint(&self) -> Self {
        Self([0, 1, 2].map(|i| [0, 1, 2].map(|j| self.0[j][i].clone())))
    }

    /// One of its terms.
    pub fn piece(&self, piece: Piece) -> Self {
        let own = |i: usize, j: usize| [Piece::Reaction, Piece::Convection, Piece::Stiffness][i.min(1) + j.min(1)];
        Self(
            [0, 1, 2].map(|i| [0, 1, 2].map(|j| f64::from([Piece::Whole, own(i, j)].contains(&piece)) * &self.0[i][j])),
        )
    }

    pub fn is_zero(&self) -> bool {
        self.0.as_flattened().iter().all(Expr::is_zero)
    }
}

/// One unknown's equation.
#[derive(Clone)]
pub struct Row {
    /// In terms of the unknowns as the user knows them.
    pub given: Balance,
    /// In terms of the variables that are computed. It is the same unless one has an output map.
    pub computed: Balance,
    /// The source and the flux of that.
    pub spatial: [Expr; 3],
    pub output: OutputMap,
    /// If there is one, the unknown's rate is that of this quantity, and its computed capacity is 1.
    pub stored: Option<Rc<Stored>>,
}

/// A constant or a rigid motion: some unknowns, each with its formula.
pub type Mode = Vec<(usize, Expr)>;

/// A problem's equations, as methods see them.
#[derive(Clone)]
pub struct Form<'a> {
    pub problem: &'a Problem,
    pub rows: Vec<Row>,
    /// -1 if the diffusion is negative throughout, else 1.
    pub orientation: f64,
    /// Whether one linear solve gives the solution.
    pub linear: bool,
    /// Whether the operator is the same at all times.
    pub autonomous: bool,
    /// Whether the operator is Picard's, with its coefficients frozen, and not Newton's.
    pub frozen: bool,
    /// Whether formulas are taken at the nodes as they stand, as finite differences take them.
    pub is_nodal: bool,
    /// A scalar problem's f, if it is integrated up to the jumps that it has inside cells.
    pub cut_source: Option<&'a Formula>,
    /// What can be added to any solution of a system.
    pub modes: Vec<Mode>,
    /// What the errors of each unknown are measured against.
    pub gauge: Rc<Gauge>,
    /// A scalar problem's a, as it multiplies the gradient of the computed variable.
    pub(super) diffusion: Option<[[Expr; 2]; 2]>,
    /// The first unknown as a formula of its computed variable, if they differ.
    pub(super) output: Option<Expr>,
}

/// The capacities of an equation in a stage. A steady problem gets one of its diffusion's sign, so that a shift
/// steadies it. The theta method takes them at its own point of the step.
fn capacities(problem: &Problem, unknown: usize, own: &[Expr], orientation: f64) -> Vec<Expr> {
    let (graph, all) = (&problem.graph, 0..problem.unknowns.len());
    let Structure { leader, order, size, .. } = problem.unknowns[unknown].structure;
    match &problem.time {
        None => all
            .map(|other| {
                graph.constant(if other == leader && order == 2 && problem.eigen.is_none() {
                    orientation * size
                } else {
                    0.0
                })
            })
            .collect(),
        Some(_) => own.iter().map(|capacity| lagged(problem, capacity)).collect(),
    }
}

fn lagged(problem: &Problem, capacity: &Expr) -> Expr {
    if problem.time.is_none_or(|time| time.theta().is_none()) || problem.has_inertia() {
        return capacity.clone();
    }
    let (var, all) = (|var| problem.graph.var(var), 0..problem.unknowns.len());
    let mut earlier = vec![(Var::T, var(Var::T) - var(Var::Lag))];
    earlier.extend(all.map(|k| (Var::value(k), var(Var::value(k)) - var(Var::Lag) * var(Var::rate(k)))));
    capacity.substitute(&earlier)
}

impl<'a> Form<'a> {
    /// (a grad u).grad u, summed over the unknowns.
    pub fn energy_density(&self) -> Expr {
        let mut density = self.problem.graph.constant(0.0);
        for (unknown, row) in self.rows.iter().enumerate().take(self.problem.variables().unknowns.len()) {
            let flux = row.given.flux.diffusive.iter().enumerate();
            density = flux.fold(density, |sum, (axis, flux)| sum + flux * self.var(Var::partial(unknown, axis)));
        }
        density
    }

    /// `map` is the output map of a scalar problem's unknown.
    pub fn new(problem: &'a Problem, map: OutputMap, orientation: f64) -> Result<Self> {
        let scalar = problem.as_scalar();
        let guarded = scalar.and_then(|scalar| guards::guarded(scalar, orientation));
        let mut rows = Vec::new();
        for (index, unknown) in problem.unknowns.iter().enumerate() {
            let mut given = guarded.as_ref().map_or_else(|| unknown.balance.clone(), |guarded| guarded.balance());
            given.capacity = capacities(problem, index, &given.capacity, orientation);
            let (spatial, computed) = (given.spatial(), given.clone());
            rows.push(Row { spatial, computed, given, output: OutputMap::default(), stored: None });
        }
        let mut diffusion = scalar.map(|scalar| guarded.as_ref().unwrap_or(scalar.equation).tensor());
        let mut output = None;
        if let Some(scalar) = scalar.filter(|_| !map.is_identity()) {
            kirchhoff::check(scalar)?;
            let (linear, u) = (kirchhoff::linear_diffusion(scalar.equation), kirchhoff::output(&problem.graph, map));
            let computed = kirchhoff::rewrite(&rows[0].given, linear.flux().diffusive, &u);
            (rows[0].spatial, rows[0].computed, rows[0].output) = (computed.spatial(), computed, map);
            (diffusion, output) = (Some(linear.tensor()), Some(u));
        }
        let frozen = problem.method.nonlinear == Nonlinear::Picard;
        let mut form = Self {
            problem,
            rows,
            orientation,
            linear: true,
            autonomous: true,
            frozen,
            is_nodal: false,
            cut_source: None,
            modes: Vec::new(),
            gauge: Rc::new(Gauge::new(problem, Vec::new())),
            diffusion,
            output,
        };
        form.classify();
        Ok(form)
    }

    /// Steps the stored quantity of each unknown that has one, and whose rate is in no other equation. A `lumped` mass
    /// takes it at the nodes, so there it must be uniform.
    pub fn step_stored_quantities(&mut self, lumped: bool) {
        let (problem, all) = (self.problem, 0..self.rows.len());
        let capacity = |row: usize, column: usize| &problem.unknowns[row].balance.capacity[column];
        for own in all.clone().filter(|_| problem.time.is_some() && !problem.has_inertia()) {
            let apart = all.clone().all(|other| other == own || capacity(other, own).is_zero());
            let alone = all.clone().all(|other| other == own || !capacity(other, other).depends_on(&[Var::value(own)]));
            let stored = Stored::new(capacity(own, own), Var::value(own), &|factor| lagged(problem, factor));
            if let Some(stored) = stored.filter(|stored| apart && alone && (!lumped || stored.is_uniform())) {
                self.rows[own].computed.capacity[own] = problem.graph.constant(1.0);
                self.rows[own].stored = Some(Rc::new(stored));
            }
        }
    }

    /// Has finite elements follow the jumps of a source that does not depend on u.
    pub fn integrate_between_jumps(&mut self) {
        let jumps = |f: &&Formula| f.expr.switches().iter().any(|switch| switch.depends_on(&Var::POSITION));
        let source = self.problem.as_scalar().map(|scalar| &scalar.equation.f);
        self.cut_source = source.filter(|f| !f.expr.depends_on_unknowns()).filter(jumps);
    }

    /// The same with only a `share` of each kink in the sources, if they have any.
    pub fn softened(&self, share: f64) -> Option<Self> {
        let mut form = self.clone();
        form.rows.iter_mut().for_each(|row| row.spatial[0] = row.spatial[0].softened(share));
        self.rows.iter().any(|row| row.spatial[0].softened(0.0) != row.spatial[0]).then_some(form)
    }

    /// Finds whether it is linear and autonomous.
    fn classify(&mut self) {
        let mut terms = Vec::new();
        for (index, (row, unknown)) in self.rows.iter().zip(&self.problem.unknowns).enumerate() {
            terms.extend(row.spatial.iter().cloned());
            terms.extend(unknown.conditions.iter().filter_map(|it| self.inflow_of(index, it.kind, &it.data.expr)));
            terms.extend(self.problem.time.map(|_| row.computed.storage()));
        }
        terms.extend(self.problem.sources.iter().map(|delta| self.computed(&delta.strength.expr)));
        terms.extend(
            self.problem.system.iter().flat_map(|system| system.ends.iter().flatten()).map(|it| it.expr.clone()),
        );
        let mut resistances = self.problem.interfaces.iter().flat_map(|line| &line.resistance);
        self.autonomous &= !resistances.any(|resistance| resistance.expr.depends_on(&[Var::T]));
        for term in &terms {
            // A step in an unknown has no derivative, and is not linear either.
            self.linear &= !term.switches().iter().any(Expr::depends_on_unknowns);
            let second = term.jets().into_iter().filter(|var| var.order() > 1).map(|var| term.derivative(var));
            for slope in
                (0..self.rows.len()).flat_map(|unknown| self.partials(term, unknown)).chain(second).collect::<Vec<_>>()
            {
                self.linear &= !slope.depends_on_unknowns();
                self.autonomous &= !slope.depends_on(&[Var::T]);
            }
        }
    }

    /// Whether the first unknown has an output map, whose slope is infinite at 0.
    pub fn is_mapped(&self) -> bool {
        self.output.is_some()
    }

    fn var(&self, var: Var) -> Expr {
        self.problem.graph.var(var)
    }

    /// A formula of the unknowns, as one of the computed variables.
    pub fn computed(&self, expr: &Expr) -> Expr {
        self.output.as_ref().map_or_else(|| expr.clone(), |u| expr.substitute(&[(Var::U, u.clone())]))
    }

    /// The derivative of an unknown in its computed variable.
    pub(super) fn du_dw(&self, unknown: usize) -> Expr {
        let output = self.output.as_ref().filter(|_| unknown == 0);
        output.map_or_else(|| self.problem.graph.constant(1.0), |u| u.derivative(Var::U))
    }

    /// The derivative, in an unknown, of the quantity whose rate is taken.
    fn stored_slope(&self, unknown: usize) -> Expr {
        let stored = self.rows[unknown].stored.as_ref();
        stored.map_or_else(|| self.problem.graph.constant(1.0), |stored| self.computed(&stored.capacity))
    }

    /// The derivative of a scalar problem's nodal rate in the computed variable at each node, over the shift.
    pub(super) fn nodal_slopes(&self, u: &[f64]) -> Vec<f64> {
        let capacities = Program::new(&[self.stored_slope(0)]).along(Var::U, u);
        capacities.iter().zip(u).map(|(capacity, &w)| capacity * self.rows[0].output.slope(w)).collect()
    }

    /// The derivatives in an unknown's computed variable, in the gradient of that, and in its rate, through its
    /// acceleration too.
    fn partials(&self, expr: &Expr, unknown: usize) -> [Expr; 4] {
        let [value, along, across] = Var::jet(unknown).map(|var| expr.derivative(var));
        let rate =
            expr.derivative(Var::rate(unknown)) + self.var(Var::Shift) * expr.derivative(Var::acceleration(unknown));
        [value, along, across, rate * self.stored_slope(unknown) * self.du_dw(unknown)]
    }

    /// The derivatives of an expression in (v, v_x, v_y) of an unknown, through its rate too.
    pub fn slopes(&self, expr: &Expr, unknown: usize) -> [Expr; 3] {
        let [value, along, across, rate] = self.partials(expr, unknown);
        [value + self.var(Var::Shift) * rate, along, across]
    }

    /// The diffusion that continuation adds.
    pub(super) fn artificial(&self) -> Expr {
        if self.linear {
            self.problem.graph.constant(0.0)
        } else {
            self.orientation * self.var(Var::ArtificialDiffusion)
        }
    }

    /// A term times the state's weight. At a weight of 0 the iterate need not be one at which the term has a value.
    pub fn weighted(&self, term: &Expr) -> Expr {
        self.weighted_in(0, term)
    }

    /// Whether an unknown's equation only says what a Laplacian is, so that nothing may be added to it.
    fn defines(&self, unknown: usize) -> bool {
        self.problem.system.as_ref().is_some_and(|system| system.origin(unknown) != unknown && system.is_split(unknown))
    }

    /// The weight of an unknown's equation. In a march, one that holds no rate is met in full at each stage.
    fn weight(&self, unknown: usize) -> Expr {
        let (own, weight) = (&self.problem.unknowns[unknown], self.var(Var::Weight));
        let [zero, one] = [0.0, 1.0].map(|value| self.problem.graph.constant(value));
        match self.problem.time.filter(|_| self.problem.system.is_some() && own.balance.storage().is_zero()) {
            Some(_) if own.structure.multiplier => self.var(Var::Shift).and(&weight),
            Some(_) => self.var(Var::Shift).select(&one, &zero),
            None if self.defines(unknown) => self.artificial().select(&one, &weight),
            None => weight,
        }
    }

    /// The same, in the equation of any unknown.
    pub fn weighted_in(&self, unknown: usize, term: &Expr) -> Expr {
        let weight = self.weight(unknown);
        if self.linear || term.is_zero() {
            weight * term
        } else {
            weight.select(&(&weight * term), &self.problem.graph.constant(0.0))
        }
    }

    /// The source and the flux of an unknown's equation in a state, with or without the terms in the rates.
    pub fn terms(&self, unknown: usize, with_rate: bool) -> [Expr; 3] {
        self.with_added(
            unknown,
            with_rate,
            self.rows[unknown].spatial.each_ref().map(|term| self.weighted_in(unknown, term)),
        )
    }

    /// The same without the equation's own terms in space.
    pub(super) fn added_terms(&self, unknown: usize, with_rate: bool) -> [Expr; 3] {
        self.with_added(unknown, with_rate, [(); 3].map(|()| self.problem.graph.constant(0.0)))
    }

    fn with_added(&self, unknown: usize, with_rate: bool, mut terms: [Expr; 3]) -> [Expr; 3] {
        if with_rate {
            terms[0] = &terms[0] + self.rows[unknown].computed.storage();
        }
        let Structure { leader, order, size, .. } = self.problem.unknowns[unknown].structure;
        let added = |var: Var| f64::from(!self.defines(unknown)) * size * self.artificial() * self.var(var);
        match order {
            2 => (0..self.problem.dimension())
                .for_each(|axis| terms[1 + axis] = &terms[1 + axis] + added(Var::partial(leader, axis))),
            1 => terms[0] = &terms[0] + added(Var::partial(leader, 0)),
            // With nothing but the added terms, an unknown that has no derivative is 0.
            _ => terms[0] = &terms[0] + self.weight(unknown).not() * self.artificial() * self.var(Var::value(unknown)),
        }
        terms
    }

    /// The block of the operator that corrects the [`terms`](Self::terms) of `test` by a change of `trial`.
    pub fn block(&self, test: usize, trial: usize, with_rate: bool) -> Operator {
        match (self.problem.as_scalar(), &self.diffusion) {
            (Some(scalar), Some(a)) if self.frozen && !self.linear => {
                self.picard(a, scalar.equation.velocity(), &scalar.equation.c.expr, with_rate)
            }
            _ => Operator(self.terms(test, with_rate).map(|term| self.slopes(&term, trial))),
        }
    }

    /// The operator of a scalar equation whose coefficients are frozen.
    fn picard(&self, a: &[[Expr; 2]; 2], b: [Expr; 2], c: &Expr, with_rate: bool) -> Operator {
        let (zero, du_dw) = (self.problem.graph.constant(0.0), self.du_dw(0));
        let Balance { capacity, inertia, .. } = &self.rows[0].computed;
        let capacity = &capacity[0] * self.stored_slope(0) + self.var(Var::Shift) * &inertia[0];
        let mass = if with_rate { self.var(Var::Shift) * capacity } else { zero.clone() };
        let flux = |i: usize| {
            let artificial = |j: usize| if i == j { self.artificial() } else { zero.clone() };
            let [along, across] = [0, 1].map(|j| self.weighted(&a[i][j]) + artificial(j));
            [-(self.weighted(&self.computed(&b[i])) * &du_dw), along, across]
        };
        Operator([[(self.weighted(&self.computed(c)) + mass) * &du_dw, zero.clone(), zero.clone()], flux(0), flux(1)])
    }

    /// The total flux of an unknown that a condition lets in, unless it is a Dirichlet condition.
    pub fn inflow_of(&self, unknown: usize, kind: Kind, data: &Expr) -> Option<Expr> {
        kind.inflow(&self.rows[unknown].given.flux, data).map(|inflow| self.computed(&inflow))
    }

    /// Compiles expressions that are made of the equations: for cells or, with a condition's data, for facets.
    pub(super) fn integrand(&self, outputs: &[Expr], data: Option<&Formula>) -> Integrand {
        let compiled = match data {
            None => Integrand::new(outputs, self.problem.formulas()),
            // The other coefficients may be singular on a side without harm, and must not take the blame.
            Some(data) => {
                let velocity = self.problem.as_scalar().map_or(&[][..], |scalar| &scalar.equation.b);
                Integrand::one_sided(outputs, [data].into_iter().chain(velocity))
            }
        };
        compiled.with_output(self.output.as_ref())
    }
}
