//! Which dialects take which constructs.

use aps::{Dialect, Edition, Limits};

use crate::support::aps_repl;

/// The dialects other than `notes`, which takes everything here, that accept a program.
fn accepting(program: &str) -> String {
    let accepts = |dialect| {
        aps::parse_with(program, dialect, Limits::new()).and_then(|it| aps::typecheck(&it)).is_ok()
    };
    assert!(accepts(Dialect::Notes), "{program}");
    let names = Dialect::ALL
        .iter()
        .filter(|&&it| it != Dialect::Notes && accepts(it))
        .map(|it| it.as_str());
    names.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_construct_arrives_at_its_level() {
    for (program, dialects) in [
        (
            "[ FUN REC f (int * int -> int) [x:int] add; ECHO -1 ]",
            "default aps0 aps1 aps1a aps2 aps3",
        ),
        ("[ ECHO 1; ECHO 2 ]", "default aps1 aps1a aps2 aps3"),
        ("[ PROC p [x:int] [ ECHO x ]; CALL p 1 ]", "default aps1 aps1a aps2 aps3"),
        ("[ PROC p [var x:int] [ ECHO x ]; ECHO 1 ]", "default aps1a aps2 aps3"),
        ("[ ECHO (len (alloc 1)) ]", "default aps2 aps3"),
        ("[ VAR v (vec int); SET (nth v 0) 1 ]", "default aps2 aps3"),
        (
            "[ VAR v (vec int); PROC p [var x:int] [ ECHO x ]; CALL p (adr (nth v 0)) ]",
            "default aps3",
        ),
        ("[ FUN f int [x:int] [ RETURN x ]; ECHO 1 ]", "default aps3"),
        ("[ CONST var int 1; ECHO var ]", "default aps0 aps1"),
        ("[ CONST vec int 1; ECHO vec ]", "default aps0 aps1 aps1a"),
    ] {
        assert_eq!(accepting(program), dialects, "{program}");
        let lowest = aps::lowest_level(&aps::parse(program).unwrap());
        assert_eq!(lowest.map(Dialect::as_str), dialects.split(' ').nth(1));
    }
}

#[test]
fn no_level_takes_what_the_sheet_lacks() {
    for program in [
        "ECHO 1",
        "[]",
        "[ ECHO 1; ]",
        "[ ECHO 1 ];",
        "[ CONST x int 1 ]",
        "[ CONST x 1; ECHO x ]",
        "[ ECHO (1) ]",
        "[ ECHO 1 ] // why",
        "[ ECHO\u{a0}1 ]",
        "[ echo 1 ]",
        "[ ECHO (IF true 1 2) ]",
        "[ CONST x Int 1; ECHO x ]",
        "[ CONST x_1 int 1; ECHO 1 ]",
        "[ CONST x (int) 1; ECHO 1 ]",
        "[ FUN f int [] 1; ECHO 1 ]",
        "[ FUN rec f int [x:int] 1; ECHO 1 ]",
        "[ FUN f int [x:int; y:int] 1; ECHO 1 ]",
        "[ FUN f int [g:int -> int] 1; ECHO 1 ]",
        "[ FUN f int [g:(int -> int -> int)] 1; ECHO 1 ]",
        "[ FUN f int [p:(int -> void)] 1; ECHO 1 ]",
        "[ PROC p [VAR x:int] [ ECHO x ]; ECHO 1 ]",
        "[ IF true [ ECHO 1 ] [] ]",
    ] {
        assert_eq!(accepting(program), "default", "{program}");
    }
}

#[test]
fn only_the_notes_take_their_own_forms_and_the_error_says_so() {
    for program in [
        "ECHO 1 ECHO 2",
        "ECHO (1 - 2)",
        "ECHO (if (lt false true) 1 0)",
        "FUN f int [] [ RETURN 1; ECHO 2 ]",
    ] {
        assert_eq!(accepting(program), "", "{program}");
        assert!(aps_repl(&["check", "-"], program).stderr.contains("--dialect notes"), "{program}");
    }
    assert!(!aps_repl(&["check", "-"], "ECHO 1 ECHO true").stderr.contains("--dialect notes"));
}

#[test]
fn the_state_shows_the_result_of_a_program_with_no_echo() {
    let state = |program| aps_repl(&["-", "--dialect", "notes", "--state"], program).stdout;
    assert_eq!(
        state("CONST add 0 VAR x int SET x 2 IF (true) [ VAR x int; SET x 9 ] [] SET x (x + 3)"),
        "environment\n  add = 0 : int\n  x = 5 : int (variable at a1)\nstore\n  a1 = 5\n"
    );
    assert_eq!(
        state("CONST v (vec int) (alloc 2) SET (nth v 0) 7 ECHO 1 CONST late (1 / 0)"),
        "1\nenvironment\n  v = [7, unset] : (vec int) (at a1)\nstore\n  a1 = [7, unset]\n"
    );
}

#[test]
fn in_the_notes_a_loop_can_end_a_function_which_may_then_have_no_value() {
    let program = "FUN f int [n:int] [ WHILE (lt 0 n) [ RETURN n ] ]; ECHO (f 1); ECHO (f 0)";
    assert_eq!(accepting(program), "");
    let [vm, reference] = ["vm", "reference"]
        .map(|engine| aps_repl(&["-", "--dialect", "notes", "--engine", engine], program));
    assert_eq!(vm, reference);
    assert_eq!((vm.exit, &*vm.stdout), (1, "1\n"));
    assert!(
        vm.stderr.contains("without a `RETURN`") && vm.stderr.contains("<stdin>:1:49"),
        "{vm:?}"
    );

    let never = aps_repl(&["-", "--dialect", "notes"], "FUN f int [] [ WHILE true [ ECHO 1 ] ]");
    assert!(never.stderr.starts_with("type::missing-return"), "{never:?}");
}

#[test]
fn the_edition_of_2022_makes_keywords_of_some_primitives() {
    for (program, dialects) in [
        ("[ ECHO (if (and true (or true true)) 1 2) ]", "default aps0 aps1 aps1a aps2 aps3"),
        ("[ CONST f (bool * bool -> bool) and; ECHO 1 ]", "default aps3"),
        ("[ FUN f int [or:int] 1; ECHO 1 ]", "default aps3"),
        ("[ FUN or int [x:int, y:int] 1; ECHO (or 1 2) ]", "default aps3"),
        ("[ CONST len int 1; ECHO len ]", "default aps0 aps1 aps1a aps3"),
        ("[ ECHO (nth (vset (alloc 1) 0 (len (alloc 1))) 0) ]", "default aps2 aps3"),
    ] {
        let parse =
            |dialect| aps::parse_in_edition(program, dialect, Edition::Of2022, Limits::new());
        let accepts =
            |&dialect: &Dialect| parse(dialect).and_then(|it| aps::typecheck(&it)).is_ok();
        let all = [&[Dialect::Default], Dialect::LEVELS].concat();
        let names: Vec<_> = all.into_iter().filter(accepts).map(Dialect::as_str).collect();
        assert_eq!(names.join(" "), dialects, "{program}");
        let lowest = aps::lowest_level(&parse(Dialect::Default).unwrap());
        assert_eq!(lowest.map(Dialect::as_str), dialects.split(' ').nth(1));
    }
    for command in ["check", "run", "fmt", "compile", "derive"] {
        let exit = |year| {
            aps_repl(
                &[command, "-", "--dialect", "aps0", "--edition", year],
                "[ CONST or int 1; ECHO 1 ]",
            )
            .exit
        };
        assert_eq!((exit("2021"), exit("2022")), (0, 3), "{command}");
    }
    // With an operand missing, it is no longer the keyword's form.
    let short = "[ ECHO (if (and true) 1 2) ]";
    assert_eq!(aps_repl(&["-", "--dialect", "aps0", "--edition", "2022"], short).exit, 3);
}
