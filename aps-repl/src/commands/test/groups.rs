//! Sorting disagreements by their likely cause, so that a frequent bug does not hide a rare one.
//!
//! A shrunk program needs little but its bug. So a disagreement that lacks one of its features has
//! another cause, and is the next to be shrunk.

use std::collections::BTreeSet;

use aps::ast::{Expr, ExprKind, Node};
use aps::testing::Rules;

use super::against::{Disagreement, Origin};
use super::answer::Question;
use crate::Result;

/// The sheet has one rule for several of these, though each can have its own bug.
const PRIMITIVES: [&str; 6] = ["eq", "lt", "add", "sub", "mul", "div"];

pub struct Group {
    /// The disagreement that stands for the group.
    pub example: Disagreement,
    pub is_shrunk: bool,
    /// The others, which are probably alike.
    pub others: Vec<Origin>,
    features: Features,
}

/// What a program does that a bug may depend on.
type Features = BTreeSet<String>;

/// Makes groups, and calls `shrink` on `count` disagreements at most.
pub fn gather(
    found: Vec<Disagreement>,
    question: Question,
    count: usize,
    mut shrink: impl FnMut(&Disagreement) -> Result<Option<Disagreement>>,
) -> Result<Vec<Group>> {
    let mut pending: Vec<_> = found.into_iter().map(|case| Group::new(case, question)).collect();
    let mut groups: Vec<Group> = Vec::new();
    for _ in 0..count {
        let order = |&index: &usize| {
            let case = &pending[index];
            let length = case.example.program.as_ref().map(|it| it.source_text().text().len());
            (groups.iter().filter(|group| group.explains(case)).count(), length.is_none(), length)
        };
        let Some(next) = (0..pending.len()).min_by_key(order) else { break };
        let case = pending.remove(next);
        let case = match shrink(&case.example)? {
            Some(smaller) => Group { is_shrunk: true, ..Group::new(smaller, question) },
            None => case,
        };
        // Two shrunk programs are alike only if neither needs more than the other.
        match groups.iter_mut().find(|group| group.explains(&case) && case.explains(group)) {
            Some(group) => group.others.push(case.example.origin),
            None => groups.push(case),
        }
    }
    let examined = groups.len();
    for case in pending {
        let (known, rest) = groups.split_at_mut(examined);
        let likeliest = known.iter_mut().filter(|group| group.explains(&case));
        let likeliest = likeliest.rev().max_by_key(|group| group.features.len());
        let same_symptom = rest.iter_mut().find(|it| it.example.symptom == case.example.symptom);
        match likeliest.or(same_symptom) {
            Some(group) => group.others.push(case.example.origin),
            None => groups.push(case),
        }
    }
    Ok(groups)
}

impl Group {
    fn new(example: Disagreement, question: Question) -> Self {
        let features = example.program.as_ref().map(|it| features(it, question));
        Self {
            example,
            is_shrunk: false,
            others: Vec::new(),
            features: features.unwrap_or_default(),
        }
    }

    fn explains(&self, other: &Self) -> bool {
        self.example.symptom == other.example.symptom && self.features.is_subset(&other.features)
    }
}

fn features(program: &aps::Program, question: Question) -> Features {
    if let Err(error) = aps::typecheck(program) {
        return [error.code().as_str()]
            .into_iter()
            .chain(error.rule())
            .map(str::to_owned)
            .collect();
    }
    let rules = Rules::of(program);
    let typing = rules.typing().map(|rule| format!("typing {rule}"));
    let evaluation = rules.evaluation().filter(|_| question == Question::Run);
    // Any program can do without these, so that a shrunk one has them says nothing.
    let evaluation = evaluation.filter(|rule| !matches!(*rule, "TRUE" | "FALSE"));
    let primitives = program.walk().filter_map(|node| match node {
        Node::Expr(Expr { kind: ExprKind::Name(name), .. }) => {
            PRIMITIVES.into_iter().find(|&primitive| primitive == name.as_str())
        }
        _ => None,
    });
    evaluation.chain(primitives).map(str::to_owned).chain(typing).collect()
}
