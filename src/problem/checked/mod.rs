//! The problem that a document describes, with every key read and checked.

#[macro_use]
mod reader;

mod boundary;
mod context;
mod domain;
mod eigen;
mod equation;
mod exact_names;
mod files;
mod inflow;
mod initial;
mod interfaces;
mod keys;
mod layout;
mod mesh_file;
mod metric;
mod names;
mod output;
mod periodic;
mod point_sources;
mod polar;
mod ranges;
mod reading;
mod scalar;
mod scheme;
mod schemes;
mod sector;
mod settings;
mod shapes;
mod side;
mod stated;
mod system;
mod texts;
mod time;
mod typed_mesh;
mod unknown;
mod values;
mod variables;
mod written;

pub use context::SOLVED;
pub use domain::Domain;
pub use eigen::{Eigen, USUAL_NAME};
pub use equation::{Diffusion, Equation, with_solution};
pub use files::Files;
pub use inflow::{missing_inflow, passed_over};
pub use interfaces::{Interface, Jump, across};
pub use names::{Parameter, Scale};
pub use output::{Derived, Output};
pub use point_sources::{Delta, Support};
pub use scalar::Scalar;
pub use scheme::Scheme;
pub use schemes::no_wave;
pub use settings::{Convection, Diagonal, GridMap, Local, Name, Nonlinear, Settings, Treatment, Variant};
pub use stated::tangential;
pub use system::{Inflow, Said, System, Transport, with_solutions};
pub use time::{MOST_STEPS, Time};
pub use unknown::{Balance, Condition, Flux, Kind, Oblique, Structure, Unknown, outward};
pub use values::Needed;

use super::Document;
use crate::error::{Error, Result, Warning};
use crate::formula::{Expr, Formula, Graph, Scope, Var, Variables};
pub(crate) use reader::{Node, Table};
pub(crate) use settings::KEYS as METHOD_KEYS;

const VERSION: f64 = 1.0;
const SECTIONS: [&str; 17] = [
    "version",
    "title",
    "notes",
    "parameters",
    "definitions",
    "unknowns",
    "domain",
    "equation",
    "boundary",
    "interfaces",
    "time",
    "eigen",
    "method",
    "files",
    "output",
    "view",
    "study",
];

/// A problem that is ready to be solved.
pub struct Problem {
    /// Holds every formula below.
    pub graph: Graph,
    /// The user's names.
    pub scope: Scope,
    pub parameters: Vec<Parameter>,
    pub domain: Domain,
    /// There is at least one.
    pub unknowns: Vec<Unknown>,
    /// The keys a to f, if the one unknown's equation was lowered from those.
    coefficients: Option<Equation>,
    /// What there is in their place.
    pub system: Option<System>,
    /// Only a scalar problem has jumps across them.
    pub interfaces: Vec<Interface>,
    /// The deltas of the source. In a scalar problem, each on a line is also a jump of the flux, among the interfaces.
    pub sources: Vec<Delta>,
    /// The deltas of the initial data. Those of a wave are in its velocity.
    pub initial_deltas: Vec<Delta>,
    pub time: Option<Time>,
    pub eigen: Option<Eigen>,
    pub method: Settings,
    pub output: Output,
    /// What reading had to say.
    pub warnings: Vec<Warning>,
}

impl System {
    /// The methods that can take it, unless it floats, which only finite elements allow for.
    pub fn methods(&self, problem: &Problem) -> Vec<Name> {
        let is_line = problem.dimension() == 1 && !problem.variables().are_ordinary();
        let is_second = problem.unknowns.iter().all(|it| it.structure.order == 2) && problem.domain.periods.is_empty();
        let order: usize = problem.unknowns.iter().map(|it| it.structure.order).sum();
        let is_line =
            is_line && (self.ends[0].len() + self.ends[1].len() == order || !problem.domain.periods.is_empty());
        let is_plain = problem.domain.geometry.is_none() && !problem.unknowns.iter().any(|it| it.structure.multiplier);
        let all = [
            (Name::Dg, self.transport.is_some()),
            (Name::Fem, self.obstacle.is_none()),
            (Name::Collocation, is_line),
            (Name::Overlapping, is_line && is_second),
            (Name::Differences, self.obstacle.is_none() && is_plain),
        ];
        all.into_iter().filter(|method| method.1).map(|method| method.0).collect()
    }
}

impl Problem {
    /// Checks a document. Files that it names are looked for in the document, then among `files`.
    pub fn read(document: &Document, files: &Files) -> Result<Self> {
        let root = Node::root(document.value());
        check_version(&root)?;
        let root = root.table(&SECTIONS)?;
        check_presentation(&root)?;
        reading::read(&root, eigen::is_mentioned(document.value()), files)
    }

    /// The first unknown, which results describe.
    pub fn u(&self) -> &Unknown {
        &self.unknowns[0]
    }

    /// The unknowns that are the components of each vector in the plane.
    pub fn vectors(&self) -> Vec<[usize; 2]> {
        self.system.iter().flat_map(|system| &system.vectors).copied().collect()
    }

