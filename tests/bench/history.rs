//! What a step back costs the debugger, at the end of a long run.

use std::time::{Duration, Instant};

use aps::Interpreter;
use aps::debug::{Debugger, Motion, Reason};

use crate::Result;
use crate::table::{header, row};

/// Enough to pass several checkpoints.
const STEPS_BACK: usize = 2_000;

const RUNS: [(&str, &str); 4] = [
    ("a loop", "VAR i int; SET i 0; WHILE (lt i 10000000) [ SET i (add i 1) ]"),
    ("a loop that echoes", "VAR i int; SET i 0; WHILE (lt i 10000000) [ ECHO i; SET i (add i 1) ]"),
    (
        "writes all over 4,000,000 cells",
        "CONST v (vec int) (alloc 4000000); VAR i int; SET i 0; VAR at int; SET at 0;
         WHILE (lt i 10000000) [
           SET at (add at 7919); IF (lt at 4000000) [] [ SET at (sub at 4000000) ];
           SET (nth v at) i; SET i (add i 1) ]",
    ),
    (
        "a loop under 1,900,000 calls",
        "PROC REC down [n:int] [
           IF (lt 0 n) [ CALL down (sub n 1) ] [
             VAR i int; SET i 0; WHILE (lt i 8100000) [ SET i (add i 1) ]; ECHO (div 1 0) ] ];
         CALL down 1900000",
    ),
];

pub fn print() -> Result<()> {
    header(&["run", "steps", "forward", "a step back: mean", "worst", "history"]);
    for (title, text) in RUNS {
        let program = aps::typecheck(&aps::parse(text)?)?;
        let mut debugger = Debugger::new(&Interpreter::new(), &program)?;
        let (_, forward) = timed(&mut debugger, Motion::Continue);
        let steps = debugger.run().steps();
        let history = debugger.history_size();
        let mut times = Vec::new();
        for _ in 0..STEPS_BACK {
            let (Reason::Arrived, time) = timed(&mut debugger, Motion::Back) else {
                return Err(format!("cannot go back in {title}").into());
            };
            times.push(time.as_secs_f64() * 1e3);
        }
        row(&[
            title.to_owned(),
            steps.to_string(),
            format!("{:.1} s", forward.as_secs_f64()),
            format!("{:.1} ms", times.iter().sum::<f64>() / STEPS_BACK as f64),
            format!("{:.1} ms", times.into_iter().fold(0.0, f64::max)),
            format!("{} MiB", history.div_ceil(1 << 20)),
        ]);
    }
    Ok(())
}

fn timed(debugger: &mut Debugger, motion: Motion) -> (Reason, Duration) {
    let start = Instant::now();
    let reason = debugger.go(motion);
    (reason, start.elapsed())
}
