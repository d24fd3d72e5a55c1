//! Rows that are printed as they come, in columns.

use std::io;

use crate::failure::{Failure, Result};
use crate::terminal::{self, Console};

/// The columns are as wide as this many first rows need. Later ones are printed as they come.
const MEASURED_ROWS: usize = 500;

/// Prints `rows` under `header`. `layout` is given a row and the width of each column.
pub fn print(
    header: Vec<String>,
    mut rows: impl Iterator<Item = Vec<String>>,
    layout: impl Fn(&[String], &[usize]) -> String,
    console: &Console,
) -> Result<()> {
    let mut first = vec![header];
    first.extend(rows.by_ref().take(MEASURED_ROWS));
    let widths = widths(&first);
    print_lines(first.into_iter().chain(rows).map(|row| layout(&row, &widths)), console)
}

/// Prints lines that may have no end.
pub fn print_lines(lines: impl Iterator<Item = String>, console: &Console) -> Result<()> {
    for line in lines {
        console.line(line)?;
        if console.is_abandoned() {
            return Err(Failure::Abandoned);
        }
    }
    Ok(())
}

/// The width of each column. At a terminal, the widest give way until the table fits.
fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let widest =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let mut widths: Vec<_> = (0..rows[0].len()).map(widest).collect();
    let gaps = 2 * (widths.len() - 1);
    let room = terminal::width(&io::stdout()).map_or(usize::MAX, |it| it.max(60) - gaps);
    while widths.iter().sum::<usize>() > room
        && let Some(widest) = widths.iter_mut().max()
    {
        *widest -= 1;
    }
    widths
}
