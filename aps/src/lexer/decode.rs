//! Bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::error::{Code, Error, Result};
use crate::limits::{Exceeded, Limits};
use crate::source::Source;

impl Source {
    /// Decodes a file: UTF-8, UTF-16 with a byte-order mark, or else Windows-1252.
    ///
    /// # Errors
    ///
    /// If the bytes are not text, or are more than the default [limit](Limits::source_size).
    pub fn from_bytes(name: impl Into<String>, bytes: &[u8]) -> Result<Self> {
        Self::from_bytes_with(name, bytes, Limits::new())
    }

    /// Decodes a file, within other limits than the default ones.
    ///
    /// # Errors
    ///
    /// As [`from_bytes`](Self::from_bytes).
    pub fn from_bytes_with(name: impl Into<String>, bytes: &[u8], limits: Limits) -> Result<Self> {
        let error = if bytes.len() > limits.source_size() {
            Exceeded::SourceSize(limits.source_size()).into()
        } else if let Some(text) = decode(bytes) {
            return Ok(Self::new(name, text));
        } else {
            Error::new(Code::BinaryFile, "this is a binary file; save programs as UTF-8 text")
        };
        Err(error.in_source(&Self::new(name, "")))
    }
}

/// The text that `bytes` encode, or `None` if they are not text.
fn decode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let text = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => strictly(encoding, &bytes[mark..])?,
        // Any bytes are valid Windows-1252, so only control characters give a binary file away.
        None => strictly(UTF_8, bytes).or_else(|| {
            let is_control = |byte: &u8| *byte < b' ' && !b"\t\n\x0b\x0c\r".contains(byte);
            strictly(WINDOWS_1252, bytes).filter(|_| !bytes.iter().any(is_control))
        })?,
    };
    (!text.contains('\0')).then_some(text)
}

fn strictly<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes)
}
