//! Polygons, circles and curves, with their holes and regions.

use super::context::Context;
use super::reader::{Node, Table};
use super::sector::Sector;
use super::side::{ALL, Side, range};
use crate::basis::Point;
use crate::error::{Error, Result};
use crate::formula::{Batch, Program, Values, Var};
use crate::mesh::{Curve, Drawing, Geometry, Outline, SIDES, trace};
use foldhash::HashMap;

/// The most corners, arcs and pieces of curves in a domain.
const MOST_PIECES: usize = 20_000;

/// What an outline is for.
#[derive(Clone, Copy)]
enum Role {
    Outer,
    /// With its number, from 1.
    Hole(usize),
    Region,
}

/// Reads outlines, and collects the names of their sides.
struct Sketch<'a> {
    context: &'a Context<'a>,
    /// Those of an outline. The first and the last are the axes.
    keys: [&'a str; 5],
    sides: Vec<Side>,
    indices: HashMap<String, usize>,
    /// The sides that each label stands for.
    labels: Vec<Vec<usize>>,
    pieces: usize,
}

/// `axes` are the keys of a rectangle.
pub fn read<'a>(
    table: &Table<'a>,
    axes: [&'a str; 2],
    sector: Option<Sector>,
    context: &Context,
) -> Result<(Geometry, Vec<Side>)> {
    let [x, y] = if sector.is_some() { ["x", "y"] } else { axes };
    let (keys, (sides, indices, labels)) = ([x, "polygon", "circle", "curves", y], Default::default());
    let mut sketch = Sketch { context, keys, sides, indices, labels, pieces: 0 };
    let (outer, bore) = match sector {
        Some(sector) => sketch.sector(&table.field(axes[0]), sector),
        None => (sketch.outline(table, Role::Outer)?, None),
    };
    let mut list = |key: &str, role: fn(usize) -> Role| -> Result<Vec<Outline>> {
        let nodes = table.get(key).map(Node::list).unwrap_or_default();
        nodes.iter().zip(1..).map(|(node, number)| sketch.outline(&node.table(&keys)?, role(number))).collect()
    };
    let (mut holes, regions) = (list("holes", Role::Hole)?, list("regions", |_| Role::Region)?);
    holes.extend(bore);
    Ok((Geometry::Shapes(Drawing::new(outer, holes, regions, sketch.labels)?), sketch.sides))
}

