//! The documents of one method's rows, from coarse to fine. They differ in one thing only.

use super::draft::{Draft, FINENESS};
use super::settings::{Entry, Settings};
use super::words::Vary;
use crate::basis::{MAX_DEGREE, Shape};
use crate::error::{Error, Result};
use crate::mesh::{Geometry, Mesh};
use crate::problem::{GridMap, MOST_STEPS, Name, Problem, Variant};
use crate::solve::Plan;
use crate::solve::trial::{self, Trial};
use crate::text::rounded;

const MOST_UNKNOWNS: f64 = 2e6;
/// An adaptive method is asked for this much less error in each row.
const TIGHTER: f64 = 4.0;
/// The tolerance of adaptive steps on a line and in the plane: as a rule, and for a smooth wave, whose errors add up.
const TOLERANCES: [[f64; 2]; 2] = [[1e-6, 1e-5], [1e-8, 1e-6]];

/// One row, before it is solved.
pub struct Rung<'a> {
    pub draft: Draft<'a>,
    /// About how many nodes it has.
    pub nodes: f64,
    /// The size of a grid's cells, as if they were equal.
    pub h: Option<f64>,
    pub degree: usize,
    pub step: Option<f64>,
}

pub struct Ladder<'a> {
    /// The problem with its method pinned.
    pub pinned: Draft<'a>,
    pub plan: Plan,
    pub rungs: Vec<Rung<'a>>,
    /// How many of the rungs to climb, unless the study says.
    pub usual: usize,
    /// The power of h with which a fixed step shrinks, if the mesh is refined and it does.
    pub step_power: Option<f64>,
}

/// A mesh, in the keys of `method`.
#[derive(Clone)]
struct Fineness {
    cells: Option<Vec<usize>>,
    size: Option<f64>,
    refine: usize,
    /// Its cells before they are halved, with two triangles as one.
    count: f64,
}

/// The cells of a mesh, with two triangles as one.
pub fn squares(mesh: &Mesh) -> f64 {
    mesh.cells.iter().map(|cell| if cell.shape == Shape::Triangle { 0.5 } else { 1.0 }).sum()
}

struct Builder<'a, 'b> {
    pinned: Draft<'a>,
    plan: Plan,
    problem: &'b Problem,
    settings: &'b Settings,
}

fn lengths(problem: &Problem) -> Vec<f64> {
    problem.domain.ranges.iter().map(|[from, to]| to - from).collect()
}

