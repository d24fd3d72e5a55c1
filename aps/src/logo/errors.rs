//! The wording of Logo's run-time errors.

use std::sync::Arc;

use super::environment::Environment;
use super::syntax::Procedure;
use crate::error::{Code, Error, closest, counted};
use crate::lexer::Name;
use crate::runtime::Fault;
use crate::source::{Source, Span};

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
        match self {
            Self::UndefinedParameter(name) => {
                undefined_parameter(&name, environment).at(source, span, "not a parameter")
            }
            Self::UndefinedProcedure(name) => undefined_procedure(&name, environment).at(
                source,
                span,
                "no definition of this name is in scope",
            ),
            Self::Arity(procedure, given) => {
                arity(&procedure, given).at(source, span, "in this call")
            }
            Self::DivisionByZero(dividend) => {
                Fault::division_by_zero(dividend).at(source, span, "the divisor is 0")
            }
            Self::NotFinite => Error::new(Code::Overflow, "this number is too large")
                .at(source, span, "the result is not finite")
                .with_help(format!("numbers go up to about {:.1e}", f64::MAX)),
            Self::Fault(fault) => fault.into_error(Some((source, span))),
        }
    }
}

fn undefined_parameter(name: &Name, environment: &Environment) -> Error {
    let error = Error::new(Code::Undefined, format!("`{}` is not defined", name.short()));
    let parameters = environment.enclosing().flat_map(|frame| &frame.closure.procedure.parameters);
    if let Some(meant) = closest(name.as_str(), parameters.map(Name::as_str)) {
        return error.with_help(format!("did you mean `{meant}`?"));
    }
    let help = "the only names in an expression are the parameters of the procedures around it";
    error.with_help(help.to_owned())
}

fn undefined_procedure(name: &Name, environment: &Environment) -> Error {
    let shown = name.short();
    let error = Error::new(Code::Undefined, format!("the procedure `{shown}` is not defined"));
    for frame in environment.enclosing() {
        let (enclosing, defined) = &frame.closure.procedure.name;
        if enclosing == name {
            return error
                .with_label(*defined, "under static scope, a plain `PROC` cannot call itself")
                .with_help(format!("write `PROCREC {shown} …`, or run with `--scope dynamic`"));
        }
    }
    if let Some(meant) = closest(name.as_str(), environment.procedures.names()) {
        return error.with_help(format!("did you mean `{meant}`?"));
    }
    error.with_help("a procedure is in scope after its definition, and within its block".to_owned())
}

fn arity(procedure: &Procedure, given: usize) -> Error {
    let name = procedure.name.0.short();
    let wanted = procedure.parameters.len();
    let message = format!("`{name}` takes {}, but is given {given}", counted(wanted, "argument"));
    let error = Error::new(Code::Arity, message);
    if given > wanted {
        return error;
    }
    let help =
        "an argument extends as far as it can: `CALL f a - 1` has one, and `CALL f a (-1)` two";
    error.with_help(help.to_owned())
}
