//! Files, encodings, pipes and exit codes.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use crate::support::{BINARY, aps_repl, aps_repl_in, assert_snapshot};

const READERS: [&str; 6] = ["run", "check", "derive", "compile", "fmt", "test"];

#[test]
fn a_missing_file_a_folder_or_a_binary_file_gets_one_line() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("folder")).unwrap();
    fs::write(folder.path().join("binary.aps"), b"\x7fELF\x02\x01\0\0").unwrap();
    for command in &READERS[..5] {
        for (file, exit, words) in [
            ("missing.aps", 2, "no such file"),
            ("folder", 2, "it is a folder"),
            ("binary.aps", 3, "binary file"),
        ] {
            let run = aps_repl_in(folder.path(), &[command, file], "");
            assert_eq!(
                (run.exit, run.stderr.lines().count()),
                (exit, 1),
                "{command} {file}: {run:?}"
            );
            assert!(run.stderr.contains(file) && run.stderr.contains(words), "{run:?}");
        }
    }
}

#[test]
fn every_encoding_and_line_ending_is_read_under_any_name() {
    let text = "[ // déjà €\r\nCONST été int 4;\rECHO\u{a0}été ]\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let encodings: [Vec<u8>; 5] = [
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect(),
    ];
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mon été.expected"), "4\n").unwrap();
    for bytes in encodings {
        for command in READERS {
            fs::write(folder.path().join("mon été.aps"), &bytes).unwrap();
            assert_eq!(
                aps_repl_in(folder.path(), &[command, "mon été.aps"], "").exit,
                0,
                "{command} {bytes:?}"
            );
        }
        assert_eq!(aps_repl(&["-"], &bytes).stdout, "4\n");
        assert_eq!(aps_repl(&[""; 0], &bytes).stdout, "4\nété : int\n");
    }
}

#[test]
fn check_goes_through_all_files_and_exits_as_the_first_failure() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("a.aps", "[ ECHO 1; ECHO 2 ]"),
        ("b.aps", "\nECHO true; ECHO x"),
        ("c.logo", "MOVE"),
        ("d.pcf", "1"),
    ];
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let mut arguments = vec!["check", "a.aps", "b.aps", "c.logo", "d.pcf", "e.aps"];
    let text = aps_repl_in(folder.path(), &arguments, "");
    assert_eq!((text.exit, &*text.stdout), (4, "a.aps: ok (lowest level: aps1)\nd.pcf: ok\n"));
    arguments.extend(["--format", "json"]);
    let json = aps_repl_in(folder.path(), &arguments, "");
    assert_eq!((json.exit, &*json.stderr), (4, ""));
    assert_snapshot!(json.stdout);
}

#[test]
fn a_flag_for_another_language_is_a_usage_error() {
    for arguments in [
        &["examples/tree.logo", "--state"][..],
        &["examples/factorial.aps", "--svg", "never.svg"],
        &["derive", "examples/factorial.pcf"],
        &["trace", "examples/factorial.aps"],
        &["compile", "examples/tree.logo"],
        &["--state"],
        &["-", "--max-memory", "lots"],
        &["-", "--max-nesting", "1001"],
        &["explain", "nonsense"],
    ] {
        assert_eq!(aps_repl(arguments, "").exit, 2, "{arguments:?}");
    }
}

#[test]
fn completions_name_the_subcommands() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(aps_repl(&["completions", shell], "").stdout.contains("derive"));
    }
}

/// Starts a program, and waits for its first line.
fn started(arguments: &[&str], program: &str) -> (Child, impl Read + use<>) {
    let mut command = Command::new(BINARY);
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
    ] {
        let (child, output) = started(arguments, program);
        drop(output);
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &*ended.stderr), (Some(0), &[][..]), "{arguments:?}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_loses_no_output() {
    use nix::sys::signal::{Signal, kill};
    use nix::unistd::Pid;

    for engine in ["vm", "reference"] {
        let (mut child, mut output) = started(
            &["-", "--engine", engine],
            "VAR i int; SET i 0; WHILE true [ ECHO i; SET i (add i 1) ]",
        );
        kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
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
fn a_misplaced_or_misspelt_subcommand_is_explained() {
    for (arguments, advice) in [
        (&["chek", "a.aps"][..], "did you mean `aps-repl check`?"),
        (&["--dialect", "aps1", "run", "a.aps"], "a subcommand comes before its flags"),
    ] {
        let run = aps_repl(arguments, "");
        assert!(run.exit == 2 && run.stderr.contains(advice), "{run:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_tools_habit_gets_a_hint_and_its_message_keeps_both_ends() {
    let report = |tool: &str| {
        aps_repl(&["test", "--against", tool, "--random", "1", "--dialect", "aps1"], "").stdout
    };
    assert!(
        report(&format!("'{BINARY}' run {{}} | sed -n '1!G;h;$p'")).contains("add `--reversed`")
    );
    let crash = report("for n in 1 2 3 4 5 6 7 8 9; do echo line$n >&2; done; false");
    assert!(
        crash.contains("needs `{}`") && crash.contains("line1") && crash.contains("line9"),
        "{crash}"
    );
    assert!(!crash.contains("line5"), "{crash}");
}
