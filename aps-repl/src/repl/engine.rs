use aps::{Code, Language, Limits, Source};

use crate::Result;
use crate::terminal::Output;

/// What a session needs of a language. A clone is a snapshot, which `:undo` goes back to.
pub trait Engine: Clone + 'static {
    const LANGUAGE: Language;
    /// An input to suggest to a newcomer.
    const EXAMPLE: &str;
    /// The language's own commands. None of them changes the session.
    const COMMANDS: &[Command<Self>];

    /// Whether inputs leave anything to undo or to save.
    const HAS_STATE: bool = true;

    fn limits(&self) -> Limits;

    fn check_syntax(&self, input: Source) -> aps::Result<()>;

    /// Runs an input and prints its answer. After an error, the engine is as it was.
    /// Gives the commands that would make the same change, unless the input made none.
    fn evaluate(&mut self, input: Source, output: &Output) -> Result<Option<String>>;

    /// Why `run` would refuse a saved session that `:load` takes, if it would.
    fn caveat(&self, _saved: &str) -> Option<String> {
        None
    }

    /// The words to complete, other than keywords.
    fn names(&self) -> Vec<String>;
}

/// In a session, an input with nothing in it is no mistake.
pub fn unless_empty<T>(parsed: aps::Result<T>) -> aps::Result<Option<T>> {
    match parsed {
        Err(error) if error.code() == Code::EmptyProgram => Ok(None),
        parsed => parsed.map(Some),
    }
}

/// Something like `:type EXPR`.
pub struct Command<E> {
    pub usage: &'static str,
    pub help: &'static str,
    pub run: fn(&E, Source, &Output) -> Result<()>,
}
