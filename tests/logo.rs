//! Logo's scopes, limits and pictures.

use aps::logo::{self, Interpreter, Scope};
use aps::{Code, Limits};

use crate::support::aps_repl_in;

/// How far the turtle goes, since it never turns.
fn distance(program: &str, scope: Scope) -> Result<f64, Code> {
    let mut interpreter = Interpreter::new().with_scope(scope);
    interpreter.eval(program).map(|_| interpreter.turtle().x()).map_err(|error| error.code())
}

#[test]
fn procedures_follow_the_scope_and_parameters_are_always_static() {
    let undefined = Err(Code::Undefined);
    for (program, lexical, dynamic) in [
        (
            "PROC a = [ MOVE 1 ]; PROC b = [ CALL a ]; PROC c = [ PROC a = [ MOVE 2 ]; CALL b ]; CALL c",
            Ok(1.0),
            Ok(2.0),
        ),
        ("PROC b = [ CALL a ]; PROC a = [ MOVE 3 ]; CALL b", undefined, Ok(3.0)),
        ("PROC a = [ MOVE 1 ]; IF 1 [ PROC a = [ MOVE 2 ]; CALL a ] []; CALL a", Ok(3.0), Ok(3.0)),
        ("PROC a = [ PROC local = [] ]; CALL a; CALL local", undefined, undefined),
        ("PROC a = [ MOVE n ]; PROC b n = [ CALL a ]; CALL b 1", undefined, undefined),
        (
            "PROC a n = [ PROC b = [ MOVE n ]; PROC c n = [ CALL b ]; CALL c 9 ]; CALL a 4",
            Ok(4.0),
            Ok(4.0),
        ),
        (
            "PROC g = [ MOVE 100 ]; PROCREC f n = [ CALL g; PROC g = [ MOVE n ]; IF n [ CALL f n - 1 ] [] ]; CALL f 2",
            Ok(300.0),
            Ok(103.0),
        ),
        (
            "MOVE 2 and 3; MOVE 0 or 4; MOVE 5 or 1 / 0; MOVE 0 and x; move - - 2; MOVE 3 < 2 < 1",
            Ok(11.0),
            Ok(11.0),
        ),
    ] {
        assert_eq!(
            (distance(program, Scope::Static), distance(program, Scope::Dynamic)),
            (lexical, dynamic),
            "{program}"
        );
    }
}

#[test]
fn a_result_that_is_not_finite_is_an_error() {
    let huge = format!("1{}", "0".repeat(308));
    for program in [
        format!("MOVE {huge}0"),
        format!("IF {huge} * 2 [] []"),
        format!("MOVE {huge}; MOVE {huge}"),
    ] {
        assert_eq!(distance(&program, Scope::Static), Err(Code::Overflow));
    }
}

#[test]
fn recursion_is_on_the_heap_and_within_limits() {
    let down = "PROCREC down n = [ IF n [ CALL down n - 1; MOVE 1 ] [] ]; CALL down 200000";
    assert_eq!(distance(down, Scope::Static), Ok(200_000.0));
    for (limits, code) in [
        (Limits::new().with_depth(100), Code::DepthLimit),
        (Limits::new().with_steps(100), Code::StepLimit),
        (Limits::new().with_memory(10_000), Code::MemoryLimit),
    ] {
        assert_eq!(Interpreter::new().with_limits(limits).eval(down).unwrap_err().code(), code);
    }
}

#[test]
fn a_failed_run_gives_its_states_and_changes_nothing() {
    let mut interpreter = Interpreter::new();
    let error = interpreter.eval("PROC p = []; MOVE 0.1234567; MOVE 1 / 0").unwrap_err();
    assert_eq!(
        error.states().iter().map(ToString::to_string).collect::<Vec<_>>(),
        ["90 0 0", "90 0.123457 0"]
    );
    assert_eq!((interpreter.turtle(), interpreter.names().count()), (logo::State::default(), 0));
}

