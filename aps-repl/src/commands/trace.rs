use std::fmt::{self, Write};
use std::io;
use std::path::PathBuf;

use aps::pcf::{Bytecode, Environment, Machine, StackItem, Value};
use aps::{Limits, Source};
use clap::Args;

use super::compile::compile_pcf;
use crate::failure::Exit;
use crate::options::{Lang, LangFlag, RunLimits};
use crate::terminal::{self, Output, signal};
use crate::{Result, files};

/// The columns are as wide as this many first rows need. Later ones are printed as they come.
const MEASURED_ROWS: usize = 500;
/// A cell is cut short after this many characters, so a row takes constant time.
const WIDEST: usize = 60;
/// How many pieces of code get a name.
const NAMED: usize = 100;

type Row = [String; 5];

/// Print each state of the abstract machine as it runs a PCF term
#[derive(Args)]
#[command(after_help = "Example:\n  echo '(fun x -> x + 1) 2' | aps-repl trace -")]
pub struct Trace {
    /// The term, or `-` for standard input
    file: PathBuf,

    #[command(flatten)]
    lang: LangFlag,

    #[command(flatten)]
    limits: RunLimits,
}

impl Trace {
    pub fn run(self, output: &Output) -> Result {
        if !files::is_stdin(&self.file) || self.lang.lang.is_some() {
            self.lang.require(Lang::Pcf, &self.file, "`trace`")?;
        }
        let limits = self.limits.limits();
        trace(files::read(&self.file, limits)?, limits, output).map(|()| Exit::Success)
    }
}

pub fn trace(source: Source, limits: Limits, output: &Output) -> Result<()> {
    let mut machine = Machine::new(&compile_pcf(source, limits)?).with_limits(limits);
    let (handle, mut names, mut running) = (machine.interrupt_handle(), Names::default(), Ok(true));
    let mut rows = (0_u64..).map_while(|step| {
        let row = matches!(running, Ok(true)).then(|| names.row(step, &machine))?;
        running = machine.step();
        Some(row)
    });
    signal::interruptible(handle, || {
        let header = ["step", "accumulator", "stack", "environment", "code"].map(str::to_owned);
        let first: Vec<_> = [header].into_iter().chain(rows.by_ref().take(MEASURED_ROWS)).collect();
        let widths = widths(&first);
        first.into_iter().chain(rows).try_for_each(|row| output.line(layout(&row, widths)))
    })?;
    for (rank, code) in names.0.iter().enumerate() {
        output.line(format_args!(
            "{}i{} = [{code}]",
            if rank == 0 { "\n" } else { "" },
            rank + 1
        ))?;
    }
    Ok(running.map(drop)?)
}

/// The width of each column. At a terminal, the widest give way until the table fits.
fn widths(rows: &[Row]) -> [usize; 5] {
    let mut widths = [0, 1, 2, 3, 4]
        .map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let room = terminal::width(&io::stdout()).map_or(usize::MAX, |it| it.max(60) - 8);
    while widths.iter().sum::<usize>() > room {
        widths.iter_mut().max().into_iter().for_each(|widest| *widest -= 1);
    }
    widths
}

fn layout(row: &Row, widths: [usize; 5]) -> String {
    let cells = row.iter().zip(widths).map(|(cell, width)| match cell.chars().count() > width {
        // A number is never cut: half of one would read as another.
        true if cell.parse::<i64>().is_err() => format!("{cell:.0$}…", width - 1),
        _ => format!("{cell:width$}"),
    });
    cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
}

/// The code of the closures met so far, which the table calls `i1`, `i2` and so on.
#[derive(Default)]
struct Names(Vec<Bytecode>);

impl Names {
    fn row(&mut self, step: u64, machine: &Machine) -> Row {
        [
            step.to_string(),
            Cell::of(|cell| self.value(cell, machine.accumulator(), true)),
            Cell::of(|cell| {
                cell.list(machine.stack(), |cell, item| match item {
                    StackItem::Value(value) => self.value(cell, value, false),
                    StackItem::Environment(saved) => self.environment(cell, saved),
                })
            }),
            Cell::of(|cell| self.environment(cell, machine.environment())),
            Cell::of(|cell| {
                cell.list(machine.code(), |cell, instruction| write!(cell, "{instruction}"))
            }),
        ]
    }

    fn value(&mut self, cell: &mut Cell, value: &Value, in_full: bool) -> fmt::Result {
        let Value::Closure(closure) = value else { return write!(cell, "{value}") };
        match self.0.iter().position(|code| code.span() == closure.code().span()) {
            Some(rank) => write!(cell, "⟨i{}, ", rank + 1)?,
            None if self.0.len() == NAMED => write!(cell, "⟨…, ")?,
            None => {
                self.0.push(closure.code().clone());
                write!(cell, "⟨i{}, ", self.0.len())?;
            }
        }
        match in_full || closure.environment().iter().next().is_none() {
            true => self.environment(cell, closure.environment())?,
            false => write!(cell, "…")?,
        }
        write!(cell, "⟩")
    }

    /// As in the document, the last value is on the right.
    fn environment(&mut self, cell: &mut Cell, environment: &Environment) -> fmt::Result {
        let values: Vec<_> = environment.iter().collect();
        cell.list(values.into_iter().rev(), |cell, value| self.value(cell, value, false))
    }
}

/// A text that refuses to grow past [`WIDEST`].
struct Cell {
    text: String,
    room: usize,
}

impl Cell {
    fn of(contents: impl FnOnce(&mut Self) -> fmt::Result) -> String {
        let mut cell = Self { text: String::new(), room: WIDEST - 1 };
        if contents(&mut cell).is_err() {
            cell.text.push('…');
        }
        cell.text
    }

    fn list<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        mut each: impl FnMut(&mut Self, T) -> fmt::Result,
    ) -> fmt::Result {
        self.write_str("[")?;
        for (rank, item) in items.enumerate() {
            self.write_str(if rank > 0 { ", " } else { "" })?;
            each(self, item)?;
        }
        self.write_str("]")
    }
}

impl Write for Cell {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.room = self.room.checked_sub(piece.chars().count()).ok_or(fmt::Error)?;
        self.text.push_str(piece);
        Ok(())
    }
}
