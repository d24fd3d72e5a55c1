//! Functions that Rust keeps, and host functions that call into the script.

use aps::vm::{self, Vm};
use aps::{Code, Context, Error, Interpreter, Limits, TypedFunction};

use super::{code, load};

type Unary = TypedFunction<(i64,), i64>;

fn apply(context: &mut Context, f: Unary, n: i64) -> aps::Result<i64> {
    f.call(context, (n,))
}

/// Gives -1 if the call fails.
fn attempt(context: &mut Context, f: Unary, n: i64) -> i64 {
    f.call(context, (n,)).unwrap_or(-1)
}

const COUNTERS: &str = "
    FUN counter (int -> int) [start:int] [
      CONST cell (vset (alloc 1) 0 start);
      RETURN [n:int] (nth (vset cell 0 (add (nth cell 0) n)) 0)
    ];
    FUN twice int [f:(int -> int), n:int] (f (f n));
    PROC litter [] [ VAR i int; SET i 0; WHILE (lt i 2000) [ CONST v (vset (alloc 100) 0 i); SET i (add i 1) ] ]";

on_each_engine!(a_kept_function_survives_collections_and_goes_back, |engine, run| {
    engine = engine.with_limits(Limits::new().with_memory(200_000));
    run(&mut engine, COUNTERS).unwrap();
    let kept = engine.call("counter", (10,)).unwrap().function().unwrap();
    let typed: Unary = kept.typed().unwrap();
    for expected in [11, 12, 13] {
        engine.call("litter", ()).unwrap();
        assert_eq!(typed.call(&mut engine, (1,)).unwrap(), expected);
    }
    assert_eq!(engine.call_function(&kept, (1,)).unwrap().get::<i64>().unwrap(), 14);
    assert_eq!(engine.call("twice", (kept.clone(), 1)).unwrap().get::<i64>().unwrap(), 30);

    let twice = engine.function("twice").unwrap().typed::<(Unary, i64), i64>().unwrap();
    let counter = engine.function("counter").unwrap().typed::<(i64,), Unary>().unwrap();
    let fresh = counter.call(&mut engine, (1,)).unwrap();
    assert_eq!(twice.call(&mut engine, (fresh, 2)).unwrap(), 6);

    assert_eq!(code(kept.typed::<(bool,), i64>()), Some(Code::Mismatch));
    assert_eq!(code(kept.typed::<(i64,), ()>()), Some(Code::Mismatch));
    assert_eq!(code(engine.call_function(&kept, (1, 2))), Some(Code::ArgumentCount));
    assert_eq!(code(engine.call("litter", ()).unwrap().function()), Some(Code::NotAFunction));
});

on_each_engine!(what_a_dropped_function_captured_is_freed, |engine, run| {
    engine = engine.with_limits(Limits::new().with_memory(1 << 20));
    let maker =
        "FUN heavy (int -> int) [] [ CONST v (vec int) (alloc 10000); RETURN [n:int] (len v) ]";
    run(&mut engine, maker).unwrap();
    for _ in 0..200 {
        engine.call("heavy", ()).unwrap();
    }
    let held: aps::Result<Vec<_>> = (0..200).map(|_| engine.call("heavy", ())).collect();
    assert_eq!(code(held), Some(Code::MemoryLimit));
    assert_eq!(code(engine.call("heavy", ())), None);
});

on_each_engine!(a_function_works_in_later_clones_and_nowhere_else, |engine, run| {
    run(&mut engine, COUNTERS).unwrap();
    let mut earlier = engine.clone();
    let kept = engine.call("counter", (0,)).unwrap().function().unwrap();
    let mut later = engine.clone();
    let typed: Unary = kept.typed().unwrap();
    assert_eq!(typed.call(&mut later, (5,)).unwrap(), 5);
    assert_eq!(typed.call(&mut engine, (1,)).unwrap(), 1);

    earlier.call("counter", (0,)).unwrap();
    let error = typed.call(&mut earlier, (1,)).unwrap_err();
    assert_eq!(error.message(), "<function> means nothing in this engine");
    assert_eq!(code(earlier.call("twice", (kept.clone(), 1))), Some(Code::NotStorable));
    assert_eq!(code(typed.call(&mut Vm::new(), (1,))), Some(Code::NotStorable));
    assert_eq!(code(typed.call(&mut Interpreter::new(), (1,))), Some(Code::NotStorable));
});

