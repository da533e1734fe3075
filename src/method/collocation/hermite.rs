//! The polynomials of a cell: Hermite's cubics, and bubbles that vanish with their slopes at both ends.
//!
//! With N Gauss points a cell has the N + 2 coefficients (u, u') at its left end, the bubbles', and (u, u') at its
//! right end. The bubbles are Legendre polynomials integrated twice, which stay well conditioned at any degree.

use crate::basis::{Element, MAX_DEGREE, Shape, gauss, legendre};
use crate::linalg::dot;
use nalgebra::DMatrix;
use std::{array::from_fn, sync::OnceLock};

/// One number for each function of a cell. Those past the degree are 0.
pub type Coefficients = [f64; MAX_DEGREE + 1];

/// The functions of one degree on [0, 1].
pub struct Hermite {
    /// The N Gauss points, each with its weight.
    pub gauss: Vec<(f64, f64)>,
    /// At each Gauss point, the functions and their first two derivatives.
    jets: Vec<[Coefficients; 3]>,
    /// The functions at each node of the Lagrange element.
    at_nodes: Vec<Coefficients>,
    /// Each coefficient in terms of the values at those nodes.
    from_nodes: Vec<Vec<f64>>,
}

fn functions(count: usize, t: f64) -> [Coefficients; 3] {
    let s = 1.0 - t;
    let function = |index: usize| match index {
        0 => [s * s * (1.0 + 2.0 * t), -6.0 * t * s, 6.0 * (t - s)],
        1 => [t * s * s, s * (s - 2.0 * t), 2.0 * t - 4.0 * s],
        _ if index == count => [t * t * (1.0 + 2.0 * s), 6.0 * t * s, 6.0 * (s - t)],
        _ if index == count + 1 => [-t * t * s, t * (t - 2.0 * s), 4.0 * t - 2.0 * s],
        _ if index > count => [0.0; 3],
        _ => {
            let (n, [p, dp, ddp]) = (index as f64, legendre(index, t - s));
            [4.0 * (t * s).powi(2) * ddp / ((n - 1.0) * (n + 2.0)), -2.0 * t * s * dp, n * (n + 1.0) * p]
        }
    };
    from_fn(|order| from_fn(|index| function(index)[order]))
}

impl Hermite {
    /// The functions of a degree from 3 to 16.
    pub fn of(degree: usize) -> &'static Self {
        static ALL: [OnceLock<Hermite>; MAX_DEGREE + 1] = [const { OnceLock::new() }; MAX_DEGREE + 1];
        ALL[degree].get_or_init(|| {
            let (count, gauss) = (degree - 1, gauss(degree - 1));
            let nodes = &Element::of(Shape::Interval, degree).nodes;
            let at_nodes: Vec<_> = nodes.iter().map(|node| functions(count, node[0])[0]).collect();
            let table = DMatrix::from_fn(degree + 1, degree + 1, |node, index| at_nodes[node][index]);
            let inverse = table.lu().try_inverse().expect("the functions are a basis");
            let from_nodes = inverse.row_iter().map(|row| row.iter().copied().collect()).collect();
            Self { jets: gauss.iter().map(|&(t, _)| functions(count, t)).collect(), gauss, at_nodes, from_nodes }
        })
    }

    /// N.
    pub fn count(&self) -> usize {
        self.gauss.len()
    }

    /// Where the value at the left (0) or the right (1) end is among the coefficients. The slope follows it.
    pub fn end(&self, end: usize) -> usize {
        end * self.count()
    }

    fn scale_slopes(&self, mut coefficients: Coefficients, factor: f64) -> Coefficients {
        (0..2).for_each(|end| coefficients[self.end(end) + 1] *= factor);
        coefficients
    }

    /// What c0 v + c1 v' + c2 v'' makes of each function, at one Gauss point of a cell.
    pub fn row(&self, point: usize, width: f64, [c0, c1, c2]: [f64; 3]) -> Coefficients {
        let ([value, slope, curvature], c1, c2) = (&self.jets[point], c1 / width, c2 / (width * width));
        self.scale_slopes(from_fn(|index| c0 * value[index] + c1 * slope[index] + c2 * curvature[index]), width)
    }

    /// A polynomial's values at the nodes of the Lagrange element.
    pub fn nodal(&self, width: f64, coefficients: Coefficients) -> impl Iterator<Item = f64> {
        let scaled = self.scale_slopes(coefficients, width);
        self.at_nodes.iter().map(move |functions| dot(functions, &scaled))
    }

    /// One coefficient of the polynomial with these nodal values.
    pub fn coefficient(&self, index: usize, width: f64, values: &[f64]) -> f64 {
        let is_slope = index == 1 || index == self.end(1) + 1;
        if let Some(end) = (0..2).find(|&end| index == self.end(end)) {
            return values[end];
        }
        // A constant adds nothing, and leaving it out saves the digits that a small cell would lose.
        let sum: f64 = self.from_nodes[index].iter().zip(values).map(|(factor, u)| factor * (u - values[0])).sum();
        if is_slope { sum / width } else { sum }
    }
}
