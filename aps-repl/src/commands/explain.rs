use std::collections::BTreeSet;

use aps::derivation::Rule;
use aps::{Code, Dialect, Edition};
use clap::Args;

use crate::failure::{Exit, Failure, Result};
use crate::options::{DialectFlag, EditionFlag};
use crate::terminal::Console;

/// A copy of the manual's page, since a packaged crate has only its own folder.
const PAGE: &str = include_str!("../../diagnostics.md");

/// Explain a diagnostic code or a rule of the sheet, with an example, or list the codes
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl explain type::missing-adr
  aps-repl explain APP --dialect aps1 --edition 2022
  aps-repl explain --rules --dialect aps1")]
pub struct Explain {
    /// The code at the top of an error, with or without its `kind::`, or the name of a rule
    #[arg(value_name = "CODE|RULE")]
    topic: Option<String>,

    /// List the names of the rules, instead of the codes
    #[arg(long, conflicts_with = "topic")]
    rules: bool,

    #[command(flatten)]
    dialect: DialectFlag,

    #[command(flatten)]
    edition: EditionFlag,
}

impl Explain {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let (dialect, edition) = (self.dialect.dialect, self.edition.edition);
        match self.topic {
            Some(topic) => explain(&topic, dialect, edition, console)?,
            None if self.rules => list_rules(dialect, edition, console)?,
            None => console.lines(Code::ALL)?,
        }
        Ok(Exit::Success)
    }
}

/// Explains a code, or else draws each rule that has this name.
pub fn explain(topic: &str, dialect: Dialect, edition: Edition, console: &Console) -> Result<()> {
    let mut codes = Code::ALL.iter().map(|code| code.as_str());
    if let Some(code) = codes.find(|&code| code == topic || code.ends_with(&format!("::{topic}"))) {
        return explain_code(code, console);
    }
    let rules = Rule::named(topic, dialect, edition);
    if rules.is_empty() {
        return Err(Failure::usage(unknown(topic, edition)));
    }
    let drawings: Vec<_> = rules.iter().map(Rule::to_string).collect();
    console.line(drawings.join("\n\n"))?;
    if dialect == Dialect::Default {
        console.line(
            "\nThis is from the lowest level that has the name; a dialect chooses another.",
        )?;
    }
    Ok(())
}

/// Says where a name is a rule's, if it is anywhere.
fn unknown(topic: &str, edition: Edition) -> String {
    for &edition in [edition].iter().chain(Edition::ALL) {
        let has_it = |level: &&Dialect| !Rule::named(topic, **level, edition).is_empty();
        let levels: Vec<_> = Dialect::LEVELS.iter().filter(has_it).map(|it| it.as_str()).collect();
        if !levels.is_empty() {
            let levels = levels.join(", ");
            return format!(
                "there is no rule `{topic}` here, but the edition of {edition} has one in {levels}"
            );
        }
    }
    format!(
        "there is no code or rule `{topic}`; `aps-repl explain` lists the codes, and with `--rules` the rules"
    )
}

fn list_rules(dialect: Dialect, edition: Edition, console: &Console) -> Result<()> {
    let names: BTreeSet<_> = Rule::all(dialect, edition).into_iter().map(Rule::name).collect();
    console.lines(names)
}

fn explain_code(code: &str, console: &Console) -> Result<()> {
    console.line(code)?;
    let mut in_example = false;
    for line in section(code).lines().skip(1) {
        if line.starts_with("```") {
            in_example = !in_example;
        } else if in_example {
            console.line(format_args!("    {line}"))?;
        } else {
            console.line(line)?;
        }
    }
    Ok(())
}

/// What the page says after a code's heading.
fn section(code: &str) -> &'static str {
    let (_, rest) = PAGE.split_once(&format!("### `{code}`")).unwrap_or_default();
    rest[..rest.find("\n##").unwrap_or(rest.len())].trim_end()
}
