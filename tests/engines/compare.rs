//! Runs one program on both engines. The fuzz targets share this file.

use aps::vm::{self, Vm};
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

/// Asserts that the engines cannot be told apart, and gives the code of the error if there is one.
pub fn assert_same(checked: &CheckedProgram, limits: Limits) -> Option<Code> {
    let (mut interpreter, mut vm) =
        (Interpreter::new().with_limits(limits), Vm::new().with_limits(limits));
    let results = [interpreter.run(checked), vm.run(&vm::compile(checked))];
    let codes = results.each_ref().map(|result| result.as_ref().err().map(Error::code));
    // Only the point at which memory runs out may differ.
    if codes.contains(&Some(Code::MemoryLimit)) {
        return Some(Code::MemoryLimit);
    }
    let text = checked.source_text().text();
    assert_eq!(observed(&results[0]), observed(&results[1]), "the engines differ on\n{text}");
    for (name, _) in checked.definitions().take(50) {
        let codes = |error: Error| error.code();
        assert_eq!(
            interpreter.get::<i64>(name).map_err(codes),
            vm.get(name).map_err(codes),
            "`{name}` in\n{text}"
        );
    }
    codes[0]
}
