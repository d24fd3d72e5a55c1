//! A session of PCF, which evaluates one term at a time.

use aps::{Language, Limits, Source, pcf};

use super::engine::{Command, Engine, unless_empty};
use crate::Result;
use crate::commands::compile::compile_pcf;
use crate::commands::run::run_pcf;
use crate::commands::trace::trace;
use crate::terminal::Output;

#[derive(Clone)]
pub struct Pcf(pub Limits);

impl Engine for Pcf {
    const LANGUAGE: Language = Language::Pcf;
    const EXAMPLE: &str = "(fun x -> x + 1) 41";
    const HAS_STATE: bool = false;
    const COMMANDS: &[Command<Self>] = &[
        Command {
            usage: ":compile TERM",
            help: "show a term's code",
            run: |Pcf(limits), term, output| output.line(compile_pcf(term, *limits)?),
        },
        Command {
            usage: ":trace TERM",
            help: "show each state of the machine",
            run: |Pcf(limits), term, output| trace(term, *limits, output),
        },
    ];

    fn limits(&self) -> Limits {
        self.0
    }

    fn check_syntax(&self, input: Source) -> aps::Result<()> {
        pcf::parse_with(input, self.0).map(drop)
    }

    fn evaluate(&mut self, input: Source, output: &Output) -> Result<Option<String>> {
        if let Some(program) = unless_empty(pcf::parse_with(input, self.0))? {
            run_pcf(&pcf::compile(&program)?, self.0, output)?;
        }
        Ok(None)
    }

    fn names(&self) -> Vec<String> {
        Vec::new()
    }
}
