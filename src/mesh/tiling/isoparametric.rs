//! Makes a mesh of a tiling, by interpolating the maps of its curved cells.

use super::{PLAIN, Tile, Tiling, padded};
use crate::basis::{Element, Line, Point, Rule, Shape, Table};
use crate::error::{Error, Result};
use crate::mesh::plane::{cross, length, minus, plus, shown};
use crate::mesh::{Cell, Facet, Mesh, Symmetry};

/// Whether the Jacobian of the map with these nodes fails to be positive at a point of the table.
fn folds(nodes: &[Point], table: &Table) -> bool {
    (0..table.points).any(|q| {
        let [along, across] = [1, 2].map(|part| {
            let weights = table.parts()[part][q..].iter().step_by(table.points);
            nodes.iter().zip(weights).fold([0.0; 2], |sum, (&node, &weight)| plus(sum, weight, minus(node, nodes[0])))
        });
        cross(along, across) <= 0.0
    })
}

impl Tiling {
    /// The mesh whose curved cells have maps of this degree. Cells keep their numbers.
    pub fn mesh(&self, degree: usize, symmetry: Symmetry) -> Result<Mesh> {
        let (order, mut numbers) = (self.ordered_parts().concat(), vec![0; self.vertices.len()]);
        order.iter().zip(0..).for_each(|(&vertex, number)| numbers[vertex] = number);
        let mut mesh = Mesh {
            vertices: order.iter().map(|&vertex| self.vertices[vertex]).collect(),
            cells: Vec::with_capacity(self.cells()),
            curved_degree: degree,
            symmetry,
            twins: self.twins()?,
            ..Mesh::default()
        };
        let mut tables = [None, None];
        for (cell, tile) in self.tiles.iter().enumerate() {
            let (mut curved, mut slack) = (None, 0.0);
            if let Some(window) = &tile.window {
                let element = Element::of(tile.shape, degree);
                let table = tables[usize::from(tile.shape == Shape::Quad)]
                    .get_or_insert_with(|| Table::new(element, &Rule::gauss(tile.shape, 4)));
                let nodes = self.nodes(tile, element);
                if folds(&nodes, table) {
                    let message = text!(
                        "Cells of degree {degree} cannot follow the curves near {place} without folding. Raise the \
                         degree, or widen the gap there.",
                        degree,
                        place = shown(nodes[0])
                    );
                    return Err(Error::unsupported("method.degree", message));
                }
                for local in (0..tile.count()).filter(|&local| tile.labels[local] != PLAIN) {
                    let miss = 2.0 * self.miss(tile, local, element, &nodes) + self.doubt * window.patch.sag();
                    slack = miss.max(slack);
                }
                if degree > 1 {
                    curved = Some(mesh.curved_nodes.len() as u32);
                    mesh.curved_nodes.extend(nodes);
                }
            }
            for local in (0..tile.count()).filter(|&local| tile.labels[local] != PLAIN) {
                let (label, [from, to]) = (&self.labels[tile.labels[local] as usize], tile.edge(local));
                if !label.inner || from < to {
                    let list = if label.inner { &mut mesh.inner } else { &mut mesh.boundary };
                    list.extend(label.sides.iter().map(|&side| (Facet { cell, local }, side)));
                }
            }
            let vertices = padded(&tile.vertices[..tile.count()]).map(|vertex| numbers[vertex as usize]);
            mesh.cells.push(Cell { shape: tile.shape, vertices, curved, region: tile.region, slack });
        }
        Ok(mesh)
    }

    fn nodes(&self, tile: &Tile, element: &Element) -> Vec<Point> {
        let (corners, fractions) = (&tile.vertices[..tile.count()], &Line::of(element.degree).nodes[1..element.degree]);
        let mut nodes: Vec<Point> = corners.iter().map(|&vertex| self.vertices[vertex as usize]).collect();
        for local in 0..tile.count() {
            nodes.extend(fractions.iter().map(|&fraction| tile.along(&self.vertices, local, fraction)));
        }
        nodes.extend(element.nodes[element.outer_nodes()..].iter().copied().map(tile.map(&self.vertices)));
        nodes
    }

    /// How far the polynomial through an edge's nodes strays from the edge.
    fn miss(&self, tile: &Tile, local: usize, element: &Element, nodes: &[Point]) -> f64 {
        let (line, own) = (Line::of(element.degree), element.facet_nodes(local));
        let gap = |pair: &[f64]| {
            let fraction = (pair[0] + pair[1]) / 2.0;
            let (point, weights) = (tile.along(&self.vertices, local, fraction), line.at(fraction));
            let [offset, tangent] = [0, 1].map(|order| {
                let terms = own.iter().zip(&weights);
                terms.fold([0.0; 2], |sum, (&node, weight)| plus(sum, weight[order], minus(nodes[node], point)))
            });
            cross(tangent, offset).abs() / length(tangent)
        };
        line.nodes.windows(2).map(gap).fold(0.0, f64::max)
    }
}
