//! Cuts lines into whole inputs.

use aps::TokenKind;

use super::engine::Engine;
use super::session::{resolve, split_command};

/// Up to this many lines, a form is parsed again at each one, so that a mistake shows at once.
const EAGER_LINES: usize = 64;

/// Whether another line could complete `input`.
pub fn is_unfinished<E: Engine>(engine: &E, input: &str) -> bool {
    let code = match split_command(input) {
        None => input,
        Some((word, rest)) => match resolve::<E>(word) {
            Ok(usage) if usage.contains(' ') && !usage.ends_with("FILE") => {
                rest.trim_start().trim_start_matches("--evaluation")
            }
            _ => return false,
        },
    };
    engine.check_syntax(code.into()).is_err_and(|error| error.is_incomplete())
}

/// The lines of the form being read.
#[derive(Default)]
pub struct Form {
    text: String,
    lines: usize,
    /// How much of the text has had its brackets counted. An open comment has not.
    scanned: usize,
    open_brackets: isize,
}

impl Form {
    /// Adds a line, and gives the input if that ends it.
    pub fn push<E: Engine>(&mut self, engine: &E, line: &str) -> Option<String> {
        let in_comment = self.scanned < self.text.len();
        self.text.push_str(line);
        self.text.push('\n');
        self.lines += 1;
        let may_end = (!in_comment || line.contains("*)")) && self.scan::<E>();
        // Parsing a long form at every line would take quadratic time.
        let worth_parsing = may_end || self.lines <= EAGER_LINES || self.lines.is_power_of_two();
        let too_long = self.text.len() > engine.limits().source_size();
        (too_long || worth_parsing && !is_unfinished(engine, &self.text)).then(|| self.take())?
    }

    /// Whatever has been read.
    pub fn take(&mut self) -> Option<String> {
        let Self { mut text, .. } = std::mem::take(self);
        text.pop().map(|_| text)
    }

    /// Counts the brackets of the new text, and tells whether a form could end with it.
    fn scan<E: Engine>(&mut self) -> bool {
        let (start, mut may_end) = (std::mem::replace(&mut self.scanned, self.text.len()), false);
        for token in E::LANGUAGE.tokens(&self.text[start..]) {
            let word = &self.text[start..][token.span().range()];
            may_end = match token.kind() {
                TokenKind::Comment => may_end,
                TokenKind::Symbol => word == ";",
                kind => kind != TokenKind::Keyword || !matches!(word, "and" | "or"),
            };
            match token.kind() {
                TokenKind::Open => self.open_brackets += 1,
                TokenKind::Close => self.open_brackets -= 1,
                TokenKind::UnclosedComment => self.scanned = start + token.span().start(),
                _ => {}
            }
        }
        may_end && self.open_brackets <= 0
    }
}
