//! Recognises the usual mistakes behind a syntax error, and words their fix.

mod advice;

pub(super) use advice::prefix_form;
use advice::type_meant;

use super::Dialect;
use super::grammar::{COMMANDS, command_keyword};
use crate::error::{Code, Error};
use crate::lexer::{Failure, TokenKind, Tokens};

pub(super) fn explain(failure: &Failure<'_>, dialect: Dialect) -> Error {
    let scene = Scene::new(failure);
    if let Some(error) = failure.bad_token() {
        return error.with_help(scene.foreign_symbol());
    }
    scene
        .missing_block(dialect)
        .or_else(|| scene.misplaced_block())
        .or_else(|| scene.misplaced_address())
        .or_else(|| scene.unknown_constant_type())
        .or_else(|| scene.lower_case_command())
        .or_else(|| scene.missing_parentheses())
        .or_else(|| failure.unbalanced())
        .unwrap_or_else(|| failure.unexpected().with_help(scene.advice()))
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

    fn missing_block(&self, dialect: Dialect) -> Option<Error> {
        let (Some("IF"), &[keyword, _, block]) = (self.command(), &self.forms[..]) else {
            return None;
        };
        let help = match self.text().eq_ignore_ascii_case("else") {
            true => format!("remove `{}`: the second block follows the first", self.text()),
            false if Dialect::LEVELS.contains(&dialect) => {
                "on the sheet it cannot be empty: give it a command that changes nothing".to_owned()
            }
            false => format!("it may be empty: `{} [ … ] []`", self.quote(keyword, block)),
        };
        let error = self.failure.missing_block();
        Some(
            error
                .with_label(self.tokens.span(keyword, keyword + 1), "for this `IF`")
                .with_help(help),
        )
    }

    /// `(if c [ ECHO 1 ] [ ECHO 2 ])`, where a `[` can only start parameters.
    fn misplaced_block(&self) -> Option<Error> {
        let starts_block = self.forms.is_empty() && COMMANDS.contains(&self.text());
        (starts_block && self.failure.expects("a name") && self.opener.is_some()).then(|| {
            let help = match self.failure.expects("`]`") {
                true => "the parameters come before the block, even if there are none: `[] [ … ]`",
                false => "an expression holds no command: write `IF condition [ … ] [ … ]` in a block, with no parentheses",
            };
            let message = "a block of commands cannot stand here";
            self.failure.error(Code::UnexpectedToken, message, "this starts a command").with_help(help.to_owned())
        })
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
        let word = |rank: usize| self.forms.get(rank).map_or("", |&form| self.tokens.text(form));
        let is_followed_by_block =
            self.tokens.text(self.after_operands(self.index, Some("IF"))) == "[";
        let start = match self.text() {
            _ if (command, word(1)) == ("SET", "nth") => return None,
            _ if word(0) == "if"
                && starts_operand(self.tokens, self.index)
                && !is_followed_by_block =>
            {
                self.forms[0]
            }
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
        let form = if self.tokens.text(start) == "if" {
            "a conditional expression"
        } else {
            "an application"
        };
        let (before, head) = (self.quote(self.forms[0], start), self.quote(start, start + 1));
        let (span, message) = (self.tokens.span(start, end), format!("{form} needs parentheses"));
        let error = self.failure.error_at(
            span,
            Code::MissingParentheses,
            message,
            "put this in parentheses",
        );
        let fix = format!("{before} ({head} {arguments})");
        Some(error.with_help(format!("write `{}`", fix.trim_start())))
    }

    /// Where the operands from `start` on end. A `[` starts one, unless the command takes a block.
    fn after_operands(&self, start: usize, command: Option<&str>) -> usize {
        let (mut end, takes_block) = (start, matches!(command, Some("IF" | "WHILE")));
        while starts_operand(self.tokens, end) || (!takes_block && self.tokens.text(end) == "[") {
            end = self.tokens.after_form(end);
        }
        end
    }
}
