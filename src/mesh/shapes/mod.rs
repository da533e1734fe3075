//! Domains drawn as an outline with holes and regions, and their first meshes.
//!
//! Every outline becomes a chain of flat polynomial curves. The curves are cut wherever they meet, and the pieces
//! are the constraints of a Delaunay triangulation, which is refined to the size and to good angles.

mod arrangement;
mod contact;
mod delaunay;
mod division;
mod outline;
mod quality;
mod seeds;
mod trace;

pub use outline::Outline;
pub use trace::trace;

use super::partition::Part;
use super::plane::{epsilon, shown};
use super::tiling::{Label, PLAIN, Tiling};
use crate::basis::Point;
use crate::error::{Error, Result};
use crate::text::rounded;
use arrangement::Arrangement;
use delaunay::Mesher;

/// About how many cells a shape gets when no size is given.
const USUAL_CELLS: f64 = 200.0;
/// The area of an equilateral triangle with edges of 1.
const UNIT_AREA: f64 = 0.433_012_701_892_219_3;

/// An outline, its holes and its regions, known to make a domain.
pub struct Drawing {
    /// The outer outline, then the holes, then the regions.
    outlines: Vec<Outline>,
    /// How many of those bound the domain.
    walls: usize,
    /// The sides that each label of a curve stands for.
    labels: Vec<Label>,
    pub(super) bounds: [Point; 2],
    /// The distance within which two points count as one.
    epsilon: f64,
}

impl Drawing {
    /// Checks the outlines. `sides` has the sides that each label of their curves stands for.
    pub(crate) fn new(
        outer: Outline,
        holes: Vec<Outline>,
        regions: Vec<Outline>,
        sides: Vec<Vec<usize>>,
    ) -> Result<Self> {
        let (bounds, walls) = (outer.bounds(), 1 + holes.len());
        let epsilon = epsilon(bounds);
        let outlines = [outer].into_iter().chain(holes).chain(regions).map(|outline| outline.welded(epsilon));
        let labels = sides.into_iter().map(|sides| Label { sides, inner: false }).collect();
        let drawing = Self { outlines: outlines.collect::<Result<_>>()?, walls, labels, bounds, epsilon };

        let arrangement = Arrangement::new(&drawing, &Default::default(), &|_, _| 0)?;
        for (index, hole) in drawing.outlines.iter().enumerate().take(walls).skip(1) {
            let holds = |other: usize| other != index && drawing.outlines[other].contains(hole.start());
            if !holds(0) {
                return Err(hole.error(text!("This hole lies outside the domain. Move it inside, or remove it.")));
            }
            if (1..walls).any(holds) {
                return Err(hole.error(text!("This hole lies inside another hole. Move it, or remove it.")));
            }
        }
        for (region, &reaches) in drawing.outlines.iter().zip(&arrangement.reaches).skip(walls) {
            if !reaches && !region.contains(drawing.outlines[0].start()) {
                return Err(region.error(text!("This region lies outside the domain. Move it inside, or remove it.")));
            }
        }
        Ok(drawing)
    }

    /// The area of the domain.
    pub fn area(&self) -> f64 {
        self.outlines[1..self.walls].iter().fold(self.outlines[0].area(), |area, hole| area - hole.area())
    }

    /// The edge length of its mesh, where none is asked for.
    pub fn usual_size(&self) -> f64 {
        (self.area() / (UNIT_AREA * USUAL_CELLS)).sqrt()
    }

    fn contains(&self, point: Point) -> bool {
        self.outlines[0].contains(point) && !self.outlines[1..self.walls].iter().any(|hole| hole.contains(point))
    }

    /// The last of the regions that hold a point, counted from 1, or else 0.
    fn region(&self, point: Point) -> u32 {
        self.outlines[self.walls..].iter().rposition(|region| region.contains(point)).map_or(0, |last| last as u32 + 1)
    }

    pub(super) fn tiling(&self, size: Option<f64>, lines: &[Vec<f64>; 2], part: Part, most: usize) -> Result<Tiling> {
        let arrangement = Arrangement::new(self, lines, part)?;
        let (given, size) = (size.is_some(), size.unwrap_or_else(|| self.usual_size()));
        let edges = arrangement.pieces.iter().map(|piece| piece.curve.chord()).sum::<f64>() / size;
        let cells = (self.area() / (UNIT_AREA * size * size)).max(edges);
        let too_many = |cells: f64| {
            let message = text!(
                "This mesh would have {cells} cells or more, and there is room for {most}. Use a larger size, a lower \
                 degree or a simpler shape.",
                cells = rounded(cells, 3),
                most = rounded(most as f64, 3)
            );
            Error::limit(if given { "method.size" } else { "domain" }, message)
        };
        if cells > most as f64 {
            return Err(too_many(cells));
        }
        // A strip takes about its length over its width in vertices, so a hopeless one is known by its perimeter.
        let perimeter: f64 = arrangement.pieces.iter().filter(|it| it.label != PLAIN).map(|it| it.curve.chord()).sum();
        let spare = (delaunay::SPARE_VERTICES + 2 * arrangement.nodes.len()) as f64 + cells;
        let mesher = if perimeter * perimeter > 4.0 * self.area() * spare {
            Err(Failure::Narrow(self.outlines[0].curves[0].0.at(0.5)))
        } else {
            Mesher::new(self, arrangement.divided(size), size).and_then(|mesher| mesher.improved(most))
        };
        match mesher {
            Ok(mesher) => Ok(mesher.tiling()),
            Err(Failure::Crowded) => Err(too_many(most as f64)),
            Err(Failure::Narrow(place)) => Err(Error::limit(
                "domain",
                text!(
                    "The shape is too narrow near {place} to be meshed. Widen the gap or the corner there.",
                    place = shown(place)
                ),
            )),
        }
    }
}

/// Why no mesh was made.
enum Failure {
    /// It would have too many cells.
    Crowded,
    /// Outlines come too close near this point.
    Narrow(Point),
}