impl<'a> Builder<'a, '_> {
    /// An explicit step keeps its share of the limit, and an implicit one with differences its share of the error.
    fn step_power(&self) -> Option<f64> {
        let time = self.problem.time.filter(|time| time.step.is_some() && (!time.is_chosen || time.scheme.is_lax()))?;
        let is_coupled = self.plan.name == Name::Differences || time.scheme.has_limit() && time.theta().is_none();
        let is_steep = time.scheme.has_limit() || time.theta().is_some_and(|theta| theta != 0.5);
        (is_coupled && self.settings.vary == Vary::Mesh).then(|| if is_steep { self.problem.step_power() } else { 1.0 })
    }

    /// The rows with their steps, which are the problem's own on its own mesh.
    fn with_steps(&self, rungs: Vec<Rung<'a>>) -> Result<Vec<Rung<'a>>> {
        let time = self.problem.time.filter(|time| !time.is_chosen);
        let Some((power, step)) = self.step_power().zip(time.and_then(|time| time.step)) else { return Ok(rungs) };
        let size = |rung: &Rung| rung.h.unwrap_or(rung.nodes.powf(-0.5));
        let own = size(&self.rung(self.pinned.clone(), &self.mesh(0)?, self.plan.degree));
        let with_step = |rung: Rung<'a>| {
            let step = step * libm::pow(size(&rung) / own, power);
            if step.is_finite() {
                Rung { draft: rung.draft.with("time", "step", step), step: Some(step), ..rung }
            } else {
                rung
            }
        };
        Ok(rungs.into_iter().map(with_step).collect())
    }

    fn is_given_by_file(&self) -> bool {
        self.problem.domain.geometry.as_ref().is_some_and(Geometry::is_file)
            || self.problem.method.grid.iter().any(|map| matches!(map, Some(GridMap::Listed(_))))
    }

    fn of_cells(&self, cells: &[usize]) -> Fineness {
        let cells: Vec<usize> = cells.iter().copied().cycle().take(self.problem.dimension()).collect();
        Fineness { count: cells.iter().map(|&count| count as f64).product(), cells: Some(cells), size: None, refine: 0 }
    }

    /// The problem's own mesh, made coarser up to `halvings` times.
    fn mesh(&self, halvings: usize) -> Result<Fineness> {
        let (plan, lengths) = (&self.plan, lengths(self.problem));
        let own = Fineness { refine: plan.refine.saturating_sub(halvings), ..self.of_cells(&plan.cells) };
        let halvings = halvings.saturating_sub(plan.refine);
        if let Some(tiling) = plan.tiling.as_ref().filter(|_| self.is_given_by_file()) {
            return Ok(Fineness { cells: None, count: tiling.cells() as f64 / 2.0, ..own });
        }
        if plan.tiling.is_some() {
            let (method, coarsest) =
                (&self.problem.method, (lengths[0] * lengths[1]).sqrt().min(3.0 * lengths[0].min(lengths[1])) / 3.5);
            let by_count = method.cells.map(|[nx, ny]| (lengths[0] / nx as f64).max(lengths[1] / ny as f64));
            let mut size = by_count.or(method.size).unwrap_or(coarsest);
            (0..halvings).for_each(|_| size *= if 2.0 * size <= 1.2 * coarsest { 2.0 } else { 1.0 });
            let sized = self.pinned.clone().without("method", &FINENESS).with("method", "size", size).problem()?;
            let count = trial::plan(&sized)?.0.tiling.map_or(1.0, |tiling| tiling.cells() as f64 / 2.0);
            return Ok(Fineness { cells: None, size: Some(size), count, ..own });
        }
        let mut cells = plan.cells;
        for _ in 0..if self.is_given_by_file() { 0 } else { halvings } {
            if cells[0].max(cells[1]) > 5 {
                cells = cells.map(|count| count.div_ceil(2).max(count.min(2)));
            }
        }
        // The coarsest mesh must have a cell in each layer, and one between them.
        let layered = usize::from(plan.layers.iter().any(|layers| !layers.is_empty()) && cells[0].min(cells[1]) < 4);
        let coarse = self.of_cells(&cells);
        let listed =
            self.problem.method.grid[..lengths.len()].iter().all(|map| matches!(map, Some(GridMap::Listed(_))));
        Ok(Fineness { refine: own.refine.max(layered), cells: coarse.cells.filter(|_| !listed), ..coarse })
    }

    fn rung(&self, draft: Draft<'a>, mesh: &Fineness, degree: usize) -> Rung<'a> {
        let mut draft = draft.without("method", &FINENESS).with("method", "degree", degree);
        if let Some(cells) = &mesh.cells {
            draft = draft.with("method", "cells", cells.clone());
        }
        if let Some(size) = mesh.size {
            draft = draft.with("method", "size", size);
        }
        let (parts, lengths) = (libm::exp2(mesh.refine as f64), lengths(self.problem));
        let widths = mesh.cells.as_deref().unwrap_or(&self.plan.cells).iter().zip(&lengths);
        let h = widths.map(|(&count, length)| length / count as f64 / parts).fold(0.0, f64::max);
        Rung {
            draft: draft.with("method", "refine", mesh.refine),
            nodes: mesh.count * (parts * degree as f64).powi(lengths.len() as i32),
            h: self.plan.tiling.is_none().then_some(h),
            degree,
            step: None,
        }
    }

    fn meshes(&self, entry: &Entry) -> Result<Vec<Rung<'a>>> {
        let rung = |mesh: &Fineness| self.rung(self.pinned.clone(), mesh, self.plan.degree);
        if let Some(tolerance) = self.problem.method.tolerance.filter(|_| entry.keys.contains_key("tolerance")) {
            let asked = |level: i32| self.pinned.clone().with("method", "tolerance", tolerance / TIGHTER.powi(level));
            let degree = self.plan.degree;
            return Ok((0..16)
                .map(|level| Rung { draft: asked(level), nodes: 0.0, h: None, degree, step: None })
                .collect());
        }
        if let Some(list) = &self.settings.cells {
            if self.is_given_by_file() {
                let message =
                    text!("A file gives the cells here, and they can only be halved. Use levels in place of cells.");
                return Err(Error::input("study.cells", message));
            }
            return Ok(list.iter().map(|cells| rung(&self.of_cells(cells))).collect());
        }
        let sized = FINENESS.iter().any(|&key| entry.keys.contains_key(key));
        let usual = if self.problem.dimension() == 1 && self.problem.time.is_none() { 6 } else { 12 };
        let first = self.mesh(if sized { 0 } else { self.settings.levels.unwrap_or(usual) - 1 })?;
        Ok((0..16).map(|level| rung(&Fineness { refine: first.refine + level, ..first.clone() })).collect())
    }

    /// The one mesh of a study that refines something else.
    fn fixed_mesh(&self) -> Result<Fineness> {
        match self.settings.cells.as_ref().filter(|_| !self.is_given_by_file()) {
            Some(list) => Ok(self.of_cells(&list[0])),
            None => self.mesh(0),
        }
    }

    fn degrees(&self) -> Result<Vec<Rung<'a>>> {
        let (mesh, mut draft) = (self.fixed_mesh()?, self.pinned.clone());
        // These two are the members of a family that have one degree.
        match self.plan.recipe.map(|recipe| recipe.variant) {
            Some(Variant::Hermite4) => draft = draft.with("method", "variant", "c1"),
            Some(Variant::Linear) => draft = draft.with("method", "variant", "c0"),
            _ => {}
        }
        let rung = |&degree: &usize| self.rung(draft.clone(), &mesh, degree);
        if let Some(degrees) = &self.settings.degrees {
            return Ok(degrees.iter().map(rung).collect());
        }
        let refusal = |degree: &usize| rung(degree).draft.problem().and_then(|problem| trial::plan(&problem)).err();
        if let Some(error) = refusal(&(self.plan.degree + 1).min(MAX_DEGREE)) {
            let message = text!("The degree cannot be raised here. {reason}", reason = error.message);
            return Err(Error::new(error.code, message).at("study.vary"));
        }
        let least = (1..self.plan.degree).find(|degree| refusal(degree).is_none()).unwrap_or(self.plan.degree);
        Ok((least..=MAX_DEGREE).map(|degree| rung(&degree)).collect())
    }

    fn steps(&self) -> Result<Vec<Rung<'a>>> {
        let time = self.problem.time.as_ref().expect("a steady problem has been refused");
        if !time.is_named && self.problem.transport().is_some_and(|it| it.steepens()) {
            let message = text!(
                "These equations can form shocks, whose steps follow the mesh. Refine the mesh, or name a scheme in time.scheme."
            );
            return Err(Error::unsupported("study.vary", message));
        }
        let (mesh, span) = (self.fixed_mesh()?, time.end - time.start);
        // Longer steps than the user's may be past the edge of stability.
        let longer = |step: f64| !time.scheme.has_limit() && time.count(step) % 4.0 == 0.0;
        let first = match time.step.filter(|_| !time.is_chosen) {
            Some(step) if longer(step) && time.count(step) >= 32.0 && self.settings.levels.is_none() => 4.0 * step,
            Some(step) => step.min(span),
            None if time.scheme.has_limit() => {
                let own = self.rung(self.pinned.clone(), &mesh, self.plan.degree).draft;
                let own = own.without("time", &["tolerance"]).with("time", "step", span / 16.0).problem()?;
                let found = Trial::default().run(&own).ok().and_then(|it| it.solution.report.stability?.step);
                span / found.filter(|&limit| limit > 0.0).map_or(16.0, |limit| time.count(0.9 * limit).max(16.0))
            }
            None => span / 16.0,
        };
        let halved = (0..16).map(|level| first / libm::exp2(f64::from(level))).collect();
        let rung = |step: f64| {
            let draft = self.pinned.clone().without("time", &["tolerance"]).with("time", "step", step);
            Rung { step: Some(step.min(span)), ..self.rung(draft, &mesh, self.plan.degree) }
        };
        Ok(self.settings.steps.clone().unwrap_or(halved).into_iter().map(rung).collect())
    }

    /// As many levels as take a few seconds in all.
    fn usual(&self, rungs: &[Rung]) -> usize {
        let (line, steady) = (self.problem.dimension() == 1, self.problem.time.is_none());
        let budget = match (steady, self.problem.u().exact.is_some()) {
            (true, true) => 20_000.0,
            (true, false) => 10_000.0,
            (false, _) => {
                if line {
                    600.0
                } else {
                    1200.0
                }
            }
        };
        let within = |budget: f64| rungs.iter().take_while(|rung| rung.nodes <= budget).count();
        let (least, most) = match self.settings.vary {
            Vary::Step => (5 - usize::from(!line), 5 - usize::from(!line)),
            Vary::Degree => (4, if line { 10 } else { 8 }),
            _ => (3, if line && steady { 7 } else { 5 }),
        };
        within(budget).clamp(least, most).min(within(MOST_UNKNOWNS / 4.0).max(1))
    }
}

