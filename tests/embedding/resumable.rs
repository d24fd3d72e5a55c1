//! Calls that the VM runs a few steps at a time.

use aps::vm::{Resumable, Tier, Vm};
use aps::{Code, Context, Limits, Outcome, TypedFunction};

use super::{code, load};

const SCRIPT: &str = "
    VAR total int; SET total 0;
    FUN half int [n:int] (div n 2);
    FUN REC sum int [n:int] [
      IF (eq n 0) [ RETURN 0 ] [
        CONST mine (vset (alloc 50) 0 n);
        VAR i int; SET i 0; WHILE (lt i 3) [ SET total (add total 1); SET i (add i 1) ];
        ECHO (half n);
        RETURN (add (sum (sub n 1)) (nth mine 0)) ] ];
    FUN REC fail int [n:int] (add (div 1 n) (fail (sub n 1)));
    PROC litter [] [ VAR i int; SET i 0; WHILE (lt i 300) [ CONST v (vset (alloc 50) 0 i); SET i (add i 1) ] ]";

fn loaded(limits: Limits) -> Vm {
    let mut vm = Vm::new().with_tier(Tier::Native).with_limits(limits);
    load(&mut vm, SCRIPT).unwrap();
    vm
}

/// The outcome, and how many times the call was resumed.
fn finish(vm: &mut Vm, call: &Resumable, steps: u64) -> aps::Result<(Outcome, u64)> {
    let mut times = 1;
    loop {
        match vm.resume(call, steps)? {
            Some(outcome) => return Ok((outcome, times)),
            None => times += 1,
        }
    }
}

#[test]
fn a_call_in_slices_is_the_same_call() {
    for vm in [
        Vm::new().with_tier(Tier::Vm),
        Vm::new().with_tier(Tier::Native),
        Vm::new().with_erratic_tiers(1),
    ] {
        assert_slices_are_the_same_call(vm);
    }
}

fn assert_slices_are_the_same_call(mut vm: Vm) {
    load(&mut vm, SCRIPT).unwrap();
    let whole = vm.call("sum", (400,)).unwrap();
    let failure = vm.call("fail", (20,)).unwrap_err();
    for steps in [1, 2, 7, 1_024, 1_025, whole.steps(), u64::MAX] {
        let call = vm.start("sum", (400,)).unwrap();
        assert!(vm.resume(&call, 0).unwrap().is_none());
        let (sliced, times) = finish(&mut vm, &call, steps).unwrap();
        assert_eq!(format!("{sliced:?}"), format!("{whole:?}"));
        assert_eq!(times, whole.steps().div_ceil(steps));
        assert_eq!(code(vm.resume(&call, 1)), Some(Code::WrongEnvironment));

        let call = vm.start("fail", (20,)).unwrap();
        let error = finish(&mut vm, &call, steps).unwrap_err();
        assert_eq!(
            format!("{error} {:?}", error.calls()),
            format!("{failure} {:?}", failure.calls())
        );
    }
}

#[test]
fn calls_wait_side_by_side_through_other_calls_and_collections() {
    let mut vm = loaded(Limits::new().with_memory(100_000));
    let sum = vm.function("sum").unwrap();
    let mut waiting =
        vec![vm.start("sum", (10,)).unwrap(), vm.start_function(&sum, (20,)).unwrap()];
    let mut results = Vec::new();
    while let Some(call) = waiting.pop() {
        match vm.resume(&call, 3).unwrap() {
            Some(outcome) => results.push(outcome.get::<i64>().unwrap()),
            None => waiting.insert(0, call),
        }
        vm.call("litter", ()).unwrap();
    }
    assert_eq!((results, vm.get::<i64>("total").unwrap()), (vec![55, 210], 90));
}

#[test]
fn a_waiting_call_is_cloned_with_its_machine_and_lost_with_its_program() {
    let mut vm = loaded(Limits::new());
    let call = vm.start("sum", (4,)).unwrap();
    vm.resume(&call, 5).unwrap();
    let mut copy = vm.clone();
    copy.set("total", 100).unwrap();
    assert_eq!(finish(&mut copy, &call, 2).unwrap().0.output(), [2, 1, 1, 0]);
    assert_eq!((copy.get::<i64>("total").unwrap(), vm.get::<i64>("total").unwrap()), (109, 3));

    assert!(vm.resume(&call, 1).unwrap().is_none());
    load(&mut vm, SCRIPT).unwrap();
    assert_eq!(code(vm.resume(&call, 1)), Some(Code::WrongEnvironment));
}

#[test]
fn the_limits_hold_for_a_whole_call_and_for_all_that_wait() {
    let mut vm = loaded(Limits::new().with_steps(50).with_memory(100_000));
    let call = vm.start("litter", ()).unwrap();
    assert_eq!(code(finish(&mut vm, &call, 7)), Some(Code::StepLimit));

    let call = vm.start("litter", ()).unwrap();
    vm.interrupt_handle().interrupt();
    assert_eq!(code(vm.resume(&call, 1)), Some(Code::Interrupted));

    for _ in 0..1_000 {
        drop(vm.start("litter", ()).unwrap());
    }
    let held: aps::Result<Vec<_>> = (0..1_000).map(|_| vm.start("litter", ())).collect();
    assert_eq!(code(held), Some(Code::MemoryLimit));
    assert_eq!(code(vm.call("half", (2,))), None);
}

#[test]
fn a_call_pauses_only_once_its_host_function_has_returned() {
    let mut vm = Vm::new();
    vm.register("each", |context: &mut Context, n: i64, p: TypedFunction<(), ()>| {
        *context.state::<u8>()? += 1;
        (0..n).try_for_each(|_| p.call(context, ()))
    });
    let script = "VAR n int; SET n 0; PROC tick [] [ SET n (add n 1) ];
                  PROC main [] [ CALL each 10 tick; CALL tick; CALL each 1 tick ]";
    load(&mut vm, script).unwrap();
    let call = vm.start("main", ()).unwrap();
    let mut hosts = 0_u8;
    assert!(vm.lend(&mut hosts).resume(&call, 3).unwrap().is_none());
    assert_eq!((vm.get::<i64>("n").unwrap(), hosts), (10, 1));
    assert_eq!(vm.lend(&mut hosts).resume(&call, 3).unwrap().unwrap().steps(), 13);
}