on_each_engine!(a_function_kept_in_a_run_that_fails_is_an_error, |engine, run| {
    let (sender, kept) = std::sync::mpsc::channel();
    engine.register("keep", move |f: Unary| sender.send(f));
    run(&mut engine, "VAR x int; SET x 1; CALL keep [n:int] x; ECHO (div 1 0)").unwrap_err();
    run(&mut engine, "VAR y bool; SET y true; CALL keep [n:int] (if y 7 8)").unwrap();
    let results: Vec<_> = kept.try_iter().map(|f| f.call(&mut engine, (0,)).ok()).collect();
    assert_eq!(results, [None, Some(7)]);
});

#[test]
fn a_session_keeps_a_function_past_its_name_and_can_name_it_again() {
    let mut session = Interpreter::new();
    session.define("k", 2).unwrap();
    session.eval("FUN f int [n:int] (mul k n)").unwrap();
    let described = session.definition("f").unwrap().value().unwrap().clone();
    session.define("k", 3).unwrap();
    session.eval("CONST f 0").unwrap();
    session.define("g", described).unwrap();
    assert_eq!(session.eval("(g 5)").unwrap().get::<i64>().unwrap(), 10);
}

#[test]
fn a_function_does_not_outlive_its_program_in_the_vm() {
    let mut vm = Vm::new();
    let bytecode = vm::compile(&aps::typecheck(&aps::parse(COUNTERS).unwrap()).unwrap());
    vm.run(&bytecode).unwrap();
    let kept = vm.call("counter", (0,)).unwrap().function().unwrap();
    assert_eq!(code(vm.define("f", kept.clone())), Some(Code::NotStorable));
    vm.run(&bytecode).unwrap();
    assert_eq!(code(vm.call_function(&kept, (1,))), Some(Code::NotStorable));
}

on_each_engine!(a_host_function_calls_the_script_at_once, |engine, run| {
    engine.register("apply", apply);
    engine.register("same", |f: Unary| f);
    engine.register("double", |n: i64| 2 * n);
    engine.register("sort", |context: &mut Context, v: &mut [i64], key: Unary| {
        v.sort_by_cached_key(|&n| key.call(context, (n,)).unwrap());
    });
    let program = "VAR calls int; SET calls 0; FUN key int [n:int] [ SET calls (add calls 1); ECHO n; RETURN (sub 0 n) ];
                   CONST v (vset (vset (vset (alloc 3) 0 2) 1 9) 2 4);
                   ECHO (add calls (apply (same key) 1)); ECHO (apply double 4); CALL sort v key";
    let outcome = run(&mut engine, program).unwrap();
    assert_eq!((outcome.output(), outcome.steps()), (&[1, -1, 8, 2, 9, 4][..], 4));
    assert_eq!(engine.get::<Vec<i64>>("v").unwrap(), [9, 4, 2]);
    assert_eq!(engine.get::<i64>("calls").unwrap(), 4);

    let key = engine.function("key").unwrap();
    assert_eq!(engine.call("apply", (key, 3)).unwrap().get::<i64>().unwrap(), -3);
});

on_each_engine!(the_frames_under_a_callback_survive_its_collections, |engine, run| {
    engine = engine.with_limits(Limits::new().with_memory(200_000));
    engine.register("apply", apply);
    let program = format!(
        "{COUNTERS}; FUN busy int [n:int] [ CALL litter; RETURN n ];
         FUN REC f int [n:int] [ IF (eq n 0) [ RETURN 0 ] [
           CONST mine (vset (alloc 1) 0 n); RETURN (add (busy (apply f (sub n 1))) (nth mine 0)) ] ];
         ECHO (f 5)"
    );
    assert_eq!(run(&mut engine, &program).unwrap().output(), [15]);
});

