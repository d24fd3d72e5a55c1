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
    pub(super) fn new(letter: char, mentioned: impl IntoIterator<Item = Version>) -> Self {
        let mentioned: BTreeSet<_> = mentioned.into_iter().chain([Version::default()]).collect();
        Self { letter, mentioned: mentioned.into_iter().collect() }
    }

    pub(super) fn of(&self, version: Version) -> String {
        let rank = self.mentioned.partition_point(|&earlier| earlier < version);
        subscripted(self.letter, rank as u64)
    }

    /// Defines each name from an earlier one and the changes between them, oldest first.
    pub(super) fn define<T>(
        &self,
        history: &History<T>,
        first: &str,
        mut describe: impl FnMut(String, Vec<&T>) -> String,
    ) -> Vec<(String, String)> {
        let mut definitions = Vec::new();
        for &version in &self.mentioned {
            let (base, changes) = self.changes_before(version, history);
            let meaning = if changes.is_empty() {
                first.to_owned()
            } else {
                describe(self.of(base), changes)
            };
            definitions.push((self.of(version), meaning));
        }
        definitions
    }

    /// The nearest mentioned version that `version` comes from, and the changes since.
    fn changes_before<'a, T>(
        &self,
        version: Version,
        history: &'a History<T>,
    ) -> (Version, Vec<&'a T>) {
        let mut base = version;
        let mut changes = Vec::new();
        while let Some((earlier, change)) = history.origin(base) {
            base = *earlier;
            changes.push(change);
            if self.mentioned.binary_search(earlier).is_ok() {
                break;
            }
        }
        changes.reverse();
        (base, changes)
    }
}

/// `base[a; b]`
pub(super) fn extended<T>(base: String, changes: Vec<T>, word: impl FnMut(T) -> String) -> String {
    let changes: Vec<_> = changes.into_iter().map(word).collect();
    format!("{base}[{}]", changes.join("; "))
}

pub(super) const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

pub(super) fn subscripted(letter: char, number: u64) -> String {
    let mut name = String::from(letter);
    for digit in number.to_string().bytes() {
        name.push(SUBSCRIPTS[usize::from(digit - b'0')]);
    }
    name
}
