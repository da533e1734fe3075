//! Turns the conditions on a side into values and fluxes, as finite elements take them.
//!
//! A condition on derivatives may be added, times any factor, to the flux that an equation has there. The factors are
//! chosen by Gaussian elimination, so that no derivative across the side is left.

use super::clauses::{Clause, Entry};
use super::equations::Equations;
use crate::error::{Error, Result, Warning, WarningCode};
use crate::formula::{Expr, Formula, Var};
use crate::problem::checked::context::Context;
use crate::problem::checked::stated::{is_affine, tangential};
use crate::problem::checked::unknown::{Condition, Kind, Oblique, outward};

/// A value that depends on another unknown is held by a conductance this many times that of the whole domain.
const PENALTY: f64 = 1e10;

/// Some unknowns, each with its weight.
type Direction = Vec<(usize, Expr)>;

/// Why a side has no weak form.
pub enum Obstacle {
    /// An unknown has a value and a derivative, so the equation that it leads cannot be the one that its value replaces.
    Both(usize, Error),
    Other(Error),
}

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

pub struct Translation<'a> {
    pub equations: &'a Equations,
    pub context: &'a Context<'a>,
    /// For each unknown, the one that leads the equation which its functions test.
    pub partners: &'a [usize],
    pub vectors: &'a [[usize; 2]],
    /// The outward normal, which is made of variables unless the side is a line of a coordinate.
    pub normal: [Expr; 2],
    /// The size of the domain.
    pub length: f64,
}

/// What has been found on one side.
#[derive(Default)]
struct Found {
    /// By unknown.
    values: Vec<Option<Formula>>,
    /// The components of a vector, their factors, and the value of the sum.
    oblique: Vec<([usize; 2], [Expr; 2], Formula)>,
    /// By the unknown that leads the equation.
    fluxes: Vec<Option<Formula>>,
    pressures: Vec<(usize, Formula)>,
    penalised: Vec<usize>,
}

fn unsuited(clause: &Clause) -> Error {
    let message = text!(
        "Finite elements take one condition on each side for each equation of second order: a value, or a relation that \
         holds a derivative across the side. Remove this one, or write it so."
    );
    Error::unsupported(&clause.formula.field, message)
}

pub fn free_edge(field: &str) -> Error {
    let message = text!(
        "A plate takes two conditions on each side: w and dw/dn, w and Δw, or dw/dn and d(Δw)/dn. A free edge is not \
         solved. Give this side one of those pairs."
    );
    Error::unsupported(field, message)
}

