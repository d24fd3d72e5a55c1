//! Generated programs are in their dialect, check and run, and use all that it has.

use std::collections::BTreeSet;

use aps::testing::{Generator, Rules};
use aps::{Dialect, Interpreter, Limits};
use proptest::prelude::*;
use proptest::sample::select;

use super::{parse, stand_in};
use crate::support::{aps_repl, seeded};

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn well_typed_programs_check_and_run(dialect in select(Dialect::ALL), seed: u64) {
        let text = Generator::new(dialect).well_typed(seed);
        let program = parse(&text, dialect);
        let mut interpreter = Interpreter::new().with_limits(Limits::new().with_steps(2_000));
        let outcome = interpreter.run(&aps::typecheck(&program)?)?;
        prop_assert!(!outcome.output().is_empty());
        prop_assert_eq!(aps::format(&program), text);
        if dialect != Dialect::Notes {
            prop_assert!(aps::lowest_level(&program).is_some());
            prop_assert_eq!(stand_in::run(&program, &[]), Some(outcome.output().to_vec()));
        }
    }

    #[test]
    fn ill_typed_programs_have_one_error(dialect in select(Dialect::ALL), seed: u64) {
        let program = parse(&Generator::new(dialect).ill_typed(seed), dialect);
        let error = aps::typecheck(&program).unwrap_err();
        prop_assert_eq!((error.kind(), error.all().count()), (aps::ErrorKind::Type, 1));
    }
}

fn words(text: &str) -> BTreeSet<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

#[test]
fn each_level_has_all_of_its_evaluation_rules_used() {
    let aps0 = "PROG DECS CONST FUN FUNREC ECHO TRUE FALSE NUM PRIM1 PRIM2 AND0 AND1 OR0 OR1 \
                IF0 IF1 ABS APP APPR";
    let aps1 = format!("{aps0} BLOCK VAR PROC PROCREC SET LOOP0 CALL CALLR ID1 ID2");
    let aps2 = format!("{aps1} REF VAL ALLOC LEN NTH LID0 LID1 LNTH1 LNTH2");
    for (dialect, expected) in [
        (Dialect::Aps0, format!("{aps0} STATS END ID")),
        (Dialect::Aps1, format!("{aps1} STATS END LOOP1")),
        (Dialect::Aps1a, format!("{aps1} STATS END LOOP1 REF VAL")),
        (Dialect::Aps2, format!("{aps2} STATS END LOOP1")),
        (
            Dialect::Aps3,
            format!("{aps2} STATS0 STATS1 END0 END1 LOOP1A LOOP1B FUNP FUNRECP AFP AFPR"),
        ),
    ] {
        let mut used = BTreeSet::new();
        for seed in 0..40 {
            let program = parse(&Generator::new(dialect).well_typed(seed), dialect);
            used.extend(Rules::of(&program).evaluation().map(str::to_owned));
        }
        assert_eq!(used, words(&expected), "{dialect}");
    }
}

#[test]
fn planted_errors_are_of_every_sort() {
    let codes = (0..200).map(|seed| {
        let program = parse(&Generator::new(Dialect::Aps3).ill_typed(seed), Dialect::Aps3);
        aps::typecheck(&program).unwrap_err().code().as_str().replace("type::", "")
    });
    let expected = "unbound-name mismatch argument-count not-a-function not-a-procedure \
                    not-a-variable missing-adr unexpected-adr misplaced-return missing-return";
    assert_eq!(codes.collect::<BTreeSet<_>>(), words(expected));
}

/// The snapshot fails on a machine where a seed gives another program.
#[test]
fn a_seed_gives_one_program() {
    let run = aps_repl(&["gen", "--dialect", "aps2", "--seed", "7"], "");
    assert_eq!((run.exit, &*run.stderr), (0, ""));
    assert_eq!(run.stdout, Generator::new(Dialect::Aps2).well_typed(7));
    assert_eq!(run.stdout, include_str!("aps2-seed-7.txt"));
}

#[test]
fn gen_plants_an_error_on_request() {
    let program = aps_repl(&["gen", "--ill-typed", "--seed", "1"], "").stdout;
    assert_eq!(aps_repl(&["check", "-"], program).exit, 4);
}
