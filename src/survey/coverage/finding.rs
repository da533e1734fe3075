//! What the quadrature of one mesh and one step makes of one formula, beside a closer look and the formula's bounds.

use super::datum::Datum;
use super::witness::{Block, Search};
use crate::basis::Rule;
use crate::field::{CellBatch, CellValues, Enclosure, Space, Span};
use crate::formula::Interval;

/// Boole's rule, against which a step's own is checked.
const BOOLE: [(f64, f64); 5] =
    [(0.0, 7.0 / 90.0), (0.25, 32.0 / 90.0), (0.5, 12.0 / 90.0), (0.75, 32.0 / 90.0), (1.0, 7.0 / 90.0)];

/// The same cells or facets with the method's own points, and with more that reach their edges.
pub struct Points {
    pub own: Vec<CellBatch>,
    pub close: Vec<CellBatch>,
}

/// A span of time, and the fractions of it at which a scheme looks at the data, each with its weight.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub times: Interval,
    pub rule: &'a [(f64, f64)],
}

impl Window<'_> {
    pub const STEADY: Self = Self { times: Interval { low: 0.0, high: 0.0, breaks: false }, rule: &[] };
}

/// All integrals are over space, and are means over the window.
#[derive(Clone, Default)]
pub struct Finding {
    /// The integral of the formula's size.
    pub gross: f64,
    /// What the method's points miss of the integral, and what its times do, with their signs.
    pub missed: [f64; 2],
    /// The integral of what no point of the method sees at all.
    pub hidden: f64,
    /// Each cell that errs, with its error and the part of that which is hidden.
    pub cells: Vec<(usize, [f64; 2])>,
    /// The first time at which the mesh would see something that the scheme's times pass over.
    pub pulse: Option<f64>,
}

/// A formula at the points of one cell or facet, at one time.
struct Sampled {
    cell: usize,
    facet: Option<usize>,
    volume: f64,
    integral: f64,
    gross: f64,
    /// Of each term.
    spans: Vec<Span>,
}

fn sample(datum: &Datum, space: &Space, batches: &[CellBatch], time: f64) -> Vec<Sampled> {
    let (mut cell_values, mut found) = (CellValues::default(), Vec::new());
    for batch in batches {
        cell_values.place(space, batch, time);
        cell_values.run(&datum.samples);
        for (cell, points) in batch.spans() {
            let (row, weights) = (|row| &cell_values.outputs.row(row)[points.clone()], &cell_values.mapping.weight);
            let parts = |of: usize| row(of).iter().zip(&weights[points.clone()]).map(|(value, weight)| value * weight);
            found.push(Sampled {
                cell,
                facet: batch.rule.facet,
                volume: weights[points.clone()].iter().sum(),
                integral: parts(0).sum(),
                // Terms may cancel, as those of a derived source do, and leave nothing but rounding.
                gross: (0..=datum.terms.len()).map(|of| parts(of).map(f64::abs).sum()).fold(0.0, f64::max),
                spans: (1..=datum.terms.len()).map(|term| Span::EMPTY.with(row(term))).collect(),
            });
        }
    }
    found
}

fn total(parts: impl Iterator<Item = f64>) -> f64 {
    parts.filter(|part| part.is_finite()).sum()
}

/// The integral of the formula's size at one time.
pub fn gross(datum: &Datum, space: &Space, points: &Points, time: f64) -> f64 {
    total(sample(datum, space, &points.own, time).iter().map(|cell| cell.gross))
}

fn spread(span: Span) -> f64 {
    span.most - span.least
}

