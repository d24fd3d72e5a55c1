use std::collections::BTreeSet;

use super::standing::{Recording, STEPS};
use crate::syntax::Program;

/// The rules of the formula sheet that a program uses, by their names in its level.
///
/// ```
/// let program = aps::parse("[ ECHO (if true 1 (div 1 0)) ]")?;
/// let rules = aps::testing::Rules::of(&program);
/// assert!(rules.typing().any(|rule| rule == "APP"));
/// assert!(rules.evaluation().any(|rule| rule == "IF1"));
/// assert!(rules.evaluation().all(|rule| rule != "PRIM2"));
/// # Ok::<(), aps::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rules {
    typing: BTreeSet<&'static str>,
    evaluation: BTreeSet<String>,
}

impl Rules {
    /// Checks and runs a program, and notes the rules that are applied.
    ///
    /// Each derivation is followed up to its first error, and for 20,000 inferences at most.
    pub fn of(program: &Program) -> Self {
        let Recording { typing, evaluation, .. } = Recording::of(program, STEPS);
        let level = program.level();
        let (typing, evaluation) = (typing.inferences.iter(), evaluation.inferences.iter());
        Self {
            typing: typing.map(|it| it.judgement.rule.name(level)).collect(),
            evaluation: evaluation.map(|it| it.judgement.rule.name(level)).collect(),
        }
    }

    /// The typing rules, in alphabetical order.
    pub fn typing(&self) -> impl Iterator<Item = &str> {
        self.typing.iter().copied()
    }

    /// The evaluation rules, in alphabetical order. An ill-typed program has none.
    pub fn evaluation(&self) -> impl Iterator<Item = &str> {
        self.evaluation.iter().map(String::as_str)
    }
}
