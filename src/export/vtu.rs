//! VTK's XML format for unstructured grids. Its cells have equally spaced nodes, at which the field is sampled anew.

use super::Subject;
use super::nodes::tell_apart;
use crate::basis::{Element, Shape};
use base64::{Engine, engine::general_purpose::STANDARD};

/// VTK's number for a cell: linear, quadratic, or Lagrange of any degree, which old readers lack.
fn cell_type(element: &Element) -> u8 {
    let types = match element.shape {
        Shape::Interval => [3, 21, 68],
        Shape::Triangle => [5, 22, 69],
        Shape::Quad => [9, 28, 70],
    };
    types[element.degree.min(3) - 1]
}

/// The lattice of a triangle in VTK's order: corners, edges, and then the triangle inside, likewise.
fn triangle(degree: usize, inset: usize) -> Vec<[usize; 2]> {
    if degree == 0 {
        return vec![[inset; 2]];
    }
    let outer = Element::of(Shape::Triangle, degree).lattice[..3 * degree].iter();
    let inner = degree.checked_sub(3).map(|degree| triangle(degree, inset + 1));
    outer.map(|place| place.map(|index| index + inset)).chain(inner.into_iter().flatten()).collect()
}

/// An element's nodes in VTK's order.
fn order(element: &Element) -> Vec<usize> {
    let (degree, mut order) = (element.degree, (0..element.nodes.len()).collect::<Vec<_>>());
    match element.shape {
        Shape::Interval => {}
        Shape::Triangle => {
            let node = |place| element.lattice.iter().position(|&own| own == place).expect("both fill the lattice");
            order = triangle(degree, 0).into_iter().map(node).collect();
        }
        // The top and left edges run with the axes, and not round the cell.
        Shape::Quad => (2..4).for_each(|edge| order[4 + edge * (degree - 1)..][..degree - 1].reverse()),
    }
    order
}

/// Binary data keep every digit, and can hold what is no number.
fn array<const N: usize>(kind: &str, attributes: &str, items: impl Iterator<Item = [u8; N]>) -> String {
    let data: Vec<u8> = items.flatten().collect();
    let encoded = STANDARD.encode([&(data.len() as u64).to_le_bytes(), data.as_slice()].concat());
    format!("<DataArray type=\"{kind}\" {attributes} format=\"binary\">{encoded}</DataArray>\n")
}

/// A name as the value of an attribute.
fn quoted(name: &str) -> String {
    let sign = |sign: char| {
        if sign.is_alphanumeric() || sign == '_' {
            sign.to_string()
        } else {
            format!("&#{};", u32::from(sign.max(' ')))
        }
    };
    format!("\"{}\"", name.chars().map(sign).collect::<String>())
}

fn floats(attributes: &str, values: impl Iterator<Item = f64>) -> String {
    array("Float64", attributes, values.map(f64::to_le_bytes))
}

fn integers(name: &str, values: impl Iterator<Item = usize>) -> String {
    array("Int32", &format!("Name=\"{name}\""), values.map(|value| (value as i32).to_le_bytes()))
}

impl Subject<'_> {
    pub fn vtu(&self) -> String {
        self.vtu_with(&[])
    }

    /// With the real and the imaginary parts of some eigenvalues.
    pub fn vtu_with(&self, eigenvalues: &[[f64; 2]]) -> String {
        let mesh = self.field.mesh();
        let curved = (0..mesh.cells.len()).map(|cell| mesh.geometry(cell).degree);
        let degree = curved.fold(self.degree(), usize::max);
        let nodes = self.nodes(degree, |element, node| element.lattice[node].map(|i| i as f64 / element.degree as f64));
        let orders = [Shape::Interval, Shape::Triangle, Shape::Quad].map(|shape| order(Element::of(shape, degree)));
        let cells = || mesh.cells.iter().zip(&nodes.cells);

        let part = |part: usize| eigenvalues.iter().map(|it| it[part]).collect::<Vec<_>>();
        let imaginary = if eigenvalues.iter().any(|it| it[1] != 0.0) { part(1) } else { Vec::new() };
        let lists = [("TimeValue", Vec::from_iter(self.time)), ("eigenvalues", part(0)), ("imaginary", imaginary)];
        let list = |(name, values): &(&str, Vec<f64>)| {
            floats(&format!("Name=\"{name}\" NumberOfTuples=\"{}\"", values.len()), values.iter().copied())
        };
        let lists: String = lists.iter().filter(|it| !it.1.is_empty()).map(list).collect();
        let lists = if lists.is_empty() { lists } else { format!("<FieldData>\n{lists}</FieldData>\n") };
        let mut columns = self.columns(&nodes.all);
        tell_apart(&mut columns);
        let column =
            |(name, values): &(String, Vec<f64>)| floats(&format!("Name={}", quoted(name)), values.iter().copied());
        // The components q_1 and q_2 come once more as the vector q, which is what glyphs and stream tracers take.
        let vector = |pair: &[(String, Vec<f64>)]| {
            let name = pair[0].0.strip_suffix("_1").filter(|&name| pair[1].0.strip_suffix("_2") == Some(name))?;
            let values = pair[0].1.iter().zip(&pair[1].1).flat_map(|(&x, &y)| [x, y, 0.0]);
            let is_free = columns.iter().all(|column| column.0 != name);
            is_free.then(|| floats(&format!("Name={} NumberOfComponents=\"3\"", quoted(name)), values))
        };
        let values: String = columns.iter().map(column).chain(columns.windows(2).filter_map(vector)).collect();
        let unknown = quoted(&columns[0].0);
        let regions = integers("region", mesh.cells.iter().map(|cell| cell.region as usize));
        let coordinates = nodes.all.iter().flat_map(|node| [node.position[0], node.position[1], 0.0]);
        let points = floats("Name=\"Points\" NumberOfComponents=\"3\"", coordinates);
        let members = cells().flat_map(|(cell, own)| orders[cell.shape as usize].iter().map(|&node| own[node]));
        let connectivity = integers("connectivity", members);
        let ends = nodes.cells.iter().scan(0, |end, own| {
            *end += own.len();
            Some(*end)
        });
        let offsets = integers("offsets", ends);
        let types = array(
            "UInt8",
            "Name=\"types\"",
            mesh.cells.iter().map(|cell| [cell_type(Element::of(cell.shape, degree))]),
        );
        format!(
            "<?xml version=\"1.0\"?>\n\
             <VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n\
             <UnstructuredGrid>\n{lists}<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n\
             <PointData Scalars={unknown}>\n{values}</PointData>\n<CellData>\n{regions}</CellData>\n\
             <Points>\n{points}</Points>\n<Cells>\n{connectivity}{offsets}{types}</Cells>\n\
             </Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
            nodes.all.len(),
            mesh.cells.len()
        )
    }
}
