use std::fmt::{self, Write};
use std::sync::Arc;

use once_cell::sync::OnceCell;

/// A type of APS. It displays as a program would write it. Cloning is cheap.
///
/// ```
/// use aps::{Type, TypeKind};
///
/// let mut interpreter = aps::Interpreter::new();
/// let outcome = interpreter.eval("[v:(vec int)] (lt 0 (len v))")?;
/// let ty = outcome.ty().unwrap();
/// assert_eq!(ty.to_string(), "((vec int) -> bool)");
/// assert_eq!(ty.kind(), TypeKind::Function(&[Type::vec(Type::INT)], &Type::BOOL));
/// # Ok::<(), aps::Error>(())
/// ```
#[derive(Clone)]
pub struct Type(Repr);

#[derive(Clone)]
enum Repr {
    Int,
    Bool,
    Void,
    Vec(Arc<Type>),
    Ref(Arc<Type>),
    Function(Arc<Signature>),
    /// A storable type that the context will tell, as for the elements of `(alloc n)`.
    Hole(Arc<OnceCell<Type>>),
    /// The type of something whose error is already reported. It fits everywhere.
    Invalid,
}

struct Signature {
    parameters: Vec<Type>,
    result: Type,
}

impl Signature {
    fn unify(&self, other: &Self) -> bool {
        if self.parameters.len() != other.parameters.len() {
            return false;
        }
        for (ours, theirs) in self.parameters.iter().zip(&other.parameters) {
            if !ours.unify(theirs) {
                return false;
            }
        }
        self.result.unify(&other.result)
    }
}

