//! Each program gives the result in its `.expected` file, on every engine.

use crate::support::{aps_repl, files};

#[test]
fn each_program_gives_its_expected_result() {
    let mut programs = files("tests/programs", &["aps", "logo", "pcf"]);
    programs.extend(files("examples", &["aps", "pcf"]));
    for engine in ["native", "vm", "reference"] {
        let paths = programs.iter().map(|path| path.to_str().unwrap());
        let arguments: Vec<_> =
            ["test"].into_iter().chain(paths).chain(["--", "--engine", engine]).collect();
        let run = aps_repl(&arguments, "");
        assert_eq!((run.exit, run.stdout), (0, format!("{} passed, 0 failed\n", programs.len())));
    }
}

#[test]
fn the_examples_are_in_the_canonical_layout() {
    for example in files("examples", &["aps"]) {
        assert_eq!(
            aps_repl(&["fmt", "--check", example.to_str().unwrap()], "").exit,
            0,
            "{example:?}"
        );
    }
}
