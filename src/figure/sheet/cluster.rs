//! Thins a mesh that has more cells than a picture can show, by vertex clustering (Rossignac and Borrel, 1993).
//! Corners merge when they are near in the plane and in value, so jumps and steep walls survive.

use super::{Sheet, Vertex};
use crate::basis::{Point, Shape};
use crate::field::Field;
use crate::figure::sample::{Sample, Snapshot};
use crate::figure::scale::Span;

/// Into how many levels the values are cut.
const LEVELS: f64 = 48.0;

pub struct Clusters {
    /// For each cluster, the cell and the corner that stand for it.
    leaders: Vec<(usize, usize)>,
    triangles: Vec<[u32; 3]>,
}

impl Clusters {
    /// Clusters the corners of `cells` on a lattice with `bins` boxes a side.
    pub fn new(field: &Field, cells: &[usize], window: [Span; 2], bins: usize) -> Self {
        let (mesh, values) = (field.mesh(), field.values());
        let heights = Span::of(values.iter().copied()).for_values(false);
        // Vertices merge only with those of the same sides, which keeps the outline.
        let mut sides = vec![0u16; mesh.vertices.len()];
        for &(facet, side) in &mesh.boundary {
            let cell = &mesh.cells[facet.cell];
            for end in cell.shape.facet_corners(facet.local) {
                sides[cell.vertices()[end] as usize] |= 1 << (side % 16);
            }
        }
        let mut boxes: Vec<Vec<((u16, u16), u32)>> = vec![Vec::new(); (bins + 2) * (bins + 2)];
        let mut cluster_of = vec![u32::MAX; values.len()];
        let (mut leaders, mut triangles) = (Vec::new(), Vec::new());
        for &cell in cells {
            let (vertices, mut corners) = (mesh.cells[cell].vertices(), [0; 4]);
            for (corner, (&vertex, &node)) in vertices.iter().zip(field.space().nodes(cell)).enumerate() {
                let (vertex, node) = (vertex as usize, node as usize);
                if cluster_of[node] == u32::MAX {
                    let fraction = |axis: usize| window[axis].fraction(mesh.vertices[vertex][axis]);
                    let [i, j] = [0, 1].map(|axis| ((fraction(axis) * bins as f64 + 1.0) as usize).min(bins + 1));
                    let kind = ((heights.fraction(values[node]) * LEVELS) as u16, sides[vertex]);
                    let near = &mut boxes[j * (bins + 2) + i];
                    cluster_of[node] =
                        near.iter().find(|known| known.0 == kind).map(|known| known.1).unwrap_or_else(|| {
                            near.push((kind, leaders.len() as u32));
                            leaders.push((cell, corner));
                            leaders.len() as u32 - 1
                        });
                }
                corners[corner] = cluster_of[node];
            }
            let fan = (2..vertices.len()).map(|last| [corners[0], corners[last - 1], corners[last]]);
            triangles.extend(fan.filter(|[a, b, c]| a != b && b != c && c != a));
        }
        Self { leaders, triangles }
    }

    /// Samples the leading cells alone. `vertex` makes a corner of a cell from that cell's samples.
    pub fn sheet(
        self,
        snapshot: &Snapshot,
        points: &dyn Fn(Shape) -> Vec<Point>,
        with_exact: bool,
        vertex: &dyn Fn(usize, usize, &[Sample]) -> Vertex,
    ) -> Sheet {
        let mut cells: Vec<usize> = self.leaders.iter().map(|leader| leader.0).collect();
        cells.dedup();
        let mut vertices = vec![Vertex { point: [0.0; 3], slope: [0.0; 2] }; self.leaders.len()];
        snapshot.sample(&cells, points, with_exact, &mut |cell, samples| {
            let first = self.leaders.partition_point(|leader| leader.0 < cell);
            for (cluster, &(_, corner)) in self.leaders.iter().enumerate().skip(first).take_while(|led| led.1.0 == cell)
            {
                vertices[cluster] = vertex(cell, corner, samples);
            }
        });
        Sheet { vertices, triangles: self.triangles, ..Sheet::default() }
    }
}
