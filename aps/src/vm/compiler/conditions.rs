//! Conditions become jumps, without ever making a boolean.

use super::Compiler;
use crate::source::Span;
use crate::typing::Primitive;
use crate::typing::tree::{Block, Expr, ExprKind};
use crate::vm::instruction::{Instruction::*, Target};

impl<'a> Compiler<'a> {
    /// Jumps to `target` if the condition has the value `when`, and otherwise goes on.
    pub(super) fn jump_if(&mut self, condition: &'a Expr, when: bool, target: Target) {
        let span = condition.span;
        self.scoped(|this| match (&condition.kind, this.constant(condition)) {
            (_, Some(value)) if (value != 0) == when => this.emit(Jump(target), span),
            (_, Some(_)) => {}
            (ExprKind::Call(call), _) if let Some(function) = this.inlinable(call) => {
                this.inline(call, function, |this, body| this.jump_if(body, when, target));
            }
            (ExprKind::Group(inner), _) => this.jump_if(inner, when, target),
            (ExprKind::Not(inner), _) => this.jump_if(inner, !when, target),
            (ExprKind::And(operands), _) => this.short_circuit(operands, false, when, target),
            (ExprKind::Or(operands), _) => this.short_circuit(operands, true, when, target),
            (ExprKind::Binary(primitive, operands), _) => {
                this.comparison(*primitive, operands, when, target, span)
            }
            _ => {
                let value = this.operand(condition);
                this.emit(if when { JumpNeK } else { JumpEqK }(value, 0, target), span);
            }
        });
    }

    /// `and` or `or`, whose first operand settles the result when it is `decisive`.
    fn short_circuit(
        &mut self,
        [first, second]: &'a [Expr; 2],
        decisive: bool,
        when: bool,
        target: Target,
    ) {
        let end = self.label();
        self.jump_if(first, decisive, if when == decisive { target } else { end });
        self.jump_if(second, when, target);
        self.place(end);
    }

    fn comparison(
        &mut self,
        primitive: Primitive,
        operands: &'a [Expr; 2],
        when: bool,
        target: Target,
        span: Span,
    ) {
        let [a, b] = operands;
        let equality = primitive == Primitive::Eq;
        let with_constant = match (self.immediate(a), self.immediate(b)) {
            (_, Some(k)) => Some((a, k, when)),
            (Some(k), _) if equality => Some((b, k, when)),
            // `k < b` is the opposite of `b < k + 1`.
            (Some(k), _) => k.checked_add(1).map(|next| (b, next, !when)),
            _ => None,
        };
        let jump = match with_constant {
            Some((other, k, when)) => {
                let jump = [[JumpGeK, JumpLtK], [JumpNeK, JumpEqK]][usize::from(equality)]
                    [usize::from(when)];
                jump(self.operand(other), k, target)
            }
            None => {
                let jump =
                    [[JumpGe, JumpLt], [JumpNe, JumpEq]][usize::from(equality)][usize::from(when)];
                let [a, b] = self.operands(operands);
                jump(a, b, target)
            }
        };
        self.emit(jump, span);
    }

    /// The test comes after the body, so that an iteration takes a single jump.
    pub(super) fn repetition(&mut self, condition: &'a Expr, body: &'a Block, span: Span) {
        let (again, test, end) = (self.label(), self.label(), self.label());
        self.emit(Jump(test), span);
        self.place(again);
        self.block(body);
        self.place(test);
        self.jump_if(condition, false, end);

        // "Leave unless c; loop" is "loop if c", when the test ends in one jump of its own.
        let fused = match self.code.last().filter(|_| self.ends_in_its_own_jump(condition, false)) {
            Some(&JumpGe(a, b, _)) => Some(LoopLt(a, b, again)),
            Some(&JumpLt(a, b, _)) => Some(LoopGe(a, b, again)),
            Some(&JumpEqK(a, k, _)) => Some(LoopNeK(a, k, again)),
            Some(&JumpGeK(a, k, _)) => Some(LoopLtK(a, k, again)),
            Some(&JumpLtK(a, k, _)) => Some(LoopGeK(a, k, again)),
            _ => None,
        };
        if fused.is_some() {
            self.code.pop();
            self.sites.pop();
        }
        self.emit(fused.unwrap_or(Loop(again)), span);
        if let [.., last, LoopLt(..) | LoopLtK(..)] = &mut self.code[..] {
            *last = match *last {
                Add(to, a, b) => AddLast(to, a, b),
                AddK(to, a, k) => AddKLast(to, a, k),
                other => other,
            };
        }
        self.place(end);
    }

    /// Whether the last instruction of [`jump_if`](Self::jump_if) is the only way to go on.
    fn ends_in_its_own_jump(&self, condition: &Expr, when: bool) -> bool {
        match &condition.kind {
            ExprKind::Group(inner) => self.ends_in_its_own_jump(inner, when),
            ExprKind::Not(inner) => self.ends_in_its_own_jump(inner, !when),
            ExprKind::And(operands) => !when && self.ends_in_its_own_jump(&operands[1], when),
            ExprKind::Or(operands) => when && self.ends_in_its_own_jump(&operands[1], when),
            ExprKind::Call(call) => self.inlinable(call).is_none(),
            _ => self.constant(condition).is_none(),
        }
    }
}
