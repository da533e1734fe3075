//! The user's names: whether each can be one, and which uses which.

use super::read::{Names, Symbol, Syntax, clipped, is_name, utf16};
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

/// The user's names, and those that each one's formula uses directly.
#[derive(Debug)]
pub(super) struct Glossary {
    pub names: Names,
    uses: Vec<Vec<usize>>,
}

impl Glossary {
    pub fn new(names: Names, syntaxes: &[Rc<Syntax>]) -> Self {
        Self { names, uses: syntaxes.iter().map(|syntax| syntax.uses().collect()).collect() }
    }

    /// Whether a formula uses the name at `wanted`, directly or through others.
    pub fn reaches(&self, syntax: &Syntax, wanted: usize) -> bool {
        let mut seen = vec![false; self.uses.len()];
        let mut stack: Vec<usize> = syntax.uses().collect();
        while let Some(place) = stack.pop() {
            if !std::mem::replace(&mut seen[place], true) {
                stack.extend(&self.uses[place]);
            }
        }
        seen[wanted]
    }

    /// The names, each after those that it uses; or a cycle, in which each uses the next and the last the first.
    pub fn order(&self) -> std::result::Result<Vec<usize>, Vec<usize>> {
        let count = self.uses.len();
        let (mut order, mut done, mut on_path) = (Vec::new(), vec![false; count], vec![false; count]);
        // How many of each name's uses have been followed.
        let mut followed = vec![0; count];
        for first in 0..count {
            let mut path = if done[first] { continue } else { vec![first] };
            while let Some(&place) = path.last() {
                on_path[place] = true;
                followed[place] += 1;
                match self.uses[place].get(followed[place] - 1) {
                    Some(&next) if done[next] => {}
                    Some(&next) if on_path[next] => {
                        return Err(path.into_iter().skip_while(|&it| it != next).collect());
                    }
                    Some(&next) => path.push(next),
                    None => {
                        done[place] = true;
                        order.extend(path.pop());
                    }
                }
            }
        }
        Ok(order)
    }
}

/// Checks the names themselves.
pub(super) fn declare(given: &[Named]) -> Result<Names> {
    let mut names = Names::default();
    for Named { name: whole, field, .. } in given {
        let name = clipped(whole);
        let message = if !is_name(whole) {
            text!("\"{name}\" cannot be a name. Start with a letter, and go on with letters, digits and _.", name)
        } else if Names::is_reserved(whole) {
            text!("{name} is a variable of the equation, so it cannot name anything else. Choose another name.", name)
        } else if let Err(first) = names.add(whole) {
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

/// The error for a cycle, at the first name's use of the second.
pub(super) fn circular(cycle: &[usize], given: &[Named], syntaxes: &[Rc<Syntax>]) -> Error {
    let Named { name, field, text, .. } = &given[cycle[0]];
    let path: Vec<&str> = cycle.iter().chain(&cycle[..1]).map(|&place| given[place].name.as_str()).collect();
    let message = text!(
        "{name} is defined in terms of itself, in the cycle {path}. Write one of these without the next.",
        name = clipped(name),
        path = clipped(&path.join(" → "))
    );
    let second = Symbol::User(cycle[1 % cycle.len()]);
    let span = syntaxes[cycle[0]].symbols().find(|&(symbol, _)| symbol == second).map(|(_, span)| utf16(text, span));
    Error { span, ..Error::input(field, message) }
}
