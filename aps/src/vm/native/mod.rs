//! Bytecode to machine code, with Cranelift.
//!
//! Machine code stands in for the VM's inner loop. At anything rare it stops, and leaves the
//! registers and the callers just as the VM would have them. So errors, limits, collection, host
//! functions and pauses are written once, in the VM.

mod backend;
mod convention;
mod helpers;
mod range;
mod raw;
mod stay;
mod translate;
mod unit;

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use backend::{Backend, Refusal};
pub(super) use raw::Door;
pub(super) use stay::Ending;
use unit::Unit;

use super::bytecode::Compiled;
use crate::error::{Code, Error, Result};
use crate::runtime::{Fault, InterruptHandle, system};

/// A unit is compiled once the VM has spent on it about half of the time that this will take. These
/// are in instructions that the VM runs: for any unit, and for each unit of its weight.
const HOT: usize = 60_000;
const HOT_BY_WEIGHT: usize = 6_000;
/// A program of many lukewarm units would spend most of its time in the compiler. So after each
/// batch of units the next must be hotter, up to this many times.
const BATCH: usize = 8;
const MOST_THRIFT: usize = 8;

/// What Cranelift is given to work in.
const STACK: usize = 2 << 20;
const BYTES_BY_WEIGHT: usize = 32 << 10;

/// The machine code of one program, which all the threads that run it share.
#[derive(Default)]
pub(super) struct Native {
    /// In the order of their starts. A program that makes few steps never needs them.
    candidates: OnceLock<Box<[Candidate]>>,
    compiled_units: AtomicUsize,
    state: Mutex<State>,
}

struct Candidate {
    unit: Unit,
    /// The steps that the VM is still to spend on it.
    patience: AtomicU64,
    door: OnceLock<Option<Door>>,
}

#[derive(Default)]
enum State {
    #[default]
    Unused,
    Ready(Box<Backend>),
    /// The system has refused. What was compiled until then may still be running.
    Stopped(String, #[expect(dead_code, reason = "it owns the pages")] Option<Box<Backend>>),
}

impl Native {
    /// The door of the unit that starts at `place`, if `steps` more make it hot enough to have one.
    #[inline]
    pub(super) fn door(&self, compiled: &Compiled, place: usize, steps: u64) -> Option<&Door> {
        let candidates = self.candidates(compiled);
        let rank = candidates.binary_search_by_key(&place, |it| it.unit.code.start).ok()?;
        let Candidate { unit, patience, door } = &candidates[rank];
        if let Some(door) = door.get() {
            return door.as_ref();
        }
        let thrift = MOST_THRIFT.min(1 + self.compiled_units() / BATCH);
        // Threads may lose each other's counts, which only delays the compiler.
        let left = patience.load(Relaxed).saturating_sub(steps / thrift as u64);
        patience.store(left, Relaxed);
        if left > 0 {
            return None;
        }
        door.get_or_init(|| self.compile(compiled, unit)).as_ref()
    }

    pub(super) fn compile_all(
        &self,
        compiled: &Compiled,
        interrupt: &InterruptHandle,
    ) -> Result<()> {
        for Candidate { unit, door, .. } in self.candidates(compiled) {
            if interrupt.take() {
                return Err(Fault::Interrupted.into_error(None));
            }
            door.get_or_init(|| self.compile(compiled, unit));
        }
        let State::Stopped(why, _) = &*self.state.lock().unwrap_or_else(PoisonError::into_inner)
        else {
            return Ok(());
        };
        let help = "`--engine auto` (in Rust, `Tier::Auto`) runs the program without it".to_owned();
        Err(Error::new(Code::NativeCode, format!("machine code cannot be made: {why}"))
            .with_help(help))
    }

    pub(super) fn compiled_units(&self) -> usize {
        self.compiled_units.load(Relaxed)
    }

    fn candidates(&self, compiled: &Compiled) -> &[Candidate] {
        let candidate = |unit: Unit| {
            let instructions = HOT + HOT_BY_WEIGHT * unit.weight(compiled);
            let patience = (instructions / unit.shortest_path(compiled)) as u64;
            Candidate { unit, patience: patience.into(), door: OnceLock::new() }
        };
        self.candidates.get_or_init(|| Unit::all(compiled).into_iter().map(candidate).collect())
    }

    #[cold]
    fn compile(&self, compiled: &Compiled, unit: &Unit) -> Option<Door> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        // Cranelift would abort if the system refused it memory.
        system::require(STACK + BYTES_BY_WEIGHT * unit.weight(compiled)).ok()?;
        match stacker::maybe_grow(STACK / 2, STACK, || state.compile(compiled, unit)) {
            Ok(door) => {
                self.compiled_units.fetch_add(door.is_some().into(), Relaxed);
                door
            }
            Err(Refusal::Unit) => None,
            Err(Refusal::System(why)) => {
                state.stop(why);
                None
            }
        }
    }
}

impl State {
    fn compile(&mut self, compiled: &Compiled, unit: &Unit) -> Result<Option<Door>, Refusal> {
        if let Self::Unused = self {
            *self = Self::Ready(Box::new(Backend::new(compiled)?));
        }
        let Self::Ready(backend) = self else { return Ok(None) };
        backend.compile(compiled, unit).map(Some)
    }

    fn stop(&mut self, why: String) {
        let backend = if let Self::Ready(it) = std::mem::take(self) { Some(it) } else { None };
        *self = Self::Stopped(why, backend);
    }
}
