//! Cuts lines into whole inputs.

use aps::TokenKind;

use super::command;
use super::kernel::Kernel;

/// Up to this many lines, a form is parsed again at each one, so that a mistake shows at once.
const EAGER_LINES: usize = 64;

/// Whether another line could complete `input`.
fn is_unfinished<K: Kernel>(kernel: &K, input: &str) -> bool {
    let Some(code) = code_of::<K>(input) else { return false };
    kernel.check_syntax(code.into()).is_err_and(|error| error.is_incomplete())
}

/// An input's code, unless it is a command that takes none.
fn code_of<K: Kernel>(input: &str) -> Option<&str> {
    let Some((word, rest)) = command::split(input) else { return Some(input) };
    command::find(K::usages(), word, rest).ok()?.code(rest)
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
    pub fn push<K: Kernel>(&mut self, kernel: &K, line: &str) -> Option<String> {
        let in_comment = self.scanned < self.text.len();
        self.text.push_str(line);
        self.text.push('\n');
        self.lines += 1;
        let may_end = (!in_comment || line.contains("*)")) && self.scan::<K>();
        // Parsing a long form at every line would take quadratic time.
        let worth_parsing = may_end || self.lines <= EAGER_LINES || self.lines.is_power_of_two();
        let too_long = self.text.len() > kernel.limits().source_size();
        if too_long || worth_parsing && !is_unfinished(kernel, &self.text) {
            self.take()
        } else {
            None
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Whatever has been read.
    pub fn take(&mut self) -> Option<String> {
        let Self { mut text, .. } = std::mem::take(self);
        text.pop()?;
        Some(text)
    }

    /// Counts the brackets of the new text, and tells whether a form could end with it.
    fn scan<K: Kernel>(&mut self) -> bool {
        let start = std::mem::replace(&mut self.scanned, self.text.len());
        let mut may_end = false;
        for token in K::LANGUAGE.tokens(&self.text[start..]) {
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
