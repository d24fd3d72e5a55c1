//! What each rule says: its premises, side conditions and conclusion, a sentence and an example.

mod evaluation;
mod figure;
mod formula;
mod gloss;
mod judgement;
mod notation;
mod rule;
mod thread;
mod typing;

pub(crate) use figure::{Figure, Line};
pub(crate) use formula::{Formula, SUBSCRIPTS, Stretch, formula, subscripted};
pub(crate) use judgement::Judgement;
pub(crate) use rule::Id;
pub use rule::Rule;
pub(crate) use typing::always_uses_a;
