//! How each sheet spells its values, in a rule and in a derivation alike.

use std::fmt::Display;

use crate::rules::Sheet::{self, Notes, Of2022};
use crate::syntax::Level;

impl Sheet {
    pub(crate) fn environment_letter(self) -> char {
        if self == Notes { 'r' } else { 'ρ' }
    }

    pub(crate) fn store_letter(self) -> char {
        if self == Notes { 'm' } else { 'σ' }
    }

    pub(crate) fn integer(self, n: impl Display) -> String {
        if self == Notes { format!("#{n}") } else { format!("inZ({n})") }
    }

    pub(crate) fn boolean(self, truth: bool) -> String {
        if self == Notes {
            self.integer(if truth { 't' } else { 'f' })
        } else {
            self.integer(u8::from(truth))
        }
    }

    pub(crate) fn address(self, a: impl Display) -> String {
        if self == Notes { format!("@{a}") } else { format!("inA({a})") }
    }

    /// In 2022 a vector carries its length. Before, that is in the store, ahead of the elements.
    pub(crate) fn stores_length(self) -> bool {
        !matches!(self, Of2022(_))
    }

    pub(crate) fn vector(self, a: impl Display, length: impl Display) -> String {
        if self.stores_length() { format!("inB({a})") } else { format!("inB({a}, {length})") }
    }

    /// The address of an element.
    pub(crate) fn element(self, vector: impl Display, index: usize) -> String {
        format!("{vector}+{}", index + usize::from(self.stores_length()))
    }

    /// What a cell holds before it is set.
    pub(crate) fn unset(self) -> &'static str {
        if self == Notes { "new" } else { "any" }
    }

    /// What a command gives if it does not return. Before APS3 it gives no value at all.
    pub(crate) fn nothing(self) -> Option<&'static str> {
        match self {
            Notes => Some("∅"),
            _ if self.level() == Level::Aps3 => Some("ε"),
            _ => None,
        }
    }

    /// The type that a context gives to a variable that holds a `content`.
    pub(crate) fn reference(self, content: impl Display) -> String {
        match self {
            Notes => format!("@{content}"),
            _ if self.level() < Level::Aps1a => content.to_string(),
            _ => format!("(ref {content})"),
        }
    }

    /// Whether the rules of procedures name their parameters through the function X.
    pub(crate) fn has_x(self) -> bool {
        matches!(self, Self::Of2021(Level::Aps1a | Level::Aps2))
    }
}
