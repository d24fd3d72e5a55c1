//! Between the machine's words and the values that Rust sees.

use rustc_hash::FxHashMap;

use super::{Machine, Memory};
use crate::lexer::Name;
use crate::limits::{Exceeded, deeper};
use crate::runtime::{Collected, Elements, Function, Run, Value, Vector};
use crate::typing::{Type, TypeKind};
use crate::vm::bytecode::Compiled;
use crate::vm::heap::{Heap, Object, slot};
use crate::vm::instruction::{Layout, Native, Register};

/// A copy of a vector of integers or of booleans.
impl Elements for Object {
    fn len(&self) -> usize {
        self.len()
    }

    fn get(&self, index: usize, ty: &Type) -> Option<Value> {
        scalar(self.get(index)?, ty)
    }
}

fn scalar(word: i64, ty: &Type) -> Option<Value> {
    match ty.kind() {
        TypeKind::Int => Some(Value::Int(word)),
        TypeKind::Bool => Some(Value::Bool(word != 0)),
        _ => None,
    }
}

impl Memory {
    /// Copies a value out. A procedure's result is nothing.
    pub(in crate::vm) fn export(&self, compiled: &Compiled, word: i64, ty: &Type) -> Option<Value> {
        match ty.kind() {
            TypeKind::Vec(element) => {
                Some(self.heap.export(word, element, &mut FxHashMap::default()))
            }
            TypeKind::Function(..) => {
                Some(Value::Function(Function::new(self.name(compiled, word), ty.clone())))
            }
            _ => scalar(word, ty),
        }
    }

    fn name(&self, compiled: &Compiled, function: i64) -> Option<Name> {
        match Native::of(function) {
            Some(Native::Primitive(primitive)) => Some(Name::new(primitive.name())),
            Some(Native::Host(import)) => Some(self.hosts[import].as_ref()?.name.clone()),
            None if function >> 32 == 0 => compiled.name_at(function as usize).cloned(),
            None => self.name(compiled, self.heap.objects[slot(function)].words[0]),
        }
    }
}

impl Heap {
    /// Each vector is copied once, however many times it occurs.
    fn export(&self, vector: i64, element: &Type, copies: &mut FxHashMap<i64, Value>) -> Value {
        if let Some(copy) = copies.get(&vector) {
            return copy.clone();
        }
        let object = &self.objects[slot(vector)];
        let copy = Value::Vector(match element.kind() {
            TypeKind::Vec(inner) => {
                let rows = (0..object.len())
                    .map(|index| Some(self.export(object.get(index)?, inner, copies)));
                Vector::new(element.clone(), deeper(|| rows.collect::<Vec<_>>()))
            }
            _ => Vector::new(element.clone(), object.clone()),
        });
        copies.insert(vector, copy.clone());
        copy
    }

    /// Copies a storable value in. Its size must have been reserved.
    fn import(&mut self, value: &Value) -> i64 {
        match value {
            Value::Int(n) => *n,
            Value::Bool(b) => (*b).into(),
            Value::Function(_) => 0,
            Value::Vector(vector) => {
                let copy = self.allocate(Layout::of(vector.element()), vector.len());
                for (index, element) in vector.iter().enumerate() {
                    if let Some(word) = element.map(|it| deeper(|| self.import(&it))) {
                        self.object(copy).set(index, word);
                    }
                }
                copy
            }
        }
    }
}

impl Machine<'_> {
    pub(super) fn import(&mut self, value: &Value, to: Register) -> Run {
        let limit = self.meter.limits().memory();
        self.reserve(value.size_within(size_of::<i64>(), limit).ok_or(Exceeded::Memory(limit))?)?;
        let word = self.memory.heap.import(value);
        self.set(to, word);
        Ok(())
    }
}
