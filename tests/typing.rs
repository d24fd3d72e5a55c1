//! The corners of the grammar and of the typing rules.

use aps::Code::{self, *};

use crate::support::echoes;

#[test]
fn well_typed_corners_run() {
    let cases: &[(&str, &[i64])] = &[
        ("FUN rec int [x:int] x; ECHO (rec 1)", &[1]),
        (
            "FUN rec Int [x:int] x; FUN rec Int int [n:int] (if (eq n 0) 2 (Int 0)); ECHO (Int (rec 1))",
            &[2],
        ),
        (
            "FUN rec Int -> Int [] [x:int] x; PROC rec [] []; PROC Rec p [] []; CALL rec; ECHO 3",
            &[3],
        ),
        ("CONST Int int 4; CONST x Int; CONST y INT Int; ECHO (add x y)", &[8]),
        ("FUN vec int [n:int] n; CONST x (vec 5); ECHO x", &[5]),
        ("CONST adr int 6; ECHO (adr)", &[6]),
        (
            "PROC p [VAR x:(INT); Var y:(Vec Bool)] [ SET x 7 ]; VAR a int; VAR b (vec bool); CALL p (adr a) (adr b); ECHO a",
            &[7],
        ),
        ("CONST e\u{301} int 8;\u{a0}ECHO\u{2003}é", &[8]),
        ("ECHO 1; // one\rECHO 2", &[1, 2]),
        ("CONST v (vset (alloc 1) 0 (vset (alloc 1) 0 true)); ECHO (len (nth v 0))", &[1]),
        ("CONST make (int -> (vec bool)) [n:int] (alloc n); ECHO (len (make 2))", &[2]),
        ("ECHO (len (([n:int] (alloc n)) 3))", &[3]),
        ("CONST v (vec int) (alloc 1); FUN nth int [] 0; SET (nth v (nth)) 9; ECHO (len v)", &[1]),
        (
            "FUN f int [n:int] [ IF (eq n 0) [ IF true [ RETURN 1 ] [] ] [ RETURN 2 ]; WHILE false [ RETURN 3 ]; RETURN 4 ]; ECHO (f 0)",
            &[1],
        ),
        (
            "PROC p [] [ FUN f int [] [ RETURN 5 ]; ECHO (f) ]; CONST q (void -> void) p; CALL q",
            &[5],
        ),
        ("FUN f (void -> int) [] [ FUN g int [] 6; RETURN g ]; ECHO ((f))", &[6]),
        ("FUN REC f int [x:int, x:bool] (if x 1 (f 0 true)); ECHO (f 0 false)", &[1]),
    ];
    for &(program, output) in cases {
        assert_eq!(echoes(program), Ok(output.to_vec()), "{program}");
    }
}

#[test]
fn ill_formed_corners_are_refused() {
    let cases: &[(&str, Code)] = &[
        ("ECHO (If true 1 2)", UnboundName),
        ("ECHO ([] 1)", UnexpectedToken),
        ("SET (nth (alloc 1) 0) 1", UnexpectedToken),
        ("VAR x int; CONST y (adr x)", UnexpectedToken),
        ("ECHO 1;; ECHO 2", UnexpectedToken),
        ("[ ECHO 1 ];;", UnexpectedToken),
        ("PROC p [x:(ref int)] []", NotAValueType),
        ("CONST f (void * int -> int) [x:int] x", NotAValueType),
        ("PROC p [q:((ref (int -> int)) -> void)] []", NotStorable),
        ("CONST v (vset (alloc 1) 0 not)", Mismatch),
        ("ECHO ((nth (alloc 1) 0) 1)", NotAFunction),
        ("CONST f [n:int] (alloc n)", UnknownElement),
        ("PROC p [] []; CONST x (p)", NotAFunction),
        ("VAR x int; ECHO (add (adr x) 1)", UnexpectedAdr),
        ("ECHO (((len)) (alloc 1))", ArgumentCount),
        ("FUN f int [] [ PROC p [] [ RETURN 1 ]; RETURN 2 ]", MisplacedReturn),
        ("FUN f int [] [ RETURN 1; CONST x 2 ]", Unreachable),
        ("IF true [ CONST x 1 ] []; ECHO x", UnboundName),
        ("SET (nth true 0) 1", Mismatch),
    ];
    for &(program, code) in cases {
        assert_eq!(echoes(program), Err(code), "{program}");
    }
}

fn errors(program: &str) -> Vec<String> {
    let error = aps::typecheck(&aps::parse(program).unwrap()).unwrap_err();
    let text = |error: &aps::Error| program[error.span().unwrap().range()].to_owned();
    error.all().map(|error| format!("{} {}", error.rule().unwrap(), text(error))).collect()
}

#[test]
fn independent_errors_are_all_reported() {
    assert_eq!(
        errors("CONST a int true; FUN f bool [n:int] (add n false); WHILE a [ ECHO b ]"),
        ["CONST true", "APP false", "FUN (add n false)", "WHILE a", "ID b"]
    );
    assert_eq!(errors(&"ECHO true;".repeat(1_000)).len(), 1_000);
}

#[test]
fn an_error_that_only_follows_from_another_is_not() {
    for program in [
        "CONST x (nope 1); ECHO x; ECHO (x 2); SET (nth x 0) 1; CALL x",
        "CONST x void 1; ECHO (if x x x)",
        "CONST v (alloc 1); SET (nth v 0) true; ECHO (nth v 0)",
        "CONST x (nth 3 0); ECHO x",
        "CONST v (vset (alloc 1) 0 nope)",
        "FUN fib int [n:int] (add (fib 1) (fib 2))",
        "CONST v (vec int) (alloc 1); ECHO (add nth v 0 1)",
        "PROC p [] [ RETURN 1; ECHO 2 ]",
        "FUN f int [] [ RETURN 1; ECHO 2; RETURN 3; ECHO 4 ]",
        "VAR f (int -> int); SET f not; ECHO (f 1)",
    ] {
        assert_eq!(errors(program).len(), 1, "{program}");
    }
}
