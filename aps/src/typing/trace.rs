//! What the checker writes down when a derivation is asked for.
#![cfg_attr(not(feature = "derivation"), allow(dead_code))]

use super::{Rule, Type};
use crate::lexer::Name;
use crate::proof::{History, Proof, Version};

pub(crate) struct Trace {
    pub proof: Proof<Judgement>,
    pub contexts: History<(Name, Type)>,
}

impl Trace {
    pub(crate) fn new(capacity: usize) -> Self {
        Self { proof: Proof::new(capacity), contexts: History::default() }
    }
}

/// `context ⊢ term : verdict`
pub(crate) struct Judgement {
    pub rule: Rule,
    pub context: Version,
    /// The side condition `Γ(x) = t`.
    pub lookup: Option<(Name, Type)>,
    /// There is none if checking failed before the end of the term.
    pub verdict: Option<Verdict>,
}

pub(crate) enum Verdict {
    Type(Type),
    /// `t + void`
    MayReturn(Type),
    Context(Version),
}
