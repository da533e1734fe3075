//! The `method` table, as it was given. What is absent is chosen when the problem is solved.

use super::context::Context;
use super::domain::Domain;
use super::reader::{Node, Table};
use super::variables::of_unknown;
use crate::basis::{MAX_DEGREE, Shape};
use crate::error::{Error, Result};
use crate::formula::{Formula, Var};
use crate::linalg::Solver;
use crate::problem::grid_file;
use crate::text::rounded;

words! {
    /// A method.
    Name {
        Fem = "fem",
        Collocation = "collocation",
        Overlapping = "overlapping",
        TrefftzHerrera = "trefftz-herrera",
        Schwarz = "schwarz",
        Optimal = "optimal",
        Dg = "dg",
        Differences = "differences",
    }
}

words! {
    /// The differences that terms of first order take.
    Convection { Central = "central", Upwind = "upwind" }
}

/// What else finite differences are called.
const DIFFERENCES: [&str; 6] =
    ["differences", "finite-differences", "finite-difference", "fd", "fdm", "diferencias-finitas"];

words! {
    /// A way to treat the sides at which u grows like a root of the distance.
    Treatment {
        Regular = "regular",
        Quarter = "quarter",
        QuarterStraight = "quarter-straight",
        Slow = "slow",
        Refined = "refined",
        Special = "special",
        Mapped = "mapped",
        Graded = "graded",
        Kirchhoff = "kirchhoff",
    }
}

words! {
    /// The diagonal along which a rectangle is cut into triangles.
    Diagonal { Falling = "falling", Rising = "rising" }
}

words! {
    /// A nonlinear iteration.
    Nonlinear { Newton = "newton", Picard = "picard" }
}

words! {
    /// A family of optimal functions.
    Variant { Hermite4 = "hermite-4", Hermite1 = "hermite-1", Linear = "linear", C0 = "c0", C1 = "c1" }
}

words! {
    /// How the local problems of optimal functions are solved.
    Local { Fem = "fem", Collocation = "collocation" }
}

const MOST_ITERATIONS: usize = 10_000;

pub const KEYS: [&str; 23] = [
    "name",
    "degree",
    "cells",
    "size",
    "refine",
    "grid",
    "tolerance",
    "shape",
    "diagonal",
    "treatment",
    "grading",
    "root",
    "singular",
    "variant",
    "local",
    "streamline",
    "convection",
    "overlap",
    "nonlinear",
    "damping",
    "max_iterations",
    "nonlinear_tolerance",
    "solver",
];

/// Where the vertices of an axis lie.
pub enum GridMap {
    /// A map of [0, 1] onto itself.
    Formula(Formula),
    /// Cells as (left, mid, right), in fractions of the axis.
    Listed(Vec<[f64; 3]>),
}

#[derive(Default)]
pub struct Settings {
    /// The keys that are present.
    pub given: Vec<&'static str>,
    pub name: Option<Name>,
    pub degree: Option<usize>,
    pub cells: Option<[usize; 2]>,
    pub size: Option<f64>,
    pub refine: usize,
    pub grid: [Option<GridMap>; 2],
    pub tolerance: Option<f64>,
    pub shape: Option<Shape>,
    pub diagonal: Option<Diagonal>,
    pub treatment: Option<Treatment>,
    pub grading: Option<f64>,
    /// The n of the n-th root that `mapped` is built for.
    pub root: Option<usize>,
    /// Indices of sides.
    pub singular: Option<Vec<usize>>,
    pub variant: Option<Variant>,
    pub local: Option<Local>,
    pub streamline: Option<bool>,
    pub convection: Option<Convection>,
    /// The fraction of each side of a rectangle that the subdomains of `schwarz` share.
    pub overlap: Option<f64>,
    pub nonlinear: Nonlinear,
    pub damping: Option<f64>,
    pub max_iterations: Option<usize>,
    pub nonlinear_tolerance: Option<f64>,
    pub solver: Option<Solver>,
}

