//! The sections of a file: its nodes, elements and groups, as they are listed.

use super::cursor::{Binary, Cursor, printable};
use super::kinds::{Kind, solid};
use super::periodic::{self, Link};
use super::{FIELD, error};
use crate::basis::Point;
use crate::error::{Error, Result};
use foldhash::HashMap;

const MOST_ELEMENTS: usize = 5_000_000;
/// The most groups that one curve or surface may be in.
const MOST_GROUPS: u64 = 64;

/// A line or a cell.
pub struct Element {
    pub tag: u64,
    pub kind: Kind,
    /// Where its nodes start in `links`.
    start: usize,
    /// The place of its groups in `memberships`.
    pub membership: usize,
}

#[derive(Default)]
pub struct Listing {
    pub nodes: Vec<[f64; 3]>,
    /// The place of each tag in `nodes`.
    places: HashMap<u64, usize>,
    pub elements: Vec<Element>,
    /// The tags of the nodes round each element.
    links: Vec<u64>,
    /// Lists of physical groups. The first is empty.
    pub memberships: Vec<Vec<u64>>,
    /// The membership of each entity, or in version 2 of each group, by its key.
    entities: HashMap<u64, usize>,
    /// The names of physical curves.
    pub names: HashMap<u64, String>,
    /// The section $Periodic, whose faults matter only if it is used.
    pub periodic: Option<Result<Vec<Link>>>,
}

fn key(dimension: u64, tag: u64) -> u64 {
    tag << 2 | dimension & 3
}

