//! An open text, and its places as the protocol counts them.

use std::cell::OnceCell;

use aps::Span;
use aps::analysis::{Analysis, Buffer, Options, Point};
use lsp_types::{
    Location, Position, Range, TextDocumentContentChangeEvent as Change, TextDocumentItem,
    TextEdit, Uri, WorkspaceEdit,
};

use super::client::Client;
use crate::options::Lang;

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub client: Client,
    /// What the editor takes it for.
    pub editor_lang: Option<Lang>,
    buffer: Buffer,
    options: Options,
    analysis: OnceCell<Analysis>,
}

impl Document {
    pub fn new(item: TextDocumentItem, client: Client) -> Self {
        Self {
            uri: item.uri,
            version: item.version,
            client,
            editor_lang: Lang::named(item.language_id.as_str()),
            buffer: Buffer::new(item.text, client.encoding),
            options: Options::new(),
            analysis: OnceCell::new(),
        }
    }

    pub fn change(&mut self, change: Change) {
        match change {
            Change::TextDocumentContentChangeWholeDocument(whole) => {
                self.buffer = Buffer::new(whole.text, self.client.encoding);
            }
            Change::TextDocumentContentChangePartial(part) => {
                self.buffer.replace(point(part.range.start)..point(part.range.end), &part.text);
            }
        }
        self.analysis.take();
    }

    pub fn set_options(&mut self, options: Options) {
        if options != self.options {
            self.options = options;
            self.analysis.take();
        }
    }

    pub fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| Analysis::new(self.buffer.text(), self.options))
    }

    pub fn offset(&self, position: Position) -> usize {
        self.buffer.offset(point(position))
    }

    pub fn position(&self, offset: usize) -> Position {
        let point = self.buffer.point(offset);
        Position::new(narrow(point.line()), narrow(point.column()))
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    pub fn location(&self, span: Span) -> Location {
        Location { uri: self.uri.clone(), range: self.range(span) }
    }

    pub fn replacement(&self, span: Span, text: &str) -> TextEdit {
        TextEdit { range: self.range(span), new_text: text.to_owned() }
    }

    pub fn edit(&self, replacements: impl Iterator<Item = TextEdit>) -> WorkspaceEdit {
        let changes = [(self.uri.clone(), replacements.collect())];
        WorkspaceEdit { changes: Some(changes.into()), ..WorkspaceEdit::default() }
    }
}

/// The limit on a message's size keeps every count within 32 bits.
pub fn narrow(count: usize) -> u32 {
    u32::try_from(count).unwrap_or(u32::MAX)
}

fn point(position: Position) -> Point {
    Point::new(position.line as usize, position.character as usize)
}
