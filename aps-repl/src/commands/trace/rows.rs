//! The trace of APS or Logo.

use std::io;

use aps::trace::{Listing, Row, Trace};
use serde_json::json;

use super::table;
use crate::failure::Result;
use crate::options::Lang;
use crate::terminal::{self, Console, signal};

/// How many characters of a command the table shows.
const COMMAND: usize = 32;

pub fn print_table(trace: Trace, lang: Lang, console: &Console) -> Result<()> {
    let [environment, store] = trace.letters().map(String::from);
    let titles = match lang {
        Lang::Logo => vec!["step", "line", "rule", "command", &environment, "turtle"],
        _ => vec!["step", "line", "rule", "command", &environment, &store, "ω"],
    };
    let header: Vec<_> = titles.into_iter().map(str::to_owned).collect();
    let columns = header.len();
    let layout = if terminal::width(&io::stdout()).is_some() { folded } else { in_one_line };
    with_rows(trace, |rows| {
        table::print(header, rows.map(|row| cells(&row, columns)), layout, console)
    })
}

pub fn print_json(trace: Trace, console: &Console) -> Result<()> {
    with_rows(trace, |rows| table::print_lines(rows.map(|row| object(&row).to_string()), console))
}

/// Has the rows printed, and then gives the error that ended them.
fn with_rows(
    trace: Trace,
    print: impl FnOnce(&mut dyn Iterator<Item = Row>) -> Result<()>,
) -> Result<()> {
    let handle = trace.interrupt_handle();
    let mut end = Ok(());
    let mut rows = trace.map_while(|row| row.map_err(|error| end = Err(error)).ok());
    signal::interruptible(handle, || print(&mut rows))?;
    Ok(end?)
}

fn cells(row: &Row, columns: usize) -> Vec<String> {
    let mut command = row.site().quote();
    if command.chars().count() > COMMAND {
        command = format!("{command:.0$}…", COMMAND - 1);
    }
    let mut cells = vec![
        row.step().to_string(),
        row.site().position().line().to_string(),
        row.rule().to_owned(),
        command,
        row.environment().to_string(),
        row.store().to_string(),
        row.whole_output().to_owned(),
    ];
    cells.truncate(columns);
    cells
}

fn object(row: &Row) -> serde_json::Value {
    let entries = |listing: &Listing| listing.entries().collect::<serde_json::Value>();
    json!({
        "step": row.step(),
        "line": row.site().position().line(),
        "rule": row.rule(),
        "environment": entries(row.environment()),
        "store": entries(row.store()),
        "output": row.output(),
        "column": row.site().position().column(),
        "command": row.site().quote(),
        "clipped": row.environment().is_clipped() || row.store().is_clipped(),
    })
}

fn in_one_line(row: &[String], widths: &[usize]) -> String {
    let cells: Vec<_> =
        row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
    cells.join("  ").trim_end().to_owned()
}

/// At a terminal, a cell that is too wide goes on below.
fn folded(row: &[String], widths: &[usize]) -> String {
    let cells: Vec<_> = row.iter().zip(widths).map(|(cell, &width)| fold(cell, width)).collect();
    let mut lines = Vec::new();
    for rank in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
        let line: Vec<_> =
            cells.iter().map(|it| it.get(rank).cloned().unwrap_or_default()).collect();
        lines.push(in_one_line(&line, widths));
    }
    lines.join("\n")
}

/// Breaks a cell between its entries where it can, and else between its words.
fn fold(cell: &str, width: usize) -> Vec<String> {
    let length = |text: &str| text.trim_end().chars().count();
    let mut pieces = Vec::new();
    for entry in cell.split_inclusive("; ") {
        if length(entry) <= width {
            pieces.push(entry);
        } else {
            pieces.extend(entry.split_inclusive([' ', '·']));
        }
    }
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.chars().count() + length(piece) <= width => line.push_str(piece),
            _ => lines.push(piece.to_owned()),
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}
