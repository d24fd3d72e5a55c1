//! A session of Logo, which keeps its procedures and its turtle.

use aps::logo::{self, Interpreter, Outcome};
use aps::{Language, Limits, Source};

use super::engine::{Command, Engine, unless_empty};
use crate::Result;
use crate::state::print_list;
use crate::terminal::{Output, signal};

impl Engine for Interpreter {
    const LANGUAGE: Language = Language::Logo;
    const EXAMPLE: &str = "MOVE 100; TURN 90";
    const COMMANDS: &[Command<Self>] = &[
        Command {
            usage: ":turtle",
            help: "show the heading, x and y",
            run: |logo, _, output| output.line(logo.turtle()),
        },
        Command { usage: ":env", help: "list the procedures", run: list_procedures },
    ];

    fn limits(&self) -> Limits {
        self.limits()
    }

    fn check_syntax(&self, input: Source) -> aps::Result<()> {
        logo::parse_with(input, self.limits()).map(drop)
    }

    fn evaluate(&mut self, input: Source, output: &Output) -> Result<Option<String>> {
        let Some(program) = unless_empty(logo::parse_with(input, self.limits()))? else {
            return Ok(None);
        };
        let result = signal::interruptible(self.interrupt_handle(), || self.run(&program));
        // The first state is where the last input left the turtle.
        let states = result.as_ref().map_or_else(aps::Error::states, Outcome::states);
        states.iter().skip(1).try_for_each(|state| output.line(state))?;
        result?;
        for (name, count) in program.definitions() {
            output.line(format_args!(
                "{name} : procedure of {count} parameter{}",
                if count == 1 { "" } else { "s" }
            ))?;
        }
        let ends = program.spans().next().zip(program.spans().next_back());
        Ok(ends.map(|(first, last)| {
            program.source_text().text()[first.start()..last.end()].to_owned()
        }))
    }

    fn names(&self) -> Vec<String> {
        self.names().map(str::to_owned).collect()
    }
}

fn list_procedures(interpreter: &Interpreter, _: Source, output: &Output) -> Result<()> {
    let mut names = Engine::names(interpreter);
    names.sort();
    print_list(names.into_iter(), "", output)
}
