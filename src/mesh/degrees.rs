//! A degree for the element of each triangle.

use super::Mesh;
use std::collections::BTreeMap;

impl Mesh {
    /// The same mesh, on which each triangle has all polynomials up to a degree of its own. An edge has the lower degree
    /// of its two cells, so the elements across its edges get that degree too.
    pub(crate) fn with_degrees(self, wanted: &[usize]) -> Self {
        let highest = wanted.iter().copied().max().unwrap_or(0);
        if wanted.iter().all(|&degree| degree == highest) {
            return self;
        }
        let (mut degrees, mut across) = (wanted.to_vec(), BTreeMap::new());
        for (cell, vertices) in self.cells.iter().map(|cell| cell.vertices()).enumerate() {
            for (&from, &to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
                if let Some(other) = across.insert((from.min(to), from.max(to)), cell) {
                    degrees[cell] = degrees[cell].max(wanted[other]);
                    degrees[other] = degrees[other].max(wanted[cell]);
                }
            }
        }
        for [own, other] in self.twins.iter().map(|twins| twins.facets.map(|facet| facet.cell)) {
            degrees[own] = degrees[own].max(wanted[other]);
            degrees[other] = degrees[other].max(wanted[own]);
        }
        Self { lowerings: degrees.iter().map(|degree| (highest - degree) as u8).collect(), ..self }
    }

    pub(crate) fn has_one_degree(&self) -> bool {
        self.lowerings.iter().all(|&lowering| lowering == 0)
    }

    /// The degree of a cell's element, given the highest.
    pub(crate) fn degree_in(&self, cell: usize, highest: usize) -> usize {
        highest.saturating_sub(self.lowerings.get(cell).map_or(0, |&lowering| lowering.into())).max(1)
    }
}
