use std::fs;

use serde_json::json;

use super::{Editor, URI, codes};
use crate::support::folder;

const OF_APS1: &str = "[ VAR x int; ECHO 1 ]";
const NOT_IN_DIALECT: [&str; 1] = ["syntax::not-in-dialect"];

#[test]
fn the_dialect_and_the_edition_are_settings() {
    let (mut editor, _) = Editor::start(json!({ "initializationOptions": { "dialect": "aps0" } }));
    editor.open(URI, OF_APS1);
    assert_eq!(codes(&editor.diagnostics()), NOT_IN_DIALECT);
    let mut configure = |settings| {
        editor.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
        editor.diagnostics()
    };
    assert!(configure(json!({ "aps": { "dialect": "aps1" } })).is_empty());
    assert_eq!(codes(&configure(json!({}))), NOT_IN_DIALECT);
    configure(json!({ "edition": 2022 }));
    editor.change(URI, json!({ "text": "[ ECHO (if (and 1 true) 2 3) ]" }));
    assert!(editor.diagnostics()[0]["message"].as_str().unwrap().contains("(rule AND)"));
}

#[cfg(unix)]
#[test]
fn a_flags_file_overrides_the_settings_and_is_read_again() {
    let folder = folder(&[("TD é/flags", "\u{feff}--engine vm\r\n--dialect=aps0\r\n")]);
    let uri = format!("file://{}/TD%20%C3%A9/a.aps", folder.path().display());
    let (mut editor, _) = Editor::start(json!({ "initializationOptions": { "dialect": "aps1" } }));
    editor.open(&uri, OF_APS1);
    assert_eq!(codes(&editor.diagnostics()), NOT_IN_DIALECT);

    fs::write(folder.path().join("TD é/flags"), "--dialect aps9 --max-nesting 0").unwrap();
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    let warning = "a `flags` file: \"aps9\" is no value for dialect, so it is ignored";
    assert_eq!(editor.receive()["params"]["message"], warning);
    assert_eq!(codes(&editor.diagnostics()), ["limit::nesting"]);
    editor.change(&uri, json!({ "text": "ECHO 1" }));
    assert!(editor.diagnostics().is_empty());
}

#[test]
fn the_language_is_that_of_the_extension_or_else_the_editors() {
    let (mut editor, _) = Editor::start(json!({}));
    editor.open("untitled:a.logo", "MOVE 1; TURN");
    assert_eq!(codes(&editor.diagnostics()), ["syntax::unexpected-end"]);
    let document = json!({ "uri": URI, "languageId": "pcf", "version": 0, "text": "fun x -> y" });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    assert_eq!(codes(&editor.diagnostics()), ["type::unbound-name"]);
}
