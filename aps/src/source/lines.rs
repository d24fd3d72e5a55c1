use std::ops::Range;

const STRIDE: usize = 256;

/// An index that finds a line and a column quickly, however long the text and its lines are.
pub(crate) struct Lines {
    starts: Vec<usize>,
    /// How many characters come before each multiple of `STRIDE` bytes.
    characters: Vec<usize>,
}

impl Lines {
    pub(super) fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&i: &usize| {
            bytes[i] == b'\n' || (bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'))
        };
        let starts = (0..bytes.len()).filter(ends_line).map(|i| i + 1);
        let characters = bytes.chunks(STRIDE).scan(0, |total, chunk| {
            *total += count_characters(chunk);
            Some(*total)
        });
        Self {
            starts: [0].into_iter().chain(starts).collect(),
            characters: [0].into_iter().chain(characters).collect(),
        }
    }

    /// The index of the line that holds `offset`.
    pub(crate) fn containing(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line, with its line ending.
    pub(crate) fn range(&self, text: &str, line: usize) -> Option<Range<usize>> {
        Some(*self.starts.get(line)?..self.starts.get(line + 1).copied().unwrap_or(text.len()))
    }

    /// How many characters come before `offset` on its line.
    pub(super) fn column(&self, text: &str, offset: usize) -> usize {
        let before = |offset: usize| {
            let rest = &text.as_bytes()[offset - offset % STRIDE..offset];
            self.characters[offset / STRIDE] + count_characters(rest)
        };
        before(offset) - before(self.starts[self.containing(offset)])
    }
}

fn count_characters(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&&byte| byte & 0b1100_0000 != 0b1000_0000).count()
}
