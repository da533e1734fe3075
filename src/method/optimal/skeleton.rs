//! The unknowns on the grid lines, and what prescribed values and jumps add to them.

use super::{family::Family, trace::Trace};
use crate::basis::Factor;
use crate::error::Result;
use crate::field::{OutputMap, Space};
use crate::linalg::{NONE, Pattern};
use crate::method::tensor::TensorDofMap;
use crate::method::{ScalarForm, Sides, along, dofs::Constraints};
use std::sync::Arc;

/// The corner of a cell at each end of x and of y.
const CORNERS: [[usize; 2]; 2] = [[0, 3], [1, 2]];

pub struct Skeleton {
    pub dofs: TensorDofMap,
    pub pattern: Arc<Pattern>,
    /// What each slot stands for, be it prescribed or unknown, and the number of such things.
    pub carried: (Vec<usize>, usize),
    /// The values at the vertices follow the rules of bilinear elements, crossings of jumps included.
    vertices: Constraints,
    values: Vec<Trace>,
    jumps: Vec<Trace>,
}

/// Numbers vertex by vertex, each with the edges to its right and above. A slope across a split line counts twice.
fn carried(space: &Space, family: &Family, splits: &[Vec<f64>; 2]) -> (Vec<usize>, usize) {
    let mut keys = Vec::new();
    for cell in &space.mesh.cells {
        for pair in &family.tensor_basis.functions[..family.skeleton] {
            let [i, j] = pair.map(|factor| factor.end().unwrap_or(0));
            let vertex = cell.vertices()[CORNERS[i][j]];
            let split = |axis: usize| splits[axis].contains(&space.mesh.vertices[vertex as usize][axis]);
            let kind = |axis: usize| match pair[axis] {
                Factor::Hat(_) | Factor::Value(_) => Factor::Value(0),
                Factor::Slope(_) if !split(axis) => Factor::Slope(0),
                other => other,
            };
            keys.push((vertex, kind(1), kind(0)));
        }
    }
    let mut distinct = keys.clone();
    distinct.sort_unstable();
    distinct.dedup();
    (keys.iter().map(|key| distinct.partition_point(|other| other < key)).collect(), distinct.len())
}

impl Skeleton {
    pub fn new(
        form: ScalarForm,
        space: &Space,
        family: &Family,
        sides: &Sides,
        splits: &[Vec<f64>; 2],
    ) -> Result<Self> {
        let (mesh, slots, (carried, count)) = (&space.mesh, family.skeleton, carried(space, family, splits));
        let mut numbers = vec![0; count];
        for facet in sides.dirichlet().flat_map(|(_, facets)| facets) {
            family.on_facet(facet.local).for_each(|(n, _)| numbers[carried[facet.cell * slots + n]] = NONE);
        }
        let mut size = 0;
        for number in numbers.iter_mut().filter(|number| **number != NONE) {
            (*number, size) = (size as u32, size + 1);
        }
        let unknowns: Vec<u32> = carried.iter().map(|&thing| numbers[thing]).collect();
        let jumps = form.problem.interfaces.iter().filter_map(|line| {
            line.value.as_ref().map(|jump| Trace::new(space, family, &along(line, mesh)[1], &jump.data))
        });
        let bilinear = Arc::new(Space::continuous(mesh.clone(), 1));
        Ok(Self {
            pattern: Pattern::from_cells(
                size,
                unknowns.chunks(slots),
                mesh.grid.as_ref().map(|grid| grid.dissection()),
            ),
            dofs: TensorDofMap { size, slots, unknowns, scales: family.tensor_basis.scales(mesh, slots) },
            carried: (carried, count),
            vertices: Constraints::new(bilinear, sides, &form.problem.interfaces, OutputMap::default()),
            values: sides.dirichlet().map(|(side, facets)| Trace::new(space, family, facets, &side.data)).collect(),
            jumps: jumps.collect(),
        })
    }

    /// The coefficient of each slot when all unknowns are 0. An unknown on a jump is that of the lower side.
    pub fn lift(&self, space: &Space, family: &Family, time: f64) -> Result<Vec<f64>> {
        let (TensorDofMap { slots, scales, .. }, (carried, count)) = (&self.dofs, &self.carried);
        let (mut lift, mut prescribed) = (vec![0.0; scales.len()], vec![[0.0; 2]; *count]);
        for trace in &self.jumps {
            trace.fit(space, family, time, &mut |slot, coefficient| lift[slot] += coefficient)?;
        }
        for trace in &self.values {
            trace.fit(space, family, time, &mut |slot, coefficient| {
                let [sum, facets] = &mut prescribed[carried[slot]];
                *sum += (coefficient - lift[slot]) / scales[slot];
                *facets += 1.0;
            })?;
        }
        let mut at_vertices = vec![0.0; self.vertices.space.size()];
        self.vertices.impose(&mut at_vertices, time)?;
        for (slot, lift) in lift.iter_mut().enumerate() {
            let [sum, facets] = prescribed[carried[slot]];
            *lift = match family.tensor_basis.functions[slot % slots].map(Factor::peak) {
                [Some(i), Some(j)] => at_vertices[self.vertices.space.nodes(slot / slots)[CORNERS[i][j]] as usize],
                _ => *lift + scales[slot] * sum / facets.max(1.0),
            };
        }
        Ok(lift)
    }
}
