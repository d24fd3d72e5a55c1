//! What the checker writes down for an editor. Unlike a trace, it goes on after an error.

use std::sync::Arc;

use super::trace::Verdict;
use super::tree::Binding;
use super::{Rule, Type};
use crate::proof::{Form, History, Version};
use crate::source::Span;

#[derive(Default)]
pub(crate) struct Notes {
    /// Each judgement after its premises.
    pub judged: Vec<Judged>,
    pub mentions: Vec<Mention>,
    pub contexts: History<Arc<Binding>>,
    /// Each offset at which the context changes, in order, and the context from there on.
    changes: Vec<(usize, Version)>,
    open: Vec<(Form, Span)>,
}

/// A term, and the rule that gave it its type.
pub(crate) struct Judged {
    pub span: Span,
    pub rule: Rule,
    pub verdict: Verdict,
}

/// A name where it is written.
pub(crate) struct Mention {
    pub span: Span,
    /// Where the program defines it, if it does.
    pub definition: Option<Span>,
    /// Its type in Γ, unless it is not there.
    pub ty: Option<Type>,
}

impl Notes {
    /// The bindings in scope at `offset`, the latest first, hidden ones included.
    pub(crate) fn bindings_at(&self, offset: usize) -> impl Iterator<Item = &Arc<Binding>> {
        let passed = self.changes.partition_point(|&(from, _)| from <= offset);
        let context = self.changes[..passed].last().map(|&(_, context)| context);
        self.contexts.leading_to(context.unwrap_or_default())
    }

    pub(super) fn open(&mut self, form: Form, span: Span) {
        self.open.push((form, span));
        if form != Form::Commands {
            self.context_holds_from(span.start());
        }
    }

    pub(super) fn close(&mut self, rule: Rule, verdict: Verdict) {
        let Some((form, span)) = self.open.pop() else { return };
        // What a program defines stays in scope for whatever is typed after its last command.
        let is_outermost = self.open.len() < 2;
        if form != Form::Commands && !is_outermost {
            self.context_holds_from(span.end() + 1);
        }
        if form != Form::Commands || rule == Rule::Ret {
            self.judged.push(Judged { span, rule, verdict });
        }
    }

    fn context_holds_from(&mut self, offset: usize) {
        let (since, context) = self.changes.last().copied().unwrap_or_default();
        if context != self.contexts.current {
            self.changes.push((offset.max(since), self.contexts.current));
        }
    }

    pub(super) fn bind(&mut self, binding: &Arc<Binding>, span: Span) {
        self.contexts.extend(binding.clone());
        self.mentions.push(Mention { span, definition: Some(span), ty: Some(binding.ty.clone()) });
    }
}
