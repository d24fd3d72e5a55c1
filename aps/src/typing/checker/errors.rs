//! The wording of each type error.

use super::Checker;
use super::commands::Returns;
use crate::error::{Code, Error, counted};
use crate::lexer::Name;
use crate::limits::Exceeded;
use crate::source::Span;
use crate::syntax::ast;
use crate::typing::prelude::VectorPrimitive;
use crate::typing::tree::{Binding, Expr, ExprKind};
use crate::typing::{Type, TypeKind};

/// Why an expression must have a certain type.
#[derive(Clone, Copy)]
pub(super) enum Need<'a> {
    Echo,
    Condition(&'static str),
    /// It is the value of a constant.
    Declared(&'a ast::Ident, &'a ast::Type),
    Result(&'a ast::Routine),
    /// It is stored in this place.
    Content(Span),
    /// The other branch of a conditional is here.
    Branch(Span),
    Argument(&'a Callee, usize),
    Operand,
    Comparable,
    Vector,
    Index,
}

/// What is applied or called.
pub(super) struct Callee {
    pub span: Span,
    pub ty: Type,
    pub defined: Option<Span>,
}

impl Callee {
    pub(super) fn of(callee: &Expr) -> Self {
        let defined =
            if let ExprKind::Name(used) = &callee.kind { used.binding.span } else { None };
        Self { span: callee.span, ty: callee.ty.clone(), defined }
    }
}

impl Checker<'_> {
    pub(super) fn quote(&self, span: Span) -> String {
        self.source().quote(span)
    }

    fn error(
        &self,
        code: Code,
        message: impl AsRef<str>,
        span: Span,
        label: impl AsRef<str>,
    ) -> Error {
        Error::new(code, message).at(self.source(), span, label)
    }

    fn conflict(
        &self,
        code: Code,
        message: impl AsRef<str>,
        span: Span,
        expected: &Type,
        found: &Type,
    ) -> Error {
        let (expected, found) = (expected.short(), found.short());
        self.error(code, message, span, format!("expected {expected}, found {found}"))
            .with_types(expected, found)
    }

    /// Points at the definition of what is applied, and gives its type.
    fn about(&self, callee: &Callee, error: Error) -> Error {
        let remark = format!("`{}` has type {}", self.quote(callee.span), callee.ty.short());
        error.with_label(callee.defined.unwrap_or(callee.span), remark)
    }

    /// Adds the label that tells where a need comes from.
    fn because(&self, need: Need<'_>, expected: &Type, error: Error) -> Error {
        match need {
            Need::Declared(_, ty) | Need::Result(ast::Routine { result: Some(ty), .. }) => {
                error.with_label(ty.span, "declared here")
            }
            Need::Content(place) => {
                error.with_label(place, format!("this holds {}", expected.short()))
            }
            Need::Branch(first) => {
                error.with_label(first, format!("this branch has type {}", expected.short()))
            }
            Need::Argument(callee, _) => self.about(callee, error),
            _ => error,
        }
    }

    fn subject(&self, need: Need<'_>) -> String {
        match need {
            Need::Echo => "what `ECHO` prints".to_owned(),
            Need::Condition(keyword) => format!("the condition of `{keyword}`"),
            Need::Declared(name, _) => format!("the value of `{}`", name.name.short()),
            Need::Result(function) => format!("the result of `{}`", function.name.name.short()),
            Need::Content(place) => format!("a value stored in `{}`", self.quote(place)),
            Need::Branch(_) => "the second branch of `if`, like the first,".to_owned(),
            Need::Argument(callee, rank) => {
                format!("argument {} of `{}`", rank + 1, self.quote(callee.span))
            }
            Need::Operand => "an operand".to_owned(),
            Need::Comparable => "what is compared, unless it is a bool,".to_owned(),
            Need::Vector => "what `nth` indexes".to_owned(),
            Need::Index => "an index".to_owned(),
        }
    }

    pub(super) fn mismatch(&mut self, span: Span, expected: &Type, found: &Type, need: Need<'_>) {
        let message = format!("{} must have type {}", self.subject(need), expected.short());
        let error = self.conflict(Code::Mismatch, message, span, expected, found);
        let help = self.conversion(span, expected, found, need);
        self.report(self.because(need, expected, error).with_help(help));
    }

    pub(super) fn unbound_name(&mut self, name: &Name, span: Span, arguments: &[ast::Argument]) {
        if self.unbound.insert(name.clone()) {
            let message = format!("`{}` is not defined", name.short());
            let error = self.error(
                Code::UnboundName,
                message,
                span,
                "no definition of this name is in scope",
            );
            self.report(self.name_meant(name, span, arguments, error));
        }
    }

    pub(super) fn argument_count(
        &mut self,
        callee: &Callee,
        wanted: usize,
        given: &[ast::Argument],
        span: Span,
    ) {
        let (name, takes) = (self.quote(callee.span), counted(wanted, "argument"));
        let message = format!("`{name}` takes {takes}, but is given {}", given.len());
        let error = match given.get(wanted).zip(given.last()) {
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
        self.report(self.about(callee, error).with_help(help));
    }

    pub(super) fn not_a_function(&mut self, callee: &Expr, arguments: &[ast::Argument]) {
        let (name, ty) = (self.quote(callee.span), callee.ty.short());
        let (message, help) = match callee.ty.kind() {
            TypeKind::Function(..) => (
                format!("`{name}` is a procedure, so it has no value"),
                format!(
                    "call it as a command of its own: `CALL {}`",
                    self.applied(callee.span, arguments)
                ),
            ),
            TypeKind::Vec(_) => (
                format!("`{name}` is a vector, not a function"),
                format!(
                    "to read an element, write `(nth {})`",
                    self.applied(callee.span, arguments)
                ),
            ),
            _ => (
                format!("`{name}` is not a function"),
                "in parentheses, the function comes first and its arguments follow".to_owned(),
            ),
        };
        let error = self.error(
            Code::NotAFunction,
            message,
            callee.span,
            format!("expected a function, found {ty}"),
        );
        self.report(error.with_types("a function".to_owned(), ty).with_help(help));
    }

    pub(super) fn not_a_procedure(&mut self, callee: &Expr, arguments: &[ast::Argument]) {
        let (name, ty) = (self.quote(callee.span), callee.ty.short());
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

    pub(super) fn not_a_variable(
        &mut self,
        name: &Name,
        span: Span,
        ty: &Type,
        binding: Option<&Binding>,
    ) {
        let (what, help) = self.variable_meant(name, ty, binding);
        let message = format!("`{}` is {what}, so it cannot be changed", name.short());
        let error = match ty.is_storable() {
            true => {
                self.conflict(Code::NotAVariable, message, span, &Type::reference(ty.clone()), ty)
            }
            false => self.error(Code::NotAVariable, message, span, "expected a variable"),
        };
        self.report(
            match binding.and_then(|binding| binding.span) {
                Some(defined) => error.with_label(defined, format!("defined here as {what}")),
                None => error,
            }
            .with_help(help),
        );
    }

    pub(super) fn missing_adr(&mut self, value: &Expr, expected: &Type, need: Need<'_>) {
        let message =
            format!("{} is a `var` parameter, which takes an address", self.subject(need));
        let error = self.conflict(Code::MissingAdr, message, value.span, expected, &value.ty);
        let (text, ty) = (self.quote(value.span), expected.content().short());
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

    pub(super) fn unexpected_adr(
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

    pub(super) fn polymorphic_value(&mut self, primitive: VectorPrimitive, span: Span) {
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

    pub(super) fn not_a_value_type(&mut self, written: &ast::Type) {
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

    pub(super) fn not_storable(&mut self, written: &ast::Type) {
        let message = "a variable or a vector cannot hold a function";
        let error =
            self.error(Code::NotStorable, message, written.span, "expected int, bool or a vector");
        self.report(
            error
                .with_help("name a function with `CONST` or `FUN`, or pass it by value".to_owned()),
        );
    }

    pub(super) fn unknown_element(&mut self, name: &ast::Ident, value: &Expr) {
        let message = "nothing tells what this vector will hold";
        let error = self.error(
            Code::UnknownElement,
            message,
            value.span,
            format!("has type {}", value.ty.short()),
        );
        let (name, ty, value) =
            (name.name.short(), value.ty.short().replace('_', "int"), self.quote(value.span));
        self.report(error.with_help(format!("write the type, as in `CONST {name} {ty} {value}`")));
    }

    pub(super) fn type_too_deep(&mut self, name: &ast::Ident) {
        let error = Error::from(Exceeded::Nesting(self.program.limits().nesting()));
        self.report(error.at(self.source(), name.span, "its type is one level too deep"));
    }

    pub(super) fn var_parameter(&mut self, parameter: &ast::Parameter) {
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

    pub(super) fn misplaced_return(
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

    pub(super) fn missing_return(
        &mut self,
        function: &ast::Routine,
        body: &ast::Block,
        result: &Type,
        returns: Returns,
    ) {
        let (name, expected) = (function.name.name.short(), result.short());
        let (found, help) = match (returns, body.commands.last().map(|last| &last.kind)) {
            (Returns::Never, _) => {
                ("void".to_owned(), "end the block with `RETURN …`, or make it a `PROC`")
            }
            (_, Some(ast::CommandKind::While(..))) => (
                format!("{expected} + void"),
                "a `WHILE` may end without returning: add a `RETURN` after it",
            ),
            _ => {
                (format!("{expected} + void"), "every path must return: add a `RETURN` at the end")
            }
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

    pub(super) fn unreachable(&mut self, returning: &ast::Command, next: &ast::Command) {
        let error =
            self.error(Code::Unreachable, "this command can never run", next.span, "unreachable");
        let error = error.with_label(returning.span, "this always returns");
        self.report(error.with_help("remove it, or move it before the `RETURN`".to_owned()));
    }
}
