//! Expressions. Only the last instruction of each writes its result, so that may be a variable.

use super::{Compiler, Home};
use crate::limits::deeper;
use crate::source::Span;
use crate::typing::tree::{Expr, ExprKind};
use crate::typing::{Primitive, TypeKind};
use crate::vm::bytecode::Detail;
use crate::vm::instruction::{Instruction::*, Layout, Native, Register};

impl<'a> Compiler<'a> {
    /// Computes an expression into `to`.
    pub(super) fn expression(&mut self, expression: &'a Expr, to: Register) {
        let span = expression.span;
        self.scoped(|this| match &expression.kind {
            ExprKind::Number(n) => this.emit(Load(to, *n), span),
            ExprKind::Boolean(b) => this.emit(Load(to, (*b).into()), span),
            ExprKind::Primitive(primitive) => {
                this.emit(Load(to, Native::Primitive(*primitive).word()), span)
            }
            ExprKind::Name(name) => this.read(&name.binding, to, span),
            ExprKind::Group(inner) => this.expression(inner, to),
            ExprKind::If(parts) => this.choice(&parts[0], span, |this, yes| {
                this.expression(&parts[if yes { 1 } else { 2 }], to);
            }),
            ExprKind::Not(_) | ExprKind::And(_) | ExprKind::Or(_) => {
                this.choice(expression, span, |this, yes| this.emit(Load(to, yes.into()), span));
            }
            ExprKind::Binary(primitive, operands) => this.binary(*primitive, operands, to, span),
            ExprKind::Alloc(length) => this.alloc(expression, length, to),
            ExprKind::Len(vector) => {
                let vector = this.operand(vector);
                this.emit(Len(to, vector), span);
            }
            ExprKind::Nth(operands) => {
                let [vector, index] = this.operands(operands);
                this.nth(&expression.ty, to, vector, index, span);
            }
            ExprKind::Vset(operands) => {
                let [vector, index, value] = this.operands(operands);
                this.set_nth(&operands[2].ty, vector, index, value, span);
                this.copy(to, vector, span);
            }
            ExprKind::Call(call) => match this.inlinable(call) {
                Some(function) => {
                    this.inline(call, function, |this, body| this.expression(body, to))
                }
                None => this.on_top(to, span, |this, frame| this.call(call, frame)),
            },
            ExprKind::Abstraction(function) => {
                let entry = this.enqueue(function);
                this.close(function, entry, to, span);
            }
        });
    }

    /// Computes a value that needs all the registers after its own, and leaves it in `to`.
    pub(super) fn on_top(
        &mut self,
        to: Register,
        span: Span,
        compute: impl FnOnce(&mut Self, Register),
    ) {
        let top = if self.is_last_temporary(to) { to } else { self.temporary() };
        self.scoped(|this| compute(this, top));
        self.copy(to, top, span);
    }

    fn choice(&mut self, condition: &'a Expr, span: Span, branch: impl Fn(&mut Self, bool)) {
        let (otherwise, end) = (self.label(), self.label());
        self.jump_if(condition, false, otherwise);
        branch(self, true);
        self.emit(Jump(end), span);
        self.place(otherwise);
        branch(self, false);
        self.place(end);
    }

    fn alloc(&mut self, vector: &Expr, length: &'a Expr, to: Register) {
        let layout = if let TypeKind::Vec(element) = vector.ty.kind() {
            Layout::of(element)
        } else {
            Layout::Booleans
        };
        // The length overwrites what the register held, which may be the last turn's vector.
        self.on_top(to, vector.span, |this, top| {
            this.expression(length, top);
            this.emit(Alloc(top, top, layout), vector.span);
        });
    }

    fn binary(&mut self, primitive: Primitive, operands: &'a [Expr; 2], to: Register, span: Span) {
        use Primitive as P;
        let [a, b] = operands;
        let (instruction, detail) = match (primitive, self.immediate(a), self.immediate(b)) {
            (P::Div, _, Some(k @ 2..)) if k.count_ones() == 1 => {
                (Halve(to, self.operand(a), k.ilog2() as u8), Detail::None)
            }
            (P::Add, _, Some(k)) => (AddK(to, self.operand(a), k), Detail::None),
            (P::Sub, _, Some(k)) => (SubK(to, self.operand(a), k), Detail::None),
            (P::Mul, _, Some(k)) => (MulK(to, self.operand(a), k), Detail::None),
            (P::Div, _, Some(k)) => (DivK(to, self.operand(a), k), Detail::None),
            (P::Add, Some(k), _) => (AddK(to, self.operand(b), k), Detail::Swapped),
            (P::Mul, Some(k), _) => (MulK(to, self.operand(b), k), Detail::Swapped),
            _ => {
                let instruction = match primitive {
                    P::Add => Add,
                    P::Sub => Sub,
                    P::Mul => Mul,
                    P::Div => Div,
                    P::Eq => Eq,
                    _ => Lt,
                };
                let [a, b] = self.operands(operands);
                (instruction(to, a, b), Detail::None)
            }
        };
        self.emit_with(instruction, span, detail);
    }

    /// A register that holds the value: the name's own if it has one, or else a new temporary.
    pub(super) fn operand(&mut self, expression: &'a Expr) -> Register {
        self.operand_before(expression, || false)
    }

    /// The same, for a value that is used after other code has run, which `may_call`.
    pub(super) fn operand_before(
        &mut self,
        expression: &'a Expr,
        may_call: impl FnOnce() -> bool,
    ) -> Register {
        if let ExprKind::Name(name) = &expression.kind {
            return self.name_before(&name.binding, expression.span, may_call);
        }
        let register = self.temporary();
        self.expression(expression, register);
        register
    }

    pub(super) fn operands<const N: usize>(&mut self, operands: &'a [Expr; N]) -> [Register; N] {
        std::array::from_fn(|rank| {
            self.operand_before(&operands[rank], || operands[rank + 1..].iter().any(calls))
        })
    }

    /// The value of a literal, or of a name that stands for one.
    pub(super) fn constant(&self, expression: &Expr) -> Option<i64> {
        match &expression.kind {
            ExprKind::Number(n) => Some(*n),
            ExprKind::Boolean(b) => Some((*b).into()),
            ExprKind::Name(name) => match self.home(&name.binding) {
                Home::Constant(n) => Some(n),
                _ => None,
            },
            _ => None,
        }
    }

    /// A constant that fits in an instruction.
    pub(super) fn immediate(&self, expression: &Expr) -> Option<i32> {
        self.constant(expression)?.try_into().ok()
    }

    /// The value of arithmetic on constants, unless it fails.
    pub(super) fn folded(&self, expression: &Expr) -> Option<i64> {
        match &expression.kind {
            ExprKind::Binary(primitive, operands) => {
                deeper(|| primitive.apply(self.folded(&operands[0])?, self.folded(&operands[1])?))
            }
            _ => self.constant(expression),
        }
    }
}

/// Whether evaluating an expression may call a function.
pub(super) fn calls(expression: &Expr) -> bool {
    matches!(expression.kind, ExprKind::Call(_))
        || deeper(|| expression.kind.operands().iter().any(calls))
}
