//! A balanced tree of boxes, whose searches stay quick however unevenly the boxes are spread.

use super::bounds;
use super::plane::length;
use crate::basis::Point;
use std::ops::Range;

const LEAF: usize = 4;

#[derive(Debug)]
pub struct Boxes {
    /// Each box with its number. A node of the tree is a range of these, and its children are the halves.
    items: Vec<([Point; 2], u32)>,
    /// The box round each node. The children of node n are 2n and 2n + 1.
    nodes: Vec<[Point; 2]>,
}

fn halves(node: usize, range: Range<usize>) -> [(usize, Range<usize>); 2] {
    let middle = range.start + range.len() / 2;
    [(2 * node, range.start..middle), (2 * node + 1, middle..range.end)]
}

fn gap([low, high]: [Point; 2], point: Point) -> f64 {
    length([0, 1].map(|axis| (low[axis] - point[axis]).max(point[axis] - high[axis]).max(0.0)))
}

impl Boxes {
    pub fn new(boxes: impl Iterator<Item = [Point; 2]>) -> Self {
        let items: Vec<_> = boxes.zip(0..).collect();
        let mut tree = Self { nodes: vec![[[0.0; 2]; 2]; 2 * items.len().div_ceil(LEAF).next_power_of_two()], items };
        tree.build(1, 0..tree.items.len());
        tree
    }

    fn build(&mut self, node: usize, range: Range<usize>) {
        let items = &mut self.items[range.clone()];
        let [low, high] = bounds(items.iter().flat_map(|item| item.0));
        self.nodes[node] = [low, high];
        if items.len() > LEAF {
            let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
            let middle = |([low, high], _): &([Point; 2], u32)| low[axis] + high[axis];
            items.select_nth_unstable_by(range.len() / 2, |a, b| middle(a).total_cmp(&middle(b)));
            halves(node, range).into_iter().for_each(|(child, half)| self.build(child, half));
        }
    }

    /// The numbers of the boxes that meet this one, ascending.
    pub fn meeting(&self, [low, high]: [Point; 2]) -> Vec<usize> {
        let meets = |other: &[Point; 2]| (0..2).all(|axis| other[0][axis] <= high[axis] && low[axis] <= other[1][axis]);
        let (mut found, mut open) = (Vec::new(), Vec::with_capacity(32));
        open.push((1, 0..self.items.len()));
        while let Some((node, range)) = open.pop() {
            if range.len() <= LEAF {
                found.extend(self.items[range].iter().filter(|item| meets(&item.0)).map(|item| item.1 as usize));
            } else if meets(&self.nodes[node]) {
                open.extend(halves(node, range));
            }
        }
        found.sort_unstable();
        found
    }

    /// Has `measure` give the distance from a point to what a box holds, for each box that may hold the nearest.
    pub fn approach(&self, point: Point, measure: &mut dyn FnMut(usize) -> f64) {
        let (mut least, mut open) = (f64::INFINITY, vec![(1, 0..self.items.len())]);
        while let Some((node, range)) = open.pop() {
            if range.len() <= LEAF {
                for &(reach, number) in &self.items[range] {
                    if gap(reach, point) < least {
                        least = least.min(measure(number as usize));
                    }
                }
            } else if gap(self.nodes[node], point) < least {
                let [a, b] = halves(node, range);
                open.extend(if gap(self.nodes[a.0], point) < gap(self.nodes[b.0], point) { [b, a] } else { [a, b] });
            }
        }
    }
}
