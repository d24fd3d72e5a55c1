//! Turns a fault into an error with its place, its calls and its output.

use super::Machine;
use crate::error::{Call, Calls, Error};
use crate::lexer::Name;
use crate::runtime::Fault;
use crate::vm::bytecode::{Compiled, MAIN};

impl Machine<'_> {
    /// The error that ends the run.
    #[cold]
    pub(super) fn report(&mut self, fault: Fault) -> Error {
        self.locate(fault).with_output(self.output.take())
    }

    #[cold]
    pub(super) fn locate(&self, fault: Fault) -> Error {
        let Compiled { program, sites, .. } = self.compiled;
        let place = self.site().map(|site| (program.source_text(), sites[site].span));
        fault.into_error_within(place, || self.calls())
    }

    /// The instruction to blame now. A call that Rust makes outside any run has none.
    pub(super) fn site(&self) -> Option<usize> {
        if self.at.next >= MAIN { Some(self.at.next) } else { self.callbacks.last()?.site }
    }

    /// The instruction that made the call at this depth.
    fn site_of_call(&self, depth: usize) -> Option<usize> {
        let back = self.memory.callers[depth].next;
        if back > MAIN {
            return Some(back - 1);
        }
        let made = self.callbacks.partition_point(|callback| callback.depth <= depth);
        self.callbacks[..made].last()?.site
    }

    /// The calls in progress. Only the outermost may have no place, and is then left out.
    fn calls(&self) -> Calls {
        let Compiled { program, sites, .. } = self.compiled;
        let source = program.source_text();
        let depth = self.at.depth;
        let first = usize::from(depth > 0 && self.site_of_call(0).is_none());
        let inlined = sites[self.at.next].inlined.as_deref();
        Calls::new(depth - first + usize::from(inlined.is_some()), |index| {
            let index = first + index;
            if let Some(call) = inlined
                && index == depth
            {
                return Call::new(call.name.as_ref().map(Name::as_str), source, call.span);
            }
            let inside = if index + 1 < depth { self.site_of_call(index + 1) } else { self.site() };
            let (Some(inside), Some(site)) = (inside, self.site_of_call(index)) else {
                unreachable!("what a function does has a place")
            };
            Call::new(self.compiled.name_at(inside).map(Name::as_str), source, sites[site].span)
        })
    }
}
