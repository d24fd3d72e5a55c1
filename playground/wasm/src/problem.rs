//! An error, with all that the page shows of it.

use aps::{Error, ErrorKind, Suggestion};
use serde::Serialize;
use tsify::Tsify;

use crate::place::{Place, Places};

/// How many errors of one text are shown.
const MOST: usize = 100;

#[derive(Clone, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Problem {
    code: &'static str,
    is_limit: bool,
    message: String,
    place: Option<Place>,
    labels: Vec<Remark>,
    help: Option<String>,
    fixes: Vec<Fix>,
    /// The calls that were in progress, innermost first.
    calls: Vec<Remark>,
}

#[derive(Clone, Serialize, Tsify)]
struct Remark {
    place: Place,
    message: String,
}

#[derive(Clone, Serialize, Tsify)]
struct Fix {
    message: String,
    edits: Vec<Edit>,
}

#[derive(Clone, Serialize, Tsify)]
struct Edit {
    place: Place,
    insert: String,
}

impl Problem {
    /// An error, and the others that it carries.
    pub fn all(error: &Error, places: &Places) -> Vec<Self> {
        Self::each(error.all(), places)
    }

    pub fn each<'a>(errors: impl Iterator<Item = &'a Error>, places: &Places) -> Vec<Self> {
        errors.take(MOST).map(|error| Self::new(error, places)).collect()
    }

    fn new(error: &Error, places: &Places) -> Self {
        let remark =
            |span, message: &str| Remark { place: places.of(span), message: message.to_owned() };
        let calls = error.calls().iter();
        Self {
            code: error.code().as_str(),
            is_limit: error.kind() == ErrorKind::Limit,
            message: error.message().to_owned(),
            place: error.span().map(|span| places.of(span)),
            labels: error.labels().iter().map(|it| remark(it.span(), it.message())).collect(),
            help: error.help().map(str::to_owned),
            fixes: error.suggestions().iter().map(|it| Fix::new(it, places)).collect(),
            calls: calls.map(|it| remark(it.span(), it.name().unwrap_or("a function"))).collect(),
        }
    }
}

impl Fix {
    fn new(suggestion: &Suggestion, places: &Places) -> Self {
        let mut edits = Vec::new();
        for edit in suggestion.edits() {
            edits.push(Edit { place: places.of(edit.span()), insert: edit.replacement().into() });
        }
        Self { message: suggestion.message().to_owned(), edits }
    }
}
