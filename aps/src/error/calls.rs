use std::fmt;

use super::wording::{counted, name_of};
use crate::source::{Source, Span, abridged};

/// How many calls are kept at each end of a long chain.
const KEPT: usize = 4;

/// A call that was in progress when a program failed.
#[derive(Clone, Debug)]
pub struct Call {
    name: Option<String>,
    source: Source,
    span: Span,
}

impl Call {
    pub(crate) fn new(name: Option<&str>, source: &Source, span: Span) -> Self {
        Self { name: name.map(str::to_owned), source: source.clone(), span }
    }

    /// The name of the function or procedure that was called, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The source that holds the call.
    pub fn source_text(&self) -> &Source {
        &self.source
    }

    /// Where the call is.
    pub fn span(&self) -> Span {
        self.span
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "in `{}`", abridged(name, 60))?,
            None => f.write_str("in an anonymous function")?,
        }
        write!(f, ", called at {}:{}", name_of(&self.source), self.source.position(self.span))
    }
}

/// Both ends of a chain of calls, innermost first.
#[derive(Clone, Default)]
pub(crate) struct Calls {
    kept: Vec<Call>,
    omitted: usize,
}

impl Calls {
    /// Summarises `count` calls, of which `call(0)` is the outermost.
    pub(crate) fn new(count: usize, call: impl Fn(usize) -> Call) -> Self {
        let omitted = if count > 2 * KEPT + 1 { count - 2 * KEPT } else { 0 };
        let outer = KEPT.min(count);
        let outermost_first = (0..outer).chain(outer + omitted..count);
        Self { kept: outermost_first.rev().map(call).collect(), omitted }
    }

    pub(super) fn kept(&self) -> &[Call] {
        &self.kept
    }

    pub(super) fn lines(&self) -> Vec<String> {
        let mut lines: Vec<_> = self.kept.iter().map(Call::to_string).collect();
        if self.omitted > 0 {
            lines.insert(KEPT, format!("… {} …", counted(self.omitted, "more call")));
        }
        lines
    }
}
