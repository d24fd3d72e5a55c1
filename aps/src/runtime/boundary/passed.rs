use crate::runtime::value::Value;
use crate::typing::Type;

/// An argument on its way from Rust to an engine.
pub(crate) enum Passed<'a> {
    Value(Value),
    Slice(&'a [i64]),
    /// It gets what its copy holds when the call has succeeded.
    SliceMut(&'a mut [i64]),
}

impl Passed<'_> {
    pub(super) fn ty(&self) -> Type {
        match self {
            Self::Value(value) => value.ty(),
            Self::Slice(_) | Self::SliceMut(_) => Type::vec(Type::INT),
        }
    }
}
