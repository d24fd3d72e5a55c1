//! What differs between two stops, in the words of the program.

use crate::interpreter::cell::{Address, Cell};
use crate::interpreter::machine::Machine;
use crate::interpreter::store::Store;
use crate::interpreter::value::Value;
use crate::lexer::Name;
use crate::limits::deeper;

/// How many names are compared, and how many changes are told.
const NAMES: usize = 200;
const TOLD: usize = 8;
/// How many vectors inside others are compared.
const ROWS: usize = 4096;

/// What a stop remembers of the one before.
pub(super) struct Glimpse {
    names: Vec<(Name, Value)>,
    store: Store,
    depth: usize,
}

impl Glimpse {
    pub(super) fn of(machine: &Machine) -> Self {
        let scope = machine.scope(machine.offset(), NAMES);
        let names = scope.into_iter().map(|it| (it.name.clone(), it.value.clone())).collect();
        Self { names, store: machine.store.clone(), depth: machine.depth }
    }

    /// `x = 1` for a name that means something new, and `x: 1 → 2` for a cell that has changed.
    pub(super) fn changes(&self, machine: &Machine) -> Vec<String> {
        let mut found =
            Comparison { before: &self.store, after: &machine.store, lines: vec![], rows: ROWS };
        let functions = machine.globals.functions.clone();
        for named in machine.scope(machine.offset(), NAMES) {
            let name = named.name.short();
            let is_known =
                self.names.iter().any(|(it, value)| it == named.name && value.is(named.value));
            let is_back_in_scope = machine.depth < self.depth && found.is_old(named.value);
            if is_known || is_back_in_scope {
                found.value(&name, named.value);
            } else {
                found.lines.push(match machine.store.export(named.value, named.ty, &functions) {
                    Some(value) => format!("{name} = {value:.TOLD$}"),
                    None => format!("{name} = unset"),
                });
            }
        }
        if found.lines.len() > TOLD {
            found.lines.truncate(TOLD);
            found.lines.push("…".to_owned());
        }
        found.lines
    }
}

struct Comparison<'a> {
    before: &'a Store,
    after: &'a Store,
    lines: Vec<String>,
    rows: usize,
}

impl Comparison<'_> {
    fn is_old(&self, value: &Value) -> bool {
        value.address().is_none_or(|address| self.before.find(address).is_some())
    }

    fn value(&mut self, name: &str, value: &Value) {
        match *value {
            Value::Address(cell) if self.is_old(value) => {
                self.cell(name, self.before.read(cell), self.after.read(cell));
            }
            Value::Vector(vector) => self.vector(name, vector),
            _ => {}
        }
    }

    fn cell(&mut self, name: &str, before: Cell, after: Cell) {
        if before != after {
            self.lines.push(format!("{name}: {before} → {after}"));
        } else if let Cell::Vector(vector) = after {
            deeper(|| self.vector(name, vector));
        }
    }

    fn vector(&mut self, name: &str, vector: Address) {
        let Some(before) = self.before.find(vector) else { return };
        let after = self.after.get(vector);
        let indices = if after.holds_vectors {
            let count = after.len().min(self.rows);
            self.rows -= count;
            (0..count).collect()
        } else {
            after.differences(before, TOLD + 1)
        };
        for index in indices {
            if self.lines.len() > TOLD {
                return;
            }
            self.cell(&format!("(nth {name} {index})"), before.cell(index), after.cell(index));
        }
    }
}
