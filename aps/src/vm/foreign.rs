//! Functions that have no bytecode.

use crate::typing::Primitive;

/// As a value it is a negative word, which neither an entry nor a closure is.
#[derive(Clone, Copy)]
pub(super) enum Foreign {
    Primitive(Primitive),
    /// The host function that is this import of the program.
    Host(usize),
}

impl Foreign {
    pub(super) fn word(self) -> i64 {
        let index = match self {
            Self::Primitive(primitive) => primitive as usize,
            Self::Host(import) => Primitive::ALL.len() + import,
        };
        !(index as i64)
    }

    /// Which import a function is, if it is a host function.
    pub(super) fn import(word: i64) -> Option<usize> {
        if let Self::Host(import) = Self::of(word)? { Some(import) } else { None }
    }

    #[inline]
    pub(super) fn of(word: i64) -> Option<Self> {
        let index = usize::try_from(!word).ok()?;
        match Primitive::ALL.get(index) {
            Some(&primitive) => Some(Self::Primitive(primitive)),
            None => Some(Self::Host(index - Primitive::ALL.len())),
        }
    }
}
