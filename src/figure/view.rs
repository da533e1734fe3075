//! The keys of a problem's `view`.

use super::{Part, names::is_same, scale::Span};
use crate::basis::Point;
use crate::error::{Error, Result};
use crate::formula::Scope;
use crate::solve::{inside::Detail, matrices::MatrixTerm};
use crate::text::nearest;
use serde::{Deserialize, Serialize};
use serde_json::Value;

const KEYS: [&str; 27] = [
    "name",
    "azimuth",
    "elevation",
    "zoom",
    "x",
    "y",
    "range",
    "cover",
    "time",
    "contours",
    "mesh",
    "at",
    "part",
    "function",
    "field",
    "arrows",
    "streamlines",
    "vector",
    "line",
    "values",
    "deformed",
    "magnify",
    "mode",
    "characteristics",
    "term",
    "imposed",
    "indicators",
];
const NAMES: [&str; 13] = [
    "curve",
    "surface",
    "map",
    "profile",
    "times",
    "history",
    "spectrum",
    "modes",
    "error",
    "mesh",
    "iterations",
    "study",
    "inside",
];

/// What is shown of a solution.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub(crate) name: Option<String>,
    /// Degrees by which the camera has gone anticlockwise round the surface, from facing the x axis.
    pub(super) azimuth: f64,
    /// Degrees above the floor.
    pub(super) elevation: f64,
    pub(super) zoom: f64,
    pub(super) x: Option<Span>,
    pub(super) y: Option<Span>,
    pub(super) range: Option<Span>,
    /// Values that a fitted scale covers besides those of u.
    pub(super) cover: Option<Span>,
    pub(crate) time: Option<f64>,
    pub(super) contours: bool,
    pub(super) mesh: bool,
    /// The place at which `inside` opens the method.
    pub(crate) at: Option<Point>,
    pub(super) part: Option<Part>,
    /// Which of a node's functions of one kind is shown, from 1.
    pub(super) function: usize,
    /// What is drawn in place of the unknown.
    pub(super) field: Option<String>,
    pub(crate) arrows: bool,
    pub(crate) streamlines: bool,
    /// What those two show.
    pub(super) vector: Option<String>,
    /// The ends of a profile, in the domain's own coordinates.
    pub(crate) line: Option<[Point; 2]>,
    /// Those that `history` shows.
    pub(super) values: Vec<String>,
    /// Whether the map of a solid shows its deformed shape.
    pub(super) deformed: bool,
    /// The factor of the displacement there, unless it is chosen to suit.
    pub(super) magnify: Option<f64>,
    /// Which mode of an eigenproblem is shown, from 1, unless it is the principal one.
    pub(super) mode: Option<usize>,
    /// Whether a map over x and t has those of a wave or of transport.
    pub(super) characteristics: bool,
    /// The matrix that `inside` shows in numbers, and whether the conditions are imposed on it.
    pub(crate) term: MatrixTerm,
    pub(crate) imposed: bool,
    /// Whether `mesh` is coloured by the error indicators.
    pub(crate) indicators: bool,
}

impl Default for View {
    fn default() -> Self {
        let (x, y, range) = (None, None, None);
        Self {
            name: None,
            azimuth: 35.0,
            elevation: 28.0,
            zoom: 1.0,
            x,
            y,
            range,
            cover: None,
            time: None,
            contours: true,
            mesh: false,
            at: None,
            part: None,
            function: 1,
            field: None,
            arrows: false,
            streamlines: false,
            vector: None,
            line: None,
            values: Vec::new(),
            deformed: true,
            magnify: None,
            mode: None,
            characteristics: true,
            term: MatrixTerm::Sum,
            imposed: false,
            indicators: false,
        }
    }
}

fn number(field: &str, value: &Value) -> Result<f64> {
    let number = match value.as_str() {
        Some(text) => Some(Scope::new(1, Vec::new())?.read(field, text, &[])?.expr.at(&[])),
        None => value.as_f64(),
    };
    number.filter(|number| number.abs() < 1e300).ok_or_else(|| Error::input(field, text!("This must be a number.")))
}

fn mode(field: &str, value: &Value) -> Result<usize> {
    let whole = number(field, value).ok().filter(|number| *number >= 1.0 && number.fract() == 0.0);
    whole
        .map(|it| it.min(1e6) as usize)
        .ok_or_else(|| Error::input(field, text!("This must be the number of a mode, from 1.")))
}

fn span(field: &str, value: &Value) -> Result<Option<Span>> {
    let unfit = || Error::input(field, text!("This must be two numbers, the smaller first, as in [0, 1]."));
    let Some([low, high]) = value.as_array().map(Vec::as_slice) else { return Err(unfit()) };
    let span = Span(number(field, low).map_err(|_| unfit())?, number(field, high).map_err(|_| unfit())?);
    if span.is_resolved() { Ok(Some(span)) } else { Err(unfit()) }
}

fn point(field: &str, value: &Value) -> Result<Point> {
    let unfit = || Error::input(field, text!("This must be a point, as in [0.5] or [0.5, 0.25]."));
    let coordinates = match value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
        [x] => [x, &Value::from(0)].map(|coordinate| number(field, coordinate).ok()),
        [x, y] => [x, y].map(|coordinate| number(field, coordinate).ok()),
        _ => [None; 2],
    };
    Ok([coordinates[0].ok_or_else(unfit)?, coordinates[1].ok_or_else(unfit)?])
}

