//! Random programs. A draft is well typed by construction, and nearly always runs as it should;
//! the checker and the reference engine have the last word, and a draft that fails is dropped.

mod definitions;
mod dice;
mod draft;
mod expressions;
mod mistakes;
mod statements;

use dice::Dice;
use draft::Draft;

use super::standing::{STEPS, Standing};
use crate::limits::Limits;
use crate::syntax::printer::format;
use crate::syntax::{self, Dialect, Program, Unit};

/// Writes random programs, in the canonical layout.
///
/// In one version of this crate, a dialect and a seed give the same text on every machine.
/// Programs keep to the grammar and the rules of the formula sheet, so an implementation that is
/// written from it must take them. Those of the default dialect are in APS3.
///
/// ```
/// use aps::{Dialect, Limits, testing::Generator};
///
/// let generator = Generator::new(Dialect::Aps2);
/// assert_eq!(generator.well_typed(7), generator.well_typed(7));
///
/// let program = aps::parse_with(generator.well_typed(7), Dialect::Aps2, Limits::new())?;
/// let outcome = aps::Interpreter::new().run(&aps::typecheck(&program)?)?;
/// assert!(!outcome.output().is_empty());
/// # Ok::<(), aps::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generator {
    dialect: Dialect,
}

impl Generator {
    /// A generator of programs in `dialect`.
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect: if dialect == Dialect::Default { Dialect::Aps3 } else { dialect } }
    }

    /// A program that runs without an error in 2,000 steps at most, on integers of 63 bits.
    pub fn well_typed(&self, seed: u64) -> String {
        format(&self.program(&mut Dice::new(seed)))
    }

    /// A program with exactly one type error.
    ///
    /// ```
    /// let text = aps::testing::Generator::new(aps::Dialect::Default).ill_typed(7);
    /// let error = aps::typecheck(&aps::parse(text)?).unwrap_err();
    /// assert_eq!(error.all().count(), 1);
    /// # Ok::<(), aps::Error>(())
    /// ```
    pub fn ill_typed(&self, seed: u64) -> String {
        let mut dice = Dice::new(seed);
        loop {
            if let Some(program) = mistakes::plant(&self.program(&mut dice), &mut dice) {
                return format(&program);
            }
        }
    }

    fn program(&self, dice: &mut Dice) -> Program {
        loop {
            let text = Draft::new(self.dialect, dice).program();
            if let Ok(program) = syntax::parse(text.into(), Unit::File, self.dialect, Limits::new())
                && Standing::of(&program, STEPS) == Standing::OnTheSheet
            {
                return program;
            }
        }
    }
}
