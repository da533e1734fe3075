//! The grammar, from the loosest binding to the tightest. Runs of one operator are loops, so that the parser
//! recurses only into brackets and arguments. Work that does not recurse is kept out of line, for small stack frames.
//!
//! ```text
//! formula    = all {"or" all}
//! all        = negation {"and" negation}
//! negation   = {"not"} sum {relation sum}
//! sum        = signs product {signs product}
//! product    = power {("*" | "/") signs power | power}
//! power      = operand {"^" signs operand}
//! operand    = number | name | call | root | fraction | "(" formula ")" | "|" formula "|"
//! equation   = sum "=" sum, whose operands may also be derivatives and lists
//! ```

use super::MOST_LEVELS;
use super::function::{ABS, FLOOR};
use super::grammar::{Grammar, Role};
use super::lexer::Lexer;
use super::mistake::{Mistake, Slip};
use super::names::Names;
use super::syntax::{Clauses, Doubt, Form, Part, Relation, Span, Syntax};
use super::token::{Bracket, Kind, Token};
use std::mem::take;

pub(super) type Parsed<T = Part> = Result<T, Slip>;

pub(super) struct Parser<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub at: usize,
    pub parts: Vec<Form>,
    pub doubts: Vec<Doubt>,
    pub depth: usize,
    /// The token that opened the innermost bracket.
    pub opener: Option<usize>,
    pub grammar: Grammar,
    /// Whether one of the user's names varies over the domain.
    pub varies: &'a dyn Fn(usize) -> bool,
    /// How many brackets of measures, such as `integral`, are open.
    pub measuring: usize,
    pub names: &'a Names,
    pub clauses: Clauses,
}

pub(super) fn syntax(lexer: &mut Lexer, varies: &dyn Fn(usize) -> bool) -> Parsed<Syntax> {
    lexer.read()?;
    let (grammar, doubts, locals) = (lexer.words.grammar, take(&mut lexer.doubts), take(&mut lexer.locals));
    let (text, tokens, parts) = (lexer.text, &lexer.tokens, Vec::new());
    let mut parser = Parser {
        text,
        tokens,
        at: 0,
        parts,
        doubts,
        depth: 0,
        opener: None,
        grammar,
        names: lexer.words.names,
        varies,
        measuring: 0,
        clauses: Clauses::default(),
    };
    match grammar.role {
        Role::Equation if !grammar.extended => parser.equation().map(|it| parser.clauses.equations.push(it))?,
        Role::Equation | Role::Conditions => parser.statements()?,
        Role::Value | Role::Event => parser.value().map(drop)?,
        Role::Formula(_) => parser.cases().map(drop)?,
    }
    if parser.peek() != Kind::End {
        return Err(parser.stray());
    }
    let values = lexer.words.values.to_vec();
    Ok(Syntax {
        parts: parser.parts,
        clauses: parser.clauses,
        locals,
        values,
        doubts: parser.doubts,
        extended: grammar.extended,
    })
}