fn line(field: &str, value: &Value) -> Result<[Point; 2]> {
    let end = |end: &Value| point(field, end).ok().filter(|_| end.as_array().is_some_and(|pair| pair.len() == 2));
    let ends = value.as_array().and_then(|ends| ends.iter().map(end).collect::<Option<Vec<_>>>());
    match ends.as_deref() {
        Some(&[from, to]) if from != to => Ok([from, to]),
        _ => Err(Error::input(field, text!("This must be two different points, as in [[0, 0.5], [1, 0.5]]."))),
    }
}

fn name(field: &str, value: &Value) -> Result<String> {
    value.as_str().map(str::to_owned).ok_or_else(|| Error::input(field, text!("This must be a name in quotes.")))
}

fn unknown(field: &str, word: &str, known: &[&str]) -> Error {
    let message = match nearest(word, known.iter().copied()) {
        Some(near) => text!("A view has no \"{word}\". Did you mean \"{near}\"?", word, near),
        None => text!("A view has no \"{word}\". Use one of {known}.", word, known = known.join(", ")),
    };
    Error::input(field, message)
}

impl View {
    /// Checks the table `view` of a problem.
    pub fn read(table: &Value) -> Result<Self> {
        Self::read_over(table, Self::default())
    }

    /// The same, where `view` has what the table leaves unsaid.
    pub fn read_over(table: &Value, mut view: Self) -> Result<Self> {
        for (key, value) in table.as_object().into_iter().flatten() {
            let field = &format!("view.{key}");
            let flag = || value.as_bool().ok_or_else(|| Error::input(field, text!("This must be true or false.")));
            match key.as_str() {
                "name" => match value.as_str().unwrap_or_default() {
                    name if NAMES.contains(&name) => view.name = Some(name.to_owned()),
                    name => return Err(unknown(field, name, &NAMES)),
                },
                "azimuth" => view.azimuth = number(field, value)?,
                "elevation" => view.elevation = number(field, value)?.clamp(0.0, 90.0),
                "zoom" => view.zoom = number(field, value)?.clamp(0.5, 8.0),
                "x" => view.x = span(field, value)?,
                "y" => view.y = span(field, value)?,
                "range" => view.range = span(field, value)?,
                "cover" => view.cover = span(field, value)?,
                "time" => view.time = Some(number(field, value)?),
                "contours" => view.contours = flag()?,
                "mesh" => view.mesh = flag()?,
                "at" => view.at = Some(point(field, value)?),
                "part" => {
                    let word = value.as_str().unwrap_or_default();
                    view.part = Some(Part::deserialize(value).map_err(|_| unknown(field, word, &Part::WORDS))?);
                }
                "function" => view.function = number(field, value)?.max(1.0) as usize,
                "field" => view.field = Some(name(field, value)?),
                "arrows" => view.arrows = flag()?,
                "streamlines" => view.streamlines = flag()?,
                "deformed" => view.deformed = flag()?,
                "magnify" => view.magnify = Some(number(field, value)?.clamp(-1e100, 1e100)),
                "mode" => view.mode = Some(mode(field, value)?),
                "characteristics" => view.characteristics = flag()?,
                "term" => {
                    let word = value.as_str().unwrap_or_default();
                    view.term = MatrixTerm::deserialize(value).map_err(|_| unknown(field, word, &MatrixTerm::WORDS))?;
                }
                "imposed" => view.imposed = flag()?,
                "indicators" => view.indicators = flag()?,
                "vector" => view.vector = Some(name(field, value)?),
                "line" => view.line = Some(line(field, value)?),
                "values" => {
                    let names = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
                    view.values = names.iter().map(|value| name(field, value)).collect::<Result<_>>()?;
                }
                _ => return Err(unknown(field, key, &KEYS)),
            }
        }
        Ok(view)
    }

    /// What `inside` must find for it.
    pub(crate) fn detail(&self) -> Detail {
        match self.part {
            Some(Part::Numbers) => Detail::Numbers(self.term, self.imposed),
            Some(Part::Spectrum) => Detail::Spectrum,
            _ => Detail::Plain,
        }
    }

    /// Checks the names in it against the fields, the vectors and the values that a problem has.
    pub fn check(&self, known: [&[String]; 3]) -> Result<()> {
        let given = [
            ("view.field", self.field.as_slice()),
            ("view.vector", self.vector.as_slice()),
            ("view.values", &self.values),
        ];
        for ((field, names), known) in given.into_iter().zip(known) {
            let Some(name) = names.iter().find(|name| !known.iter().any(|it| is_same(it, name))) else { continue };
            let message = match known {
                [] => text!("This problem has no \"{name}\" to draw. Remove {field}.", name, field),
                _ => {
                    text!("This problem has no \"{name}\" to draw. Use one of {known}.", name, known = known.join(", "))
                }
            };
            return Err(Error::input(field, message));
        }
        Ok(())
    }
}
