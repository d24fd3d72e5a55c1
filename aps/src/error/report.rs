//! An error as `miette` sees it.

use std::fmt::Display;

use miette::{Diagnostic, LabeledSpan, SourceCode};

use super::Error;
use super::excerpt::Excerpt;

impl Error {
    fn excerpt(&self) -> Option<&Excerpt> {
        let source = self.source_text()?;
        Some(self.0.excerpt.get_or_init(|| Excerpt::new(source, self.labels())))
    }
}

impl Diagnostic for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.code()))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let mut lines = Vec::new();
        lines.extend(self.help().map(str::to_owned));
        lines.extend(self.0.calls.lines());
        if lines.is_empty() {
            return None;
        }
        Some(Box::new(lines.join("\n")))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.excerpt().map(|excerpt| excerpt as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let labels = self.labels().iter().zip(self.excerpt()?.spans());
        Some(Box::new(labels.enumerate().map(|(index, (label, span))| {
            let text = Some(label.message().to_owned()).filter(|text| !text.is_empty());
            if index == 0 {
                LabeledSpan::new_primary_with_span(text, span)
            } else {
                LabeledSpan::new_with_span(text, span)
            }
        })))
    }

    fn related(&self) -> Option<Box<dyn Iterator<Item = &dyn Diagnostic> + '_>> {
        if self.0.others.is_empty() {
            return None;
        }
        Some(Box::new(self.0.others.iter().map(|error| error as &dyn Diagnostic)))
    }
}
