//! Texts that are more than a formula: equations, conditions, and the values that are asked of a solution.

use super::glossary::{Named, declare};
use super::graph::Expr;
use super::read::{
    Clauses, Form, Grammar, MeaningOfS, Names, Relation, Role, Span, Symbol, Syntax, Words, by_any_grammar, candidates,
    clipped, has_derivative_along, is_too_long, parse_with, plain_name, utf16,
};
use super::scope::{Formula, Scope, built_in};
use super::var::{Var, Vars};
use super::variables::Variables;
use super::written::{self, Coefficients, Coordinates, Frame, Measure, Place, Refusal, Setting, Value};
use crate::error::{Error, Result};
use std::rc::Rc;

/// Mistakes in the user's names are reported later.
pub(super) fn names_of(variables: Variables, given: &[Named]) -> Names {
    let mut names = Names::new(variables);
    given.iter().for_each(|it| names.add(&it.name, it.constant).unwrap_or_default());
    names
}

/// The name by which an equation is differentiated in time. `variables` has no unknowns yet.
pub fn find_time(variables: &Variables, given: &[Named], equation: &str) -> String {
    let is_time = |name: &&str| {
        let names = names_of(Variables { time: (*name).to_owned(), ..variables.clone() }, given);
        !variables.coordinates().contains(name)
            && !is_too_long(equation)
            && has_derivative_along(equation, &names, true)
    };
    let is_for_u = has_u(variables, given, equation, Role::Equation) == Some(true);
    Variables::OTHER_TIMES.into_iter().find(|name| !is_for_u && is_time(name)).unwrap_or("t").to_owned()
}

/// Whether a text holds u, if the basic grammar can read it with that as the unknown.
fn has_u(variables: &Variables, given: &[Named], text: &str, role: Role) -> Option<bool> {
    let usual = declare(Variables { unknowns: vec!["u".to_owned()], ..variables.clone() }, given).ok()?;
    let words = Words::new(&usual, Grammar { role, extended: false });
    Some(parse_with("", text, words, &|_| false).ok()?.symbols().any(|(symbol, _)| symbol.is_of_unknown()))
}

/// The names that may be the unknowns of some equations, the likeliest first. `variables` has no unknowns yet.
pub fn find_unknowns(variables: &Variables, given: &[Named], equations: &[&str], conditions: &[&str]) -> Vec<String> {
    let defined = given.iter().filter(|it| !it.constant).map(|it| it.text.as_str()).collect::<Vec<_>>();
    let has_u = |text: &&str, role| has_u(variables, given, text, role);
    // An equation that can be read as one for u is that, whatever else it differentiates.
    let is_defined_by_u =
        || defined.iter().any(|text| has_u(text, Role::Formula(MeaningOfS::UnlessNamed)) == Some(true));
    if equations.first().and_then(|text| has_u(text, Role::Equation)).is_some_and(|has| has || is_defined_by_u()) {
        return vec!["u".to_owned()];
    }
    let short = |texts: &[&str]| texts.iter().all(|text| !is_too_long(text));
    let texts = [equations, &defined].concat();
    if short(&texts) && short(conditions) {
        let all = candidates(&texts, conditions, &names_of(variables.clone(), given));
        all.into_iter().filter(|it| it.order > 0 || it.enclosed).map(|it| it.name).collect()
    } else {
        Vec::new()
    }
}

/// One condition, as it was stated.
pub struct Stated {
    /// Its left side less its right.
    pub gap: Expr,
    /// Its left side.
    pub left: Expr,
    /// Whether it says `auto`, which is 0 in the gap.
    pub derived: bool,
    /// The places that it names. One that was named in a clause has an empty span.
    pub places: Vec<Place>,
}

/// How an equation is taken apart into coefficients.
#[derive(Clone, Copy)]
pub struct Sought {
    /// Those of its divergence.
    pub coordinates: Coordinates,
    /// The power of the radius that it is divided by first.
    pub metric: f64,
}

/// The second derivatives and the rate of the first unknown.
fn higher() -> Vars {
    Var::set(&[Var::Uxx, Var::Uxy, Var::Uyy, Var::Rate])
}

