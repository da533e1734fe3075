//! Which sides are periodic. It is read before the conditions, and holds for all unknowns.

use super::context::Context;
use super::domain::Domain;
use super::mesh_file::UNNAMED;
use super::reader::{Node, Table};
use super::side::{ALL, Side};
use super::unknown::{Condition, Flux, Kind};
use crate::error::{Error, Result, Warning, WarningCode};
use crate::formula::Var;
use crate::mesh::{Facet, Geometry, Motion, Period, Symmetry, Tiling, Twins};
use crate::text::Text;
use std::collections::BTreeSet;

const WORDS: &str = "periodic periódico periódica periodico periodica periódicos periódicas periodicos periodicas";

/// What the document says of a side.
#[derive(Clone)]
enum Said {
    Nothing,
    /// With its field.
    Periodic(String),
    Other,
}

/// The text of a condition, be it in a table.
fn text_of(node: &Node) -> Option<String> {
    let entry = |entries: Vec<(&str, Node)>| entries.iter().find(|it| it.0.eq_ignore_ascii_case("text"))?.1.text().ok();
    node.entries().map_or_else(|_| node.text().ok(), entry)
}

/// The unknown and the places of both equations of `u(0) = u(1), u'(0) = u'(1)`, which may have a time too.
fn stated(text: &str) -> Option<(String, Vec<String>)> {
    let text: String = text.split_whitespace().collect();
    let text = text.replace(",t)", ")").replace('′', "'");
    let term = |term: &str| {
        let (head, place) = term.strip_suffix(')')?.split_once('(')?;
        Some((head.to_owned(), place.to_owned()))
    };
    let equation = |equation: &str| {
        let (left, right) = equation.split_once('=')?;
        let ((head, first), (same, second)) = (term(left)?, term(right)?);
        (head == same && first != second).then_some((head, [first, second]))
    };
    let mut equations: Vec<_> = text.split([',', ';']).map(equation).collect::<Option<_>>()?;
    equations.sort_by_key(|it| it.0.len());
    let [(u, places), (slope, others)] = &equations[..] else { return None };
    matches!(slope.strip_prefix(u.as_str()), Some("'" | "_x"))
        .then(|| (u.clone(), places.iter().chain(others).cloned().collect()))
}

/// Whether an entry of `boundary` says that sides are periodic. Readers of conditions pass over it.
pub fn is_word(node: &Node) -> bool {
    let is_known = |text: &str| WORDS.split(' ').any(|word| word == text.trim().to_lowercase());
    text_of(node).is_some_and(|text| is_known(&text) || stated(&text).is_some())
}

/// The entries of `boundary` by their keys. One that is no table stands for `all`.
fn entries<'a>(root: &Table<'a>, domain: &Domain) -> Vec<(Option<usize>, Node<'a>)> {
    let Some(boundary) = root.get("boundary") else { return Vec::new() };
    let Ok(entries) = boundary.entries() else { return vec![(None, boundary.clone())] };
    let side = |is_key: &dyn Fn(&str) -> bool| {
        let named =
            domain.named.iter().position(|side| is_key(&side.name) || side.alias.as_deref().is_some_and(is_key));
        named.map(Some).or(is_key(ALL).then_some(None))
    };
    let known = |(key, node): (&str, Node<'a>)| {
        Some((side(&|name| name == key.trim()).or_else(|| side(&|name| name.eq_ignore_ascii_case(key.trim())))?, node))
    };
    entries.into_iter().filter_map(known).collect()
}

