//! Breakpoints, and the lines that can have one.

use std::ops::Range;

use crate::error::{Code, Error, Result};
use crate::interpreter::machine::{Machine, Task};
use crate::interpreter::site::Site;
use crate::source::Span;
use crate::typing::tree::{Body, Function};

pub(super) struct Breakpoint {
    pub number: usize,
    /// The first form that begins on its line.
    pub site: Site,
    line: Range<usize>,
}

impl Breakpoint {
    /// One on the first line from `line` on where something begins. If several inputs have such a
    /// line, it is in the one that the machine is in.
    pub(super) fn new(number: usize, line: usize, machine: &Machine) -> Result<Self> {
        let current = machine.upcoming().map(|(function, _)| &function.source);
        let mut sites = Vec::new();
        for function in machine.functions() {
            sites.extend(beginnings(function).map(|span| Site::new(&function.source, span)));
        }
        sites.retain(|site| site.position().line() >= line);
        let first = sites.into_iter().min_by_key(|site| {
            let is_elsewhere = !current.is_some_and(|it| it.is(site.source_text()));
            (site.position().line(), is_elsewhere, site.span())
        });
        let Some(site) = first else {
            let message = format!("no command starts on line {line}, or after it");
            return Err(Error::new(Code::UnboundName, message));
        };
        let start = site.span().start();
        let rest = &site.source_text().text()[start..];
        let line = start..start + rest.find(['\n', '\r']).unwrap_or(rest.len());
        Ok(Self { number, site, line })
    }

    /// Whether it stops a machine before `task`.
    #[inline]
    pub(super) fn stops(&self, function: &Function, task: Task) -> bool {
        task.is_a_beginning(function)
            && task.span(function).is_some_and(|span| self.line.contains(&span.start()))
            && function.source.is(self.site.source_text())
    }
}

fn beginnings(function: &Function) -> impl Iterator<Item = Span> {
    let body = if let Body::Expr(_) = function.body { Some(function.body_span()) } else { None };
    function.nodes.commands.iter().map(|command| command.span).chain(body)
}
