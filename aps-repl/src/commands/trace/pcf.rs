//! The states of the PCF machine.

use std::fmt::{self, Write};

use aps::pcf::{Bytecode, Environment, Machine, StackItem, Value};
use aps::{Limits, Source};
use serde_json::json;

use super::table;
use crate::commands::compile::compile_pcf;
use crate::failure::Result;
use crate::terminal::{Console, signal};

/// A cell is cut short after this many characters, so a row takes constant time.
const WIDEST: usize = 60;
/// How many pieces of code get a name.
const NAMED: usize = 100;

type Row = [String; 5];

pub fn trace(source: Source, limits: Limits, console: &Console) -> Result<()> {
    let mut rows = Rows::new(source, limits)?;
    let header = ["step", "accumulator", "stack", "environment", "code"].map(str::to_owned).into();
    signal::interruptible(rows.machine.interrupt_handle(), || {
        table::print(header, rows.by_ref().map(Vec::from), layout, console)
    })?;
    if !rows.names.0.is_empty() {
        console.line("")?;
    }
    for (rank, code) in rows.names.0.iter().enumerate() {
        console.line(format_args!("i{} = [{code}]", rank + 1))?;
    }
    Ok(rows.end.unwrap_or(Ok(()))?)
}

pub fn trace_as_json(source: Source, limits: Limits, console: &Console) -> Result<()> {
    let mut rows = Rows::new(source, limits)?;
    let handle = rows.machine.interrupt_handle();
    let objects = std::iter::from_fn(|| rows.next_object());
    signal::interruptible(handle, || table::print_lines(objects, console))?;
    Ok(rows.end.unwrap_or(Ok(()))?)
}

/// The states of a machine, which runs as they are taken.
struct Rows {
    machine: Machine,
    names: Names,
    step: u64,
    end: Option<aps::Result<()>>,
}

impl Rows {
    fn new(source: Source, limits: Limits) -> Result<Self> {
        let machine = Machine::new(&compile_pcf(source, limits)?).with_limits(limits);
        Ok(Self { machine, names: Names::default(), step: 0, end: None })
    }

    /// The next row in JSON. The machine has no store and no output, and its code has no lines.
    fn next_object(&mut self) -> Option<String> {
        let (step, named) = (self.step, self.names.0.len());
        let instruction =
            self.machine.code().next().map(|it| Cell::of(|cell| write!(cell, "{it}")));
        let rule = instruction.as_deref().and_then(|it| it.split([' ', '(']).next());
        let [_, accumulator, stack, environment, code] = self.next()?;
        let names = self.names.0.iter().enumerate().skip(named);
        let names = names.map(|(rank, code)| (format!("i{}", rank + 1), format!("[{code}]")));
        let object = json!({
            "step": step,
            "line": null,
            "rule": rule,
            "environment": environment,
            "store": {},
            "output": [],
            "accumulator": accumulator,
            "stack": stack,
            "code": code,
            "names": names.collect::<serde_json::Value>(),
        });
        Some(object.to_string())
    }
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

fn layout(row: &[String], widths: &[usize]) -> String {
    let cells: Vec<_> = row.iter().zip(widths).map(|(cell, &width)| fitted(cell, width)).collect();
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
