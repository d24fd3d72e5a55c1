//! How long diagnostics take to arrive, after each keystroke in the middle of a long file.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../lsp/editor.rs"]
mod editor;

use std::time::{Duration, Instant};

use editor::Editor;
use serde_json::json;

use crate::Result;
use crate::table::{header, row};

const URI: &str = "untitled:long.aps";
const LINES: usize = 5_000;
/// Most of its beginnings are errors, of syntax or of type.
const TYPED: &str = "IF (lt (nth v 0) (partition v 0 3)) [ CALL sort v 0 (sub (len v) 1) ] [];";
const EXAMPLE: &str = include_str!("../../examples/quicksort.aps");

pub fn print() -> Result<()> {
    let (_, commands) = EXAMPLE.trim_end().split_once("[\n").ok_or("the example has no bracket")?;
    let commands = format!("{};\n", commands.trim_end_matches([']', '\n']));
    header(&["file", "lines", "errors", "median", "worst"]);
    for (title, part) in [
        ("correct", commands.clone()),
        ("with misspelt names", commands.replace("SET place low", "SET plaec low")),
        ("with syntax errors", commands.replace("SET place low", "SET place = low")),
    ] {
        let half = part.repeat((LINES / 2).div_ceil(part.lines().count()));
        let text = |typed: &str| format!("[\n{half}{typed}\n{half}]\n");
        let (mut editor, _) = Editor::start(json!({}));
        editor.open(URI, &text(""));
        let errors = editor.diagnostics().len();
        let mut times = Vec::new();
        for length in 1..=TYPED.len() {
            let change = json!({ "text": text(&TYPED[..length]) });
            let start = Instant::now();
            editor.change(URI, change);
            editor.diagnostics();
            times.push(start.elapsed());
        }
        times.sort();
        let lines = text("").lines().count().to_string();
        let [median, worst] = [times[times.len() / 2], times[times.len() - 1]].map(milliseconds);
        row(&[title.to_owned(), lines, errors.to_string(), median, worst]);
    }
    Ok(())
}

fn milliseconds(time: Duration) -> String {
    format!("{:.0} ms", time.as_secs_f64() * 1e3)
}
