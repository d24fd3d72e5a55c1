//! How often the inner loop stops for fuel, which is when machine code can take over.
#![cfg_attr(not(feature = "native"), allow(dead_code))]

/// The steps that machine code may make between two looks at the interrupt handle.
const STAY: u64 = 1 << 18;
/// The steps in machine code that save about what a stop costs.
const WORTH_A_STOP: u64 = 8;
/// The slice doubles each time that the debt grows by this much.
const OCTAVE: u64 = 8;
const MOST_DEBT: u64 = 10 * OCTAVE - 1;

/// Stops are frequent while machine code pays for them, and rare otherwise.
#[derive(Clone, Copy)]
pub(super) enum Pace {
    /// The stops that machine code has not paid for.
    Debt(u64),
    /// For tests: it switches tiers at arbitrary steps, which this state picks.
    Erratic(u64),
}

impl Pace {
    pub(super) const RELAXED: Self = Self::Debt(MOST_DEBT);
    pub(super) const EAGER: Self = Self::Debt(0);

    /// The steps until the next stop: from 1 to about a thousand. It is odd and keeps changing, so
    /// that the stops do not all fall on one step of a loop.
    #[inline]
    pub(super) fn slice(self) -> u64 {
        match self {
            Self::Debt(debt) => (((OCTAVE + debt % OCTAVE) << (debt / OCTAVE)) / OCTAVE) | 1,
            Self::Erratic(state) => 1 + (state >> 62),
        }
    }

    pub(super) fn stay(self) -> u64 {
        match self {
            Self::Debt(_) => STAY,
            Self::Erratic(state) => (state >> 40) % (1 << (state >> 32 & 7)),
        }
    }

    pub(super) fn slow_down(&mut self) {
        match self {
            Self::Debt(debt @ MOST_DEBT) => *debt -= OCTAVE - 1,
            Self::Debt(debt) => *debt += 1,
            // Knuth's linear congruential generator.
            Self::Erratic(state) => {
                *state = state
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1_442_695_040_888_963_407);
            }
        }
    }

    pub(super) fn speed_up(&mut self, native_steps: u64) {
        if let Self::Debt(debt) = self {
            *debt = debt.saturating_sub(native_steps / WORTH_A_STOP);
        }
    }
}

impl Default for Pace {
    fn default() -> Self {
        Self::RELAXED
    }
}
