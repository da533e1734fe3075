//! The equations of a system: which of their names are the unknowns, which of those are vectors, and what each says.

use super::glossary::Named;
use super::graph::Expr;
use super::read::{
    Candidate, Form, Grammar, Measured, Part, Role, Symbol, Syntax, Words, candidates, has_derivative_along,
    is_too_long, parse_with,
};
use super::scope::{Formula, Scope};
use super::statements::names_of;
use super::var::{MOST_UNKNOWNS, Var, Vars};
use super::variables::{EXACT_OF, Variables};
use super::written::{Coordinates, Fault, Frame, Measure, Refusal, Value};
use crate::error::{Error, Result};
use std::rc::Rc;

/// The name that stands for what the exact solution makes of the other side.
pub const AUTO: &str = "auto";

/// No more names than these are tried as vectors at once.
const MOST_VECTORS: usize = 3;

/// One equation of a system, as it was typed.
pub struct Typed {
    /// It is for typesetting, and computes nothing.
    pub formula: Formula,
    /// The left side less the right, for each component. Derivatives of brackets are not worked out.
    pub residuals: Vec<Expr>,
    /// Whether its right side is `auto`, which is 0 in those.
    pub derived: bool,
}

/// What the exact solution of one unknown is called among the user's names.
pub fn exact_name(unknown: &str) -> String {
    format!("{EXACT_OF}{unknown}")
}

/// The error for more unknowns than a problem can have.
pub fn too_many_unknowns(field: &str) -> Error {
    let message = text!(
        "A problem can have {most} unknowns at most. Each component counts, and an unknown of third or fourth order, or \
         of second order in time, can count twice. Eliminate some.",
        most = MOST_UNKNOWNS
    );
    Error::limit(field, message)
}

/// Whether some equations have a derivative in space that is no prime.
pub fn has_space_derivative(given: &[Named], equations: &[&str]) -> bool {
    let names = names_of(Variables { unknowns: Vec::new(), ..Variables::usual(2) }, given);
    equations.iter().any(|text| !is_too_long(text) && has_derivative_along(text, &names, false))
}

impl Variables {
    /// The same with these unknowns, each with whether it is a vector.
    pub(crate) fn of_system<'a>(&self, unknowns: impl Iterator<Item = (&'a str, bool)>) -> Self {
        let mut variables = Self { unknowns: Vec::new(), vectors: Vec::new(), system: true, ..self.clone() };
        for (name, is_vector) in unknowns {
            variables.vectors.extend(is_vector.then(|| name.to_owned()));
            let ends = if is_vector { &["_1", "_2"][..] } else { &[""] };
            variables.unknowns.extend(ends.iter().map(|end| format!("{name}{end}")));
        }
        variables
    }
}

/// The search for the unknowns of some equations.
pub struct Search<'a> {
    /// They have no unknowns yet.
    pub variables: &'a Variables,
    pub frame: Frame,
    /// The parameters and the definitions.
    pub given: &'a [Named],
    pub equations: &'a [&'a str],
    /// The conditions, and the keys of tables by unknown.
    pub hints: &'a [&'a str],
}