impl Settings {
    /// Whether a mesh that is typed is to be used as it stands: a method or a degree is given, and no tolerance.
    pub fn keeps_mesh(&self, domain: &Domain) -> bool {
        domain.typed.is_some() && self.tolerance.is_none() && (self.name.is_some() || self.degree.is_some())
    }

    /// Those that leave all but the tolerance to Malla.
    pub fn automatic(&self) -> Self {
        Self {
            given: self.tolerance.map(|_| "tolerance").into_iter().collect(),
            tolerance: self.tolerance,
            ..Self::default()
        }
    }
}

#[expect(clippy::derivable_impls, reason = "the macro for words takes no attributes on cases")]
impl Default for Nonlinear {
    fn default() -> Self {
        Self::Newton
    }
}

/// A system has read its degrees itself, and gives the `highest`.
pub fn read(root: &Table, highest: Option<usize>, domain: &Domain, context: &Context) -> Result<Settings> {
    let (table, scope) = (root.table("method", &KEYS)?, &context.scope);
    let whole = |node: &Node, most: usize| node.within(scope, 1.0..=most as f64).and_then(|_| node.count(scope, 1));
    let degree = |node: &Node| whole(node, MAX_DEGREE);
    let axes: Vec<&str> = scope.variables().axes.iter().map(String::as_str).collect();
    let maps = table.table("grid", &axes)?;
    let map = |axis: usize| maps.read(axes.get(axis).unwrap_or(&""), |node| grid(node, domain.ranges[axis], context));
    let sides = |node: &Node| node.list().iter().map(|side| side.choice(&domain.sides())).collect();
    Ok(Settings {
        given: KEYS.into_iter().filter(|key| table.get(key).is_some()).collect(),
        name: table.read("name", |node| {
            node.choice_among(&[&DIFFERENCES]).map_or_else(|_| node.word(), |_| Ok(Name::Differences))
        })?,
        degree: match scope.variables().system {
            true => highest,
            false => table.read("degree", |node| degree(&of_unknown(node, scope.variables())?))?,
        },
        cells: table.read("cells", |node| cells(node, context))?,
        size: table.read("size", |node| node.positive(scope))?,
        refine: table.read("refine", |node| node.count(scope, 0))?.unwrap_or(0),
        grid: [map(0)?, map(1)?],
        tolerance: table.read("tolerance", |node| node.positive(scope))?,
        shape: table.read("shape", |node| Ok([Shape::Triangle, Shape::Quad][node.choice(&["triangle", "quad"])?]))?,
        diagonal: table.read("diagonal", Node::word)?,
        treatment: table.read("treatment", Node::word)?,
        grading: table.read("grading", |node| node.within(scope, 1.0..=30.0))?,
        root: table.read("root", degree)?,
        singular: table.read("singular", sides)?,
        variant: table.read("variant", Node::word)?,
        local: table.read("local", Node::word)?,
        streamline: table.read("streamline", Node::flag)?,
        convection: table.read("convection", Node::word)?,
        overlap: table.read("overlap", |node| node.within(scope, 0.0..=1.0))?,
        nonlinear: table.read("nonlinear", Node::word)?.unwrap_or(Nonlinear::Newton),
        damping: table.read("damping", |node| node.within(scope, 1e-6..=2.0))?,
        max_iterations: table.read("max_iterations", |node| whole(node, MOST_ITERATIONS))?,
        nonlinear_tolerance: table.read("nonlinear_tolerance", |node| node.within(scope, 1e-16..=0.5))?,
        solver: table.read("solver", |node| Ok(Solver::ALL[node.choice(&Solver::ALL.map(Solver::name))?]))?,
    })
}

