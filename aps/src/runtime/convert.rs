//! Between Rust's types and APS's.

use std::sync::Arc;

use super::fault::{Fallible, Fault};
use super::system;
use super::value::{Elements, Value, Vector};
use crate::error::{Code, Error, Result, counted};
use crate::lexer::Name;
use crate::limits::Limits;
use crate::typing::{Type, TypeKind};

/// A Rust type that stands for a storable type of APS: `i64`, `bool`, or a `Vec` of one of these.
///
/// This trait is sealed.
pub trait Storable: sealed::Storable {}

/// The arguments of a call from Rust: a tuple of up to eight, an array or a `Vec`, of things that
/// convert into [`Value`].
///
/// This trait is sealed.
pub trait Arguments: sealed::Arguments {}

/// A `Vec` that Rust gave, or one of its rows. Reading a row shares it, however long it is.
type Shared<T> = Arc<dyn AsRef<Vec<T>> + Send + Sync>;

struct Row<T> {
    rows: Shared<Vec<T>>,
    index: usize,
}

impl<T> AsRef<Vec<T>> for Row<T> {
    fn as_ref(&self) -> &Vec<T> {
        &(*self.rows).as_ref()[self.index]
    }
}

pub(super) mod sealed {
    use super::{Shared, Type, Value};

    pub trait Storable: Sized + Clone + Send + Sync + 'static {
        fn ty() -> Type;
        fn into_value(self) -> Value;
        /// The element of `vector` at an index that is in bounds.
        fn element_of(vector: &Shared<Self>, index: usize) -> Value;
        /// Fails on a value of another type, or with an unset element.
        fn from_value(value: &Value) -> Option<Self>;
    }

    pub trait Arguments {
        fn into_values(self) -> Vec<Value>;
    }
}

macro_rules! scalar {
    ($rust:ty, $variant:ident, $ty:expr) => {
        impl Storable for $rust {}

        impl sealed::Storable for $rust {
            fn ty() -> Type {
                $ty
            }

            fn into_value(self) -> Value {
                Value::$variant(self)
            }

            fn element_of(vector: &Shared<Self>, index: usize) -> Value {
                Value::$variant((**vector).as_ref()[index])
            }

            fn from_value(value: &Value) -> Option<Self> {
                if let Value::$variant(scalar) = value { Some(*scalar) } else { None }
            }
        }
    };
}

scalar!(i64, Int, Type::INT);
scalar!(bool, Bool, Type::BOOL);

impl<T: Storable> Storable for Vec<T> {}

impl<T: Storable> sealed::Storable for Vec<T> {
    fn ty() -> Type {
        Type::vec(T::ty())
    }

    fn into_value(self) -> Value {
        let elements: Shared<T> = Arc::new(self);
        Value::Vector(Vector::new(T::ty(), elements))
    }

    fn element_of(vector: &Shared<Self>, index: usize) -> Value {
        let row: Shared<T> = Arc::new(Row { rows: vector.clone(), index });
        Value::Vector(Vector::new(T::ty(), row))
    }

    fn from_value(value: &Value) -> Option<Self> {
        let Value::Vector(vector) = value else { return None };
        let mut copy = Vec::with_capacity(vector.len());
        for element in vector.iter() {
            copy.push(T::from_value(&element?)?);
        }
        Some(copy)
    }
}

impl<T: Storable> Elements for Shared<T> {
    fn len(&self) -> usize {
        (**self).as_ref().len()
    }

    fn get(&self, index: usize, _: &Type) -> Option<Value> {
        Some(T::element_of(self, index))
    }
}

impl<T: Storable> From<T> for Value {
    fn from(value: T) -> Self {
        value.into_value()
    }
}

macro_rules! tuples {
    ($(($($part:ident)*))*) => {$(
        impl<$($part: Into<Value>),*> Arguments for ($($part,)*) {}

        impl<$($part: Into<Value>),*> sealed::Arguments for ($($part,)*) {
            #[allow(non_snake_case)]
            fn into_values(self) -> Vec<Value> {
                let ($($part,)*) = self;
                vec![$($part.into()),*]
            }
        }
    )*};
}

tuples!(() (A) (A B) (A B C) (A B C D) (A B C D E) (A B C D E F) (A B C D E F G) (A B C D E F G H));

