//! The methods of a study: the problem's own, those of a comparison, and their labels.

use super::draft::{Draft, FINENESS};
use super::settings::{Entry, Settings, TIME_KEYS};
use super::words::Vary;
use crate::error::{Error, Result};
use crate::problem::{Name, Problem};
use crate::solve::{Plan, trial};
use crate::text::{key_named, named};
use serde_json::{Map, Value, json};

/// The keys of the problem's `method` that any other method can take over.
pub const SHARED: [&str; 5] = ["grid", "nonlinear", "damping", "max_iterations", "nonlinear_tolerance"];

impl Entry {
    /// The problem with this entry's keys, and without those of its own that they contradict.
    pub fn draft<'a>(&self, base: &Draft<'a>, own: Option<Name>) -> Draft<'a> {
        let given = |key: &str| self.keys.contains_key(key);
        let another = self.keys.get("name").is_some_and(|name| *name != json!(own));
        let family = self.keys.get("variant").is_some_and(|variant| variant == "c0" || variant == "c1");
        let mut draft = base.clone().keeping("method", |key| match key {
            "cells" | "size" | "refine" => !given("cells") && !given("size"),
            _ if another => SHARED.contains(&key) || FINENESS.contains(&key),
            "grading" | "root" => !given("treatment"),
            "degree" => !given("variant") || family,
            "variant" => !given("degree"),
            _ => true,
        });
        if given("scheme") || given("theta") {
            draft = draft.without("time", &["scheme", "theta"]);
        }
        let section = |key: &str| if TIME_KEYS.contains(&key) { "time" } else { "method" };
        self.keys.iter().fold(draft, |draft, (key, value)| draft.with(section(key), key, value.clone()))
    }

    /// Reads the entry's problem, and blames a mistake in one of its keys on the entry.
    pub fn problem(&self, draft: &Draft, steady: bool) -> Result<Problem> {
        let path = self.path.as_deref().unwrap_or("study.methods");
        if let Some(key) = TIME_KEYS.into_iter().find(|&key| steady && self.keys.contains_key(key)) {
            let message = text!("{key} is for a problem with a time section. Remove it, or add one.", key);
            return Err(Error::input(&format!("{path}.{key}"), message));
        }
        draft.problem().map_err(|error| {
            let key = error.field.as_deref().and_then(|field| field.split_once('.')).map(|parts| parts.1.to_owned());
            let own = key.filter(|key| key.split('.').next().is_some_and(|key| self.keys.contains_key(key)));
            own.map_or(error.clone(), |key| error.at(&format!("{path}.{key}")))
        })
    }
}

/// A few words for some keys of a method.
pub fn label(keys: &Map<String, Value>) -> String {
    let words = |(key, value): (&String, &Value)| {
        let shown = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        match key.as_str() {
            "name" | "variant" | "treatment" | "shape" | "scheme" | "convection" | "nonlinear" | "solver" => {
                named(shown)
            }
            "local" | "diagonal" => format!("{} = {}", key_named(key), named(shown)),
            "degree" => text!("degree {degree}", degree = shown).to_string(),
            _ if *value == true => key_named(key).to_owned(),
            _ => format!("{} = {shown}", key_named(key)),
        }
    };
    keys.iter().map(words).collect::<Vec<_>>().join(", ")
}

/// The same for a pinned method, without what goes without saying.
pub fn describe(method: &Map<String, Value>) -> String {
    let is_idle = |key: &str| key == "degree" && method.get("name").is_some_and(|name| name == "differences");
    let said = |key: &str| method.get(key).filter(|&value| value != "regular" && *value != false && !is_idle(key));
    let keys = ["name", "variant", "degree", "shape", "treatment", "streamline", "convection"];
    label(&keys.into_iter().filter_map(|key| Some((key.to_owned(), said(key)?.clone()))).collect())
}