fn cells(node: &Node, context: &Context) -> Result<[usize; 2]> {
    let count = |node: &Node| node.count(&context.scope, 1);
    match (node.list().as_slice(), context.dimension) {
        ([both], _) => Ok([count(both)?; 2]),
        ([x, y], 2) => Ok([count(x)?, count(y)?]),
        (_, 1) => Err(node.error(text!("In one dimension this is a single count, such as 16."))),
        _ => Err(node.error(text!("This is one count, such as 16, or one for each axis, such as [16, 8]."))),
    }
}

/// A name with an extension, which no formula ends in.
fn names_a_file(text: &str) -> bool {
    text.rsplit_once('.').is_some_and(|(stem, extension)| {
        let letters = (3..=4).contains(&extension.len()) && extension.chars().all(|c| c.is_ascii_alphabetic());
        letters && !stem.is_empty() && !stem.contains(['(', '^', '*'])
    })
}

/// A list of an axis's vertices, which may leave out its ends.
fn vertices(node: &Node, [from, to]: [f64; 2], context: &Context) -> Result<GridMap> {
    const NEAR: f64 = 1e-9;
    let mut all = vec![0.0];
    for (place, vertex) in node.list().iter().enumerate() {
        let (share, last) = ((vertex.number(&context.scope)? - from) / (to - from), all[all.len() - 1]);
        if share > last && share < 1.0 + NEAR && last < 1.0 - NEAR {
            all.extend((share > NEAR || place > 0).then_some(share));
        } else if place > 0 || share.abs() > NEAR {
            let [from, to] = [from, to].map(|end| rounded(end, 7));
            return Err(vertex.error(text!(
                "The vertices must rise from {from} to {to}. List each once, in order.",
                from,
                to
            )));
        }
    }
    all.retain(|&share| share < 1.0 - NEAR);
    all.push(1.0);
    Ok(GridMap::Listed(all.windows(2).map(|ends| [ends[0], ends[0].midpoint(ends[1]), ends[1]]).collect()))
}

fn grid(node: &Node, [from, to]: [f64; 2], context: &Context) -> Result<GridMap> {
    if node.is_list() {
        return vertices(node, [from, to], context);
    }
    let text = node.text()?;
    if context.files.has(&text) || names_a_file(&text) {
        let cells = grid_file::read(&text, context.files.open(node)?, &node.path)?;
        let (first, last) = (cells[0][0], cells[cells.len() - 1][2]);
        // A file holds rounded numbers, so its ends need only be near the domain's.
        if (first - from).abs().max((last - to).abs()) > 1e-4 * (to - from) {
            let [first, last, from, to] = [first, last, from, to].map(|end| rounded(end, 7));
            return Err(node.error(text!(
                "The cells of {text} run from {first} to {last}, but the domain runs from {from} to {to}. Make them agree.",
                text,
                first,
                last,
                from,
                to
            )));
        }
        return Ok(GridMap::Listed(cells.iter().map(|cell| cell.map(|x| (x - first) / (last - first))).collect()));
    }
    // A list that is typed into the form arrives as text.
    let items = text.trim().trim_start_matches('[').trim_end_matches(']').split(',');
    let items: serde_json::Value = items.map(|item| item.trim().trim_matches('"')).collect();
    let formula = match node.formula(&context.scope, &[Var::S]) {
        Err(_) if items[1].is_string() && !text.contains('s') => {
            return vertices(&Node::root(&items), [from, to], context)
                .map_err(|error| Error { span: None, ..error.at(&node.path) });
        }
        read => read?,
    };
    let [start, end] = [0.0, 1.0].map(|s| formula.expr.at(&[(Var::S, s)]));
    if !(start.abs() <= 1e-9 && (end - 1.0).abs() <= 1e-9) {
        let [start, end] = [start, end].map(|value| rounded(value, 6));
        return Err(node.error(text!(
            "A grid formula gives fractions of the side, so it must rise from 0 at s = 0 to 1 at s = 1, as s^2 does. \
             This one goes from {start} to {end}.",
            start,
            end
        )));
    }
    Ok(GridMap::Formula(formula))
}
