//! Sum factorisation (Orszag 1980). On a quadrilateral the shape functions and the points are both products, so a sum
//! over either is two short ones. At degree k a cell's matrix then costs k⁵ operations in place of k⁶.

use super::{Element, Line};
use crate::linalg::add_product;
use std::cell::OnceCell;

/// For the value and the two reference derivatives, how often the factors along and across are differentiated.
const ORDERS: [[usize; 2]; 3] = [[0, 0], [1, 0], [0, 1]];

/// The functions of one variable at the points of one axis.
pub struct SumFactorisation {
    /// The two factors of each shape function.
    lattice: &'static [[usize; 2]],
    functions: usize,
    points: usize,
    /// Values and slopes, with a row for each function, and with a row for each point.
    by_function: [Vec<f64>; 2],
    by_point: [Vec<f64>; 2],
    /// For each two orders, the products of every two functions, with a row for each point.
    pairs: OnceCell<[[Vec<f64>; 2]; 2]>,
}

impl SumFactorisation {
    pub(super) fn new(element: &'static Element, line: &[f64]) -> Self {
        let (functions, points) = (element.degree + 1, line.len());
        let jets: Vec<_> = line.iter().map(|&s| Line::of(element.degree).at(s)).collect();
        let all = |entry: &dyn Fn(usize) -> f64| (0..functions * points).map(entry).collect();
        Self {
            lattice: &element.lattice,
            functions,
            points,
            by_function: [0, 1].map(|order| all(&|at| jets[at % points][at / points][order])),
            by_point: [0, 1].map(|order| all(&|at| jets[at / functions][at % functions][order])),
            pairs: OnceCell::new(),
        }
    }

    pub(super) fn combine(&self, part: usize, coefficients: &[f64], out: &mut [f64]) {
        let (n, q, [along, across]) = (self.functions, self.points, ORDERS[part]);
        let (cells, mut square, mut half) = (out.len() / (q * q), vec![0.0; n * n], vec![0.0; n * q]);
        for (cell, out) in out.chunks_exact_mut(q * q).enumerate() {
            for (node, &[i, j]) in self.lattice.iter().enumerate() {
                square[j * n + i] = coefficients[node * cells + cell];
            }
            half.fill(0.0);
            add_product(&mut half, &square, &self.by_function[across], n, q, n);
            add_product(out, &half, &self.by_function[along], q, q, n);
        }
    }

    pub(super) fn test(&self, weights: &[f64], out: &mut [f64]) {
        let (n, q, cells) = (self.functions, self.points, out.len() / self.lattice.len());
        let [mut own, mut half, mut square] = [q * q, q * n, n * n].map(|size| vec![0.0; size]);
        for (cell, out) in out.chunks_exact_mut(n * n).enumerate() {
            square.fill(0.0);
            for (weights, [along, across]) in weights.chunks_exact(q * q * cells).zip(ORDERS) {
                own.iter_mut().zip(weights.chunks_exact(cells)).for_each(|(own, row)| *own = row[cell]);
                half.fill(0.0);
                add_product(&mut half, &own, &self.by_point[across], q, n, q);
                add_product(&mut square, &half, &self.by_point[along], n, n, q);
            }
            out.iter_mut().zip(self.lattice).for_each(|(out, &[i, j])| *out = square[j * n + i]);
        }
    }

    fn products(&self, orders: [usize; 2]) -> Vec<f64> {
        let [tests, trials] = orders.map(|order| self.by_point[order].chunks_exact(self.functions));
        let mut products = Vec::new();
        for (tests, trials) in tests.zip(trials) {
            tests.iter().for_each(|test| products.extend(trials.iter().map(|trial| test * trial)));
        }
        products
    }

    /// Adds the matrix whose `weights` at each point join each part of a test function to each of a trial function.
    pub fn add_matrix(&self, weights: &[[[f64; 3]; 3]], work: &mut [Vec<f64>; 4], matrix: &mut [f64]) {
        let (n, q, [own, halves, acrosses, whole]) = (self.functions, self.points, work);
        let pairs = self.pairs.get_or_init(|| [0, 1].map(|test| [0, 1].map(|trial| self.products([test, trial]))));
        halves.clear();
        acrosses.clear();
        // Terms that have the same factors across share the second sum, which is the long one.
        for parts in [[&[0, 1][..], &[0, 1]], [&[0, 1], &[2]], [&[2], &[0, 1]], [&[2], &[2]]] {
            let start = halves.len();
            for (test, trial) in parts[0].iter().flat_map(|&test| parts[1].iter().map(move |&trial| (test, trial))) {
                if weights.iter().all(|weight| weight[test][trial] == 0.0) {
                    continue;
                }
                if halves.len() == start {
                    halves.resize(start + q * n * n, 0.0);
                    acrosses.extend(&pairs[ORDERS[test][1]][ORDERS[trial][1]]);
                }
                own.clear();
                (0..q).for_each(|i| own.extend(weights.chunks_exact(q).map(|row| row[i][test][trial])));
                add_product(&mut halves[start..], own, &pairs[ORDERS[test][0]][ORDERS[trial][0]], q, n * n, q);
            }
        }
        whole.clear();
        whole.resize(matrix.len(), 0.0);
        add_product(whole, acrosses, halves, n * n, n * n, halves.len() / (n * n));
        for (row, &[i, j]) in matrix.chunks_exact_mut(n * n).zip(self.lattice) {
            let whole = &whole[(j * n * n + i) * n..];
            row.iter_mut().zip(self.lattice).for_each(|(entry, &[k, l])| *entry += whole[l * n * n + k]);
        }
    }
}
