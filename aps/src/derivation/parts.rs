//! Cuts a large tree into named parts, each small enough to be read at once.

use unicode_width::UnicodeWidthStr;

use super::legend::subscripted;
use super::tree::{Derivation, Node};

/// The space between two premises, and the most that a part's name takes, in characters.
const GAP: usize = 3;
const NAME: usize = 6;

pub(super) struct Parts<'a> {
    /// The root of each part, in the order of reading. The first is the derivation's own.
    pub roots: Vec<Node<'a>>,
    numbers: Vec<Option<usize>>,
}

impl<'a> Parts<'a> {
    fn new(derivation: &'a Derivation, is_cut: &[bool]) -> Self {
        let roots: Vec<_> =
            derivation.root().walk().filter(|node| node.index == 0 || is_cut[node.index]).collect();
        let mut numbers = vec![None; is_cut.len()];
        for (number, root) in roots.iter().enumerate() {
            numbers[root.index] = Some(number);
        }
        Self { roots, numbers }
    }

    /// For an outline, whose width is its depth. A small subtree is not worth a part of its own.
    pub(super) fn by_depth(derivation: &'a Derivation, deepest: usize) -> Self {
        let order: Vec<_> = derivation.root().walk().collect();
        let mut heights = vec![0; derivation.nodes.len()];
        for node in order.iter().rev() {
            heights[node.index] =
                node.premises().map(|it| heights[it.index] + 1).max().unwrap_or(0);
        }
        let mut depths = vec![0; heights.len()];
        let mut is_cut = vec![false; heights.len()];
        for node in order {
            let depth = depths[node.index] + 1;
            for Node { index, .. } in node.premises() {
                is_cut[index] = depth >= deepest * 2 / 3 && depth + heights[index] > deepest;
                depths[index] = if is_cut[index] { 0 } else { depth };
            }
        }
        Self::new(derivation, &is_cut)
    }

    /// For inference bars, where premises stand side by side: each part is at most `widest`
    /// characters wide and `tallest` bars high, unless a single rule is more.
    pub(super) fn by_size(derivation: &'a Derivation, widest: usize, tallest: usize) -> Self {
        let count = derivation.nodes.len();
        let mut widths = vec![0; count];
        let mut heights = vec![0; count];
        let mut is_cut = vec![false; count];
        for node in derivation.root().walk().collect::<Vec<_>>().into_iter().rev() {
            let label = node.rule().len() + 1;
            let mut premises: Vec<_> = node.premises().map(|it| it.index).collect();
            let remarks = node.remarks().iter().map(|it| it.width() + GAP).max().unwrap_or(0);
            let mut above = remarks + premises.iter().map(|&it| widths[it] + GAP).sum::<usize>();
            premises.sort_by_key(|&it| std::cmp::Reverse(widths[it]));
            for &premise in &premises {
                if above + label > widest + GAP || heights[premise] >= tallest {
                    above -= widths[premise].saturating_sub(NAME);
                    is_cut[premise] = true;
                    heights[premise] = 0;
                }
            }
            widths[node.index] = above.saturating_sub(GAP).max(node.judgement().width()) + label;
            heights[node.index] = premises.iter().map(|&it| heights[it]).max().unwrap_or(0) + 1;
        }
        Self::new(derivation, &is_cut)
    }

    /// The name of the part that starts at `node`, if one does.
    pub(super) fn name(&self, node: Node<'_>) -> Option<String> {
        self.numbers[node.index].map(|number| subscripted('D', number as u64))
    }

    /// The heading of a part. A derivation in one piece needs none.
    pub(super) fn heading(&self, root: Node<'_>) -> Option<String> {
        if self.roots.len() > 1 { self.name(root) } else { None }
    }
}
