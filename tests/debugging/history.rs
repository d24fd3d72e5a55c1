//! Checkpoints and the journal, on runs that are long enough to have several.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::SeqCst};

use aps::debug::{Motion, Reason};
use aps::{Context, Interpreter, Limits};

use super::{debugger, state};

#[test]
fn a_deep_run_comes_back_through_its_checkpoints() {
    let input = "CONST v (vec int) (alloc 2000);
        FUN REC down int [n:int] [
          IF (eq n 0) [ RETURN 0 ] []; VAR mine int; SET mine n; SET (nth v (div n 2)) n;
          IF (eq (mul (div n 700) 700) n) [
            ECHO n ] [];
          RETURN (add (down (sub n 1)) mine) ];
        ECHO (down 3000); ECHO (down 1500); ECHO (down 3900)";
    for memory in [1 << 30, 4 << 20] {
        let interpreter = Interpreter::new().with_limits(Limits::new().with_memory(memory));
        let mut debugger = debugger(&interpreter, input);
        debugger.break_at(5).unwrap();
        let mut states = Vec::new();
        while let Reason::Breakpoint(_) = debugger.go(Motion::Continue) {
            states.push(state(debugger.run()));
            assert!(debugger.history_size() <= memory / 2);
        }
        assert_eq!(states.len(), 11);
        let end = state(debugger.run());
        for expected in states.iter().rev() {
            debugger.go(Motion::ReverseContinue);
            assert!(state(debugger.run()) == *expected);
        }
        debugger.delete_all();
        debugger.go(Motion::Continue);
        assert_eq!(state(debugger.run()), end);
    }
}

#[test]
fn host_functions_and_the_sink_never_run_twice() {
    let calls = Arc::new(AtomicI64::new(0));
    let counter = || {
        let calls = calls.clone();
        move || calls.fetch_add(1, SeqCst)
    };
    let (on_echo, on_fill, on_back, on_fail, on_pair) =
        (counter(), counter(), counter(), counter(), counter());
    let mut interpreter = Interpreter::new().with_sink(move |_| _ = on_echo());
    interpreter.register("tick", counter());
    interpreter.register("pair", move || vec![on_pair(), 0]);
    interpreter.register("fill", move |v: &mut [i64]| v.fill(on_fill()));
    interpreter.register("fail", move || Err::<(), _>(format!("at {}", on_fail())));
    interpreter.register(
        "back",
        move |context: &mut Context<'_>, f: aps::TypedFunction<(i64,), i64>| {
            f.call(context, (on_back(),))
        },
    );
    let input = "VAR x int; ECHO (tick); CONST v (vec int) (pair); CALL fill v;
        FUN f int [n:int] [ SET x (add n (tick)); ECHO x; RETURN x ]; ECHO (back f); CALL fail";
    let mut debugger = debugger(&interpreter, input);
    let mut states = Vec::new();
    let mut passes = Vec::new();
    for _ in 0..2 {
        while let Reason::Arrived = debugger.go(Motion::Step) {
            states.push((state(debugger.run()), debugger.echoed(9)));
        }
        assert_eq!(debugger.error().unwrap().message(), "`fail` failed: at 8");
        assert!(matches!(debugger.go(Motion::ReverseContinue), Reason::Start));
        passes.push(std::mem::take(&mut states));
    }
    assert_eq!(passes[0], passes[1]);
    assert_eq!(passes[0].last().unwrap().1, (3, vec![0, 9, 9]));
    assert_eq!(calls.load(SeqCst), 9);
}

#[test]
fn the_oldest_is_forgotten_when_the_output_fills_the_history() {
    let memory = 256 << 10;
    let interpreter = Interpreter::new().with_limits(Limits::new().with_memory(memory));
    let input = "VAR i int; SET i 0; WHILE (lt i 20000) [ ECHO i; SET i (add i 1) ]";
    let mut debugger = debugger(&interpreter.with_sink(|_| ()), input);
    assert!(matches!(debugger.go(Motion::Continue), Reason::End));
    assert!(debugger.history_size() <= memory);
    assert!(matches!(debugger.go(Motion::ReverseContinue), Reason::Forgotten));
    let (oldest, _) = debugger.echoed(0);
    assert!((10_000..19_000).contains(&oldest), "{oldest}");
    assert!(matches!(debugger.go(Motion::Continue), Reason::End));
    assert_eq!(debugger.echoed(2), (20_000, vec![19_998, 19_999]));
}
