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
