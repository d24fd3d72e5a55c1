//! Chooses what to draw of a paused run. However large the state, the picture is small.

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::hash::{DefaultHasher, Hash, Hasher};

use aps::debug::{self, Closure, Entry, Held};
use aps::{Address, Allocation, Run};

use super::memory::{Cell, Content, Frame, Memory, Names, Pointer, Row, Sort, Thing};
use crate::place::Places;

const MOST_CALLS: usize = 8;
const MOST_NAMES: usize = 32;
const MOST_OPERANDS: usize = 6;
const MOST_CLOSURES: usize = 16;
const MOST_ALLOCATIONS: usize = 64;
/// A longer vector shows its start, its end, and the cells that are written or pointed at.
const MOST_CELLS: usize = 50;
const MOST_ROWS: usize = 16;
const FIRST_CELLS: usize = 8;
const MOST_CHANGES: usize = 8;

/// The picture of a run, with what has changed since it was `before`.
pub fn sketch(run: &Run, before: &Run, places: &Places) -> Memory {
    let top_level = run.frames().last().map(debug::Frame::names).unwrap_or_default();
    let mut sketch = Sketch {
        run,
        before,
        places,
        top_level: top_level.iter().map(|entry| (entry.name(), entry.held())).collect(),
        closures: Vec::new(),
        addresses: BTreeSet::new(),
        pending: VecDeque::new(),
        pointed: BTreeSet::new(),
    };
    // The store holds no closure, so in this order every pointer into a vector is known in time.
    let frames = sketch.frames();
    let mut things = sketch.closures();
    things.extend(sketch.allocations());
    Memory { frames, things }
}

struct Sketch<'a> {
    run: &'a Run,
    before: &'a Run,
    places: &'a Places,
    top_level: HashMap<&'a str, Held<'a>>,
    /// What has been pointed at so far.
    closures: Vec<(Closure<'a>, String)>,
    addresses: BTreeSet<Address>,
    pending: VecDeque<Address>,
    pointed: BTreeSet<(Address, usize)>,
}

impl<'a> Sketch<'a> {
    /// The innermost are sketched first, so that a crowded picture keeps what they point at.
    fn frames(&mut self) -> Vec<Frame> {
        let mut frames = Vec::new();
        for (frame, depth) in self.run.frames().zip((0..=self.run.depth()).rev()) {
            if depth <= 1 || frames.len() < MOST_CALLS - 1 {
                frames.push(self.frame(frame, depth));
            }
        }
        frames.reverse();
        frames
    }

    fn frame(&mut self, frame: debug::Frame<'a>, depth: usize) -> Frame {
        let rank = self.before.depth().checked_sub(depth);
        let earlier = rank.and_then(|rank| self.before.frames().nth(rank));
        let earlier = earlier.filter(|earlier| earlier.call() == frame.call());
        let known = earlier.map(debug::Frame::names).unwrap_or_default();
        let closure = frame.closure();
        let waiting = if frame.result().is_some() { 0 } else { MOST_OPERANDS };
        let operands = frame.operands().skip(frame.operands().len().saturating_sub(waiting));
        Frame {
            depth,
            name: if depth == 0 { "program" } else { name(closure) }.to_owned(),
            call: frame.call().map(|span| self.places.of(span)),
            closure: self.is_worth_a_box(closure).then(|| self.point_at_closure(closure)),
            names: self.names(&frame.names(), &known),
            operands: operands.map(|held| self.content(held)).collect(),
            result: frame.result().map(|held| self.content(held)),
        }
    }

    /// The latest `entries`. Those that are not among the `known` ones are new.
    fn names(&mut self, entries: &[Entry<'a>], known: &[Entry<'a>]) -> Names {
        let left_out = entries.len().saturating_sub(MOST_NAMES);
        let mut rows = Vec::new();
        for (rank, entry) in entries.iter().enumerate().skip(left_out) {
            let is_the_same = |other: &Entry| {
                other.name() == entry.name() && likeness(other.held()) == likeness(entry.held())
            };
            rows.push(Row {
                name: entry.name().to_owned(),
                ty: entry.ty().to_string(),
                content: self.content(entry.held()),
                is_new: !known.iter().any(is_the_same),
                is_hidden: entries[rank + 1..].iter().any(|later| later.name() == entry.name()),
            });
        }
        Names { left_out, rows }
    }

    fn content(&mut self, held: Held<'a>) -> Content {
        match held {
            Held::Int(n) => Content::Scalar { text: n.to_string() },
            Held::Bool(b) => Content::Scalar { text: b.to_string() },
            Held::Variable(address) => self.point_at(address, Sort::Cell, None),
            Held::Element(address, index) => self.point_at(address, Sort::Cell, Some(index)),
            Held::Vector(address) => self.point_at(address, Sort::Vector, None),
            Held::Closure(closure) if self.is_worth_a_box(closure) => {
                Content::Pointer(self.point_at_closure(closure))
            }
            Held::Closure(closure) => Content::Function { text: title(closure) },
            Held::Builtin(name) => Content::Function { text: name.to_owned() },
            _ => Content::Scalar { text: "?".to_owned() },
        }
    }

