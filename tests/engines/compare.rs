//! Runs one program on every engine. The fuzz targets share this file.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use aps::vm::{self, Bytecode, Tier, Vm};
use aps::{CheckedProgram, Code, Error, Interpreter, Limits, Outcome};

/// Everything that a user can see of a run.
fn observed(result: &Result<Outcome, Error>) -> String {
    match result {
        Ok(outcome) => {
            format!("{:?} {:?} in {} steps", outcome.output(), outcome.value(), outcome.steps())
        }
        Err(error) => {
            let calls: Vec<_> = error.calls().iter().map(ToString::to_string).collect();
            format!("{:?} {error:?} {:?} {calls:?}", error.output(), error.labels())
        }
    }
}

/// No data takes this many times more memory on one engine than on the other.
const MORE_ROOM: usize = 64;

fn code(result: &Result<Outcome, Error>) -> Option<Code> {
    result.as_ref().err().map(Error::code)
}

fn ran_out(result: &Result<Outcome, Error>) -> bool {
    code(result) == Some(Code::MemoryLimit)
}

fn output(result: &Result<Outcome, Error>) -> &[i64] {
    match result {
        Ok(outcome) => outcome.output(),
        Err(error) => error.output(),
    }
}

/// Asserts that the engines cannot be told apart, and gives the code of the error if there is one.
pub fn assert_same(checked: &CheckedProgram, limits: Limits) -> Option<Code> {
    assert_agree(checked, &vm::compile(checked), limits)
}

/// The same, with the VM's code apart, so that a test can give it another program.
pub fn assert_agree(checked: &CheckedProgram, bytecode: &Bytecode, limits: Limits) -> Option<Code> {
    match compare(checked, bytecode, limits) {
        Ending::Alike(code) => return code,
        Ending::BothRanOut => {}
        Ending::OneRanOut => {
            let roomier = limits.with_memory(limits.memory().saturating_mul(MORE_ROOM));
            let ending = compare(checked, bytecode, roomier);
            let text = checked.source_text().text();
            assert!(matches!(ending, Ending::Alike(_)), "more room is not enough for\n{text}");
        }
    }
    Some(Code::MemoryLimit)
}

/// Runs in the VM, in machine code, and back and forth. Even memory runs out at the same point.
pub fn assert_tiers_agree(
    bytecode: &Bytecode,
    limits: Limits,
) -> (Vec<Vm>, Result<Outcome, Error>) {
    let mut vms = vec![Vm::new().with_limits(limits).with_tier(Tier::Vm)];
    let expected = vms[0].run(bytecode);
    // The seeds differ from one program to the next, and yet a failure can be repeated.
    let seed = BuildHasherDefault::<DefaultHasher>::new().hash_one((observed(&expected), limits));
    let erratic = |seed| Vm::new().with_erratic_tiers(seed);
    for vm in [erratic(seed), Vm::new().with_tier(Tier::Native), erratic(!seed)] {
        let mut vm = vm.with_limits(limits);
        assert_eq!(
            observed(&expected),
            observed(&vm.run(bytecode)),
            "the tiers differ on\n{bytecode}"
        );
        vms.push(vm);
    }
    (vms, expected)
}

/// Only the point at which memory runs out may differ.
enum Ending {
    Alike(Option<Code>),
    OneRanOut,
    BothRanOut,
}

fn compare(checked: &CheckedProgram, bytecode: &Bytecode, limits: Limits) -> Ending {
    let text = checked.source_text().text();
    let mut interpreter = Interpreter::new().with_limits(limits);
    let reference = interpreter.run(checked);
    let (vms, compiled) = assert_tiers_agree(bytecode, limits);

    if ran_out(&reference) || ran_out(&compiled) {
        let stopped_short = |one, other| ran_out(one) && output(other).starts_with(output(one));
        assert!(
            stopped_short(&reference, &compiled) || stopped_short(&compiled, &reference),
            "the outputs differ before memory runs out in\n{text}"
        );
        if ran_out(&reference) && ran_out(&compiled) {
            return Ending::BothRanOut;
        }
        return Ending::OneRanOut;
    }

    assert_eq!(observed(&reference), observed(&compiled), "the engines differ on\n{text}");
    for (name, _) in checked.definitions().take(50) {
        let expected = interpreter.get::<i64>(name).map_err(|error| error.code());
        for vm in &vms {
            assert_eq!(expected, vm.get(name).map_err(|error| error.code()), "`{name}` in\n{text}");
        }
    }
    Ending::Alike(code(&reference))
}
