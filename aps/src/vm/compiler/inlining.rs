//! APS has few primitives, so programs define `mod`, `max` and `le`. The body of such a small
//! function is compiled where it is called. The call still counts as a step and against the depth
//! limit, and an error inside it still lists it.

use std::sync::Arc;

use super::expressions::calls;
use super::{Compiler, Home};
use crate::typing::tree::{Argument, Binding, Body, Call, Expr, ExprKind, Function};
use crate::vm::instruction::Instruction::Step;

/// The most nodes that an inlined body has.
const LARGEST: usize = 24;

impl<'a> Compiler<'a> {
    /// Considers a function that captures nothing.
    pub(super) fn consider_inlining(&mut self, binding: &Binding, function: &'a Function) {
        if let Body::Expr(body) = &function.body
            && only_reads(body, &mut { LARGEST })
        {
            self.inlinable.insert(binding.id, (function, body));
        }
    }

    pub(super) fn inlinable(&self, call: &Call) -> Option<(&'a Function, &'a Expr)> {
        let ExprKind::Name(name) = &call.callee.kind else { return None };
        self.inlinable.get(&name.binding.id).copied()
    }

    /// Has `compile` deal with the body, in which each parameter stands for its argument.
    pub(super) fn inline(
        &mut self,
        call: &'a Call,
        (function, body): (&Function, &'a Expr),
        compile: impl FnOnce(&mut Self, &'a Expr),
    ) {
        let values = call
            .arguments
            .iter()
            .filter_map(|it| if let Argument::Value(value) = it { Some(value) } else { None });
        let last_call = values
            .clone()
            .enumerate()
            .filter(|(_, value)| calls(value))
            .last()
            .map_or(0, |(rank, _)| rank);
        let homes: Vec<_> = (values.enumerate())
            .map(|(rank, value)| match self.constant(value) {
                Some(n) => Home::Constant(n),
                None => Home::Register(self.operand_before(value, || rank < last_call)),
            })
            .collect();
        for (parameter, home) in function.parameters.iter().zip(homes) {
            self.homes[parameter.id] = home;
        }
        self.emit(Step, call.span);
        self.frame.inlined = Some(Arc::new((function.name.clone(), call.span)));
        compile(self, body);
        self.frame.inlined = None;
    }
}

/// Whether an expression neither calls, writes nor allocates, and has at most `room` nodes.
fn only_reads(Expr { kind, .. }: &Expr, room: &mut usize) -> bool {
    use ExprKind::{Abstraction, Alloc, Call, Vset};
    let fits = room.checked_sub(1).map(|left| *room = left).is_some();
    fits && !matches!(kind, Call(_) | Abstraction(_) | Alloc(_) | Vset(_))
        && kind.operands().iter().all(|operand| only_reads(operand, room))
}
