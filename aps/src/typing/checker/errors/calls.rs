//! Errors in applications and calls.

use super::{Callee, Checker, Need};
use crate::error::{Code, counted};
use crate::source::Span;
use crate::syntax::ast;
use crate::typing::prelude::VectorPrimitive;
use crate::typing::tree::{Expr, ExprKind};
use crate::typing::{Type, TypeKind};

impl Checker<'_> {
    pub(in crate::typing::checker) fn argument_count(
        &mut self,
        callee: &Callee,
        wanted: usize,
        given: &[ast::Argument],
        span: Span,
    ) {
        let name = self.quote(callee.span);
        let takes = counted(wanted, "argument");
        let message = format!("`{name}` takes {takes}, but is given {}", given.len());
        let mut error = match given.get(wanted).zip(given.last()) {
            Some((first, last)) => {
                let label = format!("{} too many", given.len() - wanted);
                self.error(Code::ArgumentCount, message, first.span().to(last.span()), label)
            }
            None => {
                let label = format!("{} missing", counted(wanted - given.len(), "argument"));
                self.error(Code::ArgumentCount, message, span, label)
            }
        };
        let help = self.arguments_meant(callee, given);
        // A label on the name would be lost inside the one on the whole call.
        let is_inside = callee.defined.is_none() && given.len() < wanted;
        if !is_inside {
            error = self.about(callee, error);
        }
        self.report(error.with_help(help));
    }

    pub(in crate::typing::checker) fn not_a_function(
        &mut self,
        callee: &Expr,
        arguments: &[ast::Argument],
    ) {
        let name = self.quote(callee.span);
        let ty = callee.ty.short();
        let applied = self.applied(callee.span, arguments);
        let message = match callee.ty.kind() {
            TypeKind::Function(..) => format!("`{name}` is a procedure, so it has no value"),
            TypeKind::Vec(_) => format!("`{name}` is a vector, not a function"),
            _ => format!("`{name}` is not a function"),
        };
        let help = match callee.ty.kind() {
            TypeKind::Function(..) => format!("call it as a command of its own: `CALL {applied}`"),
            TypeKind::Vec(_) => format!("to read an element, write `(nth {applied})`"),
            _ => self.subtraction_meant(callee.span, arguments).unwrap_or_else(|| {
                "in parentheses, the function comes first and its arguments follow".to_owned()
            }),
        };
        let error = self.error(
            Code::NotAFunction,
            message,
            callee.span,
            format!("expected a function, found {ty}"),
        );
        self.report(error.with_types("a function".to_owned(), ty).with_help(help));
    }

    pub(in crate::typing::checker) fn not_a_procedure(
        &mut self,
        callee: &Expr,
        arguments: &[ast::Argument],
    ) {
        let name = self.quote(callee.span);
        let ty = callee.ty.short();
        let (what, help) = match callee.ty.kind() {
            TypeKind::Function(_, result) => {
                let application = self.applied(callee.span, arguments);
                let command = match result.kind() {
                    TypeKind::Int => "ECHO".to_owned(),
                    _ => format!("CONST result {}", result.short()),
                };
                (
                    "a function",
                    Some(format!("apply it, and use its result: `{command} ({application})`")),
                )
            }
            _ => ("not one", None),
        };
        let message = format!("`CALL` needs a procedure, and `{name}` is {what}");
        let error = self.error(
            Code::NotAProcedure,
            message,
            callee.span,
            format!("expected a procedure, found {ty}"),
        );
        self.report(error.with_types("a procedure".to_owned(), ty).with_help(help));
    }

    pub(in crate::typing::checker) fn missing_adr(
        &mut self,
        value: &Expr,
        expected: &Type,
        need: Need<'_>,
    ) {
        let message =
            format!("{} is a `var` parameter, which takes an address", self.subject(need));
        let error = self.conflict(Code::MissingAdr, message, value.span, expected, &value.ty);
        let text = self.quote(value.span);
        let ty = expected.content().short();
        let help = match &value.kind {
            ExprKind::Name(used) if used.binding.ty.is_reference() => {
                format!("write `(adr {text})`")
            }
            ExprKind::Nth(_) => format!("write `(adr {text})`"),
            _ => format!(
                "only a variable has one: after `VAR cell {ty}; SET cell {text}`, pass `(adr cell)`"
            ),
        };
        self.report(self.because(need, expected, error).with_help(help));
    }

    pub(in crate::typing::checker) fn unexpected_adr(
        &mut self,
        place: &ast::Place,
        span: Span,
        expected: &Type,
        found: &Type,
        need: Need<'_>,
    ) {
        let message = format!("{} takes a value, not an address", self.subject(need));
        let error = self.conflict(Code::UnexpectedAdr, message, span, expected, found);
        let help = format!(
            "pass `{}` itself: only a `var` parameter takes `(adr …)`",
            self.quote(place.span)
        );
        self.report(self.because(need, expected, error).with_help(help));
    }

    pub(in crate::typing::checker) fn polymorphic_value(
        &mut self,
        primitive: VectorPrimitive,
        span: Span,
    ) {
        let name = primitive.name();
        let wrapped = match primitive {
            VectorPrimitive::Alloc => "[n:int] (alloc n)",
            VectorPrimitive::Len => "[v:(vec int)] (len v)",
            VectorPrimitive::Nth => "[v:(vec int), i:int] (nth v i)",
            VectorPrimitive::Vset => "[v:(vec int), i:int, x:int] (vset v i x)",
        };
        let message = format!("`{name}` works on vectors of any type, so it can only be applied");
        let error = self.error(Code::PolymorphicValue, message, span, "used as a value here");
        self.report(error.with_help(format!("apply it, as `({name} …)`, or pass `{wrapped}`")));
    }
}
