//! What a figure needs of its problem: the names, and the formulas of all that can be drawn.

mod system;

use super::names::lettered;
use super::scale::Span;
use super::speeds::Speeds;
use crate::basis::Point;
use crate::field::{Exact, Field, Quantity, Region, Snapshot};
use crate::formula::{Expr, Var, Variables};
use crate::mesh::Location;
use crate::problem::{Problem, outward};
use crate::solve::angle_of;
use std::slice::from_ref;
use system::System;

/// The name of the flux that flows, unless the user has given it to something else.
const FLUX: &str = "flux";

/// A field that can be drawn.
#[derive(Clone)]
pub struct Drawable {
    /// As it is written in a file.
    pub name: String,
    /// As it is written on a figure.
    pub label: String,
    /// One for a number, and two for a vector.
    pub components: Vec<Expr>,
    /// Whether it is a length or a stress, which cannot be negative.
    pub is_size: bool,
    /// The names of a vector's components, if they are unknowns with names of their own.
    names: Option<[String; 2]>,
}

impl Drawable {
    fn new(name: &str, components: Vec<Expr>) -> Self {
        Self { name: name.to_owned(), label: lettered(name), components, is_size: false, names: None }
    }

    /// The place among the unknowns of the one that it is.
    pub fn unknown(&self) -> Option<usize> {
        plain_unknown(&self.components[0]).filter(|_| self.components.len() == 1)
    }

    /// The same in the mode of an eigenvalue.
    pub fn with_eigenvalue(&self, value: f64) -> Self {
        let fixed = |expr: &Expr| match expr.depends_on(&[Var::Shift]) {
            true => expr.substitute(&[(Var::Shift, expr.graph().constant(value))]),
            false => expr.clone(),
        };
        Self { components: self.components.iter().map(fixed).collect(), ..self.clone() }
    }

    /// Each component, which for a vector q are q_1 and q_2.
    pub fn parts(&self) -> Vec<Self> {
        let name = |k: usize| self.names.as_ref().map_or(format!("{}_{}", self.name, k + 1), |own| own[k].clone());
        let part = |(expr, k): (&Expr, usize)| Self::new(&name(k), vec![expr.clone()]);
        if self.components.len() == 1 {
            vec![self.clone()]
        } else {
            self.components.iter().zip(0..).map(part).collect()
        }
    }

    /// A number itself, or the length of a vector and then its components.
    fn scalars(&self) -> Vec<Self> {
        let [x, y] = &self.components[..] else { return self.parts() };
        let components = vec![(x * x + y * y).sqrt()];
        let length = Self { label: format!("|{}|", self.label), is_size: true, ..Self::new(&self.name, components) };
        [vec![length], self.parts()].concat()
    }
}

/// The names and the formulas of a problem.
pub struct Formulas {
    pub(crate) variables: Variables,
    /// Theta, on a polar domain.
    pub(crate) angle: Option<Exact>,
    pub(crate) exact: Option<Exact>,
    /// Whether each end of each axis goes on for ever.
    pub(crate) cut: [[bool; 2]; 2],
    /// `output.points`, and `output.times`.
    pub(super) points: Vec<Point>,
    pub(super) times: Vec<f64>,
    fields: Vec<Drawable>,
    pub(super) system: System,
    /// The total flux, and the diffusion along x, which is negative if the equation was typed the other way round.
    flux: Option<([Expr; 2], Expr)>,
    /// Whether integrals have the weight of the symmetry.
    weighted: bool,
    pub(super) is_wave: bool,
    /// Whether it is a wave or transport, and so does not settle.
    pub travels: bool,
    pub(super) speeds: Option<Speeds>,
}

impl Default for Formulas {
    fn default() -> Self {
        let (angle, exact, cut, points, times, fields, system, flux) = Default::default();
        let (variables, weighted, is_wave, travels, speeds) = (Variables::usual(2), true, false, false, None);
        Self { variables, angle, exact, cut, points, times, fields, system, flux, weighted, is_wave, travels, speeds }
    }
}

fn snapshot(fields: &[Field], time: f64) -> Snapshot {
    Snapshot::new(fields.to_vec(), None, time)
}

fn plain_unknown(formula: &Expr) -> Option<usize> {
    formula.as_var().filter(|var| var.counts() == [0; 3])?.unknown()
}

/// A formula of the unknowns, as a field. The gradient of a constant is taken for 0, so that its rounding is not drawn.
pub fn projected(formula: &Expr, fields: &[Field], time: f64) -> Field {
    if let Some(field) = plain_unknown(formula).and_then(|unknown| fields.get(unknown)) {
        return field.clone();
    }
    let known = |var: Var| {
        let Some(field) = fields.get(var.unknown()?) else { return Some(f64::NAN) };
        (var.order() > 0 && !Span::of(field.coefficients.iter().copied()).is_resolved()).then_some(0.0)
    };
    let values = formula.jets().into_iter().filter_map(|var| Some((var, formula.graph().constant(known(var)?))));
    snapshot(fields, time).projected(&formula.substitute(&values.collect::<Vec<_>>()))
}

/// The total flux of the first unknown. That of transport has its products, such as u u_x, too.
fn total_flux(problem: &Problem) -> [Expr; 2] {
    let Some(transport) = problem.transport() else { return problem.u().balance.flux.total() };
    let normal = |axis: usize| [0, 1].map(|own| (Var::NORMAL[own], problem.graph.constant(f64::from(own == axis))));
    [0, 1].map(|axis| -transport.outflow(0).substitute(&normal(axis)))
}

