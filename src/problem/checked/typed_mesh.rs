//! A domain whose nodes and triangles are typed by hand.

use super::context::Context;
use super::reader::{Node, Table};
use super::side::Side;
use crate::error::{Error, Result};
use crate::mesh::{Geometry, Typed};

/// The search for a mistake compares each node with each triangle.
const MOST_TRIANGLES: usize = 20_000;

fn point(node: &Node, context: &Context) -> Result<[f64; 2]> {
    if !node.is_list() {
        return Err(node.error(text!(
            "A node is a pair, such as [0, 1]. On an interval give domain.x, and list the vertices in method.grid.x."
        )));
    }
    let [x, y] = node.pair("[0, 1]")?.map(|part| part.number(&context.scope));
    Ok([x?, y?])
}

fn triangle(node: &Node, count: usize, context: &Context) -> Result<[usize; 3]> {
    let unfit = |_| node.error(text!("A triangle is the numbers of three nodes, such as [1, 2, 3]."));
    let corners: [Node; 3] = node.list().try_into().map_err(unfit)?;
    let [a, b, c] = corners.map(|corner| match corner.count(&context.scope, 0)? {
        number if (1..=count).contains(&number) => Ok(number - 1),
        number => {
            Err(corner.error(text!("There is no node {number}. They are numbered from 1 to {count}.", number, count)))
        }
    });
    Ok([a?, b?, c?])
}

pub fn read(table: &Table, context: &Context) -> Result<(Geometry, Vec<Side>, Typed)> {
    if let Some(cut) = ["holes", "regions"].iter().filter_map(|key| table.get(key)).find(|it| !it.list().is_empty()) {
        return Err(cut.error(text!("A typed mesh has only its triangles. Leave some out for a hole, or use a shape.")));
    }
    let (nodes, listed) = (table.require("nodes", "[[0, 0], [1, 0], [0, 1]]")?, table.get("triangles"));
    if let Some(empty) = [nodes].into_iter().chain(listed).find(|it| it.list().is_empty()) {
        return Err(empty.error(text!("This list is empty. Add to it, or remove it.")));
    }
    let points = nodes.list().iter().map(|node| point(node, context)).collect::<Result<Vec<_>>>()?;
    let listed = listed.map_or_else(|| table.require("triangles", "[[1, 2, 3]]"), Ok)?;
    let triangles = match listed.list() {
        all if all.len() > MOST_TRIANGLES => {
            return Err(Error::limit(
                &listed.path,
                text!("A typed mesh has at most 20,000 triangles. Use a Gmsh file."),
            ));
        }
        all if all.iter().any(Node::is_list) => all,
        _ => vec![listed.clone()],
    };
    let triangles = triangles.iter().map(|node| triangle(node, points.len(), context)).collect::<Result<_>>()?;
    let typed = Typed { nodes: points, triangles };
    if let Some(place) = typed.used().iter().position(|used| !used) {
        context.ignore(nodes, text!("No triangle has node {number}. Add one, or remove the node.", number = place + 1));
    }
    Ok((Geometry::File(typed.tiling()?), vec![Side::outer("outer")], typed))
}
