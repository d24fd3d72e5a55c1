use super::ast::{Block, Expr, Node};

/// What a text holds.
pub(crate) enum Root {
    Commands(Block),
    Expression(Expr),
}

/// What a text is read as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    /// A whole program.
    File,
    /// One input of a session, which may also be a few commands, an expression or nothing.
    Input,
}

impl Root {
    pub(crate) fn node(&self) -> Node<'_> {
        match self {
            Self::Commands(block) => Node::Block(block),
            Self::Expression(expression) => Node::Expr(expression),
        }
    }
}
