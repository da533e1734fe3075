//! A domain that a Gmsh file holds.

use super::context::Context;
use super::reader::{Node, Table};
use super::side::{ALL, Side};
use crate::error::Result;
use crate::mesh::{Geometry, gmsh};
use crate::problem::encoding::decode;
use foldhash::HashMap;

/// The side of the outer edges that are in no group.
pub const UNNAMED: &str = "unnamed";

pub fn read(table: &Table, node: &Node, context: &Context) -> Result<(Geometry, Vec<Side>, gmsh::Links)> {
    if let Some(cut) = ["holes", "regions"].iter().filter_map(|key| table.get(key)).find(|it| !it.list().is_empty()) {
        return Err(
            cut.error(text!("A mesh file brings its own holes and regions. Draw this in Gmsh, or use a shape."))
        );
    }
    let bytes = context.files.open(node)?;
    let (tiling, groups, links) =
        if gmsh::is_binary(bytes) { gmsh::read(bytes)? } else { gmsh::read(decode(bytes, &node.path)?.as_bytes())? };

    // A word means one side: the first that is named so, or else the one of that number.
    let mut owners: HashMap<String, usize> = HashMap::from_iter([(ALL.to_owned(), usize::MAX)]);
    let mut claim =
        |word: Option<String>, side: usize| word.filter(|it| *owners.entry(it.clone()).or_insert(side) == side);
    let names: Vec<_> = groups.iter().enumerate().map(|(side, group)| claim(group.name.clone(), side)).collect();
    let mut sides = Vec::new();
    for (group, name) in groups.into_iter().zip(names) {
        let mut word = group.number.map_or(UNNAMED.to_owned(), |number| number.to_string());
        while claim(Some(word.clone()), sides.len()).is_none() {
            word.push('_');
        }
        let (name, alias) = name.filter(|name| *name != word).map_or((word.clone(), None), |name| (name, Some(word)));
        sides.push(Side { name, alias, outer: group.outer, inner: group.inner });
    }
    Ok((Geometry::File(tiling), sides, links))
}
