//! The judgement under a bar, in its parts, for each renderer to set in its own way.

use std::fmt;

use crate::proof::Form;

/// `context ⊢FORM term relation result`
#[derive(Clone)]
pub(super) struct Conclusion {
    /// A whole program has none.
    pub context: Option<String>,
    pub form: Form,
    pub term: String,
    pub relation: Relation,
    /// There is none if the derivation stopped inside the term.
    pub result: Option<String>,
}

#[derive(Clone, Copy)]
pub(super) enum Relation {
    HasType,
    EvaluatesTo,
}

impl Conclusion {
    /// What stands left of the turnstile, with its space.
    pub(super) fn left(&self) -> String {
        match &self.context {
            Some(context) => format!("{context} "),
            None => String::new(),
        }
    }

    /// The turnstile's subscript.
    pub(super) fn subscript(&self) -> &'static str {
        match (self.form, self.relation) {
            (Form::Program, _) => "",
            (Form::Block, _) => "BLOCK",
            (Form::Commands, _) => "CMDS",
            (Form::Definition, _) => "DEC",
            (Form::Statement, _) => "STAT",
            (Form::Place, _) => "LVAL",
            (Form::Argument, Relation::EvaluatesTo) => "EXPAR",
            // The typing rules have no judgement of their own for arguments.
            (Form::Argument, Relation::HasType) | (Form::Expression, _) => "EXPR",
        }
    }

    /// What stands right of the turnstile.
    pub(super) fn right(&self) -> String {
        let relation = match self.relation {
            Relation::HasType => ':',
            Relation::EvaluatesTo => '⇝',
        };
        format!("{} {relation} {}", self.term, self.result.as_deref().unwrap_or("?"))
    }
}

impl fmt::Display for Conclusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}⊢{} {}", self.left(), self.subscript(), self.right())
    }
}
