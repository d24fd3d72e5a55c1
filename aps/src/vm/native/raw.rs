//! All the `unsafe` of this crate: calling machine code, and freeing it.
//!
//! Machine code is sound by what `translate` emits, given the [`Stay`] that [`Door::enter`] fills:
//!
//! - A slot is clamped to the table of objects, and an index is checked against that object.
//! - A register is within a window of its frame. `enter` checks the first window, and the room is
//!   tested before each further frame or caller.
//! - A function that calls checks the processor's stack, and no frame is larger than the margin.
//! - A function is called with its own number of arguments, as the program is well typed.
#![allow(unsafe_code)]

use std::mem::{ManuallyDrop, offset_of};
use std::ops::{Deref, DerefMut};

use cranelift_jit::JITModule;

use super::convention::{Room, Stay};
use super::helpers::Allocator;
use crate::vm::heap::Object;
use crate::vm::memory::{Memory, Position};

/// The most that one function takes of the processor's stack.
pub(super) const LARGEST_FRAME: usize = 16 << 10;
/// What stays free of that stack: for two frames, a helper, and a signal's handler.
const MARGIN: usize = 2 * LARGEST_FRAME + (48 << 10);
/// Deeper calls go on in a new stay, so that a thread's stack is never touched for more.
const DEEPEST: usize = 1 << 20;

/// Where machine code finds the address of an object's cells. Their number follows it.
pub(super) const WORDS: usize = offset_of!(Object, words);
pub(super) const BYTES: usize = offset_of!(Object, bytes);

/// Whether a boxed slice is its address and then its length, which Rust does not promise.
pub(super) fn objects_are_as_expected() -> bool {
    let object = Object { words: [0; 3].into(), bytes: [0; 5].into() };
    // SAFETY: the sizes are equal, as is asserted below. An object is two boxed slices, so with
    // that size it has no padding, and any initialised bytes are valid integers.
    let seen: [usize; 4] = unsafe { std::mem::transmute_copy(&object) };
    let is_slice = |at: usize, address: usize, length| {
        seen[at / size_of::<usize>()..].starts_with(&[address, length])
    };
    size_of::<usize>() == size_of::<i64>()
        && is_slice(WORDS, object.words.as_ptr().addr(), 3)
        && is_slice(BYTES, object.bytes.as_ptr().addr(), 5)
}

const _: () = assert!(size_of::<Object>() == size_of::<[usize; 4]>());

/// The pages of one program's machine code.
pub(super) struct Pages(ManuallyDrop<JITModule>);

impl Pages {
    pub(super) fn new(module: JITModule) -> Self {
        Self(ManuallyDrop::new(module))
    }
}

impl Deref for Pages {
    type Target = JITModule;

    fn deref(&self) -> &JITModule {
        &self.0
    }
}

impl DerefMut for Pages {
    fn deref_mut(&mut self) -> &mut JITModule {
        &mut self.0
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: the module is taken only here. Its doors are kept beside it in one `Native`, and
        // lent only by reference, so none is in use now and none is used later.
        unsafe { ManuallyDrop::take(&mut self.0).free_memory() }
    }
}

/// The way into one compiled unit.
pub(in crate::vm) struct Door {
    /// Executable code that takes a `&mut Stay`, and gives what the unit gives for its fuel.
    pub(super) address: usize,
    /// How many registers its program needs from the start of any frame.
    pub(super) window: usize,
}

impl Door {
    /// Runs the unit in the frame `at`, unless the thread's stack is too small. Gives the fuel
    /// that the unit gave, and the stay.
    pub(super) fn enter(
        &self,
        memory: &mut Memory,
        at: Position,
        fuel: i64,
        allowance: usize,
    ) -> Option<(i64, Stay)> {
        let stack = stacker::remaining_stack()?.checked_sub(MARGIN)?.min(DEEPEST);
        let spare_registers = memory.stack.len().checked_sub(at.base + self.window)?;
        let callers = memory.callers.get_mut(at.depth..)?;
        let last_slot = memory.heap.objects.len().checked_sub(1)?;
        let globals = memory.stack.as_mut_ptr().expose_provenance();
        let objects = memory.heap.objects.as_mut_ptr().expose_provenance();
        let headroom = &mut memory.budget.headroom;
        let mut allocator = Allocator { heap: &mut memory.heap, headroom, allowance };
        let allocator = (&raw mut allocator).expose_provenance();
        let mut stay = Stay {
            globals,
            frame: globals + at.base * size_of::<i64>(),
            base: at.base,
            callers: callers.as_mut_ptr().expose_provenance(),
            objects,
            last_slot,
            allocator,
            // A local's address is where the stack is now.
            stack_limit: allocator.saturating_sub(stack),
            room: Room::of(spare_registers, callers.len()),
            fuel,
            ..Stay::default()
        };
        let code = std::ptr::with_exposed_provenance::<()>(self.address);
        // SAFETY: `address` is a finalised door with this signature, in pages that outlive `self`.
        // The stay describes memory that is borrowed exclusively until the call returns, and that
        // the allocator neither moves nor frees. The module's comment says why the code keeps to it.
        let left = unsafe {
            std::mem::transmute::<*const (), extern "C" fn(&mut Stay) -> i64>(code)(&mut stay)
        };
        Some((left, stay))
    }
}
