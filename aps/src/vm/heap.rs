//! Vectors, boxed variables and closures, and the collector that frees them.
//!
//! A reference is a word like any other: an object's slot, and above it an offset in disguise.
//! Registers have no tags, so the collector keeps whatever a live word could refer to. An integer
//! that happens to look like a reference can only keep garbage a little longer.

use super::instruction::Layout;

/// Marks a word that was never set. A cell that really holds it says so in [`Object::bytes`].
pub(super) const UNSET: i64 = -0x6b1d_3a5f;
/// The upper half of a reference at offset zero. Few integers come near it.
pub(super) const DISGUISE: u32 = 0x5a5a_0000;

/// Freed objects of up to this many words keep their memory for the next one, up to this many each.
const SMALL: usize = 4;
const SPARES: usize = 4096;

#[derive(Clone, Default)]
pub(super) struct Object {
    /// Integers or references. A closure has its entry, then its captures.
    pub words: Box<[i64]>,
    /// Booleans, where 0 is unset, 1 false and 2 true. Beside words, which of them hold [`UNSET`].
    pub bytes: Box<[u8]>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Free,
    Leaf,
    Branch,
    MarkedLeaf,
    MarkedBranch,
}

#[derive(Clone, Default)]
pub(super) struct Heap {
    pub objects: Vec<Object>,
    states: Vec<State>,
    used: Vec<u32>,
    /// The free slots, by the number of words that they still hold.
    free: [Vec<u32>; SMALL + 1],
    /// What was alive at the last collection, plus all that was allocated since.
    pub bytes: usize,
}

#[inline(always)]
pub(super) fn slot(reference: i64) -> usize {
    reference as u32 as usize
}

#[inline(always)]
pub(super) fn offset(reference: i64) -> usize {
    ((reference >> 32) as u32 ^ DISGUISE) as usize
}

/// The address of a vector's element.
#[inline(always)]
pub(super) fn element(vector: i64, offset: usize) -> i64 {
    vector ^ ((offset as i64) << 32)
}

impl Object {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.words.len().max(self.bytes.len())
    }

    /// What a cell holds, whatever the layout.
    pub(super) fn get(&self, offset: usize) -> Option<i64> {
        match (self.words.get(offset), self.bytes.get(offset)) {
            (Some(&UNSET), mark) => (mark == Some(&1)).then_some(UNSET),
            (Some(&word), _) => Some(word),
            (None, byte) => byte?.checked_sub(1).map(i64::from),
        }
    }

    /// Writes a cell, whatever the layout.
    pub(super) fn set(&mut self, offset: usize, value: i64) {
        let Some(word) = self.words.get_mut(offset) else {
            return self.bytes[offset] = value as u8 + 1;
        };
        *word = value;
        if value == UNSET {
            if self.bytes.is_empty() {
                self.bytes = vec![0; self.words.len()].into();
            }
            self.bytes[offset] = 1;
        }
    }
}

impl Heap {
    /// What an object costs beyond its cells: its slot, and the allocator's header.
    const OVERHEAD: usize = size_of::<Object>() + 32;

    /// The memory that an object is counted for. Slots and offsets must fit in half a word.
    #[inline]
    pub(super) fn cost(&self, layout: Layout, length: usize) -> usize {
        let cell = if layout == Layout::Booleans { 1 } else { size_of::<i64>() };
        match u32::try_from(length.max(self.used.len() + 1)) {
            Ok(_) => length.saturating_mul(cell).saturating_add(Self::OVERHEAD),
            Err(_) => usize::MAX,
        }
    }

    /// Makes an object of unset cells, whose [cost](Self::cost) must have been reserved.
    #[inline]
    pub(super) fn allocate(&mut self, layout: Layout, length: usize) -> i64 {
        self.bytes += self.cost(layout, length);
        let words = if layout == Layout::Booleans { 0 } else { length };
        let slot = self.free.get_mut(words).and_then(Vec::pop).or_else(|| self.free[0].pop());
        let slot = slot.unwrap_or_else(|| {
            self.objects.push(Object::default());
            self.states.push(State::Free);
            self.objects.len() as u32 - 1
        });
        let object = &mut self.objects[slot as usize];
        match layout {
            Layout::Booleans => object.bytes = vec![0; length].into(),
            _ if object.words.len() == length => object.words.fill(UNSET),
            _ => object.words = vec![UNSET; length].into(),
        }
        self.states[slot as usize] =
            if layout == Layout::References { State::Branch } else { State::Leaf };
        self.used.push(slot);
        i64::from(DISGUISE) << 32 | i64::from(slot)
    }

    #[inline]
    pub(super) fn object(&mut self, reference: i64) -> &mut Object {
        &mut self.objects[slot(reference)]
    }

    /// Frees the objects that `roots` do not reach.
    pub(super) fn collect(&mut self, roots: &[i64]) {
        let Self { objects, states, used, free, bytes } = self;
        let mut pending = vec![roots];
        while let Some(words) = pending.pop() {
            for &word in words {
                let Some(object) = objects.get(slot(word)).filter(|it| offset(word) <= it.len())
                else {
                    continue;
                };
                match &mut states[slot(word)] {
                    state @ State::Leaf => *state = State::MarkedLeaf,
                    state @ State::Branch => {
                        *state = State::MarkedBranch;
                        pending.push(&object.words);
                    }
                    _ => {}
                }
            }
        }
        *bytes = 0;
        used.retain(|&slot| {
            let (object, state) = (&mut objects[slot as usize], &mut states[slot as usize]);
            *state = match *state {
                State::MarkedLeaf => State::Leaf,
                State::MarkedBranch => State::Branch,
                _ => State::Free,
            };
            if *state != State::Free {
                *bytes += Self::OVERHEAD + size_of_val(&*object.words) + object.bytes.len();
                return true;
            }
            if !object.bytes.is_empty()
                || free.get(object.words.len()).is_none_or(|it| it.len() >= SPARES)
            {
                *object = Object::default();
            }
            free[object.words.len()].push(slot);
            false
        });
    }
}
