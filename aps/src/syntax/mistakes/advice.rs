//! Help for a token that the grammar merely did not expect.

use super::{Scene, starts_operand};
use crate::error::closest;
use crate::lexer::{TokenKind, Tokens};
use crate::source::Span;
use crate::syntax::grammar::COMMANDS;

impl Scene<'_> {
    /// Help for a symbol that other languages have.
    pub(super) fn foreign_symbol(&self) -> Option<String> {
        let first = self.forms.first().map(|&first| self.quote(first, self.index));
        match (self.text(), self.command(), self.forms.len()) {
            ("{" | "}", ..) => Some("blocks are written in square brackets: `[ … ]`".to_owned()),
            ("=", Some("CONST" | "SET" | "FUN"), _) if self.failure.expects("an expression") => {
                Some(format!("the value follows with no `=`: `{} …`", first?))
            }
            ("=", Some("VAR"), _) => {
                Some("`VAR` gives no value: write `VAR name type; SET name value`".to_owned())
            }
            ("=", None, 1) if !self.in_parentheses() && self.tokens.text(self.index + 1) != "=" => {
                Some(format!("to assign, write `SET {} …`", first?))
            }
            ("/", ..) if self.tokens.text(self.index + 1) == "*" => {
                Some("comments are written `(* like this *)`".to_owned())
            }
            (comment, ..)
                if comment.starts_with("(* ")
                    && comment.contains(')')
                    && self.failure.expects("an expression") =>
            {
                Some("`(*` always opens a comment: to multiply, write `(mul a b)`".to_owned())
            }
            (operator @ ("+" | "-" | "/" | "<" | "="), _, 0) if self.in_parentheses() => {
                let primitive = ["add", "sub", "div", "lt", "eq"]["+-/<=".find(operator)?];
                Some(format!("the primitives have names: write `({primitive} …)`"))
            }
            ("-", ..) if self.touches(self.index) && !self.touches(self.index.wrapping_sub(1)) => {
                let operand = self.quote(self.index + 1, self.tokens.after_form(self.index + 1));
                Some(format!("only a literal can have a sign: write `(sub 0 {operand})`"))
            }
            ("+" | "-" | "*" | "/", _, 3)
                if !starts_operand(self.tokens, self.forms[1]) && self.in_parentheses() =>
            {
                Some(
                    "each operation needs its own parentheses, and is written `(add a b)`"
                        .to_owned(),
                )
            }
            (".", ..) => Some("APS has only integers".to_owned()),
            _ => as_application(self.tokens, *self.forms.last()?),
        }
    }

    /// Whether a token has no space between it and the next one.
    fn touches(&self, index: usize) -> bool {
        let next = self.tokens.get(index.wrapping_add(1));
        self.tokens
            .get(index)
            .zip(next)
            .is_some_and(|(it, next)| it.span.end() == next.span.start())
    }

    pub(super) fn advice(&self) -> Option<String> {
        let (text, next) = (self.text(), self.tokens.text(self.index + 1));
        let head = self.forms.first().map(|&first| self.tokens.text(first));
        let is_name = self.failure.found().is_some_and(|token| token.kind == TokenKind::Name);
        if self.failure.expects("a command") && is_name {
            return Some(self.command_meant(self.index));
        }
        if self.is_after_a_bare_name() {
            return Some(self.command_meant(0));
        }
        if self.failure.expects("a type") && text != "(" {
            return type_meant(text).or_else(|| self.shape());
        }
        match (text, head) {
            ("REC", None) => Some("`REC` comes second: `FUN REC …` or `PROC REC …`".to_owned()),
            _ if self.is_in_a_subscript() => {
                Some("an element is written `(nth vector index)`".to_owned())
            }
            (",", Some("int" | "bool")) => {
                Some("the parameters of a function type are separated by `*`".to_owned())
            }
            (_, Some(_))
                if self.command() == Some("SET")
                    && self.tokens.text(self.forms[0] + 1) == "nth" =>
            {
                Some("an element is in parentheses: `SET (nth vector index) value`".to_owned())
            }
            _ if self.failure.expects("`:`") || self.is_type_before_name() => {
                Some("each parameter is written `name:type`".to_owned())
            }
            (",", _) if self.in_parentheses() || self.command() == Some("CALL") => {
                Some("arguments are separated by spaces, not commas".to_owned())
            }
            (_, Some("if" | "IF")) if self.in_parentheses() => {
                Some("a conditional has three parts: `(if condition then otherwise)`".to_owned())
            }
            (_, Some("if")) if self.failure.expects("`[`") => Some(
                "to choose between two values, use parentheses: `(if condition then otherwise)`"
                    .to_owned(),
            ),
            ("(", _) if self.failure.expects("a command") => Some(format!(
                "an expression is not a command: use `ECHO ({next} …)` or `RETURN ({next} …)`, or `CALL {next} …` for a procedure"
            )),
            _ => self.foreign_symbol().or_else(|| self.shape()),
        }
    }

    /// `v[0]` or `v[i]`
    fn is_in_a_subscript(&self) -> bool {
        let Some(vector) = self.opener.and_then(|opener| opener.checked_sub(1)) else {
            return false;
        };
        let is_name = self.tokens.get(vector).is_some_and(|token| token.kind == TokenKind::Name);
        let is_short = self.tokens.text(vector + 1) == "[" && self.tokens.text(vector + 3) == "]";
        is_name && is_short && self.touches(vector)
    }

    /// `[int x]`
    fn is_type_before_name(&self) -> bool {
        matches!(self.text(), "int" | "bool")
            && self.failure.expects("a name")
            && self.command().is_none()
    }

    /// In a session, a first word that starts no command is read as an expression.
    fn is_after_a_bare_name(&self) -> bool {
        let goes_on = starts_operand(self.tokens, 1) || self.text() == ":";
        self.index == 1 && self.opener.is_none() && self.command().is_none() && goes_on
    }

    fn command_meant(&self, index: usize) -> String {
        let word = self.quote(index, index + 1);
        match (word.to_lowercase().as_str(), self.tokens.text(index + 1)) {
            (_, "=" | ":") => format!("to assign, write `SET {word} …`"),
            ("print" | "println" | "write", _) => "to print an integer, use `ECHO`".to_owned(),
            ("let" | "def", _) => {
                "definitions start with `CONST`, `VAR`, `FUN` or `PROC`".to_owned()
            }
            ("for", _) => "the only loop is `WHILE condition [ … ]`".to_owned(),
            _ => match closest(&word, COMMANDS) {
                Some(keyword) => format!("did you mean `{keyword}`?"),
                None => {
                    let call = self.quote(index, self.after_operands(index + 1, None));
                    format!(
                        "a procedure is called as `CALL {call}`, and a function applied as `({call})`"
                    )
                }
            },
        }
    }

    /// The shape of the command that the failure is in.
    pub(super) fn shape(&self) -> Option<String> {
        let shape = match self.command()? {
            "CONST" => "CONST name type value",
            "VAR" => "VAR name type",
            "FUN" => "FUN name type [x:type, y:type] body",
            "PROC" => "PROC name [x:type, var y:type] [ commands ]",
            "SET" => "SET place value",
            "IF" => "IF condition [ commands ] [ commands ]",
            "WHILE" => "WHILE condition [ commands ]",
            "CALL" => "CALL name arguments",
            "ECHO" => "ECHO value",
            _ => "RETURN value",
        };
        Some(format!("this command is written `{shape}`"))
    }
}

