//! Logo's tree and grammar.

use std::fmt;
use std::sync::Arc;

use crate::error::{Error, Result, closest};
use crate::lexer::{DeadEnd, Expected, Language, Name, TokenKind, Tokens};
use crate::limits::Limits;
use crate::source::{Source, Span};

/// A Logo program that parsed. Cloning is cheap.
#[derive(Clone)]
pub struct Program {
    source: Source,
    pub(super) commands: Block,
}

/// Parses a Logo program, within the default limits.
///
/// # Errors
///
/// The first syntax error, or a limit error if the text is too large or too deeply nested.
pub fn parse(source: impl Into<Source>) -> Result<Program> {
    parse_with(source, Limits::new())
}

/// Parses a Logo program, within other limits.
///
/// # Errors
///
/// As [`parse`].
pub fn parse_with(source: impl Into<Source>, limits: Limits) -> Result<Program> {
    let tokens = Tokens::new(Language::Logo, source.into(), limits)?.not_empty("[ MOVE 100 ]")?;
    let commands = tokens.parse(|tokens| logo::program(tokens, tokens), explain)?;
    Ok(Program { source: tokens.source().clone(), commands })
}

impl Program {
    /// The text that was parsed.
    pub fn source_text(&self) -> &Source {
        &self.source
    }

    /// Where each top-level command is, in order.
    pub fn spans(&self) -> impl DoubleEndedIterator<Item = Span> {
        self.commands.iter().map(|&(_, span)| span)
    }

    /// The name and the number of parameters of each top-level procedure, in order.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, usize)> {
        self.commands.iter().filter_map(|(command, _)| match command {
            Command::Proc(procedure) => {
                Some((procedure.name.0.as_str(), procedure.parameters.len()))
            }
            _ => None,
        })
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("source", &self.source).finish_non_exhaustive()
    }
}

pub(super) type Block = Arc<[(Command, Span)]>;

pub(super) enum Command {
    Move(Expr),
    Turn(Expr),
    Call((Name, Span), Vec<Expr>),
    If(Expr, Block, Block),
    Proc(Arc<Procedure>),
}

pub(super) struct Procedure {
    pub recursive: bool,
    pub name: (Name, Span),
    pub parameters: Vec<Name>,
    pub body: Block,
    pub source: Source,
}

pub(super) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub(super) enum ExprKind {
    Number(f64),
    Name(Name),
    Not(Box<Expr>),
    Negation(Box<Expr>),
    /// Operators of one precedence, from left to right. It is flat, so its length is no nesting.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
}

#[derive(Clone, Copy)]
pub(super) enum Operator {
    Or,
    And,
    Equal,
    Less,
    Add,
    Sub,
    Mul,
    Div,
}

