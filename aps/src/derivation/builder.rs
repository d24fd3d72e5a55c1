//! What wording a typing and an evaluation have in common.
//!
//! The record has the shape of APS3. Earlier levels lack some of its judgements, and fold them
//! into side conditions.

use super::conclusion::Conclusion;
use super::tree::{Status, Step};
use crate::proof::{Form, Inference, Proof};
use crate::source::Source;
use crate::syntax::Level;

/// One inference, in the words of a level.
pub(super) struct Wording {
    pub rule: String,
    pub conclusion: Conclusion,
    pub conditions: Vec<String>,
}

pub(super) struct Builder {
    /// At first there is one for each inference, at the same index.
    pub steps: Vec<Step>,
}

impl Builder {
    pub(super) fn new<J>(
        proof: &Proof<J>,
        source: &Source,
        level: Level,
        mut word: impl FnMut(&Inference<J>) -> Wording,
    ) -> Self {
        let mut steps = Vec::with_capacity(proof.inferences.len());
        for (index, inference) in proof.inferences.iter().enumerate() {
            let Wording { rule, conclusion, conditions } = word(inference);
            let status = if proof.failure == Some(index) {
                Status::Failed
            } else if conclusion.result.is_some() {
                Status::Proved
            } else {
                Status::Unfinished
            };
            let is_here = std::ptr::eq(inference.source.text(), source.text())
                && !inference.span.range().is_empty();
            steps.push(Step {
                rule,
                judgement: conclusion.to_string(),
                conclusion,
                conditions,
                status,
                span: is_here.then_some(inference.span),
                premises: inference.premises.clone(),
            });
        }
        let mut builder = Self { steps };
        for (index, inference) in proof.inferences.iter().enumerate() {
            for (rank, &premise) in inference.premises.iter().enumerate() {
                if level < first_level(inference.form, proof.inferences[premise].form) {
                    builder.absorb(index, rank);
                }
            }
        }
        builder
    }

    /// Replaces a premise by its own premises and side conditions.
    pub(super) fn absorb(&mut self, index: usize, rank: usize) {
        let premise = self.steps[index].premises[rank];
        let Step { conditions, status, premises, .. } = self.steps[premise].clone();
        let step = &mut self.steps[index];
        step.premises.splice(rank..=rank, premises);
        step.conditions.extend(conditions);
        if status == Status::Failed {
            step.status = status;
        }
    }

    /// Puts the rule VAL under each premise of a call that `is_value`.
    pub(super) fn pass_by_value(&mut self, index: usize, is_value: impl Fn(usize) -> bool) {
        for rank in 0..self.steps[index].premises.len() {
            let premise = self.steps[index].premises[rank];
            if is_value(premise) {
                self.steps[index].premises[rank] = self.steps.len();
                self.steps.push(self.val(premise));
            }
        }
    }

    /// VAL, which makes an argument of an expression.
    fn val(&self, premise: usize) -> Step {
        let value = &self.steps[premise];
        let conclusion = Conclusion { form: Form::Argument, ..value.conclusion.clone() };
        let status =
            if value.status == Status::Proved { Status::Proved } else { Status::Unfinished };
        Step {
            rule: "VAL".to_owned(),
            judgement: conclusion.to_string(),
            conclusion,
            conditions: vec![],
            status,
            span: value.span,
            premises: vec![premise],
        }
    }
}

/// The first level in which such a premise is a judgement of its own.
fn first_level(conclusion: Form, premise: Form) -> Level {
    match (conclusion, premise) {
        (_, Form::Block) => Level::Aps1,
        (Form::Statement, Form::Place) => Level::Aps2,
        (Form::Argument, Form::Place) => Level::Aps3,
        _ => Level::Aps0,
    }
}
