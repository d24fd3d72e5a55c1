//! Running the binary, and finding the project's files.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use proptest::test_runner::{Config, RngSeed};
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_aps-repl");

/// What a run of the binary did.
#[derive(Debug, PartialEq)]
pub struct Run {
    pub exit: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The root of the project.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Runs the binary at the root of the project.
pub fn aps_repl(arguments: &[impl AsRef<OsStr>], stdin: impl AsRef<[u8]>) -> Run {
    aps_repl_in(root(), arguments, stdin)
}

pub fn aps_repl_in(folder: &Path, arguments: &[impl AsRef<OsStr>], stdin: impl AsRef<[u8]>) -> Run {
    let mut child = (Command::new(BINARY).args(arguments).current_dir(folder))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut pipe, input) = (child.stdin.take().unwrap(), stdin.as_ref());
    let output = std::thread::scope(|scope| {
        // The binary need not read all of its input.
        scope.spawn(move || pipe.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Run {
        exit: output.status.code().expect("killed by a signal"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// The files under a folder of the project that have one of the extensions, in order.
pub fn files(folder: impl AsRef<Path>, extensions: &[&str]) -> Vec<PathBuf> {
    let (mut found, mut pending) = (Vec::new(), vec![root().join(folder)]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if extensions.iter().any(|&it| path.extension() == Some(it.as_ref())) {
            found.push(path);
        }
    }
    assert!(!found.is_empty(), "no file to test");
    found.sort();
    found
}

/// A scratch folder that holds these files.
pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// A command with every signal as a user's shell leaves it, even if the tests run in the
/// background or under `nohup`: a child inherits an ignored signal, but not a caught one.
#[cfg(unix)]
pub fn with_default_signals(program: &str) -> Command {
    use signal_hook::consts::{SIGHUP, SIGINT};

    static CAUGHT: std::sync::Once = std::sync::Once::new();
    CAUGHT.call_once(|| {
        for signal in [SIGHUP, SIGINT] {
            let always = std::sync::Arc::new(true.into());
            signal_hook::flag::register_conditional_default(signal, always).unwrap();
        }
    });
    Command::new(program)
}

#[cfg(unix)]
pub fn send(child: &std::process::Child, signal: nix::sys::signal::Signal) {
    nix::sys::signal::kill(nix::unistd::Pid::from_raw(child.id() as i32), signal).unwrap();
}

/// Makes a property test run the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(503), failure_persistence: None, ..Config::default() }
}

/// What a program echoes on both engines, or the code of its error.
pub fn echoes(program: &str) -> Result<Vec<i64>, aps::Code> {
    echoes_within(program, aps::Limits::new())
}

pub fn echoes_within(program: &str, limits: aps::Limits) -> Result<Vec<i64>, aps::Code> {
    let parsed = aps::parse_with(program, aps::Dialect::Default, limits);
    let checked = parsed.and_then(|it| aps::typecheck(&it)).map_err(|error| error.code())?;
    let [reference, vm] = [
        aps::Interpreter::new().with_limits(limits).run(&checked),
        aps::vm::Vm::new().with_limits(limits).run(&aps::vm::compile(&checked)),
    ]
    .map(|result| result.map(|outcome| outcome.output().to_vec()).map_err(|error| error.code()));
    assert_eq!(reference, vm, "the engines differ");
    vm
}

/// Each command line and its input, then all that the binary answered, for a snapshot.
pub fn transcript(cases: &[(&str, &str)]) -> String {
    let answers = cases.iter().map(|(arguments, input)| {
        let Run { exit, stdout, stderr } =
            aps_repl(&arguments.split_whitespace().collect::<Vec<_>>(), input);
        format!("━━━ aps-repl {arguments}\n{input}\n─── exit {exit}\n{stdout}{stderr}")
    });
    answers.collect::<Vec<_>>().join("\n")
}

/// Compares a text with the test's file in `tests/snapshots`. `INSTA_UPDATE=always` rewrites that.
macro_rules! assert_snapshot {
    ($text:expr) => {
        insta::with_settings!(
            { omit_expression => true, snapshot_path => $crate::support::root().join("tests/snapshots") },
            { insta::assert_snapshot!($text) }
        )
    };
}
pub(crate) use assert_snapshot;
