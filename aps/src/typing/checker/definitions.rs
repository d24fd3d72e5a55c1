//! Definitions, and the abstractions that share their parameters' rules.

use std::sync::Arc;

use super::Checker;
use super::commands::Returns;
use super::errors::Need;
use crate::proof::Form;
use crate::source::Span;
use crate::syntax::ast;
use crate::typing::trace::Verdict;
use crate::typing::tree::{Body, CommandKind, Expr, ExprKind, Function, Origin};
use crate::typing::{Rule, Type};

impl<'a> Checker<'a> {
    /// Judges a definition, whose verdict is the context that it leaves.
    fn define(
        &mut self,
        rule: Rule,
        span: Span,
        premises: impl FnOnce(&mut Self) -> CommandKind,
    ) -> CommandKind {
        self.judge(rule, Form::Definition, span, |this| {
            (premises(this), Verdict::Context(this.context()))
        })
    }

    /// CONST
    pub(super) fn constant(
        &mut self,
        name: &ast::Ident,
        written: Option<&ast::Type>,
        value: &'a ast::Expr,
        origin: Origin,
        span: Span,
    ) -> CommandKind {
        self.define(Rule::Const, span, |this| {
            let (value, ty) = match written {
                Some(written) => {
                    let ty = this.value_type(written);
                    (this.expect(value, &ty, Need::Declared(name, written)), ty)
                }
                None => {
                    let value = this.expression(value);
                    let ty = this.inferred_type(name, &value);
                    (value, ty)
                }
            };
            CommandKind::Const(this.bind(name, ty, origin), value)
        })
    }

    fn inferred_type(&mut self, name: &ast::Ident, value: &Expr) -> Type {
        if value.ty.has_hole() {
            self.unknown_element(name, value);
        } else if value.ty.spine().nth(self.program.limits().nesting() + 1).is_some() {
            self.type_too_deep(name);
        } else {
            return value.ty.clone();
        }
        Type::INVALID
    }

    /// VAR
    pub(super) fn variable(
        &mut self,
        name: &ast::Ident,
        ty: &ast::Type,
        origin: Origin,
        span: Span,
    ) -> CommandKind {
        self.define(Rule::Var, span, |this| {
            let ty = Type::reference(this.storable_type(ty));
            CommandKind::Var(this.bind(name, ty, origin))
        })
    }

    /// FUN, FUNP and PROC, and with `REC` their own name in scope: FUNREC, FUNRECP and PROCREC.
    pub(super) fn routine(
        &mut self,
        routine: &'a ast::Routine,
        origin: Origin,
        span: Span,
    ) -> CommandKind {
        let (plain, recursive) = match (&routine.result, &routine.body) {
            (Some(_), ast::Body::Expr(_)) => (Rule::Fun, Rule::FunRec),
            (Some(_), ast::Body::Block(_)) => (Rule::FunP, Rule::FunRecP),
            (None, _) => (Rule::Proc, Rule::ProcRec),
        };
        self.define(if routine.recursive { recursive } else { plain }, span, |this| {
            let result = routine.result.as_ref().map_or(Type::VOID, |ty| this.value_type(ty));
            if plain == Rule::Fun {
                this.no_var_parameter(&routine.parameters);
            }
            this.routines.push((routine, result.clone()));
            let function = this.function(&routine.parameters, Some((routine, &result)), |this| {
                this.body(routine, &result)
            });
            this.routines.pop();
            CommandKind::Routine(this.bind(&routine.name, function.ty.clone(), origin), function)
        })
    }

    fn body(&mut self, routine: &'a ast::Routine, result: &Type) -> Body {
        match &routine.body {
            ast::Body::Expr(body) => Body::Expr(self.expect(body, result, Need::Result(routine))),
            ast::Body::Block(body) => {
                let (checked, returns) = self.block(body, Origin::Block);
                if routine.result.is_some() && returns != Returns::Always && !result.is_invalid() {
                    self.missing_return(routine, body, result, returns);
                }
                Body::Block(checked)
            }
        }
    }

    /// ABS
    pub(super) fn abstraction(
        &mut self,
        parameters: &[ast::Parameter],
        body: &'a ast::Expr,
    ) -> (ExprKind, Type) {
        self.no_var_parameter(parameters);
        let function = self.function(parameters, None, |this| Body::Expr(this.expression(body)));
        let ty = function.ty.clone();
        (ExprKind::Abstraction(function), ty)
    }

    /// Checks a body in `Γ[x₁ : t₁; …; xₙ : tₙ]`, and then `[f : t]` if it is recursive.
    fn function(
        &mut self,
        parameters: &[ast::Parameter],
        routine: Option<(&ast::Routine, &Type)>,
        body: impl FnOnce(&mut Self) -> Body,
    ) -> Arc<Function> {
        let types: Vec<_> =
            parameters.iter().map(|parameter| self.parameter_type(parameter)).collect();
        let declared = routine.map(|(_, result)| Type::function(types.clone(), result.clone()));
        let outer = self.scope.enter_function();
        let (parameters, itself, body) = self.locally(|this| {
            let named = parameters.iter().zip(&types);
            let parameters =
                named.map(|(it, ty)| this.bind(&it.name, ty.clone(), Origin::Parameter)).collect();
            let recursive =
                routine.zip(declared.clone()).filter(|((routine, _), _)| routine.recursive);
            let itself =
                recursive.map(|((routine, _), ty)| this.bind(&routine.name, ty, Origin::Itself));
            (parameters, itself, body(this))
        });
        let ty = declared.unwrap_or_else(|| match &body {
            Body::Expr(body) => Type::function(types, body.ty.clone()),
            Body::Block(_) => Type::INVALID,
        });
        let (name, source) =
            (routine.map(|(routine, _)| routine.name.name.clone()), self.source().clone());
        let captures = self.scope.leave_function(outer);
        Arc::new(Function { name, ty, itself, parameters, captures, body, source })
    }

    /// The sheet's function A.
    fn parameter_type(&mut self, parameter: &ast::Parameter) -> Type {
        match parameter.by_reference {
            true => Type::reference(self.storable_type(&parameter.ty)),
            false => self.value_type(&parameter.ty),
        }
    }

    fn no_var_parameter(&mut self, parameters: &[ast::Parameter]) {
        for parameter in parameters.iter().filter(|parameter| parameter.by_reference) {
            self.var_parameter(parameter);
        }
    }
}
