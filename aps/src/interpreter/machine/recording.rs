//! Recording a derivation. When none is asked for, each of these is a single test.

use super::{Machine, Task};
use crate::interpreter::environment::Stack;
use crate::interpreter::rule::Rule;
use crate::interpreter::trace::{Fact, Trace};
use crate::limits::Exceeded;
use crate::proof::Form;
use crate::runtime::Fallible;
use crate::source::Span;
use crate::typing::tree::{Command, Ids, Nodes};

impl Machine {
    /// Does `work`, and writes the rules that it uses in `trace`.
    #[cfg(any(feature = "derivation", feature = "testing"))]
    pub(in crate::interpreter) fn recording<T>(
        mut self,
        trace: Trace,
        work: impl FnOnce(&mut Self) -> T,
    ) -> (T, Trace) {
        // A derivation shows the output itself.
        self.output = crate::runtime::Output::new(None);
        self.pace = super::Pace::ByRule;
        self.trace = Some(Box::new(trace));
        let result = work(&mut self);
        let Some(trace) = self.trace else { unreachable!("nothing takes the trace away") };
        (result, *trace)
    }

    /// Starts a judgement by `rule`, which ends when the tasks scheduled after this are done.
    #[inline(always)]
    pub(super) fn judge(&mut self, rule: Rule, form: Form, span: Span) {
        if self.trace.is_some() {
            self.open(rule, form, span);
        }
    }

    /// The same for a sequence that is not empty.
    #[inline(always)]
    pub(super) fn judge_commands(&mut self, rule: Rule, nodes: &Nodes, commands: Ids<Command>) {
        if self.trace.is_some() {
            let commands = &nodes[commands];
            self.open(rule, Form::Commands, commands[0].span.to(commands[commands.len() - 1].span));
        }
    }

    #[cold]
    fn open(&mut self, rule: Rule, form: Form, span: Span) {
        let source = self.stack.function().source.clone();
        self.record(|trace| trace.open(rule, form, &source, span));
        self.tasks.push(Task::Conclude);
    }

    #[cold]
    pub(super) fn conclude(&mut self) -> Fallible {
        let Some(trace) = &mut self.trace else { return Ok(()) };
        trace.close(self.stack.values.last(), self.returned.as_ref(), &self.store);
        if trace.proof.too_large {
            return Err(Exceeded::DerivationSize(self.meter.limits().derivation_size()).into());
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn record(&mut self, event: impl FnOnce(&mut Trace)) {
        if let Some(trace) = &mut self.trace {
            event(trace);
        }
    }

    /// Says which rule the current one turns out to be, now that a premise is known.
    #[inline(always)]
    pub(super) fn by(&mut self, rule: Rule) {
        if let Some(trace) = &mut self.trace
            && let Some(judgement) = trace.current()
        {
            judgement.rule = rule;
        }
    }

    /// Notes a side condition of the current rule.
    #[inline(always)]
    pub(super) fn given(&mut self, fact: impl FnOnce(&Stack, &Trace) -> Fact) {
        if let Some(trace) = &mut self.trace {
            trace.note(fact(&self.stack, trace));
        }
    }
}
