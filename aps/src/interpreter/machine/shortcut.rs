//! A plain expression calls nothing, so its premises need not wait their turn on the heap.
//! This only changes how they are scheduled: the rules that conclude are the same.

use super::Machine;
use crate::interpreter::value::Value;
use crate::runtime::Fallible;
use crate::typing::tree::{Expr, ExprKind, Nodes};

impl Machine {
    #[inline(always)]
    pub(super) fn at_once(&mut self, nodes: &Nodes, expression: &Expr) -> Fallible {
        match &expression.kind {
            ExprKind::Number(n) => self.stack.push(Value::Int(*n)),
            ExprKind::Name(name) => self.id(name, expression.span)?,
            _ => self.operation(nodes, expression)?,
        }
        Ok(())
    }

    fn operation(&mut self, nodes: &Nodes, expression: &Expr) -> Fallible {
        let Expr { kind, span, .. } = expression;
        let (ExprKind::Binary(_, operands) | ExprKind::Nth(operands)) = kind else {
            unreachable!("no other form is plain")
        };
        self.at_once(nodes, &nodes[operands[0]])?;
        self.at_once(nodes, &nodes[operands[1]])?;
        match kind {
            ExprKind::Binary(primitive, _) => self.at(*span, |this| this.prim2(*primitive)),
            _ => self.at(*span, Self::nth),
        }
    }
}
