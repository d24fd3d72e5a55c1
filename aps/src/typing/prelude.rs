//! The initial context Γ₀: each primitive's name, type and meaning, for the checker and both engines.

use std::collections::HashMap;

use once_cell::sync::Lazy;

use super::types::Type;

/// A function of the initial environment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Primitive {
    Not,
    And,
    Or,
    Eq,
    Lt,
    Add,
    Sub,
    Mul,
    Div,
}

impl Primitive {
    pub(crate) const ALL: [Self; 9] = [
        Self::Not,
        Self::And,
        Self::Or,
        Self::Eq,
        Self::Lt,
        Self::Add,
        Self::Sub,
        Self::Mul,
        Self::Div,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Not => "not",
            Self::And => "and",
            Self::Or => "or",
            Self::Eq => "eq",
            Self::Lt => "lt",
            Self::Add => "add",
            Self::Sub => "sub",
            Self::Mul => "mul",
            Self::Div => "div",
        }
    }

    pub(crate) fn ty(self) -> &'static Type {
        static TYPES: Lazy<[Type; 9]> = Lazy::new(|| {
            Primitive::ALL.map(|primitive| {
                let parameters = match primitive {
                    Primitive::Not => vec![Type::BOOL],
                    Primitive::And | Primitive::Or => vec![Type::BOOL; 2],
                    _ => vec![Type::INT; 2],
                };
                let result = if primitive.gives_bool() { Type::BOOL } else { Type::INT };
                Type::function(parameters, result)
            })
        });
        &TYPES[self as usize]
    }

    #[inline]
    pub(crate) fn gives_bool(self) -> bool {
        !matches!(self, Self::Add | Self::Sub | Self::Mul | Self::Div)
    }

    /// The sheet's π, where booleans are 0 and 1. `not` ignores its second operand.
    /// There is no result on an overflow or a division by zero.
    #[inline(always)]
    pub(crate) fn apply(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Not => Some(a ^ 1),
            Self::And => Some(a & b),
            Self::Or => Some(a | b),
            Self::Eq => Some((a == b).into()),
            Self::Lt => Some((a < b).into()),
            Self::Add => a.checked_add(b),
            Self::Sub => a.checked_sub(b),
            Self::Mul => a.checked_mul(b),
            Self::Div => a.checked_div(b),
        }
    }
}

/// A polymorphic primitive, which has typing rules instead of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VectorPrimitive {
    Alloc,
    Len,
    Nth,
    Vset,
}

impl VectorPrimitive {
    const ALL: [Self; 4] = [Self::Alloc, Self::Len, Self::Nth, Self::Vset];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Alloc => "alloc",
            Self::Len => "len",
            Self::Nth => "nth",
            Self::Vset => "vset",
        }
    }

    /// Its type at one use, where the elements have type `element`.
    pub(crate) fn ty(self, element: Type) -> Type {
        let vector = Type::vec(element.clone());
        match self {
            Self::Alloc => Type::function(vec![Type::INT], vector),
            Self::Len => Type::function(vec![vector], Type::INT),
            Self::Nth => Type::function(vec![vector, Type::INT], element),
            Self::Vset => Type::function(vec![vector.clone(), Type::INT, element], vector),
        }
    }
}

/// What a name means when no definition shadows it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Builtin {
    Boolean(bool),
    Primitive(Primitive),
    Vector(VectorPrimitive),
}

impl Builtin {
    /// Its type, in which the elements of a vector may have any.
    pub(crate) fn ty(self) -> Type {
        match self {
            Self::Boolean(_) => Type::BOOL,
            Self::Primitive(primitive) => primitive.ty().clone(),
            Self::Vector(primitive) => primitive.ty(Type::hole()),
        }
    }
}

pub(crate) static PRELUDE: Lazy<HashMap<&str, Builtin>> = Lazy::new(|| {
    let booleans = [("true", Builtin::Boolean(true)), ("false", Builtin::Boolean(false))];
    let primitives = Primitive::ALL.map(|it| (it.name(), Builtin::Primitive(it)));
    let vectors = VectorPrimitive::ALL.map(|it| (it.name(), Builtin::Vector(it)));
    booleans.into_iter().chain(primitives).chain(vectors).collect()
});
