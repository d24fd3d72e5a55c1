//! Between the machine's words and the values that Rust sees.

use rustc_hash::FxHashMap;

use super::heap::{Heap, Object, slot};
use super::instruction::Layout;
use crate::limits::deeper;
use crate::runtime::{Elements, Value, Vector};
use crate::typing::{Type, TypeKind};

/// A copy of a vector of integers or of booleans.
impl Elements for Object {
    fn len(&self) -> usize {
        self.len()
    }

    fn get(&self, index: usize, ty: &Type) -> Option<Value> {
        scalar(self.get(index)?, ty)
    }
}

pub(super) fn scalar(word: i64, ty: &Type) -> Option<Value> {
    match ty.kind() {
        TypeKind::Int => Some(Value::Int(word)),
        TypeKind::Bool => Some(Value::Bool(word != 0)),
        _ => None,
    }
}

impl Heap {
    /// Copies a vector out.
    pub(super) fn export(&self, vector: i64, element: &Type) -> Value {
        self.copy_out(vector, element, &mut FxHashMap::default())
    }

    /// Each vector is copied once, however many times it occurs.
    fn copy_out(&self, vector: i64, element: &Type, copies: &mut FxHashMap<i64, Value>) -> Value {
        if let Some(copy) = copies.get(&vector) {
            return copy.clone();
        }
        let object = &self.objects[slot(vector)];
        let copy = if let TypeKind::Vec(inner) = element.kind() {
            let mut rows = Vec::with_capacity(object.len());
            for index in 0..object.len() {
                match object.get(index) {
                    Some(row) => rows.push(Some(deeper(|| self.copy_out(row, inner, copies)))),
                    None => rows.push(None),
                }
            }
            Value::Vector(Vector::new(element.clone(), rows))
        } else {
            Value::Vector(Vector::new(element.clone(), object.clone()))
        };
        copies.insert(vector, copy.clone());
        copy
    }

    /// Copies a storable value in. Its size must have been reserved.
    pub(super) fn import(&mut self, value: &Value) -> i64 {
        match value {
            Value::Int(n) => *n,
            Value::Bool(b) => (*b).into(),
            Value::Function(_) => 0,
            Value::Vector(vector) => {
                let copy = self.allocate(Layout::of(vector.element()), vector.len());
                for (index, element) in vector.iter().enumerate() {
                    if let Some(element) = element {
                        let word = deeper(|| self.import(&element));
                        self.object(copy).set(index, word);
                    }
                }
                copy
            }
        }
    }
}
