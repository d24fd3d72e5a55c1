//! Generated programs find each classic bug, and shrinking makes it plain.

use std::sync::LazyLock;

use aps::testing::{Generator, shrink};
use aps::{Dialect, Interpreter, Program};

use super::parse;
use super::stand_in::{self, Bug};

const PROGRAMS: u64 = 200;
/// The default of `--shrink-runs`.
const RUNS: usize = 500;

static GENERATED: LazyLock<Vec<(Program, Vec<i64>)>> =
    LazyLock::new(|| generated(Dialect::Aps3, PROGRAMS));

fn generated(dialect: Dialect, count: u64) -> Vec<(Program, Vec<i64>)> {
    let programs = (0..count).map(|seed| parse(&Generator::new(dialect).well_typed(seed), dialect));
    programs.map(|program| (program.clone(), output(&program))).collect()
}

fn output(program: &Program) -> Vec<i64> {
    Interpreter::new().run(&aps::typecheck(program).unwrap()).unwrap().output().to_vec()
}

/// Whether the stand-in fails, if it disagrees.
fn symptom(program: &Program, expected: &[i64], bug: Bug) -> Option<bool> {
    let found = stand_in::run(program, &[bug]);
    (found.as_deref() != Some(expected)).then_some(found.is_none())
}

/// Shrinks the shortest program that shows the bug, as `test` does. `--nocapture` shows figures.
fn is_found_and_shrunk(bug: Bug, programs: &[(Program, Vec<i64>)]) {
    let found: Vec<_> = (programs.iter())
        .filter_map(|(program, expected)| Some((program, symptom(program, expected, bug)?)))
        .collect();
    let shortest = found.iter().min_by_key(|(program, _)| program.source_text().text().len());
    let &(program, fails) = shortest.expect("no program shows the bug");
    let mut budget = RUNS;
    let small = shrink(program, |candidate| {
        budget = budget.checked_sub(1)?;
        Some(symptom(candidate, &output(candidate), bug) == Some(fails))
    });
    let text = small.source_text().text();
    let (count, lines, runs) = (found.len(), text.lines().count(), RUNS - budget);
    println!("{bug:?}: found by {count}, shrunk to {lines} lines in {runs} runs\n{text}");
    assert!(lines <= 12);
    let small = parse(text, program.dialect());
    assert_eq!(symptom(&small, &output(&small), bug), Some(fails));
    assert_eq!(stand_in::run(&small, &[]), Some(output(&small)));
}

macro_rules! planted {
    ($($test:ident: $bug:ident,)*) => {$(
        #[test]
        fn $test() {
            is_found_and_shrunk(Bug::$bug, &GENERATED);
        }
    )*};
}

planted! {
    dynamic_scope: DynamicScope,
    strict_and: StrictAnd,
    strict_or: StrictOr,
    strict_if: StrictIf,
    arguments_right_to_left: ArgumentsRightToLeft,
    operands_right_to_left: OperandsRightToLeft,
    place_before_value: PlaceBeforeValue,
    var_by_value: VarByValue,
    var_copied_in_and_out: VarCopiedInAndOut,
    element_address_is_a_copy: ElementAddressIsACopy,
    vector_copied_on_assignment: VectorCopiedOnAssignment,
    vector_copied_on_call: VectorCopiedOnCall,
    return_stays_in_loop: ReturnStaysInLoop,
    return_stays_in_if: ReturnStaysInIf,
    division_rounds_down: DivisionRoundsDown,
    less_or_equal: LessOrEqual,
    block_leaks_definitions: BlockLeaksDefinitions,
    every_function_is_recursive: EveryFunctionIsRecursive,
    closure_copies_variables: ClosureCopiesVariables,
    loop_runs_once: LoopRunsOnce,
}

#[test]
fn the_one_echo_of_aps0_shows_its_bugs() {
    let programs = generated(Dialect::Aps0, PROGRAMS);
    for bug in [Bug::DynamicScope, Bug::StrictAnd, Bug::DivisionRoundsDown] {
        is_found_and_shrunk(bug, &programs);
    }
}

#[test]
fn without_a_bug_the_stand_in_agrees() {
    for (program, expected) in GENERATED.iter() {
        let text = program.source_text().text();
        assert_eq!(stand_in::run(program, &[]).as_ref(), Some(expected), "{text}");
    }
}

#[test]
fn shrinking_keeps_the_sort_of_error() {
    let smallest = |text| {
        let small = shrink(&parse(text, Dialect::Default), |_| Some(true));
        small.source_text().text().to_owned()
    };
    assert_eq!(smallest("[ CONST x int 3; ECHO x; ECHO (add x y) ]"), "[ ECHO y ]\n");
    assert_eq!(smallest("[ ECHO 1; ECHO (add 1 (div 7 (sub 2 2))) ]"), "[ ECHO (div 0 0) ]\n");
    assert_eq!(smallest("[ (* why *) VAR x int; SET x 5; ECHO x ]"), "[ ECHO 0 ]\n");
}

#[test]
fn shrinking_stops_when_it_is_told_to() {
    let (program, mut asked) = (&GENERATED[0].0, 0);
    let same = shrink(program, |_| {
        asked += 1;
        None
    });
    assert_eq!((same.source_text().text(), asked), (program.source_text().text(), 1));
}
