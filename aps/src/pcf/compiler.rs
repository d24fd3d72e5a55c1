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
    Error::join(compiler.errors).map_or(Ok(bytecode), Err)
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

    fn term(&mut self, &Term { ref kind, span }: &'a Term, code: &mut Vec<(Instruction, Span)>) {
        let outer = self.environment.len();
        deeper(|| match kind {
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
                code.push((Pushenv, span));
                self.defining.push(x);
                self.term(&parts[0], code);
                self.defining.pop();
                code.push((Extend, span));
                self.environment.push(Some(x));
                self.term(&parts[1], code);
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
            code.extend((*operator == Operator::Apply).then_some((Pushenv, u.span)));
            self.term(u, code);
            code.push((Push, u.span));
        }
        self.term(first, code);
        for (operator, u) in rest {
            let instructions: &[_] = match operator {
                Operator::Apply => &[Apply, Popenv],
                Operator::Add => &[Add],
                Operator::Sub => &[Sub],
                Operator::Mult => &[Mult],
                Operator::Div => &[Div],
            };
            code.extend(instructions.iter().map(|it| (it.clone(), first.span.to(u.span))));
        }
    }

    fn unbound(&mut self, x: &Name, span: Span) {
        let name = x.short();
        let help =
            match closest(x.as_str(), self.environment.iter().flatten().map(|it| it.as_str())) {
                _ if self.defining.contains(&x) => {
                    format!("`let` is not recursive: write `fixfun {name} x -> …`")
                }
                Some(typo) => format!("did you mean `{typo}`?"),
                None => format!("bind it first, with `let {name} = … in …` or `fun {name} -> …`"),
            };
        let error = Error::new(Code::UnboundName, format!("`{name}` is not defined"));
        self.errors.push(
            error.at(self.source, span, "no definition of this name is in scope").with_help(help),
        );
    }
}
