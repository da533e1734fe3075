//! Affine ties, dof = Σ weight × master + Σ weight × datum, which hold alike for trial and test functions.
//!
//! They come from linear relations by Gaussian elimination, so no master is itself tied, and a relation that follows
//! from others, as the fourth corner of a torus does, is dropped.

use std::collections::BTreeMap;

/// A weight below this is what rounding has left of 0.
const NEGLIGIBLE: f64 = 1e-13;

/// Dofs with their weights. Past the dofs, the numbers go on through the data.
pub type Terms = Vec<(usize, f64)>;

struct Tie {
    /// The masters that are unknowns.
    free: Terms,
    /// Those that have a Dirichlet condition, and the data.
    given: Terms,
}

#[derive(Default)]
pub struct Ties(BTreeMap<usize, Tie>);

/// Ties in the making, whose masters may have been tied since.
pub struct Elimination<'a> {
    is_free: &'a dyn Fn(usize) -> bool,
    ties: BTreeMap<usize, Terms>,
}

impl<'a> Elimination<'a> {
    pub fn new(is_free: &'a dyn Fn(usize) -> bool) -> Self {
        Self { is_free, ties: BTreeMap::new() }
    }

    /// The same sum without tied dofs.
    fn resolved(&self, mut open: Terms) -> Terms {
        let mut sums = BTreeMap::<usize, f64>::new();
        while let Some((dof, weight)) = open.pop() {
            match self.ties.get(&dof) {
                Some(masters) => open.extend(masters.iter().map(|&(master, own)| (master, weight * own))),
                None => *sums.entry(dof).or_default() += weight,
            }
        }
        sums.into_iter().filter(|term| term.1.abs() > NEGLIGIBLE).collect()
    }

    /// Makes a sum 0, unless what is left of it has no weight above `least` on an unknown.
    pub fn relate(&mut self, terms: Terms, least: f64) {
        let terms = self.resolved(terms);
        let free = terms.iter().filter(|term| (self.is_free)(term.0) && term.1.abs() > least);
        let Some(&(dof, pivot)) = free.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) else { return };
        let others = terms.iter().filter(|term| term.0 != dof);
        self.ties.insert(dof, others.map(|&(master, weight)| (master, -weight / pivot)).collect());
    }

    pub fn finish(self) -> Ties {
        let tie = |(&dof, terms): (&usize, &Terms)| {
            let (free, given) = self.resolved(terms.clone()).into_iter().partition(|term| (self.is_free)(term.0));
            (dof, Tie { free, given })
        };
        Ties(self.ties.iter().map(tie).collect())
    }
}

fn sum(terms: &[(usize, f64)], values: &[f64]) -> f64 {
    terms.iter().map(|&(dof, weight)| weight * values[dof]).sum()
}

impl Ties {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn tied(&self) -> impl Iterator<Item = usize> {
        self.0.keys().copied()
    }

    /// The unknowns that a dof is made of, if it is tied.
    pub fn masters(&self, dof: usize) -> Option<&[(usize, f64)]> {
        self.0.get(&dof).map(|tie| tie.free.as_slice())
    }

    /// The dof that one is equal to, which is itself if it is not tied. Nothing, if its tie is of another kind.
    pub fn equal(&self, dof: usize) -> Option<usize> {
        match self.0.get(&dof).map(|tie| (&tie.free[..], &tie.given[..])) {
            None => Some(dof),
            Some((&[(master, 1.0)], []) | ([], &[(master, 1.0)])) => Some(master),
            Some(_) => None,
        }
    }

    /// Moves the loads of tied dofs to their masters.
    pub fn gather(&self, loads: &mut [f64]) {
        for (&dof, tie) in &self.0 {
            let load = std::mem::take(&mut loads[dof]);
            tie.free.iter().for_each(|&(master, weight)| loads[master] += weight * load);
        }
    }

    /// Gives tied dofs their part of a correction.
    pub fn spread(&self, values: &mut [f64]) {
        self.0.iter().for_each(|(&dof, tie)| values[dof] = sum(&tie.free, values));
    }

    /// Makes the values of the dofs, which the data follow, meet the ties. Masters give way too, by least squares, so
    /// that twins which differ take their mean.
    pub fn project(&self, values: &mut [f64]) {
        let wanted = |tie: &Tie, values: &[f64]| sum(&tie.free, values) + sum(&tie.given, values);
        let mut moves = BTreeMap::<usize, [f64; 2]>::new();
        for (&dof, tie) in &self.0 {
            let defect = values[dof] - wanted(tie, values);
            for &(master, weight) in &tie.free {
                let [pull, stiffness] = moves.entry(master).or_insert([0.0, 1.0]);
                (*pull, *stiffness) = (*pull + weight * defect, *stiffness + weight * weight);
            }
        }
        moves.into_iter().for_each(|(master, [pull, stiffness])| values[master] += pull / stiffness);
        self.0.iter().for_each(|(&dof, tie)| values[dof] = wanted(tie, values));
    }
}
