//! What wording a typing and an evaluation have in common.
//!
//! The record has the shape of APS3. Earlier levels lack some of its judgements, and fold them
//! into side conditions.

use std::collections::HashMap;

use super::tree::{Status, Step};
use crate::lexer::{Language, TokenKind};
use crate::proof::{Form, Inference, Proof};
use crate::source::{Source, Span, abridged};
use crate::syntax::Level;

/// The longest term in a judgement.
const TERM_WIDTH: usize = 38;

/// The text of terms, on one line and without comments.
#[derive(Default)]
pub(super) struct Terms(HashMap<(*const u8, Span, usize), String>);

impl Terms {
    /// A term in about `width` characters.
    pub(super) fn of(&mut self, source: &Source, span: Span, width: usize) -> &str {
        let key = (source.text().as_ptr(), span, width);
        self.0.entry(key).or_insert_with(|| cut_short(source.slice(span), width))
    }

    /// `⊢EXPR e`, and likewise.
    pub(super) fn subject<J>(&mut self, inference: &Inference<J>) -> String {
        let term = self.of(&inference.source, inference.span, TERM_WIDTH);
        match inference.form {
            Form::Program => format!("⊢ {term}"),
            Form::Block => format!("⊢BLOCK {term}"),
            Form::Commands if term.is_empty() => "⊢CMDS ε".to_owned(),
            Form::Commands => format!("⊢CMDS ({term}; ε)"),
            Form::Definition => format!("⊢DEC ({term})"),
            Form::Statement => format!("⊢STAT ({term})"),
            Form::Place => format!("⊢LVAL {term}"),
            Form::Argument => format!("⊢EXPAR {term}"),
            Form::Expression => format!("⊢EXPR {term}"),
        }
    }
}

/// Cuts between two tokens, and closes the brackets that the cut leaves open.
fn cut_short(text: &str, width: usize) -> String {
    let (mut term, mut closers, mut previous) = (String::new(), String::new(), "(");
    for token in Language::Aps.tokens(text).filter(|token| token.kind() != TokenKind::Comment) {
        let word = &text[token.span().range()];
        let tight =
            matches!(previous, "(" | "[" | ":") || matches!(word, ")" | "]" | ";" | "," | ":");
        term.push_str(if tight { "" } else { " " });
        let needed = term.chars().count() + word.chars().take(width).count() + closers.len();
        if needed > width && !term.is_empty() && token.kind() != TokenKind::Close {
            return format!("{term}…{closers}");
        }
        term.push_str(&abridged(word, width));
        match word {
            "(" => closers.insert(0, ')'),
            "[" => closers.insert(0, ']'),
            ")" | "]" => closers = closers.chars().skip(1).collect(),
            _ => {}
        }
        previous = word;
    }
    term
}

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