impl Listing {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let (mut listing, cursor) =
            (Self { memberships: vec![Vec::new()], ..Self::default() }, &mut Cursor::new(bytes));
        let (is_old, mut is_whole) = (read_format(cursor)?, false);
        while let Ok(word) = cursor.word() {
            // Gmsh too passes over whatever stands between sections.
            let Some(name) = word.strip_prefix(b"$") else { continue };
            cursor.section = printable(name);
            cursor.line();
            let end = format!("$End{}", cursor.section);
            match (name, is_old) {
                (b"PhysicalNames", _) => listing.read_names(cursor)?,
                (b"Entities", false) => listing.read_entities(cursor)?,
                (b"Nodes", false) => listing.read_node_blocks(cursor)?,
                (b"Elements", false) => listing.read_element_blocks(cursor)?,
                (b"Nodes" | b"ParametricNodes", true) => listing.read_nodes(cursor, name != b"Nodes")?,
                (b"Elements", true) => listing.read_elements(cursor)?,
                (b"PartitionedEntities", _) => {
                    return Err(error(text!(
                        "This mesh is split into partitions. Save it whole, without partitioning."
                    )));
                }
                _ => {
                    if name == b"Periodic" {
                        listing.periodic = Some(periodic::read(cursor.clone(), is_old));
                    }
                    cursor.pass(&end)?;
                    continue;
                }
            }
            if cursor.word()? != end.as_bytes() {
                return Err(cursor.damaged());
            }
            is_whole |= name == b"Elements";
        }
        if !is_whole {
            return Err(error(text!(
                "This file has no $Elements section: it is cut off, or was saved before meshing. Mesh it in 2D, and save it again."
            )));
        }
        Ok(listing)
    }

    pub fn of_triangles(nodes: &[Point], triangles: &[[usize; 3]]) -> Self {
        let kind = Kind { corners: 3, order: 1, nodes: 3 };
        Self {
            nodes: nodes.iter().map(|&[x, y]| [x, y, 0.0]).collect(),
            places: (0..).zip(0..nodes.len()).collect(),
            elements: (0..triangles.len())
                .map(|at| Element { tag: at as u64, kind, start: 3 * at, membership: 0 })
                .collect(),
            links: triangles.as_flattened().iter().map(|&node| node as u64).collect(),
            memberships: vec![Vec::new()],
            ..Self::default()
        }
    }

    /// The place in `nodes` of one of the nodes round an element.
    pub fn node(&self, element: &Element, local: usize) -> Result<usize> {
        let (node, element) = (self.links[element.start + local], element.tag);
        self.places.get(&node).copied().ok_or_else(|| {
            error(text!(
                "Element {element} uses node {node}, which the file lacks. Save the mesh again.",
                element,
                node
            ))
        })
    }

    /// The place in `nodes` and the position of the node that has a tag.
    pub fn tagged(&self, tag: u64) -> Option<(usize, Point)> {
        self.places.get(&tag).map(|&place| (place, [self.nodes[place][0], self.nodes[place][1]]))
    }

    fn read_names(&mut self, cursor: &mut Cursor) -> Result<()> {
        for _ in 0..cursor.written::<u64>()? {
            let [dimension, tag] = [cursor.written::<i64>()?, cursor.written()?];
            let name = String::from_utf8_lossy(cursor.line()).trim_matches('"').trim().to_owned();
            if dimension == 1 && !name.is_empty() {
                self.names.insert(tag.unsigned_abs(), name);
            }
        }
        Ok(())
    }

    fn read_entities(&mut self, cursor: &mut Cursor) -> Result<()> {
        for (dimension, count) in (0..).zip(cursor.many(4, Cursor::size)?) {
            for _ in 0..count {
                let tag = cursor.int()?;
                cursor.skip_reals(if dimension == 0 { 3 } else { 6 })?;
                let groups =
                    Some(cursor.size()?).filter(|&groups| groups <= MOST_GROUPS).ok_or_else(|| cursor.damaged())?;
                self.entities.insert(key(dimension, tag), self.memberships.len());
                self.memberships.push(cursor.many(groups, Cursor::int)?);
                let bounding = if dimension == 0 { 0 } else { cursor.size()? };
                cursor.many(bounding, Cursor::int)?;
            }
        }
        Ok(())
    }

    fn add_node(&mut self, cursor: &mut Cursor, tag: u64) -> Result<()> {
        let node = [cursor.real()?, cursor.real()?, cursor.real()?];
        if self.places.insert(tag, self.nodes.len()).is_some() {
            return Err(error(text!("Node {tag} is listed twice. Save the mesh again.", tag)));
        }
        self.nodes.push(node);
        Ok(())
    }

    fn add_element(&mut self, cursor: &mut Cursor, tag: u64, kind: Kind, membership: usize) -> Result<()> {
        if self.elements.len() == MOST_ELEMENTS {
            return Err(Error::limit(FIELD, text!("This mesh has over 5,000,000 elements. Use a coarser one.")));
        }
        self.elements.push(Element { tag, kind, start: self.links.len(), membership });
        for local in 0..kind.nodes {
            let node = cursor.size()?;
            self.links.extend((local < kind.corners * kind.order).then_some(node));
        }
        Ok(())
    }

    fn read_node_blocks(&mut self, cursor: &mut Cursor) -> Result<()> {
        for _ in 0..cursor.many(4, Cursor::size)?[0] {
            let (dimension, _, parametric, count) = (cursor.int()?, cursor.int()?, cursor.int()?, cursor.size()?);
            for tag in cursor.many(count, Cursor::size)? {
                self.add_node(cursor, tag)?;
                cursor.skip_reals(if parametric == 0 { 0 } else { dimension })?;
            }
        }
        Ok(())
    }

    fn read_element_blocks(&mut self, cursor: &mut Cursor) -> Result<()> {
        for _ in 0..cursor.many(4, Cursor::size)?[0] {
            let (dimension, entity, number, count) = (cursor.int()?, cursor.int()?, cursor.int()?, cursor.size()?);
            let kind = if dimension == 3 { return Err(solid()) } else { Kind::of(number)? };
            let membership = self.entities.get(&key(dimension, entity)).copied().unwrap_or(0);
            for _ in 0..count {
                let tag = cursor.size()?;
                self.add_element(cursor, tag, kind, membership)?;
            }
        }
        Ok(())
    }

    fn read_nodes(&mut self, cursor: &mut Cursor, parametric: bool) -> Result<()> {
        let count: u64 = cursor.written()?;
        cursor.line();
        for _ in 0..count {
            let tag = cursor.size()?;
            self.add_node(cursor, tag)?;
            let dimension = if parametric { cursor.many(2, Cursor::int)?[0] } else { 0 };
            cursor.skip_reals(dimension % 3)?;
        }
        Ok(())
    }

    fn read_elements(&mut self, cursor: &mut Cursor) -> Result<()> {
        let mut left: u64 = cursor.written()?;
        cursor.line();
        while left > 0 {
            // As text each element has its type and its number of tags. In binary a run of elements shares them.
            let (first, second, tags) = (cursor.int()?, cursor.int()?, cursor.int()?);
            let (number, run) = if cursor.binary.is_some() { (first, second) } else { (second, 1) };
            left = left.checked_sub(run).ok_or_else(|| cursor.damaged())?;
            let kind = Kind::of(number)?;
            for _ in 0..run {
                let tag = if cursor.binary.is_some() { cursor.int()? } else { first };
                let group = cursor.many(tags, Cursor::int)?.first().copied().filter(|&group| group > 0);
                let membership = group.map_or(0, |group| {
                    *self.entities.entry(key(kind.corners.min(3).into(), group)).or_insert_with(|| {
                        self.memberships.push(vec![group]);
                        self.memberships.len() - 1
                    })
                });
                self.add_element(cursor, tag, kind, membership)?;
            }
        }
        Ok(())
    }
}

/// Reads the first section, and tells whether the file is of version 2.
fn read_format(cursor: &mut Cursor) -> Result<bool> {
    cursor.pass("$MeshFormat").map_err(|_| {
        error(text!(
            "This is not a Gmsh mesh of version 2.2 or 4.1: it has no $MeshFormat line. Mesh the geometry in Gmsh, and \
             save the mesh as a .msh file."
        ))
    })?;
    let (version, mode, width): (f64, u64, u64) = (cursor.written()?, cursor.written()?, cursor.written()?);
    let is_old = (2.0..3.0).contains(&version);
    if !is_old && version != 4.1 {
        let version = crate::text::rounded(version, 3);
        return Err(error(text!("This Gmsh file is of version {version}. Save it as version 4.1 or 2.2.", version)));
    }
    if mode == 1 {
        cursor.line();
        let one = cursor.bits(4, false)?;
        cursor.binary = Some(Binary { big_endian: one != 1, width: if is_old || width == 4 { 4 } else { 8 } });
        if one != 1 && one != 1 << 24 {
            return Err(cursor.damaged());
        }
    }
    cursor.pass("$EndMeshFormat")?;
    Ok(is_old)
}
