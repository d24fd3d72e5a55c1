//! Writing a file changes its contents, and nothing else.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use crate::support::{BINARY, aps_repl_in, folder};

const MESSY: &str = "[ECHO 1]";
const TIDY: &str = "[ ECHO 1 ]\n";
const NOBODY: u32 = 65_534;

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

fn set_mode(path: impl AsRef<Path>, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

fn shell(folder: &Path, script: &str) -> bool {
    let mut command = Command::new("sh");
    command.args(["-c", script, BINARY]).current_dir(folder).output().unwrap().status.success()
}

#[test]
fn links_owner_and_mode_stay() {
    let folder = folder(&[("linked.aps", MESSY), ("alone.aps", MESSY)]);
    let path = |name| folder.path().join(name);
    fs::hard_link(path("linked.aps"), path("twin.aps")).unwrap();
    symlink("alone.aps", path("pointer.aps")).unwrap();
    set_mode(path("alone.aps"), 0o640);
    // Only root can give a file away. For anyone else, the owner to keep is oneself.
    chown(path("alone.aps"), Some(NOBODY), Some(NOBODY)).ok();
    let traits =
        || fs::metadata(path("alone.aps")).map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
    let before = traits();

    assert_eq!(aps_repl_in(folder.path(), &["fmt", "linked.aps", "pointer.aps"], "").exit, 0);
    assert_eq!(["twin.aps", "alone.aps"].map(|name| read(folder.path(), name)), [TIDY; 2]);
    assert_eq!(traits(), before);
    assert!(path("pointer.aps").is_symlink());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);
}

#[test]
fn a_file_is_written_if_and_only_if_this_user_may_write_it() {
    let folder = folder(&[("open/theirs.aps", MESSY), ("closed/shared.aps", MESSY)]);
    let path = |name| folder.path().join(name);
    let is_root = fs::metadata(&folder).unwrap().uid() == 0;
    let their_mode = if is_root { 0o644 } else { 0o464 };
    for (name, mode) in [
        ("", 0o755),
        ("open", 0o777),
        ("open/theirs.aps", their_mode),
        ("closed/shared.aps", 0o666),
        ("closed", 0o555),
    ] {
        set_mode(path(name), mode);
    }
    // Another user may not reach the binary where it is built.
    assert!(shell(folder.path(), r#"cp "$0" aps-repl && chmod 755 aps-repl"#));
    let fmt = |file| {
        let mut command = Command::new(path("aps-repl"));
        if is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        command.args(["fmt", file]).current_dir(&folder).output().unwrap().status.code()
    };
    assert_eq!([fmt("open/theirs.aps"), fmt("closed/shared.aps")], [Some(2), Some(0)]);
    let texts = ["open/theirs.aps", "closed/shared.aps"].map(|name| read(folder.path(), name));
    assert_eq!(texts, [MESSY, TIDY]);
    set_mode(path("closed"), 0o755);
}

#[test]
fn a_write_that_fails_halfway_leaves_what_was_there() {
    let long = format!("[{}]", ["ECHO 1"; 400].join(";"));
    let folder = folder(&[
        ("alone.aps", &long),
        ("linked.aps", &long),
        ("a.logo", &"MOVE 1; TURN 7;".repeat(200)),
    ]);
    fs::hard_link(folder.path().join("linked.aps"), folder.path().join("twin.aps")).unwrap();
    for arguments in ["fmt alone.aps", "fmt linked.aps", "a.logo --svg new.svg"] {
        assert!(!shell(folder.path(), &format!(r#"ulimit -c 0; ulimit -f 2; "$0" {arguments}"#)));
    }
    assert_eq!(["alone.aps", "linked.aps"].map(|name| read(folder.path(), name)), [&*long; 2]);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);
}

#[test]
fn a_new_file_follows_the_umask_and_a_link_to_nothing() {
    let folder = folder(&[("a.logo", "MOVE 1")]);
    symlink("real.svg", folder.path().join("link.svg")).unwrap();
    assert!(shell(folder.path(), r#"umask 027; "$0" a.logo --svg link.svg"#));
    assert_eq!(fs::metadata(folder.path().join("real.svg")).unwrap().mode() & 0o777, 0o640);
}

#[test]
fn a_picture_never_replaces_its_program_under_another_name() {
    let folder = folder(&[("a.logo", "MOVE 1")]);
    fs::hard_link(folder.path().join("a.logo"), folder.path().join("twin.svg")).unwrap();
    assert!(!shell(folder.path(), r#""$0" a.logo --svg twin.svg"#));
    assert!(!shell(folder.path(), r#""$0" - --lang logo --svg a.logo < a.logo"#));
    assert_eq!(read(folder.path(), "a.logo"), "MOVE 1");
}