impl<'a> Ladder<'a> {
    pub fn new(draft: &Draft<'a>, problem: &Problem, entry: &Entry, settings: &Settings) -> Result<Self> {
        let (mut plan, _) = trial::plan(problem)?;
        // The steps are refined on the mesh at which a solve would end.
        if settings.vary == Vary::Step && plan.goal.is_some() && settings.cells.is_none() {
            plan = Trial::default().run(problem)?.plan;
        }
        // At the usual degree a study would show only rounding in eigenvalues, which have twice the order of a solution,
        // and only the error of the steps in a wave, where nothing damps that.
        let is_undamped = problem.time.is_some() && problem.is_hyperbolic();
        let is_free = problem.method.name.is_none() && problem.method.degree.is_none();
        let has_elements = matches!(plan.name, Name::Fem | Name::Dg);
        if (problem.eigen.is_some() || is_undamped) && is_free && has_elements && settings.vary == Vary::Mesh {
            plan.degree = plan.degree.min(2);
        }
        let mut pinned = draft.pinned(&plan, problem);
        let adaptive = problem.time.as_ref().is_some_and(|time| time.step.is_none());
        if adaptive && settings.vary != Vary::Step && !draft.has("time", "tolerance") {
            let is_smooth = !problem.has_rough_data() && problem.transport().is_none_or(|it| !it.steepens());
            let is_tight = is_undamped && is_smooth && problem.time.is_some_and(|time| time.scheme.is_high());
            let tolerance = TOLERANCES[usize::from(is_tight)][problem.dimension() - 1];
            pinned = pinned.with("time", "tolerance", tolerance);
        }
        let builder = Builder { pinned, plan, problem, settings };
        let rungs = match settings.vary {
            Vary::Mesh => builder.with_steps(builder.meshes(entry)?)?,
            Vary::Degree => builder.degrees()?,
            Vary::Step => builder.steps()?,
        };
        Ok(Self {
            usual: builder.usual(&rungs),
            step_power: builder.step_power(),
            rungs,
            pinned: builder.pinned,
            plan: builder.plan,
        })
    }

    /// Refuses rows that are past the limits, before any is solved. `key` is the one that asked for them.
    pub fn check(&self, problem: &Problem, key: &str) -> Result<()> {
        let steps = |rung: &Rung| problem.time.as_ref().zip(rung.step).map_or(0.0, |(time, step)| time.count(step));
        let nodes = self.rungs.iter().map(|rung| rung.nodes).fold(0.0, f64::max);
        let message = if nodes > MOST_UNKNOWNS {
            let nodes = rounded(nodes, 2);
            text!("The finest row would have about {nodes} unknowns, and the limit is 2,000,000. Ask for less.", nodes)
        } else if self.rungs.iter().any(|rung| steps(rung) > MOST_STEPS as f64) {
            text!("The finest row would take more than 1,000,000 steps. Ask for less.")
        } else {
            return Ok(());
        };
        Err(Error::limit(&format!("study.{key}"), message))
    }
}
