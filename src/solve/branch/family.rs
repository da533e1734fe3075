//! The problems along a branch: one for each value of the parameter, all with the same unknowns.

use crate::error::{Error, ErrorCode, Result, WarningCode};
use crate::field::node_count;
use crate::linalg::{axpy, max_norm};
use crate::mesh::Mesh;
use crate::method::{Form, Method, State, Summary};
use crate::problem::Problem;
use crate::solve::log::Log;
use crate::solve::modes;
use crate::solve::newton::Newton;
use crate::solve::plan::{Methods, Plan};
use crate::solve::recipe::{Solution, prepared, reviewed};
use crate::solve::run::Run;
use crate::survey::Sampler;
use std::sync::Arc;

/// The difference in p from which du/dp is found. Its error slows the iteration, but does not move the solution.
const NUDGE: f64 = 1e-7;

/// After a correction of this relative size, Newton's method has left only rounding.
const SETTLED: f64 = 1e-9;
const MOST_ITERATIONS: usize = 20;

/// A point of the space of nodal values and the parameter, or a direction in it.
#[derive(Clone)]
pub struct Place {
    pub u: Vec<f64>,
    pub p: f64,
}

impl Place {
    pub fn moved(&self, length: f64, direction: &Self) -> Self {
        let mut u = self.u.clone();
        axpy(&mut u, length, &direction.u);
        Self { u, p: self.p + length * direction.p }
    }
}

pub struct Family<'a> {
    problem: &'a dyn Fn(f64) -> Result<Problem>,
    plan: Plan,
    orientation: f64,
    /// Whether a constant or a rigid motion can be added to a solution, as to the pressure of an enclosed flow.
    floats: bool,
    /// The mesh, unless it or the plan changes with the parameter.
    mesh: Option<Arc<Mesh>>,
}

/// The outcome of one Newton step at a fixed p.
pub struct Found {
    pub place: Place,
    /// du/dp.
    pub slope: Vec<f64>,
    summary: Summary,
}

impl<'a> Family<'a> {
    /// The family with the plan and the mesh that are used at `p`. There is none if the parameter moves a shape's cells.
    pub fn new(problem: &'a dyn Fn(f64) -> Result<Problem>, p: f64, plan: &Plan) -> Result<Option<Self>> {
        let first = problem(p)?;
        let (orientation, floats) =
            prepared(&first, None, |task, _, _| Ok((task.form.orientation, !task.form.modes.is_empty())))?;
        let (mut family, mesh) =
            (Self { problem, plan: plan.clone(), orientation, floats, mesh: None }, plan.mesh(&first)?);
        let moves = [0.0, 0.37, 1.0].into_iter().any(|p| {
            let other = problem(p).and_then(|problem| family.setting(&problem));
            other.is_ok_and(|(other, cells)| other.output != plan.output || cells.vertices != mesh.vertices)
        });
        family.mesh = (!moves).then_some(mesh);
        Ok((!moves || plan.tiling.is_none()).then_some(family))
    }

    /// Whether the cells are shared out anew between breaks as the parameter changes, so that the mesh moves by jumps.
    pub fn jumps(&self) -> bool {
        self.mesh.is_none() && self.plan.required.iter().any(|lines| !lines.is_empty())
    }

    fn setting(&self, problem: &Problem) -> Result<(Plan, Arc<Mesh>)> {
        if let Some(mesh) = &self.mesh {
            return Ok((self.plan.clone(), mesh.clone()));
        }
        let own = prepared(problem, None, |_, plan, _| Ok(plan))?;
        let plan = Plan { walls: self.plan.walls.clone(), layers: self.plan.layers.clone(), ..own };
        plan.mesh(problem).map(|mesh| (plan, mesh))
    }

    fn with_method<T>(&self, place: &Place, work: impl FnOnce(&Form, &dyn Method) -> Result<T>) -> Result<T> {
        self.with_changed_form(place, |_| {}, work)
    }

    pub(super) fn with_changed_form<T>(
        &self,
        place: &Place,
        change: fn(&mut Form),
        work: impl FnOnce(&Form, &dyn Method) -> Result<T>,
    ) -> Result<T> {
        let problem = (self.problem)(place.p)?;
        let (plan, mesh) = self.setting(&problem)?;
        let mut form = Form::new(&problem, plan.output, self.orientation)?;
        if self.floats {
            form.modes = modes::find(&Sampler::new(&problem, &mut Vec::new())?);
        }
        change(&mut form);
        let methods = Methods::new(&form);
        let method = methods.build(&plan, mesh)?;
        if node_count(method.spaces()) != place.u.len() {
            return Err(Error::new(
                ErrorCode::NoConvergence,
                text!("The parameter changes the number of cells there."),
            ));
        }
        work(&form, &*method)
    }

    /// Takes one Newton step from a place. The same factors, under the residual at a nearby p, give the slope.
    pub(super) fn linearise(&self, place: &Place) -> Result<Found> {
        let unmet = |method: &dyn Method| {
            let mut u = place.u.clone();
            method.impose(&mut u, 0.0)?;
            method.residual(&State::steady(&u, 0.0)).map(|residual| (u, residual))
        };
        let nudge = NUDGE.copysign(0.5 - place.p);
        let nearby = self.with_method(&Place { p: place.p + nudge, ..place.clone() }, |_, method| unmet(method))?;
        self.with_method(place, |form, method| {
            let (own, mut log) = (unmet(method)?, Log::new(None, Vec::new()));
            let mut newton = Newton::new(form, method, &mut log);
            newton.factor(&State::steady(&own.0, 0.0))?;
            let step = |(mut u, residual): (Vec<f64>, Vec<f64>)| {
                newton.correct(&u.clone(), &residual).map(|update| axpy(&mut u, 1.0, &update)).map(|()| u)
            };
            let (u, beside) = (step(own)?, step(nearby)?);
            let slope = beside.iter().zip(&u).map(|(beside, u)| (beside - u) / nudge).collect();
            let summary = newton.jacobian().map(|jacobian| jacobian.summary()).unwrap_or_default();
            Ok(Found { place: Place { u, p: place.p }, slope, summary })
        })
    }

    /// The solution at p, by Newton's method from the nodal values of one nearby.
    pub fn solve(&self, u: &[f64], p: f64) -> Option<Solution> {
        let mut place = Place { u: u.to_vec(), p };
        for _ in 0..MOST_ITERATIONS {
            let found = self.linearise(&place).ok()?;
            if max_norm(&found.place.moved(-1.0, &place).u) <= SETTLED * max_norm(&place.u) {
                return self.solution(found, false).ok();
            }
            place = found.place;
        }
        None
    }

    /// Measures a solution, and looks it over as any other is.
    pub(super) fn solution(&self, Found { place, mut summary, .. }: Found, fold: bool) -> Result<Solution> {
        summary.warnings.retain(|warning| !fold || warning.code != WarningCode::IllConditioned);
        let (fields, points) = self
            .with_method(&place, |form, method| Ok((form.fields(method.spaces(), place.u.clone()), method.points())))?;
        prepared(&(self.problem)(place.p)?, None, |task, plan, log| {
            reviewed(task, Run { summary, ..Run::new(plan, fields, points) }, log)
        })
    }
}