peg::parser! {
    grammar logo(tokens: &Tokens) for Tokens {
        pub rule program() -> Block
            = program:block() ";"? { program }
            / !"[" program:commands() { program }

        rule block() -> Block = &"[" block:nested(<"[" block:commands() "]" { block }>) { block } / expected!("[")

        rule commands() -> Block
            = commands:(spanned(<command()>) ++ ";") ";"? { commands.into() }
            / { Arc::default() }

        rule command() -> Command
            = word("MOVE") distance:expr() { Command::Move(distance) }
            / word("TURN") angle:expr() { Command::Turn(angle) }
            / word("CALL") name:spanned(<name()>) arguments:expr()* { Command::Call(name, arguments) }
            / word("IF") condition:expr() yes:block() no:block() { Command::If(condition, yes, no) }
            / recursive:(word("PROC") { false } / word("PROCREC") { true })
              name:spanned(<name()>) parameters:name()* "=" body:block() {
                let source = tokens.source().clone();
                Command::Proc(Arc::new(Procedure { recursive, name, parameters, body, source }))
            }
            / expected!("command")

        rule expr() -> Expr = chain(<conjunction()>, <"or" { Operator::Or }>)

        rule conjunction() -> Expr = chain(<negation()>, <"and" { Operator::And }>)

        rule negation() -> Expr
            = &"not" not:located(<nested(<"not" operand:negation() { ExprKind::Not(Box::new(operand)) }>)>) { not }
            / chain(<sum()>, <"=" { Operator::Equal } / "<" { Operator::Less }>)

        rule sum() -> Expr = chain(<product()>, <"+" { Operator::Add } / "-" { Operator::Sub }>)

        rule product() -> Expr = chain(<atom()>, <"*" { Operator::Mul } / "/" { Operator::Div }>)

        rule atom() -> Expr = located(<atom_kind()>) / expected!("expression")

        rule atom_kind() -> ExprKind
            = number:#{|tokens, index| tokens.number(index)} { ExprKind::Number(number) }
            / quiet!{ "true" { ExprKind::Number(1.0) } / "false" { ExprKind::Number(0.0) } }
            / name:quiet!{name()} { ExprKind::Name(name) }
            / &"-" kind:nested(<"-" operand:atom() { ExprKind::Negation(Box::new(operand)) }>) { kind }
            / &"(" inner:nested(<"(" inner:expr() ")" { inner }>) { inner.kind }

        rule chain(operand: rule<Expr>, operator: rule<Operator>) -> Expr
            = first:operand() rest:(operator:quiet!{operator()} next:operand() { (operator, next) })* {
                match rest.last() {
                    Some((_, last)) => Expr { span: first.span.to(last.span), kind: ExprKind::Chain(Box::new(first), rest) },
                    None => first,
                }
            }

        rule located(kind: rule<ExprKind>) -> Expr = it:spanned(<kind()>) { Expr { kind: it.0, span: it.1 } }

        rule word(keyword: &'static str) = quiet!{[token if token.text.eq_ignore_ascii_case(keyword)]}

        rule name() -> Name
            = quiet!{[token if token.kind == TokenKind::Name] { Name::new(token.text) }} / expected!("name")

        rule spanned<T>(form: rule<T>) -> (T, Span)
            = start:position!() form:form() end:position!() { (form, tokens.span(start, end)) }

        rule nested<T>(inside: rule<T>) -> T
            = #{|tokens, index| tokens.enter(index)} form:inside()?
              form:#{|tokens, index| tokens.leave(index, form)} { form }
    }
}

const COMMANDS: [&str; 6] = ["MOVE", "TURN", "CALL", "IF", "PROC", "PROCREC"];

fn explain(dead_end: &DeadEnd<'_>) -> Error {
    let DeadEnd { tokens, index, .. } = *dead_end;
    let word = tokens.text(index);
    let is_command = COMMANDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word));
    if is_command && dead_end.expects_token(";") {
        return tokens.missing_semicolon(index);
    }
    if dead_end.expects_token("[") && tokens.text(index.wrapping_sub(1)) == "]" {
        let help = "it may be empty: `IF condition [ … ] []`";
        return dead_end.missing_block().with_help(help.to_owned());
    }
    if dead_end.expects(Expected::Command) && word.starts_with(char::is_alphabetic) {
        return dead_end.explain().with_help(command_meant(word));
    }
    let help = match word {
        ">" => "only `<` and `=` compare: write `b < a` for `a > b`",
        "," => "parameters and arguments are separated by spaces",
        "[" if dead_end.expects_token("=") => {
            "a procedure is written `PROC name x y = [ commands ]`"
        }
        _ => return dead_end.explain(),
    };
    dead_end.explain().with_help(help.to_owned())
}

fn command_meant(word: &str) -> String {
    if matches!(word.to_lowercase().as_str(), "repeat" | "while") {
        return "there is no loop: repeat with a recursive procedure, `PROCREC`".to_owned();
    }
    if let Some(keyword) = closest(word, COMMANDS) {
        return format!("did you mean `{keyword}`?");
    }
    "a command starts with `MOVE`, `TURN`, `CALL`, `IF`, `PROC` or `PROCREC`".to_owned()
}
