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

    /// `⊢EXPR e`, and likewise.
    pub(super) fn subject<J>(&mut self, inference: &Inference<J>) -> String {
        let term = self.of(&inference.source, inference.span, TERM_WIDTH);
        match inference.form {
            Form::Program => format!("⊢ {term}"),
            Form::Block => format!("⊢BLOCK {term}"),
            Form::Commands if term.is_empty() => "⊢CMDS ε".to_owned(),
            Form::Commands => format!("⊢CMDS ({term}; ε)"),
            Form::Definition => format!("⊢DEC ({term})"),
            Form::Statement => format!("⊢STAT ({term})"),
            Form::Place => format!("⊢LVAL {term}"),
            Form::Argument => format!("⊢EXPAR {term}"),
            Form::Expression => format!("⊢EXPR {term}"),
        }
    }
}

/// A term whole, if it nearly fits. Otherwise it is cut between two tokens.
fn cut_short(text: &str, width: usize) -> String {
    let words = || {
        let tokens = Language::Aps.tokens(text).filter(|token| token.kind() != TokenKind::Comment);
        tokens.map(|token| &text[token.span().range()])
    };
    let fitting = |width: usize| {
        let (mut term, mut open, mut previous) = (String::new(), 0, "(");
        for (rank, word) in words().enumerate() {
            let tight =
                matches!(previous, "(" | "[" | ":") || matches!(word, ")" | "]" | ";" | "," | ":");
            term.push_str(if tight { "" } else { " " });
            let needed = term.chars().count() + word.chars().take(width).count() + open;
            if needed > width && rank > 0 && !matches!(word, ")" | "]" | ";") {
                return Err(format!(
                    "{term}…{}",
                    ending(words().skip(rank), open, matches!(previous, ";" | "["))
                ));
            }
            term.push_str(&abridged(word, width));
            match word {
                "(" | "[" => open += 1,
                ")" | "]" => open -= 1,
                _ => {}
            }
            previous = word;
        }
        Ok(term)
    };
    fitting(width + width / 4).or_else(|_| fitting(width)).unwrap_or_else(|cut| cut)
}

/// Closes the brackets that a cut leaves `open`, and marks each sequence that loses commands,
/// unless it `is_marked` by the cut itself.
fn ending<'a>(rest: impl Iterator<Item = &'a str>, mut open: usize, mut is_marked: bool) -> String {
    let (mut ending, mut inner, mut rest) = (String::new(), 0, rest.peekable());
    while let Some(word) = rest.next().filter(|_| !(is_marked && open == 0)) {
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