/// The field of the word among the entries of one key.
fn word_in(list: &Node, is_all: bool, domain: &Domain, context: &Context) -> Result<Option<String>> {
    let nodes = list.list();
    let Some(place) = nodes.iter().position(is_word) else { return Ok(None) };
    let node = &nodes[place];
    if node.entries().is_ok_and(|entries| entries.len() > 1) || (nodes.len() > 1 && !is_all) {
        return Err(list.error(text!(
            "A side is periodic as a whole, so it takes no where and no other condition. Write only \"periodic\" here."
        )));
    }
    // A file tells which edges are periodic. Elsewhere an earlier entry would seem to come first.
    if place > 0 && !domain.geometry.as_ref().is_some_and(Geometry::is_file) {
        return Err(node.error(text!("Put \"periodic\" first in this list. The others then hold on what it leaves.")));
    }
    if let Some((u, places)) = text_of(node).and_then(|text| stated(&text)) {
        let is_end = |place: &String, end: f64| {
            let at = context.scope.read(&node.path, place, &[]).ok().and_then(|it| it.expr.as_constant());
            at.is_some_and(|at| (at - end).abs() <= domain.resolution(0))
        };
        let has_ends = |pair: &[String]| domain.ranges[0].iter().all(|&end| pair.iter().any(|it| is_end(it, end)));
        if context.dimension != 1 || context.scope.variables().unknowns != [u] || !places.chunks(2).all(has_ends) {
            return Err(node.error(text!(
                "Only the two ends of an interval can be joined by equations. Correct the places, or write \"periodic\"."
            )));
        }
    }
    Ok(Some(node.path.clone()))
}

/// The opposite sides of a box or a sector.
fn opposite(domain: &Domain) -> Vec<Period> {
    let side = |name: &str| domain.named.iter().position(|side| side.name == name);
    if let Some(([from, to], start, end)) = domain.sector.and_then(|it| Some((it.angles, side("start")?, side("end")?)))
    {
        return vec![Period { sides: [start, end], motion: Motion::rotation(to - from) }];
    }
    let along = |(axis, [from, to]): (usize, &[f64; 2])| Period {
        sides: [2 * axis, 2 * axis + 1],
        motion: Motion::translation([0, 1].map(|own| if own == axis { to - from } else { 0.0 })),
    };
    domain.ranges.iter().enumerate().filter(|_| domain.is_box).map(along).collect()
}

/// The sides that have outer edges with no twin.
fn partial(tiling: &Tiling, links: &[Vec<Twins>]) -> BTreeSet<usize> {
    let linked: BTreeSet<Facet> = links.iter().flatten().flat_map(|twins| twins.facets).collect();
    let single = tiling.edges_on(&|_| true).into_iter().filter(|edge| !linked.contains(&edge.0));
    single.flat_map(|edge| tiling.sides_at(edge.0)).copied().collect()
}

/// Where only some of the edges in no group are to be periodic, gives those two sides of their own.
fn part_unnamed(tiling: &mut Tiling, links: &[Vec<Twins>], named: &mut Vec<Side>, said: &mut Vec<Said>, all: bool) {
    let is_unnamed = |side: &usize| named[*side].name == UNNAMED && named[*side].alias.is_none();
    let Some(unnamed) = partial(tiling, links).into_iter().find(is_unnamed) else { return };
    let has_name = |facet: Facet| tiling.sides_at(facet) != [unnamed];
    let is_wanted = match said[unnamed] {
        Said::Periodic(_) => true,
        Said::Nothing => all,
        Said::Other => all && !links.iter().flatten().any(|twins| twins.facets.into_iter().all(has_name)),
    };
    let is_said = |facet: Facet| tiling.sides_at(facet).iter().any(|&side| matches!(said[side], Said::Periodic(_)));
    let parts = [0, 1].map(|end| -> Vec<Facet> {
        let own = links.iter().flatten().filter(|twins| is_wanted || is_said(twins.facets[1 - end]));
        own.map(|twins| twins.facets[end]).filter(|&facet| !has_name(facet)).collect()
    });
    let inherited = if let Said::Periodic(_) = said[unnamed] { said[unnamed].clone() } else { Said::Nothing };
    for (facets, number) in parts.iter().zip(1..).filter(|it| !it.0.is_empty()) {
        let mut name = format!("periodic{number}");
        while named.iter().any(|side| side.name == name) {
            name.push('_');
        }
        tiling.relabel(facets, named.len());
        named.push(Side::outer(&name));
        said.push(inherited.clone());
        if let Said::Periodic(_) = inherited {
            said[unnamed] = Said::Nothing;
        }
    }
}