    /// Those of the vectors that are velocities.
    pub fn velocities(&self) -> Vec<[usize; 2]> {
        self.system.iter().flat_map(|system| &system.velocities).copied().collect()
    }

    /// The name of any unknown. An auxiliary one goes by what it stands for.
    pub fn name_of(&self, unknown: usize) -> String {
        let (names, system) = (&self.variables().unknowns, self.system.as_ref());
        match system.filter(|_| unknown >= names.len()) {
            Some(system) if system.is_split(unknown) => format!("−Δ{}", names[system.origin(unknown)]),
            Some(system) => format!("{}_t", names[system.origin(unknown)]),
            None => names[unknown].clone(),
        }
    }

    /// Whether a march adapts its mesh to an unknown's errors. Those of a pressure and of an auxiliary Laplacian follow from the
    /// others, and are of lower order.
    pub(crate) fn is_controlled(&self, unknown: usize) -> bool {
        let structure = self.unknowns[unknown].structure;
        !structure.multiplier && (structure.stored || unknown < self.variables().unknowns.len())
    }

    /// Whether it has a domain, and is of second order in time.
    pub fn is_wave(&self) -> bool {
        let has_velocity = self.unknowns.iter().skip(self.variables().unknowns.len()).any(|it| it.structure.stored);
        !self.variables().are_ordinary() && (has_velocity || self.has_inertia())
    }

    /// Whether an unknown's own second derivatives lead its equation.
    pub(crate) fn diffuses(&self, own: usize) -> bool {
        let structure = &self.unknowns[own].structure;
        structure.order == 2 && structure.leader == own
    }

    /// Whether an unknown of first order is carried along in time, with no diffusion of its own.
    pub(crate) fn is_carried(&self, own: usize) -> bool {
        self.unknowns[own].structure.order == 1
            && self.time.is_some()
            && self.system.as_ref().is_some_and(|system| !system.is_split(own))
    }

    /// Whether some unknown keeps its fine detail, as in a wave or in transport.
    pub(crate) fn is_hyperbolic(&self) -> bool {
        self.is_wave() || self.transport().is_some() || (0..self.unknowns.len()).any(|own| self.is_carried(own))
    }

    /// Whether it is a wave with no auxiliary velocity, whose equations hold its acceleration.
    pub fn has_inertia(&self) -> bool {
        self.unknowns.iter().any(|it| it.velocity.is_some())
    }

    /// Whether it asks for finite differences, by their name or by what only they have.
    pub(crate) fn asks_for_differences(&self) -> bool {
        let implied = self.method.convection.is_some() || self.time.is_some_and(|time| time.scheme.is_lax());
        self.method.name.map_or(implied, |name| name == Name::Differences)
    }

    /// Whether all that it stores is of second order in time.
    pub(crate) fn is_of_second_order(&self) -> bool {
        let (named, stored) = (self.variables().unknowns.len(), self.unknowns.iter().filter(|it| it.structure.stored));
        match self.has_inertia() {
            true => stored.clone().all(|it| it.velocity.is_some()),
            false => stored.count() == 2 * named && self.unknowns.len() == 2 * named,
        }
    }

    /// The power of the cells' size that a stable explicit step goes with: the order in space over that in time.
    pub(crate) fn step_power(&self) -> f64 {
        let origin = |own: usize| self.system.as_ref().map_or(own, |system| system.origin(own));
        let order = |named: usize| {
            let parts = self.unknowns.iter().enumerate().filter(|it| origin(it.0) == named);
            parts.map(|it| it.1.structure.order).sum::<usize>() as f64
        };
        (0..self.variables().unknowns.len()).map(order).fold(0.0, f64::max) / if self.is_wave() { 2.0 } else { 1.0 }
    }

    /// Whether a rate stands in any of its equations or conditions.
    pub(crate) fn is_damped(&self) -> bool {
        let has_rate = |expr: &Expr| expr.jets().iter().any(|var| var.counts()[2] == 1);
        let ends = self.system.iter().flat_map(|system| system.ends.iter().flatten());
        self.unknowns.iter().any(|it| has_rate(&(it.balance.storage() + &it.balance.source)))
            || self.conditions().map(|it| &it.data).chain(ends).any(|it| has_rate(&it.expr))
    }

    /// Whether a value that is given on a side or across an interface changes with time.
    pub(crate) fn has_driven_sides(&self) -> bool {
        let values = self.conditions().filter(|it| it.kind == Kind::Dirichlet).map(|it| &it.data);
        let others = self.conditions().flat_map(|it| &it.oblique).map(|it| &it.value);
        let jumps = self.interfaces.iter().flat_map(|it| &it.value).map(|it| &it.data);
        values.chain(others).chain(jumps).any(|it| it.expr.depends_on(&[Var::T]))
    }

    /// About the time that a wave in the first unknown takes to cross the domain, or not a number.
    pub(crate) fn crossing_time(&self) -> f64 {
        let ([from, to], balance) = (self.domain.ranges[0], &self.u().balance);
        (to - from)
            / system::typical(&(balance.flux.diffusive[0].derivative(Var::Ux) / &balance.inertia[0]), &self.domain)
                .sqrt()
    }