impl Search<'_> {
    /// The names that are not defined, the likeliest to be an unknown first.
    fn candidates(&self) -> Vec<Candidate> {
        let defined = self.given.iter().filter(|it| !it.constant).map(|it| it.text.as_str());
        let texts: Vec<&str> = self.equations.iter().copied().chain(defined).collect();
        if texts.iter().chain(self.hints).any(|text| is_too_long(text)) {
            return Vec::new();
        }
        let mut all = candidates(&texts, self.hints, &names_of(self.variables.clone(), self.given));
        all.retain(|it| !self.variables.coordinates().contains(&it.name.as_str()) && it.name != AUTO);
        all
    }

    /// The number of scalar equations under a choice of unknowns.
    fn count(&self, variables: &Variables) -> Result<usize> {
        let auto = Named { name: AUTO.to_owned(), field: String::new(), text: "0".to_owned(), constant: true };
        let is_free = self.given.iter().all(|it| it.name != AUTO);
        let given = self.given.iter().cloned().chain(is_free.then_some(auto)).collect();
        let scope = Scope::with(variables.clone(), self.frame, given)?;
        let count = |text: &&str| Ok(scope.system_equation("", text, self.frame.coordinates)?.residuals.len());
        self.equations.iter().map(count).sum()
    }

    /// Each way to make some of the names vectors, those with the fewest first.
    fn choices<'a>(&'a self, names: &'a [String]) -> impl Iterator<Item = Variables> {
        let most = if self.variables.axes.len() == 2 { MOST_VECTORS } else { 0 };
        let sets = move |count: usize| (0u32..1 << names.len()).filter(move |set| set.count_ones() as usize == count);
        let of = move |set: u32| {
            let is_component = |name: &str| {
                let is_of =
                    |whole: &str| ["_1", "_2", "1", "2"].iter().any(|end| name.strip_suffix(end) == Some(whole));
                names.iter().enumerate().any(|(place, whole)| set >> place & 1 == 1 && is_of(whole))
            };
            let all = names.iter().enumerate().filter(|(_, name)| !is_component(name));
            let mut all: Vec<_> = all.map(|(place, name)| (name.as_str(), set >> place & 1 == 1)).collect();
            all.sort_by_key(|&(_, is_vector)| !is_vector);
            self.variables.of_system(all.into_iter())
        };
        (0..=most).flat_map(sets).map(of).filter(|it| it.unknowns.len() <= MOST_UNKNOWNS)
    }

    /// The first choice under which vectors and numbers are not mixed up, with what came of it.
    fn best(&self, names: &[String]) -> Option<(Variables, Result<usize>)> {
        let mut tried = self.choices(names).map(|variables| (self.count(&variables), variables));
        let is_sound = |(count, variables): &(Result<usize>, Variables)| {
            count.as_ref().err().is_none_or(|error| !Refusal::is_of_rank(error, variables))
        };
        let first = tried.next()?;
        // A name that is missing hides whether the others fit, and u_1 may be missing only because u is no vector.
        let is_component = |count: &Result<usize>| {
            let missing = count.as_ref().err().and_then(|error| error.unknown_name.as_deref());
            missing.is_some_and(|it| it.contains('I') || it.ends_with(['1', '2']))
        };
        if is_sound(&first) && !is_component(&first.0) && !names.iter().any(|name| names.contains(&format!("{name}_1")))
        {
            return Some((first.1, first.0));
        }
        let sound: Vec<_> = tried.filter(is_sound).take(2 * names.len()).collect();
        let fits = |it: &&(Result<usize>, Variables)| it.0.as_ref().is_ok_and(|count| *count == it.1.unknowns.len());
        let all = || [&first].into_iter().chain(&sound);
        let read = || sound.iter().find(|it| it.0.is_ok());
        let chosen = all().find(fits).or_else(read).or_else(|| sound.iter().find(|it| !is_component(&it.0)));
        let (count, variables) = chosen.or(sound.first().filter(|_| !is_sound(&first))).unwrap_or(&first).clone();
        Some((variables, count))
    }

    /// The names that are differentiated and, while there are fewer than equations, others that are not defined.
    pub fn run(&self) -> Result<Variables> {
        let all = self.candidates();
        let mut names: Vec<String> = all.iter().filter(|it| it.order > 0).map(|it| it.name.clone()).collect();
        // The p of pI stands before the identity.
        let is_tensor = |name: &str| self.variables.axes.len() == 2 && name.len() > 1 && name.ends_with('I');
        let others =
            all.iter().filter(|it| it.order == 0 && !(it.name == "I" && it.enclosed)).map(|it| it.name.as_str());
        let mut others: Vec<&str> = others.map(|it| if is_tensor(it) { &it[..it.len() - 1] } else { it }).collect();
        others.sort_by_key(|&it| it == "I" && self.variables.axes.len() == 2);
        if names.is_empty() {
            names.push((*others.first().unwrap_or(&"u")).to_owned());
        }
        loop {
            let limit = || too_many_unknowns("equation.text");
            names.sort_by_key(|name| all.iter().find(|it| it.name == *name).map_or(usize::MAX, |it| it.place));
            let (variables, count) =
                (names.len() <= MOST_UNKNOWNS).then(|| self.best(&names)).flatten().ok_or_else(limit)?;
            let known = names_of(variables.clone(), self.given);
            let is_missing = |name: &&&str| {
                let words = Words::new(&known, Grammar { role: Role::Equation, extended: true });
                let is_built_in = ["r", "theta", "e", "y", "t"].contains(name) && variables.places(name).is_none();
                parse_with("", &format!("{name} = 0"), words, &|_| false).is_err()
                    || is_built_in && count.as_ref().is_ok_and(|count| *count > variables.unknowns.len())
            };
            match others.iter().find(is_missing) {
                Some(name) if names.len() < self.equations.len() => names.push((*name).to_owned()),
                _ => return Ok(variables),
            }
        }
    }
}

