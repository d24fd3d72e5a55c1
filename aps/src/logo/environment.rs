//! The document's two environments, ρv for parameters and ρp for procedures.
//!
//! A procedure is not a value, so it never outlives the block that defines it. Both environments
//! are therefore stacks, and a closure is a place in them.

use std::sync::Arc;

use super::syntax::Procedure;
use crate::lexer::Name;
use crate::persistent::Map;
use crate::runtime::Fallible;
use crate::runtime::system::{self, Headroom};
use crate::source::Span;

/// Where a `CALL` looks for its procedure. Parameters are always bound statically.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scope {
    /// Among the definitions in scope where the calling procedure was written.
    #[default]
    Static,
    /// Among the definitions in force when the call happens, so that a plain `PROC` can recurse.
    Dynamic,
}

/// The procedures that are defined. A name's definitions are in the order of their ranks.
#[derive(Clone, Default)]
pub(super) struct Procedures {
    by_name: Map<Name, Vec<Closure>>,
    count: usize,
}

#[derive(Clone)]
pub(super) struct Closure {
    pub procedure: Arc<Procedure>,
    /// How many definitions were in force before this one.
    rank: usize,
    /// The call that defined it, unless the program itself did.
    home: Option<usize>,
}

/// A call in progress.
pub(super) struct Frame {
    pub closure: Closure,
    pub site: Span,
    /// The rank of its first local definition.
    first_rank: usize,
    first_argument: usize,
}

pub(super) struct Environment {
    pub procedures: Procedures,
    pub frames: Vec<Frame>,
    arguments: Vec<f64>,
    /// The names that this run has defined, in order.
    defined: Vec<Name>,
    headroom: Headroom,
}

impl Procedures {
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name
            .iter()
            .filter(|(_, closures)| !closures.is_empty())
            .map(|(name, _)| name.as_str())
    }
}

impl Environment {
    pub(super) fn new(procedures: Procedures) -> Self {
        Self {
            procedures,
            frames: Vec::new(),
            arguments: Vec::new(),
            defined: Vec::new(),
            headroom: Headroom::default(),
        }
    }

    /// The current call, then the one that defined its procedure, and so on outward.
    pub(super) fn enclosing(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(self.frames.last(), |frame| self.frames.get(frame.closure.home?))
    }

    /// `ρv x`
    pub(super) fn parameter(&self, name: &Name) -> Option<f64> {
        for frame in self.enclosing() {
            if let Some(rank) = frame.closure.procedure.parameters.iter().rposition(|it| it == name)
            {
                return Some(self.arguments[frame.first_argument + rank]);
            }
        }
        None
    }

    /// `ρp f`
    pub(super) fn procedure(&self, name: &Name, scope: Scope) -> Option<&Closure> {
        let closures = self.procedures.by_name.get(name)?;
        let last_before = |rank| closures[..closures.partition_point(|it| it.rank < rank)].last();
        let mut found = closures.last()?;
        if scope == Scope::Dynamic {
            return Some(found);
        }
        for frame in self.enclosing() {
            if found.rank >= frame.first_rank {
                break;
            }
            // Beyond its own, a procedure sees the definitions before it; with PROCREC, itself too.
            found =
                last_before(frame.closure.rank + usize::from(frame.closure.procedure.recursive))?;
        }
        Some(found)
    }

    /// `ρp[f := …]`
    pub(super) fn define(&mut self, procedure: &Arc<Procedure>) -> Fallible {
        let name = &procedure.name.0;
        let rank = self.procedures.count;
        let home = self.frames.len().checked_sub(1);
        let closures = self.procedures.by_name.entry(name.clone()).or_default();
        // There is a list for each name, so even the small ones add up.
        self.headroom.claim(size_of::<Closure>())?;
        if !closures.is_empty() {
            system::keep_spare(closures)?;
        }
        system::keep_spare(&mut self.defined)?;
        closures.push(Closure { procedure: procedure.clone(), rank, home });
        self.procedures.count += 1;
        self.defined.push(name.clone());
        Ok(())
    }

    /// How many definitions this run has in force.
    pub(super) fn definitions(&self) -> usize {
        self.defined.len()
    }

    /// Keeps only this run's first `count` definitions.
    pub(super) fn forget(&mut self, count: usize) {
        for name in self.defined.drain(count..) {
            self.procedures.by_name[&name].pop();
            self.procedures.count -= 1;
        }
    }

    /// Makes room for one more call.
    pub(super) fn keep_spare(&mut self) -> Fallible {
        system::keep_spare(&mut self.frames)?;
        system::keep_spare(&mut self.arguments)
    }

    /// `ρv[x₁ := v₁; …; xₙ := vₙ]`
    pub(super) fn enter(&mut self, closure: Closure, arguments: Vec<f64>, site: Span) {
        self.frames.push(Frame {
            closure,
            site,
            first_rank: self.procedures.count,
            first_argument: self.arguments.len(),
        });
        self.arguments.extend(arguments);
    }

    pub(super) fn leave(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.arguments.truncate(frame.first_argument);
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let definitions = self.defined.len() * (size_of::<Name>() + size_of::<Closure>());
        size_of_val(&self.frames[..]) + size_of_val(&self.arguments[..]) + definitions
    }
}
