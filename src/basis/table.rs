//! The shape functions of an element at the points of a rule. Each layout of them is made when it is first needed.

use super::{Element, Point, Rule, SumFactorisation};
use crate::linalg::add_product;
use nalgebra::DMatrix;
use std::cell::OnceCell;

/// Shape functions at a list of points.
pub struct Table {
    /// The number of functions.
    pub functions: usize,
    /// The number of points.
    pub points: usize,
    /// The factors of the functions, where it pays to sum over one axis at a time.
    pub factorised: Option<SumFactorisation>,
    element: &'static Element,
    places: Vec<Point>,
    parts: OnceCell<[Vec<f64>; 3]>,
    by_point: OnceCell<Vec<f64>>,
}

impl Table {
    /// Those of an element, at the points of a rule.
    pub fn new(element: &'static Element, rule: &Rule) -> Self {
        Self {
            functions: element.nodes.len(),
            points: rule.points.len(),
            factorised: rule
                .line
                .as_ref()
                .filter(|_| element.degree >= 4)
                .map(|line| SumFactorisation::new(element, line)),
            element,
            places: rule.points.clone(),
            parts: OnceCell::new(),
            by_point: OnceCell::new(),
        }
    }

    /// The values and the two reference derivatives, each with a row for each function.
    pub fn parts(&self) -> &[Vec<f64>; 3] {
        self.parts.get_or_init(|| self.element.tabulate(&self.places))
    }

    /// The three parts one below the other, each with a row for each point.
    pub fn by_point(&self) -> &[f64] {
        self.by_point.get_or_init(|| {
            let mut rows = Vec::with_capacity(3 * self.points * self.functions);
            for part in self.parts() {
                (0..self.points).for_each(|q| rows.extend(part[q..].iter().step_by(self.points)));
            }
            rows
        })
    }

    /// Combines one part with coefficients that have a row for each function and a column for each cell. The result
    /// has the points of one cell after another.
    pub fn combine(&self, part: usize, coefficients: &[f64], out: &mut Vec<f64>) {
        let cells = coefficients.len() / self.functions;
        out.clear();
        out.resize(cells * self.points, 0.0);
        match &self.factorised {
            Some(factorised) => factorised.combine(part, coefficients, out),
            None if part == 2 && self.element.shape.dimension() == 1 => {}
            None => add_product(out, coefficients, &self.parts()[part], cells, self.points, self.functions),
        }
    }

    /// The sums of the first parts times weights that have a row for each point of each part, and a column for each
    /// cell. The result has the functions of one cell after another.
    pub fn test(&self, weights: &[f64], cells: usize, out: &mut Vec<f64>) {
        out.clear();
        out.resize(cells * self.functions, 0.0);
        match &self.factorised {
            Some(factorised) => factorised.test(weights, out),
            None => add_product(out, weights, self.by_point(), cells, self.functions, weights.len() / cells),
        }
    }

    /// The table whose parts are the reference derivatives ss, st and tt.
    pub fn second_derivatives(&self) -> Self {
        // A first derivative is in the element's own space, so it is the interpolant of its values at the nodes.
        let matrix = |part: &[f64]| DMatrix::from_column_slice(part.len() / self.functions, self.functions, part);
        let at_nodes = self.element.tabulate(&self.element.nodes);
        let parts = [(1, 1), (1, 2), (2, 2)].map(|(outer, inner)| match self.element.shape.dimension() {
            1 if inner == 2 => vec![0.0; self.points * self.functions],
            _ => (matrix(&self.parts()[outer]) * matrix(&at_nodes[inner])).data.into(),
        });
        Self { factorised: None, places: Vec::new(), parts: parts.into(), by_point: OnceCell::new(), ..*self }
    }
}