impl Finding {
    /// What has less mass than `negligible` times the formula's usual size, or its present one, is not looked for.
    pub fn new(datum: &Datum, space: &Space, points: &Points, window: Window, negligible: f64, usual: f64) -> Self {
        let time = |fraction: f64| window.times.low + fraction * window.times.width();
        let stepped = datum.moves() && window.times.width() > 0.0;
        let mut fractions = vec![1.0];
        if stepped {
            for (fraction, _) in BOOLE.iter().chain(window.rule) {
                fractions.extend((!fractions.contains(fraction)).then_some(fraction));
            }
        }
        let own: Vec<_> = fractions.iter().map(|&it| sample(datum, space, &points.own, time(it))).collect();
        let by_rule = |rule: &[(f64, f64)], part: fn(&Sampled) -> f64| -> f64 {
            let cells = |fraction: f64| &own[fractions.iter().position(|&it| it == fraction).unwrap_or(0)];
            rule.iter().map(|&(fraction, weight)| weight * total(cells(fraction).iter().map(part))).sum()
        };
        let mut finding = Self { gross: by_rule(&BOOLE, |cell| cell.gross), ..Self::default() };
        if stepped && !window.rule.is_empty() && !datum.is_cut {
            finding.missed[1] = by_rule(&BOOLE, |cell| cell.integral) - by_rule(window.rule, |cell| cell.integral);
        }
        let least = negligible * usual.max(finding.gross);
        let close = sample(datum, space, &points.close, window.times.high);
        for (slot, close) in close.iter().enumerate() {
            let (enclosure, last) = (Enclosure::new(&space.mesh, close.cell, close.facet), &own[0][slot]);
            let (mut hidden, mut is_exempt) = (0.0, !(close.integral + last.integral).is_finite());
            for (index, term) in datum.terms.iter().enumerate() {
                let bound = |[s, t, part]: Block| {
                    enclosure.bound(&term.program, [s, t], Interval::new(time(part.low), time(part.high)))
                };
                let (near, coarse) = (close.spans[index], last.spans[index]);
                // A pole on the edge of a cell is plain to the solution's own estimate, and no rule integrates it.
                let soars = !close.integral.is_finite() || near.size() > 1e3 * coarse.size();
                let is_cut = datum.is_cut && bound([Interval::new(0.0, 1.0); 3]).breaks;
                if (soars || is_cut) && enclosure.may_be_unbounded(&term.program, window.times) {
                    is_exempt = true;
                    continue;
                }
                is_exempt |= is_cut;
                if spread(near) > 4.0 * spread(coarse) + 1e-9 * near.size() && !is_cut {
                    hidden += spread(near) * close.volume / points.close[0].rule.points.len() as f64 / 8.0;
                }
                // On an interval the method finds every break by itself, and looks between them.
                let is_found = is_cut && enclosure.dimension() == 1;
                let between_breaks = |fraction: f64| {
                    let rule = enclosure.rule_between_breaks(&term.program, time(fraction), 4).unwrap_or_default();
                    let at = |&[s, _]: &[f64; 2]| bound([s, 0.0, fraction].map(Interval::point)).low;
                    Span::EMPTY.with(&rule.points.iter().map(at).collect::<Vec<_>>())
                };
                let seen = own.iter().fold(near, |seen, cells| seen.join(cells[slot].spans[index]));
                let seen = fractions.iter().filter(|_| is_found).fold(seen, |seen, &it| seen.join(between_breaks(it)));
                let sides = [0, 1].map(|side| term.in_space && side < enclosure.dimension());
                let varies = [sides[0], sides[1], term.in_time && stepped];
                let search = Search { bound: &bound, varies, seen, least: least / close.volume };
                let Some(witness) = (!seen.is_empty()).then(|| search.run()).flatten() else { continue };
                // If the mesh would see it at that time, then the step is to blame.
                let when = time(witness.at[2]);
                let gap = |span: Span| (witness.value - span.most).max(span.least - witness.value);
                let is_seen_then = varies[2] && {
                    let rule = |_| Rule::clone(&batch_of(&points.close, slot).rule);
                    let then = sample(datum, space, &CellBatch::over_cells(space, [close.cell], rule), when);
                    let more = if is_found { between_breaks(witness.at[2]) } else { Span::EMPTY };
                    gap(then[0].spans[index].join(more)) < 0.7 * gap(seen)
                };
                if is_seen_then {
                    finding.pulse = Some(finding.pulse.map_or(when, |first| first.min(when)));
                } else {
                    hidden += witness.mass * close.volume;
                }
            }
            let missed = if is_exempt { 0.0 } else { close.integral - last.integral };
            (finding.missed[0], finding.hidden) = (finding.missed[0] + missed, finding.hidden + hidden);
            finding
                .cells
                .extend((missed.abs() + hidden > least).then_some((close.cell, [missed.abs() + hidden, hidden])));
        }
        finding
    }
}

/// The batch that holds the cell or facet with this place among all.
fn batch_of(batches: &[CellBatch], mut slot: usize) -> &CellBatch {
    let holds = |batch: &&CellBatch| slot.checked_sub(batch.cells.len()).map(|rest| slot = rest).is_none();
    batches.iter().find(holds).expect("the slot is in a batch")
}
