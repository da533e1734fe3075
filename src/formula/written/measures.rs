//! Places and measures: `T(0.5)`, `integral(T, left)` and `∫ T(L, y) dy`.

use super::placeholders::{Line, Measure, Place, cartesian};
use super::refusal::{Fault, Outcome};
use super::{Lowering, Value};
use crate::formula::graph::Expr;
use crate::formula::read::{Direction, Form, Measured, Part, Span, Symbol, utf16};
use crate::formula::var::Var;

impl Lowering<'_> {
    /// The coordinates in a bracket, which are given in order or by name.
    pub(super) fn place(&self, arguments: &[Part], span: Span) -> Outcome<Place> {
        let (variables, parts) = (&self.setting.names.variables, &self.syntax.parts);
        let dimension = if variables.are_ordinary() { 0 } else { self.coordinates.dimension };
        let (mut given, mut polar) = ([None, None, None], variables.polar);
        for (place, &argument) in arguments.iter().enumerate() {
            let (name, value) = match &parts[argument] {
                Form::Comparison(name, links) if links.len() == 1 => (Some(*name), Some(links[0].1)),
                Form::Name(it, _) if it.is_position() || *it == Symbol::Var(Var::T) => (Some(argument), None),
                _ => (None, Some(argument)),
            };
            let slot = match name.map(|name| &parts[name]) {
                None => Some(if place < dimension { place } else { 2 + place - dimension }),
                Some(Form::Name(Symbol::Var(Var::T), _)) => Some(2),
                Some(Form::Name(symbol, _)) if symbol.is_position() => {
                    polar = dimension == 2 && matches!(symbol, Symbol::Radius | Symbol::Angle);
                    Some(usize::from(matches!(symbol, Symbol::Angle | Symbol::Var(Var::Y))))
                }
                Some(_) => None,
            };
            let slot = slot.filter(|&slot| slot < 3 && given[slot].is_none()).ok_or(Fault::Place)?;
            given[slot] = value.map(|value| self.number(value)).transpose()?;
        }
        let [first, second, time] = given;
        let first = if dimension == 0 && self.setting.measured.is_some() {
            Some(self.setting.graph.constant(0.5))
        } else {
            first
        };
        Ok(Place { coordinates: [first, second], polar, time, span: span.start..span.end, part: self.values.len() })
    }

    /// Takes up the places that were left open within a span, as `T(L, y)` leaves one. They must agree.
    fn open_place(&self, span: Span) -> Outcome<Option<Place>> {
        let places = &mut self.setting.placeholders.borrow_mut().places;
        let own = places.split_off(places.partition_point(|place| place.span.start < span.start));
        let time = own.iter().find_map(|place| place.time.clone());
        let first = own.iter().find(|place| place.coordinates != [None, None]).or(own.first()).cloned();
        let agrees = |place: &Place| {
            let is_same =
                first.as_ref().is_some_and(|it| (&it.coordinates, it.polar) == (&place.coordinates, place.polar));
            (is_same || place.coordinates == [None, None]) && (place.time.is_none() || place.time == time)
        };
        if own.iter().all(agrees) { Ok(first.map(|first| Place { time, ..first })) } else { Err(Fault::Line) }
    }

    /// Enters the measure of each component of a value.
    fn measures(&self, value: &Value, model: impl Fn(Expr) -> Measure) -> Outcome<Value> {
        let of = |formula: &Expr| self.setting.placeholders.borrow_mut().measure(model(formula.clone()));
        Ok(match value {
            Value::Vector([x, y])
                if matches!(
                    model(x.clone()).kind,
                    Measured::At | Measured::Integral | Measured::Mean | Measured::Flux
                ) =>
            {
                Value::Vector([of(x)?, of(y)?])
            }
            _ => of(&self.coordinates.number(value)?)?.into(),
        })
    }

    /// What a measure is taken of. The root of a comparison is where its two sides meet.
    pub(super) fn operand(&self, kind: Measured, part: Part) -> Outcome<Value> {
        Ok(match &self.syntax.parts[part] {
            Form::Comparison(left, links) if kind == Measured::Root => {
                (self.number(*left)? - self.number(links[0].1)?).into()
            }
            _ => self.values[part].clone(),
        })
    }

    /// The limit of a value at the origin along a ray, since u_r and theta have none of their own there.
    fn along_ray(&self, value: &Value, angle: &Expr) -> Outcome<Value> {
        let [from, to] = self.setting.frame.ranges[0];
        let limit = |formula: &Expr| {
            // Second derivatives hold terms in 1/r that cancel only to rounding.
            let distance = (to - from) * if formula.depends_on(&[Var::Uxx, Var::Uxy, Var::Uyy]) { 1e-8 } else { 1e-30 };
            let [x, y] = cartesian(&self.setting.graph.constant(distance), angle);
            formula.substitute(&[(Var::X, x), (Var::Y, y)])
        };
        Ok(match value {
            Value::Vector(parts) => Value::Vector(parts.each_ref().map(limit)),
            _ => limit(&self.coordinates.number(value)?).into(),
        })
    }

    pub(super) fn measure(&self, kind: Measured, value: &Value, rest: &[Part], span: Span) -> Outcome<Value> {
        if kind != Measured::At && self.setting.names.variables.are_ordinary() {
            return Err(Fault::Ordinary);
        }
        let place = (kind == Measured::At).then(|| self.place(rest, span)).transpose()?;
        let point = place.as_ref().and_then(|place| place.position(self.coordinates.dimension));
        let (Some((field, text)), true) = (self.setting.measured, place.is_none() || point.is_some()) else {
            self.setting.placeholders.borrow_mut().places.extend(place);
            return Ok(value.clone());
        };
        let open = self.open_place(span)?;
        if open.as_ref().is_some_and(|open| open.coordinates != [None, None]) {
            return Err(Fault::Line);
        }
        let side = rest.iter().find_map(|&part| match self.syntax.parts[part] {
            Form::Name(Symbol::Side(local), span) => Some((self.syntax.locals[local].clone(), utf16(text, span))),
            _ => None,
        });
        let value = &match place.as_ref().filter(|place| place.polar).map(|place| &place.coordinates) {
            Some([Some(radius), Some(angle)]) if radius.is_zero() => self.along_ray(value, angle)?,
            _ => value.clone(),
        };
        let time = place.into_iter().chain(open).find_map(|place| place.time);
        let (field, span) = (field.to_owned(), utf16(text, span));
        let model =
            Measure { kind, formula: self.setting.graph.constant(0.0), point, line: None, time, side, field, span };
        self.measures(value, |formula| Measure { formula, ..model.clone() })
    }

    pub(super) fn integral(&self, integrand: Part, ranges: &[(Direction, Vec<Part>)], span: Span) -> Outcome<Value> {
        let (field, text) = self.setting.measured.expect("only values have integrals");
        if self.setting.names.variables.are_ordinary() {
            return Err(Fault::Ordinary);
        }
        let (graph, open, is_line) = (self.setting.graph, self.open_place(span)?, self.coordinates.dimension == 1);
        let stretch = |(direction, bounds): &(Direction, Vec<Part>)| {
            let polar = !is_line && matches!(direction, Direction::Radius | Direction::Angle);
            let axis = usize::from(matches!(direction, Direction::Y | Direction::Angle));
            let is_coordinate = !matches!(direction, Direction::Time | Direction::Normal) && (!is_line || axis == 0);
            let bound = |end: usize| {
                bounds.get(end).map_or(Ok(graph.constant([-f64::INFINITY, f64::INFINITY][end])), |&it| self.number(it))
            };
            if is_coordinate { Ok((axis, polar, [bound(0)?, bound(1)?])) } else { Err(Fault::Line) }
        };
        let (axis, polar, ends) = stretch(&ranges[0])?;
        let fixed = open.as_ref().filter(|it| it.coordinates != [None, None]);
        let across = match (ranges.get(1).map(stretch).transpose()?, fixed) {
            (None, _) if is_line => Vec::new(),
            (None, Some(it)) if it.polar == polar && it.coordinates[axis].is_none() => {
                it.coordinates[1 - axis].iter().cloned().collect()
            }
            (Some((other, own, ends)), None) if ranges.len() == 2 && other != axis && own == polar => ends.into(),
            _ => return Err(Fault::Line),
        };
        let line = Some(Line { axis, polar, across, ends });
        let (time, field, span) = (open.and_then(|place| place.time), field.to_owned(), utf16(text, span));
        let model = Measure {
            kind: Measured::Integral,
            formula: graph.constant(0.0),
            point: None,
            line,
            time,
            side: None,
            field,
            span,
        };
        self.measures(&self.values[integrand], |formula| Measure { formula, ..model.clone() })
    }
}
