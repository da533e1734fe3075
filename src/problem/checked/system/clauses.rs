//! What the table `boundary` says on each side of a system, with `all` filling in the unknowns that a side leaves out.

use super::equations::{Equations, with_solutions};
use crate::error::{Error, Result};
use crate::formula::{AXES, Expr, Formula, Var};
use crate::problem::checked::context::{Context, SOLVED};
use crate::problem::checked::domain::Domain;
use crate::problem::checked::exact_names::no_exact;
use crate::problem::checked::reader::Node;
use crate::problem::checked::unknown::outward;
use crate::problem::checked::{boundary, periodic, stated};

/// A set of unknowns, one bit each.
pub type Subjects = u32;

/// One scalar condition.
#[derive(Clone)]
pub struct Clause {
    /// It is 0 where the condition holds. A word that only asks for the default has none.
    pub gap: Option<Expr>,
    /// The unknown that it is most plainly about.
    pub subject: usize,
    /// Those whose conditions it is among.
    pub subjects: Subjects,
    pub formula: Formula,
    pub derived: bool,
}

impl Clause {
    /// Whether it says only that its unknown has no slope.
    pub fn is_level(&self) -> bool {
        let is_slope = |var: &Var| var.order() == 1 && var.unknown() == Some(self.subject) && var.counts()[2] == 0;
        self.gap.as_ref().is_some_and(|gap| gap.jets().iter().all(is_slope) && gap.without(&gap.jets()).is_zero())
    }
}

/// The clauses that hold together on a side, or on a part of it.
#[derive(Clone, Default)]
pub struct Entry {
    pub part: Option<Formula>,
    pub clauses: Vec<Clause>,
    /// The unknowns that it settles, if only by default.
    pub settles: Subjects,
}

pub struct Reader<'a> {
    pub equations: &'a Equations,
    pub domain: &'a Domain,
    pub context: &'a Context<'a>,
    pub exact: Option<Vec<Expr>>,
}

fn spoken(clauses: &[Clause]) -> Subjects {
    clauses.iter().fold(0, |all, clause| all | clause.subjects)
}

/// The first clauses, and of the others those on unknowns that the first say nothing of.
fn filled(first: &[Clause], others: &[Clause]) -> Vec<Clause> {
    first.iter().chain(others.iter().filter(|it| it.subjects & spoken(first) == 0)).cloned().collect()
}

