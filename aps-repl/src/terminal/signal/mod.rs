//! Signals. Each asks the work in progress to stop, so that nothing printed is lost and nothing
//! started is left behind. Ctrl-C stops only that work; any other signal then ends the process.

#[cfg(not(unix))]
mod portable;
#[cfg(unix)]
mod unix;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use aps::InterruptHandle;
#[cfg(not(unix))]
use portable as system;
#[cfg(unix)]
use unix as system;

use crate::failure::Exit;

/// How long we wait for work to stop, and then for the output: its reader may have stalled.
const GRACE: Duration = Duration::from_secs(3);

type Action = Box<dyn FnOnce() + Send>;

struct State {
    /// How to stop the work in progress, until it has been asked to.
    stop: Option<Action>,
    is_working: bool,
    /// The signal that ends the process, as soon as the work has stopped.
    fatal: Option<i32>,
    survives_ctrl_c: bool,
}

static STATE: Mutex<State> =
    Mutex::new(State { stop: None, is_working: false, fatal: None, survives_ctrl_c: false });
static LAST_ACTIONS: Mutex<Vec<Action>> = Mutex::new(Vec::new());
/// Held by whatever must not be cut short, and by the end itself.
static UNDISTURBED: Mutex<()> = Mutex::new(());

/// Takes over the signals that would end the process.
pub fn listen() {
    system::listen(receive);
}

/// Adds something to do if a signal ends the process. The last one added is done first.
pub fn before_the_end(action: impl FnOnce() + Send + 'static) {
    lock(&LAST_ACTIONS).push(Box::new(action));
}

/// From now on, Ctrl-C never ends the process: a session must outlive it.
pub fn survive_ctrl_c() {
    lock(&STATE).survives_ctrl_c = true;
}

/// Runs `work`. The first signal meanwhile calls `stop`.
pub fn stopping_with<T>(stop: impl FnOnce() + Send + 'static, work: impl FnOnce() -> T) -> T {
    set_work(Some(Box::new(stop)));
    end_if_asked();
    let result = work();
    set_work(None);
    result
}

/// Runs `work`, which a signal interrupts through `handle`.
pub fn interruptible<T>(handle: InterruptHandle, work: impl FnOnce() -> T) -> T {
    let late = handle.clone();
    let result = stopping_with(move || handle.interrupt(), work);
    late.clear();
    result
}

/// Runs a short piece of work, which no signal ends halfway.
pub fn undisturbed<T>(work: impl FnOnce() -> T) -> T {
    let _held = lock(&UNDISTURBED);
    work()
}

/// Ends the process if a signal has asked for that. The work that it stopped has been reported.
pub fn end_if_asked() {
    let fatal = lock(&STATE).fatal;
    if let Some(signal) = fatal {
        end(signal);
    }
}

fn set_work(stop: Option<Action>) {
    let mut state = lock(&STATE);
    state.is_working = stop.is_some();
    state.stop = stop;
}

fn receive(signal: i32) {
    let mut state = lock(&STATE);
    let stop = state.stop.take();
    let goes_on = signal == system::CTRL_C && (stop.is_some() || state.survives_ctrl_c);
    if let Some(stop) = stop {
        stop();
    }
    if goes_on {
        return;
    }
    state.fatal = Some(signal);
    let is_working = state.is_working;
    drop(state);
    if is_working {
        thread::sleep(GRACE);
    }
    end(signal);
}

fn end(signal: i32) -> ! {
    let _held = lock(&UNDISTURBED);
    let give_up = move || {
        thread::sleep(GRACE);
        exit(signal)
    };
    // Without this thread, the worst is that we wait for the reader.
    thread::Builder::new().spawn(give_up).ok();
    while let Some(action) = lock(&LAST_ACTIONS).pop() {
        action();
    }
    exit(signal)
}

fn exit(signal: i32) -> ! {
    if signal != system::CTRL_C {
        system::die_of(signal);
    }
    std::process::exit(Exit::Interrupted as i32)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
