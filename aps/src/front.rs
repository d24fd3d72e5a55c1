//! The way from text to a checked program, for one-off calls and for both engines.

use crate::error::{Code, Error, Result};
use crate::limits::Limits;
use crate::source::Source;
use crate::syntax::{self, Dialect, Program, Unit};
use crate::typing::{self, CheckedProgram, Predefined};

/// Parses an APS program, in the default dialect and within the default limits.
///
/// ```
/// let program = aps::parse("[ CONST x int 6; ECHO (mul x 7) ]")?;
/// assert_eq!(program.commands().len(), 2);
/// # Ok::<(), aps::Error>(())
/// ```
///
/// # Errors
///
/// The first syntax error, or a limit error if the text is too large or too deeply nested.
pub fn parse(source: impl Into<Source>) -> Result<Program> {
    parse_with(source, Dialect::Default, Limits::new())
}

/// Parses an APS program in a dialect, within limits. [`typecheck`] then keeps to both.
///
/// ```
/// use aps::{Dialect, Limits};
///
/// let error = aps::parse_with("[ VAR x int; ECHO 1 ]", Dialect::Aps0, Limits::new()).unwrap_err();
/// assert_eq!(error.message(), "variables arrive in APS1");
/// ```
///
/// # Errors
///
/// As [`parse`]. A construct that the dialect lacks is a syntax error.
pub fn parse_with(source: impl Into<Source>, dialect: Dialect, limits: Limits) -> Result<Program> {
    parse_in(&(), source.into(), Unit::File, dialect, limits)
}

/// Checks a program against the initial context, which has only the primitives.
///
/// To use an engine's definitions and host functions, call its own
/// [`typecheck`](crate::Interpreter::typecheck).
///
/// ```
/// let program = aps::parse("[ ECHO true; ECHO (add 1 x) ]")?;
/// let error = aps::typecheck(&program).unwrap_err();
/// assert_eq!((error.rule(), error.expected(), error.found()), (Some("ECHO"), Some("int"), Some("bool")));
/// assert_eq!(error.all().count(), 2);
/// # Ok::<(), aps::Error>(())
/// ```
///
/// # Errors
///
/// The first type error, which carries [all the others](Error::all).
pub fn typecheck(program: &Program) -> Result<CheckedProgram> {
    typecheck_in(&(), program)
}

/// The lowest level of the sheet in which a program both parses and is well typed.
///
/// ```
/// let program = aps::parse("[ VAR x int; SET x 1; ECHO x ]")?;
/// assert_eq!(aps::lowest_level(&program), Some(aps::Dialect::Aps1));
/// # Ok::<(), aps::Error>(())
/// ```
pub fn lowest_level(program: &Program) -> Option<Dialect> {
    let accepts =
        |&level: &Dialect| program.is_written_in(level) && is_well_typed(program, level, &());
    Dialect::LEVELS.iter().copied().find(accepts)
}

pub(crate) fn parse_in(
    predefined: &dyn Predefined,
    source: Source,
    unit: Unit,
    dialect: Dialect,
    limits: Limits,
) -> Result<Program> {
    let error = match syntax::parse(source.clone(), unit, dialect, limits) {
        Ok(program) => return Ok(program),
        Err(error) => error,
    };
    // Only the dialect pass can refuse what the notes would take.
    let may_be_notes = matches!(error.code(), Code::MissingSemicolon | Code::NotInDialect);
    if dialect == Dialect::Default
        && may_be_notes
        && let Ok(program) = syntax::parse(source, unit, Dialect::Notes, limits)
    {
        return Err(suggest_notes(error, &program, predefined));
    }
    Err(error)
}

pub(crate) fn typecheck_in(
    predefined: &dyn Predefined,
    program: &Program,
) -> Result<CheckedProgram> {
    let checked = typing::check(program, program.dialect(), predefined, None).result;
    checked.map_err(|error| with_dialect_help(error, program, predefined))
}

/// Adds to a type error that the notes would accept the program, if they would.
pub(crate) fn with_dialect_help(
    error: Error,
    program: &Program,
    predefined: &dyn Predefined,
) -> Error {
    let may_be_notes =
        error.all().all(|it| matches!(it.code(), Code::Mismatch | Code::Unreachable));
    if program.dialect() == Dialect::Default && may_be_notes {
        return suggest_notes(error, program, predefined);
    }
    error
}

fn suggest_notes(error: Error, program: &Program, predefined: &dyn Predefined) -> Error {
    if !is_well_typed(program, Dialect::Notes, predefined) {
        return error;
    }
    let help = "the dialect of the lecture notes accepts this program: use `--dialect notes`";
    error.with_help(help.to_owned())
}

fn is_well_typed(program: &Program, dialect: Dialect, predefined: &dyn Predefined) -> bool {
    typing::check(program, dialect, predefined, None).result.is_ok()
}
