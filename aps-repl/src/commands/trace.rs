use std::fmt::{self, Write};
use std::io;
use std::path::PathBuf;

use aps::pcf::{Bytecode, Environment, Machine, StackItem, Value};
use aps::{Limits, Source};
use clap::Args;

use super::compile::compile_pcf;
use crate::failure::{Exit, Failure, Result};
use crate::files;
use crate::options::{Lang, LangFlag, LimitFlags, RunLimits};
use crate::terminal::{self, Console, signal};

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
    pub fn run(self, console: &Console) -> Result<Exit> {
        if !files::is_stdin(&self.file) || self.lang.lang.is_some() {
            self.lang.require(Lang::Pcf, &self.file, "`trace`")?;
        }
        let limits = self.limits.limits();
        trace(files::read(&self.file, limits)?, limits, console)?;
        Ok(Exit::Success)
    }
}

pub fn trace(source: Source, limits: Limits, console: &Console) -> Result<()> {
    let machine = Machine::new(&compile_pcf(source, limits)?).with_limits(limits);
    let handle = machine.interrupt_handle();
    let mut rows = Rows { machine, names: Names::default(), step: 0, end: None };
    signal::interruptible(handle, || print_table(&mut rows, console))?;
    if !rows.names.0.is_empty() {
        console.line("")?;
    }
    for (rank, code) in rows.names.0.iter().enumerate() {
        console.line(format_args!("i{} = [{code}]", rank + 1))?;
    }
    match rows.end {
        Some(Err(error)) => Err(error.into()),
        _ => Ok(()),
    }
}

/// The states of a machine, which runs as they are taken.
struct Rows {
    machine: Machine,
    names: Names,
    step: u64,
    end: Option<aps::Result<()>>,
}

impl Iterator for Rows {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        if self.end.is_some() {
            return None;
        }
        let row = self.names.row(self.step, &self.machine);
        match self.machine.step() {
            Ok(true) => self.step += 1,
            Ok(false) => self.end = Some(Ok(())),
            Err(error) => self.end = Some(Err(error)),
        }
        Some(row)
    }
}

fn print_table(rows: &mut Rows, console: &Console) -> Result<()> {
    let mut first =
        vec![["step", "accumulator", "stack", "environment", "code"].map(str::to_owned)];
    first.extend(rows.take(MEASURED_ROWS));
    let widths = widths(&first);
    for row in first.into_iter().chain(rows) {
        console.line(layout(&row, widths))?;
        if console.is_abandoned() {
            return Err(Failure::Abandoned);
        }
    }
    Ok(())
}

/// The width of each column. At a terminal, the widest give way until the table fits.
fn widths(rows: &[Row]) -> [usize; 5] {
    let mut widths = [0, 1, 2, 3, 4]
        .map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let room = terminal::width(&io::stdout()).map_or(usize::MAX, |it| it.max(60) - 8);
    while widths.iter().sum::<usize>() > room
        && let Some(widest) = widths.iter_mut().max()
    {
        *widest -= 1;
    }
    widths
}

fn layout(row: &Row, widths: [usize; 5]) -> String {
    let cells: Vec<_> = row.iter().zip(widths).map(|(cell, width)| fitted(cell, width)).collect();
    cells.join("  ").trim_end().to_owned()
}

/// A number is never cut: half of one would read as another.
fn fitted(cell: &str, width: usize) -> String {
    if cell.chars().count() > width && cell.parse::<i64>().is_err() {
        format!("{cell:.0$}…", width - 1)
    } else {
        format!("{cell:width$}")
    }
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
        if in_full || closure.environment().iter().next().is_none() {
            self.environment(cell, closure.environment())?;
        } else {
            write!(cell, "…")?;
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
