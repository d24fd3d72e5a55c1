//! Arguments, encodings and exit codes.

use std::fs;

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
        &["debug", "examples/factorial.pcf"],
        &["compile", "examples/tree.logo"],
        &["--state"],
        &["-", "--max-memory", "lots"],
        &["-", "--max-nesting", "1001"],
        &["explain", "nonsense"],
    ] {
        assert_eq!(aps_repl(arguments, "").exit, 2, "{arguments:?}");
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_subcommands_and_what_follows_them() {
    let script = aps_repl(&["completions", "bash"], "").stdout;
    for (line, expected) in [
        ("der", "derive"),
        ("derive --eval", "--evaluation"),
        ("check --dialect aps1", "aps1 aps1a"),
        ("test --aga", "--against"),
    ] {
        let asked = format!(
            r#"{script}
            COMP_WORDS=(aps-repl {line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            read -r function _ <<< "$(complete -p aps-repl | sed 's/.*-F //')"
            $function aps-repl "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD - 1]}}"
            echo "${{COMPREPLY[*]}}""#
        );
        let answer = std::process::Command::new("bash").args(["-c", &asked]).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&answer.stdout).trim_end(), expected);
    }
}

#[cfg(unix)]
#[test]
fn an_empty_variable_is_an_unset_one() {
    let mut command = std::process::Command::new(BINARY);
    command.current_dir(crate::support::root()).env("APS_HISTORY", "");
    assert!(command.args(["run", "examples/factorial.aps"]).output().unwrap().status.success());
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
fn a_tools_message_keeps_both_ends() {
    let report = |tool: &str| aps_repl(&["test", "--against", tool], "").stdout;
    let crash = report("for n in 1 2 3 4 5 6 7 8 9; do echo line$n >&2; done; false");
    assert!(
        crash.contains("needs `{}`") && crash.contains("line1") && crash.contains("line9"),
        "{crash}"
    );
    assert!(!crash.contains("line5"), "{crash}");
}
