//! The user's names: whether each can be one, and which uses which.

use super::read::{MeaningOfS, Names, Symbol, Syntax, clipped, is_name, parse, signature, utf16};
use super::variables::Variables;
use crate::error::{Error, Result};
use std::rc::Rc;

/// A parameter, a definition or the exact solution, as typed.
#[derive(Clone, Debug)]
pub struct Named {
    /// What other formulas call it.
    pub name: String,
    /// The key to blame for it.
    pub field: String,
    /// Its formula.
    pub text: String,
    /// Whether it must be a constant, as a parameter must.
    pub constant: bool,
}

/// The user's names, and the formula of each.
#[derive(Debug)]
pub(super) struct Glossary {
    pub names: Names,
    pub syntaxes: Vec<Rc<Syntax>>,
}

impl Glossary {
    /// Checks the names, and parses their formulas.
    pub fn new(variables: Variables, given: &[Named]) -> Result<Self> {
        let names = declare(variables, given)?;
        let syntaxes = given.iter().map(|it| {
            let s = if it.constant { MeaningOfS::Never } else { MeaningOfS::UnlessNamed };
            parse(&it.field, &it.text, &names, s, &|_| false).map(Rc::new)
        });
        Ok(Self { syntaxes: syntaxes.collect::<Result<_>>()?, names })
    }

    /// Whether a formula uses a name, directly or through others.
    pub fn reaches(&self, syntax: &Syntax, name: &str) -> bool {
        self.holds(syntax, &|inner| inner.symbols().any(|(symbol, _)| self.names.of(symbol) == name))
    }

    /// Whether something is true of a formula, or of any that it uses.
    pub fn holds(&self, syntax: &Syntax, test: &dyn Fn(&Syntax) -> bool) -> bool {
        let mut seen = vec![false; self.syntaxes.len()];
        let mut stack = vec![syntax];
        while let Some(syntax) = stack.pop() {
            if test(syntax) {
                return true;
            }
            let unseen = syntax.uses().filter(|&place| !std::mem::replace(&mut seen[place], true));
            stack.extend(unseen.map(|place| &*self.syntaxes[place]));
        }
        false
    }

    /// The places of the names, each after those that it uses.
    pub fn order(&self, given: &[Named]) -> Result<Vec<usize>> {
        let count = given.len();
        let (mut order, mut started, mut done) = (Vec::new(), vec![false; count], vec![false; count]);
        let mut unfollowed: Vec<_> = self.syntaxes.iter().map(|syntax| syntax.uses()).collect();
        for first in 0..count {
            let mut path = if done[first] { continue } else { vec![first] };
            while let Some(&place) = path.last() {
                started[place] = true;
                match unfollowed[place].find(|&next| !done[next]) {
                    Some(next) if started[next] => {
                        let cycle: Vec<_> = path.into_iter().skip_while(|&it| it != next).chain([next]).collect();
                        return Err(self.circular(&cycle, given));
                    }
                    Some(next) => path.push(next),
                    None => {
                        done[place] = true;
                        order.extend(path.pop());
                    }
                }
            }
        }
        Ok(order)
    }

    /// The error for names of which each uses the next, and the last is the first. It marks the first such use.
    fn circular(&self, cycle: &[usize], given: &[Named]) -> Error {
        let Named { name, field, text, .. } = &given[cycle[0]];
        let path: Vec<&str> = cycle.iter().map(|&place| given[place].name.as_str()).collect();
        let message = text!(
            "{name} is defined in terms of itself, in the cycle {path}. Write one of these without the next.",
            name = clipped(name),
            path = clipped(&path.join(" → "))
        );
        let link = self.syntaxes[cycle[0]].symbols().find(|&(symbol, _)| symbol == Symbol::User(cycle[1]));
        Error { span: link.map(|(_, span)| utf16(text, span)), ..Error::input(field, message) }
    }
}

/// Checks the names themselves.
pub(super) fn declare(variables: Variables, given: &[Named]) -> Result<Names> {
    let mut names = Names::new(variables);
    for Named { name: key, field, constant, .. } in given {
        let (whole, arguments) = if *constant { (key.as_str(), Vec::new()) } else { signature(key) };
        let name = clipped(whole);
        let message = if let Some(argument) = arguments.iter().find(|it| names.argument(it).is_none()) {
            text!(
                "{argument} is not a variable of this problem. Write {name} in terms of {list}; it can then be used \
                 with any argument.",
                argument = clipped(argument),
                name,
                list = [names.variables.coordinates(), names.variables.unknowns.iter().map(String::as_str).collect()]
                    .concat()
                    .join(", ")
            )
        } else if !is_name(whole) {
            text!("\"{name}\" cannot be a name. Start with a letter, and go on with letters, digits and _.", name)
        } else if names.is_reserved(whole) {
            text!("{name} is a variable of the equation, so it cannot name anything else. Choose another name.", name)
        } else if let Err(first) = names.add(key, *constant) {
            text!(
                "The name {name} is already given in {other}. Rename one of the two.",
                name,
                other = clipped(&given[first].field)
            )
        } else {
            continue;
        };
        return Err(Error::input(field, message));
    }
    Ok(names)
}
