//! Where a grammar gave up, and the explanations that hold in all three languages.

use peg::error::ParseError;

use super::{Lexeme, TokenKind, Tokens};
use crate::error::{Code, Error, Result, one_of};
use crate::source::Span;

pub(crate) struct Failure<'a> {
    pub tokens: &'a Tokens,
    /// The index of the first token that no rule could take.
    pub index: usize,
    /// What the rules wanted there: a literal in backquotes, or a phrase such as "a name".
    expected: Vec<String>,
}

impl<'a> Failure<'a> {
    pub(super) fn new(tokens: &'a Tokens, error: &ParseError<usize>) -> Self {
        let describe = |expected: &str| match expected {
            "EOF" => "the end of the text".to_owned(),
            _ => expected.replace('"', "`"),
        };
        let mut expected: Vec<_> = error.expected.tokens().map(describe).collect();
        expected.sort_by_key(|it| (!it.starts_with('a'), it.clone()));
        expected.dedup();
        Self { tokens, index: error.location, expected }
    }

    /// The token that no rule could take, or `None` at the end of the text.
    pub(crate) fn found(&self) -> Option<Lexeme<'a>> {
        self.tokens.get(self.index)
    }

    /// Whether the grammar wanted this: a literal in backquotes, or a phrase.
    pub(crate) fn expects(&self, what: &str) -> bool {
        self.expected.iter().any(|expected| expected == what)
    }

    /// An error on the token that no rule could take.
    pub(crate) fn error(&self, code: Code, message: impl AsRef<str>, label: &str) -> Error {
        self.error_at(self.tokens.span(self.index, self.index + 1), code, message, label)
    }

    pub(crate) fn error_at(
        &self,
        span: Span,
        code: Code,
        message: impl AsRef<str>,
        label: &str,
    ) -> Error {
        let at_end = self.found().is_none_or(|token| token.kind == TokenKind::UnclosedComment);
        Error::new(code, message).at(self.tokens.source(), span, label).incomplete_if(at_end)
    }

    /// The best explanation that needs no knowledge of the grammar.
    pub(crate) fn explain(&self) -> Error {
        self.bad_token().or_else(|| self.unbalanced()).unwrap_or_else(|| self.unexpected())
    }

    /// The token is wrong in itself, wherever it stands.
    pub(crate) fn bad_token(&self) -> Option<Error> {
        let token = self.found()?;
        Some(match token.kind {
            TokenKind::UnclosedComment => {
                let opener = Span::new(token.span.start(), token.span.start() + 2);
                self.error_at(
                    opener,
                    Code::UnclosedComment,
                    "this comment is never closed",
                    "opened here",
                )
                .with_help("end it with `*)`; comments nest, so each `(*` needs its own".to_owned())
            }
            TokenKind::Unknown => {
                let character = token.text.chars().next()?;
                let message = match character.is_ascii_graphic() {
                    true => format!("unexpected character `{character}`"),
                    false => format!("unexpected character U+{:04X}", u32::from(character)),
                };
                self.error(Code::UnexpectedCharacter, message, "not part of the language")
                    .with_help(character_help(character).map(str::to_owned))
            }
            // A grammar that wants an expression refuses a literal only for its size.
            TokenKind::Number if self.expects("an expression") || self.expects("a term") => self
                .error(
                    Code::NumberOutOfRange,
                    "this number is too large",
                    "does not fit in 64 bits",
                )
                .with_help(format!("integers go from {} to {}", i64::MIN, i64::MAX)),
            _ => return None,
        })
    }

    /// A bracket is left open, or closes nothing.
    pub(crate) fn unbalanced(&self) -> Option<Error> {
        let found = self.found();
        let Some(opener) = self.open_brackets().pop().and_then(|open| self.tokens.get(open)) else {
            let closer = found.filter(|token| token.kind == TokenKind::Close)?.text;
            let message = format!("this `{closer}` closes nothing");
            return Some(self.error(Code::UnmatchedBracket, message, "no bracket is open here"));
        };
        let closer = if opener.text == "(" { ")" } else { "]" };
        let cut_short = match found {
            None => true,
            Some(token) if token.text == ")" && opener.text == "[" && self.expects("`]`") => {
                let error = self.error(
                    Code::UnmatchedBracket,
                    "this `)` closes nothing",
                    "no `(` is open here",
                );
                return Some(
                    error.with_label(opener.span, "the last bracket still open is this `[`"),
                );
            }
            Some(token) => self.expects("`)`") && (token.text == "]" || self.stays_open()),
        };
        cut_short.then(|| {
            let message = format!("this `{}` is never closed", opener.text);
            let end = self.tokens.span(self.index, self.index);
            let error = self.error_at(opener.span, Code::UnclosedBracket, message, "opened here");
            let error = error.with_label(end, format!("expected `{closer}` by here"));
            match self.outdented_block().filter(|_| closer == "]") {
                Some(span) => {
                    error.with_label(span, "by the indentation, this is the `[` that lacks its `]`")
                }
                None => error,
            }
        })
    }

    /// An `IF` of APS or of Logo has only one block.
    pub(crate) fn missing_block(&self) -> Error {
        let message = "`IF` needs a second block, for when its condition is false";
        self.error_at(
            self.tokens.span(self.index, self.index),
            Code::MissingBlock,
            message,
            "expected a block here",
        )
    }

    /// What was expected, and what was found.
    pub(crate) fn unexpected(&self) -> Error {
        let expected = format!("expected {}", one_of(&self.expected));
        let Some(token) = self.found() else {
            return self.error(
                Code::UnexpectedEnd,
                format!("{expected}, but the text ends"),
                &expected,
            );
        };
        let text = self.tokens.source().quote(token.span);
        if token.kind == TokenKind::Keyword && self.expected == ["a name"] {
            let message = format!("`{text}` is a reserved word, and cannot be a name");
            return self.error(Code::ReservedWord, message, "choose another name");
        }
        self.error(Code::UnexpectedToken, format!("{expected}, found `{text}`"), &expected)
    }

    /// The indices of the brackets that are open at the failure, outermost first.
    pub(crate) fn open_brackets(&self) -> Vec<usize> {
        let mut open = Vec::new();
        for index in 0..self.index {
            match self.tokens.text(index) {
                "(" | "[" => open.push(index),
                ")" | "]" => drop(open.pop()),
                _ => {}
            }
        }
        open
    }

    /// Whether the innermost `(` finds no `)` before its command ends.
    fn stays_open(&self) -> bool {
        let (mut parentheses, mut brackets) = (1, 0);
        for index in self.index..self.tokens.len() {
            match self.tokens.text(index) {
                "(" => parentheses += 1,
                ")" if parentheses == 1 => return false,
                ")" => parentheses -= 1,
                "[" => brackets += 1,
                "]" | ";" if brackets == 0 => break,
                "]" => brackets -= 1,
                _ => {}
            }
        }
        self.found().is_some_and(|token| token.kind == TokenKind::Keyword || token.text == ";")
    }

    /// The first `[` whose `]` starts a line, further left than the line of the `[` itself.
    fn outdented_block(&self) -> Option<Span> {
        let source = self.tokens.source();
        let (mut open, mut line, mut indentation) = (Vec::new(), 0, 0);
        for token in (0..self.index).filter_map(|index| self.tokens.get(index)) {
            let position = source.position(token.span);
            let starts_line = std::mem::replace(&mut line, position.line()) != position.line();
            if starts_line {
                indentation = position.column();
            }
            match token.text {
                "[" => open.push((token.span, indentation)),
                "]" => match open.pop() {
                    Some((opener, its)) if starts_line && indentation < its => return Some(opener),
                    _ => {}
                },
                _ => {}
            }
        }
        None
    }
}

