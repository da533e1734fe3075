//! The same reference points in many cells at once, so that sampling is a matrix product and formulas run over
//! long batches.

use super::Space;
use crate::basis::{Element, Point, Rule, Shape, Table};
use crate::mesh::{Facet, Mesh, Symmetry, invert_jacobian};
use std::borrow::Cow;
use std::{cell::OnceCell, collections::BTreeMap, rc::Rc, sync::Arc};

/// Enough points to pay for a pass over a formula, and few enough to stay in the cache.
const POINTS_PER_BATCH: usize = 512;

/// The rule for an element, on the cell or on one of its facets.
type RuleOf<'a> = dyn Fn(&Element, usize) -> Rule + 'a;

/// Cells of one kind, with one rule. Its points are listed cell by cell.
#[derive(Clone)]
pub struct CellBatch {
    /// The cells.
    pub cells: Vec<usize>,
    /// The reference points and their weights.
    pub rule: Rc<Rule>,
    /// The shape functions at those points.
    pub basis: Rc<Table>,
    /// The functions that map the cells, unless each map is affine and the rule is one for cells.
    geometry: Option<Rc<Table>>,
    curvature: Rc<OnceCell<Table>>,
    /// The same batch with the shape functions of the cells' own element, if its degree is lower than the space's.
    lowered: Option<Box<CellBatch>>,
}

/// Where the points of a batch lie. The buffers are reused from batch to batch.
#[derive(Default)]
pub struct Mapping {
    /// x and y.
    pub position: [Vec<f64>; 2],
    /// The weights of an integral over the cells or facets, symmetry included.
    pub weight: Vec<f64>,
    /// The gradients of the two reference coordinates.
    pub inverse: Vec<[Point; 2]>,
    /// On facets, the outward unit normal.
    pub normal: Vec<Point>,
    jacobian: [[Vec<f64>; 2]; 2],
    gathered: Vec<f64>,
}

/// A function at the points of a batch.
#[derive(Default)]
pub struct Samples {
    /// Its values.
    pub u: Vec<f64>,
    /// Its derivatives in x and y.
    pub gradient: [Vec<f64>; 2],
    gathered: Vec<f64>,
}

impl Mapping {
    /// The position of one point.
    pub fn point(&self, q: usize) -> Point {
        [self.position[0][q], self.position[1][q]]
    }
}

impl CellBatch {
    /// Batches over the whole mesh.
    pub fn cover(space: &Space, rule: impl Fn(Shape) -> Rule) -> Vec<Self> {
        Self::over_cells(space, 0..space.mesh.cells.len(), rule)
    }

    /// Batches over some cells.
    pub fn over_cells(
        space: &Space,
        cells: impl IntoIterator<Item = usize>,
        rule: impl Fn(Shape) -> Rule,
    ) -> Vec<Self> {
        Self::group(space, &mut cells.into_iter().map(|cell| Facet { cell, local: 0 }), &|own, _| rule(own.shape))
    }

    /// Batches over some cells, each with the rule that its own element needs. `degree` is the highest of any unknown.
    pub(crate) fn for_elements(space: &Space, cells: impl IntoIterator<Item = usize>, degree: usize) -> Vec<Self> {
        let rule = |own: &Element, _| Rule::for_element(own.shape, own.degree + degree - space.degree());
        Self::group(space, &mut cells.into_iter().map(|cell| Facet { cell, local: 0 }), &rule)
    }

    /// Batches over some facets, with one rule on [0, 1] along each.
    pub fn over_facets(space: &Space, facets: impl IntoIterator<Item = Facet>, line: &[(f64, f64)]) -> Vec<Self> {
        Self::group(space, &mut facets.into_iter(), &|own, local| Rule::on_facet(own.shape, local, line))
    }

    fn group(space: &Space, facets: &mut dyn Iterator<Item = Facet>, rule: &RuleOf) -> Vec<Self> {
        let mut kinds: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for Facet { cell, local } in facets {
            let geometry = space.mesh.geometry(cell);
            let affine = space.mesh.edges(cell).is_some();
            let own = space.mesh.degree_in(cell, space.degree());
            kinds.entry((geometry.shape, geometry.degree, local, affine, own)).or_default().push(cell);
        }
        let mut batches = Vec::new();
        for ((_, degree, local, affine, _), cells) in kinds {
            let rule = Rc::new(rule(space.own_element(cells[0]), local));
            let basis = Rc::new(Table::new(space.element(cells[0]), &rule));
            let isoparametric = degree == space.degree();
            let geometry = (!affine || rule.facet.is_some()).then(|| {
                if isoparametric { basis.clone() } else { Rc::new(Table::new(space.mesh.geometry(cells[0]), &rule)) }
            });
            let count = (POINTS_PER_BATCH / rule.points.len()).max(4);
            let model = Self { cells: vec![cells[0]], rule, basis, geometry, curvature: Rc::default(), lowered: None };
            let model = model.with_own_element(space);
            batches.extend(cells.chunks(count).map(|cells| model.on(cells)));
        }
        batches
    }

