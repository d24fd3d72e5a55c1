//! Another implementation against ours, on given programs and on generated ones.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use aps::testing::{self, Generator};
use aps::{Dialect, Limits, Program, Source};
use clap::Args;

use super::answer::{Answer, Question, Symptom};
use super::process::Mishap;
use super::programs::{self, FolderFlags};
use super::report::Report;
use super::runner::{self, Runner};
use super::tool::{self, Reading, Tool};
use super::{Format, Test, groups};
use crate::failure::{Exit, Failure, Result};
use crate::files;
use crate::options::{Lang, LangFlag, LimitFlags};
use crate::terminal::Console;

/// How many programs are generated when none is given.
const RANDOM: u32 = 100;
/// What a run that hangs takes from the budget of a shrinking, for it is as slow as many others.
const RUNS_PER_HANG: usize = 40;

#[derive(Args)]
#[group(id = "comparison")]
#[command(next_help_heading = "Another implementation")]
pub struct Options {
    /// The shell command to compare with. {} is the program's path; without it, the program goes
    /// to standard input
    #[arg(long, value_name = "COMMAND")]
    pub against: Option<String>,

    /// It is a type checker: compare only what it accepts, and make every other program ill typed
    #[arg(long, requires = "against", conflicts_with_all = ["numbers", "reversed"])]
    checker: bool,

    /// How many programs to generate [default: 100, but 0 with a PATH]
    #[arg(long, value_name = "N", requires = "against")]
    random: Option<u32>,

    /// The seed of the first generated program; the others count up from it
    #[arg(long, value_name = "N", default_value_t = 0, requires = "against")]
    seed: u64,

    /// How many disagreements to shrink
    #[arg(long, value_name = "N", default_value_t = 8, requires = "against")]
    shrink: usize,

    /// How many runs each shrinking may take
    #[arg(long, value_name = "N", default_value_t = 500, requires = "against")]
    shrink_runs: usize,

    #[command(flatten)]
    reading: Reading,
}

/// Where a program comes from.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Provenance {
    File(PathBuf),
    Seed { seed: u64, ill_typed: bool },
}

/// A program on which the two implementations differ.
pub struct Disagreement {
    pub origin: Provenance,
    /// There is none if it does not parse.
    pub program: Option<Program>,
    pub symptom: Symptom,
    pub ours: Answer,
    pub theirs: Answer,
}

impl Disagreement {
    /// How many integers both print before they differ.
    pub fn common_integers(&self) -> usize {
        let pairs = self.ours.integers.iter().zip(&self.theirs.integers);
        pairs.take_while(|(ours, theirs)| ours == theirs).count()
    }
}

pub fn run(test: &Test, command: &str, runner: &Runner, console: &Console) -> Result<Exit> {
    let options = &test.comparison;
    let files = programs::find(&test.paths, |lang| lang == Lang::Aps)?;
    for file in &files {
        if (LangFlag { lang: None }).of(file) != Lang::Aps {
            return Err(Failure::usage(format!("`--against` is for APS, not {}", file.display())));
        }
    }
    let random = options.random.unwrap_or(if test.paths.is_empty() { RANDOM } else { 0 });
    let total = files.len().saturating_add(random as usize);
    if total == 0 {
        return Err(Failure::usage("there is no .aps file to test; `--random N` generates some"));
    }
    let question = if options.checker { Question::Check } else { Question::Run };
    let dialect = test.dialect.dialect;
    let comparison = Comparison {
        tool: Tool::start(command, question, &options.reading, runner)?,
        question,
        dialect,
        limits: test.limits.limits(),
        skipped: AtomicUsize::new(0),
    };
    let found = runner.each("comparing", total, |index| match files.get(index) {
        Some(file) => comparison.on_file(file),
        None => comparison.on_seed(options.seed.wrapping_add((index - files.len()) as u64)),
    })?;
    let (failed, skipped) = (found.len(), comparison.skipped.load(Relaxed));
    let groups = groups::gather(found, question, options.shrink, &|case, allows| {
        let mut budget = options.shrink_runs;
        let steered = comparison.shrink(case, allows, &mut budget)?;
        let free = comparison.shrink(steered.as_ref().unwrap_or(case), &|_| true, &mut budget)?;
        Ok(free.or(steered))
    })?;
    let passed = total - failed - skipped;
    let report = Report { question, dialect, passed, failed, skipped, groups };
    match test.format {
        Format::Text => console.text(&report)?,
        Format::Json => console.line(format_args!("{:#}", report.as_json()))?,
    }
    Ok(if failed == 0 && passed > 0 { Exit::Success } else { Exit::Failed })
}

