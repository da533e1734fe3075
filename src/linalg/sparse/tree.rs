//! The assembly tree of A + Aᵀ: which unknowns each front eliminates, and which entries it takes in.

use super::supernodes::{analyse, layout};
use crate::Result;
use crate::linalg::{
    NONE, Pattern,
    analyses::{AssemblyTree, Node},
    memory::{filled, out_of_memory, reserve},
};
use faer::sparse::SymbolicSparseColMatRef;

/// The bytes that a front of some size leaves in the factors, with its indices and those of its panels.
pub(super) fn kept_bytes(pivots: usize, size: usize) -> f64 {
    let (pivots, size) = (pivots as f64, size.next_multiple_of(4) as f64);
    8.0 * pivots * (2.0 * size - pivots + 5.0) + 18.0 * size
}

/// The bytes of a front itself.
pub(super) fn front_bytes(size: usize) -> f64 {
    8.0 * (size.next_multiple_of(4) as f64).powi(2)
}

/// The time that a front takes, counted in operations: elimination, assembly, and writing and reading its factors.
fn cost(pivots: usize, rest: usize) -> f64 {
    let (size, left) = ((pivots + rest) as f64 + 1.5, rest as f64 + 1.5);
    (size * size * size - left * left * left) / 1.5 + 12.0 * left * left + 4.0 * kept_bytes(pivots, pivots + rest) + 8e3
}

/// The starts and the indices of the lower triangle of A + Aᵀ, by rows that are not sorted.
fn symmetrised(pattern: &Pattern) -> Result<(Vec<u32>, Vec<u32>)> {
    i32::try_from(pattern.columns.len()).map_err(out_of_memory)?;
    let mut mirrored = filled(false, pattern.columns.len())?;
    pattern.mirrors(|_, above| mirrored[above] = true)?;
    grouped(pattern.size(), pattern, |row, column, place| {
        (!mirrored[place]).then_some((row.max(column), row.min(column) as u32))
    })
}

/// A counting sort of the entries. `item` takes a row, a column and a place, and gives a group and what to put in it.
fn grouped<T: Copy + Default>(
    groups: usize,
    pattern: &Pattern,
    item: impl Fn(usize, usize, usize) -> Option<(usize, T)>,
) -> Result<(Vec<u32>, Vec<T>)> {
    let item = &item;
    let of_row = |row| pattern.places(row).filter_map(move |place| item(row, pattern.columns[place] as usize, place));
    let mut starts = filled(0u32, groups + 2)?;
    (0..pattern.size()).flat_map(of_row).for_each(|(group, _)| starts[group + 2] += 1);
    (1..=groups).for_each(|group| starts[group + 1] += starts[group]);
    let mut items = filled(T::default(), starts[groups + 1] as usize)?;
    (0..pattern.size()).flat_map(of_row).for_each(|(group, item)| {
        items[starts[group + 1] as usize] = item;
        starts[group + 1] += 1;
    });
    starts.pop();
    Ok((starts, items))
}

/// A supernode, which may take in its children or be taken into its parent.
#[derive(Clone, Copy)]
struct Group {
    parent: u32,
    pivots: usize,
    rest: usize,
    merged: bool,
    /// The fronts in its subtree.
    fronts: usize,
    /// The number of its front, and one past that of its next child's.
    front: usize,
    free: usize,
}

