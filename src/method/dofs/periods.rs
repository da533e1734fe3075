//! The relations between the dofs of twin facets.

use super::Constraints;
use super::ties::Elimination;
use crate::mesh::Twins;
use crate::problem::Problem;

/// Relations that are nearer than this to being dependent differ only by the rounding of a rotation.
const DEPENDENT: f64 = 1e-4;

/// Each unknown has the same value at twin nodes, except that a vector turns with the period.
pub fn relate(problem: &Problem, constraints: &[Constraints], starts: &[usize], elimination: &mut Elimination) {
    let vectors = problem.vectors();
    for Twins { facets, motion } in constraints[0].continuous.mesh.twins(&problem.domain.periods) {
        let on = |unknown: usize, end: usize| {
            let mut dofs = constraints[unknown].facet_dofs(facets[end]);
            if end == 1 {
                dofs.reverse();
            }
            dofs.into_iter().map(move |dof| starts[unknown] + dof)
        };
        for unknown in 0..constraints.len() {
            let sources = match vectors.iter().find(|pair| motion.turns() && pair.contains(&unknown)) {
                None => vec![(unknown, 1.0)],
                Some(&[first, second]) => {
                    let row = usize::from(unknown == second);
                    vec![(first, motion.rotate([1.0, 0.0])[row]), (second, motion.rotate([0.0, 1.0])[row])]
                }
            };
            let mut relations: Vec<_> = on(unknown, 1).map(|dof| vec![(dof, -1.0)]).collect();
            for (source, weight) in sources {
                relations.iter_mut().zip(on(source, 0)).for_each(|(terms, dof)| terms.push((dof, weight)));
            }
            relations.into_iter().for_each(|terms| elimination.relate(terms, DEPENDENT));
        }
    }
}
