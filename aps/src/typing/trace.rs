//! What the checker writes down when a derivation is asked for.
#![cfg_attr(not(feature = "derivation"), allow(dead_code))]

use super::{Rule, Type};
use crate::lexer::Name;
use crate::proof::{History, Proof, Version};
#[cfg(any(feature = "derivation", feature = "testing"))]
use crate::rules::{Sheet, fitting::Fitted};

pub(crate) struct Trace {
    pub proof: Proof<Judgement>,
    pub contexts: History<(Name, Type)>,
}

impl Trace {
    pub(crate) fn new(capacity: usize) -> Self {
        Self { proof: Proof::new(capacity), contexts: History::default() }
    }
}

/// A record as a tree of one sheet's rules.
#[cfg(any(feature = "derivation", feature = "testing"))]
pub(crate) fn fitted(proof: &Proof<Judgement>, sheet: Sheet) -> Fitted<Rule> {
    let read = |judgement: &Judgement| (judgement.rule, judgement.verdict.is_some());
    Fitted::new(proof, |index| read(&proof.inferences[index].judgement)).fit(sheet)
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

#[derive(Clone)]
pub(crate) enum Verdict {
    Type(Type),
    /// `t + void`
    MayReturn(Type),
    Context(Version),
}
