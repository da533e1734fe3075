//! P A Q = L D U by the multifrontal method of Duff and Reid (1984), on the pattern of A + Aᵀ. A column that has no
//! safe pivot in its own front is delayed to the parent's.

use super::{
    front::{Front, Places, Work},
    once,
    tree::{front_bytes, kept_bytes},
};
use crate::Result;
use crate::linalg::{
    Matrix,
    analyses::{AssemblyTree, Node},
    memory::{afford, afford_at_once, factor_bytes, filled, grow, reserve},
    panels::Panels,
};
use std::ops::Range;

/// The factors of any matrix whose entries are about 1 or less.
pub struct SparseLu {
    /// L with the equations of each front, and Uᵀ with its unknowns.
    sides: [Side; 2],
    /// D⁻¹.
    reciprocals: Vec<f64>,
    steps: Vec<Step>,
}

struct Side {
    panels: Panels,
    indices: Vec<u32>,
}

/// Where the factors hold one front.
struct Step {
    pivots: Range<usize>,
    indices: Range<usize>,
    panels: Range<usize>,
}

/// A front's own unknowns, then those that its children delayed, then the rest.
fn indices(own: &[u32], node: &Node, children: &[Front], size: usize, of: fn(&Front) -> &[u32]) -> Result<Vec<u32>> {
    let mut all = reserve(size)?;
    all.extend_from_slice(&own[..node.pivots]);
    children.iter().for_each(|child| all.extend_from_slice(&of(child)[child.pivots..child.summed]));
    all.extend_from_slice(&own[node.pivots..]);
    Ok(all)
}

impl SparseLu {
    /// There are no factors if a column has no pivot.
    pub fn new(matrix: &Matrix) -> Result<Option<Self>> {
        let (size, pattern) = (matrix.size(), &*matrix.pattern);
        let tree = once(&pattern.analyses.lu, || AssemblyTree::new(pattern))?;
        let mut held = matrix.bytes() + tree.bytes() + factor_bytes(size as f64, 0.0);
        afford(held + tree.most_bytes)?;
        afford_at_once(front_bytes(tree.nodes.iter().fold(0, |most, node| node.size.max(most))))?;

        let mut lu = Self::with_room(tree, size)?;
        let mut places = Places { rows: filled(0, size)?, columns: filled(0, size)? };
        let (mut waiting, mut work) = (reserve::<Front>(tree.nodes.len())?, Work::default());
        for (node, ends) in tree.nodes.iter().zip(tree.starts.windows(2)) {
            let others = waiting.len() - node.children;
            let (own, children) = (&tree.unknowns[node.start..][..node.size], &waiting[others..]);
            let delayed: usize = children.iter().map(|child| child.summed - child.pivots).sum();
            let (summed, all) = (node.pivots + delayed, node.size + delayed);
            held += front_bytes(all);
            afford(held + kept_bytes(summed, all) + 8.0 * summed as f64 * all as f64)?;
            afford_at_once(front_bytes(all))?;

            let rows = indices(own, node, children, all, |child| &child.rows)?;
            let columns = indices(own, node, children, all, |child| &child.columns)?;
            let mut front = Front::new(rows, columns, summed, &mut places)?;
            for &[row, place] in &tree.entries[ends[0] as usize..ends[1] as usize] {
                front.add(row, pattern.columns[place as usize], matrix.values[place as usize], &places);
            }
            for child in waiting.drain(others..) {
                front.extend_add(&child, &places, &mut work)?;
                held -= front_bytes(child.rows.len());
            }
            if !front.eliminate(&mut work)? {
                return Ok(None);
            }
            if front.pivots > 0 {
                lu.keep(&front, &mut work)?;
                held += kept_bytes(front.pivots, all);
            }
            waiting.push(front);
        }
        Ok(Some(lu))
    }

    fn with_room(tree: &AssemblyTree, size: usize) -> Result<Self> {
        let count = tree.nodes.iter().map(|node| node.size.div_ceil(4)).sum();
        let side = || -> Result<Side> {
            Ok(Side { panels: Panels::new(count, tree.most_bytes / 64.0)?, indices: reserve(tree.unknowns.len())? })
        };
        Ok(Self { sides: [side()?, side()?], reciprocals: reserve(size)?, steps: reserve(tree.nodes.len())? })
    }

    fn keep(&mut self, front: &Front, work: &mut Work) -> Result<()> {
        let [lower, upper] = &mut self.sides;
        let (pivot, index, panel) = (self.reciprocals.len(), lower.indices.len(), lower.panels.len());
        front.store(&mut lower.panels, &mut upper.panels, work)?;
        for (kept, new) in [(&mut lower.indices, &front.rows), (&mut upper.indices, &front.columns)] {
            grow(kept, new.len())?;
            kept.extend_from_slice(new);
        }
        self.reciprocals.extend_from_slice(&work.reciprocals[..front.pivots]);
        self.steps.push(Step {
            pivots: pivot..self.reciprocals.len(),
            indices: index..lower.indices.len(),
            panels: panel..lower.panels.len(),
        });
        Ok(())
    }

    /// Replaces x by A⁻¹ x, or by A⁻ᵀ x.
    pub fn solve(&self, x: &mut [f64], transposed: bool) -> Result<()> {
        let (first, second) = (&self.sides[usize::from(transposed)], &self.sides[usize::from(!transposed)]);
        let (mut middle, mut local) = (filled(0.0, x.len())?, reserve(x.len() + 3)?);
        for step in &self.steps {
            let (indices, count) = (&first.indices[step.indices.clone()], step.pivots.len());
            local.clear();
            local.extend(indices.iter().map(|&index| x[index as usize]));
            local.resize(4 * step.panels.len(), 0.0);
            first.panels.forward(step.panels.clone(), &mut local);
            step.pivots.clone().zip(&local).for_each(|(pivot, value)| middle[pivot] = value * self.reciprocals[pivot]);
            indices[count..].iter().zip(&local[count..]).for_each(|(&index, &value)| x[index as usize] = value);
        }
        for step in self.steps.iter().rev() {
            let (own, later) = second.indices[step.indices.clone()].split_at(step.pivots.len());
            local.clear();
            local.extend_from_slice(&middle[step.pivots.clone()]);
            local.extend(later.iter().map(|&index| x[index as usize]));
            local.resize(4 * step.panels.len(), 0.0);
            second.panels.backward(step.panels.clone(), &mut local);
            own.iter().zip(&local).for_each(|(&index, &value)| x[index as usize] = value);
        }
        Ok(())
    }

    /// The entries of L, D and U.
    #[cfg(test)]
    pub fn fill(&self) -> usize {
        self.steps.iter().map(|step| step.pivots.len() * (2 * step.indices.len() - step.pivots.len())).sum()
    }
}
