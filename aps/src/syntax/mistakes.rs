//! Recognises the usual mistakes behind a syntax error, and words their fix.

use super::grammar::{COMMANDS, command_keyword};
use crate::error::{Code, Error, closest};
use crate::lexer::{Failure, TokenKind, Tokens};
use crate::source::Span;

pub(super) fn explain(failure: &Failure<'_>) -> Error {
    let scene = Scene::new(failure);
    if let Some(error) = failure.bad_token() {
        return error.with_help(scene.foreign_symbol());
    }
    scene
        .missing_block()
        .or_else(|| scene.misplaced_address())
        .or_else(|| scene.unknown_constant_type())
        .or_else(|| scene.lower_case_command())
        .or_else(|| scene.missing_parentheses())
        .or_else(|| failure.unbalanced())
        .unwrap_or_else(|| failure.unexpected().with_help(scene.advice()))
}

/// How to write the infix expression at `span` as an application.
pub(super) fn prefix_form(tokens: &Tokens, span: Span) -> String {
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

fn starts_operand(tokens: &Tokens, index: usize) -> bool {
    let kind = tokens.get(index).map(|token| token.kind);
    matches!(kind, Some(TokenKind::Name | TokenKind::Number)) || tokens.text(index) == "("
}

/// The surroundings of a failure.
struct Scene<'a> {
    failure: &'a Failure<'a>,
    tokens: &'a Tokens,
    index: usize,
    /// The innermost open bracket, if there is one.
    opener: Option<usize>,
    /// Where each form before the failure starts, from that bracket or the last `;` on.
    forms: Vec<usize>,
}

impl<'a> Scene<'a> {
    fn new(failure: &'a Failure<'a>) -> Self {
        let (tokens, index) = (failure.tokens, failure.index);
        let opener = failure.open_brackets().pop();
        let (mut forms, mut next) = (Vec::new(), opener.map_or(0, |opener| opener + 1));
        while next < index {
            if tokens.text(next) == ";" || COMMANDS.contains(&tokens.text(next)) {
                forms.clear();
            }
            if tokens.text(next) != ";" {
                forms.push(next);
            }
            next = tokens.after_form(next);
        }
        Self { failure, tokens, index, opener, forms }
    }

    fn text(&self) -> &str {
        self.tokens.text(self.index)
    }

    fn quote(&self, start: usize, end: usize) -> String {
        self.tokens.source().quote(self.tokens.span(start, end))
    }

    fn in_parentheses(&self) -> bool {
        self.opener.is_some_and(|opener| self.tokens.text(opener) == "(")
    }

    /// The keyword of the command that the failure is directly in.
    fn command(&self) -> Option<&'static str> {
        command_keyword(self.tokens.text(*self.forms.first()?)).filter(|_| !self.in_parentheses())
    }

    fn missing_block(&self) -> Option<Error> {
        let (Some("IF"), &[keyword, _, block]) = (self.command(), &self.forms[..]) else {
            return None;
        };
        let help = match self.text().eq_ignore_ascii_case("else") {
            true => format!("remove `{}`: the second block follows the first", self.text()),
            false => format!("it may be empty: `{} [ … ] []`", self.quote(keyword, block)),
        };
        let error = self.failure.missing_block();
        Some(
            error
                .with_label(self.tokens.span(keyword, keyword + 1), "for this `IF`")
                .with_help(help),
        )
    }

    fn misplaced_address(&self) -> Option<Error> {
        (self.text() == "(" && self.tokens.text(self.index + 1) == "adr").then(|| {
            let span = self.tokens.span(self.index, self.tokens.after_form(self.index));
            let message = "`(adr ...)` can only be the argument of a `var` parameter";
            self.failure.error_at(span, Code::UnexpectedToken, message, "an address is not a value")
        })
    }

    /// `CONST x integer 3` reads as a constant without a type, whose value is `integer`.
    fn unknown_constant_type(&self) -> Option<Error> {
        let (Some("CONST"), &[_, _, word]) = (self.command(), &self.forms[..]) else { return None };
        let meant = type_meant(self.tokens.text(word)).filter(|_| self.failure.expects("`;`"))?;
        let message = format!("`{}` is not a type", self.quote(word, word + 1));
        let span = self.tokens.span(word, word + 1);
        let error = self.failure.error_at(span, Code::UnexpectedToken, message, "expected a type");
        Some(error.with_help(meant))
    }

    fn lower_case_command(&self) -> Option<Error> {
        let is_command = self.failure.expects("`;`") && command_keyword(self.text()).is_some();
        is_command.then(|| self.tokens.missing_semicolon(self.index))
    }

    /// `SET z add x y`, `ECHO f(x)`, `ECHO if c a b`.
    fn missing_parentheses(&self) -> Option<Error> {
        let command = self.command()?;
        let start = match self.text() {
            "if" if self.failure.expects("an expression") => self.index,
            _ if self.failure.expects("an expression") => return None,
            _ if !starts_operand(self.tokens, self.index) || command == "VAR" => return None,
            _ if !self.failure.expects("`;`") && !matches!(command, "IF" | "WHILE") => return None,
            _ => *self.forms.last().filter(|&&last| {
                self.tokens.get(last).is_some_and(|token| token.kind == TokenKind::Name)
            })?,
        };
        let end = self.after_operands(start + 1, Some(command));
        let in_the_style_of_c = self.tokens.text(start + 1) == "("
            && self.tokens.after_form(start + 1) == end
            && self.tokens.span(start, start + 1).end() == self.tokens.span(start + 1, end).start();
        let arguments = match in_the_style_of_c {
            true => self.quote(start + 2, end - 1).replace(", ", " ").replace(',', " "),
            false => self.quote(start + 1, end),
        };
        let form = if start == self.index { "a conditional expression" } else { "an application" };
        let (before, head) = (self.quote(self.forms[0], start), self.quote(start, start + 1));
        let (span, message) = (self.tokens.span(start, end), format!("{form} needs parentheses"));
        let error = self.failure.error_at(
            span,
            Code::MissingParentheses,
            message,
            "put this in parentheses",
        );
        Some(error.with_help(format!("write `{before} ({head} {arguments})`")))
    }

    /// Where the operands from `start` on end. A `[` starts one, unless the command takes a block.
    fn after_operands(&self, start: usize, command: Option<&str>) -> usize {
        let (mut end, takes_block) = (start, matches!(command, Some("IF" | "WHILE")));
        while starts_operand(self.tokens, end) || (!takes_block && self.tokens.text(end) == "[") {
            end = self.tokens.after_form(end);
        }
        end
    }

    /// Help for a symbol that other languages have.
    fn foreign_symbol(&self) -> Option<String> {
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
            (".", ..) => Some("APS has only integers".to_owned()),
            _ => as_application(self.tokens, *self.forms.last()?),
        }
    }

    /// Help for a token that is merely unexpected.
    fn advice(&self) -> Option<String> {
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
            _ if self.failure.expects("`:`") => {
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
            ("(", _) if self.failure.expects("a command") => {
                Some(format!("an expression is not a command: print it with `ECHO ({next} …)`"))
            }
            _ => self.foreign_symbol().or_else(|| self.shape()),
        }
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
    fn shape(&self) -> Option<String> {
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

fn type_meant(word: &str) -> Option<String> {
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
