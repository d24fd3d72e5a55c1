//! What the ladder leaves to the random programs is sorted by its cause.

use std::io::Read;
use std::process::Stdio;
use std::time::Duration;

use nix::sys::signal::SIGINT;
use serde_json::{Value, json};

use super::against::{against, report};
use super::folder;
use crate::support::{BINARY, aps_repl, send, with_default_signals};

/// Each of its two bugs needs two features at once, which no program of the ladder has.
const TWO_BUGS: &str = "if grep -q '(and (lt' {}; then echo stack underflow >&2; exit 2; \
                        elif grep -q '(add (mul' {}; then echo bad operand >&2; exit 2; fi; APS run {}";

fn array(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[test]
fn two_bugs_make_two_groups() {
    let report = report(TWO_BUGS, &["--dialect", "aps0", "--random", "40", "--shrink", "6"]);
    assert_eq!(report["score"]["right"], report["score"]["of"]);
    let groups = array(&report["groups"]);
    assert_eq!(groups.len(), 2, "{:#}", report["groups"]);
    for group in groups {
        let cause =
            if group["theirs"]["message"] == "bad operand\n" { "(add (mul" } else { "(and (lt" };
        assert!(group["shrunk"] == true && group["program"].as_str().unwrap().contains(cause));
        for alike in array(&group["alike"]) {
            let seed = alike["seed"].to_string();
            assert!(
                aps_repl(&["gen", "--dialect", "aps0", "--seed", &seed], "").stdout.contains(cause)
            );
        }
    }
    let grouped: usize = groups.iter().map(|group| 1 + array(&group["alike"]).len()).sum();
    assert!(grouped > 2);
    assert_eq!(report["failed"], grouped + array(&report["unexamined"]).len());
}

#[test]
fn nothing_is_alike_that_was_not_shrunk() {
    let report = report(TWO_BUGS, &["--dialect", "aps0", "--random", "40", "--shrink", "0"]);
    assert!(array(&report["groups"]).iter().all(|group| group["alike"] == json!([])));
    assert!(!array(&report["unexamined"]).is_empty());
}

#[test]
fn the_command_of_a_group_writes_its_program() {
    let command = "grep -q -e '-[0-9]' {} && exit 1; [ $(wc -l < {}) -lt 9 ] && APS run {}";
    let run = against(
        folder(&[]).path(),
        command,
        &["--dialect", "aps0", "--random", "9", "--shrink", "0"],
    );
    let original =
        run.stdout.lines().find_map(|it| it.strip_prefix("  original:   aps-repl ")).unwrap();
    let program = aps_repl(&original.split(' ').collect::<Vec<_>>(), "").stdout;
    assert!(
        program.lines().take(9).all(|line| run.stdout.contains(line)),
        "{program}\n{}",
        run.stdout
    );
}

#[test]
fn what_keeps_hanging_is_not_run_again() {
    let command = "[ $(wc -c < {}) -gt 150 ] && sleep 600; APS run {}";
    let flags = ["--dialect", "aps0", "--random", "40", "--shrink", "0", "--timeout", "0.5", "-j4"];
    let report = report(command, &flags);
    assert!(
        report["failed"].as_u64() < Some(12) && report["not_run"].as_u64() > Some(20),
        "{report:#}"
    );
}

#[test]
fn ctrl_c_prints_what_is_known() {
    let folder = folder(&[]);
    let command =
        format!("grep -q 'FUN REC' {{}} && touch reached && sleep 600; '{BINARY}' run {{}}");
    let mut child = with_default_signals(BINARY)
        .args(["test", "--against", &command, "--dialect", "aps0", "--timeout", "600"])
        .current_dir(folder.path())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    while !folder.path().join("reached").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(10));
    }
    send(&child, SIGINT);
    let mut report = String::new();
    child.stdout.take().unwrap().read_to_string(&mut report).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(
        report.contains("ok        echo, layout") && report.contains("Interrupted"),
        "{report}"
    );
}

#[test]
fn a_tool_that_is_slow_on_long_programs_does_not_hang() {
    let command = "[ $(wc -c < {}) -gt 200 ] && sleep 1.5; APS run {}";
    assert_eq!(report(command, &["--dialect", "aps0", "--random", "2"])["passed"], 2);
}
