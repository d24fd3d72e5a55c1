//! The wording of Logo's errors.

use std::sync::Arc;

use super::environment::Environment;
use super::syntax::Procedure;
use crate::error::{Code, Error, closest, counted};
use crate::lexer::{Failure, Name};
use crate::runtime::Fault;
use crate::source::{Source, Span};

const COMMANDS: [&str; 6] = ["MOVE", "TURN", "CALL", "IF", "PROC", "PROCREC"];

pub(super) fn explain(failure: &Failure<'_>) -> Error {
    let (tokens, index) = (failure.tokens, failure.index);
    let word = tokens.text(index);
    let is_command = COMMANDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word));
    if is_command && failure.expects("`;`") {
        return tokens.missing_semicolon(index);
    }
    if failure.expects("`[`") && tokens.text(index.wrapping_sub(1)) == "]" {
        return failure
            .missing_block()
            .with_help("it may be empty: `IF condition [ … ] []`".to_owned());
    }
    let help = match word.to_lowercase().as_str() {
        ">" => Some("only `<` and `=` compare: write `b < a` for `a > b`".to_owned()),
        "," => Some("parameters and arguments are separated by spaces".to_owned()),
        "[" if failure.expects("`=`") => {
            Some("a procedure is written `PROC name x y = [ commands ]`".to_owned())
        }
        _ if !failure.expects("a command") || !word.starts_with(char::is_alphabetic) => None,
        "repeat" | "while" => {
            Some("there is no loop: repeat with a recursive procedure, `PROCREC`".to_owned())
        }
        _ => Some(match closest(word, COMMANDS) {
            Some(keyword) => format!("did you mean `{keyword}`?"),
            None => {
                "a command starts with `MOVE`, `TURN`, `CALL`, `IF`, `PROC` or `PROCREC`".to_owned()
            }
        }),
    };
    failure.explain().with_help(help)
}

/// What stops a run.
pub(super) enum Mistake {
    UndefinedParameter(Name),
    UndefinedProcedure(Name),
    /// A procedure, and how many arguments it was given.
    Arity(Arc<Procedure>, usize),
    DivisionByZero(f64),
    NotFinite,
    Fault(Box<Fault>),
}

impl Mistake {
    pub(super) fn explain(self, source: &Source, span: Span, environment: &Environment) -> Error {
        let error =
            |code, message: String, label| Error::new(code, message).at(source, span, label);
        let did_you_mean = |word| format!("did you mean `{word}`?");
        let mut enclosing = environment.enclosing().map(|frame| &frame.closure.procedure);
        match self {
            Self::UndefinedParameter(name) => {
                let typo = closest(
                    name.as_str(),
                    enclosing.flat_map(|it| &it.parameters).map(Name::as_str),
                );
                let help = "the only names in an expression are the parameters of the procedures around it";
                error(
                    Code::Undefined,
                    format!("`{}` is not defined", name.short()),
                    "not a parameter",
                )
                .with_help(typo.map_or(help.to_owned(), did_you_mean))
            }
            Self::UndefinedProcedure(name) => {
                let message = format!("the procedure `{}` is not defined", name.short());
                let error =
                    error(Code::Undefined, message, "no definition of this name is in scope");
                match (
                    enclosing.find(|it| it.name.0 == name),
                    closest(name.as_str(), environment.procedures.names()),
                ) {
                    (Some(itself), _) => error
                        .with_label(
                            itself.name.1,
                            "under static scope, a plain `PROC` cannot call itself",
                        )
                        .with_help(format!(
                            "write `PROCREC {} …`, or run with `--scope dynamic`",
                            name.short()
                        )),
                    (_, Some(typo)) => error.with_help(did_you_mean(typo)),
                    _ => error.with_help(
                        "a procedure is in scope after its definition, and within its block"
                            .to_owned(),
                    ),
                }
            }
            Self::Arity(procedure, given) => {
                let (name, wanted) = (procedure.name.0.short(), procedure.parameters.len());
                let message =
                    format!("`{name}` takes {}, but is given {given}", counted(wanted, "argument"));
                let greedy = "an argument extends as far as it can: `CALL f a - 1` has one, and `CALL f a (-1)` two";
                error(Code::Arity, message, "in this call")
                    .with_help((given < wanted).then(|| greedy.to_owned()))
            }
            Self::DivisionByZero(dividend) => {
                Fault::division_by_zero(dividend).at(source, span, "the divisor is 0")
            }
            Self::NotFinite => error(
                Code::Overflow,
                "this number is too large".to_owned(),
                "the result is not finite",
            )
            .with_help(format!("numbers go up to about {:.1e}", f64::MAX)),
            Self::Fault(fault) => fault.into_error(Some((source, span))),
        }
    }
}
