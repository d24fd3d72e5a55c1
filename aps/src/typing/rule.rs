pub(crate) use crate::rules::Typing as Rule;

/// Whether commands return: the sheet's types `void`, `t + void` and `t`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Returns {
    Never,
    Maybe,
    Always,
}
