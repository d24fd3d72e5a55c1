//! Sorting disagreements by their likely cause, so that a frequent bug does not hide a rare one.
//!
//! A shrunk program needs little but its bug. So a disagreement that lacks some of its features
//! has another cause: it is the next to be shrunk, and it is kept from drifting to a known one.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use aps::testing::Rules;

use super::against::{Disagreement, Provenance};
use super::answer::{Question, Symptom};
use crate::failure::Result;

/// The rules that say nothing of a bug: they hold commands together, or bring a value to an `ECHO`.
const SCAFFOLDING: &[&str] = &[
    "DECS", "STAT", "STATS", "STATS0", "END", "END0", "CONST", "TRUE", "FALSE", "IF", "IF0", "IF1",
    "ID", "ID2", "IDV", "IDR",
];

pub struct Group {
    /// The disagreement that stands for the group.
    pub example: Disagreement,
    pub is_shrunk: bool,
    /// The others, which are probably alike.
    pub others: Vec<Provenance>,
    profile: Profile,
}

/// Shrinks a disagreement through those that the second argument allows, then freely.
pub type Shrink<'a> =
    &'a dyn Fn(&Disagreement, &dyn Fn(&Disagreement) -> bool) -> Result<Option<Disagreement>>;

/// Makes groups, and shrinks `count` disagreements at most.
pub fn gather(
    found: Vec<Disagreement>,
    question: Question,
    count: usize,
    shrink: Shrink<'_>,
) -> Result<Vec<Group>> {
    let mut pending: Vec<_> = found.into_iter().map(|case| Group::new(case, question)).collect();
    let mut groups: Vec<Group> = Vec::new();
    for _ in 0..count {
        let novelty = |case: &Profile| {
            groups.iter().map(|group| group.profile.missing_from(case)).min().unwrap_or(usize::MAX)
        };
        let order = |&index: &usize| {
            let Group { example, profile, .. } = &pending[index];
            let length = example.program.as_ref().map(|it| it.source_text().text().len());
            (length.is_none(), Reverse(novelty(profile)), length)
        };
        let Some(next) = (0..pending.len()).min_by_key(order) else { break };
        let case = pending.remove(next);
        let is_new = novelty(&case.profile) > 0;
        let allows = |it: &Disagreement| !is_new || novelty(&Profile::of(it, question)) > 0;
        let case = match shrink(&case.example, &allows)? {
            Some(smaller) => Group { is_shrunk: true, ..Group::new(smaller, question) },
            None => case,
        };
        // Two shrunk programs are alike only if neither needs more than the other.
        match groups.iter_mut().find(|group| group.profile == case.profile) {
            Some(group) => group.others.push(case.example.origin),
            None => groups.push(case),
        }
    }
    let examined = groups.len();
    for case in pending {
        let (known, rest) = groups.split_at_mut(examined);
        let causes = known.iter_mut().filter(|it| it.profile.missing_from(&case.profile) == 0);
        let likeliest = causes.min_by_key(|group| Reverse(group.profile.features.len()));
        let same_symptom = rest.iter_mut().find(|it| it.example.symptom == case.example.symptom);
        match likeliest.or(same_symptom) {
            Some(group) => group.others.push(case.example.origin),
            None => groups.push(case),
        }
    }
    groups.iter_mut().for_each(|group| group.others.sort());
    Ok(groups)
}

impl Group {
    fn new(example: Disagreement, question: Question) -> Self {
        let profile = Profile::of(&example, question);
        Self { example, is_shrunk: false, others: Vec::new(), profile }
    }
}

/// How a disagreement shows, and what it may be due to.
#[derive(PartialEq)]
struct Profile {
    symptom: Symptom,
    features: BTreeSet<String>,
}

impl Profile {
    fn of(case: &Disagreement, question: Question) -> Self {
        Self { symptom: case.symptom, features: features(case, question).unwrap_or_default() }
    }

    /// How many of its features another lacks.
    fn missing_from(&self, other: &Self) -> usize {
        if self.symptom == other.symptom {
            self.features.difference(&other.features).count()
        } else {
            usize::MAX
        }
    }
}

fn features(case: &Disagreement, question: Question) -> Option<BTreeSet<String>> {
    let program = case.program.as_ref()?;
    if let Err(error) = aps::typecheck(program) {
        return Some(
            [error.code().as_str()].into_iter().chain(error.rule()).map(str::to_owned).collect(),
        );
    }
    // A wrong integer comes from what ran before it; a failure may come from any part of the text.
    let is_output = case.symptom == Symptom::Output;
    let rules =
        Rules::until_echo(program, if is_output { case.common_integers() } else { usize::MAX });
    let telling = |rule: &&str| !SCAFFOLDING.contains(rule);
    let typing = rules.typing().filter(|_| !is_output).filter(telling);
    let evaluation = rules.evaluation().chain(rules.primitives());
    let evaluation = evaluation.filter(|_| question == Question::Run).filter(telling);
    // Shrinking can lower a program's level, and before APS3 this rule has another name.
    let evaluation = evaluation.map(|rule| rule.replace("LOOP1A", "LOOP1"));
    Some(evaluation.chain(typing.map(|rule| format!("typing {rule}"))).collect())
}