/// What a course sets beside a difference scheme.
fn of_differences(problem: &Problem) -> Vec<Value> {
    let convected = |convection: &str| json!({ "name": "differences", "convection": convection });
    let schemes = |all: &[&str]| all.iter().map(|scheme| json!({ "scheme": scheme })).collect();
    let convects = problem.as_scalar().is_some_and(|scalar| scalar.equation.convects());
    match problem.time.filter(|time| time.step.is_some()) {
        Some(_) if problem.transport().is_some() => {
            let lax = |scheme: &str| json!({ "scheme": scheme, "convection": "central", "label": named(scheme) });
            let upwind = json!({ "scheme": "explicit-euler", "convection": "upwind", "label": named("upwind") });
            vec![upwind, lax("lax-friedrichs"), lax("lax-wendroff")]
        }
        Some(_) if problem.is_wave() => schemes(&["leapfrog", "newmark"]),
        Some(time) => {
            schemes(&["explicit-euler", "backward-euler", "crank-nicolson"][usize::from(!time.scheme.has_limit())..])
        }
        None if convects => vec![convected("central"), convected("upwind"), json!({ "name": "fem", "degree": 1 })],
        None => vec![
            json!({ "name": "differences" }),
            json!({ "name": "fem", "degree": 1 }),
            json!({ "name": "fem", "degree": 2 }),
        ],
    }
}

/// The comparison that says most of a problem, among the methods that can take it.
pub fn suggested(base: &Draft, problem: &Problem, plan: &Plan, settings: &Settings) -> Vec<Entry> {
    let open = base.clone().keeping("method", |_| false).problem().and_then(|problem| trial::plan(&problem));
    let open = open.as_ref().map_or(plan, |found| &found.0);
    let (fem, line) = (|degree: usize| json!({ "name": "fem", "degree": degree }), problem.dimension() == 1);
    let optimal = |variant: &str| json!({ "name": "optimal", "variant": variant });
    let treated =
        |treatment: &str| json!({ "name": "fem", "degree": 2, "treatment": treatment, "label": named(treatment) });
    let theta = |theta: f64, label: String| json!({ "scheme": "theta", "theta": theta, "label": label });
    let scheme = |scheme: &str, label: &str| json!({ "scheme": scheme, "label": label });
    let mut tables = match settings.vary {
        Vary::Mesh if settings.shown.show.is_of_matrix() => {
            vec![json!({ "name": "differences" }), fem(1), fem(2), fem(3)]
        }
        Vary::Mesh if plan.name == Name::Differences => of_differences(problem),
        Vary::Step if problem.is_wave() => vec![
            scheme("sdirk2", "SDIRK2"),
            json!({ "scheme": "newmark" }),
            scheme("sdirk4", "SDIRK4"),
            json!({ "scheme": "newmark4" }),
        ],
        Vary::Step => vec![
            theta(1.0, text!("backward Euler").to_string()),
            theta(0.5, "Crank–Nicolson".to_owned()),
            scheme("sdirk2", "SDIRK2"),
        ],
        Vary::Mesh if open.name == Name::Dg => {
            [1, 2, 3].map(|degree| json!({ "name": "dg", "degree": degree })).to_vec()
        }
        Vary::Degree if open.name == Name::Dg => vec![json!({ "name": "dg" })],
        Vary::Mesh if problem.system.is_some() => {
            vec![
                fem(1),
                fem(2),
                fem(3),
                json!({ "name": "collocation" }),
                json!({ "name": "collocation", "degree": 4 }),
            ]
        }
        _ if open.walls.iter().any(Option::is_some) || !open.output.is_identity() => {
            let change = if plan.tiling.is_some() { "kirchhoff" } else { "mapped" };
            ["regular", "quarter", "graded", change].map(treated).to_vec()
        }
        Vary::Degree => {
            ["fem", "collocation", "trefftz-herrera", "optimal"].map(|name| json!({ "name": name })).to_vec()
        }
        _ if plan.tiling.is_some() => [1, 2, 3].map(fem).to_vec(),
        _ if plan.name == Name::Optimal => vec![fem(2), optimal("linear"), optimal("hermite-1"), optimal("hermite-4")],
        _ if line => vec![fem(1), fem(2), json!({ "name": "collocation" }), json!({ "name": "trefftz-herrera" })],
        _ => vec![fem(1), fem(2), json!({ "name": "collocation" }), optimal("hermite-4")],
    };
    let entry = |table: &mut Value| {
        let mut keys = std::mem::take(table.as_object_mut()?);
        keys.retain(|key, _| key != "degree" || settings.vary != Vary::Degree);
        let label = keys.shift_remove("label").and_then(|label| label.as_str().map(str::to_owned));
        let entry = Entry { path: None, label, keys };
        let takes = entry.draft(base, problem.method.name).problem().and_then(|problem| trial::plan(&problem));
        let bound = settings.vary == Vary::Degree && entry.keys.get("treatment").is_some_and(|it| it == "quarter");
        (takes.is_ok() && !bound).then_some(entry)
    };
    tables.iter_mut().filter_map(entry).collect()
}