    fn point_at(&mut self, address: Address, sort: Sort, index: Option<usize>) -> Content {
        if self.addresses.len() < MOST_ALLOCATIONS && self.addresses.insert(address) {
            self.pending.push_back(address);
        }
        self.pointed.extend(index.map(|index| (address, index)));
        Content::Pointer(Pointer { to: address.to_string(), sort, index })
    }

    /// A box for each function that only calls the program's others would hide those that matter.
    fn is_worth_a_box(&self, closure: Closure<'a>) -> bool {
        closure.captured().any(|entry| {
            let is_in_plain_sight = self.top_level.get(entry.name()) == Some(&entry.held());
            !(is_in_plain_sight && matches!(entry.held(), Held::Closure(_)))
        })
    }

    /// A replay makes closures anew, so their ids come from what they hold.
    fn point_at_closure(&mut self, closure: Closure<'a>) -> Pointer {
        let pointer = |id: &str| Pointer { to: id.to_owned(), sort: Sort::Closure, index: None };
        if let Some((_, id)) = self.closures.iter().find(|(known, _)| *known == closure) {
            return pointer(id);
        }
        let likeness = format!("c{:x}-", likeness(Held::Closure(closure)));
        let twins = self.closures.iter().filter(|(_, id)| id.starts_with(&likeness)).count();
        let id = format!("{likeness}{twins}");
        self.closures.push((closure, id.clone()));
        pointer(&id)
    }

    fn closures(&mut self) -> Vec<Thing> {
        let mut things = Vec::new();
        while things.len() < MOST_CLOSURES
            && let Some((closure, id)) = self.closures.get(things.len()).cloned()
        {
            let captured: Vec<_> = closure.captured().collect();
            let (body, names) = (self.places.of(closure.body()), self.names(&captured, &captured));
            things.push(Thing::Closure { id, title: title(closure), body, names });
        }
        things
    }

    fn allocations(&mut self) -> Vec<Thing> {
        let mut things = Vec::new();
        while let Some(address) = self.pending.pop_front() {
            let Some(allocation) = self.run.allocation(address) else { continue };
            let cells = self.cells(address, allocation);
            let (id, is_new) = (address.to_string(), self.before.allocation(address).is_none());
            things.push(if allocation.is_vector() {
                Thing::Vector { id, length: allocation.cells().len(), cells, is_new }
            } else {
                Thing::Variable { id, cells, is_new }
            });
        }
        things
    }

    fn cells(&mut self, address: Address, allocation: &Allocation) -> Vec<Cell> {
        let earlier = self.before.allocation(address);
        let mut cells = Vec::new();
        for index in self.indices(address, allocation) {
            let Some(cell) = allocation.get(index) else { continue };
            let was = earlier.and_then(|earlier| earlier.get(index)).filter(|&was| was != cell);
            let content = match cell {
                aps::Cell::Vector(vector) => self.point_at(vector, Sort::Vector, None),
                other => in_words(other),
            };
            cells.push(Cell { index, content, was: was.map(in_words) });
        }
        cells
    }

    fn indices(&self, address: Address, allocation: &Allocation) -> BTreeSet<usize> {
        let length = allocation.cells().len();
        let is_vector = |cell| matches!(cell, aps::Cell::Vector(_));
        let has_rows = allocation.cells().take(MOST_CELLS).any(is_vector);
        if length <= if has_rows { MOST_ROWS } else { MOST_CELLS } {
            return (0..length).collect();
        }
        let mut indices: BTreeSet<_> = (0..FIRST_CELLS).chain([length - 1]).collect();
        let pointed = self.pointed.range((address, 0)..(address, length));
        indices.extend(pointed.map(|&(_, index)| index));
        if let Some(earlier) = self.before.allocation(address) {
            indices.extend(allocation.differences(earlier, MOST_CHANGES));
        }
        indices
    }
}

fn in_words(cell: aps::Cell) -> Content {
    match cell {
        aps::Cell::Unset => Content::Unset,
        other => Content::Scalar { text: other.to_string() },
    }
}

/// `name [x, y]`
fn title(closure: Closure) -> String {
    let parameters = closure.parameters().collect::<Vec<_>>().join(", ");
    format!("{} [{parameters}]", name(closure))
}

fn name(closure: Closure<'_>) -> &str {
    closure.name().unwrap_or("λ")
}

/// A number that is the same for a value and for its twin in a replay.
fn likeness(held: Held) -> u64 {
    let mut hasher = DefaultHasher::new();
    let mut parts = vec![held];
    if let Held::Closure(closure) = held {
        parts.extend(closure.captured().map(Entry::held));
    }
    for part in parts {
        match part {
            Held::Closure(closure) => closure.body().start().hash(&mut hasher),
            other => other.hash(&mut hasher),
        }
    }
    hasher.finish()
}
