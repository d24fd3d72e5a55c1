//! The document's semantic functions Cs, C, D and E, with the calls on the heap.

use super::environment::{Environment, Procedures};
use super::errors::Mistake;
use super::syntax::{Block, Command, Expr, ExprKind, Operator};
use super::{Interpreter, Outcome, Program, Scope, State};
use crate::error::{Call, Calls, Result};
use crate::lexer::Name;
use crate::limits::{Exceeded, deeper};
use crate::runtime::{Meter, Output, Run};
use crate::source::{Source, Span};

/// A step's result, or what went wrong and where.
type Step<T = ()> = std::result::Result<T, (Mistake, Span)>;

/// What is left of a block.
struct Rest {
    block: Block,
    next: usize,
    kind: BlockKind,
    /// How many definitions were in force before it.
    definitions: usize,
}

#[derive(PartialEq)]
enum BlockKind {
    Program,
    Branch,
    Body,
}

pub(super) struct Machine {
    environment: Environment,
    turtle: State,
    scope: Scope,
    blocks: Vec<Rest>,
    program: Program,
    meter: Meter,
    states: Output<State>,
}

impl Machine {
    pub(super) fn new(interpreter: &Interpreter, program: &Program) -> Self {
        Self {
            environment: Environment::new(interpreter.procedures.clone()),
            turtle: interpreter.turtle,
            scope: interpreter.scope,
            blocks: Vec::new(),
            program: program.clone(),
            meter: Meter::new(interpreter.limits(), &interpreter.settings.interrupt),
            states: Output::new(interpreter.sink.as_ref()),
        }
    }

    pub(super) fn into_parts(self) -> (Procedures, State) {
        (self.environment.procedures, self.turtle)
    }

    /// P
    pub(super) fn run(&mut self) -> Result<Outcome> {
        self.open(self.program.commands.clone(), BlockKind::Program);
        match self.reach(self.turtle, Span::default()).and_then(|()| self.commands()) {
            Ok(()) => Ok(Outcome { states: self.states.take(), steps: self.meter.steps() }),
            Err((mistake, span)) => {
                let frames = &self.environment.frames;
                let calls = Calls::new(frames.len(), |depth| {
                    let name = frames[depth].closure.procedure.name.0.as_str();
                    Call::new(Some(name), self.source(depth), frames[depth].site)
                });
                let error = mistake.explain(self.source(frames.len()), span, &self.environment);
                Err(error.with_calls(calls).with_states(self.states.take()))
            }
        }
    }

    /// The source of the code that runs inside `depth` calls.
    fn source(&self, depth: usize) -> &Source {
        let frame = depth.checked_sub(1).map(|last| &self.environment.frames[last]);
        frame.map_or(self.program.source_text(), |frame| &frame.closure.procedure.source)
    }

    fn open(&mut self, block: Block, kind: BlockKind) {
        self.blocks.push(Rest {
            block,
            next: 0,
            kind,
            definitions: self.environment.definitions(),
        });
    }

    /// Cs. What a block defines is local to it, but the program's definitions stay in the session.
    fn commands(&mut self) -> Step {
        while let Some(rest) = self.blocks.last_mut() {
            let block = rest.block.clone();
            rest.next += 1;
            if let Some((command, span)) = block.get(rest.next - 1) {
                self.command(command, *span)?;
            } else if let Some(ended) = self.blocks.pop().filter(|it| it.kind != BlockKind::Program)
            {
                self.environment.forget(ended.definitions);
                if ended.kind == BlockKind::Body {
                    self.environment.leave();
                }
            }
        }
        Ok(())
    }

    /// C and D
    fn command(&mut self, command: &Command, span: Span) -> Step {
        match command {
            Command::Move(k) => self.reach(self.turtle.moved(self.expression(k)?), span)?,
            Command::Turn(d) => self.reach(self.turtle.turned(self.expression(d)?), span)?,
            Command::Call(name, arguments) => self.call(name, arguments, span)?,
            Command::If(condition, yes, no) => {
                let chosen = if self.expression(condition)? == 0.0 { no } else { yes };
                self.open(chosen.clone(), BlockKind::Branch);
            }
            Command::Proc(procedure) => self.environment.define(procedure),
        }
        Ok(())
    }

    fn call(&mut self, (name, at): &(Name, Span), arguments: &[Expr], span: Span) -> Step {
        let closure = self.environment.procedure(name, self.scope);
        let closure =
            closure.ok_or_else(|| (Mistake::UndefinedProcedure(name.clone()), *at))?.clone();
        if closure.procedure.parameters.len() != arguments.len() {
            return Err((Mistake::Arity(closure.procedure, arguments.len()), span));
        }
        let values =
            arguments.iter().map(|argument| self.expression(argument)).collect::<Step<_>>()?;
        self.within_limits(span, |this| {
            this.meter.step()?;
            this.meter.check_depth(this.environment.frames.len())
        })?;
        self.open(closure.procedure.body.clone(), BlockKind::Body);
        self.environment.enter(closure, values, span);
        Ok(())
    }

    /// Puts a state at the head of the sequence.
    fn reach(&mut self, state: State, span: Span) -> Step {
        if !state.is_finite() {
            return Err((Mistake::NotFinite, span));
        }
        self.turtle = state;
        self.within_limits(span, |this| {
            this.meter.check_interrupt()?;
            this.states.echo(state)
        })
    }

    fn within_limits(&mut self, span: Span, action: impl FnOnce(&mut Self) -> Run) -> Step {
        let bytes = self.environment.bytes() + size_of_val(&self.blocks[..]) + self.states.bytes();
        let limit = self.meter.limits().memory();
        let done = if bytes > limit { Err(Exceeded::Memory(limit).into()) } else { action(self) };
        done.map_err(|fault| (Mistake::Fault(fault), span))
    }

    /// E
    fn expression(&self, &Expr { ref kind, span }: &Expr) -> Step<f64> {
        match kind {
            ExprKind::Number(n) => finite(*n, span),
            ExprKind::Name(name) => self
                .environment
                .parameter(name)
                .ok_or_else(|| (Mistake::UndefinedParameter(name.clone()), span)),
            ExprKind::Not(operand) => Ok(f64::from(deeper(|| self.expression(operand))? == 0.0)),
            ExprKind::Negation(operand) => Ok(-deeper(|| self.expression(operand))?),
            ExprKind::Chain(first, rest) => deeper(|| {
                rest.iter().try_fold(self.expression(first)?, |left, (operator, right)| {
                    self.operation(left, *operator, right, first.span.to(right.span))
                })
            }),
        }
    }

    fn operation(&self, left: f64, operator: Operator, right: &Expr, span: Span) -> Step<f64> {
        let right = || self.expression(right);
        let result = match operator {
            Operator::And if left == 0.0 => 0.0,
            Operator::Or if left != 0.0 => 1.0,
            Operator::And | Operator::Or => right()?,
            Operator::Equal => f64::from(left == right()?),
            Operator::Less => f64::from(left < right()?),
            Operator::Add => left + right()?,
            Operator::Sub => left - right()?,
            Operator::Mul => left * right()?,
            Operator::Div => match right()? {
                0.0 => return Err((Mistake::DivisionByZero(left), span)),
                divisor => left / divisor,
            },
        };
        finite(result, span)
    }
}

fn finite(number: f64, span: Span) -> Step<f64> {
    if number.is_finite() { Ok(number) } else { Err((Mistake::NotFinite, span)) }
}