fn story(error: &Error) -> String {
    let calls: Vec<_> = error.calls().iter().map(ToString::to_string).collect();
    format!("{error}; {}; {:?}", calls.join("; "), error.output())
}

on_each_engine!(an_error_in_a_callback_keeps_its_place_and_its_calls, |engine, run| {
    engine.register("apply", apply);
    engine.register("attempt", attempt);
    let program = "FUN inverse int [n:int] [ ECHO n; RETURN (div 6 n) ];
FUN outer int [n:int] (apply inverse n);
ECHO (attempt outer 0); ECHO (attempt outer 2); ECHO (outer 0)";
    let error = run(&mut engine, program).unwrap_err();
    assert_eq!(error.code(), Code::DivisionByZero);
    assert_eq!(
        story(&error),
        "<input>:1:42: division of 6 by zero; in `inverse`, called at <input>:2:23; \
         in `outer`, called at <input>:3:54; [0, -1, 2, 3, 0]"
    );
});

on_each_engine!(no_host_function_gets_around_a_limit, |engine, run| {
    engine.register("attempt", attempt);
    let endless = "FUN spin int [n:int] [ WHILE true []; RETURN 0 ]; ECHO (attempt spin 0)";
    let recursion = "FUN REC f int [n:int] (attempt f n); ECHO (f 0)";
    for (limits, program, expected) in [
        (Limits::new().with_steps(100), endless, Code::StepLimit),
        (Limits::new().with_steps(100), recursion, Code::StepLimit),
        (Limits::new().with_depth(100), recursion, Code::DepthLimit),
        (Limits::new().with_memory(1 << 20), recursion, Code::MemoryLimit),
    ] {
        let error = run(&mut engine.clone().with_limits(limits), program).unwrap_err();
        assert_eq!((error.code(), error.output()), (expected, &[][..]));
    }

    let handle = engine.interrupt_handle();
    engine.register("stop", move || handle.interrupt());
    let interrupted = endless.replace("WHILE", "CALL stop; WHILE");
    assert_eq!(code(run(&mut engine, &interrupted)), Some(Code::Interrupted));
});

on_each_engine!(the_two_nest_deeply_on_a_small_stack, |engine, run| {
    engine.register("apply", apply);
    let program =
        "FUN REC f int [n:int] (if (eq n 0) 0 (add 1 (apply f (sub n 1)))); ECHO (f 20000)";
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    let outcome = thread.spawn(move || run(&mut engine, program)).unwrap().join().unwrap().unwrap();
    assert_eq!((outcome.output(), outcome.steps()), (&[20_000][..], 20_001));
});

on_each_engine!(a_panic_goes_to_the_caller_and_the_engine_works_on, |engine, run| {
    engine.register("apply", apply);
    engine.register("even", |n: i64| if n % 2 == 0 { n } else { panic!("odd") });
    run(&mut engine, "FUN g int [n:int] (even n); FUN f int [n:int] (apply g n)").unwrap();
    let call = std::panic::AssertUnwindSafe(|| engine.call("f", (1,)));
    assert!(std::panic::catch_unwind(call).is_err());
    assert_eq!(engine.call("f", (2,)).unwrap().get::<i64>().unwrap(), 2);
});

#[test]
fn a_derivation_shows_what_a_callback_wrote() {
    let mut session = Interpreter::new();
    session.register("apply", apply);
    let text = "VAR x int; FUN f int [n:int] [ SET x n; RETURN n ]; ECHO (apply f 71); ECHO x";
    let derivation = aps::derivation::evaluation(&session, &session.parse(text).unwrap()).unwrap();
    let rules: Vec<_> = derivation.root().walk().map(|node| node.rule()).collect();
    assert!(rules.contains(&"HOST") && !rules.contains(&"SET") && derivation.error().is_none());
    let text = derivation.to_text(100);
    assert!(text.contains("σ₁[a₁ = inZ(71)]"), "{text}");
}