impl<T: Into<Value>, const N: usize> Arguments for [T; N] {}

impl<T: Into<Value>, const N: usize> sealed::Arguments for [T; N] {
    fn into_values(self) -> Vec<Value> {
        self.map(Into::into).into()
    }
}

impl Arguments for Vec<Value> {}

impl sealed::Arguments for Vec<Value> {
    fn into_values(self) -> Vec<Value> {
        self
    }
}

impl Value {
    /// Copies the value into a Rust type.
    ///
    /// # Errors
    ///
    /// If `T` is not the value's type, if an element is unset, or if the copy would pass the
    /// memory limit (the default one, for a value on its own).
    pub fn get<T: Storable>(&self) -> Result<T> {
        self.get_within(Limits::new().memory())
    }

    pub(crate) fn get_within<T: Storable>(&self, memory: usize) -> Result<T> {
        check_type("the value", &T::ty(), &self.ty())?;
        self.copy_within(memory).map_err(|fault| fault.into_error(None))
    }

    pub(super) fn copy_within<T: Storable>(&self, memory: usize) -> Fallible<T> {
        let mut bytes = self.size_within(size_of::<i64>(), memory)?;
        if bytes > 0 && self.ty().spine().last() == Some(&Type::BOOL) {
            bytes = self.size_within(size_of::<bool>(), memory)?;
        }
        system::require(bytes)?;
        T::from_value(self).ok_or_else(|| Fault::UnsetArgument.into())
    }
}

fn check_type(subject: &str, expected: &Type, found: &Type) -> Result<()> {
    if expected == found {
        return Ok(());
    }
    let expected = expected.short();
    let found = found.short();
    let message = format!("{subject} must have type {expected}, but has type {found}");
    Err(Error::new(Code::Mismatch, message).with_types(expected, found))
}

/// Makes sure that Rust can give `name` this value.
pub(crate) fn check_definable(name: &Name, value: &Value, ty: Option<&Type>) -> Result<()> {
    check_storable(&format!("the value of `{}`", name.short()), value, ty)
}

/// Makes sure that a value from Rust can be copied into an engine, as a `ty` if one is given.
fn check_storable(subject: &str, value: &Value, ty: Option<&Type>) -> Result<()> {
    let found = value.ty();
    if let Some(expected) = ty {
        check_type(subject, expected, &found)?;
    }
    if !found.is_storable() {
        let message =
            format!("{subject} is a function, which cannot leave the engine that made it");
        return Err(Error::new(Code::NotStorable, message));
    }
    if found.has_hole() {
        return Err(Error::new(
            Code::UnknownElement,
            format!("{subject} is a vector of no known type"),
        ));
    }
    Ok(())
}

/// Checks a call from Rust, and gives its arguments and the type of its result.
pub(crate) fn check_arguments(
    name: &Name,
    ty: &Type,
    arguments: impl Arguments,
) -> Result<(Vec<Value>, Type)> {
    let name = name.short();
    let arguments = arguments.into_values();
    let TypeKind::Function(parameters, result) = ty.kind() else {
        let message = format!("`{name}` has type {}, so it cannot be called", ty.short());
        return Err(Error::new(Code::NotAFunction, message));
    };
    if parameters.len() != arguments.len() {
        let takes = counted(parameters.len(), "argument");
        let message = format!("`{name}` takes {takes}, but is given {}", arguments.len());
        return Err(Error::new(Code::ArgumentCount, message));
    }
    for (rank, (parameter, argument)) in parameters.iter().zip(&arguments).enumerate() {
        // Most arguments are scalars of the right type, for which no message is prepared.
        if let (Value::Int(_), TypeKind::Int) | (Value::Bool(_), TypeKind::Bool) =
            (argument, parameter.kind())
        {
            continue;
        }
        let subject = format!("argument {} of `{name}`", rank + 1);
        check_storable(&subject, argument, Some(parameter))?;
    }
    Ok((arguments, result.clone()))
}

/// Rust asked for a name that the engine does not have.
pub(crate) fn undefined(name: &Name) -> Error {
    Error::new(Code::UnboundName, format!("`{}` is not defined", name.short()))
}

/// Rust asked for a variable that has no value yet.
pub(crate) fn unset(name: &Name) -> Error {
    Error::new(Code::Unset, format!("`{}` is read before any `SET`", name.short()))
}
