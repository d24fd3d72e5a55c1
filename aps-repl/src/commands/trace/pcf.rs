//! The states of the PCF machine.

use aps::pcf::{Machine, Notation};
use aps::{Limits, Source};
use serde_json::json;

use super::table;
use crate::commands::compile::compile_pcf;
use crate::failure::Result;
use crate::terminal::{Console, signal};

type Row = [String; 5];

pub fn trace(source: Source, limits: Limits, console: &Console) -> Result<()> {
    let mut rows = Rows::new(source, limits)?;
    let header = ["step", "accumulator", "stack", "environment", "code"].map(str::to_owned).into();
    signal::interruptible(rows.machine.interrupt_handle(), || {
        table::print(header, rows.by_ref().map(Vec::from), layout, console)
    })?;
    if rows.notation.names().len() > 0 {
        console.line("")?;
    }
    for (name, code) in rows.notation.names() {
        console.line(format_args!("{name} = [{code}]"))?;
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
    notation: Notation,
    step: u64,
    end: Option<aps::Result<()>>,
}

impl Rows {
    fn new(source: Source, limits: Limits) -> Result<Self> {
        let machine = Machine::new(&compile_pcf(source, limits)?).with_limits(limits);
        Ok(Self { machine, notation: Notation::new(), step: 0, end: None })
    }

    /// The next row in JSON. The machine has no store and no output, and its code has no lines.
    fn next_object(&mut self) -> Option<String> {
        let (step, named) = (self.step, self.notation.names().len());
        let instruction = self.machine.code().next().map(|it| self.notation.instruction(it));
        let rule = instruction.as_deref().and_then(|it| it.split([' ', '(']).next());
        let [_, accumulator, stack, environment, code] = self.next()?;
        let names = self.notation.names().skip(named);
        let names = names.map(|(name, code)| (name, format!("[{code}]")));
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
        let [accumulator, stack, environment, code] = self.notation.registers(&self.machine);
        let row = [self.step.to_string(), accumulator, stack, environment, code];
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
