//! The lines that a report shows.
//!
//! `miette` prints lines whole, panics on very long ones, drops a label at the very end of the
//! text and lets control characters through. So it is given these clipped, cleaned lines instead.
//! They keep their offsets in the source, except after a cut.

use std::collections::BTreeSet;
use std::ops::Range;

use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::{Label, name_of};
use crate::source::{Position, Source, printable};

/// A line of up to this many bytes is shown whole.
const WIDTH: usize = 160;
/// How many bytes of a longer line are shown on each side of a label's end.
const MARGIN: usize = 36;
/// A label over more lines than this is shown on its first one.
const HEIGHT: usize = 6;

#[derive(Clone)]
pub(super) struct Excerpt {
    source: Source,
    passages: Vec<Passage>,
    labels: Vec<(SourceSpan, Position)>,
}

/// Consecutive lines.
#[derive(Clone)]
struct Passage {
    lines: Range<usize>,
    offset: usize,
    text: String,
    /// Each piece of the source that was copied, and its offset here.
    pieces: Vec<(Range<usize>, usize)>,
}

impl Excerpt {
    pub(super) fn new(source: &Source, labels: &[Label]) -> Self {
        let (text, lines) = (source.text(), source.lines());
        let ranges: Vec<_> = labels.iter().map(|label| shown_part(source, label)).collect();
        let ends: BTreeSet<_> = ranges.iter().flat_map(|range| [range.start, range.end]).collect();
        let around = |range: &Range<usize>| {
            lines.containing(range.start).saturating_sub(1)..=lines.containing(range.end) + 1
        };

        let mut passages = Vec::<Passage>::new();
        for line in ranges.iter().flat_map(around).collect::<BTreeSet<_>>() {
            let wanted = |range: &Range<usize>| !range.is_empty() || ends.contains(&range.start);
            let Some(range) = lines.range(text, line).filter(wanted) else { continue };
            let mut passage = passages.pop_if(|last| last.lines.end == line).unwrap_or(Passage {
                lines: line..line,
                offset: range.start,
                text: String::new(),
                pieces: Vec::new(),
            });
            passage.push_line(text, range, &ends);
            passages.push(passage);
        }

        let moved = |offset| passages.iter().find_map(|passage| passage.offset_of(offset));
        let labels = labels.iter().zip(ranges).map(|(label, range)| {
            let start = moved(range.start).unwrap_or(range.start);
            ((start..moved(range.end).unwrap_or(start)).into(), source.position(label.span))
        });
        Self { source: source.clone(), labels: labels.collect(), passages }
    }

    /// Where each label falls in the excerpt.
    pub(super) fn spans(&self) -> impl Iterator<Item = SourceSpan> {
        self.labels.iter().map(|&(span, _)| span)
    }
}

fn shown_part(source: &Source, label: &Label) -> Range<usize> {
    let Range { start, end } = label.span.range();
    let lines = source.lines();
    let first = lines.containing(start);
    match lines.range(source.text(), first) {
        Some(line) if lines.containing(end) - first >= HEIGHT => {
            start..start + source.text()[start..line.end].trim_end().len()
        }
        _ => start..end,
    }
}

impl Passage {
    fn push_line(&mut self, text: &str, line: Range<usize>, ends: &BTreeSet<usize>) {
        let end = line.start + text[line.clone()].trim_end_matches(['\r', '\n']).len();
        let mut copied = line.start;
        for piece in pieces(text, line.start..end, ends) {
            if piece.start > copied {
                self.text.push('…');
            }
            copied = piece.end;
            self.pieces.push((piece.clone(), self.offset + self.text.len()));
            self.text.extend(text[piece].chars().map(printable));
        }
        if copied < end {
            self.text.push('…');
        }
        self.text.push_str(if &text[end..line.end] == "\r\n" { "\r\n" } else { "\n" });
        self.lines.end += 1;
    }

    fn offset_of(&self, offset: usize) -> Option<usize> {
        let holds =
            |(piece, _): &&(Range<usize>, usize)| (piece.start..=piece.end).contains(&offset);
        self.pieces.iter().find(holds).map(|(piece, moved)| moved + offset - piece.start)
    }

    fn slice(&self, span: &SourceSpan) -> Option<&str> {
        let start = span.offset().checked_sub(self.offset).filter(|&at| at < self.text.len())?;
        self.text.get(start..start.checked_add(span.len())?)
    }
}

/// The parts of a line that are worth showing. A cut is always longer than the `…` that marks it.
fn pieces(text: &str, line: Range<usize>, ends: &BTreeSet<usize>) -> Vec<Range<usize>> {
    if line.len() <= WIDTH {
        return vec![line];
    }
    let centres: Vec<_> = ends.range(line.start..=line.end).copied().collect();
    let centres = if centres.is_empty() { vec![line.start + MARGIN] } else { centres };
    let mut pieces = Vec::<Range<usize>>::new();
    for centre in centres {
        let start = match centre - line.start > 2 * MARGIN {
            true => text.floor_char_boundary(centre - MARGIN),
            false => line.start,
        };
        let end = match line.end - centre > 2 * MARGIN {
            true => text.floor_char_boundary(centre + MARGIN),
            false => line.end,
        };
        match pieces.last_mut() {
            Some(last) if start <= last.end + MARGIN => last.end = end,
            _ => pieces.push(start..end),
        }
    }
    pieces
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let contents = |text: &'a str, span, line, column, count| {
            let name = name_of(&self.source);
            Box::new(MietteSpanContents::new_named(
                name,
                text.as_bytes(),
                span,
                line,
                column,
                count,
            ))
        };
        let found = self.passages.iter().find_map(|passage| Some((passage, passage.slice(span)?)));
        if before + after > 0 {
            let (Passage { lines, offset, text, .. }, _) = found.ok_or(MietteError::OutOfBounds)?;
            let line = self.source.first_line() - 1 + lines.start;
            return Ok(contents(text, (*offset, text.len()).into(), line, 0, lines.len()));
        }
        match (found, self.labels.iter().find(|(label, _)| label == span)) {
            (Some((_, text)), Some((_, at))) => {
                Ok(contents(text, *span, at.line() - 1, at.column() - 1, 1))
            }
            _ => self.source.text().read_span(span, 0, 0),
        }
    }
}
