//! `grade`

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::folder;
use crate::support::{BINARY, Run, aps_repl_in};

const GOOD: &str = r#"exec APS run "$1""#;
const NO_MINUS: &str = r#"! grep -q -e '-[0-9]' "$1" && exec APS run "$1""#;

/// Projects of one level, each given as its folder and its evaluator. Their checkers are right.
fn class(projects: &[(&str, &str)]) -> TempDir {
    let class = folder(&[]);
    for (level, evaluator) in projects {
        let level = class.path().join(level);
        fs::create_dir_all(&level).unwrap();
        for (name, script) in [("exeprog", *evaluator), ("typrog", r#"exec APS check "$1""#)] {
            let script = script.replace("APS ", &format!("'{BINARY}' "));
            fs::write(level.join(name), format!("#!/bin/sh\n{script}\n")).unwrap();
            fs::set_permissions(level.join(name), Permissions::from_mode(0o755)).unwrap();
        }
    }
    class
}

fn grade(class: &TempDir, arguments: &[&str]) -> Run {
    let run = aps_repl_in(class.path(), &[&["grade"], arguments].concat(), "");
    assert_eq!((run.exit, &*run.stderr), (0, ""));
    run
}

#[test]
fn a_project_in_trouble_costs_only_its_row() {
    let class = class(&[
        ("ada/APS0", GOOD),
        ("bob/project/aps0", NO_MINUS),
        ("cy/Aps0", "exec yes"),
        ("dee/APS0", GOOD),
        ("eve/APS0", GOOD),
    ]);
    fs::write(class.path().join("dee/APS0/broken"), "Unbound value eval").unwrap();
    fs::remove_file(class.path().join("eve/APS0/exeprog")).unwrap();
    let run =
        grade(&class, &["ada", "bob", "cy", "dee", "eve", "flo", "--build", "! cat broken 2>&-"]);
    let (table, notes) = run.stdout.split_once("\n\n").unwrap();
    let expected = "            APS0     APS0
project     eval    check    total
ada        40/40    34/34    74/74
bob        39/40    34/34    73/74
cy          0/40    34/34    34/74
dee     no build no build     0/74
eve     no start    34/34    34/74
flo      missing  missing     0/74";
    assert_eq!(table, expected);
    for note in [
        "cy\n  APS0 evaluator: on the simplest program, it floods its output",
        "dee\n  APS0: it does not build: Unbound value eval",
        "eve\n  APS0 evaluator: cannot start `./exeprog {}`",
    ] {
        assert!(notes.contains(note), "{notes}");
    }
}

#[test]
fn a_project_that_hangs_runs_out_of_time() {
    let class = class(&[("ada/APS0", "exec sleep 600"), ("ada/APS1", GOOD)]);
    let run = grade(&class, &["ada", "--time-limit", "0.2", "--format", "json"]);
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    let results = report["projects"][0]["results"].as_array().unwrap();
    assert_eq!(Vec::from_iter(results.iter().map(|it| &it["problem"])), [&json!("no time"); 4]);
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let names = ["=1+1", "0123", "Zoé, \"Z\"", "TRUE", "a\nb"];
    let run = grade(&class(&[]), &[&names[..], &["--levels", "APS0", "--format", "csv"]].concat());
    let rest = r#",0,0,0,"APS0: there is no folder for the level""#;
    let expected = format!(
        "\u{feff}\"project\",\"APS0 evaluator (of 40)\",\"APS0 checker (of 34)\",\"total (of 74)\",\"notes\"
\"'=1+1\"{rest}
\"'0123\"{rest}
\"Zoé, \"\"Z\"\"\"{rest}
\"'TRUE\"{rest}
\"a?b\"{rest}
"
    );
    assert_eq!(run.stdout, expected);
}

#[test]
fn the_page_shows_each_failure_as_text_and_is_the_same_each_time() {
    let noisy = format!("{NO_MINUS}; echo '<script>' >&2; exit 1");
    let class = class(&[("<b>/APS0", &noisy), ("bob/APS0", NO_MINUS)]);
    let arguments = ["<b>", "bob", "--format", "html", "--checker", "false"];
    let page = grade(&class, &arguments).stdout;
    for part in [
        "<th scope=row>&lt;b&gt;<",
        "<pre>[ ECHO -1 ]</pre>",
        "| &lt;script&gt;",
        "2 of 2<td>negative-literals",
    ] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("<script"));
    assert_eq!(page, grade(&class, &[&arguments[..], &["--jobs", "1"]].concat()).stdout);
}