#[test]
fn the_picture_fits_the_path_with_y_upward() {
    let picture = |program| logo::svg(Interpreter::new().eval(program).unwrap().states());
    let corner = picture("MOVE 10; TURN -90; MOVE 5");
    assert!(corner.contains(r#"viewBox="0 0 800 420""#), "{corner}");
    assert!(
        corner.contains("20,400 780,400") && corner.contains("translate(780,20) rotate(0)"),
        "{corner}"
    );
    assert!(picture("MOVE 1").contains(r#"viewBox="0 0 800 40""#));
    assert!(picture("[]").contains("translate(20,20) rotate(90)"));
}

#[test]
fn the_picture_is_written_even_after_an_error_but_never_over_the_program() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.logo"), "MOVE 1; MOVE x").unwrap();
    let run = aps_repl_in(folder.path(), &["a.logo", "--svg", "a.svg"], "");
    assert_eq!((run.exit, &*run.stdout), (1, "90 0 0\n90 1 0\n"));
    assert!(std::fs::read_to_string(folder.path().join("a.svg")).unwrap().contains("<polyline"));
    assert_eq!(aps_repl_in(folder.path(), &["a.logo", "--svg", "./a.logo"], "").exit, 2);
}

#[test]
fn a_program_means_the_same_when_its_commands_are_separate_inputs() {
    const COMMANDS: [&str; 9] = [
        "PROC a = [ MOVE 1 ]",
        "PROC a = [ MOVE 10; CALL a ]",
        "PROCREC a = [ MOVE 100; IF 0 [ CALL a ] [ CALL b ] ]",
        "PROC b = [ MOVE 1000; CALL a ]",
        "PROC b = [ PROC c = [ CALL a ]; PROC a = [ MOVE 10000 ]; CALL c; CALL a ]",
        "PROCREC b = [ PROC a = [ MOVE 100000 ]; CALL a; CALL b ]",
        "IF 1 [ PROC a = [ MOVE 1000000 ]; CALL b ] []",
        "CALL a",
        "CALL b",
    ];
    for scope in [Scope::Static, Scope::Dynamic] {
        let fresh = Interpreter::new()
            .with_scope(scope)
            .with_limits(Limits::new().with_steps(1_000).with_depth(6));
        let ending = |inputs: &[&str]| {
            let mut session = fresh.clone();
            for input in inputs {
                session.eval(*input).map_err(|error| error.code())?;
            }
            Ok::<_, Code>(session.turtle())
        };
        for number in 0..9 * 9 * 9 * 3 {
            let [a, b, c, call] = [number % 9, number / 9 % 9, number / 81 % 9, 6 + number / 729];
            let inputs = [COMMANDS[0], COMMANDS[a], COMMANDS[b], COMMANDS[c], COMMANDS[call]];
            assert_eq!(ending(&inputs), ending(&[&inputs.join("; ")]), "{scope:?}: {inputs:?}");
        }
    }
}

#[test]
fn a_session_counts_the_procedures_that_it_can_still_call() {
    for padding in [format!("(* {} *)", "x".repeat(10_000)), "TURN 0;".repeat(100)] {
        let mut session = Interpreter::new().with_limits(Limits::new().with_memory(1 << 20));
        session.eval("PROC k = []").unwrap();
        let chained = format!("PROC k = [ {padding} CALL k ]");
        let mut kept = 0;
        while session.eval(&chained).is_ok() {
            kept += 1;
            assert!(kept < 150);
        }
        assert!(kept > 30, "{kept}");
        assert_eq!(session.eval(&chained).unwrap_err().code(), Code::MemoryLimit);
        for _ in 0..300 {
            session.eval(format!("PROCREC k = [ {padding} IF 0 [ CALL k ] [] ]; CALL k")).unwrap();
        }
    }
}

#[test]
fn a_source_counts_once_and_never_against_its_own_run() {
    let mut session = Interpreter::new().with_limits(Limits::new().with_memory(100_000));
    let comment = |bytes| format!("(* {} *)", "x".repeat(bytes));
    session.eval(comment(60_000) + "PROC a = []; PROC b = [ CALL a ]").unwrap();
    session.eval(comment(200_000) + "PROC c = [ CALL b ]; CALL c").unwrap();
    assert_eq!(session.eval("CALL c").unwrap_err().code(), Code::MemoryLimit);
    session.eval("PROC c = [ CALL b ]; CALL c").unwrap();
}

#[test]
fn a_long_chain_of_definitions_is_called_and_dropped() {
    let mut session = Interpreter::new();
    session
        .eval(format!("PROC k = [ MOVE 1 ]; {}", "PROC k = [ CALL k ];".repeat(50_000)))
        .unwrap();
    assert_eq!(session.eval("CALL k").unwrap().steps(), 50_001);
}

#[test]
fn a_picture_can_be_shown_while_it_is_drawn() {
    let program = logo::parse("PROC p = [ MOVE 10 ]; CALL p; TURN 90; CALL p").unwrap();
    let states = Interpreter::new().run(&program).unwrap().states().to_vec();
    let rows = aps::trace::Trace::of_logo(&Interpreter::new(), &program);
    assert_eq!(rows.filter_map(|row| row.unwrap().state()).collect::<Vec<_>>(), states[1..]);

    let halfway = logo::svg_at(&states, 1);
    assert!(halfway.contains(r#"38%)" points="20,20 780,20""#), "{halfway}");
    assert!(halfway.contains(r##""#8884" points="780,20 780,780""##), "{halfway}");
    assert!(halfway.contains("translate(780,20) rotate(90)"), "{halfway}");
    assert!(!logo::svg_at(&states, 99).contains("#8884"));
}