/// The opposite sides of a file, and the sides that are periodic only in part.
fn linked(domain: &mut Domain, said: &mut Vec<Said>, all: bool) -> Result<(Vec<Period>, BTreeSet<usize>)> {
    let Some(Geometry::File(tiling)) = &mut domain.geometry else { return Ok((opposite(domain), BTreeSet::new())) };
    let links = domain.links.clone()?;
    part_unnamed(tiling, &links, &mut domain.named, said, all);
    let (partial, mut periods) = (partial(tiling, &links), Vec::new());
    // Of the groups that an edge is in, the one that is meant.
    let rank = |side: &usize| {
        (!matches!(said[*side], Said::Periodic(_)), partial.contains(side), matches!(said[*side], Said::Nothing))
    };
    for twins in links.iter().flatten() {
        let sides =
            twins.facets.map(|facet| tiling.sides_at(facet).iter().copied().min_by_key(rank).unwrap_or_default());
        let period = Period { sides, motion: twins.motion };
        periods.extend((!periods.contains(&period)).then_some(period));
    }
    Ok((periods, partial))
}

/// Why two opposite sides cannot be joined.
fn obstacle(Period { sides, motion }: &Period, domain: &Domain) -> Option<Text> {
    if sides.iter().any(|&side| domain.is_cut(side)) {
        return Some(text!("An infinite end cannot be periodic. Give this axis the length of one period."));
    }
    let moves_radius = motion.turns() || motion.shift[0].abs() > 1e-6 * motion.shift[1].abs();
    (domain.symmetry != Symmetry::Plane && moves_radius)
        .then(|| text!("Under a symmetry the radius cannot be periodic. Give its ends a value or a flux."))
}

fn no_opposite(domain: &Domain, field: &str) -> Error {
    let message = if domain.geometry.as_ref().is_some_and(Geometry::is_file) {
        text!(
            "The file does not say what is opposite this side, or all of it. Declare it with Periodic Curve in Gmsh, \
             and give it a physical curve of its own."
        )
    } else {
        text!(
            "No side is opposite this one. Periodic sides are the ends of an interval, the sides of a rectangle, start \
             and end of a sector, and those that a Gmsh file joins. Give this one a value or a flux."
        )
    };
    Error::input(field, message)
}

fn one_sided(domain: &Domain, [own, other]: [usize; 2]) -> Text {
    text!(
        "The side {own} cannot be periodic, since the opposite side, {other}, has another condition. Remove that one, or \
         give {own} a condition too.",
        own = domain.named[own].name.as_str(),
        other = domain.named[other].name.as_str()
    )
}

