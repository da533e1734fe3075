//! A form's equation and conditions, compiled once for all meshes.

use super::ends::End;
use crate::error::Result;
use crate::field::{Integrand, Space};
use crate::formula::{Expr, Formula, Var};
use crate::method::form::Operator;
use crate::method::{ScalarForm, Sides};
use crate::problem::{Interface, Kind};
use std::cell::OnceCell;

/// What one side of a vertex adds to the vertex's two conditions.
pub struct Condition {
    /// Its part in the condition on u, its part in the other one, and the derivatives of that in u and u'.
    pub parts: Integrand,
    /// Whether it is the differential equation itself, which has a weight and a load.
    pub is_equation: bool,
}

pub struct Equations {
    pub residual: Integrand,
    /// The coefficients of v, v' and v'' in the operator.
    pub operator: Integrand,
    pub ends: [Condition; 2],
    /// One for each of the problem's interfaces.
    pub interfaces: Vec<Condition>,
    /// Continuity of the total flux, if a or b may jump. Otherwise the slope is continuous.
    pub conservation: Option<Condition>,
    adjoint: OnceCell<[Integrand; 2]>,
}

/// Keeps the [`Equations`] of one form, so that an adaptive solve compiles them once.
#[derive(Default)]
pub struct Compiled(OnceCell<Result<Equations>>);

impl Compiled {
    /// Any space of the form's domain will do.
    pub(super) fn of(&self, form: ScalarForm, space: &Space) -> Result<&Equations> {
        self.0.get_or_init(|| Equations::new(form, space)).as_ref().map_err(Clone::clone)
    }
}

fn coefficients(form: ScalarForm, operator: &Operator) -> Integrand {
    let [value, slope, _, curvature, ..] = form.expand(operator);
    Integrand::new(&[value, slope, curvature], form.problem.equation.coefficients())
}

/// A quantity along x, less what is prescribed for it, with the diffusion that a state adds.
fn excess(form: ScalarForm, kind: Kind, data: &Expr) -> Expr {
    let [u, slope] = [Var::U, Var::Ux].map(|var| form.problem.graph.var(var));
    let flux = match kind {
        Kind::Dirichlet => return u - data,
        Kind::Slope => return slope - form.weighted(data),
        Kind::Neumann => &form.diffusion[0][0] * &slope,
        Kind::TotalFlux => form.spatial[1].clone(),
    };
    form.weighted(&(flux - data)) + form.artificial() * slope
}

impl Condition {
    fn new<'a>(form: ScalarForm<'a>, value: Expr, other: Expr, data: impl IntoIterator<Item = &'a Formula>) -> Self {
        let [by_value, by_slope, _] = form.linearise(&other);
        let suspects = data.into_iter().chain(form.problem.whole.formulas());
        Self { parts: Integrand::one_sided(&[value, other, by_value, by_slope], suspects), is_equation: false }
    }

    fn at_end(form: ScalarForm, sides: &Sides, end: usize) -> Result<Self> {
        let (graph, on_end) = (&form.problem.graph, sides.iter().find(|(_, on)| on.iter().any(|it| it.local == end)));
        let given = on_end.expect("the default condition holds everywhere").0;
        let (zero, data) = (graph.constant(0.0), [&given.data]);
        Ok(match End::choose(form, given, end)? {
            End::Prescribed(kind, wanted) => Self::new(form, zero.clone(), excess(form, kind, &wanted), data),
            End::Equation(residual) => {
                // Added diffusion does not vanish at the end, and no flux of it leaves there.
                let row = graph.var(Var::ArtificialDiffusion).select(&graph.var(Var::Ux), &residual);
                Self { is_equation: true, ..Self::new(form, zero, row, data) }
            }
        })
    }

    /// The jumps are counted on the upper side, whose outward normal is -1.
    fn across(form: ScalarForm, interface: Option<&Interface>) -> Self {
        let (graph, zero) = (&form.problem.graph, form.problem.graph.constant(0.0));
        let jumps = [interface.and_then(|it| it.value.as_ref()), interface.and_then(|it| it.flux.as_ref())];
        let [mut value, other] =
            [(jumps[0], Kind::Dirichlet), (jumps[1], Kind::TotalFlux)].map(|(jump, usual)| match jump {
                Some(jump) => excess(form, jump.kind, &(1.0 - graph.var(Var::Nx)).select(&jump.data.expr, &zero)),
                None => excess(form, usual, &zero),
            });
        if let Some((line, resistance)) = interface.and_then(|line| Some((line, line.resistance.as_ref()?))) {
            // Each side's value is taken in the middle of the contact, beyond half of its resistance.
            let half = form.orientation / 2.0 * line.above(&resistance.expr, form.problem.domain.resolution(0));
            value =
                value + half * graph.var(Var::Nx) * excess(form, jumps[1].map_or(Kind::TotalFlux, |it| it.kind), &zero);
        }
        Self::new(form, value, other, interface.into_iter().flat_map(Interface::data))
    }
}

impl Equations {
    fn new(form: ScalarForm, space: &Space) -> Result<Self> {
        let (problem, sides) = (form.problem, Sides::new(form.problem.u, space));
        let may_jump = form.spatial[1].one_sided() != form.spatial[1];
        Ok(Self {
            residual: Integrand::new(&[form.strong_residual()], problem.equation.coefficients()),
            operator: coefficients(form, &form.operator()),
            ends: [Condition::at_end(form, &sides, 0)?, Condition::at_end(form, &sides, 1)?],
            interfaces: problem.interfaces.iter().map(|line| Condition::across(form, Some(line))).collect(),
            conservation: may_jump.then(|| Condition::across(form, None)),
            adjoint: OnceCell::new(),
        })
    }

    /// The coefficients of the adjoint operator; and the operator's a and b, for the ends of cells.
    pub fn adjoint(&self, form: ScalarForm) -> &[Integrand; 2] {
        self.adjoint.get_or_init(|| {
            let operator = form.operator();
            let Operator([source, flux, _]) = &operator;
            let at_ends = [flux[1].clone(), &source[1] - &flux[0]];
            let suspects = form.problem.equation.coefficients();
            [coefficients(form, &operator.adjoint()), Integrand::one_sided(&at_ends, suspects)]
        })
    }
}
