//! Closed pipes and signals: the exit code tells the truth, and nothing is left behind.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use nix::sys::signal::{SIGHUP, SIGINT, SIGTERM, SIGUSR1};

use crate::support::{BINARY, folder, send, with_default_signals};

/// Starts a program, and waits for its first line.
fn started(arguments: &[&str], program: &str) -> (Child, impl Read + use<>) {
    let mut command = with_default_signals(BINARY);
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    (child, output)
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for (arguments, program) in [
        (&["-"][..], "WHILE true [ ECHO 1 ]"),
        (&[], "WHILE true [ ECHO 1 ]"),
        (
            &["-", "--lang", "logo"],
            "PROCREC f n = [ IF n [ MOVE 1; CALL f n - 1; CALL f n - 1 ] [] ]; CALL f 99",
        ),
        (&["trace", "-"], "(fixfun f n -> f n) 1"),
        (&["trace", "-", "--lang", "aps"], "WHILE true []"),
        (&[], ":debug WHILE true [ ECHO 1 ]\ncontinue"),
    ] {
        let (child, output) = started(arguments, program);
        drop(output);
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &*ended.stderr), (Some(0), &[][..]), "{arguments:?}");
    }
}

#[test]
fn ctrl_c_loses_no_output() {
    for engine in ["auto", "native", "vm", "reference"] {
        let (mut child, mut output) = started(
            &["-", "--engine", engine],
            "VAR i int; SET i 0; WHILE true [ ECHO i; SET i (add i 1) ]",
        );
        send(&child, SIGINT);
        let mut rest = String::new();
        output.read_to_string(&mut rest).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130));
        // A buffer that was not flushed would end in the middle of a line.
        assert!(
            rest.ends_with('\n')
                && rest.lines().zip(1..).all(|(line, n): (_, u32)| line == n.to_string())
        );
    }
}

#[test]
fn a_closed_pipe_hides_no_failure() {
    let long = "VAR i int; SET i 0; WHILE (lt i 50000) [ ECHO i; SET i (add i 1) ]; ECHO (div 1 0)";
    let folder = folder(&[
        ("good.aps", "[ECHO 1]"),
        ("good.expected", "2\n"),
        ("bad.aps", "ECHO true"),
        ("long.aps", long),
        ("stuck.pcf", "1 2"),
        ("zero.logo", "MOVE 1; MOVE 1 / 0"),
        ("inputs", "ECHO 1\nECHO 2\nECHO true"),
    ]);
    let many = "check ".to_owned() + &"good.aps ".repeat(2_000) + "bad.aps";
    for (arguments, exit) in [
        ("check --format json bad.aps", 4),
        (&many, 4),
        ("fmt --check good.aps", 1),
        ("test good.aps", 1),
        ("test --against false good.aps", 1),
        ("derive bad.aps", 4),
        ("long.aps", 1),
        ("long.aps --state", 1),
        ("trace stuck.pcf", 1),
        ("zero.logo --svg zero.svg", 1),
        ("", 4),
        ("check good.aps", 0),
    ] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(BINARY);
        command.args(arguments.split_whitespace()).current_dir(&folder);
        command.stdin(File::open(folder.path().join("inputs")).unwrap());
        let status = command.stdout(writer).stderr(Stdio::null()).status().unwrap();
        assert_eq!(status.code(), Some(exit), "{arguments:.40}");
    }
}

#[test]
fn any_signal_flushes_the_output() {
    let program = "VAR i int; SET i 0; WHILE true [ ECHO i; SET i (add i 1) ]";
    for signal in [SIGTERM, SIGHUP, SIGUSR1] {
        let (child, mut output) = started(&["-"], program);
        send(&child, signal);
        output.read_to_string(&mut String::new()).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!(ended.status.signal(), Some(signal as i32));
        assert!(String::from_utf8_lossy(&ended.stderr).contains("interrupted"), "{ended:?}");
    }

    // `check` has printed a line for the first file, and waits for the second.
    let folder = folder(&[("a.aps", "ECHO 1")]);
    assert!(Command::new("mkfifo").arg(folder.path().join("b.aps")).status().unwrap().success());
    let mut command = with_default_signals(BINARY);
    command.args(["check", "a.aps", "b.aps"]).current_dir(&folder).stdout(Stdio::piped());
    let child = command.spawn().unwrap();
    let _writer = File::create(folder.path().join("b.aps")).unwrap();
    send(&child, SIGTERM);
    assert_eq!(child.wait_with_output().unwrap().stdout, b"a.aps: ok\n");
}

#[test]
fn any_signal_ends_the_children_of_a_tool_and_removes_its_files() {
    for (signal, code) in [(SIGINT, Some(130)), (SIGTERM, None), (SIGHUP, None)] {
        let (place, temporary) = (folder(&[]), folder(&[]));
        let pipe = place.path().join("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let mut test = with_default_signals(BINARY)
            .args(["test", "--timeout", "600", "--against"])
            .arg("(echo started; sleep 20; echo survived) >pipe & wait")
            .current_dir(&place)
            .env("TMPDIR", temporary.path())
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        let mut pipe = BufReader::new(File::open(pipe).unwrap());
        let mut said = String::new();
        pipe.read_line(&mut said).unwrap();
        send(&test, signal);
        pipe.read_to_string(&mut said).unwrap();
        assert_eq!((test.wait().unwrap().code(), &*said), (code, "started\n"));
        assert_eq!(fs::read_dir(&temporary).unwrap().count(), 0);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_that_we_are_told_to_ignore_stays_ignored() {
    let mut command = Command::new("sh");
    command.args(["-c", "trap '' HUP INT; exec \"$0\"", BINARY]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for signal in [SIGHUP, SIGINT, SIGHUP] {
        writeln!(input, "VAR i int; SET i 0; WHILE (lt i 20000) [ SET i (add i 1) ]").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), "i : int (variable)");
        send(&child, signal);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}
