//! Reads the equations of a system, and puts each in the form of a balance.

use super::balance::Splitter;
use super::pairing::{Lead, coefficient, leads};
use super::radial;
use super::reduction::{Reduction, order_in};
use super::sampling::typical;
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, Typed, Var};
use crate::problem::checked::context::Context;
use crate::problem::checked::domain::Domain;
use crate::problem::checked::no_wave;
use crate::problem::checked::point_sources::with_auto;
use crate::problem::checked::reader::Node;
use crate::problem::checked::unknown::Balance;
use crate::problem::checked::{exact_names::no_exact, texts};

/// The equation that one unknown leads.
pub struct Row {
    pub lead: Lead,
    pub balance: Balance,
    /// A typical size of the factor of the unknown's highest derivative.
    pub size: f64,
    /// The text that it comes from.
    pub formula: Formula,
}

pub struct Equations {
    pub typed: Vec<Typed>,
    pub reduction: Reduction,
    /// One for each unknown, the auxiliary ones too.
    pub rows: Vec<Row>,
    /// Whether all are of first order at most, in time or in the plane.
    pub is_transport: bool,
}

/// An expression with a function of position and time in place of each unknown.
pub fn with_solutions(expr: &Expr, solutions: &[Expr]) -> Expr {
    expr.expanded().with_jets(&|var| Some(solutions.get(var.unknown()?)?.derived(var.counts())))
}

fn check_count(count: usize, node: &Node, context: &Context) -> Result<()> {
    let unknowns = &context.scope.variables().unknowns;
    let message = text!(
        "There must be as many equations as unknowns, and a vector equation counts twice. Equations: {count}. Unknowns: \
         {found}, which are {list}. Add an equation, or make what is known a parameter or a definition.",
        count,
        found = unknowns.len(),
        list = unknowns.join(", ")
    );
    let unknown_name = unknowns.last().filter(|_| count < unknowns.len()).cloned();
    if count == unknowns.len() { Ok(()) } else { Err(Error { unknown_name, ..node.error(message) }) }
}

fn check_time(residuals: &[(Expr, usize)], typed: &[Typed], node: &Node, context: &Context) -> Result<()> {
    let rate = |row: &Expr| row.expanded().jets().into_iter().find(|var| var.counts()[2] > 0)?.unknown();
    match residuals.iter().find_map(|(row, source)| Some((rate(row)?, source))) {
        Some((unknown, source)) if !context.transient => {
            let u = &context.scope.variables().unknowns[unknown];
            let message =
                text!("This has {u}_t, but the problem is steady. Add a time section with end and initial.", u);
            return Err(Error::input(&typed[*source].formula.field, message));
        }
        None if context.transient => context.ignore(
            node,
            text!(
                "This has no {u}_t, so each time is solved by itself, and the initial data have no effect.",
                u = &context.scope.variables().unknowns[0]
            ),
        ),
        _ => {}
    }
    residuals.iter().try_for_each(|(row, _)| context.check_steady(node, &row.expanded()))
}

/// Refuses the odd orders that no method takes, and diffusion backwards in time.
fn check_kind(row: &Row, own: usize, reduction: &Reduction, domain: &Domain, context: &Context) -> Result<()> {
    let (field, origin) = (&row.formula.field, reduction.origin(own));
    let u = &context.scope.variables().unknowns[origin];
    let is_mixed = reduction.auxiliary(origin, true).is_some() || !row.balance.inertia[own].is_zero();
    if row.lead.order == 1
        && (context.dimension == 2 && reduction.is_split(own) || is_mixed && !reduction.is_split(own))
    {
        let message = text!(
            "This is of odd order in {u}. Malla solves the third order only on a line, and the first only beside {u}_t \
             alone. Write it as a system in those, or add a diffusion.",
            u
        );
        return Err(Error::unsupported(field, message));
    }
    let stored = reduction.auxiliary(origin, true).unwrap_or(origin);
    if row.lead.order == 2 && typical(row.balance.leading(stored), domain) < 0.0 {
        if stored != origin || !row.balance.inertia[stored].is_zero() {
            return Err(Error::input(field, no_wave(u)));
        }
        let message = text!(
            "With these signs {u} diffuses backwards in time, which has no stable solution. Change the sign of the \
             highest derivative.",
            u
        );
        return Err(Error::input(field, message));
    }
    Ok(())
}

