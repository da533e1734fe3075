//! Edits that change a document's variables, and carry its formulas along.

use super::Document;
use super::notation::Notation;
use super::rename::{rekey, rewrite};
use crate::formula::{Named, Reading, Variables, is_free_name, is_name, plain_name};
use crate::problem::{Files, Problem, variables_of};
use crate::{Error, Result};
use serde_json::{Map, Value, json};

/// The keys that may hold a table by unknown.
const BY_UNKNOWN: [&str; 4] = ["/equation/exact", "/equation/guess", "/time/initial", "/method/degree"];

impl Document {
    fn own_names(&self) -> Vec<String> {
        let tables = ["/parameters", "/definitions", "/output/values", "/output/fields"];
        let tables = tables.into_iter().filter_map(|table| self.0.pointer(table)?.as_object());
        tables.flat_map(Map::keys).map(String::as_str).chain(self.declared_eigenvalue()).map(plain_name).collect()
    }

    fn notation(&self) -> Result<Notation> {
        Ok(Notation { variables: variables_of(self)?, own: self.own_names() })
    }

    /// Changes each formula that can hold a variable.
    fn rewritten(&self, mut change: impl FnMut(&str, Reading) -> String) -> Result<Value> {
        let mut value = self.0.clone();
        rewrite(&mut value, &mut |path, text, reading| {
            let is_constant = ["parameters", "domain", "method", "study"].contains(&&*path[0]);
            Ok(if is_constant { text.to_owned() } else { change(text, reading) })
        })?;
        Ok(value)
    }

    /// The same problem with another name for the unknown or for a coordinate, whether that name is free or not.
    fn respelt(&self, notation: &Notation, old: &str, new: &str) -> Result<Self> {
        let mut value = self.rewritten(|text, _| notation.respelt(text, old, new))?;
        let lines = (0..value["interfaces"].as_array().map_or(0, Vec::len)).map(|line| format!("/interfaces/{line}"));
        for table in lines.chain(BY_UNKNOWN.into_iter().chain(["/domain"]).map(str::to_owned)) {
            rekey(value.pointer_mut(&table), |key| plain_name(key) == old, new);
        }
        rekey(value.pointer_mut("/time/initial"), |key| plain_name(key) == format!("{old}_t"), &format!("{new}_t"));
        Self::from_value(value)
    }

    /// Whether any formula has a name in it, by itself or as a factor.
    pub(super) fn uses(&self, name: &str) -> bool {
        let (name, mut own, mut is_used) = (plain_name(name), self.own_names(), false);
        own.retain(|other| *other != name);
        let notation = Notation { variables: self.variables(), own };
        let looked = rewrite(&mut self.0.clone(), &mut |_, text, _| {
            is_used |= notation.mentions(text, &name);
            Ok(text.to_owned())
        });
        is_used || looked.is_err()
    }

    /// The same problem, with the coordinate `old` called `new`.
    pub(crate) fn with_coordinate(&self, old: &str, new: &str) -> Result<Self> {
        let (notation, old, name) = (self.notation()?, plain_name(old), plain_name(new));
        let axes = &notation.variables.axes;
        if !is_name(new) {
            let message =
                text!("\"{name}\" cannot be a name. Start with a letter, and go on with letters, digits and _.", name);
            return Err(Error::input("", message));
        }
        // On an interval r is the coordinate already. In a problem with a mistake, the name may be what is lacking.
        let is_taken =
            self.uses(&name) && (axes.len() > 1 || name != "r") && Problem::read(self, &Files::new()).is_ok();
        let wanted: Vec<&String> = axes.iter().map(|axis| if *axis == old { &name } else { axis }).collect();
        let renamed = self.respelt(&notation, &old, &name)?;
        let fits = variables_of(&renamed).is_ok_and(|found| found.axes.iter().eq(wanted) && !found.polar);
        if is_taken || !fits || notation.own.contains(&name) {
            let message = text!(
                "The name {name} is in use, or would change the domain. Choose another name, or another shape.",
                name
            );
            return Err(Error::input("", message));
        }
        Ok(renamed)
    }

    /// Whether the coordinates are keys of the domain, and no hole or region is drawn in them.
    fn is_box(&self, variables: &Variables) -> bool {
        let keys = self.0["domain"].as_object().into_iter().flat_map(Map::keys);
        keys.filter(|key| *key != "symmetry").map(|key| plain_name(key)).all(|key| variables.axes.contains(&key))
    }

