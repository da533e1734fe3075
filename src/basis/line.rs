//! Lagrange functions of one variable at the Lobatto points, where they stay well conditioned at any degree.

use super::{MAX_DEGREE, lobatto};
use std::sync::OnceLock;

/// The Lagrange functions of one degree on [0, 1], in the order of their nodes.
#[derive(Debug)]
pub struct Line {
    /// The Lobatto points, ascending.
    pub nodes: Vec<f64>,
    scales: Vec<f64>,
}

impl Line {
    /// The functions of a degree from 1 to 16.
    pub fn of(degree: usize) -> &'static Self {
        static LINES: [OnceLock<Line>; MAX_DEGREE] = [const { OnceLock::new() }; MAX_DEGREE];
        LINES[degree - 1].get_or_init(|| {
            let nodes = lobatto(degree);
            let scale = |own: &f64| nodes.iter().filter(|other| *other != own).map(|other| own - other).product();
            Self { scales: nodes.iter().map(scale).collect(), nodes }
        })
    }

    /// The value, slope and second derivative of each function at `s`; entries past the degree are unused.
    pub fn at(&self, s: f64) -> [[f64; 3]; MAX_DEGREE + 1] {
        // Products over the nodes before and after each one need no division by s - node, which may be 0.
        let times = |[v, d, dd]: [f64; 3], node: f64| [v * (s - node), d * (s - node) + v, dd * (s - node) + 2.0 * d];
        let mut functions = [[1.0, 0.0, 0.0]; MAX_DEGREE + 1];
        for i in 1..self.nodes.len() {
            functions[i] = times(functions[i - 1], self.nodes[i - 1]);
        }
        let mut after = [1.0, 0.0, 0.0];
        for i in (0..self.nodes.len()).rev() {
            let ([v, d, dd], [w, e, ee]) = (functions[i], after);
            functions[i] = [v * w, d * w + v * e, dd * w + 2.0 * d * e + v * ee].map(|part| part / self.scales[i]);
            after = times(after, self.nodes[i]);
        }
        functions
    }
}
