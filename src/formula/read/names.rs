//! The names of a problem: its variables, and the user's parameters and definitions.

use super::glyph::{name_glyphs, spelt};
use super::syntax::{Direction, Orders, Symbol};
use crate::formula::var::{Derivative, Var, Vars};
use crate::formula::variables::Variables;
use foldhash::HashMap;

/// The one spelling of a name that may be typed in several, such as `θ` and `theta`.
pub fn plain_name(name: &str) -> String {
    spelt(&name_glyphs(name.trim()))
}

/// The name in a key such as `k(T)`, and its arguments.
pub(in crate::formula) fn signature(key: &str) -> (&str, Vec<String>) {
    let parts = key.strip_suffix(')').and_then(|key| key.split_once('('));
    parts.map_or((key, Vec::new()), |(name, arguments)| {
        (name.trim_end(), arguments.split(',').map(plain_name).collect())
    })
}

#[derive(Debug)]
pub(in crate::formula) struct Names {
    pub variables: Variables,
    /// The user's, in the order given.
    typed: Vec<String>,
    /// Those that each was declared with.
    arguments: Vec<Vec<String>>,
    places: HashMap<String, usize>,
    /// Whether each is a definition, and no parameter.
    definitions: Vec<bool>,
}

impl Names {
    pub fn new(variables: Variables) -> Self {
        Self {
            variables,
            typed: Vec::new(),
            arguments: Vec::new(),
            places: HashMap::default(),
            definitions: Vec::new(),
        }
    }

    /// Adds a name, or returns the place where it is already.
    pub fn add(&mut self, key: &str, constant: bool) -> Result<(), usize> {
        let (name, arguments) = signature(key);
        if let Some(place) = self.place(name) {
            return Err(place);
        }
        self.places.insert(plain_name(name), self.typed.len());
        self.arguments.push(arguments);
        self.definitions.push(!constant);
        self.typed.push(name.to_owned());
        Ok(())
    }

    pub fn is_definition(&self, place: usize) -> bool {
        self.definitions[place]
    }

    pub fn place(&self, name: &str) -> Option<usize> {
        self.spelt_place(&plain_name(name))
    }

    /// The variable that an argument of a definition names.
    pub fn argument(&self, name: &str) -> Option<Symbol> {
        let mut all =
            [Var::X, Var::Y].into_iter().chain((0..self.variables.unknowns.len()).map(Var::value)).chain([Var::T]);
        let own = all.find(|&var| self.of_var(var).is_some_and(|own| own == name));
        own.map(Symbol::Var).or([Symbol::Radius, Symbol::Angle].into_iter().find(|&symbol| self.of(symbol) == name))
    }

    /// The arguments that one of the user's names was declared with.
    pub(super) fn arguments(&self, place: usize) -> Vec<Symbol> {
        self.arguments[place].iter().filter_map(|name| self.argument(name)).collect()
    }

    pub(super) fn spelt_place(&self, word: &str) -> Option<usize> {
        self.places.get(word).copied()
    }

    pub(super) fn typed(&self) -> impl Iterator<Item = &str> {
        self.typed.iter().map(String::as_str)
    }

    /// Whether users are barred from taking this name.
    pub fn is_reserved(&self, name: &str) -> bool {
        let (name, variables) = (plain_name(name), &self.variables);
        variables.coordinates().contains(&&*name)
            || variables.places(&name).is_some()
            || variables.transient && (name == "t" || name == variables.time)
    }

    /// Whether the basic grammar has a say, which is if x, y, t and u mean what they usually do.
    pub fn are_usual(&self) -> bool {
        self.variables.are_usual()
            && self.arguments.iter().all(Vec::is_empty)
            && ["x", "y", "t", "u"].iter().all(|name| self.spelt_place(name).is_none())
    }

    /// An interval in x keeps the name y, so that its use can be explained.
    pub fn direction(&self, direction: Direction) -> &str {
        let axes = &self.variables.axes;
        match direction {
            Direction::X => &axes[0],
            Direction::Y => axes.get(1).map_or(if axes[0] == "x" { "y" } else { "" }, String::as_str),
            Direction::Time => &self.variables.time,
            Direction::Radius => "r",
            Direction::Angle => "theta",
            Direction::Normal => "n",
        }
    }

    /// The name of each direction, as often as a derivative is taken along it.
    pub fn subscripts(&self, orders: Orders) -> Vec<&str> {
        orders.steps().map(|direction| self.direction(direction)).collect()
    }

    /// A variable's name, unless users cannot write it.
    pub fn of_var(&self, var: Var) -> Option<String> {
        let name = match var {
            Var::X => self.direction(Direction::X),
            Var::Y => self.direction(Direction::Y),
            Var::T => &self.variables.time,
            Var::S => "s",
            Var::Region => "region",
            Var::Nx => "n_1",
            Var::Ny => "n_2",
            Var::Unknown(unknown, Derivative::None) => self.variables.unknowns.get(usize::from(unknown))?,
            Var::Unknown(unknown, derivative) => return Some(self.of(Symbol::Partial(unknown, derivative.into()))),
            _ => return None,
        };
        Some(name.to_owned())
    }

    /// The names of a set of variables.
    pub fn of_vars(&self, vars: Vars) -> Vec<String> {
        let of_first = Var::NAMED.into_iter().map(|(_, var)| var);
        let like = |unknown: usize| {
            of_first.clone().filter(|var| var.unknown().is_some()).map(move |var| Var::derived(unknown, var.counts()))
        };
        let named = of_first.clone().chain((1..self.variables.unknowns.len()).flat_map(like)).chain(Var::NORMAL);
        named.filter(|var| vars & var.bit() != 0).filter_map(|var| self.of_var(var)).collect()
    }

    /// A symbol's name. Those that belong to one formula are in its syntax.
    pub fn of(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Var(var) => return self.of_var(var).unwrap_or_default(),
            Symbol::Partial(unknown, orders) => {
                let name = self.variables.unknowns.get(usize::from(unknown)).map_or("", String::as_str);
                return format!("{name}_{}", self.subscripts(orders).concat());
            }
            Symbol::Vector(first) => self.variables.whole(first.into()),
            Symbol::Nabla => "∇",
            Symbol::Identity => "I",
            Symbol::Radius => "r",
            Symbol::Angle => "theta",
            Symbol::Normal => "n",
            Symbol::Pi => "pi",
            Symbol::E => "e",
            Symbol::User(place) => self.user(place),
            Symbol::Index(_) | Symbol::Value(_) | Symbol::Side(_) => "",
        }
        .to_owned()
    }

    pub fn user(&self, place: usize) -> &str {
        &self.typed[place]
    }
}
