//! The functions of a cell under each variant.

use crate::basis::Factor::{self, Bubble, Clamped, Hat};
use crate::method::tensor::TensorBasis;
use crate::problem::Variant;

pub struct Family {
    /// The degree in each variable that holds them all.
    pub degree: usize,
    /// The functions along a grid line: those of its ends, then those of an edge alone.
    pub line: Vec<Factor>,
    /// The skeleton functions, then the interior ones, of which the first is the bubble.
    pub tensor_basis: TensorBasis,
    pub skeleton: usize,
    pub interior: usize,
    /// Whether base functions and weights have only the bubble, though the particular solution has more.
    pub one_bubble: bool,
}

impl Family {
    pub fn new(variant: Variant, degree: usize) -> Self {
        let degree = degree.max(2);
        let bubbles = || (0..degree - 1).map(Bubble);
        let line: Vec<Factor> = match variant {
            Variant::Linear | Variant::C0 => [Hat(0), Hat(1)].into_iter().chain(bubbles()).collect(),
            _ => Factor::CUBICS.into_iter().chain((0..degree - 3).map(Clamped)).collect(),
        };
        let pairs = line.iter().flat_map(|&y| line.iter().map(move |&x| [x, y]));
        let on_edges = pairs.filter(|pair| pair.iter().any(|factor| factor.peak().is_some()));
        let (mut functions, spare): (Vec<_>, Vec<_>) =
            on_edges.partition(|pair| variant != Variant::Linear || !pair.contains(&Bubble(0)));
        let (skeleton, interior) = (functions.len(), (degree - 1).pow(2));
        functions.extend(bubbles().flat_map(|y| bubbles().map(move |x| [x, y])).chain(spare));
        let tensor_basis = TensorBasis::new(degree, functions, skeleton + interior);
        Self { degree, line, tensor_basis, skeleton, interior, one_bubble: variant == Variant::Hermite1 }
    }

    /// The skeleton functions that are not 0 on a facet, each with the place in `line` of its trace there.
    pub fn on_facet(&self, facet: usize) -> impl Iterator<Item = (usize, usize)> {
        let (along, end) = (facet % 2, [0, 1, 1, 0][facet]);
        let functions = self.tensor_basis.functions[..self.skeleton].iter().enumerate();
        functions.filter(move |(_, pair)| pair[1 - along].peak() == Some(end)).map(move |(function, pair)| {
            (function, self.line.iter().position(|&factor| factor == pair[along]).expect("traces are on the line"))
        })
    }
}