impl Scope {
    /// Reads a whole equation, whose coefficients may depend only on `allowed`. They are those of its left side less
    /// its right. The formula is for typesetting, and computes nothing.
    pub fn equation(
        &self,
        field: &str,
        text: &str,
        allowed: &[Var],
        sought: Sought,
    ) -> Result<(Formula, Coefficients)> {
        by_any_grammar(&self.glossary.names, Role::Equation, |words| {
            let (syntax, allowed) = (parse_with(field, text, words, &|place| self.varies(place))?, Var::set(allowed));
            self.check_chain(&syntax, field, text)?;
            let vars = self.vars_of_names(field, text, &syntax, allowed | higher())?;
            let found = self.coefficients(&syntax, self.setting(&|symbol| self.meaning(symbol)), sought);
            let found = found.map_err(|refusal| refusal.error(field, text, self.variables()))?;
            for coefficient in found.a.as_flattened().iter().chain(&found.b).chain([&found.d, &found.m]) {
                self.vars_of_expr(field, coefficient, allowed)?;
            }
            for coefficient in [&found.c, &found.f] {
                self.vars_of_expr(field, coefficient, allowed | Var::Rate.bit())?;
            }
            self.note_names(&syntax);
            Ok((self.finished(field, Rc::new(syntax), vars, self.graph().constant(0.0)), found))
        })
    }

    /// The terms of an equation. Definitions with derivatives are lowered again, so that their divergences are kept
    /// whole too.
    pub(super) fn terms(
        &self,
        syntax: &Syntax,
        base: Setting,
        coordinates: Coordinates,
    ) -> std::result::Result<Value, Refusal> {
        let (frame, syntaxes) = (Frame { coordinates, ..base.frame }, &self.glossary.syntaxes);
        let mut needed = vec![false; syntaxes.len()];
        syntax.uses().for_each(|place| needed[place] = true);
        for &place in self.order.iter().rev() {
            syntaxes[place].uses().for_each(|inner| needed[inner] |= needed[place]);
        }
        let mut kept: Vec<Option<Value>> = vec![None; syntaxes.len()];
        let lowered = |syntax: &Syntax, kept: &[Option<Value>]| {
            let own = |symbol| if let Symbol::User(place) = symbol { kept[place].clone() } else { None };
            let meaning = &|symbol| own(symbol).unwrap_or_else(|| (base.meaning)(symbol));
            written::whole(syntax, Setting { meaning, frame, ..base })
        };
        let holds_unknown = |place: usize| self.named(place).formula.vars & Var::OF_UNKNOWNS != 0;
        for &place in self.order.iter().filter(|&&it| needed[it] && self.named(it).has_calculus && holds_unknown(it)) {
            kept[place] = Some(lowered(&syntaxes[place], &kept).map_err(|refusal| Refusal(refusal.0, None))?);
        }
        lowered(syntax, &kept)
    }

    pub(super) fn coefficients(
        &self,
        syntax: &Syntax,
        base: Setting,
        sought: Sought,
    ) -> std::result::Result<Coefficients, Refusal> {
        let is_radial = self.variables().axes[0] == "r";
        let radius = built_in(if is_radial { Symbol::Var(Var::X) } else { Symbol::Radius }, base.graph, &base.frame);
        let terms = self.terms(syntax, base, sought.coordinates)?.map(&|term| term / radius.powf(sought.metric));
        let curvilinear = is_radial || self.glossary.holds(syntax, &Syntax::has_polar_derivative);
        Coefficients::of(terms, sought.coordinates, curvilinear, is_radial).map_err(|fault| Refusal(fault, None))
    }

    /// In `∇²u = u_xx + u_yy = 0` all but the last side must be one thing, written in several ways.
    pub(super) fn check_chain(&self, syntax: &Syntax, field: &str, text: &str) -> Result<()> {
        let sides = syntax.sides(syntax.root());
        let values = (sides.len() > 2).then(|| written::values(syntax, self.setting(&|symbol| self.meaning(symbol))));
        let Some(values) = values.transpose().map_err(|refusal| refusal.error(field, text, self.variables()))? else {
            return Ok(());
        };
        let numbers: Vec<Expr> =
            sides.iter().map(|&side| self.single(&values[side], field, text)).collect::<Result<_>>()?;
        if numbers[1..sides.len() - 1].iter().all(|other| (other - &numbers[0]).vanishes()) {
            return Ok(());
        }
        let last = text.rfind('=').unwrap_or_default();
        let message = text!("An equation has two sides and one = between them, as in -u'' + u = sin(x).");
        Err(Error::input(field, message)
            .spanning(utf16(text, Span { start: last, end: last + usize::from(text.contains('=')) })))
    }

