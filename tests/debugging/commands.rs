//! `debug` and `:debug`, with commands from a pipe.

use crate::support::{aps_repl, aps_repl_in, assert_snapshot, folder, transcript};

#[test]
fn each_command_answers() {
    let commands = |list: &str| list.replace(", ", "\n");
    assert_snapshot!(transcript(&[
        (
            "debug examples/average.aps",
            &commands(
                "break 5, c, c, bt, print SET n 9; ECHO n, print n, s, s, finish, delete 1, continue, \
                 step, watch count, rc, state, back, rule, back-rule, next, delete, rc, quit, step"
            )
        ),
        (
            "debug examples/factorial.aps",
            &commands(
                "stp, break, break 0, break 99, step 2, watch x, delete 3, print y, help, c, s"
            )
        ),
        ("", &commands("VAR x int; SET x 1, :debug SET x 2; ECHO x, c, print x, back, s, quit, x")),
        ("", &commands("CONST x 1, :debug (add x 1), continue")),
        ("debug -", ""),
        ("debug examples/tree.logo", ""),
    ]));
}

#[test]
fn the_beginnings_of_derive_stay_its_own() {
    for word in [":d", ":de"] {
        assert!(aps_repl(&[""; 0], format!("{word} 1")).stdout.starts_with("Typing derivation"));
    }
}

#[test]
fn a_stop_is_short_and_is_only_text() {
    let long = format!("(* \x1b[2J{0} *)\tECHO (* \x07\u{202e}{0} *) 1", "é".repeat(5000));
    let folder = folder(&[("long.aps", &long)]);
    let run = aps_repl_in(folder.path(), &["debug", "long.aps"], "\x1b[2J\n");
    let text = run.stdout + &run.stderr;
    assert!(text.chars().count() < 500 && !text.contains(['\x1b', '\x07', '\u{202e}']), "{text}");
}
