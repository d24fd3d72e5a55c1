//! `trace`, in the library and on the command line.

use aps::Interpreter;
use aps::trace::{Row, Trace};

use super::{derived, programs, started};
use crate::support::{assert_snapshot, transcript};

fn rows(input: &str) -> Vec<Row> {
    Trace::new(started(input)).map(Result::unwrap).collect()
}

#[test]
fn each_row_is_a_node_of_the_derivation() {
    for program in programs(6) {
        let Some(mut nodes) = derived(&program) else { continue };
        let checked = aps::typecheck(&program).unwrap();
        let mut output = Vec::<i64>::new();
        for row in Trace::new(Interpreter::new().start(&checked).unwrap()).map(Result::unwrap) {
            let node = (row.site().span().start(), row.rule().to_owned());
            let rank = nodes.iter().position(|it| *it == node);
            assert!(rank.is_some(), "{node:?} in {}", program.source_text().text());
            nodes.swap_remove(rank.unwrap());
            output.extend(row.output());
        }
        assert_eq!(output, Interpreter::new().run(&checked).unwrap().output());
    }
}

#[test]
fn a_long_turn_that_returns_has_a_second_row() {
    let rows = rows(
        "FUN f int [] [ VAR i int; SET i 0;
           WHILE true [ WHILE (lt i 600) [ SET i (add i 1) ]; RETURN i ]; RETURN 0 ]; ECHO (f)",
    );
    let last: Vec<_> = rows.iter().rev().take(3).map(Row::rule).collect();
    assert_eq!((rows[3].rule(), &last[..]), ("LOOP1A", &["ECHO", "LOOP1B", "END1"][..]));
}

#[test]
fn a_row_is_short_and_shows_what_was_written() {
    let names: String = (0..100).map(|n| format!("VAR x{n} int; ECHO {n};")).collect();
    let rows = rows(&format!("{names} CONST v (vec int) (alloc 1000000); SET (nth v 777) 5"));
    let last = rows.last().unwrap();
    assert!(last.environment().is_clipped() && last.store().is_clipped());
    assert!(last.store().entries().any(|entry| entry == ("a₁₀₁+778", "inZ(5)")));
    assert!(last.environment().entries().len() + last.store().entries().len() < 100);
    assert_eq!(last.whole_output(), "(99·98·97·96·95·94·93·92·…)");
}

#[test]
fn the_three_languages_as_text_and_json() {
    let aps = "[ CONST v (vec bool) (alloc 1); PROC p [var b:bool] [ SET b true ];\n\
               CALL p (adr (nth v 0)); IF (nth v 0) [ ECHO 1 ] [ ECHO 2 ] ]";
    let logo = "PROC p k = [ IF k [ MOVE k ] [] ];\nCALL p 2.5; TURN 90; MOVE 1 / 0";
    assert_snapshot!(transcript(&[
        ("trace - --lang aps", aps),
        ("trace - --lang aps --edition 2022", aps),
        ("trace - --lang aps --format json", aps),
        ("trace - --lang aps --dialect notes", "[ VAR x int; SET x (1 + 2) ]"),
        ("trace - --lang aps --max-steps 1", "WHILE true [ ECHO 1 ]"),
        ("trace - --lang logo", logo),
        ("trace - --lang logo --format json --scope dynamic", "PROC p = [ MOVE 1 ]; CALL p"),
        ("trace - --format json", "(fun x -> x) 2"),
    ]));
}