impl Translation<'_> {
    fn var(&self, var: Var) -> Expr {
        self.normal[0].graph().var(var)
    }

    pub fn on_side(&self, expr: &Expr) -> Expr {
        expr.substitute(&[(Var::Nx, self.normal[0].clone()), (Var::Ny, self.normal[1].clone())]).pruned()
    }

    fn is_multiplier(&self, var: &Var) -> bool {
        var.unknown().is_some_and(|it| self.equations.rows[it].lead.multiplier)
    }

    /// The derivative of an expression in the normal derivative of a direction.
    fn slope(&self, expr: &Expr, direction: &Direction) -> Expr {
        let terms = direction
            .iter()
            .flat_map(|(it, weight)| (0..2).map(move |axis| (Var::partial(*it, axis), weight * &self.normal[axis])));
        terms.fold(0.0 * expr, |sum, (var, weight)| sum + weight * expr.derivative(var))
    }

    /// The diffusive flux of a direction through the side.
    fn own(&self, direction: &Direction) -> Expr {
        let of = |(it, weight): &(usize, Expr)| {
            weight * self.on_side(&outward(&self.equations.rows[*it].balance.flux.diffusive))
        };
        direction.iter().map(of).fold(self.normal[0].graph().constant(0.0), |sum, term| sum + term)
    }

    /// Takes a condition that holds no derivative.
    fn add_value(&self, found: &mut Found, clause: &Clause, gap: &Expr) -> std::result::Result<(), Obstacle> {
        let known = found
            .values
            .iter()
            .enumerate()
            .filter_map(|(it, value)| Some((Var::value(it), value.as_ref()?.expr.clone())));
        let (gap, rows) = (gap.substitute(&known.collect::<Vec<_>>()), &self.equations.rows);
        let vars = gap.jets();
        let is_pair = |pair: &&[usize; 2]| vars == pair.map(Var::value) && is_affine(&gap, &vars);
        if let Some(&pair) = self.vectors.iter().find(is_pair) {
            let (factors, value) =
                (pair.map(|it| gap.derivative(Var::value(it))), clause.formula.with(-gap.without(&vars)));
            match found.oblique.iter().position(|other| other.0 == pair).map(|place| found.oblique.remove(place)) {
                None => found.oblique.push((pair, factors, value)),
                Some((_, [a, b], first)) => {
                    let ([c, d], [f, g]) = (&factors, [&first.expr, &value.expr]);
                    for (unknown, above) in pair.into_iter().zip([f * d - &b * g, &a * g - c * f]) {
                        found.values[unknown] = Some(value.with(above / (&a * d - &b * c)));
                    }
                }
            }
            return Ok(());
        }
        let takes = |it: &usize| vars.contains(&Var::value(*it)) && rows[*it].lead.order > 0;
        let unknown = [clause.subject].into_iter().chain(0..rows.len()).find(takes).ok_or_else(|| unsuited(clause))?;
        let (var, u) =
            (Var::value(unknown), self.context.scope.variables().whole(self.equations.reduction.origin(unknown)));
        if !is_affine(&gap, &[var]) {
            let message =
                text!("This may hold for more than one value of {u}. Solve it, and write {u} = the value.", u);
            return Err(Error::unsupported(&clause.formula.field, message).into());
        }
        let value = -gap.without(&[var]) / gap.derivative(var);
        if !value.depends_on_unknowns() {
            found.values[unknown] = Some(clause.formula.with(value));
        } else if rows[unknown].lead.order == 2 && self.partners[unknown] == unknown && found.fluxes[unknown].is_none()
        {
            found.penalised.push(unknown);
            found.fluxes[unknown] =
                Some(clause.formula.with(PENALTY * rows[unknown].size / self.length * (value - self.var(var))));
        } else {
            return Err(unsuited(clause).into());
        }
        Ok(())
    }

    /// A condition without its second derivatives along the side, which follow from the value that is given there.
    fn without_curvature(&self, found: &Found, clause: &Clause, gap: Expr) -> Result<Expr> {
        let Some(second) = gap.jets().into_iter().find(|var| var.order() > 1) else { return Ok(gap) };
        let unknown = second.unknown().unwrap_or_default();
        let along = |it: Expr| &self.normal[0] * it.jet_derivative(1) - &self.normal[1] * it.jet_derivative(0);
        let given = found.values[unknown].as_ref().filter(|_| self.normal[0].as_var().is_none());
        let identity = given.map(|value| {
            self.equations.reduction.with_laplacians(&along(along(self.var(Var::value(unknown)) - &value.expr)), 2)
        });
        let rest = identity.map(|it| (&gap - gap.derivative(second) / it.derivative(second) * &it).pruned());
        let refusal = || {
            if self.equations.reduction.is_split(unknown) { free_edge(&clause.formula.field) } else { unsuited(clause) }
        };
        rest.filter(|rest| rest.order() < 2).ok_or_else(refusal)
    }

    /// The directions whose equations have no condition yet.
    fn open(&self, found: &Found) -> Vec<Direction> {
        let (rows, one) = (&self.equations.rows, self.normal[0].graph().constant(1.0));
        let is_open = |&row: &usize| {
            let is_oblique = found.oblique.iter().any(|it| it.0.contains(&row));
            rows[row].lead.order == 2
                && found.values[self.partners[row]].is_none()
                && found.fluxes[row].is_none()
                && !is_oblique
        };
        let tangents = found.oblique.iter().map(|([u, v], [a, b], _)| vec![(*u, -b), (*v, a.clone())]);
        (0..rows.len()).filter(is_open).map(|row| vec![(row, one.clone())]).chain(tangents).collect()
    }

    /// Shares the flux of a direction among its equations.
    fn add_flux(&self, found: &mut Found, direction: &Direction, data: &Expr, formula: &Formula) {
        let square = direction.iter().fold(0.0 * data, |sum, (_, weight)| sum + weight * weight);
        for (row, weight) in direction.iter().filter(|(_, weight)| !weight.is_zero()) {
            found.fluxes[*row] = Some(formula.with(weight * data / &square));
        }
    }

    /// The flux that a condition gives outright, as a traction does. It need not be linear in the gradient.
    fn outright(&self, gap: &Expr, direction: &Direction) -> Option<Expr> {
        let own = self.own(direction);
        let data = (&own - (self.slope(&own, direction) / self.slope(gap, direction)).uniform_value()? * gap).pruned();
        data.jets().iter().all(|var| var.order() == 0 && !self.is_multiplier(var)).then_some(data)
    }

    /// Takes the conditions that hold derivatives.
    fn add_fluxes(&self, found: &mut Found, mut gaps: Vec<(&Clause, Expr)>) -> std::result::Result<(), Obstacle> {
        let mut open = self.open(found);
        gaps.retain(|(clause, gap)| {
            let outright = open.iter().enumerate().find_map(|(place, it)| Some((place, self.outright(gap, it)?)));
            outright.map(|(place, data)| self.add_flux(found, &open.remove(place), &data, &clause.formula)).is_none()
        });
        let mut solved: Vec<(Direction, &Clause, Expr)> = Vec::new();
        while let Some((clause, gap)) = gaps.pop() {
            let holds = |it: &Direction| !self.slope(&gap, it).vanishes();
            let is_subject = |it: &Direction| it.iter().any(|(unknown, _)| *unknown == clause.subject) && holds(it);
            let Some(place) = open.iter().position(is_subject).or_else(|| open.iter().position(holds)) else {
                let own = vec![(clause.subject, self.normal[0].graph().constant(1.0))];
                return Err(match holds(&own) {
                    true => Obstacle::Both(clause.subject, unsuited(clause)),
                    false if gap.order() > 0 && self.context.dimension == 2 => tangential(&clause.formula.field).into(),
                    false => unsuited(clause).into(),
                });
            };
            let direction = open.remove(place);
            gaps.iter_mut().for_each(|(_, other)| *other = self.eliminated(other, &gap, &direction));
            solved.push((direction, clause, gap));
        }
        for (direction, clause, _) in &solved {
            let data =
                solved.iter().fold(self.own(direction), |data, (other, _, gap)| self.eliminated(&data, gap, other));
            if solved.iter().any(|(other, ..)| !self.slope(&data, other).vanishes()) {
                let message = text!("This is not linear in the derivative. Solve it for that, as in du/dn = sqrt(u).");
                return Err(Error::unsupported(&clause.formula.field, message).into());
            }
            let data = self.with_pressures(found, &data, &clause.formula);
            self.add_flux(found, direction, &data, &clause.formula);
        }
        Ok(())
    }

    fn eliminated(&self, expr: &Expr, gap: &Expr, direction: &Direction) -> Expr {
        let ratio = self.slope(expr, direction) / self.slope(gap, direction);
        (expr - ratio.uniform_value().map_or(ratio.clone(), |it| ratio.graph().constant(it)) * gap).pruned()
    }

    /// A flux with the pressure that is given. With none, nothing would fix its level there.
    fn with_pressures(&self, found: &Found, data: &Expr, formula: &Formula) -> Expr {
        let value = |var: Var| {
            let given = found.pressures.iter().find(|it| Var::value(it.0) == var).map(|it| it.1.expr.clone());
            given.unwrap_or_else(|| {
                let message = text!(
                    "This does not say what {p} is on the side, so it was read as an open side, where the viscous force \
                     balances {p}. Add {p} = 0, or another value, to say so.",
                    p = self.context.scope.variables().whole(var.unknown().unwrap_or_default())
                );
                self.context.warn(Warning::new(WarningCode::Ambiguous, message).at(&formula.field));
                data.graph().constant(0.0)
            })
        };
        data.substitute(
            &data
                .jets()
                .into_iter()
                .filter(|var| self.is_multiplier(var))
                .map(|var| (var, value(var)))
                .collect::<Vec<_>>(),
        )
    }

    /// Where a pressure is given and the normal velocity is free, the constraint gives that velocity's derivative.
    fn add_pressure(&self, found: &mut Found, pressure: usize, formula: &Formula) {
        let pushed = self.vectors.iter().find(|pair| self.equations.pressure_on(pair[0]) == Some(pressure));
        let normal: Direction =
            pushed.into_iter().flatten().copied().zip(self.normal.clone()).filter(|it| !it.1.is_zero()).collect();
        let is_open = |row: usize| found.values[row].is_none() && found.oblique.iter().all(|it| !it.0.contains(&row));
        if !normal.iter().all(|it| is_open(it.0)) {
            self.pass_over(pressure, formula);
        } else if normal.iter().all(|it| found.fluxes[it.0].is_none()) {
            let data = self.eliminated(&self.own(&normal), &self.equations.rows[pressure].balance.source, &normal);
            let data = self.with_pressures(found, &data, formula);
            self.add_flux(found, &normal, &data, formula);
        }
    }

    fn pass_over(&self, pressure: usize, formula: &Formula) {
        let message = text!(
            "{p} enforces a constraint, so it takes only a value, and only where the velocity across the side is free. \
             This condition on it was passed over.",
            p = self.context.scope.variables().whole(pressure)
        );
        self.context.warn(Warning::new(WarningCode::Ignored, message).at(&formula.field));
    }

    /// The condition of each unknown that an entry settles.
    pub fn conditions(
        &self,
        entry: &Entry,
        side: Option<usize>,
    ) -> std::result::Result<Vec<Option<Condition>>, Obstacle> {
        let (rows, mut others) = (&self.equations.rows, Vec::new());
        let mut found = Found { values: vec![None; rows.len()], fluxes: vec![None; rows.len()], ..Found::default() };
        let is_value = |gap: &Expr| gap.jets().iter().all(|var| var.counts() == [0; 3] && !self.is_multiplier(var));
        let all = entry.clauses.iter().filter_map(|clause| Some((clause, self.on_side(clause.gap.as_ref()?))));
        let (mut values, gaps): (Vec<_>, Vec<_>) = all.partition(|(_, gap)| is_value(gap));
        values.sort_by_key(|(_, gap)| gap.jets().len());
        values.iter().try_for_each(|(clause, gap)| self.add_value(&mut found, clause, gap))?;
        for (clause, gap) in gaps {
            match gap.jets()[..] {
                [var] if var.order() == 0 && self.is_multiplier(&var) && is_affine(&gap, &[var]) => {
                    let value = clause.formula.with(-gap.without(&[var]) / gap.derivative(var));
                    found.pressures.push((var.unknown().unwrap_or_default(), value));
                }
                ref vars if !vars.is_empty() && vars.iter().all(|var| self.is_multiplier(var)) => {
                    self.pass_over(clause.subject, &clause.formula)
                }
                _ => match self.without_curvature(&found, clause, gap)? {
                    gap if is_value(&gap) => self.add_value(&mut found, clause, &gap)?,
                    gap => others.push((clause, gap)),
                },
            }
        }
        others.reverse();
        self.add_fluxes(&mut found, others)?;
        found
            .pressures
            .clone()
            .iter()
            .for_each(|(pressure, formula)| self.add_pressure(&mut found, *pressure, formula));
        let derived =
            |formula: &Formula| entry.clauses.iter().any(|it| it.derived && it.formula.field == formula.field);
        let condition = |unknown: usize| {
            let row = self.partners[unknown];
            let (kind, data) = match (&found.values[unknown], &found.fluxes[row]) {
                (Some(value), _) => (Kind::Dirichlet, value.clone()),
                (_, Some(flux)) => (Kind::Neumann, flux.clone()),
                _ => (Kind::Neumann, self.default(row)),
            };
            let oblique = found.oblique.iter().find(|it| it.0[0] == unknown).cloned();
            let oblique = oblique.map(|([_, second], factors, value)| Oblique { factors, value, second });
            let stiff = found.oblique.iter().any(|it| it.0.contains(&unknown)) || found.penalised.contains(&unknown);
            let condition = Condition {
                part: entry.part.clone(),
                derived: derived(&data),
                oblique,
                stiff,
                ..Condition::on(side, kind, data)
            };
            (entry.settles >> unknown & 1 == 1 || entry.settles >> row & 1 == 1).then_some(condition)
        };
        Ok((0..rows.len()).map(condition).collect())
    }

    /// An equation of lower order takes no condition, so its flux is whatever the others make it.
    pub fn default(&self, row: usize) -> Formula {
        let (row, zero) = (&self.equations.rows[row], self.context.default("boundary", "0"));
        if row.lead.order == 2 { zero } else { zero.with(outward(&row.balance.flux.diffusive)) }
    }
}