impl Parser<'_> {
    pub fn peek(&self) -> Kind {
        self.kind(self.at)
    }

    pub fn kind(&self, at: usize) -> Kind {
        self.tokens.get(at).map_or(Kind::End, |token| token.kind)
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        self.at += usize::from(found);
        found
    }

    /// The text from token `start` to the last one read.
    pub fn since(&self, start: usize) -> Span {
        self.tokens[start].span.to(self.tokens[self.at - 1].span)
    }

    /// Whether there is no space before token `at`.
    pub fn touches(&self, at: usize) -> bool {
        self.tokens[at - 1].span.end >= self.tokens[at].span.start
    }

    #[inline(never)]
    pub fn add(&mut self, form: Form) -> Part {
        self.parts.push(form);
        self.parts.len() - 1
    }

    /// Goes a level deeper, on account of the last token read.
    pub fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MOST_LEVELS { Err(Mistake::TooDeep.at(self.since(self.at - 1))) } else { Ok(()) }
    }

    pub fn formula(&mut self) -> Parsed {
        let (mut any, mut all) = (Vec::new(), Vec::new());
        loop {
            all.push(self.negation()?);
            if self.eat(Kind::And) {
                continue;
            }
            let run = take(&mut all);
            any.push(if run.len() == 1 { run[0] } else { self.add(Form::All(run)) });
            if !self.eat(Kind::Or) {
                return Ok(if any.len() == 1 { any[0] } else { self.add(Form::Any(any)) });
            }
        }
    }

    fn negation(&mut self) -> Parsed {
        let depth = self.depth;
        while self.eat(Kind::Not) {
            self.descend()?;
        }
        let (mut part, mut links) = (self.sum()?, Vec::new());
        loop {
            let relation = match self.peek() {
                Kind::Relation(relation) => relation,
                Kind::Equals if self.opener.is_some() || self.grammar.role == Role::Event => Relation::Equal,
                _ => break,
            };
            self.at += 1;
            links.push((relation, self.sum()?));
        }
        if !links.is_empty() {
            part = self.add(Form::Comparison(part, links));
        }
        while self.depth > depth {
            self.depth -= 1;
            part = self.add(Form::Not(part));
        }
        Ok(part)
    }

    pub fn sum(&mut self) -> Parsed {
        let mut terms = Vec::new();
        while terms.is_empty() || matches!(self.peek(), Kind::Plus | Kind::Minus) {
            terms.push((self.signs(), self.product()?));
        }
        Ok(if let [(false, only)] = terms[..] { only } else { self.add(Form::Sum(terms)) })
    }

    /// Reads any signs, and says whether they come to a minus.
    pub fn signs(&mut self) -> bool {
        let mut negative = false;
        while let kind @ (Kind::Plus | Kind::Minus) = self.peek() {
            negative ^= kind == Kind::Minus;
            self.at += 1;
        }
        negative
    }

    pub fn signed(&mut self, negative: bool, part: Part) -> Part {
        if negative { self.add(Form::Sum(vec![(true, part)])) } else { part }
    }

    pub fn starts_operand(&self) -> bool {
        match self.peek() {
            Kind::Number(_) | Kind::Name(_) | Kind::Function(_) | Kind::Open(_) => true,
            Kind::Root | Kind::IndexedRoot | Kind::Fraction | Kind::Before(_) | Kind::Dot => true,
            Kind::Integral | Kind::Series => true,
            Kind::Bar => self.opener.is_none_or(|opener| self.kind(opener) != Kind::Bar),
            _ => false,
        }
    }

    pub fn operand(&mut self) -> Parsed {
        let Token { kind, span } = self.tokens[self.at];
        let form = match kind {
            Kind::Number(value) => Form::Number(value),
            Kind::Name(symbol) => Form::Name(symbol, span),
            Kind::Open(Bracket::Cases) => return self.braced_cases(),
            Kind::Integral => return self.integral(),
            Kind::Series => return self.series(),
            Kind::Open(_) | Kind::Bar => return self.group(),
            Kind::Function(function) => return self.call(function),
            Kind::Root | Kind::IndexedRoot => return self.root(),
            Kind::Fraction => return self.fraction(),
            Kind::Before(operator) => return self.derivative(operator),
            Kind::Dot => return self.dot(),
            _ => return Err(self.missing_operand()),
        };
        self.at += 1;
        Ok(self.add(form))
    }

    /// One formula in brackets or bars.
    pub fn group(&mut self) -> Parsed {
        let start = self.at;
        let lists = match self.peek() {
            Kind::Open(Bracket::Square) => self.grammar.has_derivatives(),
            Kind::Open(Bracket::Round) => self.grammar.role == Role::Equation || self.starts_vector(),
            _ => false,
        };
        let inside = self.bracketed(lists)?;
        if inside.len() > 1 {
            return Ok(self.add(Form::List(inside, self.since(start))));
        }
        let function = match self.kind(start) {
            Kind::Bar | Kind::Open(Bracket::Bars) => ABS,
            Kind::Open(Bracket::Floor) => FLOOR,
            _ => return Ok(inside[0]),
        };
        // In (a < b) | (c < d) | (e < f) the bars are NumPy's "or".
        if function == ABS && matches!(self.parts[inside[0]], Form::Comparison(..) | Form::All(_) | Form::Any(_)) {
            return Err(Mistake::Bars.at(self.since(start)));
        }
        Ok(self.add(Form::Call(function, inside, self.since(start))))
    }

    /// What stands between the bracket that comes next and its mate: a formula, or if `list` several between commas.
    pub fn bracketed(&mut self, list: bool) -> Parsed<Vec<Part>> {
        let closer = if let Kind::Open(bracket) = self.peek() { Kind::Close(bracket) } else { Kind::Bar };
        let outer = self.opener.replace(self.at);
        self.at += 1;
        self.descend()?;
        let mut inside = Vec::new();
        while inside.is_empty() || list && self.eat(Kind::Comma) {
            inside.push(self.formula()?);
        }
        if !self.eat(closer) {
            return Err(self.stray());
        }
        self.depth -= 1;
        self.opener = outer;
        Ok(inside)
    }

    /// Whether token `at` is a comma hard between two numbers.
    pub fn is_decimal_comma(&self, at: usize) -> bool {
        let is_number = |at| matches!(self.kind(at), Kind::Number(_));
        at > 0
            && self.kind(at) == Kind::Comma
            && [at - 1, at + 1].map(is_number) == [true; 2]
            && self.touches(at)
            && self.touches(at + 1)
    }

    pub fn decimal_comma(&self, at: usize) -> Span {
        self.tokens[at - 1].span.to(self.tokens[at + 1].span)
    }

    /// The mistake when a whole formula has been read, and what follows does not end it.
    #[inline(never)]
    pub fn stray(&self) -> Slip {
        let span = self.tokens[self.at].span;
        match (self.peek(), self.opener) {
            _ if self.is_decimal_comma(self.at) => Mistake::DecimalComma.at(self.decimal_comma(self.at)),
            (Kind::Equals, _) => Mistake::Equals.at(span),
            (Kind::Not, _) => Mistake::Misplaced.at(span),
            (_, Some(opener)) if self.kind(opener) == Kind::Bar => Mistake::Bars.at(self.tokens[opener].span),
            (Kind::Comma, Some(opener @ 1..)) if matches!(self.kind(opener - 1), Kind::Name(_)) => {
                Mistake::NotFunction.at(self.tokens[opener - 1].span)
            }
            (Kind::Comma, _) => Mistake::Comma.at(span),
            (Kind::Clause | Kind::Otherwise, _) => Mistake::Case.at(span),
            (Kind::End, Some(opener)) => Mistake::Unclosed.at(self.tokens[opener].span),
            (Kind::Close(_), Some(_)) => Mistake::Mismatched.at(span),
            (Kind::Close(_), None) => Mistake::Unopened.at(span),
            _ => Mistake::Misplaced.at(span),
        }
    }

    #[inline(never)]
    fn missing_operand(&self) -> Slip {
        let span = self.tokens[self.at].span;
        match (self.peek(), self.at) {
            (Kind::End, 0) => Mistake::Empty.at(span),
            (Kind::End, at) => Mistake::NothingAfter.at(self.tokens[at - 1].span),
            (Kind::Equals, 0) if !matches!(self.grammar.role, Role::Equation | Role::Conditions) => {
                Mistake::Equals.at(span)
            }
            (Kind::Not, _) => Mistake::Misplaced.at(span),
            _ => Mistake::NothingBefore.at(span),
        }
    }
}
