//! What machine code and Rust agree on.
//!
//! A compiled function takes the room, the fuel, its closure and its arguments. It gives the fuel
//! that is left and its result. Negative fuel means that it has stopped: it has written its frame
//! where the VM keeps it, and each caller does the same in turn.

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{AbiParam, Signature};
use cranelift_codegen::isa::CallConv;

/// The fuel that a function gives when it has stopped.
pub(super) const STOPPED: i64 = -1;
/// What a helper gives when the VM must do the work. A true result like it only takes longer.
pub(super) const DECLINED: i64 = i32::MIN as i64;

/// The state of one stay in machine code, which a reserved register points to.
#[repr(C)]
#[derive(Default)]
pub(super) struct Stay {
    /// The address of the first frame.
    pub globals: usize,
    /// The address of the frame that the stay starts in, and its place in the stack.
    pub frame: usize,
    pub base: usize,
    /// The address of the first caller that is not in use.
    pub callers: usize,
    /// The table of objects does not move or grow during a stay.
    pub objects: usize,
    pub last_slot: usize,
    pub allocator: usize,
    /// The lowest address at which the processor's stack may take a further call.
    pub stack_limit: usize,
    pub room: u32,

    pub room_at_stop: u32,
    pub fuel: i64,
    /// The instruction that it stopped at, or its complement if that one fails.
    pub next: i64,
    /// What a failing instruction reads. Nothing else of its frame is written.
    pub operands: [i64; 3],
    pub result: i64,
}

/// The registers and the callers that the VM has made room for, as two counters in one word. Each
/// overflows into a guard bit just as the VM would stop to make more, so one test serves both.
pub(super) struct Room;

impl Room {
    pub(super) const MOST_REGISTERS: u32 = (1 << 16) - 1;
    const MOST_CALLS: u32 = (1 << 14) - 1;
    pub(super) const CALLS_SHIFT: u32 = 17;
    pub(super) const GUARDS: u32 = 1 << 16 | 1 << 31;

    pub(super) fn of(spare_registers: usize, spare_calls: usize) -> u32 {
        let taken = |most: u32, spare| (most as usize).saturating_sub(spare) as u32;
        Self::taken(
            taken(Self::MOST_REGISTERS, spare_registers),
            taken(Self::MOST_CALLS, spare_calls),
        )
    }

    /// What to add for some calls, whose last frame is this many registers further.
    pub(super) fn taken(registers: u32, calls: u32) -> u32 {
        registers | calls << Self::CALLS_SHIFT
    }

    /// The inverse of [`taken`](Self::taken).
    pub(super) fn split(taken: u32) -> (usize, usize) {
        ((taken & Self::MOST_REGISTERS) as usize, (taken >> Self::CALLS_SHIFT) as usize)
    }
}

pub(super) fn signature(parameters: usize) -> Signature {
    let mut signature = Signature::new(CallConv::Tail);
    signature.params.push(AbiParam::new(I32));
    signature.params.extend(std::iter::repeat_n(AbiParam::new(I64), 2 + parameters));
    signature.returns.extend([AbiParam::new(I64); 2]);
    signature
}

/// That of a function of Rust, or of one that Rust calls, over words.
pub(super) fn foreign_signature(convention: CallConv, parameters: usize) -> Signature {
    let mut signature = Signature::new(convention);
    signature.params.extend(std::iter::repeat_n(AbiParam::new(I64), parameters));
    signature.returns.push(AbiParam::new(I64));
    signature
}
