//! Ctrl-C. It asks the work in progress to stop, so that nothing already printed is lost.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, Once, PoisonError};

use aps::InterruptHandle;

use crate::failure::Exit;

type Stop = Box<dyn FnOnce() + Send>;

static STOP: Mutex<Option<Stop>> = Mutex::new(None);
static SURVIVES: AtomicBool = AtomicBool::new(false);

/// Runs `work`. The first Ctrl-C meanwhile calls `stop`; any other ends the process.
pub fn stopping_with<T>(stop: impl FnOnce() + Send + 'static, work: impl FnOnce() -> T) -> T {
    replace(Some(Box::new(stop)));
    install();
    let result = work();
    replace(None);
    result
}

/// Runs `work`, which Ctrl-C interrupts through `handle`.
pub fn interruptible<T>(handle: InterruptHandle, work: impl FnOnce() -> T) -> T {
    let late = handle.clone();
    let result = stopping_with(move || handle.interrupt(), work);
    late.clear();
    result
}

/// From now on, Ctrl-C never ends the process: a session must outlive it.
pub fn survive() {
    SURVIVES.store(true, Ordering::Relaxed);
    install();
}

fn replace(stop: Option<Stop>) -> Option<Stop> {
    std::mem::replace(&mut STOP.lock().unwrap_or_else(PoisonError::into_inner), stop)
}

fn install() {
    static INSTALLED: Once = Once::new();
    let handler = || match replace(None) {
        Some(stop) => stop(),
        None if SURVIVES.load(Ordering::Relaxed) => {}
        None => std::process::exit(Exit::Interrupted as i32),
    };
    // Without a handler Ctrl-C still ends the process, so a refusal is no reason to stop.
    INSTALLED.call_once(|| drop(ctrlc::set_handler(handler)));
}
