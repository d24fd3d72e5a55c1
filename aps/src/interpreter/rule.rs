//! Which rule defines a function, which one calls it, and which ones evaluate an expression.

use super::value::Value;
pub(crate) use crate::rules::Evaluation as Rule;
use crate::typing::tree::{Body, Expr, ExprKind, Function};

impl Rule {
    pub(super) fn of_definition(function: &Function) -> Self {
        let is_recursive = function.itself.is_some();
        let is_procedure = function.ty.is_procedure();
        match function.body {
            Body::Expr(_) if is_recursive => Self::FunRec,
            Body::Expr(_) => Self::Fun,
            Body::Block(_) if is_procedure && is_recursive => Self::ProcRec,
            Body::Block(_) if is_procedure => Self::Proc,
            Body::Block(_) if is_recursive => Self::FunRecP,
            Body::Block(_) => Self::FunP,
        }
    }

    /// The rule of an expression, if it waits for no premise.
    pub(super) fn at_once(expression: &Expr) -> Option<Self> {
        match &expression.kind {
            ExprKind::Number(_) => Some(Self::Num),
            ExprKind::Boolean(true) => Some(Self::True),
            ExprKind::Boolean(false) => Some(Self::False),
            ExprKind::Name(name) if name.binding.ty.is_reference() => Some(Self::Id1),
            ExprKind::Name(_) => Some(Self::Id2),
            ExprKind::Primitive(_) => Some(Self::Prim),
            ExprKind::Abstraction(_) => Some(Self::Abs),
            ExprKind::Group(_) => Some(Self::Group),
            _ => None,
        }
    }

    /// The rules that the operands of a primitive or a conditional can lead to.
    pub(super) fn after_operands(expression: &ExprKind) -> &'static [Self] {
        match expression {
            ExprKind::If(_) => &[Self::If1, Self::If0],
            ExprKind::Not(_) => &[Self::Prim1],
            ExprKind::And(_) => &[Self::And1, Self::And0],
            ExprKind::Or(_) => &[Self::Or1, Self::Or0],
            ExprKind::Binary(..) => &[Self::Prim2],
            ExprKind::Alloc(_) => &[Self::Alloc],
            ExprKind::Len(_) => &[Self::Len],
            ExprKind::Nth(_) => &[Self::Nth],
            ExprKind::Vset(_) => &[Self::Vset],
            _ => &[],
        }
    }

    pub(super) fn of_callee(callee: &Value) -> Self {
        match callee {
            Value::Primitive(_) => Self::AppPrim,
            Value::Host(_) => Self::Host,
            _ => Self::of_call(&callee.closure().function),
        }
    }

    pub(crate) fn of_call(function: &Function) -> Self {
        match Self::of_definition(function) {
            Self::Fun => Self::App,
            Self::FunRec => Self::AppR,
            Self::Proc => Self::Call,
            Self::ProcRec => Self::CallR,
            Self::FunP => Self::Afp,
            Self::FunRecP => Self::AfpR,
            _ => unreachable!("no other rule defines a function"),
        }
    }
}