    /// Reads the conditions in a text. In `u(0) = u(1) = 0` there are two. The formula is for typesetting.
    pub fn conditions(&self, field: &str, text: &str, allowed: &[Var]) -> Result<(Formula, Vec<Stated>)> {
        let words = Words::new(&self.glossary.names, Grammar { role: Role::Conditions, extended: true });
        let (mut syntax, allowed) = (parse_with(field, text, words, &|place| self.varies(place))?, Var::set(allowed));
        self.name_exact_solutions(&mut syntax);
        let vars = self.vars_of_names(field, text, &syntax, allowed)?;
        self.placeholders.borrow_mut().places.clear();
        let values = self.counted(field, || {
            let values = written::values(&syntax, self.setting(&|symbol| self.meaning(symbol)));
            values.map_err(|refusal| refusal.error(field, text, self.variables()))
        })?;
        let mut places = std::mem::take(&mut self.placeholders.borrow_mut().places);
        places.iter_mut().for_each(|it| it.span = utf16(text, Span { start: it.span.start, end: it.span.end }));

        // The clause that each part belongs to, which for a part of an equation is one of its sides.
        let (Clauses { equations, places: clauses, .. }, mut owners) =
            (&syntax.clauses, (0..syntax.parts.len()).collect::<Vec<_>>());
        for part in (0..syntax.parts.len()).rev().filter(|part| !equations.contains(part)) {
            syntax.parts[part].operands().into_iter().for_each(|inner| owners[inner] = owners[part]);
        }
        // "At x = 0" comes before its equations or after them, as the first one does.
        let leads = clauses.first() < equations.first();
        for &clause in clauses {
            let next = equations.partition_point(|&equation| equation < clause);
            owners[clause] = equations[if leads { next.min(equations.len() - 1) } else { next.saturating_sub(1) }];
        }
        let mut stated = Vec::new();
        for &equation in equations {
            let sides = syntax.sides(equation);
            let (&last, others) = sides.split_last().expect("an equation has sides");
            for &side in others {
                let gaps = values[side].clone().plus(values[last].map(&|it| -it));
                let gaps = gaps.map_err(|fault| self.refuse(fault, field, text))?;
                let (lefts, derived) = (values[side].components(), self.says_auto(&syntax, last));
                for (part, gap) in self.parts(&gaps, field, text)?.into_iter().enumerate() {
                    self.vars_of_expr(field, &gap, allowed)?;
                    let own = places.iter().filter(|place| [side, last, equation].contains(&owners[place.part]));
                    let left = lefts.get(part).unwrap_or(&gap).clone();
                    stated.push(Stated { gap, left, derived, places: own.cloned().collect() });
                }
            }
        }
        self.note_names(&syntax);
        Ok((self.finished(field, Rc::new(syntax), vars, self.graph().constant(0.0)), stated))
    }

    fn parse_measured(&self, named: &Named, role: Role, values: &[String]) -> Result<Syntax> {
        // A value may be called n or T_max, and still use what that name otherwise means.
        let own = plain_name(&named.name);
        let others: Vec<String> =
            values.iter().map(|name| if *name == own { String::new() } else { name.clone() }).collect();
        let words = Words::new(&self.glossary.names, Grammar { role, extended: true }).with_values(&others);
        parse_with(&named.field, &named.text, words, &|place| self.varies(place))
    }

    /// `part` picks the number from the values of all the parts.
    fn measured(
        &self,
        Named { field, text, .. }: &Named,
        syntax: Syntax,
        values: &[Option<Formula>],
        part: fn(&Syntax, &[Value]) -> Value,
    ) -> Result<Formula> {
        let vars = self.vars_of_names(field, text, &syntax, !(Var::PLACEHOLDERS | Var::S.bit()))?;
        let meaning = |symbol| match symbol {
            Symbol::Value(place) => values[place].as_ref().expect("values are read in order").expr.clone().into(),
            _ => self.meaning(symbol),
        };
        self.placeholders.borrow_mut().places.clear();
        let parts = self.counted(field, || {
            let parts = written::values(&syntax, Setting { measured: Some((field, text)), ..self.setting(&meaning) });
            parts.map_err(|refusal| refusal.error(field, text, self.variables()))
        })?;
        let mut expr = self.single(&part(&syntax, &parts), field, text)?;
        if self.variables().are_ordinary() {
            expr = self.taken_anywhere(&expr, field).map_err(|fault| self.refuse(fault, field, text))?;
        }
        self.note_names(&syntax);
        Ok(self.finished(field, Rc::new(syntax), vars, expr))
    }

