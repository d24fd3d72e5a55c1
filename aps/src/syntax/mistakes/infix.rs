//! Rewrites operations such as `a + b * c` as applications.

use std::ops::Range;

use super::scene::starts_operand;
use crate::error::{Guess, Rewrite};
use crate::lexer::{Tokens, plain};
use crate::source::Span;

/// How many tokens are rewritten at most. It also bounds the recursion.
const LONGEST: usize = 128;

/// The guess for the expression at `span`, which has operators.
pub(crate) fn prefix_form(tokens: &Tokens, span: Span) -> Vec<Guess> {
    let forms = tokens.index(span)..tokens.index(span.after());
    let Some(text) = as_one_expression(tokens, forms) else { return Vec::new() };
    let rewrite = Rewrite::of(tokens.source(), span).replace(span, text);
    vec![rewrite.saying("the function comes first: write")]
}

/// The `forms` as one expression with no operator, unless a comment would be lost.
pub(super) fn as_one_expression(tokens: &Tokens, forms: Range<usize>) -> Option<String> {
    let span = tokens.span(forms.start, forms.end);
    if forms.len() > LONGEST || tokens.comments().iter().any(|&comment| span.holds(comment)) {
        return None;
    }
    match &(Reader { tokens, rest: forms }).sequence()?[..] {
        [] => None,
        [only] => Some(only.clone()),
        forms => Some(format!("({})", forms.join(" "))),
    }
}

pub(super) struct Operator {
    precedence: u8,
    primitive: &'static str,
    /// Whether the primitive takes the right operand first.
    swaps: bool,
    negates: bool,
    /// How many tokens spell it.
    pub length: usize,
}

impl Operator {
    /// The operator that starts at a token, as APS's notes or other languages spell it.
    pub(super) fn at(tokens: &Tokens, index: usize) -> Option<Self> {
        let first = plain(tokens.text(index));
        Self::spelt(&format!("{first}{}", tokens.text(index + 1)), 2)
            .filter(|_| index + 1 < tokens.len())
            .or_else(|| Self::spelt(&first, 1))
    }

    fn spelt(symbol: &str, length: usize) -> Option<Self> {
        let (precedence, primitive, swaps, negates) = match symbol {
            "||" | "∨" => (0, "or", false, false),
            "&&" | "∧" => (1, "and", false, false),
            "=" | "==" => (2, "eq", false, false),
            "!=" | "<>" | "≠" => (2, "eq", false, true),
            "<" => (2, "lt", false, false),
            ">" => (2, "lt", true, false),
            "<=" | "≤" | "⩽" => (2, "lt", true, true),
            ">=" | "≥" | "⩾" => (2, "lt", false, true),
            "+" => (3, "add", false, false),
            "-" => (3, "sub", false, false),
            "*" => (4, "mul", false, false),
            "/" => (4, "div", false, false),
            _ => return None,
        };
        Some(Self { precedence, primitive, swaps, negates, length })
    }

    pub(super) fn applied(&self, left: &str, right: &str) -> String {
        let (first, second) = if self.swaps { (right, left) } else { (left, right) };
        let application = format!("({} {first} {second})", self.primitive);
        if self.negates { format!("(not {application})") } else { application }
    }
}

struct Reader<'a> {
    tokens: &'a Tokens,
    rest: Range<usize>,
}

impl Reader<'_> {
    /// An operator takes the one form on each side, so `f n - 1` is `f (sub n 1)`.
    fn sequence(&mut self) -> Option<Vec<String>> {
        let mut forms = Vec::new();
        while !self.rest.is_empty() {
            forms.push(self.operation(0)?);
        }
        Some(forms)
    }

    fn operation(&mut self, loosest: u8) -> Option<String> {
        let mut left = self.operand()?;
        while let Some(operator) = self.operator().filter(|it| it.precedence >= loosest) {
            self.rest.start += operator.length;
            left = operator.applied(&left, &self.operation(operator.precedence + 1)?);
        }
        Some(left)
    }

    fn operator(&self) -> Option<Operator> {
        Operator::at(self.tokens, self.rest.clone().next()?)
    }

    fn operand(&mut self) -> Option<String> {
        let Self { tokens, .. } = *self;
        let start = self.rest.clone().next()?;
        let end = tokens.after_form(start);
        self.rest.start = end;
        match tokens.text(start) {
            "(" if end <= self.rest.end && tokens.text(end - 1) == ")" => {
                Reader { tokens, rest: start + 1..end - 1 }.parenthesized()
            }
            "(" => None,
            // `a * -b`
            "-" if !self.rest.is_empty() => Some(format!("(sub 0 {})", self.operand()?)),
            word if starts_operand(tokens, start) || word == "if" => Some(word.to_owned()),
            _ => None,
        }
    }

    /// The inside of parentheses: `(a + b)` and `(+ a b)` both give `(add a b)`.
    fn parenthesized(mut self) -> Option<String> {
        if let Some(operator) = self.operator() {
            self.rest.start += operator.length;
            return match &self.sequence()?[..] {
                [left, right] => Some(operator.applied(left, right)),
                [only] if operator.primitive == "sub" => Some(operator.applied("0", only)),
                _ => None,
            };
        }
        let is_one_form = self.tokens.after_form(self.rest.start) == self.rest.end;
        match &self.sequence()?[..] {
            [operation] if !is_one_form => Some(operation.clone()),
            forms => Some(format!("({})", forms.join(" "))),
        }
    }
}
