//! Each engine beside Lua 5.4, LuaJIT and C, as ratios of CPU time within one run.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::measure::{BINARY, Cost, Job, interleaved, written};
use crate::table::{header, row};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/bench/programs");

#[derive(Clone, Copy, PartialEq)]
enum Runner {
    Auto,
    Native,
    Vm,
    Reference,
    Lua,
    LuaJit,
    C,
}

use Runner::*;

/// Each is a column: the time of the first over that of the second.
const RATIOS: [(Runner, Runner); 6] =
    [(Auto, LuaJit), (Auto, C), (Auto, Vm), (Native, Vm), (Vm, Lua), (Reference, Lua)];

impl Runner {
    const ALL: [Self; 7] = [Auto, Native, Vm, Reference, Lua, LuaJit, C];

    /// That of an engine, or else of a command and of its Debian package.
    fn name(self) -> &'static str {
        match self {
            Auto => "auto",
            Native => "native",
            Vm => "vm",
            Reference => "reference",
            Lua => "lua5.4",
            LuaJit => "luajit",
            C => "gcc",
        }
    }

    fn is_installed(self) -> bool {
        let is_peer = matches!(self, Lua | LuaJit | C);
        let is_missing = is_peer && Command::new(self.name()).arg("-v").output().is_err();
        if is_missing {
            println!("skipped: `{}` is not installed\n", self.name());
        }
        !is_missing
    }

    fn job(self, program: &str, scratch: &Path) -> Result<Job> {
        let name = self.name();
        let file = |extension| format!("{FOLDER}/{program}.{extension}");
        Ok(match self {
            Auto | Native | Vm | Reference => {
                Job::new(&[BINARY, "run", "--engine", name, &file("aps")])
            }
            LuaJit if Path::new(&file("jit.lua")).exists() => Job::new(&[name, &file("jit.lua")]),
            Lua | LuaJit => Job::new(&[name, &file("lua")]),
            C => {
                let built = scratch.join(program).display().to_string();
                if !Command::new(name).args(["-O2", "-o", &built, &file("c")]).status()?.success() {
                    return Err(format!("{program}.c does not compile").into());
                }
                Job::new(&[&built])
            }
        })
    }
}

pub fn print() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let runners: Vec<_> = Runner::ALL.into_iter().filter(|it| it.is_installed()).collect();
    let rank = |runner| runners.iter().position(|&it| it == runner);
    let columns: Vec<_> = RATIOS.iter().filter_map(|&(a, b)| rank(a).zip(rank(b))).collect();
    let weighed: Vec<_> = [Auto, Reference, Lua].into_iter().filter_map(rank).collect();

    let name = |&rank: &usize| runners[rank].name();
    let ratio_titles: Vec<_> =
        columns.iter().map(|(a, b)| format!("{} / {}", name(a), name(b))).collect();
    let memory = format!("peak MiB: {}", weighed.iter().map(name).collect::<Vec<_>>().join(", "));
    let mut titles = vec!["program", "auto"];
    titles.extend(ratio_titles.iter().map(String::as_str));
    titles.push(&memory);
    header(&titles);

    let programs = programs()?;
    let mut products = vec![1.0; columns.len()];
    for program in &programs {
        let jobs: Result<Vec<_>> =
            runners.iter().map(|runner| runner.job(program, scratch.path())).collect();
        let costs = interleaved(&jobs?)?;
        if !outputs_agree(&costs) {
            return Err(format!("the outputs of {program} disagree").into());
        }
        let mut cells = vec![program.clone(), format!("{:.0} ms", costs[0].seconds * 1e3)];
        for (&(a, b), product) in columns.iter().zip(&mut products) {
            let ratio = costs[a].seconds / costs[b].seconds;
            *product *= ratio;
            cells.push(format!("{ratio:.2}"));
        }
        let peaks: Vec<_> =
            weighed.iter().map(|&it| format!("{:.0}", costs[it].mebibytes)).collect();
        cells.push(peaks.join(", "));
        row(&cells);
    }

    let mut cells = vec!["geometric mean".to_owned(), String::new()];
    for product in products {
        cells.push(format!("**{:.2}**", product.powf(1.0 / programs.len() as f64)));
    }
    cells.push(String::new());
    row(&cells);
    Ok(())
}

fn programs() -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(FOLDER)? {
        if let Some(name) = entry?.file_name().to_string_lossy().strip_suffix(".aps") {
            names.push(name.to_owned());
        }
    }
    names.sort();
    Ok(names)
}

fn outputs_agree(costs: &[Cost]) -> bool {
    // LuaJIT has only floats, and prints a large one with an exponent.
    let number = |cost: &Cost| cost.output.trim().parse::<f64>().ok();
    costs.iter().all(|cost| number(cost).is_some() && number(cost) == number(&costs[0]))
}

pub fn print_start() -> Result<()> {
    if !Lua.is_installed() {
        return Ok(());
    }
    let scratch = tempfile::tempdir()?;
    let lua = written(scratch.path(), "one.lua", "print(1)")?;
    let aps = written(scratch.path(), "one.aps", "[ ECHO 1 ]")?;
    let jobs = [Job::new(&[BINARY, "run", &aps]), Job::new(&[Lua.name(), &lua])];
    let costs = interleaved(&jobs.map(|job| Job { times: 300, ..job }))?;
    let ratio = costs[0].seconds / costs[1].seconds;
    println!("A one-line program: {:.2} ms, or {ratio:.2} times lua5.4.", costs[0].seconds * 1e3);
    Ok(())
}
