//! The document's `|t|ₑ`.

use super::bytecode::{Bytecode, Instruction, Instruction::*};
use super::syntax::{Operator, Program, Term, TermKind};
use crate::error::{Code, Error, Result, closest};
use crate::lexer::Name;
use crate::limits::deeper;
use crate::source::{Source, Span};

/// Compiles a term.
///
/// # Errors
///
/// PCF has no types, but an unbound variable is refused here, as a [type error](crate::ErrorKind::Type)
/// that carries [the other ones](Error::all).
pub fn compile(program: &Program) -> Result<Bytecode> {
    let source = program.source_text();
    let mut compiler =
        Compiler { source, environment: Vec::new(), defining: Vec::new(), errors: Vec::new() };
    let bytecode = compiler.sequence(&program.term);
    // Operands are compiled from right to left.
    compiler.errors.sort_by_key(Error::span);
    match Error::join(compiler.errors) {
        Some(error) => Err(error),
        None => Ok(bytecode),
    }
}

struct Compiler<'a> {
    source: &'a Source,
    /// The document's `e`. A `fun` leaves a nameless place for its own closure.
    environment: Vec<Option<&'a Name>>,
    /// The names whose `let` is being compiled.
    defining: Vec<&'a Name>,
    errors: Vec<Error>,
}

impl<'a> Compiler<'a> {
    fn sequence(&mut self, term: &'a Term) -> Bytecode {
        let mut code = Vec::new();
        self.term(term, &mut code);
        Bytecode::new(code, self.source, term.span)
    }

    fn term(&mut self, term: &'a Term, code: &mut Vec<(Instruction, Span)>) {
        let span = term.span;
        let outer = self.environment.len();
        deeper(|| match &term.kind {
            TermKind::Number(n) => code.push((Ldi(*n), span)),
            TermKind::Variable(x) => {
                match self.environment.iter().rev().position(|&name| name == Some(x)) {
                    Some(place) => code.push((Search(place), span)),
                    None => self.unbound(x, span),
                }
            }
            TermKind::Function(f, x, body) => {
                self.environment.extend([f.as_ref(), Some(x)]);
                code.push((Mkclos(self.sequence(body)), span));
            }
            TermKind::Ifz(parts) => {
                let [t, u, v] = &**parts;
                self.term(t, code);
                code.push((Test(self.sequence(u), self.sequence(v)), t.span));
            }
            TermKind::Let(x, parts) => {
                let [t, u] = &**parts;
                code.push((Pushenv, span));
                self.defining.push(x);
                self.term(t, code);
                self.defining.pop();
                code.push((Extend, span));
                self.environment.push(Some(x));
                self.term(u, code);
                code.push((Popenv, span));
            }
            TermKind::Chain(first, rest) => self.chain(first, rest, code),
        });
        self.environment.truncate(outer);
    }

    /// `|t + u| = |u|, Push, |t|, Add` and `|t u| = Pushenv, |u|, Push, |t|, Apply, Popenv`, where
    /// `t` is all of the chain before `u`. So the right operands come first, the last one leading.
    fn chain(
        &mut self,
        first: &'a Term,
        rest: &'a [(Operator, Term)],
        code: &mut Vec<(Instruction, Span)>,
    ) {
        for (operator, u) in rest.iter().rev() {
            if *operator == Operator::Apply {
                code.push((Pushenv, u.span));
            }
            self.term(u, code);
            code.push((Push, u.span));
        }
        self.term(first, code);
        for (operator, u) in rest {
            let span = first.span.to(u.span);
            match operator {
                Operator::Apply => code.extend([(Apply, span), (Popenv, span)]),
                Operator::Add => code.push((Add, span)),
                Operator::Sub => code.push((Sub, span)),
                Operator::Mult => code.push((Mult, span)),
                Operator::Div => code.push((Div, span)),
            }
        }
    }

    fn unbound(&mut self, x: &Name, span: Span) {
        let name = x.short();
        let in_scope = self.environment.iter().flatten().map(|it| it.as_str());
        let help = if self.defining.contains(&x) {
            format!("`let` is not recursive: write `fixfun {name} x -> …`")
        } else if let Some(typo) = closest(x.as_str(), in_scope) {
            format!("did you mean `{typo}`?")
        } else {
            format!("bind it first, with `let {name} = … in …` or `fun {name} -> …`")
        };
        let error = Error::new(Code::UnboundName, format!("`{name}` is not defined"));
        self.errors.push(
            error.at(self.source, span, "no definition of this name is in scope").with_help(help),
        );
    }
}
