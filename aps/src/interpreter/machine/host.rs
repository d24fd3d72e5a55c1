//! Calls of host functions.

use super::Machine;
use crate::interpreter::rule::Rule;
use crate::runtime::{Fallible, Host};
use crate::typing::TypeKind;

impl Machine {
    /// HOST
    pub(super) fn apply_host(&mut self, host: &Host, frame: usize) -> Fallible {
        self.by(Rule::Host);
        self.meter.check_interrupt()?;
        let TypeKind::Function(parameters, _) = host.ty.kind() else { return Ok(()) };
        let mut arguments = Vec::new();
        for (value, ty) in self.stack.values[frame + 1..].iter().zip(parameters) {
            arguments.extend(self.store.export(value, ty));
        }
        self.stack.values.truncate(frame);
        if let Some(result) = host.call(&arguments, self.meter.limits().memory())? {
            self.import(&result)?;
            if let Some(trace) = &mut self.trace {
                trace.find(&self.store, self.stack.values.last().into_iter());
            }
        }
        Ok(())
    }
}