/// Fills in the periods of a domain, whose symmetry must be known.
pub fn read(root: &Table, domain: &mut Domain, context: &Context) -> Result<()> {
    let (mut said, mut all) = (vec![Said::Nothing; domain.named.len()], None);
    for (side, list) in entries(root, domain).into_iter().filter(|entry| !entry.1.list().is_empty()) {
        let word = word_in(&list, side.is_none(), domain, context)?;
        match side {
            Some(side) => said[side] = word.map_or(Said::Other, Said::Periodic),
            None => all = word,
        }
    }
    if all.is_none() && !said.iter().any(|it| matches!(it, Said::Periodic(_))) {
        if !domain.links.as_ref().is_ok_and(Vec::is_empty) {
            let message = text!(
                "This file has a $Periodic section, but no side is periodic. To join its sides, set boundary.all = \
                 \"periodic\"."
            );
            context.warn(Warning::new(WarningCode::Ignored, message).at("domain.mesh"));
        }
        return Ok(());
    }
    let (mut left, partial) = linked(domain, &mut said, all.is_some())?;
    let is_free = |period: &&Period| period.sides.iter().all(|&side| matches!(said[side], Said::Nothing));
    let free: Vec<usize> = left.iter().filter(is_free).flat_map(|period| period.sides).collect();
    if let Some(field) = &all {
        free.into_iter().for_each(|side| said[side] = Said::Periodic(field.clone()));
    }
    let next = |left: &[Period], said: &[Said]| {
        let mut ends = (0..left.len()).flat_map(|place| [(place, 0), (place, 1)]);
        ends.find_map(|(place, end)| match &said[left[place].sides[end]] {
            Said::Periodic(field) => Some((place, end, field.clone())),
            _ => None,
        })
    };
    while let Some((place, end, field)) = next(&left, &said) {
        let period = left.remove(place);
        let [own, other] = [end, 1 - end].map(|end| period.sides[end]);
        let conflict = matches!(said[other], Said::Other).then(|| one_sided(domain, [own, other]));
        if let Some(message) = obstacle(&period, domain).or(conflict) {
            return Err(Error::input(&field, message));
        }
        said[other] = Said::Periodic(field);
        domain.periods.push(period);
    }
    for (side, said) in said.iter().enumerate() {
        if let Said::Periodic(field) = said
            && (!domain.is_periodic(side) || partial.contains(&side))
        {
            return Err(no_opposite(domain, field));
        }
    }
    let Some(field) = all else { return Ok(()) };
    let mut halves =
        left.iter().filter(|it| obstacle(it, domain).is_none()).flat_map(|it| [it.sides, [it.sides[1], it.sides[0]]]);
    let lone = halves.find(|[own, _]| matches!(said[*own], Said::Nothing)).map(|sides| one_sided(domain, sides));
    if domain.periods.is_empty() {
        let nothing =
            (!left.is_empty()).then(|| text!("No pair of sides is left to be periodic. Remove the conditions of one."));
        return Err(lone.or(nothing).map_or_else(|| no_opposite(domain, &field), |it| Error::input(&field, it)));
    }
    lone.into_iter().for_each(|message| context.warn(Warning::new(WarningCode::Ambiguous, message).at(&field)));
    Ok(())
}

/// Those with which every unknown's list starts. The total fluxes of twin facets cancel, so neither has a term.
pub fn conditions(domain: &Domain, context: &Context) -> Vec<Condition> {
    let on = |side| Condition {
        periodic: true,
        ..Condition::on(Some(side), Kind::TotalFlux, context.default("boundary", "0"))
    };
    (0..domain.named.len()).filter(|&side| domain.is_periodic(side)).map(on).collect()
}

/// Equal slopes at the two ends are equal fluxes only if the flux has the same law at both.
pub fn check_slopes(root: &Table, domain: &Domain, flux: &Flux) -> Result<()> {
    let is_stated = |node: &Node| text_of(node).is_some_and(|text| stated(&text).is_some());
    let Some(node) = entries(root, domain).iter().flat_map(|it| it.1.list()).find(is_stated) else { return Ok(()) };
    let ([from, to], inwards, total) = (domain.ranges[0], domain.resolution(0), &flux.total()[0]);
    let [first, last] = [from + inwards, to - inwards]
        .map(|x| total.at(&[(Var::X, x), (Var::T, 0.618), (Var::U, 0.707), (Var::Ux, 0.377)]));
    if (first - last).abs() <= 1e-7 * (first.abs() + last.abs()) {
        return Ok(());
    }
    let message = text!(
        "The coefficients differ at the two ends, so equal slopes are not equal fluxes. Write \"periodic\" to join the \
         fluxes, or divide the equation by the factor of the second derivative."
    );
    Err(Error::unsupported(&node.path, message))
}