pub(super) fn type_meant(word: &str) -> Option<String> {
    let meant = match word.to_lowercase().as_str() {
        "integer" | "entier" | "nat" | "float" | "number" => "int",
        "boolean" | "booleen" | "booléen" => "bool",
        "vec" | "vector" | "array" => "(vec int)",
        _ => closest(word, ["int", "bool"])?,
    };
    Some(format!(
        "did you mean `{meant}`? The types are `int`, `bool`, `(vec t)` and `(t * t -> t)`"
    ))
}

/// How to write the infix expression at `span` as an application.
pub(crate) fn prefix_form(tokens: &Tokens, span: Span) -> String {
    as_application(tokens, tokens.index(span) + 1).unwrap_or_default()
}

/// Rewrites `left operator right`, which starts at token `left`.
fn as_application(tokens: &Tokens, left: usize) -> Option<String> {
    let operator = tokens.after_form(left);
    let right = operator + 1 + usize::from(tokens.text(operator + 1) == "=");
    let quote = |start| tokens.source().quote(tokens.span(start, tokens.after_form(start)));
    let (a, b) = (quote(left), quote(right));
    let application = match tokens.source().slice(tokens.span(operator, right)) {
        "+" => format!("(add {a} {b})"),
        "-" => format!("(sub {a} {b})"),
        "*" => format!("(mul {a} {b})"),
        "/" => format!("(div {a} {b})"),
        "=" | "==" => format!("(eq {a} {b})"),
        "!=" => format!("(not (eq {a} {b}))"),
        "<" => format!("(lt {a} {b})"),
        ">" => format!("(lt {b} {a})"),
        "<=" => format!("(not (lt {b} {a}))"),
        ">=" => format!("(not (lt {a} {b}))"),
        _ => return None,
    };
    let has_operands = starts_operand(tokens, left) && starts_operand(tokens, right);
    has_operands.then(|| format!("the function comes first: write `{application}`"))
}
