//! Derivations, errors, `explain` and `test` all name the rules of the chosen sheet.

use std::collections::BTreeSet;
use std::process::Command;

use aps::derivation::{self, Derivation, Node, Rule, Status};
use aps::testing::{Generator, Rules};
use aps::{Dialect, Edition, Interpreter, Limits};

use crate::support::{BINARY, aps_repl, assert_snapshot, transcript};

fn names(tree: &Derivation) -> BTreeSet<&str> {
    tree.root().walk().map(Node::rule).collect()
}

/// The names on each sheet of 2022, after those that all five share. APS1 to APS2 borrow AND and OR.
#[test]
fn the_edition_of_2022_has_the_names_of_its_sheets() {
    let typing = "PROG END CONST FUN FUNREC ECHO NUM IF APP ABS";
    let evaluation = "PROG END CONST FUN FUNREC ECHO TRUE FALSE NUM PRIM1 PRIM2 AND0 AND1 OR0 OR1 IF0 IF1 ABS APP APPR";
    let imperative =
        ["VAR PROC PROCREC SET WHILE CALL", "DECS VAR PROC PROCREC SET LOOP0 CALL CALLR ID1 ID2"];
    let vectors = ["LVAR LNTH ALLOC LEN NTH VSET", "LID LNTH1 LNTH2 ALLOC LEN NTH VSET"];
    for (dialect, shared, own) in [
        (Dialect::Aps0, &[][..], ["DEFS ID AND OR", "DEFS ID"]),
        (Dialect::Aps1, &[imperative], ["BLOCK DECS STATS ID AND OR", "BLOC STATS LOOP1"]),
        (
            Dialect::Aps1a,
            &[imperative],
            ["BLOC DECS STATS IDV IDR REF VAL AND OR", "BLOCK STATS LOOP1 REF VAL"],
        ),
        (
            Dialect::Aps2,
            &[imperative, vectors],
            ["BLOC DECS STATS IDV IDR REF VAL AND OR", "BLOCK STATS LOOP1 REF VAL"],
        ),
        (
            Dialect::Aps3,
            &[imperative, vectors],
            [
                "BLOC DEF STAT0 STAT1 RET FUNP FUNRECP IF0 IF1 IF2 IDV IDR REF VAL",
                "BLOCK STATS0 STATS1 RET FUNP FUNRECP LOOP1A LOOP1B REF VAL AFP AFPR",
            ],
        ),
    ] {
        for (kind, common) in [typing, evaluation].into_iter().enumerate() {
            let lists = shared.iter().map(|it| it[kind]).chain([common, own[kind]]);
            let expected: BTreeSet<_> = lists.flat_map(|list| list.split(' ')).collect();
            let mut rules = Rule::all(dialect, Edition::Of2022);
            rules.retain(|rule| {
                rule.is_typing() == (kind == 0) && !rule.summary().contains("lacks")
            });
            assert_eq!(
                rules.into_iter().map(Rule::name).collect::<BTreeSet<_>>(),
                expected,
                "{dialect}"
            );
        }
    }
}

#[test]
fn test_names_exactly_the_rules_that_derive_shows() {
    let interpreter = Interpreter::new();
    for &edition in Edition::ALL {
        for &written in Dialect::LEVELS.iter().chain(&[Dialect::Notes]) {
            let text = Generator::new(written).with_edition(edition).well_typed(1);
            for dialect in [written, Dialect::Default, Dialect::Notes] {
                let Ok(program) = aps::parse_in_edition(&*text, dialect, edition, Limits::new())
                else {
                    assert_ne!(dialect, Dialect::Notes);
                    continue;
                };
                let rules = Rules::of(&program);
                let typing = derivation::typing(&interpreter, &program).unwrap();
                assert_eq!(rules.typing().collect::<BTreeSet<_>>(), names(&typing));
                let evaluation = derivation::evaluation(&interpreter, &program).unwrap();
                assert_eq!(rules.evaluation().collect::<BTreeSet<_>>(), names(&evaluation));
            }
        }
    }
}