impl Formulas {
    pub(crate) fn of(problem: &Problem) -> Self {
        let (flux, output, variables) = (&problem.u().balance.flux, &problem.output, problem.variables());
        let is_single = problem.unknowns.len() == 1 && !variables.are_ordinary();
        Self {
            variables: variables.clone(),
            angle: angle_of(problem),
            exact: problem.u().exact.as_ref().map(|exact| Exact::new(&exact.expr)),
            cut: problem.domain.cut,
            points: output.points.clone(),
            times: output.times.clone(),
            fields: output.fields.iter().map(|it| Drawable::new(&it.name, it.components.clone())).collect(),
            flux: is_single.then(|| (total_flux(problem), flux.diffusive[0].derivative(Var::Ux))),
            weighted: !problem.domain.unweighted,
            is_wave: problem.is_wave(),
            travels: problem.time.is_some() && (problem.is_wave() || problem.transport().is_some()),
            speeds: Speeds::of(problem),
            system: if variables.unknowns.len() > 1 { System::of(problem) } else { System::default() },
        }
    }

    pub(super) fn unknown(&self) -> &str {
        &self.variables.unknowns[0]
    }

    /// A position of the mesh in the domain's own coordinates.
    pub(crate) fn coordinates(&self, at: Point) -> Point {
        self.angle.as_ref().map_or(at, |angle| [libm::hypot(at[0], at[1]), angle.at(&[at], 0.0)[0]])
    }

    /// The total flux with its diffusion made positive, as a solution shows that to be.
    fn oriented(&self, solution: Option<(&Field, f64)>) -> Option<[Expr; 2]> {
        let (flux, diffusion) = self.flux.as_ref()?;
        let sum = solution.map_or(1.0, |(field, time)| {
            let (snapshot, quantity) = (snapshot(from_ref(field), time), Quantity::new(from_ref(diffusion)));
            let cells = field.mesh().cells.iter().enumerate().step_by(field.mesh().cells.len().div_ceil(16));
            let values =
                cells.map(|(cell, it)| snapshot.at(&quantity, Location { cell, reference: it.shape.centre() }));
            values.filter(|value| value.is_finite()).sum()
        });
        Some(flux.each_ref().map(|part| if sum < 0.0 { -part } else { part.clone() }))
    }

    /// The unknowns of a system or else the flux that flows, and then the user's fields. The flux's sign needs the solution at some time.
    fn all(&self, solution: Option<(&Field, f64)>) -> Vec<Drawable> {
        let is_free = self.unknown() != FLUX && self.fields.iter().all(|field| field.name != FLUX);
        let flowing = |flux: [Expr; 2]| flux[..self.variables.axes.len()].iter().map(|part| -part).collect();
        let flux = self.oriented(solution).filter(|_| is_free).map(|flux| Drawable::new(FLUX, flowing(flux)));
        flux.into_iter().chain(self.system.own.iter().chain(&self.fields).cloned()).collect()
    }

    /// What `view.field` can name, besides the unknown if there is only one.
    pub(crate) fn scalars(&self, solution: Option<(&Field, f64)>) -> Vec<Drawable> {
        self.all(solution).iter().flat_map(Drawable::scalars).collect()
    }

    /// What `view.vector` can name. The first is its default.
    pub(crate) fn vectors(&self, solution: Option<(&Field, f64)>) -> Vec<Drawable> {
        self.all(solution)
            .into_iter()
            .chain(self.system.fluxes.clone())
            .filter(|field| field.components.len() == 2)
            .collect()
    }

    /// Whether a map over x and t can have characteristics.
    pub fn has_characteristics(&self) -> bool {
        self.speeds.is_some()
    }

    /// The names that `view.field` takes, the unknown's first, and those that `view.vector` takes.
    pub(crate) fn choices(&self) -> [Vec<String>; 2] {
        let names = |all: Vec<Drawable>| all.into_iter().map(|it| it.name).collect::<Vec<_>>();
        let only = (!self.has_several()).then(|| self.unknown().to_owned());
        [only.into_iter().chain(names(self.scalars(None))).collect(), names(self.vectors(None))]
    }

    /// Each component of `output.fields`.
    pub(super) fn derived(&self, fields: &[Field], time: f64, eigenvalue: f64) -> Vec<(String, Field)> {
        let snapshot = Snapshot { eigenvalue, ..snapshot(fields, time) };
        let parts = self.fields.iter().flat_map(Drawable::parts);
        parts.map(|part| (part.name, snapshot.projected(&part.components[0]))).collect()
    }

    /// The span of each number that a system or `output.fields` gives to be drawn.
    pub fn spans(&self, fields: &[Field], time: f64) -> Vec<(String, Span)> {
        let scalars = self.system.own.iter().chain(&self.fields).flat_map(Drawable::scalars);
        scalars.map(|it| (it.name.clone(), Span::of(it.field(fields, time).values()))).collect()
    }

    /// What flows in through each side, from the gradient on it.
    pub fn inflows(&self, field: &Field, time: f64) -> Vec<f64> {
        let Some(flux) = self.oriented(Some((field, time))) else { return Vec::new() };
        let (boundary, snapshot, inflow) = (&field.mesh().boundary, snapshot(from_ref(field), time), outward(&flux));
        let through = |side: usize| {
            let facets: Vec<_> = boundary.iter().filter(|it| it.1 == side).map(|it| it.0).collect();
            if facets.is_empty() {
                f64::NAN
            } else {
                snapshot.integral(&inflow, &Region::Facets(facets), self.weighted).value
            }
        };
        (0..boundary.iter().map(|it| it.1 + 1).max().unwrap_or(0)).map(through).collect()
    }
}
