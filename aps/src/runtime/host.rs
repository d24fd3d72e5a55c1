//! Rust closures as APS functions and procedures.

use std::sync::Arc;

use super::convert::Storable;
use super::fault::{Fallible, Fault};
use super::value::Value;
use crate::error::Cause;
use crate::lexer::Name;
use crate::typing::Type;

/// A closure that APS can call: `Fn + Send + Sync`, with up to eight [`Storable`] parameters and a
/// [`HostResult`]. `Signature` is inferred.
///
/// This trait is sealed.
pub trait HostFunction<Signature>: sealed::HostFunction<Signature> {}

/// What a host closure may return: a [`Storable`] value for a function, `()` for a procedure, or
/// a `Result` of either. Its error becomes a run-time error at the call.
///
/// This trait is sealed.
pub trait HostResult: sealed::HostResult {}

type Body = dyn Fn(&Name, &[Value], usize) -> Fallible<Option<Value>> + Send + Sync;

/// A registered closure.
pub(crate) struct Host {
    pub name: Name,
    pub ty: Type,
    body: Box<Body>,
}

impl Host {
    pub(crate) fn new<S>(name: &str, function: impl HostFunction<S>) -> Arc<Self> {
        let sealed::Erased(ty, body) = function.erase();
        Arc::new(Self { name: Name::new(name), ty, body })
    }

    /// Calls the closure on well-typed arguments, whose copies may each take `memory` bytes.
    pub(crate) fn call(&self, arguments: &[Value], memory: usize) -> Fallible<Option<Value>> {
        (self.body)(&self.name, arguments, memory)
    }
}

mod sealed {
    use super::{Body, Cause, Type, Value};

    #[allow(missing_debug_implementations)]
    pub struct Erased(pub(super) Type, pub(super) Box<Body>);

    pub trait HostFunction<Signature> {
        fn erase(self) -> Erased;
    }

    pub trait HostResult {
        fn result_type() -> Type;
        fn into_result(self) -> Result<Option<Value>, Cause>;
    }
}

impl<T: Storable> HostResult for T {}

impl<T: Storable> sealed::HostResult for T {
    fn result_type() -> Type {
        T::ty()
    }

    fn into_result(self) -> Result<Option<Value>, Cause> {
        Ok(Some(self.into()))
    }
}

impl HostResult for () {}

impl sealed::HostResult for () {
    fn result_type() -> Type {
        Type::VOID
    }

    fn into_result(self) -> Result<Option<Value>, Cause> {
        Ok(None)
    }
}

impl<T: HostResult, E: Into<Cause>> HostResult for Result<T, E> {}

impl<T: HostResult, E: Into<Cause>> sealed::HostResult for Result<T, E> {
    fn result_type() -> Type {
        T::result_type()
    }

    fn into_result(self) -> Result<Option<Value>, Cause> {
        self.map_err(Into::into)?.into_result()
    }
}

macro_rules! closures {
    ($(($($parameter:ident $rank:literal)*))*) => {$(
        impl<Closure, R: HostResult, $($parameter: Storable),*> HostFunction<fn($($parameter),*) -> R> for Closure
        where
            Closure: Fn($($parameter),*) -> R + Send + Sync + 'static,
        {
        }

        impl<Closure, R: HostResult, $($parameter: Storable),*> sealed::HostFunction<fn($($parameter),*) -> R> for Closure
        where
            Closure: Fn($($parameter),*) -> R + Send + Sync + 'static,
        {
            #[allow(unused_variables)]
            fn erase(self) -> sealed::Erased {
                let ty = Type::function(vec![$($parameter::ty()),*], R::result_type());
                sealed::Erased(ty, Box::new(move |name, arguments, memory| {
                    let result = self($(arguments[$rank].copy_within(memory)?),*).into_result();
                    result.map_err(|cause| Fault::Host(name.clone(), cause).into())
                }))
            }
        }
    )*};
}

closures! {
    ()
    (A 0)
    (A 0 B 1)
    (A 0 B 1 C 2)
    (A 0 B 1 C 2 D 3)
    (A 0 B 1 C 2 D 3 E 4)
    (A 0 B 1 C 2 D 3 E 4 F 5)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
}
