//! Syntax colours and bracket matching for the line being edited.

use anstyle::{AnsiColor, Style};
use aps::{Language, Token, TokenKind};

use super::session::split_command;

pub const FAINT: Style = Style::new().dimmed();
pub const PROMPT: Style = AnsiColor::Green.on_default().bold();

/// `line` in colours. The bracket at `cursor`, or just before it, stands out with its partner.
pub fn paint(language: Language, line: &str, cursor: Option<usize>) -> String {
    let (command, code) =
        line.split_at(split_command(line).map_or(0, |(_, rest)| line.len() - rest.len()));
    let tokens: Vec<_> = language.tokens(code).collect();
    let pair = cursor.and_then(|cursor| pair_at(&tokens, cursor.checked_sub(command.len())?));
    let (mut painted, mut copied) = (format!("{PROMPT}{command}{PROMPT:#}"), 0);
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
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for &token in tokens {
        match token.kind() {
            TokenKind::Open => open.push(token),
            TokenKind::Close => pairs.extend(open.pop().map(|opener| [opener, token])),
            _ => {}
        }
    }
    let find = |edge: fn(aps::Span) -> usize| {
        pairs.iter().find(|pair| pair.iter().any(|it| edge(it.span()) == cursor))
    };
    find(aps::Span::start).or_else(|| find(aps::Span::end)).copied()
}
