use super::pace::Pace;

/// How a [`Vm`](super::Vm) runs bytecode. Every tier gives the same output, errors and steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tier {
    /// Starts in the VM, and compiles to machine code the functions and loops that get hot. Without
    /// the feature `native`, or where machine code cannot be made, it stays in the VM.
    #[default]
    Auto,
    /// Compiles every function and loop before the program runs.
    #[cfg(feature = "native")]
    Native,
    /// Compiles nothing.
    Vm,
}

/// A tier, and the pace that each run starts at.
#[derive(Clone, Copy)]
pub(super) struct Tiering {
    pub tier: Tier,
    pub pace: Pace,
}

#[cfg(feature = "native")]
impl Tiering {
    /// An erratic run compiles each unit as it meets it, so that it also calls what is not compiled.
    pub(super) fn compiles_first(self) -> bool {
        self.tier == Tier::Native && !matches!(self.pace, Pace::Erratic(_))
    }
}

impl From<Tier> for Tiering {
    fn from(tier: Tier) -> Self {
        let pace = match tier {
            Tier::Auto if cfg!(feature = "native") => Pace::PATIENT,
            Tier::Auto | Tier::Vm => Pace::Steady,
            #[cfg(feature = "native")]
            Tier::Native => Pace::EAGER,
        };
        Self { tier, pace }
    }
}

impl Default for Tiering {
    fn default() -> Self {
        Tier::default().into()
    }
}
