//! The dofs that share a place on a contact, and the basis in which they are solved for.
//!
//! A conductance 1/R between two nodal values would drown their stiffness as R falls to 0. So each junction takes a
//! spanning tree of its strongest links, and its unknowns are the value at the root and the difference along each
//! branch: the relative degrees of freedom of Wilson (2002). A large conductance then lies on the diagonal, where
//! scaling removes it.

use std::{collections::BTreeMap, iter::successors};

/// Two dofs on the sides of a line, or up to four where lines cross.
struct Junction {
    dofs: Vec<usize>,
    links: Vec<usize>,
}

#[derive(Default)]
pub struct Junctions {
    /// The dofs of each link: below the line, and above it. Two facets that meet have a link each there.
    pub links: Vec<[usize; 2]>,
    all: Vec<Junction>,
    of_dof: BTreeMap<usize, usize>,
}

/// The trees of all junctions.
pub struct Trees<'a> {
    links: &'a [[usize; 2]],
    /// For each dof that is not a root, the link to its parent.
    branches: BTreeMap<usize, usize>,
    /// Those dofs, each after its parent.
    order: Vec<usize>,
}

impl Junctions {
    pub fn new(links: Vec<[usize; 2]>) -> Self {
        let mut touching: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (link, ends) in links.iter().enumerate() {
            ends.iter().for_each(|&dof| touching.entry(dof).or_default().push(link));
        }
        let (mut all, mut of_dof) = (Vec::new(), BTreeMap::new());
        while let Some(&first) = touching.keys().next() {
            let (mut junction, mut open) = (Junction { dofs: Vec::new(), links: Vec::new() }, vec![first]);
            while let Some(dof) = open.pop() {
                let Some(own) = touching.remove(&dof) else { continue };
                of_dof.insert(dof, all.len());
                junction.dofs.push(dof);
                junction.links.extend(own.iter().filter(|&&link| links[link][0] == dof));
                open.extend(own.iter().flat_map(|&link| links[link]));
            }
            all.push(junction);
        }
        Self { links, all, of_dof }
    }

    /// All the dofs of a dof's junction, if it is in one.
    pub fn around(&self, dof: usize) -> &[usize] {
        self.of_dof.get(&dof).map_or(&[], |&junction| &self.all[junction].dofs)
    }

    /// By Prim's algorithm. Each `constrained` dof is a root, so that it keeps its value.
    pub fn trees(&self, conductances: &[f64], constrained: &[bool]) -> Trees<'_> {
        let mut trees = Trees { links: &self.links, branches: BTreeMap::new(), order: Vec::new() };
        for Junction { dofs, links } in &self.all {
            let mut reached: Vec<usize> = dofs.iter().copied().filter(|&dof| constrained[dof]).collect();
            reached.extend(reached.is_empty().then_some(dofs[0]));
            loop {
                let leads_on = |&link: &usize| match self.links[link].map(|dof| reached.contains(&dof)) {
                    [true, false] => Some((link, self.links[link][1])),
                    [false, true] => Some((link, self.links[link][0])),
                    _ => None,
                };
                let open = links.iter().filter_map(leads_on);
                let Some((link, dof)) = open.max_by(|a, b| conductances[a.0].total_cmp(&conductances[b.0])) else {
                    break;
                };
                reached.push(dof);
                trees.order.push(dof);
                trees.branches.insert(dof, link);
            }
        }
        trees
    }
}

impl Trees<'_> {
    fn parent(&self, dof: usize) -> Option<usize> {
        self.branches.get(&dof).map(|&link| self.links[link][usize::from(self.links[link][0] == dof)])
    }

    /// A dof and those on the way to its root. Its value is the sum of their unknowns.
    pub fn path(&self, dof: usize) -> impl Iterator<Item = usize> {
        successors(Some(dof), |&dof| self.parent(dof))
    }

    /// The unknowns that make up the jump across a link, each with its sign.
    pub fn across(&self, link: usize) -> impl Iterator<Item = (usize, f64)> {
        let [below, above] = self.links[link];
        let only = move |own, other| self.path(own).filter(move |&dof| self.path(other).all(|shared| shared != dof));
        only(above, below).map(|dof| (dof, 1.0)).chain(only(below, above).map(|dof| (dof, -1.0)))
    }

    /// Each dof that is not a root, with the link to its parent and its sign in the jump across that.
    pub fn branches(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.branches.iter().map(|(&dof, &link)| (dof, link, if self.links[link][1] == dof { 1.0 } else { -1.0 }))
    }

    /// Takes the loads of the dofs, and those of the jumps across the links, to the loads of the unknowns. `place` says
    /// where a dof is in `loads`, unless it is constrained.
    pub fn gather(
        &self,
        loads: &mut [f64],
        of_links: impl Iterator<Item = f64>,
        place: impl Fn(usize) -> Option<usize>,
    ) {
        for &dof in self.order.iter().rev() {
            if let (Some(own), Some(parent)) = (place(dof), self.parent(dof).and_then(&place)) {
                loads[parent] += loads[own];
            }
        }
        for (link, load) in of_links.enumerate() {
            self.across(link).for_each(|(dof, sign)| place(dof).into_iter().for_each(|at| loads[at] += sign * load));
        }
    }

    /// From the values of the unknowns to those of the dofs.
    pub fn spread(&self, values: &mut [f64]) {
        for &dof in &self.order {
            values[dof] += self.parent(dof).map_or(0.0, |parent| values[parent]);
        }
    }
}
