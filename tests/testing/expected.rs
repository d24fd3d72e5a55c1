//! `test PATH...`

use std::fs;

use serde_json::{Value, json};

use super::folder;
use crate::support::aps_repl_in;

#[test]
fn a_failure_shows_a_diff() {
    let folder = folder(&[
        ("-good.aps", "ECHO 1; ECHO (div 1 0)"),
        ("-good.expected", "1\r\nerror: runtime\r\n"),
        ("more/bad.aps", "ECHO 1; ECHO 2"),
        ("more/bad.expected", "1\n3\n"),
        ("more/new.aps", "ECHO 1"),
    ]);
    let run = aps_repl_in(folder.path(), &["test"], "");
    let expected = "FAILED ./more/bad.aps\n  --- expected\n  +++ found\n  @@ -1,2 +1,2 @@\n   1\n  -3\n  +2\n\n\
                    1 passed, 1 failed, 1 without a .expected file\n";
    assert_eq!((run.exit, &*run.stdout, &*run.stderr), (1, expected, ""));

    let run = aps_repl_in(folder.path(), &["test", "more", "--format", "json"], "");
    let cases = json!([
        { "file": "more/bad.aps", "status": "failed", "expected": "1\n3\n", "found": "1\n2\n", "stderr": "" },
        { "file": "more/new.aps", "status": "skipped" },
    ]);
    assert_eq!(serde_json::from_str::<Value>(&run.stdout).unwrap()["cases"], cases);
}

#[test]
fn flags_reach_the_run_and_those_of_the_folder_win() {
    let folder = folder(&[
        ("loop.aps", "[ WHILE true [ ECHO 1 ] ]"),
        ("loop.expected", "1\n1\nerror: limit\n"),
        ("sum.aps", "[ ECHO (1 + 2) ]"),
        ("sum.expected", "error: syntax\n"),
        ("notes/flags", "--dialect notes\n"),
        ("notes/sum.aps", "[ ECHO (1 + 2) ]"),
        ("notes/sum.expected", "3\n"),
    ]);
    for flags in [&["--dialect", "aps1", "--max-steps", "2"][..], &["--", "--max-steps", "2"]] {
        let run = aps_repl_in(folder.path(), &[&["test"], flags].concat(), "");
        assert_eq!((run.exit, &*run.stdout), (0, "3 passed, 0 failed\n"));
    }
}

#[test]
fn only_missing_files_are_written() {
    let folder =
        folder(&[("new.aps", "ECHO true"), ("old.aps", "ECHO 1"), ("old.expected", "2\n")]);
    assert_eq!(aps_repl_in(folder.path(), &["test", "new.aps"], "").exit, 2);
    let run = aps_repl_in(folder.path(), &["test", "--write-missing"], "");
    assert!(run.stdout.ends_with("0 passed, 1 failed, 1 written\n"), "{run:?}");
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(["new.expected", "old.expected"].map(read), ["error: type\n", "2\n"]);
}

#[test]
fn an_endless_program_is_stopped_and_not_recorded() {
    let folder = folder(&[("loop.aps", "WHILE true []")]);
    let run = aps_repl_in(folder.path(), &["test", "--write-missing", "--timeout", "0.2"], "");
    assert!(run.exit == 1 && run.stdout.contains("stopped after the time-out"), "{run:?}");
    assert!(!folder.path().join("loop.expected").exists());
}

#[test]
fn a_missing_path_is_a_usage_error() {
    let run = aps_repl_in(folder(&[]).path(), &["test", "nowhere"], "");
    assert_eq!(
        (run.exit, &*run.stderr),
        (2, "error: cannot read nowhere: no such file or folder\n")
    );
}

#[test]
fn expected_and_flags_files_are_decoded_as_programs_are() {
    let utf16 =
        |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let folder = folder(&[("a.aps", "ECHO (1 + 2) ECHO 4")]);
    for (expected, flags) in [
        ("\u{feff}3\n4\n".into(), "\u{feff}--dialect notes".into()),
        (utf16("\u{feff}3\r\n4\r\n"), utf16("\u{feff}--dialect notes\r\n")),
        (b"3\r4".into(), b"--dialect\xa0notes\r".into()),
        (b"3 \n4\n\n".into(), b"--dialect=notes".into()),
    ] {
        fs::write(folder.path().join("a.expected"), expected).unwrap();
        fs::write(folder.path().join("flags"), flags).unwrap();
        assert_eq!(aps_repl_in(folder.path(), &["test"], "").stdout, "1 passed, 0 failed\n");
    }
}

#[cfg(unix)]
#[test]
fn linked_folders_are_searched_once() {
    let folder = folder(&[
        ("here/z/a.aps", "ECHO 1"),
        ("here/z/a.expected", "1\n"),
        ("there/b.aps", "ECHO 2"),
        ("there/b.expected", "2\n"),
    ]);
    for (link, target) in
        [("linked", "../there"), ("again", "z"), ("loop", "."), ("broken.aps", "nowhere")]
    {
        std::os::unix::fs::symlink(target, folder.path().join("here").join(link)).unwrap();
    }
    let run = aps_repl_in(folder.path(), &["test", "here"], "");
    assert_eq!((run.exit, &*run.stdout), (0, "2 passed, 0 failed\n"));
    assert_eq!(run.stderr, "warning: here/broken.aps is skipped: it leads to no file\n");
}
