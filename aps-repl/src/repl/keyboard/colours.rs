//! Syntax colours and bracket matching for the line being edited.

use anstyle::{AnsiColor, Style};
use aps::{Language, Token, TokenKind};

use crate::repl::command;

const FAINT: Style = Style::new().dimmed();
pub const PROMPT: Style = AnsiColor::Green.on_default().bold();

/// `line` in colours. The bracket at `cursor`, or just before it, stands out with its partner.
pub fn paint(language: Language, line: &str, cursor: Option<usize>) -> String {
    let code = command::split(line).map_or(line, |(_, rest)| rest);
    let command = &line[..line.len() - code.len()];
    let tokens: Vec<_> = language.tokens(code).collect();
    let pair = cursor.and_then(|cursor| pair_at(&tokens, cursor.checked_sub(command.len())?));
    let mut painted = format!("{PROMPT}{command}{PROMPT:#}");
    let mut copied = 0;
    for token in tokens {
        let style = match token.kind() {
            _ if pair.is_some_and(|pair| pair.contains(&token)) => {
                AnsiColor::Cyan.on_default().bold().underline()
            }
            TokenKind::Keyword => AnsiColor::Magenta.on_default().bold(),
            TokenKind::Number => AnsiColor::Yellow.on_default(),
            TokenKind::Comment | TokenKind::UnclosedComment => FAINT,
            _ => continue,
        };
        let span = token.span();
        painted +=
            &format!("{}{style}{}{style:#}", &code[copied..span.start()], &code[span.range()]);
        copied = span.end();
    }
    painted + &code[copied..]
}

fn pair_at(tokens: &[Token], cursor: usize) -> Option<[Token; 2]> {
    let mut open = Vec::new();
    let mut pairs = Vec::new();
    for &token in tokens {
        match token.kind() {
            TokenKind::Open => open.push(token),
            TokenKind::Close => {
                if let Some(opener) = open.pop() {
                    pairs.push([opener, token]);
                }
            }
            _ => {}
        }
    }
    let find = |edge: fn(aps::Span) -> usize| {
        pairs.iter().find(|pair| pair.iter().any(|it| edge(it.span()) == cursor))
    };
    find(aps::Span::start).or_else(|| find(aps::Span::end)).copied()
}
