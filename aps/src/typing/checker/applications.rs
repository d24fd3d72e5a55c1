//! Applications, calls, and their arguments.

use super::Checker;
use super::errors::{Callee, Need};
use crate::lexer::Name;
use crate::proof::Form;
use crate::source::Span;
use crate::syntax::{Dialect, ast};
use crate::typing::prelude::{Builtin, VectorPrimitive};
use crate::typing::scope::Meaning;
use crate::typing::trace::Verdict;
use crate::typing::tree::{Argument, Call, CommandKind, Expr, ExprKind};
use crate::typing::{Primitive, Rule, Type, TypeKind};

impl<'a> Checker<'a> {
    /// APP, unless the function is a vector primitive, or the parentheses only group.
    pub(super) fn application(
        &mut self,
        function: &'a ast::Expr,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> (ExprKind, Type) {
        let callee = match &function.kind {
            ast::ExprKind::Name(name) => match self.meaning(name) {
                Some(Meaning::Builtin(Builtin::Vector(primitive))) => {
                    return self.vector_primitive(primitive, function.span, arguments, span);
                }
                Some(Meaning::Builtin(Builtin::Primitive(primitive))) if !arguments.is_empty() => {
                    return self.primitive(primitive, function.span, arguments, span);
                }
                _ => self.typed(Rule::IdV, function.span, |this| {
                    this.name(name, function.span, arguments)
                }),
            },
            _ => self.expression(function),
        };
        let ty = callee.ty.clone();
        match ty.kind() {
            _ if arguments.is_empty() && !matches!(ty.kind(), TypeKind::Function([], _)) => {
                self.by(Rule::Group);
                (ExprKind::Group(Box::new(callee)), ty)
            }
            TypeKind::Function(parameters, result) if result.kind() != TypeKind::Void => {
                let arguments = self.arguments(&Callee::of(&callee), parameters, arguments, span);
                (ExprKind::Call(Box::new(Call { callee, arguments, span })), result.clone())
            }
            _ => {
                if !ty.is_invalid() {
                    self.not_a_function(&callee, arguments);
                }
                self.stray_arguments(arguments);
                ExprKind::stand_in(Type::INVALID)
            }
        }
    }

