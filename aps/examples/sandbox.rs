//! Code from strangers, under limits and a deadline. Whatever it does, the host goes on.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use aps::{Interpreter, Limits, Outcome};

/// Runs `code` on a clone, which is stopped after `deadline`.
fn run(sandbox: &Interpreter, code: &str, deadline: Duration) -> aps::Result<Outcome> {
    let mut interpreter = sandbox.clone();
    let (handle, (_running, ended)) = (interpreter.interrupt_handle(), mpsc::channel::<()>());
    thread::spawn(move || {
        // This wakes early when the run ends, and by then nobody is left to interrupt.
        ended.recv_timeout(deadline).ok();
        handle.interrupt();
    });
    interpreter.eval(code)
}

fn main() {
    let limits = Limits::new()
        .with_source_size(10_000)
        .with_steps(100_000)
        .with_depth(500)
        .with_memory(1 << 20);
    let mut sandbox = Interpreter::new().with_limits(limits);
    sandbox.register("nap", || thread::sleep(Duration::from_millis(10)));

    for code in [
        "ECHO (mul 6 7)",
        "ECHO true",
        "WHILE true []",
        "PROC REC dig [] [ CALL dig ]; CALL dig",
        "ECHO (len (alloc 1000000000))",
        "WHILE true [ CALL nap ]",
    ] {
        match run(&sandbox, code, Duration::from_millis(500)) {
            Ok(outcome) => println!("{code:40} echoes {:?}", outcome.output()),
            Err(error) => println!("{code:40} {}: {}", error.code(), error.message()),
        }
    }
}
