//! Errors in definitions: their written types, and how their bodies return.

use super::{Checker, Need};
use crate::error::{Code, Error};
use crate::limits::Exceeded;
use crate::source::Span;
use crate::syntax::ast;
use crate::typing::Type;
use crate::typing::rule::Returns;
use crate::typing::tree::Expr;

impl Checker<'_> {
    pub(in crate::typing::checker) fn not_a_value_type(&mut self, written: &ast::Type) {
        let help = match &written.kind {
            ast::TypeKind::Ref(content) => {
                format!(
                    "for a parameter that takes an address, write `var x:{}`",
                    self.quote(content.span)
                )
            }
            _ => "write `int`, `bool` or another type here; what gives no result is a `PROC`"
                .to_owned(),
        };
        let message = format!("no value has type `{}`", self.quote(written.span));
        let error =
            self.error(Code::NotAValueType, message, written.span, "expected the type of a value");
        self.report(error.with_help(help));
    }

    pub(in crate::typing::checker) fn not_storable(&mut self, written: &ast::Type) {
        let message = "a variable or a vector cannot hold a function";
        let error =
            self.error(Code::NotStorable, message, written.span, "expected int, bool or a vector");
        self.report(
            error
                .with_help("name a function with `CONST` or `FUN`, or pass it by value".to_owned()),
        );
    }

    pub(in crate::typing::checker) fn unknown_element(&mut self, name: &ast::Ident, value: &Expr) {
        let message = "nothing tells what this vector will hold";
        let error = self.error(
            Code::UnknownElement,
            message,
            value.span,
            format!("has type {}", value.ty.short()),
        );
        let name = name.name.short();
        let ty = value.ty.short().replace('_', "int");
        let value = self.quote(value.span);
        self.report(error.with_help(format!("write the type, as in `CONST {name} {ty} {value}`")));
    }

    pub(in crate::typing::checker) fn type_too_deep(&mut self, name: &ast::Ident) {
        let error = Error::from(Exceeded::Nesting(self.program.limits().nesting()));
        self.report(error.at(self.source(), name.span, "its type is one level too deep"));
    }

    pub(in crate::typing::checker) fn var_parameter(&mut self, parameter: &ast::Parameter) {
        let message = "a function whose body is an expression has no `var` parameter";
        let error = self.error(
            Code::VarParameter,
            message,
            parameter.span,
            "an expression cannot `SET` it",
        );
        self.report(error.with_help(
            "remove `var`, or write a `FUN` with a block: `[ …; RETURN … ]`".to_owned(),
        ));
    }

    pub(in crate::typing::checker) fn misplaced_return(
        &mut self,
        command: &ast::Command,
        value: &ast::Expr,
        procedure: Option<&ast::Routine>,
    ) {
        let (message, help) = match procedure.map(|procedure| procedure.name.name.short()) {
            Some(name) => (
                format!("`{name}` is a procedure, so it cannot `RETURN`"),
                format!("to give a result, define it as a function: `FUN {name} type [ … ] [ … ]`"),
            ),
            None => (
                "`RETURN` is outside any function".to_owned(),
                format!("to print the value, write `ECHO {}`", self.quote(value.span)),
            ),
        };
        let error = self.error(
            Code::MisplacedReturn,
            message,
            command.span,
            "these commands must have type void",
        );
        self.report(error.with_help(help));
    }

    pub(in crate::typing::checker) fn missing_return(
        &mut self,
        function: &ast::Routine,
        body: &ast::Block,
        result: &Type,
        returns: Returns,
    ) {
        let name = function.name.name.short();
        let expected = result.short();
        let found = if returns == Returns::Never {
            "void".to_owned()
        } else {
            format!("{expected} + void")
        };
        let last = body.commands.last().map(|last| &last.kind);
        let help = if returns == Returns::Never {
            "end the block with `RETURN …`, or make it a `PROC`"
        } else if let Some(ast::CommandKind::While(..)) = last {
            "a `WHILE` may end without returning: add a `RETURN` after it"
        } else {
            "every path must return: add a `RETURN` at the end"
        };
        let end = Span::new(body.span.end() - 1, body.span.end());
        let message = format!("`{name}` may reach its end without a `RETURN`");
        let error = self.error(
            Code::MissingReturn,
            message,
            end,
            format!("expected {expected}, found {found}"),
        );
        let error = self.because(Need::Result(function), result, error.with_types(expected, found));
        self.report(error.with_help(help.to_owned()));
    }

    pub(in crate::typing::checker) fn unreachable(
        &mut self,
        returning: &ast::Command,
        next: &ast::Command,
    ) {
        let error =
            self.error(Code::Unreachable, "this command can never run", next.span, "unreachable");
        let error = error.with_label(returning.span, "this always returns");
        self.report(error.with_help("remove it, or move it before the `RETURN`".to_owned()));
    }
}
