//! Formatting a file, which keeps the way that it was saved.

use super::format;
use crate::error::Result;
use crate::lexer::encode_like;
use crate::limits::Limits;
use crate::source::Source;
use crate::syntax::dialect::Dialect;
use crate::syntax::program::parse;
use crate::syntax::root::Unit;

/// Puts the bytes of an APS file in the layout of [`format()`], and changes nothing else.
///
/// It keeps the file's encoding, its byte-order mark, and the bytes of its names and comments, even
/// those that cannot be decoded. Every line ends as the first one does, or else in LF.
///
/// ```
/// use aps::{Dialect, Limits};
///
/// let file = b"[echo 1] // d\xe9j\xe0\r\n";
/// let formatted = aps::format_bytes("a.aps", file, Dialect::Default, Limits::new())?;
/// assert_eq!(formatted, b"[ ECHO 1 ] // d\xe9j\xe0\r\n");
/// # Ok::<(), aps::Error>(())
/// ```
///
/// # Errors
///
/// Whatever [`Source::from_bytes_with`] or [`parse_with`](crate::parse_with) gives.
pub fn format_bytes(
    name: impl Into<String>,
    bytes: &[u8],
    dialect: Dialect,
    limits: Limits,
) -> Result<Vec<u8>> {
    let source = Source::from_bytes_with(name, bytes, limits)?;
    let text = formatted_text(source, dialect, limits)?;
    let formatted = encode_like(&text, bytes);

    // A no-break space that is now gone may have been all that told the encoding.
    let limits = limits.with_source_size(usize::MAX);
    let reread = Source::from_bytes_with("", &formatted, limits)?;
    if reread.text() == text {
        return Ok(formatted);
    }
    match formatted_text(reread, dialect, limits) {
        Ok(text) => Ok(encode_like(&text, &formatted)),
        // A file that works is worth more than its layout.
        Err(_) => Ok(bytes.to_vec()),
    }
}

/// The text in the canonical layout, with its own line ending.
pub(crate) fn formatted_text(source: Source, dialect: Dialect, limits: Limits) -> Result<String> {
    let line_end = first_line_end(source.text());
    let program = parse(source, Unit::File, dialect, limits)?;
    Ok(format(&program).replace('\n', line_end))
}

fn first_line_end(text: &str) -> &'static str {
    match text.find(['\n', '\r']) {
        Some(end) if text[end..].starts_with("\r\n") => "\r\n",
        Some(end) if text[end..].starts_with('\r') => "\r",
        _ => "\n",
    }
}
