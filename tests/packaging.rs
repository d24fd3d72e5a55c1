//! A packaged crate has only its own folder, and a Windows checkout has no links. So each crate
//! carries copies, which must stay true.

use std::fs;

use crate::support::root;

#[test]
fn each_crate_carries_true_copies() {
    for (original, copy) in [
        ("docs/diagnostics.md", "aps-repl/diagnostics.md"),
        ("LICENSE-APACHE", "aps/LICENSE-APACHE"),
        ("LICENSE-APACHE", "aps-repl/LICENSE-APACHE"),
        ("LICENSE-MIT", "aps/LICENSE-MIT"),
        ("LICENSE-MIT", "aps-repl/LICENSE-MIT"),
    ] {
        let read = |name| fs::read(root().join(name)).unwrap();
        let is_true = !root().join(copy).is_symlink() && read(copy) == read(original);
        assert!(is_true, "run `cp {original} {copy}`");
    }
}