/// Merges a child into its parent wherever one front is cheaper than two (Ashcraft and Grimes, 1989), and numbers the
/// fronts that are left in postorder. Returns how many there are.
fn amalgamate(groups: &mut [Group]) -> usize {
    let mut count = 0;
    for index in 0..groups.len() {
        let child = groups[index];
        let Some(parent) = groups.get_mut(child.parent as usize) else {
            count += child.fronts;
            continue;
        };
        let apart = cost(child.pivots, child.rest) + cost(parent.pivots, parent.rest);
        let merged = cost(child.pivots + parent.pivots, parent.rest) < apart;
        parent.pivots += if merged { child.pivots } else { 0 };
        parent.fronts += child.fronts - usize::from(merged);
        groups[index].merged = merged;
    }
    let mut free = count;
    for index in (0..groups.len()).rev() {
        let Group { parent, merged, fronts, .. } = groups[index];
        let (front, free) = groups.get_mut(parent as usize).map_or((0, &mut free), |it| (it.front, &mut it.free));
        let end = *free;
        *free -= fronts - usize::from(merged);
        (groups[index].front, groups[index].free) = if merged { (front, end) } else { (end - 1, end - 1) };
    }
    count
}

impl AssemblyTree {
    pub(super) fn new(pattern: &Pattern) -> Result<Self> {
        let size = pattern.size();
        let analysis = {
            let (starts, indices) = symmetrised(pattern)?;
            analyse(SymbolicSparseColMatRef::new_unsorted_checked(size, size, &starts, None, &indices), &pattern.ranks)?
        };
        let (order, supernodes) = layout(&analysis);
        let columns = |s: usize| supernodes.supernode_begin()[s] as usize..supernodes.supernode_end()[s] as usize;
        let (mut owners, mut groups) = (filled(0, size)?, reserve(supernodes.n_supernodes())?);
        (0..supernodes.n_supernodes()).for_each(|s| owners[columns(s)].fill(s as u32));
        groups.extend((0..supernodes.n_supernodes()).map(|s| {
            let below = supernodes.supernode(s).pattern();
            let parent = below.iter().min().map_or(NONE, |&row| owners[row as usize]);
            Group { parent, pivots: columns(s).len(), rest: below.len(), merged: false, fronts: 1, front: 0, free: 0 }
        }));

        let mut nodes = filled(Node::default(), amalgamate(&mut groups))?;
        for group in groups.iter().filter(|group| !group.merged) {
            (nodes[group.front].pivots, nodes[group.front].size) = (group.pivots, group.pivots + group.rest);
            groups.get(group.parent as usize).into_iter().for_each(|parent| nodes[parent.front].children += 1);
        }
        let (mut ends, mut total) = (reserve(nodes.len())?, 0);
        for node in &mut nodes {
            ends.push(total);
            (node.start, total) = (total, total + node.size);
        }
        let mut unknowns = filled(0, total)?;
        for (s, group) in groups.iter().enumerate() {
            // The supernode that took in the others is the last of its front.
            let below = if group.merged { &[] } else { supernodes.supernode(s).pattern() };
            order[columns(s)].iter().for_each(|&unknown| owners[unknown as usize] = group.front as u32);
            for place in columns(s).chain(below.iter().map(|&row| row as usize)) {
                unknowns[ends[group.front]] = order[place];
                ends[group.front] += 1;
            }
        }
        let (starts, entries) = grouped(nodes.len(), pattern, |row, column, place| {
            Some((owners[row].min(owners[column]) as usize, [row as u32, place as u32]))
        })?;
        Ok(Self { most_bytes: most_bytes(&nodes)?, nodes, unknowns, starts, entries })
    }

    /// The bytes of the tree itself.
    pub(super) fn bytes(&self) -> f64 {
        8.0 * self.entries.len() as f64 + 4.0 * self.unknowns.len() as f64 + 36.0 * self.nodes.len() as f64
    }
}

/// The most that the factors and the open fronts take at one time, if no pivot is delayed.
fn most_bytes(nodes: &[Node]) -> Result<f64> {
    let (mut waiting, mut held, mut most) = (reserve(nodes.len())?, 0.0, 0.0f64);
    for node in nodes {
        held += front_bytes(node.size) + kept_bytes(node.pivots, node.size);
        most = most.max(held + 8.0 * node.pivots as f64 * node.size as f64);
        held -= waiting.drain(waiting.len() - node.children..).sum::<f64>();
        waiting.push(front_bytes(node.size));
    }
    Ok(most)
}