/// Turns each equation so that its diffusion is positive, and scales a constraint so that the matrix is symmetric.
fn orient(rows: &mut [Row], is_transport: bool, domain: &Domain) {
    for (own, row) in rows.iter_mut().enumerate() {
        let factors = [row.balance.leading(own)].into_iter().chain(&row.balance.inertia).chain(&row.balance.capacity);
        let stored = factors.map(|it| typical(it, domain)).find(|&it| it != 0.0);
        let sign =
            if row.lead.order == 2 { -row.size } else { stored.unwrap_or(if is_transport { 1.0 } else { row.size }) };
        let sign = if sign < 0.0 { -1.0 } else { 1.0 };
        row.balance = row.balance.times(sign);
        row.size = match row.lead.order {
            2 => row.size.abs() / domain.ranges.len() as f64,
            1 => sign * row.size,
            _ => typical(&row.balance.source.derivative(Var::value(own)), domain),
        };
    }
    for own in (0..rows.len()).filter(|&own| rows[own].lead.multiplier).collect::<Vec<_>>() {
        let ratio = |(pushed, row): (usize, &Row)| {
            let push = typical(&row.balance.flux.diffusive[0].derivative(Var::value(own)), domain);
            Some(push / typical(&rows[own].balance.source.derivative(Var::partial(pushed, 0)), domain))
                .filter(|it| it.is_normal())
        };
        rows[own].balance = rows[own].balance.times(rows.iter().enumerate().find_map(ratio).unwrap_or(1.0));
    }
}

/// `exact` has the solution of each unknown, if all are given.
pub fn read(node: &Node, exact: Option<&[Expr]>, domain: &mut Domain, context: &Context) -> Result<Equations> {
    let (scope, variables) = (&context.scope, context.scope.variables());
    let read = |(field, text): (String, String)| scope.system_equation(&field, &text, domain.coordinates());
    let typed: Vec<Typed> = texts::equations(node)?.into_iter().map(read).collect::<Result<_>>()?;
    let mut residuals = Vec::new();
    for (source, Typed { formula, residuals: own, derived }) in typed.iter().enumerate() {
        let exact = derived.then(|| exact.ok_or_else(|| no_exact(&formula.field))).transpose()?;
        if *derived && own.iter().any(|it| !it.placeholders().is_empty()) {
            return Err(with_auto(&formula.field));
        }
        residuals
            .extend(own.iter().map(|it| (exact.map_or(it.clone(), |exact| it - with_solutions(it, exact)), source)));
    }
    check_count(residuals.len(), node, context)?;
    check_time(&residuals, &typed, node, context)?;
    let is_radial = variables.axes[0] == "r" && domain.ranges[0][0] >= 0.0 && !domain.cut[0][0];
    if is_radial {
        radial::recognise(&mut residuals, domain);
    }
    let fields: Vec<&str> = typed.iter().map(|it| it.formula.field.as_str()).collect();
    let mut reduction = Reduction::new(scope.graph(), domain.coordinates(), variables.unknowns.len());
    // Steady streams that exchange heat could each be solved for the other, but are better left as they are.
    let whole: Vec<Expr> = residuals.iter().map(|row| row.0.expanded()).collect();
    let are_carried = || {
        whole.iter().all(|row| row.order() == 1)
            && leads(&whole, false, domain).is_some_and(|all| all.iter().all(|it| it.order == 1))
    };
    if context.transient || context.dimension == 2 && !are_carried() {
        reduction.eliminate(&mut residuals);
    }
    let residuals = reduction.reduce(residuals, &fields, variables.are_ordinary())?;
    let expanded: Vec<Expr> = residuals.iter().map(|row| row.0.expanded().pruned()).collect();
    let is_first = |row: &Expr| row.order() <= 1 && row.jets().iter().all(|var| var.counts()[2] <= 1);
    let is_transport = (context.dimension == 2
        || context.transient
            && expanded.iter().any(|row| row.depends_on(&(0..expanded.len()).map(Var::rate).collect::<Vec<_>>())))
        && reduction.auxiliaries.is_empty()
        && expanded.iter().all(is_first)
        && expanded.iter().any(|row| row.order() == 1);
    let leads = leads(&expanded, is_transport, domain).ok_or_else(|| {
        let absent = (0..variables.unknowns.len()).find(|&it| expanded.iter().all(|row| order_in(row, it).is_none()));
        node.error(text!(
            "These equations do not determine {list}: some of the unknowns stand in too few of them. Check that each \
             has an equation of its own.",
            list = absent.map_or(variables.unknowns.join(", "), |it| variables.unknowns[it].clone())
        ))
    })?;
    let mut rows = Vec::new();
    for (own, &lead) in leads.iter().enumerate() {
        let ((equation, source), origin) = (&residuals[lead.equation], reduction.origin(own));
        let (is_component, is_radial) =
            (variables.whole(origin) != variables.unknowns[origin], is_radial || domain.symmetry.power() > 0.0);
        let splitter = Splitter { leads: &leads, own, is_component, domain, is_radial, field: fields[*source] };
        let size = typical(&coefficient(&expanded[lead.equation], own, lead.order), domain);
        rows.push(Row { lead, balance: splitter.balance(equation)?, size, formula: typed[*source].formula.clone() });
    }
    orient(&mut rows, is_transport, domain);
    rows.iter().enumerate().try_for_each(|(own, row)| check_kind(row, own, &reduction, domain, context))?;
    let is_stranded = |&own: &usize| {
        let Row { lead, balance, .. } = &rows[own];
        let lacks_rate = balance.capacity[own].is_zero() && (context.dimension == 2 || context.transient);
        lead.order == 1 && !is_transport && !reduction.is_split(own) && lacks_rate
    };
    if let Some(own) = (0..rows.len()).find(is_stranded) {
        let message = text!(
            "This is of first order in {u}, beside an equation that diffuses, so it needs the term {u}_t too. Add that, or a \
             small diffusion k laplacian({u}), or eliminate {u}.",
            u = &variables.unknowns[reduction.origin(own)]
        );
        return Err(Error::unsupported(&rows[own].formula.field, message));
    }
    Ok(Equations { typed, reduction, rows, is_transport })
}

