//! A program whose calls go through Rust and back does the same on both engines, and in slices.
#![no_main]

use aps::vm::{self, Vm};
use aps::{Code, Context, Error, Interpreter, Outcome, TypedFunction};
use aps_fuzz::{limits, spelt};

fn apply(context: &mut Context, f: TypedFunction<(i64,), i64>, n: i64) -> aps::Result<i64> {
    f.call(context, (n,))
}

fn reverse(items: &mut [i64]) -> i64 {
    items.reverse();
    items.len() as i64
}

libfuzzer_sys::fuzz_target!(|input: (u8, u8, &[u8])| {
    let (slice, seed, choices) = input;
    let body = spelt(choices).replace("(f ", "(apply f ").replace("(len ", "(reverse ");
    let text = format!("PROC main [] [ {body} ]");

    let mut interpreter = Interpreter::new().with_limits(limits());
    interpreter.register("apply", apply);
    interpreter.register("reverse", reverse);
    if interpreter.eval(&text).is_err() {
        return;
    }
    let mut vm = Vm::new().with_limits(limits()).with_erratic_tiers(seed.into());
    vm.register("apply", apply);
    vm.register("reverse", reverse);
    let checked = vm.parse(&text).and_then(|program| vm.typecheck(&program));
    vm.run(&vm::compile(&checked.expect("it is well typed"))).expect("it only defines `main`");

    let results =
        [interpreter.call("main", ()), vm.call("main", ()), in_slices(&mut vm, slice.into())];
    // The point at which memory runs out is each engine's own.
    if !results.iter().any(|it| it.as_ref().is_err_and(|error| error.code() == Code::MemoryLimit)) {
        let [reference, whole, sliced] = results.map(observed);
        assert_eq!(reference, whole, "the engines differ on\n{text}");
        assert_eq!(whole, sliced, "slices differ on\n{text}");
    }
});

fn in_slices(vm: &mut Vm, steps: u64) -> aps::Result<Outcome> {
    let call = vm.start("main", ())?;
    loop {
        if let Some(outcome) = vm.resume(&call, steps + 1)? {
            return Ok(outcome);
        }
    }
}

fn observed(result: Result<Outcome, Error>) -> String {
    match result {
        Ok(outcome) => format!("{:?} in {} steps", outcome.output(), outcome.steps()),
        Err(error) => {
            let calls: Vec<_> = error.calls().iter().map(ToString::to_string).collect();
            format!("{:?} {error} {:?} {calls:?}", error.output(), error.span())
        }
    }
}
