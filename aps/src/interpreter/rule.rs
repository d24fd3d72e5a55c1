//! Which rule defines a function, and which one calls it.

pub(crate) use crate::rules::Evaluation as Rule;
use crate::typing::tree::{Body, Function};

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
