//! The CPU time and the peak memory of a command.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use crate::Result;

pub const BINARY: &str = env!("CARGO_BIN_EXE_aps-repl");
/// The system keeps one peak for all of a process's children, so each job gets a parent of its own.
pub const AS_TIMER: &str = "--as-timer";
const ROUNDS: usize = 3;

pub struct Job {
    pub command: Vec<String>,
    pub input: Option<PathBuf>,
    /// A very short command is run many times over.
    pub times: u32,
}

impl Job {
    pub fn new(words: &[&str]) -> Self {
        Self { command: words.iter().map(|&word| word.to_owned()).collect(), input: None, times: 1 }
    }
}

/// Writes a file for a job, and gives its path.
pub fn written(folder: &Path, name: &str, text: &str) -> Result<String> {
    fs::write(folder.join(name), text)?;
    Ok(folder.join(name).display().to_string())
}

pub struct Cost {
    pub seconds: f64,
    pub mebibytes: f64,
    pub output: String,
}

/// Runs the jobs in turn, several times over, and gives the median cost of each.
pub fn interleaved(jobs: &[Job]) -> Result<Vec<Cost>> {
    let mut costs: Vec<_> = jobs.iter().map(|_| Vec::new()).collect();
    for _ in 0..ROUNDS {
        for (job, costs) in jobs.iter().zip(&mut costs) {
            costs.push(cost(job)?);
        }
    }
    let median = |mut costs: Vec<Cost>| {
        costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        costs.swap_remove(ROUNDS / 2)
    };
    Ok(costs.into_iter().map(median).collect())
}

fn cost(job: &Job) -> Result<Cost> {
    let input = match &job.input {
        Some(path) => Stdio::from(File::open(path)?),
        None => Stdio::null(),
    };
    let mut timer = Command::new(std::env::current_exe()?);
    let ended =
        timer.args([AS_TIMER, &job.times.to_string()]).args(&job.command).stdin(input).output()?;
    let figures = String::from_utf8(ended.stderr)?;
    let parsed = figures.trim().split_once(' ').filter(|_| ended.status.success());
    let (microseconds, peak) =
        parsed.ok_or_else(|| format!("{:?} failed: {figures}", job.command))?;
    let peak_unit = if cfg!(target_os = "macos") { 1024.0 * 1024.0 } else { 1024.0 };
    Ok(Cost {
        seconds: microseconds.parse::<f64>()? / 1e6 / f64::from(job.times),
        mebibytes: peak.parse::<f64>()? / peak_unit,
        output: String::from_utf8(ended.stdout)?,
    })
}

pub fn be_the_timer(job: &[String]) -> Result<()> {
    let [times, program, arguments @ ..] = job else { return Err("no job to time".into()) };
    for _ in 0..times.parse()? {
        if !Command::new(program).args(arguments).status()?.success() {
            return Err("it did not succeed".into());
        }
    }
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    eprintln!(
        "{} {}",
        (usage.user_time() + usage.system_time()).num_microseconds(),
        usage.max_rss()
    );
    Ok(())
}
