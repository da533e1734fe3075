//! Lagrange elements of degree 1 to 16 on intervals, triangles and quadrilaterals.

use super::{Line, MAX_DEGREE, Point, Shape, dubiner::dubiner, nodes};
use crate::linalg::{add_product, identity};
use nalgebra::DMatrix;
use std::sync::OnceLock;

/// The shape functions of one reference cell and degree.
#[derive(Debug)]
pub struct Element {
    /// The reference cell.
    pub shape: Shape,
    /// The polynomial degree: in each variable on a quadrilateral, in total on a triangle.
    pub degree: usize,
    /// The nodes: corners first, then each edge in its own direction, then the inside.
    pub nodes: Vec<Point>,
    /// Each node's place in a regular lattice with `degree` steps a side.
    pub lattice: Vec<[usize; 2]>,
    /// On a triangle, column n holds the coefficients of shape function n in the orthonormal basis.
    modes: Option<DMatrix<f64>>,
}

/// One function of an element, ready to be evaluated anywhere in the reference cell.
pub struct Polynomial {
    element: &'static Element,
    coefficients: Vec<f64>,
}

impl Element {
    /// The element of a shape and a degree from 1 to 16.
    pub fn of(shape: Shape, degree: usize) -> &'static Self {
        static ELEMENTS: [OnceLock<Element>; 3 * MAX_DEGREE] = [const { OnceLock::new() }; 3 * MAX_DEGREE];
        ELEMENTS[3 * (degree - 1) + shape as usize].get_or_init(|| {
            let lattice = nodes::lattice(shape, degree);
            let nodes: Vec<_> = lattice.iter().map(|&index| nodes::position(shape, degree, index)).collect();
            let modes = (shape == Shape::Triangle).then(|| {
                let values = nodes.iter().flat_map(|&node| dubiner(degree, node)).map(|jet| jet[0]);
                let vandermonde = DMatrix::from_row_iterator(nodes.len(), nodes.len(), values);
                vandermonde.lu().try_inverse().expect("the nodes are unisolvent")
            });
            Self { shape, degree, nodes, lattice, modes }
        })
    }

    /// How many nodes lie on the cell's boundary. They come first.
    pub fn outer_nodes(&self) -> usize {
        if self.shape == Shape::Interval { 2 } else { self.shape.corners().len() * self.degree }
    }

    /// The nodes of a facet, from its start to its end.
    pub fn facet_nodes(&self, facet: usize) -> Vec<usize> {
        if self.shape == Shape::Interval {
            return vec![facet];
        }
        let [start, end] = self.shape.facet_corners(facet);
        let first = self.shape.corners().len() + facet * (self.degree - 1);
        [start].into_iter().chain(first..first + self.degree - 1).chain([end]).collect()
    }

    /// Visits the value and gradient of each function that coefficients refer to: orthonormal on a triangle,
    /// nodal otherwise.
    fn for_each_mode(&self, point: Point, mut visit: impl FnMut(usize, [f64; 3])) {
        let line = Line::of(self.degree);
        match self.shape {
            Shape::Interval => {
                let along = line.at(point[0]);
                self.lattice.iter().enumerate().for_each(|(n, &[i, _])| visit(n, [along[i][0], along[i][1], 0.0]));
            }
            Shape::Triangle => dubiner(self.degree, point).into_iter().enumerate().for_each(|(n, jet)| visit(n, jet)),
            Shape::Quad => {
                let [along, across] = point.map(|s| line.at(s));
                for (n, &[i, j]) in self.lattice.iter().enumerate() {
                    visit(n, [along[i][0] * across[j][0], along[i][1] * across[j][0], along[i][0] * across[j][1]]);
                }
            }
        }
    }

    /// The values and the two reference derivatives at some points, each with a row for each function.
    pub fn tabulate(&self, points: &[Point]) -> [Vec<f64>; 3] {
        let (functions, count) = (self.nodes.len(), points.len());
        let mut parts = [(); 3].map(|()| vec![0.0; functions * count]);
        for (q, &point) in points.iter().enumerate() {
            self.for_each_mode(point, |n, jet| (0..3).for_each(|part| parts[part][n * count + q] = jet[part]));
        }
        if let Some(modes) = &self.modes {
            parts = parts.map(|part| (DMatrix::from_vec(count, functions, part) * modes).data.into());
            // A function that vanishes on an edge must do so exactly, or points of a side would stray off it.
            parts[0].iter_mut().filter(|value| value.abs() < 1e-14).for_each(|value| *value = 0.0);
        }
        parts
    }

    /// The matrix, by rows, from the values at the nodes to those at some points.
    pub fn values_at(&self, points: &[Point]) -> Vec<f64> {
        let [values, ..] = self.tabulate(points);
        (0..points.len()).flat_map(|point| values[point..].iter().step_by(points.len()).copied()).collect()
    }

    /// The matrix, by rows, from the values at the nodes to what the interpolant of a lower degree misses of them.
    pub fn missed_at(&self, degree: usize) -> Vec<f64> {
        let (lower, count) = (Self::of(self.shape, degree), self.nodes.len());
        let ([up, ..], mut missed) = (lower.tabulate(&self.nodes), vec![0.0; count * count]);
        add_product(&mut missed, &up, &self.values_at(&lower.nodes), count, count, lower.nodes.len());
        identity(count).iter().zip(missed).map(|(own, kept)| own - kept).collect()
    }

    /// The function with these values at the nodes.
    pub fn polynomial(&'static self, values: impl IntoIterator<Item = f64>) -> Polynomial {
        let mut coefficients: Vec<f64> = values.into_iter().collect();
        assert_eq!(coefficients.len(), self.nodes.len());
        if let Some(modes) = &self.modes {
            coefficients = (modes * DMatrix::from_vec(self.nodes.len(), 1, coefficients)).data.into();
        }
        Polynomial { element: self, coefficients }
    }
}

