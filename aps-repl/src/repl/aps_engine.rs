//! A session of APS.

use aps::derivation;
use aps::{
    CheckedProgram, Interpreter, Language, Limits, Outcome, Program, Source, TokenKind, Type,
    TypeKind,
};

use super::engine::{Command, Engine};
use crate::Result;
use crate::commands::derive::columns;
use crate::failure::Failure;
use crate::state::{print_environment, print_store};
use crate::terminal::{Output, signal};

impl Engine for Interpreter {
    const LANGUAGE: Language = Language::Aps;
    const EXAMPLE: &str = "(add 1 2)";
    const COMMANDS: &[Command<Self>] = &[
        Command {
            usage: ":type EXPR",
            help: "show the type of an expression, without running it",
            run: show_type,
        },
        Command {
            usage: ":derive INPUT",
            help: "show the typing derivation of an input",
            run: derive,
        },
        Command {
            usage: ":derive --evaluation INPUT",
            help: "the same for its evaluation, which changes nothing",
            run: derive,
        },
        Command {
            usage: ":env",
            help: "list the definitions",
            run: |interpreter, _, output| print_environment(interpreter, "", output),
        },
        Command {
            usage: ":store",
            help: "list the variables and vectors that they reach",
            run: |interpreter, _, output| print_store(interpreter, "", output),
        },
    ];

    fn limits(&self) -> Limits {
        self.limits()
    }

    fn check_syntax(&self, input: Source) -> aps::Result<()> {
        self.parse(input).map(drop)
    }

    fn evaluate(&mut self, input: Source, output: &Output) -> Result<Option<String>> {
        let program = self.parse(input)?;
        let checked = self.typecheck(&program)?;
        let outcome = signal::interruptible(self.interrupt_handle(), || self.run(&checked))?;
        print_definitions(&checked, output)?;
        if let Some(value) = outcome.value() {
            output.line(format_args!("{value} : {}", value.ty()))?;
        }
        Ok(replay(self, &program, &outcome))
    }

    /// An input is a fragment, but a level of the sheet asks more of a whole program.
    fn caveat(&self, saved: &str) -> Option<String> {
        let error = aps::parse_with(saved, self.dialect(), self.limits()).err()?;
        Some(format!("it is not a whole program of `{}`: {}", self.dialect(), error.message()))
    }

    fn names(&self) -> Vec<String> {
        self.names().chain(["var", "adr", "vec", "ref", "void"]).map(str::to_owned).collect()
    }
}

fn show_type(interpreter: &Interpreter, input: Source, output: &Output) -> Result<()> {
    let checked = interpreter.typecheck(&interpreter.parse(input)?)?;
    match checked.ty() {
        Some(ty) => output.line(ty),
        None if checked.definitions().next().is_none() => output.line("void"),
        None => print_definitions(&checked, output),
    }
}

fn derive(interpreter: &Interpreter, input: Source, output: &Output) -> Result<()> {
    let derivation = match input.text().strip_prefix("--evaluation") {
        None => derivation::typing(interpreter, &interpreter.parse(input)?)?,
        Some(rest) => {
            let line = input.position(aps::Span::default()).line();
            let program = interpreter
                .parse(Source::new(input.name(), rest.trim_start()).with_first_line(line))?;
            signal::interruptible(interpreter.interrupt_handle(), || {
                derivation::evaluation(interpreter, &program)
            })?
        }
    };
    output.text(derivation.to_text(columns()))?;
    derivation.error().cloned().map(Failure::from).map_or(Ok(()), Err)
}

fn print_definitions(checked: &CheckedProgram, output: &Output) -> Result<()> {
    checked.definitions().try_for_each(|(name, ty)| match ty.kind() {
        TypeKind::Ref(content) => output.line(format_args!("{name} : {content} (variable)")),
        _ => output.line(format_args!("{name} : {ty}")),
    })
}

/// The commands that do again what an input did.
fn replay(interpreter: &Interpreter, program: &Program, outcome: &Outcome) -> Option<String> {
    let source = program.source_text();
    let Some((expression, ty)) = program.expression().zip(outcome.ty()) else {
        let (first, last) = program.commands().first().zip(program.commands().last())?;
        return Some(source.text()[first.span.start()..last.span.end()].to_owned());
    };
    // An expression can write to the store, through a call or `vset`. A constant keeps that effect.
    let text = source.slice(expression.span);
    let mut names = Language::Aps.tokens(text).filter(|token| token.kind() == TokenKind::Name);
    let may_write = outcome.steps() > 0 || names.any(|name| &text[name.span().range()] == "vset");
    let mut unused = (0..).map(|n| if n == 0 { "it".to_owned() } else { format!("it{n}") });
    let name = unused.find(|name| interpreter.definition(name).is_none())?;
    may_write.then(|| format!("CONST {name} {} {text}", written(ty)))
}

/// A type as a program can write it: any element type will do for one that nothing tells.
fn written(ty: &Type) -> String {
    ty.to_string().replace('_', "int")
}
