//! Where the nodes of a Lagrange element lie: corners first, then each edge in its own direction, then the inside.

use super::{Line, Point, Shape};

/// The nodes as indices into a regular lattice with `degree` steps a side.
pub fn lattice(shape: Shape, degree: usize) -> Vec<[usize; 2]> {
    let index = |point: Point| point.map(|coordinate| (coordinate * degree as f64).round() as usize);
    let mut nodes: Vec<_> = shape.corners().iter().copied().map(index).collect();
    if shape == Shape::Interval {
        nodes.extend((1..degree).map(|i| [i, 0]));
        return nodes;
    }
    for facet in 0..shape.corners().len() {
        nodes.extend((1..degree).map(|step| index(shape.on_facet(facet, step as f64 / degree as f64))));
    }
    for j in 1..degree {
        nodes.extend((1..if shape == Shape::Quad { degree } else { degree - j }).map(|i| [i, j]));
    }
    nodes
}

/// The position of a node. Every edge has the Lobatto points, so that cells of any shapes fit together.
pub fn position(shape: Shape, degree: usize, [i, j]: [usize; 2]) -> Point {
    let line = &Line::of(degree).nodes;
    if shape != Shape::Triangle || i == 0 || j == 0 || i + j == degree {
        return [line[i], line[j]];
    }
    // The recursive nodes of Isaac (2020): a weighted mean of the node's images on the three edges.
    let indices = [i, j, degree - i - j];
    let (mut point, mut total) = ([0.0; 2], 0.0);
    for (dropped, index) in indices.iter().enumerate() {
        let (weight, edge) = (line[degree - index], &Line::of(degree - index).nodes);
        for axis in (0..2).filter(|&axis| axis != dropped) {
            point[axis] += weight * edge[indices[axis]];
        }
        total += weight;
    }
    point.map(|coordinate| coordinate / total)
}
