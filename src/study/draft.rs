//! The document of one row: the user's, with some keys changed.

use crate::basis::Shape;
use crate::error::Result;
use crate::problem::{Document, Files, Name, Problem};
use crate::solve::Plan;
use serde_json::{Map, Value, json};

/// The keys of `method` that say how fine the mesh is.
pub const FINENESS: [&str; 4] = ["cells", "size", "refine", "tolerance"];

#[derive(Clone)]
pub struct Draft<'a> {
    sections: Map<String, Value>,
    pub files: &'a Files,
}

/// The format's own keys may be written in any letter case.
fn spelt(table: &Value) -> Map<String, Value> {
    table.as_object().into_iter().flatten().map(|(key, value)| (key.trim().to_lowercase(), value.clone())).collect()
}

impl<'a> Draft<'a> {
    pub fn new(document: &Document, files: &'a Files) -> Self {
        let mut sections = spelt(document.value());
        for (_, table) in sections.iter_mut().filter(|(key, _)| matches!(key.as_str(), "method" | "time" | "output")) {
            *table = spelt(table).into();
        }
        sections.retain(|key, _| !matches!(key.as_str(), "study" | "view" | "notes"));
        Self { sections, files }.without("output", &["times"])
    }

    pub fn section(&self, name: &str) -> Map<String, Value> {
        self.sections.get(name).and_then(Value::as_object).cloned().unwrap_or_default()
    }

    pub fn has(&self, section: &str, key: &str) -> bool {
        self.sections.get(section).is_some_and(|table| table.get(key).is_some())
    }

    pub fn with(mut self, section: &str, key: &str, value: impl Into<Value>) -> Self {
        self.sections.entry(section).or_insert(json!({}))[key] = value.into();
        self
    }

    pub fn keeping(mut self, section: &str, keep: impl Fn(&str) -> bool) -> Self {
        if let Some(Value::Object(table)) = self.sections.get_mut(section) {
            table.retain(|key, _| keep(key));
        }
        self
    }

    pub fn without(self, section: &str, keys: &[&str]) -> Self {
        self.keeping(section, |key| !keys.contains(&key))
    }

    pub fn document(&self) -> Result<Document> {
        Document::from_value(self.sections.clone().into())
    }

    /// The problem as it is written, which takes no solve.
    pub fn read(&self) -> Result<Problem> {
        Problem::read(&self.document()?, self.files)
    }

    /// The finite problem that stands for it.
    pub fn problem(&self) -> Result<Problem> {
        crate::solve::finite_problem(&self.document()?, self.files)
    }

    /// Writes out all that a plan chose but the mesh, so that none of it changes from row to row.
    pub fn pinned(&self, plan: &Plan, problem: &Problem) -> Self {
        let mut keys = vec![("name", json!(plan.name)), ("degree", json!(plan.degree))];
        if plan.name == Name::Fem {
            keys.push(("treatment", json!(plan.treatment)));
            let sides = problem.domain.sides().into_iter().zip(&plan.walls).filter(|(_, wall)| wall.is_some());
            let singular: Vec<_> = sides.map(|(side, _)| side).collect();
            keys.extend((!singular.is_empty()).then(|| ("singular", json!(singular))));
            keys.extend((plan.shape == Shape::Quad).then(|| ("shape", json!("quad"))));
            keys.extend(plan.streamline.then(|| ("streamline", json!(true))));
        }
        if plan.name == Name::Dg && plan.shape == Shape::Quad {
            keys.push(("shape", json!("quad")));
        }
        if let Some(recipe) = plan.recipe {
            keys.extend([("variant", json!(recipe.variant)), ("streamline", json!(recipe.streamline))]);
        }
        keys.into_iter().fold(self.clone(), |draft, (key, value)| draft.with("method", key, value))
    }
}
