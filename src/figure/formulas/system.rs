//! What can be drawn of a system, and what is drawn of it unasked.

use super::{Drawable, FLUX, Formulas, projected, snapshot};
use crate::field::{Exact, Field, Region};
use crate::figure::bodies::{self, Solid};
use crate::figure::scale::Span;
use crate::figure::view::View;
use crate::formula::{Expr, Var};
use crate::problem::Problem;

/// The name of a solid's equivalent stress, unless the user has given it to something else.
const STRESS: &str = "von_mises";

/// It is empty if there is one unknown.
#[derive(Default)]
pub struct System {
    /// Its unknowns, with each vector as one, and a solid's stress.
    pub(super) own: Vec<Drawable>,
    /// What flows of each of its scalars that diffuses.
    pub(super) fluxes: Vec<Drawable>,
    /// The exact solution of each unknown, and whether that is a pressure.
    exacts: Vec<Option<(Expr, bool)>>,
    /// The name of its velocity.
    flow: Option<String>,
    pub solid: Option<Solid>,
}

/// A vector of unknowns. One whose components were typed as u and v is called (u, v).
fn vector(problem: &Problem, pair: [usize; 2]) -> Drawable {
    let (variables, names) = (problem.variables(), pair.map(|unknown| problem.name_of(unknown)));
    let whole = variables.whole(pair[0]);
    let name = if whole == names[0] { format!("({})", names.join(", ")) } else { whole.to_owned() };
    Drawable { names: Some(names), ..Drawable::new(&name, pair.map(|it| problem.graph.var(Var::value(it))).to_vec()) }
}

impl Drawable {
    /// A number as a field. The projection of a size dips below 0 at a kink, and is cut off there.
    pub fn field(&self, unknowns: &[Field], time: f64) -> Field {
        let mut field = projected(&self.components[0], unknowns, time);
        field.coefficients.iter_mut().filter(|value| self.is_size && **value < 0.0).for_each(|value| *value = 0.0);
        field
    }
}

impl System {
    pub(super) fn of(problem: &Problem) -> Self {
        let mut system = Self::default();
        let is_plane = problem.dimension() == 2;
        let pairs = if is_plane { problem.vectors() } else { Vec::new() };
        for (place, (name, unknown)) in problem.variables().unknowns.iter().zip(&problem.unknowns).enumerate() {
            let (pair, structure) = (pairs.iter().find(|pair| pair.contains(&place)), unknown.structure);
            system.exacts.push(unknown.exact.as_ref().map(|exact| (exact.expr.clone(), structure.multiplier)));
            if let Some(&pair) = pair {
                system.own.extend((pair[0] == place).then(|| vector(problem, pair)));
                continue;
            }
            system.own.push(Drawable::new(name, vec![problem.graph.var(Var::value(place))]));
            if is_plane && structure.order == 2 && structure.leader == place {
                let flowing = unknown.balance.flux.total().map(|part| -part);
                system.fluxes.push(Drawable::new(&format!("{FLUX}({name})"), flowing.to_vec()));
            }
        }
        if !pairs.is_empty() {
            system.flow = bodies::flow(problem).map(|pair| vector(problem, pair).name);
            system.solid = bodies::solid(problem);
        }
        let is_free =
            system.own.iter().all(|it| it.name != STRESS) && problem.output.fields.iter().all(|it| it.name != STRESS);
        if let Some(stress) = system.solid.as_ref().and_then(|solid| solid.stress.clone()).filter(|_| is_free) {
            system.own.push(Drawable {
                label: "von Mises".to_owned(),
                is_size: true,
                ..Drawable::new(STRESS, vec![stress])
            });
        }
        system
    }
}

impl Formulas {
    /// Whether there is more than one unknown to choose from.
    pub(crate) fn has_several(&self) -> bool {
        self.variables.unknowns.len() > 1
    }

    pub(crate) fn has_flow(&self) -> bool {
        self.system.flow.is_some()
    }

    pub(crate) fn has_solid(&self) -> bool {
        self.system.solid.is_some()
    }

    /// Whether a field is a von Mises stress that takes the stress across the plane for 0.
    pub(crate) fn is_plane_stress(&self, field: &Drawable) -> bool {
        field.name == STRESS && field.is_size && self.system.solid.as_ref().is_some_and(|solid| solid.is_thin)
    }

    /// What is shown of this problem unless its `view` says otherwise.
    pub(crate) fn usual_view(&self) -> View {
        // Contours would hide a wave's ripples, and be taken for characteristics.
        let usual = View { contours: !self.is_wave && self.speeds.is_none(), ..View::default() };
        if self.variables.are_ordinary() {
            return View { name: Some("history".to_owned()), ..usual };
        } else if !self.has_several() || self.variables.axes.len() == 1 {
            return usual;
        }
        let is_moved = |it: &&Drawable| {
            self.system.solid.as_ref().is_some_and(|solid| it.parts()[0].unknown() == Some(solid.pair[0]))
        };
        let first = self
            .system
            .own
            .iter()
            .find(|it| it.is_size)
            .or(self.system.own.iter().find(is_moved))
            .unwrap_or(&self.system.own[0]);
        View {
            name: Some("map".to_owned()),
            field: self.system.flow.clone().or(Some(first.name.clone())),
            vector: self.system.flow.clone(),
            streamlines: self.has_flow(),
            contours: usual.contours && !self.has_flow() && !self.has_solid(),
            ..usual
        }
    }

    /// The names of the unknowns of a system that have an exact solution.
    pub(crate) fn compared(&self) -> Vec<String> {
        let all = self.variables.unknowns.iter().zip(&self.system.exacts);
        all.filter(|it| it.1.is_some()).map(|it| it.0.clone()).collect()
    }

    /// The exact solution of an unknown. A pressure of mean 0 is one that no side fixes, and so is compared with its like.
    pub(crate) fn exact_of(&self, unknown: usize, fields: &[Field], time: f64) -> Option<Exact> {
        let Some(own) = self.system.exacts.get(unknown) else { return self.exact.clone().filter(|_| unknown == 0) };
        let ((exact, is_pressure), field) = (own.as_ref()?, fields.get(unknown)?);
        if !is_pressure {
            return Some(Exact::new(exact));
        }
        let (snapshot, graph) = (snapshot(fields, time), exact.graph());
        let whole = Region::Cells((0..field.mesh().cells.len()).collect());
        let [volume, computed, wanted] = [&graph.constant(1.0), &graph.var(Var::value(unknown)), exact]
            .map(|formula| snapshot.integral(formula, &whole, true).value);
        let floats = (computed / volume).abs() <= 1e-7 * Span::of(field.values()).length();
        Some(Exact::new(&(exact - graph.constant(if floats { (wanted - computed) / volume } else { 0.0 }))))
    }
}
