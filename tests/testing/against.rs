//! `test --against`

use std::path::Path;
use std::{env, fs};

use aps::Dialect;
use serde_json::{Value, json};

use super::stand_in::{self, Bug};
use super::{folder, parse};
use crate::support::{BINARY, Run, aps_repl_in};

/// Runs `test --against`, where `APS` in the command stands for our own binary.
fn against(place: &Path, command: &str, flags: &[&str]) -> Run {
    let command = command.replace("APS ", &format!("'{BINARY}' "));
    aps_repl_in(place, &[&["test", "--against", &command], flags].concat(), "")
}

fn report(command: &str, flags: &[&str]) -> Value {
    let run = against(folder(&[]).path(), command, &[flags, &["--format", "json"]].concat());
    serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"))
}

#[test]
fn each_habit_of_a_tool_has_its_option() {
    let folder = folder(&[("a.aps", "ECHO 1; ECHO -2"), ("b.aps", "ECHO (div 1 0)")]);
    for (command, flags) in [
        (
            "echo step 1; APS run {} >out$$; e=$?; sed 's/^/= /' out$$; exit $e",
            ["--numbers", "^= (.*)"],
        ),
        ("APS run {} >out$$ && sed -n '1!G;h;$p' out$$", ["--reversed", "--jobs=1"]),
        ("APS run {} 2>/dev/null || echo Fatal >&2", ["--failure", "Fatal"]),
        ("APS run {} && echo done; exit 9", ["--success", "^done$"]),
    ] {
        assert_eq!(against(folder.path(), command, &["."]).exit, 1, "{command}");
        let run = against(folder.path(), command, &[&flags[..], &["."]].concat());
        assert_eq!((run.exit, &*run.stdout), (0, "2 passed, 0 failed\n"), "{command}");
    }
}

#[test]
fn words_and_colours_around_integers_do_not_count() {
    let command =
        r#"echo aps3 v2; APS run - | while read n; do printf 'got \033[32m%s\033[0m.\n' $n; done"#;
    assert_eq!(report(command, &["--random", "4"])["passed"], 4);
}

#[test]
fn a_path_is_never_read_as_code() {
    let folder = folder(&[("-a b'\"$(touch made);*{}\n.aps", "ECHO 1")]);
    for command in
        ["APS run {}", "APS run '{}'", "APS run \"{}\"", "cat {} {} >/dev/null && APS run {}"]
    {
        assert_eq!(against(folder.path(), command, &["."]).stdout, "1 passed, 0 failed\n");
    }
    assert!(!folder.path().join("made").exists());
}

#[test]
fn a_command_that_cannot_start_is_one_error() {
    let folder = folder(&[("not-executable", "")]);
    for command in [
        "./missing {}",
        "./not-executable",
        "./missing {} | cat",
        "sh missing.sh {}",
        "cat '{}",
        " ",
    ] {
        let run = against(folder.path(), command, &[]);
        assert_eq!((run.exit, &*run.stdout, run.stderr.lines().count()), (2, "", 1), "{run:?}");
    }
}

#[test]
fn a_disagreement_is_shrunk_and_explained() {
    let command = "sed 's/div/mul/g' {} | APS run -";
    let folder = folder(&[("a.aps", "[ CONST x int 7; ECHO x; ECHO (add 1 (div x 2)) ]")]);
    let run = against(folder.path(), command, &["a.aps"]);
    let expected = "FAILED a.aps, shrunk: it prints other integers

  [ ECHO (div 1 2) ]

  ours:       0
  theirs:     2
  typing:     APP BLOC ECHO END ID NUM PROG STAT
  evaluation: BLOCK ECHO END NUM PRIM2 PROG STATS

0 passed, 1 failed
";
    assert_eq!((run.exit, &*run.stdout), (1, expected));
}

/// The test runs itself as the other implementation.
#[test]
fn a_frequent_bug_does_not_hide_a_rare_one() {
    if let Some(path) = env::var_os("STAND_IN_PROGRAM") {
        let program = parse(&fs::read_to_string(path).unwrap(), Dialect::Aps3);
        let output = stand_in::run(&program, &[Bug::LessOrEqual, Bug::VarByValue]).unwrap();
        return output.iter().for_each(|integer| println!("echoed {integer}"));
    }
    let (suite, name) = (env::current_exe().unwrap(), "a_frequent_bug_does_not_hide_a_rare_one");
    let command = format!("STAND_IN_PROGRAM={{}} '{}' --nocapture {name}", suite.display());
    let report = report(&command, &["--numbers", "echoed (.*)", "--random", "60"]);
    let groups = report["groups"].as_array().unwrap();
    let shrunk = groups.iter().filter(|group| group["shrunk"] == true);
    let programs: Vec<_> = shrunk.map(|group| group["program"].as_str().unwrap()).collect();
    assert!(programs.iter().all(|it| it.lines().count() <= 12), "{programs:#?}");
    assert!(programs.iter().any(|it| it.contains("(lt ") && !it.contains("adr")), "{programs:#?}");
    assert!(programs.iter().any(|it| it.contains("adr") && !it.contains("(lt ")), "{programs:#?}");
    let members = groups.iter().map(|group| 1 + group["alike"].as_array().unwrap().len());
    assert_eq!(report["failed"], members.sum::<usize>());
}

#[test]
fn a_type_checker_is_tested_alone() {
    let flags = ["--checker", "--success", "^yes$", "--random", "6", "--shrink", "1"];
    assert_eq!(report("APS check {} >/dev/null && echo yes || echo no", &flags)["passed"], 6);
    let lenient = report("echo yes", &flags);
    let group = &lenient["groups"][0];
    assert_eq!((&lenient["failed"], &group["symptom"]), (&json!(3), &json!("succeeds")));
    assert_eq!((&group["shrunk"], &group["origin"]["ill_typed"]), (&json!(true), &json!(true)));
    assert!(aps::typecheck(&parse(group["program"].as_str().unwrap(), Dialect::Aps3)).is_err());
}

#[test]
fn a_wild_tool_is_stopped_and_reported() {
    for (command, timeout, symptom) in [
        ("sleep 600", "0.1", "hang"),
        ("yes", "60", "flood"),
        ("yes >&2", "60", "flood"),
        ("kill -KILL $$", "60", "crash"),
        ("sh -c 'kill -KILL $$'; exit $?", "60", "crash"),
    ] {
        let report = report(command, &["--random", "2", "--shrink", "0", "--timeout", timeout]);
        assert_eq!(report["groups"].as_array().unwrap().len(), 1);
        assert_eq!(
            (&report["failed"], &report["groups"][0]["symptom"]),
            (&json!(2), &json!(symptom))
        );
    }
}

#[test]
fn a_program_that_passes_a_limit_is_skipped() {
    let folder = folder(&[("a.aps", "ECHO 1"), ("b.aps", "WHILE true []")]);
    let run = against(folder.path(), "echo 1", &[".", "--max-steps", "9"]);
    assert_eq!(
        (run.exit, &*run.stdout),
        (0, "1 passed, 0 failed, 1 skipped for passing a limit\n")
    );
}

#[test]
fn what_a_tool_prints_cannot_drive_the_terminal() {
    let run =
        against(folder(&[]).path(), r"printf 'a\033]0;b\007'", &["--random", "1", "--shrink", "0"]);
    assert!(run.stdout.contains("a?]0;b?") && !run.stdout.contains('\x1b'), "{run:?}");
}