impl Equations {
    /// The components of each vector: those that are declared, and those whose divergence or stress is spelt out.
    pub fn vectors(&self, context: &Context) -> Vec<[usize; 2]> {
        let variables = context.scope.variables();
        let declared = variables.vectors.iter().filter_map(|name| variables.places(name));
        let mut pairs: Vec<[usize; 2]> = declared.map(|places| [places.start, places.start + 1]).collect();
        let has = |row: usize, axis: usize, var: Var| self.rows[row].balance.flux.diffusive[axis].depends_on(&[var]);
        let named = 0..if context.dimension == 2 { self.reduction.named } else { 0 };
        for [u, v] in named.clone().flat_map(|u| named.clone().map(move |v| [u, v])).filter(|[u, v]| u != v) {
            let is_pushed =
                |p: usize| self.rows[p].lead.multiplier && has(u, 0, Var::value(p)) && has(v, 1, Var::value(p));
            let is_stress = has(u, 0, Var::partial(v, 1)) && !has(u, 0, Var::partial(v, 0));
            let [along, across] =
                [0, 1].map(|axis| self.rows[u].balance.flux.diffusive[axis].derivative(Var::partial(u, axis)));
            let is_first = (along - across).as_constant().is_none_or(|excess| excess >= 0.0);
            let is_new = pairs.as_flattened().iter().all(|it| ![u, v].contains(it));
            if is_new && (named.clone().any(is_pushed) || is_stress && is_first) {
                pairs.push([u, v]);
            }
        }
        pairs
    }

    /// The multiplier whose gradient stands in an unknown's equation.
    pub fn pressure_on(&self, unknown: usize) -> Option<usize> {
        let flux = &self.rows[unknown].balance.flux.diffusive;
        (0..self.rows.len())
            .find(|&p| self.rows[p].lead.multiplier && flux.iter().any(|it| it.depends_on(&[Var::value(p)])))
    }

    /// Whether any equation has an unknown's rate.
    pub fn has_rate(&self, unknown: usize) -> bool {
        self.rows.iter().any(|row| !row.balance.leading(unknown).is_zero())
    }

    /// Whether any has its acceleration.
    pub fn has_inertia(&self, unknown: usize) -> bool {
        self.rows.iter().any(|row| !row.balance.inertia[unknown].is_zero())
    }
}
