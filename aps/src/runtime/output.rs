use std::sync::Arc;

use super::{Fault, Run};
use crate::error::Cause;

pub(crate) type Sink = dyn Fn(i64) -> Result<(), Cause> + Send + Sync;

/// The sheet's ω, for one run: it is streamed to a sink, or else collected.
pub(crate) struct Output {
    sink: Option<Arc<Sink>>,
    collected: Vec<i64>,
}

impl Output {
    pub(crate) fn new(sink: Option<&Arc<Sink>>) -> Self {
        Self { sink: sink.cloned(), collected: Vec::new() }
    }

    pub(crate) fn echo(&mut self, n: i64) -> Run {
        match &self.sink {
            Some(sink) => sink(n).map_err(Fault::Sink)?,
            None => self.collected.push(n),
        }
        Ok(())
    }

    /// The memory that the collected output takes.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.collected[..])
    }

    pub(crate) fn take(&mut self) -> Vec<i64> {
        std::mem::take(&mut self.collected)
    }
}
