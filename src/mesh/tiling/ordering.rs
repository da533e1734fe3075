//! Numbers the vertices for a narrow band: reverse Cuthill-McKee, from the far vertex of George and Liu (1979).

use super::Tiling;
use std::collections::BTreeMap;

/// The neighbours of each vertex: those with which it shares a cell.
struct Graph {
    starts: Vec<usize>,
    neighbours: Vec<u32>,
}

impl Graph {
    /// Each vertex is stood for by its entry of `firsts`.
    fn new(tiling: &Tiling, firsts: &[u32]) -> Self {
        let mut starts = vec![0; tiling.vertices.len() + 1];
        let cells = || tiling.tiles.iter().map(|tile| (tile.vertices.map(|it| firsts[it as usize]), tile.count()));
        cells().for_each(|(cell, count)| cell[..count].iter().for_each(|&it| starts[it as usize] += count - 1));
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut neighbours = vec![0; starts[starts.len() - 1]];
        for (cell, count) in cells() {
            for (own, step) in (0..count).flat_map(|own| (1..count).map(move |step| (own, step))) {
                starts[cell[own] as usize] -= 1;
                neighbours[starts[cell[own] as usize]] = cell[(own + step) % count];
            }
        }
        Self { starts, neighbours }
    }

    fn round(&self, vertex: usize) -> &[u32] {
        &self.neighbours[self.starts[vertex]..self.starts[vertex + 1]]
    }

    /// The vertices that `root` reaches, level by level, and the size of the widest level. `seen` is left as it was.
    fn levels(&self, root: usize, seen: &mut [bool]) -> (Vec<usize>, usize) {
        let (mut order, mut level, mut widest) = (vec![root], 0..1, 1);
        seen[root] = true;
        while !level.is_empty() {
            for place in level.clone() {
                let first = order.len();
                for &next in self.round(order[place]) {
                    if !std::mem::replace(&mut seen[next as usize], true) {
                        order.push(next as usize);
                    }
                }
                order[first..].sort_unstable_by_key(|&vertex| self.round(vertex).len());
            }
            level = level.end..order.len();
            widest = widest.max(level.len());
        }
        order.iter().for_each(|&vertex| seen[vertex] = false);
        (order, widest)
    }
}

impl Tiling {
    /// The vertices of each connected part, in their new order. Those that periods make one stand together.
    pub(in crate::mesh) fn ordered_parts(&self) -> Vec<Vec<usize>> {
        let (firsts, mut twins) = (self.representatives(), BTreeMap::<usize, Vec<usize>>::new());
        for (vertex, &first) in firsts.iter().enumerate().filter(|(vertex, first)| **first as usize != *vertex) {
            twins.entry(first as usize).or_default().push(vertex);
        }
        let (graph, mut seen, mut parts) = (Graph::new(self, &firsts), vec![false; self.vertices.len()], Vec::new());
        for start in 0..seen.len() {
            if seen[start] || firsts[start] as usize != start {
                continue;
            }
            let (mut best, mut least) = graph.levels(start, &mut seen);
            let mut far = best[best.len() - 1];
            for _ in 0..3 {
                let (order, widest) = graph.levels(far, &mut seen);
                far = order[order.len() - 1];
                if widest < least {
                    (best, least) = (order, widest);
                }
            }
            best.iter().for_each(|&vertex| seen[vertex] = true);
            let with_twins = |vertex: usize| [vertex].into_iter().chain(twins.remove(&vertex).unwrap_or_default());
            parts.push(best.into_iter().rev().flat_map(with_twins).collect());
        }
        parts
    }
}
