//! Frames tell what the names of a paused run share.

use aps::debug::{Debugger, Frame, Held, Motion, Reason};
use aps::{Cell, Interpreter};

use super::{debugger, programs};

/// Stands at the first stop whose form starts with `text`.
fn before(program: &str, text: &str) -> Debugger {
    let mut debugger = debugger(&Interpreter::new(), program);
    while !debugger.run().site().unwrap().quote().starts_with(text) {
        debugger.go(Motion::Step);
    }
    debugger
}

fn held<'a>(frame: Frame<'a>, name: &str) -> Held<'a> {
    frame.names().iter().rfind(|entry| entry.name() == name).unwrap().held()
}

#[test]
fn two_names_share_a_vector_and_a_parameter_points_at_its_cell() {
    let program = "CONST v (vec int) (alloc 3); CONST w (vec int) v; VAR x int;
        PROC p [var a:int, var b:int] [ SET a 7; ECHO 0 ]; CALL p (adr (nth w 2)) (adr x)";
    let debugger = before(program, "ECHO 0");
    let [call, main] = debugger.run().frames().collect::<Vec<_>>()[..] else { panic!() };
    let Held::Vector(vector) = held(main, "v") else { panic!() };
    assert_eq!(held(main, "w"), Held::Vector(vector));
    assert_eq!(held(call, "a"), Held::Element(vector, 2));
    assert_eq!(held(call, "b"), held(main, "x"));
    assert_eq!(call.closure().parameters().collect::<Vec<_>>(), ["a", "b"]);
    assert_eq!(&program[call.call().unwrap().range()], "CALL p (adr (nth w 2)) (adr x)");
    assert_eq!(main.call(), None);

    let cells = debugger.run().allocation(vector).unwrap();
    assert_eq!([1, 2, 3].map(|it| cells.get(it)), [Some(Cell::Unset), Some(Cell::Int(7)), None]);
}

#[test]
fn each_closure_keeps_its_own_variable() {
    let program = include_str!("../../examples/counters.aps");
    let debugger = before(program, "ECHO (apples 1)");
    let main = debugger.run().frames().next().unwrap();
    let totals = ["apples", "pears"].map(|name| {
        let Held::Closure(closure) = held(main, name) else { panic!() };
        let Held::Variable(total) = closure.captured().next().unwrap().held() else { panic!() };
        debugger.run().allocation(total).unwrap().get(0).unwrap()
    });
    assert_eq!(totals, [Cell::Int(0), Cell::Int(100)]);
}

#[test]
fn a_caller_keeps_its_operands_and_a_call_tells_its_result() {
    let mut debugger = debugger(&Interpreter::new(), include_str!("../../examples/factorial.aps"));
    while debugger.returning().is_none() {
        debugger.go(Motion::Step);
    }
    let frames: Vec<_> = debugger.run().frames().collect();
    let waiting: Vec<_> = frames[1..].iter().flat_map(|frame| frame.operands()).collect();
    assert_eq!(waiting, [1, 2, 3, 4, 5].map(Held::Int));
    assert_eq!((frames[0].result(), frames[1].result()), (Some(Held::Int(1)), None));
}

#[test]
fn a_name_is_replaced_in_its_own_block_and_hidden_in_an_inner_one() {
    let debugger = before("CONST x 1; CONST x 2; IF true [ CONST x 3; ECHO x ] []", "ECHO");
    let main = debugger.run().frames().next().unwrap();
    assert_eq!(format!("{:?}", main.names()), "[x = Int(2), x = Int(3)]");
    assert_eq!(main.operands().len(), 0);
}

#[test]
fn at_each_rule_the_frames_agree_with_the_environment() {
    for program in programs(6) {
        let checked = aps::typecheck(&program).unwrap();
        let mut debugger = Debugger::new(&Interpreter::new(), &checked).unwrap();
        for _ in 0..300 {
            let run = debugger.run();
            assert_eq!(run.frames().count(), run.depth() + 1);
            let frame = run.frames().next().unwrap();
            let environment = run.environment();
            for entry in frame.names() {
                let known = environment.iter().find(|it| it.name() == entry.name()).unwrap();
                if let (Held::Int(n), Some(aps::Value::Int(value))) =
                    (held(frame, entry.name()), known.value())
                {
                    assert_eq!(n, *value);
                }
            }
            if !matches!(debugger.go(Motion::Rule), Reason::Arrived) {
                break;
            }
        }
    }
}

#[test]
fn copies_of_an_allocation_tell_where_they_differ() {
    let program = "CONST v (vec int) (alloc 9999); VAR x int; SET (nth v 8000) 1; SET x 1";
    let mut debugger = before(program, "SET");
    let earlier = debugger.run().store();
    debugger.go(Motion::Continue);
    let later = debugger.run().store();
    assert_eq!(later[0].1.differences(&earlier[0].1, 5), [8000]);
    assert_eq!(later[1].1.differences(&earlier[1].1, 5), [0]);
    assert_eq!(later[0].1.differences(&earlier[1].1, 5), [0; 0]);
}