impl Scope {
    /// Reads one equation of a system, in these coordinates.
    pub fn system_equation(&self, field: &str, text: &str, coordinates: Coordinates) -> Result<Typed> {
        let words = Words::new(&self.glossary.names, Grammar { role: Role::Equation, extended: true });
        let syntax = parse_with(field, text, words, &|place| self.varies(place))?;
        self.check_chain(&syntax, field, text)?;
        let vars = self.vars_of_names(field, text, &syntax, Vars::MAX & !Var::S.bit())?;
        let terms = self.counted(field, || {
            let (meaning, coordinates) = (|symbol| self.meaning(symbol), Coordinates { system: true, ..coordinates });
            let terms = self.terms(&syntax, self.setting(&meaning), coordinates);
            terms.map_err(|refusal| refusal.error(field, text, self.variables()))
        })?;
        let residuals = self.parts(&terms, field, text)?;
        let derived = syntax.sides(syntax.root()).last().is_some_and(|&right| self.says_auto(&syntax, right));
        self.note_names(&syntax);
        Ok(Typed {
            formula: self.finished(field, Rc::new(syntax), vars, self.graph().constant(0.0)),
            residuals,
            derived,
        })
    }

    /// A number, or in a system the components of a vector.
    pub(super) fn parts(&self, value: &Value, field: &str, text: &str) -> Result<Vec<Expr>> {
        match value {
            Value::Vector(parts) if self.variables().system => Ok(parts.to_vec()),
            _ => self.single(value, field, text).map(|number| vec![number]),
        }
    }

    /// Whether a part is the word `auto`, and not a name that the user has given.
    pub(super) fn says_auto(&self, syntax: &Syntax, part: Part) -> bool {
        let is_word =
            |place: usize| self.glossary.names.user(place) == AUTO && self.named(place).formula.field.is_empty();
        matches!(syntax.parts[part], Form::Name(Symbol::User(place), _) if is_word(place))
    }

    /// In a system, `exact` is that of the unknown which its clause names first.
    pub(super) fn name_exact_solutions(&self, syntax: &mut Syntax) {
        let (names, mut subject) = (&self.glossary.names, None);
        let own = names.place("exact").filter(|&place| self.named(place).formula.field.is_empty());
        for (part, form) in syntax.parts.iter_mut().enumerate() {
            match form {
                Form::Name(Symbol::User(place), _) if Some(*place) == own => *place = subject.unwrap_or(*place),
                Form::Name(symbol, _) if symbol.is_of_unknown() => {
                    let plain = match *symbol {
                        Symbol::Var(Var::Unknown(it, _)) | Symbol::Partial(it, _) => Symbol::Var(Var::value(it.into())),
                        other => other,
                    };
                    subject = subject.or(names.place(&exact_name(&names.of(plain))));
                }
                _ => subject = subject.filter(|_| !syntax.clauses.equations.contains(&part)),
            }
        }
    }

    /// With no domain an unknown is one number, which is measured at any point of the cell that stands for none.
    pub(super) fn taken_anywhere(&self, expr: &Expr, field: &str) -> std::result::Result<Expr, Fault> {
        let (graph, mut values) = (self.graph(), Vec::new());
        for var in expr.jets() {
            let (point, field) = (Some([0.5, 0.0].map(|at| graph.constant(at))), field.to_owned());
            let (kind, formula) = (Measured::At, graph.var(var));
            let measure = Measure { kind, formula, point, line: None, time: None, side: None, field, span: 0..0 };
            values.push((var, self.placeholders.borrow_mut().measure(measure)?));
        }
        Ok(expr.substitute(&values))
    }
}
