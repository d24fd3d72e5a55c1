//! Sessions from a pipe.

use crate::support::{aps_repl, aps_repl_in, assert_snapshot, transcript};

#[test]
fn aps() {
    assert_snapshot!(transcript(&[
        (
            "",
            "CONST x int 42\nx\n(lt x 1)\n\n// nothing\nVAR v (vec (vec int));\nSET v (vset (alloc 30) 1 (alloc 2))\nv\n[n:int] n\nadd\n(alloc 1)"
        ),
        (
            "",
            "FUN REC f int [n:int]\n  (if (eq n 0)\n    1 (* why\n not *) (f 0))\nIF true [ ECHO (f 3) ]\n[]\n[\n  PROC p [] [];\n  ECHO 2\n]\np"
        ),
        (
            "",
            "VAR n int\nCONST v (vset (alloc 2) 0 true)\n:env\n:store\n:type (nth v 0)\n:t\n:type (add 1\n 2)"
        ),
        ("", "VAR n int; SET n 1\nSET n 2\nn\n:undo\nn\n:reset\n:env\n:undo\nn\n:undo\n:undo"),
        ("", "ECHO true\nECHO (div 1 0)\n[ ECHO 1 ECHO 2\nadd 1 2\nECHO 3"),
        ("", "FUN f int [n:int] (div 1 n)\nECHO 7; ECHO (f 0)"),
        ("", "ECHO 1\nECHO (add 1"),
        ("", ":evn\n:s\nexit\n:load examples/tree.logo\n:frobnicate\n:help\n:q\nECHO 1"),
        ("", "VAR n int; SET n 1\n:derive (add n 1)\n:derive --evaluation SET n\n 2\nn"),
        ("--dialect aps0", "CONST x int 1\n(add x 1)\nVAR y int"),
    ]));
}

#[test]
fn logo_and_pcf() {
    assert_snapshot!(transcript(&[
        (
            "--lang logo",
            "PROC step n = [\n  MOVE n; TURN 90\n]\nCALL step 10\n\nMOVE 1; MOVE x\n:turtle\n:undo\n:turtle\n:env"
        ),
        (
            "--lang pcf",
            "1 + 2\nlet x = 3 in\n  x * x\n\nfun x -> x\n:compile 1 + 2\n:trace 1\n1 2\n:help"
        ),
    ]));
}

#[test]
fn a_saved_session_rebuilds_itself_and_replaces_no_file_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let session = |input: &str| aps_repl_in(folder.path(), &[""; 0], input);
    let inputs = "CONST gone 0\n:reset\nVAR n int; SET n 1; // why\n[ FUN next int [] [\n SET n (add n 1); RETURN n ] ];\n\
                  (next)\n(add n 1)\nECHO (div 1 0)\nSET n 99\n:undo\nCONST v (vec int) (alloc 1)\n(vset v 0 n)\n:save my été.aps\n";
    assert_eq!(session(inputs).exit, 1);
    let loaded = session(":load \"my été.aps\"\n(add n (nth v 0))\ngone");
    assert!(
        loaded.stdout.ends_with("4 : int\n") && loaded.stderr.contains("`gone` is not defined"),
        "{loaded:?}"
    );
    assert_eq!(aps_repl_in(folder.path(), &["my été.aps"], "").exit, 0);

    let refused = session("ECHO 1\n:save my été.aps");
    assert!(refused.exit == 2 && refused.stderr.contains(":save!"), "{refused:?}");
    assert_eq!(session("ECHO 1\n:save! my\\ été.aps").exit, 0);
    assert_eq!(
        std::fs::read_to_string(folder.path().join("my été.aps")).unwrap(),
        "[\n  ECHO 1\n]\n"
    );
}

#[test]
fn saving_what_is_not_a_whole_program_of_its_level_warns() {
    let folder = tempfile::tempdir().unwrap();
    let run =
        aps_repl_in(folder.path(), &["--dialect", "aps1"], "VAR x int\n:save a.aps\n:load a.aps");
    assert!(run.exit == 0 && run.stderr.contains("not a whole program of `aps1`"), "{run:?}");
}

#[test]
fn a_long_form_is_one_input() {
    let input = format!(
        "[\nVAR x int; SET x 0;\n{}(* ]\n\n*) ECHO x\n]\nx",
        "SET x (add x 1);\n".repeat(5_000)
    );
    assert_eq!(aps_repl(&[""; 0], input).stdout, "5000\nx : int (variable)\n5000 : int\n");
}

#[test]
fn a_session_can_start_from_a_file() {
    let run = aps_repl(&["-i", "tests/stored/session.aps"], "(next)\n:undo\n:undo\n:env");
    let end = "3 : int\nundone: (next)\nundone: :load tests/stored/session.aps\n(empty)\n";
    assert!(run.exit == 0 && run.stdout.ends_with(end), "{run:?}");
    assert!(
        aps_repl(&["-i", "examples/squares.logo"], ":env").stdout.ends_with("square\nsquares\n")
    );

    let failed = aps_repl(&["-i", "tests/programs/aps/echo-a-boolean.aps"], "1");
    assert_eq!((failed.exit, &*failed.stdout), (4, "1 : int\n"));
    for unreadable in ["missing.aps", "-"] {
        assert_eq!(aps_repl(&["-i", unreadable], "1").exit, 2);
    }
}

#[test]
fn lines_may_end_in_a_carriage_return() {
    assert_eq!(aps_repl(&[""; 0], "1\r2\r\n3\r").stdout, "1 : int\n2 : int\n3 : int\n");
}

#[test]
fn the_dialect_can_change_and_outlasts_undo_and_reset() {
    let input = "CONST x 1\n:dialect aps0 2022\nVAR y int\n:dialect aps1 1999\n(add x 1)\n:undo\n:dialect\n:reset\n:dialect 2021\n:explain STAT";
    let run = aps_repl(&[""; 0], input);
    let start = "x : int\ndialect aps0, edition 2022\n2 : int\nundone: CONST x 1\n\
                 dialect aps0, edition 2022\ndialect aps0, edition 2021\nSTAT, a typing rule of APS0 (2021)\n";
    assert!(run.stdout.starts_with(start), "{run:?}");
    assert!(run.stderr.contains("variables arrive in APS1") && run.stderr.contains("`1999`"));
}

#[test]
fn one_letter_still_names_derive_and_env() {
    let run = |input| aps_repl(&["--no-history"], format!("CONST a int 1\n{input}"));
    assert_eq!(run(":d a\n:e\n"), run(":derive a\n:env\n"));
}
