//! What the table `domain` says before any formula is read: the names of the coordinates, and their symmetry.

use super::reader::{Node, Table};
use crate::error::{Error, Result};
use crate::formula::{Coordinates, Frame, is_name, plain_name};
use crate::mesh::Symmetry;

const KEYS: [&str; 9] = ["x", "y", "symmetry", "polygon", "circle", "curves", "holes", "regions", "mesh"];
/// The keys that give a whole outline.
const OUTLINES: [&str; 4] = ["polygon", "circle", "curves", "mesh"];
/// Those of a typed mesh. One that holds a range names a coordinate.
const TYPED: [&str; 2] = ["nodes", "triangles"];

pub struct Layout<'a> {
    pub table: Table<'a>,
    /// The keys that hold ranges, in the order of the axes. A shape has none.
    pub keys: Vec<&'a str>,
    /// The names of the mesh's axes.
    pub axes: Vec<String>,
    /// Whether it lists nodes and triangles.
    pub is_typed: bool,
    /// Whether the keys are r and theta.
    pub polar: bool,
    /// Nothing, if it is neither given nor implied.
    pub symmetry: Option<Symmetry>,
}

fn is_range(node: &Node) -> bool {
    matches!(&node.list()[..], [from, to] if from.text().is_ok() && to.text().is_ok())
}

impl<'a> Layout<'a> {
    /// That of ordinary equations, whose one axis has no name.
    pub fn without_space(self) -> Self {
        Self { axes: vec![String::new()], ..self }
    }

    pub fn read(root: &Table<'a>) -> Result<Self> {
        let entries = root.get("domain").filter(|node| node.is_table()).map(Node::entries).transpose()?;
        let is_new = |key: &str| KEYS.iter().all(|known| !known.eq_ignore_ascii_case(key.trim()));
        let own = entries.iter().flatten().filter(|(key, node)| is_new(key) && is_name(key) && is_range(node));
        let own: Vec<&str> = own.map(|entry| entry.0).collect();
        let typed: Vec<&str> = TYPED.into_iter().filter(|key| !own.contains(key)).collect();
        let table = root.table("domain", &[&KEYS[..], &own, &typed].concat())?;
        let mut keys: Vec<&str> = table.keys().filter(|key| !KEYS[2..].contains(key) && !typed.contains(key)).collect();
        let listed = typed.into_iter().find(|key| table.get(key).is_some());
        let outlines = [&OUTLINES[..], listed.as_slice()].concat();
        for key in &keys {
            table.one_of(&[&[*key], &outlines[..]].concat())?;
        }
        table.one_of(&outlines)?;
        let mut axes: Vec<String> = keys.iter().map(|key| plain_name(key)).collect();
        match &axes.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["y", "x"] | ["z" | "theta", "r"] => (axes.reverse(), keys.reverse()).0,
            [one, other] if one == other => {
                let twice = text!("{key} is given twice. Remove one of them.", key = one);
                return Err(Error::input(&table.field(keys[1]), twice));
            }
            [_, _, _, ..] => {
                let message = text!(
                    "A domain has one or two coordinates, and this has {list}. Remove one. The span of time is given \
                     by time.start and time.end.",
                    list = keys.join(", ")
                );
                return Err(Error::input(&table.field(keys[2]), message));
            }
            _ => {}
        }
        let implied = (axes == ["r", "z"]).then_some(Symmetry::Cylinder);
        let polar = axes == ["r", "theta"];
        let is_cut = ["holes", "regions"].iter().any(|key| table.get(key).is_some());
        if polar || axes.is_empty() || axes == ["x"] && is_cut {
            axes = vec!["x".to_owned(), "y".to_owned()];
        }
        let symmetry = table.read("symmetry", |node| symmetry(node, &axes, polar))?.or(implied);
        Ok(Self { table, keys, axes, is_typed: listed.is_some(), polar, symmetry })
    }

    /// Whether one key gives the whole domain.
    pub fn has_outline(&self) -> bool {
        self.is_typed || OUTLINES.iter().any(|key| self.table.get(key).is_some())
    }

    /// All but what takes the parameters to work out.
    pub fn frame(&self) -> Frame {
        let coordinates = Coordinates::new(self.axes.len(), self.symmetry.unwrap_or_default().power());
        let lacks_symmetry = self.symmetry.is_none() && self.axes.iter().any(|axis| axis == "r");
        Frame { coordinates, lacks_symmetry, ..Frame::plain(self.axes.len()) }
    }
}

fn symmetry(node: &Node, axes: &[String], polar: bool) -> Result<Symmetry> {
    let symmetry =
        [Symmetry::Cylinder, Symmetry::Sphere, Symmetry::Plane][node.choice(&["cylinder", "sphere", "none"])?];
    let message = match symmetry {
        Symmetry::Plane => return Ok(symmetry),
        _ if polar => text!("r and theta are polar coordinates in the plane, which need no symmetry. Remove it."),
        Symmetry::Sphere if axes.len() == 2 => {
            text!("Spherical symmetry leaves one dimension. Give domain.x alone, or use \"cylinder\".")
        }
        _ if axes.get(1).is_some_and(|axis| axis == "r") => {
            text!("With a symmetry the first coordinate is the radius. List r first.")
        }
        _ => return Ok(symmetry),
    };
    Err(node.error(message))
}