impl Tokens {
    /// Refuses a text with no token, and suggests the `example`.
    pub(crate) fn not_empty(self, example: &str) -> Result<Self> {
        if self.len() > 0 {
            return Ok(self);
        }
        let error = Error::new(Code::EmptyProgram, "there is no program in this text");
        Err(error
            .at(self.source(), Span::default(), "expected a program")
            .with_help(format!("a first one to try: `{example}`")))
    }

    /// The command at token `next` follows another with no `;`.
    pub(crate) fn missing_semicolon(&self, next: usize) -> Error {
        let last = self.source().quote(self.span(next.saturating_sub(1), next));
        let keyword = self.text(next);
        Error::new(Code::MissingSemicolon, format!("a `;` is missing before `{keyword}`"))
            .at(self.source(), self.span(next, next), "add `;` here")
            .with_help(format!("`;` separates commands: `… {last}; {keyword} …`"))
    }
}

fn character_help(character: char) -> Option<&'static str> {
    Some(match character {
        '#' | '%' => "comments are written `(* like this *)`, or `// to the end of the line`",
        '"' | '“' | '”' | '«' | '»' => "there are no strings in this language",
        '−' | '–' | '—' => "this looks like a minus sign, but is not the `-` of the keyboard",
        '→' => "write the arrow as `->`",
        '\u{200b}' | '\u{feff}' | '\u{ad}' => "this character is invisible: delete it",
        _ => return None,
    })
}