impl Reader<'_> {
    /// The unknowns whose conditions go together: a vector with its pressure, or an unknown with its auxiliary ones.
    pub fn family(&self, unknown: usize) -> Subjects {
        let (equations, variables) = (self.equations, self.context.scope.variables());
        let whole = |it: usize| variables.whole(equations.reduction.origin(it));
        let is_kin = |&other: &usize| whole(other) == whole(unknown) || equations.pressure_on(other) == Some(unknown);
        (0..equations.rows.len()).filter(is_kin).fold(0, |all, it| all | 1 << it)
    }

    fn clause(&self, gap: &Expr, left: &Expr, formula: Formula, derived: bool) -> Result<Clause> {
        let exact = derived.then(|| self.exact.as_deref().ok_or_else(|| no_exact(&formula.field))).transpose()?;
        let gap = exact.map_or(gap.clone(), |exact| gap - with_solutions(gap, exact));
        let [gap, left] = [&gap, left].map(|it| self.equations.reduction.rewritten(it, 2));
        // Where the velocity leads the equation, as under a viscous stress, the condition is on that.
        let has_moved = |var: &Var| {
            var.unknown().is_some_and(|own| {
                let (rows, velocity) = (&self.equations.rows, self.equations.reduction.auxiliary(own, true));
                rows[own].lead.order == 0 && velocity.is_some_and(|it| rows[it].lead.order == 2)
            })
        };
        let is_moved = gap.depends_on_unknowns() && gap.jets().iter().all(has_moved);
        let [gap, left] = [gap, left]
            .map(|it| if is_moved { self.equations.reduction.rewritten(&it.jet_derivative(AXES), 2) } else { it });
        let on_left = left.jets();
        let plainest = gap.jets().into_iter().rev().max_by_key(|var| (var.order(), on_left.contains(var)));
        let Some(subject) = plainest.and_then(Var::unknown) else {
            let u = self.context.scope.variables().whole(0);
            let message = text!("This says nothing of {u}. Write an equation for it, such as {u} = 0.", u);
            return Err(Error::input(&formula.field, message));
        };
        Ok(Clause { gap: Some(gap), subject, subjects: self.family(subject), formula, derived })
    }

    /// A word for a side that lets nothing through, or that needs no condition.
    fn word(&self, node: &Node, text: &str) -> Option<Clause> {
        let (equations, all) = (self.equations, 0..self.equations.rows.len());
        let vectors = equations.vectors(self.context);
        let is_plain = |&it: &usize| {
            !equations.reduction.is_split(it)
                && !equations.rows[it].lead.multiplier
                && !vectors.as_flattened().contains(&it)
        };
        let subjects = match () {
            () if stated::says_bounded(text) && !text.contains('=') => Subjects::MAX,
            () if stated::says_insulated(text, all.clone().all(|it| is_plain(&it))) => {
                all.filter(is_plain).fold(0, |set, it| set | 1 << it)
            }
            () => 0,
        };
        let formula = self.context.default(&node.path, "0");
        (subjects != 0).then_some(Clause { gap: None, subject: 0, subjects, formula, derived: false })
    }

    /// The clauses of a text, each with the side that it names, if that is not the key's.
    fn in_text(&self, node: &Node, key: Option<usize>) -> Result<Vec<(Option<usize>, Clause)>> {
        let text = node.text()?;
        if let Some(word) = self.word(node, &text) {
            return Ok(vec![(key, word)]);
        }
        let allowed = [&SOLVED[..], &Var::NORMAL, &[Var::Rate, Var::Uxx, Var::Uxy, Var::Uyy]].concat();
        let (formula, all) = self.context.scope.conditions(&node.path, &text, &allowed)?;
        let mut clauses = Vec::new();
        for it in all {
            let has_rate = it.gap.jets().iter().any(|var| var.counts()[2] > 0);
            self.context.check_steady(node, &if has_rate { it.gap.graph().var(Var::T) } else { it.gap.clone() })?;
            let side = stated::side_of(&it.places, key, node, self.domain, self.context)?;
            clauses.push((side, self.clause(&it.gap, &it.left, formula.clone(), it.derived)?));
        }
        // A relation between the slopes of several unknowns speaks of one that has no condition yet.
        for place in 0..clauses.len() {
            let (side, Clause { gap: Some(gap), subject, .. }) = &clauses[place] else { continue };
            let others = clauses.iter().enumerate().filter(|(other, it)| *other != place && it.0 == *side);
            let spoken = others.fold(0, |all: Subjects, (_, it)| all | it.1.subjects);
            let slopes = gap.jets().into_iter().filter(|var| var.order() > 0 && var.order() == gap.order());
            let free = slopes.filter_map(Var::unknown).find(|it| spoken >> it & 1 == 0);
            if let Some(free) = free.filter(|_| spoken >> subject & 1 == 1) {
                (clauses[place].1.subject, clauses[place].1.subjects) = (free, self.family(free));
            }
        }
        Ok(clauses)
    }

    /// The keys `value`, `flux`, `total_flux` and `slope` speak of the first unknown.
    fn of_key(&self, node: &Node, place: usize) -> Result<Vec<Clause>> {
        let (scope, graph) = (&self.context.scope, self.context.scope.graph());
        let (formula, data) = scope.read_components(&node.path, &node.text()?, &SOLVED)?;
        let quantity = |unknown: usize| {
            let flux = &self.equations.rows[unknown].balance.flux;
            [
                graph.var(Var::value(unknown)),
                outward(&flux.diffusive),
                outward(&flux.total()),
                graph.var(Var::partial(unknown, 0)),
            ][place]
                .clone()
        };
        let places = scope.variables().places(scope.variables().whole(0)).unwrap_or_default();
        if data.len() != places.len() && !data[0].is_zero() || place == 3 && self.context.dimension == 2 {
            return Err(boundary::unsaid(node, self.context));
        }
        let (derived, all) = (node.says("auto") && formula.expr.is_zero(), places.zip(data.iter().cycle()));
        all.map(|(unknown, data)| {
            self.clause(&(quantity(unknown) - data), &quantity(unknown), formula.clone(), derived)
        })
        .collect()
    }

    /// The entries under one key, each with its side.
    pub fn entries(&self, list: &Node, key: Option<usize>) -> Result<Vec<(Option<usize>, Entry)>> {
        let mut entries = Vec::new();
        for node in list.list().into_iter().filter(|node| !periodic::is_word(node)) {
            let (place, given, part) = boundary::entry(&node, self.context)?;
            let clauses = match place {
                boundary::TEXT => self.in_text(&given, key)?,
                _ => self.of_key(&given, place)?.into_iter().map(|clause| (key, clause)).collect(),
            };
            for run in clauses.chunk_by(|a, b| a.0 == b.0) {
                let clauses = run.iter().map(|it| it.1.clone()).collect();
                entries.push((run[0].0, Entry { part: part.clone(), clauses, settles: 0 }));
            }
        }
        Ok(entries)
    }
}

/// What holds on a side that has some entries of its `own`, in the order in which it is tried. The last has no part.
pub fn merged(own: &[&Entry], shared: &[&Entry]) -> Vec<Entry> {
    let whole = |list: &[&Entry]| {
        list.iter().filter(|it| it.part.is_none()).flat_map(|it| it.clauses.clone()).collect::<Vec<_>>()
    };
    let (first, base) = (whole(own), filled(&whole(own), &whole(shared)));
    let part = |entry: &&Entry, hidden: Subjects| {
        let clauses: Vec<Clause> = entry.clauses.iter().filter(|it| it.subjects & hidden == 0).cloned().collect();
        let settles = spoken(&clauses);
        (entry.part.is_some() && settles != 0).then(|| Entry {
            part: entry.part.clone(),
            clauses: filled(&clauses, &base),
            settles,
        })
    };
    let parts = own.iter().filter_map(|it| part(it, 0)).chain(shared.iter().filter_map(|it| part(it, spoken(&first))));
    let mut all: Vec<Entry> = parts.collect();
    all.push(Entry { part: None, clauses: base, settles: Subjects::MAX });
    all
}
