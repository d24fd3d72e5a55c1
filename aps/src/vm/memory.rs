//! What a program leaves behind, for Rust to call into.

use std::sync::Arc;

use super::bytecode::{Compiled, Storage};
use super::exchange::scalar;
use super::foreign::Foreign;
use super::heap::{Heap, slot};
use crate::lexer::Name;
use crate::runtime::{Budget, Fallible, Function, Host, Value};
use crate::typing::{Type, TypeKind};

#[derive(Clone)]
pub(super) struct Memory {
    /// The registers of every frame. The first ones are the top-level definitions.
    pub stack: Vec<i64>,
    pub heap: Heap,
    /// The program's imports, where they are host functions.
    pub hosts: Vec<Option<Arc<Host>>>,
    pub budget: Budget,
}

impl Memory {
    pub(super) fn new(hosts: Vec<Option<Arc<Host>>>) -> Self {
        Self { stack: Vec::new(), heap: Heap::default(), hosts, budget: Budget::default() }
    }

    /// The value of a top-level definition, unless it is an unset variable.
    pub(super) fn read(&self, storage: Storage) -> Option<i64> {
        match storage {
            Storage::Word(word) => Some(word),
            Storage::Flagged(register) if self.stack[register + 1] == 0 => None,
            Storage::Register(register) | Storage::Flagged(register) => Some(self.stack[register]),
            Storage::Boxed(register) => self.heap.objects[slot(self.stack[register])].get(0),
        }
    }

    /// Copies a value out. A procedure's result is nothing.
    pub(super) fn export(
        &self,
        compiled: &Compiled,
        word: i64,
        ty: &Type,
    ) -> Fallible<Option<Value>> {
        match ty.kind() {
            TypeKind::Vec(element) => Ok(Some(self.heap.export(word, element)?)),
            TypeKind::Function(..) => {
                let function = Function::new(self.name(compiled, word), ty.clone());
                Ok(Some(Value::Function(function)))
            }
            _ => Ok(scalar(word, ty)),
        }
    }

    fn name(&self, compiled: &Compiled, function: i64) -> Option<Name> {
        let is_entry = function >> 32 == 0;
        match Foreign::of(function) {
            Some(Foreign::Primitive(primitive)) => Some(Name::new(primitive.name())),
            Some(Foreign::Host(import)) => Some(self.hosts[import].as_ref()?.name.clone()),
            None if is_entry => compiled.name_at(function as usize).cloned(),
            None => self.name(compiled, self.heap.objects[slot(function)].words[0]),
        }
    }
}
