//! The terms that judgements are about.

use std::collections::HashMap;

use crate::lexer::{Language, TokenKind};
use crate::proof::{Form, Inference};
use crate::source::{Source, Span, abridged};

/// The longest term in a judgement.
const TERM_WIDTH: usize = 38;

/// The text of terms, on one line and without comments.
#[derive(Default)]
pub(super) struct Terms(HashMap<(*const u8, Span, usize), String>);

impl Terms {
    /// A term in about `width` characters.
    pub(super) fn of(&mut self, source: &Source, span: Span, width: usize) -> &str {
        let key = (source.text().as_ptr(), span, width);
        self.0.entry(key).or_insert_with(|| cut_short(source.slice(span), width))
    }

    /// The term of an inference, as its judgement writes it.
    pub(super) fn subject<J>(&mut self, inference: &Inference<J>) -> String {
        let term = self.of(&inference.source, inference.span, TERM_WIDTH);
        match inference.form {
            Form::Commands if term.is_empty() => "ε".to_owned(),
            Form::Commands => format!("({term}; ε)"),
            Form::Definition | Form::Statement => format!("({term})"),
            Form::Program | Form::Block | Form::Place | Form::Argument | Form::Expression => {
                term.to_owned()
            }
        }
    }
}

/// A term whole, if it nearly fits. Otherwise it is cut between two tokens.
fn cut_short(text: &str, width: usize) -> String {
    let generous = fit(text, width + width / 4);
    if generous.is_whole { generous.text } else { fit(text, width).text }
}

struct Fitted {
    text: String,
    is_whole: bool,
}

fn fit(text: &str, width: usize) -> Fitted {
    let mut term = String::new();
    let mut open = 0;
    let mut previous = "(";
    for (rank, word) in words(text).enumerate() {
        let is_tight =
            matches!(previous, "(" | "[" | ":") || matches!(word, ")" | "]" | ";" | "," | ":");
        if !is_tight {
            term.push(' ');
        }
        let needed = term.chars().count() + word.chars().take(width).count() + open;
        if needed > width && rank > 0 && !matches!(word, ")" | "]" | ";") {
            let ending = ending(words(text).skip(rank), open, matches!(previous, ";" | "["));
            return Fitted { text: format!("{term}…{ending}"), is_whole: false };
        }
        term.push_str(&abridged(word, width));
        match word {
            "(" | "[" => open += 1,
            ")" | "]" => open -= 1,
            _ => {}
        }
        previous = word;
    }
    Fitted { text: term, is_whole: true }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let tokens = Language::Aps.tokens(text).filter(|token| token.kind() != TokenKind::Comment);
    tokens.map(|token| &text[token.span().range()])
}

/// Closes the brackets that a cut leaves `open`, and marks each sequence that loses commands,
/// unless it `is_marked` by the cut itself.
fn ending<'a>(rest: impl Iterator<Item = &'a str>, mut open: usize, mut is_marked: bool) -> String {
    let mut ending = String::new();
    let mut inner = 0;
    let mut rest = rest.peekable();
    while let Some(word) = rest.next() {
        if is_marked && open == 0 {
            break;
        }
        match word {
            "(" | "[" => inner += 1,
            ")" | "]" if inner > 0 => inner -= 1,
            ")" | "]" => {
                open -= 1;
                ending.push_str(word);
                is_marked = false;
            }
            ";" if inner == 0 && !is_marked && rest.peek().is_some_and(|&next| next != "]") => {
                ending.push_str("; …");
                is_marked = true;
            }
            _ => {}
        }
    }
    ending
}
