//! A derivation as data.

use std::fmt;

use super::conclusion::{Conclusion, Relation};
use crate::error::Error;
use crate::source::{Source, Span};
use crate::syntax::{Dialect, Level};

/// A proof tree, with the legend of the contexts, environments and stores that it names.
#[derive(Clone)]
pub struct Derivation {
    /// The root comes first. Nodes refer to each other by index, so that any depth is safe.
    pub(super) nodes: Vec<Step>,
    pub(super) legend: Vec<(String, String)>,
    pub(super) level: Level,
    pub(super) source: Source,
    pub(super) error: Option<Error>,
}

#[derive(Clone)]
pub(super) struct Step {
    pub rule: String,
    pub conclusion: Conclusion,
    /// The conclusion as one text, which [`Node::judgement`] lends.
    pub judgement: String,
    pub conditions: Vec<String>,
    pub status: Status,
    pub span: Option<Span>,
    pub premises: Vec<usize>,
}

/// One use of a rule in a [`Derivation`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) derivation: &'a Derivation,
    pub(super) index: usize,
}

/// How far a [`Node`] got. It displays in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The judgement holds.
    Proved,
    /// This is where the derivation fails.
    Failed,
    /// One of its premises fails, so it has no conclusion.
    Unfinished,
}

impl Derivation {
    /// The conclusion.
    pub fn root(&self) -> Node<'_> {
        Node { derivation: self, index: 0 }
    }

    /// Each name that the judgements use, such as `Γ₁`, with what it stands for.
    pub fn legend(&self) -> impl Iterator<Item = (&str, &str)> {
        self.legend.iter().map(|(name, meaning)| (name.as_str(), meaning.as_str()))
    }

    /// The level of the sheet whose rules are shown.
    pub fn level(&self) -> Dialect {
        self.level.dialect()
    }

    /// Why the derivation stops short, if it does.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    pub(super) fn title(&self) -> String {
        let name = crate::source::abridged(self.source.name(), 60);
        let subject = match self.root().conclusion().relation {
            Relation::HasType => "Typing",
            Relation::EvaluatesTo => "Evaluation",
        };
        format!("{subject} derivation of {name}, by the rules of {}", self.level)
    }
}

impl<'a> Node<'a> {
    fn step(self) -> &'a Step {
        &self.derivation.nodes[self.index]
    }

    /// The rule's name, as on the sheet.
    pub fn rule(self) -> &'a str {
        &self.step().rule
    }

    /// The conclusion, with long terms cut short. A `?` stands for what could not be derived.
    pub fn judgement(self) -> &'a str {
        &self.step().judgement
    }

    /// The side conditions, such as `Γ₁(x) = int`.
    pub fn conditions(self) -> impl ExactSizeIterator<Item = &'a str> {
        self.step().conditions.iter().map(String::as_str)
    }

    /// Whether it holds.
    pub fn status(self) -> Status {
        self.step().status
    }

    /// Where its term is in the program, unless it is empty or comes from an earlier input.
    pub fn span(self) -> Option<Span> {
        self.step().span
    }

    /// The judgements above the bar, in the sheet's order.
    pub fn premises(self) -> impl DoubleEndedIterator<Item = Node<'a>> + ExactSizeIterator {
        self.step().premises.iter().map(move |&index| Node { index, ..self })
    }

    /// This node and all those above it, each before its premises.
    pub fn walk(self) -> impl Iterator<Item = Node<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.premises().rev());
            Some(node)
        })
    }

    pub(super) fn conclusion(self) -> &'a Conclusion {
        &self.step().conclusion
    }

    /// Why the node fails, if it does.
    pub(super) fn objection(self) -> Option<String> {
        if self.status() != Status::Failed {
            return None;
        }
        let error = self.derivation.error()?;
        Some(match error.expected().zip(error.found()) {
            Some((expected, found)) => format!("✗ expected {expected}, found {found}"),
            None => format!("✗ {}", error.message()),
        })
    }

    /// What is written on the node: its side conditions, and why it fails if it does.
    pub(super) fn remarks(self) -> Vec<String> {
        self.conditions().map(str::to_owned).chain(self.objection()).collect()
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Proved => "proved",
            Self::Failed => "failed",
            Self::Unfinished => "unfinished",
        })
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Derivation")
            .field("root", &self.root())
            .field("error", &self.error)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}) {}", self.rule(), self.judgement())
    }
}