#[test]
fn an_error_cites_the_rule_that_fails_or_the_one_whose_premise_does() {
    for &edition in Edition::ALL {
        for &dialect in Dialect::ALL {
            for seed in 0..12 {
                let text = Generator::new(dialect).with_edition(edition).ill_typed(seed);
                let program =
                    aps::parse_in_edition(&*text, dialect, edition, Limits::new()).unwrap();
                let tree = derivation::typing(&Interpreter::new(), &program).unwrap();
                let cited = tree.error().unwrap().rule().unwrap();
                let mut branch: Vec<_> =
                    tree.root().walk().filter(|it| it.status() != Status::Proved).collect();
                branch.retain(|node| node.rule() != "VAL");
                assert!(
                    branch.iter().rev().take(2).any(|it| it.rule() == cited),
                    "{cited} in {branch:#?}"
                );
                assert!(Rule::named(cited, dialect, edition)[0].is_typing());
            }
        }
    }
}

#[test]
fn explain_draws_a_rule() {
    assert_snapshot!(transcript(&[
        ("explain APP", ""),
        ("explain appr --dialect aps2", ""),
        ("explain APPR --dialect aps3 --edition 2022", ""),
        ("explain IF", ""),
        ("explain SET --dialect aps2", ""),
        ("explain END --dialect aps0 --edition 2022", ""),
        ("explain BLOCK --dialect notes", ""),
        ("explain WHILE --dialect notes", ""),
        ("explain IDV --dialect aps1", ""),
        ("explain DEFS", ""),
        ("explain nothing", ""),
    ]));
}

#[test]
fn every_listed_rule_can_be_explained() {
    let listed =
        aps_repl(&["explain", "--rules", "--dialect", "aps0", "--edition", "2022"], "").stdout;
    assert!(listed.contains("DEFS\n") && !listed.contains("DECS"));
    for name in listed.lines() {
        let drawn = aps_repl(&["explain", name, "--edition", "2022"], "").stdout;
        assert!(drawn.contains(&format!("─ ({name})\n")), "{name}");
    }
}

#[test]
fn the_edition_comes_from_the_flag_or_else_the_environment() {
    let exit = |year: &str, flags: &[&str]| {
        let mut command = Command::new(BINARY);
        command.args(["explain", "DEFS"]).args(flags).env("APS_EDITION", year);
        command.output().unwrap().status.code().unwrap()
    };
    assert_eq!(exit("2022", &[]), 0);
    assert_eq!(exit("2022", &["--edition", "2021"]), 2);
    assert_eq!(exit("2021", &["--edition", "2022"]), 0);
    assert_eq!(exit("soon", &[]), 2);
    let mut unset = Command::new(BINARY);
    assert!(
        unset.args(["explain", "APP"]).env("APS_EDITION", "").output().unwrap().status.success()
    );
}

#[test]
fn generated_programs_keep_to_the_grammar_of_their_edition() {
    let is_of_2022 = |text: String| {
        aps::parse_in_edition(text, Dialect::Aps2, Edition::Of2022, Limits::new()).is_ok()
    };
    let old = Generator::new(Dialect::Aps2);
    let seed = (0..200).find(|&seed| !is_of_2022(old.ill_typed(seed))).unwrap().to_string();
    let arguments =
        ["gen", "--dialect", "aps2", "--ill-typed", "--seed", &seed, "--edition", "2022"];
    assert!(is_of_2022(aps_repl(&arguments, "").stdout));
}

#[cfg(unix)]
#[test]
fn test_holds_programs_to_the_edition_and_names_its_rules() {
    let folder = crate::support::folder(&[
        ("name/a.aps", "[ CONST or int 1; ECHO or ]"),
        ("name/a.expected", "1\n"),
        ("sum.aps", "[ CONST x int 1; ECHO (add x 1) ]"),
    ]);
    let test = |arguments: &[&str], year| {
        let flags = ["test", "--dialect", "aps0", "--edition", year];
        crate::support::aps_repl_in(folder.path(), &[&flags, arguments].concat(), "")
    };
    assert_eq!((test(&["name"], "2021").exit, test(&["name"], "2022").exit), (0, 1));

    let wrong = ["sum.aps", "--against", "echo 7", "--no-probes", "--shrink", "0"];
    assert!(test(&wrong, "2021").stdout.contains("CONST DECS ECHO END ID NUM PRIM2 PROG STATS\n"));
    assert!(test(&wrong, "2022").stdout.contains("CONST DEFS ECHO END ID NUM PRIM2 PROG\n"));
}