    /// The same points and functions in other cells of the same kind.
    fn on(&self, cells: &[usize]) -> Self {
        let lowered = self.lowered.as_ref().map(|lowered| Box::new(lowered.on(cells)));
        Self { cells: cells.to_vec(), lowered, ..self.clone() }
    }

    fn with_basis(&self, element: &'static Element) -> Self {
        let basis = Rc::new(Table::new(element, &self.rule));
        Self { basis, curvature: Rc::default(), lowered: None, ..self.clone() }
    }

    fn with_own_element(self, space: &Space) -> Self {
        let own = space.own_element(self.cells[0]);
        Self { lowered: (own.degree < space.degree()).then(|| Box::new(self.with_basis(own))), ..self }
    }

    /// The batch of a method's test and trial functions. It is this one, unless the cells have a lower degree.
    pub(crate) fn own(&self) -> &Self {
        self.lowered.as_deref().unwrap_or(self)
    }

    /// This batch of the first of some spaces on one mesh, then the same points in each of the others.
    pub fn in_spaces(self, spaces: &[Arc<Space>]) -> Vec<Self> {
        let mut all = vec![self];
        for (unknown, space) in spaces.iter().enumerate().skip(1) {
            all.push(match spaces[..unknown].iter().position(|other| other.degree() == space.degree()) {
                Some(other) => all[other].clone(),
                None => all[0].with_basis(space.element(all[0].cells[0])).with_own_element(space),
            });
        }
        all
    }

