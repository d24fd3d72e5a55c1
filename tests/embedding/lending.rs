//! Data that Rust lends: its own state, and slices.

use aps::vm::{self, Vm};
use aps::{Code, Context, Interpreter, Limits, TypedFunction};

use super::{code, load};

/// It cannot be shared between threads, and need not be.
#[derive(Default)]
struct World {
    moves: Vec<std::rc::Rc<i64>>,
}

fn step(context: &mut Context, n: i64) -> aps::Result<()> {
    context.state::<World>()?.moves.push(n.into());
    Ok(())
}

on_each_engine!(a_host_function_reaches_what_is_lent_for_one_call, |engine, run| {
    engine.register("step", step);
    engine.register("again", |context: &mut Context, p: TypedFunction<(), ()>| p.call(context, ()));
    run(
        &mut engine,
        "PROC one [] [ CALL step 1 ]; PROC walk [n:int] [ CALL step n; CALL again one ]",
    )
    .unwrap();
    let walk = engine.function("walk").unwrap();
    let mut world = World::default();
    engine.lend(&mut world).call("walk", (2,)).unwrap();
    engine.lend(&mut world).call_function(&walk, (3,)).unwrap();
    walk.typed::<(i64,), ()>().unwrap().call(&mut engine.lend(&mut world), (4,)).unwrap();
    assert_eq!(world.moves.iter().map(|n| **n).collect::<Vec<_>>(), [2, 1, 3, 1, 4, 1]);

    for error in [engine.call("walk", (2,)), engine.lend(&mut 0).call("walk", (2,))] {
        let error = error.unwrap_err();
        assert_eq!((error.code(), error.position().unwrap().column()), (Code::Host, 50));
        assert!(error.message().ends_with("World` is lent to this run"), "{error}");
    }
});

#[test]
fn a_whole_program_can_be_lent_to() {
    let mut world = World::default();
    let mut interpreter = Interpreter::new();
    interpreter.register("step", step);
    interpreter.lend(&mut world).eval("CALL step 1").unwrap();
    let mut vm = Vm::new();
    vm.register("step", step);
    let bytecode = vm::compile(&vm.typecheck(&vm.parse("CALL step 2").unwrap()).unwrap());
    vm.lend(&mut world).run(&bytecode).unwrap();
    vm.lend(&mut world).reload(&bytecode).unwrap();
    assert_eq!(world.moves.len(), 3);
}

/// Among them is the word with which the VM marks a cell that is not set.
const AWKWARD: [i64; 4] = [i64::MIN, -0x6b1d_3a5f, 0, i64::MAX];

on_each_engine!(a_host_function_takes_slices, |engine, run| {
    engine.register("last", |v: &[i64]| v[v.len() - 1]);
    engine.register("copy", |from: &[i64], to: &mut [i64]| to.copy_from_slice(from));
    engine.register("spoil", |v: &mut [i64]| {
        v.fill(0);
        Err::<(), _>("no")
    });
    engine.define("awkward", AWKWARD.to_vec()).unwrap();
    engine.define("v", vec![1; 4]).unwrap();
    let program = "CONST same v; CALL copy awkward v; ECHO (nth same 1); ECHO (last same);
                   PROC fail [] [ CALL spoil v ]; FUN unset int [] (last (vset (alloc 2) 1 0))";
    assert_eq!(run(&mut engine, program).unwrap().output(), [AWKWARD[1], AWKWARD[3]]);
    assert_eq!(code(engine.call("fail", ())), Some(Code::Host));
    assert_eq!(engine.get::<Vec<i64>>("v").unwrap(), AWKWARD);
    assert_eq!(code(engine.call("unset", ())), Some(Code::Unset));
});

on_each_engine!(rust_passes_slices_and_reads_back_what_the_script_wrote, |engine, run| {
    engine = engine.with_limits(Limits::new().with_memory(200_000));
    let program = "FUN shift int [from:(vec int), to:(vec int)] [
                     VAR i int; SET i 1;
                     WHILE (lt i (len from)) [ SET (nth to (sub i 1)) (nth from i); SET i (add i 1) ];
                     WHILE (lt i 2000) [ CONST litter (vec int) (alloc 100); SET i (add i 1) ];
                     RETURN (len to) ]";
    run(&mut engine, program).unwrap();
    let mut to = [7; 4];
    engine.call("shift", (&AWKWARD, &mut to)).unwrap();
    assert_eq!(to, [AWKWARD[1], 0, i64::MAX, 7]);

    let shift = engine.function("shift").unwrap().typed::<(&[i64], &mut [i64]), i64>().unwrap();
    for n in 1..3 {
        let from = vec![n; 3];
        assert_eq!(shift.call(&mut engine, (&from, &mut to[1..])).unwrap(), 3);
        assert_eq!(to, [AWKWARD[1], n, n, 7]);
    }
    assert_eq!(shift.call(&mut engine, (&[], &mut [])).unwrap(), 0);
    assert_eq!(code(shift.call(&mut engine, (&[9; 6], &mut to))), Some(Code::OutOfBounds));
    assert_eq!(to, [AWKWARD[1], 2, 2, 7]);
    assert_eq!(code(shift.call(&mut engine, (&[0; 30_000], &mut to))), Some(Code::MemoryLimit));
});