    /// Reads values, which may use each other in any order, and an event. Each is a formula of [`Var::Measure`]s. That
    /// of an equation is its left side less its right, and any other event is 1 where it holds and -1 elsewhere.
    pub fn values(&self, given: &[Named], event: Option<&Named>) -> Result<(Vec<Formula>, Option<Formula>)> {
        let names: Vec<String> = given.iter().map(|it| plain_name(&it.name)).collect();
        let syntaxes = given.iter().map(|named| self.parse_measured(named, Role::Value, &names).map(Some));
        let (mut syntaxes, mut done) = (syntaxes.collect::<Result<Vec<_>>>()?, vec![None; given.len()]);
        while let Some(first) = syntaxes.iter().position(Option::is_some) {
            let waits = |syntax: &Syntax| {
                syntax.symbols().find(|(symbol, _)| matches!(*symbol, Symbol::Value(place) if done[place].is_none()))
            };
            let Some(next) = syntaxes.iter().position(|it| it.as_ref().is_some_and(|it| waits(it).is_none())) else {
                let (Named { name, field, text, .. }, link) = (&given[first], syntaxes[first].as_ref().and_then(waits));
                let message = text!(
                    "{name} needs a value that is given in terms of itself. Write it without that.",
                    name = clipped(name)
                );
                return Err(Error { span: link.map(|link| utf16(text, link.1)), ..Error::input(field, message) });
            };
            let syntax = syntaxes[next].take().expect("it was waiting");
            done[next] = Some(self.measured(&given[next], syntax, &done, |_, parts| parts[parts.len() - 1].clone())?);
        }
        let event = event.map(|named| {
            let syntax = self.parse_measured(named, Role::Event, &names)?;
            if !matches!(syntax.parts.last(), Some(Form::Comparison(..) | Form::All(_) | Form::Any(_) | Form::Not(_))) {
                let message = text!(
                    "Say what is to hold, as in {u}(0) = 50 or mean({u}) < 50.",
                    u = self.variables().unknowns[0]
                );
                return Err(Error::input(&named.field, message));
            }
            self.measured(named, syntax, &done, signed_event)
        });
        let event = event.transpose()?;
        Ok((done.into_iter().flatten().collect(), event))
    }

    /// Those of all the values, by their numbers.
    pub fn measures(&self) -> Vec<Measure> {
        self.placeholders.borrow().measures.clone()
    }

    /// The argument of a [`Var::Delta`].
    pub fn delta_argument(&self, place: u16) -> Expr {
        self.placeholders.borrow().deltas[usize::from(place)].clone()
    }
}

impl Formula {
    /// Whether it was typed as an equation, so that it is typeset with both of its sides.
    pub fn is_statement(&self) -> bool {
        !self.syntax.clauses.equations.is_empty()
    }

    /// Whether it is an event that holds where it is 0, and not wherever it is positive.
    pub fn is_equality(&self) -> bool {
        matches!(self.syntax.parts.last(), Some(Form::Comparison(_, links)) if matches!(links[..], [(Relation::Equal, _)]))
    }
}

/// A single comparison is continuous in its two sides, which helps to find when it first holds.
fn signed_event(syntax: &Syntax, parts: &[Value]) -> Value {
    let number = |part: usize| parts[part].components().remove(0);
    match &syntax.parts[parts.len() - 1] {
        Form::Comparison(left, links) => match links[..] {
            [(Relation::Equal | Relation::Greater | Relation::AtLeast, right)] => Some(number(*left) - number(right)),
            [(Relation::Less | Relation::AtMost, right)] => Some(number(right) - number(*left)),
            _ => None,
        },
        _ => None,
    }
    .unwrap_or_else(|| 2.0 * number(parts.len() - 1) - 1.0)
    .into()
}

/// Whether a name can be given to something new without changing what any formula means.
pub fn is_free_name(name: &str, variables: &Variables, given: &[Named]) -> bool {
    let Ok(names) = declare(variables.clone(), given) else { return false };
    let words = Words::new(&names, Grammar { role: Role::Value, extended: true });
    let unknown = parse_with("", &format!("{name}(1)"), words, &|_| false).err().and_then(|error| error.unknown_name);
    unknown == Some(plain_name(name))
}
