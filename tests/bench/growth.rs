//! What ten times the work costs.

use crate::Result;
use crate::measure::{BINARY, Job, interleaved, written};
use crate::table::{header, row};

const ENGINES: [&str; 2] = ["auto", "reference"];

/// A kind of work, its larger size, and its text at any size.
type Work = (&'static str, usize, fn(usize) -> String);

pub fn print() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let programs: [Work; 4] = [
        ("turns of an allocating loop", 5_000_000, |n| {
            format!(
                "VAR i int; SET i 0; WHILE (lt i {n}) [ CONST v (vset (alloc 8) 0 1); SET i (add i (nth v 0)) ]"
            )
        }),
        ("nested calls", 1_900_000, |n| {
            format!("FUN REC f int [n:int] (if (eq n 0) 0 (add 1 (f (sub n 1)))); ECHO (f {n})")
        }),
        ("commands", 500_000, |n| {
            format!("VAR x int; SET x 0;\n{}", "SET x (add x 1);\n".repeat(n))
        }),
        ("definitions", 100_000, |n| {
            (0..n).map(|i| format!("FUN f{i} int [x:int] (add x {i});\n")).collect()
        }),
    ];
    let inputs: Work = ("inputs of a session", 100_000, |n| {
        (0..n / 4)
            .map(|i| format!("VAR v{i} int\nSET v{i} {i}\nFUN f{i} int [] v{i}\n(f{i})\n"))
            .collect()
    });
    header(&["work", "engine", "a tenth", "all", "time ratio", "peak MiB"]);
    let runs = programs.into_iter().flat_map(|work| ENGINES.map(|engine| (work, Some(engine))));
    for ((name, size, text), engine) in runs.chain([(inputs, None)]) {
        let sized = |n: usize| {
            let path = written(scratch.path(), &format!("{n}.aps"), &text(n))?;
            Ok(match engine {
                Some(engine) => Job::new(&[BINARY, "run", "--engine", engine, &path]),
                None => Job { input: Some(path.into()), ..Job::new(&[BINARY]) },
            })
        };
        let costs =
            interleaved(&[size / 10, size].into_iter().map(sized).collect::<Result<Vec<_>>>()?)?;
        let small = &costs[0];
        let large = &costs[1];
        row(&[
            format!("{size} {name}"),
            engine.unwrap_or("reference").to_owned(),
            format!("{:.3} s", small.seconds),
            format!("{:.3} s", large.seconds),
            format!("{:.1}", large.seconds / small.seconds),
            format!("{:.0}, {:.0}", small.mebibytes, large.mebibytes),
        ]);
    }
    Ok(())
}