    /// The axes that an equation leaves out take the names that it is differentiated by.
    fn with_coordinates_of(&self, equation: &str) -> Result<Self> {
        let notation = self.notation()?;
        if notation.variables.are_ordinary() {
            return Ok(self.clone());
        }
        let (axes, along) = (&notation.variables.axes, notation.differentiated_by(equation));
        let is_time =
            |name: &str| name == "t" || notation.variables.transient && Variables::OTHER_TIMES.contains(&name);
        let is_new = |name: &&String| !axes.contains(name) && *name != "n" && !is_time(name);
        let mut new: Vec<&String> = along.iter().filter(is_new).collect();
        new.sort_by_key(|name| !["x", "r"].contains(&name.as_str()));
        let idle: Vec<&String> =
            axes.iter().filter(|axis| !along.contains(axis) && !notation.mentions(equation, axis)).collect();
        // theta is the angle of any plane domain.
        let is_polar = axes.len() == 2 && along.iter().any(|name| name == "theta");
        if is_polar || new.len() > idle.len() || !self.is_box(&notation.variables) {
            return Ok(self.clone());
        }
        let skipped = if new.first().is_some_and(|name| ["y", "z"].contains(&name.as_str())) {
            idle.len() - new.len()
        } else {
            0
        };
        let renamed = |all: Self, (old, new): (&&String, &String)| all.with_coordinate(old, new).unwrap_or(all);
        Ok(idle[skipped..].iter().zip(new).fold(self.clone(), renamed))
    }

    /// The same problem with another name for a scalar, or for a vector and its components.
    fn with_unknown(&self, notation: &Notation, old: &str, new: &str) -> Result<Self> {
        let ends = if notation.variables.vectors.iter().any(|it| it == old) { &["_1", "_2", ""][..] } else { &[""] };
        let renamed = |all: Self, end: &&str| all.respelt(notation, &format!("{old}{end}"), &format!("{new}{end}"));
        ends.iter().try_fold(self.clone(), renamed)
    }

    /// The problem with these texts for its equations. Its other formulas take the texts' names for the variables.
    pub(crate) fn with_equations(&self, lines: &[String]) -> Result<Self> {
        let with_text = |document: &Self, keeps_declared: bool| {
            let mut value = document.0.clone();
            value["equation"] = Value::Object(value["equation"].as_object().cloned().unwrap_or_default());
            value["equation"]["text"] = if let [only] = lines { json!(only) } else { json!(lines) };
            if let Some(root) = value.as_object_mut().filter(|_| !keeps_declared) {
                root.shift_remove("unknowns");
            }
            Self::from_value(value)
        };
        let equation = &lines.join("; ");
        let moved = self.with_coordinates_of(equation)?;
        let (before, after) = (moved.notation()?, with_text(&moved, false)?.notation()?);
        let (old, new) = (before.wholes(), after.wholes());
        // With no derivative yet, the text says nothing of its unknown.
        let is_silent = !after.mentions(equation, new[0]) && after.variables.vectors.is_empty();
        let (gone, come): (Vec<&str>, Vec<&str>) = (
            old.iter().copied().filter(|name| !new.contains(name)).collect(),
            new.iter().copied().filter(|name| !old.contains(name)).collect(),
        );
        // A declaration stays while it says what the texts alone would not: other names, or a system's order and kinds.
        let is_told = if before.variables.system { come.is_empty() } else { !gone.is_empty() };
        let is_declared =
            self.0.get("unknowns").is_some() && is_told && gone.iter().all(|name| before.mentions(equation, name));
        if is_silent || is_declared {
            return with_text(&moved, true);
        }
        let renamed = |all: Self, (old, new): (&&str, &&str)| all.with_unknown(&before, old, new);
        with_text(&gone.iter().zip(&come).try_fold(moved.clone(), renamed)?, false)
    }

    /// The formulas of an interval as those of a plane whose second axis is `axis`. Points lie at its `middle`.
    pub(crate) fn widened(&self, axis: &str, middle: &str) -> Result<Self> {
        let notation = self.notation()?;
        Self::from_value(self.rewritten(|text, reading| match reading {
            Reading::Equation => text.to_owned(),
            Reading::Value => notation.with_points(&notation.without_primes(text), Some(middle)),
            Reading::Conditions => notation.with_points(&notation.without_primes(text), Some(axis)),
            _ => notation.without_primes(text),
        })?)
    }

    /// The formulas of a plane as they read along the line on which the second coordinate is `middle`.
    pub(crate) fn flattened(&self, middle: &str) -> Result<Self> {
        let notation = self.notation()?;
        let Some(&second) = notation.variables.coordinates().get(1) else { return Ok(self.clone()) };
        Self::from_value(self.rewritten(|text, reading| {
            let has_points = matches!(reading, Reading::Value | Reading::Conditions);
            let text = if has_points { notation.with_points(text, None) } else { text.to_owned() };
            notation.respelt(&text, second, &format!("({middle})"))
        })?)
    }

    /// Whether a formula or a condition holds the unknown itself, and so can fix its level.
    pub(crate) fn holds_unknown(&self, text: &str) -> bool {
        self.notation().is_ok_and(|notation| notation.holds_unknown(text))
    }

