//! What wording a typing and an evaluation have in common.
//!
//! The record has the shape of APS3. Earlier levels lack some of its judgements, and fold them
//! into side conditions.

use super::tree::{Status, Step};
use crate::proof::{Form, Inference, Proof};
use crate::source::Source;
use crate::syntax::Level;

/// A worded judgement. It has no result if the derivation stopped inside it.
pub(super) struct Wording {
    pub rule: String,
    pub left: String,
    pub result: Option<String>,
    pub conditions: Vec<String>,
}

/// The steps of a derivation, at first one for each inference and at the same index.
pub(super) struct Builder(pub Vec<Step>);

impl Builder {
    pub(super) fn new<J>(
        proof: &Proof<J>,
        source: &Source,
        level: Level,
        mut word: impl FnMut(&Inference<J>) -> Wording,
    ) -> Self {
        let steps = proof.inferences.iter().enumerate().map(|(index, inference)| {
            let Wording { rule, left, result, conditions } = word(inference);
            let status = match result {
                _ if proof.failure == Some(index) => Status::Failed,
                Some(_) => Status::Proved,
                None => Status::Unfinished,
            };
            let is_here = std::ptr::eq(inference.source.text(), source.text())
                && !inference.span.range().is_empty();
            let judgement = format!("{left} {}", result.as_deref().unwrap_or("?"));
            let (span, premises) = (is_here.then_some(inference.span), inference.premises.clone());
            Step { rule, judgement, conditions, status, span, premises }
        });
        let mut builder = Self(steps.collect());
        for (index, inference) in proof.inferences.iter().enumerate() {
            for (rank, &premise) in inference.premises.iter().enumerate() {
                let first_level = match (inference.form, proof.inferences[premise].form) {
                    (_, Form::Block) => Level::Aps1,
                    (Form::Statement, Form::Place) => Level::Aps2,
                    (Form::Argument, Form::Place) => Level::Aps3,
                    _ => Level::Aps0,
                };
                if level < first_level {
                    builder.absorb(index, rank);
                }
            }
        }
        builder
    }

    /// Replaces a premise by its own premises and side conditions.
    pub(super) fn absorb(&mut self, index: usize, rank: usize) {
        let Step { conditions, status, premises, .. } =
            self.0[self.0[index].premises[rank]].clone();
        let step = &mut self.0[index];
        step.premises.splice(rank..=rank, premises);
        step.conditions.extend(conditions);
        if status == Status::Failed {
            step.status = status;
        }
    }

    /// Puts the rule VAL under each premise of a call that `is_value`.
    pub(super) fn pass_by_value(
        &mut self,
        index: usize,
        is_value: impl Fn(usize) -> bool,
        turnstile: &str,
    ) {
        for (rank, premise) in
            self.0[index].premises.clone().into_iter().enumerate().filter(|&(_, it)| is_value(it))
        {
            let Step { judgement, status, span, .. } = &self.0[premise];
            let status =
                if *status == Status::Proved { Status::Proved } else { Status::Unfinished };
            let (judgement, span) = (judgement.replacen("⊢EXPR", turnstile, 1), *span);
            self.0[index].premises[rank] = self.0.len();
            self.0.push(Step {
                rule: "VAL".to_owned(),
                judgement,
                conditions: vec![],
                status,
                span,
                premises: vec![premise],
            });
        }
    }
}