struct Comparison<'a> {
    tool: Tool<'a>,
    question: Question,
    dialect: Dialect,
    limits: Limits,
    /// The programs that we have no answer for, because they pass a limit.
    skipped: AtomicUsize,
}

impl Comparison<'_> {
    fn on_file(&self, path: &Path) -> Result<Option<Disagreement>> {
        let dialect = match FolderFlags::of(path)?.value("--dialect") {
            None => self.dialect,
            Some(name) => name.parse().map_err(|error| {
                let flags = path.with_file_name("flags");
                Failure::usage(format!("{}: unknown dialect `{name}`: {error}", flags.display()))
            })?,
        };
        let program = match files::read(path, self.limits) {
            Ok(source) => aps::parse_with(source, dialect, self.limits),
            Err(Failure::Program(error)) => Err(error),
            Err(failure) => return Err(failure),
        };
        self.compare(Provenance::File(path.to_owned()), program, path)
    }

    fn on_seed(&self, seed: u64) -> Result<Option<Disagreement>> {
        let ill_typed = self.question == Question::Check && !seed.is_multiple_of(2);
        let write = if ill_typed { Generator::ill_typed } else { Generator::well_typed };
        let source = Source::from(write(&Generator::new(self.dialect), seed));
        let program = aps::parse_with(&source, self.dialect, self.limits);
        let origin = Provenance::Seed { seed, ill_typed };
        tool::as_file(source.text(), |path| self.compare(origin, program, path))
    }

    fn compare(
        &self,
        origin: Provenance,
        program: aps::Result<Program>,
        path: &Path,
    ) -> Result<Option<Disagreement>> {
        let Some(ours) = self.question.answer(&program, self.limits) else {
            self.skipped.fetch_add(1, Relaxed);
            return Ok(None);
        };
        let (theirs, program) = (self.tool.answer(path, &ours)?, program.ok());
        let symptom = Symptom::of(&ours, &theirs);
        Ok(symptom.map(|symptom| Disagreement { origin, program, symptom, ours, theirs }))
    }

    /// A smaller program with the same symptom, if the `budget` of runs finds one.
    fn shrink(
        &self,
        case: &Disagreement,
        allows: &dyn Fn(&Disagreement) -> bool,
        budget: &mut usize,
    ) -> Result<Option<Disagreement>> {
        let Some(program) = case.program.as_ref().filter(|_| *budget > 0) else { return Ok(None) };
        let (bar, mut smallest) = (runner::progress("shrinking", *budget), Ok(None));
        testing::shrink(program, |candidate| {
            if *budget == 0 {
                return None;
            }
            let compare =
                |path: &Path| self.compare(case.origin.clone(), Ok(candidate.clone()), path);
            let found = tool::as_file(candidate.source_text().text(), compare);
            let found = match found {
                Ok(found) => found,
                Err(failure) => {
                    smallest = Err(failure);
                    return None;
                }
            };
            let hung = found.as_ref().is_some_and(|it| it.symptom == Symptom::Mishap(Mishap::Hang));
            let cost = if hung { RUNS_PER_HANG } else { 1 };
            *budget = budget.saturating_sub(cost);
            bar.inc(cost as u64);
            if let Some(smaller) = found
                && smaller.symptom == case.symptom
                && allows(&smaller)
            {
                smallest = Ok(Some(smaller));
                return Some(true);
            }
            Some(false)
        });
        smallest
    }
}
