//! The lexer's share of calculus: the many ways to write a derivative.

use super::MOST_LEVELS;
use super::glyph::{Glyph, continues_name, spelt};
use super::lexer::Lexer;
use super::mistake::{Mistake, Slip};
use super::syntax::{Direction, Doubt, Notation, Operator, Orders, Span};
use super::token::{Bracket, Kind};

/// With those that a word processor makes of them.
const PRIMES: [(&str, u8); 4] =
    [(r"' ‘ ´ ^\prime ^{\prime}", 1), ("″ \" ” “ ^{\\prime\\prime}", 2), ("‴", 3), ("⁗", 4)];
const PARTIAL: &str = r"∂ 𝜕 \partial";

/// A derivative as a quotient, by the places of its glyphs.
struct Quotient {
    orders: Orders,
    /// What stands in the numerator after the d.
    operand: std::ops::Range<usize>,
    /// Where the name in that ends, if a place follows it.
    name_end: usize,
    end: usize,
    /// A name in the denominator that is no coordinate.
    stranger: Option<Span>,
}

impl Lexer<'_> {
    /// Reads a derivative, if one comes next.
    pub fn calculus(&mut self) -> Result<bool, Slip> {
        let start = self.at;
        if let Some(quotient) = self.attempt(Self::quotient) {
            return self.push_quotient(quotient, start).map(|()| true);
        }
        let kind = if self.eat_any(r"∇ 𝛻 \nabla") {
            self.after_nabla()
        } else if self.eat("∆") {
            self.after_delta()
        } else if let Some(orders) = self.attempt(Self::lowered_partial) {
            Kind::Before(Operator::Partial(orders, Notation::Leibniz))
        } else if let Some(orders) = self.attempt(Self::subscript) {
            Kind::After(Operator::Partial(orders, Notation::Subscript))
        } else if let count @ 1.. = self.primes() {
            let along = if self.words.names.variables.are_ordinary() { Direction::Time } else { Direction::X };
            Kind::After(Operator::Partial(Orders::default().with(along, count), Notation::Prime))
        } else {
            return Ok(false);
        };
        self.push(kind, start);
        Ok(true)
    }

    /// Adds an operator that is a word, if this is one. The user's names have been tried already.
    pub fn operator_word(&mut self, word: &str, start: usize) -> bool {
        let kind = match word.to_ascii_lowercase().as_str() {
            "div" => Kind::Before(Operator::Div),
            "grad" => Kind::Before(Operator::Grad),
            "gradient" | "gradiente" if self.words.grammar.extended => Kind::Before(Operator::Grad),
            "curl" | "rot" if self.words.grammar.extended => Kind::Before(Operator::Curl),
            "laplacian" | "laplaciano" | "laplace" | "lap" => self.after_delta(),
            "delta" if word == "Delta" => self.after_delta(),
            "biharmonic" | "bilaplacian" | "bilaplaciano" if self.words.grammar.extended => {
                Kind::Before(Operator::Biharmonic)
            }
            "nabla" => self.after_nabla(),
            "dot" => Kind::Dot,
            _ => return false,
        };
        self.push(kind, start);
        true
    }

    /// Moves on only if `read` finds something.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        let found = read(self);
        if found.is_none() {
            self.at = start;
        }
        found
    }

    /// Passes over spaces, and then over one of these spellings.
    pub fn sign(&mut self, spellings: &str) -> Option<()> {
        self.attempt(|lexer| {
            lexer.at += lexer.spaces();
            lexer.eat_any(spellings).then_some(())
        })
    }

    fn after_delta(&mut self) -> Kind {
        let is_squared = self.words.grammar.extended && self.sign("^2 ^{2} **2").is_some();
        Kind::Before(if is_squared { Operator::Biharmonic } else { Operator::Laplacian })
    }

    fn after_nabla(&mut self) -> Kind {
        Kind::Before(match () {
            () if self.words.grammar.extended && self.cross() => Operator::Curl,
            () if self.words.grammar.extended && self.sign("^4 ^{4} **4").is_some() => Operator::Biharmonic,
            () if self.sign(r"* . \cdot").is_some() => Operator::Div,
            () if self.sign("^2 ^{2} **2").is_some() => Operator::Laplacian,
            () => Operator::Grad,
        })
    }

    fn primes(&mut self) -> u8 {
        let mut count = 0u8;
        while let Some(&(_, more)) = PRIMES.iter().find(|(spellings, _)| self.eat_any(spellings)) {
            count = count.saturating_add(more);
        }
        count
    }

    /// The 2 of `^2` or `^{2}`, or else 1.
    fn order(&mut self) -> u8 {
        let raised = |lexer: &mut Self| {
            let braced = lexer.eat("^").then(|| lexer.eat("{"))?;
            let digit = lexer.peek(0).to_digit(10).filter(|&digit| digit > 0)?;
            lexer.at += 1;
            (!braced || lexer.eat("}")).then_some(digit as u8)
        };
        self.attempt(raised).unwrap_or(1)
    }

    /// The name of a coordinate, of the time or of the normal.
    pub fn direction(&mut self) -> Option<Direction> {
        let from = self.at + usize::from(self.peek(0) == '\\');
        let (end, direction) = self.words.directions().into_iter().find_map(|(name, direction)| {
            let last = self.glyphs.len().min(from + name.len());
            Some(((from + 1..=last).find(|&end| spelt(&self.glyphs[from..end]) == name)?, direction))
        })?;
        self.at = end;
        Some(direction)
    }

    /// `_x` or `_{xy}`.
    fn subscript(&mut self) -> Option<Orders> {
        let (braced, mut orders) = (self.eat("_").then(|| self.eat("{"))?, Orders::default());
        while let Some(direction) = self.direction() {
            orders = orders.with(direction, 1);
        }
        (orders.total() > 0 && (!braced || self.eat("}"))).then_some(orders)
    }

    /// `∂_x` or `∂_x^2`.
    fn lowered_partial(&mut self) -> Option<Orders> {
        let orders = self.eat_any(PARTIAL).then(|| self.subscript())??;
        let power = self.order();
        Some(Orders(orders.0.map(|order| order.saturating_mul(power))))
    }

    pub fn differential(&mut self) -> Option<()> {
        self.sign(PARTIAL).or_else(|| self.sign(r"\mathrm{d}")).or_else(|| {
            self.at += self.spaces();
            (self.peek(0) == 'd').then(|| self.at += 1)
        })
    }

    /// Passes over all up to the bracket that closes one that is open.
    pub fn reach_closer(&mut self) -> Option<()> {
        let mut depth = 0;
        let length = self.glyphs[self.at..].iter().position(|glyph| {
            depth += i32::from("([{".contains(glyph.plain)) - i32::from(")]}".contains(glyph.plain));
            depth < 0
        });
        length.map(|length| self.at += length)
    }

    /// `du/dx`, `∂²u/∂x∂y`, `d/dx`, `d(a u)/dx`, or the same with `\frac`.
    fn quotient(&mut self) -> Option<Quotient> {
        let start = self.at;
        let stacked = self.eat_any(r"\frac{ \dfrac{ \tfrac{");
        self.differential()?;
        let total = self.order();
        self.at += self.spaces();
        let from = self.at;
        if stacked {
            self.reach_closer()?;
        } else if self.eat("(") {
            self.reach_closer()?;
            self.at += 1;
        } else {
            self.at += usize::from(self.words.grammar.extended && self.peek(0) == '\\');
            self.eat_while(continues_name);
            if self.words.grammar.extended && self.at > from && self.eat("(") {
                self.reach_closer()?;
                self.at += 1;
            }
        }
        let operand = from..self.at;
        // That of dT(0)/dx.
        let bracket = operand.clone().find(|&at| self.glyphs[at].plain == '(').filter(|_| self.words.grammar.extended);
        let name = from..bracket.filter(|&at| at > from).unwrap_or(operand.end);
        if stacked {
            self.sign("}").and_then(|()| self.sign("{"))?
        } else {
            self.sign("/")?
        };

        // A user's own dx is a number.
        let below = self.glyphs[self.at + self.spaces()..].iter().take_while(|glyph| continues_name(glyph.plain));
        self.words.names.place(&spelt(&below.copied().collect::<Vec<_>>())).is_none().then_some(())?;
        let (mut orders, mut stranger) = (Orders::default(), None);
        while orders.total() < total.into() {
            self.differential()?;
            let is_product = self.glyphs[self.at - 1].plain == 'd' && self.words.names.place("d").is_some();
            self.at += self.spaces();
            let from = self.at;
            let direction = self.direction().or_else(|| {
                self.at += usize::from(self.peek(0) == '\\');
                (self.words.grammar.extended && !is_product && !self.eat_while(continues_name).is_empty()).then(|| {
                    stranger = Some(self.since(from));
                    Direction::X
                })
            })?;
            orders = orders.with(direction, self.order());
        }
        let whole = orders.total() == u32::from(total) && (!stacked || self.sign("}").is_some());
        // Without a space or a bracket, two words such as dist/depth are names.
        let is_bare = name.len() > 1 && self.words.meaning(&spelt(&self.glyphs[name.clone()]), false).is_none();
        let is_named = |end| self.words.meaning(&spelt(&self.glyphs[start..end]), false).is_some();
        let are_names =
            stranger.is_some() && (is_named(operand.end) || is_bare && self.glyphs[operand.start].plain != '(');
        (whole && !are_names).then_some(Quotient { orders, operand, name_end: name.end, end: self.at, stranger })
    }

    fn push_quotient(
        &mut self,
        Quotient { orders, operand, name_end, end, stranger }: Quotient,
        start: usize,
    ) -> Result<(), Slip> {
        if let Some(span) = stranger.filter(|_| !self.collects_unknowns) {
            return Err(Mistake::Coordinate.at(span));
        }
        if self.glyphs.get(end - 1..end + 2).is_some_and(|tail| tail[0].plain == 't' && spelt(tail) == "tau") {
            let message = text!("dtau was read as dt times a times u. For a time called tau, write dτ or d\\tau.");
            self.doubts.push(Doubt::new(message));
        }
        let kind = Kind::Before(Operator::Partial(orders, Notation::Leibniz));
        if operand.is_empty() {
            self.push(kind, start);
            return Ok(());
        }
        self.depth += 1;
        if self.depth > MOST_LEVELS {
            return Err(Mistake::TooDeep.at(self.since(start)));
        }
        // The spans of tokens must run in order, though the operand lies inside the derivative.
        self.at = operand.start;
        self.push(kind, start);
        self.push(Kind::Open(Bracket::Round), self.at - 1);
        // The derivative is taken before the place is.
        let is_name = |glyph: &Glyph| continues_name(glyph.plain) || "\\ {}".contains(glyph.plain);
        let placed = self.words.grammar.has_normal() && self.glyphs[operand.start..name_end].iter().all(is_name);
        let inner_end = if placed { name_end } else { operand.end };
        while self.at < inner_end {
            self.token()?;
        }
        if inner_end < operand.end {
            self.push(Kind::Close(Bracket::Round), self.at - 1);
            while self.at < operand.end {
                self.token()?;
            }
            self.tokens.pop_if(|last| last.kind == Kind::Close(Bracket::Round));
        }
        self.at = end.max(self.at);
        self.push(Kind::Close(Bracket::Round), self.at - 1);
        self.depth -= 1;
        Ok(())
    }
}
