//! The user's files.

mod flags;
mod read;
mod write;

pub use flags::FolderFlags;
pub use read::{
    STDIN, are_the_same, as_argument, is_stdin, name, read, read_bytes, read_optional,
    with_line_feeds,
};
pub use write::write;
