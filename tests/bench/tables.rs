//! What is measured. The tables are those of `docs/performance.md`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{Cost, Job, Result, interleaved};

const BINARY: &str = env!("CARGO_BIN_EXE_aps-repl");
const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/bench/programs");
const PROGRAMS: [&str; 6] = ["closures", "collatz", "fib", "matrix", "queens", "sieve"];
const ENGINES: [&str; 2] = ["vm", "reference"];

pub fn print_all() -> Result<()> {
    let peers: Vec<_> =
        ["lua5.4", "luajit"].into_iter().filter(|peer| is_installed(peer)).collect();
    let scratch = tempfile::tempdir()?;
    speed(&peers)?;
    if let Some(peer) = peers.first() {
        start_up(peer, scratch.path())?;
    }
    growth(scratch.path())
}

fn is_installed(peer: &str) -> bool {
    let found = Command::new(peer).arg("-v").output().is_ok();
    if !found {
        println!("skipped: `{peer}` is not installed (the Debian package has that name)\n");
    }
    found
}

fn job(words: &[&str]) -> Job {
    Job { command: words.iter().map(|&word| word.to_owned()).collect(), input: None, times: 1 }
}

fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

fn header(titles: &[String]) {
    row(titles.to_vec());
    row(titles.iter().map(|_| "---".to_owned()));
}

/// Times are ratios to the first peer, or to the VM if there is none.
fn speed(peers: &[&str]) -> Result<()> {
    let names = [peers, &ENGINES].concat();
    let columns = names[1..].iter().map(|name| format!("{name} / {}", names[0]));
    let memory = format!("peak MiB: {}", names.join(", "));
    header(
        &["program".to_owned(), names[0].to_owned()]
            .into_iter()
            .chain(columns)
            .chain([memory])
            .collect::<Vec<_>>(),
    );
    let mut products = vec![1.0; names.len() - 1];
    for program in PROGRAMS {
        let aps = format!("{FOLDER}/{program}.aps");
        let for_jit = format!("{FOLDER}/{program}.jit.lua");
        let jobs = names.iter().map(|&name| match name {
            "vm" | "reference" => job(&[BINARY, "run", "--engine", name, &aps]),
            "luajit" if Path::new(&for_jit).exists() => job(&[name, &for_jit]),
            _ => job(&[name, &format!("{FOLDER}/{program}.lua")]),
        });
        let costs = interleaved(&jobs.collect::<Vec<_>>())?;
        // LuaJIT has only floats, and prints a large one with an exponent.
        let number = |cost: &Cost| cost.output.trim().parse::<f64>().ok();
        if costs.iter().any(|cost| number(cost).is_none() || number(cost) != number(&costs[0])) {
            return Err(format!("the outputs of {program} disagree").into());
        }
        let ratios: Vec<_> =
            costs[1..].iter().map(|cost| cost.seconds / costs[0].seconds).collect();
        for (product, ratio) in products.iter_mut().zip(&ratios) {
            *product *= ratio;
        }
        let peaks: Vec<_> = costs.iter().map(|cost| format!("{:.0}", cost.mebibytes)).collect();
        let first = [program.to_owned(), format!("{:.2} s", costs[0].seconds)];
        row(first
            .into_iter()
            .chain(ratios.iter().map(|ratio| format!("{ratio:.2}")))
            .chain([peaks.join(", ")]));
    }
    let means = products
        .iter()
        .map(|product| format!("**{:.2}**", product.powf(1.0 / PROGRAMS.len() as f64)));
    row(["geometric mean".to_owned(), String::new()]
        .into_iter()
        .chain(means)
        .chain([String::new()]));
    Ok(())
}

fn written(folder: &Path, name: &str, text: &str) -> Result<String> {
    fs::write(folder.join(name), text)?;
    Ok(folder.join(name).display().to_string())
}

fn start_up(peer: &str, scratch: &Path) -> Result<()> {
    let lua = written(scratch, "one.lua", "print(1)")?;
    let aps = written(scratch, "one.aps", "[ ECHO 1 ]")?;
    let costs = interleaved(
        &[job(&[peer, &lua]), job(&[BINARY, "run", &aps])].map(|job| Job { times: 300, ..job }),
    )?;
    let theirs = costs[0].seconds;
    let ours = costs[1].seconds;
    println!(
        "\nA one-line program: {:.2} ms, which is {:.2} times {peer}.",
        ours * 1e3,
        ours / theirs
    );
    Ok(())
}

/// A kind of work, its larger size, and its text at any size.
type Work = (&'static str, usize, fn(usize) -> String);

fn growth(scratch: &Path) -> Result<()> {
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
    println!();
    header(&["work", "engine", "a tenth", "all", "time ratio", "peak MiB"].map(str::to_owned));
    let runs = programs.into_iter().flat_map(|work| ENGINES.map(|engine| (work, Some(engine))));
    for ((name, size, text), engine) in runs.chain([(inputs, None)]) {
        let sized = |n: usize| {
            let path = written(scratch, &format!("{n}.aps"), &text(n))?;
            Ok(match engine {
                Some(engine) => job(&[BINARY, "run", "--engine", engine, &path]),
                None => Job { input: Some(path.into()), ..job(&[BINARY]) },
            })
        };
        let costs =
            interleaved(&[size / 10, size].into_iter().map(sized).collect::<Result<Vec<_>>>()?)?;
        let small = &costs[0];
        let large = &costs[1];
        row([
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