    /// CALL
    pub(super) fn call(
        &mut self,
        name: &ast::Ident,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> CommandKind {
        let (kind, ty) = self.lookup(&name.name, name.span, &[]);
        self.types.push((name.span, ty.clone()));
        let callee = Expr::new(kind, ty.content().clone(), name.span);
        let arguments = match ty.kind() {
            TypeKind::Function(parameters, result) if result.unify(&Type::VOID) => {
                self.arguments(&Callee::of(&callee), parameters, arguments, span)
            }
            _ => {
                if !callee.ty.is_invalid() {
                    self.not_a_procedure(&callee, arguments);
                }
                self.stray_arguments(arguments);
                Vec::new()
            }
        };
        CommandKind::Call(Call { callee, arguments, span })
    }

    /// APP, for a primitive applied by its name.
    fn primitive(
        &mut self,
        primitive: Primitive,
        name: Span,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> (ExprKind, Type) {
        // In the notes, a comparison takes two integers or two booleans.
        let compared = (self.dialect == Dialect::Notes
            && matches!(primitive, Primitive::Eq | Primitive::Lt))
        .then(Type::hole);
        let ty = match &compared {
            Some(operand) => Type::function(vec![operand.clone(); 2], Type::BOOL),
            None => primitive.ty().clone(),
        };
        self.primitive_name(primitive, &ty, name);
        let (operands, result) =
            self.operands(Callee { span: name, ty, defined: None }, arguments, span);
        if let (Some(compared), Some(first)) = (compared, operands.first())
            && !compared.unify(&Type::INT)
            && compared != Type::BOOL
        {
            self.mismatch(first.span, &Type::INT, &compared, Need::Comparable);
        }
        let kind = match primitive {
            Primitive::Not => single(operands).map(ExprKind::Not),
            Primitive::And => boxed(operands).map(ExprKind::And),
            Primitive::Or => boxed(operands).map(ExprKind::Or),
            _ => boxed(operands).map(|operands| ExprKind::Binary(primitive, operands)),
        };
        or_stand_in(kind, result)
    }

    /// APP, for the notes' `(a + b)`, which means the primitive even if its name is shadowed.
    pub(super) fn infix(
        &mut self,
        operator: ast::Operator,
        [left, right]: &'a [ast::Expr; 2],
    ) -> (ExprKind, Type) {
        let primitive = match operator {
            ast::Operator::Add => Primitive::Add,
            ast::Operator::Sub => Primitive::Sub,
            ast::Operator::Mul => Primitive::Mul,
            ast::Operator::Div => Primitive::Div,
        };
        self.primitive_name(
            primitive,
            primitive.ty(),
            Span::new(left.span.end(), right.span.start()),
        );
        let operands = [left, right].map(|operand| self.expect(operand, &Type::INT, Need::Operand));
        (ExprKind::Binary(primitive, Box::new(operands)), Type::INT)
    }

    /// The first premise of APP, when the function is a primitive.
    fn primitive_name(&mut self, primitive: Primitive, ty: &Type, span: Span) {
        self.typed(Rule::IdV, span, |this| {
            if this.trace.is_some() {
                this.looked_up(&Name::new(primitive.name()), ty);
            }
            (ExprKind::Primitive(primitive), ty.clone())
        });
    }

    /// ALLOC, LEN, NTH and VSET
    fn vector_primitive(
        &mut self,
        primitive: VectorPrimitive,
        name: Span,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> (ExprKind, Type) {
        let (rule, build): (_, fn(_) -> _) = match primitive {
            VectorPrimitive::Alloc => {
                (Rule::Alloc, |operands| single(operands).map(ExprKind::Alloc))
            }
            VectorPrimitive::Len => (Rule::Len, |operands| single(operands).map(ExprKind::Len)),
            VectorPrimitive::Nth => (Rule::Nth, |operands| boxed(operands).map(ExprKind::Nth)),
            VectorPrimitive::Vset => (Rule::Vset, |operands| boxed(operands).map(ExprKind::Vset)),
        };
        self.by(rule);
        let element = Type::hole();
        let callee = Callee { span: name, ty: primitive.ty(element.clone()), defined: None };
        let (operands, result) = self.operands(callee, arguments, span);
        let has_vector =
            operands.first().is_some_and(|first| matches!(first.ty.kind(), TypeKind::Vec(_)));
        if primitive != VectorPrimitive::Alloc && !has_vector {
            element.unify(&Type::INVALID);
        }
        or_stand_in(build(operands), result)
    }

    /// The arguments of a primitive, which are all values, and the type of its result.
    fn operands(
        &mut self,
        callee: Callee,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> (Vec<Expr>, Type) {
        let TypeKind::Function(parameters, result) = callee.ty.kind() else {
            return (Vec::new(), Type::INVALID);
        };
        let values = self.arguments(&callee, parameters, arguments, span).into_iter();
        let values = values
            .filter_map(|it| if let Argument::Value(value) = it { Some(value) } else { None });
        (values.collect(), result.clone())
    }

    fn arguments(
        &mut self,
        callee: &Callee,
        parameters: &[Type],
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Vec<Argument> {
        if parameters.len() != arguments.len() {
            self.argument_count(callee, parameters.len(), arguments, span);
            self.stray_arguments(arguments);
            return Vec::new();
        }
        let pairs = parameters.iter().zip(arguments).enumerate();
        pairs
            .map(|(rank, (ty, argument))| self.argument(argument, ty, Need::Argument(callee, rank)))
            .collect()
    }

    fn argument(&mut self, argument: &'a ast::Argument, ty: &Type, need: Need<'_>) -> Argument {
        match argument {
            ast::Argument::Value(value) if ty.is_reference() => {
                let checked = self.expression(value);
                if !checked.ty.is_invalid() {
                    self.missing_adr(&checked, ty, need);
                }
                Argument::Value(checked)
            }
            ast::Argument::Value(value) => Argument::Value(self.expect(value, ty, need)),
            ast::Argument::Address(place, span) => {
                let (checked, found) = self.address(place, *span);
                if !ty.is_reference() && !ty.is_invalid() {
                    self.unexpected_adr(place, *span, ty, &found, need);
                } else if !found.unify(ty) {
                    self.mismatch(*span, ty, &found, need);
                }
                checked
            }
        }
    }

    /// REF
    fn address(&mut self, place: &'a ast::Place, span: Span) -> (Argument, Type) {
        self.judge(Rule::Ref, Form::Argument, span, |this| {
            let place = this.place(place);
            let ty = Type::reference(place.ty.clone());
            ((Argument::Address(place, span), ty.clone()), Verdict::Type(ty))
        })
    }

    /// Looks for errors inside arguments that have no parameter to be compared with.
    fn stray_arguments(&mut self, arguments: &'a [ast::Argument]) {
        for argument in arguments {
            match argument {
                // It may be the head of an application that lacks its parentheses.
                ast::Argument::Value(ast::Expr { kind: ast::ExprKind::Name(name), .. })
                    if name.as_str() == "adr" || self.meaning(name).is_some() => {}
                ast::Argument::Value(value) => drop(self.expression(value)),
                ast::Argument::Address(place, span) => drop(self.address(place, *span)),
            }
        }
    }
}

fn boxed<const N: usize>(operands: Vec<Expr>) -> Option<Box<[Expr; N]>> {
    operands.try_into().ok()
}

fn single(operands: Vec<Expr>) -> Option<Box<Expr>> {
    boxed(operands).map(|operands| {
        let [only] = *operands;
        Box::new(only)
    })
}

fn or_stand_in(kind: Option<ExprKind>, ty: Type) -> (ExprKind, Type) {
    match kind {
        Some(kind) => (kind, ty),
        None => ExprKind::stand_in(ty),
    }
}