/// The outermost form of a [`Type`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypeKind<'a> {
    /// `int`
    Int,
    /// `bool`
    Bool,
    /// `void`, the result of a procedure.
    Void,
    /// `(vec element)`
    Vec(&'a Type),
    /// `(ref content)`, the type of a variable or of a `var` parameter.
    Ref(&'a Type),
    /// `(parameter * parameter -> result)`
    Function(&'a [Type], &'a Type),
    /// An element type that nothing tells, as in `(len (alloc 3))`. It displays as `_`.
    Unknown,
}

impl Type {
    /// `int`
    pub const INT: Type = Type(Repr::Int);
    /// `bool`
    pub const BOOL: Type = Type(Repr::Bool);
    pub(crate) const VOID: Type = Type(Repr::Void);
    pub(crate) const INVALID: Type = Type(Repr::Invalid);

    /// `(vec element)`
    pub fn vec(element: Type) -> Self {
        Self(Repr::Vec(Arc::new(element)))
    }

    pub(crate) fn reference(content: Type) -> Self {
        Self(Repr::Ref(Arc::new(content)))
    }

    pub(crate) fn function(parameters: Vec<Type>, result: Type) -> Self {
        Self(Repr::Function(Arc::new(Signature { parameters, result })))
    }

    pub(crate) fn hole() -> Self {
        Self(Repr::Hole(Arc::default()))
    }

    /// The outermost form, to match on.
    #[inline]
    pub fn kind(&self) -> TypeKind<'_> {
        match self.repr() {
            Repr::Int => TypeKind::Int,
            Repr::Bool => TypeKind::Bool,
            Repr::Void => TypeKind::Void,
            Repr::Vec(element) => TypeKind::Vec(element),
            Repr::Ref(content) => TypeKind::Ref(content),
            Repr::Function(signature) => {
                TypeKind::Function(&signature.parameters, &signature.result)
            }
            Repr::Hole(_) | Repr::Invalid => TypeKind::Unknown,
        }
    }

    #[inline]
    fn repr(&self) -> &Repr {
        let mut repr = &self.0;
        while let Repr::Hole(hole) = repr
            && let Some(filling) = hole.get()
        {
            repr = &filling.0;
        }
        repr
    }

    pub(crate) fn is_invalid(&self) -> bool {
        matches!(self.repr(), Repr::Invalid)
    }

    pub(crate) fn is_reference(&self) -> bool {
        matches!(self.0, Repr::Ref(_))
    }

    pub(crate) fn is_procedure(&self) -> bool {
        matches!(self.kind(), TypeKind::Function(_, result) if result.kind() == TypeKind::Void)
    }

    pub(crate) fn parameters(&self) -> &[Type] {
        let TypeKind::Function(parameters, _) = self.kind() else {
            unreachable!("it is a function")
        };
        parameters
    }

    /// What calling a value of this type gives.
    #[inline]
    pub(crate) fn result(&self) -> &Type {
        let TypeKind::Function(_, result) = self.kind() else { unreachable!("it is a function") };
        result
    }

    /// What reading a name of this type gives.
    pub(crate) fn content(&self) -> &Type {
        if let Repr::Ref(content) = &self.0 { content } else { self }
    }

    /// Whether a cell can hold it. Vectors are only ever built over storable types.
    pub(crate) fn is_storable(&self) -> bool {
        !matches!(self.repr(), Repr::Void | Repr::Ref(_) | Repr::Function(_))
    }

    /// This type, then its element or result, and so on. Parameter types are always written out,
    /// so only this chain can be inferred: it alone holds holes, or grows past the nesting limit.
    pub(crate) fn spine(&self) -> impl Iterator<Item = &Type> {
        std::iter::successors(Some(self), |ty| match ty.kind() {
            TypeKind::Vec(inner) | TypeKind::Ref(inner) | TypeKind::Function(_, inner) => {
                Some(inner)
            }
            _ => None,
        })
    }

    pub(crate) fn has_hole(&self) -> bool {
        self.spine().any(|ty| matches!(ty.repr(), Repr::Hole(_)))
    }

    /// Makes two types equal by filling their holes, if that can be done.
    ///
    /// The type of a name never has a hole, so no hole can end up inside itself.
    pub(crate) fn unify(&self, other: &Type) -> bool {
        let fill =
            |hole: &OnceCell<Type>, ty: &Type| ty.is_storable() && hole.set(ty.clone()).is_ok();
        match (self.repr(), other.repr()) {
            (Repr::Hole(a), Repr::Hole(b)) if Arc::ptr_eq(a, b) => true,
            (Repr::Hole(hole), _) => fill(hole, other),
            (_, Repr::Hole(hole)) => fill(hole, self),
            (Repr::Invalid, _) | (_, Repr::Invalid) => true,
            (Repr::Vec(a), Repr::Vec(b)) | (Repr::Ref(a), Repr::Ref(b)) => a.unify(b),
            (Repr::Function(a), Repr::Function(b)) => Arc::ptr_eq(a, b) || a.unify(b),
            _ => self == other,
        }
    }

    /// The type cut short for a message, in a time that does not depend on its size.
    pub(crate) fn short(&self) -> String {
        struct Bounded(String);
        impl Write for Bounded {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                self.0.push_str(piece);
                if self.0.len() > 120 { Err(fmt::Error) } else { Ok(()) }
            }
        }
        let mut text = Bounded(String::new());
        if write!(text, "{self}").is_err() {
            text.0.push('…');
        }
        text.0
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        self.kind() == other.kind()
    }
}

impl Eq for Type {}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            TypeKind::Int => f.write_str("int"),
            TypeKind::Bool => f.write_str("bool"),
            TypeKind::Void => f.write_str("void"),
            TypeKind::Unknown => f.write_str("_"),
            TypeKind::Vec(element) => write!(f, "(vec {element})"),
            TypeKind::Ref(content) => write!(f, "(ref {content})"),
            TypeKind::Function([], result) => write!(f, "(void -> {result})"),
            TypeKind::Function([first, others @ ..], result) => {
                write!(f, "({first}")?;
                for parameter in others {
                    write!(f, " * {parameter}")?;
                }
                write!(f, " -> {result})")
            }
        }
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