    /// The same points in another space on its mesh.
    pub fn in_space(&self, space: &Space) -> Cow<'_, Self> {
        let element = space.element(self.cells[0]);
        if element.nodes.len() == self.basis.functions {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.with_basis(element))
        }
    }

    /// The number of points in all.
    pub fn size(&self) -> usize {
        self.cells.len() * self.basis.points
    }

    /// Each cell, with the range of its points.
    pub fn spans(&self) -> impl Iterator<Item = (usize, std::ops::Range<usize>)> {
        let count = self.basis.points;
        self.cells.iter().enumerate().map(move |(slot, &cell)| (cell, slot * count..(slot + 1) * count))
    }

    /// The facets of a batch over facets.
    pub fn facets(&self) -> impl Iterator<Item = Facet> {
        self.rule.facet.into_iter().flat_map(|local| self.cells.iter().map(move |&cell| Facet { cell, local }))
    }

    /// The nodes of each cell in turn.
    pub fn nodes<'a>(&'a self, space: &'a Space) -> impl Iterator<Item = usize> {
        self.cells.iter().flat_map(|&cell| space.nodes(cell)).map(|&node| node as usize)
    }

    /// Finds the positions, weights and Jacobians of the points.
    pub fn place(&self, space: &Space, mapping: &mut Mapping) {
        let mesh = &*space.mesh;
        mapping.weight.clear();
        mapping.inverse.clear();
        mapping.normal.clear();
        match &self.geometry {
            Some(geometry) => self.place_curved(mesh, geometry, mapping),
            None => self.place_affine(mesh, mapping),
        }
        // Rounding must not put a point outside a grid, where a root in the data may not be a number.
        for (axis, position) in mesh.grid.iter().flat_map(|grid| &grid.axes).zip(&mut mapping.position) {
            let (least, most) = (axis.vertices[0], axis.vertices[axis.cells()]);
            position.iter_mut().for_each(|at| *at = at.clamp(least, most));
        }
        if mesh.symmetry != Symmetry::Plane {
            mapping
                .weight
                .iter_mut()
                .zip(&mapping.position[0])
                .for_each(|(weight, &x)| *weight *= mesh.symmetry.weight(x));
        }
    }

    fn place_affine(&self, mesh: &Mesh, mapping: &mut Mapping) {
        let Rule { points, weights, .. } = &*self.rule;
        mapping.position.iter_mut().for_each(Vec::clear);
        for &cell in &self.cells {
            let (origin, jacobian) = mesh.edges(cell).expect("the cells are affine");
            for (position, (origin, [along, across])) in
                mapping.position.iter_mut().zip(origin.into_iter().zip(jacobian))
            {
                position.extend(points.iter().map(|[s, t]| s * along + t * across + origin));
            }
            let (measure, inverse) = invert_jacobian(mesh.cells[cell].shape, jacobian);
            mapping.weight.extend(weights.iter().map(|weight| weight * measure));
            mapping.inverse.resize(mapping.weight.len(), inverse);
        }
    }

    fn place_curved(&self, mesh: &Mesh, geometry: &Table, mapping: &mut Mapping) {
        let (shape, count) = (mesh.cells[self.cells[0]].shape, self.cells.len());
        mapping.gathered.resize(geometry.functions * count, 0.0);
        for axis in 0..2 {
            // Offsets from a corner keep their digits far from the origin, and are exactly 0 along a grid line.
            let first = self.rule.facet.unwrap_or(0);
            let origin = |cell: usize| mesh.vertices[mesh.cells[cell].vertices()[first] as usize][axis];
            for (slot, &cell) in self.cells.iter().enumerate() {
                let origin = origin(cell);
                for (node, position) in mesh.geometry_nodes(cell).enumerate() {
                    mapping.gathered[node * count + slot] = position[axis] - origin;
                }
            }
            geometry.combine(0, &mapping.gathered, &mut mapping.position[axis]);
            (0..2).for_each(|k| geometry.combine(k + 1, &mapping.gathered, &mut mapping.jacobian[axis][k]));
            for (cell, span) in self.spans() {
                let origin = origin(cell);
                mapping.position[axis][span].iter_mut().for_each(|at| *at += origin);
            }
        }
        self.cells.iter().for_each(|_| mapping.weight.extend(&self.rule.weights));
        let [[xs, xt], [ys, yt]] = &mapping.jacobian;
        let jacobians = xs.iter().zip(xt).zip(ys.iter().zip(yt)).map(|((&xs, &xt), (&ys, &yt))| [[xs, xt], [ys, yt]]);
        mapping.inverse.extend(jacobians.zip(&mut mapping.weight).map(|(jacobian, weight)| {
            let (mut measure, inverse) = invert_jacobian(shape, jacobian);
            if let Some(facet) = self.rule.facet {
                let [x, y] = facet_normal(shape, facet, jacobian);
                measure = (x * x + y * y).sqrt();
                mapping.normal.push([x / measure, y / measure]);
            }
            *weight *= measure;
            inverse
        }));
    }

    /// The function with these nodal values, without its gradient.
    pub fn sample_values(&self, space: &Space, values: &[f64], samples: &mut Samples) {
        let count = self.cells.len();
        samples.gathered.resize(self.basis.functions * count, 0.0);
        for (slot, &cell) in self.cells.iter().enumerate() {
            for (local, &node) in space.nodes(cell).iter().enumerate() {
                samples.gathered[local * count + slot] = values[node as usize];
            }
        }
        self.basis.combine(0, &samples.gathered, &mut samples.u);
    }

    /// The function with these nodal values, and its gradient.
    pub fn sample(&self, space: &Space, values: &[f64], mapping: &Mapping, samples: &mut Samples) {
        self.sample_values(space, values, samples);
        // A constant has no gradient, and leaving it out saves the digits that a small cell would lose.
        let (first, rest) = samples.gathered.split_at_mut(self.cells.len());
        rest.chunks_mut(first.len())
            .for_each(|row| row.iter_mut().zip(&*first).for_each(|(value, base)| *value -= base));
        first.fill(0.0);
        (0..2).for_each(|k| self.basis.combine(k + 1, &samples.gathered, &mut samples.gradient[k]));
        let [ux, uy] = &mut samples.gradient;
        for ((ux, uy), [s, t]) in ux.iter_mut().zip(uy).zip(&mapping.inverse) {
            (*ux, *uy) = (*ux * s[0] + *uy * t[0], *ux * s[1] + *uy * t[1]);
        }
    }

    /// The second reference derivatives of the shape functions.
    pub fn curvature(&self) -> &Table {
        self.curvature.get_or_init(|| self.basis.second_derivatives())
    }

    /// The derivatives xx, xy and yy of the function that was last sampled with its gradient, if the cells' maps are linear.
    pub fn second_derivatives(&self, mapping: &Mapping, samples: &Samples) -> [Vec<f64>; 3] {
        Self::along_axes(self.curvature(), &samples.gathered, mapping)
    }

    /// The same of x and of y, unless the maps are linear. Their product with the gradient is then to be subtracted.
    pub fn bends(&self, space: &Space, mapping: &Mapping) -> Option<[[Vec<f64>; 3]; 2]> {
        let (table, count) = (self.geometry.as_ref()?.second_derivatives(), self.cells.len());
        Some([0, 1].map(|axis| {
            let mut gathered = vec![0.0; table.functions * count];
            for (slot, &cell) in self.cells.iter().enumerate() {
                let origin = space.mesh.centre(cell)[axis];
                space
                    .mesh
                    .geometry_nodes(cell)
                    .enumerate()
                    .for_each(|(node, at)| gathered[node * count + slot] = at[axis] - origin);
            }
            Self::along_axes(&table, &gathered, mapping)
        }))
    }

    fn along_axes(table: &Table, gathered: &[f64], mapping: &Mapping) -> [Vec<f64>; 3] {
        let mut parts: [Vec<f64>; 3] = Default::default();
        (0..3).for_each(|part| table.combine(part, gathered, &mut parts[part]));
        for (q, [s, t]) in mapping.inverse.iter().enumerate() {
            let [ss, st, tt] = [parts[0][q], parts[1][q], parts[2][q]];
            for (part, (i, j)) in parts.iter_mut().zip([(0, 0), (0, 1), (1, 1)]) {
                part[q] = ss * s[i] * s[j] + st * (s[i] * t[j] + t[i] * s[j]) + tt * t[i] * t[j];
            }
        }
        parts
    }
}

/// The outward normal times the stretching of the facet. It needs no inverse, so it holds on a wall too.
pub(super) fn facet_normal(shape: Shape, facet: usize, [[xs, xt], [ys, yt]]: [Point; 2]) -> Point {
    let [s, t] = shape.normal(facet);
    if shape == Shape::Interval { [s, t] } else { [yt * s - ys * t, xs * t - xt * s] }
}
