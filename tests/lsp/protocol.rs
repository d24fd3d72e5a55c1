use serde_json::{Value, json};

use super::editor::{Editor, framed, read};
use super::{URI, at, codes, editing, range};
use crate::support::aps_repl;

const INITIALIZE: &str = r#"{"id":0,"method":"initialize","params":{"capabilities":{}}}"#;
const SHUTDOWN: &str = r#"{"id":"end","method":"shutdown"}"#;
const EXIT: &str = r#"{"method":"exit"}"#;

/// Sends everything at once. It gives each response's id and error code, and the exit code.
fn exchange(bodies: &[&str]) -> (Value, i32) {
    let run = aps_repl(&["lsp"], bodies.iter().copied().map(framed).collect::<String>());
    assert_eq!(run.stderr, "");
    let mut output = run.stdout.as_bytes();
    let responses = std::iter::from_fn(|| read(&mut output)).filter(|it| it.get("id").is_some());
    (responses.map(|it| json!([it["id"], it["error"]["code"]])).collect(), run.exit)
}

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    let hover = r#"{"id":1,"method":"textDocument/hover"}"#;
    let expected = json!([[1, -32002], [0, null], [0, -32600], ["end", null], [1, -32600]]);
    assert_eq!(
        exchange(&[hover, INITIALIZE, INITIALIZE, SHUTDOWN, hover, EXIT, hover]),
        (expected, 0)
    );
}

#[test]
fn an_end_with_no_shutdown_is_a_failure() {
    assert_eq!(exchange(&[INITIALIZE, EXIT]).1, 1);
    assert_eq!(exchange(&[INITIALIZE]).1, 1);
}

#[test]
fn a_bad_message_is_refused_or_dropped_and_the_server_goes_on() {
    let deep = "[".repeat(100_000);
    let (responses, exit) = exchange(&[
        INITIALIZE,
        "{",
        &deep,
        "[]",
        r#"{"id":1}"#,
        r#"{"id":2,"result":null}"#,
        r#"{"id":4294967296,"method":"$/unknown"}"#,
        r#"{"id":3,"method":"textDocument/hover","params":7}"#,
        r#"{"method":"unknown"}"#,
        r#"{"method":"textDocument/didOpen","params":[]}"#,
        r#"{"method":"workspace/didChangeConfiguration","params":7}"#,
        r#"{"method":"$/cancelRequest","params":{"id":99}}"#,
        SHUTDOWN,
    ]);
    let expected = json!([
        [0, null],
        [null, -32700],
        [null, -32700],
        [null, -32600],
        [1, -32600],
        [4_294_967_296_u64, -32601],
        [3, -32602],
        ["end", null],
    ]);
    assert_eq!((responses, exit), (expected, 0));
}

#[test]
fn a_bad_header_ends_the_server_with_its_reason() {
    for (input, reason) in [
        ("Content-Length: 18446744073709551615\r\n\r\n", "larger than the limit"),
        ("Content-Length: many\r\n\r\n{}", "has no length"),
        ("ECHO 1\n", "has no length"),
    ] {
        let run = aps_repl(&["lsp"], input);
        assert!(run.exit == 2 && run.stderr.contains(reason), "{run:?}");
    }
}

#[test]
fn a_request_that_is_cancelled_while_it_waits_is_not_worked_on() {
    let (mut editor, _) = Editor::start(json!({}));
    // These diagnostics overfill the pipe, so the server is held until they are read.
    editor.open(URI, &"ECHO true;".repeat(1_000));
    editor.send(json!({ "id": 7, "method": "textDocument/hover", "params": at(0, 0) }));
    editor.notify("$/cancelRequest", json!({ "id": 7 }));
    // And this overfills the other pipe, so the cancellation has been read when it is sent.
    editor.notify("padding", json!(" ".repeat(1 << 20)));
    assert_eq!(editor.diagnostics().len(), 1_000);
    assert_eq!(editor.receive()["error"]["code"], -32800);
}

#[test]
fn columns_are_in_utf_16_unless_another_encoding_is_agreed() {
    let text = "\u{feff}(* é😀 *) ECHO x;\r\nECHO 1;\r(* 😀 *) ECHO y";
    for (offered, agreed, first, second) in [
        (json!(null), "utf-16", 16, 14),
        (json!(["ebcdic", "utf-8", "utf-16"]), "utf-8", 21, 16),
        (json!(["utf-32"]), "utf-32", 15, 13),
    ] {
        let capabilities = json!({ "general": { "positionEncodings": offered } });
        let (mut editor, welcome) = Editor::start(json!({ "capabilities": capabilities }));
        assert_eq!(welcome["capabilities"]["positionEncoding"], agreed);
        editor.open(URI, text);
        let ranges: Vec<_> = editor.diagnostics().iter().map(|it| it["range"].clone()).collect();
        assert_eq!(ranges, [range(0, first, first + 1), range(2, second, second + 1)]);
        assert_eq!(editor.ask("textDocument/hover", at(2, second))["range"], ranges[1]);
    }
}

#[test]
fn any_place_of_the_deepest_text_has_an_answer() {
    let depth = aps::Limits::new().nesting() - 2;
    let text = format!("{}ECHO (😀", "PROC p [] [ ".repeat(depth));
    let (mut editor, diagnostics) = editing(json!({}), &text);
    assert_eq!(codes(&diagnostics), ["syntax::unexpected-character"]);
    for method in [
        "hover",
        "definition",
        "references",
        "completion",
        "signatureHelp",
        "prepareRename",
        "codeAction",
        "documentSymbol",
        "semanticTokens/full",
        "formatting",
    ] {
        for cursor in [at(0, text.len() as u32 - 3), at(u32::MAX, u32::MAX)] {
            let answer = editor.ask(&format!("textDocument/{method}"), cursor);
            assert!(answer.get("code").is_none(), "{method}: {answer}");
        }
    }
}
