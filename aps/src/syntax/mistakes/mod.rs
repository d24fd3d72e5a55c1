//! Recognises the usual mistakes behind a syntax error, and words their fix.

mod advice;
mod scene;

pub(super) use advice::prefix_form;
use advice::type_meant;
use scene::{Scene, starts_operand};

use super::dialect::Dialect;
use super::keyword::Keyword;
use crate::error::{Code, Error};
use crate::lexer::{DeadEnd, Expected};

pub(super) fn explain(dead_end: &DeadEnd<'_>, dialect: Dialect) -> Error {
    let scene = Scene::new(dead_end);
    if let Some(error) = dead_end.bad_token() {
        return error.with_help(scene.foreign_symbol());
    }
    scene
        .missing_block(dialect)
        .or_else(|| scene.misplaced_block())
        .or_else(|| scene.misplaced_address())
        .or_else(|| scene.unknown_constant_type())
        .or_else(|| scene.lower_case_command())
        .or_else(|| scene.missing_parentheses())
        .or_else(|| dead_end.unbalanced())
        .unwrap_or_else(|| dead_end.unexpected().with_help(scene.advice()))
}

impl Scene<'_> {
    fn missing_block(&self, dialect: Dialect) -> Option<Error> {
        if self.command() != Some(Keyword::If) {
            return None;
        }
        let [keyword, _, block] = self.forms[..] else { return None };
        let help = if self.text().eq_ignore_ascii_case("else") {
            format!("remove `{}`: the second block follows the first", self.text())
        } else if Dialect::LEVELS.contains(&dialect) {
            "on the sheet it cannot be empty: give it a command that changes nothing".to_owned()
        } else {
            format!("it may be empty: `{} [ … ] []`", self.quote(keyword, block))
        };
        let error = self.dead_end.missing_block();
        Some(error.with_label(self.tokens.span_of(keyword), "for this `IF`").with_help(help))
    }

    /// `(if c [ ECHO 1 ] [ ECHO 2 ])`, where a `[` can only start parameters.
    fn misplaced_block(&self) -> Option<Error> {
        let follows_a_bracket = self.opener.is_some() && self.forms.is_empty();
        let starts_block = follows_a_bracket && Keyword::is_exactly(self.text());
        if !starts_block || !self.dead_end.expects(Expected::Name) {
            return None;
        }
        let help = if self.dead_end.expects_token("]") {
            "the parameters come before the block, even if there are none: `[] [ … ]`"
        } else {
            "an expression holds no command: write `IF condition [ … ] [ … ]` in a block, \
             with no parentheses"
        };
        let message = "a block of commands cannot stand here";
        let error = self.dead_end.error(Code::UnexpectedToken, message, "this starts a command");
        Some(error.with_help(help.to_owned()))
    }

    fn misplaced_address(&self) -> Option<Error> {
        if self.text() != "(" || self.next_text() != "adr" {
            return None;
        }
        let span = self.tokens.span(self.index, self.tokens.after_form(self.index));
        let message = "`(adr ...)` can only be the argument of a `var` parameter";
        let label = "an address is not a value";
        Some(self.dead_end.error_at(span, Code::UnexpectedToken, message, label))
    }

    /// `CONST x integer 3` reads as a constant without a type, whose value is `integer`.
    fn unknown_constant_type(&self) -> Option<Error> {
        if self.command() != Some(Keyword::Const) || !self.dead_end.expects_token(";") {
            return None;
        }
        let [_, _, word] = self.forms[..] else { return None };
        let meant = type_meant(self.tokens.text(word))?;
        let message = format!("`{}` is not a type", self.quote(word, word + 1));
        let span = self.tokens.span_of(word);
        let error = self.dead_end.error_at(span, Code::UnexpectedToken, message, "expected a type");
        Some(error.with_help(meant))
    }

    fn lower_case_command(&self) -> Option<Error> {
        if self.dead_end.expects_token(";") && Keyword::of(self.text()).is_some() {
            return Some(self.tokens.missing_semicolon(self.index));
        }
        None
    }

    /// `SET z add x y`, `ECHO f(x)`, `ECHO if c a b`.
    fn missing_parentheses(&self) -> Option<Error> {
        let command = self.command()?;
        let start = self.bare_head(command)?;
        let end = self.after_operands(start + 1, command);
        let in_the_style_of_c = self.tokens.text(start + 1) == "("
            && self.tokens.after_form(start + 1) == end
            && self.touches(start);
        let arguments = if in_the_style_of_c {
            self.quote(start + 2, end - 1).replace(", ", " ").replace(',', " ")
        } else {
            self.quote(start + 1, end)
        };
        let head = self.quote(start, start + 1);
        let message = if head == "if" {
            "a conditional expression needs parentheses"
        } else {
            "an application needs parentheses"
        };
        let span = self.tokens.span(start, end);
        let label = "put this in parentheses";
        let error = self.dead_end.error_at(span, Code::MissingParentheses, message, label);
        let fix = format!("{} ({head} {arguments})", self.quote(self.forms[0], start));
        Some(error.with_help(format!("write `{}`", fix.trim_start())))
    }

    /// The function or the `if` that seems to lack a `(` before it.
    fn bare_head(&self, command: Keyword) -> Option<usize> {
        if command == Keyword::Set && self.word(1) == "nth" {
            return None;
        }
        let is_at_operand = starts_operand(self.tokens, self.index);
        let block_follows = self.tokens.text(self.after_operands(self.index, Keyword::If)) == "[";
        if self.word(0) == "if" && is_at_operand && !block_follows {
            return Some(self.forms[0]);
        }
        if self.dead_end.expects(Expected::Expression) {
            return (self.text() == "if").then_some(self.index);
        }
        let value_has_ended = self.dead_end.expects_token(";") || command.takes_a_block();
        if !is_at_operand || !value_has_ended || command == Keyword::Var {
            return None;
        }
        let last = *self.forms.last()?;
        self.tokens.is_name(last).then_some(last)
    }
}
