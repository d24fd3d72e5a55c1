//! What is known of an integer, which spares checks for overflow and for signs.

use cranelift_codegen::ir::condcodes::IntCC;

/// Both ends are included. They are wide enough for any sum or product of two integers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Range {
    pub least: i128,
    pub most: i128,
}

impl Range {
    pub(super) const ANY: Self = Self::between(i64::MIN, i64::MAX);
    /// No vector is longer.
    pub(super) const LENGTH: Self = Self::between(0, u32::MAX as i64);

    pub(super) const fn between(least: i64, most: i64) -> Self {
        Self { least: least as i128, most: most as i128 }
    }

    pub(super) fn of(n: i64) -> Self {
        Self::between(n, n)
    }

    pub(super) fn constant(self) -> Option<i64> {
        (self.least == self.most).then_some(self.least as i64)
    }

    pub(super) fn is_within(self, other: Self) -> bool {
        other.least <= self.least && self.most <= other.most
    }

    pub(super) fn hull(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    /// If they do not meet, the code is never run, and any range will do.
    pub(super) fn within(self, other: Self) -> Self {
        let both = Self { least: self.least.max(other.least), most: self.most.min(other.most) };
        if both.least <= both.most { both } else { Self::ANY }
    }

    pub(super) fn sum(self, other: Self) -> Self {
        Self { least: self.least + other.least, most: self.most + other.most }
    }

    pub(super) fn difference(self, other: Self) -> Self {
        Self { least: self.least - other.most, most: self.most - other.least }
    }

    pub(super) fn product(self, other: Self) -> Self {
        let by = |k: i128| {
            let [a, b] = [self.least * k, self.most * k];
            Self { least: a.min(b), most: a.max(b) }
        };
        by(other.least).hull(by(other.most))
    }

    pub(super) fn quotient(self, divisor: Self) -> Self {
        if divisor.least < 1 {
            return Self::ANY;
        }
        let by = |k| Self { least: self.least / k, most: self.most / k };
        by(divisor.least).hull(by(divisor.most))
    }

    /// It has the sign of the dividend, and is smaller than the divisor.
    pub(super) fn remainder(self, divisor: Self) -> Self {
        let largest = (divisor.least.abs().max(divisor.most.abs()) - 1).max(0);
        Self { least: self.least.clamp(-largest, 0), most: self.most.clamp(0, largest) }
    }

    /// What is left of it if it is in this relation to `other`.
    pub(super) fn given(self, relation: IntCC, other: Self) -> Self {
        let Self { mut least, mut most } = self;
        match relation {
            IntCC::Equal => return self.within(other),
            IntCC::NotEqual if other.constant().is_some() => {
                least += i128::from(least == other.least);
                most -= i128::from(most == other.most);
            }
            IntCC::SignedLessThan => most = other.most - 1,
            IntCC::SignedLessThanOrEqual => most = other.most,
            IntCC::SignedGreaterThan => least = other.least + 1,
            IntCC::SignedGreaterThanOrEqual => least = other.least,
            _ => {}
        }
        self.within(Self { least, most })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EDGES: [i64; 9] = [i64::MIN, i64::MIN + 1, -7, -1, 0, 1, 3, i64::MAX - 1, i64::MAX];

    /// Each range between two edges, with each edge inside it.
    fn samples() -> Vec<(Range, i128)> {
        let mut samples = Vec::new();
        for (first, &least) in EDGES.iter().enumerate() {
            for (last, &most) in EDGES.iter().enumerate().skip(first) {
                let range = Range::between(least, most);
                samples.extend(EDGES[first..=last].iter().map(|&n| (range, i128::from(n))));
            }
        }
        samples
    }

    #[test]
    fn a_range_holds_every_result() {
        let holds = |range: Range, n| (range.least..=range.most).contains(&n);
        for (first, a) in samples() {
            for (second, b) in samples() {
                assert!(holds(first.sum(second), a + b));
                assert!(holds(first.difference(second), a - b));
                assert!(holds(first.product(second), a * b));
                if b != 0 && holds(Range::ANY, a / b) {
                    assert!(holds(first.quotient(second), a / b));
                    assert!(holds(first.remainder(second), a % b));
                }
                for (relation, is_true) in [
                    (IntCC::Equal, a == b),
                    (IntCC::NotEqual, a != b),
                    (IntCC::SignedLessThan, a < b),
                    (IntCC::SignedLessThanOrEqual, a <= b),
                    (IntCC::SignedGreaterThan, a > b),
                    (IntCC::SignedGreaterThanOrEqual, a >= b),
                ] {
                    assert!(!is_true || holds(first.given(relation, second), a));
                }
            }
        }
    }
}
