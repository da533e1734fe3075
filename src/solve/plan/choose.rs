//! Chooses the method, its degree and its first mesh.

use super::{Goal, Plan, contacts, differences, line, rectangle, shapes, systems};
use crate::basis::Shape;
use crate::error::{Error, Result};
use crate::field::OutputMap;
use crate::problem::{Diagonal, GridMap, Name, Problem, Treatment};
use crate::solve::log::Log;
use crate::survey::{RoughData, Sampler, Survey, contacts::check as check_contacts, layers};
use crate::text::cited;

/// Whether a march has narrow data to follow, which takes a mesh that adapts as it goes, whatever the convection.
fn follows_features(sampler: &Sampler) -> bool {
    let problem = sampler.problem;
    problem.time.is_some_and(|time| time.lets_mesh_adapt())
        && problem.method.given.iter().all(|&key| key == "tolerance")
        && RoughData::new(problem, sampler.space.mesh.bounds(), None).has_inner_features()
}

/// The key of a delta that only finite elements take: a source at a point of the plane, or one in the initial data.
fn load_of_elements(problem: &Problem) -> Option<&str> {
    problem.point_sources().chain(&problem.initial_deltas).next().map(|delta| delta.strength.field.as_str())
}

/// Refuses a delta that a method cannot take.
fn check_deltas(problem: &Problem, name: Name) -> Result<()> {
    let is_bicubic = problem.dimension() == 2 && matches!(name, Name::Collocation | Name::Schwarz);
    let line = problem.sources.first().filter(|_| is_bicubic).map(|delta| delta.strength.field.as_str());
    let Some(field) = load_of_elements(problem).or(line) else { return Ok(()) };
    Err(Error::unsupported(field, text!("The method {name} cannot take this delta. Use fem.", name = cited(name))))
}