impl Sketch<'_> {
    /// The label of a curve that the user has `named`, or that on the outer outline has a `usual` name.
    fn label(&mut self, role: Role, named: Option<String>, usual: &str) -> u32 {
        let names = match role {
            Role::Outer => [Some(named.unwrap_or_else(|| usual.to_owned())), None],
            Role::Hole(number) => [named, Some(format!("hole{number}"))],
            Role::Region => [None, None],
        };
        let index = |name: String| {
            *self.indices.entry(name).or_insert_with_key(|name| {
                self.sides.push(Side::outer(name));
                self.sides.len() - 1
            })
        };
        let sides = names.into_iter().flatten().map(index).collect();
        self.labels.push(sides);
        self.labels.len() as u32 - 1
    }

    fn spend(&mut self, field: &str, pieces: usize) -> Result<()> {
        self.pieces += pieces;
        if self.pieces > MOST_PIECES {
            let message = text!("The outlines have over 20,000 corners and bends. Simplify them, or give a mesh file.");
            return Err(Error::limit(field, message));
        }
        Ok(())
    }

    fn point(&self, node: &Node) -> Result<Point> {
        let [x, y] = node.pair("[0, 0.5]")?.map(|at| at.number(&self.context.scope));
        Ok([x?, y?])
    }

    fn outline(&mut self, table: &Table, role: Role) -> Result<Outline> {
        table.one_of(&self.keys[1..])?;
        match table.one_of(&self.keys[..4])? {
            Some((0, node)) => self.rectangle(table, node, role),
            Some((1, node)) => self.polygon(node, role),
            Some((2, node)) => self.circle(node, role),
            Some((_, node)) => self.chain(node, role),
            None => Err(Error::input(
                &table.path,
                text!("Give a shape here: a polygon, a circle, curves, or x and y for a rectangle."),
            )),
        }
    }

    fn rectangle(&mut self, table: &Table, x: &Node, role: Role) -> Result<Outline> {
        let ([x0, x1], [y0, y1]) =
            (range(x, self.context)?, range(table.require(self.keys[4], "[0, 1]")?, self.context)?);
        let [left, right, bottom, top] = SIDES.map(|name| self.label(role, None, name));
        self.spend(&table.path, 4)?;
        Ok(Outline::polygon(&table.path, &[([x0, y0], bottom), ([x1, y0], right), ([x1, y1], top), ([x0, y1], left)]))
    }

    /// Its outline, and the hole of a ring.
    fn sector(&mut self, field: &str, sector: Sector) -> (Outline, Option<Outline>) {
        let Sector { radii: [inner, outer], angles } = sector;
        let mut label = |name: &str| self.label(Role::Outer, None, name);
        let arcs = [(inner > 0.0).then(|| label("inner")), Some(label("outer"))];
        if sector.is_whole_turn() {
            let [bore, rim] = [(inner, arcs[0]), (outer, arcs[1])]
                .map(|(radius, label)| label.map(|label| Outline::circle(field, [0.0; 2], radius, label)));
            return (rim.expect("there is an outer arc"), bore);
        }
        let labels = [arcs[0].unwrap_or_default(), arcs[1].unwrap_or_default(), label("start"), label("end")];
        (Outline::sector(field, sector.radii, angles, labels), None)
    }

    fn polygon(&mut self, node: &Node, role: Role) -> Result<Outline> {
        let mut points = node.list();
        if points.len() < 3 || !points[0].is_list() {
            return Err(
                node.error(text!("A polygon is a list of three or more points, as in [[0, 0], [1, 0], [0, 1]]."))
            );
        }
        self.spend(&node.path, points.len())?;
        if self.point(&points[0])? == self.point(&points[points.len() - 1])? {
            points.pop();
        }
        let corner = |(point, number)| Ok((self.point(point)?, self.label(role, None, &format!("side{number}"))));
        Ok(Outline::polygon(&node.path, &points.iter().zip(1..).map(corner).collect::<Result<Vec<_>>>()?))
    }

    fn circle(&mut self, node: &Node, role: Role) -> Result<Outline> {
        let table = node.table(&["center", "radius"])?;
        let centre = table.read("center", |node| self.point(node))?.unwrap_or_default();
        let radius = table.require("radius", "1")?.positive(&self.context.scope)?;
        self.spend(&node.path, 12)?;
        Ok(Outline::circle(&node.path, centre, radius, self.label(role, None, "outer")))
    }

    fn chain(&mut self, node: &Node, role: Role) -> Result<Outline> {
        let mut links = Vec::new();
        for (link, number) in node.list().iter().zip(1..) {
            let table = link.table(&["name", "x", "y", "s"])?;
            let name = table.read("name", |node| match node.text()?.trim() {
                name if name.is_empty() || name.eq_ignore_ascii_case(ALL) => {
                    Err(node.error(text!("A side needs a name, and “all” is taken. Call it something else.")))
                }
                name => Ok(name.to_owned()),
            })?;
            let curves = self.curve(&table)?;
            self.spend(&link.path, curves.len())?;
            links.push((link.path.clone(), curves, self.label(role, name, &format!("side{number}"))));
        }
        if links.is_empty() {
            return Err(
                node.error(text!("List one or more curves, each with x and y as formulas of s, and the range s."))
            );
        }
        Outline::chain(&node.path, links)
    }

    fn curve(&self, table: &Table) -> Result<Vec<Curve>> {
        let formula = |key: &str, example: &str| table.require(key, example)?.formula(&self.context.scope, &[Var::S]);
        let program = Program::new(&[formula("x", "\"cos(s)\"")?.expr, formula("y", "\"sin(s)\"")?.expr]);
        let span = table.require("s", "[0, \"2pi\"]")?;
        let [from, to] = span.pair("[0, 1]")?.map(|end| end.number(&self.context.scope));
        let (from, to) = (from?, to?);
        if from == to {
            return Err(span.error(text!("The two ends of s must differ, as in [0, 1].")));
        }
        let points = |places: &[f64]| {
            let (mut batch, mut values) = (Batch::default(), Values::default());
            batch.resize(places.len());
            batch.column_mut(Var::S).copy_from_slice(places);
            program.run(&batch, &mut values);
            values.row(0).iter().zip(values.row(1)).map(|(&x, &y)| [x, y]).collect()
        };
        trace(&table.path, &points, [from, to])
    }
}
