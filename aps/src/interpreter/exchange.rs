//! Between the engine's values and the ones that Rust sees.

use super::cell::{Address, Cell, Location};
use super::store::Store;
use super::value::Value;
use crate::lexer::Name;
use crate::limits::deeper;
use crate::runtime::{self, Elements, Fallible, Function, Vector};
use crate::typing::{Type, TypeKind};

/// A vector in a frozen copy of the store, which costs nothing to take.
struct Snapshot {
    store: Store,
    address: Address,
}

impl Elements for Snapshot {
    fn len(&self) -> usize {
        self.store.get(self.address).len()
    }

    fn get(&self, index: usize, ty: &Type) -> Option<runtime::Value> {
        let element = self.store.get(self.address).cell(index).value()?;
        self.store.export(&element, ty)
    }
}

impl Store {
    /// What a value of type `ty` holds now. An unset variable holds nothing.
    pub(super) fn export(&self, value: &Value, ty: &Type) -> Option<runtime::Value> {
        let function = |name| runtime::Value::Function(Function::new(name, ty.clone()));
        Some(match value {
            Value::Int(n) => runtime::Value::Int(*n),
            Value::Bool(b) => runtime::Value::Bool(*b),
            Value::Address(location) => {
                self.export(&self.read(*location).value()?, ty.content())?
            }
            Value::Vector(address) => {
                let TypeKind::Vec(element) = ty.kind() else { return None };
                let snapshot = Snapshot { store: self.clone(), address: *address };
                runtime::Value::Vector(Vector::new(element.clone(), snapshot))
            }
            Value::Closure(closure) => function(closure.function.name.clone()),
            Value::Primitive(primitive) => function(Some(Name::new(primitive.name()))),
            Value::Host(host) => function(Some(host.name.clone())),
        })
    }

    /// Copies a storable value in. Its size must be within the limit.
    pub(super) fn import(&mut self, value: &runtime::Value) -> Fallible<Cell> {
        match value {
            runtime::Value::Int(n) => Ok(Cell::Int(*n)),
            runtime::Value::Bool(b) => Ok(Cell::Bool(*b)),
            runtime::Value::Function(_) => Ok(Cell::Unset),
            runtime::Value::Vector(vector) => {
                let address = self.vector(vector.len())?;
                for (index, element) in vector.iter().enumerate() {
                    if let Some(element) = element {
                        let cell = deeper(|| self.import(&element))?;
                        self.write(Location::element(address, index), cell)?;
                    }
                }
                Ok(Cell::Vector(address))
            }
        }
    }
}