impl Plan {
    /// Only a scalar problem has a `survey`. A system `floats` if a constant or a rigid motion can be added to it.
    pub fn choose(sampler: &Sampler, survey: Option<&Survey>, floats: bool, log: &mut Log) -> Result<Self> {
        let (problem, settings) = (sampler.problem, &sampler.problem.method);
        check_contacts(sampler)?;
        let for_elements = ["shape", "diagonal", "treatment", "grading", "root", "singular"];
        let lumped = problem.time.as_ref().is_some_and(|time| time.lumped);
        let name = match (settings.name, survey) {
            _ if problem.asks_for_differences() => Name::Differences,
            (_, None) => systems::method(problem, floats)?,
            (Some(Name::Dg), _) => {
                let message = text!("The method dg is for equations of first order, with no diffusion. Use fem.");
                return Err(Error::unsupported("method.name", message));
            }
            (Some(name), _) if name != Name::Fem && problem.is_degenerate(0) => {
                let message = text!("The method {name} needs diffusion along both axes. Use fem.", name = cited(name));
                return Err(Error::unsupported("method.name", message));
            }
            (Some(name), _) => name,
            _ if problem.is_degenerate(0) || problem.eigen.is_some() => Name::Fem,
            _ if lumped || for_elements.iter().any(|key| settings.given.contains(key)) => Name::Fem,
            _ if problem.domain.geometry.is_some() || load_of_elements(problem).is_some() => Name::Fem,
            _ if !problem.domain.periods.is_empty() => Name::Fem,
            (None, Some(survey)) if problem.dimension() == 1 => line::preferred(survey, log),
            (None, Some(_)) if contacts::resistance(problem).is_some() => Name::Fem,
            (None, Some(_)) if follows_features(sampler) => Name::Fem,
            (None, Some(survey)) => rectangle::preferred(survey),
        };
        let is_limited = survey.is_some() && ![Name::Fem, Name::Differences].contains(&name);
        is_limited.then(|| check_deltas(problem, name)).transpose()?;
        if is_limited && !problem.domain.periods.is_empty() {
            let message = text!("The method {name} cannot take periodic sides. Use fem.", name = cited(name));
            return Err(Error::unsupported("method.name", message));
        }
        let sized = settings.cells.is_some() || settings.size.is_some() || settings.refine > 0;
        let listed = settings.grid.iter().any(|map| matches!(map, Some(GridMap::Listed(_))));
        let free = settings.name.is_none()
            && name != Name::Differences
            && !sized
            && !listed
            && !settings.keeps_mesh(&problem.domain);
        let goal = settings.tolerance.map(Goal::Tolerance).or(free.then_some(Goal::Reasonable));
        // One who sets the mesh or the treatment expects the usual elements of the method.
        let chosen = free && settings.treatment.is_none() && settings.diagonal.is_none();
        let degree = match (chosen, &problem.time, problem.dimension()) {
            (true, None, 1) => 8,
            (true, None, _) | (true, Some(_), 1) => 4,
            _ => 2,
        };
        let is_convective = || {
            survey.is_some_and(|it| {
                problem.is_degenerate(0)
                    || settings.name.is_none() && problem.eigen.is_none() && layers::convection_dominates(it)
            })
        };
        let mut plan = Self {
            name,
            degree: settings.degree.unwrap_or(degree),
            shape: match problem.dimension() {
                1 => Shape::Interval,
                _ => settings.shape.unwrap_or(if chosen { Shape::Quad } else { Shape::Triangle }),
            },
            diagonal: settings.diagonal.unwrap_or(Diagonal::Falling),
            cells: [1; 2],
            refine: settings.refine,
            required: sampler.required.clone(),
            adapted: Vec::new(),
            treatment: Treatment::Regular,
            walls: vec![None; problem.domain.sides().len()],
            output: OutputMap::default(),
            lumped,
            streamline: name == Name::Fem && settings.streamline.unwrap_or_else(is_convective),
            recipe: None,
            overlap: None,
            layers: Default::default(),
            tiling: None,
            step_factor: 1.0,
            keeps_stable: false,
            remeshing: None,
            goal,
        };
        (name != Name::Differences).then(|| contacts::check(&plan, problem, survey, log)).transpose()?;
        match (&problem.domain.geometry, survey) {
            _ if name == Name::Differences => differences::settle(&mut plan, problem, floats)?,
            (Some(geometry), _) => shapes::settle(&mut plan, geometry, sampler, survey)?,
            (_, None) => {}
            (_, Some(survey)) if name == Name::Fem => plan.treat(survey)?,
            (_, Some(survey)) if problem.dimension() == 1 => line::settle(&mut plan, survey, log)?,
            (_, Some(survey)) => rectangle::settle(&mut plan, survey)?,
        }
        if plan.adapts_triangles(problem) {
            // A smooth solution is reached soonest by a degree that grows with the digits asked for.
            let digits =
                settings.tolerance.filter(|_| settings.name.is_none()).map(|tolerance| -libm::log10(tolerance));
            let suited = digits.map(|digits| (0.7 * digits).round().clamp(3.0, 8.0) as usize);
            (plan.degree, plan.shape) = (settings.degree.or(suited).unwrap_or(plan.degree), Shape::Triangle);
        }
        if plan.adapts_in_time(problem) && problem.dimension() == 2 {
            plan.shape = Shape::Triangle;
        }
        plan.suit_degree(sampler, survey);
        plan.cells = plan.first_cells(problem);
        systems::settle(&mut plan, sampler)?;
        differences::check_scheme(&plan, problem)?;
        plan.warn_of_idle_keys(problem, log);
        Ok(plan)
    }

    fn first_cells(&self, problem: &Problem) -> [usize; 2] {
        let (settings, ranges) = (&problem.method, &problem.domain.ranges);
        let length = |axis: usize| ranges.get(axis).map_or(0.0, |[from, to]| to - from);
        let usual = match (self.goal, ranges.len()) {
            (None, _) => 16,
            (Some(_), 1) => (problem.eigen.map_or(32, |it| (4 * it.count).max(32)) / self.degree).max(2),
            _ if self.adapts_triangles(problem) => 4,
            (Some(_), _) => (8 / self.degree).max(2),
        };
        [0, 1].map(|axis| match (&settings.grid[axis], settings.cells, settings.size) {
            _ if axis >= ranges.len() => 1,
            (Some(GridMap::Listed(cells)), ..) => cells.len(),
            (_, Some(cells), _) => cells[axis],
            (_, _, Some(size)) => ((length(axis) / size - 1e-9).ceil() as usize).max(1),
            _ if self.goal.is_some() && ranges.len() == 2 => {
                (usual as f64 * (length(axis) / length(1 - axis)).sqrt().clamp(1.0, 3.0)).round() as usize
            }
            _ => usual,
        })
    }
}
