use std::collections::BTreeSet;

use super::standing::{Recording, STEPS};
use crate::interpreter::trace::Fact;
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
    primitives: BTreeSet<&'static str>,
}

impl Rules {
    /// Checks and runs a program, and notes the rules that are applied.
    ///
    /// Each derivation is followed up to its first error, and for 20,000 inferences at most.
    pub fn of(program: &Program) -> Self {
        Self::until_echo(program, usize::MAX)
    }

    /// As [`of`](Self::of), but follows the run only until it has echoed its integer of this rank,
    /// counted from 0. If that one is the first to be wrong, no later rule is to blame.
    ///
    /// ```
    /// let program = aps::parse("[ ECHO (add 1 2); ECHO (mul 3 4); ECHO (div 5 6) ]")?;
    /// let rules = aps::testing::Rules::until_echo(&program, 1);
    /// assert!(rules.primitives().eq(["add", "mul"]));
    /// # Ok::<(), aps::Error>(())
    /// ```
    pub fn until_echo(program: &Program, rank: usize) -> Self {
        let Recording { typing, evaluation, .. } = Recording::of(program, STEPS);
        let level = program.level();
        let stretches = evaluation
            .inferences
            .chunk_by(|a, b| a.judgement.before.output == b.judgement.before.output);
        let run: Vec<_> =
            stretches.take(rank.saturating_add(1)).flatten().map(|it| &it.judgement).collect();
        let primitives = run.iter().flat_map(|it| &it.facts).filter_map(|fact| match fact {
            Fact::Primitive(primitive, ..) => Some(primitive.name()),
            Fact::Lookup(..) | Fact::Read(..) => None,
        });
        Self {
            typing: typing.inferences.iter().map(|it| it.judgement.rule.name(level)).collect(),
            evaluation: run.iter().map(|it| it.rule.name(level)).collect(),
            primitives: primitives.collect(),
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

    /// The primitives that PRIM1 and PRIM2 apply, in alphabetical order.
    pub fn primitives(&self) -> impl Iterator<Item = &str> {
        self.primitives.iter().copied()
    }
}
