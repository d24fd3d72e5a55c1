//! Names such as Γ₁ and σ₂, and their definitions.

use std::collections::BTreeSet;

use crate::proof::{History, Version};

/// The versions of one thing that a derivation mentions, numbered in the order of time.
#[derive(Clone)]
pub(super) struct Names {
    letter: char,
    mentioned: Vec<Version>,
}

impl Names {
    pub(super) fn new(letter: char, mentioned: impl Iterator<Item = Version>) -> Self {
        let mentioned: BTreeSet<_> = mentioned.chain([Version::default()]).collect();
        Self { letter, mentioned: mentioned.into_iter().collect() }
    }

    pub(super) fn of(&self, version: Version) -> String {
        subscripted(
            self.letter,
            self.mentioned.partition_point(|&earlier| earlier < version) as u64,
        )
    }

    /// Defines each name from an earlier one and the changes between them, oldest first.
    pub(super) fn define<T>(
        &self,
        history: &History<T>,
        first: &str,
        mut describe: impl FnMut(String, Vec<&T>) -> String,
    ) -> Vec<(String, String)> {
        let definitions = self.mentioned.iter().map(|&version| {
            let (mut base, mut changes) = (version, Vec::new());
            while let Some((earlier, change)) = history.origin(base) {
                base = *earlier;
                changes.push(change);
                if self.mentioned.binary_search(earlier).is_ok() {
                    break;
                }
            }
            changes.reverse();
            (
                self.of(version),
                if changes.is_empty() {
                    first.to_owned()
                } else {
                    describe(self.of(base), changes)
                },
            )
        });
        definitions.collect()
    }
}

/// `base[a; b]`
pub(super) fn extended(base: String, changes: impl Iterator<Item = String>) -> String {
    format!("{base}[{}]", changes.collect::<Vec<_>>().join("; "))
}

pub(super) const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

pub(super) fn subscripted(letter: char, number: u64) -> String {
    let digits = number
        .to_string()
        .into_bytes()
        .into_iter()
        .map(|digit| SUBSCRIPTS[usize::from(digit - b'0')]);
    [letter].into_iter().chain(digits).collect()
}