    /// `stem`, with a number after it if that is needed to make a name that means nothing yet.
    pub(crate) fn free_name(&self, stem: &str) -> String {
        let variables = variables_of(self).unwrap_or_else(|_| Variables::usual(2));
        let own = self.own_names();
        let named =
            |name: &String| Named { name: name.clone(), field: String::new(), text: "1".into(), constant: true };
        let given: Vec<Named> = own.iter().map(named).collect();
        let numbered = (2..own.len() + 9).map(|count| format!("{stem}{count}"));
        let mut all = std::iter::once(stem.to_owned()).chain(numbered).filter(|name| !own.contains(&plain_name(name)));
        let fallback = all.clone().next_back().unwrap_or_default();
        all.find(|name| is_free_name(name, &variables, &given)).unwrap_or(fallback)
    }

    /// The names of the variables. Those of the domain alone are told even if the rest cannot be read.
    pub(crate) fn variables(&self) -> Variables {
        let bare = || variables_of(&Self::from_value(json!({ "domain": self.0["domain"] }))?);
        variables_of(self).or_else(|_| bare()).unwrap_or_else(|_| Variables::usual(2))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(text: &str) -> Document {
        Document::parse(text).unwrap()
    }

    const ROD: &str = r#"
        parameters.k = 2
        domain.x = [0, 1]
        equation.text = "-u'' = 2kx + exp(x)"
        boundary = { left = "u(0) = 1", right = "-k du/dx = ku" }
        output.values = { slope = "u_x(1) + u'(0)", top = "maximum(u(1 - u))" }"#;

    #[test]
    fn a_coordinate_is_renamed_in_every_notation() {
        let renamed = parsed(ROD).with_coordinate("x", "z").unwrap().0;
        assert_eq!(renamed["domain"], json!({ "z": [0, 1] }));
        assert_eq!(renamed["equation"]["text"], "-u'' = 2k z + exp(z)");
        assert_eq!(renamed["boundary"]["right"], "-k du/dz = ku");
        assert_eq!(renamed["output"]["values"]["slope"], "u_z(1) + u'(0)");
        for taken in ["k", "u", "exp", "symmetry", "2"] {
            assert!(parsed(ROD).with_coordinate("x", taken).is_err(), "{taken}");
        }
    }

    #[test]
    fn the_other_formulas_follow_the_names_of_a_new_equation() {
        let typed = parsed(ROD).with_equations(&["1/r d/dr(k r dT/dr) = 0".to_owned()]).unwrap().0;
        assert_eq!(typed["domain"], json!({ "r": [0, 1] }));
        assert_eq!(typed["boundary"], json!({ "left": "T(0) = 1", "right": "-k dT/dr = k T" }));
        assert_eq!(parsed(ROD).with_equations(&["T".to_owned()]).unwrap().0["boundary"], parsed(ROD).0["boundary"]);
    }

    #[test]
    fn points_gain_and_lose_a_coordinate() {
        let mut wide = parsed(ROD).widened("y", "0.5").unwrap().0;
        assert_eq!(
            wide["output"]["values"],
            json!({ "slope": "u_x(1, 0.5) + u_x(0, 0.5)", "top": "maximum(u(1 - u))" })
        );
        (wide["domain"]["y"], wide["equation"]["text"]) = (json!([0, 1]), json!("-Δu = xy + u_y"));
        let flat = Document::from_value(wide).unwrap().flattened("0.5").unwrap().0;
        assert_eq!(flat["equation"]["text"], "-Δu = x (0.5) + (0)");
        assert_eq!(flat["boundary"]["left"], "u(0) = 1");
    }

    #[test]
    fn only_an_unused_slider_can_become_the_r_of_an_equation() {
        let with = |text: &str| parsed(&format!("parameters.k = 1\ndomain.x = [0, 1]\nequation.text = \"{text}\""));
        assert_eq!(with("u'' = r u").renamed("parameters", "k", "r").unwrap().0["parameters"], json!({ "r": 1 }));
        assert!(with("u'' = r u + kx").renamed("parameters", "k", "r").is_err());
    }

    #[test]
    fn an_eigenvalue_is_renamed_in_its_formulas_and_keeps_its_name_to_itself() {
        let text = "parameters.k = 2\ndomain.x = [0, 1]\nequation.text = \"-u'' = k lambda u\"\neigen.count = 3";
        let renamed = parsed(text).renamed("eigen", "lambda", "E").unwrap();
        assert_eq!(renamed.0["equation"]["text"], "-u'' = k E u");
        assert_eq!(
            [&renamed.0["eigen"], &renamed.0["parameters"]],
            [&json!({ "count": 3, "name": "E" }), &json!({ "k": 2 })]
        );
        assert!(renamed.renamed("eigen", "E", "k").is_err() && renamed.renamed("parameters", "k", "E").is_err());
        assert_eq!(renamed.free_name("E"), "E2");
    }

    #[test]
    fn a_free_name_means_nothing_yet() {
        assert_eq!(["k", "rho", "x", "exp"].map(|stem| parsed(ROD).free_name(stem)), ["k2", "rho", "x2", "exp2"]);
    }
}