    /// Its waves, if it is of first order with no diffusion, and has a time or lies in the plane.
    pub fn transport(&self) -> Option<&Transport> {
        self.system.as_ref()?.transport.as_ref()
    }

    /// The word for a wave, for transport with no diffusion, and for an eigenproblem.
    pub fn kind(&self) -> Option<&'static str> {
        [("wave", self.is_wave()), ("transport", self.transport().is_some()), ("eigen", self.eigen.is_some())]
            .into_iter()
            .find(|it| it.1)
            .map(|it| it.0)
    }

    /// The factor of an unknown's rate, in its own equation or else in the first that has it.
    pub(crate) fn capacity_of(&self, unknown: usize) -> &Expr {
        let own = &self.unknowns[unknown].balance.capacity[unknown];
        let all = self.unknowns.iter().map(|it| &it.balance.capacity[unknown]);
        [own].into_iter().chain(all).find(|it| !it.is_zero()).unwrap_or(own)
    }

    /// The names of the coordinates and the unknowns.
    pub fn variables(&self) -> &Variables {
        self.scope.variables()
    }

    /// 1 or 2.
    pub fn dimension(&self) -> usize {
        self.domain.ranges.len()
    }

    /// The time at which the problem starts, which is 0 if it is steady.
    pub fn start(&self) -> f64 {
        self.time.as_ref().map_or(0.0, |time| time.start)
    }

    /// Whether the mesh follows the jumps of the initial data, and keeps their integral. A named method takes them as
    /// its own definition says.
    pub fn follows_initial_data(&self) -> bool {
        let open = self.method.name.is_none() && self.method.treatment.is_none();
        self.time.is_some_and(|time| time.project.is_none() && (open || self.method.tolerance.is_some()))
    }

    /// The formulas that the equations are made of.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.unknowns.iter().flat_map(|unknown| &unknown.formulas)
    }

    /// The conditions of one unknown after another.
    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.unknowns.iter().flat_map(|unknown| &unknown.conditions)
    }

    /// The deltas of the source, then those of the initial data.
    pub fn deltas(&self) -> impl Iterator<Item = &Delta> {
        self.sources.iter().chain(&self.initial_deltas)
    }

    /// The sources that no interface stands for: those at points of the plane, and all of a system's.
    pub fn point_sources(&self) -> impl Iterator<Item = &Delta> {
        self.sources.iter().filter(|delta| delta.point().is_some() || self.system.is_some())
    }

    /// The formulas of the equations, then the data of the sides, the interfaces and the point sources.
    pub fn data(&self) -> impl Iterator<Item = &Formula> {
        let sides =
            self.conditions().flat_map(|it| [&it.data].into_iter().chain(it.oblique.iter().map(|it| &it.value)));
        let points = self.point_sources().map(|delta| &delta.strength);
        let ends = self.system.iter().filter(|it| it.obstacle.is_some()).flat_map(|it| it.ends.iter().flatten());
        let inflows = self.transport().into_iter().flat_map(|it| &it.inflows).flat_map(|it| &it.gaps);
        self.formulas()
            .chain(sides)
            .chain(ends)
            .chain(inflows)
            .chain(self.interfaces.iter().flat_map(Interface::data))
            .chain(points)
    }

    /// Whether any of those, or of the initial data, may jump in space or in time.
    pub(crate) fn has_rough_data(&self) -> bool {
        let mut all = self.unknowns.iter().flat_map(|it| &it.initial).chain(self.data());
        all.any(|it| it.expr.may_jump(&[Var::X, Var::Y, Var::T, Var::Region]))
    }

    /// Whether any of those changes with time.
    pub(crate) fn is_driven(&self) -> bool {
        self.data().any(|formula| formula.expr.depends_on(&[Var::T]))
    }
}

/// The names of a document's variables, which can be told even while its other keys have mistakes.
pub fn variables_of(document: &Document) -> Result<Variables> {
    reading::variables(&Node::root(document.value()).table(&SECTIONS)?)
}

/// The version comes before anything else, since a newer document may have keys that are unknown here.
fn check_version(root: &Node) -> Result<()> {
    let Some((_, node)) = root.entries()?.into_iter().find(|(key, _)| key.eq_ignore_ascii_case("version")) else {
        return Ok(());
    };
    match node.text()?.trim().parse::<f64>() {
        Ok(VERSION) => Ok(()),
        Ok(version) if version > VERSION => {
            Err(node.error(text!("This problem was made by a newer Malla. Open it with a current release.")))
        }
        _ => Err(Error::input("version", text!("The version must be 1. You can also leave it out."))),
    }
}

/// These keys do not change the solution. The tables' own keys belong to whatever shows it.
fn check_presentation(root: &Table) -> Result<()> {
    root.read("title", Node::text)?;
    root.read("notes", Node::text)?;
    root.read("view", Node::entries)?;
    root.read("study", Node::entries)?;
    Ok(())
}