impl Polynomial {
    /// The value and the two reference derivatives.
    pub fn at(&self, point: Point) -> [f64; 3] {
        let mut sum = [0.0; 3];
        self.element
            .for_each_mode(point, |n, jet| (0..3).for_each(|part| sum[part] += self.coefficients[n] * jet[part]));
        sum
    }

    /// The same for two functions of one element, at little more cost.
    pub fn both_at([first, second]: &[Self; 2], point: Point) -> [[f64; 3]; 2] {
        let mut sums = [[0.0; 3]; 2];
        first.element.for_each_mode(point, |n, jet| {
            for (part, value) in jet.into_iter().enumerate() {
                sums[0][part] += first.coefficients[n] * value;
                sums[1][part] += second.coefficients[n] * value;
            }
        });
        sums
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::basis::{Rule, Table};

    fn elements() -> impl Iterator<Item = &'static Element> {
        let shapes = [Shape::Interval, Shape::Triangle, Shape::Quad];
        shapes.into_iter().flat_map(|shape| (1..=MAX_DEGREE).map(move |degree| Element::of(shape, degree)))
    }

    #[test]
    fn each_function_is_one_at_its_own_node_alone() {
        for element in elements() {
            for (index, value) in element.tabulate(&element.nodes)[0].iter().enumerate() {
                let own = index / element.nodes.len() == index % element.nodes.len();
                assert!((value - f64::from(own)).abs() < 1e-13, "{:?} {}", element.shape, element.degree);
            }
        }
    }

    #[test]
    fn polynomials_of_the_degree_are_reproduced() {
        for element in elements() {
            let (k, tilt) = (element.degree as i32, if element.shape == Shape::Interval { 0.0 } else { -0.7 });
            let base = |[s, t]: Point| 0.2 + 0.6 * s + tilt * t;
            let polynomial = element.polynomial(element.nodes.iter().map(|&node| base(node).powi(k)));
            for point in Rule::gauss(element.shape, 3).points {
                let slope = f64::from(k) * base(point).powi(k - 1);
                for (found, known) in polynomial.at(point).iter().zip([base(point).powi(k), 0.6 * slope, tilt * slope])
                {
                    assert!((found - known).abs() < 1e-12, "{:?} {k}", element.shape);
                }
            }
        }
    }

    #[test]
    fn degree_sixteen_has_a_small_lebesgue_constant() {
        for (shape, cap) in [(Shape::Interval, 2.6), (Shape::Quad, 6.5), (Shape::Triangle, 30.0)] {
            let table = Table::new(Element::of(shape, 16), &Rule::gauss(shape, 30));
            let sum =
                |q: usize| table.parts()[0].iter().skip(q).step_by(table.points).map(|value| value.abs()).sum::<f64>();
            let constant = (0..table.points).map(sum).fold(0.0, f64::max);
            assert!(constant < cap, "{shape:?}: {constant}");
        }
    }
}
