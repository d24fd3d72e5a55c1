//! Outside Unix, there is only Ctrl-C.

pub const CTRL_C: i32 = 2;

pub fn listen(receive: fn(i32)) {
    // Without a handler Ctrl-C still ends the process, so a refusal is no reason to stop.
    ctrlc::set_handler(move || receive(CTRL_C)).ok();
}

pub fn die_of(signal: i32) {
    std::process::exit(128 + signal)
}
