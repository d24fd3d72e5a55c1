//! The checker's notes on a program, sorted for questions by offset.

use rustc_hash::FxHashMap;

use super::role::Role;
use crate::lexer::{Language, Token};
use crate::rules::Sheet;
use crate::source::{Source, Span};
use crate::syntax::Program;
use crate::syntax::ast::{Command, CommandKind, Node};
use crate::typing::notes::{Mention, Notes};
use crate::typing::{self, Type};

pub(super) struct Names {
    pub program: Program,
    pub sheet: Sheet,
    /// Its mentions are in the order of the text, each one once.
    pub notes: Notes,
    /// The text's own, comments included.
    pub tokens: Vec<Token>,
    /// By the place of each definition's name.
    roles: FxHashMap<Span, Role>,
}

impl Names {
    pub(super) fn new(program: Program) -> Self {
        let (mut notes, sheet) = typing::annotate(&program);
        notes.mentions.sort_by_key(|mention| mention.span);
        notes.mentions.dedup_by_key(|mention| mention.span);
        let tokens = Language::Aps.tokens(program.source_text().text()).collect();
        let mut names = Self { program, sheet, notes, tokens, roles: FxHashMap::default() };
        names.roles = names.program.walk().filter_map(|node| names.defined_by(node)).collect();
        names
    }

    fn defined_by(&self, node: Node<'_>) -> Option<(Span, Role)> {
        match node {
            Node::Parameter(parameter) => Some((parameter.name.span, Role::Parameter)),
            Node::Command(command) => Some((command.defines()?.span, self.role_defined(command)?)),
            _ => None,
        }
    }

    fn role_defined(&self, command: &Command) -> Option<Role> {
        Some(match &command.kind {
            CommandKind::Const(name, ..) => {
                self.type_of(name.span).map_or(Role::Constant, Role::of_constant)
            }
            CommandKind::Var(..) => Role::Variable,
            CommandKind::Routine(routine) if routine.result.is_some() => Role::Function,
            CommandKind::Routine(_) => Role::Procedure,
            _ => return None,
        })
    }

    pub(super) fn source(&self) -> &Source {
        self.program.source_text()
    }

    /// The name that holds an offset, or ends there.
    pub(super) fn at(&self, offset: usize) -> Option<&Mention> {
        let started = self.notes.mentions.partition_point(|it| it.span.start() <= offset);
        self.notes.mentions[..started].last().filter(|mention| offset <= mention.span.end())
    }

    /// The name that is written at exactly this place.
    pub(super) fn written_at(&self, span: Span) -> Option<&Mention> {
        self.at(span.start()).filter(|mention| mention.span == span)
    }

    /// The type in Γ of the name that is written there, unless an error hides it.
    pub(super) fn type_of(&self, name: Span) -> Option<&Type> {
        self.written_at(name)?.ty.as_ref().filter(|ty| !ty.is_invalid())
    }

    pub(super) fn role_of(&self, definition: Span) -> Option<Role> {
        self.roles.get(&definition).copied()
    }

    pub(super) fn references(&self, definition: Span) -> Vec<Span> {
        let same = self.notes.mentions.iter().filter(|it| it.definition == Some(definition));
        same.map(|mention| mention.span).collect()
    }

    /// The tokens that start before an offset.
    pub(super) fn tokens_before(&self, offset: usize) -> &[Token] {
        &self.tokens[..self.tokens.partition_point(|token| token.span().start() < offset)]
    }
}
